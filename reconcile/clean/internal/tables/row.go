package tables

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// edits are the changes to one row.
type edits struct {
	// set has the new text of cells that change.
	set map[int]string
	// after has the cells to add after a column.
	after map[int][]string
	// changed is set if the row gains more than statuses.
	changed bool
}

func newEdits() *edits { return &edits{set: map[int]string{}, after: map[int][]string{}} }

// blank makes the edits those of a row without values.
func (l *layout) blank(e *edits) {
	clear(e.set)
	e.changed = false
	for _, c := range l.controlled {
		e.after[c.after] = noCells[:len(c.adds)]
	}
}

var noCells [linkColumns + fastColumns + 2]string

// header makes the edits those of the header.
func (l *layout) header(e *edits) {
	l.blank(e)
	for _, c := range l.controlled {
		e.after[c.after] = c.adds
	}
}

// clean hands a row's values to the engine and, in the last walk, works out its edits.
func (l *layout) clean(pass format.Pass, number int, text func(column int) string, e *edits) {
	if l.register.replay(number, e) {
		return
	}
	l.blank(e)
	pass.Item(l.item(number, text))
	for at, column := range l.columns {
		if f := column.Field; f != nil && (!f.Controlled() || table.Trim(text(at)) == "") {
			pass.Check(f, text(at))
		}
	}
	results := make([]result, len(l.controlled))
	for i, c := range l.controlled {
		results[i] = l.cleanCell(pass, number, c, text)
	}
	if pass.Out() == nil {
		return
	}
	row := rowEditor{e, text}
	held := fastIn(results)
	for _, r := range results {
		if r.Text != r.was {
			row.put(r.at, r.Text)
		}
		added := slices.Concat(r.writeLinks(row), r.writeFAST(row, held, l.in.AddFAST), r.writeRoles(row))
		e.after[r.after] = append(added, noCells[:len(r.adds)-len(added)]...)
	}
	for _, v := range l.viaf {
		v.fill(row, results)
	}
	l.register.keep(number, results, row)
}

func (l *layout) item(number int, text func(column int) string) format.Item {
	dates := make([]string, 0, 4)
	for _, at := range l.dates {
		// In a column of serials, 1522 is a day in 1904.
		if date := table.Trim(text(at)); !l.serials[at] || strings.Trim(date, "0123456789.") != "" {
			dates = append(dates, date)
		}
	}
	item := format.Item{Unit: "row", Number: number, Title: text(l.title), Year: format.ItemYear(dates...)}
	item.Names = func() (names []format.Value) {
		for _, c := range l.controlled {
			if c.field.Kind == profile.Name {
				names = append(names, format.Value{Field: c.field, Text: c.text(text)})
			}
		}
		return names
	}
	item.Cells = func() (filled []format.Labelled) {
		for at, column := range l.columns {
			if cell := table.Trim(text(at)); cell != "" {
				filled = append(filled, format.Labelled{Label: column.Name, Text: cell})
			}
		}
		return filled
	}
	return item
}

// result is what has become of one cell.
type result struct {
	*controlled
	format.Cell
	was string
	// slots place its values among those of the cells beside it, and earlier has the links that an earlier cleaning gave each.
	slots   slotting
	earlier [linkColumns][]string
	// evidence is what the row says of each value, or nil.
	evidence []format.Earlier
	// intoOwnRoles is set if its roles go into the profile's own column.
	intoOwnRoles bool
}

func (l *layout) cleanCell(pass format.Pass, number int, c *controlled, text func(int) string) result {
	r := result{controlled: c, was: c.text(text)}
	if c.isRegister && !l.register.isEntry(text) {
		r.was = ""
	}
	r.slots = slottingOf(r.was, c.field.Separator, l.platform.parallel)
	r.earlier, r.intoOwnRoles = c.earlierLinks(pass, r.slots, text), c.ownRolesTake(text)
	r.evidence = c.evidenceIn(r.slots, r.earlier, text)
	cell := format.Value{
		Field: c.field, Text: r.was, Role: c.usualRole, Language: strings.ReplaceAll(headings.Key(text(l.language)), " ", "-"), Within: c.withinIn(text),
		Traits: format.Traits{InTable: true, TakesRoles: c.roles || r.intoOwnRoles, Fixed: c.split != nil || c.inHierarchy, Forbidden: l.platform.forbidden},
	}
	if c.ofBodies {
		format.Evidence{Type: authorities.Corporate}.Apply(&cell)
	}
	r.Cell = pass.Cell(cell, r.evidence)
	if l.platform.parallel && len(c.parallelTo) > 0 && r.isDivided() {
		pass.Problem(fmt.Sprintf("row %d, %s", number, c.field.Name),
			"a value cannot become several here, because the values of "+strings.Join(c.parallelTo, ", ")+" would no longer line up; divide it in each column by hand")
		r.Text = r.was
		for i, o := range r.Outcomes {
			r.Outcomes[i] = &format.Outcome{Status: format.Review, Text: o.Text}
		}
	}
	return r
}

func (r result) isDivided() bool {
	return slices.ContainsFunc(r.Outcomes, func(o *format.Outcome) bool { return o.Parts != nil })
}

// values are the outcomes, with a value that became several given as its parts.
func (r result) values() (values []*format.Outcome) {
	for _, o := range r.Outcomes {
		if o.Parts != nil {
			values = append(values, o.Parts...)
		} else {
			values = append(values, o)
		}
	}
	return values
}

// rowEditor notes the changes to a row's own cells.
type rowEditor struct {
	*edits
	text func(column int) string
}

func (e rowEditor) put(at int, text string) {
	if at >= 0 && text != e.text(at) {
		e.set[at], e.changed = text, true
	}
}

// text is the column's cell, or the name that it is part of, or the place that it stands for.
func (c *controlled) text(row func(column int) string) string {
	switch {
	case c.split != nil:
		return c.split.join(row(c.at), row)
	case c.inHierarchy:
		return c.placeAt(placeColumn{c.at, c.level}, row)
	}
	return row(c.at)
}
