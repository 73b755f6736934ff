// Package tables cleans files of rows and columns: delimited text, plain lists and workbooks.
package tables

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/nametoken"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// The columns that stand beside a controlled one.
const (
	uriLink = iota
	viafLink
	fastLink
	statusLink
	linkColumns
)

var linkSuffixes = [linkColumns]string{" URI", " VIAF", " OCLC/FAST", " status"}

const maxControlled = 1000

// clashSuffix marks our column where the file has one of its own by that name.
const clashSuffix = " (authrecon)"

// evidenceSuffixes end the folded names of a file's own columns of identifiers.
var evidenceSuffixes = []string{"uri", "uris", "url", "valueuri", "id", "lccn", "authority", "viaf", "viaf id", "viaf uri", "viaf link", "orcid", "isni", "wikidata"}

var loneLinkNames = []string{"uri", "valueuri", "authority uri", "authority id", "lcnaf", "lcnaf uri", "viaf", "viaf uri"}

// layout is what the columns of a table mean.
type layout struct {
	columns    []format.Column
	controlled []*controlled
	title      int
	dates      []int
	notices    []string
	platform   platform
	noLinks    bool
	// serials has the date columns that hold a spreadsheet's counts of days.
	serials map[int]bool
}

// controlled is a column whose values are matched.
type controlled struct {
	at    int
	field *format.Field
	// links are the columns of an earlier cleaning, or -1.
	links [linkColumns]int
	// adds are the names of the columns to add, if any.
	adds []string
	// evidence are the file's own columns of identifiers for this one.
	evidence   []int
	separators format.Separators
	// split is set if the column is the surname of a name in several.
	split *splitName
	// roles is set once a value is seen to have a role in it, for which a column is added after the links.
	roles bool
	// roleAt is the file's own column of roles for this one, or -1.
	roleAt int
}

// fieldsOf finds each column's field, and with it the names that are split over several.
func (l *layout) fieldsOf(names []string, fields format.Fields) ([]*format.Field, map[int]*splitName) {
	found, split := make([]*format.Field, len(names)), map[int]*splitName{}
	for at, name := range names {
		if name == "" {
			continue
		}
		found[at] = fields.Named(name)
		if stem, parts, ok := splitNameAt(names, at); ok && found[at] == nil && fields.Named(stem).Controlled() {
			found[at], split[at] = fields.Tagged(name, "", profile.Name), &parts
		} else if l.platform.keywords && found[at] == nil && strings.EqualFold(name, "keywords") {
			if found[at] = fields.Tagged(name, "", profile.Subject); !found[at].Chosen {
				found[at].Separator, found[at].Chosen = ",", true
			}
		}
	}
	return found, split
}

func newLayout(names []string, fields format.Fields, noLinks bool) (*layout, error) {
	l := &layout{platform: platformOf(names), noLinks: noLinks, serials: map[int]bool{}, title: -1, columns: make([]format.Column, len(names))}
	found, split := l.fieldsOf(names, fields)
	claimed, keys := make([]bool, len(names)), make([]string, len(names))
	for at, name := range names {
		keys[at] = headings.Key(name)
	}
	for at, name := range names {
		l.columns[at].Name = name
		if f := found[at]; !claimed[at] && f.Controlled() {
			l.controlled = append(l.controlled, newControlled(names, keys, claimed, at, f, noLinks))
			l.controlled[len(l.controlled)-1].split = split[at]
		}
		if len(l.controlled) > maxControlled {
			return nil, fmt.Errorf("the table has more than %d columns of names and subjects; clean it in parts", maxControlled)
		}
	}
	l.controlled = slices.DeleteFunc(l.controlled, func(c *controlled) bool { return claimed[c.at] })
	// Beside one column of headings, a column that is only called URI can be nothing else's.
	if at := slices.IndexFunc(keys, func(key string) bool { return slices.Contains(loneLinkNames, key) }); at >= 0 && !claimed[at] && len(l.controlled) == 1 {
		l.controlled[0].evidence = append(l.controlled[0].evidence, at)
	}
	for at, name := range names {
		if name == "" || claimed[at] {
			continue
		}
		f := found[at]
		l.columns[at].Field = f
		switch {
		case f == nil:
		case f.Kind == profile.Title && (l.title < 0 || len(name) < len(names[l.title])):
			l.title = at
		case f.Kind == profile.Date:
			l.dates = append(l.dates, at)
		}
	}
	for at, parts := range split {
		for _, part := range []int{parts.first, parts.middle, parts.suffix} {
			if part >= 0 {
				l.columns[part].Field = found[at]
			}
		}
	}
	if l.platform.strict && l.addedColumns() > 0 {
		l.notices = append(l.notices, "This looks like a sheet for "+l.platform.name+", which may refuse the added columns. For the file to import, clean without links.")
	}
	if noLinks && slices.ContainsFunc(l.controlled, func(c *controlled) bool { return c.links[statusLink] >= 0 }) {
		l.notices = append(l.notices, "The file has link and status columns from an earlier cleaning. They stay, and are brought up to date; "+
			"for a file without them, clean the original export.")
	}
	return l, nil
}

func newControlled(names, keys []string, claimed []bool, at int, f *format.Field, noLinks bool) *controlled {
	c := &controlled{at: at, field: f}
	find := func(name string) int {
		for i := range names {
			if i = (i + at) % len(names); !claimed[i] && strings.EqualFold(names[i], name) {
				return i
			}
		}
		return -1
	}
	for i, suffix := range linkSuffixes {
		if c.links[i] = find(names[at] + suffix + clashSuffix); c.links[i] < 0 {
			c.links[i] = find(names[at] + suffix)
		}
	}
	// One or two such names may be the file's own.
	if c.links[statusLink] < 0 || c.links[uriLink] < 0 {
		for i, suffix := range linkSuffixes {
			if c.links[i] >= 0 {
				suffix += clashSuffix
			}
			if c.links[i] = -1; !noLinks {
				c.adds = append(c.adds, names[at]+suffix)
			}
		}
	}
	for _, i := range c.links {
		if i >= 0 {
			claimed[i] = true
		}
	}
	start := keys[at] + " "
	if c.roleAt = slices.Index(keys, start+"role"); c.roleAt < 0 && at+1 < len(keys) && (keys[at+1] == "role" || keys[at+1] == "relator") {
		c.roleAt = at + 1
	}
	for i, key := range keys {
		if rest, ok := strings.CutPrefix(key, start); ok && !claimed[i] && slices.Contains(evidenceSuffixes, rest) {
			c.evidence, claimed[i] = append(c.evidence, i), true
		}
	}
	return c
}

// survey looks at one row before anything is decided.
func (l *layout) survey(text func(column int) string) {
	const samples, sampleRunes = 3, 80
	for _, c := range l.controlled {
		c.separators.Add(text(c.at))
		c.roles = c.roles || c.field.Kind == profile.Name && c.split == nil && hasRole(text(c.at))
	}
	for _, at := range l.dates {
		l.serials[at] = l.serials[at] || format.IsSerial(text(at))
	}
	for at := range l.columns {
		column := &l.columns[at]
		if len(column.Samples) == samples {
			continue
		}
		if cell := table.Trim(text(at)); cell != "" {
			runes := []rune(cell[:min(len(cell), 4*sampleRunes)])
			if cell = string(runes[:min(len(runes), sampleRunes)]); !slices.Contains(column.Samples, cell) {
				column.Samples = append(column.Samples, cell)
			}
		}
	}
}

func hasRole(cell string) bool {
	return slices.ContainsFunc(cells.Values(cell, append(cells.Separators(cell), "")[0]), func(value string) bool {
		heading, _ := format.Unwrap(value)
		return len(nametoken.Roles(heading)) > 0
	})
}

// finishSurvey settles the separators, and adds a column for roles where it is needed and allowed.
func (l *layout) finishSurvey(canAdd bool) {
	for _, c := range l.controlled {
		c.separators.Choose(c.field)
		switch f := c.field; {
		case c.split != nil:
			f.Separator, f.Chosen = "", true
		case f.Separator == "" && !f.Chosen:
			f.Separator = l.platform.separator
		}
		if c.roles = c.roles && canAdd && !l.noLinks; c.roles {
			name := l.columns[c.at].Name + " role"
			if slices.ContainsFunc(l.columns, func(other format.Column) bool { return strings.EqualFold(other.Name, name) }) {
				name += clashSuffix
			}
			c.adds = append(c.adds, name)
		}
	}
}

// isHeader reports whether a row repeats the header, as where two exports were joined.
func (l *layout) isHeader(text func(column int) string) bool {
	for at, column := range l.columns {
		if table.Trim(text(at)) != column.Name {
			return false
		}
	}
	return true
}

// addedColumns is the number of columns that cleaning adds.
func (l *layout) addedColumns() int {
	n := 0
	for _, c := range l.controlled {
		n += len(c.adds)
	}
	return n
}

func knownIn(fields format.Fields) func(string) bool {
	return func(name string) bool { return len(name) < 200 && fields.Named(name) != nil }
}
