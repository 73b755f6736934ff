package reconcile

import (
	"regexp"
	"strings"

	"authrecon/index"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/compare"
)

// priorShare is the rough share of people with this surname or forename, for files too small to show it.
func priorShare(field index.Field, word string) float64 {
	switch surname := field == index.Surname; {
	case surname && lexicon.CommonestSurnames[word]:
		return 4e-3
	case surname && lexicon.CommonSurnames[word]:
		return 1.5e-3
	case surname && lexicon.EastAsianSurnames[word]:
		return 1e-3
	case surname:
		return 2e-5
	case lexicon.CommonestForenames[word]:
		return 2e-2
	case lexicon.CommonForenames[word]:
		return 5e-3
	}
	return 2e-4
}

// syllabicShare is the least share of a given name of one or two such syllables.
// A file's counts understate it, because each has many spellings.
const syllabicShare = 2e-3

var syllables = regexp.MustCompile(`^(?:[b-df-hj-np-tv-z]{0,2}[aeiouy]{1,3}(?:ng|[klmnp])?){1,2}$`)

func isSyllabic(name *compare.Agreement) bool {
	return lexicon.EastAsianSurnames[name.Surname] && syllables.MatchString(strings.Join(name.Others, ""))
}
