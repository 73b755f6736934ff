package clean

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"authrecon/internal/nametoken"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// pass is what the two walks share. It keeps its first error, which ends the job after the walk.
type pass struct {
	*Job
	stage string
	item  format.Item
	items int
	err   error
	// trade is what the last role that was met came to.
	role, trade string
}

func (p *pass) Item(item format.Item) {
	const every = 64
	if p.item = item; p.items%every == 0 {
		p.options.OnProgress(Progress{Stage: p.stage, Done: p.items, Total: p.Job.items})
	}
	p.items++
}

func (p *pass) Notice(message string) { p.notice(message) }

func (p *pass) Problem(place, message string) {
	const remembered = 100_000
	problem := Problem{place, message}
	if p.reported[problem] || p.stage != "reading" && len(p.reported) == remembered {
		return
	}
	if p.problemCount++; len(p.reported) < remembered {
		p.reported[problem], p.problems = true, append(p.problems, problem)
	}
}

func (p *pass) place() string {
	place := fmt.Sprintf("%s %d", p.item.Unit, p.item.Number)
	if p.item.Label != "" {
		place += " (" + p.item.Label + ")"
	}
	return place
}

// count notes one occurrence of a value.
func (p *pass) count(row *Value, f *format.Field) {
	const shownBytes = 160
	if row.Count++; !slices.Contains(row.Fields, f.Name) {
		row.Fields = append(row.Fields, f.Name)
	}
	if n := len(row.Examples); n < maxExamples {
		if place := p.place(); n == 0 || row.Examples[n-1].Place != place {
			row.Examples = append(row.Examples, Example{place, shorten(strings.TrimSpace(p.item.Title), shownBytes)})
		}
	}
}

// shorten copies text, so that a short part does not keep a whole row in memory.
func shorten(text string, most int) string {
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strings.Clone(text)
}

func (p *pass) key(v format.Value, earlier format.Status, inCell bool) entryKey {
	return entryKey{
		treatment: p.fields.treatmentOf(v, inCell), text: v.Text, identifier: identifierOf(v.IDs), earlier: earlier, lead: len(v.Lead),
		role: p.tradeOf(v.Role), birth: v.Birth, death: v.Death, within: strings.Join(v.Within, "\n"),
	}
}

// tradeOf is the role as far as it is evidence, so that "Creator" and "Contributor" make no difference to a name.
func (p *pass) tradeOf(role string) string {
	if role != p.role {
		p.role, p.trade = role, strings.Join(nametoken.Trades(role), " ")
	}
	return p.trade
}

// collector is the first walk.
type collector struct {
	pass
	reader
	// named is set once the current item has had a name.
	named bool
}

func (c *collector) Item(item format.Item) {
	c.pass.Item(item)
	c.named = false
	c.keep(item)
}

func (c *collector) Value(v format.Value) *format.Outcome {
	c.collect(v, c.key(v, "", false))
	return &format.Outcome{Text: v.Text}
}

func (c *collector) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(v cellValue) { c.collect(v.Value, c.key(v.Value, v.earlier, true)) })
}

// reader is the rest of a format.Pass for such a walk.
type reader struct{}

func (reader) Out() io.Writer              { return nil }
func (reader) Fits(func(string) bool) bool { return true }
func (reader) Check(*format.Field, string) {}

func (c *collector) collect(v format.Value, key entryKey) {
	if c.valuesIn[v.Field]++; c.valuesIn[v.Field] == 1 {
		c.met = append(c.met, v.Field)
	}
	if c.valuesIn[v.Field] <= maxExamples {
		c.samples[v.Field] = append(c.samples[v.Field], shorten(v.Text, 100))
	}
	if v.Field.Kind == profile.Name && !c.named {
		c.named, c.kept[c.items].clues = true, cluesOf(c.item)
	}
	e := c.entries[key]
	if e == nil {
		if len(c.order) == MaxDistinctValues {
			c.err = errTooManyValues
			return
		}
		key.text, key.within, key.earlier = strings.Clone(key.text), strings.Clone(key.within), format.Status(strings.Clone(string(key.earlier)))
		e = &entry{entryKey: key, ids: slices.Clone(v.IDs)}
		for i := range e.ids {
			e.ids[i].ID = strings.Clone(e.ids[i].ID)
		}
		c.entries[key], c.order = e, append(c.order, e)
	}
	if n := len(e.places); n == 0 || e.places[n-1] != uint32(c.items) {
		e.places = append(e.places, uint32(c.items))
	}
}

var errTooManyValues = fmt.Errorf("the file has more than %d distinct names and subjects; clean it in parts", MaxDistinctValues)

func (c *collector) Check(f *format.Field, text string) {
	const shownBytes = 300
	if !c.fields.constrains(f, text) {
		return
	}
	text = strings.TrimSpace(text)
	row := c.invalid[invalidKey{f, text}]
	if row == nil {
		findings := c.fields.constraintFindings(f, text)
		if len(findings) == 0 {
			return
		}
		if len(c.invalid) == maxInvalid {
			c.notice(fmt.Sprintf("More than %d values break the profile's rules for fields that are not cleaned. The report has the first of them.", maxInvalid))
			return
		}
		shown := shorten(text, shownBytes)
		row = &Value{Value: shown, Result: shown, Kind: string(profile.Other), Status: Invalid, Reason: findings[0].Message, Findings: findings}
		c.invalid[invalidKey{f, strings.Clone(text)}], c.invalidOrder = row, append(c.invalidOrder, row)
	}
	c.count(row, f)
}

// writer is the second walk.
type writer struct {
	pass
	out io.Writer
	// shown is the current item, if Options.OnItem wants it.
	shown *Item
}

func (w *writer) Item(item format.Item) {
	w.pass.Item(item)
	w.startItem()
}

func (w *writer) Out() io.Writer            { return w.out }
func (*writer) Check(*format.Field, string) {}

func (w *writer) Fits(fits func(string) bool) bool {
	return !slices.ContainsFunc(w.order, func(e *entry) bool { return !e.fits(fits) })
}

// fits reports whether all that may be written for the value can be.
func (e *entry) fits(fits func(string) bool) bool {
	return !slices.ContainsFunc(e.verdicts, func(v *verdict) bool {
		o := &v.outcome
		return o.Text != e.text && !fits(o.Text) || !fastFits(o, fits) ||
			o.Record != nil && (!fits(string(o.Record.Authority)+o.Record.ID+o.Record.Address) || e.treatment.Fixed && !fits(o.Record.Heading))
	})
}

func (w *writer) Value(v format.Value) *format.Outcome {
	return &w.verdictOn(v, w.key(v, "", false)).outcome
}

var errFileChanged = errors.New("the file changed while it was being cleaned; try again")

func (w *writer) verdictOn(v format.Value, key entryKey) *verdict {
	found := w.entries[key].verdictIn(w.items)
	if found == nil {
		w.err = errFileChanged
		return &verdict{outcome: format.Outcome{Status: format.NotSearched, Text: v.Text}, shown: &Value{}}
	}
	if w.count(found.shown, v.Field); w.shown != nil {
		w.shown.Values = append(w.shown.Values, Occurrence{Field: v.Field.Name, Role: strings.Clone(v.Role), Row: found.shown})
	}
	if found.outcome.Text != v.Text {
		if w.changed++; w.options.OnChange != nil {
			w.options.OnChange(Change{w.place(), v.Field.Name, v.Text, found.outcome.Text, found.shown.Status})
		}
	}
	return found
}

func (w *writer) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	var result format.Cell
	var verdicts []*verdict
	var text strings.Builder
	from := 0
	for _, v := range valuesOf(cell, earlier) {
		found := w.verdictOn(v.Value, w.key(v.Value, v.earlier, true))
		verdicts, result.Outcomes = append(verdicts, found), append(result.Outcomes, &found.outcome)
		if written := v.written(&found.outcome); written != cell.Text[v.Start:v.End] {
			text.WriteString(cell.Text[from:v.Start])
			text.WriteString(written)
			from = v.End
		}
	}
	if result.Text = cell.Text; from > 0 {
		result.Text = text.String() + cell.Text[from:]
	}
	w.fields.checkTogether(cell.Field, verdicts)
	return withoutRepeatedFacets(cell, earlier, result)
}
