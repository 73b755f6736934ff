package clean_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/testenv"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

// facetedView has LCSH beside FAST. Its ids are made up.
func facetedView(t testing.TB) *index.View {
	record := func(id string, kind authorities.Type, heading string, successors ...string) *authorities.Record {
		link, _ := authorities.ParseID(id)
		return &authorities.Record{Authority: authorities.Authority(link.Scheme), ID: id, Type: kind, Heading: heading, Successors: successors, Cancelled: successors != nil}
	}
	maps := record("sh00000002", authorities.Genre, "Maps")
	maps.SubdivisionOnly = true
	twain := record("fst00000005", authorities.Person, "Twain, Mark, 1835-1910")
	twain.Links = []authorities.Link{{Scheme: "lcnaf", ID: "n00000002"}, {Scheme: "viaf", ID: "1"}}
	return viewOf(t, []*authorities.Record{
		record("sh00000001", authorities.Topic, "Dogs"), maps, record("sh00000003", authorities.Topic, "Cats"), record("sh00000004", authorities.Topic, "Zebras"),
		record("n00000001", authorities.Place, "Ohio"), record("n00000002", authorities.Person, "Twain, Mark, 1835-1910"), twain,
		record("fst00000001", authorities.Topic, "Dogs"), record("fst00000002", authorities.Genre, "Maps"), record("fst00000003", authorities.Topic, "Cats"),
		record("fst00000004", authorities.Place, "Ohio"), record("fst00000006", authorities.Place, "Québec--Montréal"),
		record("fst00000007", authorities.Topic, "Felines", "fst00000003"), record("fst00000008", authorities.Topic, "Dogs--Maps", "fst00000001", "fst00000002"),
		record("fst00000009", authorities.Event, "Dog War (Ohio : 1835)"), record("fst00000010", authorities.Period, "1900-1999"),
	})
}

var facetLinks = strings.NewReplacer("#", "$2fast$0(OCoLC)fst0000000", " | ", "\r\n=")

// eachFacetCase is eachCase for several fields, which " | " parts.
func eachFacetCase(t *testing.T, options clean.Options, start, end, cases string) {
	t.Helper()
	view := facetedView(t)
	for line := range strings.Lines(strings.TrimSpace(cases)) {
		before, after, changes := strings.Cut(facetLinks.Replace(links.Replace(strings.TrimSpace(line))), " => ")
		if !changes {
			after = before
		}
		after = strings.Replace(after, "…", before, 1)
		if got, _ := cleanTwice(t, view, "file", start+before+end, options); got != start+after+end {
			t.Errorf("%s\n got %s\nwant %s", before, strings.TrimSuffix(strings.TrimPrefix(got, start), end), after)
		}
	}
}

const plainRecord = "=LDR  00000nam a2200000 a 4500\r\n=245  00$aItem.\r\n="

func TestAddFAST_MARC(t *testing.T) {
	eachFacetCase(t, clean.Options{AddFAST: true}, plainRecord, "\r\n=700  1\\$aNobody, Known.\r\n\r\n", `
		650  \0$aDogs$zOhio$vMaps. | 650  \0$aCats$zOhio. => … | 650  \7$aDogs#1 | 650  \7$aCats#3 | 651  \7$aOhio#4 | 655  \7$aMaps#2
		650  \0$aDogs$y20th century. => … | 648  \7$a1900-1999$2fast | 650  \7$aDogs#1
		650  \0$aDogs$y1950- => … | 648  \7$aSince 1950$2fast | 650  \7$aDogs#1
		600  10$aTwain, Mark,$d1835-1910$vMaps. => … | 600  17$aTwain, Mark,$d1835-1910#5 | 655  \7$aMaps#2
		651  \0$aOhio$yDog War, 1835. => … | 647  \7$aDog War$c(Ohio :$d1835)#9 | 648  \7$a1835$2fast | 651  \7$aOhio#4
		650  \0$aDogs$zOhio. | 651  \7$aOhio.#4 => … | 650  \7$aDogs#1
		650  \0$aDogs$zOhio. | 650  \7$aDogs.$2fast$0FAST/1 => … | 651  \7$aOhio#4
		650  \0$aCats$zOhio. | 650  \7$aFelines#7 => 650  \0$aCats$zOhio. | 650  \7$aCats#3 | 651  \7$aOhio#4
		650  \7$aDogs$vMaps#8 => 650  \7$aDogs#1 | 655  \7$aMaps#2
		650  \0$aZebras$zOhio. => … | 651  \7$aOhio#4
		650  \2$aDogs$zOhio.
		650  \0$aDogs.$0SH/3`)
}

func TestAddFAST_SaysWhatItCouldNotDo(t *testing.T) {
	_, result := cleanTwice(t, facetedView(t), "a.mrk", plainRecord+`650  \0$aZebras$zOhio.`, clean.Options{AddFAST: true})
	if v := valueIn(t, result, "Zebras--Ohio"); len(v.Findings) != 1 || !strings.Contains(v.Findings[0].Message, `"Zebras"`) || !strings.Contains(v.Reason, "fst00000004") {
		t.Errorf("got %+v", v)
	}
	if _, _, err := tryClean(viewOf(t, smallFile()), "a.mrk", plainRecord+`650  \0$aDogs.`, clean.Options{AddFAST: true}); err == nil || !strings.Contains(err.Error(), "FAST") {
		t.Errorf("without FAST: %v", err)
	}
}

func TestAddFAST_EverySyntaxOfMARC(t *testing.T) {
	subject, _ := marc.ParseField("650 0$aDogs$zQuébec$zMontréal.")
	note, _ := marc.ParseField("900  $aLocal")
	for _, syntax := range []marc.Syntax{marc.ISO2709, marc.XML, marc.Mnemonic} {
		in, _ := marc.Compose("00000nam a2200000 a 4500", []marc.Field{subject, note}, syntax)
		out, _ := cleanTwice(t, facetedView(t), "file", string(in), clean.Options{AddFAST: true})
		record, err := marc.NewReader(strings.NewReader(out), syntax).Next()
		if err != nil || len(record.Fields) != 4 || record.Fields[2].String() != "651 7$aQuébec$zMontréal$2fast$0(OCoLC)fst00000006" {
			t.Errorf("%s: got %q (%v)", syntax, out, err)
		}
	}
}

func TestAddFAST_MODS(t *testing.T) {
	eachFacetCase(t, clean.Options{AddFAST: true}, `<mods xmlns="http://www.loc.gov/mods/v3">`, "<note/></mods>", `
		<subject authority="lcsh"><topic>Dogs</topic><geographic>Ohio</geographic><temporal>1950-</temporal><genre>Maps</genre></subject> => …<subject authority="fast" valueURI="FAST/1"><topic>Dogs</topic></subject><subject authority="fast" valueURI="FAST/4"><geographic>Ohio</geographic></subject><subject authority="fast"><temporal>Since 1950</temporal></subject><genre authority="fast" valueURI="FAST/2">Maps</genre>
		<subject><name type="personal"><namePart>Twain, Mark, 1835-1910</namePart></name><genre>Maps</genre></subject><genre authority="fast" valueURI="FAST/2">Maps</genre> => <subject><name type="personal"><namePart>Twain, Mark, 1835-1910</namePart></name><genre>Maps</genre></subject><subject authority="fast" valueURI="FAST/5"><name type="personal"><namePart>Twain, Mark, 1835-1910</namePart></name></subject><genre authority="fast" valueURI="FAST/2">Maps</genre>
		<subject ID="s" authority="fast"><topic>Dogs</topic><genre>Maps</genre></subject> => <subject ID="s" authority="fast" valueURI="FAST/1"><topic>Dogs</topic></subject><genre authority="fast" valueURI="FAST/2">Maps</genre>`)
}

func TestAddFAST_EAD(t *testing.T) {
	const description, end = `<archdesc><did><unittitle>Papers</unittitle></did><controlaccess>`, "</controlaccess></archdesc></ead>"
	eachFacetCase(t, clean.Options{AddFAST: true}, `<ead a="1"><eadheader/>`+description, end, `
		<subject source="lcsh">Dogs -- Ohio -- Maps.</subject> => …<subject source="fast" authfilenumber="FAST/1">Dogs</subject><geogname source="fast" authfilenumber="FAST/4">Ohio</geogname><genreform source="fast" authfilenumber="FAST/2">Maps</genreform>
		<subject source="lcsh">Zebras--Ohio</subject></controlaccess><controlaccess><geogname source="fast" authfilenumber="FAST/4">Ohio</geogname>
		<occupation source="lcsh">Dogs--Ohio</occupation>`)
	eachFacetCase(t, clean.Options{AddFAST: true}, `<ead a="1"><control/>`+description, end, `
		<subject source="lcsh"><part localtype="a">Zebras</part><part localtype="z">Ohio</part></subject> => …<geogname source="fast" identifier="FAST/4"><part>Ohio</part></geogname>`)
}

func TestFASTInPlaceOfLCSH(t *testing.T) {
	gear, err := profile.Builtin("omeka-gear")
	if err != nil {
		t.Fatal(err)
	}
	options := clean.Options{Profile: gear, NoLinks: true}
	eachFacetCase(t, options, "title,subject\nA,Zzz; Yyy\nB,", "\n", `
		Dogs--Ohio--Maps => Dogs; Ohio; Maps
		Dogs--Ohio; Cats--Maps; Dogs--Maps; Ohio => Dogs; Cats; Maps; Ohio
		Zebras--Ohio`)
	eachFacetCase(t, options, dcStart, "</record></r>", `
		<dc:subject xml:lang="en">Dogs--Ohio</dc:subject><dc:subject>Ohio--Maps</dc:subject> => <dc:subject xml:lang="en">Dogs</dc:subject><dc:subject xml:lang="en">Ohio</dc:subject><dc:subject>Maps</dc:subject>`)
}

func TestAddFAST_RealFindingAidsStayValid(t *testing.T) {
	var records []*authorities.Record
	for i, heading := range []string{"Correspondence", "Photographs", "History"} {
		records = append(records, &authorities.Record{Authority: authorities.FAST, ID: "fst0000000" + string(rune('1'+i)), Type: authorities.Genre, Heading: heading})
	}
	for i, heading := range []string{"United States", "North Carolina", "Minnesota", "New Jersey"} {
		records = append(records, &authorities.Record{Authority: authorities.FAST, ID: "fst0000001" + string(rune('1'+i)), Type: authorities.Place, Heading: heading})
	}
	view := viewOf(t, append(records, smallFile()...))
	for name, schema := range map[string]string{"2002-aspace-princeton.xml": "ead2002.xsd", "ead3-aspace-ncsu.xml": "ead3.xsd"} {
		complaints := func(data string) int {
			path := filepath.Join(t.TempDir(), name)
			if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
				t.Fatal(err)
			}
			lint := exec.CommandContext(t.Context(), testenv.Program(t, "xmllint"), "--nonet", "--noout", "--schema", testenv.Shared(t, "data", "ead", "schemas", schema), path)
			lint.Env = append(os.Environ(), "XML_CATALOG_FILES="+testenv.Shared(t, "data", "ead", "schemas", "catalog.xml"))
			said, _ := lint.CombinedOutput() // it fails for a file that was not valid before
			if !strings.Contains(string(said), "validate") {
				t.Fatalf("xmllint says %.300s", said)
			}
			return strings.Count(string(said), "error")
		}
		in, err := os.ReadFile(testenv.Shared(t, "data", "ead", name))
		if err != nil {
			t.Fatal(err)
		}
		out, _ := cleanTwice(t, view, name, string(in), clean.Options{AddFAST: true})
		if !strings.Contains(out, `source="fast"`) || complaints(out) != complaints(string(in)) {
			t.Errorf("%s has %d FAST headings and %d faults", name, strings.Count(out, `source="fast"`), complaints(out))
		}
	}
}
