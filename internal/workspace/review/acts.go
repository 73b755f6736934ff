package review

import (
	"context"
	"fmt"
	"strings"

	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// Flagging raises a flag on a row's value, or takes it down.
type Flagging struct {
	Seen   Mark   `json:"seen"`
	Rows   []int  `json:"rows"`
	Raised bool   `json:"raised"`
	For    string `json:"for"`
	Note   string `json:"note"`
}

// Flag records a flagging as an act.
func (d *Desk) Flag(ctx context.Context, id int64, person string, f Flagging) error {
	job, m, err := d.current(ctx, id, f.Seen.Matching)
	if err != nil {
		return err
	}
	if len(f.Rows) == 0 || len(f.Note) > longestNote {
		return inputError(fmt.Sprintf("a flag needs a value, and its note may have up to %d letters", longestNote))
	}
	if err := m.checkRows(f.Rows...); err != nil {
		return err
	}
	var flags []workspace.Flag
	for _, at := range f.Rows {
		row := &m.Rows[at]
		flags = append(flags, workspace.Flag{Key: clean.ValueKey(row.Value), Kind: row.Kind, Raised: f.Raised, For: workspace.TidyName(f.For), Note: strings.TrimSpace(f.Note)})
	}
	summary := "Took the flag off "
	if f.Raised {
		summary = "Flagged "
	}
	return d.Workspace.WriteLedger(ctx, func(l workspace.Ledger) error {
		return l.Append(actIn(job, person, summary+m.Rows[f.Rows[0]].Value), nil, flags)
	})
}

// Undo takes back a person's last act in the job, which the caller names so that it is never another. It gives the rows that it touched.
func (d *Desk) Undo(ctx context.Context, id int64, person string, act int64) (rows []int, err error) {
	var job workspace.Job
	var keys []string
	err = d.Workspace.WriteLedger(ctx, func(l workspace.Ledger) (err error) {
		if job, err = l.Job(id); err != nil {
			return err
		}
		last, err := l.Undoable(job, person)
		if err == nil && (last == nil || last.ID != act) {
			err = OutdatedError("your last step is now another, made in another tab; nothing was undone")
		}
		if err != nil {
			return err
		}
		if keys, err = l.KeysOf(act); err != nil {
			return err
		}
		undoing := actIn(job, person, "Undid: "+last.Summary)
		undoing.Undoes = act
		return l.Append(undoing, nil, nil)
	})
	if err != nil {
		return nil, err
	}
	d.reviseEffects(ctx, job)
	m, err := d.matching(ctx, job.Matching)
	for _, key := range keys {
		if err == nil {
			rows = append(rows, m.byKey[key]...)
		}
	}
	return rows, err
}
