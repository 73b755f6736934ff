// Package review runs the jobs of a workspace, and says what each of their values will become.
//
// A job is first matched without any decision, so that every value keeps its candidates and
// a decision can be undone. Decisions are laid over those outcomes as they are read. Before a
// download the file is written with the decisions, and each occurrence is compared with what that
// overlay foretold. A difference is kept as an Effect, so the screen always has what the file has.
package review

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"log/slog"
	"os"
	"slices"
	"sync"
	"time"

	"authrecon/index"
	"authrecon/internal/partial"
	"authrecon/internal/workspace"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

// Options are all required but Policy and Version.
type Options struct {
	Workspace *workspace.Workspace
	Store     *index.Store
	// Policy is for jobs that name none. A new Version of the program matches every job again.
	Policy  reconcile.Policy
	Version string
	// Jobs run at once, each with so many Workers. Others wait their turn.
	Jobs, Workers int
	// Background starts work that outlives a request.
	Background func(func(context.Context))
	Log        *slog.Logger
}

// Desk is the jobs of one workspace. It is safe for concurrent use.
type Desk struct {
	Options
	// running and reading each have a place for a job. Reading a file's columns does not wait for long matchings.
	running, reading chan struct{}

	mu    sync.Mutex
	tasks map[int64]*task
	// queued numbers the tasks, and recent has the last matchings that were read, the latest last.
	queued int
	recent []*cached
	// tallies has each job's last count, for the list of jobs.
	tallies map[int64]tallied
}

// New takes up the jobs that were waiting when the program last stopped.
func New(options Options) *Desk {
	d := &Desk{
		Options: options, tasks: map[int64]*task{}, tallies: map[int64]tallied{},
		running: make(chan struct{}, options.Jobs), reading: make(chan struct{}, options.Jobs),
	}
	d.Background(func(ctx context.Context) {
		jobs, err := d.Workspace.Jobs(ctx)
		for _, j := range slices.Backward(jobs) {
			if j.Started && j.Matching == 0 {
				d.enqueue(j.ID, false)
			}
		}
		if err = cmp.Or(err, d.Workspace.Sweep(ctx)); err != nil && ctx.Err() == nil {
			d.Log.Error("the workspace could not be tidied", "error", err)
		}
	})
	return d
}

// OutdatedError is the refusal of a request that was made about something that has changed since.
type OutdatedError string

func (e OutdatedError) Error() string { return string(e) }

const errMatchedAgain = OutdatedError("the job has just been matched again, so nothing was done; look at the value once more")

func inputError(text string) error { return &clean.InputError{Err: errors.New(text)} }

// Plan says what a job would do with these settings. A job that was never started keeps them, so that a reload does not lose them.
func (d *Desk) Plan(ctx context.Context, id int64, settings workspace.Settings) (clean.Plan, error) {
	var job workspace.Job
	err := d.Workspace.ChangeJob(ctx, id, func(j *workspace.Job) error {
		if job = *j; !j.Started {
			j.Settings = settings
		}
		return nil
	})
	if job.Settings = settings; err != nil {
		return clean.Plan{}, err
	}
	return d.plan(ctx, job)
}

func (d *Desk) plan(ctx context.Context, j workspace.Job) (plan clean.Plan, err error) {
	select {
	case d.reading <- struct{}{}:
		defer func() { <-d.reading }()
	case <-ctx.Done():
		return plan, context.Cause(ctx)
	}
	view, err := d.Store.View()
	if err != nil {
		return plan, err
	}
	defer view.Close()
	err = d.withExport(ctx, j, func(file clean.File, options clean.Options) error {
		job, err := clean.Open(ctx, file, options)
		if err == nil {
			plan = job.PlanFor(view)
		}
		return err
	})
	return plan, err
}

// withExport gives use the job's export as a file, with its settings.
func (d *Desk) withExport(ctx context.Context, j workspace.Job, use func(clean.File, clean.Options) error) error {
	options, err := d.optionsOf(j.Settings)
	if err != nil {
		return &clean.InputError{Err: err}
	}
	const inMemory = 8 << 20
	if j.Size <= inMemory {
		var data bytes.Buffer
		if err := d.Workspace.Copy(ctx, &data, j.Export, exportStream); err != nil {
			return err
		}
		return use(clean.File{Name: j.Name, Data: bytes.NewReader(data.Bytes()), Size: j.Size}, options)
	}
	file, release, err := partial.Create("", 0o600)
	if err != nil {
		return err
	}
	defer release()
	defer os.Remove(file.Name())
	defer file.Close()
	if err := d.Workspace.Copy(ctx, file, j.Export, exportStream); err != nil {
		return err
	}
	return use(clean.File{Name: j.Name, Data: file, Size: j.Size}, options)
}

func (d *Desk) optionsOf(s workspace.Settings) (o clean.Options, err error) {
	o = clean.Options{
		Columns: s.Columns, Authorities: s.Authorities, Separator: s.Separator, Encoding: s.Encoding, Delimiter: s.Delimiter, Sheet: s.Sheet,
		NoLinks: s.NoLinks, AnyLanguage: s.AnyLanguage, AddFAST: s.AddFAST, ChangedOnly: s.ChangedOnly, BatchSize: s.BatchSize, Workers: d.Workers,
	}
	if o.Policy, err = reconcile.ParsePolicy(cmp.Or(s.Policy, string(d.Policy))); err != nil {
		return o, err
	}
	// A name in a request is never a path on the server.
	if s.ProfileText != "" {
		o.Profile, err = profile.Parse([]byte(s.ProfileText))
	} else if s.Profile != "" {
		o.Profile, err = profile.Resolve(s.Profile)
	}
	return o, err
}

// basis is all that a matching depends on, but for the export.
type basis struct {
	Settings string `json:"settings"`
	// Data stands for the loaded authorities and the program. Local stands for the library's own
	// file, which changes with every heading that a review establishes.
	Data  string `json:"data"`
	Local string `json:"local"`
}

func (d *Desk) basisOf(settings workspace.Settings, view *index.View) basis {
	type snapshot struct {
		Authority, Table string
		Loaded           time.Time
		Records          int64
		Updates          []index.Update
	}
	describe := func(m index.Manifest) snapshot {
		updates := slices.Clone(m.Updates)
		for i, u := range updates { // a sync that brings nothing is no change
			updates[i] = index.Update{Added: u.Added, Changed: u.Changed, Cancelled: u.Cancelled}
		}
		return snapshot{string(m.Authority), string(m.Table), m.Loaded, m.Records, updates}
	}
	data := []snapshot{{Authority: d.Version, Table: string(d.Policy)}}
	var local []string
	for _, s := range view.Snapshots() {
		if m := s.Manifest(); m.Revision != "" {
			local = append(local, m.Revision)
		} else if view.Sample() { // it is built at each start
			data = append(data, snapshot{Authority: string(m.Authority), Records: m.Records})
		} else {
			data = append(data, describe(m))
		}
	}
	for _, m := range view.LinkTables() {
		data = append(data, describe(m))
	}
	return basis{digestOf(settings), digestOf(data), digestOf(local)}
}

func sameSettings(a, b workspace.Settings) bool { return digestOf(a) == digestOf(b) }

func digestOf[T any](value T) string {
	text, _ := json.Marshal(value) // plain data cannot fail
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:12])
}
