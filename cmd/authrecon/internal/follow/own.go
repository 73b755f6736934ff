package follow

import (
	"context"
	"maps"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
)

// fetchOwn fetches the user's own records that the feed lists or, if unlisted is set, all of them. Their successors follow.
func (r *run) fetchOwn(ctx context.Context, q *queue, unlisted bool) error {
	isOthers := func(c fetch.Change) bool { return !r.Own[c.ID] }
	if err := r.fetchMissed(ctx, q, slices.DeleteFunc(slices.Clone(q.again), isOthers)); err != nil {
		return err
	}
	listed := map[string]fetch.Change{}
	for _, change := range q.due {
		listed[change.ID] = change
	}
	for ids := slices.Sorted(maps.Keys(r.Own)); len(ids) > 0; ids, r.successors = r.successors, nil {
		var changes []fetch.Change
		for _, id := range ids {
			link, _ := authorities.ParseID(id)
			if change, ok := listed[id]; ok {
				changes = append(changes, change)
			} else if unlisted && link.Scheme == authorities.Scheme(r.batch.Authority) {
				changes = append(changes, fetch.Change{ID: id, Date: r.today})
			}
		}
		if err := r.fetchDue(ctx, q, changes, false); err != nil {
			return err
		}
	}
	return nil
}

// isQuickerWithoutFeed reports whether the pages still to be read outnumber the user's own records, going by those read so far.
func (r *run) isQuickerWithoutFeed(pages int, since, reached time.Time) bool {
	const enoughToJudge = 20
	covered, left := max(r.today.Sub(reached), day), reached.Sub(since)
	return r.Own != nil && pages >= enoughToJudge && float64(pages)*float64(left)/float64(covered) > float64(len(r.Own))
}

func (r *run) adviseOwnFirst(estimate time.Duration, records int) {
	if estimate > 30*time.Minute {
		r.notice("%d records will take about %s. To have your own headings first, stop, and run authrecon sync --for FILE with an export, or choose it on the page.",
			records, estimate.Round(time.Minute))
	}
}

// adviseDump speaks of a dump only if the publisher has one that would spare weeks of the feed.
func (r *run) adviseDump(ctx context.Context) {
	// A dump may have been cut two weeks before its date.
	worthwhile, m := r.batch.Bookmark.Through.Add(21*day), r.manifest
	if r.Own != nil || worthwhile.After(r.today) {
		return
	}
	offered, err := r.Client.Find(ctx, string(m.Authority))
	if err != nil || !offered.Modified.After(worthwhile) {
		return // the feed will do
	}
	isLoaded := slices.ContainsFunc(m.Sources, func(s dump.Report) bool { return s.SHA256 == offered.SHA256 || s.Bytes == offered.Size })
	switch isNewer := !m.NewestChange.IsZero() || offered.Modified.After(m.FileDate()); {
	case !isLoaded && isNewer:
		r.notice("There is a newer dump of %s, of %s, which may be quicker: stop, run authrecon fetch %s, and sync again.", m.Authority.Title(), dateOf(offered.Modified), m.Authority)
	case !m.DatesRead && r.Since.IsZero():
		r.notice("An earlier release loaded %s without its date. Loading it again would spare months of the feed: stop, run authrecon fetch --force %s, and sync again.",
			m.Authority.Title(), m.Authority)
	}
}
