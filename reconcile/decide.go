package reconcile

import (
	"cmp"
	"math"
	"slices"

	"authrecon/authorities/headings"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// rank scores the hits and sorts them. Among equals the preferred authority
// comes first, then the better known record.
func (t *task) rank(hits []*hit) []*hit {
	for _, h := range hits {
		h.score = h.Score()
		// An identifier outweighs any spelling, but not a conflict.
		if h.Has(compare.IdentifierAgrees) && !h.Barred() {
			h.score = 100 - (100-h.score)/10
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
		if !vocabulary.IsLocal(h.Authority) || t.preference(h.Authority) >= t.preference(hits[0].Authority) {
			continue
		}
		if !h.Barred() && t.objections(q, h, hits) == (compare.Facts{}) && (h.Dated() || !hits[0].Dated()) {
			h.score = hits[0].score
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
	if h.Name != nil && !h.Has(compare.IdentifierAgrees) && t.coincidence(q, h) > maxCoincidence {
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
	switch {
	case other == h || other.Conflicts() || other.Has(compare.Cancelled, compare.Subdivision) || h.Has(compare.UsedInstead) || h.score-other.score >= margin:
		return false
	case h.Has(compare.IdentifierAgrees) && !other.Has(compare.IdentifierAgrees):
		return false
	case h.Has(compare.IdentifierAgrees) && h.Score()-other.Score() >= compare.Margin:
		return false
	case h.Authority != other.Authority && vocabulary.IsLocal(h.Authority):
		return false // the library has made its choice
	}
	if omissions := []compare.Fact{compare.QualifierOmitted, compare.ParentOmitted, compare.MiddleUnits}; !h.Has(omissions...) && other.Has(omissions...) {
		return false // the whole of one name beats part of another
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
