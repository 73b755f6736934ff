package api

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"maps"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"authrecon/api/internal/protocols"
	"authrecon/authorities"
	"authrecon/internal/testenv"
)

// jsonShape lists the paths of a document with their types: ".hits[].uri string".
// An array that starts with an element's name is taken for that element, and its places count.
func jsonShape(t *testing.T, text string) map[string]bool {
	t.Helper()
	var document any
	if err := json.Unmarshal([]byte(text), &document); err != nil {
		t.Fatalf("%v: %.500s", err, text)
	}
	shape := map[string]bool{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				walk(path+"."+key, member)
			}
		case []any:
			for i, item := range value {
				place := "[]"
				if name, ok := value[0].(string); ok && (strings.HasPrefix(name, "atom:") || strings.HasPrefix(name, "opensearch:")) {
					place = fmt.Sprintf("<%s>%d", name, min(i, 2))
				} else if path == "" {
					place = fmt.Sprintf("[%d]", i)
				}
				walk(path+place, item)
			}
		}
		shape[fmt.Sprintf("%s %T", path, value)] = true
	}
	walk("", document)
	return shape
}

// TestAutocomplete_ShapesAreThoseRecorded compares both ways. What a recording
// has and we leave out on purpose is named here, and in docs/autocomplete.md.
func TestAutocomplete_ShapesAreThoseRecorded(t *testing.T) {
	ts := newTestServer(t, Options{}, append(protocolRecords(),
		&authorities.Record{Authority: authorities.FAST, ID: "fst00000009", Heading: "Quill, Ada", Type: authorities.Person})...)
	feedOmits := []string{"dcterms:", ".type ", "<atom:entry>2[]"}
	hitOmits := []string{".browseAgent", ".more."}
	for _, tt := range []struct {
		recording, path string
		omitted         []string
	}{
		{"loc-suggest-names", "/loc/authorities/names/suggest/?q=Smith", nil},
		{"loc-suggest2-left-anchored", "/loc/authorities/names/suggest2?q=Twain", hitOmits},
		{"loc-suggest2-names-keyword", "/loc/authorities/names/suggest2?q=john+smith&searchtype=keyword", hitOmits},
		{"loc-suggest2-2026-empty", "/loc/suggest2?q=M1551ng&count=30&searchtype=keyword", nil},
		{"loc-search-names", "/loc/search/?format=json&q=Smith&q=cs:http://id.loc.gov/authorities/names", feedOmits},
		{"loc-search-subjects", "/loc/search/?format=json&q=Steam*&q=cs:http://id.loc.gov/authorities/subjects", feedOmits},
		{"fast-2026-personal", "/fast/fastsuggest?query=quill,+a&query_index=suggest00&queryReturn=suggest00,idroot,auth,type", nil},
		{"fast-2026-topical", "/fast/searchfast/fastsuggest?query=steam&queryIndex=suggest50&queryReturn=suggest50+idroot+auth+type", nil},
		{"fast-2026-empty", "/fast/fastsuggest?query=M1551ng&queryIndex=suggestall", nil},
	} {
		t.Run(tt.recording, func(t *testing.T) {
			recorded, err := os.ReadFile(testenv.Shared(t, "data", "protocol", "suggest", tt.recording+".json"))
			if err != nil {
				t.Fatal(err)
			}
			want, got := jsonShape(t, string(recorded)), jsonShape(t, ts.get(tt.path).want(200).Body)
			for _, path := range slices.Sorted(maps.Keys(got)) {
				// A list that is empty all through the recording shows no type for its items. No recorded name is undifferentiated.
				list, isItem := strings.CutSuffix(path, "[] string")
				if inEmptyList := isItem && want[list+" []interface {}"]; !want[path] && !inEmptyList && !strings.Contains(path, "undifferentiated") {
					t.Errorf("the recording has no %s", path)
				}
			}
			for _, path := range slices.Sorted(maps.Keys(want)) {
				if !got[path] && !slices.ContainsFunc(tt.omitted, func(part string) bool { return strings.Contains(path, part) }) {
					t.Errorf("the reply has no %s", path)
				}
			}
		})
	}
}

func TestAutocomplete_LOCSuggest(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	const twain = `["twain",["Twain, Mark, 1835-1910"],["1 result"],["http://id.loc.gov/authorities/names/n79021164"]]`
	for _, path := range []string{"/loc/authorities/names/suggest/", "/loc/authorities/names/suggest", "/loc/authorities/suggest/", "/loc/suggest"} {
		if got := ts.get(path+"?q=twain").want(200, twain).Header.Get("Content-Type"); got != protocols.LOCSuggestionsType {
			t.Errorf("%s is %s", path, got)
		}
	}
	for _, query := range []string{"q=tven", "q=mark+twain", "q=twain&rdftype=CorporateName"} {
		ts.get("/loc/authorities/names/suggest/?"+query).want(200, `,[],[],[]]`)
	}
	ts.get("/loc/suggest?q=a&rdftype=Work").want(400, "PersonalName")
	ts.get("/loc/authorities/genreForms/suggest?q=a").want(404, "not loaded")

	ts.get("/loc/authorities/names/suggest2?q=tven").want(200,
		`"aLabel":"Twain, Mark, 1835-1910","vLabel":"Tven, Mark, 1835-1910"`, `"token":"n79021164"`, `"rdftypes":["PersonalName","Name","SimpleType","Authority"]`)
	ts.get("/loc/authorities/names/suggest2?q=john+smi&searchtype=keyword&count=2").want(200, `"q":"john smi*","count":3,"pagesize":2,"start":1`)
	if last := decodeReply[protocols.LOCHits](ts.get("/loc/authorities/names/suggest2?q=smith&count=2&offset=3")); last.Start != 3 || last.Count != 3 || len(last.Hits) != 1 {
		t.Errorf("the last page is %+v", last)
	}
}

func TestAutocomplete_LOCKnownLabel(t *testing.T) {
	ts := newProtocolServer(t, Options{BaseURL: "https://library.example/auth"})
	for _, path := range []string{"/names/label/twain,%20mark,%201835-1910", "/label/Tven,%20Mark,%201835-1910"} {
		header := ts.send("HEAD", "/auth/loc/authorities"+path, nil).want(302).Header
		if header.Get("X-URI") != "http://id.loc.gov/authorities/names/n79021164" || header.Get("X-PrefLabel") != "Twain, Mark, 1835-1910" {
			t.Errorf("%s: %v", path, header)
		}
		record := ts.get(strings.TrimPrefix(header.Get("Location"), "https://library.example")).want(200, `"id":"n79021164"`)
		if record.Header.Get("X-URI") != header.Get("X-URI") {
			t.Errorf("a client that follows the redirect sees %v", record.Header)
		}
	}
	ts.get("/loc/authorities/names/label/Twain").want(404)
	ts.get("/loc/authorities/genreForms/label/Maps").want(503, "not loaded")
	ts.get("/loc/authorities/names/n79021164.rdf").want(404, "RDF is not served")
	ts.get("/loc/authorities/subjects/n79021164").want(404)
}

func TestAutocomplete_LOCSearch(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	// Omeka S reads an entry by position.
	const atom = `{"xmlns:atom":"http://www.w3.org/2005/Atom"}`
	const entry = `["atom:entry",` + atom + `,["atom:title",` + atom + `,"Twain, Mark, 1835-1910"],["atom:link",{"href":"http://id.loc.gov/authorities/names/n79021164"`
	for _, query := range []string{
		"q=mark+twain&q=cs:http://id.loc.gov/authorities/names", "q=scheme:http://id.loc.gov/authorities/names&q=twa*",
		"q=twain+cs:http://id.loc.gov/authorities/names+rdftype:PersonalName", "q=aLabel:%22Twain,+Mark%22",
	} {
		ts.get("/loc/search/?format=json&"+query).want(200, entry, `"info:lc/authorities/names/n79021164"`)
	}
	ts.get("/loc/search/?q=a&q=cs:http://id.loc.gov/vocabulary/relators").want(404, "not served")
	ts.get("/loc/search/?q=a&format=rdf").want(400)

	for query, want := range map[string]string{"q=smith&count=2": "3 1 2 2", "q=smith&count=2&start=3": "3 3 2 1", "q=zyzzyva&count=0": "0 1 20 0"} {
		var feed struct {
			Total   int      `xml:"http://a9.com/-/spec/opensearch/1.1/ totalResults"`
			Start   int      `xml:"startIndex"`
			PerPage int      `xml:"itemsPerPage"`
			Titles  []string `xml:"entry>title"`
		}
		err := xml.Unmarshal([]byte(ts.get("/loc/search/?format=atom&"+query).want(200).Body), &feed)
		if got := fmt.Sprint(feed.Total, feed.Start, feed.PerPage, len(feed.Titles)); err != nil || got != want {
			t.Errorf("%s: total, start, page size and entries are %s, want %s (%v)", query, got, want, err)
		}
	}
}

func TestAutocomplete_FASTVIAFAndQA(t *testing.T) {
	ts := newTestServer(t, Options{}, append(protocolRecords(),
		&authorities.Record{Authority: authorities.FAST, ID: "fst00000009", Heading: "Vocabulary", Variants: []string{"Word books"}, Type: authorities.Topic})...)
	for path, want := range map[string]string{
		"/fast/fastsuggest?query=books+wor&queryIndex=suggest50": `"docs":[{"idroot":["fst00000009"],"type":"alt","auth":"Vocabulary","suggest50":["Word books"]}]`,
		"/fast/fastsuggest?query=vocab&queryReturn=auth,type":    `"docs":[{"type":"auth","auth":"Vocabulary"}]`,
		"/fast/fastsuggest?query=vocab&queryIndex=suggest00":     `"numFound":0,"start":0,"docs":[]`,
		"/viaf/AutoSuggest?query=ada+qu":                         `{"term":"Quill, Ada","displayForm":"Quill, Ada","nametype":"personal","viafid":"2","recordID":"2","score":"1"}`,
		"/viaf/AutoSuggest?query=zyzzyva":                        `{"query":"zyzzyva","result":null}`,
		"/qa/search/loc/names?q=mark+twain":                      `[{"id":"info:lc/authorities/names/n79021164","label":"Twain, Mark, 1835-1910"}]`,
		"/qa/search/loc/subjects?q=zyzzyva":                      `[]`,
		"/qa/search/assign_fast/topical?q=word":                  `[{"id":"fst00000009","label":"Word books USE Vocabulary","value":"Vocabulary"}]`,
		"/qa/search/linked_data/OCLC_FAST?q=vocab":               `[{"uri":"http://id.worldcat.org/fast/9","id":"9","label":"Vocabulary"}]`,
		"/qa/search/local/preview?q=pump":                        `[{"id":"local-1","label":"Town pump"}]`,
	} {
		ts.get(path).want(200, want)
	}
	ts.get("/fast/fastsuggest?query=a&queryIndex=suggest99").want(400, "suggestall")
	ts.get("/qa/search/loc/names").want(400, `{"errors":`)
	ts.get("/qa/search/getty/ulan?q=a").want(404, `{"errors":`)
	ts.get("/qa/search/loc/genreForms?q=a").want(404, "not loaded")
}

func TestAutocomplete_MarkupStaysText(t *testing.T) {
	const heading = "Markup " + protocolMarkup + "\u2028\r\nX-Forged: é/"
	var records []*authorities.Record
	for a, id := range map[authorities.Authority]string{authorities.LCNAF: "n00000001", authorities.FAST: "fst00000001", authorities.VIAF: "1"} {
		records = append(records, &authorities.Record{Authority: a, ID: id, Heading: heading})
	}
	ts := newTestServer(t, Options{}, records...)
	for _, route := range []string{
		"/v1/suggest", "/v1/match", "/v1/records/n00000001", "/loc/suggest", "/loc/suggest2", "/loc/search/",
		"/fast/fastsuggest", "/viaf/AutoSuggest", "/qa/search/loc/names",
	} {
		path := route + "?" + url.Values{"q": {heading}, "query": {heading}}.Encode()
		reply := ts.get(path+"&callback=done").want(200, "done(", `\u003cscript\u003ealert(\"x\")`)
		inner := strings.TrimSuffix(strings.TrimPrefix(reply.Body, "done("), ");")
		if !json.Valid([]byte(inner)) || strings.ContainsAny(inner, "<>\u2028\n") || !strings.Contains(reply.Header.Get("Content-Type"), "javascript") {
			t.Errorf("%s: %v %s", route, reply.Header, reply.Body)
		}
		ts.get(path + "&callback=" + url.QueryEscape("alert(1)//")).want(400)
	}
	ts.get("/loc/search/?format=atom&q=markup").want(200, "Markup &lt;script&gt;")

	header := ts.get("/loc/label/" + url.PathEscape(heading)).want(302).Header
	if decoded, _ := url.PathUnescape(header.Get("X-PrefLabel-Encoded")); decoded != heading || header.Get("X-Forged") != "" ||
		!strings.HasSuffix(header.Get("X-PrefLabel"), " X-Forged: é/") {
		t.Error(header)
	}
}
