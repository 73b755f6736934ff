package localexport

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/marc"
)

// provisionalNote is the first 667 of every record, and how a load knows an export.
const provisionalNote = "Provisional record from a local authority file, made by authrecon."

// IsMARC reports whether the start of a MARC file has a record of an export.
func IsMARC(head []byte) bool { return bytes.Contains(head, []byte(provisionalNote)) }

func writeMARC(out *bufio.Writer, syntax marc.Syntax, library Library, entries []Entry) error {
	if syntax == marc.XML {
		_, _ = out.WriteString(xml.Header + `<collection xmlns="http://www.loc.gov/MARC21/slim">` + "\n")
	}
	for _, e := range entries {
		record, err := MARCRecord(e, library, syntax)
		if err != nil {
			return fmt.Errorf("%s (%s) cannot be written as MARC: %w", e.ID, e.Heading, err)
		}
		_, _ = out.Write(record)
	}
	if syntax == marc.XML {
		_, _ = out.WriteString("</collection>\n")
	}
	return nil
}

// Fields are those of an authority record that is being put together.
type Fields []marc.Field

// Add takes codes and texts in turn, and leaves out what is empty. It keeps the blanks, which count in an LCCN.
func (f *Fields) Add(tag, indicators string, subfields ...string) {
	field := marc.Field{Tag: tag, Ind1: indicators[0], Ind2: indicators[1]}
	for pair := range slices.Chunk(subfields, 2) {
		if text := strings.Join(strings.FieldsFunc(pair[1], isUnwritable), " "); strings.TrimSpace(text) != "" {
			field.Subfields = append(field.Subfields, marc.Subfield{Code: pair[0][0], Value: text})
		}
	}
	if field.Subfields != nil {
		*f = append(*f, field)
	}
}

// Trace adds a record's heading to the 1XX, 4XX or 5XX block, with a $w if there is a control code. It reports whether it could.
func (f *Fields) Trace(block byte, r *authorities.Record, control string) bool {
	heading, ok := marc.HeadingOf(r)
	if !ok {
		return false
	}
	subfields := []string{"w", control}
	for _, s := range heading.Subfields {
		subfields = append(subfields, string(s.Code), s.Value)
	}
	f.Add(string(block)+heading.Tag[1:], string([]byte{heading.Ind1, heading.Ind2}), subfields...)
	return true
}

// dateCodes are the subfields of 046 for the start and the end.
func dateCodes(t authorities.Type) (start, end string) {
	switch t {
	case authorities.Person:
		return "f", "g"
	case authorities.Corporate:
		return "q", "r"
	default:
		return "s", "t"
	}
}

// MARCRecord is one provisional authority record: leader/17 is "o", and 008/33 "c".
func MARCRecord(e Entry, library Library, syntax marc.Syntax) ([]byte, error) {
	status := "n"
	switch {
	case e.Cancelled && len(e.Successors) > 0:
		status = "x"
	case e.Cancelled:
		status = "d"
	case e.Changed.After(e.Created):
		status = "c"
	}
	leader, fields := "00000"+status+"z  a2200000o  4500", marcFields(e, library)
	back, _ := readFields(&marc.Record{Leader: leader, Fields: fields})
	// A field has room for 9,999 bytes. The brackets keep the spaces at a piece's ends.
	for piece := range slices.Chunk([]rune(remainder(e.Record, back)), 2000) {
		fields = append(fields, marc.Field{Tag: "667", Ind1: ' ', Ind2: ' ', Subfields: []marc.Subfield{{Code: 'a', Value: remainderLabel + "[" + string(piece) + "]"}}})
	}
	slices.SortStableFunc(fields, func(a, b marc.Field) int { return strings.Compare(a.Tag, b.Tag) })
	return marc.Compose(leader, fields, syntax)
}

func marcFields(e Entry, library Library) Fields {
	coded := *e.Record
	coded.Type = cmp.Or(e.Type, e.LikelyType, authorities.Topic)
	code := cmp.Or(library.Code, "local")
	f := Fields{
		{Tag: "001", Value: e.ID}, {Tag: "003", Value: code}, {Tag: "005", Value: e.Changed.UTC().Format("20060102150405.0")},
		{Tag: "008", Value: fixedField(e, coded.Type)},
	}
	uris := []string{e.Address}
	for _, link := range e.Links {
		uris = append(uris, link.URI())
	}
	for _, uri := range uris {
		if uri != "" {
			f.Add("024", "7 ", "a", uri, "2", "uri")
		}
	}
	for _, id := range e.Replaces {
		f.Add("035", "  ", "z", "("+code+")"+id)
	}
	f.Add("040", "  ", "a", code, "b", "eng", "c", code, "f", "local")
	if start, end := dateCodes(coded.Type); e.Birth+e.Death != "" {
		f.Add("046", "  ", start, e.Birth, end, e.Death, "2", "edtf")
	}
	if !f.Trace('1', &coded, "") {
		f.Add("150", "  ", "a", e.Heading)
	}
	for _, occupation := range e.Occupations {
		f.Add("374", "  ", "a", occupation)
	}
	f.Add("378", "  ", "q", e.FullerForm)
	for _, form := range e.Forms()[1:] {
		f.Trace('4', &authorities.Record{Heading: form, Type: coded.Type}, "")
	}
	for i, ids := range [][]string{e.Broader, e.Narrower, e.Related} {
		for _, id := range ids {
			if other := library.Record(id); other != nil {
				f.Trace('5', other, []string{"g", "h", ""}[i])
			}
		}
	}
	f.Add("667", "  ", "a", provisionalNote)
	if e.Preferred {
		f.Add("667", "  ", "a", preferredNote)
	}
	if !strings.Contains(oneLine(e.Note), remainderLabel) {
		f.Add("667", "  ", "a", e.Note)
	}
	for _, source := range e.Sources {
		f.Add("670", "  ", "a", source)
	}
	for _, id := range e.Successors {
		next, number := cmp.Or(library.Record(id), &authorities.Record{}), "("+code+")"+id
		if ListOf(id) == "" {
			number = cmp.Or(library.uriOf(id), id)
		}
		f.Add("682", "  ", "i", "This heading has been replaced by", "a", next.Heading, "0", number)
	}
	return f
}

// fixedField is 008, with a bar wherever nothing is known.
func fixedField(e Entry, t authorities.Type) string {
	choose := func(is bool, yes, no string) string {
		if is {
			return yes
		}
		return no
	}
	isName := authorities.Name.Admits(&authorities.Record{Type: t}) || t == authorities.Title || t == authorities.Place
	return e.Created.UTC().Format("060102") +
		"|| azznn" + // 06-13: an established heading under other rules, of a local thesaurus, no series
		choose(isName, "a", "b") + "abn" + // 14-17: its uses as a name and a subject, not as a series; no subdivision
		strings.Repeat(" ", 10) + "|" +
		choose(len(e.Forms()) > 1, "b", "n") + " a" + // 29-31: references not evaluated; the record can be used
		choose(t == authorities.Person, choose(e.Undifferentiated, "b", "a"), "n") +
		"c     d" // 33-39: provisional; not modified; not a national agency's
}

// FromMARC gives nil for a record that is not of an export.
func FromMARC(m *marc.Record) (*authorities.Record, error) {
	if !slices.ContainsFunc(m.Fields, func(f marc.Field) bool { return f.Tag == "667" && f.Get('a') == provisionalNote }) {
		return nil, nil
	}
	for _, f := range m.Fields {
		if f.Err != nil {
			return nil, fmt.Errorf("field %s: %w", f.Tag, f.Err)
		}
	}
	return complete(readFields(m))
}

func readFields(m *marc.Record) (r *authorities.Record, rest string) {
	r = &authorities.Record{ID: m.Field("001").Value, Cancelled: len(m.Leader) > 5 && strings.Contains("dsx", m.Leader[5:6])}
	for _, f := range m.Fields {
		switch text := f.Get('a'); {
		case f.Tag == "024":
			if link, ok := authorities.ParseURI(text); ok {
				r.Links = append(r.Links, link)
			} else {
				r.Address = text
			}
		case f.Tag == "046":
			r.Birth, r.Death = cmp.Or(f.Get('f'), f.Get('q'), f.Get('s')), cmp.Or(f.Get('g'), f.Get('r'), f.Get('t'))
		case f.Type() != "" && f.Tag[0] == '1':
			r.Heading, r.Type = f.Heading(), f.Type()
		case f.Type() != "" && f.Tag[0] == '4':
			r.Variants = append(r.Variants, f.Heading())
		case f.Tag == "667" && strings.HasPrefix(text, remainderLabel+"["):
			rest += strings.TrimSuffix(text[len(remainderLabel)+1:], "]")
		case f.Tag == "667" && text == preferredNote:
			r.Preferred = true
		case f.Tag == "667" && text != provisionalNote:
			r.Note = strings.TrimSpace(r.Note + " " + text)
		case f.Tag == "670":
			r.Sources = append(r.Sources, text)
		case f.Tag == "682":
			r.Successors = append(r.Successors, idAt(f.Get('0')))
		case f.Tag == "035":
			r.Replaces = append(r.Replaces, idAt(f.Get('z')))
		}
	}
	return r, rest
}
