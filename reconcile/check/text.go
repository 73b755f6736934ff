package check

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

func firstWord(text string) string {
	word, _, _ := strings.Cut(text, " ")
	return word
}

func isLatin(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return unicode.IsLetter(r) && !unicode.In(r, unicode.Latin, unicode.Lm) })
}

var plainWord = regexp.MustCompile(`^\p{Lu}[\pL\pM'’-]*[\p{Ll}\pM]$`)

// isInitials wants capitals, and no other marks around them.
func isInitials(word string) bool {
	return isUpperWord(word) && nametoken.IsInitials(word) && !strings.ContainsAny(word, `[]()"“”,?`)
}

// isPlainWord is true of "Smith", "O'Brien" and "Baring-Gould".
func isPlainWord(word string) bool { return plainWord.MatchString(word) }

// isGivenName is true of initials and known forenames, "Jean-Paul" among them.
func isGivenName(word string) bool {
	return isInitials(word) || !strings.ContainsAny(word, "'’") && lexicon.Forenames[firstWord(headings.Key(word))]
}

func withoutBlanks(texts []string) []string {
	trimmed := make([]string, len(texts))
	for i, text := range texts {
		trimmed[i] = strings.TrimSpace(text)
	}
	return slices.DeleteFunc(trimmed, func(text string) bool { return text == "" })
}
