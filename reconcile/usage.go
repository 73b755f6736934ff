package reconcile

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// Notes tells of the reference records whose wording is the text's. They are never candidates, but say where to look.
func Notes(view *index.View, text string) (notes []string, err error) {
	for _, s := range view.Snapshots() {
		records, err := s.Records(fewRecords, index.Key{Field: index.Form, Term: headings.Key(text)})
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			if r.Reference {
				notes = append(notes, strings.TrimSpace(fmt.Sprintf("In %s, “%s” is only a reference, and no heading. %s", r.Authority.Title(), r.Heading, r.Note)))
			}
		}
	}
	return notes, nil
}

// subjectFor is the record that is to be used as a subject instead of r, if it is loaded.
func (t *task) subjectFor(r *authorities.Record) *authorities.Record {
	for _, s := range t.scope {
		records, err := s.Records(fewRecords, index.Key{Field: index.Form, Term: headings.Key(r.SubjectHeading)})
		if !t.ok(err) {
			return nil
		}
		for _, other := range records {
			if other.Heading == r.SubjectHeading && !other.Cancelled && !other.SubdivisionOnly {
				return other
			}
		}
	}
	return nil
}

// barredLead offers, for a string that starts with a name barred from subject use, that name and the one to use.
func (t *task) barredLead(text string) []*hit {
	lead := &task{Matcher: t.Matcher, ctx: t.ctx, scope: t.scope, sureOnly: true, asSubject: true, err: t.err}
	hits := slices.DeleteFunc(lead.run(compare.NewQuery(text)), func(h *hit) bool { return !h.Has(compare.NotSubject, compare.UsedInstead) })
	for _, h := range hits {
		h.Add(compare.MainOnly)
	}
	t.ok(lead.err)
	return hits
}

// weighBareWord keeps one word in a subject field from being taken for a name. Only a name that is typed
// as it is established, or is very well known, escapes, and only if no topic fits.
func (t *task) weighBareWord(q *compare.Query, hits []*hit) {
	const wellKnown = 3
	if !q.AsSubject || strings.Contains(q.Key, " ") || len(t.types) > 0 && !slices.Contains(t.types, authorities.Subject) {
		return
	}
	isTopic := func(h *hit) bool {
		return (h.Type == authorities.Topic || h.Type == "" && h.Name == nil) && h.Has(compare.SameHeading, compare.SameWords) &&
			!h.Has(compare.Subdivision, compare.Cancelled, compare.Doubtful, compare.Misspelt, compare.Exchanged)
	}
	topic, capital := slices.ContainsFunc(hits, isTopic), fold.StartsUpper(q.Text)
	for _, h := range hits {
		switch {
		case h.Has(compare.Identifier) || isTopic(h) || h.Type == authorities.Topic || h.Type == authorities.Genre:
		case h.Type == authorities.Place || h.Type == authorities.Period || h.Type == authorities.Event:
			h.AddIf(topic && !capital, compare.BareWord) // turkey, china
		case vocabulary.InList(h.Authority, h.ID) && h.Name == nil:
		default:
			known := h.Has(compare.SameHeading) && !h.Has(compare.Respelled) || renown(h.Record) >= wellKnown
			h.AddIf(topic || !capital || !known, compare.BareWord)
		}
	}
}
