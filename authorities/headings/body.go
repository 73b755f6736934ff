package headings

import (
	"strings"
	"unicode"
	"unicode/utf8"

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
		case rest[0] == '.' && endsUnit(text[start:i], rest[1:]):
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

// endsUnit judges a full stop by the text on either side of it.
func endsUnit(before, after string) bool {
	if strings.HasSuffix(before, ")") {
		return true
	}
	if r, _ := utf8.DecodeRuneInString(strings.TrimLeft(after, " ")); !strings.HasPrefix(after, " ") || unicode.IsLower(r) || r == '&' || r == '(' {
		return false
	}
	word := Key(before[strings.LastIndexAny(before, " .")+1:])
	if lexicon.Abbreviations[word] {
		// "Agriculture Dept. Library" has two units, and "Univ. Press" one.
		return word == "dept" && strings.Contains(strings.TrimSpace(before), " ") && !strings.Contains(before, ".")
	}
	return len(word) > 1 || word != "" && word[0] <= '9'
}
