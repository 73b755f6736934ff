package clean

import (
	"cmp"
	"context"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/internal/cited"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/evidence"
)

// A name is first decided without its items' titles and other names. If those could
// matter, a further walk asks the index whether any record cites them, which is quick,
// and matches again where one may. Nothing is kept for an item: the last walk asks again.

// otherItems is the scope of a row or decision for the items that settle nothing.
const otherItems = "other"

// clues are what an item says of its names, besides its year.
type clues struct {
	title string
	with  []string
}

// openName is what its items have said about a name.
type openName struct {
	name cited.Name
	// verdicts has one for each record that items point to, and records are those that the user has not overruled.
	verdicts []*verdict
	records  []authorities.Link
	// last saves matching again for the many pages of one book.
	last struct {
		clues
		year    headings.Year
		verdict *verdict
	}
}

// isOpen reports whether an item could change the answer: dates and identifiers leave no room for that.
func isOpen(found []reconcile.Candidate) bool {
	if len(found) > 0 && found[0].Match {
		if facts := evidence.Of(found[0]); facts.Dated() || facts.Has(compare.Identifier, compare.IdentifierAgrees, compare.UnderControl) || len(found) == 1 {
			return false
		}
	}
	return slices.ContainsFunc(found, func(c reconcile.Candidate) bool {
		return (c.Type == authorities.Person || c.Type == "") && vocabulary.Of(c.Authority).Names
	})
}

// settleByItems lets the items speak, and then decides again the names that one of them has settled.
func (d *decider) settleByItems(ctx context.Context) error {
	if !slices.ContainsFunc(d.order, func(e *entry) bool { return e.open != nil }) {
		return nil
	}
	walk := &settler{itemPass: d.newItemPass(ctx, "comparing")}
	if err := cmp.Or(d.document.Walk(ctx, walk), walk.err, walk.failure); err != nil {
		return cmp.Or(walk.failure, blame(ctx, err))
	}
	var settled []*entry
	for _, e := range d.order {
		if e.open != nil && len(e.open.verdicts) == 0 {
			e.open = nil
		} else if e.open != nil {
			settled = append(settled, e)
		}
	}
	if err := d.decideAll(ctx, settled); err != nil {
		return err
	}
	// A decision on a value's other items must not reach these, whatever its field or role.
	texts := map[string]bool{}
	for _, e := range settled {
		texts[e.text] = true
	}
	for _, e := range d.order {
		for _, v := range e.verdicts {
			if texts[e.text] && v.decision == nil || v.decision != nil && v.decision.items != "" {
				v.row.Items = otherItems
			}
		}
	}
	return nil
}

// itemPass is a walk that asks each item about its open names.
type itemPass struct {
	pass
	decider *decider
	ctx     context.Context //nolint:containedctx // a pass lives within one call
	// with has the current item's names, once they are needed.
	with []string
	read *compare.Item
	// failure is the index's, and no fault of the file.
	failure error
}

func (d *decider) newItemPass(ctx context.Context, stage string) itemPass {
	return itemPass{pass: pass{Job: d.Job, stage: stage}, decider: d, ctx: ctx}
}

func (p *itemPass) Item(item format.Item) {
	p.pass.Item(item)
	p.with, p.read = nil, nil
}

func (p *itemPass) clues() clues {
	const most = 13
	if p.with == nil && p.item.Names != nil {
		p.with = []string{}
		for _, name := range p.item.Names() {
			if name.Field == nil {
				name.Field = &format.Field{}
			}
			for _, v := range valuesOf(name, nil) {
				if len(p.with) < most {
					p.with = append(p.with, v.Text)
				}
			}
		}
	}
	return clues{p.item.Title, p.with}
}

// settledBy is the verdict that the current item gives a name, or nil if it says nothing.
func (p *itemPass) settledBy(e *entry, v format.Value) *verdict {
	if e.open == nil || p.failure != nil {
		return nil
	}
	item, year, last := p.clues(), p.yearFor(v.Field), &e.open.last
	if last.verdict != nil && last.title == item.title && last.year == year && slices.Equal(last.with, item.with) {
		return last.verdict
	}
	if p.read == nil {
		p.read = &compare.Item{Title: headings.Repair(item.title[:min(len(item.title), reconcile.MaxQueryBytes)]), With: item.with}
	}
	scope := make([]*index.Snapshot, len(e.treatment.loaded))
	for i, a := range e.treatment.loaded {
		scope[i] = p.decider.view.Snapshot(a)
	}
	var possible bool
	if possible, p.failure = e.open.name.Possible(p.read, scope); !possible {
		return nil
	}
	found, err := p.decider.verdictOnItem(p.ctx, e, item, year)
	if p.failure = err; found != nil {
		last.clues, last.year, last.verdict = item, year, found
	}
	return found
}

func (d *decider) verdictOnItem(ctx context.Context, e *entry, item clues, year headings.Year) (*verdict, error) {
	c := &valueCase{decider: d, entry: e, item: item}
	v, err := c.automatic(ctx, year)
	if err != nil || !v.settled {
		return nil, err
	}
	if c.items = v.row.ID; c.items == "" && len(v.row.Candidates) > 0 {
		c.items = v.row.Candidates[0].ID // the gate has held it
	}
	record := v.outcome.Record
	if usual := e.verdictIn(d.years[year]); usual.row.Status == Matched && usual.row.ID == v.row.ID && !usual.settled && d.decisions.find(e, year, c.items) == nil {
		return nil, nil // it needed no settling
	}
	if v, err = c.verdictIn(ctx, year); err != nil || v.decision != nil && v.decision.items == "" {
		return nil, err
	}
	v.record, v.lead, v.first, v.row.Items = nil, nil, nil, c.items
	if at := slices.IndexFunc(e.open.verdicts, v.agrees); at >= 0 {
		return e.open.verdicts[at], nil
	}
	e.open.verdicts = append(e.open.verdicts, v)
	if now := v.outcome.Record; record != nil && now != nil && now.Self() == record.Self() {
		e.open.records = append(e.open.records, record.Self())
	}
	return v, nil
}

// settler is the walk between the first and the last.
type settler struct {
	itemPass
	reader
}

func (s *settler) Value(v format.Value) *format.Outcome {
	if e := s.entries[s.key(v, "", false)]; e != nil {
		s.settledBy(e, v)
	}
	return &format.Outcome{Text: v.Text}
}

func (s *settler) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(v cellValue) {
		if e := s.entries[s.key(v.Value, v.earlier, true)]; e != nil {
			s.settledBy(e, v.Value)
		}
	})
}

// settledRows has a row for each value and each record that its items point to.
func (t *tally) settledRows() (rows []*Value) {
	byText := map[string][]*verdict{}
	for _, e := range t.order {
		if e.open == nil {
			continue
		}
		for _, v := range e.open.verdicts {
			same := func(other *verdict) bool {
				return other.agrees(v) && other.row.Kind == v.row.Kind && other.row.Identifier == v.row.Identifier
			}
			if at := slices.IndexFunc(byText[e.text], same); at >= 0 {
				byText[e.text][at].row.absorb(&v.row)
			} else if v.row.Count > 0 {
				byText[e.text], rows = append(byText[e.text], v), append(rows, &v.row)
			}
		}
	}
	return rows
}
