package api

import (
	"net/url"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"authrecon/api/internal/protocols"
	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/testenv"
)

// These are the requests of real clients, as their source code makes them. The ids are made up.
func newClientServer(t *testing.T) *testServer {
	fast := func(id, heading string, kind authorities.Type) *authorities.Record {
		return &authorities.Record{Authority: authorities.FAST, ID: id, Heading: heading, Type: kind}
	}
	lcsh := func(id, heading string, kind authorities.Type, collections ...string) *authorities.Record {
		return &authorities.Record{Authority: authorities.LCSH, ID: id, Heading: heading, Type: kind, Collections: collections, SubdivisionOnly: collections != nil}
	}
	return newTestServer(t, Options{},
		fast("fst00000001", "Franco-Prussian War (France : 1870-1871)", authorities.Event), fast("fst00000002", "World War (1939-1945)", authorities.Event),
		fast("fst00000003", "Dvořák, Antonín, 1841-1904", authorities.Person), fast("fst00000004", "Ohio--Kent", authorities.Place),
		fast("fst00000005", "Beowulf", authorities.Title), fast("fst00000006", "Mothers-in-law", authorities.Topic),
		lcsh("sh00000001", "History", authorities.Topic), lcsh("sh00000002", "History--Sources", authorities.Topic),
		lcsh("sh00000003", "History", authorities.Topic, "TopicSubdivisions"),
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000001", Heading: "Kent (Ohio)", Type: authorities.Place},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000001-781", Heading: "Ohio--Kent", Type: authorities.Place, SubdivisionOnly: true},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000002", Heading: "Müller, Jörg", Type: authorities.Person, Undifferentiated: true,
			Variants: []string{"Mueller, <J.> & Co"}, Sources: []string{"Wege, 1990:"}},
		&authorities.Record{Authority: "terms", ID: "terms_7", Address: "https://example.org/terms/7", Heading: "Kites", Type: authorities.Topic})
}

func TestClient_AssignFAST(t *testing.T) {
	ts := newClientServer(t)
	const script = "/fast/searchfast/fastsuggest?&queryIndex=suggestall&queryReturn=suggestall%2Cidroot%2Cauth%2Ctag%2Ctype%2Craw%2Cbreaker%2Cindicator" +
		"&suggest=autoSubject&rows=20&json.wrf=jQuery1_2&query="
	for typed, want := range map[string]string{
		"Franco-Prussian War":        `"tag":147,"indicator":" ","raw":"Franco-Prussian War$c(France :$d1870-1871)","breaker":""`,
		"franco-pr":                  "fst00000001",
		"World War (1939-1945)":      "fst00000002",
		"war 1939-19":                "fst00000002",
		"mothers-in-law":             "fst00000006",
		"Ohio--Kent":                 `"tag":151,"indicator":" ","raw":"Ohio$zKent"`,
		"Dvorak, Antonin, 1841-1904": `"tag":100,"indicator":"1","raw":"Dvořák, Antonín,$d1841-1904","breaker":"Dvo{caron}r{acute}ak, Anton{acute}in,$d1841-1904"`,
	} {
		sent := strings.NewReplacer("-", "", "(", "", ")", "", ":", "").Replace(typed)
		ts.get(script+url.PathEscape(sent)).want(200, "jQuery1_2({", want)
	}
	ts.get("/fast/fastsuggest?query=World+War+(19391945)").want(200, "fst00000002")
	ts.get("/fast/fastsuggest?query=a&json.wrf=alert(1)").want(400)
}

func TestClient_QuestioningAuthority(t *testing.T) {
	ts := newClientServer(t)
	ts.get("/qa/search/assign_fast/uniform?q=beo").want(200, "Beowulf")
	ts.get("/loc/search/?q=Kent&q=cs%3Ahttp%3A%2F%2Fid.loc.gov%2Fauthorities%2Fnames&format=json").want(200, "info:lc/authorities/names/n00000001")
}

func TestClient_Marva(t *testing.T) {
	ts := newClientServer(t)
	const in = "&memberOf=http://id.loc.gov/authorities/subjects/collection_"
	for request, want := range map[string]string{
		"subjects/suggest2/?q=hist&rdftype=SimpleType":                       "sh00000001",
		"subjects/suggest2/?q=hist&rdftype=ComplexSubject":                   "sh00000002",
		"subjects/suggest2/?q=hist&rdftype=SimpleType" + in + "Subdivisions": "sh00000003",
		"subjects/suggest2/?q=hist" + in + "GenreFormSubdivisions":           "",
		"subjects/suggest2/?q=hist" + in + "LCSHAuthorizedHeadings":          "sh00000001 sh00000002",
		"names/suggest2/?q=ohio&rdftype=HierarchicalGeographic":              "n00000001-781",
		"names/suggest2/?q=ohio&rdftype=Geographic" + in + "Subdivisions":    "n00000001-781",
	} {
		var ids []string
		for _, hit := range decodeReply[protocols.LOCHits](ts.get("/loc/authorities/" + request + "&count=25&offset=1")).Hits {
			ids = append(ids, hit.Token)
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("%s gave %q, want %q", request, got, want)
		}
	}
	ts.get("/loc/authorities/names/suggest2/?q=muller").want(200, `"undifferentiated":"Name not-unique"`, "names/collection_NamesUndifferentiated")
	ts.get("/loc/authorities/names/suggest2/?q=a&memberOf=http://id.loc.gov/authorities/names/collection_FRBRWork").want(400, "is not kept")
}

func TestClient_ArchivesSpace(t *testing.T) {
	ts := newClientServer(t)
	for _, scheme := range []string{"https://id.loc.gov/authorities/names", "cs:" + ts.URL + "/loc/authorities/names"} {
		ts.get("/loc/search/?format=json&count=10&start=1&q=muller&q="+url.QueryEscape(scheme)).want(200, "names/n00000002")
	}
	// The plug-in reads the bytes as Latin-1.
	body := ts.get("/loc/authorities/names/n00000002.marcxml.xml").want(200, "M&#xFC;ller").Body
	record, err := marc.NewReader(strings.NewReader(body), marc.XML).Next()
	if err != nil || record.Err != nil {
		t.Fatal(err, body)
	}
	fixed := record.Field("008").Value
	got := []string{record.Leader[6:7] + record.Leader[17:18], record.Field("010").Get('a'), record.Field("100").Heading(), record.Field("400").Heading(), fixed[32:33]}
	if want := []string{"zo", "n  00000002 ", "Müller, Jörg", "Mueller, <J.> & Co", "b"}; !slices.Equal(got, want) || len(fixed) != 40 {
		t.Errorf("got %q and %q", got, fixed)
	}
	binary := ts.send("POST", "/v1/clean?reply=records", strings.NewReader("Title,Subject\nA,Kent (Ohio)\n")).want(200).Body
	yaz := exec.CommandContext(t.Context(), testenv.Program(t, "yaz-marcdump"), "/dev/stdin")
	yaz.Stdin = strings.NewReader(binary)
	if out, err := yaz.CombinedOutput(); err != nil || !strings.Contains(string(out), "151    $a Kent (Ohio)") || !strings.Contains(string(out), "Brief record") {
		t.Errorf("%v: %s", err, out)
	}
}

func TestClient_OpenRefinePreviewsAURI(t *testing.T) {
	ts := newClientServer(t)
	const uri = "http://id.loc.gov/authorities/names/n00000001"
	for _, id := range []string{uri, url.QueryEscape(uri), strings.Replace(uri, "//", "/", 1)} {
		for _, route := range []string{"preview", "view", "flyout", "lcnaf/preview"} {
			ts.get("/reconcile/"+route+"/"+id).want(200, "Kent (Ohio)")
		}
	}
	ts.get("/reconcile/terms/preview/https://example.org/terms/7").want(200, "Kites")
}
