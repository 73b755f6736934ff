package api

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"authrecon/internal/testenv/browser"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"authrecon/authorities"
	"authrecon/internal/testenv"
)

// browseClean uploads a real export, reviews it by keyboard, reloads, downloads, and uses the decisions again.
func browseClean(t *testing.T, b browser.Tab) {
	const typed, chosen, stem = "Robinson, Frank B.", "Robinson, Frank B. (Frank Bruce), 1886-1948", "contentdm-idaho-psychiana"
	export := testenv.Shared(t, "data", "exports", stem+".csv")
	ts := newTestServer(t, Options{APIKey: "s3cret"},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000001", Heading: chosen, Type: authorities.Person, Occupations: []string{"Pharmacists"}},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000002", Heading: "Robinson, Frank B. (Frank Bell), 1880-1961", Type: authorities.Person},
		&authorities.Record{Authority: authorities.LCSH, ID: "sh00000001", Heading: "Portraits", Type: authorities.Topic})
	b.Open(ts.URL + "/?api_key=s3cret#/clean")
	b.Upload("#file", export)
	b.Shows("#columns", "114 items")
	b.Has(`[aria-label="What to do with creator"]`, "value", "name")
	b.Choose(`[aria-label="What to do with recipient"]`, "ignore")
	b.Click("#start")

	b.Has("#value", "textContent", typed)
	b.Shows(".legend", "0 decided")
	b.Shows(".namesakes", "Pharmacists")
	b.Shows(".context cite", "")
	b.Audit("the review")
	b.Press("k")
	b.Shows(".legend", "1 decided")
	b.Press("u")
	b.Shows(".legend", "0 decided")
	b.Has("#value", "textContent", typed)
	b.Press(b.Eval(`[...document.querySelectorAll(".namesakes h3")].findIndex((h) => h.textContent.includes("Bruce")) + 1`))
	b.Shows(".legend", "1 decided")

	b.Do(chromedp.Reload())
	b.Shows(".legend", "1 decided")
	b.Choose("#filter-list", "decided")
	b.Shows("#hand", "Your decision: "+chosen)
	cleaned := b.Download("#download-file", stem+"-clean.csv")
	before, after := readCSV(t, export), readCSV(t, cleaned)
	from, to, replaced := slices.Index(before[0], "creator"), slices.Index(after[0], "creator"), 0
	for i, row := range before {
		if row[from] == typed && after[i][to] == chosen && slices.Contains(after[i], "http://id.loc.gov/authorities/names/n00000001") {
			replaced++
		}
	}
	if len(after) != len(before) || replaced != 17 {
		t.Errorf("%d rows of %d came back, and %d have the decision, want 17", len(after), len(before), replaced)
	}

	decisions := b.Download("#download-decisions", stem+"-decisions.csv")
	if records, err := os.ReadFile(b.Download("#download-records", stem+"-authorities.mrc")); err != nil || !bytes.Contains(records, []byte("(Frank Bruce)")) {
		t.Errorf("the authority records: %q, %v", records, err)
	}
	if list := readCSV(t, b.Download("#download-list", stem+"-local-list.csv")); len(list) < 100 || list[0][2] != "variants" {
		t.Errorf("the local list has %d rows", len(list))
	}
	b.Choose("#filter-list", "review")
	b.TypeInto("#other", "My own form"+kb.Enter)
	b.Shows(".legend", "2 decided")
	b.Shows("#saved", "Download again")
	b.Eval(`window.confirm = () => true`)
	b.Click("#another + button")
	b.Upload("#file", export)
	b.Upload("[name=earlierDecisions]", decisions)
	b.Shows(".settings", "Remove "+stem)
	b.Click("#start")
	b.Choose("#filter-list", "decided")
	b.Has("#value", "textContent", typed)
	b.Shows("#review", chosen)
	b.Shows("#position", "1 of 1")
}

// browseReload uses a file so large that the browser stores it apart, and hands it back late.
func browseReload(t *testing.T, b browser.Tab) {
	b.Do(chromedp.EmulateViewport(1366, 768))
	b.Open(newStarterServer(t, Options{}).URL + "/#/clean")
	b.Upload("#file", testenv.Shared(t, "data", "exports", "marc-library-carpentry.mrc"))
	b.Click("#start")
	const buttons = `JSON.stringify([...document.querySelectorAll(".verdicts button, #other")].map((e) => e.getBoundingClientRect()))`
	b.Shows("#position", "1 of ")
	first := b.Eval(buttons)
	for i := range 12 {
		b.TypeInto("#review", "n")
		b.Shows(".legend", fmt.Sprint(i+1, " decided"))
		b.Has("#hand", "getBoundingClientRect().bottom <= innerHeight && scrollY === 0", "true")
		b.Has("#hand", "scrollHeight <= document.querySelector('#hand').clientHeight", "true")
		if now := b.Eval(buttons); now != first {
			t.Fatalf("the buttons moved from %s to %s", first, now)
		}
		if i%4 == 3 {
			b.Do(chromedp.Reload())
			b.Shows(".legend", fmt.Sprint(i+1, " decided"))
		}
	}
}

func browseWithoutStorage(t *testing.T, b browser.Tab) {
	path := filepath.Join(t.TempDir(), "names.csv")
	if err := os.WriteFile(path, csvText(t, []string{"Title", "Creator"}, []string{"A", "John Smith"}), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, fault := range []string{`() => { throw new Error("denied") }`, `() => ({})`} {
		b.Open(newProtocolServer(t, Options{}).URL + "/#/search")
		b.Has("#q", "isConnected", "true")
		b.Eval(`(IDBFactory.prototype.open = ` + fault + `, location.hash = "#/clean")`)
		b.Upload("#file", path)
		b.Click("#start")
		b.Shows("main", "will not store your work")
		b.TypeInto("#review", "1")
		b.Shows(".legend", "1 decided")
	}
}

// browseManyValues shows that the page holds only the rows in sight, and decides all at once.
func browseManyValues(t *testing.T, b browser.Tab) {
	rows := [][]string{{"Title", "Subject"}}
	for i := range 50_000 {
		rows = append(rows, []string{"A", fmt.Sprint("Box ", i)})
	}
	path := filepath.Join(t.TempDir(), "boxes.csv")
	if err := os.WriteFile(path, csvText(t, rows...), 0o600); err != nil {
		t.Fatal(err)
	}
	b.Open(newProtocolServer(t, Options{}).URL + "/#/clean")
	b.Upload("#file", path)
	b.Click("#start")
	b.Shows("#position", "1 of 50,000")
	b.Eval(`document.querySelector("#values").scrollTop = 1e9`)
	b.Has(`[aria-rowindex="50001"]`, "parentElement.children.length < 60", "true")
	b.Click("#select-all")
	b.Click("#leave-all")
	b.Shows("dialog", "50,000 values")
	b.Audit("a preview")
	b.Click("#confirm")
	b.Shows(".legend", "50,000 decided")
	b.TypeInto("#review", "u")
	b.Shows(".legend", "50,000 not found")
	b.TypeInto("#filter-words", "box 49999")
	b.Shows("#position", "1 of 1")
}

func browseCleanFailures(t *testing.T, b browser.Tab) {
	ts := newProtocolServer(t, Options{})
	write := func(name string, content []byte) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	b.Open(ts.URL + "/#/clean")
	b.Upload("#file", write("picture.png", []byte("\x89PNG\r\n\x1a\n"+strings.Repeat("\x00\x00\x00\x01\x02", 40))))
	b.Shows("#columns [role=alert]", "could not be read")
	b.Has("#start", "disabled", "true")

	b.Click("#another")
	b.Upload("#file", write("odd.csv", csvText(t, []string{"Box", "Penned"}, []string{"1", "John Smith"})))
	b.Shows("#columns", "No column is set to be cleaned")
	b.Has("#start", "disabled", "true")
	b.TypeInto(`[aria-label="What to do with Penned"]`, kb.Home)
	b.Has("#start", "disabled", "false")

	ts.Close()
	b.Click("#start")
	b.Shows("main", "The file could not be cleaned. The service does not answer")
}

func csvText(t *testing.T, rows ...[]string) []byte {
	t.Helper()
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

func readCSV(t *testing.T, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text, []byte("\uFEFF")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}
