package fetch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/temoto/robotstxt"
	"golang.org/x/net/http/httpproxy"
)

var (
	errRobots  = errors.New("the site's robots.txt forbids it")
	errStalled = errors.New("the server stopped sending")
)

const maxRobotsBytes = 500 << 10

// politeTransport holds every request, redirects included, to its site's robots.txt.
type politeTransport struct {
	client *Client
	base   *http.Transport
	sites  map[string]*site
	// patience is how long a body may bring nothing.
	patience time.Duration
	// only is the one host that may be asked, if set.
	only string
}

// site is what is known about one server.
type site struct {
	// rules is nil if the site has none, and err is why they could not be read.
	rules *robotstxt.Group
	err   error
	last  time.Time
}

func newPoliteTransport(c *Client) *politeTransport {
	proxy := httpproxy.FromEnvironment().ProxyFunc()
	return &politeTransport{client: c, sites: map[string]*site{}, patience: time.Minute, base: &http.Transport{
		Proxy:                 func(r *http.Request) (*url.URL, error) { return proxy(r.URL) },
		DialContext:           (&net.Dialer{Timeout: 20 * time.Second}).DialContext,
		TLSHandshakeTimeout:   20 * time.Second,
		ResponseHeaderTimeout: time.Minute,
		IdleConnTimeout:       time.Minute,
		// Ranges count the bytes as published, so nothing may unpack them on the way.
		DisableCompression: true,
	}}
}

func (t *politeTransport) RoundTrip(request *http.Request) (*http.Response, error) {
	s := t.site(request.Context(), request.URL)
	if s.err != nil {
		return nil, permanent{s.err}
	}
	pause := t.client.options.Pause
	if s.rules != nil {
		if !s.rules.Test(request.URL.RequestURI()) {
			return nil, permanent{errRobots}
		}
		if s.rules.CrawlDelay > longestWait {
			return nil, permanent{fmt.Errorf("%w more often than every %s", errRobots, s.rules.CrawlDelay)}
		}
		pause = max(pause, s.rules.CrawlDelay)
	}
	if clock := t.client.clock; pause > 0 {
		if err := clock.sleep(request.Context(), s.last.Add(pause).Sub(clock.now())); err != nil {
			return nil, err
		}
	}
	defer func() { s.last = t.client.clock.now() }()
	return t.send(request)
}

func (t *politeTransport) site(ctx context.Context, address *url.URL) *site {
	robots := (&url.URL{Scheme: address.Scheme, Host: address.Host, Path: "/robots.txt"}).String()
	s := t.sites[robots]
	if s != nil {
		return s
	}
	s = new(site)
	err := t.client.retry(ctx, shortTries, func() (err error) {
		s.rules, err = t.readRules(ctx, robots)
		return err
	})
	if err != nil {
		s.err = fmt.Errorf("cannot reach %s: %w", address.Host, err)
	}
	if s.last = t.client.clock.now(); ctx.Err() == nil {
		t.sites[robots] = s
	}
	return s
}

// readRules takes a missing or unreadable robots.txt to allow all, and a failing server to allow nothing yet.
func (t *politeTransport) readRules(ctx context.Context, address string) (*robotstxt.Group, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	response, err := (&http.Client{Transport: roundTripFunc(t.send)}).Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if err := t.client.statusError(response.StatusCode, response.Header); err.passing() {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		return nil, nil
	}
	text, err := io.ReadAll(io.LimitReader(response.Body, maxRobotsBytes))
	if err != nil {
		return nil, err
	}
	if rules, err := robotstxt.FromBytes(text); err == nil {
		return rules.FindGroup(agent), nil
	}
	return nil, nil
}

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func (t *politeTransport) send(request *http.Request) (*http.Response, error) {
	if t.only != "" && !strings.EqualFold(request.URL.Host, t.only) {
		return nil, permanent{fmt.Errorf("it leads to another host, %s, which is not followed", request.URL.Host)}
	}
	ctx, cancel := context.WithCancelCause(request.Context())
	request = request.Clone(ctx)
	request.Header.Set("User-Agent", t.client.userAgent())
	response, err := t.base.RoundTrip(request)
	if err != nil {
		cancel(nil)
		return nil, err
	}
	response.Body = &watchedBody{response.Body, t.patience, cancel}
	return response, nil
}

// watchedBody gives up on a connection that has gone quiet, as when a laptop has slept.
type watchedBody struct {
	io.ReadCloser
	patience time.Duration
	cancel   context.CancelCauseFunc
}

func (b *watchedBody) Read(p []byte) (int, error) {
	defer time.AfterFunc(b.patience, func() { b.cancel(errStalled) }).Stop()
	return b.ReadCloser.Read(p)
}

func (b *watchedBody) Close() error {
	defer b.cancel(nil)
	return b.ReadCloser.Close()
}
