package reconcile

import (
	"slices"

	"authrecon/index"
	"authrecon/reconcile/internal/compare"
)

// weighNamesakes adds what can be said of a person only in the light of the other hits. It reports whether it added anything.
func (t *task) weighNamesakes(q *compare.Query, hits []*hit) bool {
	if len(hits) == 0 {
		return false
	}
	const longSurname = 8
	if first := hits[0]; first.Name != nil && first.Has(compare.MiddleOmitted, compare.Respaced) && len(first.Name.Surname) >= longSurname {
		f := t.frequencies()
		first.AddIf(f.count(f.snapshot, index.Surname, first.Name.Surname) <= 1, compare.RareSurname)
	}
	if t.underControl {
		for _, h := range hits {
			h.AddIf(h.Name != nil && h.Has(compare.SameHeading) && !h.Conflicts() && h.Heading == trimStop(q.Text, h.Heading), compare.UnderControl)
		}
	}
	settles := func(h *hit) bool { return h.Settled() && !h.Barred() }
	if !slices.ContainsFunc(hits, settles) {
		t.followCollection(q, hits)
	}
	at := slices.IndexFunc(hits, func(h *hit) bool { return settles(h) && t.objections(q, h, nil) == compare.Facts{} })
	if at < 0 {
		// A work that too many namesakes could cite by chance, or that cannot make the name sure, only orders them.
		for _, h := range hits {
			if h.Settled() && !settles(h) {
				h.Lean += maxLean / 2
			}
		}
		return slices.ContainsFunc(hits, (*hit).isSettled)
	}
	for _, h := range hits {
		// Dates and identifiers that agree are as good as a cited work, and a body is no namesake of a person.
		particular := h.Dated() || h.Has(compare.IdentifierAgrees, compare.Identifier) || h.Name == nil && h.Has(compare.SameHeading)
		h.AddIf(!h.Settled() && !h.Conflicts() && !particular, compare.OtherCited)
	}
	return true
}

func (h *hit) isSettled() bool { return h.Settled() }

// trimStop takes off a final full stop that the heading does not have.
func trimStop(text, heading string) string {
	if len(text) == len(heading)+1 && text[len(heading)] == '.' {
		return text[:len(heading)]
	}
	return text
}

// followCollection marks the one record, of those that other items have settled the text as, that suits this item.
func (t *task) followCollection(q *compare.Query, hits []*hit) {
	// maxInFile is the number of namesakes that chance may put in the user's file.
	const maxInFile = 0.05
	var suited []*hit
	for _, h := range hits {
		if h.Name != nil && slices.Contains(t.collection.Settled, h.Record.Self()) && !h.Conflicts() && !h.Has(compare.TooYoung, compare.CitedLater) {
			suited = append(suited, h)
		}
	}
	if len(suited) > 1 {
		suited = slices.DeleteFunc(suited, (*hit).isOutlived)
	}
	if len(suited) != 1 || float64(t.collection.Names)*t.shareOfName(q, suited[0]) > maxInFile {
		return
	}
	// A surname may be a relative's, and an item after a person's time may be a namesake's.
	if h := suited[0]; h == hits[0] || !h.Has(compare.SurnameOnly) && !h.isOutlived() {
		h.Add(compare.SettledElsewhere)
	}
}

func (h *hit) isOutlived() bool { return h.Has(compare.Posthumous, compare.CitedEarlier) }
