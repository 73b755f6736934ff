package clean_test

import (
	"fmt"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/reconcile/clean"
)

// trapView holds invented records that invite a wrong or a poorer value.
func trapView(t testing.TB, more ...*authorities.Record) *index.View {
	var records []*authorities.Record
	add := func(id, line string, variants ...string) *authorities.Record {
		f, _ := marc.ParseField(line)
		link, _ := authorities.ParseID(id)
		r := &authorities.Record{
			Authority: authorities.Authority(link.Scheme), ID: id, Heading: f.Heading(), Type: f.Type(), MARC: line, Variants: variants, SubdivisionOnly: line[1] == '8',
		}
		records = append(records, r)
		return r
	}
	add("n00000001", "1001 $aHarbottle, Edwin,$d1835-1910", "Харботл, Эдвин, 1835-1910")
	add("n00000002", "1001 $aZellweger, Marit")
	add("n00000003", "1000 $aPierrette,$d1961-")
	add("n00000004", "1102 $aBureau of Urban Studies", "BUS")
	old := add("n00000005", "151  $aOldland")
	old.NotSubject, old.SubjectHeading = true, "Newland"
	add("n00000006", "151  $aNewland")
	add("n00000007", "1001 $aAshcombe, R. T.$q(Rufus Tobias),$d1880-1931", "Ashcombe, Rufus Tobias, 1880-1931")
	add("n00000008", "1001 $aAshcombe, R. T.$q(Rufus Tobias),$d1880-1931.$tSongs;$oarranged")
	add("n00000009", "130 0$aQuay papers (Wexcombe)", "Quay papers series")
	add("n00000010", "151  $aNew York (State)")
	add("n00000011", "1001 $aKurosaki, Jun,$d1850-1922", "黒崎純, 1850-1922")
	add("sh00000001", "150  $aCats")
	add("sh00000002", "150  $aSailors", "Seafarers")
	add("sh00000003", "150  $aPierrette (Fictitious character)")
	add("sh00000004", "180  $xHistory")
	add("sh00000005", "150  $aPain")
	add("sh00000006", "150  $aMonkeys")
	add("sh00000007", "150  $aCats$xHistory")
	add("sh00000008", "150  $aArts, Mercian")
	add("sh00000009", "150  $aArt")
	return viewOf(t, append(records, more...))
}

func TestClean_DoesNoHarmToATable(t *testing.T) {
	view := trapView(t)
	// Each line is a header, a row, and the row as it must become, if it changes.
	for line := range strings.Lines(strings.TrimSpace(`
		title,subject,date @ A,Pierrette,1916
		title,subject @ A,bus
		title,creator @ A,BUS
		title,subject @ A,"Art, Mercian"
		title,subject @ A,Donkeys
		title,subject @ A,Oldland
		id,dc.title,dc.subject[fr] @ 1,A,pain||cats
		title,creator @ A,"Zellweger, Marit, 1701-1760"
		title,creator @ A,"Mr. Pike, Mr. T. Roach"
		title,creator @ A,"Roach, Tess, $d 1890-1950" @ A,"Roach, Tess, 1890-1950"
		title,creator @ A,Edwin Harbottle?
		title,creator @ A,[Edwin Harbottle]
		title,creator @ A,"Harbottle, Edwin, 1835-1910 (attributed)"
		title,creator @ A,"Харботл, Эдвин"
		title,creator @ A,http://id.loc.gov/authorities/names/n00000001
		title,creator @ A,Wexcombe Independent
		title,creator @ A,"Edwin Harbottle, sculptor" @ A,"Harbottle, Edwin, 1835-1910, sculptor"
		title,creator @ A,edited by Edwin Harbottle
		title,creator,date @ A,Edwin Harbottle,634 @ A,"Harbottle, Edwin, 1835-1910",634
		title,subject @ A,cats|~|seafarers @ A,Cats|~|Sailors
		title,subject @ A,Seafarers--History @ A,Sailors--History
		title,subject @ A,"Ashcombe, R. T. (Rufus Tobias), 1880-1931. Songs; arranged"
		id,title,field_linked_agent @ 1,A,relators:pht:person:Edwin Harbottle @ 1,A,"relators:pht:person:Harbottle, Edwin, 1835-1910"
		id,dc.title,dc.contributor.author @ 1,A,"Harbottle, E.::n00000001::600" @ 1,A,"Harbottle, Edwin, 1835-1910::n00000001::600"
		dcterms:title,dcterms:subject @ A,http://id.loc.gov/authorities/subjects/sh00000002 Seafarers @ A,http://id.loc.gov/authorities/subjects/sh00000002 Sailors
		OBJECTID,TITLE,PEOPLE,STERMS @ 1,A,Edwin Harbottle,seafarers @ 1,A,"Harbottle, Edwin, 1835-1910",Sailors
		title,people_agent_header_1,subject_1_term @ A,Edwin Harbottle,cats @ A,"Harbottle, Edwin, 1835-1910",Cats
		title,keywords,author1_fname,author1_lname @ A,"cats, seafarers",Edwin,Harbottle @ A,"Cats, Sailors",Edwin,Harbottle`)) {
		parts := strings.Split(strings.TrimSpace(line), " @ ")
		got, _ := cleanTwice(t, view, "a.csv", parts[0]+"\n"+parts[1]+"\n", clean.Options{NoLinks: true})
		if want := parts[0] + "\n" + parts[len(parts)-1] + "\n"; got != want {
			t.Errorf("%s got %s", line, got)
		}
	}
}

func TestClean_DoesNoHarmToMARC(t *testing.T) {
	view := trapView(t)
	for line := range strings.Lines(links.Replace(strings.TrimSpace(`
		700  1\$aZellweger, Marit$q(Marit Anna),$d1701-1760.
		710  2\$aBUS.
		651  \0$aOldland.
		650  \0$aCats$zNew York (State)$zNew York$xHistory.
		650  \0$aCats$xHistory.$0SH/1 => 650  \0$aCats$xHistory.$0SH/1$0SH/7
		650  \0$aSeafarers$zNewland$xHistory. => 650  \0$aSailors$zNewland$xHistory.
		700  12$aAshcombe, Rufus Tobias,$d1880-1931.$tOther poems. => 700  12$aAshcombe, R. T.$q(Rufus Tobias),$d1880-1931.$tOther poems.
		800  1\$aAshcombe, Rufus Tobias,$d1880-1931.$tWorks ;$v3. => 800  1\$aAshcombe, R. T.$q(Rufus Tobias),$d1880-1931.$tWorks ;$v3.
		830  \0$aQuay papers series ;$v3. => 830  \0$aQuay papers (Wexcombe) ;$v3.$0NAF/9
		700  1\$aХарботл, Эдвин,$d1835-1910. => 700  1\$aХарботл, Эдвин,$d1835-1910.$0NAF/1
		700  1\$aOdegaÌŠrd, Liv,$eeditor. => 700  1\$aOdegård, Liv,$eeditor.`))) {
		before, after, changes := strings.Cut(strings.TrimSpace(line), " => ")
		if !changes {
			after = before
		}
		got, result := cleanTwice(t, view, "a.mrk", mrkStart+before+"\r\n\r\n", clean.Options{})
		if got = strings.TrimSpace(strings.TrimPrefix(got, mrkStart)); got != after || result.Summary.Counts[clean.Conflict] > 0 {
			t.Errorf("%s\n got %s\nwant %s", before, got, after)
		}
		for _, v := range result.Values {
			if len(v.Candidates) > 0 && strings.Contains(v.Candidates[0].Label, "New York--New York") || v.Value == "Oldland" && v.Candidates[0].Label != "Newland" {
				t.Errorf("%s: offered %+v", before, v.Candidates)
			}
		}
	}
	got, _ := cleanTwice(t, view, "a.mrk", mrkStart+"700  1\\$6880-01$aKurosaki, Jun,$d1850-\r\n=880  1\\$6700-01$a黒崎純,$d1850-\r\n\r\n", clean.Options{NoLinks: true})
	if strings.Count(got, "$d1850-1922") != 2 {
		t.Errorf("the 880 did not follow: %s", got)
	}
}

func TestClean_SaysWhatItLeftAndWhy(t *testing.T) {
	export := "Title,Creator,Subject,Sitter Name\nA,\"Edwin Harbottle, sculptor\",Donkeys,\"Roach, Tess\"\nB,Edwin Harbottle?,Pierrette,\"Pike, Ann\"\n"
	got, result := cleanTwice(t, trapView(t), "a.csv", export, clean.Options{})
	if !strings.Contains(got, "Creator role") || !strings.Contains(got, "matched,sculptor") {
		t.Errorf("the role is not in a column: %s", got)
	}
	if v := valueIn(t, result, "Edwin Harbottle?"); v.Doubt != "would lose a mark of doubt" || v.Candidates[0].ID != "n00000001" {
		t.Errorf("got %+v", v)
	}
	if v := valueIn(t, result, "Donkeys"); v.Proposed != "" {
		t.Errorf("got %+v", v)
	}
	wantNotice(t, result, "Sitter Name")
}

func TestClean_ALibrarysOwnTermAppliesInsideStrings(t *testing.T) {
	view := trapView(t, &authorities.Record{Authority: "ours", ID: "ours_1", Type: authorities.Topic, Heading: "Mariners", Variants: []string{"Sailors"}})
	got, _ := cleanTwice(t, view, "a.mrk", mrkStart+"650  \\0$aSailors$xHistory.\r\n\r\n", clean.Options{NoLinks: true})
	if !strings.Contains(got, `650  \7$aMariners$xHistory.$2local`) {
		t.Errorf("got %s", got)
	}
}

func TestClean_ReadsOddFiles(t *testing.T) {
	view := trapView(t)
	got, _ := cleanTwice(t, view, "a.csv", "id,mods.roleTerm,mods.subject.topic\n1,Creator,cats\n2,Creator,pain\n", clean.Options{NoLinks: true, Columns: []string{"mods.subject.topic=subject"}})
	if !strings.HasSuffix(got, "1,Creator,Cats\n2,Creator,Pain\n") {
		t.Errorf("a row was taken for the header: %s", got)
	}
	got, result := cleanTwice(t, view, "a.xml", `<a><a xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:subject>cats</dc:subject></a></a>`, clean.Options{})
	if !strings.Contains(got, ">Cats<") || result.Summary.ProblemCount > 0 {
		t.Errorf("got %s, %v", got, result.Summary.Problems)
	}
	if _, _, err := tryClean(view, "a.csv", "Creator"+strings.Repeat(",x", 16_385)+"\nA\n", clean.Options{}); err == nil || !strings.Contains(err.Error(), "16") {
		t.Errorf("too wide a header gave %v", err)
	}
	_, result = cleanTwice(t, view, "a.xml", `<mods xmlns="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink">`+
		links.Replace(`<name xlink:href="NAF/2"><namePart>Harbottle, Edwin, 1835-1910</namePart></name></mods>`), clean.Options{})
	if result.Summary.Counts[clean.Conflict] != 1 {
		t.Errorf("another's link is no conflict: %+v", result.Values[0])
	}
	// The title has 11 characters and 12 bytes, and the lengths count the former.
	fields := "10\x1faCafés.\x1e" + " 0\x1facats.\x1e"
	record := fmt.Sprintf("%05dnam a2200049 a 4500245001100000650001000011\x1e%s\x1d", 49+21+1, fields)
	got, result, err := tryClean(view, "a.mrc", record, clean.Options{NoLinks: true})
	if err != nil || !strings.Contains(got, "Cats.") || !strings.Contains(got, "Cafés.") {
		t.Fatalf("got %q, %v", got, err)
	}
	wantNotice(t, result, "count characters")
}
