package reconcile

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/weigh"
)

// mostSuccessions bounds a chain of headings that replaced one another.
const mostSuccessions = 4

// follow adds what each record says of its own use, and leads on from those that are not to be used:
// to a successor, to the heading for subjects, from a place's subdivision form to the place.
func (s *Search) follow(candidates []*weigh.Candidate) []*weigh.Candidate {
	followed := make([]*weigh.Candidate, 0, len(candidates))
	for _, c := range candidates {
		followed = s.followOne(followed, c, mostSuccessions)
	}
	return followed
}

func (s *Search) followOne(followed []*weigh.Candidate, c *weigh.Candidate, steps int) []*weigh.Candidate {
	r, f := c.Record, &c.Features
	leadOn := func(next *authorities.Record, how ...feature.ID) {
		if next != nil && steps > 0 {
			followed = s.followOne(followed, s.leadTo(c, next, how...), steps-1)
		}
	}
	if r.SubdivisionOnly && !f.Has(feature.Identifier) {
		if base, isPlace := strings.CutSuffix(r.ID, "-781"); isPlace {
			if place := s.index.Record(base); place != nil {
				leadOn(place, feature.Indirect)
				return followed
			}
		}
		f.Add(feature.Subdivision)
	}
	if r.NotSubject && s.query.AsSubject {
		if !f.Conflicts() {
			leadOn(s.subjectFor(r), feature.UsedInstead)
		}
		f.Add(feature.NotSubject)
	}
	how := []feature.ID{feature.Survivor}
	if r.Cancelled {
		how[0] = feature.Replaced
	}
	if len(r.Successors) > 1 {
		how = append(how, feature.Split)
	}
	for _, id := range r.Successors {
		leadOn(s.index.Record(id), how...)
	}
	f.AddIf(r.Cancelled, feature.Cancelled)
	f.AddIf(!r.Cancelled && len(r.Successors) > 0, feature.Duplicate)
	f.AddIf(r.Undifferentiated, feature.Undifferentiated)
	f.AddIf(r.Reference, feature.Reference)
	f.AddIf(r.NotSeries && s.query.AsSeries, feature.NotSeries)
	if !s.request.Admits(r) {
		return followed
	}
	return append(followed, c)
}

// leadTo hands a candidate's account on to another record, whose heading it is not.
func (s *Search) leadTo(c *weigh.Candidate, r *authorities.Record, how ...feature.ID) *weigh.Candidate {
	next := s.candidateOf(r, c.Comparison)
	next.Prominence, next.Minted = c.Prominence, next.Minted || c.Minted
	next.AsVariant(how...)
	if next.Form == "" {
		next.Form = c.Record.Heading
	}
	return next
}

// subjectFor is the record that is to be used as a subject instead of r, if it is loaded.
func (s *Search) subjectFor(r *authorities.Record) *authorities.Record {
	for _, file := range s.scope {
		for _, other := range s.index.Having(file, index.Form, headings.Key(r.SubjectHeading)) {
			if other.Heading == r.SubjectHeading && !other.Cancelled && !other.SubdivisionOnly {
				return other
			}
		}
	}
	return nil
}

// mostJoined bounds the candidates whose linked records are looked up.
const mostJoined = 12

// merge makes one candidate of each record, and of linked records across authorities:
// the record of the most preferred authority, with the best account of any.
func (s *Search) merge(candidates []*weigh.Candidate) []*weigh.Candidate {
	weigh.Rank(candidates)
	merged := candidates[:0]
	taken := make(map[authorities.Link]*weigh.Candidate, len(candidates))
	for _, c := range candidates {
		first := taken[c.Record.Self()]
		joins := len(s.scope) > 1 && len(merged) < mostJoined && !c.Record.Cancelled && !c.Features.Has(feature.OtherName)
		if first == nil {
			if taken[c.Record.Self()] = c; joins {
				first = s.join(c, taken)
			}
		}
		if first == nil {
			merged = append(merged, c)
		} else {
			absorb(first, c)
		}
	}
	return slices.Clip(merged)
}

// join claims the records linked with the candidate's, and puts the most preferred in its
// place. If a better candidate has claimed one already, it returns that candidate.
func (s *Search) join(c *weigh.Candidate, taken map[authorities.Link]*weigh.Candidate) *weigh.Candidate {
	records := s.identity(c.Record).Records
	for _, r := range records {
		if first := taken[r.Self()]; first != nil && first != c {
			return first
		}
	}
	// A record of the library's own that is not marked as preferred comes after the publishers'.
	standing := func(r *authorities.Record) int {
		if at := s.preference(r.Authority); !r.GivesWay() || at == len(s.scope) {
			return 2 * at
		}
		return 2*len(s.scope) - 1
	}
	best := c.Record
	for _, r := range records {
		taken[r.Self()] = c
		c.Features.AddIf(r.Undifferentiated, feature.Undifferentiated)
		if standing(r) < standing(best) && s.request.Admits(r) && !c.Features.Has(feature.Identifier) {
			best = r
		}
	}
	if best.Heading != c.Record.Heading && !c.Features.Has(feature.Replaced) {
		c.AsVariant(feature.Variant)
	}
	c.Record, c.ID, c.Authority, c.Preference = best, best.ID, best.Authority, s.preference(best.Authority)
	c.Minted = c.Minted || best.Local
	c.Linked = slices.DeleteFunc(records, func(r *authorities.Record) bool { return r == best })
	return nil
}

// absorb keeps what a weaker account of the same identity holds against a match.
func absorb(c, weaker *weigh.Candidate) {
	c.Minted = c.Minted || weaker.Minted && !weaker.Features.Vetoed()
	for _, id := range [...]feature.ID{feature.DatesDiffer, feature.DatesNear} {
		c.Features.AddIf(weaker.Features.Has(id) && !weaker.Record.Cancelled && !c.Features.Dated(), id)
	}
}
