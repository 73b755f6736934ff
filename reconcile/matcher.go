// Package reconcile takes a string and gives ranked, explained candidates from
// the loaded authorities. The command line, the service and bulk jobs all call it.
package reconcile

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/internal/compare"
)

// Matcher matches against one View. It is cheap to make and safe for concurrent use.
type Matcher struct {
	view   *index.View
	policy Policy
}

// New returns a Matcher that is usable for as long as the view is open.
func New(view *index.View, policy Policy) *Matcher { return &Matcher{view: view, policy: policy} }

// Match returns the candidates, best first. The same query on the same data gives
// the same answer. A failure is an error, never an empty answer: it wraps
// index.ErrNotLoaded if the query names an authority that the view lacks.
func (m *Matcher) Match(ctx context.Context, q Query) ([]Candidate, error) {
	if len(q.Text) > MaxQueryBytes {
		return nil, ErrTooLong
	}
	scope, err := lists.Snapshots(m.view, q.Authorities)
	if err != nil {
		return nil, err
	}
	t := &task{Matcher: m, ctx: ctx, scope: scope, types: q.Types, ids: q.IDs}
	text := compare.NewQuery(t.repair(q.Text))
	text.Birth, text.Death = q.Birth, q.Death
	text.Item = compare.Item{Year: q.Year, Span: q.Collection.Span, Title: headings.Repair(q.Title[:min(len(q.Title), MaxQueryBytes)]), With: q.With, Role: q.Role}
	t.underControl, t.collection = q.Established, q.Collection
	text.AsSubject = q.AsSubject || slices.Contains(q.Types, authorities.Subject)
	t.asSubject = text.AsSubject
	t.ids = t.withoutPartIDs(text.Text, t.ids)
	hits := t.run(text)
	if len(hits) == 0 || !hits[0].sure {
		hits = t.withComposed(text, hits)
	}
	if err := cmp.Or(t.err, context.Cause(ctx)); err != nil {
		return nil, err
	}
	limit := DefaultLimit
	if q.Limit > 0 {
		limit = min(q.Limit, MaxLimit)
	}
	candidates := make([]Candidate, min(len(hits), limit))
	for i := range candidates {
		candidates[i] = hits[i].candidate()
	}
	return candidates, nil
}

// task is the work on one query. It keeps its first error, after which its
// look-ups find nothing, so that the steps need not pass errors along.
type task struct {
	*Matcher
	ctx   context.Context //nolint:containedctx // a task lives within one call
	scope []*index.Snapshot
	types []authorities.Type
	ids   []authorities.Link
	// sureOnly spares the searches that can only find candidates for review.
	sureOnly  bool
	asSubject bool
	// underControl is Query.Established.
	underControl bool
	collection   Collection
	err          error
}

// hit is a candidate in the making.
type hit struct {
	Entity
	compare.Evidence
	// prominence is the index's, or 0 for a record that was not found by its name.
	prominence int
	// score ranks, and fit is the part of it that can put a rival out of the running.
	score, fit float64
	sure       bool
}

func newHit(r *authorities.Record, e compare.Evidence) *hit {
	return &hit{Entity: entityOf(r), Evidence: e}
}

func (h *hit) candidate() Candidate {
	c := Candidate{Entity: h.Entity, Score: h.score, Match: h.sure, Reason: h.Reason(), Doubt: h.Doubt()}
	if h.Has(compare.NotSubject, compare.Reference) && h.Record.Note != "" {
		c.Reason += " The record says: " + h.Record.Note
	}
	for f := range h.All() {
		c.Features = append(c.Features, Feature{ID: f.ID(), Value: 1})
	}
	if h.Unlike > 0 {
		c.Features = append(c.Features, Feature{ID: "words_unlike", Value: math.Round(100*h.Unlike) / 100})
	}
	return c
}

// run retrieves, compares and decides, and returns the hits best first.
func (t *task) run(q *compare.Query) []*hit {
	hits := t.byIdentifier(q.Text)
	if q.Key != "" && (len(hits) == 0 || !hits[0].Has(compare.Identifier)) {
		hits = append(hits, t.byText(q)...)
	}
	hits = t.follow(hits)
	hits = t.weighIdentifiers(q, hits)
	if headings.IsPlaceholder(q.Text) {
		for _, h := range hits {
			h.Add(compare.Placeholder)
		}
	}
	t.weighBareWord(q, hits)
	hits = t.merge(t.rank(hits))
	if t.weighNamesakes(q, hits) {
		hits = t.rank(hits)
	}
	return t.decide(q, hits)
}

// repair mends the text, unless a heading has the very same damage.
func (t *task) repair(text string) string {
	repaired := nametoken.WithoutCodes(headings.Repair(text))
	held := func(text string) bool {
		key := headings.Key(text)
		return slices.ContainsFunc(t.scope, func(s *index.Snapshot) bool { return t.count(s, index.Form, key) > 0 })
	}
	if repaired != text && !held(repaired) && held(text) {
		return strings.TrimSpace(text)
	}
	return repaired
}

// ok notes an error, and reports whether the task may go on.
func (t *task) ok(err error) bool {
	if t.err == nil {
		t.err = err
	}
	return t.err == nil
}

func (t *task) admits(r *authorities.Record) bool {
	return len(t.types) == 0 || slices.ContainsFunc(t.types, func(want authorities.Type) bool { return want.Admits(r) })
}

// preference is an authority's place in the scope. One outside it comes last.
func (t *task) preference(a authorities.Authority) int {
	if at := slices.IndexFunc(t.scope, func(s *index.Snapshot) bool { return s.Authority() == a }); at >= 0 {
		return at
	}
	return len(t.scope)
}

// record finds an id in any loaded authority.
func (t *task) record(id string) *authorities.Record {
	r, err := t.view.Record(id)
	if !t.ok(err) {
		return nil
	}
	return r
}

func (t *task) identity(r *authorities.Record) index.Identity {
	identity, err := t.view.Identity(r)
	t.ok(err)
	return identity
}

func (t *task) count(s *index.Snapshot, field index.Field, term string) int {
	if s == nil {
		return 0
	}
	n, err := s.Count(index.Key{Field: field, Term: term})
	t.ok(err)
	return n
}
