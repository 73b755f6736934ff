package retrieve

import (
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
)

// Index is a view as one query uses it. It keeps its first error, after which
// its look-ups find nothing, so that the steps need not pass errors along.
type Index struct {
	View *index.View
	ctx  context.Context //nolint:containedctx // it lives as long as one query
	err  error
	// counts spares asking twice for a key.
	counts map[counted]int
}

type counted struct {
	snapshot *index.Snapshot
	key      index.Key
}

// NewIndex starts on a query.
func NewIndex(ctx context.Context, view *index.View) *Index {
	return &Index{View: view, ctx: ctx, counts: map[counted]int{}}
}

// OK notes an error, and reports whether the query may go on.
func (x *Index) OK(err error) bool {
	if x.err == nil {
		x.err = err
	}
	return x.err == nil
}

// Err is the first error, or why the query was cancelled.
func (x *Index) Err() error {
	x.OK(context.Cause(x.ctx))
	return x.err
}

// Count is the number of records that have the key. The snapshot may be nil.
func (x *Index) Count(s *index.Snapshot, field index.Field, term string) int {
	at := counted{s, index.Key{Field: field, Term: term}}
	n, known := x.counts[at]
	if !known && s != nil {
		var err error
		n, err = s.Count(at.key)
		x.OK(err)
		x.counts[at] = n
	}
	return n
}

// Record finds an id in any loaded authority.
func (x *Index) Record(id string) *authorities.Record {
	r, err := x.View.Record(id)
	if !x.OK(err) {
		return nil
	}
	return r
}

// Having lists the first few records that have the key.
func (x *Index) Having(s *index.Snapshot, field index.Field, term string) []*authorities.Record {
	records, err := s.Records(few, index.Key{Field: field, Term: term})
	x.OK(err)
	return records
}

// File tells what one authority holds. It is a compare.File.
type File struct {
	index    *Index
	Snapshot *index.Snapshot
	// Crowded is set if a search has left records unread that could be rivals.
	Crowded bool
}

// FileOf is the snapshot as a File.
func (x *Index) FileOf(s *index.Snapshot) *File { return &File{index: x, Snapshot: s} }

func (f *File) count(field index.Field, term string) int {
	return f.index.Count(f.Snapshot, field, term)
}

// Size is the number of records.
func (f *File) Size() int { return int(f.Snapshot.Manifest().Records) }

// Uses is the number of records that have the term.
func (f *File) Uses(term string) int { return f.count(index.Word, term) }

// HasForm reports whether a heading or variant has the key.
func (f *File) HasForm(key string) bool { return f.count(index.Form, key) > 0 }

// HasName reports whether a heading or variant has just these terms.
func (f *File) HasName(terms []string) bool { return f.count(index.Bag, bagKey(terms).Term) > 0 }

// Leads reports whether the word stands alone at the start of a heading of LCSH.
func (f *File) Leads(word string) bool {
	return f.index.Count(f.index.View.Snapshot(authorities.LCSH), index.Lead, word) > 0
}

// HasInSmallLetters reports whether some heading has the term without a capital.
func (f *File) HasInSmallLetters(term string) bool {
	refs, _, err := f.Snapshot.Find(8*few, index.Key{Field: index.Word, Term: term})
	return f.index.OK(err) && slices.ContainsFunc(refs, func(ref index.Ref) bool {
		r, err := f.Snapshot.Read(ref)
		return f.index.OK(err) && strings.Contains(r.Heading, " "+term[:len(term)-1])
	})
}

// Subdivisions finds the records that may be a subdivision as it is typed or, if loose is set, with a typo.
func Subdivisions(x *Index, lcsh *index.Snapshot, r Request, loose bool) []Found {
	r.Close = true
	f := (&Search{Index: x, Request: r}).in(lcsh)
	f.byForm()
	if f.read(few, bagKey(headings.Terms(r.Bare))); loose && len(f.found) == 0 {
		f.byWords()
	}
	return f.found
}
