package reconcile

import (
	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile/internal/facets"
)

// FacetsOf converts a subject to FAST's headings, one for each facet, as a cleaning that adds FAST does.
// A part for which none can be confirmed is not Valid. There are none for a heading of another
// vocabulary than LC's and FAST, or if FAST is not loaded.
func FacetsOf(view *index.View, e *Entity) ([]Part, error) {
	switch {
	case e.Authority == authorities.FAST && e.Record == nil:
		return e.Parts, nil
	case e.Authority == authorities.FAST:
		return []Part{{Text: e.Heading, Role: MainHeading, Record: e.Record, Valid: !e.Record.Cancelled}}, nil
	case e.Authority != authorities.LCSH && e.Authority != authorities.LCNAF || e.Record != nil && e.Record.SubdivisionOnly:
		return nil, nil
	}
	confirmed := e.Record != nil || len(e.Parts) > 0 && e.Parts[0].Record != nil
	found, err := facets.Convert(view, facets.Subject{Parts: headings.SplitSubject(e.Heading), Record: e.Record, Confirmed: confirmed})
	parts := make([]Part, len(found))
	for i, f := range found {
		parts[i] = Part{Text: f.Text, Role: MainHeading, Record: f.Record, Valid: f.Sure}
	}
	return parts, err
}
