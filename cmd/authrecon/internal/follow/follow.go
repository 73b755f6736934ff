// Package follow keeps a loaded authority current from its publisher's changes.
package follow

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/index"
	"authrecon/internal/vocabulary"
)

const (
	day = 24 * time.Hour
	// overlap allows for entries that LC publishes under an earlier day, and for a dump that was cut before it appeared.
	overlap = 3 * day
	// patience is how long a record that cannot be had is asked for.
	patience = 60 * day
	// mostMissed records in a row show that the server is out of order, and not the records.
	mostMissed = 10
)

// Sync is one run over one authority.
type Sync struct {
	Dir    string
	Client *fetch.Client
	Store  *index.Store
	// Since, if set, is the day to start from instead of the bookmark or the snapshot's date.
	Since time.Time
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
	Through                            time.Time
	// Missed are the records that could not be had. The next run asks for them again.
	Missed []string
}

// Can reports whether an authority's publisher offers changes.
func Can(a authorities.Authority) bool {
	return vocabulary.Of(a).Feed || vocabulary.Of(a).ChangeFiles != ""
}

// Run brings the authority up to date. After an error, what was fetched before it has been applied.
func (s *Sync) Run(ctx context.Context, a authorities.Authority) (Result, error) {
	r := &run{Sync: s, batch: index.Fetched{Authority: a, Dates: map[string]time.Time{}}, applied: time.Now()}
	if err := r.withSnapshot(r.start); err != nil {
		return r.Result, err
	}
	if !vocabulary.Of(a).Feed {
		err := r.byFiles(ctx)
		return r.Result, err
	}
	err := r.byFeed(ctx)
	// An interruption must not cost what has been fetched.
	err = cmp.Or(err, r.apply(context.WithoutCancel(ctx)))
	r.Missed = slices.Sorted(maps.Keys(r.batch.Bookmark.Missed))
	return r.Result, err
}

type run struct {
	*Sync
	Result
	manifest index.Manifest
	batch    index.Fetched
	// moved is set while the batch has something to apply.
	moved   bool
	applied time.Time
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

func today() time.Time { return time.Now().UTC().Truncate(day) }

func earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

func (r *run) start(s *index.Snapshot) error {
	mark, err := s.Bookmark()
	r.manifest = s.Manifest()
	mark.Through = earlier(cmp.Or(r.Since, mark.Through, r.manifest.Date().UTC().Truncate(day)), today())
	if mark.Seen == nil || !r.Since.IsZero() {
		mark.Seen = map[string]string{}
	}
	if mark.Missed == nil {
		mark.Missed = map[string]time.Time{}
	}
	r.batch.Bookmark, r.batch.Loaded, r.Through = mark, r.manifest.Loaded, mark.Through
	return err
}

func (r *run) byFeed(ctx context.Context) error {
	a, mark := r.batch.Authority, &r.batch.Bookmark
	since := mark.Through.Add(-overlap)
	days := int64(today().Sub(since) / day)
	if days > 90 {
		r.OnNotice(fmt.Sprintf("%s is %d days behind. A fresh dump is likely to be quicker: authrecon fetch %s.", a.Title(), days-int64(overlap/day), a))
	}
	changes, err := r.Client.Changes(ctx, a, since, func(reached time.Time) {
		r.OnProgress("days", max(int64(today().Sub(reached)/day), 0), days)
	})
	if err != nil {
		return err
	}
	newest := mark.Through
	if len(changes) > 0 {
		newest = changes[len(changes)-1].Date
	}
	changes = r.due(changes)
	began, missed := time.Now(), 0
	for i, change := range changes {
		if r.OnProgress("records", int64(i), int64(len(changes))); i == 5 {
			r.compareWithDump(time.Since(began)/5*time.Duration(len(changes)), len(changes))
		}
		// Every earlier day is done.
		r.advance(change.Date.Add(-day))
		switch err := r.fetch(ctx, change); {
		case err == nil:
			missed = 0
		case !errors.Is(err, fetch.ErrGone) && !errors.Is(err, fetch.ErrUnusable):
			return err
		case missed == mostMissed:
			return fmt.Errorf("the server seems out of order (%w); try again later", err)
		default:
			if _, known := mark.Missed[change.ID]; !known {
				missed++
			}
			mark.Missed[change.ID], r.moved = change.Date, true
			r.OnNotice(fmt.Sprintf("%s stays as it was: %v.", change.ID, err))
		}
		if len(r.batch.Records) >= r.Batch || time.Since(r.applied) >= r.Every {
			if err := r.apply(ctx); err != nil {
				return err
			}
		}
	}
	r.advance(newest)
	return nil
}

// due leaves out the changes that have been fetched, and adds those that were missed.
func (r *run) due(changes []fetch.Change) []fetch.Change {
	mark := &r.batch.Bookmark
	listed := map[string]bool{}
	for _, change := range changes {
		listed[change.ID] = true
	}
	var again []fetch.Change
	for _, id := range slices.Sorted(maps.Keys(mark.Missed)) {
		if date := mark.Missed[id]; today().Sub(date) > patience && !listed[id] {
			r.OnNotice(fmt.Sprintf("%s could not be had since %s, and is given up. It stays as it was.", id, date.Format(time.DateOnly)))
			delete(mark.Missed, id)
			r.moved = true
		} else if !listed[id] {
			again = append(again, fetch.Change{ID: id, Date: date})
		}
	}
	return append(again, slices.DeleteFunc(changes, func(c fetch.Change) bool { return mark.Seen[c.ID] == versionOf(c) })...)
}

// versionOf starts with the change's day. One that is announced ahead is fetched again once it has taken effect.
func versionOf(c fetch.Change) string {
	version := c.Date.Format(time.DateOnly) + " " + c.Version
	if c.Date.After(today()) {
		version += " ahead"
	}
	return version
}

func (r *run) advance(to time.Time) {
	if to = earlier(to, today()); to.After(r.batch.Bookmark.Through) {
		r.batch.Bookmark.Through, r.moved = to, true
	}
}

func (r *run) compareWithDump(estimate time.Duration, records int) {
	const bytesASecond = 3e6 // to download and load
	a := r.batch.Authority
	if fresh := max(time.Duration(vocabulary.Of(a).Download.Size/bytesASecond)*time.Second, 10*time.Minute); estimate > fresh {
		r.OnNotice(fmt.Sprintf("%d records will take about %s. A fresh dump may be quicker, at about %s: stop, and run authrecon fetch %s.",
			records, estimate.Round(time.Minute), fresh.Round(time.Minute), a))
	}
}

// fetch lets the record say what has happened. Only the feed and the server together can take one away.
func (r *run) fetch(ctx context.Context, change fetch.Change) error {
	link := authorities.Link{Scheme: authorities.Scheme(r.batch.Authority), ID: change.ID}
	var record *authorities.Record
	err := r.Client.Record(ctx, link, func(triples []byte) (err error) {
		record, err = readRecord(ctx, link, triples, r.Dir)
		return err
	})
	if errors.Is(err, fetch.ErrGone) && change.Withdrawn {
		record, err = &authorities.Record{Authority: r.batch.Authority, ID: change.ID, Cancelled: true}, nil
	}
	if err != nil {
		return err
	}
	r.batch.Records, r.batch.Dates[change.ID], r.moved = append(r.batch.Records, record), change.Date, true
	r.batch.Bookmark.Seen[change.ID] = versionOf(change)
	delete(r.batch.Bookmark.Missed, change.ID)
	r.Fetched++
	return nil
}

// readRecord frames the triples as a dump does, so that the other records which they label are passed over.
func readRecord(ctx context.Context, link authorities.Link, triples []byte, scratch string) (found *authorities.Record, err error) {
	if !bytes.HasSuffix(bytes.TrimSpace(triples), []byte(".")) && !bytes.Contains(triples, []byte("# END")) {
		return nil, errors.New("the server sent something else than the whole record")
	}
	if frame := vocabulary.Of(link.Scheme).LCPath() + "/" + link.ID; !bytes.HasPrefix(triples, []byte("# BEGIN")) {
		triples = fmt.Appendf(nil, "# BEGIN %s\n%s\n# END %[1]s\n", frame, triples)
	}
	collector := dump.NewCollector(dump.Options{Scratch: scratch})
	if _, err = collector.Read(ctx, dump.Input{Name: link.ID, Reader: bytes.NewReader(triples)}); err == nil {
		err = collector.Drain(ctx, func(r *authorities.Record) error {
			if r.Self() == link {
				found = r
			}
			return nil
		})
	}
	if found == nil || err != nil {
		return nil, errors.New("the server sent something else than the record")
	}
	return found, nil
}

func (r *run) apply(ctx context.Context) error {
	if !r.moved {
		return nil
	}
	mark := &r.batch.Bookmark
	oldest := mark.Through.Add(-overlap).Format(time.DateOnly)
	maps.DeleteFunc(mark.Seen, func(_, version string) bool { return version < oldest })
	if err := r.withSnapshot(r.joinMerged); err != nil {
		return err
	}
	m, err := index.Apply(ctx, r.Dir, r.batch)
	if err != nil {
		return err
	}
	before, after := syncedIn(r.manifest), syncedIn(m)
	r.Added, r.Changed, r.Cancelled = after.Added-before.Added, after.Changed-before.Changed, after.Cancelled-before.Cancelled
	r.batch.Records, r.Through, r.moved, r.applied = nil, mark.Through, false, time.Now()
	return nil
}

func syncedIn(m index.Manifest) index.Update {
	if at := slices.IndexFunc(m.Updates, func(u index.Update) bool { return len(u.Sources) == 0 }); at >= 0 {
		return m.Updates[at]
	}
	return index.Update{}
}

// joinMerged gives a cancelled name its successor, as a dump's load does: only the successor names the other.
func (r *run) joinMerged(s *index.Snapshot) error {
	byID := map[string]*authorities.Record{}
	for _, record := range r.batch.Records {
		byID[record.ID] = record
	}
	succeed := func(old *authorities.Record, id string) {
		old.Successors = slices.Compact(slices.Sorted(slices.Values(append(old.Successors, id))))
	}
	for _, record := range r.batch.Records {
		if record.Cancelled {
			heirs, err := s.Records(2, index.Key{Field: index.Link, Term: index.LinkTerm(record.Self())})
			if err != nil {
				return err
			}
			for _, heir := range heirs {
				if slices.Contains(heir.Replaces, record.ID) {
					succeed(record, heir.ID)
				}
			}
		}
		for _, id := range record.Replaces {
			if byID[id] == nil {
				old, err := s.Record(id)
				if err != nil {
					return err
				}
				if old == nil || !old.Cancelled || slices.Contains(old.Successors, record.ID) {
					continue
				}
				byID[id] = &authorities.Record{Authority: old.Authority, ID: id, Cancelled: true, Successors: old.Successors}
				r.batch.Records = append(r.batch.Records, byID[id])
			}
			if byID[id].Cancelled {
				succeed(byID[id], record.ID)
			}
		}
	}
	return nil
}

// byFiles applies the files of changes that are newer than the dump and have not been applied.
func (r *run) byFiles(ctx context.Context) error {
	a := r.batch.Authority
	// A dump that was saved in a browser has that day's date, though none is newer than the last.
	since := cmp.Or(r.Since, earlier(r.manifest.Date(), vocabulary.Of(a).Download.Last))
	wanted := func(name string, date time.Time) bool {
		return date.After(since) && !slices.ContainsFunc(r.manifest.Updates, func(u index.Update) bool {
			return r.Since.IsZero() && slices.ContainsFunc(u.Sources, func(s dump.Report) bool { return s.Name == name })
		})
	}
	return r.Client.ChangeFiles(ctx, a, wanted, func(name string, date time.Time, content []byte) error {
		path := filepath.Join(r.Dir, "downloads", name)
		defer os.Remove(path) //nolint:errcheck // at worst it wastes room
		if err := cmp.Or(os.WriteFile(path, content, 0o644), os.Chtimes(path, date, date)); err != nil {
			return err
		}
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		manifests, err := index.Load(ctx, r.Dir, []dump.Input{{Name: name, Reader: file}}, index.LoadOptions{Authority: a, Update: true})
		if err != nil {
			return err
		}
		u := manifests[0].Updates[len(manifests[0].Updates)-1]
		r.Added, r.Changed, r.Cancelled, r.Through = r.Added+u.Added, r.Changed+u.Changed, r.Cancelled+u.Cancelled, date
		r.Fetched += u.Added + u.Changed + u.Cancelled + u.Unchanged
		return nil
	})
}
