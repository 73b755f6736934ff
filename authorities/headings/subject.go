package headings

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/fold"
)

// SplitSubject cuts a subject string at its subdivision marks: two hyphens, a
// long dash, or a hyphen with a space before it. The hyphen of an open date stays
// with the date, and a dash between two years cuts nothing.
func SplitSubject(text string) []string {
	var parts []string
	start := 0
	cut := func(end, next int) {
		if part := strings.TrimSpace(text[start:end]); strings.ContainsFunc(part, fold.IsWordRune) {
			parts = append(parts, part)
		}
		start = next
	}
	for i := 0; i < len(text); {
		run := text[i : len(text)-len(strings.TrimLeftFunc(text[i:], isDash))]
		if run == "" {
			i++
			continue
		}
		end := i + len(run)
		before, after := strings.TrimRight(text[:i], " "), strings.TrimLeft(text[end:], " ")
		afterYear := endsWithYear(before) && len(before) == i
		dashes := utf8.RuneCountInString(run)
		long := strings.ContainsAny(run, "—―")
		switch {
		case afterYear && run[0] == '-' && (dashes > 2 || dashes == 2 && run != "--"):
			cut(i+1, end)
		case dashes == 1 && endsWithYear(before) && (after == "" || unicode.IsDigit(rune(after[0]))):
		case len(before) == i && strings.HasPrefix(text[end:], " ("): // "C-- (Computer program language)"
		case dashes > 1 || long:
			cut(i, end)
		case strings.HasSuffix(before, ",") || strings.HasSuffix(before, "("): // "Boethius, -524"
		case len(before) < i || run == "–" && fold.StartsUpper(after):
			cut(i, end)
		}
		i = end
	}
	cut(len(text), len(text))
	return parts
}

func isDash(r rune) bool { return r == '-' || r == '−' || '‐' <= r && r <= '―' }

func endsWithYear(text string) bool {
	text = strings.TrimSuffix(text, "?")
	return text != "" && '0' <= text[len(text)-1] && text[len(text)-1] <= '9'
}

// Unqualified is the text without what stands in parentheses.
func Unqualified(text string) string { return unitOf(text).Name }
