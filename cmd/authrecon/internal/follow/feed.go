package follow

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"authrecon/authorities/fetch"
	"authrecon/index"
)

const (
	// overlap allows for entries that LC publishes under an earlier day.
	overlap = 3 * day
	// undatedMargin is how much older than its file a dump may be. LC has cut its names 14 days before
	// issuing them, and then left them for 93, on any of which a browser may have saved the file.
	undatedMargin = 120 * day
	// patience is how long a record that neither side has is asked for.
	patience = 60 * day
	// mostMissed records in a row suggest that the server is out of order, and not the records.
	mostMissed = 10
)

func (r *run) byFeed(ctx context.Context) error {
	mark := &r.batch.Bookmark
	from := r.startingDay()
	r.adviseDump(ctx)
	feed, feedErr := r.readFeed(ctx, from.Add(-overlap))
	if feedErr != nil && (len(feed.Changes) == 0 || ctx.Err() != nil) {
		return feedErr
	}
	if feed.Whole && feed.Newest.IsZero() && len(feed.Changes) == 0 {
		return r.emptyFeed()
	}
	r.noteChecked()
	// The bookmark moves only over a stretch that was read whole, and that starts at the bookmark.
	q := r.newQueue(feed, feed.Whole && !from.After(mark.Through))
	if r.Own != nil {
		if err := r.fetchOwn(ctx, q, !feed.Whole && feedErr == nil); err != nil {
			return err
		}
	} else if err := r.fetchAll(ctx, q); err != nil {
		return err
	}
	if q.unbroken && mark.Waiting == 0 {
		r.advance(feed.Newest)
		r.forgetListing()
		if r.Complete = len(mark.Missed) == 0; r.Complete && mark.Through.After(mark.Current) {
			mark.Current, r.moved = mark.Through, true
		}
	}
	return feedErr
}

// emptyFeed moves nothing. LC's feeds list every record, so an empty one is at best a mirror's that has yet to start.
func (r *run) emptyFeed() error {
	if len(r.batch.Bookmark.Seen)+len(r.batch.Bookmark.Missed)+r.batch.Bookmark.Waiting > 0 {
		return errors.New("the feed is empty, though it was not before; try again later")
	}
	r.notice("The feed of %s is empty, so nothing is known of any changes.", r.batch.Authority.Title())
	return nil
}

// startingDay also sets the bookmark of a snapshot that has none to be trusted.
func (r *run) startingDay() time.Time {
	mark, m := &r.batch.Bookmark, r.manifest
	dump, dated := m.NewestChange.Add(-day), !m.NewestChange.IsZero()
	if !dated {
		dump = earlier(m.FileDate().UTC().Truncate(day), r.today).Add(-undatedMargin)
	}
	if mark.Checked.IsZero() {
		if !dated && r.Since.IsZero() {
			r.notice("It is not known when the loaded %s was cut, so its changes since %s are read. If you know that day, give it with --since.", m.Authority.Title(), dateOf(dump))
		}
		mark.Through, mark.Current, r.CurrentTo = dump, dump, dump
	}
	since := earlier(r.Since, r.today)
	switch onlyGuessed := !dated && !mark.Current.After(dump); {
	case r.Since.IsZero():
	case onlyGuessed:
		mark.Through, mark.Current, r.CurrentTo = since, since.Add(-day), since.Add(-day)
	case since.After(mark.Through.Add(overlap)):
		r.notice("The changes to %s between %s and %s are left for a sync without --since.", m.Authority.Title(), dateOf(mark.Through), dateOf(since))
		return since
	default:
		mark.Through = earlier(mark.Through, since)
	}
	return mark.Through
}

// queue is what is left to fetch.
type queue struct {
	// due are the feed's changes, oldest first, and again those that an earlier run missed.
	due, again []fetch.Change
	// unbroken is set if due is all that has changed since the bookmark.
	unbroken bool
	// newest is the feed's last day.
	newest time.Time
	// isDue has the ids of due, and asked those that this run has asked for.
	isDue, asked map[string]bool
}

func (r *run) newQueue(feed fetch.Feed, unbroken bool) *queue {
	mark, q := &r.batch.Bookmark, &queue{unbroken: unbroken, newest: feed.Newest, isDue: map[string]bool{}, asked: map[string]bool{}}
	again := map[string]fetch.Change{}
	for id, date := range mark.Missed {
		again[id] = fetch.Change{ID: id, Date: date, Withdrawn: slices.Contains(mark.Withdrawn, id)}
	}
	for _, change := range feed.Changes {
		if _, missed := again[change.ID]; missed {
			again[change.ID] = change
		} else if change.Version == "" || mark.Seen[change.ID] != r.versionOf(change) {
			q.due, q.isDue[change.ID] = append(q.due, change), true
		}
	}
	for _, id := range slices.Sorted(maps.Keys(again)) {
		q.again = append(q.again, again[id])
	}
	if waiting := len(q.due); waiting != mark.Waiting && (unbroken || waiting > mark.Waiting) {
		mark.Waiting, r.moved = waiting, true
	}
	return q
}

// versionOf starts with the change's day. One that is announced ahead is fetched again once it has taken effect.
func (r *run) versionOf(c fetch.Change) string {
	version := dateOf(c.Date) + " " + c.Version
	if c.Date.After(r.today) {
		version += " ahead"
	}
	return version
}

func (r *run) advance(to time.Time) {
	if to = earlier(to, r.today); to.After(r.batch.Bookmark.Through) {
		r.batch.Bookmark.Through, r.moved = to, true
	}
}

// fetchAll asks for the missed records last, so that they hold up no other.
func (r *run) fetchAll(ctx context.Context, q *queue) error {
	if err := r.fetchDue(ctx, q, q.due, q.unbroken); err != nil {
		return err
	}
	return r.fetchMissed(ctx, q, q.again)
}

// fetchDue moves the bookmark along if the changes are all since it, oldest first.
func (r *run) fetchDue(ctx context.Context, q *queue, changes []fetch.Change, movesBookmark bool) error {
	began, inARow := time.Now(), 0
	for i, change := range changes {
		if r.OnProgress("records", int64(i), int64(len(changes))); i == 5 && r.Own == nil {
			r.adviseOwnFirst(time.Since(began)/5*time.Duration(len(changes)), len(changes))
		}
		if movesBookmark && !change.Date.After(q.newest) {
			r.advance(change.Date.Add(-day)) // every earlier day is done
		}
		if q.asked[change.ID] {
			continue
		}
		cause, err := r.ask(ctx, q, change)
		if inARow++; cause == nil {
			inARow = 0
		}
		// A record from the far end tells a run of bad records from a server that gives none.
		if last := lastUnasked(q, changes[i:]); err == nil && inARow >= mostMissed && last >= 0 {
			if cause, err = r.ask(ctx, q, changes[i+last]); cause != nil {
				return fmt.Errorf("the server seems out of order (%w); try again later", cause)
			}
			inARow = 0
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func lastUnasked(q *queue, changes []fetch.Change) int {
	for i, change := range slices.Backward(changes) {
		if !q.asked[change.ID] {
			return i
		}
	}
	return -1
}

func (r *run) fetchMissed(ctx context.Context, q *queue, changes []fetch.Change) error {
	for _, change := range changes {
		cause, err := r.ask(ctx, q, change)
		if err == nil && errors.Is(cause, fetch.ErrGone) && r.today.Sub(r.batch.Bookmark.Missed[change.ID]) > patience {
			err = r.withSnapshot(func(s *index.Snapshot) error { return r.giveUpUnlessHeld(s, change.ID) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) giveUpUnlessHeld(s *index.Snapshot, id string) error {
	held, err := s.Record(id)
	if held == nil && err == nil {
		r.notice("%s is in neither the publisher's file nor this copy, and is no longer asked for.", id)
		delete(r.batch.Bookmark.Missed, id)
		r.moved = true
	}
	return err
}

// ask fetches a record or sets it aside, and then gives the cause. An error ends the run.
func (r *run) ask(ctx context.Context, q *queue, change fetch.Change) (cause, err error) {
	mark := &r.batch.Bookmark
	_, missedBefore := mark.Missed[change.ID]
	if cause = r.fetch(ctx, change); cause != nil {
		if !errors.Is(cause, fetch.ErrGone) && !errors.Is(cause, fetch.ErrUnusable) {
			return nil, cause
		}
		r.notice("%s stays as it was: %v.", change.ID, cause)
		if !missedBefore {
			mark.Missed[change.ID], r.moved = r.today, true
		}
		if change.Withdrawn && !slices.Contains(mark.Withdrawn, change.ID) {
			mark.Withdrawn, r.moved = append(mark.Withdrawn, change.ID), true
		}
	}
	if q.asked[change.ID] = true; q.isDue[change.ID] {
		mark.Waiting--
	}
	return cause, r.applyIfDue(ctx)
}
