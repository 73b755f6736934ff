package wire

import (
	"testing"

	"authrecon/authorities/headings"
)

func TestSpellYear(t *testing.T) {
	for want, year := range map[string]headings.Year{
		"": {}, "0850": {Earliest: 850, Latest: 850}, "1835~": {Earliest: 1835, Latest: 1835, Approximate: true},
		"[1935..1936]": {Earliest: 1935, Latest: 1936}, "-0043": {Earliest: -44, Latest: -44},
	} {
		if got := spellYear(year); got != want {
			t.Errorf("%+v is spelled %q, want %q", year, got, want)
		}
	}
}
