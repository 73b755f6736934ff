package index

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index/internal/engine"
)

// asLarge has every snapshot treated as one that is too large to be read whole at the start.
func asLarge(t *testing.T) {
	was, interval := checkAtOnce, touchInterval
	checkAtOnce, touchInterval = 0, 0
	t.Cleanup(func() { checkAtOnce, touchInterval = was, interval })
}

// searchesFor gives one search of every kind.
func searchesFor(r *authorities.Record) []func(*Snapshot) (string, error) {
	key := headings.Key(r.Heading)
	surname, _, _ := strings.Cut(key, " ")
	searches := []func(*Snapshot) (string, error){
		func(s *Snapshot) (string, error) {
			refs, _, err := s.Find(5, Key{Form, key})
			return fmt.Sprint(refs), err
		},
		func(s *Snapshot) (string, error) {
			n, err := s.Count(Key{Surname, surname})
			return fmt.Sprint(n), err
		},
		func(s *Snapshot) (string, error) {
			near, err := s.Near(Surname, surname)
			return fmt.Sprint(near), err
		},
		func(s *Snapshot) (found string, err error) {
			err = s.Terms(Name, surname[:2], func(term Term) bool { found += fmt.Sprint(term); return true })
			return found, err
		},
	}
	for _, fit := range []Fit{HeadingStart, Words, SlippedWords} {
		searches = append(searches, func(s *Snapshot) (string, error) {
			c, err := s.Browse(Browsing{Fit: fit, Key: key[:len(surname)+2]})
			if err != nil {
				return "", err
			}
			ref, _, ok, err := c.Next()
			return fmt.Sprint(ref, ok), err
		})
	}
	return searches
}

func zero(t *testing.T, path string, at, size int64) (undo func()) {
	file := must(os.OpenFile(path, os.O_RDWR, 0))
	was := make([]byte, size)
	n, _ := file.ReadAt(was, at) // the last block is short
	must(file.WriteAt(make([]byte, n), at))
	return func() {
		must(file.WriteAt(was[:n], at))
		check(t, file.Close())
	}
}

func TestSnapshot_NoAnswerRestsOnADamagedBlock(t *testing.T) {
	asLarge(t)
	dir, names, rng := t.TempDir(), inventedNames()[:1500], rand.New(rand.NewPCG(3, 3))
	mustLoad(t, dir, names...)
	var searches []func(*Snapshot) (string, error)
	for range 6 {
		searches = append(searches, searchesFor(names[rng.IntN(len(names))])...)
	}
	var right []string
	for _, search := range searches {
		right = append(right, must(search(openView(t, dir).Snapshots()[0])))
	}
	segment := filepath.Join(indexDir(snapshotDirs(dir)[0]), engine.SegmentFile)
	opened, refused := 0, 0
	for at := int64(0); at < must(os.Stat(segment)).Size(); at += 4096 {
		undo := zero(t, segment, at, 4096)
		if store, err := Open(t.Context(), dir, OpenOptions{}); err != nil {
			wantError(t, err, "the lcnaf snapshot", "delete the folder")
		} else {
			opened++
			view := must(store.View())
			for i, search := range searches {
				if got, err := search(view.Snapshots()[0]); err != nil {
					wantError(t, err, "the lcnaf snapshot", "delete the folder")
					refused++
					break
				} else if got != right[i] {
					t.Errorf("with the block at %d zeroed, search %d gives %q, want %q", at, i, got, right[i])
				}
			}
			check(t, view.Verify(t.Context(), nil))
			wantError(t, errors.Join(view.Problems()...), "the lcnaf snapshot", "delete the folder")
			view.Close()
			store.Close()
		}
		undo()
	}
	if refused == 0 || refused == opened {
		t.Errorf("of %d damaged blocks that the start did not read, the searches met %d", opened, refused)
	}
}

func TestOpen_AnIndexWithoutChecksumsOfBlocks(t *testing.T) {
	asLarge(t)
	dir := t.TempDir()
	mustLoad(t, dir, inventedNames()[:1500]...)
	index := indexDir(snapshotDirs(dir)[0])
	sums := filepath.Join(index, engine.BlockSumsFile)
	want := string(must(os.ReadFile(sums)))
	check(t, os.Remove(sums))
	undo := zero(t, filepath.Join(index, engine.SegmentFile), 4096, 100)
	_, err := Open(t.Context(), dir, OpenOptions{})
	wantError(t, err, "the lcnaf snapshot", "delete the folder")
	undo()
	if openView(t, dir); string(must(os.ReadFile(sums))) != want {
		t.Error("the checksums were not kept for the next start")
	}
}

func TestView_NoticesAWriteToAnOpenIndex(t *testing.T) {
	asLarge(t)
	dir := t.TempDir()
	mustLoad(t, dir, inventedNames()[:1500]...)
	view, segment := openView(t, dir), filepath.Join(indexDir(snapshotDirs(dir)[0]), engine.SegmentFile)
	check(t, view.Verify(t.Context(), nil))
	check(t, os.Chtimes(segment, time.Time{}, time.Now().Add(-time.Hour)))
	must(view.Scope(""))
	defer zero(t, segment, 4096, 100)()
	_, err := view.Scope("")
	wantError(t, err, "the lcnaf snapshot", "delete the folder")
}
