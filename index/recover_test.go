package index

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
)

func TestStore_OutlivesItsCatalogue(t *testing.T) {
	dir := t.TempDir()
	mustLoad(t, dir, person("n1", "Old, Ann"))
	leftOver := filepath.Join(dir, folder.SnapshotsDir, "lcnaf-20200101T000000-zzzzzz")
	kept := t.TempDir()
	check(t, os.CopyFS(kept, os.DirFS(snapshotDirs(dir)[0])))
	mustLoad(t, dir, person("n1", "Doe, Jane"))
	loadRows(t, dir, LoadOptions{}, &authorities.Record{Authority: authorities.VIAF, ID: "7", Links: links("lcnaf:n1")})
	check(t, os.CopyFS(leftOver, os.DirFS(kept)))
	check(t, os.Chtimes(filepath.Join(leftOver, folder.ManifestFile), time.Time{}, time.Now().Add(-time.Hour)))
	check(t, os.Remove(filepath.Join(dir, folder.CatalogueFile)))
	for range 2 {
		view := viewOf(t, mustOpen(t, dir, sample))
		if r := must(view.Record("n1")); view.Sample() || r.Heading != "Doe, Jane" || len(r.Links) != 1 {
			t.Fatalf("got %+v", r)
		}
		mustLoad(t, dir, &authorities.Record{Authority: authorities.LCSH, ID: "sh1", Heading: "Kites"})
	}
}

func TestOpen_SweepsAfterAKilledLoad(t *testing.T) {
	s := newServing(t)
	scratch := filepath.Join(s.dir, folder.ScratchDir)
	running := must(folder.Lock(s.dir))
	openView(t, s.dir)
	must(os.Stat(scratch))
	running.Release()
	check(t, os.MkdirAll(filepath.Join(scratch, "index-1"), 0o755))
	if openView(t, s.dir); len(must(filepath.Glob(scratch))) > 0 {
		t.Error("the scratch folder is still there")
	}
}

func TestLoad_WaitsForAnUpdate(t *testing.T) {
	s := newServing(t)
	var second sync.WaitGroup
	var once sync.Once
	must(Load(t.Context(), s.dir, inputs(namesDump("First", 20)), LoadOptions{Update: true, OnProgress: func(Progress) {
		once.Do(func() {
			second.Go(func() { must(Load(t.Context(), s.dir, inputs(namesDump("Second", 20)), LoadOptions{})) })
			time.Sleep(50 * time.Millisecond)
		})
	}}))
	if second.Wait(); called(t, viewOf(t, s.store), "second") != 20 {
		t.Error("the load is not in service")
	}
}

func TestPack_DuringLoads(t *testing.T) {
	s := newServing(t)
	var loads sync.WaitGroup
	done := make(chan struct{})
	loads.Go(func() {
		defer close(done)
		for range 15 {
			must(Load(t.Context(), s.dir, inputs(namesDump("New", 20)), LoadOptions{}))
		}
	})
	defer loads.Wait()
	var packs [][]byte
	for running := true; running; {
		select {
		case <-done:
			running = false
		default:
		}
		var pack bytes.Buffer
		_, err := Pack(t.Context(), s.dir, nil, &pack, nil)
		check(t, err)
		packs = append(packs, pack.Bytes())
	}
	for i := 0; i < len(packs); i += len(packs)/5 + 1 {
		must(Load(t.Context(), t.TempDir(), []dump.Input{{Name: "pack", Reader: bytes.NewReader(packs[i])}}, LoadOptions{}))
	}
}
