// Package retrieve finds a bounded set of records for a value, by the index's keys. Keys may fold away
// anything, because they decide nothing: this package compares no record and knows no weight.
package retrieve

import (
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/reading"
)

const (
	// few records are read for a key that is meant to be selective.
	few = 12
	// mostReads bounds the records read for one value in one authority.
	mostReads = 400
)

// Request is what is sought.
type Request struct {
	*reading.Value
	// Birth and Death were given beside the text.
	Birth, Death headings.Year
	// Types admit the records; none means any.
	Types []authorities.Type
	// AsSubject is set if the value says what an item is about.
	AsSubject bool
	// Close spares the searches that can only find records for a person to look at.
	Close bool
}

// Admits reports whether the record is of a type that is sought.
func (r *Request) Admits(record *authorities.Record) bool {
	return len(r.Types) == 0 || slices.ContainsFunc(r.Types, func(t authorities.Type) bool { return t.Admits(record) })
}

// Found is a record that some key of the value leads to.
type Found struct {
	*authorities.Record
	// Prominence is the index's measure of how well known it is.
	Prominence int
	File       *File
}

// Search is the retrieval of one value.
type Search struct {
	*Index
	Request
	files []*fileSearch
	// names and terms are made on first use.
	names []name
	terms []string
}

// fileSearch gathers one authority's records, by the most selective keys first.
type fileSearch struct {
	*Search
	*File
	// people and others say whether it has such records, and they are sought.
	people, others bool
	seen           map[index.Ref]bool
	found          []Found
	// whole is set once a record has been found under a key for the whole name or heading.
	whole bool
}

// Find takes the costly, loose steps only if no authority has a record under a key for the whole value.
func Find(x *Index, scope []*index.Snapshot, r Request) *Search {
	s := &Search{Index: x, Request: r}
	if r.Key == "" {
		return s
	}
	for _, snapshot := range scope {
		f := s.in(snapshot)
		f.exact()
		s.files = append(s.files, f)
	}
	if slices.ContainsFunc(s.files, func(f *fileSearch) bool { return f.whole }) {
		return s
	}
	personal := slices.ContainsFunc(s.files, (*fileSearch).takesAsPersonal)
	// As a subject, a phrase in small letters is no misspelt name.
	topical := r.AsSubject && isLowerCasePhrase(r.Bare) && slices.ContainsFunc(scope, holdsSubjects)
	for _, f := range s.files {
		if !topical || holdsSubjects(f.Snapshot) {
			f.loose(personal, topical)
		}
	}
	return s
}

// Records are all that were found, authority by authority.
func (s *Search) Records() (found []Found) {
	for _, f := range s.files {
		found = append(found, f.found...)
	}
	return found
}

func (s *Search) in(snapshot *index.Snapshot) *fileSearch {
	m := snapshot.Manifest()
	untyped := m.Records
	for _, n := range m.Types {
		untyped -= n
	}
	mayBePeople := untyped > 0 && (vocabulary.Of(m.Authority).Names || m.IsList())
	onlyPeople := len(s.Types) == 1 && s.Types[0] == authorities.Person
	return &fileSearch{
		Search: s, File: s.FileOf(snapshot), seen: map[index.Ref]bool{},
		people: s.Admits(&authorities.Record{Type: authorities.Person}) && (m.Types[authorities.Person] > 0 || mayBePeople),
		others: m.Records > m.Types[authorities.Person] && (!onlyPeople || untyped > 0),
	}
}

func (f *fileSearch) exact() {
	f.byForm()
	if f.people && !f.isPlainlyThing() {
		f.byName()
	}
	if f.others {
		f.byTerms()
	}
}

// isPlainlyThing reports whether the value is a form of records that are no people, and is not written as a name is.
func (f *fileSearch) isPlainlyThing() bool {
	mayBePerson := func(r Found) bool { return r.Type == authorities.Person || r.Type == "" }
	return f.whole && !slices.ContainsFunc(f.found, mayBePerson) && (strings.Contains(f.Bare, "--") || (isLowerCasePhrase(f.Bare) || strings.HasSuffix(f.Bare, ")")) && f.isHeading())
}

// isHeading reports whether a record that was found has the value as its heading, letter for letter.
func (f *fileSearch) isHeading() bool {
	return slices.ContainsFunc(f.found, func(r Found) bool { return strings.TrimSuffix(r.Heading, ".") == strings.TrimSuffix(f.Bare, ".") })
}

// loose does not seek a plainly personal name among the words of bodies and subjects.
func (f *fileSearch) loose(personal, topical bool) {
	if f.people && !f.Close && !topical && !f.goesOn() {
		f.byLooseName()
	}
	// The name files hold no subject strings.
	subdivided := !vocabulary.Of(f.Snapshot.Authority()).Subjects && len(f.files) > 1 && strings.Contains(f.Bare, "--")
	if f.others && !personal && !subdivided {
		f.byWords()
	}
}

// byForm reads past the first few equal forms only until it meets the heading as it was typed.
func (f *fileSearch) byForm() {
	key := index.Key{Field: index.Form, Term: f.Key}
	if !f.readWhole(few, key) {
		return
	}
	f.Crowded = true
	f.readWhile(mostReads/2, []index.Key{key}, func() bool { return !f.isHeading() })
}

// read takes up to limit records that have all the keys, and reports whether there are more.
func (f *fileSearch) read(limit int, keys ...index.Key) (more bool) {
	more, _ = f.readWhile(limit, keys, nil)
	return more
}

// readWhole is read for keys that cover the whole value.
func (f *fileSearch) readWhole(limit int, keys ...index.Key) (more bool) {
	more, usable := f.readWhile(limit, keys, nil)
	f.whole = f.whole || usable
	return more
}

// readWhile also reports whether it met a record that could be the answer.
func (f *fileSearch) readWhile(limit int, keys []index.Key, wanted func() bool) (more, usable bool) {
	if !f.OK(context.Cause(f.ctx)) {
		return false, false
	}
	if len(f.seen) >= mostReads {
		return true, false
	}
	cursor, err := f.Snapshot.Having(keys...)
	for n := 0; f.OK(err); n++ {
		var ref index.Ref
		var prominence int
		if ref, prominence, more, err = cursor.Next(); !more || n == limit || wanted != nil && !wanted() {
			return f.OK(err) && more, usable
		}
		usable = f.take(ref, prominence) || usable
	}
	return false, false
}

func (f *fileSearch) take(ref index.Ref, prominence int) (usable bool) {
	if usable, seen := f.seen[ref]; seen {
		return usable
	}
	r, err := f.Snapshot.Read(ref)
	// A cancelled heading may lead to a record of the right type.
	if f.OK(err) && (f.Admits(r) || r.Cancelled) && !r.Reference {
		f.found = append(f.found, Found{r, prominence, f.File})
		usable = !r.SubdivisionOnly && !r.Cancelled || len(r.Successors) > 0 || strings.HasSuffix(r.ID, "-781")
	}
	f.seen[ref] = usable
	return usable
}

func holdsSubjects(s *index.Snapshot) bool {
	return vocabulary.Of(s.Authority()).Subjects || vocabulary.IsLocal(s.Authority())
}

// isLowerCasePhrase is true of a text without a comma whose last word is in small letters.
func isLowerCasePhrase(text string) bool {
	return !strings.Contains(text, ",") && fold.StartsLower(text[strings.LastIndexByte(text, ' ')+1:])
}
