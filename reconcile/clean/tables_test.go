package clean_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
	"authrecon/reconcile/clean"
)

const (
	twainLinks     = "http://id.loc.gov/authorities/names/n00000001,http://viaf.org/viaf/50566653,http://id.worldcat.org/fast/31622,matched"
	creatorColumns = "Creator,Creator URI,Creator VIAF,Creator OCLC/FAST,Creator status"
)

func TestClean_WritesTablesBack(t *testing.T) {
	view := viewOf(t, smallFile())
	noLinks := clean.Options{NoLinks: true}
	for _, c := range []struct {
		name, in, want string
		options        clean.Options
	}{
		{name: "links.csv", in: "Id,Creator,Note\r\n007,Mark Twain,\" a \"\"b\"\"\"\r\n008,,x",
			want: "Id," + creatorColumns + ",Note\r\n007,\"Twain, Mark, 1835-1910\"," + twainLinks + ",\" a \"\"b\"\"\"\r\n008,,,,,,x"},
		{name: "aligned.csv", in: "Subject,Id\nZzyzx; Cookery;Dogs;,1\n",
			want: "Subject,Subject URI,Subject VIAF,Subject OCLC/FAST,Subject status,Id\nZzyzx; Cooking;Dogs;," +
				"; http://id.loc.gov/authorities/subjects/sh00000003; http://id.loc.gov/authorities/subjects/sh00000001,,,not found; matched; matched,1\n"},
		{name: "pipes in cells.csv", options: noLinks, in: "Id,Subject\n1,Cookery||dogs\n", want: "Id,Subject\n1,Cooking||Dogs\n"},
		{name: "lines in cells.csv", options: noLinks, in: "Id,Subject\n1,\"dogs\nCookery\"\n2,\"a\r\ndogs\"\n", want: "Id,Subject\n1,\"Dogs\nCooking\"\n2,\"a\r\nDogs\"\n"},
		{name: "one line break.csv", options: noLinks, in: "Id,Subject\n1,\"Hot\ndogs\"\n", want: "Id,Subject\n1,\"Hot\ndogs\"\n"},
		{name: "a header like a status.csv", options: noLinks, in: "Id,Title,Subject,Date,valid\n1,A,dogs,,y\n", want: "Id,Title,Subject,Date,valid\n1,A,Dogs,,y\n"},
		{name: "contentdm.txt", options: noLinks, in: "Title\tCreator\r\"Hey!\" he said\tMark Twain\r\"Open\t\r",
			want: "Title\tCreator\r\"Hey!\" he said\tTwain, Mark, 1835-1910\r\"Open\t\r"},
		{name: "title.csv", options: noLinks, in: "Our books\n\nTitle;Creator\nA;Mark Twain\n\n", want: "Our books\n\nTitle;Creator\nA;Twain, Mark, 1835-1910\n\n"},
		{name: "code page.csv", options: noLinks, in: "Title,Subject\nCaf\xe9 \x81,Cookery\n", want: "Title,Subject\nCaf\xe9 \x81,Cooking\n"},
		{name: "too small a code page.csv", options: noLinks, in: "Title,Creator\nCaf\xe9,\"Dvorak, Antonin, 1841-1904\"\n",
			want: "\ufeffTitle,Creator\nCafé,\"Dvořák, Antonín, 1841-1904\"\n"},
		{name: "formula.csv", options: noLinks, in: "Id,Creator\n=1+1,Plus Fortyfour (Musical group)\n", want: "Id,Creator\n=1+1,'+44 (Musical group)\n"},
		{name: "list.txt", options: noLinks, in: "Mark Twain\n\nSmith, John\n", want: "Twain, Mark, 1835-1910\n\nSmith, John\n"},
		{name: "list with links.txt", in: "Mark Twain\nZzyzx, Abe\n",
			want: "Twain, Mark, 1835-1910\t" + strings.ReplaceAll(twainLinks, ",", "\t") + "\nZzyzx, Abe\t\t\t\tnot found\n"},
		{name: "one column.csv", in: "Creator\nTwain, Mark\nZzyzx, Abe\n",
			want: creatorColumns + "\n\"Twain, Mark, 1835-1910\"," + twainLinks + "\n\"Zzyzx, Abe\",,,,not found\n"},
		{name: "trimmed rows.csv", in: "Id,Creator,Note\n1,Mark Twain\n2\n3,,x\n",
			want: "Id," + creatorColumns + ",Note\n1,\"Twain, Mark, 1835-1910\"," + twainLinks + "\n2\n3,,,,,,x\n"},
		{name: "mapped.csv", options: clean.Options{NoLinks: true, Columns: []string{"who=name", "Subject=ignore"}},
			in: "Who,Subject\nMark Twain,Cookery\n", want: "Who,Subject\n\"Twain, Mark, 1835-1910\",Cookery\n"},
		{name: "own URI column.csv", in: "Creator,Creator URI\nOsbert Quillfeather,n00000003\n",
			want: "Creator,Creator URI (authrecon),Creator VIAF,Creator OCLC/FAST,Creator status,Creator URI\n" +
				"\"Quillfeather, Osbert, 1790-1860\",http://id.loc.gov/authorities/names/n00000003,,,matched,n00000003\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, _ := cleanTwice(t, view, c.name, c.in, c.options)
			if got != c.want {
				t.Errorf("got  %q\nwant %q", got, c.want)
			}
		})
	}
}

func TestClean_PassesBrokenRowsThrough(t *testing.T) {
	const broken = "1,Cookery,too,many\n2,\"Cookery,x\n3,Cookery\n"
	got, result := cleanTwice(t, viewOf(t, smallFile()), "", "Id,Subject,Note\n"+broken+"4,Cookery,\"y\"\n", clean.Options{NoLinks: true})
	if want := "Id,Subject,Note\n" + broken + "4,Cooking,\"y\"\n"; got != want {
		t.Errorf("got %q", got)
	}
	var places []string
	for _, p := range result.Summary.Problems {
		places = append(places, p.Place)
	}
	if diff := cmp.Diff([]string{"row 2", "row 3", "row 4"}, places); diff != "" {
		t.Error(diff)
	}
}

func TestClean_GivesEachStatus(t *testing.T) {
	const in = "Creator\tCreator URI\tSubject\nUnknown\t\tDogs--History\nSmith, John\t\tDogs--Zzyzx\n" +
		"Twain, Mark, 1835-1910\thttp://id.loc.gov/authorities/names/n00000002\tZzyzx\n"
	got, result := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{NoLinks: true})
	if got != in {
		t.Errorf("got %q", got)
	}
	for text, want := range map[string]clean.Status{
		"Unknown": clean.Placeholder, "Dogs--History": clean.Valid, "Smith, John": clean.Review, "Dogs--Zzyzx": clean.NotFound,
		"Twain, Mark, 1835-1910": clean.Conflict, "Zzyzx": clean.NotFound,
	} {
		if v := valueIn(t, result, text); v.Status != want || v.ID != "" {
			t.Errorf("%s: got %+v, want %s", text, v, want)
		}
	}
	wantNotice(t, result, "STARTER SET")
}

func TestClean_SaysWhatIsNotLoaded(t *testing.T) {
	records := smallFile()
	_, result := cleanTwice(t, viewOf(t, records[len(records)-4:]), "", "Id,Creator\n1,Mark Twain\n", clean.Options{})
	if v := valueIn(t, result, "Mark Twain"); v.Status != clean.NotSearched {
		t.Errorf("got %+v", v)
	}
	wantNotice(t, result, "not searched for Creator: LC/NAF")
}

func TestClean_WeighsTheYearOfTheItemAndNotOfItsScan(t *testing.T) {
	view := viewOf(t, smallFile())
	const in = "Creator\tDate\tDate Digital\nQuillfeather, Osbert\t1840\t2014-02-06\nQuillfeather, Osbert\t\t1841\nQuillfeather, Osbert\tc. 1845\t\n"
	got, result := cleanTwice(t, view, "", in, clean.Options{NoLinks: true})
	if strings.Count(got, "1790-1860") != 2 || !strings.Contains(got, "Osbert\t\t1841") {
		t.Errorf("got %q", got)
	}
	if matched, open := result.Values[0], result.Values[1]; matched.Years != "1840; 1845" || open.Years != "undated" || open.Status != clean.Review {
		t.Errorf("got %+v and %+v", matched, open)
	}
	d := decisionsIn(t, "value,years,decision\n\"Quillfeather, Osbert\",undated,n00000004\n")
	if got, _ = cleanTwice(t, view, "", in, clean.Options{Decisions: d}); strings.Count(got, "1790-1860") != 2 || strings.Count(got, "1920-1999") != 1 {
		t.Errorf("got %q", got)
	}
}

func TestClean_GivesEachYearTheAnswerThatItWouldGetAlone(t *testing.T) {
	view := viewOf(t, smallFile())
	const header = "Creator\tDate\n"
	var together, alone string
	for year := 1750; year < 2030; year += 7 {
		row := fmt.Sprintf("Osbert Quillfeather\t%d\nMark Twain\t%[1]d\n", year)
		out, _, err := tryClean(view, "", header+row, clean.Options{})
		if err != nil {
			t.Fatal(err)
		}
		_, out, _ = strings.Cut(out, "\n")
		together, alone = together+row, alone+out
	}
	if got, _ := cleanTwice(t, view, "", header+together, clean.Options{}); !strings.HasSuffix(got, alone) {
		t.Error(cmp.Diff(alone, got))
	}
}

func TestClean_RefusesWithTheCause(t *testing.T) {
	view := viewOf(t, smallFile())
	for _, c := range []struct {
		in, want string
		options  clean.Options
	}{
		{in: "", want: "empty"},
		{in: "Id,Creator\n" + strings.Repeat(",", 20_000), want: "line 2: the row has more than"},
		{in: "Id" + strings.Repeat(",Creator", 2000), want: "more than 1000 columns"},
		{in: "Who,What\na,b\n", want: `"Who", "What"`},
		{in: "\xd0\xcf\x11\xe0....", want: "save it as xlsx"},
		{in: "PK\x03\x04....", want: "damaged"},
		{in: "\x89PNG\r\n\x1a\n\x00\x00\x00\x0dIHDR\x01\x02\x03", want: "not a text file"},
		{in: `{"creator": "Mark Twain"}`, want: "JSON"},
		{in: "Id,Creator\n1,a\n", options: clean.Options{Columns: []string{"Autor=name"}}, want: `"Autor"`},
		{in: "Id,Creator\n1,a\n", options: clean.Options{Columns: []string{"Id=thing"}}, want: `"thing"`},
	} {
		_, _, err := tryClean(view, "", c.in, c.options)
		if _, ok := errors.AsType[*clean.InputError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q: got %v, want %s", c.in, err, c.want)
		}
	}
}

func FuzzCleanTable(f *testing.F) {
	for _, seed := range []string{"Id,Creator\n1,Mark Twain; x\n", "Subject\tDate\r\"dogs\t1900\r", "Mark Twain\n\xe9\n", "Creator,Creator URI,Creator status\na;b,;,kept;kept"} {
		f.Add(seed)
	}
	view := viewOf(f, smallFile())
	f.Fuzz(func(t *testing.T, in string) {
		out, result, err := tryClean(view, "", in, clean.Options{NoLinks: true})
		if _, refused := errors.AsType[*clean.InputError](err); refused {
			return
		}
		// The columns of an earlier cleaning are brought up to date even where no value changes.
		if err != nil || result.Summary.Changed == 0 && out != in && !slices.ContainsFunc(result.Summary.Plan.Columns, func(c clean.Column) bool {
			return strings.Contains(strings.ToLower(c.Name), "status")
		}) {
			t.Fatalf("got %q, %v", out, err)
		}
	})
}

func TestClean_ASecondCleaningOfAnyTableChangesNothing(t *testing.T) {
	view := viewOf(t, smallFile())
	values := rapid.SampledFrom([]string{
		"Mark Twain", "Dr. Osbert Quillfeather", "SMITH, JOHN", "Roth,Albert.", "by Ann Lee", "Unknown", "dogs -- history.", "Cookery", "=1+1",
		"Plus Fortyfour (Musical group)", "Dvorak, Antonin, 1841-1904", `"Doc" Roth`, "Roth &amp; Sons", "Acme (One; Two)", " ", "",
	})
	rapid.Check(t, func(t *rapid.T) {
		separator := rapid.SampledFrom([]string{"; ", ";", "||"}).Draw(t, "separator")
		cell := func() string { return strings.Join(rapid.SliceOfN(values, 0, 3).Draw(t, "cell"), separator) }
		rows := [][]string{{"Creator", "Date", "Subject"}}
		for range rapid.IntRange(1, 3).Draw(t, "rows") {
			rows = append(rows, []string{cell(), rapid.SampledFrom([]string{"", "1840", "1980"}).Draw(t, "date"), cell()})
		}
		var in strings.Builder
		w := csv.NewWriter(&in)
		if w.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "delimiter"); w.WriteAll(rows) != nil {
			t.Fatal(w.Error())
		}
		options := clean.Options{NoLinks: rapid.Bool().Draw(t, "no links"), Workers: 1}
		once, _, err := tryClean(view, "", in.String(), options)
		twice, _, errAgain := tryClean(view, "", once, options)
		if err != nil || errAgain != nil || once != twice {
			t.Fatalf("%v, %v:\n%q\n%q\n%q", err, errAgain, in.String(), once, twice)
		}
	})
}
