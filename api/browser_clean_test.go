package api

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"authrecon/authorities"
	"authrecon/internal/testenv"
	"authrecon/internal/testenv/browser"
)

// The buttons of a dialog.
const (
	firstAnswer  = `dialog [data-answer="0"]`
	secondAnswer = `dialog [data-answer="1"]`
	noAnswer     = `dialog [data-answer="none"]`
)

func personal(t testing.TB) Options { return Options{Workspace: t.TempDir(), Personal: true} }

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// startJob takes an export as far as its review.
func startJob(b browser.Tab, page, export string) {
	b.Open(page + "#/clean")
	b.Upload("#file", export)
	b.Click("#start")
	b.Has("#review", "isConnected", "true")
}

// press waits until the value is in hand with its evidence, and then sends keys to the review.
func press(b browser.Tab, value, keys string) {
	if value != "" {
		b.Has("#value", "textContent", value)
	}
	b.Has("#review:not([aria-busy]) #hand", "dataset.ready", "true")
	b.TypeInto("#review", keys)
}

// keyFor is the number of the candidate that shows this text.
func keyFor(b browser.Tab, text string) string {
	b.Shows(".namesakes", text)
	return b.Eval(fmt.Sprintf(`[...document.querySelectorAll(".namesakes h4")].findIndex((h) => h.textContent.includes(%q)) + 1`, text))
}

// find puts a value in hand, whatever its status.
func find(b browser.Tab, value string) {
	b.Choose("#filter-list", "")
	b.Eval(fmt.Sprintf(`(i => { i.value = %q; i.dispatchEvent(new Event("input")) })(document.querySelector("#filter-words"))`, value))
	b.Has("#value", "textContent", value)
}

// otherDownload takes the one in this place of the dialog.
func otherDownload(b browser.Tab, place int, name string) string {
	return b.DownloadBy(name, "#download-more", fmt.Sprintf(`dialog [data-answer="%d"]`, place))
}

// browseClean uploads a real export, reviews it by keyboard, reloads, and downloads.
func browseClean(t *testing.T, b browser.Tab) {
	const typed, chosen, stem = "Robinson, Frank B.", "Robinson, Frank B. (Frank Bruce), 1886-1948", "contentdm-idaho-psychiana"
	export := testenv.Shared(t, "data", "exports", stem+".csv")
	ts := newTestServer(t, personal(t),
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000001", Heading: chosen, Type: authorities.Person, Occupations: []string{"Pharmacists"}},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000002", Heading: "Robinson, Frank B. (Frank Bell), 1880-1961", Type: authorities.Person},
		&authorities.Record{Authority: authorities.LCSH, ID: "sh00000001", Heading: "Portraits", Type: authorities.Topic})
	b.Open(ts.URL + "/#/clean")
	b.Upload("#file", export)
	b.Shows("#columns", "114 items")
	b.Has(`[aria-label="What to do with creator"]`, "value", "name")
	b.Choose(`[aria-label="What to do with recipient"]`, "ignore")
	b.Click("#start")

	b.Shows(".legend", "0 decided")
	b.Shows(".namesakes", "Pharmacists")
	b.Audit("the review")
	press(b, typed, "k")
	b.Shows(".legend", "1 decided")
	b.Do(chromedp.Reload())
	press(b, "", "u")
	b.Shows(".legend", "0 decided")
	press(b, typed, keyFor(b, "Bruce"))
	b.Shows(".legend", "1 decided")

	b.Choose("#filter-list", "decided")
	b.Shows("#hand", "Decided: "+chosen)
	before, after := readCSV(t, export), readCSV(t, b.Download("#download-file", stem+"-clean.csv"))
	from, to, replaced := slices.Index(before[0], "creator"), slices.Index(after[0], "creator"), 0
	for i, row := range before {
		if row[from] == typed && after[i][to] == chosen && slices.Contains(after[i], "http://id.loc.gov/authorities/names/n00000001") {
			replaced++
		}
	}
	if len(after) != len(before) || replaced != 17 {
		t.Errorf("%d rows of %d came back, and %d have the decision, want 17", len(after), len(before), replaced)
	}
	if records := readFile(t, otherDownload(b, 2, stem+"-authorities.mrc")); !strings.Contains(records, "(Frank Bruce)") {
		t.Errorf("the authority records: %q", records)
	}
	if list := readCSV(t, otherDownload(b, 1, stem+"-local-list.csv")); len(list) < 100 || list[0][2] != "variants" {
		t.Errorf("the local list has %d rows", len(list))
	}
	press(b, typed, "n")
	b.Shows("#saved", "Download again")
}

// browseReload shows that the buttons never move, that no evidence is cut short, and that a reload keeps the filter and the place.
func browseReload(t *testing.T, b browser.Tab) {
	b.Do(chromedp.EmulateViewport(1366, 680))
	startJob(b, newStarterServer(t, personal(t)).URL+"/", testenv.Shared(t, "data", "exports", "marc-library-carpentry.mrc"))
	const buttons = `JSON.stringify([...document.querySelectorAll(".verdicts button, #other")].map((e) => e.getBoundingClientRect()))`
	b.Choose("#filter-list", "absent")
	press(b, "", kb.ArrowDown+kb.ArrowDown)
	first := b.Eval(buttons)
	for i := range 4 {
		press(b, "", "n")
		b.Shows(".legend", fmt.Sprint(i+1, " decided"))
		b.Has("#review:not([aria-busy]) #hand", "getBoundingClientRect().bottom <= innerHeight", "true")
		b.Has("html", "scrollTop", "0")
		if now := b.Eval(buttons); now != first {
			t.Fatalf("the buttons moved from %s to %s", first, now)
		}
	}
	value := b.Eval(`document.querySelector("#value").textContent`)
	b.Until(`new URLSearchParams(location.hash.split("?")[1]).get("at")`, value, func(got string) bool { return got == value })
	b.Do(chromedp.Reload())
	b.Has("#value", "textContent", value)
	b.Has("#filter-list", "value", "absent")
	b.Shows("#position", "3 of ")

	// A letter on a filter neither changes it nor decides.
	b.TypeInto("#filter-list", "n")
	b.Shows("#position", "press it again")
	b.Has("#filter-list", "value", "absent")
	b.Shows(".legend", "4 decided")
	for _, width := range []int64{700, 360} {
		b.Do(chromedp.EmulateViewport(width, 800))
		b.Has("html", "scrollWidth <= innerWidth", "true")
		b.Audit(fmt.Sprint("the review at ", width))
	}
}

// browsePlain cleans with a service that keeps nothing, and with the report as the review.
func browsePlain(t *testing.T, b browser.Tab) {
	page := newProtocolServer(t, Options{APIKey: "s3cret"}).URL + "/?api_key=s3cret"
	b.Open(page + "#/search")
	b.Has("#q", "isConnected", "true")
	b.Eval(readFile(t, "testdata/browser-review-0.2.js"))
	b.Has("body", "dataset.stored", "true")
	b.Open(page + "#/clean")
	b.Shows("#earlier", "1 decision of yours on names.csv")
	b.Shows("main", "To review on screen, double-click authrecon")
	decisions := b.Download("#earlier button", "names-decisions.csv")

	b.Upload("#file", writeFile(t, "names.csv", "Title,Creator\nA,John Smith\n"))
	b.Click("#start")
	b.Shows("main", "Review in a spreadsheet")
	b.Audit("a cleaning without a workspace")
	if report := readCSV(t, b.Download("#download-report", "names-report.csv")); report[1][1] != "John Smith" || report[1][3] != "" {
		t.Errorf("the report: %q", report)
	}
	b.Upload("[name=decisions]", decisions)
	b.Shows(".legend", "1 decided")
	if cleaned := readFile(t, b.Download("#download-file", "names-clean.csv")); !strings.Contains(cleaned, "1580-1631") {
		t.Errorf("the cleaned file: %s", cleaned)
	}
}

// browseManyValues shows that the page holds only the rows in sight, and decides all at once.
func browseManyValues(t *testing.T, b browser.Tab) {
	rows := [][]string{{"Title", "Subject"}}
	for i := range 20_000 {
		rows = append(rows, []string{"A", fmt.Sprint("Box ", i)})
	}
	startJob(b, newProtocolServer(t, personal(t)).URL+"/", writeFile(t, "boxes.csv", string(csvText(t, rows...))))
	b.Shows("#end", "Nothing is left to review")
	b.Audit("the end")
	b.Choose("#filter-list", "absent")
	b.Shows("#position", "1 of 20,000")
	b.Eval(`document.querySelector("#values").scrollTop = 1e9`)
	b.Has(`[aria-rowindex="20001"]`, "parentElement.children.length < 60", "true")
	b.Click("#select-all")
	b.Click("#leave-all")
	b.Shows("dialog", "20,000 values")
	b.Click(firstAnswer)
	b.Shows(".legend", "20,000 decided")
	b.Click(`#review:not([aria-busy]) [aria-keyshortcuts="U"]`)
	b.Shows(".legend", "20,000 not found")
	b.TypeInto("#filter-words", "box 19999")
	b.Shows("#position", "1 of 1")
}

func browseOutputSettings(t *testing.T, b browser.Tab) {
	b.Open(newProtocolServer(t, personal(t)).URL + "/#/clean")
	b.Upload("#file", writeFile(t, "boats.csv", "Title,Subject,X7\n"+
		"A,steamboats,\"Twain, Mark, 1835-1910\"\nB,Zyzzyva,\"Voss, Ida\"\nC,steamboats,\"Roth, Albert\"\n"))
	b.Shows("#offered", "Voss, Ida")
	b.Audit("an offered column")
	b.Click("#offered button")
	b.Has(`[aria-label="What to do with X7"]`, "value", "name")
	b.Has("#start", "disabled", "false")
	b.Click("[name=addFast]")
	b.Click("[name=changedOnly]")
	b.TypeInto("[name=batchSize]", "1"+kb.Tab)
	b.Click("#start")
	b.Has("#review", "isConnected", "true")
	batches, err := zip.OpenReader(b.Download("#download-file", "boats-clean.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer batches.Close()
	var first bytes.Buffer
	if file, err := batches.File[0].Open(); err == nil {
		_, _ = first.ReadFrom(file) // what it lacks is reported below
	}
	if len(batches.File) < 2 || !strings.Contains(first.String(), "id.worldcat.org/fast/2") {
		t.Errorf("there are %d files, and the first is %q", len(batches.File), &first)
	}
}

func browseCleanFailures(t *testing.T, b browser.Tab) {
	ts := newProtocolServer(t, personal(t))
	b.Open(ts.URL + "/#/clean")
	b.Upload("#file", writeFile(t, "picture.png", "\x89PNG\r\n\x1a\n"+strings.Repeat("\x00\x00\x00\x01\x02", 40)))
	b.Shows("#columns [role=alert]", "could not be read")
	b.Has("#start", "disabled", "true")

	b.Click("#another")
	b.Upload("#file", writeFile(t, "odd.csv", "Box,Penned\n1,John Smith\n"))
	b.Shows("#columns", "No column is set to be cleaned")
	b.Has("#start", "disabled", "true")
	b.Eval(`(c => c.matches("button") ? c.click() : (c.value = "name", c.dispatchEvent(new Event("change"))))(document.querySelector("#column-1"))`)
	b.Click("#start")

	// A decision that did not reach the disk is never shown as made.
	find(b, "John Smith")
	b.Has("#hand", "dataset.ready", "true")
	ts.CloseClientConnections()
	ts.Close()
	press(b, "John Smith", "k")
	b.Shows("dialog", "The service does not answer")
	b.Click(noAnswer)
	b.Shows("#news", "Nothing can be saved")
	b.Shows(".legend", "0 decided")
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
