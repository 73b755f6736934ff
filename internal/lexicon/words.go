package lexicon

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/fold"
)

// Singular gives a word's singular and plural one spelling, not always a real one.
func Singular(word string) string {
	if len(word) < 4 || !fold.IsASCII(word) || word[0] <= '9' {
		return word
	}
	if one, ok := IrregularPlurals[word]; ok {
		return one
	}
	if last := word[len(word)-1]; last != 's' && last != 'e' {
		return word
	}
	for _, rule := range pluralEndings {
		if stem, ok := strings.CutSuffix(word, rule[0]); ok && len(stem)+len(rule[1]) >= 3 {
			return stem + rule[1]
		}
	}
	return word
}

// pluralEndings are tried in order; the first that fits is used. Each ends in s or e.
var pluralEndings = [...][2]string{
	{"ss", "ss"}, {"us", "us"}, {"is", "is"}, {"sses", "ss"}, {"ies", "y"}, {"ie", "y"}, {"ches", "ch"}, {"che", "ch"},
	{"shes", "sh"}, {"xes", "x"}, {"oes", "o"}, {"oe", "o"}, {"lves", "lf"}, {"s", ""},
}

// EndsUnit judges whether a full stop ends a unit of a body's name, by the text on either side of it.
func EndsUnit(before, after string) bool {
	if strings.HasSuffix(before, ")") {
		return true
	}
	if r, _ := utf8.DecodeRuneInString(strings.TrimLeft(after, " ")); !strings.HasPrefix(after, " ") || unicode.IsLower(r) || r == '&' || r == '(' {
		return false
	}
	word := fold.Key(before[strings.LastIndexAny(before, " .-")+1:])
	if Abbreviations[word] {
		// "Agriculture Dept. Library" has two units, and "Univ. Press" one.
		return word == "dept" && strings.Contains(strings.TrimSpace(before), " ") && !strings.Contains(before, ".")
	}
	return len(word) > 1 || word != "" && word[0] <= '9'
}

// simplified leads from a traditional Chinese character to the simplified one.
var simplified = sync.OnceValue(func() map[rune]rune {
	characters := map[rune]rune{}
	for _, entry := range entries("characters", "simplified") {
		pair := []rune(entry)
		characters[pair[0]] = pair[1]
	}
	return characters
})

// Simplified writes Chinese text in simplified characters.
func Simplified(text string) string {
	if fold.IsASCII(text) {
		return text
	}
	return strings.Map(func(r rune) rune { return cmp.Or(simplified()[r], r) }, text)
}

// IsPatronymic is true of a Russian or Ukrainian name after a father, which a byline leaves out.
func IsPatronymic(key string) bool {
	return slices.ContainsFunc(patronymicEndings, func(ending string) bool { return len(key) > len(ending)+1 && strings.HasSuffix(key, ending) })
}

var patronymicEndings = strings.Fields(fold.Key(strings.Join(entries("forenames", "patronymic-ending"), " ")))

// countries gives the names of the country that a state or province is in, as headings.Terms joined by spaces.
var countries = table(func(into map[string][]string, names string, regions []string) {
	for _, region := range regions {
		into[fold.Squash(region)] = strings.Split(names, "/")
	}
}, "places", "within")

// HasCountry reports whether headings name this region without its country.
func HasCountry(region string) bool { return countries[fold.Squash(region)] != nil }

// IsCountryOf reports whether terms, joined by spaces, name the country of a state or province.
func IsCountryOf(terms, region string) bool {
	if !HasCountry(region) && Qualifiers[fold.Squash(region)] != "" && region != "New Zealand" {
		region = "any other state"
	}
	return slices.Contains(countries[fold.Squash(region)], terms)
}
