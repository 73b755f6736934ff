package compare

import (
	"slices"

	"authrecon/internal/lexicon"
)

const departmentLevel = 2

// level is a unit's rank, or 0 if its words do not tell. "Office of the University
// Architect" is named by its first word, and "University Press Office" by its last.
func level(unit []string) int {
	if len(unit) >= 2 && isFederal(unit[:2]) {
		if unit = unit[2:]; len(unit) == 0 {
			return 1
		}
	}
	if len(unit) == 0 {
		return 0
	}
	if l := lexicon.Levels[unit[0]]; l != 0 && (l > 1 || lexicon.Levels[unit[len(unit)-1]] == 0) {
		return l
	}
	for _, word := range slices.Backward(unit) {
		if l := lexicon.Levels[word]; l != 0 {
			return l
		}
	}
	return 0
}

// isDistinctive reports whether a body's name says more than what kind of body it
// is, as "Soil Conservation Service" does and "First Baptist Church" does not.
func isDistinctive(terms []string) bool {
	telling, kind := 0, false
	for _, term := range terms {
		switch {
		case lexicon.Levels[term] != 0 || lexicon.LegalForms[term] || lexicon.BodyKinds[term]:
			kind = true
		case !lexicon.EverydayWords[term]:
			telling++
		}
	}
	return telling >= 2 && kind || telling >= 4
}
