package authorities_test

import (
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"authrecon/authorities"
	_ "authrecon/internal/testenv/seeded"
)

func TestParseID(t *testing.T) {
	for text, want := range map[string]string{
		"n 79021164": "http://id.loc.gov/authorities/names/n79021164", "(DLC)sh 85007461": "http://id.loc.gov/authorities/subjects/sh85007461",
		"n79-21164": "http://id.loc.gov/authorities/names/n79021164", "(OCoLC)fst01204289": "http://id.worldcat.org/fast/1204289",
		"https://id.loc.gov/authorities/names/n79021164.html": "http://id.loc.gov/authorities/names/n79021164",
		"https://www.viaf.org/viaf/120149294364280522206/":    "http://viaf.org/viaf/120149294364280522206",
		"https://www.wikidata.org/wiki/Q7245":                 "http://www.wikidata.org/entity/Q7245",
		"0000-0002-1825-0097":                                 "https://orcid.org/0000-0002-1825-0097",
		"http://id.worldcat.org/fast/":                        "", "http://id.loc.gov/authorities/names/5485605": "",
		"http://viaf.org/en/viaf/LC%7Cn%20%2000020848": "", "Nothing 1984": "", "": "",
	} {
		if link, ok := authorities.ParseID(text); link.URI() != want || ok != (want != "") {
			t.Errorf("ParseID(%q) = %q, %v; want %q", text, link.URI(), ok, want)
		}
	}
}

func TestVIAFLookup_PadsAsLCDoes(t *testing.T) {
	for lccn, want := range map[string]string{"n00020848": "n%20%2000020848", "no2002045378": "no2002045378", "n2002125881": "n%202002125881"} {
		if got := authorities.VIAFLookup(lccn); got != "http://viaf.org/en/viaf/LC%7C"+want {
			t.Errorf("%s gave %s", lccn, got)
		}
	}
}

func TestType_Admits(t *testing.T) {
	for _, c := range []struct {
		filter   authorities.Type
		record   authorities.Record
		admitted bool
	}{
		{authorities.Name, authorities.Record{Type: authorities.Meeting}, true},
		{authorities.Name, authorities.Record{Type: authorities.Topic}, false},
		{authorities.Subject, authorities.Record{Type: authorities.Person}, true},
		{authorities.Person, authorities.Record{Authority: authorities.LCNAF}, true},
		{authorities.Topic, authorities.Record{Authority: authorities.LCNAF}, false},
	} {
		if c.filter.Admits(&c.record) != c.admitted {
			t.Errorf("%s on %+v: want %v", c.filter, c.record, c.admitted)
		}
	}
}

// Every field is filled by reflection, so one that is added without a stored form fails here.
func TestRecord_SurvivesItsStoredForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Make[authorities.Record]().Draw(t, "record")
		want.Usage = rapid.IntRange(0, 1<<30).Draw(t, "usage")
		for i := range want.Links {
			want.Links[i].Scheme = rapid.SampledFrom([]authorities.Scheme{"viaf", "lcnaf", "my-list"}).Draw(t, "scheme")
		}
		stored, err := want.AppendBinary(nil)
		var got authorities.Record
		if err == nil {
			err = got.UnmarshalBinary(stored)
		}
		// Whoever holds a record may add to one of its lists.
		for _, list := range [][]string{got.Variants, got.EarlierForms, got.Occupations, got.Broader, got.Sources} {
			_ = append(list, "added")
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" || err != nil {
			t.Fatal(err, diff)
		}
	})
}

func FuzzRecord_UnmarshalBinary(f *testing.F) {
	seed, _ := (&authorities.Record{ID: "n1", Heading: "A", Variants: []string{"B"}, Links: []authorities.Link{{Scheme: "viaf", ID: "1"}}}).AppendBinary(nil)
	f.Add(seed)
	f.Fuzz(func(t *testing.T, stored []byte) {
		var first, second authorities.Record
		if first.UnmarshalBinary(stored) != nil {
			return
		}
		again, _ := first.AppendBinary(nil)
		if err := second.UnmarshalBinary(again); err != nil || !reflect.DeepEqual(first.Forms(), second.Forms()) {
			t.Fatalf("%+v came back as %+v, %v", first, second, err)
		}
	})
}
