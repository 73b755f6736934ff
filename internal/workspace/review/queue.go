package review

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"authrecon/index"
	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// Work is what is being done for a job, or why it has stopped.
type Work struct {
	// State is "waiting", "matching", "writing", "failed" or "stopped".
	State string `json:"state"`
	// Ahead counts the jobs that must end before a waiting one starts.
	Ahead    int            `json:"ahead,omitempty"`
	Progress clean.Progress `json:"progress,omitzero"`
	Error    string         `json:"error,omitempty"`
}

func (w Work) ended() bool { return w.State == "failed" || w.State == "stopped" }

// task brings one job up to date. One that has failed or was stopped stays, so that it is not tried again unasked.
type task struct {
	Work
	number int
	// write asks for the files too. again is set if something was asked while the task was under way.
	write, again bool
	stop         context.CancelCauseFunc
}

var errStopped = errors.New("stopped")

// enqueue has the job brought up to date, in its turn.
func (d *Desk) enqueue(id int64, write bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if t := d.tasks[id]; t != nil && !t.ended() {
		t.write, t.again = t.write || write, true
		return
	}
	d.queued++
	stopped, stop := context.WithCancelCause(context.Background())
	t := &task{Work: Work{State: "waiting"}, number: d.queued, write: write, stop: stop}
	d.tasks[id] = t
	d.Background(func(ctx context.Context) {
		defer stop(nil)
		defer context.AfterFunc(ctx, func() { stop(errStopped) })()
		d.run(stopped, id, t)
	})
}

func (d *Desk) run(ctx context.Context, id int64, t *task) {
	select {
	case d.running <- struct{}{}:
		defer func() { <-d.running }()
	case <-ctx.Done():
	}
	for again := true; again; {
		d.mu.Lock()
		write := t.write
		t.again = false
		d.mu.Unlock()
		err := d.update(ctx, id, t, write)

		d.mu.Lock()
		switch again = false; {
		case ctx.Err() != nil:
			t.Work = Work{State: "stopped"}
		case err != nil:
			t.Work = Work{State: "failed", Error: d.explain(err)}
		case t.again:
			again = true
		case d.tasks[id] == t:
			delete(d.tasks, id)
		}
		d.mu.Unlock()
	}
}

// explain keeps the service's own faults, which may name its files, for the log.
func (d *Desk) explain(err error) string {
	_, usersFault := errors.AsType[*clean.InputError](err)
	if usersFault || workspace.IsForUser(err) {
		return err.Error()
	}
	d.Log.Error("a job failed", "error", err)
	return "the service failed, so there is no result; its log says why"
}

// update matches the job again if anything has changed, and writes its files if they are asked for or there are decisions to show.
func (d *Desk) update(ctx context.Context, id int64, t *task, write bool) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("panic: %v\n%s", p, debug.Stack())
		}
	}()
	view, err := d.Store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	job, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return err
	}
	if stale, err := d.isStale(ctx, job, view, true); err != nil {
		return err
	} else if stale {
		if err := d.match(ctx, job, view, d.reporter(t, "matching")); err != nil {
			return err
		}
	}
	return d.write(ctx, id, view, write, d.reporter(t, "writing"))
}

func (d *Desk) reporter(t *task, state string) func(clean.Progress) {
	return func(p clean.Progress) {
		d.mu.Lock()
		defer d.mu.Unlock()
		t.Work = Work{State: state, Progress: p}
	}
}

// isStale reports whether a job needs matching. Changes to the local file count only if local is set, so that a review is not interrupted by its own work.
func (d *Desk) isStale(ctx context.Context, j workspace.Job, view *index.View, local bool) (bool, error) {
	if j.Matching == 0 {
		return j.Started, nil
	}
	was, err := workspace.Get[basis](ctx, d.Workspace, j.Matching, basisPiece, 0)
	now := d.basisOf(j.Settings, view)
	if !local {
		now.Local = was.Local
	}
	return now != was, err
}

// workOn is nil if nothing is being done for the job.
func (d *Desk) workOn(id int64) *Work {
	d.mu.Lock()
	defer d.mu.Unlock()
	t := d.tasks[id]
	if t == nil {
		return nil
	}
	work := t.Work
	for _, other := range d.tasks {
		if work.State == "waiting" && other.number < t.number && !other.ended() {
			work.Ahead++
		}
	}
	work.Ahead = max(work.Ahead-d.Jobs+1, 0)
	return &work
}

// Start matches a job with these settings, unless it already has been.
func (d *Desk) Start(ctx context.Context, id int64, settings workspace.Settings) error {
	if _, err := d.optionsOf(settings); err != nil {
		return &clean.InputError{Err: err}
	}
	err := d.Workspace.ChangeJob(ctx, id, func(j *workspace.Job) error {
		j.Settings, j.Started = settings, true
		return nil
	})
	if err == nil {
		d.enqueue(id, false)
	}
	return err
}

// Write has the job's files written with the decisions as they now stand.
func (d *Desk) Write(ctx context.Context, id int64) error {
	job, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return err
	}
	if !job.Started {
		return inputError("the job has not been matched yet")
	}
	d.enqueue(id, true)
	return nil
}

// Stop ends the work on a job. One that has no outcomes yet goes back to its settings.
func (d *Desk) Stop(ctx context.Context, id int64) error {
	d.mu.Lock()
	if t := d.tasks[id]; t != nil {
		t.stop(errStopped)
		d.tasks[id] = &task{Work: Work{State: "stopped"}, stop: t.stop}
	}
	d.mu.Unlock()
	return d.Workspace.ChangeJob(ctx, id, func(j *workspace.Job) error {
		j.Started = j.Matching != 0
		return nil
	})
}

// Forget ends the work on jobs that have been deleted.
func (d *Desk) Forget(ids ...int64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, id := range ids {
		if t := d.tasks[id]; t != nil {
			t.stop(errStopped)
		}
		delete(d.tasks, id)
		delete(d.tallies, id)
	}
}
