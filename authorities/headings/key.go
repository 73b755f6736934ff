package headings

import (
	"slices"
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// Key folds text for searching: lower-case words, without accents or
// punctuation, joined by single spaces. It is looser than NACO in dropping every
// comma and apostrophe and in reading & as "and". It is stricter in keeping the
// marks of Indic scripts, Thai and kana, which are letters there.
func Key(text string) string { return fold.Key(text) }

// Terms are the words that carry the meaning of a body's name, a place or a
// subject, in order: singular, with abbreviations spelled out and without
// articles and the commonest prepositions.
func Terms(text string) []string {
	words := strings.Fields(Key(expandQualifiers(text)))
	terms := make([]string, 0, len(words)+1)
	for i := 0; i < len(words); i++ {
		word := words[i]
		if word == "u" && i+1 < len(words) && words[i+1] == "s" {
			word = "us"
			if i++; i+1 < len(words) && words[i+1] == "a" {
				i++
			}
		}
		full, abbreviated := lexicon.Expansions[word]
		switch {
		case abbreviated:
			for part := range strings.FieldsSeq(full) {
				terms = append(terms, lexicon.Singular(part))
			}
		case !lexicon.MinorWords[word]:
			terms = append(terms, lexicon.Singular(word))
		}
	}
	if len(terms) == 0 {
		return words
	}
	return terms
}

// Bag is the key shared by texts with the same Terms in any order, such as
// "Regency architecture" and "Architecture, Regency".
func Bag(text string) string {
	terms := Terms(text)
	slices.Sort(terms)
	return strings.Join(terms, " ")
}

// stemLength letters are mostly shared by the forms of one word: historic, historical, history.
const stemLength = 5

// Stems is the key shared by Terms that start alike, in any order.
func Stems(terms []string) string {
	stems := make([]string, len(terms))
	for i, term := range terms {
		stems[i] = Stem(term)
	}
	slices.Sort(stems)
	return strings.Join(slices.Compact(stems), " ")
}

// Stem cuts one of Terms to what its related forms share.
func Stem(term string) string {
	if stem, ok := strings.CutSuffix(term, "ing"); ok && len(stem) >= 3 {
		term = stem
	}
	if len(term) <= stemLength || !fold.IsASCII(term) {
		return term
	}
	return term[:stemLength]
}
