package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/internal/facets"
	"authrecon/reconcile/profile"
)

// checkFAST refuses to add FAST where it is not loaded: every subject would seem to have none.
func (d *decider) checkFAST() error {
	if _, err := d.view.Scope(authorities.FAST); d.options.AddFAST && err != nil {
		return &InputError{fmt.Errorf("FAST headings cannot be added: %w", err)}
	}
	return nil
}

// addFAST gives a finished verdict on a subject its FAST headings: in place of the string where
// the field wants FAST and not LCSH, and otherwise beside it if the user asked for them.
// It may be called again on the same verdict.
func (c *valueCase) addFAST(v *verdict) (*verdict, error) {
	t := c.treatment
	switch {
	case t.kind != profile.Subject && t.kind != profile.Place, t.language != "", t.foreign:
		return v, nil
	case slices.Contains(t.loaded, authorities.FAST) && !slices.Contains(t.rules.Authorities, authorities.LCSH):
		return c.convertedToFAST(v)
	case !c.options.AddFAST || v.outcome.FAST != nil || !slices.Contains(t.rules.Authorities, authorities.LCSH):
		return v, nil
	}
	outcomes := v.outcome.Parts
	if outcomes == nil {
		outcomes = []*format.Outcome{&v.outcome}
	}
	var added []*authorities.Record
	var all []facets.Facet
	for _, o := range outcomes {
		found, err := c.facetsOf(o)
		if err != nil {
			return nil, err
		}
		o.FAST = nil
		for _, f := range found {
			if f.Sure {
				o.FAST = append(o.FAST, briefFacet(f))
			}
		}
		added, all = append(added, o.FAST...), append(all, found...)
	}
	reportUnconfirmed(v, all)
	if v.outcome.FAST = added; added != nil {
		v.row.Reason = strings.TrimSpace(v.row.Reason + " FAST: " + listFacets(added) + ".")
	}
	return v, nil
}

// facetsOf converts an outcome that is an LC heading or string, and gives nothing for any other.
func (c *valueCase) facetsOf(o *format.Outcome) ([]facets.Facet, error) {
	s := facets.Subject{Parts: headings.SplitSubject(o.Text), Types: c.treatment.rules.Types}
	switch {
	case o.Record != nil && (o.Record.Authority == authorities.LCSH || o.Record.Authority == authorities.LCNAF):
		r, err := c.view.Record(o.Record.ID)
		if err != nil {
			return nil, err
		}
		s.Parts, s.Record, s.Confirmed = headings.SplitSubject(o.Record.Heading), r, true
	case o.Record != nil || o.Source != "":
		return nil, nil
	case o.Status == format.Valid:
		s.Confirmed = true
	case o.Status == format.Conflict || o.Status == format.Placeholder:
		return nil, nil
	case !c.treatment.stated && len(s.Parts) < 2:
		// Neither the file nor its shape says that the value is LCSH.
		return nil, nil
	}
	return facets.Convert(c.view, s)
}

// convertedToFAST replaces a subdivided string by its facets, if every one of them is sure.
func (c *valueCase) convertedToFAST(v *verdict) (*verdict, error) {
	parts := headings.SplitSubject(v.outcome.Text)
	undecided := v.row.Status == Review || v.row.Status == NotFound || v.row.Status == Valid
	switch {
	case !undecided || v.outcome.Source != "":
		return v, nil
	case facets.IsSpan(c.text):
		return c.newVerdict(Valid, c.text, "A span of years, which needs no record in FAST."), nil
	case len(parts) < 2 || c.treatment.Fixed || !c.treatment.adopts(c.text):
		return v, nil
	}
	found, err := facets.Convert(c.view, facets.Subject{Parts: parts, Types: c.treatment.rules.Types})
	if err != nil || len(found) == 0 || reportUnconfirmed(v, found) {
		return v, err
	}
	separator := cmp.Or(c.treatment.separator, ";")
	var outcomes []*format.Outcome
	var records []*authorities.Record
	var texts []string
	for _, f := range found {
		if strings.Contains(f.Text, separator) || strings.ContainsAny(f.Text, c.treatment.Forbidden) {
			return v, nil
		}
		part := c.newVerdict(Valid, f.Text, "")
		if f.Record != nil {
			if part, err = c.link(c.newVerdict(Matched, f.Text, ""), f.Record); err != nil {
				return nil, err
			}
		}
		outcomes, records, texts = append(outcomes, &part.outcome), append(records, briefFacet(f)), append(texts, f.Text)
	}
	converted := c.newVerdict(Matched, strings.Join(texts, spaced(separator)), "Converted to FAST: "+listFacets(records)+".")
	if len(found) == 1 && found[0].Record != nil {
		return c.link(converted, found[0].Record)
	}
	converted.outcome.Parts, converted.row.Authority = outcomes, authorities.FAST
	return converted, nil
}

func briefFacet(f facets.Facet) *authorities.Record {
	if f.Record == nil {
		return &authorities.Record{Authority: authorities.FAST, Heading: f.Text, Type: authorities.Period}
	}
	return brief(f.Record)
}

func listFacets(records []*authorities.Record) string {
	texts := make([]string, len(records))
	for i, r := range records {
		if texts[i] = r.Heading; r.ID != "" {
			texts[i] += " [" + r.ID + "]"
		}
	}
	return strings.Join(texts, "; ")
}

// reportUnconfirmed gives the verdict a finding on the parts that are not sure, and reports whether there are any.
func reportUnconfirmed(v *verdict, found []facets.Facet) bool {
	var messages []string
	for _, f := range found {
		if len(f.Rivals) > 0 {
			messages = append(messages, fmt.Sprintf("%q could be any of these in FAST, so none was chosen: %s.", f.Text, listFacets(f.Rivals)))
		} else if !f.Sure {
			messages = append(messages, fmt.Sprintf("No FAST heading could be confirmed for %q.", f.Text))
		}
	}
	if messages != nil {
		v.row.addFinding(Finding{"fast-unconfirmed", string(profile.Warning), strings.Join(messages, " ")})
	}
	return messages != nil
}

// spaced is a separator as people type it.
func spaced(separator string) string {
	if separator == ";" {
		return "; "
	}
	return separator
}

// fastFits reports whether the outcome's FAST headings can all be written.
func fastFits(o *format.Outcome, fits func(string) bool) bool {
	return !slices.ContainsFunc(o.FAST, func(r *authorities.Record) bool { return !fits(r.Heading) })
}

// withoutRepeatedFacets takes out of a cleaned cell the facets that it has already: "Dogs--Ohio; Cats--Ohio"
// needs Ohio once. A value of which nothing is left has an empty list of Parts.
func withoutRepeatedFacets(cell format.Value, earlier []format.Earlier, cleaned format.Cell) format.Cell {
	if len(cleaned.Outcomes) < 2 || !slices.ContainsFunc(cleaned.Outcomes, (*format.Outcome).Converted) {
		return cleaned
	}
	held := map[string]bool{}
	for _, o := range cleaned.Outcomes {
		held[o.Text] = held[o.Text] || !o.Converted()
	}
	values, separator := valuesOf(cell, earlier), spaced(cmp.Or(cell.Field.Separator, ";"))
	var written []string
	for i, o := range cleaned.Outcomes {
		if o.Converted() {
			own := *o
			own.Parts = []*format.Outcome{}
			var texts []string
			for _, part := range o.Parts {
				if !held[part.Text] {
					held[part.Text], own.Parts, texts = true, append(own.Parts, part), append(texts, part.Text)
				}
			}
			own.Text, o = strings.Join(texts, separator), &own
			cleaned.Outcomes[i] = o
		}
		if o.Text != "" {
			written = append(written, values[i].written(o))
		}
	}
	cleaned.Text = strings.Join(written, cell.Text[values[0].End:values[1].Start]) + cell.Text[values[len(values)-1].End:]
	return cleaned
}
