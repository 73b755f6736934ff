package format

import (
	"testing"

	"authrecon/authorities"
)

func TestOutcome_Supersedes(t *testing.T) {
	o := Outcome{Record: &authorities.Record{ID: "local-2", Address: "https://example.org/n/local-2", Local: true, Replaces: []string{"local-1"}}}
	for address, want := range map[string]bool{
		"https://example.org/n/local-1": true, "https://example.org/n/local-2": false, "https://example.org/n/local-3": false,
		"https://example.com/n/local-1": false, "": false,
	} {
		if o.Supersedes(address) != want {
			t.Errorf("%q: want %v", address, want)
		}
	}
}
