package tables

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/columns"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// The column for duplicates has "merge 1" in all the rows of the first set, so that they sort together.
const (
	duplicatesSuffix = " duplicates"
	setLabel         = "merge "
)

// register is a list of agents or terms, as ArchivesSpace and AtoM export them: each row is a record
// of one heading. Its methods accept nil, which is any other table.
type register struct {
	// headings is the column of the headings, and addresses that of the rows' own addresses, or -1.
	headings, addresses int
	// at is the column for duplicates that an earlier cleaning added, or -1. addedTo is set if this one adds it.
	at      int
	addedTo *controlled

	onDuplicates func(format.Duplicates)
	// A row's duplicates may come after it, so the last walk goes through twice. kept has
	// the edits of the first time, and sets the rows of each record or heading.
	kept      map[int]*edits
	sets      map[string]*duplicateSet
	replaying bool
}

type duplicateSet struct {
	format.Duplicates
	numbers []int
}

// findRegister gives the column of a register's headings its field. It returns that column, or -1.
func (r *reading) findRegister() int {
	addresses, types, sources := -1, -1, -1
	for at, h := range slices.Backward(r.headers) {
		switch {
		case r.ours[at]:
		case h.Aspect == columns.OfID && r.samples[at].Share(columns.IsRecordAddress) >= 0.5:
			addresses = at
		case h.Aspect == columns.OfType && len(h.Stem) <= 1 && r.holdsTypes(at):
			types = at
		case len(h.Stem) <= 1 && r.holdsSources(at):
			sources = at
		}
	}
	at := r.registerHeadings(addresses >= 0, types, sources >= 0)
	if at < 0 {
		return -1
	}
	c, kind := &r.columns[at], r.headers[at].Kind
	if typed := max(addresses, types); typed >= 0 {
		if kind = profile.Subject; r.samples[typed].Share(isAgentType) > 0.5 {
			kind = profile.Name
		}
	} else if kind == profile.Title {
		return -1
	}
	if f := c.Field; f == nil || !f.Controlled() {
		if c.Field = r.in.Fields.Recognised(c.Name, kind, format.Evidence{}, "creator", "subject"); c.Field == nil {
			c.Field = f
			return -1
		}
		c.Recognised, c.Reason = format.ByWords, "The table is a list of agents or terms, with one heading in each row."
	}
	r.register = &register{headings: at, addresses: addresses, at: r.find(at, duplicatesSuffix), onDuplicates: r.in.OnDuplicates}
	if r.register.at >= 0 && !r.ours[r.register.at] {
		r.register.at = -1
	}
	return at
}

func isAgentType(text string) bool {
	return format.IsName(columns.TypeIn(text))
}

// registerHeadings is the column that a register would have its headings in, or -1 if the table is one of items.
func (r *reading) registerHeadings(addressed bool, types int, sourced bool) int {
	const none = 3
	best, bestRank, title := -1, none, -1
	for at, h := range r.headers {
		f, rank := r.columns[at].Field, none
		isHeading := h.NamesHeadings() && h.IsKnown() && h.Level == 0 && !h.Has("access") && !r.ours[at]
		switch bare := len(h.Stem) == 0 || len(h.Stem) == 1 && (h.Has("agent") || h.Has("subject")); {
		case h.Kind == profile.Title && title < 0 && len(r.samples[at].Values()) > 0:
			title = at
		case f != nil && f.Mapped && !f.Controlled() || !isHeading || !bare:
		case h.IsFiling():
			rank = 0
		case h.Has("primary"): // the surname, in ArchivesSpace
			rank = 2
		case h.Strength >= columns.Vague && (addressed || types >= 0 || sourced && h.Strength == columns.Vague):
			rank = 1
		}
		if rank < bestRank && len(r.samples[at].Values()) > 0 {
			best, bestRank = at, rank
		}
	}
	if title < 0 {
		return best
	}
	// ArchivesSpace's staff pages call the heading a title. Only its own words for types, or its addresses, show that.
	ownTypes := types >= 0 && (r.headers[types].Has("first") || r.samples[types].Share(func(t string) bool { return strings.HasPrefix(t, "agent_") || t == "subject" }) > 0.5)
	identified := types >= 0 && sourced && slices.ContainsFunc(r.headers, func(h columns.Header) bool { return h.Aspect == columns.OfID && h.Has("authority") })
	switch f := r.columns[title].Field; {
	case bestRank == 0 && (addressed || ownTypes || identified || r.platform.parallel):
		return best // the title is a person's: Sir, Dr.
	case !addressed && !ownTypes && !identified || best >= 0 && bestRank < 2:
		return -1
	case f != nil && f.Mapped && !f.Controlled():
		return -1
	}
	return title
}

// isEntry is false of a row that a search has brought in among the agents, such as a collection with its title.
func (g *register) isEntry(text func(int) string) bool {
	address := table.Trim(text(g.addresses))
	return !strings.Contains(address, "/") || columns.IsRecordAddress(address)
}

// findDuplicates runs the first half of the last walk, which writes nothing.
func (g *register) findDuplicates(walk func() error) error {
	if g == nil {
		return nil
	}
	g.kept, g.sets, g.replaying = map[int]*edits{}, map[string]*duplicateSet{}, false
	if err := walk(); err != nil {
		return err
	}
	g.replaying = true
	n := 0
	for _, set := range slices.SortedFunc(maps.Values(g.sets), func(a, b *duplicateSet) int { return a.numbers[0] - b.numbers[0] }) {
		if len(set.numbers) < 2 {
			continue
		}
		n++
		for _, number := range set.numbers {
			g.mark(g.kept[number], setLabel+strconv.Itoa(n))
		}
		if g.onDuplicates != nil {
			g.onDuplicates(set.Duplicates)
		}
	}
	return nil
}

func (g *register) mark(e *edits, text string) {
	if g.addedTo != nil {
		added := e.after[g.addedTo.after]
		added[len(added)-1] = text
	} else if g.at >= 0 {
		e.set[g.at] = text
	}
}

// keep notes a row's edits, and what its heading has come to.
func (g *register) keep(number int, results []result, row rowEditor) {
	if g == nil || g.kept == nil {
		return
	}
	e := &edits{set: maps.Clone(row.set), after: maps.Clone(row.after), changed: row.changed}
	if g.kept[number] = e; strings.HasPrefix(row.text(g.at), setLabel) {
		e.set[g.at] = ""
	}
	r := results[slices.IndexFunc(results, func(r result) bool { return r.isRegister })]
	if len(r.Outcomes) != 1 || r.Outcomes[0].Status == format.Placeholder {
		return
	}
	o := r.Outcomes[0]
	var key string
	if o.Record != nil {
		key = string(o.Record.Authority) + ":" + o.Record.ID
	} else if key = " " + headings.NACO(o.Text, true); r.evidence != nil {
		// The same words are another heading if they name another kind of thing, or are from another vocabulary.
		if key += " " + string(r.evidence[0].Type); r.field.Kind != profile.Name {
			key += " " + r.evidence[0].Source
		}
	}
	set := g.sets[key]
	if set == nil {
		set = &duplicateSet{Duplicates: format.Duplicates{Outcome: o}}
		g.sets[key] = set
	}
	place := fmt.Sprintf("row %d", number)
	if address := table.Trim(row.text(g.addresses)); address != "" {
		place += " (" + address + ")"
	}
	value, _ := format.Unwrap(strings.TrimSpace(r.was))
	set.numbers, set.Rows = append(set.numbers, number), append(set.Rows, format.Labelled{Label: place, Text: strings.Clone(value)})
}

// replay gives a row the edits that were kept for it, in the second half of the last walk.
func (g *register) replay(number int, e *edits) bool {
	if g == nil || !g.replaying || g.kept[number] == nil {
		return false
	}
	*e = *g.kept[number]
	delete(g.kept, number)
	return true
}
