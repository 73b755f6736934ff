package clean_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/internal/testenv"
	_ "authrecon/internal/testenv/seeded"
	"authrecon/reconcile/clean"
)

func withThesauri() []*authorities.Record {
	term := func(a authorities.Authority, id, heading string, variants ...string) *authorities.Record {
		return &authorities.Record{Authority: a, ID: id, Heading: heading, Type: authorities.Topic, Variants: variants}
	}
	kites := term("toys", "toys_1", "Kites", "Box kites")
	kites.Address = "https://example.org/toys/1"
	return append(smallFile(), kites, term("aat", "300000001", "photographs", "photos"), term("aat", "300000002", "steamboats"),
		term("mesh", "D000001", "Neoplasms", "Tumors"), term("cyac", "sj00000001", "Dogs", "Puppies"),
		term("lcdgt", "dg0000000001", "Teenagers", "Teens"), term("lcmpt", "mp0000000001", "cello", "violoncello"))
}

const namesAt, subjectsAt = "http://id.loc.gov/authorities/names/", "http://id.loc.gov/authorities/subjects/"

func findingAid(header, description string) string {
	return `<?xml version="1.0"?>` + "\n" + `<!DOCTYPE ead SYSTEM "ead.dtd" [<!ENTITY who "Mark Twain">]>` + "\n<ead><" + header + "/><archdesc>" + description + "</archdesc></ead>"
}

func TestEAD_AccessPoints(t *testing.T) {
	view := viewOf(t, withThesauri())
	for _, c := range [][3]string{
		{"eadheader", "<persname>\n Mark\n Twain </persname>", `<persname authfilenumber="` + namesAt + `n00000001" source="naf">` + "\n Twain, Mark, 1835-1910 </persname>"},
		{"eadheader", `<subject source="LCSH">Cookery -- History.</subject>`, `<subject source="LCSH">Cooking -- History.</subject>`},
		{"eadheader", `<genreform source="aat">Photos.</genreform>`, `<genreform source="aat" authfilenumber="http://vocab.getty.edu/aat/300000001">Photographs.</genreform>`},
		{"eadheader", `<persname source="naf" authfilenumber="n 00000004">Quillfeather, O.</persname>`, `<persname source="naf" authfilenumber="n 00000004">Quillfeather, Osbert, 1920-1999</persname>`},
		{"eadheader", `<persname normal="Mark Twain">Old Sam</persname>`, `<persname normal="Twain, Mark, 1835-1910" authfilenumber="` + namesAt + `n00000001" source="naf">Old Sam</persname>`},
		{"eadheader", `<persname>Twain, Mark, 1835-1910, editor</persname>`, `<persname role="editor" authfilenumber="` + namesAt + `n00000001" source="naf">Twain, Mark, 1835-1910</persname>`},
		{"eadheader", `<subject authfilenumber="A7" source="lcsh">Dogs</subject>`},
		{"eadheader", `<subject source="rad">cookery </subject><subject source="tgm">cookery--history</subject><persname source="local">Mark Twain</persname>`},
		{"eadheader", `<p>See <persname>Mark Twain</persname>.</p><persname>&who;</persname>`},
		{"control", `<subject><part>Cookery</part></subject>`, `<subject identifier="` + subjectsAt + `sh00000003" source="lcsh"><part>Cooking</part></subject>`},
		{"control", `<persname><part localtype="surname">Twain</part><part localtype="forename">Mark</part></persname>`,
			`<persname normal="Twain, Mark, 1835-1910" identifier="` + namesAt + `n00000001" source="naf"><part localtype="surname">Twain</part><part localtype="forename">Mark</part></persname>`},
	} {
		wrap := func(points string) string {
			return findingAid(c[0], "<did><repository><persname>Mark Twain</persname></repository></did><dsc><c><did/><controlaccess><controlaccess>"+points+"</controlaccess></controlaccess></c></dsc>")
		}
		if c[2] == "" {
			c[2] = c[1]
		}
		if got, _ := cleanTwice(t, view, "", wrap(c[1]), clean.Options{}); got != wrap(c[2]) {
			t.Errorf("got  %s\nwant %s", got, wrap(c[2]))
		}
	}
}

func TestEAD_ComponentsTakeTheCollectionsDates(t *testing.T) {
	const creator = "<origination><persname>Quillfeather, Osbert</persname></origination>"
	in := findingAid("eadheader", `<did><unitdate normal="1830/1850">x</unitdate></did><dsc><c01><did><unitdate>1700</unitdate>`+creator+"</did></c01><c01><did>"+creator+"</did></c01></dsc>")
	out, _ := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{})
	if strings.Count(out, "1790-1860") != 1 || !strings.Contains(out, "1700</unitdate>"+creator) {
		t.Error(out)
	}
}

var accessPoint = regexp.MustCompile(`(?s)<(?:persname|corpname|famname|subject|geogname|genreform|occupation)\b[^>]*>.*?</(?:persname|corpname|famname|subject|geogname|genreform|occupation)>`)

// Every heading of each sample is decided for one record, so that all that can change does.
func TestEAD_SamplesStayValid(t *testing.T) {
	dir, xmllint := testenv.Shared(t, "data", "ead"), testenv.Program(t, "xmllint")
	for name, count := range map[string]int{
		"2002-aspace-princeton": 20, "2002-dtd-aspace-bentley": 36, "2002-dtd-clements": 27, "2002-dtd-entity-milwaukee": 1, "2002-emory": 105,
		"2002-atom-laurier": 3, "ead3-aspace-ncsu": 29, "ead3-minnesota": 20,
	} {
		in := string(must(os.ReadFile(filepath.Join(dir, name+".xml"))))
		_, first := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{})
		decisions := "value,identifier,decision\n"
		for _, v := range first.Values {
			if row := `"` + v.Value + `","` + v.Identifier + `",n00000002` + "\n"; !strings.Contains(decisions, row) {
				decisions += row
			}
		}
		out, result, err := tryClean(viewOf(t, smallFile()), "", in, clean.Options{Decisions: decisionsIn(t, decisions)})
		if err != nil || result.Summary.Values != count || result.Summary.Counts[clean.Decided] < count*2/3 {
			t.Fatalf("%s: %v, %+v", name, err, result.Summary.Counts)
		}
		undeclared := strings.NewReplacer(`"ascii"`, `"UTF-8"`)
		if accessPoint.ReplaceAllString(undeclared.Replace(in), "") != accessPoint.ReplaceAllString(out, "") {
			t.Errorf("%s changed outside its access points", name)
		}
		schema := []string{"--dtdvalid", "ead2002.dtd"}
		if strings.HasPrefix(name, "ead3") {
			schema = []string{"--schema", "ead3.xsd"}
		} else if strings.Contains(in, `xmlns="urn:isbn`) {
			schema = []string{"--schema", "ead2002.xsd"}
		}
		faults := func(text string) (int, string) {
			cmd := exec.CommandContext(t.Context(), xmllint, append([]string{"--nonet", "--noout", "-"}, schema...)...)
			cmd.Dir, cmd.Stdin, cmd.Env = filepath.Join(dir, "schemas"), strings.NewReader(text), []string{"XML_CATALOG_FILES=catalog.xml"}
			said, _ := cmd.CombinedOutput()
			return cmd.ProcessState.ExitCode()*1000 + bytes.Count(said, []byte("error")), string(said)
		}
		before, _ := faults(in)
		if after, said := faults(out); after != before || before >= 1000 && !strings.Contains(name, "milwaukee") {
			t.Errorf("%s: %s", name, said)
		}
	}
}

var eadSeed = findingAid("control", `<did><unitdatestructured><datesingle>1840</datesingle></unitdatestructured><origination><persname><part>Mark Twain</part></persname></origination></did>`+
	`<controlaccess><subject normal="Cookery"><part localtype="a">x</part><part>y</part></subject><corpname role="">A <subarea>B</subarea></corpname><name/></controlaccess>`)

func TestEAD_DamageGivesAnErrorOrLosesNoMarkup(t *testing.T) {
	view := viewOf(t, smallFile())
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(0, len(eadSeed)).Draw(t, "from")
		to := rapid.IntRange(from, min(from+30, len(eadSeed))).Draw(t, "to")
		in := eadSeed[:from] + rapid.SampledFrom([]string{"", "<", "&x;", "<part/>", "</did>", "\xff", "<!-- -->", " -- "}).Draw(t, "put") + eadSeed[to:]
		if out, result, err := tryClean(view, "", in, clean.Options{}); err == nil && result.Summary.Plan.Format == "ead" && strings.Count(out, "<") != strings.Count(in, "<") {
			t.Fatalf("%s\n%s", in, out)
		}
	})
}

func FuzzArchives(f *testing.F) {
	view := viewOf(f, smallFile())
	f.Add(eadSeed)
	f.Add(zipOf("a.xml", eadSeed, "b.csv", "Title,Creator\nA,Mark Twain\n"))
	f.Fuzz(func(t *testing.T, in string) {
		_, _, err := tryClean(view, "", in, clean.Options{})
		if _, blamed := errors.AsType[*clean.InputError](err); err != nil && !blamed {
			t.Fatal(err)
		}
	})
}

func zipOf(namesAndTexts ...string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for file := range slices.Chunk(namesAndTexts, 2) {
		must(io.WriteString(must(archive.Create(file[0])), file[1]))
	}
	must(0, archive.Close())
	return b.String()
}

func TestZip_IsOneJob(t *testing.T) {
	ascii := strings.Replace(findingAid("eadheader", "<controlaccess><subject>Nothing known</subject></controlaccess>"), `"1.0"`, `"1.0" encoding="ascii"`, 1)
	files := []string{
		"a/one.csv", "Title,Subject\nA,Cookery|Dogs\n", "a/two.csv", "Title,Subject\nB,Cookery; Dogs\n", "dvorak.csv", "Title,Creator\nC,Antonin Dvorak\n",
		"ascii.xml", ascii, "cut.xml", eadSeed[:300], "notes.txt", "Mark Twain\nJohn Smith\n", "scan.jpg", "\xff\xd8Mark Twain",
	}
	out, result := cleanTwice(t, viewOf(t, smallFile()), "all.zip", zipOf(files...), clean.Options{NoLinks: true})
	files[1], files[3], files[5] = "Title,Subject\nA,Cooking|Dogs\n", "Title,Subject\nB,Cooking; Dogs\n", "Title,Creator\nC,\"Dvořák, Antonín, 1841-1904\"\n"
	archive := must(zip.NewReader(strings.NewReader(out), int64(len(out))))
	for file := range slices.Chunk(files, 2) {
		if got := strings.TrimPrefix(string(must(fs.ReadFile(archive, file[0]))), "\ufeff"); got != file[1] {
			t.Errorf("%s is %q", file[0], got)
		}
	}
	if v := valueIn(t, result, "Cookery"); v.Count != 2 || v.Examples[1].Place != "a/two.csv, row 2" {
		t.Errorf("%+v", v)
	}
	if p := result.Summary.Problems; len(p) != 1 || p[0].Place != "cut.xml" {
		t.Errorf("%+v", p)
	}
	if _, _, err := tryClean(viewOf(t, smallFile()), "", zipOf("scan.jpg", "x"), clean.Options{}); err == nil || !strings.Contains(err.Error(), "no file that can be cleaned") {
		t.Error(err)
	}
}

func TestThesauri_AreSearchedOnlyWhereNamed(t *testing.T) {
	view := viewOf(t, withThesauri())
	const table = "Title,Subject\nA,Steamboats; Tumors; Box kites; photos\n"
	for names, want := range map[string]string{"": "Steamboats; Tumors; Box kites; photos", "mesh,toys": "Steamboats; Neoplasms; Kites; photos", "aat": "steamboats; Tumors; Box kites; photographs"} {
		if out, _ := cleanTwice(t, view, "", table, clean.Options{Authorities: strings.Fields(names)}); !strings.Contains(strings.ToLower(out), strings.ToLower(want)) {
			t.Errorf("%q: %s", names, out)
		}
	}
	out, result := cleanTwice(t, view, "", table, clean.Options{Authorities: []string{"aat,toys"}, Decisions: decisionsIn(t, "value,decision\nTumors,aat:300000001\nphotos,http://vocab.getty.edu/aat/300000002\nSteamboats,toys:toys_1\n")})
	if valueIn(t, result, "Tumors").URI != "http://vocab.getty.edu/aat/300000001" || valueIn(t, result, "photos").Result != "steamboats" || !strings.Contains(out, "https://example.org/toys/1") {
		t.Error(out)
	}
	const head = "=LDR  00000nam a2200000 a 4500\n=245  10$aA\n"
	if got, _ := cleanTwice(t, view, "", head+`=650  \2$aSteamers.`+"\n", clean.Options{Decisions: decisionsIn(t, "value,decision\nSteamers,sh00000002\n")}); strings.Contains(got, "Steamboats") {
		t.Errorf("a decision for LCSH changed a term of MeSH: %s", got)
	}
	for _, c := range [][2]string{
		{`=650  \2$aTumors.`, `=650  \2$aNeoplasms.$0http://id.nlm.nih.gov/mesh/D000001`},
		{`=650  \2$aTumors$xtherapy.`, `=650  \2$aNeoplasms$xtherapy.`},
		{`=650  \1$aPuppies.`, `=650  \1$aDogs.$0http://id.loc.gov/authorities/childrensSubjects/sj00000001`},
		{`=655  \7$aPhotos.$2aat.`, `=655  \7$aPhotographs.$2aat.$0http://vocab.getty.edu/aat/300000001`},
		{`=650  \7$aBox kites.$2toys`, `=650  \7$aKites.$2toys$0https://example.org/toys/1`},
		{`=650  \7$acookery  .$2other`, `=650  \7$acookery  .$2other`},
		{`=385  \\$aTeens$2lcdgt`, `=385  \\$aTeenagers$2lcdgt$0http://id.loc.gov/authorities/demographicTerms/dg0000000001`},
		{`=382  01$avioloncello$n1$apiano$n1$2lcmpt`, `=382  01$acello$n1$apiano$n1$2lcmpt`},
	} {
		if out, _ := cleanTwice(t, view, "", head+c[0]+"\n", clean.Options{}); out != head+c[1]+"\n" {
			t.Errorf("%s became %s", c[0], out)
		}
	}
}

func TestList_CalledAATIsStillAList(t *testing.T) {
	view := viewOf(t, append(smallFile(), &authorities.Record{Authority: "aat", ID: "aat_1", Heading: "Hounds", Variants: []string{"Dogs"}}))
	_, result := cleanTwice(t, view, "", "Title,Subject\nA,Dogs\n", clean.Options{})
	if v := valueIn(t, result, "Dogs"); v.Result != "Hounds" || v.URI != "" {
		t.Errorf("%+v", v)
	}
	out, _ := cleanTwice(t, view, "", "Title,Subject\nA,Curs\n", clean.Options{Decisions: decisionsIn(t, "value,decision\nCurs,aat:aat_1\n")})
	if again, _ := cleanTwice(t, view, "", out, clean.Options{}); again != out || !strings.Contains(out, "Hounds,aat:aat_1") {
		t.Error(out, again)
	}
	const record = "=LDR  00000nam a2200000 a 4500\n=245  10$aA\n=655  \\7$aDogs.$2aat\n"
	if out, _ := cleanTwice(t, view, "", record, clean.Options{}); out != record {
		t.Error(out)
	}
}

func TestMODS_Before34HasNoValueURI(t *testing.T) {
	out, result := cleanTwice(t, viewOf(t, smallFile()), "", `<mods version="3.3"><subject><topic>Cookery</topic></subject></mods>`, clean.Options{})
	if out != `<mods version="3.3"><subject authority="lcsh"><topic>Cooking</topic></subject></mods>` || valueIn(t, result, "Cookery").URI == "" {
		t.Error(out)
	}
	wantNotice(t, result, "only in the report")
}

func TestWorkbook_LinksStayInsideATable(t *testing.T) {
	in := smallWorkbook(t, func(f *excelize.File) error {
		return errors.Join(f.SetCellStr("Items", "E3", "a note"), f.AddTable("Items", &excelize.Table{Range: "A2:C4"}))
	})
	out, _ := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{})
	f := must(excelize.OpenReader(strings.NewReader(out)))
	if got := []string{must(f.GetTables("Items"))[0].Range, must(f.GetCellValue("Items", "G3")), must(f.GetCellValue("Items", "I3"))}; !slices.Equal(got, []string{"A2:G4", "matched", "a note"}) {
		t.Error(got)
	}
}
