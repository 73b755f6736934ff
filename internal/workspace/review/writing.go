package review

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// The pieces and streams of a writing.
const (
	writtenPiece = "written"
	effectsPiece = "effects"

	fileStream, reportStream, recordsStream = "file", "report", "records"
)

// Written describes the files that a job last wrote.
type Written struct {
	// Position is the ledger's when its decisions were read.
	Position workspace.Position `json:"position"`
	Summary  clean.Summary      `json:"summary"`
	// Linked counts the occurrences that have a record.
	Linked int `json:"linked"`
}

// Effect is how some of a row's occurrences came out in the file, where neither its matching nor its own decisions foretold that.
type Effect struct {
	Row    int    `json:"row"`
	Count  int    `json:"count"`
	Text   string `json:"text"`
	ID     string `json:"id,omitempty"`
	Reason string `json:"reason"`
	// Indirect is set if a decision on another value has settled them, and Lapsed if their own could not be applied.
	Indirect bool `json:"indirect,omitempty"`
	Lapsed   bool `json:"lapsed,omitempty"`
	// Foretold is the text that they would otherwise have.
	Foretold string `json:"foretold"`
	// Stamp is that of the row's decisions. With others, the effect no longer holds.
	Stamp string `json:"stamp"`
}

// write runs the job with its decisions, unless that has been done since the last of them. Unless the
// files are wanted, it does so only if some decision is about the job's values.
func (d *Desk) write(ctx context.Context, id int64, view *index.View, wanted bool, report func(clean.Progress)) error {
	var job workspace.Job
	var o *overlay
	err := d.Workspace.ReadLedger(ctx, func(l workspace.Ledger) (err error) {
		if job, err = l.Job(id); err == nil {
			o, err = overlayOf(l, job.Collection, nil)
		}
		return err
	})
	if err != nil || job.Matching == 0 || !wanted && len(o.all) == 0 {
		return err
	}
	if job.Writing != 0 {
		if last, err := workspace.Get[Written](ctx, d.Workspace, job.Writing, writtenPiece, 0); err != nil || last.Position == o.position {
			return err
		}
	}
	// The settings may have been changed since the matching, and the task will then go round again.
	if stale, err := d.isStale(ctx, job, view, true); stale || err != nil {
		return err
	}
	report(clean.Progress{Stage: "reading"})
	bundle, err := d.Workspace.NewBundle(ctx)
	if err != nil {
		return err
	}
	defer bundle.Discard()
	if err := d.fillWriting(ctx, bundle, job, view, o, report); err != nil {
		return err
	}
	return d.Workspace.ChangeJob(ctx, id, func(j *workspace.Job) error {
		if j.Matching == job.Matching && j.Collection == job.Collection {
			j.Writing = bundle.ID
		}
		return nil
	})
}

func (d *Desk) fillWriting(ctx context.Context, bundle *workspace.Bundle, job workspace.Job, view *index.View, o *overlay, report func(clean.Progress)) error {
	m, err := d.matching(ctx, job.Matching)
	if err != nil {
		return err
	}
	check := &checker{overlay: o, matched: m, choosers: map[int]*chooser{}, counts: map[fate]int{}}
	if check.trail, err = workspace.Get[[]int](ctx, d.Workspace, job.Matching, trailPiece, 0); err != nil {
		return err
	}
	var result *clean.Result
	err = d.withExport(ctx, job, func(file clean.File, options clean.Options) (err error) {
		options.OnProgress, options.OnItem, options.Decisions = report, check.take, clean.NewDecisions(workspace.Plain(o.all))
		result, err = runJob(ctx, file, options, view, bundle.Stream(fileStream))
		return err
	})
	if err != nil {
		return err
	}
	if check.astray || len(check.trail) > 0 {
		return errors.New("the file gave other values with its decisions than without")
	}
	written := Written{Position: o.position, Summary: result.Summary}
	for _, v := range result.Values {
		if v.ID != "" {
			written.Linked += v.Count
		}
	}
	result.SortByWorth()
	workspace.Put(bundle, writtenPiece, 0, written)
	workspace.Put(bundle, effectsPiece, 0, check.effects())
	return cmp.Or(result.WriteReport(bundle.Stream(reportStream)), wire.WriteBriefRecords(bundle.Stream(recordsStream), view, result.Values, marc.ISO2709), bundle.Finish())
}

// fate is a row, the place of the decision that should apply (or -1), and what the file got.
type fate struct {
	row, decision int
	got           *clean.Value
}

// checker follows a writing, occurrence by occurrence.
type checker struct {
	*overlay
	*matched
	// trail has the rows of the occurrences that are still to come.
	trail    []int
	astray   bool
	choosers map[int]*chooser
	counts   map[fate]int
}

func (c *checker) take(item clean.Item) {
	for _, o := range item.Values {
		if c.astray = c.astray || len(c.trail) == 0 || c.Rows[c.trail[0]].Value != o.Row.Value; c.astray {
			return
		}
		row := c.trail[0]
		if c.trail = c.trail[1:]; c.choosers[row] == nil {
			c.choosers[row] = c.chooserFor(&c.Rows[row])
		}
		c.counts[fate{row, c.choosers[row].in(item.Year, item.Key), o.Row}]++
	}
}

func (c *checker) effects() []Effect {
	counts := map[Effect]int{}
	for f, count := range c.counts {
		if e, differs := c.effectOf(f); differs {
			counts[e] += count
		}
	}
	effects := slices.SortedFunc(maps.Keys(counts), func(a, b Effect) int {
		return cmp.Or(a.Row-b.Row, strings.Compare(a.Text, b.Text), strings.Compare(a.ID, b.ID))
	})
	for i, e := range effects {
		effects[i].Count = counts[e]
	}
	return effects
}

func (c *checker) effectOf(f fate) (e Effect, differs bool) {
	row, got := &c.Rows[f.row], f.got
	byHand := got.Status == clean.Decided || got.Status == clean.Kept
	e = Effect{Row: f.row, Text: got.Result, ID: got.ID, Reason: got.Reason, Foretold: row.text()}
	if f.decision < 0 {
		e.Indirect = byHand && got.Status != row.Status
		differs = e.Indirect || got.Result != row.text() || got.ID != row.ID
	} else {
		var record string
		e.Foretold, record = foretell(row, c.choosers[f.row].decisions[f.decision])
		e.Lapsed = !byHand
		if byHand && got.Result == row.Value && e.Foretold != row.Value {
			e.Reason = "This field keeps its text, and takes only a link."
		}
		differs = e.Lapsed || got.Result != e.Foretold || got.ID != record
	}
	if differs {
		e.Stamp = c.stamp(clean.ValueKey(row.Value))
	}
	return e, differs
}

// foretell is the text and the record that the page shows for a decision.
func foretell(row *Row, d workspace.Decision) (text, record string) {
	switch d.Verdict() {
	case "keep":
		return row.Value, ""
	case "none":
		if row.ID != "" {
			return row.Value, ""
		}
		return row.text(), ""
	}
	return cmp.Or(d.Heading, d.Answer), d.Record
}

// Download is one of a writing's files.
type Download struct {
	Name, MediaType string
	Write           func(io.Writer) error
}

// Download gives "file", "report" or "records", as long as the writing is the job's last.
func (d *Desk) Download(ctx context.Context, id, writing int64, which string) (Download, error) {
	job, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return Download{}, err
	}
	if job.Writing != writing || writing == 0 {
		return Download{}, OutdatedError("the files have just been written again; download once more")
	}
	written, err := workspace.Get[Written](ctx, d.Workspace, writing, writtenPiece, 0)
	if err != nil {
		return Download{}, err
	}
	download := Download{Write: func(out io.Writer) error { return d.Workspace.Copy(ctx, out, writing, which) }}
	if download.Name, download.MediaType = wire.DownloadName(job.Name, which, written.Summary.Plan); download.Name == "" {
		return download, inputError("the downloads are file, report and records")
	}
	return download, nil
}
