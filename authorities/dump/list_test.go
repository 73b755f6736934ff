package dump_test

import (
	"encoding/csv"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	_ "authrecon/internal/testenv/seeded"
)

// loadList also returns what the reader said that it left out.
func loadList(t testing.TB, name authorities.Authority, text string) (records []authorities.Record, skips []string, err error) {
	c := dump.NewCollector(dump.Options{Scratch: t.TempDir(), Authority: name, OnSkip: func(s dump.Skip) { skips = append(skips, s.String()) }})
	if _, err := c.Read(t.Context(), dump.Input{Name: "list", Reader: strings.NewReader(text)}); err != nil {
		return nil, skips, err
	}
	if _, err := c.Group(t.Context()); err != nil {
		return nil, skips, err
	}
	err = c.Drain(t.Context(), func(r *authorities.Record) error {
		records = append(records, *r)
		return nil
	})
	return records, skips, err
}

// The linked ids are made up.
const staffList = `heading,id,type,variants,viaf,links
"Pérez, Zoë",007,person,"Perez, Z.|Zoë Pérez-Roth",123456,n 00000001; https://www.wikidata.org/wiki/Q1
Atwater Commons,B-2,Corporate body,n/a,,
`

func staffWorkbook(t *testing.T) string {
	book := excelize.NewFile()
	rows, _ := csv.NewReader(strings.NewReader(staffList)).ReadAll()
	_, _ = book.NewSheet("People")
	_ = book.SetCellStr("Sheet1", "A1", "Read this first")
	_ = book.SetCellStr("People", "A1", "Our staff")
	for i, at := range []string{"A3", "A4", "A6"} {
		_ = book.SetSheetRow("People", at, &rows[i])
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestReadList_HoweverItWasSaved(t *testing.T) {
	want := []authorities.Record{
		{
			Authority: "staff", ID: "staff_007", Heading: "Pérez, Zoë", Type: "person", Variants: []string{"Perez, Z.", "Zoë Pérez-Roth"},
			Links: []authorities.Link{{Scheme: "lcnaf", ID: "n00000001"}, {Scheme: "viaf", ID: "123456"}, {Scheme: "wikidata", ID: "Q1"}},
		},
		{Authority: "staff", ID: "staff_B-2", Heading: "Atwater Commons", Type: "corporate"},
	}
	windows, _ := charmap.Windows1252.NewEncoder().String(strings.ReplaceAll(staffList, "\n", "\r\n"))
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(staffList)
	for name, text := range map[string]string{
		"plain": staffList, "marked": "\ufeff" + staffList, "Windows": windows, "UTF-16": utf16, "NFD": norm.NFD.String(staffList),
		"title and gaps": "Our staff,,,,,\n\n" + staffList + ",,,,,\n",
		"pasted":         "```csv\n" + staffList + "Total,2\n```\n",
		"from a script":  strings.NewReplacer("123456", "123456.0", "n/a,,", ",NaN,#N/A").Replace(staffList),
		"workbook":       staffWorkbook(t),
		"other names": "Local ID;Authorised form;Kind;Variant 1;Variant 2;VIAF URI;LCCN;Wikidata\n" +
			"007; Pérez,  Zoë ;Personal name;Perez, Z.;Zoë Pérez-Roth;https://viaf.org/viaf/123456/;n00-1;q1\nB-2;Atwater Commons;organization\n",
		"a row for each variant": "ID\tNAME\tTYPE\tALIAS\tURI\n007\tPérez, Zoë\tperson\tPerez, Z.\tviaf 123456|Q1\n" +
			"B-2\tAtwater Commons\tcorporate\t\t\n007\tPérez, Zoë\t\tZoë Pérez-Roth\tn00000001\n",
	} {
		got, _, err := loadList(t, "staff", text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v %s", name, err, diff)
		}
	}
}

// Users keep generated ids in their catalogues, so these must hold in every release.
func TestReadList_GeneratedIDsAreStable(t *testing.T) {
	want := map[string]string{"staff_594d8598d2e6b71": "Fay, Robin", "staff_5c6db568eafbce9": "Brown, Elizabeth"}
	for _, text := range []string{
		"Fay, Robin\nBrown, Elizabeth\n", "\nBrown,  Elizabeth\r\n\r\nFay, Robin\r\nFay, Robin", "Name\nFay, Robin\nBrown, Elizabeth\n",
		"Our staff\n\nHeading\n\"Fay, Robin\"\n\"Brown, Elizabeth\"\n", "id,heading\n,\"Fay, Robin\"\n,\"Brown, Elizabeth\"\n",
	} {
		records, _, err := loadList(t, "staff", text)
		got := map[string]string{}
		for _, r := range records {
			got[r.ID] = r.Heading
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%q: %v %s", text, err, diff)
		}
	}
}

var localIDShape = regexp.MustCompile(`^[a-z][\w-]*_[\w-]+$`)

func TestReadList_IDsNeverCollide(t *testing.T) {
	type origin struct{ list, own string }
	seen := map[string]origin{}
	rapid.Check(t, func(rt *rapid.T) {
		o := origin{rapid.StringMatching(`a[a_-]{0,2}`).Draw(rt, "list"), rapid.StringMatching(`[a_/é-]{1,3}|n79021164|102333412`).Draw(rt, "id")}
		records, _, err := loadList(t, authorities.Authority(o.list), "heading,id\nX,"+o.own+"\n")
		if err != nil {
			rt.Fatal(err)
		}
		id := records[0].ID
		if _, published := authorities.ParseID(id); published || !localIDShape.MatchString(id) {
			rt.Fatalf("%v has the id %q", o, id)
		}
		if other, ok := seen[id]; ok && other != o {
			rt.Fatalf("%v and %v share %q", o, other, id)
		}
		seen[id] = o
	})
}

func TestReadList_NamesEachFault(t *testing.T) {
	for text, want := range map[string]string{
		"heading,id\nA,1\nB,1\n":                      `Row 3: "B" has the same id as "A" in row 2`,
		"heading,viaf\nA,111111\nA,222222\n":          `Row 3: "A" is also in row 2`,
		"heading,type\nA,person\n\nB,faculty\nC,x\n":  `Row 4: there is no type "faculty"`,
		"heading,viaf\nA,1.20149E+20\n":               "rounded by a spreadsheet",
		"heading,viaf\nA,120149294364280000000\n":     "rounded by a spreadsheet",
		"heading,lccn\nA,102333412\n":                 `Row 2: "102333412" in the column "lccn" is not an id`,
		"heading,links\nA,102333412\n":                "bare number",
		"heading,variants\nA,B\nC,D\nTwain, Mark\n":   "Row 4: the heading seems to be cut at a comma",
		"heading,id\nA,1\nB,2\nTwain,Mark,3\n":        "Row 4: it has more cells",
		"heading,id\nA,1\n\"B,2\nC,3\n":               "Row 3: a quotation mark",
		"id,who\n1,A\n":                               `none of its columns (id, who) is named "heading"`,
		"1,A\n2,B\n":                                  "Row 1: it has several columns",
		"name,Name\nA,B\n":                            "two columns",
		"heading,id\n":                                "no headings",
		"heading\n\xd2\xee\xeb\xf1\xf2\xee\xe9\n":     "save the list as CSV UTF-8",
		strings.Repeat("x", 3000):                     "Row 1: the heading is longer",
		"name,type\n" + strings.Repeat("A,zzz\n", 25): "15 more faulty rows",
	} {
		if _, _, err := loadList(t, "staff", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", text, err, want)
		}
	}
}

func TestReadList_SaysWhatItLeavesOut(t *testing.T) {
	records, skips, err := loadList(t, "staff", "heading,room,uri\nA,1,http://example.org/1\nB,2,\n,3,\n")
	if err != nil || len(records) != 2 {
		t.Fatalf("got %v, %v", records, err)
	}
	for _, want := range []string{`the column "room"`, "row 4: it has no heading", "links to other files"} {
		if !strings.Contains(strings.Join(skips, "\n"), want) {
			t.Errorf("%q lacks %q", skips, want)
		}
	}
}

func TestReadList_AsSpreadsheetsLeaveIt(t *testing.T) {
	records, notes, err := loadList(t, "staff", "heading,id\n\"Pérez, Zoë\",17.0\n\"PEREZ, ZOE.\",18\n")
	if err != nil || len(records) != 2 || records[0].ID != "staff_17" || len(notes) != 1 || !strings.Contains(notes[0], "row 3 clashes with") {
		t.Errorf("got %+v, %q, %v", records, notes, err)
	}
	shiftJIS, _ := japanese.ShiftJIS.NewEncoder().String("heading\n山田, 太郎\n鈴木, はなこ\n東京のとしょかん\n")
	if _, _, err := loadList(t, "staff", shiftJIS); err == nil || !strings.Contains(err.Error(), "Shift") {
		t.Errorf("Shift-JIS gave %v", err)
	}
}

func FuzzReadList(f *testing.F) {
	for _, seed := range []string{staffList, "A\nB", "sep=;\nid;name\n1;\"a\"\"\n", "x,heading\n,\n a"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		records, _, _ := loadList(t, "staff", "\n"+text)
		for _, r := range records {
			if r.MARC == "" && (r.Heading == "" || !localIDShape.MatchString(r.ID)) {
				t.Fatalf("got %+v", r)
			}
		}
	})
}
