package index

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
)

// View is a fixed set of snapshots. It is safe for concurrent use until it is closed.
type View struct {
	generation *generation
	snapshots  []*Snapshot
	closed     atomic.Bool
}

// Close lets go of the snapshots.
func (v *View) Close() {
	if v.closed.CompareAndSwap(false, true) {
		v.snapshots = nil
		v.generation.release()
	}
}

// Sample reports whether nothing is loaded and the view holds the starter set.
func (v *View) Sample() bool { return v.generation.sample }

// Snapshots lists the snapshots in order of preference. Callers must not change the slice.
func (v *View) Snapshots() []*Snapshot { return v.snapshots }

// Snapshot returns the authority's snapshot, or nil if it is not loaded.
func (v *View) Snapshot(a authorities.Authority) *Snapshot {
	for _, s := range v.snapshots {
		if s.Authority() == a {
			return s
		}
	}
	return nil
}

// LinkTables describes the loaded files that hold only links or redirects.
func (v *View) LinkTables() []Manifest {
	var manifests []Manifest
	for _, t := range v.generation.tables {
		manifests = append(manifests, t.manifest)
	}
	return manifests
}

// Problems lists the snapshots that are loaded but cannot be used. Where an
// earlier snapshot of the authority was in service, it still is. It also lists a lost history, which stops no search.
func (v *View) Problems() []error {
	var problems []error
	for _, at := range slices.SortedFunc(maps.Keys(v.generation.problems), folder.CompareSlots) {
		problems = append(problems, v.generation.problems[at])
	}
	for _, at := range slices.SortedFunc(maps.Keys(v.generation.held), folder.CompareSlots) {
		if damage := v.generation.held[at].damage(); damage != nil {
			problems = append(problems, damage)
		}
		if err := v.generation.held[at].historyProblem(); err != nil {
			problems = append(problems, err)
		}
	}
	return problems
}

// ErrNotLoaded is wrapped by the error for an authority that the store does not hold.
var ErrNotLoaded = errors.New("not loaded")

// Scope returns the snapshots to search: the authority's or, if it is "", all but those that are searched on request.
// Having none, or one that is damaged, is an error, because an empty answer would look like "no match".
func (v *View) Scope(a authorities.Authority) ([]*Snapshot, error) {
	if err := v.generation.missing(a); err != nil {
		return nil, err
	}
	now := time.Now().UnixNano()
	for _, t := range v.generation.tables {
		t.lookForWrites(now)
	}
	for _, s := range v.snapshots {
		s.stored.lookForWrites(now)
		if err := s.damage(); err != nil && (a == "" || a == s.Authority()) {
			return nil, err
		}
	}
	if s := v.Snapshot(a); s != nil {
		return []*Snapshot{s}, nil
	}
	if len(v.snapshots) == 0 {
		return nil, fmt.Errorf("authority files are %w; load one first", ErrNotLoaded)
	}
	if a == "" {
		if usual := slices.DeleteFunc(slices.Clone(v.snapshots), func(s *Snapshot) bool { return s.stored.manifest.OnRequest }); len(usual) > 0 {
			return usual, nil
		}
		return v.snapshots, nil
	}
	var loaded []string
	for _, s := range v.snapshots {
		loaded = append(loaded, string(s.Authority()))
	}
	return nil, fmt.Errorf("the authority %q is %w; use one of %s, or load it first",
		a, ErrNotLoaded, strings.Join(loaded, ", "))
}

// Record returns the record with this id from whichever authority has it, or nil.
func (v *View) Record(id string) (*authorities.Record, error) {
	for _, s := range v.snapshots {
		if r, err := s.Record(id); r != nil || err != nil {
			return r, err
		}
	}
	return nil, v.generation.missing("")
}
