// Package follow keeps a loaded authority current from its publisher's changes.
package follow

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"authrecon/authorities"
	"authrecon/authorities/fetch"
	"authrecon/index"
	"authrecon/internal/vocabulary"
)

const day = 24 * time.Hour

// Sync is one run over one authority.
type Sync struct {
	Dir    string
	Client *fetch.Client
	Store  *index.Store
	// Since, if set, is the day to start from instead of the bookmark or the dump's date.
	Since time.Time
	// Own, if not nil, has the ids of the only records to fetch from a feed.
	Own map[string]bool
	// What has been fetched is applied after Batch records or Every so long, and at the end.
	Batch int
	Every time.Duration
	// OnProgress counts days while the feed is read, and then records.
	OnProgress func(what string, done, total int64)
	OnNotice   func(string)
}

// Result counts what a run has done.
type Result struct {
	Fetched, Added, Changed, Cancelled int64
	// CurrentTo is the day up to which the store has every change. Complete is set if the publisher is known to have no later one.
	CurrentTo time.Time
	Complete  bool
	// Missed are the records that could not be had. The next run asks for them again.
	Missed []string
	// Waiting counts the changes that are known, and were not asked for.
	Waiting int
}

// Can reports whether an authority's publisher offers changes.
func Can(a authorities.Authority) bool {
	return vocabulary.Of(a).Feed || vocabulary.Of(a).ChangeFiles != ""
}

// SmallestFirst orders authorities so that days of names hold up no other.
func SmallestFirst(a, b authorities.Authority) int {
	return cmp.Compare(vocabulary.Of(a).Download.Size, vocabulary.Of(b).Download.Size)
}

// Run brings the authority up to date. After an error, what was fetched before it has been applied.
func (s *Sync) Run(ctx context.Context, a authorities.Authority) (Result, error) {
	lock := flock.New(filepath.Join(s.workDir(), string(a)+".sync.lock"))
	if locked, err := lock.TryLock(); !locked {
		return Result{}, cmp.Or(err, errors.New("another sync of it is running; let that finish, or stop it, which loses nothing"))
	}
	defer lock.Unlock() //nolint:errcheck // ending the process would do the same
	for {
		result, err := s.runOnce(ctx, a)
		if !errors.Is(err, index.ErrReplaced) || ctx.Err() != nil {
			return result, err
		}
		s.notice("%s was loaded afresh meanwhile, so its sync starts again.", a.Title())
	}
}

func (s *Sync) runOnce(ctx context.Context, a authorities.Authority) (Result, error) {
	r := &run{Sync: s, batch: index.Fetched{Authority: a, Dates: map[string]time.Time{}}, applied: time.Now(), today: time.Now().UTC().Truncate(day)}
	if err := r.withSnapshot(r.start); err != nil {
		return r.Result, err
	}
	follow := r.byFiles
	if vocabulary.Of(a).Feed {
		follow = r.byFeed
	}
	err := follow(ctx)
	if !errors.Is(err, index.ErrReplaced) {
		if applyErr := r.applyLast(ctx); applyErr != nil {
			err, r.Complete = applyErr, false
		}
	}
	r.Missed, r.Waiting = slices.Sorted(maps.Keys(r.batch.Bookmark.Missed)), r.batch.Bookmark.Waiting
	return r.Result, err
}

func (s *Sync) workDir() string { return filepath.Join(s.Dir, "downloads") }

func (s *Sync) notice(format string, args ...any) { s.OnNotice(fmt.Sprintf(format, args...)) }

type run struct {
	*Sync
	Result
	// today is the day on which the run began, though it may last for several.
	today    time.Time
	manifest index.Manifest
	batch    index.Fetched
	// moved is set while the batch has something to apply.
	moved   bool
	applied time.Time
	// successors are those of the user's own records that have been fetched.
	successors []string
}

func (r *run) withSnapshot(use func(*index.Snapshot) error) error {
	view, err := r.Store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	if view.Sample() {
		return fmt.Errorf("%s is %w, so there is nothing to keep current; fetch it first", r.batch.Authority, index.ErrNotLoaded)
	}
	snapshots, err := view.Scope(r.batch.Authority)
	if err != nil {
		return err
	}
	return use(snapshots[0])
}

func earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func dateOf(t time.Time) string { return t.Format(time.DateOnly) }

func (r *run) start(s *index.Snapshot) error {
	mark, err := s.Bookmark()
	if err != nil {
		r.notice("The bookmark of %s cannot be read (%v), so the sync starts from the dump.", s.Authority().Title(), err)
		mark = index.Bookmark{}
	}
	if mark.Seen == nil || !r.Since.IsZero() {
		mark.Seen = map[string]string{}
	}
	if mark.Missed == nil {
		mark.Missed = map[string]time.Time{}
	}
	r.manifest = s.Manifest()
	r.batch.Bookmark, r.batch.Loaded, r.batch.Sources, r.CurrentTo = mark, r.manifest.Loaded, r.manifest.Sources, r.manifest.CurrentTo()
	return nil
}

// noteChecked makes a new snapshot for the date's sake at most once a day.
func (r *run) noteChecked() {
	mark := &r.batch.Bookmark
	mark.Checked, r.moved = time.Now().UTC().Truncate(time.Second), r.moved || mark.Checked.Before(r.today) || !r.Since.IsZero()
}

// applyIfDue goes on gathering while a load holds the store.
func (r *run) applyIfDue(ctx context.Context) error {
	if len(r.batch.Records) < r.Batch && time.Since(r.applied) < r.Every {
		return nil
	}
	if err := r.apply(ctx); !errors.Is(err, index.ErrBusy) {
		return err
	}
	return nil
}

// applyLast applies even after an interruption, which must not cost what has been fetched.
func (r *run) applyLast(ctx context.Context) error {
	return r.whenFree(ctx, func() error { return r.apply(context.WithoutCancel(ctx)) })
}

// whenFree waits for a load that holds the store.
func (r *run) whenFree(ctx context.Context, write func() error) error {
	for tries := 0; ; tries++ {
		if err := write(); !errors.Is(err, index.ErrBusy) {
			return err
		}
		if tries == 10 {
			r.notice("Waiting for a load to finish.")
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(200 * time.Millisecond):
		}
	}
}

func (r *run) apply(ctx context.Context) error {
	if !r.moved {
		return nil
	}
	mark := &r.batch.Bookmark
	oldest := dateOf(mark.Through.Add(-overlap))
	maps.DeleteFunc(mark.Seen, func(_, version string) bool { return version < oldest })
	mark.Withdrawn = slices.DeleteFunc(mark.Withdrawn, func(id string) bool { return mark.Missed[id].IsZero() })
	if err := r.withSnapshot(r.joinMerged); err != nil {
		return err
	}
	m, err := index.Apply(ctx, r.Dir, r.batch)
	if err != nil {
		return err
	}
	before, after := syncedIn(r.manifest), syncedIn(m)
	r.count(index.Update{Added: after.Added - before.Added, Changed: after.Changed - before.Changed, Cancelled: after.Cancelled - before.Cancelled}, m)
	r.batch.Records, r.CurrentTo, r.moved, r.applied = nil, mark.Current, false, time.Now()
	return nil
}

// count takes what an update has done, and the manifest that it has made.
func (r *run) count(u index.Update, now index.Manifest) {
	if now.HistoryLost && !r.manifest.HistoryLost {
		r.notice("The history of %s's changed headings is missing or damaged, so a new one starts. Old forms go on matching.", now.Authority.Title())
	}
	r.Added, r.Changed, r.Cancelled, r.manifest = r.Added+u.Added, r.Changed+u.Changed, r.Cancelled+u.Cancelled, now
}

func syncedIn(m index.Manifest) index.Update {
	if at := slices.IndexFunc(m.Updates, func(u index.Update) bool { return len(u.Sources) == 0 }); at >= 0 {
		return m.Updates[at]
	}
	return index.Update{}
}
