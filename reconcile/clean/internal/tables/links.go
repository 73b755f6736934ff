package tables

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/cells"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
)

// slotting places a cell's values among the slots of the cells beside it. They are
// the same, except on a platform where an empty slot counts.
type slotting struct {
	// of has the slot of each value.
	of    []int
	width int
}

func slottingOf(cell, separator string, emptyCounts bool) (s slotting) {
	spans := cells.Split(cell, separator)
	s.width = len(spans)
	emptyCounts = emptyCounts && separator != "" && len(spans) > 0
	for i, span := range spans {
		if emptyCounts {
			i = strings.Count(cell[:span.Start], separator)
		}
		s.of = append(s.of, i)
	}
	if emptyCounts {
		s.width = strings.Count(cell, separator) + 1
	}
	return s
}

func (s slotting) values() int { return len(s.of) }

// pick has a slot for each value, or is nil if the slots do not line up with them.
func (s slotting) pick(slots []string) []string {
	if len(slots) == s.values() {
		return slots
	} else if len(slots) != s.width {
		return nil
	}
	picked := make([]string, s.values())
	for i, slot := range s.of {
		picked[i] = slots[slot]
	}
	return picked
}

// spread is the reverse of pick.
func (s slotting) spread(texts []string) []string {
	if len(texts) != s.values() || s.width == s.values() {
		return texts
	}
	slots := make([]string, s.width)
	for i, slot := range s.of {
		slots[slot] = texts[i]
	}
	return slots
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

// joined is the cell for some slots. It is empty if they all are.
func (c *controlled) joined(slots []string) string {
	if !slices.ContainsFunc(slots, func(s string) bool { return s != "" }) {
		return ""
	}
	return strings.TrimRight(strings.Join(slots, c.linkSeparator()), " ")
}

// ownStatuses reports whether a status cell holds nothing that somebody else wrote.
func ownStatuses(slots []string) bool {
	return !slices.ContainsFunc(slots, func(s string) bool { return s != "" && !slices.Contains(format.Statuses(), format.Status(s)) })
}

// earlierLinks reads the cells of an earlier cleaning, where they still line up with the values.
func (c *controlled) earlierLinks(pass format.Pass, s slotting, text func(int) string) (links [linkColumns][]string) {
	if c.links[statusLink] < 0 {
		return links
	}
	for i, at := range c.links {
		slots := c.slots(text(at))
		if links[i] = s.pick(slots); slots != nil && links[i] == nil {
			pass.Notice("Values were added to or taken from cells of " + c.field.Name +
				" since the file was last cleaned, so the links beside those cells were worked out afresh.")
		}
	}
	return links
}

// parseLink reads an identifier of a publisher, or "list:id" for a local list.
func parseLink(text string) (authorities.Link, bool) {
	if link, ok := authorities.ParseID(text); ok {
		return link, true
	}
	list, id, ok := strings.Cut(text, ":")
	return authorities.Link{Scheme: authorities.Scheme(list), ID: id}, ok && id != "" && !strings.HasPrefix(id, "//")
}

// writeLinks brings the columns of an earlier cleaning up to date, or gives the cells to add.
func (r result) writeLinks(row rowEditor) []string {
	links := r.linkCells()
	if r.addsLinks {
		row.changed = row.changed || r.gainsLink()
		return links[:]
	}
	if r.links[statusLink] < 0 || !ownStatuses(r.controlled.slots(row.text(r.links[statusLink]))) {
		return nil
	}
	for i, at := range r.links {
		if i != statusLink {
			row.put(at, links[i])
		} else if links[i] != row.text(at) {
			row.set[at] = links[i]
		}
	}
	return nil
}

// gainsLink reports whether any value has a record that the row did not name already.
func (r result) gainsLink() bool {
	for i, o := range r.Outcomes {
		if o.Record != nil && (r.evidence == nil || !slices.Contains(r.evidence[i].IDs, o.Record.Self())) {
			return true
		}
	}
	return false
}

// linkCells have one slot for each value. A link that the file had stays, unless the value's record has changed.
func (r result) linkCells() (cells [linkColumns]string) {
	var slots [linkColumns][]string
	earlier := r.earlier
	for n, o := range r.Outcomes {
		for _, part := range o.Parts {
			for i, link := range linksOf(part) {
				slots[i] = append(slots[i], link)
			}
		}
		if o.Parts != nil {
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
		cells[i] = r.joined(r.slots.spread(slots[i]))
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
