package compare

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities/headings"
)

// hasAccentsBeyond reports whether the query has an accent that the form's same
// word lacks, or in a word with accents lacks one. Typists drop all accents or none: Lü is not Lu, nor Anitā Anītā.
func (q *Query) hasAccentsBeyond(form string) bool {
	if q.accented == nil {
		q.accented = slices.DeleteFunc(lettersOf(q.Text), func(word string) bool { return !strings.ContainsFunc(word, isAccent) })
	}
	if len(q.accented) == 0 {
		return false
	}
	theirs := lettersOf(form)
	for _, word := range without(q.accented, theirs) {
		key := headings.Key(word)
		if slices.ContainsFunc(theirs, func(other string) bool {
			return headings.Key(other) == key && (!hasAccentsOf(other, word) || isRomanised(word) && !hasAccentsOf(word, other))
		}) {
			return true
		}
	}
	return false
}

// hasAccentsOf reports whether word is full with none or some of its accents left out.
func hasAccentsOf(full, word string) bool {
	for _, r := range word {
		_, rest, found := strings.Cut(full, string(r))
		if !found && isAccent(r) {
			return false
		}
		if found {
			full = rest
		}
	}
	return true
}

// lettersOf splits text into decomposed lower-case words. The result is never nil.
func lettersOf(text string) []string {
	return append([]string{}, strings.FieldsFunc(strings.ToLower(norm.NFD.String(text)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsMark(r) || unicode.Is(unicode.Lm, r)
	})...)
}

// isAccent leaves out the ligature ties, which have several encodings.
func isAccent(r rune) bool { return 0x300 <= r && r <= 0x33f }

// isRomanised is true of a word with a macron, a breve or a dot below, which only a cataloguer types.
func isRomanised(word string) bool { return strings.ContainsAny(word, "\u0304\u0306\u0323") }
