package tables

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// edits are the changes to one row.
type edits struct {
	// set has the new text of cells that change.
	set map[int]string
	// after has the cells to add for a controlled column.
	after map[int][]string
}

func newEdits() edits { return edits{set: map[int]string{}, after: map[int][]string{}} }

// blank makes the edits those of a row without values.
func (l *layout) blank(e edits) {
	clear(e.set)
	for _, c := range l.controlled {
		e.after[c.at] = blankLinks[:len(c.adds)]
	}
}

var blankLinks [linkColumns + 1]string

// header makes the edits those of the header.
func (l *layout) header(e edits) {
	clear(e.set)
	for _, c := range l.controlled {
		e.after[c.at] = c.adds
	}
}

// clean hands a row's values to the engine and, in the second walk, works out its edits.
func (l *layout) clean(pass format.Pass, item format.Item, text func(column int) string, e edits) {
	l.blank(e)
	dates := make([]string, 0, 4)
	for _, at := range l.dates {
		// In a column of serials, 1522 is a day in 1904.
		if date := table.Trim(text(at)); !l.serials[at] || strings.Trim(date, "0123456789.") != "" {
			dates = append(dates, date)
		}
	}
	item.Title, item.Year = text(l.title), format.ItemYear(dates...)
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
	pass.Item(item)
	for at, column := range l.columns {
		if f := column.Field; f != nil && (!f.Controlled() || table.Trim(text(at)) == "") {
			pass.Check(f, text(at))
		}
	}
	for _, c := range l.controlled {
		was := c.text(text)
		slots := c.earlierSlots(pass, was, text)
		cell := pass.Cell(format.Value{
			Field: c.field, Text: was, Role: c.role(text),
			Traits: format.Traits{InTable: true, TakesRoles: c.roles, Fixed: c.split != nil, Forbidden: l.platform.forbidden},
		}, l.earlier(c, was, slots, text))
		if pass.Out() == nil {
			continue
		}
		if cell.Text != was {
			e.set[c.at] = cell.Text
		}
		links := c.linkCells(cell.Outcomes, slots)
		if e.after[c.at] = links[:min(len(c.adds), linkColumns)]; c.roles {
			e.after[c.at] = append(slices.Clone(links[:len(c.adds)-1]), c.roleCell(cell.Outcomes))
		}
		for i, at := range c.links {
			if at >= 0 && links[i] != text(at) && ownStatuses(c.slots(text(c.links[statusLink]))) {
				e.set[at] = links[i]
			}
		}
	}
}

// text is the column's cell, or the name that it is part of.
func (c *controlled) text(row func(column int) string) string {
	if c.split != nil {
		return c.split.join(row(c.at), row)
	}
	return row(c.at)
}

// role is what a column beside it says of a cell's one name, or else the column's own name, such as Photographer.
func (c *controlled) role(row func(column int) string) string {
	if c.roleAt >= 0 && len(cells.Split(row(c.at), c.field.Separator)) == 1 {
		return cmp.Or(table.Trim(row(c.roleAt)), c.field.Name)
	}
	return c.field.Name
}

// roleCell has one slot for each value, or is empty.
func (c *controlled) roleCell(outcomes []*format.Outcome) string {
	var slots []string
	for _, o := range outcomes {
		for range max(len(o.Parts), 1) {
			slots = append(slots, strings.Join(o.Roles, ", "))
		}
	}
	if strings.Join(slots, "") == "" {
		return ""
	}
	return strings.TrimRight(strings.Join(slots, c.linkSeparator()), " ")
}

// linkSeparator is the cell's own separator, unless a link could hold it.
func (c *controlled) linkSeparator() string {
	if s := c.field.Separator; s != "" && strings.Trim(s, "|^~") == "" {
		return s
	}
	return "; "
}

func (c *controlled) slots(cell string) []string {
	if table.Trim(cell) == "" {
		return nil
	}
	slots := strings.Split(cell, strings.TrimSpace(c.linkSeparator()))
	for i := range slots {
		slots[i] = table.Trim(slots[i])
	}
	return slots
}

// ownStatuses reports whether a status cell holds nothing that somebody else wrote.
func ownStatuses(slots []string) bool {
	return !slices.ContainsFunc(slots, func(s string) bool { return !slices.Contains(format.Statuses(), format.Status(s)) })
}

// earlierSlots reads the cells of an earlier cleaning, where they still line up with the values.
func (c *controlled) earlierSlots(pass format.Pass, cell string, text func(int) string) (slots [linkColumns][]string) {
	if c.links[statusLink] < 0 {
		return slots
	}
	values := len(cells.Split(cell, c.field.Separator))
	for i, at := range c.links {
		if slots[i] = c.slots(text(at)); slots[i] != nil && len(slots[i]) != values {
			slots[i] = nil
			pass.Notice("Values were added to or taken from cells of " + c.field.Name +
				" since the file was last cleaned, so the links beside those cells were worked out afresh.")
		}
	}
	return slots
}

func (l *layout) earlier(c *controlled, cell string, slots [linkColumns][]string, text func(int) string) []format.Earlier {
	if c.links[statusLink] < 0 && len(c.evidence) == 0 {
		return nil
	}
	earlier := make([]format.Earlier, len(cells.Split(cell, c.field.Separator)))
	for i, status := range slots[statusLink] {
		earlier[i].Status = format.Status(status)
	}
	for i, slot := range slots[uriLink] {
		if link, ok := parseLink(slot); ok {
			earlier[i].IDs = append(earlier[i].IDs, link)
		}
	}
	for _, at := range c.evidence {
		ids := c.slots(text(at))
		if len(ids) != len(earlier) {
			continue
		}
		for i, id := range ids {
			// Digits alone may be anybody's number.
			bare := strings.Trim(id, "0123456789") == "" && !strings.Contains(headings.Key(l.columns[at].Name), "viaf")
			if link, ok := authorities.ParseID(id); ok && !bare && len(earlier[i].IDs) == 0 {
				earlier[i].IDs = append(earlier[i].IDs, link)
			}
		}
	}
	return earlier
}

// parseLink reads an identifier of a publisher, or "list:id" for a local list.
func parseLink(text string) (authorities.Link, bool) {
	if link, ok := authorities.ParseID(text); ok {
		return link, true
	}
	list, id, ok := strings.Cut(text, ":")
	return authorities.Link{Scheme: authorities.Scheme(list), ID: id}, ok && id != "" && !strings.HasPrefix(id, "//")
}

// linkCells have one slot for each value. A link that the file had stays, unless the value's record has changed.
func (c *controlled) linkCells(outcomes []*format.Outcome, earlier [linkColumns][]string) (cells [linkColumns]string) {
	var slots [linkColumns][]string
	for n, o := range outcomes {
		for _, part := range o.Parts {
			for i, link := range linksOf(part) {
				slots[i] = append(slots[i], link)
			}
		}
		if len(o.Parts) > 0 {
			continue
		}
		links := linksOf(o)
		same := o.Record == nil || earlier[uriLink] == nil || earlier[uriLink][n] == links[uriLink] || earlier[uriLink][n] == ""
		if o.Record == nil && (o.Status == format.Kept || o.Status == format.Decided) && earlier[statusLink] != nil {
			same = earlier[statusLink][n] != string(format.Matched) // the user has overruled the match
		}
		for i, link := range links {
			if link == "" && same && earlier[i] != nil {
				link = earlier[i][n]
			}
			slots[i] = append(slots[i], link)
		}
	}
	for i := range cells {
		if slices.ContainsFunc(slots[i], func(s string) bool { return s != "" }) {
			cells[i] = strings.TrimRight(strings.Join(slots[i], c.linkSeparator()), " ")
		}
	}
	return cells
}

func linksOf(o *format.Outcome) (links [linkColumns]string) {
	links[statusLink] = string(o.Status)
	if o.Record == nil {
		return links
	}
	if links[uriLink] = o.Record.URI(); links[uriLink] == "" {
		links[uriLink] = string(o.Record.Authority) + ":" + o.Record.ID
	}
	links[viafLink] = strings.Join(o.Links.VIAF, " ")
	if links[fastLink] = strings.Join(o.Links.FAST, " "); links[fastLink] == "" && len(o.Links.OCLC) > 0 {
		number := o.Links.OCLC[0]
		links[fastLink] = "(OCoLC)oca" + strings.Repeat("0", max(8-len(number), 0)) + number
	}
	return links
}
