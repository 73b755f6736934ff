package wire

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/reconcile"
)

// marcFields is the heading as fields of a bibliographic record, in MarcEdit's text form: a
// creator's 1XX where it can be one, then a subject's 6XX. There are none for a heading that is
// not to be used, or whose type is not known.
func marcFields(e *reconcile.Entity) (lines []string) {
	heading, ok := marcHeadingOf(e)
	if !ok {
		return nil
	}
	if last := &heading.Subfields[len(heading.Subfields)-1].Value; e.Authority != authorities.FAST && !bibfield.IsClosed(*last) {
		*last += "."
	}
	add := func(f marc.Field) {
		if r := e.Record; r != nil && r.URI() != "" && !r.Undifferentiated {
			f.Subfields = append(slices.Clip(f.Subfields), bibfield.LinkTo(r))
		}
		lines = append(lines, f.Mnemonic(false))
	}
	// LC/NAF's places are jurisdictions, which create as bodies.
	isName := heading.Tag <= "111" || heading.Tag == "151" && e.Authority == authorities.LCNAF
	if isName && e.Authority != authorities.LCSH && e.Authority != authorities.FAST &&
		!slices.ContainsFunc(heading.Subfields, func(s marc.Subfield) bool { return s.Code == 't' || marc.IsSubdivision(s.Code) }) {
		add(bibfield.Coded(heading, '1'))
	}
	if e.Record != nil && e.Record.NotSubject {
		return lines
	}
	subject := bibfield.Coded(heading, '6')
	bibfield.NameSource(&subject, bibfield.SourceOf(cmp.Or(e.Record, &authorities.Record{Authority: e.Authority})))
	add(subject)
	return lines
}

var marcSubdivisionCodes = map[reconcile.Role]byte{
	reconcile.TopicalSubdivision: 'x', reconcile.GeographicSubdivision: 'z', reconcile.PeriodSubdivision: 'y', reconcile.FormSubdivision: 'v',
}

func marcHeadingOf(e *reconcile.Entity) (marc.Field, bool) {
	r, subdivisions := e.Record, e.Parts
	if len(e.Parts) > 0 {
		r, subdivisions = e.Parts[0].Record, e.Parts[1:]
	}
	if r == nil || r.Cancelled || r.SubdivisionOnly || r.Reference {
		return marc.Field{}, false
	}
	f, ok := marc.HeadingOf(r)
	f.Subfields = slices.DeleteFunc(f.Subfields, func(s marc.Subfield) bool { return !f.InHeading(s.Code) })
	for _, part := range subdivisions {
		code, isSubdivision := marcSubdivisionCodes[part.Role]
		// Without a record, "topic" is only the role of last resort.
		known := part.Record != nil || part.Role != reconcile.TopicalSubdivision
		ok = ok && isSubdivision && part.Valid && known
		for text := range strings.SplitSeq(part.Text, "--") {
			f.Subfields = append(f.Subfields, marc.Subfield{Code: code, Value: text})
		}
	}
	return f, ok && len(f.Subfields) > 0 && f.Type() != "" && f.Tag != "162"
}
