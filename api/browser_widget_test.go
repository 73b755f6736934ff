package api

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"authrecon/internal/testenv/browser"

	"github.com/chromedp/chromedp/kb"
)

const (
	twainHeading = "Twain, Mark, 1835-1910"
	twainURI     = "http://id.loc.gov/authorities/names/n79021164"
	creatorForm  = `<label>Creators <input id="creator" data-authrecon="name" data-authrecon-separator=";" data-authrecon-uri="item[uri]" value="%s"></label>
		<input id="uri" name="item[uri]" value="%s"><input id="next">`
)

// openForm serves a cataloguing form from an origin of its own, under a strict policy.
func openForm(t *testing.T, b browser.Tab, script, creators, uris string) {
	t.Helper()
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src http://127.0.0.1:*")
		_, _ = fmt.Fprintf(w, `<!doctype html><meta charset="utf-8"><script src="%s"></script><form>`+creatorForm+`</form>`, script, creators, uris)
	}))
	t.Cleanup(site.Close)
	b.Open(site.URL)
	b.Has("#creator", "role", "combobox")
}

func browseWidget(t *testing.T, b browser.Tab) {
	ts := newProtocolServer(t, Options{APIKey: "s3cret"})
	openForm(t, b, ts.URL+"/widget.js?api_key=s3cret", "", "")
	b.Has("label", "innerText", "Creators ")

	b.TypeInto("#creator", "tven")
	b.Shows("[role=option]", "Tven, Mark, 1835-1910: use "+twainHeading)
	b.Has("#creator", "ariaExpanded", "true")
	b.Has(".authrecon-unseen", "textContent", "1 suggestion")
	b.Press(kb.Escape)
	b.Has("#creator", "ariaExpanded", "false")
	b.Press(kb.ArrowDown)
	b.Has("[role=option]", "ariaSelected", "false")
	b.Press(kb.ArrowDown)
	b.Has("#creator", `getAttribute("aria-activedescendant")`, b.Eval(`document.querySelector("[aria-selected=true]").id`))
	b.Press(kb.Enter)
	b.Has("#creator", "value", twainHeading)
	b.Has("#uri", "value", twainURI)

	b.Press("; Local, Lee;riverside")
	b.Shows("[role=option]", "Riverside Pilots")
	b.Click("[role=option]")
	b.Has("#creator", "value", twainHeading+"; Local, Lee; Riverside Pilots Association")
	b.Has("#uri", "value", twainURI+"; ; http://id.loc.gov/authorities/names/n00000004")

	b.Eval(`document.forms[0].append(Object.assign(document.querySelector("#next").cloneNode(), {id: "added"})), added.dataset.authrecon = "subject"`)
	b.Has("#added", "role", "combobox")
	b.TypeInto("#added", "script alert")
	b.Shows("#added + * [role=option]", protocolMarkup)
}

func browseWidgetURIs(t *testing.T, b browser.Tab) {
	script := newProtocolServer(t, Options{}).URL + "/widget.js"
	openForm(t, b, script, "Old, Ann; Old, Bea", "urn:ann; urn:bea")
	b.TypeInto("#creator", kb.End+"x")
	b.Has("#uri", "value", "urn:ann; ")
	b.Press(kb.Backspace)
	b.Has("#uri", "value", "urn:ann; urn:bea")

	openForm(t, b, script, "Old, Ann; Old, Bea", "urn:whose")
	b.TypeInto("#creator", kb.End+"; twain")
	b.Click("[role=option]")
	b.Shows(".authrecon-note", "left alone")
	b.Has("#uri", "value", "urn:whose")
}

func browseWidgetHint(t *testing.T, b browser.Tab) {
	openForm(t, b, newProtocolServer(t, Options{}).URL+"/widget.js", "", "")
	b.TypeInto("#creator", "Margaret Ashby")
	b.Shows(".authrecon-note", "Use “Ashby, Margaret”")
	b.Shows(".authrecon-note", "Not in the authority files")
	b.Press(kb.Tab + kb.Enter)
	b.Has("#creator", "value", "Ashby, Margaret")
	b.Has("#uri", "value", "")
}

func browseWidgetFailures(t *testing.T, b browser.Tab) {
	service := newProtocolServer(t, Options{}).service
	asked, release := make(chan struct{}, 1), make(chan struct{})
	slow := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Query().Get("q") == "smith" {
			asked <- struct{}{}
			select {
			case <-release:
			case <-r.Context().Done():
			}
		}
		service.ServeHTTP(w, r)
	}))
	defer slow.Close()
	openForm(t, b, slow.URL+"/widget.js", "", "")

	b.TypeInto("#creator", "smith")
	b.Until("true", "a request for smith", func(string) bool { return len(asked) > 0 })
	b.Press(", john, 19")
	b.Has("[role=listbox]", "childElementCount", "1")
	close(release)
	b.Until(`performance.getEntriesByType("resource").map((r) => r.name)`, "the late reply", func(got string) bool { return strings.Contains(got, "q=smith&") })
	b.Eval(`setTimeout(() => document.title = "settled", 100)`)
	b.Has("title", "text", "settled")
	b.Has("[role=listbox]", "childElementCount", "1")

	slow.Close()
	b.Press("3")
	b.Shows(".authrecon-note", "does not answer")
	b.Has("#creator", "ariaExpanded", "false")
	b.Has("#creator", "value", "smith, john, 193")
}
