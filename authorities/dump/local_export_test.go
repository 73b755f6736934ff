package dump_test

import (
	"bytes"
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/dump/internal/model"
	"authrecon/internal/localexport"
	_ "authrecon/internal/testenv/seeded"
)

var exportFormats = []localexport.Format{localexport.CSV, localexport.SKOS, localexport.MARCXML, localexport.MARC, localexport.Mnemonic}

func exportOf(format localexport.Format, records ...*authorities.Record) ([]byte, error) {
	var entries []localexport.Entry
	for _, r := range records {
		entries = append(entries, localexport.Entry{Record: r, Created: time.Unix(0, 0), Changed: time.Unix(0, 0)})
	}
	var out bytes.Buffer
	err := localexport.Write(&out, format, localexport.Library{Record: func(string) *authorities.Record { return nil }}, entries)
	return out.Bytes(), err
}

func loadExport(scratch string, data []byte) (records []*authorities.Record, err error) {
	c, ctx := dump.NewCollector(dump.Options{Scratch: scratch}), context.Background()
	if _, err = c.Read(ctx, dump.Input{Name: "export", Reader: bytes.NewReader(data)}); err == nil {
		_, err = c.Group(ctx)
	}
	if err == nil {
		err = c.Drain(ctx, func(r *authorities.Record) error { records = append(records, r); return nil })
	}
	return records, err
}

// awkwardText is made of what means something in one of the formats.
var awkwardText = rapid.Custom(func(t *rapid.T) string {
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{
		"Doe", "é", "e\u0301", "北", "😀", " ", "  ", ", ", ". ", "1901-", "--", "(", ")", "|", ";", `\`, `"`, "'", "=", "$a", "{dollar}", "{acute}", "{", "}", "<", "&amp;", "#", "\n", "\t",
		"\x1f", "\x7f", "\u0085", "\u0098", "\u00a0", "\u200e", "\u2028", "\uffff", "For authrecon: [", "]", "n/a", "&#x41;",
	}), 0, 6).Draw(t, "pieces"), "")
})

func TestALocalExportLoadsWithNothingLost(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOfN(awkwardText, 0, 3)
		r := &authorities.Record{
			Authority: "my_names", ID: "my__names_b7", Local: true, Heading: awkwardText.Draw(t, "before") + "x" + awkwardText.Draw(t, "after"),
			Type:     rapid.SampledFrom(append(authorities.Types()[2:], "")).Draw(t, "type"),
			Address:  rapid.SampledFrom([]string{"", "https://library.example/my__names_b7", "urn:x:{7}"}).Draw(t, "address"),
			Variants: texts.Draw(t, "variants"), EarlierForms: texts.Draw(t, "earlier"), Sources: texts.Draw(t, "sources"), Occupations: texts.Draw(t, "occupations"),
			Birth: awkwardText.Draw(t, "birth"), Note: awkwardText.Draw(t, "note"),
			Preferred: rapid.Bool().Draw(t, "preferred"), Cancelled: rapid.Bool().Draw(t, "cancelled"), NotSubject: rapid.Bool().Draw(t, "barred"),
			Successors: rapid.SliceOfN(rapid.SampledFrom([]string{"local_9", "n00000001", "fst00000012", "1234567", "gf2014026339"}), 0, 2).Draw(t, "successors"),
			Links: rapid.SliceOfN(rapid.SampledFrom([]authorities.Link{
				{Scheme: "lcnaf", ID: "n00000001"}, {Scheme: "fast", ID: "fst00000012"}, {Scheme: authorities.OCLC, ID: "12"}, {Scheme: authorities.Wikidata, ID: "Q1"},
			}), 0, 3).Draw(t, "links"),
		}
		model.Tidy(r)
		for _, format := range exportFormats {
			data, err := exportOf(format, r)
			if err != nil {
				t.Fatalf("%s: %v", format, err)
			}
			if back, err := loadExport(scratch, data); err != nil || len(back) != 1 || !reflect.DeepEqual(back[0], r) {
				t.Fatalf("%s gave %v and %s\nfor %#v\nfrom %s", format, err, describeAll(back), r, data)
			}
		}
	})
}

func describeAll(records []*authorities.Record) (text string) {
	for _, r := range records {
		text += fmt.Sprintf("%#v ", r)
	}
	return text
}

var exportedDoe = &authorities.Record{Authority: "local", ID: "local_b7", Local: true, Heading: "Doe, Jane", Type: authorities.Person, Variants: []string{"Jane Doe"}}

func TestAPlainRecordNeedsNoRemainder(t *testing.T) {
	for _, format := range exportFormats {
		if data, err := exportOf(format, exportedDoe); err != nil || bytes.Contains(data, []byte("{")) {
			t.Errorf("%s: %v\n%s", format, err, data)
		}
	}
}

func TestADamagedLocalExportIsRefused(t *testing.T) {
	for _, c := range []struct {
		format         localexport.Format
		old, new, want string
	}{
		{localexport.CSV, "local_b7", "", "no id of a local file"},
		{localexport.CSV, "local_b7", "lcnaf_1", "no id of a local file"},
		{localexport.CSV, "in use", "gone", "no status"},
		{localexport.CSV, "person", "robot", "no type"},
		{localexport.CSV, "01,\r\n", "01,{\r\n", "damaged"},
		{localexport.SKOS, `"Doe, Jane"`, `""`, "no heading"},
		{localexport.SKOS, "xsd:date .\n", "", "cut short"},
		{localexport.MARCXML, "</record>\n</collection>", "", "cut short"},
	} {
		data, _ := exportOf(c.format, exportedDoe)
		if _, err := loadExport(t.TempDir(), bytes.Replace(data, []byte(c.old), []byte(c.new), 1)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %q for %q gave %v, want %q", c.format, c.new, c.old, err, c.want)
		}
	}
}

func FuzzLocalExport(f *testing.F) {
	for _, format := range exportFormats {
		data, _ := exportOf(format, exportedDoe)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		records, _ := loadExport(t.TempDir(), data)
		for _, r := range records {
			if r.Local && localexport.ListOf(r.ID) != r.Authority {
				t.Errorf("%s is in the list %q", r.ID, r.Authority)
			}
		}
	})
}
