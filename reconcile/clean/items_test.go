package clean_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/clean"
)

// namesakeView holds invented people and works.
func namesakeView(t testing.TB) *index.View {
	person := func(id, heading string, sources ...string) *authorities.Record {
		return &authorities.Record{Authority: authorities.LCNAF, ID: id, Heading: heading, Type: authorities.Person, Sources: sources}
	}
	return viewOf(t, []*authorities.Record{
		person("n00000001", "Hollis, Peter, 1820-1890", "His Tides of the Wexcombe estuary, 1861:"),
		person("n00000002", "Hollis, Peter, 1825-1899", "Quellhorst, Ulrike. Bridges of Mercia, 1862:"),
		person("n00000003", "Hollis, Peter", "Cloud databases, 2019:"),
		person("n00000004", "Vantongeren, Ilse", "Cloud storage, 2019:"),
	})
}

func TestClean_EachItemKeepsItsOwnPerson(t *testing.T) {
	view := namesakeView(t)
	const want = "Hollis, Peter, 1820-1890"
	for name, export := range map[string]string{
		"a.csv": "Title,Creator\nTides of the Wexcombe estuary,Peter Hollis\nMemoirs,Peter Hollis; Ulrike Quellhorst\n",
		"a.mrk": "=LDR  00000nam a2200000 a 4500\n=100  1\\$aHollis, P.\n=245  10$aTides of the Wexcombe estuary /\n\n" +
			"=LDR  00000nam a2200000 a 4500\n=100  1\\$aQuellhorst, Ulrike.\n=245  10$aMemoirs.\n=700  1\\$aHollis, P.\n\n",
		"a.xml": `<r xmlns:dc="http://purl.org/dc/elements/1.1/"><i><dc:creator>Peter Hollis</dc:creator><dc:title>Tides of the Wexcombe estuary</dc:title></i>` +
			`<i><dc:creator>Peter Hollis</dc:creator><dc:creator>Quellhorst, U.</dc:creator></i></r>`,
		"b.xml": `<modsCollection><mods><titleInfo><title>Tides of the Wexcombe estuary</title></titleInfo><name><namePart>Peter Hollis</namePart></name></mods>` +
			`<mods><name><namePart>Peter Hollis</namePart></name><name><namePart>Ulrike Quellhorst</namePart></name></mods></modsCollection>`,
	} {
		got, _ := cleanTwice(t, view, name, export, clean.Options{})
		if first, second := strings.Index(strings.ReplaceAll(got, "$d", " "), want), strings.Index(got, "1825-1899"); first < 0 || second < first {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

const hollisExport = "Title,Creator,Date\nTides of the Wexcombe estuary,Peter Hollis,1861\nA letter,Peter Hollis,1870\nA poster,Peter Hollis,1990\n"

func creatorsIn(t *testing.T, text string) string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var creators []string
	for _, row := range rows[1:] {
		creators = append(creators, row[1])
	}
	return strings.Join(creators, " | ")
}

func TestClean_CompatibleItemsFollow(t *testing.T) {
	got, result := cleanTwice(t, namesakeView(t), "a.csv", hollisExport, clean.Options{})
	if creators := creatorsIn(t, got); creators != "Hollis, Peter, 1820-1890 | Hollis, Peter, 1820-1890 | Hollis, Peter" {
		t.Errorf("got %s", creators)
	}
	if first := result.Values[0]; len(result.Values) != 2 || first.Count != 2 || first.Items != "n00000001" {
		t.Errorf("the items that follow have no row with the one that settles: %+v", first)
	}
}

func TestClean_DecisionsKeepToTheirItems(t *testing.T) {
	view := namesakeView(t)
	_, result := cleanTwice(t, view, "a.csv", hollisExport, clean.Options{})
	decide := func(items string, status clean.Status) *clean.Decisions {
		rows := reportRows(t, result)
		at := slices.IndexFunc(rows, func(row []string) bool {
			return row[slices.Index(rows[0], "items")] == items && row[2] == string(status)
		})
		rows[at][3] = "keep"
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		return decisionsIn(t, text.String())
	}
	for want, decisions := range map[string]*clean.Decisions{
		"Hollis, Peter, 1820-1890 | Hollis, Peter, 1820-1890 | Peter Hollis": decide("other", clean.Review),
		"Peter Hollis | Hollis, Peter | Hollis, Peter":                       decide("n00000001", clean.Matched),
		// A file of version 1 speaks for all the items.
		"Peter Hollis | Peter Hollis | Peter Hollis": decisionsIn(t, "value,decision,version\nPeter Hollis,keep,1\n"),
	} {
		got, _, err := tryClean(view, "a.csv", hollisExport, clean.Options{Decisions: decisions})
		if err != nil || creatorsIn(t, got) != want {
			t.Errorf("got %s, %v\nwant %s", got, err, want)
		}
	}
}

func TestClean_AnUndatedItemBorrowsTheSpan(t *testing.T) {
	for years, want := range map[string]clean.Status{"18": clean.Review, "20": clean.Matched} {
		export := strings.ReplaceAll("Title,Creator,Date\nA,,YY10\nB,,YY12\nC,,YY15\nD,Ilse Vantongeren,\n", "YY", years)
		if _, result := cleanTwice(t, namesakeView(t), "a.csv", export, clean.Options{}); result.Values[0].Status != want {
			t.Errorf("%s: got %+v", years, result.Values[0])
		}
	}
}

func TestClean_TrustsARecordMadeUnderAuthorityControl(t *testing.T) {
	for code, want := range map[string]bool{"pcc": true, "dc": false} {
		got, _ := cleanTwice(t, namesakeView(t), "a.mrk", "=LDR  00000nam a2200000 a 4500\n=042  \\\\$a"+code+"\n=100  1\\$aHollis, Peter.\n=245  10$aT.\n\n", clean.Options{})
		if strings.Contains(got, "n00000003") != want {
			t.Errorf("%s: got %s", code, got)
		}
	}
}

func TestEvaluate(t *testing.T) {
	export := links.Replace("Title,Creator,Creator URI\n" +
		"Tides of the Wexcombe estuary,\"Hollis, Peter, 1820-1890\",NAF/1\nMemoirs,\"Hollis, Peter, 1825-1899\",NAF/2\n" +
		"Memoirs,\"Vantongeren, Ilse, 1900-\",NAF/9\nMemoirs,\"Wren, Alice\",VIAF/1234567\nMemoirs,\"Birch, H.\",\n")
	for trial, want := range map[clean.Trial]clean.FieldScore{
		{}:                                    {Matches: 2, Matched: 100, Precision: 100},
		{StripDates: true, DirectOrder: true}: {Matches: 2, Matched: 50, Precision: 50},
	} {
		job, err := clean.Open(context.Background(), clean.File{Data: strings.NewReader(export), Size: int64(len(export))}, clean.Options{})
		if err != nil {
			t.Fatal(err)
		}
		e, err := job.Evaluate(context.Background(), namesakeView(t), trial)
		if err != nil {
			t.Fatal(err)
		}
		if got := e.All; got.Values != 3 || got.Answerable != 2 || e.Unchecked != 1 || got.Matches != want.Matches || got.Matched != want.Matched || got.Precision != want.Precision {
			t.Errorf("%+v: got %+v", trial, e)
		}
		if trial.StripDates && (len(e.Wrong) != 1 || e.Wrong[0].Asked != "Ilse Vantongeren" || e.Wrong[0].Got.ID != "n00000004") {
			t.Errorf("the wrong matches are %+v", e.Wrong)
		}
	}
}

func TestClean_GivesEachItemWithTheRowsOfItsValues(t *testing.T) {
	var items []clean.Item
	export := hollisExport + "A poster,Peter Hollis,1990\n"
	_, result, err := tryClean(namesakeView(t), "a.csv", export, clean.Options{OnItem: func(item clean.Item) { items = append(items, item) }})
	if err != nil || len(items) != 4 {
		t.Fatalf("got %d items, %v", len(items), err)
	}
	for _, item := range items {
		if len(item.Values) != 1 || !slices.Contains(result.Values, item.Values[0].Row) {
			t.Errorf("item %d has the values %+v", item.Number, item.Values)
		}
	}
	if second := items[1]; second.Title != "A letter" || second.Date != "1870" || second.Values[0].Row.ID != "n00000001" {
		t.Errorf("got %+v", second)
	}
	if items[2].Key == items[3].Key {
		t.Error("two items of one title share a key")
	}
}
