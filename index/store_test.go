package index

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"authrecon/authorities"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/folder"
	"authrecon/index/internal/records"
)

func TestStore_SwapsUnderLoad(t *testing.T) {
	dir := t.TempDir()
	loadEdition := func(n int) {
		heading := fmt.Sprint("Doe, Jane, ", 1900+n)
		mustLoad(t, dir, person("n1", heading), &authorities.Record{Authority: authorities.FAST, ID: "fst1", Heading: heading})
	}
	loadEdition(0)
	store := mustOpen(t, dir, OpenOptions{OnChange: func(_ authorities.Authority, err error) {
		if err != nil {
			t.Error(err)
		}
	}})
	first := viewOf(t, store)
	var done atomic.Bool
	var readers sync.WaitGroup
	for range 3 {
		readers.Go(func() {
			for ; !done.Load(); time.Sleep(200 * time.Microsecond) {
				view := must(store.View())
				if name, fast := must(view.Snapshots()[0].Records(1, Key{Surname, "doe"})), must(view.Record("fst1")); name[0].Heading != fast.Heading {
					t.Errorf("one view has %q and %q", name[0].Heading, fast.Heading)
				}
				view.Close()
			}
		})
	}
	for n := 1; n <= 8; n++ {
		loadEdition(n)
	}
	done.Store(true)
	readers.Wait()
	if got := must(viewOf(t, store).Record("n1")).Heading; got != "Doe, Jane, 1908" {
		t.Errorf("the last load is not in service: got %q", got)
	}
	old := first.Snapshots()[0]
	if got := must(old.Records(1, Key{Surname, "doe"}))[0].Heading; got != "Doe, Jane, 1900" {
		t.Errorf("an open view changed to %q", got)
	}
	first.Close()
	first.Close()
	if _, err := old.stored.parts[0].file.Stat(); !errors.Is(err, os.ErrClosed) || len(snapshotDirs(dir)) != 2 {
		t.Errorf("an unused snapshot is still open (%v) or on disk (%v)", err, snapshotDirs(dir))
	}
}

func TestStore_ViewOutlivesIt(t *testing.T) {
	s := newServing(t)
	view := viewOf(t, s.store)
	s.store.Close()
	if _, err := s.store.View(); err == nil || called(t, view, "old") != 20 {
		t.Error("a closed store gives views, or an open view has stopped")
	}
}

var sample = OpenOptions{Sample: func() ([]*authorities.Record, error) {
	return []*authorities.Record{person("n1", "Sample, Ann"), {Authority: authorities.LCSH, ID: "sh1", Heading: "Dogs"}}, nil
}}

func TestStore_SampleGivesWayToALoad(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	store := mustOpen(t, dir, sample)
	loadRows(t, dir, LoadOptions{}, &authorities.Record{Authority: authorities.VIAF, ID: "1", Links: links("lcnaf:n1")})
	if view := viewOf(t, store); !view.Sample() || called(t, view, "sample") != 1 {
		t.Error("the sample is not served while there are only links")
	}
	mustLoad(t, dir, person("n1", "Doe, Jane"))
	view := viewOf(t, store)
	if _, err := view.Scope(authorities.LCSH); view.Sample() || !errors.Is(err, ErrNotLoaded) {
		t.Errorf("the sample is still served: %v", err)
	}
}

type damage struct {
	file   string
	change func([]byte) []byte
	want   string
}

func damages() map[string]damage {
	cut := func(b []byte) []byte { return b[:len(b)/2] }
	empty := func([]byte) []byte { return nil }
	flip := func(b []byte) []byte { b[len(b)/3] ^= 1; return b }
	newer := func(b []byte) []byte { return bytes.Replace(b, []byte(`"format": 2`), []byte(`"format": 3`), 1) }
	index := indexDir("")
	return map[string]damage{
		"manifest cut":    {folder.ManifestFile, cut, "load its dump again"},
		"newer format":    {folder.ManifestFile, newer, "newer release"},
		"records cut":     {folder.RecordsFile, cut, "load its dump again"},
		"records flipped": {folder.RecordsFile, flip, "load its dump again"},
		"segment empty":   {filepath.Join(index, engine.SegmentFile), empty, "delete the folder"},
		"segment cut":     {filepath.Join(index, engine.SegmentFile), cut, "delete the folder"},
		"segment flipped": {filepath.Join(index, engine.SegmentFile), flip, "delete the folder"},
		"root empty":      {filepath.Join(index, engine.RootFile), empty, "delete the folder"},
		"root cut":        {filepath.Join(index, engine.RootFile), func(b []byte) []byte { return b[:9000] }, "delete the folder"},
	}
}

func TestStore_NamesADamagedSnapshot(t *testing.T) {
	for name, d := range damages() {
		t.Run(name, func(t *testing.T) {
			s := newServing(t)
			var told []error
			running := mustOpen(t, s.dir, OpenOptions{OnChange: func(_ authorities.Authority, err error) { told = append(told, err) }})
			must(Load(t.Context(), s.dir, inputs(namesDump("New", 20)), LoadOptions{}))
			rewrite(t, filepath.Join(snapshotDirs(s.dir)[0], d.file), d.change)

			_, err := Open(t.Context(), s.dir, sample)
			wantError(t, err, "the lcnaf snapshot", d.want)

			viewOf(t, running)
			view := viewOf(t, running)
			if called(t, view, "old") != 20 || len(told) != 1 || len(view.Problems()) != 1 {
				t.Fatalf("a running server was told %v, and has the problems %v", told, view.Problems())
			}
			wantError(t, told[0], "the lcnaf snapshot", d.want)

			must(Load(t.Context(), s.dir, inputs(namesDump("Mended", 20)), LoadOptions{Force: name == "newer format"}))
			if view := viewOf(t, running); called(t, view, "mended") != 20 || view.Problems() != nil {
				t.Error("loading again did not mend it")
			}
		})
	}
}

func TestStore_DamagedNewAuthorityIsNotNoMatch(t *testing.T) {
	defer func(was time.Duration) { retryDelay = was }(retryDelay)
	retryDelay = 0
	for _, loaded := range []bool{true, false} {
		dir := t.TempDir()
		if loaded {
			mustLoad(t, dir, &authorities.Record{Authority: authorities.VIAF, ID: "1", Heading: "Doe, Jane"})
		}
		store := mustOpen(t, dir, sample)
		mustLoad(t, dir, person("n1", "Doe, Jane"))
		records := filepath.Join(snapshotDirs(dir)[0], folder.RecordsFile)
		check(t, os.Rename(records, records+".part"))
		view := viewOf(t, store)
		for _, a := range []authorities.Authority{"", authorities.LCNAF} {
			_, err := view.Scope(a)
			wantError(t, err, "the lcnaf snapshot")
		}
		_, err := view.Record("n2")
		if wantError(t, err, "the lcnaf snapshot"); loaded {
			must(view.Scope(authorities.VIAF))
		}
		// A copy that was still under way is picked up when it ends.
		check(t, os.Rename(records+".part", records))
		if called(t, viewOf(t, store), "doe") != 1 {
			t.Error("the snapshot was not tried again")
		}
	}
}

func TestStore_ChecksALargeSnapshotInTheBackground(t *testing.T) {
	defer func(size int64, delay time.Duration) { checkAtOnce, checkDelay = size, delay }(checkAtOnce, checkDelay)
	checkAtOnce, checkDelay = 0, 0
	dir, d, told := t.TempDir(), damages()["records flipped"], make(chan error, 1)
	must(Load(t.Context(), dir, inputs(namesDump("Old", 200)), LoadOptions{}))
	rewrite(t, filepath.Join(snapshotDirs(dir)[0], d.file), d.change)
	view := viewOf(t, mustOpen(t, dir, OpenOptions{OnChange: func(_ authorities.Authority, err error) { told <- err }}))
	wantError(t, <-told, "the lcnaf snapshot", d.want)
	_, scopeErr := view.Scope("")
	_, countErr := view.Snapshots()[0].Count(Key{Surname, "nobody"})
	for _, err := range []error{scopeErr, countErr, errors.Join(view.Problems()...)} {
		wantError(t, err, "the lcnaf snapshot")
	}
}

func TestStore_SurvivesAFileCutWhileInUse(t *testing.T) {
	s := newServing(t)
	snapshot := viewOf(t, s.store).Snapshots()[0]
	if os.Truncate(filepath.Join(indexDir(snapshotDirs(s.dir)[0]), engine.SegmentFile), 0) != nil {
		s.wantUntouched(t) // Windows forbids it
		return
	}
	_, err := snapshot.Records(1, Key{Surname, "old"})
	wantError(t, err, "the lcnaf snapshot", "damaged")
}

func TestStore_DamagedCatalogue(t *testing.T) {
	for text, want := range map[string]string{
		"":   "cannot read",
		"{}": "lists no snapshots",
		`{"format":1,"snapshots":{"lcnaf":"../other"}}`: "not a snapshot's name",
		`{"format":3,"snapshots":[]}`:                   "newer release",
	} {
		s := newServing(t)
		rewrite(t, filepath.Join(s.dir, folder.CatalogueFile), func([]byte) []byte { return []byte(text) })
		_, err := Open(t.Context(), s.dir, sample)
		wantError(t, err, want)
		_, err = Load(t.Context(), s.dir, inputs(namesDump("New", 20)), LoadOptions{})
		wantError(t, err, want)
		if view := viewOf(t, s.store); called(t, view, "old") != 20 || len(view.Problems()) != 1 || len(snapshotDirs(s.dir)) != 1 {
			t.Errorf("%q: the snapshot was lost, or the problem hidden", text)
		}
	}
}

func TestStore_WritesNothing(t *testing.T) {
	s := newServing(t)
	mustUpdate(t, s.dir, person("n9", "Roe, Ann"))
	check(t, os.Remove(filepath.Join(s.dir, folder.LockFile)))
	before := listing(s.dir)
	for range 2 { // replicas share a folder
		if n := called(t, openView(t, s.dir), "old"); n != 20 {
			t.Errorf("%d records are found", n)
		}
	}
	if _, err := os.Stat(filepath.Join(s.dir, folder.LockFile)); err == nil || !slices.Equal(before, listing(s.dir)) {
		t.Error("serving changed the data folder")
	}
}

var writeFormat = flag.Bool("write-format", false, "write testdata for a format version that has none")

// formatSample has every kind of file, and one with a dictionary.
func formatSample(version int) (loaded, changes []*authorities.Record) {
	for i := range 32 {
		loaded = append(loaded, &authorities.Record{Authority: "local", ID: fmt.Sprintf("%03x", i), Heading: "A"})
	}
	full := person("n1", "Doe, Jane, 1900-1980", "Doe, J.")
	full.EarlierForms, full.MARC, full.Birth, full.Usage, full.Links = []string{"Doe, Jane, 1900-"}, "1001 $aDoe, Jane,$d1900-1980", "1900", 3, links("viaf:7")
	if version >= 2 {
		full.Sources, full.Works, full.Activities, full.ActiveFrom, full.NotSubject = []string{"Her Lights, 1930:"}, []string{"Tides"}, []string{"Poetry"}, "1925", true
	}
	return append(loaded, full, person("n2", "Roe, Ann")), []*authorities.Record{{Authority: authorities.LCNAF, ID: "n2", Cancelled: true}, person("n3", "Poe, Ann")}
}

func writeFormatSample(t *testing.T, dir string) {
	loaded, changes := formatSample(folder.FormatVersion)
	defer func(was int) { records.DictionarySample = was }(records.DictionarySample)
	records.DictionarySample = 32
	check(t, os.Mkdir(dir, 0o755))
	mustLoad(t, dir, loaded...)
	mustUpdate(t, dir, changes...)
	loadRows(t, dir, LoadOptions{}, &authorities.Record{Authority: authorities.VIAF, ID: "7", Successors: []string{"8"}},
		&authorities.Record{Authority: authorities.VIAF, ID: "9", Links: links("lcnaf:n3")})
	for _, snapshot := range snapshotDirs(dir) {
		check(t, os.RemoveAll(indexDir(snapshot)))
	}
	check(t, os.Remove(filepath.Join(dir, folder.LockFile)))
	check(t, os.Remove(filepath.Join(dir, folder.UpdateLockFile)))
}

func TestOpen_EveryFormat(t *testing.T) {
	if *writeFormat {
		writeFormatSample(t, filepath.Join("testdata", fmt.Sprint("format-", folder.FormatVersion)))
	}
	for version := 1; version <= folder.FormatVersion; version++ {
		t.Run(fmt.Sprint(version), func(t *testing.T) { checkFormatSample(t, version) })
	}
}

func checkFormatSample(t *testing.T, version int) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", fmt.Sprint("format-", version)))))
	earlier := filepath.Join(snapshotDirs(dir)[0], "index-0.1")
	check(t, os.Mkdir(earlier, 0o755))
	view := openView(t, dir)
	loaded, changes := formatSample(version)
	if advice := view.Snapshot(authorities.LCNAF).Manifest().ReloadAdvice(); (advice != "") != (version == 1) {
		t.Errorf("the advice is %q", advice)
	}
	doe, roe, poe := loaded[32], loaded[33], changes[1]
	doe.Links, roe.Cancelled, poe.Links = links("viaf:8"), true, links("viaf:9")
	for form, want := range map[string]*authorities.Record{"doe j": doe, "roe ann": roe, "poe ann": poe} {
		if diff := cmp.Diff([]*authorities.Record{want}, must(view.Snapshot(authorities.LCNAF).Records(5, Key{Form, form}))); diff != "" {
			t.Error(diff)
		}
	}
	if diff := cmp.Diff(loaded[29], must(view.Record(loaded[29].ID))); diff != "" {
		t.Error(diff)
	}
	if _, err := os.Stat(earlier); err == nil {
		t.Error("an earlier release's index was kept")
	}
}
