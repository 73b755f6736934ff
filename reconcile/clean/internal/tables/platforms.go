package tables

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/internal/table"
)

// splitName is a person's name in columns of its own: "author1_fname", "Creator Last Name".
type splitName struct{ first, middle, suffix int }

var namePartColumn = regexp.MustCompile(`(?i)^(.*?)[ _.-]*(?:(fname|(?:first|given)[ _]?name|forename)|(mname|middle[ _]?name)|(suffix)|` +
	`(lname|(?:last|family)[ _]?name|surname))$`)

// splitNameAt reports whether the column is a surname's, and gives the name of the field and the other parts' columns.
func splitNameAt(names []string, at int) (field string, parts splitName, ok bool) {
	m := namePartColumn.FindStringSubmatch(names[at])
	if m == nil || m[5] == "" {
		return "", parts, false
	}
	parts = splitName{-1, -1, -1}
	for i, name := range names {
		if other := namePartColumn.FindStringSubmatch(name); other != nil && strings.EqualFold(other[1], m[1]) {
			for group, column := range []*int{&parts.first, &parts.middle, &parts.suffix} {
				if other[2+group] != "" {
					*column = i
				}
			}
		}
	}
	return m[1], parts, parts.first >= 0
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
