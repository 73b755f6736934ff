package localfile

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/profile"
)

func TestTheProposedFormAndType(t *testing.T) {
	for _, c := range []struct {
		kind           profile.Kind
		value, heading string
		t              authorities.Type
	}{
		{profile.Name, "Ada B Quillfeather", "Quillfeather, Ada B.", authorities.Person},
		{profile.Name, "Wossen Quillfeather", "Quillfeather, Wossen", authorities.Person},
		{profile.Name, "Quillfeather, Ada, 1871-1950 ( Contributor )", "Quillfeather, Ada, 1871-1950", authorities.Person},
		{profile.Name, "Hall, Ann", "Hall, Ann", authorities.Person},
		{profile.Name, "Quillfeather family", "Quillfeather family", authorities.Family},
		{profile.Name, "TARPON SPONGE CLUB", "Tarpon Sponge Club", authorities.Corporate},
		{profile.Name, "Saving the Sponges", "Saving the Sponges", authorities.Corporate},
		{profile.Name, "Tarpon Sponge Conference", "Tarpon Sponge Conference", authorities.Meeting},
		{profile.Subject, "Quillfeather, Ada B.--(Ada Bell),--1871-1950.", "Quillfeather, Ada B. (Ada Bell), 1871-1950", authorities.Person},
		{profile.Subject, "Sponge diving schools.", "Sponge diving schools", authorities.Topic},
		{profile.Subject, "Sponges, Fossil -- 1900-1950", "Sponges, Fossil--1900-1950", authorities.Topic},
		{profile.Subject, "Tarpon County (Fla.)", "Tarpon County (Fla.)", authorities.Place},
		{profile.Subject, "Tarpon Realty Company.", "Tarpon Realty Company", authorities.Corporate},
		{profile.Place, "Ada Springs", "Ada Springs", authorities.Place},
	} {
		d := Wanted{Values: []string{c.value}, Kind: c.kind}.Draft("")
		if d.Heading != c.heading || d.Type != c.t || !slices.Contains(append(d.Variants, d.Heading), strings.TrimSuffix(c.value, ".")) {
			t.Errorf("%q gave %+v, want %q as a %s", c.value, d, c.heading, c.t)
		}
	}
}

func TestAGroupGivesVariantsAndItsFirstItemTheSource(t *testing.T) {
	w := Wanted{
		Values: []string{"Ada Quillfeather (Photographer)", "Quillfeather, Ada, 1871-1950", "Quillfeather, A."}, Proposed: "Quillfeather, Ada, 1871-1950",
		Kind: profile.Name, Item: Source{Title: "Sponge divers /", Date: "1926-05-01"},
	}
	if d := w.Draft(""); d.Heading != w.Proposed || len(d.Variants) != 2 || d.Birth != "1871" || d.Death != "1950" ||
		!slices.Equal(d.Sources, []string{"Sponge divers, 1926 (as photographer)"}) {
		t.Errorf("got %+v", d)
	}
	if d := (Wanted{Values: []string{"Ada Springs"}, Kind: profile.Name}).Draft(authorities.Corporate); d.Heading != "Ada Springs" {
		t.Errorf("a body was turned into %q", d.Heading)
	}
}

func TestACitationGivesItsSourceBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := Source{
			Title: rapid.SampledFrom([]string{"", "Views", "Views, 1900", "Views (as seen)", "Views (Miami)"}).Draw(t, "title"),
			Date:  rapid.SampledFrom([]string{"1926", "1920-1929"}).Draw(t, "date"), Role: rapid.SampledFrom([]string{"", "subject", "film editor"}).Draw(t, "role"),
		}
		if back := parseSource(s.String()); back != s {
			t.Errorf("%q gave %+v", s, back)
		}
	})
}

func TestWhichAuthoritiesMustHaveBeenSearched(t *testing.T) {
	for _, c := range []struct {
		loaded, chosen string
		kind           profile.Kind
		missing        string
	}{
		{"lcsh", "", profile.Subject, "LC/NAF"}, {"lcsh fast viaf", "", profile.Name, "LC/NAF"}, {"lcnaf", "", profile.Place, "LCSH"},
		{"lcnaf", "", profile.Name, ""}, {"lcnaf lcsh", "", profile.Subject, ""}, {"lcnaf", "", profile.Genre, "LCGFT"}, {"tgm", "", profile.Genre, ""},
		{"fast", "local fast viaf", profile.Name, ""}, {"lcsh", "aat", profile.Subject, "AAT"}, {"lcsh", "", profile.Term, ""},
		{"lcsh", "local lcsh", profile.Subject, "LC/NAF"}, {"lcsh lcnaf", "lcsh aat", profile.Subject, ""}, {"lcsh", "donors", profile.Name, ""},
	} {
		var records []*authorities.Record
		for name := range strings.FieldsSeq(c.loaded) {
			records = append(records, &authorities.Record{Authority: authorities.Authority(name), ID: "1", Heading: "X"})
		}
		w := Wanted{Kind: c.kind}
		for name := range strings.FieldsSeq(c.chosen) {
			w.Authorities = append(w.Authorities, authorities.Authority(name))
		}
		store, err := index.FromRecords(records)
		must(t, err)
		view, err := store.View()
		must(t, err)
		if err := w.CheckSearched(view); c.missing != "" {
			wantRefusal(t, err, "not searched in "+c.missing)
		} else if err != nil {
			t.Errorf("%+v: %v", c, err)
		}
		view.Close()
		store.Close()
	}
}

func TestDraftsThatAreAlike(t *testing.T) {
	likes, err := Alike(ctx, []Draft{person("Quillfeather, Ada B."), person("Roe, Ann"), person("Quillfeather, Ada"), person("Roe, Ann."), person("Quillfeather, Ada"), {}})
	if want := []int{2, -1, 0, -1, 0, -1}; err != nil || !slices.Equal(likes, want) {
		t.Errorf("got %v, %v; want %v", likes, err, want)
	}
}

func TestACheckFindsTheSameWithAndWithoutTheSieve(t *testing.T) {
	defer func(was int) { sieveFrom = was }(sieveFrom)
	for _, sieveFrom = range []int{0, 100} {
		l := newLibrary(t)
		for _, d := range []Draft{
			person("Quillfeather, Ada"), person("Quillfeather, Ada B."), person("Zorn, Ignatius"), {Heading: "Angola", Type: authorities.Topic},
			{Heading: "Tarpon Sponge Club", Type: authorities.Corporate}, {Heading: "Tarpon Springs", Type: authorities.Place},
			{Heading: "Vex, O.", Type: authorities.Person, Sources: []string{"Sponge divers of Tarpon Springs, 1926 (as author)"}},
		} {
			l.add(d)
		}
		l.load("", lcRecord("n00000001", `100  1\$aZorn, Ignatius P.,$d1871-1950`)+lcRecord("n00000002", `151  \\$aAngola`)+
			lcRecord("n00000003", `110  2\$aTarpon Sponge Club (Fla.)`)+lcRecord("n00000004", `151  \\$aTarpon Springs Harbor (Fla.)`)+
			lcRecord("n00000005", `100  1\$aVex, Olive`, `670  \\$aSponge divers of Tarpon Springs, 1926:`))
		_, err := l.Check(ctx, CheckOptions{})
		must(t, err)
		var got []string
		l.inView(func(view *index.View) {
			proposals, _, err := l.Proposals(ctx, view, false, 0, -1)
			must(t, err)
			for _, p := range proposals {
				got = append(got, p.Other.ID)
			}
			if _, pairs, _ := l.Proposals(ctx, view, true, 0, -1); pairs != 1 {
				t.Errorf("with the sieve from %d, there are %d pairs of duplicates", sieveFrom, pairs)
			}
		})
		if slices.Sort(got); !slices.Equal(got, []string{"n00000001", "n00000002", "n00000003", "n00000005"}) {
			t.Errorf("with the sieve from %d, the proposals are %v", sieveFrom, got)
		}
	}
}
