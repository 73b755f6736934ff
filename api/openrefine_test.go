package api

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/api/internal/openrefine"
	"authrecon/internal/testenv"
)

// The service has a key and a path prefix, as it would at a consortium.
func TestOpenRefine(t *testing.T) {
	python, driver := testenv.Program(t, "python3"), testenv.Shared(t, "tools", "openrefine_drive.py")
	testenv.Program(t, "openrefine")
	ts := newStarterServer(t, Options{APIKey: "s3cret", BaseURL: "http://localhost/authorities"})
	out, err := exec.CommandContext(t.Context(), python, driver, ts.URL+"/authorities/reconcile?api_key=s3cret", "--timeout", "300",
		"--type", "name", "--extend", "uri", "--extend", "broader", "--extend", "viaf", "Mark Twain", "Zzyzx Qwfp", "John Smith").Output()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	type row struct {
		Judgment, ID, Name string
		Extended           map[string][]string
	}
	var run struct {
		Types    []openrefine.IDAndName `json:"guessed_types"`
		Export   string                 `json:"export_csv"`
		Rows     []row
		Warnings []string
	}
	if err := json.Unmarshal(out, &run); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	unmatched := row{Judgment: "none", Extended: map[string][]string{"uri": {}, "broader": {}, "viaf": {}}}
	want := []row{{"matched", "n79021164", "Twain, Mark, 1835-1910", map[string][]string{
		"uri": {"http://id.loc.gov/authorities/names/n79021164"}, "broader": {}, "viaf": {"http://viaf.org/en/viaf/LC%7Cn%20%2079021164"},
	}}, unmatched, unmatched}
	if diff := cmp.Diff(want, run.Rows); diff != "" {
		t.Error(diff)
	}
	if len(run.Warnings) > 0 || len(run.Types) < 2 || run.Types[0].ID != "name" || !strings.Contains(run.Export, `"Twain, Mark, 1835-1910"`) {
		t.Errorf("warnings %q, types %v, export %q", run.Warnings, run.Types, run.Export)
	}
}
