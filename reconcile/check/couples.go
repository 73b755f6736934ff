package check

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// womensTitles, like a wife's, may stand before a husband's or father's name, or before initials that a man of the family shares.
var womensTitles = []string{"miss", "ms"}

// saysWho reports whether the name would be somebody else's without the title: "Frau Hermann Dunkelberg" is not Hermann.
func saysWho(title string, nameParts []string) bool {
	key := headings.Key(title)
	if lexicon.KeptTitles[key] || lexicon.WifeTitles[key] && !lexicon.AddressTitles[key] {
		return true
	}
	readings := headings.ParsePerson(strings.Join(nameParts, ", "))
	hasOwnForename := len(readings) > 0 && lexicon.WomensNames[firstWord(headings.Key(readings[0].Forenames))]
	return (lexicon.WifeTitles[key] || slices.Contains(womensTitles, key)) && !hasOwnForename
}

var sharedName = regexp.MustCompile(`^([^,&]+?) (?:and|AND|&|und|et|\+) ([^,&]+(?:, [JS]r\.?)?)$`)

// splitCouple parts "Mr. and Mrs. Horatio Ormsby" into two names. It reports whether the text is a couple's, even if it cannot.
func splitCouple(text string) (names []string, isCouple bool) {
	m := sharedName.FindStringSubmatch(text)
	if m == nil || slices.ContainsFunc(strings.Fields(m[1]), func(word string) bool { return !headings.IsTitle(headings.Key(word)) }) {
		return nil, false
	}
	title, name, _ := strings.Cut(m[2], " ")
	if !headings.IsTitle(headings.Key(title)) || name == "" {
		return nil, false
	}
	if !looksPersonal(name) {
		return nil, true
	}
	return []string{m[1] + " " + name, title + " " + name}, true
}
