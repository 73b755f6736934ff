package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

const lcSite = "https://id.loc.gov"

// maxFeedBytes is many times a page of the feed or a record, and maxChangeBytes a file of changes.
const maxFeedBytes, maxChangeBytes = 16 << 20, 512 << 20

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
func (c *Client) read(ctx context.Context, address *url.URL, tries int, limit int64, accept func([]byte) error) error {
	err := c.retry(ctx, tries, func() error {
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

// ErrGone is wrapped by the error for a record that the server says it does not have, and ErrUnusable by that for
// one that it refuses, fails over or keeps sending something else for. After any other error no record is worth asking for.
var (
	ErrGone     = errors.New("the server has no such record")
	ErrUnusable = errors.New("the record cannot be read")
)

// Record gets one of LC's records as N-Triples, and tries again until accept takes them.
func (c *Client) Record(ctx context.Context, link authorities.Link, accept func([]byte) error) error {
	tries := shortTries
	if c.recordFailed {
		tries = 2 // a run of bad records must not take minutes
	}
	err := c.read(ctx, c.at(lcSite+vocabulary.Of(link.Scheme).LCPath()+"/"+url.PathEscape(link.ID)+".nt"), tries, maxFeedBytes, accept)
	switch c.recordFailed = err != nil; {
	case err == nil || ctx.Err() != nil || endsAllRequests(err):
		return err
	case hasStatus(err, http.StatusNotFound, http.StatusGone):
		return fmt.Errorf("%w: %w", ErrGone, err)
	}
	return fmt.Errorf("%w: %w", ErrUnusable, err)
}

// endsAllRequests is true if the server cannot be reached, or has asked to be left alone.
func endsAllRequests(err error) bool {
	network, _ := errors.AsType[*net.OpError](err)
	unreachable := network != nil && network.Op != "read" && network.Op != "write"
	return unreachable || hasStatus(err, http.StatusTooManyRequests) || errors.Is(err, errLongWait) || errors.Is(err, errRobots)
}

var changeFileName = regexp.MustCompile(`(?i)^(?:FAST|FORM)\w*?(\d{4}-\d\d-\d\d)(?: ?\(\d+\))?\.mrc$`)

// ChangeFileDate reads the date in the name of one of FAST's files of changes. It is zero for any other name.
func ChangeFileDate(name string) (date time.Time) {
	if m := changeFileName.FindStringSubmatch(name); m != nil {
		date, _ = time.Parse(time.DateOnly, m[1])
	}
	return date
}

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
	slices.SortStableFunc(links, func(a, b *url.URL) int { return ChangeFileDate(fileName(a)).Compare(ChangeFileDate(fileName(b))) })
	for _, link := range links {
		date := ChangeFileDate(fileName(link))
		if date.IsZero() || !wanted(fileName(link), date) {
			continue
		}
		var content []byte
		err := c.read(ctx, link, shortTries, maxChangeBytes, func(body []byte) error {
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
