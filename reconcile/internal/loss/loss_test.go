package loss

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

// extras are what may be typed around a name, with the loss of dropping each.
var extras = []struct {
	shape string
	lost  Kind
}{
	{"%, 1701-1760", Dates}, {"% (b. 1701)", Dates}, {"%?", Doubt}, {"[%]", Doubt}, {"% (attributed)", Doubt}, {"% and Henry Birch", Person},
	{"% et al.", Person}, {"% 田中", Script}, {"% http://example.org/x", URI}, {"relators:pht:person:%", Prefix}, {"%::key::600", Prefix},
	{"% (Zyxwvu)", Words},
}

func TestLoss_NamesWhateverIsDroppedAndNothingThatIsKept(t *testing.T) {
	word := rapid.StringMatching(`Q[aeiou][bdgklmr][aeiou][klmr]{2}`)
	rapid.Check(t, func(t *rapid.T) {
		surname, forename := word.Draw(t, "surname"), word.Draw(t, "forename")
		heading := surname + ", " + forename
		typed := rapid.SampledFrom([]string{heading, forename + " " + surname, "Dr. " + forename + " " + surname, strings.ToUpper(heading) + "."}).Draw(t, "typed")
		if lost := (Rewrite{Old: typed, New: heading, Name: true}).Loss(); lost != "" {
			t.Fatalf("%q to %q loses %s", typed, heading, lost)
		}
		extra := rapid.SampledFrom(extras).Draw(t, "extra")
		old := strings.Replace(extra.shape, "%", typed, 1)
		if lost := (Rewrite{Old: old, New: heading, Name: true}).Loss(); lost == "" || lost != extra.lost && typed == heading {
			t.Fatalf("%q to %q loses %q, want %s", old, heading, lost, extra.lost)
		}
		if kept := strings.Replace(extra.shape, "%", heading, 1); (Rewrite{Old: old, New: kept, Name: true}).Loss() != "" {
			t.Fatalf("%q to %q loses something", old, kept)
		}
	})
}

func TestLoss_AFullerFormAndARole(t *testing.T) {
	if lost := (Rewrite{Old: "Wren, A. (Alice Beth)", New: "Wren, A.", Name: true}).Loss(); lost != FullerForm {
		t.Errorf("got %q", lost)
	}
	if roles := (Rewrite{Old: "edited by Alice Wren", New: "Wren, Alice"}).Roles(); len(roles) != 1 || roles[0].Term != "editor" {
		t.Errorf("got %+v", roles)
	}
}

func FuzzLoss(f *testing.F) {
	f.Add("by [Wren], A.? (ed.) $d 1900-", "Wren, Alice")
	f.Fuzz(func(t *testing.T, old, next string) {
		Rewrite{Old: old, New: next, Name: true}.Loss()
		if same := (Rewrite{Old: old, New: old, Name: true}); same.Loss() != "" {
			t.Fatalf("%q loses something to itself", old)
		}
	})
}
