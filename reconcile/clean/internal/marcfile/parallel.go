package marcfile

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
)

// keepInStep gives the 880 of a changed field its new tag and dates, and reports one that may need more.
func (w *walker) keepInStep(record *marc.Record, old, cleaned marc.Field) {
	occurrence := func(f marc.Field, tag string) string {
		number, linked := strings.CutPrefix(f.Get('6'), tag+"-")
		if number, _, _ = strings.Cut(number, "/"); !linked {
			return ""
		}
		return number
	}
	number := occurrence(old, "880")
	at := slices.IndexFunc(record.Fields, func(f marc.Field) bool { return f.Tag == "880" && occurrence(f, old.Tag) == number })
	if number == "" || at < 0 || cleaned.Tag == old.Tag && headings.Key(old.Heading()) == headings.Key(cleaned.Heading()) {
		return
	}
	parallel := record.Fields[at]
	parallel.Subfields = slices.Clone(parallel.Subfields)
	was, is := strings.TrimRight(old.Get('d'), ".,"), strings.TrimRight(cleaned.Get('d'), ".,")
	inStep := was == is
	for i, s := range parallel.Subfields {
		switch {
		case s.Code == '6':
			parallel.Subfields[i].Value = cleaned.Tag + s.Value[3:]
		case s.Code == 'd' && was != "" && is != "" && strings.Contains(s.Value, was):
			parallel.Subfields[i].Value, inStep = strings.Replace(s.Value, was, is, 1), true
		}
	}
	if record.Replace(at, parallel) != nil || !inStep || withoutDates(old) != withoutDates(cleaned) {
		w.pass.Problem(record.Place(), fmt.Sprintf("field %s is now %q; check that its 880 still agrees: %q", cleaned.Tag, cleaned.Heading(), record.Fields[at].Heading()))
	}
}

func withoutDates(f marc.Field) string {
	f.Subfields = slices.DeleteFunc(slices.Clone(f.Subfields), func(s marc.Subfield) bool { return s.Code == 'd' })
	return headings.Key(f.Heading())
}
