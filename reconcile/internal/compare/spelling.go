package compare

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hbollon/go-edlib"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
)

// typo says how two different words are one typo apart, if they are.
func typo(a, b string) (Fact, bool) {
	if d := len(a) - len(b); d > 3 || d < -3 || a == b || fold.HasDigit(a) || fold.HasDigit(b) {
		return 0, false
	}
	x, y := []rune(a), []rune(b)
	// In a short word, and in a script of whole syllables, one letter is no typo.
	if max(len(x), len(y)) < 3 || x[0] >= firstIdeograph {
		return 0, false
	}
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	if len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0] {
		return Exchanged, true
	}
	return Misspelt, len(x) <= 1 && len(y) <= 1 && max(len(a), len(b)) > 3
}

// guessAt grades a likeness between two words of a personal name. Dates can make
// good one typo in a long word; short names that differ by a letter are other names.
func guessAt(a, b string) Fact {
	if how, ok := typo(a, b); ok && (how == Exchanged || max(len(a), len(b)) > 5) {
		return how
	}
	return Doubtful
}

const firstIdeograph = 0x2e80

// likeness, from 0 to 1, is how far two words count as the same in a loose comparison.
func likeness(a, b string) float64 {
	if a == b {
		return 1
	}
	if fold.HasDigit(a) || fold.HasDigit(b) {
		return 0
	}
	short := min(len(a), len(b)) < 4
	if _, ok := typo(a, b); ok && !short {
		return 0.85
	}
	if a[0] != b[0] {
		return 0
	}
	if headings.Stem(a) == headings.Stem(b) {
		shared := 0
		for shared < min(len(a), len(b)) && a[shared] == b[shared] {
			shared++
		}
		if isEnding(a[shared:]) && isEnding(b[shared:]) {
			return 0.8
		}
		return 0.55
	}
	if !short && edlib.JaroWinklerSimilarity(a, b) >= 0.86 {
		return 0.55
	}
	return 0
}

// isEnding reports whether what two words do not share could be a mere suffix.
func isEnding(rest string) bool { return len(rest) <= 1 || slices.Contains(endings, rest) }

var endings = strings.Fields("al ial tial ic ical ing ning ed er ry ery ion on ous us ee ve ive ation que ique ie")

// unlikeness, from 0 to 1, is the share of two lists of words that does not agree.
func unlikeness(a, b []string) float64 {
	found := make([]float64, len(b))
	shared := 0.0
	for _, word := range a {
		best := 0.0
		for i, other := range b {
			l := nameLikeness(word, other)
			best, found[i] = max(best, l), max(found[i], l)
		}
		shared += best
	}
	for _, l := range found {
		shared += l
	}
	return 1 - shared/float64(max(len(a)+len(b), 1))
}

// IsInitial reports whether a folded forename is one letter of an alphabet.
func IsInitial(word string) bool {
	r, size := utf8.DecodeRuneInString(word)
	return size == len(word) && size > 0 && r < firstIdeograph
}

// TypoCost orders the words that may have been meant by a typed one, the likeliest first.
func TypoCost(typed, meant string) int {
	guess, ok := typo(typed, meant)
	if !ok {
		guess = Similar
	}
	return int(weights[guess].cost)
}
