package api

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	webpage "authrecon/api/internal/page"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func browseSearch(t *testing.T, b browserTab) {
	ts := newProtocolServer(t, Options{})
	b.open(ts.URL)
	b.typeInto("#q", "John Smith"+kb.Enter)
	b.shows("#results", "3 candidates, but no sure match")
	b.shows("#results", "Covers several people")
	b.shows("footer", "ODC Attribution License")
	b.has("#banner", "hidden", "true")

	b.open(ts.URL + "/#/search?q=" + url.QueryEscape("Mark Twain, 1835-1910"))
	b.shows(".sure .reason", ".")
	b.click(".sure h2 a")
	b.shows("h1", twainHeading)
	for _, text := range []string{twainURI, "Tven, Mark", "Smith, John, 1580-1631", "n00000099 (not loaded)", "viaf.org/viaf/50566653", "$aTwain, Mark,$d1835-1910"} {
		b.shows(".record", text)
	}
	b.eval(`navigator.clipboard.writeText = async (text) => { document.body.dataset.copied = text }`)
	b.click(`[aria-label="Copy the URI"]`)
	b.has("body", "dataset.copied", twainURI)
	b.click(`.record a[href="#/record/n00000001"]`)
	b.shows(".record", "It is not an identifier")

	b.do(chromedp.EmulateViewport(360, 700))
	for view, heading := range map[string]string{"record/n79021164": "Twain", "connect": "Connect", "authorities": "Authority", "clean": "Clean", "search": "Find"} {
		b.eval(`location.hash = "#/` + view + `"`)
		b.shows("h1", heading)
		b.has("html", "scrollWidth <= innerWidth", "true")
	}

	b.open(ts.URL + "/#/search?q=twain&authority=tgm")
	b.shows("[role=alert]", "not loaded")
	ts.Close()
	b.click(`nav a[href="#/connect"]`)
	b.shows("[role=alert]", "does not answer")
}

func browsePrefixAndKey(t *testing.T, b browserTab) {
	told := newProtocolServer(t, Options{APIKey: "s3cret", BaseURL: "https://library.example/tools/auth"})
	untold := newProtocolServer(t, Options{APIKey: "s3cret"})
	for entry, handler := range map[string]http.Handler{"/tools/auth": told.service, "/tools/auth/": http.StripPrefix("/tools/auth", untold.service)} {
		mux := http.NewServeMux()
		mux.Handle("/tools/", handler)
		proxy := httptest.NewServer(mux)
		t.Cleanup(proxy.Close)
		b.open(proxy.URL + entry + "?api_key=s3cret#/connect")
		b.shows("#openrefine code", proxy.URL+"/tools/auth/reconcile?api_key=s3cret")
		b.shows("#widget .copyable", proxy.URL+"/tools/auth/widget.js?api_key=s3cret")
		b.typeInto("[name=creator]", "twain m")
		b.click("[role=option]")
		b.has("[name=creator_uri]", "value", twainURI)
	}
}

func browseStarterSample(t *testing.T, b browserTab) {
	b.open(newStarterServer(t, Options{}).URL)
	b.shows("#banner", "Starter sample")
	b.shows(".examples", "Try")
	for _, address := range strings.Fields(b.eval(`[...document.querySelectorAll(".examples a")].map((a) => a.href).join(" ")`)) {
		b.open(address)
		b.shows(".candidates", "Score")
	}
	b.click("#banner a")
	b.shows("main", "authrecon fetch lcnaf")
}

// browseMarkup finds the text on each view. Had it become markup, the text would be missing and the policy would object.
func browseMarkup(t *testing.T, b browserTab) {
	ts := newProtocolServer(t, Options{})
	b.open(ts.URL + "/#/search?q=" + url.QueryEscape(protocolMarkup))
	b.has("#q", "value", protocolMarkup)
	b.shows(".candidates h2", protocolMarkup)
	b.click(".candidates h2 a")
	b.has("h1", "textContent", protocolMarkup)
	b.shows(".record", "1"+protocolMarkup)
	b.open(ts.URL + "/#/record/" + url.PathEscape("<b>x</b>"))
	b.shows("[role=alert]", "<b>x</b>")

	const value, name = `=1+<i>"Quill"</i>, 'Ada'`, "a & 'é'"
	path := filepath.Join(t.TempDir(), name+".csv")
	if err := os.WriteFile(path, csvText(t, []string{"Title", "Creator", "<u>Note</u>"}, []string{protocolMarkup, value, "x"}), 0o600); err != nil {
		t.Fatal(err)
	}
	b.open(ts.URL + "/#/clean")
	b.upload("#file", path)
	b.shows("#columns", protocolMarkup)
	b.click("#columns summary")
	b.shows("#columns", "<u>Note</u>")
	b.click("#start")
	b.has("#value", "textContent", value)
	b.shows("#review", protocolMarkup)
	b.press("s" + "script alert")
	b.shows("[role=option]", protocolMarkup)
	b.press(kb.ArrowDown + kb.Enter)
	b.shows("#review", "Your decision: "+protocolMarkup)
	if rows := readCSV(t, b.download("#download-file", name+"-clean.csv")); rows[1][1] != protocolMarkup {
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
