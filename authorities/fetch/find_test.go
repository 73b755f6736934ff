package fetch

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func page(links ...string) http.HandlerFunc {
	return answering(200, `<html><a href="`+strings.Join(links, `">file</a><a href="`)+`">file</a></html>`, "Content-Type", "text/html")
}

func TestFind_PrefersThePagesLink(t *testing.T) {
	s := newSite(t)
	s.set(pagePath, page("subjects.skosrdf.nt.gz", "childrensSubjects.madsrdf.nt.gz", "ftp://x/subjects.madsrdf.nt.gz", "../new/subjects.madsrdf.nt.gz?v=2"))
	s.set("/new/subjects.madsrdf.nt.gz", http.RedirectHandler("/store/1", http.StatusFound).ServeHTTP)
	s.set("/store/1", serving(packed(2)))
	f := s.wantFile(s.client(""), packed(2))
	if f.Name != "subjects.madsrdf.nt.gz" || f.Authority != "lcsh" || !f.Modified.Equal(publishedOn) {
		t.Errorf("got %+v", f)
	}
}

func TestFind_TakesTheNewestVIAFDump(t *testing.T) {
	s := newSite(t)
	s.set("/en/viaf/data", page("/viaf-20240804-clusters-rdf.nt.gz", "/viaf-20270101-clusters-rdf.nt.gz", "/viaf-20280101-clusters-marc21.xml.gz"))
	s.set("/viaf-20270101-clusters-rdf.nt.gz", serving(packed(1)))
	if f, err := s.client("").Find(t.Context(), "VIAF"); err != nil || f.Name != "viaf-20270101-clusters-rdf.nt.gz" {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestFind_FallsBackOnTheKnownAddress(t *testing.T) {
	for name, handler := range map[string]http.HandlerFunc{
		"gone": http.NotFound, "failing": answering(500, ""), "no link": page("/about"), "dead link": page("/old/subjects.madsrdf.nt.gz"),
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.set(pagePath, handler)
			s.wantFile(s.client(""), packed(1))
		})
	}
	s := newSite(t)
	s.set(filePath, nil)
	_ = s.wantError("there is no file at")
}

func TestFind_WithoutHEAD(t *testing.T) {
	s := newSite(t)
	s.set(filePath, answering(405, ""))
	s.play(serving(packed(1)))
	if f, err := s.client("").Find(t.Context(), "lcsh"); err != nil || f.Size != int64(len(packed(1))) {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestFind_StopsWhenThePageSaysTooMany(t *testing.T) {
	s := newSite(t)
	s.set(pagePath, answering(429, "", "Retry-After", "20"))
	_ = s.wantError("429")
	if got := s.requests("HEAD"); len(got) > 0 || s.clock.sleeps[0] != 20*time.Second {
		t.Errorf("went on to %q after waiting %v", got, s.clock.sleeps)
	}
}

func TestFind_ARefusalIsFinal(t *testing.T) {
	s := newSite(t)
	s.set(filePath, answering(403, errorPage))
	refused, ok := errors.AsType[*RefusedError](s.wantError("403"))
	if !ok || refused.URL != s.URL+filePath || refused.Page != s.URL+pagePath {
		t.Errorf("got %+v", refused)
	}
	if diff := cmp.Diff([]string{"GET /robots.txt", "GET " + pagePath, "HEAD " + filePath}, s.requests("")); diff != "" {
		t.Error(diff)
	}

	s = newSite(t)
	s.play(answering(403, errorPage))
	if _, ok := errors.AsType[*RefusedError](s.wantError("403")); !ok || len(s.requests("GET "+filePath)) != 1 {
		t.Error("a refusal of the download itself was not final")
	}
}

func TestRobots(t *testing.T) {
	s := newSite(t)
	s.set("/robots.txt", answering(200, "User-agent: *\nCrawl-delay: 3\n"))
	s.wantFile(s.client(""), packed(1))
	if log := s.requests(""); len(log) != 4 || !slices.Equal(s.clock.sleeps, slices.Repeat([]time.Duration{3 * time.Second}, 3)) {
		t.Errorf("%q were spaced by %v", log, s.clock.sleeps)
	}

	s = newSite(t)
	s.set("/robots.txt", answering(200, "User-agent: *\nDisallow: /download/$\n"))
	s.wantFile(s.client(""), packed(1))
	if log := s.requests(""); slices.Contains(log, "GET "+pagePath) {
		t.Errorf("read a forbidden page: %q", log)
	}

	for words, robots := range map[string]http.HandlerFunc{
		"robots.txt forbids": answering(200, "User-agent: *\nAllow: /\n\nUser-agent: authrecon\nDisallow: /\n"),
		"every 24h":          answering(200, "User-agent: *\nCrawl-delay: 86400\n"),
		"503":                answering(503, ""),
	} {
		s = newSite(t)
		s.set("/robots.txt", robots)
		_ = s.wantError(words)
		if log := slices.Compact(s.requests("")); len(log) != 1 {
			t.Errorf("%s: went on to %q", words, log)
		}
	}
}

func TestMirror_Layouts(t *testing.T) {
	for _, path := range []string{"/", "/authorities/", "/download/authorities/", "/listed/"} {
		s := newSite(t)
		// The client fails the test if it follows the copied link to another port.
		s.set("/m/", page("http://127.0.0.1:1/subjects.madsrdf.nt.gz", "listed/subjects.madsrdf.nt.gz"))
		s.set("/m"+path+"subjects.madsrdf.nt.gz", func(w http.ResponseWriter, r *http.Request) {
			if _, password, _ := r.BasicAuth(); password != "secret" {
				t.Errorf("%s came without the password", r.URL)
			}
			serving(packed(2))(w, r)
		})
		f := s.wantFile(s.client(strings.Replace(s.URL, "//", "//me:secret@", 1)+"/m"), packed(2))
		if strings.Contains(f.URL, "secret") {
			t.Errorf("the password shows in %s", f.URL)
		}
	}
}

func TestProxyVariables(t *testing.T) {
	s := newSite(t)
	for _, name := range []string{"NO_PROXY", "no_proxy", "http_proxy"} {
		t.Setenv(name, "")
	}
	t.Setenv("HTTP_PROXY", s.URL)
	s.set(filePath, func(w http.ResponseWriter, r *http.Request) {
		if r.RequestURI != "http://mirror.localhost"+filePath {
			t.Errorf("the proxy was asked for %s", r.RequestURI)
		}
		serving(packed(1))(w, r)
	})
	s.wantFile(s.client("http://mirror.localhost"), packed(1))
}

func TestNew_Refusals(t *testing.T) {
	s := newSite(t)
	s.client("")
	if _, err := New(Options{Dir: s.dir}); err == nil || !strings.Contains(err.Error(), "another fetch") {
		t.Errorf("got %v", err)
	}
	if _, err := New(Options{Dir: t.TempDir(), Mirror: "dumps"}); err == nil || !strings.Contains(err.Error(), "authrecon load") {
		t.Errorf("got %v", err)
	}
}

func TestCheckSpace(t *testing.T) {
	c := newSite(t).client("")
	if space, err := c.CheckSpace(nil); err != nil || space.Free <= 0 {
		t.Fatalf("the real disk: %+v, %v", space, err)
	}
	files := []*File{{Size: 1000, Held: 400, source: dataset{room: 2}}, {source: dataset{size: 100, room: 3}}}
	for free, want := range map[int64]error{3000: nil, 2999: ErrNoSpace} {
		c.freeSpace = func(string) (int64, error) { return free, nil }
		if space, err := c.CheckSpace(files); !errors.Is(err, want) || space != (Space{700, 2300, free}) {
			t.Errorf("got %+v, %v", space, err)
		}
	}
}

func TestFind_GoesOnAfterARefusal(t *testing.T) {
	const xml, triples = "/download/yearly/viaf-20240804-clusters.xml.gz", "/download/yearly/viaf-20240804-clusters-rdf.nt.gz"
	refusingGET := func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet {
			w.WriteHeader(http.StatusForbidden)
		}
	}
	for name, test := range map[string]struct {
		first, second http.HandlerFunc
		want          string
	}{
		"both are there":          {serving(packed(1)), serving(packed(2)), xml},
		"the first is refused":    {answering(403, errorPage), serving(packed(2)), triples},
		"only its GET is refused": {refusingGET, serving(packed(2)), triples},
		"the second is missing":   {answering(403, errorPage), http.NotFound, "refused " + xml},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.set(xml, test.first)
			s.set(triples, test.second)
			c, got := s.client(""), ""
			f, err := c.Find(t.Context(), "viaf")
			if err == nil {
				_, err = c.Download(t.Context(), f)
				got = f.URL
			}
			if refused, ok := errors.AsType[*RefusedError](err); ok {
				got, err = "refused "+refused.URL, nil
			}
			if got = strings.Replace(got, s.URL, "", 1); got != test.want || err != nil {
				t.Errorf("got %s (%v), want %s", got, err, test.want)
			}
		})
	}
}
