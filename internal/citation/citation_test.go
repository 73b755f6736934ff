package citation

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities"
	_ "authrecon/internal/testenv/seeded"
)

func TestParse(t *testing.T) {
	for source, want := range map[string]string{
		"Harbour lights, 2001:":                                 "|Harbour lights|2001",
		"His Harbour lights, c1990: t.p. (A. Wren, b. 1950)":    "|Harbour lights|1990",
		"Author's Harbour lights, p2002.":                       "|Harbour lights|2002",
		"His majesty's lights, 1990":                            "|His majesty's lights|1990",
		"nuc86-1234: Her Harbour lights, 1890":                  "|Harbour lights|1890",
		"Wren, A. B. Harbour lights, 1999:":                     "Wren, A. B.|Harbour lights|1999",
		"Wren, Alice, 1969- A harbour at night!, c2011:":        "Wren, Alice, 1969-|A harbour at night!|2011",
		"The harbour in wartime, 1914-1918, 2003:":              "|The harbour in wartime, 1914-1918|2003",
		"Harbour lights, 1990, c1989:":                          "|Harbour lights|1989",
		"Harbour lights ... 1925:":                              "|Harbour lights ...|1925",
		"Harbour lights, May 2023:":                             "|Harbour lights|2023",
		"Harbour lights, [between 2000 and 2009?]:":             "|Harbour lights|2000",
		"Harbour lights : a history, 1987;":                     "|Harbour lights : a history|1987",
		"Harbour lights, 1974 (a.e.) t.p. (A. Wren)":            "|Harbour lights|1974",
		"Pilot, B. A life at sea, 1974 (subj.)":                 "Pilot, B.|A life at sea|0",
		"[Joint author of Harbour lights]":                      "|Harbour lights|0",
		"Map of the harbour about 1620":                         "|Map of the harbour about 1620|0",
		"Information theory for pilots, 1990:":                  "|Information theory for pilots|1990",
		"Harbour Congress (5th : 2002 : Leith). Lights, 2003:":  "|Harbour Congress (5th : 2002 : Leith). Lights|2003",
		"OCLC, July 30, 2016":                                   "",
		"LC data base, 5-10-90":                                 "",
		"Email from publisher, 12-14-00":                        "",
		"Harbour Trust web site, 2015:":                         "",
		"Leith times, 9 August 2018:":                           "",
		"Dict. of Scottish pilots, 1957":                        "",
		"Who's who in the harbour, 1980:":                       "",
		"Harbour Trust, viewed Jan. 5, 2015 (A. Wren, b. 1950)": "",
	} {
		got := ""
		if w, ok := Parse(source); ok {
			got = fmt.Sprintf("%s|%s|%d", w.Author, w.Title, w.Year)
		}
		if got != want {
			t.Errorf("%s\n\tgot %q, want %q", source, got, want)
		}
	}
}

func TestWorks_UsesTheOneCitationOfAnOldSnapshot(t *testing.T) {
	works := Works(&authorities.Record{Citation: "Harbour lights, 2001: t.p. (Alice Wren) p. 4 (b. 1950)"})
	if want := (Work{Text: "Harbour lights, 2001", Title: "Harbour lights", Year: 2001}); len(works) != 1 || works[0] != want {
		t.Errorf("got %+v", works)
	}
}

func TestCutNameTitle(t *testing.T) {
	for _, want := range [][2]string{
		{"Wren, Alice, 1835-1910.", "Harbour lights"}, {"Wren, Alice, 1950-", "Harbour lights"}, {"Wren, Alice B.", "Harbour lights"},
		{"Wren, A. Beth (Alice Beth), 1896-1940.", "Harbour lights"}, {"Wren, Alice.", "Sonatas, no. 2, 1901-1902. Selections"},
	} {
		if name, title := CutNameTitle(want[0] + " " + want[1]); [2]string{name, title} != want {
			t.Errorf("got %q and %q, want %q", name, title, want)
		}
	}
	if name, _ := CutNameTitle("Bible. Psalms, 23"); name != "" {
		t.Errorf("found the name %q", name)
	}
}

func oneLetterApart(a, b string) bool {
	return len(a) > 5 && a[:4] == b[:min(len(b), 4)] && a[len(a)-1] == b[len(b)-1]
}

func TestShared(t *testing.T) {
	for line := range strings.Lines(strings.TrimSpace(`
		The harbour lights = HARBOUR LIGHTS.
		Harbour lights : a history = Harbour lights
		Harbour lights : a history = Harbour lights; or, The pilot
		Harbour lights, a history = Harbour lights
		Harbour lights of Leith & Granton = Harbour lights of ...
		Harbor lights = Harbour lights
		Geological survey of Leith = Geol. survey of Leith
		L'étoile du port = Etoile du port
		Soil survey of Kitsap County ≠ Soil survey of King County
		Soil survey, Kitsap County ≠ Soil survey, King County
		Soil survey ≠ Soil survey of King County
		Harbour lights 2 ≠ Harbour lights 3
		Harbour ≠ Harbour lights`)) {
		a, b, same := strings.Cut(strings.TrimSpace(line), " = ")
		if !same {
			a, b, _ = strings.Cut(a, " ≠ ")
		}
		item, cited := ReadTitle(a), ReadTitle(b)
		if got := item.Shared(cited, oneLetterApart) != nil; got != same || got != (cited.Shared(item, oneLetterApart) != nil) {
			t.Errorf("%s: got %v", line, got)
		}
		if same && !slices.Contains(item.Buckets(), cited.Bucket()) {
			t.Errorf("%s: the index would not find it", line)
		}
	}
}

func TestDistinctive(t *testing.T) {
	for title, want := range map[string]int{"Poems": 0, "Annual report, 1990": 0, "Alice Wren : selected works": 0, "Harbour lights waltz": 2} {
		if got := ReadTitle(title).Distinctive([]string{"wren", "alice"}); got != want {
			t.Errorf("%s: got %d, want %d", title, got, want)
		}
	}
}

func TestParse_FindsTitleAndYearInEveryShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		title := "Q" + strings.Join(rapid.SliceOfN(rapid.StringMatching(`q[a-zé]{3,8}`), 1, 9).Draw(t, "words"), " ")
		year := rapid.IntRange(1500, 2030).Draw(t, "year")
		source := rapid.SampledFrom([]string{"", "His ", "Author's ", "Wren, A. ", "De Wren, Alice B. "}).Draw(t, "author") + title + ", " +
			rapid.SampledFrom([]string{"", "c", "©", "[", "Oct. "}).Draw(t, "before") + fmt.Sprint(year) +
			rapid.SampledFrom([]string{"", ":", ".", "-:", "?]:", ": t.p. (b. 1900)"}).Draw(t, "after")
		if w, ok := Parse(source); !ok || w.Title != title || w.Year != year {
			t.Fatalf("%q gave %+v", source, w)
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"Wren, A. Lights ... 1990, c1989: t.p.", ", 1990, 2003", "nuc1", "[a of ]", "Wren, 1900- . ", "... 1900"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		w, _ := Parse(source)
		if !strings.Contains(source, w.Title) || !strings.Contains(source, w.Author) {
			t.Fatalf("%q gave %+v", source, w)
		}
		CutNameTitle(source)
		for _, title := range ReadTitle(source).Starts() {
			if len(title) > 0 && (title.Shared(title, nil) == nil || !slices.Contains(title.Buckets(), title.Bucket())) {
				t.Fatalf("%q is unlike itself", source)
			}
		}
	})
}
