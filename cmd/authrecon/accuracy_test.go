//go:build !race

package main

import (
	"bytes"
	"encoding/json"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"authrecon/api"
	"authrecon/index"
	"authrecon/internal/testenv"
)

// These tests hold the matcher to the tables in docs/accuracy.md, so that the figures there are the floor as well
// as the claim. The race detector would make them take ten times as long and find nothing that other tests do not.

func tool(t *testing.T, name string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), testenv.Program(t, "python3"), append([]string{"-B", testenv.Shared(t, "tools", name)}, args...)...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, &stderr)
	}
	return out
}

// serveDumps loads a folder, and returns the address of its reconciliation service.
func serveDumps(t *testing.T, dumps string) string {
	t.Helper()
	data := t.TempDir()
	var log bytes.Buffer
	if status := run(t.Context(), []string{"--data", data, "load", dumps}, nil, &log, &log); status != 0 {
		t.Fatal(log.String())
	}
	store, err := index.Open(t.Context(), data, index.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(store.Close)
	handler, err := api.New(store, api.Options{})
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL + "/reconcile"
}

// documented gives the first figure of each cell in the row that starts with the label.
func documented(t *testing.T, label string) (figures []float64) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", "accuracy.md"))
	if err != nil {
		t.Fatal(err)
	}
	row := regexp.MustCompile(`(?m)^\| ` + regexp.QuoteMeta(label) + ` (\|.*)`).FindSubmatch(page)
	if row == nil {
		t.Fatalf("the docs have no row for %s", label)
	}
	for _, cell := range regexp.MustCompile(`\| ([\d.]+)`).FindAllSubmatch(row[1], -1) {
		figure, _ := strconv.ParseFloat(string(cell[1]), 64)
		figures = append(figures, figure)
	}
	return figures
}

type accuracy struct{ Top1, Auto, Precision float64 }

func score(t *testing.T, args ...string) (measured map[string]accuracy) {
	t.Helper()
	if err := json.Unmarshal(tool(t, "score.py", append(args, "--json")...), &measured); err != nil {
		t.Fatal(err)
	}
	return measured
}

func (got accuracy) hold(t *testing.T, label string) {
	t.Helper()
	t.Logf("%s: %+v", label, got)
	want := documented(t, label)
	if want = want[len(want)-3:]; got.Top1 < want[0] || got.Auto < want[1] || got.Precision < want[2] {
		t.Errorf("%s: measured %+v, and the docs say %v", label, got, want)
	}
}

func TestAccuracy(t *testing.T) {
	dumps := t.TempDir()
	tool(t, "make_dumps.py", dumps)
	service := serveDumps(t, dumps)
	for set, got := range score(t, service) {
		got.hold(t, "`"+set+"`")
	}
	var strangers map[string]struct{ Matched float64 }
	if err := json.Unmarshal(tool(t, "strangers.py", service, "--json"), &strangers); err != nil {
		t.Fatal(err)
	}
	for kind, label := range map[string]string{"topics": "Topics", "people": "People"} {
		got, found := strangers[kind]
		if want := documented(t, label); !found || got.Matched > want[len(want)-1] {
			t.Errorf("%s: %v were matched, and the docs say %v", label, got.Matched, want)
		}
	}
}

func TestAccuracy_AmongNamesakes(t *testing.T) {
	dumps := t.TempDir()
	tool(t, "make_crowd.py", "500000", dumps)
	service := serveDumps(t, dumps)
	score(t, service, "--crowd")["all"].hold(t, "500,000, with titles")
	score(t, service, "--crowd", "--no-titles")["all"].hold(t, "500,000, without titles")
}
