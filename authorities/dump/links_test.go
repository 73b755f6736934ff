package dump

import (
	"fmt"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
)

var externalLinks = spelledOut(`
	<fast:1> <mads:authoritativeLabel> "No heading"
	<names:n00000001> <mads:hasCloseExternalAuthority> <fast:1>
	<names:n00000001> <mads:hasExactExternalAuthority> <wd:Q1>
	<names:n00000001> <mads:hasBroaderExternalAuthority> <fast:2>
	<names:n00000001> <mads:hasCloseExternalAuthority> <http://data.bnf.fr/#foaf:Person>
	<subjects:sh00000001> <mads:hasCloseExternalAuthority> <fast:3>
	<subjects:sh00000002> <mads:hasNarrowerExternalAuthority> <fast:3>`)

func TestLinks_ExternalLinksAddNoHeadings(t *testing.T) {
	h := mustGather(t, Options{}, textInput(externalLinks), textInput(nameFrame("n00000001", "Doe, Jane")))
	wantSame(t, "records", h.records, recordList{{Authority: "lcnaf", ID: "n00000001", Heading: "Doe, Jane"}})
	wantSame(t, "rows", h.rows, recordList{
		{Authority: "lcnaf", ID: "n00000001", Links: linksTo("fast:fst00000001", "wikidata:Q1")},
		{Authority: "lcsh", ID: "sh00000001", Links: linksTo("fast:fst00000003")},
	})
	wantSame(t, "report", [][]authorities.Authority{h.reports[0].Authorities, h.reports[0].Links}, [][]authorities.Authority{nil, {"lcnaf", "lcsh"}})
}

const viafLinks = "http://viaf.org/viaf/1\tLC|n  00000001\nhttp://viaf.org/viaf/1\tLC@n00000001\nhttp://viaf.org/viaf/2\tWKP|Q2\ta note\n" +
	"http://viaf.org/viaf/2\tLC|\nhttp://viaf.org/viaf/3\tLC|12345\nnot a link\nhttp://viaf.org/viaf/1\tDNB|1\n" +
	"http://viaf.org/viaf/1\tORCID@http://orcid.org/0000-0002-1825-0097\n"

func TestLinks_VIAFLinksInAnyOrder(t *testing.T) {
	first := &authorities.Record{Authority: "viaf", ID: "1", Links: linksTo("lcnaf:n00000001", "orcid:0000-0002-1825-0097")}
	for seed := range uint64(8) {
		text := shuffledLines(viafLinks, seed)
		h := mustGather(t, Options{}, textInput(text))
		wantSame(t, "rows", h.rows, recordList{first, {Authority: "viaf", ID: "2", Links: linksTo("wikidata:Q2")}})
		wantSame(t, "skipped", len(h.skips), 1)
		wantSame(t, "filtered", mustGather(t, Options{VIAFSources: []string{"DNB"}}, textInput(text)).rows, recordList{first})
	}
}

const (
	redirectOpen = `<rdf:RDF xmlns:rdf="` + model.RDFSpace + `" xmlns:owl="http://www.w3.org/2002/07/owl#"`
	redirectXML  = redirectOpen + "/>\n" + redirectOpen +
		`><rdf:Description rdf:about="http://viaf.org/viaf/1"><owl:sameAs rdf:resource="http://viaf.org/viaf/2"/></rdf:Description></rdf:RDF>` + "\n"
)

func TestLinks_Redirects(t *testing.T) {
	for _, text := range []string{redirectXML, spelledOut("<viaf:1> <owl:sameAs> <viaf:2>\n<viaf:3> <owl:sameAs> <viaf:3>")} {
		h := mustGather(t, Options{}, textInput(text))
		wantSame(t, "rows", h.rows, recordList{{Authority: "viaf", ID: "1", Successors: []string{"2"}}})
		wantSame(t, "report", h.reports[0].Redirects, []authorities.Authority{"viaf"})
	}
}

func TestLinks_ASourceInManyClustersJoinsNothing(t *testing.T) {
	var text strings.Builder
	for i := range maxOwners + 1 {
		fmt.Fprintf(&text, "<viaf:%d> <schema:name> \"Name\"\n<source:LC%%7Cn00000001> <foaf:focus> <viaf:%[1]d>\n", i+1)
	}
	wantSame(t, "linked clusters", mustGather(t, Options{}, textInput(spelledOut(text.String()))).count(linksIn(authorities.LCNAF)), 0)
}

const clusterXML = `<n:VIAFCluster xmlns:n="http://viaf.org/viaf/terms#"><n:viafID>1</n:viafID><n:nameType>Personal</n:nameType>` +
	`<n:sources><n:source>LC|n  00000001</n:source><n:source>BNF|1</n:source><n:source>FAST|1</n:source></n:sources><n:mainHeadings>` +
	`<n:data><n:text>&lt;&lt;La &gt;&gt;Doe, J.</n:text><n:sources><n:s>BNF</n:s></n:sources></n:data>` +
	`<n:data><n:text>Doe, Jane</n:text><n:sources><n:s>LC</n:s></n:sources></n:data></n:mainHeadings><n:x400s>` +
	`<n:x400><n:datafield><n:subfield code="5">e</n:subfield><n:subfield code="a">Roe</n:subfield><n:subfield code="b">Jane</n:subfield>` +
	`<n:subfield code="f">1900-1980</n:subfield><n:normalized>roe</n:normalized></n:datafield></n:x400>` +
	`<n:x400><n:datafield><n:subfield code="a">Doe</n:subfield><n:subfield code="t">A novel</n:subfield></n:datafield></n:x400></n:x400s>` +
	`<n:birthDate>1900</n:birthDate><n:deathDate>0</n:deathDate><n:dateType>circa</n:dateType></n:VIAFCluster>` + "\n"

func TestClusterXML(t *testing.T) {
	want := &authorities.Record{
		Authority: "viaf", ID: "1", Heading: "Doe, Jane", Type: "person", Birth: "1900~", Usage: 3,
		Variants: []string{"La Doe, J.", "Roe, Jane, 1900-1980"}, Links: linksTo("fast:fst00000001", "lcnaf:n00000001"),
	}
	for _, text := range []string{
		clusterXML, "1\t" + clusterXML + "2\t" + clusterXML[:200] + "\n1\t" + clusterXML, "<results xmlns=\"a:b\">\n" + clusterXML + "</results>",
	} {
		wantSame(t, "records", mustGather(t, Options{}, textInput(text)).records, recordList{want})
	}
	active := mustGather(t, Options{}, textInput(strings.Replace(clusterXML, "circa", "flourished", 1)))
	wantSame(t, "years of activity as a birth", active.records[0].Birth, "")
	wantSame(t, "links only", mustGather(t, Options{LinksOnly: true}, textInput(clusterXML)).rows, recordList{{Authority: "viaf", ID: "1", Links: want.Links}})
}
