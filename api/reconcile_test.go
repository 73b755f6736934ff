package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/api/internal/openrefine"
	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
)

const protocolMarkup = `<script>alert("x")</script> O'Neil & "Co"`

// protocolRecords are made for these tests; most of their ids are invented.
func protocolRecords() []*authorities.Record {
	const lcnaf, lcsh, fast = authorities.LCNAF, authorities.LCSH, authorities.FAST
	link := func(scheme, id string) authorities.Link {
		return authorities.Link{Scheme: authorities.Scheme(scheme), ID: id}
	}
	return []*authorities.Record{
		{
			Authority: lcnaf, ID: "n79021164", Heading: "Twain, Mark, 1835-1910", Type: authorities.Person,
			Variants: []string{"Tven, Mark, 1835-1910", "Tuen, Mark, 1835-1910"}, Birth: "1835-11-30",
			Occupations: []string{"Lecturers"}, OccupationIDs: []string{"sh00000001", "sh00000099"},
			Citation: "Life on the Mississippi, 1883", Related: []string{"n00000001", "n00000099"},
			MARC:  "1001 $aTwain, Mark,$d1835-1910",
			Links: []authorities.Link{link("viaf", "50566653"), link("wikidata", "Q7245"), link("oclc", "254964")},
		},
		{Authority: lcnaf, ID: "n00000001", Heading: "Smith, John, 1580-1631", Type: authorities.Person},
		{Authority: lcnaf, ID: "n00000002", Heading: "Smith, John, 1938-1994", Type: authorities.Person},
		{Authority: lcnaf, ID: "n00000003", Heading: "Smith, John", Type: authorities.Person, Undifferentiated: true},
		{Authority: lcnaf, ID: "n00000004", Heading: "Riverside Pilots Association", Type: authorities.Corporate},
		{
			Authority: lcnaf, ID: "n00000005", Heading: protocolMarkup, Type: authorities.Corporate, Variants: []string{"1" + protocolMarkup},
			Citation: protocolMarkup, Occupations: []string{protocolMarkup}, Related: []string{"n00000005", protocolMarkup},
		},
		{Authority: lcsh, ID: "sh00000001", Heading: "Humorists", Type: authorities.Topic},
		{Authority: lcsh, ID: "sh00000002", Heading: "Steamboats", Type: authorities.Topic, Broader: []string{"sh00000001"}},
		{Authority: lcsh, ID: "sh00000003", Heading: "History", Type: authorities.Topic, SubdivisionOnly: true},
		{
			Authority: lcsh, ID: "sh00000004", Heading: "Paddle ships", Type: authorities.Topic,
			Cancelled: true, Note: "Covered by Steamboats.", Successors: []string{"sh00000002"},
		},
		{Authority: fast, ID: "fst00000002", Heading: "Steamboats", Type: authorities.Topic, Links: []authorities.Link{link("lcsh", "sh00000002")}},
		{Authority: authorities.VIAF, ID: "2", Heading: "Quill, Ada", Type: authorities.Person},
		{Authority: "preview", ID: "local-1", Heading: "Town pump", Type: authorities.Topic},
	}
}

func newProtocolServer(t testing.TB, options Options, adjust ...func(*service.Service)) *testServer {
	t.Helper()
	store, err := index.FromRecords(protocolRecords())
	if err != nil {
		t.Fatal(err)
	}
	return serveStore(t, options, store, adjust...)
}

func (ts *testServer) reconcile(path, batch string) testReply {
	ts.t.Helper()
	return ts.postForm(path, url.Values{"queries": {batch}})
}

func (ts *testServer) reconcileOne(query string) openrefine.QueryResult {
	ts.t.Helper()
	return decodeReply[map[string]openrefine.QueryResult](ts.reconcile("/reconcile", `{"q":`+query+`}`))["q"]
}

func matchedID(answer openrefine.QueryResult) string {
	if len(answer.Result) == 0 || !answer.Result[0].Match {
		return ""
	}
	return answer.Result[0].ID
}

func TestReconcile_EveryWayOfAsking(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	const batch = `{"q0":{"query":" Twain, Mark, 1835-1910 ","type_strict":"should"}}`
	const want = `"id":"n79021164","name":"Twain, Mark, 1835-1910"`
	for _, path := range []string{"/reconcile", "/reconcile/", "/reconcile/lcnaf", "/reconcile/LCNAF/"} {
		ts.reconcile(path, batch).want(200, want, `"match":true`, `"description":"`, `"features":[{`)
		ts.get(path+"?queries="+url.QueryEscape(batch)).want(200, want)
	}
	multipart := "--b\r\nContent-Disposition: form-data; name=\"queries\"\r\n\r\n" + batch + "\r\n--b--\r\n"
	ts.send("POST", "/reconcile", strings.NewReader(multipart), "Content-Type", "multipart/form-data; boundary=b").want(200, want)
	ts.get("/reconcile?query=n79021164").want(200, `{"result":[{`+want)
	ts.get("/reconcile?query="+url.QueryEscape(`{"query":"n79021164"}`)).want(200, `{"result":[{`+want)
	ts.reconcile("/reconcile/fast", `{"q":{"query":"Steamboats"}}`).want(200, `[{"id":"fst00000002"`)
	// A local list may have the name of a sub-service.
	ts.reconcile("/reconcile/preview", `{"q":{"query":"Town pump"}}`).want(200, `"local-1"`)
	ts.reconcile("/reconcile/preview/", `{"q":{"query":"Town pump"}}`).want(200, `"local-1"`)
	ts.get("/reconcile/preview").want(200, "/reconcile/PREVIEW/preview/{{id}}")
	ts.get("/reconcile/PREVIEW/preview/local-1").want(200, "Town pump")
}

func TestReconcile_TypesAndProperties(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for _, test := range []struct{ query, match, warning string }{
		{`{"query":"John Smith"}`, "", ""},
		{`{"query":"John Smith","properties":[{"pid":"birth","v":"1580"},{"pid":"death","v":1631.0}]}`, "n00000001", ""},
		{`{"query":"John Smith","properties":[{"pid":"birth","v":[{"id":"Q18","name":"1938"}]},{"pid":"death","v":1994}]}`, "n00000002", ""},
		{`{"properties":[{"pid":"lccn","v":{"id":"n00000002","name":"Smith"}}]}`, "n00000002", ""},
		{`{"properties":[{"pid":"viaf","v":5.0566653E7}]}`, "n79021164", ""},
		{`{"query":"n79021164","type":["topic","person"],"limit":"3"}`, "n79021164", ""},
		{`{"query":"Twain, Mark, 1835-1910","type":"","properties":[{"pid":"birth","v":null}]}`, "n79021164", ""},
		{`{"query":"Twain, Mark, 1835-1910","type":"topic"}`, "", ""},
		{`{"query":"Twain, Mark, 1835-1910","properties":[{"pid":"colour","v":true}]}`, "n79021164", `"colour"`},
		{`{"query":"Twain, Mark, 1835-1910","type":"/people/person"}`, "", "unknown type"},
	} {
		got := ts.reconcileOne(test.query)
		if matchedID(got) != test.match || !strings.Contains(got.Warning, test.warning) || test.warning == "" && got.Warning != "" {
			t.Errorf("%s: got %+v, want the match %q and the warning %q", test.query, got, test.match, test.warning)
		}
	}
	if got := ts.reconcileOne(`{"query":"Mark Twain","type":"nonsense"}`); len(got.Result) == 0 {
		t.Error("an unknown type looks like no match")
	}
	if got := ts.reconcileOne(`{"query":"John Smith","limit":2}`); len(got.Result) != 2 {
		t.Errorf("limit 2 gave %d candidates", len(got.Result))
	}
}

func TestReconcile_GroupsComeFirstForTypeGuessing(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for id, want := range map[string]string{"n79021164": "name person subject", "n00000004": "name corporate subject", "sh00000002": "subject topic"} {
		var got []string
		for _, typ := range ts.reconcileOne(`{"query":"` + id + `"}`).Result[0].Type {
			got = append(got, typ.ID)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s has the types %v, want %s", id, got, want)
		}
	}
}

func TestReconcile_UnusableQueryLeavesItsBatchAlone(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for _, query := range []string{
		`{}`, `null`, `7`, `[]`, `{"query":"  "}`, `{"query":["a"]}`, `{"query":"a","properties":"b"}`,
		`{"query":"` + strings.Repeat("a", reconcile.MaxQueryBytes+1) + `"}`,
		`{"query":"a","type":[` + strings.Repeat(`"person",`, openrefine.MaxQueryValues) + `"person"]}`,
	} {
		ts.reconcile("/reconcile", `{"bad":`+query+`,"good":{"query":"n79021164"}}`).want(200, `"bad":{"result":[],"error":"`, `"match":true`)
	}
	ts.reconcile("/reconcile", `{"q":{"query":"Zzyzx Qwfp"}}`).want(200, `{"q":{"result":[]}}`)
	ts.reconcile("/reconcile", `{}`).want(200, `{}`)
}

func protocolBatch(n int, text func(i int) string) string {
	queries := make([]string, n)
	for i := range queries {
		queries[i] = fmt.Sprintf(`"q%d":{"query":%q}`, i, text(i))
	}
	return "{" + strings.Join(queries, ",") + "}"
}

func TestReconcile_FullBatchKeepsItsKeys(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	id := func(i int) string { return []string{"n79021164", "n00000001", "n00000004"}[i%3] }
	got := decodeReply[map[string]openrefine.QueryResult](ts.reconcile("/reconcile", protocolBatch(service.MaxBatch, id)))
	for i := range service.MaxBatch {
		if match := matchedID(got[fmt.Sprint("q", i)]); match != id(i) {
			t.Fatalf("q%d matched %q, want %s", i, match, id(i))
		}
	}
	ts.reconcile("/reconcile", protocolBatch(service.MaxBatch+1, id)).want(413, "at most 1000")
}

func TestReconcile_FailuresAreHTTPErrors(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for _, batch := range []string{``, `{"q0":`, `[]`, `null`, strings.Repeat("[", 1e5)} {
		ts.reconcile("/reconcile", batch).want(400, "queries cannot be read")
	}
	ts.send("POST", "/reconcile", strings.NewReader(`{"queries":{}}`), "Content-Type", "application/json").want(400, "send a form")
	ts.get("/reconcile?queries=%zz").want(400, "URL-encode")
	ts.send("DELETE", "/reconcile", nil).want(405, "POST")
	ts.get("/reconcile/search?filter=x").want(404)
	ts.get("/reconcile/lcnaf/search?filter=x").want(404)
	for _, path := range []string{"", "/suggest/entity?prefix=a", "/extend/propose", "/preview/n79021164", "?queries={}"} {
		ts.get("/reconcile/tgm"+path).want(404, "not loaded", "lcnaf")
	}
	newTestServer(t, Options{}).reconcile("/reconcile", `{"q":{"query":"a"}}`).want(404, "not loaded")
	ts.service.Store.Close()
	ts.reconcile("/reconcile", `{"q":{"query":"a"}}`).want(500)
}

func TestReconcile_Manifest(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	m := decodeReply[openrefine.ServiceManifest](ts.get("/reconcile/lcsh"))
	if diff := cmp.Diff([]openrefine.IDAndName{openrefine.WireType(authorities.Subject), openrefine.WireType(authorities.Topic)}, m.DefaultTypes); diff != "" {
		t.Error(diff)
	}
	if m.Name != "authrecon: LCSH" || m.IdentifierSpace != "http://id.loc.gov/authorities/subjects/" {
		t.Errorf("name %q, identifier space %q", m.Name, m.IdentifierSpace)
	}
	sample := newStarterServer(t, Options{})
	sample.get("/reconcile").want(200, "starter sample", "authrecon fetch")
	sample.get("/reconcile/preview/n79021164").want(200, "starter sample", "authrecon load FILE")
}

// The addresses are put together as OpenRefine's scripts do it.
func TestReconcile_ManifestAddressesWork(t *testing.T) {
	for _, test := range []struct {
		options      Options
		path, public string
	}{
		{Options{}, "/reconcile", ""},
		{Options{APIKey: "s3cret"}, "/reconcile/lcnaf?api_key=s3cret", ""},
		{Options{APIKey: "s3cret", BaseURL: "https://example.org/a/b/"}, "/a/b/reconcile?api_key=s3cret", "https://example.org"},
		{Options{BaseURL: "https://example.org/a/b"}, "/reconcile", "https://example.org/a/b"},
	} {
		ts := newProtocolServer(t, test.options)
		if test.public == "" {
			test.public = ts.URL
		}
		follow := func(address, id, want string) {
			path, ok := strings.CutPrefix(strings.NewReplacer("{{id}}", id, "${id}", id).Replace(address), test.public)
			if !ok {
				t.Fatalf("%s is not below %s", address, test.public)
			}
			ts.get(path).want(200, want)
		}
		m := decodeReply[openrefine.ServiceManifest](ts.get(test.path))
		if test.options.APIKey == "" {
			follow(m.View.URL, "n79021164", "Twain")
		}
		follow(m.Preview.URL, "n79021164", "Twain")
		follow(m.Extend.Propose.URL+m.Extend.Propose.Path+"?type=topic", "", `"type":"topic"`)
		for id, service := range map[string]openrefine.ManifestService{"n79021164": m.Suggest.Entity, "person": m.Suggest.Type, "birth": m.Suggest.Property} {
			joint := "?"
			if strings.Contains(service.Path, "?") {
				joint = "&"
			}
			follow(service.URL+service.Path+joint+"spell=always&prefix="+id, id, `[{"id":"`+id)
			follow(service.URL+service.Flyout, id, `"html":"`)
		}
	}
}

func TestReconcile_Suggest(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	ts.get("/reconcile/suggest/entity?prefix=Tven&type=topic").want(200, `"name":"Twain, Mark, 1835-1910"`, "Lecturers, Humorists", "used for Tven")
	ts.get("/reconcile/suggest/entity?prefix=&filter="+url.QueryEscape("(all http://id.loc.gov/authorities/names/n79021164)")).want(200, "Twain")
	ts.get("/reconcile/suggest/type?prefix=Bod").want(200, `"corporate"`)
	ts.get("/reconcile/suggest/property?prefix=viaf_c").want(200, `[{"id":"viaf_cluster"`)
	for _, kind := range []string{"entity", "type", "property"} {
		ts.get("/reconcile/suggest/"+kind+"?prefix=qqqq&cursor=99999").want(200, `{"result":[]}`)
		ts.get("/reconcile/suggest/"+kind+"?prefix="+strings.Repeat("a", 3000)).want(400, "longer than")
	}
	first := decodeReply[openrefine.ProtocolSuggestions](ts.get("/reconcile/suggest/entity?prefix=Smith&limit=2"))
	rest := decodeReply[openrefine.ProtocolSuggestions](ts.get(fmt.Sprint("/reconcile/suggest/entity?prefix=Smith&cursor=", first.Cursor)))
	seen := map[string]bool{}
	for _, item := range append(first.Result, rest.Result...) {
		seen[item.ID] = true
	}
	if first.Cursor != 2 || rest.Cursor != 0 || len(rest.Result) != 1 || len(seen) != 3 {
		t.Errorf("the pages are %+v and %+v", first, rest)
	}
}

func TestReconcile_PreviewsTellNamesakesApart(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for id, want := range map[string][]string{
		"n79021164": {
			"born 1835-11-30, died 1910", "Lecturers", "Humorists", "Life on the Mississippi", "Tven, Mark",
			"Smith, John, 1580-1631", "http://viaf.org/viaf/50566653", "OCLC 254964",
		},
		"n00000001":                   {"VIAF look-up", "no cluster is known"},
		"n00000003":                   {"Undifferentiated"},
		"sh00000004":                  {"Cancelled", "Covered by Steamboats.", "Replaced by", "/view/sh00000002"},
		"fst00000002":                 {authorities.FAST.Attribution()},
		"2":                           {authorities.VIAF.Attribution()},
		"sh00000002_sh00000003_x6162": {"Steamboats--History--ab", "Composed string", "not confirmed", "id.worldcat.org/fast/2", authorities.FAST.Attribution()},
	} {
		for _, kind := range []string{"preview", "view", "flyout"} {
			reply := ts.get("/reconcile/"+kind+"/"+id).want(200, want...)
			if reply.Header.Get("X-Frame-Options") != "" || strings.Contains(reply.Body, "sample") {
				t.Errorf("the %s of %s cannot be framed, or claims to be a sample", kind, id)
			}
		}
	}
	ts.get("/reconcile/preview/n404").want(404, "<html", "n404")
	ts.get("/reconcile/flyout/n404").want(404, "n404")
	ts.get("/reconcile/flyout/type/n404").want(404)
}

func TestReconcile_MarkupStaysText(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	const escaped = `&lt;script&gt;alert(&#34;x&#34;)&lt;/script&gt; O&#39;Neil &amp; &#34;Co&#34;`
	extension := decodeReply[openrefine.ExtensionTable](ts.postForm("/reconcile", url.Values{
		"extend": {fmt.Sprintf(`{"ids":[],"properties":[{"id":%q}]}`, protocolMarkup)},
	}))
	for name, markup := range map[string]string{
		"preview":    ts.get("/reconcile/preview/n00000005").Body,
		"view":       ts.get("/reconcile/view/n00000005").Body,
		"flyout":     decodeReply[openrefine.ProtocolFlyout](ts.get("/reconcile/flyout/n00000005")).HTML,
		"column":     extension.Meta[0].Name,
		"unknown id": ts.get("/reconcile/view/"+url.PathEscape("<script>")).want(404, "&lt;script&gt;").Body + escaped,
		"spelled id": ts.get(fmt.Sprintf("/reconcile/view/sh00000002_x%x", protocolMarkup)).Body,
	} {
		if strings.Contains(markup, "<script") || strings.Contains(markup, `"Co"`) || !strings.Contains(markup, escaped) {
			t.Errorf("%s: %s", name, markup)
		}
	}
}

func TestReconcile_JSONP(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for _, path := range []string{
		"?", "?queries=" + url.QueryEscape(`{"q":{"query":"n00000005"}}`), "/suggest/entity?prefix=n00000005", "/suggest/type?",
		"/suggest/property?", "/flyout/n00000005?", "/extend/propose?type=<script>",
		"?extend=" + url.QueryEscape(`{"ids":["n00000005"],"properties":[{"id":"label"}]}`),
	} {
		reply := ts.get("/reconcile" + path + "&callback=jQuery3_1.done").want(http.StatusOK)
		inner := strings.TrimSuffix(strings.TrimPrefix(reply.Body, "jQuery3_1.done("), ");")
		if inner == reply.Body || !json.Valid([]byte(inner)) || strings.Contains(inner, "<") ||
			!strings.HasPrefix(reply.Header.Get("Content-Type"), "application/javascript") {
			t.Errorf("%s: %s", path, reply.Body)
		}
	}
	for _, callback := range []string{"alert(1)//", "<script>", "a;b", "a\n", "1a", strings.Repeat("a", 201)} {
		ts.get("/reconcile?callback="+url.QueryEscape(callback)).want(400, "callback must be")
	}
}

func FuzzReadQuery(f *testing.F) {
	f.Add(`{"query":"Twain","type":["person"],"limit":1e99,"properties":[{"pid":"birth","v":[1835,{"id":"a","name":"b"},null]}]}`)
	f.Fuzz(func(t *testing.T, data string) {
		q, err := openrefine.ReadQuery([]byte(data), nil)
		if err == nil && (q.Limit < 0 || q.Limit > reconcile.MaxLimit || len(q.Text) > reconcile.MaxQueryBytes) {
			t.Errorf("%q was read as %+v", data, q)
		}
	})
}

// BenchmarkReconcileBatch shows the cost of the wire format: its queries are ids, which cost the matcher least.
func BenchmarkReconcileBatch(b *testing.B) {
	ts := newProtocolServer(b, Options{})
	batch := protocolBatch(50, func(int) string { return "n00000001" })
	for b.Loop() {
		ts.reconcile("/reconcile", batch).want(http.StatusOK)
	}
	b.ReportMetric(float64(50*b.N)/b.Elapsed().Seconds(), "queries/s")
}
