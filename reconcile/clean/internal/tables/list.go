package tables

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/columns"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// listColumn is the name by which users map the one column of a plain list.
const listColumn = "list"

// isList reports whether a file has no header and one value a line, with or without an earlier cleaning's links.
func isList(f *table.File) bool {
	if len(f.Columns) == 1+fastColumns && f.Header == 0 {
		return strings.Contains(f.Columns[1+fastURIs], "worldcat.org/fast/")
	}
	if len(f.Columns) != 1+linkColumns && len(f.Columns) != 1+linkColumns+fastColumns || f.Columns[0] == "" {
		return f.Header == 0 && f.Delimiter == 0
	}
	split := func(cell string) []string {
		return strings.FieldsFunc(strings.ReplaceAll(cell, "; ", ";"), func(r rune) bool { return strings.ContainsRune(";|^", r) })
	}
	notLink := func(text string) bool { return !strings.Contains(text, ":") }
	statuses := split(f.Columns[1+statusLink])
	return len(statuses) > 0 && ownStatuses(statuses) && !slices.ContainsFunc(split(f.Columns[1+uriLink]), notLink)
}

// listLayout also reports whether the lines read as headings.
func listLayout(f *table.File, in format.Input) (l *layout, headings bool, err error) {
	const enough = 500
	var lines, names int
	var sample columns.Sample
	width := len(f.Columns)
	for row, err := range f.Rows() {
		if err != nil {
			return nil, false, err
		}
		if row.Width() > 0 {
			sample.Add(row.Text(0))
			width = max(width, row.Width())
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
	var suffixes []string
	if f.Delimiter != 0 && len(f.Columns) != 1+fastColumns {
		suffixes = linkSuffixes[:]
	}
	if f.Delimiter != 0 && width > 1+len(suffixes) && (suffixes == nil || width == 1+linkColumns+fastColumns) {
		suffixes = slices.Concat(suffixes, fastSuffixes[:])
	}
	header := []string{listColumn}
	for _, suffix := range suffixes {
		header = append(header, listColumn+suffix)
	}
	in.Fields = listFields{in.Fields, kind}
	l, err = newLayout(header, func(func(func(int) string) bool) error { return nil }, in)
	return l, f.Delimiter != 0 || sample.ReadsAsHeadings(), err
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
