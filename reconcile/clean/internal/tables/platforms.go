package tables

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/internal/table"
)

// splitName is a person's name in columns of its own: "author1_fname", "Creator Last Name".
type splitName struct {
	// stem is what their headers start with.
	stem                  string
	first, middle, suffix int
}

var namePartColumn = regexp.MustCompile(`(?i)^(.*?)[ _.-]*(?:(fname|(?:first|given)[ _]?names?|forenames?|namepart\W*_?(?:type\W*)?given\W*\w*)|(mname|middle[ _]?name)|(suffix)|` +
	`(lname|(?:last|family)[ _]?name|surname|namepart\W*_?(?:type\W*)?family\W*\w*))$`)

// splitNames finds the names that stand in several columns, by the columns of their surnames.
func splitNames(names []string) map[int]splitName {
	byStem, surnames := map[string]*splitName{}, map[int]*splitName{}
	for at, name := range names {
		m := namePartColumn.FindStringSubmatch(name)
		if m == nil {
			continue
		}
		stem := strings.ToLower(m[1])
		if byStem[stem] == nil {
			byStem[stem] = &splitName{m[1], -1, -1, -1}
		}
		parts := byStem[stem]
		for group, column := range []*int{&parts.first, &parts.middle, &parts.suffix} {
			if m[2+group] != "" {
				*column = at
			}
		}
		if m[5] != "" {
			surnames[at] = parts
		}
	}
	found := map[int]splitName{}
	for at, parts := range surnames {
		if parts.first >= 0 {
			found[at] = *parts
		}
	}
	return found
}

func (s splitName) join(surname string, text func(column int) string) string {
	parts := []string{table.Trim(surname), table.Trim(table.Trim(text(s.first)) + " " + table.Trim(text(s.middle))), table.Trim(text(s.suffix))}
	if parts[0] == "" {
		return ""
	}
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), ", ")
}

// platform is a system whose import sheets can be told by their columns.
type platform struct {
	name string
	// marks are patterns that each fit one of its columns.
	marks []string
	// separator stands between values, unless the user says otherwise, and forbidden are further characters that it would split at.
	separator, forbidden string
	// keywords is set if its column "keywords" holds subjects, parted by commas. strict is set if it refuses columns that it does not know.
	keywords, strict bool
	// parallel is set if the nth value of a cell belongs with the nth of others, even where one is empty.
	parallel bool
	// language names its column for the language of a row.
	language string
}

var platforms = []platform{
	{name: "Islandora Workbench", marks: []string{`^(node_)?id$`, `^field_\w+$`}, separator: "|", strict: true},
	{name: "DSpace", marks: []string{`^id$`, `^dc\.\w+`}, separator: "||", strict: true},
	{name: "Bulkrax", marks: []string{`^source_identifier$`}, forbidden: ":;"},
	{name: "Digital Commons", marks: []string{`^author\d+_lname$`}, keywords: true, strict: true},
	{
		name: "AtoM", marks: []string{`^(eventActors|(name|subject|place|genre)AccessPoints|authorizedFormOfName)$`},
		separator: "|", parallel: true, language: "culture",
	},
	{name: "PastPerfect", marks: []string{`^objectid$`, `^(sterms|people|classes)$`}, separator: "\n"},
}

func platformOf(names []string) platform {
	for _, p := range platforms {
		if !slices.ContainsFunc(p.marks, func(mark string) bool {
			return !slices.ContainsFunc(names, regexp.MustCompile("(?i)"+mark).MatchString)
		}) {
			return p
		}
	}
	return platform{}
}
