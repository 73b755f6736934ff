package clean_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"authrecon/authorities"
	"authrecon/reconcile/clean"
)

const (
	toReview = "Title\tCreator\nA\tSmith, John\nB\tRoth, A.\nC\tMark Twain\nD\tSmith, John\nE\tH. P.\n"
	reviewed = "Title\tCreator\nA\tSmith, John\nB\tRoth, Albért\nC\tMark Twain\nD\tSmith, John\nE\tPennyfeather, Harriet, 1901-1980\n"
)

func TestDecisions_Version1StillOpens(t *testing.T) {
	file, err := os.ReadFile("testdata/decisions-v1.csv")
	if err != nil {
		t.Fatal(err)
	}
	got, result := cleanTwice(t, viewOf(t, smallFile()), "", toReview, clean.Options{NoLinks: true, Decisions: decisionsIn(t, string(file))})
	if v := valueIn(t, result, "Smith, John"); got != reviewed || v.ID != "n00000005" || v.Status != clean.Decided {
		t.Errorf("got %q and %+v", got, v)
	}
}

func TestReport_ComesBackAsDecisionsHoweverItWasSaved(t *testing.T) {
	view := viewOf(t, smallFile())
	_, result := cleanTwice(t, view, "", toReview, clean.Options{})
	rows := reportRows(t, result)
	if diff := cmp.Diff([]string{"2", "Smith, John", "review", ""}, rows[1][:4]); diff != "" {
		t.Error(diff)
	}
	answers := map[string]string{"Smith, John": "n 00000005", "Roth, A.": "Roth, Albért", "Mark Twain": " Keep", "H. P.": "http://viaf.org/viaf/1234567890123456789012"}
	book := excelize.NewFile()
	for i, row := range rows {
		if i > 0 {
			row[3] = answers[row[1]]
		}
		slices.Reverse(row)
		cell, _ := excelize.CoordinatesToCellName(1, i+2)
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	saved := func(comma rune) string {
		var b bytes.Buffer
		w := csv.NewWriter(&b)
		if w.Comma = comma; w.WriteAll(rows) != nil {
			t.Fatal(w.Error())
		}
		return b.String()
	}
	workbook, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	for name, file := range map[string]string{
		"commas": saved(','), "tabs": saved('\t'), "xlsx": workbook.String(), "a code page": must(charmap.Windows1252.NewEncoder().String(saved(';'))),
	} {
		if got, _ := cleanTwice(t, view, "", toReview, clean.Options{NoLinks: true, Decisions: decisionsIn(t, file)}); got != reviewed {
			t.Errorf("%s: got %q", name, got)
		}
	}
	linked, _ := cleanTwice(t, view, "", toReview, clean.Options{Decisions: decisionsIn(t, saved(','))})
	if again, _ := cleanTwice(t, view, "", linked, clean.Options{}); again != linked {
		t.Errorf("without the decisions, the cleaned file became %q", again)
	}
}

func TestDecisions_WrongOnesAreErrorsWithTheirRow(t *testing.T) {
	view := viewOf(t, smallFile())
	for answer, want := range map[string]string{
		"n99999999": "no loaded authority", "n123": "no loaded authority", "http://example.org/1": "no loaded authority", "2": "no loaded authority",
		"sh00000001": "no name", "1.23457E+21": "rounded", "1234567890123450000000": "rounded",
		"Yes": "no decision", "kepe": "no decision", "keep it": "no decision", "?": "no decision", "#NAME?": "no decision",
		"Roth, Albert": "more cells",
	} {
		d, err := clean.ReadDecisions(strings.NewReader("kind,value,decision\nname,A,keep\nname,B," + answer + "\n"))
		if err == nil {
			_, _, err = tryClean(view, "", toReview, clean.Options{Decisions: d})
		}
		if err == nil || !strings.Contains(err.Error(), "row 3: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", answer, err, want)
		}
	}
	for file, want := range map[string]string{
		"value,decision\n“a”,Andr\xe9\n": "another encoding",
		"value,answer\na,b\n":            "no header", "value,decision,version\na,keep,4\n": "version 4", "value,decision,version\na,keep,3\n": "item key", "value,decision\na,keep\na,B c\n": "row 2",
	} {
		if _, err := clean.ReadDecisions(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func TestDecisions_RestoreANumberThatLostNoDigit(t *testing.T) {
	view := viewOf(t, smallFile())
	for _, number := range []string{"50566653", "50566653.0", "50,566,653", "5.0566653E7", "5,0566653E+07"} {
		_, result := cleanTwice(t, view, "", "Creator\nM. T.\n", clean.Options{Decisions: decisionsIn(t, "value\tdecision\nM. T.\t"+number)})
		if v := valueIn(t, result, "M. T."); v.ID != "n00000001" {
			t.Errorf("%s: got %+v", number, v)
		}
	}
}

func TestDecisions_FollowAFormToItsOwnDecision(t *testing.T) {
	d := decisionsIn(t, "value\tdecision\nJ. Smith\tSmith, J.\nSmith, J.\tn00000005\nGone\tkeep\n")
	_, result := cleanTwice(t, viewOf(t, smallFile()), "", "Creator\nJ. Smith\n", clean.Options{Decisions: d})
	if v := valueIn(t, result, "J. Smith"); v.ID != "n00000005" {
		t.Errorf("got %+v", v)
	}
	if rows := reportRows(t, result); !cmp.Equal(rows[len(rows)-1][:4], []string{"0", "Gone", "", "keep"}) {
		t.Errorf("the report lost an unused decision: %q", rows)
	}
}

func TestDecisions_ApplyToWhatAFixOrAMatchHasMade(t *testing.T) {
	d := decisionsIn(t, "value\tdecision\nRiver boats\tsh00000002\nCooking\tHome cooking\n")
	for _, noLinks := range []bool{true, false} {
		_, result := cleanTwice(t, viewOf(t, smallFile()), "", "Id\tSubject\n1\tRiver boats.; Cookery\n", clean.Options{Decisions: d, NoLinks: noLinks})
		if a, b := valueIn(t, result, "River boats."), valueIn(t, result, "Cookery"); a.Result != "Steamboats" || b.Result != "Home cooking" {
			t.Errorf("got %+v and %+v", a, b)
		}
	}
}

func TestDecisions_MayDivideAValue(t *testing.T) {
	d := decisionsIn(t, "value\tdecision\nRoth and Twain\tRoth, Albert; Twain, Mark, 1835-1910\n")
	got, _ := cleanTwice(t, viewOf(t, smallFile()), "", "Id\tCreator\n1\tRoth and Twain\n", clean.Options{Decisions: d})
	if !strings.Contains(got, "1835-1910\t; http://id.loc.gov/authorities/names/n00000001\t") || !strings.HasSuffix(got, "\tdecided; decided\n") {
		t.Errorf("got %q", got)
	}
}

func TestReport_HoldsNoFormula(t *testing.T) {
	view := viewOf(t, smallFile())
	const in = "Title\tCreator\n=A1\t=HYPERLINK(1)\n"
	_, result := cleanTwice(t, view, "", in, clean.Options{})
	row := reportRows(t, result)[1]
	if slices.ContainsFunc(row, func(cell string) bool { return strings.HasPrefix(cell, "=") }) {
		t.Errorf("got %q", row)
	}
	_, result = cleanTwice(t, view, "", in, clean.Options{Decisions: decisionsIn(t, "value,decision\n"+row[1]+",keep\n")})
	if v := result.Values[0]; v.Status != clean.Kept {
		t.Errorf("got %+v", v)
	}
}

func TestReport_GroupsLookalikes(t *testing.T) {
	proposed := map[string]string{
		"Roth, Albert": "Roth, Albert", "Albert Roth": "Roth, Albert", "Roth, A.": "Roth, Albert", "Mrs. Albert Roth": "", "Roth, Albert, Jr.": "",
		"Lind, Anna": "", "Lind, Arne": "", "Lind, A.": "",
		"Ida M. Voss": "Voss, Ida M.", "Voss, I.": "Voss, Ida M.",
		"Kern, Otto, 1850-1920": "", "Kern, Otto, 1901-1980": "", "James, Henry": "", "Henry, James": "",
		"Trimble, Paul J": "Trimble, Paul J.", "Trimble, Paul J.": "Trimble, Paul J.", "Trimble, Paul": "Trimble, Paul J.",
		"J. L. Mott Iron Works": "J. L. Mott Iron Works", "J.L. Mott Iron Works": "J. L. Mott Iron Works",
		"Acme Printing Co.": "Acme Printing Company", "Acme Printing Company": "Acme Printing Company",
	}
	in := "Creator\n"
	for text := range proposed {
		in += text + "\n"
	}
	_, result := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{})
	for text, want := range proposed {
		if v := valueIn(t, result, text); want != "" && v.Proposed != want || (v.Group > 0) != (want != "") {
			t.Errorf("%s: got %q in group %d, want %q", text, v.Proposed, v.Group, want)
		}
	}
}

func FuzzReadDecisions(f *testing.F) {
	f.Add("value,decision,years\n\"a, b\",1.5E+3,1900\nc,sh00000001_x41,\n")
	view := viewOf(f, smallFile())
	f.Fuzz(func(t *testing.T, file string) {
		if d, err := clean.ReadDecisions(strings.NewReader(file)); err == nil {
			if _, _, err := tryClean(view, "", toReview, clean.Options{Decisions: d}); err != nil && !strings.Contains(err.Error(), "row ") {
				t.Fatal(err)
			}
		}
	})
}

func TestDecisions_NoneKeepsTheSafeFixes(t *testing.T) {
	const in = "Title,Creator\nA,Mark Twain\n"
	for decision, want := range map[string]string{"none": `A,"Twain, Mark",,,,decided`, "keep": "A,Mark Twain,,,,kept"} {
		out, _ := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{Decisions: decisionsIn(t, "value,decision\nMark Twain,"+decision+"\n")})
		if !strings.Contains(out, want) {
			t.Errorf("%s: %s", decision, out)
		}
	}
}

func TestAuthorities_AColumnIsNotMixedUnlessAsked(t *testing.T) {
	view := viewOf(t, append(smallFile(), &authorities.Record{Authority: authorities.FAST, ID: "fst00000001", Heading: "Kites", Type: authorities.Topic}))
	for chosen, want := range map[string][2]clean.Status{
		"": {clean.Matched, clean.NotFound}, "lcsh,fast": {clean.Matched, clean.Matched}, "Subject=fast": {clean.NotFound, clean.Matched},
	} {
		_, result := cleanTwice(t, view, "", "Title,Subject\nA,Dogs; Kites\n", clean.Options{Authorities: strings.Fields(chosen)})
		if got := [2]clean.Status{valueIn(t, result, "Dogs").Status, valueIn(t, result, "Kites").Status}; got != want {
			t.Errorf("%q: %v", chosen, got)
		}
	}
}

// cellsOf finds a value's row of a report, by its headers.
func cellsOf(t *testing.T, rows [][]string, value string) map[string]string {
	t.Helper()
	at := slices.IndexFunc(rows, func(row []string) bool { return row[1] == value })
	if at < 0 {
		t.Fatalf("the report lacks %q: %q", value, rows)
	}
	cells := map[string]string{}
	for i, header := range rows[0] {
		cells[strings.TrimPrefix(header, "\uFEFF")] = rows[at][i]
	}
	return cells
}

func TestReport_KeepsWhatTheUserAdded(t *testing.T) {
	file := "Checked,value,decision,note,Shelf,Shelf,\n" +
		"yes,\"Smith, John\",n00000005,per donor file,A1,B1,stray\n" +
		"'=no,\"Roth, A.\",,ask Ida,,,\n" +
		"old,Gone,,,,,\n"
	view := viewOf(t, smallFile())
	for round := range 2 {
		_, result := cleanTwice(t, view, "", toReview, clean.Options{Decisions: decisionsIn(t, file)})
		rows := reportRows(t, result)
		for value, want := range map[string]map[string]string{
			"Smith, John": {"Checked": "yes", "note": "per donor file", "Shelf (1)": "A1", "Shelf (2)": "B1", "column 7": "stray", "decision": "n00000005"},
			"Roth, A.":    {"Checked": "'=no", "note": "ask Ida", "decision": ""},
			"Gone":        {"Checked": "old", "count": "0"},
		} {
			for header, text := range want {
				if got := cellsOf(t, rows, value)[header]; got != text {
					t.Errorf("round %d: %s has %q under %s, want %q", round, value, got, header, text)
				}
			}
		}
		var again bytes.Buffer
		if err := result.WriteReport(&again); err != nil {
			t.Fatal(err)
		}
		file = again.String()
	}
}

func TestDecisions_AreReadFromEverySheet(t *testing.T) {
	saved := func(second ...[]string) string {
		book := excelize.NewFile()
		for sheet, rows := range map[string][][]string{
			"Sheet1": {{"value", "decision"}, {"Mark Twain", "keep"}}, "Ida": second, "Notes": {{"Roth, A.", "none"}},
		} {
			must(book.NewSheet(sheet))
			for i, row := range rows {
				if err := book.SetSheetRow(sheet, must(excelize.CoordinatesToCellName(1, i+1)), &row); err != nil {
					t.Fatal(err)
				}
			}
		}
		return must(book.WriteToBuffer()).String()
	}
	d := decisionsIn(t, saved([]string{"decision", "value"}, []string{"n00000005", "Smith, John"}))
	_, result := cleanTwice(t, viewOf(t, smallFile()), "", toReview, clean.Options{Decisions: d})
	if valueIn(t, result, "Smith, John").ID != "n00000005" || valueIn(t, result, "Mark Twain").Status != clean.Kept {
		t.Errorf("got %q", reportRows(t, result))
	}
	if notices := strings.Join(result.Summary.Notices, "\n"); !strings.Contains(notices, `"Notes" of the decisions file was not read`) {
		t.Errorf("the notices: %s", notices)
	}
	_, err := clean.ReadDecisions(strings.NewReader(saved([]string{"value", "decision"}, []string{"Mark Twain", "none"})))
	if err == nil || !strings.Contains(err.Error(), `sheet "Ida", row 2: "Mark Twain" has another decision in row 2`) {
		t.Errorf("two sheets that disagree gave %v", err)
	}
}

func TestDecisions_ForOneItemFollowItIntoTheNextExport(t *testing.T) {
	view, keys := viewOf(t, smallFile()), map[string]string{}
	cleanTwice(t, view, "", toReview, clean.Options{OnItem: func(item clean.Item) {
		if keys[item.Title] == "" {
			keys[item.Title] = item.Key
		}
	}})
	kept := clean.NewDecisions([]clean.Decision{{Value: "Smith, John", Answer: "keep"}, {Value: "Smith, John", Item: keys["D"], Answer: "heading: Smith, John, the younger"}})
	var file bytes.Buffer
	if err := kept.Write(&file); err != nil {
		t.Fatal(err)
	}
	const next = "Title\tCreator\nNew\tSmith, John\nD\tSmith, John\nA\tSmith, John\n"
	for range 2 {
		got, result, err := tryClean(view, "", next, clean.Options{NoLinks: true, Decisions: decisionsIn(t, file.String())})
		if want := strings.Replace(next, "D\tSmith, John", "D\tSmith, John, the younger", 1); err != nil || got != want {
			t.Fatalf("got %q, %v", got, err)
		}
		if file.Reset(); result.WriteReport(&file) != nil {
			t.Fatal("no report")
		}
	}
}

func TestDecisions_Version3StillOpens(t *testing.T) {
	d := decisionsIn(t, string(must(os.ReadFile("testdata/decisions-v3.csv"))))
	got, _, err := tryClean(viewOf(t, smallFile()), "", toReview, clean.Options{NoLinks: true, Decisions: d})
	if want := "A\tSmith, John\n"; err != nil || !strings.Contains(got, want) || !strings.Contains(got, "D\tSmith, John, the younger\n") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestDecisions_ThatWereKeptLapseWithTheirRecord(t *testing.T) {
	kept := clean.NewDecisions([]clean.Decision{{Value: "Smith, John", Answer: "n99999999"}, {Value: "Mark Twain", Answer: "keep"}})
	_, result := cleanTwice(t, viewOf(t, smallFile()), "", toReview, clean.Options{Decisions: kept})
	if valueIn(t, result, "Smith, John").Status != clean.Review || valueIn(t, result, "Mark Twain").Status != clean.Kept {
		t.Errorf("got %q", reportRows(t, result))
	}
	rows := reportRows(t, result)
	if !strings.Contains(strings.Join(result.Summary.Notices, " "), "set aside") || rows[len(rows)-1][3] != "n99999999" {
		t.Errorf("the notices are %q, and the report %q", result.Summary.Notices, rows)
	}
}

func TestReport_InTheOrderOfWorth(t *testing.T) {
	result := &clean.Result{Values: []*clean.Value{
		{Value: "matched", Status: clean.Matched, Count: 90, Probability: 1},
		{Value: "unlikely", Status: clean.NotFound, Count: 80, Probability: .05},
		{Value: "frequent", Status: clean.Review, Count: 10, Probability: .2},
		{Value: "likely", Status: clean.Review, Count: 3, Probability: .9},
	}}
	result.SortByWorth()
	rows := reportRows(t, result)
	if got := []string{rows[1][1], rows[2][1], rows[3][1], rows[4][1]}; !slices.Equal(got, []string{"likely", "frequent", "unlikely", "matched"}) {
		t.Errorf("the order is %q", got)
	}
	if cells := cellsOf(t, rows, "likely"); cells["probability"] != "0.900" || cells["worth"] != "2.700" {
		t.Errorf("got %v", cells)
	}
}

func TestReport_GroupsNothingAcrossVocabularies(t *testing.T) {
	in := "=LDR  00000nam a2200000 a 4500\n=245  00$aA.\n=655  \\2$aPostcard\n=655  \\7$aPostcards.$2lcgft\n=655  \\7$apostcards.$2aat\n\n"
	_, result := cleanTwice(t, viewOf(t, smallFile()), "a.mrk", in, clean.Options{})
	if len(result.Values) != 3 || result.Summary.Groups != 0 {
		t.Errorf("got %q", reportRows(t, result))
	}
}
