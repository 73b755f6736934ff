package reconcile_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile"
)

const differenceCorpus = vetoCorpus + `lcsh topic Taiwan periodicals
lcsh topic Wetlands--Florida
lcsh topic Mechanics
lcsh topic Librarians
lcsh topic Chairs
lcsh topic Canon
lcnaf person Marchbanks, Ottoline Verity, 1854-1932
lcnaf person Jacob ben Asher, approximately 1269-approximately 1340
lcnaf person Scott, Lysander, Lady, 1810-1900
lcnaf person Angelo
lcnaf person Tremaine, Barnabas (Cellist)
lcnaf person Volkonov, Arkadiĭ Arkadʹevich, 1899-1977 | Волконов, Аркадий Аркадьевич, 1899-1977
lcnaf person Zubizarreta M., Leocadio
lcnaf person Ó Dubhagáin, Cathal
lcnaf person Quarrendon, Ilsabet | active=20
lcnaf person Thistlewood, B. | cites=LCCN 34-1234: Glacial moraines of Vermont, 1934
lcnaf person Fenwick, Aloysius, 1901-1970
lcnaf corporate Black Student Union (University of Michigan) | Black Student Union
lcnaf corporate New York (State). Department of Sanitary Works
lcnaf corporate Georgia (Republic). Ministry of Quarries
lcnaf place Chicago (Ill.)
`

func TestMatch_AccountsForEveryDifference(t *testing.T) {
	expect(t, viewOf(differenceCorpus), reconcile.Balanced, `
		Taiwan--Periodicals !!
		Wetlands Florida => Wetlands--Florida
		Marchbanks, Ottoline Verity,--b. 1913 !!
		Marchbanks, Ottoline Verity,--1854-1932 => Marchbanks, Ottoline Verity, 1854-1932
		Marchbanks, Ottoline Verity, 1854-1932 ( Contributor ) ; role=creator => Marchbanks, Ottoline Verity, 1854-1932
		Marchbanks, Ottoline Verity, 1854-1932 (workshop of) !!
		Follower of Ottoline Verity Marchbanks (1854-1932) !!
		Mechanic !!
		librarian ; occupation => Librarians
		chair ; occupation !!
		Tolkien, J. R. R.--(John Ronald Reuel), 1892-1973 => Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
		Tolkien, J. R. R.--(John Ronald Reuel),--1892-1973. => Tolkien, J. R. R. (John Ronald Reuel), 1892-1973
		Angelo's !!
		Cañon !!
		Black Student Union !!
		Asher ben Jacob !!
		New York (N.Y.). Department of Sanitary Works !!
		Georgia. Ministry of Quarries !!
		Quillon Tools Inc. !!
		Chicago, Lake County, Illinois !!
		Frau Thaddeus Mostyn !!
		Countess Thaddeus Mostyn !!
		Mrs. Thaddeus Mostyn, 1704-1758 !!
		Scott, Lady Lysander => Scott, Lysander, Lady, 1810-1900
		Fenwick, Aloysius (vocalist) ; role=performer !!
		Arkadii Volkonov => Volkonov, Arkadiĭ Arkadʹevich, 1899-1977
		Волконов, А. А. ~> Volkonov, Arkadiĭ Arkadʹevich, 1899-1977
		Leocadio Zubizarreta M. => Zubizarreta M., Leocadio
		Cathal Ó Dubhagáin => Ó Dubhagáin, Cathal
		Twice, Philomena, 1902-1988 => Twice, Philomena Q., 1902-1988
		Nurses and nursing--Training ~> Nurses--Training`)
}

func TestMatch_UsesWhatTheFileAndTheRecordSay(t *testing.T) {
	view := viewOf(differenceCorpus)
	expect(t, view, reconcile.Balanced, `
		Ilsabet Quarrendon ; year=1750 !!
		Ilsabet Quarrendon ; year=2010 => Quarrendon, Ilsabet
		Thistlewood, B. ; title=Glacial moraines of Vermont => Thistlewood, B.
		Thistlewood, B. ; year=2020 !!
		Fenwick, Aloysius => Fenwick, Aloysius, 1901-1970
		Fenwick, Aloysius ; year=1984 ; role=performer !!
		Fenwick, Aloysius ; pcc !!
		Fenwick, Aloysius, active 1940-1999 !!
		Tremaine, Barnabas ~> Tremaine, Barnabas (Cellist)`)

	_, father, _ := headings.CutDates("1870-1931")
	q := reconcile.Query{Text: "Fenwick, Aloysius", Collection: reconcile.Collection{OtherDates: []headings.Dates{father}}}
	found, err := reconcile.New(view, reconcile.Balanced).Match(t.Context(), q)
	if err != nil || found[0].Match || !found[0].Has("other_dates_in_file") {
		t.Errorf("beside a namesake with other dates: %+v, %v", found[0], err)
	}
}

func TestMatch_APlaceAtTheEndIsNotWhatIsMeant(t *testing.T) {
	for _, text := range []string{"Hydrology -- Texas", "Littlefield, Ga.", "Parker Printing Association, Athens, GA", "France. Ministerio de Fomento"} {
		for _, c := range ask(t, corpusView(), reconcile.Balanced, text) {
			if c.Type == authorities.Place && c.Probability > 0.25 {
				t.Errorf("%q is %q with a probability of %v", text, c.Heading, c.Probability)
			}
		}
	}
}

func TestSearch_WeighsEachItemAlone(t *testing.T) {
	search, err := reconcile.New(viewOf(differenceCorpus), reconcile.Balanced).Search(t.Context(), reconcile.Query{Text: "Thistlewood, B."})
	if err != nil {
		t.Fatal(err)
	}
	before, _ := search.Weigh(reconcile.Item{})
	cited, _ := search.Weigh(reconcile.Item{Title: "Glacial moraines of Vermont"})
	after, _ := search.Weigh(reconcile.Item{})
	if !cited[0].Match || after[0].Match || !slices.Equal(before[0].Features, after[0].Features) {
		t.Errorf("before %v, cited %v, after %v", before[0].Features, cited[0].Features, after[0].Features)
	}
}

// established lists the corpus's records that a value may match.
func established() []*authorities.Record {
	return slices.DeleteFunc(parseCorpus(differenceCorpus), func(r *authorities.Record) bool {
		return r.SubdivisionOnly || r.Cancelled || r.Reference || r.Undifferentiated || len(r.Successors) > 0 || strings.Contains(r.Heading, "Ã")
	})
}

// A word of random letters is on no list, so only the account can hold it back.
func TestMatch_NothingInsertedIsForgiven(t *testing.T) {
	view, random := viewOf(differenceCorpus), rand.New(rand.NewPCG(19, 1))
	word := func() string {
		letters := make([]byte, 5+random.IntN(4))
		for i := range letters {
			letters[i] = []string{"bdgkpvxz", "aeiou"}[i%2][random.IntN(5)]
		}
		return []string{string(letters), strings.ToUpper(string(letters[:1])) + string(letters[1:])}[random.IntN(2)]
	}
	symbols := strings.Fields("* + # % $ = < @ ~ ^ † ° ≠ € ♯ → ? !")
	for _, r := range established() {
		words := strings.Fields(r.Heading)
		for range 40 {
			at := random.IntN(len(words) + 1)
			inserted := []string{word(), "(" + word() + ")", word() + ",", symbols[random.IntN(len(symbols))], "-- " + word()}[random.IntN(5)]
			text := strings.Join(slices.Insert(slices.Clone(words), at, inserted), " ")
			if found := ask(t, view, reconcile.Balanced, text); len(found) > 0 && found[0].Match {
				t.Errorf("%q matches %q: %s", text, found[0].Heading, found[0].Reason)
			}
		}
		for at := 1; at < len(words) && r.Type == authorities.Topic; at++ {
			text := strings.Join(words[:at], " ") + "--" + strings.Join(words[at:], " ")
			if found := ask(t, view, reconcile.Balanced, text); len(found) > 0 && found[0].Match && found[0].Heading == r.Heading {
				t.Errorf("%q matches %q: %s", text, found[0].Heading, found[0].Reason)
			}
		}
	}
}

// A singular is the exception: without a record of its own, Art is to Arts as Dog is to Dogs.
func TestMatch_AHiddenHeadingMatchesNoOther(t *testing.T) {
	all := established()
	for _, hidden := range all {
		rest := slices.DeleteFunc(slices.Clone(all), func(r *authorities.Record) bool { return r == hidden || r.Authority != hidden.Authority })
		store, err := index.FromRecords(rest)
		if err != nil {
			t.Fatal(err)
		}
		view, err := store.View()
		if err != nil {
			t.Fatal(err)
		}
		if found := ask(t, view, reconcile.Balanced, hidden.Heading); len(found) > 0 && found[0].Match && !found[0].Has("singular") {
			t.Errorf("%q matches %q: %s", hidden.Heading, found[0].Heading, found[0].Reason)
		}
	}
}

// checkSums derives each candidate's score from its features, and wants its account to hold the whole form.
func checkSums(t interface{ Fatalf(string, ...any) }, text string, found []reconcile.Candidate) {
	for i, c := range found {
		sum := 0.0
		for _, f := range c.Features {
			sum += f.Weight
			if f.Veto && c.Match {
				t.Fatalf("%q matches %q in spite of %s", text, c.Heading, f.ID)
			}
		}
		if score := 100 / (1 + math.Exp2(-(sum+6)/4)); math.Abs(score-c.Score) > 0.06 {
			t.Fatalf("%q: %q scores %v, and its features %v give %v", text, c.Heading, c.Score, c.Features, score)
		}
		if alone := 1 / (1 + math.Exp2(-sum)); c.Probability > alone+1e-3 || c.Match && c.Probability < 0.96 || i > 0 && (c.Match || c.Score > found[i-1].Score) {
			t.Fatalf("%q: candidate %d has probability %v, score %v, match %v", text, i, c.Probability, c.Score, c.Match)
		}
		form := ""
		for _, s := range slices.SortedStableFunc(slices.Values(c.Account), func(a, b reconcile.Stretch) int { return a.FormAt - b.FormAt }) {
			if form += s.Form; (s.Difference == "") != (s.Value == s.Form) {
				t.Fatalf("%q against %q: %+v", text, c.Form, s)
			}
		}
		if len(c.Account) > 0 && form != c.Form {
			t.Fatalf("%q: the account holds %q of %q", text, form, c.Form)
		}
	}
}
