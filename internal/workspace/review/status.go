package review

import (
	"context"
	"errors"
	"slices"
	"sync"

	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// Mark is what a page has seen of a job. The zero value has seen nothing.
type Mark struct {
	Collection int64 `json:"collection"`
	Matching   int64 `json:"matching"`
	Writing    int64 `json:"writing"`
	workspace.Position
}

// Status is a job as it now is, for a page that has seen some of it.
type Status struct {
	Job        workspace.Job `json:"job"`
	Collection string        `json:"collection"`
	Work       *Work         `json:"work,omitempty"`
	// Stale is set if the outcomes are from other data or settings than the present ones.
	Stale bool `json:"stale"`
	Mark  Mark `json:"mark"`
	// States replace all that the page has if Whole is set, and otherwise those of their rows.
	States []State `json:"states"`
	Whole  bool    `json:"whole"`
	// Written describes the files that can be downloaded. It comes only with Whole.
	Written *Written `json:"written,omitempty"`
	// Undo is what the person would undo next.
	Undo *workspace.Act `json:"undo,omitempty"`
}

// Status says what has changed since the mark. It has the job matched again if that is due.
func (d *Desk) Status(ctx context.Context, id int64, person string, seen Mark) (Status, error) {
	s, err := d.status(ctx, id, person, seen)
	if errors.Is(err, workspace.ErrGone) { // a bundle may have been replaced just now
		return d.status(ctx, id, person, seen)
	}
	return s, err
}

func (d *Desk) status(ctx context.Context, id int64, person string, seen Mark) (s Status, err error) {
	// The work is read first, so that work which has ended is never seen without its result.
	s = Status{Work: d.workOn(id), States: []State{}}
	var o *overlay
	var keys []string
	var reading sync.WaitGroup
	defer reading.Wait()
	err = d.Workspace.ReadLedger(ctx, func(l workspace.Ledger) (err error) {
		if s.Job, err = l.Job(id); err != nil {
			return err
		}
		s.Mark = Mark{Collection: s.Job.Collection, Matching: s.Job.Matching, Writing: s.Job.Writing}
		if s.Mark.Position, err = l.Position(); err != nil {
			return err
		}
		if s.Mark.Matching != seen.Matching && s.Mark.Matching != 0 { // the outcomes of a large job take as long to read as its decisions
			matching := s.Mark.Matching
			reading.Go(func() { _, _ = d.matching(ctx, matching) }) // addStates meets any error again
		}
		butForActs := seen
		butForActs.Act = s.Mark.Act
		if s.Whole = butForActs != s.Mark || seen.Act > s.Mark.Act; s.Job.Matching == 0 {
			keys = []string{}
		} else if !s.Whole {
			if keys, err = l.KeysAfter(seen.Act); err != nil {
				return err
			}
		}
		if s.Undo, err = l.Undoable(s.Job, person); err != nil {
			return err
		}
		o, err = overlayOf(l, s.Job.Collection, keys)
		return err
	})
	if err != nil {
		return s, err
	}
	s.Collection = o.names[s.Job.Collection]
	if err := d.keepCurrent(ctx, &s, seen == Mark{}); err != nil || s.Job.Matching == 0 || !s.Whole && len(keys) == 0 {
		return s, err
	}
	err = d.addStates(ctx, &s, o, keys)
	return s, err
}

// keepCurrent queues the job if it is stale. A change to the local file counts only when the job is opened.
func (d *Desk) keepCurrent(ctx context.Context, s *Status, opening bool) error {
	view, err := d.Store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	if s.Stale, err = d.isStale(ctx, s.Job, view, opening); err != nil {
		return err
	}
	if s.Stale && s.Work == nil {
		d.enqueue(s.Job.ID, false)
		if s.Work = d.workOn(s.Job.ID); s.Work == nil {
			s.Work = &Work{State: "matching"}
		}
	}
	return nil
}

func (d *Desk) addStates(ctx context.Context, s *Status, o *overlay, keys []string) error {
	m, err := d.matching(ctx, s.Job.Matching)
	if err != nil {
		return err
	}
	var effects []Effect
	if s.Job.Writing != 0 {
		if effects, err = workspace.Get[[]Effect](ctx, d.Workspace, s.Job.Writing, effectsPiece, 0); err != nil {
			return err
		}
	}
	if s.Job.Writing != 0 && s.Whole {
		if s.Written, err = workspace.Get[*Written](ctx, d.Workspace, s.Job.Writing, writtenPiece, 0); err != nil {
			return err
		}
	}
	s.States, err = d.states(ctx, m, o, keys, effects)
	return err
}

// Overview is a collection with its jobs.
type Overview struct {
	workspace.Collection
	// Decisions counts those that stand, and Everywhere those of them that hold in all collections.
	Decisions  int           `json:"decisions"`
	Everywhere int           `json:"everywhere"`
	Jobs       []JobOverview `json:"jobs"`
}

// JobOverview is a job with its progress.
type JobOverview struct {
	workspace.Job
	Work *Work `json:"work,omitempty"`
	Tally
}

// Tally counts a job's values as the review does, with a group of look-alikes as one.
type Tally struct {
	ToReview int `json:"toReview"`
	Decided  int `json:"decided"`
	Flagged  int `json:"flagged"`
}

type tallied struct {
	mark  Mark
	apart int
	Tally
}

// Overviews lists the collections by name, and their jobs from the newest.
func (d *Desk) Overviews(ctx context.Context) ([]Overview, error) {
	collections, err := d.Workspace.Collections(ctx)
	if err != nil {
		return nil, err
	}
	jobs, err := d.Workspace.Jobs(ctx)
	if err != nil {
		return nil, err
	}
	var counts map[int64]workspace.Counts
	var position workspace.Position
	err = d.Workspace.ReadLedger(ctx, func(l workspace.Ledger) (err error) {
		if position, err = l.Position(); err == nil {
			counts, err = l.Counts()
		}
		return err
	})
	overviews := make([]Overview, len(collections))
	for i, c := range collections {
		overviews[i] = Overview{c, counts[c.ID].Decisions, counts[c.ID].Everywhere, []JobOverview{}}
		for _, j := range jobs {
			if j.Collection == c.ID && err == nil {
				overview := JobOverview{Job: j, Work: d.workOn(j.ID)}
				if overview.Tally, err = d.tally(ctx, j, position); errors.Is(err, workspace.ErrGone) {
					err = nil // it has just been matched again or deleted, and is counted next time
				}
				overviews[i].Jobs = append(overviews[i].Jobs, overview)
			}
		}
	}
	return overviews, err
}

func (d *Desk) tally(ctx context.Context, j workspace.Job, position workspace.Position) (Tally, error) {
	now := tallied{mark: Mark{j.Collection, j.Matching, j.Writing, position}, apart: len(j.Apart)}
	d.mu.Lock()
	last := d.tallies[j.ID]
	d.mu.Unlock()
	if j.Matching == 0 || last.mark == now.mark && last.apart == now.apart {
		return last.Tally, nil
	}
	s := Status{Job: j}
	var o *overlay
	err := d.Workspace.ReadLedger(ctx, func(l workspace.Ledger) (err error) {
		o, err = overlayOf(l, j.Collection, nil)
		return err
	})
	if err == nil {
		err = d.addStates(ctx, &s, o, nil)
	}
	if err != nil {
		return Tally{}, err
	}
	m, err := d.matching(ctx, j.Matching)
	if err != nil {
		return Tally{}, err
	}
	now.Tally = tallyOf(m.Rows, s.States, j.Apart)
	d.mu.Lock()
	defer d.mu.Unlock()
	d.tallies[j.ID] = now
	return now.Tally, nil
}

// tallyOf follows listOf and entriesOf in the page's entries.js.
func tallyOf(rows []Row, states []State, apart []string) (t Tally) {
	stateOf := make(map[int]*State, len(states))
	for i := range states {
		stateOf[states[i].Row] = &states[i]
	}
	type entry struct {
		rows                int
		open, asks, flagged bool
	}
	entries := map[int]*entry{}
	for at := range rows {
		row, s, key := &rows[at], stateOf[at], -at-1
		if s == nil {
			s = &State{}
		}
		if row.Group > 0 && !slices.Contains(apart, row.Value) {
			key = row.Group
		}
		if entries[key] == nil {
			entries[key] = &entry{}
		}
		e, byHand := entries[key], row.Status == clean.Decided || row.Status == clean.Kept
		proposed := s.Elsewhere != nil && s.Elsewhere.Label != "" && row.ID == "" && s.Elsewhere.Label+s.Elsewhere.Record != row.text()
		lapsed := slices.ContainsFunc(s.Effects, func(e Effect) bool { return e.Lapsed })
		e.rows, e.open, e.flagged = e.rows+1, e.open || s.open(row) > 0 && !byHand, e.flagged || s.Flag != nil
		e.asks = e.asks || row.waits() || proposed || lapsed
	}
	for _, e := range entries {
		if !e.open {
			t.Decided++
		} else if e.asks || e.rows > 1 {
			t.ToReview++
		}
		if e.flagged {
			t.Flagged++
		}
	}
	return t
}
