package wire

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/bibfield"
	"authrecon/internal/localexport"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
)

// ErrUncoded is the error for a record whose MARC tag is not known.
var ErrUncoded = errors.New("the record has no type, and so no MARC form; load the MADS or MARC form of its authority")

// SyntaxFor goes by the ending of a file's name.
func SyntaxFor(name string) marc.Syntax {
	return cmp.Or(map[string]marc.Syntax{".xml": marc.XML, ".mrk": marc.Mnemonic}[strings.ToLower(filepath.Ext(name))], marc.ISO2709)
}

// WriteBriefRecords writes a record for each heading that a job has linked, and that has a MARC form.
func WriteBriefRecords(w io.Writer, view *index.View, values []*clean.Value, syntax marc.Syntax) error {
	var ids []string
	for _, v := range values {
		if v.ID != "" {
			ids = append(ids, v.ID)
		}
	}
	slices.Sort(ids)
	out := bufio.NewWriter(w) // its Flush has any error
	if syntax == marc.XML {
		_, _ = out.WriteString(xml.Header + `<collection xmlns="http://www.loc.gov/MARC21/slim">` + "\n")
	}
	for _, id := range slices.Compact(ids) {
		r, err := view.Record(id)
		var record []byte
		if r != nil {
			record, err = BriefRecord(view, r, syntax)
		}
		if _, _ = out.Write(record); err != nil && !errors.Is(err, ErrUncoded) {
			return fmt.Errorf("%s: %w", id, err)
		}
	}
	if syntax == marc.XML {
		_, _ = out.WriteString("</collection>\n")
	}
	return out.Flush()
}

// maxTracings keeps a record with hundreds of forms within MARC's size.
const maxTracings = 150

// BriefRecord is what is stored of a record, as a MARC authority record that says that it is incomplete (leader/17 and 667).
func BriefRecord(view *index.View, r *authorities.Record, syntax marc.Syntax) ([]byte, error) {
	heading, ok := marc.HeadingOf(r)
	if !ok {
		return nil, ErrUncoded
	}
	if r.Local {
		return localRecord(view, r, syntax)
	}
	facts, source := FactsOf(view, &reconcile.Entity{ID: r.ID, Record: r}), bibfield.SourceOf(r)
	b := localexport.Fields{{Tag: "001", Value: r.ID}, {Tag: "008", Value: fixedField(r, heading, view.Snapshot(r.Authority).Manifest().Date())}}
	if source.LCCN && !strings.HasSuffix(r.ID, "-781") {
		b[0].Value = paddedLCCN(r.ID)
		b.Add("010", "  ", "a", paddedLCCN(r.ID))
	}
	if r.URI() != "" {
		b.Add("024", "7 ", "a", r.URI(), "2", "uri")
	}
	if b.Add("040", "  ", "b", "eng"); !source.LCCN || source.Indicator == 0 {
		b[len(b)-1].Subfields = append(b[len(b)-1].Subfields, marc.Subfield{Code: 'f', Value: source.Code(false)})
	}
	b.Add("046", "  ", "f", r.Birth, "g", r.Death)
	b = append(b, heading)
	for _, occupation := range facts.Occupations() {
		b.Add("374", "  ", "a", occupation)
	}
	b.Add("378", "  ", "q", r.FullerForm)
	for _, form := range r.Forms()[1:min(len(r.Forms()), maxTracings)] {
		b.Trace('4', &authorities.Record{Authority: r.Authority, Heading: form, Type: r.Type}, "")
	}
	for _, related := range []struct {
		control string
		ids     []string
	}{{"g", r.Broader}, {"", r.Related}} {
		for _, id := range related.ids[:min(len(related.ids), maxTracings)] {
			other, err := view.Record(id)
			if facts.Err = cmp.Or(facts.Err, err); other != nil && !other.SubdivisionOnly {
				b.Trace('5', other, related.control)
			}
		}
	}
	if view.Snapshot(r.Authority).Manifest().IsList() {
		b.Add("667", "  ", "a", "Brief record, made by authrecon from the local list "+r.Authority.Title()+".")
	} else {
		b.Add("667", "  ", "a", "Brief record, made by authrecon from "+r.Authority.Title()+". It lacks parts of the publisher's record, and should not replace it.")
	}
	b.Add("667", "  ", "a", source.Attribution)
	b.Add("667", "  ", "a", r.Note)
	for _, cited := range r.Sources[:min(len(r.Sources), maxTracings)] {
		b.Add("670", "  ", "a", cited)
	}
	if r.Sources == nil {
		b.Add("670", "  ", "a", r.Citation)
	}
	status := "n"
	if r.Cancelled {
		status = "d"
	}
	record, err := marc.Compose("00000"+status+"z  a2200000o  4500", b, syntax)
	return record, cmp.Or(facts.Err, err)
}

// localRecord is as in the local file's export. The index knows neither the record's dates nor the library's code.
func localRecord(view *index.View, r *authorities.Record, syntax marc.Syntax) ([]byte, error) {
	var failure error
	library := localexport.Library{Record: func(id string) *authorities.Record {
		other, err := view.Record(id)
		failure = cmp.Or(failure, err)
		return other
	}}
	date := cmp.Or(view.Snapshot(r.Authority).Manifest().Loaded, time.Now())
	record, err := localexport.MARCRecord(localexport.Entry{Record: r, Created: date, Changed: date}, library, syntax)
	return record, cmp.Or(failure, err)
}

var lccnParts = regexp.MustCompile(`^([a-z]+)(\d+)$`)

// paddedLCCN has twelve characters: "n  79021164 ", "sh2002006519".
func paddedLCCN(id string) string {
	m := lccnParts.FindStringSubmatch(id)
	if m == nil {
		return id
	} else if len(m[2]) == 8 {
		return fmt.Sprintf("%-3s%s ", m[1], m[2])
	}
	return fmt.Sprintf("%-2s%s", m[1], m[2])
}

// fixedField is 008, with a bar wherever nothing is known.
func fixedField(r *authorities.Record, heading marc.Field, date time.Time) string {
	const place, kind, thesaurus, asName, asSubject, shared, level = 6, 9, 11, 14, 15, 32, 33
	fixed := []byte(cmp.Or(date, time.Now()).Format("060102") + "||||||||||||          || |||    ||")
	code := func(at int, is bool, yes, no byte) {
		if fixed[at] = no; is {
			fixed[at] = yes
		}
	}
	code(place, slices.Contains(r.Collections, vocabulary.TakesPlaces), 'i', '|')
	code(kind, r.SubdivisionOnly, 'd', 'a')
	code(asName, bibfield.SourceOf(r).Names && r.Authority != authorities.FAST && heading.Tag != "150", 'a', 'b')
	code(asSubject, r.NotSubject || r.SubdivisionOnly || r.Reference, 'b', 'a')
	code(level, r.SubdivisionOnly || r.Reference, 'n', '|')
	if fixed[shared] = 'n'; r.Type == authorities.Person {
		code(shared, r.Undifferentiated, 'b', 'a')
	}
	if r.Reference {
		fixed[kind] = 'b'
	}
	fixed[thesaurus] = cmp.Or(map[byte]byte{'0': 'a', '1': 'b', '2': 'c'}[bibfield.SourceOf(r).Indicator], 'z')
	return string(fixed)
}
