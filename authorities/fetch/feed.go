package fetch

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

const (
	lcSite = "https://id.loc.gov"
	// maxFeedBytes is many times a page of the feed or a record, and maxChangeBytes a file of changes.
	maxFeedBytes   = 16 << 20
	maxChangeBytes = 512 << 20
)

// Change is an entry of LC's activity stream. It says that a record has changed, and not how.
type Change struct {
	ID string
	// Date is the later of the entry's two, and Version tells it from the record's other changes.
	Date    time.Time
	Version string
	// Withdrawn is set if the entry says that the record was taken away.
	Withdrawn bool
}

type feedPage struct {
	Next  feedLink `json:"next"`
	Items *[]struct {
		Type      feedTypes `json:"type"`
		Published string    `json:"published"`
		Object    struct {
			ID      string `json:"id"`
			Updated string `json:"updated"`
			Update  string `json:"update"`
		} `json:"object"`
	} `json:"orderedItems"`
}

// feedLink is an address, or an object that has one.
type feedLink string

func (l *feedLink) UnmarshalJSON(data []byte) error {
	var object struct{ ID string }
	if json.Unmarshal(data, &object) == nil {
		*l = feedLink(object.ID)
		return nil
	}
	return json.Unmarshal(data, (*string)(l))
}

// feedTypes is one type or a list.
type feedTypes []string

func (t *feedTypes) UnmarshalJSON(data []byte) error {
	if data[0] == '[' {
		return json.Unmarshal(data, (*[]string)(t))
	}
	*t = make(feedTypes, 1)
	return json.Unmarshal(data, &(*t)[0])
}

// at is a publisher's address or, with a mirror, the same path there. No other host is asked from now on.
func (c *Client) at(address string) *url.URL {
	u, _ := url.Parse(address) // it is one of ours
	if c.mirror != nil {
		u = c.mirror.JoinPath(u.Path)
	}
	c.transport.only = u.Host
	return u
}

// read gets a small file, and tries again until accept takes it.
func (c *Client) read(ctx context.Context, address *url.URL, limit int64, accept func([]byte) error) error {
	err := c.retry(ctx, shortTries, func() error {
		response, err := c.request(ctx, http.MethodGet, address, nil)
		if err != nil {
			return err
		}
		defer response.Body.Close()
		body, err := io.ReadAll(io.LimitReader(response.Body, limit+1))
		if err == nil && int64(len(body)) > limit {
			return permanent{unusableError{fmt.Errorf("it is larger than %d MB", limit>>20)}}
		}
		if err == nil {
			if err = accept(body); err != nil {
				err = unusableError{err}
			}
		}
		return err
	})
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("%s: %w", public(address), err)
	}
	return err
}

// unusableError is an answer that came whole, and is not what was asked for.
type unusableError struct{ error }

// Changes reads an authority's feed back to a day, and lists each changed record once, oldest first.
// onPage is told the oldest day that has been reached.
func (c *Client) Changes(ctx context.Context, a authorities.Authority, since time.Time, onPage func(reached time.Time)) ([]Change, error) {
	if !vocabulary.Of(a).Feed {
		return nil, fmt.Errorf("%s has no feed of changes", a.Title())
	}
	latest, visited := map[string]Change{}, map[string]bool{}
	feed := lcSite + vocabulary.Of(a).LCPath() + "/activitystreams/feed/"
	for number := "1"; !visited[number]; {
		visited[number] = true
		var changes []Change
		var next string
		err := c.read(ctx, c.at(feed+number+".json"), maxFeedBytes, func(body []byte) (err error) {
			changes, next, err = readFeedPage(body, a)
			return err
		})
		if err != nil {
			return nil, err
		}
		// Entries are out of order within a page, so only a whole page of older ones ends the walk.
		recent := slices.DeleteFunc(slices.Clone(changes), func(change Change) bool { return change.Date.Before(since) })
		for _, change := range recent {
			if change.Date.After(latest[change.ID].Date) {
				latest[change.ID] = change
			}
		}
		if len(recent) == 0 && len(changes) > 0 || next == "" {
			return slices.SortedFunc(maps.Values(latest), byDate), nil
		}
		if len(recent) > 0 {
			onPage(slices.MinFunc(recent, byDate).Date)
		}
		if number, err = c.pageNumber(next); err != nil {
			return nil, err
		}
	}
	return nil, errors.New("the feed's pages lead in a circle; try again later")
}

func byDate(a, b Change) int { return cmp.Or(a.Date.Compare(b.Date), strings.Compare(a.ID, b.ID)) }

var feedPagePath = regexp.MustCompile(`/activitystreams/feed/(\d{1,9})(?:\.json)?$`)

// pageNumber takes nothing else from a link, which LC writes with http and without its ending.
func (c *Client) pageNumber(link string) (string, error) {
	if u, err := url.Parse(link); err == nil && (u.Host == "" || u.Host == "id.loc.gov" || c.mirror != nil && u.Host == c.mirror.Host) {
		if m := feedPagePath.FindStringSubmatch(u.Path); m != nil {
			return m[1], nil
		}
	}
	return "", fmt.Errorf("the feed leads to %.200q, which is none of its own pages and is not followed", link)
}

func readFeedPage(body []byte, a authorities.Authority) (changes []Change, next string, err error) {
	var page feedPage
	if json.Unmarshal(body, &page) != nil || page.Items == nil {
		return nil, "", errors.New("the server sent something else than a page of the feed")
	}
	for _, item := range *page.Items {
		link, ok := authorities.ParseURI(item.Object.ID)
		if !ok || link.Scheme != authorities.Scheme(a) {
			continue // a collection or a scheme
		}
		updated := cmp.Or(item.Object.Updated, item.Object.Update)
		day := max(item.Published, updated)
		date, err := time.Parse(time.DateOnly, day[:min(len(day), len(time.DateOnly))])
		if err != nil {
			return nil, "", fmt.Errorf("the feed gives no date for %s", link.ID)
		}
		withdrawn := slices.ContainsFunc(item.Type, func(t string) bool { return t == "Remove" || t == "Delete" || strings.HasSuffix(t, "Deprecate") })
		changes = append(changes, Change{link.ID, date, item.Published + " " + updated, withdrawn})
	}
	return changes, string(page.Next), nil
}

// ErrGone is wrapped by the error for a record that the server says it does not have, and ErrUnusable by that for
// one that it keeps sending something else for. Any other error is the server's or the network's.
var (
	ErrGone     = errors.New("the server has no such record")
	ErrUnusable = errors.New("the record cannot be read")
)

// Record gets one of LC's records as N-Triples, and tries again until accept takes them.
func (c *Client) Record(ctx context.Context, link authorities.Link, accept func([]byte) error) error {
	err := c.read(ctx, c.at(lcSite+vocabulary.Of(link.Scheme).LCPath()+"/"+url.PathEscape(link.ID)+".nt"), maxFeedBytes, accept)
	if _, unusable := errors.AsType[unusableError](err); unusable {
		return fmt.Errorf("%w: %w", ErrUnusable, err)
	} else if hasStatus(err, http.StatusNotFound, http.StatusGone) {
		return fmt.Errorf("%w: %w", ErrGone, err)
	}
	return err
}

var changeFileName = regexp.MustCompile(`(?i)^FAST\w*?(\d{4}-\d\d-\d\d)\.mrc$`)

// ChangeFiles gets the files of changes that an authority's publisher lists and that wanted asks for, oldest first.
func (c *Client) ChangeFiles(ctx context.Context, a authorities.Authority, wanted func(name string, date time.Time) bool,
	apply func(name string, date time.Time, content []byte) error,
) error {
	page := vocabulary.Of(a).ChangeFiles
	if page == "" {
		return fmt.Errorf("%s has no files of changes", a.Title())
	}
	listing := c.at(page)
	links, err := c.linksOn(ctx, listing, changeFileName)
	if len(links) == 0 {
		return fmt.Errorf("the list at %s cannot be read (%w); save the newer files in a browser, and give them to authrecon load --update, oldest first",
			public(listing), cmp.Or(err, errors.New("it names no files of changes")))
	}
	for _, link := range links {
		date, err := time.Parse(time.DateOnly, changeFileName.FindStringSubmatch(fileName(link))[1])
		if err != nil || !wanted(fileName(link), date) {
			continue
		}
		var content []byte
		err = c.read(ctx, link, maxChangeBytes, func(body []byte) error {
			if content = body; len(body) == 0 || webPageStart.Match(body[:min(len(body), headSize)]) {
				return errNotADump
			}
			return nil
		})
		if err == nil {
			err = apply(fileName(link), date, content)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
