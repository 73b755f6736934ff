package reconcile_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/index"
	_ "authrecon/internal/testenv/seeded"
	"authrecon/reconcile"
)

func TestMatch_StrictPolicy(t *testing.T) {
	expect(t, corpusView(), reconcile.Strict, `
		Twain, Mark, 1835-1910 => Twain, Mark, 1835-1910
		Mark Twain, 1835-1910 => Twain, Mark, 1835-1910
		Coutermarsh, Barry A. => Coutermarsh, Barry A.
		buddhism -- doctrines => Buddhism--Doctrines
		fst00000001 => Dogs
		Mark Twain ~> Twain, Mark, 1835-1910
		Twian, Mark, 1835-1910 ~> Twain, Mark, 1835-1910
		Smith, John !!
		Canis familiaris ~> Dogs
		Buddhism and philosphy ~> Buddhism and philosophy`)
}

func TestMatch_LinkedRecordsAreOneCandidate(t *testing.T) {
	for query, want := range map[string]string{
		"Mark Twain": "n1", "馬克吐溫": "n1", "Mark Twain ; in=viaf ; in=lcnaf": "10000001", "Mark Twain ; in=fast": "fst00000002",
	} {
		found := ask(t, corpusView(), reconcile.Balanced, query)
		if found[0].ID != want || !found[0].Match {
			t.Errorf("%s: got %s, match %v: %s", query, found[0].ID, found[0].Match, found[0].Reason)
		}
		for _, other := range found[1:] {
			if other.Heading == found[0].Heading {
				t.Errorf("%s: %s is listed beside %s", query, other.ID, want)
			}
		}
	}
}

func TestMatch_AcrossAuthorities(t *testing.T) {
	view := viewOf(`
		local person Fay, Robin M. | id=local-1 | Fay, Robin
		lcnaf person Fay, Robin
		lcnaf person Quaritch, Zenobia, 1901-
		viaf person Quaritch, Zenobia, 1950- | id=10000002`)
	expect(t, view, reconcile.Balanced, `
		Fay, Robin => Fay, Robin M.
		local-1 => Fay, Robin M.
		Fay, Robin ; in=lcnaf => Fay, Robin
		Zenobia Quaritch !!
		Zenobia Quaritch ; in=lcnaf => Quaritch, Zenobia, 1901-`)
}

func TestMatch_WeighsHowCommonANameIsInTheFile(t *testing.T) {
	file := "lcnaf person Okonkwo, Chinua\n"
	expect(t, viewOf(file), reconcile.Balanced, "Chinua Okonkwo => Okonkwo, Chinua")
	for i := range 60 {
		file += fmt.Sprintf("lcnaf person Okonkwo, Ada%c%c\nlcnaf person Obi%c%c, Chinua\n", 'a'+i/8, 'a'+i%8, 'a'+i/8, 'a'+i%8)
	}
	expect(t, viewOf(file), reconcile.Balanced, "Chinua Okonkwo ~> Okonkwo, Chinua")
}

func TestMatch_FindsTheDatedOneAmongManyNamesakes(t *testing.T) {
	var file string
	for year := 1700; year < 1990; year++ {
		file += fmt.Sprintf("lcnaf person Smith, John, %d-\nlcnaf person Smith, John %c., %d-\n", year, 'A'+year%26, year)
	}
	expect(t, viewOf(file+"lcnaf person Smith, Zoltan Q., 1999-"), reconcile.Balanced, `
		Smith, John, 1988- => Smith, John, 1988-
		Smith, John, 1988-2020 ~> Smith, John, 1988-
		John M. Smith (b. 1988) => Smith, John M., 1988-
		Smith, Z. Q., 1999- => Smith, Zoltan Q., 1999-
		Zoltan Simth ~> Smith, Zoltan Q., 1999-
		Smith, J. !!
		John Smith !!`)
}

func TestMatch_FailureIsAnError(t *testing.T) {
	m := reconcile.New(corpusView(), reconcile.Balanced)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := m.Match(cancelled, reconcile.Query{Text: "Dogs"}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled query gave %v", err)
	}
	if _, err := m.Match(t.Context(), reconcile.Query{Text: "Dogs", Authorities: []authorities.Authority{"tgm"}}); !errors.Is(err, index.ErrNotLoaded) {
		t.Errorf("an absent authority gave %v", err)
	}
	if _, err := m.Match(t.Context(), reconcile.Query{Text: strings.Repeat("a ", reconcile.MaxQueryBytes)}); !errors.Is(err, reconcile.ErrTooLong) {
		t.Errorf("a long text gave %v", err)
	}
}

// checkPromises holds for any text at all.
func checkPromises(t interface{ Fatalf(string, ...any) }, text string) {
	m := reconcile.New(corpusView(), reconcile.Balanced)
	found, err := m.Match(context.Background(), reconcile.Query{Text: text, Limit: 20})
	if err != nil && !errors.Is(err, reconcile.ErrTooLong) {
		t.Fatalf("%q: %v", text, err)
	}
	again, _ := m.Match(context.Background(), reconcile.Query{Text: text, Limit: 20})
	if diff := cmp.Diff(found, again); diff != "" {
		t.Fatalf("%q gave two answers: %s", text, diff)
	}
	checkSums(t, text, found)
	for i, c := range found {
		unfit := c.Record == nil || c.Record.Cancelled || c.Record.Undifferentiated
		if c.Match && (i > 0 || unfit) || c.Score < 0 || c.Score > 100 || i > 0 && c.Score > found[i-1].Score || c.Reason == "" || len(c.Features) == 0 {
			t.Fatalf("%q: candidate %d is %+v", text, i, c)
		}
	}
}

func TestMatch_KeepsItsPromisesForAnyText(t *testing.T) {
	words := append(strings.Fields(corpus), ",", ".", "--", "(", ")", "-", ";", "&", "by", "Jr.", "\xff", "’", "", " ")
	rapid.Check(t, func(t *rapid.T) {
		checkPromises(t, strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 0, 7).Draw(t, "words"), " "))
	})
}

func FuzzMatch(f *testing.F) {
	for _, r := range parseCorpus(corpus) {
		f.Add(r.Heading)
	}
	f.Fuzz(func(t *testing.T, text string) { checkPromises(t, text) })
}

func TestLinksOf(t *testing.T) {
	for id, want := range map[string]reconcile.Links{
		"fst00000002": {
			LCCN: []string{"n1"}, VIAF: []string{"http://viaf.org/viaf/10000001"}, FAST: []string{"http://id.worldcat.org/fast/2"},
			Wikidata: []string{"http://www.wikidata.org/entity/Q7245"},
		},
		"n90000004": {LCCN: []string{"n90000004"}, VIAFLookup: "http://viaf.org/en/viaf/LC%7Cn%20%2090000004"},
		"sh2":       {LCCN: []string{"sh2"}},
	} {
		e, err := reconcile.Lookup(corpusView(), id)
		if err != nil {
			t.Fatal(err)
		}
		got, err := reconcile.LinksOf(corpusView(), e.Record)
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Errorf("%s: %v %s", id, err, diff)
		}
	}
}
