package dump

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/internal/invented"
)

type recordList = []*authorities.Record

// traps are the ways in which the publishers' files mislead, each with the right reading.
var traps = map[string]struct {
	text string
	want recordList
}{
	"a frame speaks of others, and labels in other scripts are references": {`
		# BEGIN /authorities/names/n00000001
		_:b1 <mads:variantLabel> "Doe, J."@und-latn
		_:b2 <mads:authoritativeLabel> "A component"
		<names:n00000002> <mads:authoritativeLabel> "Another, Person"
		<names:n00000002> a <mads:CorporateName>
		<names:n00000001> <mads:authoritativeLabel> "Доу, Джейн"@und-cyrl
		<names:n00000001> <mads:authoritativeLabel> "Doe\u0301, Jane \u200F"
		<names:n00000001> <mads:hasVariant> _:b1
		<names:n00000001> a <//www.loc.gov/mads/rdf/v1#PersonalName>
		<names:n00000001> <bflc:marcKey> "4001 $aДоу$7(bcp47)und-cyrl"@und-cyrl
		<names:n00000001> <bflc:marcKey> "1001 $aDoé, Jane"
		# END /authorities/names/n00000001`,
		recordList{{Authority: "lcnaf", ID: "n00000001", Heading: "Doé, Jane", Type: "person", MARC: "1001 $aDoé, Jane", Variants: []string{"Doe, J.", "Доу, Джейн"}}}},
	"blank nodes are local to their frame, also in 2019": {`
		# Start of sh00000001
		<subjects:sh00000001> <mads:authoritativeLabel> "One"@en
		<subjects:sh00000001> <mads:hasVariant> _:b1
		_:b1 <mads:variantLabel> "First"@en
		# Start of sh00000002
		<subjects:sh00000002> <mads:authoritativeLabel> "Two"@en
		<subjects:sh00000002> <mads:hasVariant> _:b1
		_:b1 <mads:variantLabel> "Second"@en`,
		recordList{
			{Authority: "lcsh", ID: "sh00000001", Heading: "One", Variants: []string{"First"}},
			{Authority: "lcsh", ID: "sh00000002", Heading: "Two", Variants: []string{"Second"}},
		}},
	"a look-up address is no VIAF number, and dates are dirty": {`
		# BEGIN /authorities/names/n00000001
		<names:n00000001> <mads:authoritativeLabel> "Doe, Jane"
		<names:n00000001> <mads:hasExactExternalAuthority> <http://viaf.org/en/viaf/LC%7Cn%20%2000000001>
		<names:n00000001> <mads:hasExactExternalAuthority> <source:LC%7Cn++00000001#skos:Concept>
		<names:n00000001> <mads:identifiesRWO> <agents:n00000001>
		<names:n00000001> <mads:identifiesRWO> <http://www.viaf.org/viaf/7>
		<names:n00000001> <mads:identifiesRWO> <https://viaf.org/viaf/7>
		<names:n00000001> <mads:identifiesRWO> <https://www.wikidata.org/wiki/Q7>
		<names:n00000001> <http://id.loc.gov/vocabulary/identifiers/local> "(OCoLC)oca00000123"
		<agents:n00000001> <mads:birthDate> "[1935,1936]"
		<agents:n00000001> <mads:deathDate> "1977 $2 edtf"
		<agents:n00000002> <mads:deathDate> "1800"^^<http://id.loc.gov/datatypes/edtf>
		# END /authorities/names/n00000001`,
		recordList{{Authority: "lcnaf", ID: "n00000001", Heading: "Doe, Jane", Birth: "[1935,1936]", Death: "1977", Links: linksTo("oclc:123", "viaf:7", "wikidata:Q7")}}},
	"earlier and later forms": {`
		# BEGIN /authorities/names/n00000001
		<names:n00000001> <mads:authoritativeLabel> "Present Society"
		<names:n00000001> <mads:hasEarlierEstablishedForm> _:b1
		<names:n00000001> <mads:hasEarlierEstablishedForm> <names:n00000001>
		<names:n00000001> <mads:hasEarlierEstablishedForm> <https://id.loc.gov/authorities/names/n00000002>
		<names:n00000001> <mads:hasLaterEstablishedForm> <names:n00000003>
		_:b1 <mads:variantLabel> "Old Society"
		# END /authorities/names/n00000001`,
		recordList{{Authority: "lcnaf", ID: "n00000001", Heading: "Present Society", EarlierForms: []string{"Old Society"}, Related: []string{"n00000002", "n00000003"}}}},
	"a cancelled name learns its successor from the survivor": {`
		<names:n00000001> a <mads:DeprecatedAuthority>
		<names:n00000001> <mads:variantLabel> "Doe, J."
		<names:n00000002> <mads:isMemberOfMADSScheme> <http://id.loc.gov/authorities/names>
		<names:n00000002> <mads:authoritativeLabel> "Doe, Jane"
		<names:n00000002> <mads:useFor> <names:n00000001>
		<names:n00000002> <mads:useFor> <subjects:sh00000001>
		<subjects:sh00000001> a <mads:DeprecatedAuthority>
		<subjects:sh00000001> <mads:variantLabel> "Doe, Jane"`,
		recordList{
			{Authority: "lcnaf", ID: "n00000001", Heading: "Doe, J.", Cancelled: true, Successors: []string{"n00000002"}},
			{Authority: "lcnaf", ID: "n00000002", Heading: "Doe, Jane", Replaces: []string{"n00000001", "sh00000001"}},
			{Authority: "lcsh", ID: "sh00000001", Heading: "Doe, Jane", Cancelled: true, Successors: []string{"n00000002"}},
		}},
	"cancelled subjects in MADS and SKOS": {`
		<subjects:sh00000001> a <mads:DeprecatedAuthority>
		<subjects:sh00000001> <mads:variantLabel> "Split"@en
		<subjects:sh00000001> <mads:useInstead> <subjects:sh00000008>
		<subjects:sh00000001> <mads:deletionNote> "Also (DLC)sh 00000009"
		<subjects:sh00000002> a <xl:Label>
		<subjects:sh00000002> <xl:literalForm> "Gone"@en
		<subjects:sh00000002> <rdfs:seeAlso> <subjects:sh00000008>`,
		recordList{
			{Authority: "lcsh", ID: "sh00000001", Heading: "Split", Cancelled: true, Successors: []string{"sh00000008", "sh00000009"}, Note: "Also (DLC)sh 00000009"},
			{Authority: "lcsh", ID: "sh00000002", Heading: "Gone", Cancelled: true, Successors: []string{"sh00000008"}},
		}},
	"subdivisions share labels with headings, and a single record labels what it links to": {`
		<subjects:sh00000001> <skos:inScheme> <http://id.loc.gov/authorities/subjects>
		<subjects:sh00000001> <skos:prefLabel> "History"@en
		<subjects:sh00000001> <mads:isMemberOfMADSCollection> <subjects:collection_Subdivisions>
		<subjects:sh00000002-781> <skos:inScheme> <http://id.loc.gov/authorities/subjects>
		<subjects:sh00000002-781> <skos:prefLabel> "Land--Town"@en
		<subjects:sh00000003> <skos:prefLabel> "Only mentioned"@en
		<subjects:sh00000004> a <mads:DeprecatedAuthority>
		<subjects:sh00000004> <mads:authoritativeLabel> "Only mentioned"@en
		<fast:3> <skos:prefLabel> "Only mentioned"`,
		recordList{
			{Authority: "lcsh", ID: "sh00000001", Heading: "History", SubdivisionOnly: true},
			{Authority: "lcsh", ID: "sh00000002-781", Heading: "Land--Town", SubdivisionOnly: true, Related: []string{"sh00000002"}},
		}},
	"TGM": {`
		# BEGIN /vocabulary/graphicMaterials/tgm000001
		<http://id.loc.gov/vocabulary/graphicMaterials/tgm000001> <mads:authoritativeLabel> "Invented\n  prints\u00A0"@en
		<http://id.loc.gov/vocabulary/graphicMaterials/tgm000001> a <mads:GenreForm>
		# END /vocabulary/graphicMaterials/tgm000001`,
		recordList{{Authority: "tgm", ID: "tgm000001", Heading: "Invented prints", Type: "genre"}}},
	"FAST's foreign subjects, loose links and dirt": {`
		<fast:1> <skos:inScheme> <fast:ontology/1.0/#facet-Geographic>
		<fast:1> <skos:prefLabel> "Land--Caf\u00E9"
		<fast:1> <schema:name> "Not read"
		<fast:1> <schema:sameAs> <names:n00000001>
		<fast:1> <schema:sameAs> <names:5485605>
		<fast:1> <skos:relatedMatch> <subjects:sh00000001>
		<fast:1> <foaf:focus> <fast:>
		<fast:1> <skos:related> _:b1
		<fast:fst00000001> <rdfs:seeAlso> <fast:1>
		<names:n00000001> <rdfs:label> "Café (Land)"
		<names:n00000001> a <skos:Concept>
		<fast:2> <skos:prefLabel> "Obsolete"
		<fast:2> <owl:deprecated> "true"^^<http://www.w3.org/2001/XMLSchema#boolean>
		<fast:2> <dct:isReplacedBy> <fast:1>
		<fast:2> <dct:isReplacedBy> <fast:3>`,
		recordList{
			{Authority: "fast", ID: "fst00000001", Heading: "Land--Café", Type: "place", Links: linksTo("lcnaf:n00000001")},
			{Authority: "fast", ID: "fst00000002", Heading: "Obsolete", Cancelled: true, Successors: []string{"fst00000001", "fst00000003"}},
		}},
	"VIAF takes LC's form, keeps 22 digits and ignores junk": {`
		<viaf:1234567890123456789012> a <schema:Person>
		<viaf:1234567890123456789012> <skos:prefLabel> "Jane Doe"@en-US
		<viaf:1234567890123456789012> <schema:birthDate> "0"
		<viaf:1234567890123456789012> <schema:sameAs> <http://data.bnf.fr/#foaf:Person>
		<viaf:1234567890123456789012/> <schema:name> "The page"
		<source:LC%7Cn++00000001#skos:Concept> <skos:prefLabel> "Doe, Jane"
		<source:LC%7Cn++00000001#skos:Concept> <foaf:focus> <viaf:1234567890123456789012>
		<source:DNB%7C1#skos:Concept> <skos:prefLabel> "Doe, J."
		<source:DNB%7C1#skos:Concept> <foaf:focus> <viaf:1234567890123456789012>`,
		recordList{{
			Authority: "viaf", ID: "1234567890123456789012", Heading: "Doe, Jane", Type: "person",
			Variants: []string{"Doe, J.", "Jane Doe"}, Links: linksTo("lcnaf:n00000001"), Usage: 2,
		}}},
}

func shuffledLines(text string, seed uint64) string {
	lines := slices.Collect(strings.Lines(text))
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return strings.Join(lines, "")
}

func TestModels_Traps(t *testing.T) {
	for name, c := range traps {
		text := spelledOut(c.text)
		wantSame(t, name, mustGather(t, Options{}, textInput(text)).records, c.want)
		for seed := uint64(0); seed < 5 && text[0] != '#'; seed++ {
			wantSame(t, name+", shuffled", mustGather(t, Options{SortBytes: 200}, textInput(shuffledLines(text, seed))).records, c.want)
		}
	}
}

func TestModels_ARecordWithoutAHeadingIsCounted(t *testing.T) {
	h := mustGather(t, Options{}, textInput(nameFrame("n00000001", "Doe, Jane")+nameFrame("n00000002", " ")))
	wantSame(t, "records, and those without a heading", []int{len(h.records), int(h.collector.Headless(authorities.LCNAF))}, []int{1, 1})
}

// Unframed files are grouped last, but must not undo a file that came after them.
func TestModels_TheLaterFileWins(t *testing.T) {
	loose := spelledOut("<names:n00000001> <skos:inScheme> <names:>\n<names:n00000001> <skos:prefLabel> \"Loose\"")
	framed := nameFrame("n00000001", "Framed")
	wantSame(t, "heading", mustGather(t, Options{}, textInput(loose), textInput(framed)).records[0].Heading, "Framed")
	wantSame(t, "heading", mustGather(t, Options{}, textInput(framed), textInput(loose)).records[0].Heading, "Loose")
}

func TestGrouper_RealNamesShuffledGiveTheSameRecords(t *testing.T) {
	text := unzippedSample(t, namesExcerpt)
	var own strings.Builder
	var id string
	for line := range strings.Lines(text) {
		// Without frames, what one record says of another could not be told from its own.
		if name, ok := strings.CutPrefix(line, "# BEGIN /authorities/names/"); ok {
			id = strings.TrimSpace(name)
		} else if subject, _, _ := strings.Cut(line, " "); line[0] == '_' || strings.HasSuffix(subject, "/"+id+">") {
			own.WriteString(line)
		}
	}
	got := mustGather(t, Options{SortBytes: 8 << 10}, textInput(shuffledLines(own.String(), 1)))
	wantSame(t, "records", got.records, mustGather(t, Options{}, textInput(text)).records)
}

func TestGrouper_ShuffledVIAF(t *testing.T) {
	const clusters = 300
	var text strings.Builder
	if err := invented.WriteVIAF(&text, clusters, 7); err != nil {
		t.Fatal(err)
	}
	h := mustGather(t, Options{SortBytes: 2000}, textInput(text.String()))
	wantSame(t, "clusters", len(h.records), clusters)
	for c := range invented.Cluster(clusters) {
		if r := h.record(t, c.ID()); r.Heading != c.Heading() || r.Usage != c.Sources() || linksIn(authorities.LCNAF)(r) != (c.LCCN() != "") {
			t.Errorf("cluster %d came out as %+v", c, r)
		}
	}
	lc := mustGather(t, Options{VIAFSources: []string{"LC"}}, textInput(text.String()))
	wantSame(t, "filtered", lc.records, slices.DeleteFunc(h.records, func(r *authorities.Record) bool { return r.Links == nil }))
	links := mustGather(t, Options{LinksOnly: true}, textInput(text.String()))
	wantSame(t, "records and rows with links only", []int{len(links.records), len(links.rows)}, []int{0, clusters / 3})
	_, err := tryGather(t, Options{VIAFSources: []string{"LOC"}}, textInput(text.String()))
	wantRefusal(t, err, "none of the VIAF clusters has a record from LOC")
}
