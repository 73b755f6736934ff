package suggest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
	"authrecon/reconcile"
)

func record(id string, t authorities.Type, heading string, variants ...string) *authorities.Record {
	link, _ := authorities.ParseID(id)
	return &authorities.Record{Authority: authorities.Authority(link.Scheme), ID: id, Type: t, Heading: heading, Variants: variants}
}

func with(r *authorities.Record, change func(*authorities.Record)) *authorities.Record {
	change(r)
	return r
}

func linkedTo(id string) func(*authorities.Record) {
	return func(r *authorities.Record) {
		link, _ := authorities.ParseID(id)
		r.Links = append(r.Links, link)
	}
}

func cancelled(successors ...string) func(*authorities.Record) {
	return func(r *authorities.Record) { r.Cancelled, r.Successors = true, successors }
}

func subdivision(r *authorities.Record) { r.SubdivisionOnly = true }

const (
	twain  = "Twain, Mark, 1835-1910"
	sawyer = twain + ". Adventures of Tom Sawyer"
)

func catalogue() []*authorities.Record {
	const person, topic = authorities.Person, authorities.Topic
	return []*authorities.Record{
		with(record("n79021164", person, twain, "Clemens, Samuel Langhorne, 1835-1910", "Tven, Mark, 1835-1910"), linkedTo("https://www.wikidata.org/entity/Q7245")),
		record("n00000002", authorities.Title, sawyer, "Tom Sawyer", "Tom Sojer", "Tom Soyer", "Tomas Sojeris", "Tomek Sawyer", "Tom Soiyer"),
		record("n00000003", authorities.Corporate, "Mark Twain Bank"),
		record("n00000004", person, "Twaddle, Ann"),
		record("n00000005", person, "Dvořák, Antonín, 1841-1904"),
		record("n00000006", person, "O'Brien, Flann"),
		record("n00000007", person, "Толстой, Лев"),
		record("n00000008", authorities.Place, "Columbus (Ohio)"),
		record("n00000009", authorities.Title, "1984"),
		with(record("n00000010", person, "Withdrawn, Name"), cancelled("n00000004")),
		with(record("n00000011", person, "Forgotten, Name"), cancelled()),
		record("n00000012", person, "Spread, Over", "Two, Forms"),
		with(record("fst00000001", person, twain), linkedTo("n79021164")),
		with(record("50566653", person, "Mark Twain", "Snodgrass, Quintus Curtius"), linkedTo("n79021164")),
		record("n00000013", person, "Shelley, Mary, 1797-1851"),
		record("sh00000010", topic, "Shelley, Mary, 1797-1851--Travel", "Journeys", "Voyages", "Tours"),
		record("1984", person, "Numbered, Cluster"),
		record("sh00000001", topic, "Dogs", "Canis familiaris"),
		record("sh00000002", topic, "Dogs in television", "Television dogs", "Dogs on television", "TV dogs", "Dogs in TV"),
		record("sh00000003", topic, "Dogs--Training", "Dogs--Obedience", "Dog training"),
		record("sh00000004", topic, "Dogsledding"),
		record("sh00000005", topic, "History"),
		with(record("sh00000006", topic, "History"), subdivision),
		with(record("sh00000007", topic, "Training"), subdivision),
		with(record("sh00000008", topic, "Transportation"), subdivision),
		record("sh00000009", topic, "Cats--History"),
		with(record("sh00000000", topic, "Dogs"), cancelled()),
	}
}

func viewOf(t testing.TB, records []*authorities.Record) *index.View {
	t.Helper()
	store, err := index.FromRecords(records)
	return lastView(t, store, err)
}

func storedView(t testing.TB, dir string) *index.View {
	t.Helper()
	store, err := index.Open(t.Context(), dir, index.OpenOptions{})
	return lastView(t, store, err)
}

func lastView(t testing.TB, store *index.Store, err error) *index.View {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(view.Close)
	return view
}

func describe(item Item) string {
	text := item.Heading
	if item.Variant != "" {
		text += " < " + item.Variant
	}
	if item.Authority != authorities.LCNAF && item.Authority != authorities.LCSH {
		text += " @" + string(item.Authority)
	}
	switch {
	case item.Record == nil:
		text += " (composed)"
	case item.Record.Cancelled:
		text += " (cancelled)"
	case item.Record.SubdivisionOnly:
		text += " (subdivision)"
	}
	return text
}

func complete(t *testing.T, view *index.View, r Request) (texts []string, more bool) {
	t.Helper()
	results, err := Complete(t.Context(), view, r)
	if err != nil {
		t.Fatal(err)
	}
	for _, item := range results.Items {
		texts = append(texts, describe(item))
	}
	return texts, results.More
}

func TestComplete(t *testing.T) {
	view := viewOf(t, catalogue())
	only := func(a ...authorities.Authority) []authorities.Authority { return a }
	for _, test := range []struct {
		Request
		want []string
	}{
		{Request{Text: "twain m"}, []string{twain, sawyer, "Mark Twain Bank"}},
		{Request{Text: "mark twa"}, []string{twain, "Mark Twain Bank", sawyer}},
		{Request{Text: "m twain"}, []string{twain, sawyer, "Mark Twain Bank"}},
		{Request{Text: "twa", Mode: LeftAnchored}, []string{twain, sawyer, "Twaddle, Ann"}},
		{Request{Text: "mark twa", Mode: LeftAnchored, Authorities: only(authorities.LCNAF)}, []string{"Mark Twain Bank"}},
		{Request{Text: "sawyer adv", Mode: Keyword}, []string{sawyer}},
		{Request{Text: "spread forms"}, nil},
		{Request{Text: "Clemens, Sam"}, []string{twain + " < Clemens, Samuel Langhorne, 1835-1910"}},
		{Request{Text: "Clemens, Sam", HeadingsOnly: true}, nil},
		{Request{Text: "DVORAK antonin"}, []string{"Dvořák, Antonín, 1841-1904"}},
		{Request{Text: "obrien"}, []string{"O'Brien, Flann"}},
		{Request{Text: "лев толс"}, []string{"Толстой, Лев"}},
		{Request{Text: "dogs"}, []string{"Dogs", "Dogs (cancelled)", "Dogs in television", "Dogs--Training", "Dogsledding"}},
		{Request{Text: "Shelley, M."}, []string{"Shelley, Mary, 1797-1851", "Shelley, Mary, 1797-1851--Travel"}},
		{Request{Text: "shellye"}, []string{"Shelley, Mary, 1797-1851", "Shelley, Mary, 1797-1851--Travel"}},
		{Request{Text: " ,-- "}, nil},

		// Filters and linked records.
		{Request{Text: "twa", Types: []authorities.Type{authorities.Corporate, authorities.Title}}, []string{sawyer, "Mark Twain Bank"}},
		{Request{Text: "twain", Authorities: only(authorities.FAST, authorities.LCNAF), Limit: 1}, []string{twain + " @fast"}},
		{Request{Text: "snodgrass"}, []string{twain + " < Snodgrass, Quintus Curtius"}},
		{Request{Text: "snodgrass", Authorities: only(authorities.VIAF)}, []string{"Mark Twain < Snodgrass, Quintus Curtius @viaf"}},

		// Slips.
		{Request{Text: "dvroak"}, []string{"Dvořák, Antonín, 1841-1904"}},
		{Request{Text: "dogslde"}, []string{"Dogsledding"}},
		{Request{Text: "flann obrein"}, []string{"O'Brien, Flann"}},
		{Request{Text: "twian, ma", Limit: 1}, []string{twain}},
		{Request{Text: "толстый"}, []string{"Толстой, Лев"}},
		{Request{Text: "dvroak", Mode: Keyword}, nil},
		{Request{Text: "twad"}, []string{"Twaddle, Ann"}},
		{Request{Text: "dgo"}, nil},
		{Request{Text: "ma tw ban"}, []string{"Mark Twain Bank"}},
		{Request{Text: "telev do"}, []string{"Dogs in television"}},

		// Identifiers.
		{Request{Text: "n 79021164"}, []string{twain}},
		{Request{Text: "http://id.worldcat.org/fast/1"}, []string{twain + " @fast"}},
		{Request{Text: "wikidata:Q7245"}, []string{twain}},
		{Request{Text: "n79021164", Types: []authorities.Type{authorities.Place}}, nil},
		{Request{Text: "1984"}, []string{"1984", "Numbered, Cluster @viaf"}},
		{Request{Text: "n00000010"}, []string{"Withdrawn, Name (cancelled)", "Twaddle, Ann < Withdrawn, Name"}},
		{Request{Text: "sh00000001_sh00000006"}, []string{"Dogs--History (composed)"}},

		// Cancelled records and subdivisions.
		{Request{Text: "withdr"}, []string{"Twaddle, Ann < Withdrawn, Name"}},
		{Request{Text: "forgot"}, nil},
		{Request{Text: "forgotten name"}, []string{"Forgotten, Name (cancelled)"}},
		{Request{Text: "histo"}, []string{"History", "Cats--History"}},
		{Request{Text: "Dogs--"}, []string{"Dogs--Training", "Dogs--History (composed)", "Dogs--Transportation (composed)"}},
		{Request{Text: "dogs -- tra"}, []string{"Dogs--Training", "Dogs--Transportation (composed)"}},
		{Request{Text: "Dogs--obed"}, []string{"Dogs--Training < Dogs--Obedience"}},
		{Request{Text: "Dogs--colum"}, []string{"Dogs--Ohio--Columbus (composed)"}},
		{Request{Text: "Dogs--Transportation--h"}, []string{"Dogs--Transportation--History (composed)"}},
		{Request{Text: "Canis familiaris--hi"}, []string{"Dogs--History (composed)"}},
		{Request{Text: twain + "--hi"}, []string{twain + "--History (composed)"}},
		{Request{Text: "Unicorns--hi"}, nil},
		{Request{Text: "Dogs--hi", Mode: LeftAnchored}, nil},
		{Request{Text: "Dogs--hi", Authorities: only(authorities.FAST)}, nil},
	} {
		if got, _ := complete(t, view, test.Request); !slices.Equal(got, test.want) {
			t.Errorf("%+v\n got %q\nwant %q", test.Request, got, test.want)
		}
	}
}

func TestComplete_ComposedIDsCanBeLookedUp(t *testing.T) {
	view := viewOf(t, catalogue())
	results, err := Complete(t.Context(), view, Request{Text: "Dogs--colum"})
	if err != nil || len(results.Items) != 1 {
		t.Fatal(results, err)
	}
	if e, err := reconcile.Lookup(view, results.Items[0].ID); err != nil || e == nil || e.Heading != results.Items[0].Heading {
		t.Errorf("%s gives %+v, %v", results.Items[0].ID, e, err)
	}
}

// crowd has the records that should come first at the far end of the alphabet.
func crowd() []*authorities.Record {
	records := []*authorities.Record{
		with(record("n90000001", authorities.Person, "Myzz, Famous"), func(r *authorities.Record) { r.Usage = 50 }),
		record("n90000002", authorities.Meeting, "Mzzz Conference"),
		record("n90000003", authorities.Person, "Miller, J."),
	}
	for i := range 3000 {
		records = append(records, record(fmt.Sprintf("n%08d", i), authorities.Person, fmt.Sprintf("Miller, John, %d-", 1000+i), "Miller, J."))
	}
	return records
}

func TestComplete_InACrowd(t *testing.T) {
	view := viewOf(t, crowd())
	for _, test := range []struct {
		Request
		want string
	}{
		{Request{Text: "m"}, "Myzz, Famous"},
		{Request{Text: "m", Types: []authorities.Type{authorities.Meeting}}, "Mzzz Conference"},
		{Request{Text: "miller j"}, "Miller, J."},
		{Request{Text: "john miller 3999"}, "Miller, John, 3999-"},
	} {
		if got, _ := complete(t, view, test.Request); len(got) == 0 || got[0] != test.want {
			t.Errorf("%+v gives %q, want %q first", test.Request, got, test.want)
		}
	}
	if item, err := Label(t.Context(), view, "miller j"); err != nil || item == nil || item.ID != "n90000003" {
		t.Errorf("the label gives %+v, %v", item, err)
	}
	if got, more := complete(t, view, Request{Text: "m", Offset: MaxDepth - 3, Limit: 1 << 30}); len(got) != 3 || more {
		t.Errorf("the last page has %d items, and more is %v", len(got), more)
	}
}

func TestComplete_PagesAgree(t *testing.T) {
	view := viewOf(t, catalogue())
	for _, text := range []string{"t", "d", "dogs--", "mark t"} {
		want, _ := complete(t, view, Request{Text: text, Limit: MaxLimit})
		var got []string
		for more := true; more; {
			var page []string
			page, more = complete(t, view, Request{Text: text, Offset: len(got), Limit: 2})
			got = append(got, page...)
		}
		if diff := cmp.Diff(want, got); diff != "" || len(got) < 3 {
			t.Errorf("%q has %d items: %s", text, len(got), diff)
		}
	}
}

func TestComplete_SeesAnUpdate(t *testing.T) {
	dir := t.TempDir()
	for i, names := range [][]string{{"Doe, Jane, 1930-", "Doe, John"}, {"Roe, Jane, 1930-"}} {
		var text strings.Builder
		for n, name := range names {
			fmt.Fprintf(&text, "# BEGIN /authorities/names/n0000000%[1]d\n<http://id.loc.gov/authorities/names/n0000000%[1]d> "+
				"<http://www.loc.gov/mads/rdf/v1#authoritativeLabel> %[2]q .\n# END /authorities/names/n0000000%[1]d\n", n, name)
		}
		if _, err := index.Load(t.Context(), dir, []dump.Input{{Name: "names.nt", Reader: strings.NewReader(text.String())}}, index.LoadOptions{Update: i > 0}); err != nil {
			t.Fatal(err)
		}
	}
	view := storedView(t, dir)
	for text, want := range map[string][]string{
		"roe": {"Roe, Jane, 1930-"}, "jane": {"Roe, Jane, 1930-"}, "doe": {"Doe, John", "Roe, Jane, 1930- < Doe, Jane, 1930-"},
	} {
		if got, _ := complete(t, view, Request{Text: text}); !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestComplete_Errors(t *testing.T) {
	view := viewOf(t, catalogue())
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for want, complete := range map[error]func() (Results, error){
		index.ErrNotLoaded: func() (Results, error) {
			return Complete(t.Context(), view, Request{Authorities: []authorities.Authority{authorities.TGM}})
		},
		reconcile.ErrTooLong: func() (Results, error) { return Complete(t.Context(), view, Request{Text: strings.Repeat("a", 3000)}) },
		context.Canceled:     func() (Results, error) { return Complete(stopped, view, Request{Text: "dogs"}) },
	} {
		if _, err := complete(); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestLabel(t *testing.T) {
	view := viewOf(t, append(catalogue(), record("sh00000020", authorities.Topic, "AIDS"), record("sh00000021", authorities.Topic, "Aids")))
	for text, want := range map[string]string{
		"twain, mark, 1835-1910": twain,
		"Dogs":                   "Dogs",
		"canis familiaris":       "Dogs < Canis familiaris",
		"History":                "History",
		"Training":               "Training (subdivision)",
		"Withdrawn, Name":        "Twaddle, Ann < Withdrawn, Name",
		"Forgotten, Name":        "Forgotten, Name (cancelled)",
		"AIDS":                   "AIDS",
		"Aids":                   "Aids",
		"Twain, Mark":            "",
		"":                       "",
	} {
		got := ""
		item, err := Label(t.Context(), view, text)
		if item != nil {
			got = describe(*item)
		}
		if got != want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", text, got, err, want)
		}
	}
}

func FuzzComplete(f *testing.F) {
	view := viewOf(f, catalogue())
	for _, seed := range []string{"mark twa", "Dogs--", "--a", "a--b--", "1984", "sh00000001_", "тол\xff", strings.Repeat("é ", 400)} {
		f.Add(seed, 0, 0)
	}
	f.Fuzz(func(t *testing.T, text string, offset, limit int) {
		results, err := Complete(t.Context(), view, Request{Text: text, Offset: offset, Limit: limit, Mode: Mode(offset & 3 % 3)})
		if err != nil && !errors.Is(err, reconcile.ErrTooLong) {
			t.Fatal(err)
		}
		seen := map[string]bool{}
		for _, item := range results.Items {
			if seen[item.ID] || item.Heading == "" {
				t.Fatalf("%q gives %+v twice or without a heading", text, item)
			}
			seen[item.ID] = true
		}
	})
}

func TestAround_FilesAsAPrintedListWould(t *testing.T) {
	var records []*authorities.Record
	for i, heading := range []string{"Tops", "Kites--History", "Apples", "Kites", "Éclairs", "Zebras", "Dogs"} {
		records = append(records, record(fmt.Sprint("sh", i), authorities.Topic, heading))
	}
	before, after, err := Around(t.Context(), viewOf(t, records), "kit", nil, 2)
	var got []string
	for _, item := range append(before, after...) {
		got = append(got, item.Heading)
	}
	if want := []string{"Dogs", "Éclairs", "Kites", "Kites--History"}; err != nil || len(before) != 2 || !slices.Equal(got, want) {
		t.Error(got, err)
	}
}
