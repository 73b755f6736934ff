package api

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"authrecon/api/internal/native"
	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
	"authrecon/internal/wire"
)

func TestNative_Suggest(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for query, want := range map[string]string{
		"q=twain+m":                         "n79021164",
		"q=mark+twa":                        "n79021164",
		"q=steamb&authority=FAST":           "fst00000002",
		"q=steamb&authority=lcnaf,lcsh":     "sh00000002",
		"q=steamb&type=person":              "",
		"q=river&type=place&type=corporate": "n00000004",
		"q=smith+john+19&limit=1":           "n00000002",
		"q=twain&offset=1":                  "",
		"q=&type=&authority=&limit=":        "",
	} {
		var ids []string
		for _, s := range decodeReply[native.Suggestions](ts.get("/v1/suggest?"+query).want(200, `{"results":[`)).Results {
			ids = append(ids, s.ID)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("%s gives %q, want %q", query, got, want)
		}
	}
	ts.get("/v1/suggest?q=tven").want(200, `"variant":"Tven, Mark, 1835-1910"`, `"uri":"http://id.loc.gov/authorities/names/n79021164"`,
		`"occupations":["Lecturers","Humorists"]`)
	ts.get("/v1/suggest?q=smith&limit=2").want(200, `"more":true`)
	ts.get("/v1/suggest?q=steamb&authority=fast").want(200, "ODC Attribution License")
}

func TestNative_FailuresAreNeverEmptyAnswers(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for _, route := range []string{"/v1/suggest", "/v1/match"} {
		ts.get(route).want(400, "q is missing")
		ts.get(route+"?q=a&type=people").want(400, "person")
		ts.get(route+"?q=a&limit=ten").want(400, "whole number")
		ts.get(route+"?q=a&authority=tgm").want(404, "not loaded")
		ts.get(route+"?q="+strings.Repeat("a", 3000)).want(400, "longer than")
	}
	ts.get("/v1/match?q=a&birth=soon").want(400, "Year of birth")
	ts.get("/v1/records/n99999999").want(404, "n99999999")
}

func TestNative_Match(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	ts.get("/v1/match?q=Twain,+Mark,+1835-1910").want(200, `"match":true`, `"reason":"`, `"features":[{"id":`, `"viaf":["http://viaf.org/viaf/50566653"]`)
	ts.get("/v1/match?q=Zyzzyva").want(200, `"candidates":[]`)
	if first := decodeReply[wire.Answer](ts.get("/v1/match?q=John+Smith&birth=1938")).Candidates[0]; first.ID != "n00000002" {
		t.Errorf("the year of birth was not used: %+v", first)
	}
}

func TestNative_Record(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	want := []wire.Reference{
		{ID: "n00000001", Label: "Smith, John, 1580-1631", URI: "http://id.loc.gov/authorities/names/n00000001"},
		{ID: "n00000099", Label: "", URI: "http://id.loc.gov/authorities/names/n00000099"},
	}
	for _, id := range []string{"n79021164", "n 79021164", "http://id.loc.gov/authorities/names/n79021164"} {
		if diff := cmp.Diff(want, decodeReply[wire.Record](ts.get("/v1/records/"+url.PathEscape(id))).Related); diff != "" {
			t.Errorf("%s: %s", id, diff)
		}
	}
	if links := decodeReply[wire.Record](ts.get("/v1/records/n00000001")).Links; links.VIAF != nil || links.VIAFLookup == "" {
		t.Errorf("a look-up address must not pass for an identifier: %+v", links)
	}
	ts.get("/v1/records/sh00000004").want(200, `"cancelled":true`, `"successors":[{"id":"sh00000002","label":"Steamboats"`)
	composed := decodeReply[wire.Record](ts.get("/v1/records/sh00000002_sh00000003"))
	if composed.Label != "Steamboats--History" || composed.URI != "" || len(composed.Parts) != 2 || len(composed.Links.FAST) != 1 {
		t.Errorf("%+v", composed)
	}
}

func TestNative_Status(t *testing.T) {
	newProtocolServer(t, Options{Version: "1.2"}).get("/v1/status").want(200,
		`"version":"1.2","sample":false,"policy":"balanced"`, `"title":"LC/NAF","records":6`, "OCLC")
	newStarterServer(t, Options{}).get("/v1/status").want(200, `"sample":true`)

	applied := time.Date(2026, 1, 2, 0, 0, 0, 0, time.UTC)
	got := native.AuthorityOf(index.Manifest{
		Authority: authorities.LCSH, Sources: []dump.Report{{Name: "private/subjects.nt.gz"}},
		Updates: []index.Update{{Applied: applied, Sources: []dump.Report{{Name: "changes.mrc"}}}},
	})
	if diff := cmp.Diff([]native.Source{{Name: "subjects.nt.gz"}, {Name: "changes.mrc"}}, got.Sources); diff != "" || !got.Updated.Equal(applied) {
		t.Errorf("updated %v; %s", got.Updated, diff)
	}
}

func TestNative_MARCFields(t *testing.T) {
	ts := newTestServer(t, Options{}, append(protocolRecords(),
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000010", Heading: "Athens (Ga.)", Type: authorities.Place},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000011", Heading: "Beowulf", Type: authorities.Title},
		&authorities.Record{Authority: authorities.LCSH, ID: "sh00000010", Heading: "Of no known type"})...)
	const names = "$0http://id.loc.gov/authorities/names/"
	for id, want := range map[string][]string{
		"n79021164":             {`=100  1\$aTwain, Mark,$d1835-1910.` + names + "n79021164", `=600  10$aTwain, Mark,$d1835-1910.` + names + "n79021164"},
		"n00000010":             {`=110  1\$aAthens (Ga.)` + names + "n00000010", `=651  \0$aAthens (Ga.)` + names + "n00000010"},
		"n00000011":             {`=630  00$aBeowulf.` + names + "n00000011"},
		"n00000003":             {`=100  1\$aSmith, John.`, `=600  10$aSmith, John.`},
		"fst00000002":           {`=650  \7$aSteamboats$2fast$0http://id.worldcat.org/fast/2`},
		"local-1":               {`=650  \7$aTown pump.$2local`},
		"sh00000002_sh00000003": {`=650  \0$aSteamboats$xHistory.`},
		"sh00000002_x466f6f":    nil,
		"sh00000002_v466f6f":    nil,
		"sh00000003":            nil,
		"sh00000004":            nil,
		"sh00000010":            nil,
	} {
		if diff := cmp.Diff(want, decodeReply[wire.Record](ts.get("/v1/records/"+id)).MARCFields); diff != "" {
			t.Errorf("%s: %s", id, diff)
		}
	}
}
