package marcfile

import (
	"errors"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
)

// oclcPrefix stands before a FAST number in $0.
const oclcPrefix = "(OCoLC)"

func isFAST(f marc.Field) bool {
	return f.Tag != "" && f.Tag[0] == '6' && vocabulary.ByCode(f.Get('2')) == vocabulary.Of(authorities.FAST)
}

// facetField is a FAST heading as OCLC writes it: without a final stop, and with a number unless it is a period.
func facetField(r *authorities.Record, s style) (marc.Field, bool) {
	heading, ok := marc.HeadingOf(r)
	if !ok {
		return heading, false
	}
	f := bibfield.Coded(heading, '6')
	f.Subfields = s.spelt(slices.DeleteFunc(slices.Clone(f.Subfields), func(s marc.Subfield) bool { return !heading.InHeading(s.Code) }))
	bibfield.NameSource(&f, vocabulary.Of(authorities.FAST))
	if s.links && r.ID != "" && f.Tag != "648" {
		bibfield.Add(&f, marc.Subfield{Code: '0', Value: oclcPrefix + r.ID})
	}
	return f, true
}

// heldFacets are the FAST headings that the record has.
func heldFacets(fields []marc.Field) (held format.Facets) {
	for _, f := range fields {
		if isFAST(f) {
			held.Hold(f.Type(), f.Heading(), f.Links()...)
		}
	}
	return held
}

// addFacets puts the headings that the record lacks after its last subject, in the order of their tags.
func (w *walker) addFacets(record *marc.Record) error {
	if len(w.facets) == 0 {
		return nil
	}
	held := heldFacets(record.Fields)
	var added []marc.Field
	for _, r := range held.Lacking(w.facets) {
		f, ok := facetField(r, w.styleOf(record))
		if !ok {
			return errors.New("the loaded FAST does not say of which facet " + r.ID + " is")
		}
		added = append(added, f)
	}
	slices.SortStableFunc(added, func(a, b marc.Field) int { return strings.Compare(a.Tag, b.Tag) })
	last := 0
	for i, f := range record.Fields {
		if strings.HasPrefix(f.Tag, "6") && f.Tag < "690" {
			last = i
		}
	}
	return record.InsertAfter(last, added...)
}

// convert puts the first of a string's FAST headings in its field. The others are added with the rest.
func (w *walker) convert(record *marc.Record, i int, e *entry, o *format.Outcome) error {
	if !e.isSubject() || !o.Converted() {
		return errors.New("it would become several fields: " + o.Text)
	}
	held := heldFacets(slices.Delete(slices.Clone(record.Fields), i, i+1))
	lacking := held.Lacking(o.Facets())
	if len(lacking) == 0 {
		return errors.New("the record has all of its FAST headings already, so it can be deleted: " + o.Text)
	}
	f, ok := facetField(lacking[0], w.styleOf(record))
	if !ok {
		return errNoCoding
	}
	for _, s := range e.after {
		switch {
		case s.Code >= 'a' || s.Code == '4':
			return errors.New("it has a relator or note that no one of its FAST headings could take: " + o.Text)
		case s.Code > '2':
			f.Subfields = append(f.Subfields, s)
		}
	}
	f.Subfields = slices.Concat(e.before, f.Subfields)
	if err := record.Replace(i, f); err != nil {
		return err
	}
	w.keepInStep(record, e.Field, f)
	w.facets = append(w.facets, lacking[1:]...)
	return nil
}
