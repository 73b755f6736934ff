package localfile

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile"
)

// finder looks for the records that a local one may be the same as.
type finder struct {
	view    *index.View
	matcher *reconcile.Matcher
	// own are the local file's lists, lists the others of the library, and publishers the rest of what is searched by default.
	own, lists, publishers []authorities.Authority
	// sieves is set where there are too many records to ask the matcher about each.
	sieves bool
}

func newFinder(view *index.View) (*finder, error) {
	f := &finder{view: view, matcher: reconcile.New(view, reconcile.Balanced)}
	if len(view.Snapshots()) == 0 {
		return f, nil
	}
	// It fails if an authority is damaged, which must not look like one that has nothing.
	scope, err := view.Scope("")
	for _, s := range scope {
		switch m := s.Manifest(); {
		case m.Revision != "":
			f.own = append(f.own, m.Authority)
		case m.IsList():
			f.lists = append(f.lists, m.Authority)
		default:
			f.publishers = append(f.publishers, m.Authority)
		}
	}
	return f, err
}

const (
	// maxSimilar records are shown for one, and maxQueries of its forms and of its sources are searched with.
	maxSimilar = 3
	maxQueries = 4
)

// queriesFor are the heading with each source as evidence, and then each variant with the first.
func queriesFor(r *authorities.Record) (queries []reconcile.Query) {
	base := reconcile.Query{
		Text: r.Heading, Types: kindred(r.Type), Limit: maxSimilar + 1, IDs: r.Links,
	}
	if r.Type == authorities.Person {
		base.Birth, base.Death = headings.ParseYear(r.Birth), headings.ParseYear(r.Death)
	}
	for _, citation := range r.Sources[:min(len(r.Sources), maxQueries)] {
		q, source := base, parseSource(citation)
		q.Title, q.Year = source.Title, headings.ParseYear(source.Date)
		if q.AsSubject = source.Role == subjectRole; !q.AsSubject {
			q.Role = source.Role
		}
		queries = append(queries, q)
	}
	if len(queries) == 0 {
		queries = append(queries, base)
	}
	// "Doe, J." says less than the heading "Doe, Jane", and would only find her namesakes.
	variants := slices.DeleteFunc(r.Forms()[1:], func(form string) bool { return saysNoMore(form, r.Heading) })
	for _, form := range variants[:min(len(variants), maxQueries)] {
		q := queries[0]
		q.Text = form
		queries = append(queries, q)
	}
	return queries
}

// saysNoMore reports whether each word of a form is, or is the initial of, a word of the heading.
func saysNoMore(form, heading string) bool {
	words := headings.NameTerms(heading)
	for _, word := range headings.NameTerms(form) {
		if !slices.ContainsFunc(words, func(own string) bool { return own == word || len(word) == 1 && own[0] == word[0] }) {
			return false
		}
	}
	return true
}

// kindred are the types under which another file may have a record. But for a person's, a type is a matter of opinion.
func kindred(t authorities.Type) []authorities.Type {
	if t == authorities.Person {
		return []authorities.Type{authorities.Person, authorities.Family}
	}
	return nil
}

// withoutSources is for a search among the library's own records. The names of one item all cite it, so that is no sign that two are one.
func withoutSources(r *authorities.Record) *authorities.Record {
	bare := *r
	bare.Sources = nil
	return &bare
}

// find gives the likeliest records of some authorities, the best first. r may be one that has no id yet.
func (f *finder) find(ctx context.Context, r *authorities.Record, in []authorities.Authority) (found []reconcile.Candidate, err error) {
	for _, q := range queriesFor(r) {
		q.Authorities = in
		if f.sieves {
			if err := f.sieve(&q, r); err != nil {
				return nil, err
			}
		}
		if len(q.Authorities) == 0 {
			continue
		}
		candidates, err := f.matcher.Match(ctx, q)
		if err != nil {
			return nil, err
		}
		found = append(found, slices.DeleteFunc(candidates, func(c reconcile.Candidate) bool { return c.ID == r.ID || !mayBeSame(c, q.Text) })...)
	}
	slices.SortStableFunc(found, func(a, b reconcile.Candidate) int {
		return cmp.Or(compareBools(b.Match, a.Match), cmp.Compare(b.Score, a.Score))
	})
	var distinct []reconcile.Candidate
	for _, c := range found {
		if len(distinct) < maxSimilar && !slices.ContainsFunc(distinct, func(kept reconcile.Candidate) bool { return kept.ID == c.ID }) {
			distinct = append(distinct, c)
		}
	}
	return distinct, nil
}

func compareBools(a, b bool) int {
	if a == b {
		return 0
	} else if a {
		return 1
	}
	return -1
}

// The least scores that are worth a person's look. They go by the score and not the probability, of which a record
// that finds itself leaves nothing to its duplicate. Headings that only share some words mostly name different things.
const (
	leastScore       = 50
	leastPartlyAlike = 70
)

// mayBeSame also takes any record with the very form, however common: it keeps the local one from matching.
func mayBeSame(c reconcile.Candidate, text string) bool {
	if c.Record == nil || c.Record.Cancelled || c.Record.SubdivisionOnly {
		return false
	}
	if c.Match || headings.Key(c.Form) == headings.Key(text) {
		return true
	}
	has := func(id string) bool {
		return slices.ContainsFunc(c.Features, func(f reconcile.Feature) bool { return f.ID == id })
	}
	if has("similar") {
		return c.Score >= leastPartlyAlike
	}
	return c.Score >= leastScore && !has("main_heading")
}

// Searched names the publishers' files that a check searches, or is "".
func Searched(view *index.View) string {
	var titles []string
	for _, s := range view.Snapshots() {
		if m := s.Manifest(); !m.IsList() && !m.OnRequest {
			titles = append(titles, m.Authority.Title())
		}
	}
	return strings.Join(titles, ", ")
}
