package follow

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities/fetch"
)

// listing is a stretch of the feed that was read whole. It is kept while its records are fetched,
// because reading three months of names takes an hour at LC's pace. Losing it costs only that time.
type listing struct {
	Since, Newest time.Time
	Changes       []fetch.Change
}

// worthKeeping is the least number of changes for which a listing is kept.
const worthKeeping = 2000

func (r *run) listingPath() string {
	return filepath.Join(r.workDir(), string(r.batch.Authority)+".feed.json")
}

func (r *run) forgetListing() { _ = os.Remove(r.listingPath()) } // there may be none

// readFeed reads back to since, or only as far as a listing that covers the rest.
func (r *run) readFeed(ctx context.Context, since time.Time) (fetch.Feed, error) {
	var kept listing
	readTo, pages := since, 0
	if text, err := os.ReadFile(r.listingPath()); err == nil && json.Unmarshal(text, &kept) == nil && !kept.Since.After(since) && r.Since.IsZero() {
		readTo = later(since, kept.Newest.Add(-overlap))
	} else {
		kept = listing{}
	}
	feed, err := r.Client.ReadFeed(ctx, r.batch.Authority, readTo, func(reached time.Time) bool {
		days := int64(r.today.Sub(readTo) / day)
		r.OnProgress("days", min(max(int64(r.today.Sub(reached)/day), 0), days), days)
		pages++
		return !r.isQuickerWithoutFeed(pages, readTo, reached)
	})
	if len(kept.Changes) > 0 && !feed.Newest.IsZero() {
		feed.Changes = joined(feed.Changes, kept.Changes, since)
	}
	if feed.Whole && len(feed.Changes) >= worthKeeping {
		// A file that is cut short is no JSON, and is passed over.
		text, _ := json.Marshal(listing{since, feed.Newest, feed.Changes})
		_ = os.WriteFile(r.listingPath(), text, 0o644)
	}
	return feed, err
}

// joined adds to the changes that were just read those of other records since a day.
func joined(fresh, kept []fetch.Change, since time.Time) []fetch.Change {
	listed := map[string]bool{}
	for _, change := range fresh {
		listed[change.ID] = true
	}
	all := append(slices.DeleteFunc(kept, func(c fetch.Change) bool { return listed[c.ID] || c.Date.Before(since) }), fresh...)
	slices.SortStableFunc(all, func(a, b fetch.Change) int { return a.Date.Compare(b.Date) })
	return all
}
