package compare_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/reading"
)

// emptyFile is an authority that holds nothing else.
type emptyFile struct{}

func (emptyFile) Size() int                     { return 1 }
func (emptyFile) Uses(string) int               { return 0 }
func (emptyFile) HasForm(string) bool           { return false }
func (emptyFile) HasName([]string) bool         { return false }
func (emptyFile) Leads(string) bool             { return false }
func (emptyFile) HasInSmallLetters(string) bool { return false }

func against(value string, kind authorities.Type, heading string) compare.Comparison {
	q := compare.Query{Value: reading.NewValue(value)}
	return q.Against(&authorities.Record{Authority: authorities.LCNAF, ID: "n1", Type: kind, Heading: heading}, emptyFile{})
}

// pairs has "type | value | heading | the differences that the account names, apart from punctuation".
const pairs = `
person | Twain, Mark, 1835-1910 | Twain, Mark, 1835-1910 |
person | Dr. Mark Twain | Twain, Mark, 1835-1910 | form_of_address dates_omitted
person | Twain, M., ed. | Twain, Mark | role
person | Tolkien, J.R.R. | Tolkien, J. R. R. (John Ronald Reuel) | fuller_form
person | Lady Thomas Mostyn | Mostyn, Thomas | extra_title
person | Mostyn, Thomas, Jr. | Mostyn, Thomas | extra_suffix
person | Mostyn, Thomas, 1704-1758 | Mostyn, Thomas, 1804-1858 | dates_differ
corporate | Yale Univ. Library | Yale University. Library | abbreviation
corporate | Quillon Tools Inc. | Quillon Tools Ltd. | legal_form
corporate | Bureau of Mines | United States. Bureau of Mines | parent_omitted
place | Athens, Georgia, USA | Athens (Ga.) | abbreviation country_added
topic | C* | C | symbol
topic | Science--Fiction | Science fiction | boundary
topic | Cañon | Canon | other_accents
topic | Dogs in Zanzibar art | Dogs in art | unexplained
title | Bible. Psalms | Bible. Psalms |
`

func eachPair(do func(kind authorities.Type, value, heading string, differences []string)) {
	for line := range strings.Lines(strings.TrimSpace(pairs)) {
		cells := strings.Split(line, "|")
		do(authorities.Type(strings.TrimSpace(cells[0])), strings.TrimSpace(cells[1]), strings.TrimSpace(cells[2]), strings.Fields(cells[3]))
	}
}

func TestAgainst_NamesEachDifference(t *testing.T) {
	eachPair(func(kind authorities.Type, value, heading string, want []string) {
		c := against(value, kind, heading)
		var named []string
		for _, s := range c.Stretches() {
			named = append(named, s.Difference.String())
		}
		missing := slices.ContainsFunc(want, func(name string) bool { return !slices.Contains(named, name) })
		if !c.Found() || missing || len(want) == 0 && !slices.Equal(named, []string{""}) {
			t.Errorf("%q against %q names %q, and should name %q", value, heading, named, want)
		}
	})
}

// checkCover wants every character of both sides in one stretch, and a name for each stretch that differs.
func checkCover(t interface{ Fatalf(string, ...any) }, value string, kind authorities.Type, heading string) {
	value, heading = headings.Repair(value), headings.Repair(heading)
	c := against(value, kind, heading)
	stretches := c.Stretches()
	if !c.Found() {
		return
	}
	var mine, theirs string
	for _, s := range stretches {
		if mine += s.Value; (s.Difference == 0) != (s.Value == s.Form) {
			t.Fatalf("%q against %q has %+v", value, heading, s)
		}
	}
	slices.SortStableFunc(stretches, func(a, b compare.Stretch) int { return a.FormAt - b.FormAt })
	for _, s := range stretches {
		theirs += s.Form
	}
	if mine != value || theirs != heading {
		t.Fatalf("%s %q against %q covers %q and %q", kind, value, heading, mine, theirs)
	}
}

var kinds = []authorities.Type{authorities.Person, authorities.Corporate, authorities.Place, authorities.Topic, authorities.Title, ""}

func TestAgainst_CoversEveryCharacter(t *testing.T) {
	var texts []string
	eachPair(func(_ authorities.Type, value, heading string, _ []string) { texts = append(texts, value, heading) })
	pieces := append(strings.Fields(strings.Join(texts, " ")), ",", ".", "--", "(", ")", "[", "]", "&", "?", "de", "of", "Mrs.", "’s", "毛", "(lcsh)")
	rapid.Check(t, func(t *rapid.T) {
		for _, heading := range texts {
			words := strings.Fields(heading)
			for range rapid.IntRange(0, 3).Draw(t, "edits") {
				at := rapid.IntRange(0, len(words)-1).Draw(t, "place")
				words = slices.Replace(words, at, at+rapid.IntRange(0, 1).Draw(t, "dropped"), rapid.SampledFrom(pieces).Draw(t, "piece"))
			}
			for _, kind := range kinds {
				checkCover(t, strings.Join(words, " "), kind, heading)
				checkCover(t, heading, kind, strings.Join(words, " "))
			}
		}
	})
}

func FuzzAgainst(f *testing.F) {
	eachPair(func(_ authorities.Type, value, heading string, _ []string) { f.Add(value, heading) })
	f.Fuzz(func(t *testing.T, value, heading string) {
		for _, kind := range kinds {
			checkCover(t, value, kind, heading)
		}
	})
}
