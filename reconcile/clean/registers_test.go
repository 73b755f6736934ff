package clean_test

import (
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/reconcile/clean"
)

// columnOf gives the cells of a CSV file's column, without its header.
func columnOf(t *testing.T, data, name string) (cells []string) {
	t.Helper()
	rows := readWithOthers(data, ',', true)
	at := slices.Index(rows[0], name)
	if at < 0 {
		t.Fatalf("there is no column %s in %q", name, rows[0])
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[at])
	}
	return cells
}

func wantColumn(t *testing.T, data, name string, want ...string) {
	t.Helper()
	if got := columnOf(t, data, name); !slices.Equal(got, want) {
		t.Errorf("%s is %q, not %q", name, got, want)
	}
}

func TestRegister_ReportsRowsThatAreOneRecord(t *testing.T) {
	const in = "title,primary_type,authority_id,source,uri\n" +
		"\"Twain, Mark, 1835-1910\",agent_person,,naf,/agents/people/1\n" +
		"John Deere,agent_corporate_entity,,local,/agents/corporate_entities/2\n" +
		"Mark Twain,agent_person,NULL,ingest,/agents/people/3\n" +
		"Mark Twain,resource,,,/repositories/2/resources/4\n" +
		"\"Lee, Ann\",agent_person,,local,/agents/people/5\nAnn Lee,agent_person,,local,/agents/people/6\n"
	out, result := cleanTwice(t, viewOf(t, smallFile()), "agents.csv", in, clean.Options{})
	wantColumn(t, out, "title", "Twain, Mark, 1835-1910", "John Deere", "Twain, Mark, 1835-1910", "Mark Twain", "Lee, Ann", "Lee, Ann")
	wantColumn(t, out, "title duplicates", "merge 1", "", "merge 1", "", "merge 2", "merge 2")
	const message = `Duplicates to merge: row 2 (/agents/people/1) and row 4 (/agents/people/3) are the one record "Twain, Mark, 1835-1910"`
	wantNotice(t, result, message)
	wantNotice(t, result, "They may be namesakes")
	for _, text := range []string{"Mark Twain", "Twain, Mark, 1835-1910"} {
		if v := valueIn(t, result, text); !slices.ContainsFunc(v.Findings, func(f clean.Finding) bool { return f.Rule == "merge" && strings.HasPrefix(f.Message, message) }) {
			t.Errorf("%+v", v)
		}
	}
}

func TestRegister_IsNoTableOfItems(t *testing.T) {
	for _, in := range []string{
		"Title,Creator,Type,Source\nMark Twain,Mark Twain,Person,local\nMark Twain,Mark Twain,Person,local\n",
		"Title,Subject,uri\nMark Twain,Dogs,/repositories/2/resources/4\nMark Twain,Dogs,/repositories/2/resources/5\n",
		"Creator\nMark Twain\nMark Twain\n",
	} {
		if out, result := cleanTwice(t, viewOf(t, smallFile()), "a.csv", in, clean.Options{}); strings.Contains(out, "merge") || result.Summary.Plan.Columns[0].Name == "Title" && result.Summary.Plan.Columns[0].Cleaned() {
			t.Errorf("got %q", out)
		}
	}
}

func TestAtoM_SlotsStayInLine(t *testing.T) {
	const in = "legacyId,title,subjectAccessPoints,nameAccessPoints,eventActors,eventTypes,culture\n" +
		"1,Papers,Cookery|Dogs,Mark Twain,Ann Lee and Jo Roth||NULL|Mark Twain,Creation|Creation|Creation|Creation,en\n" +
		"2,Lettres,Cookery,Mark Twain,,,fr\n"
	view := viewOf(t, smallFile())
	out, _ := cleanTwice(t, view, "a.csv", in, clean.Options{})
	wantColumn(t, out, "subjectAccessPoints", "Cooking|Dogs", "Cookery")
	wantColumn(t, out, "nameAccessPoints", "Twain, Mark, 1835-1910", "Twain, Mark, 1835-1910")
	wantColumn(t, out, "eventActors URI", "|||http://id.loc.gov/authorities/names/n00000001", "")

	out, result := cleanTwice(t, view, "a.csv", in, clean.Options{NoLinks: true, Decisions: decisionsIn(t, "value,decision\nAnn Lee and Jo Roth,\"Lee, Ann|Roth, Jo\"\n")})
	if cell := columnOf(t, out, "eventActors")[0]; strings.Count(cell, "|") != 3 || result.Summary.ProblemCount != 1 {
		t.Errorf("got %q and %v", cell, result.Summary.Problems)
	}
}

func TestGEAR_FillsItsOwnColumns(t *testing.T) {
	const twain = "http://viaf.org/viaf/50566653"
	const in = "Title,Creator,Contributor,contributor.marcrelator,VIAF link,Spatial Coverage\n" +
		"A,Mark Twain,\"Dvořák, Antonín, 1841-1904, composer\",,,\"San Francisco, CA, U.S.A.; east=237.5833; north=37.7667\"\n" +
		"B,,\"Lee, Ann; Twain, Mark, 1835-1910, editor\",,http://viaf.org/viaf/1,\n" +
		"C,Mark Twain,\"Twain, Mark, 1835-1910, editor\",Editor,https://viaf.org/viaf/50566653/,\n" +
		"D,,\"Lee, Ann, photographer\",,,\n" +
		"E,,\"Lee, Ann, editor\",Narrator,,\n"
	view := viewOf(t, smallFile())
	for _, noLinks := range []bool{true, false} {
		out, result := cleanTwice(t, view, "a.csv", in, clean.Options{Profile: builtin("omeka-gear"), NoLinks: noLinks})
		wantColumn(t, out, "contributor.marcrelator", "Composer", "; Editor", "Editor", "", "Narrator; Editor")
		wantColumn(t, out, "VIAF link", twain, "http://viaf.org/viaf/1; "+twain, "https://viaf.org/viaf/50566653/", "", "")
		wantColumn(t, out, "Spatial Coverage", "San Francisco, CA, U.S.A.; east=237.5833; north=37.7667", "", "", "", "")
		valueIn(t, result, "San Francisco, CA, U.S.A.")
		// GEAR's list has no photographer, and the role is not lost.
		if noLinks {
			wantColumn(t, out, "Contributor", "Dvořák, Antonín, 1841-1904", "Lee, Ann; Twain, Mark, 1835-1910", "Twain, Mark, 1835-1910", "Lee, Ann, photographer", "Lee, Ann")
		} else {
			wantColumn(t, out, "Contributor role", "", "", "", "photographer", "")
		}
	}
}

func TestLectures_CleanTheirOwnColumnOfOtherNames(t *testing.T) {
	out, _ := cleanTwice(t, viewOf(t, smallFile()), "a.csv", "Title,\"Other Names (Dept. sponsors, etc.)\"\nA,Mark Twain\n", clean.Options{Profile: builtin("contentdm-lectures")})
	wantColumn(t, out, "Other Names (Dept. sponsors, etc.)", "Twain, Mark, 1835-1910")
}

func TestTable_AddsFASTOnceInARow(t *testing.T) {
	fast := func(id, heading, lcsh string) *authorities.Record {
		return &authorities.Record{Authority: authorities.FAST, ID: id, Heading: heading, Type: authorities.Topic, Links: []authorities.Link{{Scheme: "lcsh", ID: lcsh}}}
	}
	view := viewOf(t, append(smallFile(), fast("fst00000011", "Dogs", "sh00000001"), fast("fst00000012", "Steamboats", "sh00000002"), fast("fst00000013", "Cooking", "sh00000003")))
	const in = "Title,Subject,Topic,Subject FAST\nA,Dogs; Cookery,Dogs; Steamboats,\nB,Dogs; Cooking,,Dogs\nC,Nothing known,,\n"
	out, _ := cleanTwice(t, view, "a.csv", in, clean.Options{AddFAST: true})
	wantColumn(t, out, "Subject", "Dogs; Cooking", "Dogs; Cooking", "Nothing known")
	wantColumn(t, out, "Subject FAST headings", "Dogs; Cooking", "Cooking", "")
	wantColumn(t, out, "Subject FAST URIs", "http://id.worldcat.org/fast/11; http://id.worldcat.org/fast/13", "http://id.worldcat.org/fast/13", "")
	wantColumn(t, out, "Topic FAST headings", "Steamboats", "", "")
	if again, _, err := tryClean(view, "a.csv", out, clean.Options{}); again != out {
		t.Errorf("a cleaning without FAST changed its columns (%v): %q", err, again)
	}

	// FAST that is added later stands where it would have stood at once, in a list too.
	for _, in := range []string{in, "Nothing known\nDogs\nCookery\n", "Dogs\nCookery\n"} {
		atOnce, _ := cleanTwice(t, view, "a.txt", in, clean.Options{AddFAST: true})
		linked, _ := cleanTwice(t, view, "a.txt", in, clean.Options{})
		if later, _ := cleanTwice(t, view, "a.txt", linked, clean.Options{AddFAST: true}); later != atOnce {
			t.Errorf("got %q, not %q", later, atOnce)
		}
		cleanTwice(t, view, "a.txt", in, clean.Options{AddFAST: true, NoLinks: true})
	}
}

func TestTable_TheCellsBesideAValueSettleIt(t *testing.T) {
	place := func(id, heading string) *authorities.Record {
		return &authorities.Record{Authority: authorities.LCNAF, ID: id, Heading: heading, Type: authorities.Place}
	}
	view := viewOf(t, append(smallFile(), place("n00000011", "Rome (Ga.)"), place("n00000012", "Rome (Italy)"), place("n00000013", "Italy")))
	const names = "http://id.loc.gov/authorities/names/"
	out, _ := cleanTwice(t, view, "a.csv", "Title,City,State,Country,Artist,Artist Lifetime\n"+
		"A,Rome,,Italy,Osbert Quillfeather,1920-1999\nB,Rome,GA,USA,Osbert Quillfeather,1790-1860\nC,Rome,NY,USA,Osbert Quillfeather,1600-1650\n", clean.Options{})
	wantColumn(t, out, "City", "Rome", "Rome", "Rome")
	wantColumn(t, out, "State", "", "GA", "NY")
	wantColumn(t, out, "City URI", names+"n00000012", names+"n00000011", "")
	wantColumn(t, out, "Country URI", names+"n00000013", "", "")
	wantColumn(t, out, "Artist URI", names+"n00000004", names+"n00000003", "")
}

func TestTable_HasOneColumnForRolesHoweverOftenItIsCleaned(t *testing.T) {
	const in = "Title,Creator\nA,\"Twain, Mark, 1835-1910, editor\"\nB,\"Lee, Ann, editor\"\n"
	view := viewOf(t, smallFile())
	out, _ := cleanTwice(t, view, "a.csv", in, clean.Options{Decisions: decisionsIn(t, "value,decision\n\"Lee, Ann, editor\",keep\n")})
	out, _ = cleanTwice(t, view, "a.csv", out+"C,\"Twain, Mark, 1835-1910, translator\",,,,,\n", clean.Options{})
	wantColumn(t, out, "Creator role", "editor", "", "translator")
}
