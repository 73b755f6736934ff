// Package nametoken cuts a name into parts and words, and says what each is. The name
// parser, the checks, MARC coding and the clean-up all read names through it.
package nametoken

import (
	"strings"
	"unicode/utf8"

	"authrecon/internal/fold"
)

// CutAsides removes what stands in parentheses, nested ones included, and appends it to asides.
func CutAsides(text string, asides []string) (string, []string) {
	for {
		open := strings.IndexByte(text, '(')
		if open < 0 {
			return text, asides
		}
		end := Closing(text, open)
		if aside := strings.TrimSpace(text[open+1 : end]); aside != "" {
			asides = append(asides, aside)
		}
		text = strings.TrimRight(text[:open], " ") + text[min(end+1, len(text)):]
	}
}

// Closing finds the parenthesis that closes the one at open, or the end of the text.
func Closing(text string, open int) int {
	depth := 0
	for i := open; i < len(text); i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return len(text)
}

// Parts splits at commas of any script, and drops parts without words.
func Parts(text string) []string {
	var parts []string
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == '،' || r == '，' }) {
		part = strings.Trim(part, " \t\u00a0;:")
		if part = strings.TrimLeft(part, ". "); strings.ContainsFunc(part, fold.IsWordRune) {
			parts = append(parts, trimFinalStop(part))
		}
	}
	return parts
}

// trimFinalStop drops a closing full stop that ends no initial or short abbreviation.
func trimFinalStop(text string) string {
	bare, stopped := strings.CutSuffix(text, ".")
	last := bare[strings.LastIndexAny(bare, " .-")+1:]
	if stopped && utf8.RuneCountInString(last) > 4 {
		return bare
	}
	return text
}

// Words splits at spaces, and after initials that run into a name: "J.R.Smith".
func Words(text string) []string {
	var words []string
	for word := range strings.FieldsSeq(text) {
		if stop := strings.LastIndexByte(strings.TrimRight(word, "."), '.'); stop > 0 && len(word)-stop > 4 && fold.StartsUpper(word[stop+1:]) {
			words, word = append(words, word[:stop+1]), word[stop+1:]
		}
		if strings.ContainsFunc(word, fold.IsWordRune) || word == "&" {
			words = append(words, word)
		}
	}
	return words
}
