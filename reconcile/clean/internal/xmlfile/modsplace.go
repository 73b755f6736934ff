package xmlfile

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/xmledit"
)

// placeLevels are the children of hierarchicalGeographic that locate a place, the smallest first.
// A continent or a region has no part in any heading.
var placeLevels = []string{"area", "citySection", "city", "island", "county", "territory", "state", "province", "country"}

// hierarchyOf gives the smallest place of a hierarchicalGeographic, and the larger ones, the smallest first.
// It gives "" where a level is given twice, and so there may be several places.
func hierarchyOf(e *xmledit.Element) (place string, within []string) {
	for _, level := range placeLevels {
		named := slices.DeleteFunc(e.All(level), func(child *xmledit.Element) bool { return textOf(child) == "" })
		switch {
		case len(named) > 1:
			return "", nil
		case len(named) == 0:
		case place == "":
			place = asLevel(textOf(named[0]), level)
		case level != "area" && level != "island":
			within = append(within, textOf(named[0]))
		}
	}
	return place, within
}

// asLevel says in a name what its element says, where the name alone would be another place's.
func asLevel(name, level string) string {
	qualified := strings.Contains(name, "(")
	switch kind := lexicon.QualifiedStates[fold.Squash(name)]; {
	case level == "county" && !qualified && !countyWord.MatchString(name):
		return name + " County"
	case (level == "state" || level == "province") && kind != "":
		return name + " (" + kind + ")"
	case level == "country" && headings.Key(name) == "georgia":
		return name + " (Republic)"
	}
	return name
}

var countyWord = regexp.MustCompile(`(?i)\b(?:county|co\.|parish|borough)|shire$`)
