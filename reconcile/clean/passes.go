package clean

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/cells"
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
		p.reported[problem] = true
	}
	if len(p.problems) < maxProblems {
		p.problems = append(p.problems, problem)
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
	const titleBytes = 160
	if row.Count++; !slices.Contains(row.Fields, f.Name) {
		row.Fields = append(row.Fields, f.Name)
	}
	if n := len(row.Examples); n < maxExamples {
		if place := p.place(); n == 0 || row.Examples[n-1].Place != place {
			row.Examples = append(row.Examples, Example{place, shorten(strings.TrimSpace(p.item.Title), titleBytes)})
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
	return entryKey{p.fields.treatmentOf(v, inCell), v.Text, identifierOf(v.IDs), earlier}
}

// yearFor is the item's year where it is evidence: for who made the item, not for what it is about.
func (p *pass) yearFor(f *format.Field) headings.Year {
	if f.Kind != profile.Name {
		return headings.Year{}
	}
	return p.item.Year
}

// valuesOf splits a cell, and gives each value what the file says about it.
func valuesOf(cell format.Value, earlier []format.Earlier, visit func(cells.Span, format.Value, format.Status)) {
	spans := cells.Split(cell.Text, cell.Field.Separator)
	for i, span := range spans {
		v, status := cell, format.Status("")
		if v.Text = cell.Text[span.Start:span.End]; len(spans) > 1 {
			v.IDs = nil
		}
		if i < len(earlier) {
			v.IDs, status = slices.Concat(v.IDs, earlier[i].IDs), earlier[i].Status
		}
		visit(span, v, status)
	}
}

// collector is the first walk.
type collector struct{ pass }

func (*collector) Out() io.Writer              { return nil }
func (*collector) Fits(func(string) bool) bool { return true }

func (c *collector) Value(v format.Value) *format.Outcome {
	c.collect(v, c.key(v, "", false))
	return &format.Outcome{Text: v.Text}
}

func (c *collector) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	result := format.Cell{Text: cell.Text}
	valuesOf(cell, earlier, func(_ cells.Span, v format.Value, status format.Status) {
		c.collect(v, c.key(v, status, true))
		result.Outcomes = append(result.Outcomes, &format.Outcome{Text: v.Text})
	})
	return result
}

func (c *collector) collect(v format.Value, key entryKey) {
	if c.valuesIn[v.Field]++; c.valuesIn[v.Field] == 1 {
		c.met = append(c.met, v.Field)
	}
	e := c.entries[key]
	if e == nil {
		if len(c.order) == MaxDistinctValues {
			c.err = errTooManyValues
			return
		}
		key.text, key.earlier = strings.Clone(key.text), format.Status(strings.Clone(string(key.earlier)))
		e = &entry{entryKey: key, ids: slices.Clone(v.IDs)}
		for i := range e.ids {
			e.ids[i].ID = strings.Clone(e.ids[i].ID)
		}
		c.entries[key], c.order = e, append(c.order, e)
	}
	year := c.yearFor(v.Field)
	number, known := c.years[year]
	if !known {
		number = uint32(len(c.yearList)) //nolint:gosec // there are fewer spans of years than that
		c.years[year], c.yearList = number, append(c.yearList, year)
	}
	if at, found := slices.BinarySearch(e.years, number); !found {
		e.years = slices.Insert(e.years, at, number)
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
}

func (w *writer) Out() io.Writer            { return w.out }
func (*writer) Check(*format.Field, string) {}

func (w *writer) Fits(fits func(string) bool) bool {
	for _, e := range w.order {
		for _, v := range e.verdicts {
			o := &v.outcome
			if o.Text != e.text && !fits(o.Text) || o.Record != nil && !fits(string(o.Record.Authority)+o.Record.ID) {
				return false
			}
		}
	}
	return true
}

func (w *writer) Value(v format.Value) *format.Outcome {
	return &w.verdictOn(v, w.key(v, "", false)).outcome
}

var errFileChanged = errors.New("the file changed while it was being cleaned; try again")

func (w *writer) verdictOn(v format.Value, key entryKey) *verdict {
	e := w.entries[key]
	if e == nil {
		w.err = errFileChanged
		return &verdict{outcome: format.Outcome{Status: format.NotSearched, Text: v.Text}}
	}
	found := e.verdictIn(w.years[w.yearFor(v.Field)])
	w.count(&found.row, v.Field)
	if found.outcome.Text != v.Text {
		if w.changed++; w.options.OnChange != nil {
			w.options.OnChange(Change{w.place(), v.Field.Name, v.Text, found.outcome.Text, found.row.Status})
		}
	}
	return found
}

func (w *writer) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	var result format.Cell
	var verdicts []*verdict
	var text strings.Builder
	from := 0
	valuesOf(cell, earlier, func(span cells.Span, v format.Value, status format.Status) {
		found := w.verdictOn(v, w.key(v, status, true))
		verdicts, result.Outcomes = append(verdicts, found), append(result.Outcomes, &found.outcome)
		if found.outcome.Text != v.Text {
			text.WriteString(cell.Text[from:span.Start])
			text.WriteString(found.outcome.Text)
			from = span.End
		}
	})
	if result.Text = cell.Text; from > 0 {
		result.Text = text.String() + cell.Text[from:]
	}
	w.fields.checkTogether(cell.Field, verdicts)
	return result
}
