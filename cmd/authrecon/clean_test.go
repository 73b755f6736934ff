package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/internal/testenv"
)

// cleanFolder is a working folder that holds the sample export as in.csv.
type cleanFolder struct {
	t            *testing.T
	data, export string
}

func newCleanFolder(t *testing.T) cleanFolder {
	t.Helper()
	f := cleanFolder{t: t, data: t.TempDir()}
	f.export = f.read(filepath.Join(testenv.Root(t), "fixtures", "sample-export.csv"))
	t.Chdir(t.TempDir())
	f.write("in.csv", f.export)
	return f
}

func (f cleanFolder) read(name string) string {
	f.t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		f.t.Fatal(err)
	}
	return string(data)
}

func (f cleanFolder) write(name, text string) {
	f.t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		f.t.Fatal(err)
	}
}

// clean returns stdout, and wants the status and a text on stderr.
func (f cleanFolder) clean(args string, status int, message string) string {
	f.t.Helper()
	var stdout, stderr bytes.Buffer
	got := run(context.Background(), append([]string{"--data", f.data, "clean"}, strings.Fields(args)...), strings.NewReader(f.export), &stdout, &stderr)
	if got != status || !strings.Contains(stderr.String(), message) {
		f.t.Errorf("%s: got status %d, want %d and %q:\n%s", args, got, status, message, &stderr)
	}
	return stdout.String()
}

func (f cleanFolder) wantFiles(want ...string) {
	f.t.Helper()
	got, _ := filepath.Glob("*")
	if diff := cmp.Diff(want, got); diff != "" {
		f.t.Error(diff)
	}
}

func TestCleanCommand_CleansAndReviewsTheSampleExport(t *testing.T) {
	f := newCleanFolder(t)
	if changes := f.clean("--dry-run -o out.csv in.csv", 0, "No cleaned file"); !strings.Contains(changes, "row 2, Creator: Mark Twain -> Twain, Mark, 1835-1910\n") {
		t.Errorf("got %s", changes)
	}
	f.wantFiles("in.csv")
	f.clean("--report review.csv -o out.csv in.csv", 0, "ONLY THE STARTER SET")
	if piped := f.clean("-o - -", 0, "Changed"); piped != f.read("out.csv") || !strings.Contains(piped, "http://id.loc.gov/authorities/names/n79021164") {
		t.Errorf("got %s", piped)
	}
	f.write("review.csv", strings.Replace(f.read("review.csv"), `"Roth, A.",not found,`, `"Roth, A.",not found,"Roth, Albert"`, 1))
	f.clean("--report review.csv -o out.csv in.csv", 2, "decisions that would be lost")
	f.clean("--report review.csv --decisions review.csv -o out.csv in.csv", 0, "as you decided")
	if strings.Contains(f.read("out.csv"), "Roth, A.") || !strings.Contains(f.read("review.csv"), `"Roth, A.",decided,"Roth, Albert"`) {
		t.Errorf("got %s", f.read("review.csv"))
	}
	f.wantFiles("in.csv", "out.csv", "review.csv")
}

func TestCleanCommand_LosesNothingWhenItFails(t *testing.T) {
	f := newCleanFolder(t)
	f.write("out.csv", "earlier")
	f.write("wrong.csv", "value,decision\nMark Twain,n00000000\n")
	if err := os.Link("in.csv", "link.csv"); err != nil {
		t.Fatal(err)
	}
	for args, message := range map[string]string{
		"in.csv":                                  "-o",
		"-o ./in.csv in.csv":                      "never overwritten",
		"-o link.csv in.csv":                      "never overwritten",
		"--dry-run --report in.csv in.csv":        "never overwritten",
		"-o a.csv --report a.csv in.csv":          "same place",
		"-o a.csv --report out.csv in.csv":        "not a report",
		"-o a.xlsx in.csv":                        "format of the input",
		"-o nowhere/a.csv in.csv":                 "cannot be written",
		"-o a.csv .":                              "folder",
		"-o out.csv --decisions wrong.csv in.csv": "row 2",
	} {
		f.clean(args, 2, message)
	}
	if f.read("in.csv") != f.export || f.read("out.csv") != "earlier" {
		t.Error("a file changed")
	}
	f.wantFiles("in.csv", "link.csv", "out.csv", "wrong.csv")
}

func TestCleanCommand_TakesAFolder(t *testing.T) {
	f := newCleanFolder(t)
	if err := os.MkdirAll("in/deep", 0o755); err != nil {
		t.Fatal(err)
	}
	f.write("in/deep/a.csv", f.export)
	f.write("in/bad.xml", "<ead><eadheader>")
	f.write("in/scan.tif", "II*")
	f.clean("-o in/out in", 2, "within the other")
	f.clean("-o in.csv in", 2, "must name a folder")
	for range 2 {
		f.clean("-o out --report r.csv --authority-records a.mrk in", 0, "bad.xml: it is copied unchanged")
	}
	if got := f.read("out/deep/a.csv"); got != f.clean("-o - in.csv", 0, "") || f.read("out/bad.xml")+f.read("out/scan.tif") != "<ead><eadheader>II*" {
		t.Error(got)
	}
	if !strings.Contains(f.read("r.csv"), "deep/a.csv, row ") || !strings.Contains(f.read("a.mrk"), "=667") {
		t.Error(f.read("r.csv"))
	}
}
