package suggest

import (
	"context"
	"reflect"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
)

// stream gives the records of one snapshot that fit in one way, best known first.
// A record's rank is its prominence plus the bonus of the best stream that has it.
type stream struct {
	snapshot *index.Snapshot
	browsing index.Browsing
	bonus    int
	forms    forms
	// fits checks a form's key, and keeps, if set, the form itself.
	fits  func(key string) bool
	keeps func(form string) bool
	// spare marks a stream that only raises the rank of records that another stream gives too, and so can be given up early.
	spare bool

	listing *listing
	// taken counts the entries taken from the listing, and entry is the last of them.
	taken int
	entry
	hits, misses, unwanted int
	ended                  bool
}

// listing remembers what a cursor has given, so that streams that browse alike can share it.
type listing struct {
	cursor  *index.Cursor
	entries []entry
}

type entry struct {
	ref        index.Ref
	prominence int
}

func (l *listing) at(i int) (e entry, ok bool, err error) {
	if i < len(l.entries) {
		return l.entries[i], true, nil
	}
	if e.ref, e.prominence, ok, err = l.cursor.Next(); ok {
		l.entries = append(l.entries, e)
	}
	return e, ok, err
}

func (s *stream) takes(form, key string) bool {
	return s.fits(key) && (s.keeps == nil || s.keeps(form))
}

// forms says which forms of a record may fit.
type forms int

const (
	anyForm forms = iota
	headingOnly
	variantsOnly
)

// The index may offer records that do not fit. A stream is given up after so many
// of those, and more for each that did, so that no text is slow.
const (
	maxMisses    = 100
	spareMisses  = 50
	missesPerHit = 10
	// maxUnwanted is the same for records that fit, and that Request.Keep turns down.
	maxUnwanted = 20_000
)

// hit is a record with the form by which it fits.
type hit struct {
	record *authorities.Record
	form   string
	stream *stream
}

// place identifies a record before it is read.
type place struct {
	snapshot *index.Snapshot
	ref      index.Ref
}

// candidate is a record that has been read, with the keys of as many forms as were looked at.
type candidate struct {
	record      *authorities.Record
	forms, keys []string
}

func (c *candidate) key(i int) string {
	for len(c.keys) <= i {
		c.keys = append(c.keys, headings.Key(c.forms[len(c.keys)]))
	}
	return c.keys[i]
}

// merge visits the streams' hits in order of rank, until visit returns false. A
// stream is opened only once it could beat the others.
func (t *task) merge(streams []*stream, visit func(hit) (more bool, err error)) error {
	for _, s := range streams {
		s.prominence = index.MaxProminence
	}
	for t.ctx.Err() == nil {
		var best *stream
		for _, s := range streams {
			if !s.ended && (best == nil || s.prominence+s.bonus > best.prominence+best.bonus) {
				best = s
			}
		}
		if best == nil {
			return nil
		}
		if best.listing != nil {
			if more, err := t.offer(best, visit); err != nil || !more {
				return err
			}
		}
		if err := best.advance(streams); err != nil {
			return err
		}
	}
	return context.Cause(t.ctx)
}

func (s *stream) open(others []*stream) error {
	for _, other := range others {
		if other.listing != nil && other.snapshot == s.snapshot && reflect.DeepEqual(other.browsing, s.browsing) {
			s.listing = other.listing
			return nil
		}
	}
	cursor, err := s.snapshot.Browse(s.browsing)
	s.listing = &listing{cursor: cursor}
	return err
}

func (s *stream) advance(others []*stream) (err error) {
	if s.listing == nil {
		if err := s.open(others); err != nil {
			return err
		}
	}
	allowed := maxMisses
	if s.spare {
		allowed = spareMisses
	}
	var ok bool
	s.entry, ok, err = s.listing.at(s.taken)
	s.taken++
	s.ended = !ok || s.unwanted > maxUnwanted || s.misses > allowed+missesPerHit*s.hits
	return err
}

// offer reads the stream's next record, and visits it if it fits.
func (t *task) offer(s *stream, visit func(hit) (bool, error)) (more bool, err error) {
	c := t.read[place{s.snapshot, s.ref}]
	if c == nil {
		r, err := s.snapshot.Read(s.ref)
		if err != nil {
			return false, err
		}
		c = &candidate{record: r, forms: r.Forms()}
		t.read[place{s.snapshot, s.ref}] = c
	}
	for i, form := range c.forms {
		if c.record.Reference || i == 0 && s.forms == variantsOnly || i > 0 && s.forms == headingOnly {
			continue
		}
		// OCLC's clients delete hyphens before they ask.
		if s.takes(form, c.key(i)) || c.record.Authority == authorities.FAST && strings.Contains(form, "-") && s.takes(form, headings.Key(strings.ReplaceAll(form, "-", ""))) {
			if s.hits++; t.Keep != nil && !t.Keep(c.record) {
				s.unwanted++
				s.hits--
				return true, nil
			}
			return visit(hit{c.record, form, s})
		}
	}
	s.misses++
	return true, nil
}
