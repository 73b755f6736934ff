package clean

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

var (
	controlledWord = regexp.MustCompile(`\b(?:creator|author|agent|artist|people|person|name|photographer|contributor|sponsor|donor|organi[sz]ation|` +
		`subject|topic|keyword|tag|term|heading|genre|place|coverage)s?\b`)
	// otherWord shows a column to be about such a thing, and not to hold it.
	otherWord = regexp.MustCompile(`\b(?:file|filename|id|uri|url|link|status|viaf|fast|type|role|relator|source|authority|email|note|date|` +
		`institution|affiliation|[fml]name|suffix|publication|number)\b`)
	invertedName = regexp.MustCompile(`^\p{Lu}[\pL'’-]+, (\p{Lu}[\pL.]*)`)
)

// passedOver tells of the columns that are not cleaned, but whose names or first cells look like names or subjects.
func passedOver(columns []Column) []string {
	var likely []Column
	for _, c := range columns {
		name := strings.Map(func(r rune) rune {
			if unicode.IsDigit(r) {
				return ' '
			}
			return r
		}, headings.Key(c.Name))
		byName := controlledWord.MatchString(name) && slices.ContainsFunc(c.Samples, func(s string) bool { return fold.Key(s) != "" && !strings.Contains(s, "://") })
		if c.Kind == "" && !otherWord.MatchString(name) && (byName || len(c.Samples) > 0 && !slices.ContainsFunc(c.Samples, isNoHeading)) {
			likely = append(likely, c)
		}
	}
	if len(likely) == 0 {
		return nil
	}
	return []string{fmt.Sprintf(`These look like names or subjects, and are not cleaned: %s. To clean one, map it as "COLUMN=name" or "COLUMN=subject".`, columnNames(likely))}
}

func isNoHeading(sample string) bool {
	m := invertedName.FindStringSubmatch(sample)
	personal := m != nil && len(sample) < 60 && (lexicon.Forenames[fold.Key(m[1])] || nametoken.IsInitials(m[1]))
	return !personal && (!strings.Contains(sample, "--") || len(strings.Fields(sample)) > 12)
}
