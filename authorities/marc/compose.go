package marc

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"authrecon/internal/xmledit"
)

// Mnemonic is the field as a line of MarcEdit's text. With marc8, accents and special letters are spelt out, as in "{acute}e".
func (f Field) Mnemonic(marc8 bool) string {
	if isControl(f.Tag) {
		return "=" + f.Tag + "  " + strings.ReplaceAll(f.Value, " ", `\`)
	}
	line := "=" + f.Tag + "  " + strings.ReplaceAll(string([]byte{f.Ind1, f.Ind2}), " ", `\`)
	for _, s := range f.Subfields {
		line += "$" + string(s.Code) + toMnemonics(s.Value, marc8)
	}
	return line
}

// Compose writes a new record in Unicode. MARCXML is a record element in plain ASCII, which no client can misread.
func Compose(leader string, fields []Field, syntax Syntax) ([]byte, error) {
	iso := &isoSource{leader: leader, edited: true}
	for _, f := range fields {
		data, err := iso.encode(f, nil, nil)
		if err != nil || !isControl(f.Tag) && !writable(f) {
			return nil, fmt.Errorf("field %s cannot be written", f.Tag)
		}
		iso.tags, iso.fields = append(iso.tags, f.Tag), append(iso.fields, data)
	}
	if len(leader) != leaderSize {
		return nil, errors.New("a leader has 24 characters")
	} else if !withinLimits(iso.fields) {
		return nil, ErrTooLong
	}
	record := iso.bytes()
	switch leader = string(record[:leaderSize]); syntax {
	case XML:
		return composeXML(leader, fields), nil
	case Mnemonic:
		record = []byte("=LDR  " + leader + "\r\n")
		for _, f := range fields {
			record = append(record, f.Mnemonic(false)+"\r\n"...)
		}
		return append(record, "\r\n"...), nil
	case ISO2709:
	}
	return record, nil
}

func composeXML(leader string, fields []Field) (out []byte) {
	text := `<record xmlns="http://www.loc.gov/MARC21/slim">` + "\n  <leader>" + xmledit.Escape(leader) + "</leader>\n"
	for _, f := range fields {
		if isControl(f.Tag) {
			text += "  <controlfield" + xmledit.Attribute("tag", f.Tag) + ">" + xmledit.Escape(f.Value) + "</controlfield>\n"
			continue
		}
		text += "  <datafield" + xmledit.Attribute("tag", f.Tag) + xmledit.Attribute("ind1", string(f.Ind1)) + xmledit.Attribute("ind2", string(f.Ind2)) + ">"
		for _, s := range f.Subfields {
			text += "<subfield" + xmledit.Attribute("code", string(s.Code)) + ">" + xmledit.Escape(s.Value) + "</subfield>"
		}
		text += "</datafield>\n"
	}
	for _, r := range text + "</record>\n" {
		if r > unicode.MaxASCII {
			out = fmt.Appendf(out, "&#x%X;", r)
		} else {
			out = append(out, byte(r))
		}
	}
	return out
}
