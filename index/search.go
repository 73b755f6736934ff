package index

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/keys"
)

// Ref stands for a record of one snapshot, and is cheaper than the record.
type Ref uint32

// Term is an entry of a field's dictionary, with the number of records that have it.
type Term struct {
	Text  string
	Count int
}

// Find returns up to limit records that have all the keys, the best known first,
// and reports whether there are more. A Link key on its own also finds the
// records to which a link table gives that link.
func (s *Snapshot) Find(limit int, keys ...Key) (refs []Ref, more bool, err error) {
	defer s.guard(&err, trapFaults())
	if refs, more, err = s.stored.find(limit, keys); err != nil || more || !s.joins(keys...) {
		return refs, more, err
	}
	refs, err = s.appendJoined(refs, keys[0].Term)
	return refs[:min(len(refs), limit)], len(refs) > limit, err
}

// Having gives the records that have all the keys themselves, the best known first.
func (s *Snapshot) Having(keys ...Key) (c *Cursor, err error) {
	defer s.guard(&err, trapFaults())
	c = &Cursor{snapshot: s}
	s.stored.having(c, keys)
	return c, nil
}

func (s *stored) having(c *Cursor, keys []Key) {
	for _, p := range s.parts {
		if sets := p.having(keys); sets != nil {
			c.add(p, []engine.AllOf{sets}, nil)
		}
	}
}

func (s *stored) find(limit int, keys []Key) (refs []Ref, more bool, err error) {
	var c Cursor
	s.having(&c, keys)
	for {
		ref, _, ok, err := c.next()
		if !ok || len(refs) >= limit {
			return refs, ok, err
		}
		refs = append(refs, ref)
	}
}

// having is nil if some key has no documents.
func (p *part) having(keys []Key) engine.AllOf {
	lists := make(engine.AnyOf, 0, 8)
	for _, key := range keys {
		if lists = append(lists, p.keys.Postings(key.stored())); lists[len(lists)-1].Size == 0 {
			return nil
		}
	}
	sets, kept := make(engine.AllOf, len(lists)), slices.Clone(lists)
	for i := range sets {
		sets[i] = kept[i : i+1]
	}
	return sets
}

// Count is the number of records that have the key themselves, whatever link tables add.
func (s *Snapshot) Count(key Key) (count int, err error) {
	defer s.guard(&err, trapFaults())
	for _, p := range s.stored.parts {
		count += p.count(key)
	}
	return count, nil
}

// count remembers its answer for a common key, because taking off the records that updates have replaced is slow.
func (p *part) count(key Key) int {
	const common = 200
	documents := p.keys.Postings(key.stored())
	if p.hidden.Size == 0 || documents.Size < common {
		return engine.SizeWithout(documents, p.hidden)
	}
	if n, known := p.counts.Load(key); known {
		return n.(int)
	}
	n := engine.SizeWithout(documents, p.hidden)
	p.counts.Store(Key{key.Field, strings.Clone(key.Term)}, n)
	return n
}

// Terms visits the field's terms that start with prefix, in order, until visit returns false.
func (s *Snapshot) Terms(field Field, prefix string, visit func(Term) bool) (err error) {
	defer s.guard(&err, trapFaults())
	return s.stored.walk(string(field), prefix, false, visit)
}

// Near lists, in order, the field's terms that are one typo from term: a
// letter added, dropped or changed, or two letters exchanged. In a longer word of the letters a to z, it may look for only those.
func (s *Snapshot) Near(field Field, term string) (near []Term, err error) {
	defer s.guard(&err, trapFaults())
	err = s.stored.walk(string(field), term, true, func(t Term) bool {
		if t.Text != term {
			near = append(near, t)
		}
		return true
	})
	return near, err
}

// Read returns the record that a Ref from this snapshot stands for.
func (s *Snapshot) Read(ref Ref) (r *authorities.Record, err error) {
	defer s.guard(&err, trapFaults())
	if r, err = s.stored.read(ref); err != nil {
		return nil, err
	}
	return r, s.join(r)
}

func (s *stored) read(ref Ref) (*authorities.Record, error) {
	p := s.parts[len(s.parts)-1]
	if ref < p.first {
		p = s.parts[0]
	}
	return p.records.At(uint32(ref - p.first))
}

// Records returns up to limit records that have all the keys.
func (s *Snapshot) Records(limit int, keys ...Key) ([]*authorities.Record, error) {
	refs, _, err := s.Find(limit, keys...)
	if err != nil {
		return nil, err
	}
	records := make([]*authorities.Record, len(refs))
	for i, ref := range refs {
		if records[i], err = s.Read(ref); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// Record returns the record with this id, or nil if there is none.
func (s *Snapshot) Record(id string) (r *authorities.Record, err error) {
	defer s.guard(&err, trapFaults())
	if r, _, err = s.stored.byID(id); r == nil || err != nil {
		return nil, err
	}
	return r, s.join(r)
}

func (s *stored) byID(id string) (*authorities.Record, Ref, error) {
	for _, p := range slices.Backward(s.parts) {
		if r, ordinal, err := p.records.ByID(id); r != nil || err != nil {
			return r, p.first + Ref(ordinal), err
		}
	}
	return nil, 0, nil
}

// trapFaults keeps the process alive if a mapped file is cut short or lost, as on a network share.
func trapFaults() (was bool) { return debug.SetPanicOnFault(true) }

// guard names the snapshot in an error, and gives any damage that has been found as one.
// A file that changes after it was checked can cause a panic. One over files whose checksums hold is a bug, and goes on as it is.
func (s *Snapshot) guard(err *error, wasTrapping bool) {
	debug.SetPanicOnFault(wasTrapping)
	if p := recover(); p != nil {
		if _, lost := p.(interface{ Addr() uintptr }); !lost && !s.failsChecksums() {
			panic(p)
		}
		*err = fmt.Errorf("the index is damaged: %v", p)
	}
	if damage := s.damage(); damage != nil {
		*err = damage
	} else if *err != nil {
		*err = fmt.Errorf("the %s snapshot cannot be read (%w); load it again", s.Authority(), *err)
	}
}

func (s *Snapshot) failsChecksums() bool {
	return s.damage() != nil || slices.ContainsFunc(append([]*stored{s.stored}, s.tables...), func(t *stored) bool {
		return t.dir != "" && t.verify(context.Background()) != nil
	})
}

// walk visits the parts' dictionaries as one.
func (s *stored) walk(field, text string, near bool, visit func(Term) bool) error {
	readers := make([]engine.TermReader, 0, 2)
	for _, p := range s.parts {
		readers = append(readers, p.keys.Terms(field, keys.Clip(text), near, p.hidden))
	}
	for last := ""; ; {
		var next Term
		for i := range readers {
			r := &readers[i]
			if r.Text == last {
				if err := r.Advance(); err != nil {
					return err
				}
			}
			if r.Text == next.Text {
				next.Count += r.Count
			} else if r.Text != "" && (next.Text == "" || r.Text < next.Text) {
				next = Term(r.Term)
			}
		}
		if last = next.Text; last == "" || !visit(next) {
			return nil
		}
	}
}
