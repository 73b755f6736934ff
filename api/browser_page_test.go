package api

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/internal/testenv/browser"

	webpage "authrecon/api/internal/page"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func browseSearch(t *testing.T, b browser.Tab) {
	ts := newProtocolServer(t, Options{})
	b.Open(ts.URL)
	b.TypeInto("#q", "John Smith"+kb.Enter)
	b.Shows("#results", "3 candidates, but no sure match")
	b.Shows("#results", "Covers several people")
	b.Shows("footer", "ODC Attribution License")
	b.Has("#banner", "hidden", "true")

	b.Open(ts.URL + "/#/search?q=" + url.QueryEscape("Mark Twain, 1835-1910"))
	b.Shows(".sure .reason", ".")
	b.Click(".sure h2 a")
	b.Shows("h1", twainHeading)
	for _, text := range []string{twainURI, "Tven, Mark", "Smith, John, 1580-1631", "n00000099 (not loaded)", "viaf.org/viaf/50566653", "$aTwain, Mark,$d1835-1910"} {
		b.Shows(".record", text)
	}
	b.Eval(`navigator.clipboard.writeText = async (text) => { document.body.dataset.copied = text }`)
	b.Click(`[aria-label="Copy the URI"]`)
	b.Has("body", "dataset.copied", twainURI)
	b.Click(`.record a[href="#/record/n00000001"]`)
	b.Shows(".record", "It is not an identifier")

	b.Do(chromedp.EmulateViewport(360, 700))
	for view, heading := range map[string]string{"record/n79021164": "Twain", "connect": "Connect", "authorities": "Authority", "clean": "Clean", "search": "Find", "changes": "hange", "browse?q=Smith": "rowse"} {
		b.Eval(`location.hash = "#/` + view + `"`)
		b.Shows("h1", heading)
		b.Has("html", "scrollWidth <= innerWidth", "true")
		b.Audit(view)
	}

	b.Open(ts.URL + "/#/search?q=twain&authority=tgm")
	b.Shows("[role=alert]", "not loaded")
	ts.Close()
	b.Click(`nav a[href="#/connect"]`)
	b.Shows("[role=alert]", "does not answer")
}

func browsePrefixAndKey(t *testing.T, b browser.Tab) {
	told := newProtocolServer(t, Options{APIKey: "s3cret", BaseURL: "https://library.example/tools/auth"})
	untold := newProtocolServer(t, Options{APIKey: "s3cret"})
	for entry, handler := range map[string]http.Handler{"/tools/auth": told.service, "/tools/auth/": http.StripPrefix("/tools/auth", untold.service)} {
		mux := http.NewServeMux()
		mux.Handle("/tools/", handler)
		proxy := httptest.NewServer(mux)
		t.Cleanup(proxy.Close)
		b.Open(proxy.URL + entry + "?api_key=s3cret#/connect")
		b.Shows("#openrefine code", proxy.URL+"/tools/auth/reconcile?api_key=s3cret")
		b.Shows("#widget .copyable", proxy.URL+"/tools/auth/widget.js?api_key=s3cret")
		b.TypeInto("[name=creator]", "twain m")
		b.Click("[role=option]")
		b.Has("[name=creator_uri]", "value", twainURI)
	}
}

func browseStarterSample(t *testing.T, b browser.Tab) {
	b.Open(newStarterServer(t, Options{}).URL)
	b.Shows("#banner", "Starter sample")
	b.Shows(".examples", "Try")
	for _, address := range strings.Fields(b.Eval(`[...document.querySelectorAll(".examples a")].map((a) => a.href).join(" ")`)) {
		b.Open(address)
		b.Shows(".candidates", "Score")
	}
	b.Click("#banner a")
	b.Shows("main", "authrecon fetch lcnaf")
}

// browseMarkup finds the text on each view. Had it become markup, the text would be missing and the policy would object.
func browseMarkup(t *testing.T, b browser.Tab) {
	ts := newProtocolServer(t, Options{Workspace: t.TempDir(), Personal: true})
	b.Open(ts.URL + "/#/search?q=" + url.QueryEscape(protocolMarkup))
	b.Has("#q", "value", protocolMarkup)
	b.Shows(".candidates h2", protocolMarkup)
	b.Click(".candidates h2 a")
	b.Has("h1", "textContent", protocolMarkup)
	b.Shows(".record", "1"+protocolMarkup)
	b.Open(ts.URL + "/#/record/" + url.PathEscape("<b>x</b>"))
	b.Shows("[role=alert]", "<b>x</b>")

	const value, name = `=1+<i>"Quill"</i>, 'Ada'`, "a & 'é'"
	path := filepath.Join(t.TempDir(), name+".csv")
	if err := os.WriteFile(path, csvText(t, []string{"Title", "Creator", "<u>Note</u>"}, []string{protocolMarkup, value, "x"}), 0o600); err != nil {
		t.Fatal(err)
	}
	b.Open(ts.URL + "/#/clean")
	b.Upload("#file", path)
	b.Shows("#columns", protocolMarkup)
	b.Click("#columns summary")
	b.Shows("#columns", "<u>Note</u>")
	b.Click("#start")
	find(b, value)
	b.Shows("#review", protocolMarkup)
	search(b, "script alert")
	b.Shows(".namesakes", protocolMarkup)
	b.Press("1")
	b.Shows("dialog", value)
	b.Click(firstAnswer)
	b.Shows(".legend", "1 decided")
	b.Choose("#filter-list", "decided")
	b.Shows("#review", "Decided: "+protocolMarkup)
	if rows := readCSV(t, b.Download("#download-file", name+"-clean.csv")); rows[1][1] != protocolMarkup {
		t.Errorf("the decision was not applied: %q", rows)
	}
}

func TestPage_FilesAndPolicy(t *testing.T) {
	ts := newProtocolServer(t, Options{})
	page := ts.get("/").want(200, `src="./assets/main.js"`)
	if policy := page.Header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Error(policy)
	}
	widget := ts.get("/widget.js").want(200)
	ts.get("/widget.js", "If-None-Match", widget.Header.Get("ETag")).want(304)
	for _, name := range webpage.Assets("*") {
		if ts.get("/"+name).want(200).Header.Get("Content-Type") == "" {
			t.Errorf("%s has no media type", name)
		}
	}
}
