package tables

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// listColumn is the name by which users map the one column of a plain list.
const listColumn = "list"

// isList reports whether a file has no header and one value a line, with or without an earlier cleaning's links.
func isList(f *table.File) bool {
	if len(f.Columns) != 1+linkColumns || f.Columns[0] == "" {
		return f.Header == 0 && f.Delimiter == 0
	}
	split := func(cell string) []string {
		return strings.FieldsFunc(strings.ReplaceAll(cell, "; ", ";"), func(r rune) bool { return strings.ContainsRune(";|^", r) })
	}
	notLink := func(text string) bool { return !strings.Contains(text, ":") }
	statuses := split(f.Columns[1+statusLink])
	return len(statuses) > 0 && ownStatuses(statuses) && !slices.ContainsFunc(split(f.Columns[1+uriLink]), notLink)
}

func listLayout(f *table.File, in format.Input) (*layout, error) {
	const enough = 500
	var lines, names int
	for row, err := range f.Rows() {
		if err != nil {
			return nil, err
		}
		if row.Width() > 0 {
			if lines++; looksLikeName(row.Text(0)) {
				names++
			}
		}
		if lines == enough {
			break
		}
	}
	kind := profile.Subject
	if 2*names > lines {
		kind = profile.Name
	}
	columns := []string{listColumn}
	if f.Delimiter != 0 {
		for _, suffix := range linkSuffixes {
			columns = append(columns, listColumn+suffix)
		}
	}
	return newLayout(columns, listFields{in.Fields, kind}, in.NoLinks)
}

// listFields knows only the list's one column.
type listFields struct {
	format.Fields
	kind profile.Kind
}

func (f listFields) Named(name string) *format.Field {
	if name != listColumn {
		return nil
	}
	return f.Tagged(name, "", f.kind)
}

// looksLikeName goes by capitals: a subject heading has one, and a name has several.
func looksLikeName(text string) bool {
	capitals, others := 0, 0
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' || r == ',' }) {
		if r, _ := utf8.DecodeRuneInString(word); unicode.IsUpper(r) {
			capitals++
		} else if unicode.IsLower(r) && len(word) > 3 {
			others++
		}
	}
	return capitals > 1 && capitals > 2*others && !strings.Contains(text, "--")
}
