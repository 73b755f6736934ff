package headings

import (
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// Unit is one level of a body's name, or one part of a subject string.
type Unit struct {
	Name string
	// Qualifier is what stood in parentheses: "U.S.", "1925 : Paris, France".
	Qualifier string
}

func unitOf(text string) Unit {
	name, asides := nametoken.CutAsides(text, nil)
	return Unit{Name: strings.TrimSpace(name), Qualifier: strings.Join(asides, " : ")}
}

// ParseBody splits the name of a body or meeting into its units, as they are
// written: at full stops that end no abbreviation. With loose set, for strings
// that follow no rules, it also splits at commas, dashes, slashes and the like.
func ParseBody(text string, loose bool) []Unit {
	var units []Unit
	start := 0
	cut := func(end, next int) {
		if u := unitOf(text[start:end]); strings.ContainsFunc(u.Name, fold.IsWordRune) {
			units = append(units, u)
		}
		start = next
	}
	for i := 0; i < len(text); i++ {
		rest := text[i:]
		switch {
		case rest[0] == '(':
			i = nametoken.Closing(text, i)
		case rest[0] == '.' && lexicon.EndsUnit(text[start:i], rest[1:]):
			cut(i, i+1)
		case strings.HasPrefix(rest, "--"):
			cut(i, i+2)
			i++
		case !loose:
		case strings.IndexByte(",;:/|>\n", rest[0]) >= 0, rest[0] == '-' && i > 0 && text[i-1] == ' ':
			cut(i, i+1)
		case strings.HasPrefix(rest, "—"), strings.HasPrefix(rest, "– "):
			cut(i, i+len("—"))
		}
	}
	if start < len(text) {
		cut(len(text), len(text))
	}
	return units
}
