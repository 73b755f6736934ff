package reconcile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// rank scores the hits and sorts them. People who fit the name about equally are ordered by who is likely meant.
// Among equals the preferred authority comes first, then the better known record.
func (t *task) rank(hits []*hit) []*hit {
	var likeliest *hit
	for _, h := range hits {
		h.fit = h.Score()
		// An identifier outweighs any spelling, but not a conflict. So, less, does a cited work.
		if h.Has(compare.IdentifierAgrees) && !h.Barred() {
			h.fit = 100 - (100-h.fit)/10
		} else if h.Settled() && !h.Barred() {
			h.fit = 100 - (100-h.fit)/4
		}
		if h.leans() && (likeliest == nil || h.fit+h.lean() > likeliest.fit+likeliest.lean()) {
			likeliest = h
		}
	}
	for _, h := range hits {
		if h.score = h.fit; h.leans() {
			h.score = max(h.fit-min(max(likeliest.lean()-h.lean(), 0), maxLean), 1)
		}
		h.score = math.Round(10*h.score) / 10
	}
	slices.SortStableFunc(hits, func(a, b *hit) int {
		if c := cmp.Compare(b.score, a.score); c != 0 {
			return c
		}
		return cmp.Or(t.preference(a.Authority)-t.preference(b.Authority), cmp.Compare(renown(b.Record), renown(a.Record)), cmp.Compare(a.ID, b.ID))
	})
	return hits
}

// maxLean keeps likelihood from outweighing a plainly better fit of the name.
const maxLean = 18

// leans reports whether the hit is a person of whom only the name is known to agree.
func (h *hit) leans() bool {
	return h.Name != nil && !h.Has(compare.IdentifierAgrees) && (!h.Dated() && !h.Settled() || h.Barred())
}

// lean is how likely a person is to be meant, apart from the name, in points of score.
func (h *hit) lean() float64 {
	const perProminence = 0.3
	if h.Has(compare.Variant) && !strings.Contains(fold.Squash(h.Heading), h.Name.Surname) {
		return h.Lean // it is known by another name
	}
	return h.Lean + perProminence*float64(max(h.prominence-obscure, 0))
}

// obscure is the prominence of a person of whom the file has nothing but a heading.
const obscure = 25

// decide marks the first hit as sure, or says why it is not.
func (t *task) decide(q *compare.Query, hits []*hit) []*hit {
	if len(hits) == 0 {
		return hits
	}
	t.preferLocal(q, hits)
	first := hits[0]
	first.Join(t.objections(q, first, hits))
	if first.Has(compare.Tie) {
		for _, h := range hits[1:] {
			if first.isRivalled(h) {
				h.Add(compare.Tie)
			}
		}
	}
	first.sure = !first.Barred()
	return hits
}

// preferLocal puts first a sure hit from a local list that is preferred to the best hit's authority.
func (t *task) preferLocal(q *compare.Query, hits []*hit) {
	for i, h := range hits {
		if !vocabulary.InList(h.Authority, h.ID) || t.preference(h.Authority) >= t.preference(hits[0].Authority) {
			continue
		}
		if !h.Barred() && t.objections(q, h, hits) == (compare.Facts{}) && (h.Dated() || !hits[0].Dated()) {
			h.score, h.fit = hits[0].score, hits[0].fit
			copy(hits[1:i+1], hits[:i])
			hits[0] = h
		}
		return
	}
}

// objections are the facts against a match that lie outside the hit's own comparison.
func (t *task) objections(q *compare.Query, h *hit, hits []*hit) (facts compare.Facts) {
	if slices.ContainsFunc(hits, h.isRivalled) {
		facts.Add(compare.Tie)
	}
	if h.Barred() {
		return facts
	}
	if h.Name != nil && !h.Has(compare.IdentifierAgrees, compare.UnderControl, compare.SettledElsewhere) && t.coincidence(q, h) > maxCoincidence {
		facts.Add(compare.Common)
	}
	certain := h.Has(compare.Identifier, compare.IdentifierAgrees, compare.SameHeading) || h.Dated() && h.Guesses() == 0
	if t.policy == Strict && !certain {
		facts.Add(compare.NotStrict)
	}
	return facts
}

// isRivalled reports whether another hit leaves h in doubt.
func (h *hit) isRivalled(other *hit) bool {
	margin := float64(compare.Margin)
	if other.Has(compare.SameUnit) && other.Has(compare.OtherOrder) {
		margin *= 2 // often the body's earlier or later name: Navy Department, Department of the Navy
	}
	// A rival whose name fits worse is the sooner out, the worse the item suits it.
	if other.Name != nil && h.fit > other.fit && !other.isOutlived() {
		margin -= min(max(h.Lean-other.Lean, 0), margin) / 2
	}
	switch {
	case other == h || other.Conflicts() || other.Has(compare.Cancelled, compare.Subdivision) || h.Has(compare.UsedInstead) || h.fit-other.fit >= margin:
		return false
	case h.Has(compare.IdentifierAgrees) && !other.Has(compare.IdentifierAgrees):
		return false
	case h.Has(compare.IdentifierAgrees) && h.Score()-other.Score() >= compare.Margin:
		return false
	case h.Has(compare.UnderControl) && !other.Has(compare.SameHeading):
		return false
	case h.Authority != other.Authority && vocabulary.InList(h.Authority, h.ID):
		return false // the library has made its choice
	}
	if omissions := []compare.Fact{compare.QualifierOmitted, compare.ParentOmitted, compare.MiddleUnits}; !h.Has(omissions...) && other.Has(omissions...) {
		return false // the whole of one name beats part of another
	}
	if h.Type == authorities.Topic && h.Has(compare.Variant, compare.Replaced) && !h.Has(compare.Plural, compare.Inverted) && h.Authority == other.Authority &&
		other.Has(compare.Plural, compare.Inverted) {
		return false // the publisher has led these very words to it: Whites to White people, and not to White
	}
	// An undated personal name can be anyone's, even if it is somebody's heading.
	particular := h.Name == nil || h.Dated() || h.Has(compare.AdditionAgrees)
	if h.Authority != other.Authority && particular && headings.Bag(h.Heading) == headings.Bag(other.Heading) {
		return false // the same heading in two vocabularies
	}
	if h.Has(compare.SameHeading) && particular {
		return other.Has(compare.SameHeading) && (h.Has(compare.Respelled) || !other.Has(compare.Respelled))
	}
	return true
}
