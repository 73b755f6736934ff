package cells

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

func TestCoordinates_StayWithTheirPlace(t *testing.T) {
	place := rapid.SampledFrom([]string{"Ohio", "Athens (Ga.)", "San Francisco, CA, U.S.A."})
	rapid.Check(t, func(t *rapid.T) {
		var names, values []string
		for range rapid.IntRange(1, 4).Draw(t, "places") {
			name := place.Draw(t, "name")
			form := rapid.SampledFrom([]string{"@", "@; east=1.5; north=-2", "name=@; east=1;north=2; units=m", "@; northlimit=1; southlimit=2"}).Draw(t, "form")
			names, values = append(names, name), append(values, strings.Replace(form, "@", name, 1))
		}
		got := Values(strings.Join(values, "; "), ";")
		for i, value := range got {
			if name, _ := CutCoordinates(value); len(got) != len(values) || value != values[i] || name != names[i] {
				t.Fatalf("%q became %q, with the place %q", values, got, name)
			}
		}
	})
}
