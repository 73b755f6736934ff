// Package tables cleans files of rows and columns: delimited text, plain lists and workbooks.
package tables

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/cells"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/columns"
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

const roleSuffix = " role"

const maxControlled = 1000

// clashSuffix marks our column where the file has one of its own by that name.
const clashSuffix = " (authrecon)"

// layout is what the columns of a table mean.
type layout struct {
	columns    []format.Column
	controlled []*controlled
	title      int
	dates      []int
	advice     []string
	platform   platform
	in         format.Input
	// serials has the date columns that hold a spreadsheet's counts of days.
	serials map[int]bool
	// language is the column that gives each row's, or -1.
	language int
	// viaf are the profile's own columns for the links of its names.
	viaf []viafColumn
	// register is set if each row is an agent or a term.
	register *register
}

// controlled is a column whose values are matched.
type controlled struct {
	at    int
	field *format.Field
	// links and fast are the columns of an earlier cleaning, or -1.
	links [linkColumns]int
	fast  [fastColumns]int
	// adds are the names of the columns to add, if any, and after is the column that they follow.
	adds  []string
	after int
	// addsLinks and addsFAST say which they are. Any for roles, and then for duplicates, come last.
	addsLinks, addsFAST bool
	separators          format.Separators
	// split is set if the column is the surname of a name in several.
	split *splitName
	// roles is set once a value is seen to have a role in it, for which a column is added.
	roles bool
	// ownRoles is the profile's column for the roles, which cleaning fills.
	ownRoles *roleColumn
	// earlierRoles is the column for roles that an earlier cleaning added.
	earlierRoles *roleColumn
	// usualRole is what the column's name says that its people did.
	usualRole string
	// isRegister is set if it has the headings of a register, and ofBodies if its header narrows the profile's field to those.
	isRegister, ofBodies bool
	neighbours
}

// A rowSource visits the rows below the header, until visit returns false.
type rowSource func(visit func(text func(column int) string) bool) error

func newLayout(names []string, rows rowSource, in format.Input) (*layout, error) {
	l := &layout{platform: platformOf(names), in: in, serials: map[int]bool{}, title: -1, language: -1, columns: make([]format.Column, len(names))}
	r := newReading(l, names)
	if err := r.sample(rows); err != nil {
		return nil, err
	}
	r.recognise()
	for at, column := range l.columns {
		switch f := column.Field; {
		case f == nil || r.isPart[at]:
		case f.Controlled():
			l.controlled = append(l.controlled, r.newControlled(at))
		case f.Kind == profile.Title && (l.title < 0 || len(column.Name) < len(names[l.title])):
			l.title = at
		}
		if len(l.controlled) > maxControlled {
			return nil, fmt.Errorf("the table has more than %d columns of names and subjects; clean it in parts", maxControlled)
		}
	}
	r.findNeighbours()
	r.findOwnColumns()
	for at, column := range l.columns {
		if column.Field != nil && column.Field.Kind == profile.Date {
			l.dates = append(l.dates, at)
		}
	}
	if l.platform.strict && l.addedColumns() > 0 {
		l.advice = append(l.advice, "This looks like a sheet for "+l.platform.name+", which may refuse the added columns. For the file to import, clean without links.")
	}
	if in.NoLinks && slices.ContainsFunc(l.controlled, func(c *controlled) bool { return c.links[statusLink] >= 0 }) {
		l.advice = append(l.advice, "The file has link and status columns from an earlier cleaning. They stay, and are brought up to date; "+
			"for a file without them, clean the original export.")
	}
	return l, nil
}

// newControlled finds the columns that an earlier cleaning has added, and names those that this one will.
func (r *reading) newControlled(at int) *controlled {
	column := r.columns[at]
	c := &controlled{at: at, after: at, field: column.Field, split: r.split[at], usualRole: column.Name, neighbours: noNeighbours()}
	c.ofBodies = column.Recognised == "" && !c.field.Mapped && r.headers[at].Type == authorities.Corporate
	c.isRegister = r.register != nil && r.register.headings == at
	if column.Recognised == format.ByWords && lexicon.Relators[r.headers[at].Word] {
		c.usualRole = r.headers[at].Word
	}
	if !r.findAdded(at, linkSuffixes[:], c.links[:], uriLink, statusLink) && !r.in.NoLinks {
		c.addsLinks, c.adds = true, r.newNames(at, linkSuffixes[:]...)
	}
	takesFAST := r.in.AddFAST && (c.field.Kind == profile.Subject || c.field.Kind == profile.Place)
	if !r.findAdded(at, fastSuffixes[:], c.fast[:], fastHeadings, fastURIs) && takesFAST {
		c.addsFAST, c.adds = true, append(c.adds, r.newNames(at, fastSuffixes[:]...)...)
		// They follow the links, if those stand together.
		if c.links[statusLink] == at+linkColumns {
			c.after = c.links[statusLink]
		}
	}
	// An earlier cleaning's column for roles stands last of those that it added.
	if last := max(c.links[statusLink], c.fast[fastURIs]); last >= 0 && last+1 < len(r.columns) {
		if name := strings.TrimSuffix(r.columns[last+1].Name, clashSuffix); strings.EqualFold(name, column.Name+roleSuffix) {
			c.earlierRoles = &roleColumn{last + 1, &format.Field{Rules: &profile.Field{}}}
		}
	}
	return c
}

// findAdded fills found with the columns that are called after the one at. One such name
// may be the file's own, so there are none unless those that are needed are all there.
func (r *reading) findAdded(at int, suffixes []string, found []int, needed ...int) bool {
	for i, suffix := range suffixes {
		if found[i] = r.find(at, suffix+clashSuffix); found[i] < 0 {
			found[i] = r.find(at, suffix)
		}
	}
	ours := !slices.ContainsFunc(needed, func(i int) bool { return found[i] < 0 })
	if !ours {
		copy(found, slices.Repeat([]int{-1}, len(found)))
	}
	return ours
}

// find is the next column that is called like the one at with a suffix, or -1. Names may repeat in a table.
func (r *reading) find(at int, suffix string) int {
	same := r.byName[strings.ToLower(r.columns[at].Name+suffix)]
	if len(same) == 0 {
		return -1
	}
	twins := r.byName[strings.ToLower(r.columns[at].Name)]
	nth, _ := slices.BinarySearch(twins, at)
	if len(same) == len(twins) {
		return same[nth]
	}
	// The twins were not all cleaned: each has what stands before the next.
	after, _ := slices.BinarySearch(same, at)
	if after < len(same) && (nth+1 == len(twins) || same[after] < twins[nth+1]) {
		return same[after]
	} else if len(twins) == 1 {
		return same[0]
	}
	return -1
}

// newNames are those of columns to add beside the one at.
func (l *layout) newNames(at int, suffixes ...string) (names []string) {
	for _, suffix := range suffixes {
		name := l.columns[at].Name + suffix
		if slices.ContainsFunc(l.columns, func(other format.Column) bool { return strings.EqualFold(other.Name, name) }) {
			name += clashSuffix
		}
		names = append(names, name)
	}
	return names
}

// survey looks at one row before anything is decided.
func (l *layout) survey(text func(column int) string) {
	const samples, sampleRunes = 3, 80
	for _, c := range l.controlled {
		c.separators.Add(text(c.at))
		if !c.roles && c.field.Kind == profile.Name && c.split == nil && !c.field.Said.Fixed {
			c.roles = hasRole(text(c.at)) && !c.ownRolesTake(text)
		}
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
	return slices.ContainsFunc(rolesIn(cell, append(cells.Separators(cell), "")[0]), func(roles []nametoken.Role) bool { return len(roles) > 0 })
}

// rolesIn gives the roles that were typed into each of a cell's values.
func rolesIn(cell, separator string) (roles [][]nametoken.Role) {
	for _, value := range cells.Values(cell, separator) {
		heading, _ := format.Unwrap(value)
		roles = append(roles, nametoken.Roles(heading))
	}
	return roles
}

// finishSurvey settles the separators, and adds the columns for roles and duplicates where they are needed and allowed.
func (l *layout) finishSurvey(canAdd bool) {
	canAdd = canAdd && !l.in.NoLinks
	for _, c := range l.controlled {
		c.separators.Choose(c.field)
		switch f := c.field; {
		case c.split != nil || c.isRegister && !f.Chosen:
			f.Separator, f.Chosen = "", true
		case l.platform.parallel && !f.Chosen:
			f.Separator, f.Chosen = l.platform.separator, true
		case f.Separator == "" && !f.Chosen:
			f.Separator = l.platform.separator
		}
		if c.earlierRoles != nil && c.ownRoles == nil {
			c.ownRoles, c.earlierRoles.field.Rules.Separator = c.earlierRoles, strings.TrimSpace(c.linkSeparator())
		}
		if c.roles = c.roles && canAdd && c.earlierRoles == nil; c.roles {
			c.adds = append(c.adds, l.newNames(c.at, roleSuffix)...)
		}
		if c.isRegister && l.register.at < 0 && canAdd {
			c.adds, l.register.addedTo = append(c.adds, l.newNames(c.at, duplicatesSuffix)...), c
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

// knownIn tells a header's cells from values.
func knownIn(fields format.Fields) func(string) bool {
	return func(name string) bool {
		return len(name) < 200 && (fields.Named(name) != nil || columns.IsHeader(name))
	}
}
