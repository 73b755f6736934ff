package api

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"

	"authrecon/api/internal/openrefine"
	"authrecon/api/internal/service"
	"authrecon/authorities"
)

func (ts *testServer) extend(path string, ids []string, properties ...string) testReply {
	ts.t.Helper()
	list, err := json.Marshal(ids)
	if err != nil {
		ts.t.Fatal(err)
	}
	return ts.postForm(path, url.Values{"extend": {
		`{"ids":` + string(list) + `,"properties":[{"id":"` + strings.Join(properties, `"},{"id":"`) + `"}]}`,
	}})
}

func TestExtend_Values(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	const twain, composed = "n79021164", "sh00000002_sh00000003"
	for _, test := range []struct{ id, property, want string }{
		{twain, "label", `{"str":"Twain, Mark, 1835-1910"}`},
		{twain, "uri", `{"str":"http://id.loc.gov/authorities/names/n79021164"}`},
		{twain, "type", `{"str":"person"}`},
		{twain, "birth", `{"str":"1835-11-30"}`},
		{twain, "death", `{"str":"1910"}`},
		{twain, "lccn", `{"str":"n79021164"}`},
		{twain, "oclc", `{"str":"254964"}`},
		{twain, "viaf", `{"str":"http://viaf.org/viaf/50566653"}`},
		{twain, "wikidata", `{"str":"http://www.wikidata.org/entity/Q7245"}`},
		{twain, "marc", `{"str":"1001 $aTwain, Mark,$d1835-1910"}`},
		{twain, "occupations", `{"str":"Lecturers"},{"str":"Humorists"}`},
		{twain, "variants_joined", `{"str":"Tven, Mark, 1835-1910 | Tuen, Mark, 1835-1910"}`},
		{twain, "related", `{"id":"n00000001","name":"Smith, John, 1580-1631"},{"str":"http://id.loc.gov/authorities/names/n00000099"}`},
		{twain, "isni", ``},
		{twain, "broader_joined", ``},
		{twain, "colour", ``},
		{"n00000001", "viaf", `{"str":"` + authorities.VIAFLookup("n00000001") + `"}`},
		{"n00000001", "viaf_cluster", ``},
		{"sh00000002", "fast", `{"str":"http://id.worldcat.org/fast/2"}`},
		{"sh00000002", "broader_joined", `{"str":"Humorists"}`},
		{"sh00000004", "replaced_by", `{"id":"sh00000002","name":"Steamboats"}`},
		{composed, "label", `{"str":"Steamboats--History"}`},
		{composed, "fast", `{"str":"http://id.worldcat.org/fast/2"}`},
		{composed, "fast_headings", `{"id":"fst00000002","name":"Steamboats"}`},
		{"n00000001", "fast_headings", ``},
		{composed, "parts", `{"id":"sh00000002","name":"Steamboats"},{"id":"sh00000003","name":"History"}`},
		{composed, "uri", ``},
		{composed, "variants", ``},
		{"n79021164_sh00000003", "viaf", ``},
		{"local-1", "uri", ``},
		{"n404", "label", ``},
		{"", "label", ``},
		{"n 79021164", "type", `{"str":"person"}`},
		{"https://id.loc.gov/authorities/names/n79021164.html", "type", `{"str":"person"}`},
		{"2", "label", `{"str":"Quill, Ada"}`},
		{"(OCoLC)2", "label", ``},
	} {
		ts.extend("/reconcile", []string{test.id}, test.property).want(200, `"rows":{"`+test.id+`":{"`+test.property+`":[`+test.want+`]}}`)
	}
	// What is left of a FAST URI once OpenRefine has taken off the identifier space.
	ts.extend("/reconcile/fast", []string{"2"}, "label").want(200, "Steamboats")
	ts.postForm("/reconcile", url.Values{"extend": {`{"ids":["n79021164"],"properties":[{"id":"occupations","settings":{"separator":"; "}}]}`}}).
		want(200, `[{"str":"Lecturers; Humorists"}]`)
}

func TestExtend_Refusals(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	for _, request := range []string{`{`, `{}`, `{"ids":"a","properties":[]}`} {
		ts.postForm("/reconcile", url.Values{"extend": {request}}).want(400, "extend cannot be read")
	}
	ts.extend("/reconcile", make([]string, service.MaxBatch+1), "uri").want(413, "at most")
	ts.extend("/reconcile", []string{"a"}, make([]string, openrefine.MaxExtensionColumns+1)...).want(413, "at most")
	ts.extend("/reconcile", []string{"a"}, strings.Repeat("a", openrefine.MaxPropertyIDBytes+1)).want(400)
	ts.extend("/reconcile", []string{"a"}, "colour").want(200, "colour (no such property)")
}

func TestExtend_Proposals(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	ts.get("/reconcile/extend/propose?type=").want(200, `"birth"`, `"broader"`, `"variants_joined"`)
	ts.get("/reconcile/extend/propose?type=person&limit=1").want(200, `{"type":"person","limit":1,"properties":[{"id":"label","name":"Authorised heading"}]}`)
	if reply := ts.get("/reconcile/extend/propose?type=topic"); strings.Contains(reply.Body, `"birth"`) {
		t.Errorf("a topic is offered a birth: %s", reply.Body)
	}
}
