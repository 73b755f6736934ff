package marcfile

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/reconcile/clean/internal/format"
)

// walker is one walk through the file.
type walker struct {
	*document
	pass   format.Pass
	toUTF8 bool
	// start is the markup before the first record of MARCXML, and taken counts the records written.
	start []byte
	taken int
	// facets are the FAST headings that the record in hand should have.
	facets []*authorities.Record
}

// clean reports whether it changed any field.
func (w *walker) clean(record *marc.Record) (changed bool) {
	if err := unusable(record); err != nil {
		w.pass.Problem(record.Place(), err.Error())
		return false
	}
	if w.toUTF8 {
		if err := record.ToUTF8(); err != nil {
			w.pass.Problem(record.Place(), "it stays in MARC-8: "+err.Error())
		}
	}
	if record.Recounted {
		w.pass.Notice("The lengths in some records count characters instead of bytes. They were read by their separators, and are written with true lengths.")
	}
	read := slices.Clone(record.Fields)
	w.pass.Item(itemOf(record, read))
	w.facets = nil
	for i, f := range read {
		if err := w.cleanField(record, i); err != nil {
			w.pass.Problem(record.Place(), fmt.Sprintf("field %s is left as it was: %v", f.Tag, err))
		}
	}
	if w.pass.Out() == nil {
		return false
	}
	w.reportRepeats(record, read)
	if err := w.addFacets(record); err != nil {
		w.pass.Problem(record.Place(), "no FAST heading was added: "+err.Error())
	}
	return !slices.EqualFunc(read, record.Fields, sameField)
}

func sameField(a, b marc.Field) bool {
	return a.Tag == b.Tag && a.Ind1 == b.Ind1 && a.Ind2 == b.Ind2 && slices.Equal(a.Subfields, b.Subfields)
}

func (w *walker) cleanField(record *marc.Record, i int) error {
	f := record.Fields[i]
	kind := kinds[f.Tag]
	if termCodes[f.Tag] != "" {
		return w.cleanTerms(record, i)
	} else if kind == "" {
		return nil
	}
	if f.Err != nil {
		return f.Err
	}
	e, ok := readEntry(f)
	if !ok {
		return nil
	}
	value := e.value()
	if value.Field = w.in.Fields.Tagged(f.Tag, f.Tag, kind); !value.Field.Controlled() {
		return nil
	}
	underControl := slices.Contains(record.Field("042").All('a'), "pcc") && f.Type() == authorities.Person
	value.Established = underControl || namesNameFile(f)
	if e.isSubject() {
		value.Language = record.Field("040").Get('b')
	}
	outcome := w.pass.Value(value)
	if e.isSubject() {
		w.facets = append(w.facets, outcome.FAST...)
	}
	switch {
	case len(outcome.Parts) > 0:
		return w.convert(record, i, e, outcome)
	case outcome.Record == nil && outcome.Text == value.Text:
		w.checkCodes(record, e, outcome.Codes)
		return nil
	}
	cleaned, err := e.rewrite(outcome, w.styleOf(record))
	if err != nil || sameField(cleaned, f) {
		return err
	}
	if cleaned.Tag == "130" && f.Tag != "130" && record.Field("240").Tag != "" {
		return fmt.Errorf("its heading is now the title %q, and the record has a 240", outcome.Text)
	}
	if err := record.Replace(i, cleaned); err != nil {
		return err
	}
	w.keepInStep(record, f, cleaned)
	return nil
}

func (w *walker) styleOf(record *marc.Record) style {
	const punctuationAt = 18
	minimal := len(record.Leader) > punctuationAt && strings.IndexByte("cn", record.Leader[punctuationAt]) >= 0
	return style{links: !w.in.NoLinks, decomposed: w.decomposed, minimal: minimal}
}

// reportRepeats points out fields that the cleaning has made the same. Deleting one is left to a person.
func (w *walker) reportRepeats(record *marc.Record, read []marc.Field) {
	var repeats format.Repeats
	for i, f := range record.Fields {
		if kinds[f.Tag] != "" && repeats.Made(contentOf(read[i]), contentOf(f)) {
			w.pass.Problem(record.Place(), fmt.Sprintf("field %s %q now stands twice; delete one", f.Tag, unpunctuated(f.Heading())))
		}
	}
}

// contentOf is what a field says, without its links and punctuation.
func contentOf(f marc.Field) string {
	content := f.Tag + string(f.Ind2)
	for _, s := range f.Subfields {
		if s.Code >= 'a' || s.Code == '2' || s.Code == '3' || s.Code == '4' || s.Code == '5' {
			content += " " + headings.Key(s.Value)
		}
	}
	return content
}
