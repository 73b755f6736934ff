package dump

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/internal/testenv"
)

func vocabularyInput(t *testing.T, name string) Input {
	return diskInput(t, testenv.Shared(t, "data", "vocabularies", name))
}

func TestThesaurus_Samples(t *testing.T) {
	for _, c := range []struct {
		file, name, want string
		cancelled        int
	}{
		{"getty-aat", "", "aat 8", 0}, {"mesh-samples.nt.gz", "", "mesh 43", 0},
		{"lc-childrens-2026.nt", "", "cyac 2", 1}, {"lc-childrens-2026.nt", "kids", "kids 2", 1}, {"lc-lcdgt-2026-trimmed.nt", "", "lcdgt 1", 0},
		{"homosaurus-v3-search.jsonld", "homoit", "homoit 50", 0}, {"skos-elsst.ttl", "elsst", "elsst 4", 1}, {"skos-eurovoc.ttl", "eurovoc", "eurovoc 6", 0},
	} {
		h := mustGather(t, Options{Authority: authorities.Authority(c.name)}, vocabularyInput(t, c.file))
		wantSame(t, c.file, h.counts(), c.want)
		wantSame(t, c.file+", cancelled", h.count(isCancelled), c.cancelled)
	}
	for file, reason := range map[string]string{"getty-ulan-500026846.nt": "ULAN or TGN", "getty-tgn-1028772.nt": "ULAN or TGN", "skos-elsst.ttl": "give it a name"} {
		_, err := tryGather(t, Options{}, vocabularyInput(t, file))
		wantRefusal(t, err, reason)
	}
	variants := 0
	for _, r := range mustGather(t, Options{}, vocabularyInput(t, "mesh-samples.nt.gz")).records {
		variants += len(r.Variants)
	}
	wantSame(t, "MeSH's terms", variants, 127+138)
}

// The explicit dump has no inferred triples, and spreads a record over files of which most are of no use.
func TestThesaurus_GettyExplicitDump(t *testing.T) {
	names, _ := filepath.Glob(testenv.Shared(t, "data", "vocabularies", "getty-aat") + "/*.nt.gz")
	inferred := regexp.MustCompile(`skos/core#(Concept|prefLabel|altLabel|broader\w*|closeMatch)>|Extended>|ontology#Subject>`)
	var subjects, terms, others string
	var whole []Input
	for _, name := range names {
		whole = append(whole, diskInput(t, name))
		file, _ := os.ReadFile(name)
		packed, _ := gzip.NewReader(strings.NewReader(string(file)))
		text, _ := io.ReadAll(packed)
		for line := range strings.Lines(string(text)) {
			switch {
			case inferred.MatchString(line):
			case strings.Contains(line, "/aat/term/"):
				terms += line
			case strings.Contains(line, "/rev/"):
				others += line
			default:
				subjects += line
			}
		}
	}
	notation := "<http://vocab.getty.edu/aat/300046300> <http://example.org/p> \"x\" .\n"
	got := mustGather(t, Options{}, textInput(zipped("AATOut_2Terms.nt", terms, "AATOut_RevisionHistory.nt", others, "AATOut_New.nt", notation, "AATOut_1Subjects.nt", subjects)))
	got.record(t, "300046300").Narrower, got.record(t, "300046300").Related = nil, nil
	wantSame(t, "photographs", got.record(t, "300046300"), &authorities.Record{
		Authority: "aat", ID: "300046300", Heading: "photographs", Type: authorities.Topic, Variants: []string{"photograph", "photos"},
		Broader: []string{"300191091"}, Links: []authorities.Link{{Scheme: "lcsh", ID: "sh85101195"}},
	})
	for i, want := range mustGather(t, Options{}, whole...).records {
		wantSame(t, want.ID, got.records[i].Forms(), want.Forms())
	}
}

var kites = spelledOut(`
	<http://example.org/v2/> a <skos:ConceptScheme>
	<http://example.org/v2/> <skos:prefLabel> "Toys"@en
	<http://example.org/v2/k1> a <skos:Concept>
	<http://example.org/v2/k1> <xl:prefLabel> <http://example.org/label/1>
	<http://example.org/v2/k1> <xl:prefLabel> _:es
	<http://example.org/v2/k1> <skos:hiddenLabel> "Kytes"@en-GB
	<http://example.org/v2/k1> <skos:narrower> <http://example.org/v2/k2>
	<http://example.org/v2/k1> <skos:exactMatch> <subjects:sh00000001>
	<http://example.org/label/1> <xl:literalForm> "Kites"@en
	_:es <xl:literalForm> "Cometas"@es
	<http://example.org/v2/k2> <skos:prefLabel> "Box kites"@en
	<http://example.org/v2/k3> a <skos:Concept>
	<http://example.org/v2/k3> <skos:prefLabel> "Gliders"
	<http://example.org/v2/k3> <owl:deprecated> "true"
	<http://example.org/v2/k3> <dct:isReplacedBy> <http://example.org/v2/k1>
	<javascript:alert(1)> a <skos:Concept>
	<javascript:alert(1)> <skos:prefLabel> "Tops"`)

func TestThesaurus_AnySKOS(t *testing.T) {
	h := mustGather(t, Options{Authority: "toys"}, textInput(kites))
	wantSame(t, "kites", h.record(t, "toys_k1"), &authorities.Record{
		Authority: "toys", ID: "toys_k1", Address: "http://example.org/v2/k1", Heading: "Kites", Type: authorities.Topic, Variants: []string{"Kytes"},
		Narrower: []string{"toys_k2"}, Links: []authorities.Link{{Scheme: "lcsh", ID: "sh00000001"}},
	})
	wantSame(t, "from the other end", h.record(t, "toys_k2").Broader, []string{"toys_k1"})
	wantSame(t, "withdrawn", h.record(t, "toys_k3").Successors, []string{"toys_k1"})
	wantSame(t, "no web address", h.count(func(r *authorities.Record) bool { return r.URI() == "" }), 1)
	wantSame(t, "no scheme", len(h.records), 4)
	spanish := mustGather(t, Options{Authority: "toys", Language: "ES"}, textInput(kites))
	wantSame(t, "in Spanish", []string{spanish.record(t, "toys_k1").Heading, spanish.record(t, "toys_k2").Heading}, []string{"Cometas", "Box kites"})

	xml := `<?xml version="1.0"?><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:skos="http://www.w3.org/2004/02/skos/core#" xml:base="http://example.org/">
		<skos:Concept rdf:about="a/1"><skos:prefLabel>Kites</skos:prefLabel></skos:Concept>
		<skos:Concept rdf:about="b/1"><skos:prefLabel>Tops</skos:prefLabel></skos:Concept></rdf:RDF>`
	wantSame(t, "addresses that end alike", mustGather(t, Options{Authority: "toys"}, textInput(xml)).counts(), "toys 2")
}

func TestTGM_VariantsWithAddresses(t *testing.T) {
	const at = "http://id.loc.gov/vocabulary/graphicMaterials/"
	term := "<" + at + "tgm000001> <mads:authoritativeLabel> \"Kites\"\n<" + at + "tgm000001> <mads:isMemberOfMADSScheme> <a:a>\n<" + at + "tgm000001> <mads:hasVariant> <" + at + "tgm000002>\n"
	variant := "<" + at + "tgm000002> <mads:variantLabel> \"Box kites\"\n"
	frame := func(id, lines string) string {
		return "# BEGIN /vocabulary/graphicMaterials/" + id + "\n" + lines + "# END /vocabulary/graphicMaterials/" + id + "\n"
	}
	for name, text := range map[string]string{
		"loose": variant + term, "one frame": frame("tgm000001", term+variant), "two frames": frame("tgm000001", term) + frame("tgm000002", variant),
		"blank": frame("tgm000001", strings.ReplaceAll(term+variant, "<"+at+"tgm000002>", "_:v")),
	} {
		h := mustGather(t, Options{}, textInput(spelledOut(text)))
		wantSame(t, name, h.counts(), "tgm 1")
		wantSame(t, name, h.records[0].Forms(), []string{"Kites", "Box kites"})
	}
}

func TestRead_SmallFaultsUnderAGoodChecksum(t *testing.T) {
	unended := strings.Replace(nameFrame("n00000002", "Lost, Ann"), "# END", "# ", 1)
	text := nameFrame("n00000001", "Doe, Jane") + unended + nameFrame("n00000003", "Roe, Richard")
	h := mustGather(t, Options{}, textInput(gzipped(text)+strings.Repeat("\x00", 5000)))
	wantSame(t, "records and skips", []int{len(h.records), int(h.reports[0].Skipped)}, []int{2, 1})
	wantSame(t, "two streams", len(mustGather(t, Options{}, textInput(gzipped(text)+"\x00\x00"+gzipped(nameFrame("n00000004", "Poe, Al")))).records), 3)
	_, err := tryGather(t, Options{}, textInput(text))
	wantRefusal(t, err, "cut short")
	_, err = tryGather(t, Options{}, textInput(gzipped(text)+"\x00and something else"))
	wantRefusal(t, err, "damaged")
}
