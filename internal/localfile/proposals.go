package localfile

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
)

// Proposal is a record that a local one may be the same as. Nothing follows from it until a person accepts it.
type Proposal struct {
	Record *Record
	// Other is a publisher's record or, for a duplicate, a local one.
	Other *authorities.Record
	Sure  bool
	// Probability only ranks, for a duplicate.
	Probability float64
	Reason      string
}

// What the last check went by.
const (
	checkedData  = "checked data"
	checkedStamp = "checked revision"
)

// dataStamp is another whenever a publisher's data is.
func dataStamp(view *index.View) string {
	var b strings.Builder
	for _, s := range view.Snapshots() {
		if m := s.Manifest(); !m.IsList() && !m.OnRequest {
			fmt.Fprintln(&b, m.Authority, m.Loaded.Unix(), m.Records, m.Variants, m.Changes)
			for _, u := range m.Updates {
				fmt.Fprintln(&b, u.Added, u.Changed, u.Cancelled)
			}
		}
	}
	return b.String()
}

// checkPlan says which records a check has to search with.
type checkPlan struct {
	data, stamp string
	// after is the last revision that has been checked, and newData says that the publishers' data has changed since.
	after   int64
	newData bool
	isDue   bool
}

func (t *tables) planCheck(view *index.View) (p checkPlan, err error) {
	data, dataErr := t.setting(checkedData)
	last, lastErr := t.setting(checkedStamp)
	p.data = dataStamp(view)
	if p.stamp, err = t.stamp(); cmp.Or(err, dataErr, lastErr) != nil {
		return p, cmp.Or(err, dataErr, lastErr)
	}
	p.newData = data != p.data
	p.isDue = p.stamp != "" && (p.newData || last != p.stamp)
	p.after, err = t.revisionIn(last)
	return p, err
}

// CheckIsDue reports whether the records, or the publishers' data, have changed since the last check.
func (f *File) CheckIsDue(ctx context.Context) (due bool, err error) {
	err = f.withView(func(view *index.View) error {
		return f.read(ctx, func(t *tables) error {
			plan, err := t.planCheck(view)
			due = plan.isDue
			return err
		})
	})
	return due, err
}

// CheckOptions adjust a check. The zero value searches only with what may come out otherwise than in the last.
type CheckOptions struct {
	// All searches the publishers' data with every record.
	All bool
	// Workers search at once; 0 means one for each core.
	Workers int
	// OnProgress is called from any goroutine.
	OnProgress func(done, total int)
}

// Check searches the publishers' data with the records, whose sources are evidence, and looks for duplicates among them.
// It changes no record, and leaves what it finds for Proposals. It counts the records that it has searched with.
func (f *File) Check(ctx context.Context, options CheckOptions) (checked int, err error) {
	if err := f.publish(ctx); err != nil {
		return 0, err
	}
	err = f.withView(func(view *index.View) error {
		var plan checkPlan
		var records []*Record
		err := f.read(ctx, func(t *tables) error {
			if plan, err = t.planCheck(view); err != nil {
				return err
			}
			plan.newData = plan.newData || options.All
			records, err = t.records("in_use AND (? OR revision > ?) ORDER BY naco", plan.newData, plan.after)
			return err
		})
		if err != nil {
			return err
		}
		found, err := searchWith(ctx, view, records, plan, options)
		if err != nil {
			return err
		}
		checked = len(records)
		return f.write(ctx, "", func(t *tables) error { return t.keepProposals(plan, records, found) })
	})
	return checked, err
}

// searchWith gives each record's candidates.
func searchWith(ctx context.Context, view *index.View, records []*Record, plan checkPlan, options CheckOptions) ([][]reconcile.Candidate, error) {
	finder, err := newFinder(view)
	if err != nil {
		return nil, err
	}
	finder.sieves = len(records) > sieveFrom
	found := make([][]reconcile.Candidate, len(records))
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range cmp.Or(options.Workers, runtime.GOMAXPROCS(0)) {
		group.Go(func() (err error) {
			for at := int(next.Add(1)) - 1; at < len(records) && err == nil; at = int(next.Add(1)) - 1 {
				if options.OnProgress != nil && at%200 == 0 {
					options.OnProgress(at, len(records))
				}
				found[at], err = finder.proposalsFor(ctx, &records[at].Record, records[at].Revision > plan.after)
				err = cmp.Or(err, context.Cause(ctx))
			}
			return err
		})
	}
	return found, group.Wait()
}

func (f *finder) proposalsFor(ctx context.Context, r *authorities.Record, withDuplicates bool) ([]reconcile.Candidate, error) {
	// A record that is linked to LC's needs no other. One that is linked to FAST or VIAF may yet be established by LC.
	publishers := slices.DeleteFunc(slices.Clone(f.publishers), func(a authorities.Authority) bool {
		return slices.ContainsFunc(r.Links, func(link authorities.Link) bool {
			return isPublished(link) && (vocabulary.Of(link.Scheme).Model == vocabulary.MADS || authorities.Authority(link.Scheme).Rank() <= a.Rank())
		})
	})
	found, err := f.find(ctx, r, publishers)
	if err != nil || !withDuplicates {
		return found, err
	}
	duplicates, err := f.find(ctx, withoutSources(r), f.own)
	return append(found, duplicates...), err
}

func (t *tables) keepProposals(plan checkPlan, records []*Record, found [][]reconcile.Candidate) error {
	err := t.exec(`WITH changed AS (SELECT id FROM local_records WHERE revision > ?)
		DELETE FROM local_proposals WHERE id IN changed OR other IN changed OR ? AND NOT duplicate`, plan.after, plan.newData)
	if err != nil {
		return err
	}
	for at, candidates := range found {
		for _, c := range candidates {
			id, other := records[at].ID, c.ID
			if c.Record.Local {
				// Each finds the other, and itself, so only the score can rank a pair.
				id, other, c.Probability = min(id, other), max(id, other), c.Score/100
			}
			if err := t.exec("INSERT OR IGNORE INTO local_proposals VALUES (?, ?, ?, ?, ?, ?)", id, other, c.Record.Local, c.Match, c.Probability, c.Reason); err != nil {
				return err
			}
		}
	}
	return cmp.Or(t.set(checkedData, plan.data), t.set(checkedStamp, plan.stamp))
}

// openProposals are those that nobody has answered: by a link, by taking either record out of use, or with "not the same".
const openProposals = ` FROM local_proposals p CROSS JOIN local_records r ON r.id = p.id
	WHERE p.duplicate = ? AND r.in_use
	AND NOT EXISTS (SELECT 1 FROM local_records WHERE id = p.other AND NOT in_use)
	AND NOT EXISTS (SELECT 1 FROM local_differences WHERE id = p.id AND other = p.other OR id = p.other AND other = p.id)
	AND NOT EXISTS (SELECT 1 FROM local_links WHERE id = p.id AND substr(link, instr(link, ':') + 1) = p.other)`

// Proposals gives a page of the publishers' records that the last check found, or of the
// duplicates, the likeliest first, and the number of all. A limit of -1 is none.
func (f *File) Proposals(ctx context.Context, view *index.View, duplicates bool, offset, limit int) (page []Proposal, total int, err error) {
	err = f.read(ctx, func(t *tables) error {
		if total, err = valueOf[int](t, "SELECT count(*)"+openProposals, duplicates); err != nil {
			return err
		}
		rows, err := rowsOf(t, func(rows *sql.Rows) (p Proposal, err error) {
			p.Record, p.Other = new(Record), new(authorities.Record)
			err = rows.Scan(&p.Record.ID, &p.Other.ID, &p.Sure, &p.Probability, &p.Reason)
			return p, err
		}, "SELECT p.id, p.other, p.sure, p.probability, p.reason"+openProposals+
			" ORDER BY p.sure DESC, p.probability DESC, r.naco, p.other LIMIT ? OFFSET ?", duplicates, limit, offset)
		if err != nil {
			return err
		}
		for _, p := range rows {
			if p.Record, err = t.record(p.Record.ID); err != nil {
				return err
			}
			if p.Other, err = view.Record(p.Other.ID); err != nil {
				return err
			}
			if p.Other != nil { // or else its authority has been removed since
				page = append(page, p)
			}
		}
		return nil
	})
	return page, total, err
}

// TellApart notes that a local record is not the same as another record, so that the pair is not proposed again.
// With apart false it takes that back.
func (f *File) TellApart(ctx context.Context, id, other string, apart bool) error {
	return f.write(ctx, "", func(t *tables) error {
		r, err := t.record(id)
		if err != nil {
			return err
		}
		if !apart {
			return t.exec("DELETE FROM local_differences WHERE id = ? AND other = ?", r.ID, other)
		}
		return t.tellApart(r.ID, other)
	})
}

func (t *tables) tellApart(id, other string) error {
	if other = strings.TrimSpace(other); other == "" || len(other) > maxForm {
		return refuse("give the id of the other record")
	}
	if link, ok := authorities.ParseID(other); ok {
		other = link.ID
	}
	return t.exec("INSERT OR IGNORE INTO local_differences VALUES (?, ?)", id, other)
}
