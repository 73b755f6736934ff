package profile

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/internal/fold"
)

// maxColumnName spares the work on a cell of text that is tried as a header.
const maxColumnName = 200

// Field finds the field of a column or XML element, or nil. Letter case, spaces
// and punctuation do not count, nor do a schema's prefix ("dc:", "Dublin Core:"),
// a language ("[en_US]"), a number ("creator2") or a plural. A qualifier is never
// dropped: "Creator URI" and "Date created" are not the creator and the date.
func (p *Profile) Field(column string) *Field {
	if len(column) > maxColumnName {
		return nil
	}
	for _, key := range columnKeys(column) {
		named := func(name string) bool { return columnKey(name) == key }
		if at := slices.IndexFunc(p.Fields, func(f *Field) bool { return named(f.Name) }); at >= 0 {
			return p.Fields[at]
		}
		if at := slices.IndexFunc(p.Fields, func(f *Field) bool { return slices.ContainsFunc(f.Columns, named) }); at >= 0 {
			return p.Fields[at]
		}
	}
	return nil
}

func columnKey(name string) string { return strings.ReplaceAll(fold.Squash(name), "#", "") }

var (
	// schemaPrefix also takes the path of a flattened XML element: "metadata.oai_dc:dc.dc:subject".
	schemaPrefix = regexp.MustCompile(`^(?:.*(?:dc|dcterms|dct|qdc|dublin ?core|item type metadata|mods|marcrel|cdm|local) ?:|` +
		`(?:dc|dcterms|dct|qdc|dublin ?core|mods|local|field)[._ -]|https?://purl\.org/dc/.*/)`)
	columnLanguage = regexp.MustCompile(`\s*(?:\[[a-z_*-]*\]|@[a-z]{2}(?:[_-][a-z]+)?|\(s\))$`)
	// innerNumber is that of "subject_1_term".
	innerNumber  = regexp.MustCompile(`[._]\d{1,3}_?`)
	columnNumber = regexp.MustCompile(`[\s._#(\[-]*\d{1,3}[)\]]?$`)
)

// columnKeys are the readings of a column's name, the most literal first.
func columnKeys(column string) []string {
	name := strings.ToLower(strings.TrimSpace(column))
	keys := []string{columnKey(name)}
	for _, extra := range []*regexp.Regexp{schemaPrefix, columnLanguage, columnNumber} {
		name = extra.ReplaceAllString(name, "")
		keys = append(keys, columnKey(name))
	}
	keys = append(keys, columnKey(innerNumber.ReplaceAllString(name, " ")))
	last := keys[len(keys)-1]
	if singular, ok := strings.CutSuffix(last, "s"); ok {
		keys = append(keys, singular)
	} else if last != "" {
		keys = append(keys, last+"s")
	}
	// "name_composer" and "Creator Name" are the composer and the creator, but "Format Name" is no format.
	if role := strings.TrimSuffix(strings.TrimPrefix(last, "name"), "name"); role != last && roleColumns.MatchString(role) {
		keys = append(keys, role)
	}
	return slices.DeleteFunc(slices.Compact(keys), func(key string) bool { return key == "" })
}

var roleColumns = regexp.MustCompile(`(?:or|er|ist|ee|ent|associated)$`)
