// Package nametoken cuts a name into parts and words, and says what each is. The name
// parser, the checks, MARC coding and the clean-up all read names through it.
package nametoken

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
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
// Like Words it is short enough to be inlined, so that a list which its caller does not keep is never put on the heap.
func Parts(text string) []string { return appendParts(make([]string, 0, 4), text) }

func appendParts(parts []string, text string) []string {
	if !fold.IsASCII(text) {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "،", ","), "，", ",")
	}
	for part := range strings.SplitSeq(text, ",") {
		part = strings.TrimFunc(part, func(r rune) bool { return r == ' ' || r == '\t' || r == '\u00a0' || r == ';' || r == ':' })
		for part != "" && (part[0] == '.' || part[0] == ' ') {
			part = part[1:]
		}
		if strings.ContainsFunc(part, fold.IsWordRune) {
			parts = append(parts, trimFinalStop(part))
		}
	}
	return parts
}

// trimFinalStop drops a closing full stop that ends no initial or short abbreviation.
func trimFinalStop(text string) string {
	bare, stopped := strings.CutSuffix(text, ".")
	if stopped && utf8.RuneCountInString(bare[strings.LastIndexAny(bare, " .-")+1:]) > 4 {
		return bare
	}
	return text
}

// Words splits at spaces, and after initials that run into a name: "J.R.Smith".
func Words(text string) []string { return appendWords(make([]string, 0, 4), text) }

func appendWords(words []string, text string) []string {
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

var subfieldCode = regexp.MustCompile(`(^|[\s,.)])\s*[$‡ǂ]([a-eqt])(?: +|([\p{Lu}\d(]))`)

// WithoutCodes takes out the MARC subfield codes that were pasted with a name: "Alder, Ann, $d 1898-1961".
func WithoutCodes(text string) string {
	if !strings.ContainsAny(text, "$‡ǂ") {
		return text
	}
	var b strings.Builder
	from := 0
	for _, m := range subfieldCode.FindAllStringSubmatchIndex(text, -1) {
		before := strings.TrimRight(text[from:m[3]], " ")
		b.WriteString(before)
		if b.Len() > 0 && strings.Contains("cde", text[m[4]:m[5]]) && !strings.HasSuffix(before, ",") && !strings.HasSuffix(before, ":") && !strings.HasPrefix(text[max(m[6], m[5]):], "(") {
			b.WriteByte(',')
		}
		if from = m[1]; m[6] >= 0 {
			from = m[6]
		}
		b.WriteByte(' ')
	}
	return strings.TrimSpace(b.String() + text[from:])
}

// AreTwoPeople is true of two parts that each have a title and a name: "Mr. Alder, Mr. H. Birch".
func AreTwoPeople(text string) bool {
	titled := 0
	for _, part := range Parts(text) {
		words := strings.Fields(fold.Key(part))
		if len(words) > 1 && (lexicon.AddressTitles[words[0]] || lexicon.WifeTitles[words[0]]) && !lexicon.Honorifics[words[len(words)-1]] && words[1] != "of" {
			titled++
		}
	}
	return titled > 1
}
