package index

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
)

// serving is a store of 20 people called Old, with a server on it.
type serving struct {
	dir   string
	store *Store
	files []string
}

func newServing(t *testing.T) serving {
	dir := t.TempDir()
	must(Load(t.Context(), dir, inputs(namesDump("Old", 20)), LoadOptions{}))
	return serving{dir, mustOpen(t, dir, OpenOptions{}), listing(dir)}
}

func called(t *testing.T, view *View, surname string) int {
	t.Helper()
	scope, err := view.Scope(authorities.LCNAF)
	check(t, err)
	return len(idsWith(scope[0], Key{Surname, surname}))
}

func (s serving) wantUntouched(t *testing.T) {
	t.Helper()
	if diff := cmp.Diff(s.files, listing(s.dir)); diff != "" {
		t.Errorf("the data folder changed: %s", diff)
	}
	if running, restarted := called(t, viewOf(t, s.store), "old"), called(t, openView(t, s.dir), "old"); running != 20 || restarted != 20 {
		t.Errorf("a running server finds %d records and a new one %d, want 20", running, restarted)
	}
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	must(io.WriteString(w, text))
	_ = w.Close()
	return b.String()
}

func TestLoad_BadFileLeavesTheSnapshot(t *testing.T) {
	good := namesDump("New", 40)
	packed := gzipped(good)
	s := newServing(t)
	for name, test := range map[string]struct {
		files []string
		want  string
	}{
		"truncated gzip":        {[]string{packed[:len(packed)/2]}, "cut short"},
		"truncated text":        {[]string{good[:len(good)-100]}, "cut short"},
		"HTML as gz":            {[]string{"<!DOCTYPE html>\n<html><body>503 Service Unavailable</body></html>\n"}, "web page"},
		"mostly bad":            {[]string{good + strings.Repeat("<http://example.org/a> <broken\n", 500)}, "most of it"},
		"no records":            {[]string{"<http://example.org/a> <http://example.org/b> \"c\" .\n"}, "no authority records"},
		"empty":                 {[]string{""}, "file1.nt.gz"},
		"a bad file after good": {[]string{good, packed[:len(packed)/2]}, "file2.nt.gz"},
		"no file":               {nil, "no file"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, update := range []bool{false, true} {
				_, err := Load(t.Context(), s.dir, inputs(test.files...), LoadOptions{Update: update})
				wantError(t, err, test.want)
				s.wantUntouched(t)
			}
		})
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) {
	return 0, &fs.PathError{Op: "write", Path: "records", Err: syscall.ENOSPC}
}

func TestLoad_FullDiskLeavesTheSnapshot(t *testing.T) {
	s := newServing(t)
	defer func(was func(*os.File) io.Writer) { recordsOutput = was }(recordsOutput)
	recordsOutput = func(*os.File) io.Writer { return fullDisk{} }
	for _, update := range []bool{false, true} {
		_, err := Load(t.Context(), s.dir, inputs(namesDump("New", 40)), LoadOptions{Update: update})
		wantError(t, err, "is full; free some space")
		s.wantUntouched(t)
	}
}

func TestLoad_InterruptedAtAnyStageLeavesTheSnapshot(t *testing.T) {
	s, text, interrupted := newServing(t), namesDump("New", 1100), errors.New("interrupted")
	for _, stage := range []Stage{Reading, Grouping, Storing, Indexing, Merging} {
		for _, update := range []bool{false, true} {
			ctx, interrupt := context.WithCancelCause(t.Context())
			_, err := Load(ctx, s.dir, inputs(text), LoadOptions{Update: update, OnProgress: func(p Progress) {
				if p.Stage == stage {
					interrupt(interrupted)
				}
			}})
			if interrupt(nil); !errors.Is(err, interrupted) {
				t.Fatalf("%s: got %v", stage, err)
			}
			s.wantUntouched(t)
		}
	}
}

func TestLoad_RefusesASecondLoad(t *testing.T) {
	s := newServing(t)
	var second error
	must(Load(t.Context(), s.dir, inputs(namesDump("First", 20)), LoadOptions{OnProgress: func(p Progress) {
		if p.Stage == Merging {
			_, second = Load(t.Context(), s.dir, inputs(namesDump("Second", 20)), LoadOptions{})
		}
	}}))
	if n := called(t, viewOf(t, s.store), "first"); !errors.Is(second, ErrBusy) || n != 20 {
		t.Errorf("the second load gave %v, and the first has %d records", second, n)
	}
}

func facet(name string, first, count int) string {
	var b strings.Builder
	for i := first; i < first+count; i++ {
		fmt.Fprintf(&b, `<http://id.worldcat.org/fast/%[1]d> <http://www.w3.org/2004/02/skos/core#inScheme> <http://id.worldcat.org/fast/ontology/1.0/#facet-%[2]s> .
<http://id.worldcat.org/fast/%[1]d> <http://www.w3.org/2004/02/skos/core#prefLabel> "%[2]s %[1]d" .
`, i, name)
	}
	return b.String()
}

func TestLoad_FacetsMakeOneSnapshot(t *testing.T) {
	s := newServing(t)
	manifests := must(Load(t.Context(), s.dir, inputs(facet("Topical", 100, 6), facet("Geographic", 1, 4)), LoadOptions{}))
	if m := manifests[0]; len(manifests) != 1 || m.Types[authorities.Topic] != 6 || m.Types[authorities.Place] != 4 || len(m.Sources) != 2 {
		t.Fatalf("got %+v", manifests)
	}
	if view := viewOf(t, s.store); len(view.Snapshots()) != 2 || called(t, view, "old") != 20 {
		t.Error("the other authority was disturbed")
	}
	_, err := Load(t.Context(), s.dir, inputs(facet("Topical", 100, 12)), LoadOptions{})
	if wantError(t, err, "4 records of type place to 0"); !errors.Is(err, ErrShrink) {
		t.Error("one facet alone is not ErrShrink")
	}
}

func TestLoad_ShrinkGuard(t *testing.T) {
	s := newServing(t)
	// The other authority of the load is held back too.
	small := func() []dump.Input { return inputs(facet("Topical", 1, 3), namesDump("New", 9)) }
	_, err := Load(t.Context(), s.dir, small(), LoadOptions{})
	wantError(t, err, ErrShrink.Error(), "from 20 records to 9")
	s.wantUntouched(t)
	must(Load(t.Context(), s.dir, small(), LoadOptions{Force: true}))
	if n := called(t, viewOf(t, s.store), "new"); n != 9 {
		t.Errorf("a forced load left %d records", n)
	}
}

func TestLoad_ClearsOnlyItsOwnLitter(t *testing.T) {
	s := newServing(t)
	own := filepath.Join(s.dir, folder.SnapshotsDir, "my notes")
	for _, dir := range []string{own, filepath.Join(s.dir, folder.ScratchDir, "a"), filepath.Join(s.dir, folder.SnapshotsDir, folder.SnapshotName(folder.Slot{Authority: authorities.VIAF}))} {
		check(t, os.MkdirAll(dir, 0o755))
	}
	must(Load(t.Context(), s.dir, inputs(namesDump("New", 20)), LoadOptions{}))
	_, err := os.Stat(filepath.Join(s.dir, folder.ScratchDir))
	if dirs := snapshotDirs(s.dir); len(dirs) != 2 || !slices.Contains(dirs, own) || err == nil {
		t.Errorf("the folders left are %v, and the scratch folder gives %v", dirs, err)
	}
}

func TestLoad_WaitsWhileTheCatalogueIsHeld(t *testing.T) {
	dir := t.TempDir()
	mustLoad(t, dir, person("n1", "Doe, Jane"))
	rename := folder.Rename
	folder.Rename = func(from, to string) error {
		if filepath.Base(to) == folder.CatalogueFile {
			return os.ErrPermission
		}
		return rename(from, to)
	}
	_, err := loadRecords(t, dir, LoadOptions{}, person("n2", "Roe, Richard"))
	if folder.Rename = rename; !errors.Is(err, ErrWaiting) {
		t.Fatal(err)
	}
	if must(openView(t, dir).Record("n2")) == nil {
		t.Error("the finished load did not go live at the next start")
	}
}
