// Package reconcile takes a string and gives ranked, explained candidates from
// the loaded authorities. The command line, the service and bulk jobs all call it.
//
// A value is read in every way that could be meant, records are retrieved by its keys, each is
// compared with it until every difference is accounted for, and the differences and the evidence
// are weighed by one table. Each of those steps is a package under internal.
package reconcile

import (
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/internal/lists"
	"authrecon/internal/memo"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
	"authrecon/reconcile/internal/retrieve"
	"authrecon/reconcile/internal/weigh"
)

// Matcher matches against one View. It is cheap to make and safe for concurrent use.
type Matcher struct {
	view   *index.View
	policy Policy
	// parts has what the parts of recent subject strings came to.
	parts *memo.Table[[]referral]
}

// New returns a Matcher that is usable for as long as the view is open.
func New(view *index.View, policy Policy) *Matcher {
	return &Matcher{view: view, policy: policy, parts: memo.New[[]referral](keptParts)}
}

// Match returns the candidates, best first. The same query on the same data gives
// the same answer. A failure is an error, never an empty answer: it wraps
// index.ErrNotLoaded if the query names an authority that the view lacks.
func (m *Matcher) Match(ctx context.Context, q Query) ([]Candidate, error) {
	s, err := m.Search(ctx, q)
	if err != nil {
		return nil, err
	}
	return s.Weigh(Item{q.Year, q.Title, q.With, q.Collection})
}

// Search is a value whose records have been found and compared, and can be weighed for one item after another.
// It lives as long as the context that it was made with, and is not safe for concurrent use.
type Search struct {
	matcher *Matcher
	index   *retrieve.Index
	query   Query
	strict  bool
	scope   []*index.Snapshot
	request retrieve.Request
	value   *compare.Query
	found   *retrieve.Search
	scale   *weigh.Scale
	// repaired is set if the text had damaged characters.
	repaired bool
	// candidates have all the features that do not depend on the item. They are copied before any is added.
	candidates []*weigh.Candidate
	// named has, for each of the query's identifiers, the records that it stands for.
	named [][]*weigh.Candidate
	// composed has the strings that are built from parts, once they are needed, and parts has those of each by its id.
	composed []*weigh.Candidate
	parts    map[string]Entity
}

// Search does the part of Match that is the same in every item. It passes over the query's Year, Title, With and Collection.
func (m *Matcher) Search(ctx context.Context, q Query) (*Search, error) {
	if len(q.Text) > MaxQueryBytes {
		return nil, ErrTooLong
	}
	scope, err := lists.Snapshots(m.view, q.Authorities)
	if err != nil {
		return nil, err
	}
	x := retrieve.NewIndex(ctx, m.view)
	s := m.newSearch(x, scope, q, false)
	s.strict = m.policy == Strict
	return s, x.Err()
}

// newSearch finds only records that are close to the text if partOfString is set.
func (m *Matcher) newSearch(x *retrieve.Index, scope []*index.Snapshot, q Query, partOfString bool) *Search {
	anySubject := slices.Contains(q.Types, authorities.Subject)
	q.AsSubject = q.AsSubject || anySubject
	s := &Search{matcher: m, index: x, query: q, scope: scope}
	value := reading.NewValue(s.repair(q.Text))
	s.request = retrieve.Request{Value: value, Birth: q.Birth, Death: q.Death, Types: q.Types, AsSubject: q.AsSubject, Close: partOfString}
	s.value = &compare.Query{Value: value, Birth: q.Birth, Death: q.Death, RoleApart: q.Role != "" || q.Established, Occupation: q.AsOccupation}
	s.scale = &weigh.Scale{
		Index: x, View: x.View, Value: value, Role: q.Role, Established: q.Established,
		AsSubject: q.AsSubject, AnySubject: anySubject || q.AsSubject && len(q.Types) == 0,
	}
	s.query.IDs = s.withoutPartIDs(value.Bare, q.IDs)
	if s.candidates = s.byIdentifier(value.Text.Text); len(s.candidates) == 0 {
		s.found = retrieve.Find(x, scope, s.request)
		s.candidates = s.compared(s.found.Records())
	}
	s.candidates = s.prepared(s.withNamed(s.follow(s.candidates)))
	return s
}

// compared gives an account of each record that is at all like the value.
func (s *Search) compared(records []retrieve.Found) (candidates []*weigh.Candidate) {
	for _, r := range records {
		if account := s.value.Against(r.Record, r.File); account.Found() {
			c := s.candidateOf(r.Record, account)
			c.Prominence = r.Prominence
			c.Features.AddIf(r.File.Crowded && !c.Features.Dated() && !c.Features.Has(feature.WholeHeading), feature.Crowded)
			candidates = append(candidates, c)
		}
	}
	return candidates
}

func (s *Search) candidateOf(r *authorities.Record, account compare.Comparison) *weigh.Candidate {
	return &weigh.Candidate{Comparison: account, Record: r, ID: r.ID, Authority: r.Authority, Preference: s.preference(r.Authority), Minted: r.Local}
}

// prepared adds the features that are the same in every item, and makes one candidate of linked records.
func (s *Search) prepared(candidates []*weigh.Candidate) []*weigh.Candidate {
	s.weighIdentifiers(candidates)
	s.scale.WeighValue(candidates)
	candidates = s.merge(candidates)
	placeholder := headings.IsPlaceholder(s.value.Bare)
	for _, c := range candidates {
		c.Prepare()
		c.Features.AddIf(placeholder, feature.Placeholder)
		c.Features.AddIf(s.repaired, feature.Repaired)
		if !c.Features.Vetoed() && !c.Features.Has(feature.Identifier) {
			s.value.NoteLosses(&c.Comparison, c.Record)
		}
	}
	return candidates
}

// Weigh returns the candidates as they stand in one item, best first. Other items that were weighed before make no difference.
func (s *Search) Weigh(item Item) ([]Candidate, error) {
	ranked, review := s.decide(item)
	if len(ranked) == 0 || !ranked[0].Match {
		if composed := s.compose(); len(composed) > 0 {
			ranked = withComposed(ranked, composed)
			review = weigh.Decide(ranked, s.strict)
		}
	}
	if err := s.index.Err(); err != nil {
		return nil, err
	}
	limit := DefaultLimit
	if s.query.Limit > 0 {
		limit = min(s.query.Limit, MaxLimit)
	}
	shown := make([]Candidate, min(len(ranked), limit))
	for i := range shown {
		shown[i] = s.shown(ranked[i])
		shown[i].Review = review && i == 0
	}
	return shown, nil
}

// mostCompany bounds the item's other names that are compared, and soughtCompany those that are sought in the index.
const mostCompany, soughtCompany = 12, 3

func (s *Search) decide(item Item) (ranked []*weigh.Candidate, review bool) {
	known := &weigh.Item{
		Year: item.Year, Span: item.Collection.Span, Settled: item.Collection.Settled, Names: item.Collection.Names, OtherDates: item.Collection.OtherDates,
	}
	sought := retrieve.Item{Settled: known.Settled}
	if item.Title != "" {
		if known.Title = citation.ReadTitle(headings.Repair(item.Title[:min(len(item.Title), MaxQueryBytes)])); known.Title.Distinctive(nil) > 0 {
			sought.Titles = known.Title.Buckets()
		}
	}
	for _, name := range item.With[:min(len(item.With), mostCompany)] {
		if people := headings.ParsePerson(name); name != s.query.Text && len(people) > 0 && people[0].Forenames != "" {
			if known.Company = append(known.Company, people[0].Key()); len(known.Company) <= soughtCompany {
				sought.Authors = append(sought.Authors, citation.AuthorBucket(known.Company[len(known.Company)-1].Surname))
			}
		}
	}
	ranked = copies(s.candidates)
	if s.found != nil && len(sought.Titles)+len(sought.Authors)+len(sought.Settled) > 0 {
		var citing []retrieve.Found
		if citing, known.NameTitles = s.found.ForItem(sought); len(citing) > 0 {
			ranked = s.merge(append(ranked, s.prepared(s.follow(s.compared(citing)))...))
		}
	}
	s.scale.WeighItem(ranked, known)
	return ranked, weigh.Decide(ranked, s.strict)
}

func copies(candidates []*weigh.Candidate) []*weigh.Candidate {
	all, copied := make([]weigh.Candidate, len(candidates)), make([]*weigh.Candidate, len(candidates))
	for i, c := range candidates {
		all[i] = *c
		copied[i] = &all[i]
	}
	return copied
}

// repair mends the text, unless a heading has the very same damage.
func (s *Search) repair(text string) string {
	plain, repaired := strings.Join(strings.Fields(text), " "), nametoken.WithoutCodes(headings.Repair(text))
	if s.repaired = repaired != plain && headings.Key(repaired) != headings.Key(plain); !s.repaired {
		return repaired
	}
	held := func(text string) bool {
		return slices.ContainsFunc(s.scope, func(file *index.Snapshot) bool { return s.index.Count(file, index.Form, headings.Key(text)) > 0 })
	}
	if s.repaired = held(repaired) || !held(plain); s.repaired {
		return repaired
	}
	return plain
}

// preference is an authority's place in the scope. One outside it comes last.
func (s *Search) preference(a authorities.Authority) int {
	if at := slices.IndexFunc(s.scope, func(file *index.Snapshot) bool { return file.Authority() == a }); at >= 0 {
		return at
	}
	return len(s.scope)
}

func (s *Search) identity(r *authorities.Record) index.Identity {
	identity, err := s.index.View.Identity(r)
	s.index.OK(err)
	return identity
}
