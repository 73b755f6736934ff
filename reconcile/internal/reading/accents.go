package reading

import (
	"slices"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"authrecon/internal/fold"
)

// accent is what a word has beyond its key, after so many of the key's bytes: an accent, an apostrophe, the stroke of ø.
type accent struct {
	at   int
	mark rune
}

func accentsOf(word string) (accents []accent) {
	at := 0
	for _, r := range norm.NFD.String(word) {
		switch {
		case isApostrophe(r):
			accents = append(accents, accent{at, '\''})
		case r == '[' || r == ']', 0x300 <= r && r <= 0x33f: // not the ligature ties, which have several encodings
			accents = append(accents, accent{at, sameAccent(r)})
		case r > 0x7f && unicode.Is(unicode.Latin, r) && len(fold.Key(string(r))) == 1:
			at++
			accents = append(accents, accent{at, unicode.ToLower(r)})
		default:
			at += len(fold.Key(string(r)))
		}
	}
	return accents
}

// sameAccent joins the cedilla and the comma below, which fonts and keyboards exchange.
func sameAccent(r rune) rune {
	if r == 0x326 {
		return 0x327
	}
	return r
}

// AddsAccent reports whether a typed word has an accent or apostrophe that the same word of a form lacks.
// Typists drop accents, and do not invent them: Lü is not Lu. Whoever types a macron types them all, so Anitā is not Anītā.
func AddsAccent(typed, form string) bool {
	if fold.IsASCII(typed) && !slices.ContainsFunc([]byte(typed), func(b byte) bool { return b == '\'' || b == '`' || b == '[' || b == ']' }) {
		return false
	}
	mine, theirs := accentsOf(typed), accentsOf(form)
	if slices.ContainsFunc(mine, func(a accent) bool { return !slices.Contains(theirs, a) }) {
		return true
	}
	romanised := slices.ContainsFunc(mine, func(a accent) bool { return a.mark == 0x304 || a.mark == 0x323 })
	return romanised && slices.ContainsFunc(theirs, func(a accent) bool { return a.mark == 0x304 && !slices.Contains(mine, a) })
}
