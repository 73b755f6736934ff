package loss

import (
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/reconcile/internal/feature"
)

var thingUses = feature.Count("thing_uses")

// InvertsThing reports whether a fix has made a surname of a word that LCSH uses and that nobody in the name files has.
func InvertsThing(view *index.View, old, text string) (bool, error) {
	surname, _, inverted := strings.Cut(text, ", ")
	lcsh, terms := view.Snapshot(authorities.LCSH), headings.Terms(surname)
	if !inverted || lcsh == nil || len(terms) != 1 || strings.ContainsAny(old, ",.") {
		return false, nil
	}
	n, err := lcsh.Count(index.Key{Field: index.Word, Term: terms[0]})
	if n < thingUses || err != nil {
		return false, err
	}
	if n, err = lcsh.Count(index.Key{Field: index.Form, Term: headings.Key(surname + " family")}); n > 0 || err != nil {
		return false, err
	}
	for _, s := range view.Snapshots() {
		if n, err := s.Count(index.Key{Field: index.Surname, Term: fold.Squash(surname)}); n > 0 || err != nil {
			return false, err
		}
	}
	return true, nil
}
