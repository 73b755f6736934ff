package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func (f cleanFolder) mkdir(name string) {
	f.t.Helper()
	if err := os.MkdirAll(name, 0o750); err != nil {
		f.t.Fatal(err)
	}
}

func TestCleanCommand_WritesNumberedBatches(t *testing.T) {
	f := newCleanFolder(t)
	f.clean("--batch-size 4 -o out.csv in.csv", 0, "wrote out-001.csv to out-003.csv")
	f.wantFiles("in.csv", "out-001.csv", "out-002.csv", "out-003.csv")
	if last := f.read("out-003.csv"); !strings.HasPrefix(last, "Identifier,") || strings.Count(last, "\n") != 3 {
		t.Errorf("got %q", last)
	}
	first := f.read("out-001.csv")
	f.clean("--batch-size 5 -o out.csv in.csv", 2, "out-003.csv is not among this run's batches")
	f.clean("--batch-size 5 -o out.csv out-001.csv", 2, "never overwritten")
	f.clean("--batch-size 5 -o - in.csv", 2, "batches are files of their own")
	if f.read("out-001.csv") != first {
		t.Error("a refused job replaced a batch")
	}
	f.clean("--batch-size 5 -o all.zip in.csv", 0, "wrote all.zip")
	f.wantFiles("all.zip", "in.csv", "out-001.csv", "out-002.csv", "out-003.csv")
}

func TestCleanCommand_WritesAFolderWholeOrNotAtAll(t *testing.T) {
	f := newCleanFolder(t)
	f.mkdir("in/xl")
	f.mkdir("out/z.csv")
	for name, text := range map[string]string{"a.csv": f.export, "xl/workbook.xml": "<a/>", "mimetype": "x", "z.csv": "Title,Creator\nA,Unknown\n"} {
		f.write(filepath.Join("in", name), text)
	}
	f.write("out/a.csv", "earlier")
	f.write("out/mine.csv", "mine")
	f.clean("-o out in", 2, "is a folder, where a file must go")
	if entries, _ := os.ReadDir("out"); f.read("out/a.csv") != "earlier" || len(entries) != 3 {
		t.Errorf("a failed job left %v", entries)
	}
	if err := os.Remove("out/z.csv"); err != nil {
		t.Fatal(err)
	}
	f.clean("-o out in", 0, "2 of 4 files")
	f.clean("--changed-only -o out in", 0, "Removed 2 files of an earlier run")
	if _, err := os.Stat("out/z.csv"); err == nil || f.read("out/mine.csv") != "mine" || !strings.Contains(f.read("out/a.csv"), "1835-1910") {
		t.Error("the folder does not hold just the changed file and the user's own")
	}
	f.clean("--changed-only -o new/deep in", 0, "Only the files that changed")
	if entries, _ := os.ReadDir("new/deep"); len(entries) != 1 {
		t.Errorf("got %v", entries)
	}
}

func TestCleanCommand_ReportsEveryUnreadableFile(t *testing.T) {
	f := newCleanFolder(t)
	f.mkdir("in")
	f.write("in/a.csv", f.export)
	const broken = 130
	for i := range broken {
		f.write(fmt.Sprintf("in/broken%03d.xml", i), `<?xml version="1.0"?><ead><eadheader>`)
	}
	linked := os.Symlink("nowhere", "in/gone.csv") == nil
	f.clean("--report review.csv -o out in", 0, "Passed through uncleaned (13")
	if report := f.read("review.csv"); strings.Count(report, "broken") < broken || linked && !strings.Contains(report, "gone.csv") {
		t.Errorf("the report lacks files:\n%.2000s", report)
	}
}

func TestChangesAndEvaluate_SayWhatWasNotRead(t *testing.T) {
	f := newCleanFolder(t)
	f.mkdir("in")
	f.write("in/a.csv", "Title,Creator,Creator URI\nA,Mark Twain,n79021164\nB,Twain, Mark,n79021164\n")
	f.write("in/cut.xml", `<?xml version="1.0"?><ead><eadheader>`)
	for _, args := range []string{"changes in", "changes --json in", "evaluate in", "evaluate --json in"} {
		var stdout, stderr bytes.Buffer
		status := run(context.Background(), append([]string{"--data", f.data}, strings.Fields(args)...), strings.NewReader(""), &stdout, &stderr)
		said := stderr.String()
		if status != 0 || !strings.Contains(said, "a.csv, row 3") || !strings.Contains(said, "cut.xml") || strings.Contains(said, "No change is known") {
			t.Errorf("%s: %d, %s", args, status, said)
		}
		if strings.Contains(args, "json") && !strings.Contains(stdout.String(), `"problemCount":2`) {
			t.Errorf("%s: %s", args, &stdout)
		}
	}
}

func TestCleanCommand_OffersAFlagThatCanBePasted(t *testing.T) {
	f := newCleanFolder(t)
	f.write("donors.csv", "Title,Donor\nA,\"Smith, John\"\n")
	f.clean("--dry-run donors.csv", 2, `--column "Donor=name"  such as "Smith, John"`)
	if runtime.GOOS == "windows" {
		return
	}
	for _, text := range []string{"Donor's name=name", "$HOME `echo x` \"a\" it's \\ !!=name"} {
		if got, err := exec.CommandContext(t.Context(), "sh", "-c", "printf %s "+shellWord(text)).Output(); string(got) != text { //nolint:gosec // the test's own texts
			t.Errorf("%q came back as %q (%v)", text, got, err)
		}
	}
}
