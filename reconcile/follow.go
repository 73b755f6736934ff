package reconcile

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/reconcile/internal/compare"
)

// maxSuccession bounds a chain of headings that replaced one another.
const maxSuccession = 4

// follow leads from cancelled headings to their successors, and from a place's
// subdivision form to the place, and adds what a record says about itself.
func (t *task) follow(hits []*hit) []*hit {
	followed := make([]*hit, 0, len(hits))
	for _, h := range hits {
		followed = t.followOne(followed, h, maxSuccession)
	}
	return followed
}

func (t *task) followOne(hits []*hit, h *hit, steps int) []*hit {
	r := h.Record
	if r.Undifferentiated {
		h.Add(compare.Undifferentiated)
	}
	if base, generated := strings.CutSuffix(r.ID, "-781"); generated && r.SubdivisionOnly && !h.Has(compare.Identifier) {
		if place := t.record(base); place != nil {
			return t.followOne(hits, h.leadTo(place, compare.Indirect), steps-1)
		}
	}
	if r.SubdivisionOnly && !h.Has(compare.Identifier) {
		h.Add(compare.Subdivision)
	}
	h.AddIf(r.Reference, compare.Reference)
	if r.NotSubject && t.asSubject {
		if next := t.subjectFor(r); next != nil && steps > 0 && !h.Conflicts() {
			instead := h.leadTo(next, compare.UsedInstead)
			instead.Form = r.Heading
			hits = t.followOne(hits, instead, steps-1)
		}
		h.Add(compare.NotSubject)
	}
	if r.Cancelled {
		for _, id := range r.Successors {
			next := t.record(id)
			if next == nil || steps <= 0 {
				continue
			}
			successor := h.leadTo(next, compare.Replaced)
			if successor.Form = r.Heading; len(r.Successors) > 1 {
				successor.Add(compare.Split)
			}
			hits = t.followOne(hits, successor, steps-1)
		}
		h.Add(compare.Cancelled)
	}
	if !t.admits(r) {
		return hits
	}
	return append(hits, h)
}

// leadTo hands a hit's evidence on to another record, whose heading it is not.
func (h *hit) leadTo(r *authorities.Record, how compare.Fact) *hit {
	next := newHit(r, h.Evidence)
	next.prominence = h.prominence
	if next.Has(compare.SameHeading) {
		next.Remove(compare.SameHeading, compare.Respelled)
		next.Add(compare.SameWords)
	}
	next.Add(how)
	return next
}

// maxMerged bounds the hits whose linked records are looked up.
const maxMerged = 24

// merge makes one hit of each record, and of linked records across authorities:
// the record of the most preferred authority, with the best evidence of any.
func (t *task) merge(ranked []*hit) []*hit {
	merged := ranked[:0]
	taken := map[authorities.Link]*hit{}
	for _, h := range ranked {
		if first := taken[h.Record.Self()]; first != nil {
			first.absorb(h)
			continue
		}
		taken[h.Record.Self()] = h
		if len(t.scope) > 1 && len(merged) < maxMerged && !h.Record.Cancelled && !h.Has(compare.OtherName) {
			if first := t.join(h, taken); first != nil {
				first.absorb(h)
				continue
			}
		}
		merged = append(merged, h)
	}
	return t.rank(slices.Clip(merged))
}

// join claims the records linked with h's, and puts the most preferred in its
// place. If a better hit has claimed one already, it returns that hit.
func (t *task) join(h *hit, taken map[authorities.Link]*hit) *hit {
	records := t.identity(h.Record).Records
	for _, r := range records {
		if first := taken[r.Self()]; first != nil && first != h {
			return first
		}
	}
	for _, r := range records {
		taken[r.Self()] = h
		h.AddIf(r.Undifferentiated, compare.Undifferentiated)
		if t.preference(r.Authority) >= t.preference(h.Authority) || !t.admits(r) || h.Has(compare.Identifier) {
			continue
		}
		if r.Heading != h.Heading && !h.Has(compare.Variant, compare.Replaced) {
			h.AsVariant(h.Heading)
		}
		h.Entity = entityOf(r)
	}
	return nil
}

// absorb keeps what a weaker hit on the same identity cites, and what it holds against a match.
func (h *hit) absorb(weaker *hit) {
	if weaker.Has(compare.TitleCited) && !h.Has(compare.TitleCited) {
		h.Add(compare.TitleCited)
		h.TitleShare = weaker.TitleShare
	}
	h.AddIf(weaker.Has(compare.CompanyCited), compare.CompanyCited)
	if weaker.Has(compare.UsedInstead) {
		h.Add(compare.UsedInstead)
		h.Form = weaker.Form
	}
	for _, f := range [...]compare.Fact{compare.DatesDiffer, compare.DatesNear, compare.Unborn} {
		if weaker.Has(f) && !weaker.Record.Cancelled && !h.Dated() {
			h.Add(f)
		}
	}
}
