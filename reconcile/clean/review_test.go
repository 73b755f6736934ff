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
		"value,answer\na,b\n":            "no header", "value,decision,version\na,keep,3\n": "version 3", "value,decision\na,keep\na,B c\n": "row 2",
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
