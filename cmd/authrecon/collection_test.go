package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/internal/workspace"
)

// command runs the words, and ends the test unless the status and each of the texts come out.
func (f cleanFolder) command(words string, status int, texts ...string) {
	f.t.Helper()
	var out bytes.Buffer
	got := run(f.t.Context(), append(strings.Fields(words), "--data", f.data), nil, &out, &out)
	for _, text := range append(texts, "") {
		if got != status || !strings.Contains(out.String(), text) {
			f.t.Fatalf("%s gave status %d, want %d and %q:\n%s", words, got, status, text, &out)
		}
	}
}

func TestClean_WithACollection(t *testing.T) {
	f := newCleanFolder(t)
	f.write("names.csv", "Title,Creator\nA,\"Voss, Ida\"\n")
	f.write("first.csv", "value,decision,Checked\n\"Voss, Ida\",\"heading: Voss, Ida M.\",twice\nGone,keep,\n")
	f.write("second.csv", "value,decision\n\"Voss, Ida\",\"heading: Voss, Ida Marie\"\n")
	f.command("clean -o - --decisions first.csv names.csv", 0, "Ida M.")
	if workspace.Exists(f.data) {
		t.Error("a cleaning without a collection made a workspace")
	}
	f.command("clean --dry-run --collection letters --decisions first.csv names.csv", 0, "-> Voss, Ida M.", "would store")
	f.command("clean -o - --collection letters names.csv", 0, "There is no collection")
	f.command("clean -o - --collection letters --decisions first.csv names.csv", 0, "2 new")
	f.command("clean -o - --collection LETTERS --report report.csv --order worth names.csv", 0, "Ida M.", "has 2 decisions")
	if report := f.read("report.csv"); !strings.Contains(report, "twice") || !strings.Contains(report, "Gone") {
		t.Errorf("the report: %s", report)
	}
	f.command("clean -o - --collection letters --report report.csv names.csv", 0, "has 2 decisions")
	f.command("clean -o - --collection letters --decisions report.csv names.csv", 0, "0 new", "has 2 decisions")
	f.command("clean -o - names.csv", 0, "\"Voss, Ida\",")

	f.command("clean -o out.csv --collection letters --decisions second.csv names.csv", 2, "row 2", "Ida Marie", "Ida M.", "--prefer")
	if _, err := os.Stat("out.csv"); err == nil {
		t.Error("a file was written in spite of a conflict")
	}
	f.command("clean -o - --collection letters --decisions second.csv --prefer collection names.csv", 0, "Ida M.\"")
	f.command("clean -o - --collection letters --decisions second.csv --prefer file names.csv", 0, "Ida Marie\"")
	f.command("clean -o - --collection letters --report report.csv names.csv", 2, "would be lost")
	f.write("wrong.csv", "value,decision\nNew,n99999999\n")
	f.command("clean -o - --collection letters --decisions wrong.csv names.csv", 2, "row 2: no loaded authority")
	f.command("clean -o - --prefer file names.csv", 2, "needs both")
}

func TestBackupAndRestore(t *testing.T) {
	f := newCleanFolder(t)
	f.command("backup", 2, "no workspace yet")
	f.write("one.csv", "value,decision\nA,keep\n")
	f.write("two.csv", "value,decision\nB,keep\n")
	f.command("clean -o - --collection letters --decisions one.csv in.csv", 0)
	open, err := workspace.Open(t.Context(), f.data)
	if err != nil {
		t.Fatal(err)
	}
	f.command("backup -o saved.db", 0, "Wrote saved.db")
	f.command("backup -o saved.db", 2, "replaces nothing")
	f.command("clean -o - --collection letters --decisions two.csv in.csv", 0, "has 2 decisions")
	f.command("restore saved.db", 2, "in use")
	open.Close()

	f.write("cut.db", f.read("saved.db")[:20_000])
	f.write("empty.db", "")
	for _, name := range []string{"cut.db", "empty.db", "one.csv"} {
		f.command("restore "+name, 2, "nothing was changed")
	}
	f.command("restore saved.db", 0, "workspace-until-")
	f.command("clean -o - --collection letters in.csv", 0, "has 1 decision")
	replaced, _ := filepath.Glob(filepath.Join(f.data, "workspace-until-*.db"))
	f.write("replaced.db", f.read(replaced[0]))
	f.command("restore replaced.db", 0)
	f.command("clean -o - --collection letters in.csv", 0, "has 2 decisions")
}
