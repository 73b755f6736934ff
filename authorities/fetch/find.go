package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"authrecon/internal/packfile"

	"github.com/gocolly/colly/v2"
)

// Find asks for the current file of one of Names, without downloading it.
func (c *Client) Find(ctx context.Context, name string) (*File, error) {
	d, err := lookUp(c.datasets, name)
	if err != nil {
		return nil, err
	}
	if c.transport.only = ""; c.options.ChangesOnly && c.mirror != nil {
		c.transport.only = c.mirror.Host
	}
	addresses, err := c.addresses(ctx, d)
	if err != nil {
		return nil, err
	}
	f, err := c.findAmong(ctx, d, append(addresses, c.packAddresses(d)...))
	if f == nil && err == nil {
		err = fmt.Errorf("there is no file at %s; look for it on %s, save it, and use authrecon load", public(addresses[0]), d.page)
	}
	return f, err
}

// findAmong goes on to the next address if a file is missing or refused, since some hosts refuse what they do not have.
// If none has it, the file is nil and the error is the first refusal, if any.
func (c *Client) findAmong(ctx context.Context, d dataset, addresses []*url.URL) (_ *File, refusal error) {
	for i, address := range addresses {
		var offered version
		err := c.retry(ctx, shortTries, func() (err error) {
			offered, err = c.probe(ctx, address)
			return err
		})
		switch {
		case hasStatus(err, http.StatusNotFound, http.StatusGone):
		case isRefusal(err):
			refusal = cmp.Or(refusal, explain(d, address, err))
		case err != nil:
			return nil, cmp.Or(refusal, explain(d, address, err))
		default:
			f := &File{Dataset: d.name, Authority: d.authority, Name: fileName(address), URL: public(address), source: d, address: address, others: addresses[i+1:]}
			f.describe(offered)
			return f, c.recall(f, offered)
		}
	}
	return nil, refusal
}

// addresses lists where the file may be: first where the download page says, then where it used to be.
func (c *Client) addresses(ctx context.Context, d dataset) ([]*url.URL, error) {
	if c.mirror != nil && strings.HasSuffix(c.mirror.Path, packfile.Extension+"/") {
		pack := *c.mirror
		pack.Path = strings.TrimSuffix(pack.Path, "/")
		return []*url.URL{&pack}, nil
	}
	pages, known := c.locate(d.page), c.locate(d.known...)
	cause := errors.New("it has no link to the file")
	for _, page := range pages {
		links, err := c.linksOn(ctx, page, d.pattern)
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case len(links) > 0:
			return unique(append(newestOf(links), known...)), nil
		case hasStatus(err, http.StatusTooManyRequests), errors.Is(err, errLongWait):
			return nil, fmt.Errorf("%s: %w", public(page), err)
		case err != nil:
			cause = err
		}
	}
	// A mirror need not have a page.
	if c.mirror == nil {
		c.notice("The page %s was of no help (%v), so the last known address is tried.", d.page, cause)
	}
	return known, nil
}

// packAddresses are where a mirror that lacks the publisher's file may have a pack of it.
func (c *Client) packAddresses(d dataset) []*url.URL {
	if c.mirror == nil || d.authority == "" {
		return nil
	}
	return []*url.URL{c.mirror.JoinPath(d.name + packfile.Extension), c.mirror.JoinPath("authorities" + packfile.Extension)}
}

// locate turns the publisher's addresses into those to use. A mirror may hold all
// files in one folder, or copy the publisher's folders with or without /download.
func (c *Client) locate(addresses ...string) []*url.URL {
	var located []*url.URL
	for _, address := range addresses {
		u, err := url.Parse(address)
		if err != nil {
			continue
		}
		if c.mirror == nil {
			located = append(located, u)
			continue
		}
		_, name := path.Split(u.Path)
		if !strings.HasSuffix(name, ".gz") && !strings.HasSuffix(name, ".zip") {
			name = "/" // a page, whose stand-in is the folder's listing
		}
		located = append(located, c.mirror.JoinPath(name), c.mirror.JoinPath(strings.TrimPrefix(u.Path, "/download")), c.mirror.JoinPath(u.Path))
	}
	return unique(located)
}

func unique(addresses []*url.URL) []*url.URL {
	seen := map[string]bool{}
	return slices.DeleteFunc(addresses, func(u *url.URL) bool {
		repeated := seen[u.String()]
		seen[u.String()] = true
		return repeated
	})
}

func fileName(address *url.URL) string { return path.Base(address.Path) }

// maxPageBytes is where a download page is cut off.
const maxPageBytes = 4 << 20

// newestOf takes links in order of name, and gives the last two, the newest first: VIAF offers each dump in two forms.
func newestOf(links []*url.URL) []*url.URL {
	links = links[max(len(links)-2, 0):]
	slices.Reverse(links)
	return links
}

// linksOn lists the page's links to files whose names fit the pattern, in the order of those names.
func (c *Client) linksOn(ctx context.Context, page *url.URL, pattern *regexp.Regexp) (links []*url.URL, err error) {
	// The transport obeys robots.txt, because Colly would apply it to pages only, and without the crawl delay.
	collector := colly.NewCollector(colly.StdlibContext(ctx), colly.UserAgent(c.userAgent()), colly.MaxBodySize(maxPageBytes), colly.AllowURLRevisit())
	collector.WithTransport(c.transport)
	collector.SetRequestTimeout(0)
	collector.OnHTML("a[href]", func(a *colly.HTMLElement) {
		link, err := url.Parse(a.Request.AbsoluteURL(a.Attr("href")))
		if err == nil && c.mayFollow(page, link) && pattern.MatchString(fileName(link)) {
			links = append(links, link)
		}
	})
	var refusal error
	collector.OnError(func(r *colly.Response, _ error) {
		if r.StatusCode != 0 && r.Headers != nil {
			refusal = c.statusError(r.StatusCode, *r.Headers)
		}
	})
	err = c.retry(ctx, shortTries, func() error {
		refusal = nil
		if err := collector.Visit(page.String()); refusal == nil {
			return err
		}
		return refusal
	})
	slices.SortStableFunc(links, func(a, b *url.URL) int { return strings.Compare(fileName(a), fileName(b)) })
	return slices.CompactFunc(links, func(a, b *url.URL) bool { return fileName(a) == fileName(b) }), err
}

// mayFollow keeps a secure page from leading to an insecure file, and a mirror's
// copy of a page from leading back to the publisher.
func (c *Client) mayFollow(page, link *url.URL) bool {
	return (link.Scheme == "https" || link.Scheme == page.Scheme) && (c.mirror == nil || strings.EqualFold(link.Host, c.mirror.Host))
}

// probe asks what the server has at the address.
func (c *Client) probe(ctx context.Context, address *url.URL) (version, error) {
	response, err := c.request(ctx, http.MethodHead, address, nil)
	if hasStatus(err, http.StatusMethodNotAllowed, http.StatusNotImplemented) {
		response, err = c.request(ctx, http.MethodGet, address, http.Header{"Range": {"bytes=0-0"}})
	}
	if err != nil {
		return version{}, err
	}
	defer response.Body.Close()
	offered, _ := versionOf(response)
	return offered, nil
}

// request fails unless the answer is the file or a part of it.
func (c *Client) request(ctx context.Context, method string, address *url.URL, header http.Header) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, address.String(), nil)
	if err != nil {
		return nil, err
	}
	if header != nil {
		request.Header = header
	}
	request.Header.Set("Accept-Encoding", "identity")
	response, err := c.http.Do(request)
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusPartialContent {
		_ = response.Body.Close()
		return nil, c.statusError(response.StatusCode, response.Header)
	}
	return response, nil
}
