package index

import (
	"cmp"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
)

// generation is the store as one reading of the catalogue found it. Views share it,
// and it does not change once it is arranged.
type generation struct {
	held map[folder.Slot]*stored
	// problems are the listed snapshots that could not be opened. The zero slot stands for the catalogue.
	problems map[folder.Slot]error
	sample   bool
	stamp    stamps
	made     time.Time

	snapshots []*Snapshot
	tables    []*stored
	// users counts the Views and the Store.
	users atomic.Int32
}

func newGeneration(stamp stamps) *generation {
	e := &generation{held: map[folder.Slot]*stored{}, problems: map[folder.Slot]error{}, stamp: stamp, made: time.Now()}
	e.users.Add(1)
	return e
}

// retryDelay is how often a snapshot that could not be opened is tried again: it may have been half copied.
var retryDelay = 2 * time.Second

func (e *generation) stale(stamp stamps) bool {
	return !sameStamp(e.stamp, stamp) || len(e.problems) > 0 && time.Since(e.made) >= retryDelay
}

// hasRecords leaves out the local file, beside which the starter set stays.
func (e *generation) hasRecords() bool {
	for at, s := range e.held {
		if at.Table == "" && s.manifest.Revision == "" {
			return true
		}
	}
	return false
}

func (e *generation) holdInMemory(records []*authorities.Record) error {
	byAuthority := map[authorities.Authority][]*authorities.Record{}
	for _, r := range records {
		byAuthority[r.Authority] = append(byAuthority[r.Authority], r)
	}
	for a, own := range byAuthority {
		slices.SortFunc(own, func(x, y *authorities.Record) int { return cmp.Compare(x.ID, y.ID) })
		snapshot, err := memorySnapshot(own)
		if err != nil {
			return err
		}
		e.held[folder.Slot{Authority: a}] = snapshot
	}
	return nil
}

// arrange puts the snapshots in order of preference, and gives each the link tables.
func (e *generation) arrange() *generation {
	slots := slices.SortedFunc(maps.Keys(e.held), folder.CompareSlots)
	for _, at := range slots {
		if at.Table != "" {
			e.tables = append(e.tables, e.held[at])
		}
	}
	for _, at := range slots {
		if at.Table == "" {
			e.snapshots = append(e.snapshots, &Snapshot{stored: e.held[at], tables: e.tables})
		}
	}
	// A list comes first even under the name of a publisher's vocabulary.
	slices.SortStableFunc(e.snapshots, func(a, b *Snapshot) int { return a.rank() - b.rank() })
	return e
}

func (s *Snapshot) rank() int {
	if m := s.Manifest(); m.IsList() {
		return 0
	} else if m.OnRequest {
		return 2
	}
	return 1
}

func (e *generation) release() {
	if e.users.Add(-1) == 0 {
		for _, s := range e.held {
			s.release()
		}
	}
}

// missing is the reason why an answer from the authority, or from all if it is
// "", would be incomplete: something is listed that has never been in service.
func (e *generation) missing(a authorities.Authority) error {
	if len(e.problems) == 0 {
		return nil
	}
	for _, at := range slices.SortedFunc(maps.Keys(e.problems), folder.CompareSlots) {
		standIn := e.held[at] != nil || at == folder.Slot{} && e.hasRecords()
		if (e.sample || !standIn) && (a == "" || a == at.Authority || at.Table != "" || at == folder.Slot{}) {
			return e.problems[at]
		}
	}
	return nil
}
