package tables

import (
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile/clean/internal/format"
)

// The columns for a subject column's FAST headings.
const (
	fastHeadings = iota
	fastURIs
	fastColumns
)

var fastSuffixes = [fastColumns]string{" FAST headings", " FAST URIs"}

// fastIn has the FAST headings that a row holds in its own columns: each by its id, and by its key for a span of years.
func fastIn(results []result) map[string]bool {
	var held map[string]bool
	for _, r := range results {
		if r.addsFAST || r.fast[fastHeadings] >= 0 {
			held = map[string]bool{}
		}
	}
	if held == nil {
		return nil
	}
	for _, r := range results {
		for _, o := range r.values() {
			if o.Record != nil && o.Record.Authority == authorities.FAST {
				held[o.Record.ID] = true
			} else if o.Record == nil {
				held[headings.Key(o.Text)] = true
			}
		}
	}
	return held
}

// writeFAST gives the cells to add, or works out afresh those of an earlier cleaning. A heading stands once in a row.
func (r result) writeFAST(row rowEditor, held map[string]bool, wanted bool) []string {
	if !wanted || !r.addsFAST && r.fast[fastHeadings] < 0 {
		return nil
	}
	var texts, uris []string
	for _, o := range r.Outcomes {
		for _, part := range slices.Concat([]*format.Outcome{o}, o.Parts) {
			for _, facet := range part.FAST {
				key, uri := headings.Key(facet.Heading), ""
				if facet.ID != "" {
					key, uri = facet.ID, facet.URI()
				}
				if !held[key] {
					held[key], texts, uris = true, append(texts, facet.Heading), append(uris, uri)
				}
			}
		}
	}
	cells := []string{r.joined(texts), r.joined(uris)}
	if r.addsFAST {
		row.changed = row.changed || len(texts) > 0
		return cells
	}
	row.put(r.fast[fastHeadings], cells[fastHeadings])
	row.put(r.fast[fastURIs], cells[fastURIs])
	return nil
}
