package clean

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/internal/compare"
)

// decider gives each distinct value its verdicts.
type decider struct {
	*Job
	view      *index.View
	matcher   *reconcile.Matcher
	checker   *check.Checker
	decisions *Decisions
	answers   map[*decision]answer
	// forms has the user's own forms, and unlinked the values that have no record as they read once fixed, each after its kind and a tab.
	forms, unlinked map[string]bool
	// files has what each file as a whole says of its names.
	files []fileEvidence
}

// decideAll leaves every value with its verdicts, and every verdict with its row of the report.
func (d *decider) decideAll(ctx context.Context) error {
	const every = 32
	d.files = d.evidenceOfFiles()
	entries := d.order
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	var progress sync.Mutex
	for range cmp.Or(max(d.options.Workers, 0), runtime.GOMAXPROCS(0)) {
		group.Go(func() (err error) {
			var e *entry
			leads := leadSearches{}
			defer func() {
				// A panic here would be out of reach of the server's own recovery.
				if p := recover(); p != nil {
					err = fmt.Errorf("a bug in authrecon, in matching %q: %v\n%s", e.text, p, debug.Stack())
				}
			}()
			for at := int(next.Add(1)) - 1; at < len(entries); at = int(next.Add(1)) - 1 {
				e = entries[at]
				if err := cmp.Or(context.Cause(ctx), d.decide(ctx, e, leads)); err != nil {
					return fmt.Errorf("matching %q: %w", shorten(e.text, 100), err)
				}
				if at%every == 0 && progress.TryLock() {
					d.options.OnProgress(Progress{"matching", min(int(next.Load()), len(entries)), len(entries)})
					progress.Unlock()
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	d.makeRows()
	return nil
}

// valueCase is the work on one distinct value.
type valueCase struct {
	*decider
	*entry
	// person is the value as a name without its dates, if it has none itself.
	person   string
	searches map[question]*reconcile.Search
	leads    leadSearches
	// byClues has the automatic verdicts so far.
	byClues map[clues]*verdict
	// settled are the records that some item has shown the value to mean, by file.
	settled map[uint32][]authorities.Link
	// personal is set once a person has been among the candidates. Until then, items make no difference to a subject.
	personal bool
}

// decide gives the value a verdict in each of its items. If an item shows who is meant, that is evidence for the others.
func (d *decider) decide(ctx context.Context, e *entry, leads leadSearches) (err error) {
	c := &valueCase{decider: d, entry: e, leads: leads}
	if person, dates := e.asPerson(); !dates.Known() {
		c.person = person
	}
	if e.verdicts, err = c.inEachItem(ctx); err != nil {
		return err
	}
	if len(c.settled) > 0 && len(e.verdicts) > 1 {
		e.verdicts, err = c.inEachItem(ctx)
	}
	return err
}

// inEachItem has a verdict for each of the value's items, or one if they all agree.
func (c *valueCase) inEachItem(ctx context.Context) ([]*verdict, error) {
	c.byClues = map[clues]*verdict{}
	settled := map[uint32][]authorities.Link{}
	verdicts := make([]*verdict, len(c.places))
	var distinct []*verdict
	for i, place := range c.places {
		v, err := c.verdictIn(ctx, &c.kept[place])
		if err != nil {
			return nil, err
		}
		if r, file := v.outcome.Record, c.kept[place].file; v.cited && r != nil && !slices.Contains(settled[file], r.Self()) {
			settled[file] = append(settled[file], r.Self())
		}
		same := slices.IndexFunc(distinct, func(other *verdict) bool { return other.agrees(v) && other.outcome.Status == v.outcome.Status })
		if same < 0 {
			if v, err = c.finished(v); err != nil {
				return nil, err
			}
			same, distinct = len(distinct), append(distinct, v)
		} else if v.row.Probability > distinct[same].row.Probability {
			distinct[same].row.takeEvidence(&v.row)
		}
		distinct[same].cited = distinct[same].cited || v.cited
		verdicts[i] = distinct[same]
	}
	if c.settled = settled; len(distinct) == 1 {
		return distinct, nil
	}
	return verdicts, nil
}

// finished lets go of what was needed only to decide.
func (c *valueCase) finished(v *verdict) (*verdict, error) {
	v, err := c.addFAST(v)
	if err != nil {
		return nil, err
	}
	v.record, v.lead, v.match = nil, nil, nil
	v.row.Vocabulary = titlesOf(c.treatment.rules.Authorities)
	return v, nil
}

// verdictIn is the user's verdict on the value in this item if there is one, and otherwise the automatic one.
func (c *valueCase) verdictIn(ctx context.Context, item *keptItem) (v *verdict, err error) {
	at := occasion{item, otherItems}
	if c.decisions.Len() > 0 {
		if v, err = c.automaticIn(ctx, item); err != nil {
			return nil, err
		}
		at.scope = v.scope
	}
	if v, err = c.given(ctx, at); err != nil {
		return nil, err
	}
	switch {
	case v == nil || !c.treatment.allows(v, c.text):
		if v, err = c.automaticIn(ctx, item); err == nil {
			at.scope = v.scope
			v, err = c.overruled(ctx, v, at)
		}
	case v.row.Status == Matched:
		v, err = c.preferred(ctx, v)
	}
	if err != nil {
		return nil, err
	}
	if v.scope = at.scope; v.row.Status == Decided {
		c.afterDecision(v)
	}
	return v, nil
}

func (c *valueCase) automaticIn(ctx context.Context, item *keptItem) (v *verdict, err error) {
	known := c.cluesIn(item)
	if v = c.byClues[known]; v != nil {
		return v, nil
	}
	if !c.personal && !c.isName() {
		for _, v = range c.byClues {
			return v, nil
		}
	}
	if v, err = c.automatic(ctx, known); err != nil {
		return nil, err
	}
	switch {
	case v.row.ID != "":
		v.scope = v.row.ID
	case c.beside() != "":
		v.scope = c.beside()
	default:
		v.scope = cmp.Or(v.scope, otherItems)
	}
	c.byClues[known] = v
	return v, nil
}

func (c *valueCase) newVerdict(status Status, text, reason string) *verdict {
	return &verdict{
		outcome: format.Outcome{Status: format.Status(status), Text: text},
		row: Value{
			Value: c.text, Kind: string(c.treatment.kind), Status: status, Result: text, Reason: reason, Identifier: c.identifier,
		},
	}
}

// link makes the record the verdict's.
func (c *valueCase) link(v *verdict, r *authorities.Record) (*verdict, error) {
	links, err := reconcile.LinksOf(c.view, r)
	v.outcome.Record = brief(r)
	for _, id := range c.ids {
		if part, _ := c.record(id); part != nil && compare.NamesPart(part, c.text) { // the matcher has met any error
			v.outcome.PartIDs = append(v.outcome.PartIDs, id)
		}
	}
	v.record = r
	v.outcome.Links, v.row.ID, v.row.URI, v.row.Authority = links, r.ID, r.URI(), r.Authority
	return v, err
}
