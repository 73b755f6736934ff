package reconcile

import (
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

const (
	// good is the score of a candidate that makes looser searches pointless.
	good = 80
	// fewRecords records are read for a key that is meant to be selective.
	fewRecords = 12
	// maxReads bounds the records compared for one query in one authority.
	maxReads = 400
)

// search gathers one snapshot's candidates, by the most selective keys first.
type search struct {
	*task
	snapshot *index.Snapshot
	query    *compare.Query
	people   bool // whether the snapshot has people that the query admits
	others   bool // and likewise any other records
	seen     map[index.Ref]bool
	hits     []*hit
	best     float64
	// crowded is set when records that could be rivals were left unread.
	crowded bool
}

// byText takes the costly, loose steps only if the exact ones find nothing good in any authority.
func (t *task) byText(q *compare.Query) (hits []*hit) {
	searches := make([]*search, len(t.scope))
	best, personal := 0.0, false
	for i, snapshot := range t.scope {
		searches[i] = t.newSearch(snapshot, q)
		searches[i].exact()
		best, personal = max(best, searches[i].best), personal || searches[i].people && q.IsPlainlyPersonal()
	}
	personal = personal || best < good && slices.ContainsFunc(searches, (*search).knowsAsPersonal)
	for _, s := range searches {
		if best < good {
			s.loose(personal)
		}
		for _, h := range s.hits {
			if s.crowded && !h.Dated() && (h.Name != nil || !h.Has(compare.SameHeading)) {
				h.Add(compare.Crowded)
			}
		}
		hits = append(hits, s.hits...)
	}
	return hits
}

func (t *task) newSearch(snapshot *index.Snapshot, q *compare.Query) *search {
	m := snapshot.Manifest()
	untyped := m.Records
	for _, n := range m.Types {
		untyped -= n
	}
	wantsPeople := t.admits(&authorities.Record{Type: authorities.Person})
	onlyPeople := len(t.types) == 1 && t.types[0] == authorities.Person
	return &search{
		task: t, snapshot: snapshot, query: q, seen: map[index.Ref]bool{},
		people: wantsPeople && (m.Types[authorities.Person] > 0 || untyped > 0 && (vocabulary.Of(m.Authority).Names || m.IsList())),
		others: m.Records > m.Types[authorities.Person] && (!onlyPeople || untyped > 0),
	}
}

func (s *search) exact() {
	s.byForm()
	if s.people {
		s.byName()
		if vocabulary.Of(s.snapshot.Authority()).Names {
			s.byWorks()
		}
	}
	if s.others {
		s.byTerms()
	}
}

// loose does not seek a plainly personal name among the words of bodies and subjects.
func (s *search) loose(personal bool) {
	// As a subject, a phrase in small letters is no misspelt name.
	topical := s.asSubject && isLowerCasePhrase(s.query.Text) && slices.ContainsFunc(s.scope, holdsSubjects)
	if topical && !holdsSubjects(s.snapshot) {
		return
	}
	if s.people && !s.sureOnly && !topical {
		s.byLooseName()
	}
	// The name files hold no subject strings.
	subdivided := !vocabulary.Of(s.snapshot.Authority()).Subjects && len(s.scope) > 1 && strings.Contains(s.query.Text, "--")
	if s.others && !personal && !subdivided && s.best < good {
		s.byWords()
	}
}

// byForm reads past the first few equal forms only until it meets the heading as it was typed.
func (s *search) byForm() {
	key := index.Key{Field: index.Form, Term: s.query.Key}
	if !s.fetch(fewRecords, key) {
		return
	}
	s.crowded = true
	s.fetchWhile(maxReads/2, []index.Key{key}, func() bool {
		return !slices.ContainsFunc(s.hits, func(h *hit) bool { return h.Has(compare.SameHeading) && !h.Has(compare.Respelled) })
	})
}

// fetch compares up to limit records that have all the keys, and reports whether there are more.
func (s *search) fetch(limit int, keys ...index.Key) (more bool) {
	return s.fetchWhile(limit, keys, nil)
}

func (s *search) fetchWhile(limit int, keys []index.Key, wanted func() bool) (more bool) {
	if !s.ok(context.Cause(s.ctx)) {
		return false
	}
	if len(s.seen) >= maxReads {
		return true
	}
	found, err := s.snapshot.Having(keys...)
	for n := 0; s.ok(err); n++ {
		var ref index.Ref
		var prominence int
		if ref, prominence, more, err = found.Next(); !more || n == limit || wanted != nil && !wanted() {
			return s.ok(err) && more
		}
		s.compare(ref, prominence)
	}
	return false
}

func (s *search) compare(ref index.Ref, prominence int) {
	if s.seen[ref] {
		return
	}
	s.seen[ref] = true
	r, err := s.snapshot.Read(ref)
	// A cancelled heading or a subdivision form may lead to a record of the right type.
	if !s.ok(err) || !s.admits(r) && !r.Cancelled || r.Reference {
		return
	}
	e := s.query.Against(r, s)
	if !e.Found() {
		return
	}
	h := newHit(r, e)
	h.prominence, s.hits = prominence, append(s.hits, h)
	if !r.SubdivisionOnly && !r.Cancelled {
		s.best = max(s.best, e.Score())
	}
	if e.Settled() && !e.Barred() {
		s.best = max(s.best, good)
	}
}

// These methods make the search a compare.File.
func (s *search) Uses(term string) int { return s.count(s.snapshot, index.Word, term) }

func (s *search) HasForm(key string) bool { return s.count(s.snapshot, index.Form, key) > 0 }

func (s *search) Leads(word string) bool {
	return s.count(s.view.Snapshot(authorities.LCSH), index.Lead, word) > 0
}

// IsOrdinary wants a few uses, and of a word typed with a capital one in lower case. A small file cannot show either, and so doubts nothing.
func (s *search) IsOrdinary(word string, capital bool) bool {
	const enough, smallFile = 3, 20_000
	key := index.Key{Field: index.Word, Term: headings.Bag(word)}
	if small := s.snapshot.Manifest().Records < smallFile; small || !capital {
		return small || s.Uses(key.Term) >= enough
	}
	records, err := s.snapshot.Records(8*fewRecords, key)
	return s.ok(err) && slices.ContainsFunc(records, func(r *authorities.Record) bool { return strings.Contains(r.Heading, " "+key.Term[:len(key.Term)-1]) })
}

func (s *search) HasName(terms []string) bool {
	return s.count(s.snapshot, index.Bag, bagKey(terms).Term) > 0
}

func bagKey(terms []string) index.Key {
	return index.Key{Field: index.Bag, Term: strings.Join(slices.Sorted(slices.Values(terms)), " ")}
}

func wordKeys(words ...string) []index.Key {
	keys := make([]index.Key, len(words))
	for i, word := range words {
		keys[i] = index.Key{Field: index.Word, Term: word}
	}
	return keys
}

func holdsSubjects(s *index.Snapshot) bool {
	return vocabulary.Of(s.Authority()).Subjects || vocabulary.IsLocal(s.Authority())
}

// isLowerCasePhrase is true of a text without a comma whose last word is in small letters.
func isLowerCasePhrase(text string) bool {
	return !strings.Contains(text, ",") && fold.StartsLower(text[strings.LastIndexByte(text, ' ')+1:])
}
