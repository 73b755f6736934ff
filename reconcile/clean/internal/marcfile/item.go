package marcfile

import (
	"cmp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities/marc"
	"authrecon/reconcile/clean/internal/format"
)

// itemOf describes a record, whose fields were as read before any was cleaned.
func itemOf(record *marc.Record, read []marc.Field) format.Item {
	item := format.Item{
		Unit: "record", Number: record.Number, Label: strings.TrimSpace(record.Field("001").Value),
		Title: norm.NFC.String(strings.TrimRight(record.Field("245").Get('a'), " /:;,.=")),
	}
	item.Cells = func() []format.Labelled { return cellsOf(read) }
	item.Names = func() (names []format.Value) {
		for _, f := range read {
			if f.Tag == "100" || f.Tag == "700" {
				names = append(names, format.Value{Text: norm.NFC.String(unpunctuated(f.Get('a')))})
			}
		}
		return names
	}
	// Date 2 of a reprint is that of the original. A serial or collection outlasts its Date 1, so that says nothing.
	if fixed := record.Field("008").Value; len(fixed) >= 15 {
		switch fixed[6] {
		case 's', 't', 'e':
			item.Year = format.ItemYear(fixed[7:11])
		case 'r', 'p':
			item.Year = format.ItemYear(fixed[7:11], fixed[11:15])
		}
	} else {
		item.Year = format.ItemYear(record.Field("260").Get('c'), record.Field("264").Get('c'))
	}
	return item
}

// fieldNames tell a reader what a tag holds. Two digits stand for all the tags that start with them, and one digit likewise.
var fieldNames = map[string]string{
	"001": "Control number", "010": "LCCN", "020": "ISBN", "022": "ISSN", "035": "System number", "1": "Main entry",
	"24": "Title", "250": "Edition", "260": "Publication", "264": "Publication", "300": "Extent", "440": "Series", "490": "Series",
	"5": "Note", "505": "Contents", "520": "Summary", "6": "Subject", "655": "Genre", "70": "Added entry", "71": "Added entry",
	"73": "Added entry", "80": "Series", "81": "Series", "830": "Series", "856": "Link", "880": "Other script",
}

// cellsOf gives the fields for a person to read, without codes and links.
func cellsOf(fields []marc.Field) (cells []format.Labelled) {
	for _, f := range fields {
		var text strings.Builder
		if f.Tag == "001" {
			text.WriteString(f.Value)
		}
		for _, s := range f.Subfields {
			switch {
			case s.Code < 'a':
				continue
			case text.Len() == 0:
			case f.Tag[0] == '6' && isSubdivision(s):
				text.WriteString("--")
			default:
				text.WriteByte(' ')
			}
			text.WriteString(strings.TrimSpace(s.Value))
		}
		if text.Len() > 0 {
			name := cmp.Or(fieldNames[f.Tag], fieldNames[f.Tag[:2]], fieldNames[f.Tag[:1]])
			cells = append(cells, format.Labelled{Label: strings.TrimSpace(f.Tag + " " + name), Text: norm.NFC.String(text.String())})
		}
	}
	return cells
}
