// Package fetch downloads the publishers' dumps.
//
// Make a Client with New, Find each file, check the disk with CheckSpace, then
// Download. A download that breaks off resumes, in this run or a later one. The
// client says who it is, obeys robots.txt, and does not ask again at an address that has refused.
package fetch

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"authrecon/authorities"
)

// Options configure a Client. Only Dir is required.
type Options struct {
	// Dir holds the downloads, and what is remembered about them.
	Dir string
	// Mirror, if set, is the address of a folder to use instead of the publishers' sites.
	Mirror string
	// Pause is the least time between two requests to a site. Its robots.txt may ask for more.
	Pause time.Duration
	// ChangesOnly makes a Client that is not for Download. It takes no lock, so it can run for days beside one that is.
	ChangesOnly bool
	// Version goes into the User-Agent.
	Version string
	// OnProgress should be quick.
	OnProgress func(Progress)
	// OnNotice is told of waits, retries and fallbacks, in a sentence.
	OnNotice func(string)
}

// Progress counts the bytes of a file. Total is 0 where it is not known.
type Progress struct {
	Name string
	// Checking is set once the file has arrived, while it is verified.
	Checking    bool
	Done, Total int64
}

// File is a dump that a server offers.
type File struct {
	// Dataset is one of Names. Authority is what the file must hold, or "" for Links.
	Dataset   string
	Authority authorities.Authority
	// Name is the file's own name, and URL its address without any password.
	Name, URL string
	// Size is 0, and Modified zero, where the server does not say.
	Size     int64
	Modified time.Time
	// SHA256 is set if this version of the file has been downloaded, now or
	// earlier, whether or not it is still on disk.
	SHA256 string
	// Held is the number of its bytes that are on disk.
	Held int64

	source  dataset
	address *url.URL
	// others are the addresses that have not been tried.
	others []*url.URL
}

// Client fetches into one folder. It is not safe for concurrent use.
type Client struct {
	options   Options
	mirror    *url.URL
	datasets  []dataset
	lock      *flock.Flock
	transport *politeTransport
	http      *http.Client
	clock     clock
	freeSpace func(dir string) (int64, error)
	// recordFailed is set if the last record that was asked for could not be had.
	recordFailed bool
}

// New returns a Client, which must be closed. It reads HTTP_PROXY, HTTPS_PROXY and NO_PROXY.
func New(options Options) (*Client, error) {
	if options.OnProgress == nil {
		options.OnProgress = func(Progress) {}
	}
	mirror, err := parseMirror(options.Mirror)
	if err != nil {
		return nil, err
	}
	c := &Client{options: options, mirror: mirror, datasets: published(), clock: systemClock{}, freeSpace: freeSpace}
	c.transport = newPoliteTransport(c)
	c.http = &http.Client{Transport: c.transport}
	c.lock = flock.New(filepath.Join(options.Dir, "lock"))
	made := os.MkdirAll(options.Dir, 0o755)
	if options.ChangesOnly && made == nil {
		return c, nil
	}
	switch locked, err := c.lock.TryLock(); {
	case made != nil || err != nil:
		return nil, fmt.Errorf("cannot write to the download folder: %w", cmp.Or(made, err))
	case !locked:
		return nil, errors.New("another fetch is running on this data folder; try again when it has finished")
	}
	return c, nil
}

// Close lets another Client use the folder.
func (c *Client) Close() error {
	c.transport.base.CloseIdleConnections()
	return c.lock.Unlock()
}

func parseMirror(text string) (*url.URL, error) {
	if text == "" {
		return nil, nil
	}
	u, err := url.Parse(strings.TrimSpace(text))
	if err != nil || u.Host == "" || u.Scheme != "http" && u.Scheme != "https" {
		return nil, errors.New("the mirror must be a folder's address that starts with http:// or https://; for files on disk, use authrecon load")
	}
	u.Path = cmp.Or(u.Path, "/")
	return u.JoinPath("/"), nil
}

// agent is the name by which robots.txt can address us.
const agent = "authrecon"

func (c *Client) userAgent() string {
	return agent + "/" + cmp.Or(c.options.Version, "0") + " (downloads authority files for local use in a library)"
}

func (c *Client) notice(format string, args ...any) {
	if c.options.OnNotice != nil {
		c.options.OnNotice(fmt.Sprintf(format, args...))
	}
}

// RefusedError means that a server does not let programs have a file. The user must save it in a browser.
type RefusedError struct {
	// Name and URL are the file's, and Page is where the publisher offers it.
	Name, URL, Page string
	Cause           error
}

func (e *RefusedError) Error() string {
	return fmt.Sprintf("%s is not given to programs (%v)", e.Name, e.Cause)
}

func (e *RefusedError) Unwrap() error { return e.Cause }

func isRefusal(err error) bool {
	return hasStatus(err, http.StatusForbidden) || errors.Is(err, errRobots)
}

// explain gives a failure with the file at address its final form.
func explain(d dataset, address *url.URL, err error) error {
	if isRefusal(err) {
		return &RefusedError{Name: fileName(address), URL: public(address), Page: d.page, Cause: err}
	}
	return fmt.Errorf("%s: %w", public(address), err)
}

// public is an address fit to show and to store.
func public(address *url.URL) string {
	u := *address
	u.User, u.RawQuery, u.Fragment = nil, "", ""
	return u.String()
}
