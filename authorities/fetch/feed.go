package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// Change is an entry of LC's activity stream. It says that a record has changed, and not how.
type Change struct {
	ID string
	// Date is the later of the entry's two, and Version tells it from the record's other changes.
	// An entry that has no date gets the oldest of its page, and no Version.
	Date    time.Time
	Version string
	// Withdrawn is set if the entry says that the record was taken away.
	Withdrawn bool
}

// Feed is what a walk through an authority's activity stream has found.
type Feed struct {
	// Changes lists each changed record once, oldest first.
	Changes []Change
	// Whole is set if no entry since the day that was asked for can be missing.
	Whole bool
	// Newest is the last day that the feed has reached, not counting what is announced ahead. It is zero for an empty feed.
	Newest time.Time
}

// Changes is ReadFeed for a caller that wants all or nothing.
func (c *Client) Changes(ctx context.Context, a authorities.Authority, since time.Time, onPage func(reached time.Time)) ([]Change, error) {
	feed, err := c.ReadFeed(ctx, a, since, func(reached time.Time) bool {
		onPage(reached)
		return true
	})
	if err != nil {
		return nil, err
	}
	return feed.Changes, nil
}

// ReadFeed reads an authority's feed back to a day. onPage is told the oldest day that has been reached, and says whether to go on.
// With an error come the changes that were read before it.
func (c *Client) ReadFeed(ctx context.Context, a authorities.Authority, since time.Time, onPage func(reached time.Time) bool) (Feed, error) {
	if !vocabulary.Of(a).Feed {
		return Feed{}, fmt.Errorf("%s has no feed of changes", a.Title())
	}
	w := &feedWalk{Client: c, authority: a, since: since, onPage: onPage, latest: map[string]Change{}, today: c.clock.now()}
	err := w.back(ctx)
	if err == nil && w.pages > 1 {
		err = w.catchUp(ctx)
	}
	if err == nil && w.nameless > 0 {
		err = fmt.Errorf("the feed has entries that name no record (%d); try again later, or load a newer dump", w.nameless)
	}
	feed := Feed{Changes: slices.SortedFunc(maps.Values(w.latest), byDate), Whole: err == nil, Newest: w.newest}
	if errors.Is(err, errWalkStopped) {
		return feed, nil
	}
	return feed, err
}

func byDate(a, b Change) int { return cmp.Or(a.Date.Compare(b.Date), strings.Compare(a.ID, b.ID)) }

var (
	errWalkStopped = errors.New("stopped")
	errEmptyPage   = errors.New("the page of the feed is empty, so changes may be missing")
)

// mostUndated is how many pages in a row may lack all dates. Without dates the walk would never end.
const mostUndated = 3

type feedWalk struct {
	*Client
	authority    authorities.Authority
	since, today time.Time
	onPage       func(time.Time) bool

	latest map[string]Change
	newest time.Time
	// pages counts those read, longest is the most entries on one, and nameless counts the entries without a record.
	pages, longest, nameless int
}

// back reads until a whole page is older than since, because entries are out of order within a page.
func (w *feedWalk) back(ctx context.Context) error {
	var before feedPage
	for number, undated := 1, 0; ; number++ {
		page, err := w.page(ctx, number, before)
		if err != nil || page.entries == 0 {
			return err
		}
		w.pages++
		news := w.take(page)
		if undated++; !page.oldest.IsZero() || len(page.changes) == 0 {
			undated = 0
		}
		switch {
		case undated >= mostUndated:
			return errors.New("the feed no longer dates its entries; try again later, or load a newer dump")
		case !page.newest.IsZero() && page.newest.Before(w.since):
			return nil
		case page.next == "" && before.next == "" && number > 1 && news == 0:
			return nil // a server that gives its last page for any number
		case !page.oldest.IsZero() && !w.onPage(page.oldest):
			return errWalkStopped
		}
		if err := w.checkLink(page.next, number+1); err != nil {
			return err
		}
		before = page
	}
}

// catchUp reads the first pages again. A record that changed during the walk has moved there from a page that was still to come.
func (w *feedWalk) catchUp(ctx context.Context) error {
	before := feedPage{next: "1", entries: 1}
	for number := 1; before.next != ""; number++ {
		page, err := w.page(ctx, number, before)
		if err != nil || w.take(page) == 0 {
			return err
		}
		before = page
	}
	return nil
}

// page gives one without entries where the feed has ended. A page that the one before has linked to is never taken for the end.
// One that it has not linked to is asked for all the same, since a page can lose its link.
func (w *feedWalk) page(ctx context.Context, number int, before feedPage) (page feedPage, err error) {
	promised := before.next != "" && (before.pages == 0 || number <= before.pages)
	address := w.at(fmt.Sprintf("%s%s/activitystreams/feed/%d.json", lcSite, vocabulary.Of(w.authority).LCPath(), number))
	asked := 0
	err = w.read(ctx, address, shortTries, maxFeedBytes, func(body []byte) (err error) {
		if page, err = readFeedPage(body, w.authority); err != nil {
			return err
		}
		asked++
		// A feed with no entries at all is believed only the second time.
		mustHaveEntries := promised || page.next != "" || page.pages > number || number == 1 && asked == 1
		short := page.entries > 0 && page.entries < w.longest && page.next != ""
		switch {
		case page.entries == 0 && mustHaveEntries:
			return errEmptyPage
		case asked == 1 && (short || page.nameless > 0):
			w.take(feedPage{changes: page.changes})
			return errors.New("the page of the feed is not whole")
		}
		return nil
	})
	if number > 1 && !promised && hasStatus(err, http.StatusNotFound, http.StatusGone, http.StatusBadRequest, http.StatusForbidden) {
		return feedPage{}, nil
	}
	return page, err
}

// take counts the changes that were not known.
func (w *feedWalk) take(page feedPage) (news int) {
	w.longest, w.nameless = max(w.longest, page.entries), w.nameless+page.nameless
	for _, change := range page.changes {
		undated := change.Version == ""
		if undated {
			change.Date = cmp.Or(page.oldest, w.since)
			if change.Date.Before(w.since) {
				change.Date = w.since
			}
		} else if change.Date.After(w.newest) && !change.Date.After(w.today) {
			w.newest = change.Date
		}
		known, listed := w.latest[change.ID]
		switch {
		case change.Date.Before(w.since):
		case !listed || change.Date.After(known.Date):
			w.latest[change.ID] = change
			news++
		case undated:
			known.Version = "" // this may be the later change
			w.latest[change.ID] = known
		}
	}
	return news
}

var feedPagePath = regexp.MustCompile(`/activitystreams/feed/(\d{1,9})(?:\.json)?$`)

// checkLink takes nothing from a link, which LC writes with http and without its ending, but sees that it leads on.
func (c *Client) checkLink(link string, want int) error {
	if link == "" {
		return nil
	}
	u, err := url.Parse(link)
	ownHost := err == nil && (u.Host == "" || u.Host == "id.loc.gov" || c.mirror != nil && u.Host == c.mirror.Host)
	if !ownHost || !feedPagePath.MatchString(u.Path) {
		return fmt.Errorf("the feed leads to %.200q, which is none of its own pages and is not followed", link)
	}
	if number, _ := strconv.Atoi(feedPagePath.FindStringSubmatch(u.Path)[1]); number < want {
		return errors.New("the feed's pages lead in a circle; try again later")
	}
	return nil
}
