// Package index builds, stores and searches snapshots of authority files. It is
// the only package that knows Bleve.
//
// Load writes snapshots to a store. Open returns a Store, and each piece of work
// takes a View of it: a fixed set of snapshots that a load cannot disturb.
package index

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
)

// OpenOptions adjust Open. The zero value is ready to use.
type OpenOptions struct {
	// Sample gives the records to serve for as long as nothing is loaded.
	Sample func() ([]*authorities.Record, error)
	// OnProgress follows the rebuilding of an index that an earlier release made.
	OnProgress func(Progress)
	// OnChange is told, from any goroutine, when a new snapshot is picked up or why
	// it could not be, and of damage found later. See also View.Problems.
	OnChange func(a authorities.Authority, err error)
}

// Store gives Views of the live snapshots. It is safe for concurrent use.
type Store struct {
	dir     string
	options OpenOptions
	// serving is set if somebody listens for changes, and so for damage.
	serving bool

	// refreshing is held while new snapshots are opened, and mu only to change hands.
	refreshing, mu sync.Mutex
	// current is nil once the store is closed.
	current *generation
}

// Open opens the store at dir, which need not exist. A snapshot that is damaged
// or from a newer release is an error: it is never served as if it were empty.
func Open(ctx context.Context, dir string, options OpenOptions) (*Store, error) {
	serving := options.OnChange != nil
	if !serving {
		options.OnChange = func(authorities.Authority, error) {}
	}
	folder.Tidy(ctx, dir)
	s := &Store{dir: dir, options: options, serving: serving}
	e, err := s.openFirst(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.sampleIfEmpty(e); err != nil {
		e.release()
		return nil, err
	}
	s.current = e.arrange()
	return s, nil
}

func (s *Store) sampleIfEmpty(e *generation) error {
	if e.hasRecords() || s.options.Sample == nil {
		return nil
	}
	records, err := s.options.Sample()
	if err == nil {
		e.sample, err = true, e.holdInMemory(records)
	}
	if err != nil {
		return fmt.Errorf("open the starter set: %w", err)
	}
	return nil
}

func (s *Store) openFirst(ctx context.Context) (*generation, error) {
	for {
		e := newGeneration(s.stamp())
		listed, err := readLive(s.dir)
		if err != nil {
			return nil, err
		}
		for _, at := range listed.SortedSlots() {
			var opened *stored
			if opened, err = s.openOrRebuild(ctx, at, listed.DirOf(s.dir, at)); err != nil {
				break
			}
			e.held[at] = opened
		}
		if err == nil {
			return e, nil
		}
		e.release()
		// A load may have replaced a snapshot since the catalogue was read.
		if sameStamp(e.stamp, s.stamp()) {
			return nil, err
		}
	}
}

func (s *Store) openOrRebuild(ctx context.Context, at folder.Slot, dir string) (*stored, error) {
	opened, err := s.open(at, dir)
	if !errors.Is(err, errNoIndex) {
		return opened, err
	}
	if err := reindex(ctx, s.dir, dir, s.options.OnProgress); err != nil {
		return nil, fmt.Errorf("%s: %w, which failed: %w", at, errNoIndex, err)
	}
	return s.open(at, dir)
}

func (s *Store) open(at folder.Slot, dir string) (*stored, error) {
	var onDamage func(error)
	if s.serving {
		onDamage = func(err error) { s.options.OnChange(at.Authority, err) }
	}
	opened, err := openSnapshot(dir, onDamage)
	if err == nil && opened.manifest.slot() != at {
		opened.release()
		err = errors.New("its manifest is another's")
	}
	if err != nil {
		return nil, unusable(at, dir, err)
	}
	return opened, nil
}

// FromRecords returns a Store that holds the records in memory and nothing else.
func FromRecords(records []*authorities.Record) (*Store, error) {
	e := newGeneration(stamps{})
	if err := e.holdInMemory(records); err != nil {
		e.release()
		return nil, err
	}
	return &Store{current: e.arrange()}, nil
}

func (s *Store) stamp() stamps { return stampsOf(s.dir) }

func sameFile(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.ModTime().Equal(b.ModTime()) && a.Size() == b.Size()
}

// View returns the snapshots that are live now, picking up any that a load has
// finished since the last call. Calls made meanwhile do not wait: they get the
// previous ones. The caller must Close the view.
func (s *Store) View() (*View, error) {
	e := s.take()
	if e != nil && s.dir != "" && e.stale(s.stamp()) && s.refreshing.TryLock() {
		e.release()
		s.refresh()
		s.refreshing.Unlock()
		e = s.take()
	}
	if e == nil {
		return nil, errors.New("the store is closed")
	}
	return &View{generation: e, snapshots: e.snapshots}, nil
}

func (s *Store) take() *generation {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current != nil {
		s.current.users.Add(1)
	}
	return s.current
}

// replace puts next in service. It is called with refreshing held.
func (s *Store) replace(next *generation) {
	s.mu.Lock()
	old := s.current
	s.current = next
	s.mu.Unlock()
	if old != nil {
		old.release()
	}
}

func (s *Store) refresh() {
	old, stamp := s.current, s.stamp()
	if old == nil || !old.stale(stamp) {
		return
	}
	next := s.follow(old, stamp)
	// A snapshot is removed as soon as another replaces it, which is no problem.
	for len(next.problems) > 0 && !sameStamp(next.stamp, s.stamp()) {
		next.release()
		next = s.follow(old, s.stamp())
	}
	for at, opened := range next.held {
		if opened != old.held[at] {
			s.options.OnChange(at.Authority, nil)
		}
	}
	for at, err := range next.problems {
		if old.problems[at] == nil || !sameStamp(old.stamp, next.stamp) {
			s.options.OnChange(at.Authority, err)
		}
	}
	s.replace(next.arrange())
}

// follow opens what the catalogue lists. Where it cannot, what was in service stays.
func (s *Store) follow(old *generation, stamp stamps) *generation {
	next := newGeneration(stamp)
	listed, err := readLive(s.dir)
	if err != nil {
		next.problems[folder.Slot{}], listed = err, folder.Catalogue{}
	}
	for _, at := range listed.SortedSlots() {
		dir := listed.DirOf(s.dir, at)
		if kept := old.held[at]; kept != nil && kept.dir == dir {
			continue
		}
		if opened, err := s.open(at, dir); err != nil {
			next.problems[at] = err
		} else {
			next.held[at] = opened
		}
	}
	next.sample = old.sample && !next.hasRecords()
	for at, kept := range old.held {
		// A catalogue that is missing or unreadable removes nothing.
		removed := err == nil && stamp.loaded != nil && listed.DirOf(s.dir, at) == ""
		if next.held[at] == nil && (kept.dir != "" && !removed || kept.dir == "" && next.sample) {
			next.held[at] = kept.hold()
		}
	}
	if len(next.problems) == 0 {
		if err := s.sampleIfEmpty(next); err != nil {
			next.problems[folder.Slot{}] = err
		}
	}
	return next
}

// Close lets go of the snapshots. Open Views stay usable until they are closed.
func (s *Store) Close() {
	s.refreshing.Lock()
	defer s.refreshing.Unlock()
	s.replace(nil)
}
