package api

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"authrecon/authorities"
	"authrecon/internal/testenv"
	"authrecon/internal/testenv/browser"
)

// fourNames has no record for any of its names.
const fourNames = "Title,Creator\nA,\"'Abbas, Karim\"\nB,\"Roth, Albert\"\nC,\"Voss, Ida\"\nD,\"Kern, Otto\"\n"

// decisionsIn maps the values of a decisions file to their decisions.
func decisionsIn(t *testing.T, path string) map[string]string {
	t.Helper()
	decisions := map[string]string{}
	for _, row := range readCSV(t, path)[1:] {
		if row[3] != "" {
			decisions[row[1]] = row[3]
		}
	}
	return decisions
}

func decide(b browser.Tab, value, key string, decided int) {
	find(b, value)
	press(b, value, key)
	b.Shows(".legend", fmt.Sprint(decided, " decided"))
	b.Has("#review:not([aria-busy])", "isConnected", "true")
}

func search(b browser.Tab, text string) {
	b.Has("#review:not([aria-busy]) #hand", "dataset.ready", "true")
	b.TypeInto("#other", text+kb.Enter)
}

// browseNextExport shows that a second export neither asks again nor loses the decisions on values that it lacks.
func browseNextExport(t *testing.T, b browser.Tab) {
	page := newProtocolServer(t, personal(t)).URL + "/"
	first := writeFile(t, "letters-2026-01.csv", fourNames)
	startJob(b, page, first)
	decide(b, "'Abbas, Karim", "n", 1)
	decide(b, "Roth, Albert", "k", 2)
	if list := readCSV(t, otherDownload(b, 1, "letters-2026-01-local-list.csv")); !slices.ContainsFunc(list, func(row []string) bool { return row[0] == "'Abbas, Karim" }) {
		t.Errorf("the local list: %q", list)
	}

	later := time.Now().Add(time.Hour)
	if err := os.Chtimes(first, later, later); err != nil {
		t.Fatal(err)
	}
	b.Click("#another")
	b.Upload("#file", first)
	b.Shows(".legend", "2 decided")

	b.Click("#another")
	b.Upload("#file", writeFile(t, "letters-2026-06.csv", "Title,Creator\nE,\"Roth, Albert\"\nF,\"Lind, Anna\"\n"))
	b.Shows("#home", "Its 2 decisions will be applied")
	b.Click("#start")
	b.Shows(".legend", "1 decided")
	decide(b, "Lind, Anna", "n", 2)
	if got := decisionsIn(t, otherDownload(b, 0, "letters-2026-06-report.csv")); len(got) != 3 || got["'Abbas, Karim"] != "none" {
		t.Errorf("the decisions: %q", got)
	}
}

// browseTabs shows that two tabs follow each other, and both the data.
func browseTabs(t *testing.T, b browser.Tab) {
	ts := newLocalServer(t)
	startJob(b, ts.URL+"/", writeFile(t, "names.csv", fourNames))
	other := b.Another()
	other.Open(ts.URL + "/#/clean/1")
	decide(other, "Roth, Albert", "k", 1)
	b.Front()
	b.Shows(".legend", "1 decided")
	decide(b, "Kern, Otto", "n", 2)
	if got := decisionsIn(t, otherDownload(b, 0, "names-report.csv")); len(got) != 2 {
		t.Errorf("the decisions of both tabs: %q", got)
	}

	ts.loadText("local-people", "heading,type,variants\n\"Voss, Ida Marie\",person,\"Voss, Ida\"\n\"Roth, Albert J.\",person,\"Roth, Albert\"\n")
	b.Shows("#news", "came out differently")
	b.Shows(".legend", "1 matched")
	b.Shows(".legend", "2 decided")
	b.Click("#show-changed")
	b.Shows("#values", "Voss, Ida Marie")
	b.Shows("#was", "Before the job was matched again")
	b.Audit("what came out differently")
	if cleaned := readFile(t, b.Download("#download-file", "names-clean.csv")); !strings.Contains(cleaned, "Ida Marie") || strings.Contains(cleaned, "Albert J.") {
		t.Errorf("the cleaned file: %s", cleaned)
	}
	other.Front()
	other.Shows(".legend", "1 matched")
}

func browseSearchInReview(t *testing.T, b browser.Tab) {
	startJob(b, newProtocolServer(t, personal(t)).URL+"/", writeFile(t, "names.csv", "Title,Creator\nA,Sam Clemens\n"))
	find(b, "Sam Clemens")
	b.Has("#other", "value", "Sam Clemens")
	for _, typed := range []string{"twain m", "n79021164", "http://id.loc.gov/authorities/names/n79021164"} {
		search(b, typed)
		b.Shows("#caption", "heading for “"+typed)
		b.Shows(".namesakes", "Lecturers")
	}
	search(b, "n99999999")
	b.Shows(".namesakes", "No loaded authority has")
	b.Shows(".legend", "0 decided")
	if cleaned := readFile(t, b.Download("#download-file", "names-clean.csv")); !strings.Contains(cleaned, "Clemens") || strings.Contains(cleaned, "decided") {
		t.Errorf("a search was written: %s", cleaned)
	}

	press(b, "Sam Clemens", "w")
	b.Shows("dialog", "Write your own text")
	b.Audit("writing a text")
	b.Eval(`document.querySelector("#own").value = "Clemens, Sam, pilot"`)
	b.Press(kb.Enter)
	b.Shows(".legend", "1 decided")
	b.Shows("#values", "Clemens, Sam, pilot")
}

func browseLoss(t *testing.T, b browser.Tab) {
	const gold, fallout = "Alaska--Gold discoveries--History", "Radioactive pollution--Alaska--Amchitka Island"
	ts := newTestServer(t, personal(t),
		&authorities.Record{Authority: authorities.LCSH, ID: "sh00000001", Heading: "Alaska", Type: authorities.Place},
		&authorities.Record{Authority: authorities.LCSH, ID: "sh00000002", Heading: "Amchitka Island (Alaska)", Type: authorities.Place})
	startJob(b, ts.URL+"/", writeFile(t, "north.csv", "Title,Subject\nA,"+gold+"\nB,"+fallout+"\nC,Zyzzyva\n"))
	find(b, gold)
	search(b, "sh00000001")
	b.Shows(".namesakes", "Choosing it drops “Gold discoveries--History”")
	press(b, gold, "1")
	b.Has("dialog del", "textContent", "Gold discoveries--History")
	b.Audit("a loss")
	b.Press(kb.Enter) // it starts on Cancel
	b.Has("dialog", "isConnected", "undefined")
	b.Shows(".legend", "0 decided")
	press(b, gold, "1")
	b.Click(firstAnswer)
	b.Shows(".legend", "1 decided")
	b.Shows("#values .becomes", gold)

	// Another collection's decision is proposed, so that there is something to accept whatever the matcher thinks.
	ts.importInto("elsewhere", "value,decision\n"+fallout+",sh00000002\nZyzzyva,heading: Zyzzyvas\n", "").want(200)
	b.Eval(`(i => { i.value = ""; i.dispatchEvent(new Event("input")) })(document.querySelector("#filter-words"))`)
	b.Choose("#filter-doubt", "decided elsewhere")
	b.Shows(".namesakes", "Decided in the collection elsewhere")
	b.Click("#select-all")
	b.Click("#accept-all")
	b.Has("dialog del", "textContent", "Radioactive pollution")
	b.Shows("#ticked", "1 of 2")
	b.Audit("a preview")
	b.Click(firstAnswer)
	b.Shows(".legend", "2 decided")
	if cleaned := readFile(t, b.Download("#download-file", "north-clean.csv")); !strings.Contains(cleaned, gold) || !strings.Contains(cleaned, fallout) || !strings.Contains(cleaned, "Zyzzyvas") {
		t.Errorf("the cleaned file: %s", cleaned)
	}
}

func browseEvidence(t *testing.T, b browser.Tab) {
	const name = "Hollis, Peter"
	ts := newTestServer(t, personal(t),
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000001", Heading: name + ", 1820-1890", Type: authorities.Person, Works: []string{"Canals of Mercia"}},
		&authorities.Record{Authority: authorities.LCNAF, ID: "n00000002", Heading: name + ", 1825-1899", Type: authorities.Person})
	startJob(b, ts.URL+"/", writeFile(t, "letters.csv", "Title,Date,Creator,Shelf\n"+
		"Letter on locks,1861,\"Hollis, Peter; Voss, Ida\",Box 7\nLetter home,1870,\"Hollis, Peter\",Box 8\nReceipt,1871,\"Hollis, Peter\",Box 9\n"))
	find(b, name)
	for _, text := range []string{"In 3 items, of 1861 to 1871", "Letter on locks", "1861", "Voss, Ida"} {
		b.Shows(".items", text)
	}
	b.Shows(".namesakes", "Canals of Mercia")
	b.Shows(".namesakes .agrees", "alive in 1861 to 1871")
	b.Click(".items summary")
	b.Shows(".items .cells", "Box 7")
	b.Has("#hand", `querySelectorAll("*").values().some((e) => getComputedStyle(e).textOverflow === "ellipsis")`, "false")

	b.Click(".items li:nth-child(2) input")
	b.Shows("#scope", "1 ticked item")
	press(b, name, keyFor(b, "1825"))
	b.Shows("#scope", "the 2 undecided")
	b.Shows(".items", "Decided here: "+name+", 1825-1899")
	press(b, name, keyFor(b, "1820"))
	b.Shows(".legend", "1 decided")
	rows := readCSV(t, b.Download("#download-file", "letters-clean.csv"))
	if !strings.HasPrefix(rows[1][2], name+", 1820") || rows[2][2] != name+", 1825-1899" || rows[3][2] != name+", 1820-1890" {
		t.Errorf("the cleaned file: %q", rows)
	}
}

func browseTwoPeople(t *testing.T, ana browser.Tab) {
	page := newProtocolServer(t, Options{Workspace: t.TempDir(), APIKey: "s3cret"}).URL + "/?api_key=s3cret"
	ana.Open(page + "#/clean")
	ana.Upload("#file", writeFile(t, "names.csv", fourNames))
	ana.TypeInto("#person", "Ana Núñez"+kb.Enter)
	ana.Click("#start")
	find(ana, "Voss, Ida")
	press(ana, "Voss, Ida", "f")
	ana.TypeInto("#flag-note", "Is this the donor?"+kb.Tab+"Ben"+kb.Enter)
	ana.Shows("#position", "Flagged")

	ben := browser.NewTab(browser.Start(t), t)
	ben.Open(page + "#/clean")
	ben.Shows(".jobs", "1 flagged")
	ben.Click("#sign")
	ben.TypeInto("#person", "Ben"+kb.Enter)
	ben.Shows("main", "signed Ben")
	ben.Click("#job-1")
	ben.Choose("#filter-list", "flagged")
	ben.Shows("#flag", "Ana Núñez flagged it for Ben")
	ben.TypeInto("#note", "Yes, see the deed"+kb.Enter+"k")
	ben.Shows(".legend", "1 decided")

	ana.Shows("#hand .decided", "Yes, see the deed")
	ana.Shows("#hand .decided", "Ben")
	ana.Has("#flag", "isConnected", "undefined")
	decide(ana, "Kern, Otto", "n", 2)
	// Each undoes their own.
	ben.Shows(".legend", "2 decided")
	ben.Click(`#review:not([aria-busy]) [aria-keyshortcuts="U"]`)
	ana.Shows(".legend", "1 decided")
	if got := decisionsIn(t, otherDownload(ana, 0, "names-report.csv")); len(got) != 1 || got["Kern, Otto"] != "none" {
		t.Errorf("the decisions: %q", got)
	}
}

// browseTakeOver reviews with the page of release 0.2, from the repository's history, and then opens today's at the same address.
func browseTakeOver(t *testing.T, b browser.Tab) {
	git := testenv.Program(t, "git")
	released := func(path string) ([]byte, error) {
		return exec.CommandContext(t.Context(), git, "show", "4277ccf:api/internal/page/web"+path).Output()
	}
	if _, err := released("/index.html"); err != nil {
		testenv.Missing(t, "the repository's history")
	}
	var upgraded atomic.Bool
	today := newProtocolServer(t, personal(t))
	ts := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if script, err := released(r.URL.Path); err == nil && strings.HasSuffix(r.URL.Path, ".js") && !upgraded.Load() {
			w.Header().Set("Content-Type", "text/javascript")
			w.Header().Set("Cache-Control", "no-store")
			_, _ = w.Write(script)
			return
		}
		today.service.ServeHTTP(w, r)
	}))
	t.Cleanup(ts.Close)
	b.Open(ts.URL + "/#/clean")
	b.Upload("#file", writeFile(t, "older.csv", "Title,Creator\nA,\"Lind, Anna\"\n"))
	b.Click("#start")
	b.TypeInto("#review", "k")
	b.Shows(".legend", "1 decided")
	b.Click("#another")
	b.Upload("#file", writeFile(t, "names.csv", fourNames))
	b.Upload("[name=earlierDecisions]", writeFile(t, "before.csv", "value,decision\nGone,keep\n\"Voss, Ida\",keep\n"))
	b.Shows(".settings", "Remove before.csv")
	b.Choose("[name=links]", "false")
	b.Click("#start")
	for _, value := range []string{"'Abbas, Karim", "Voss, Ida"} {
		find(b, value)
		b.TypeInto("#review", "n")
		b.Shows("#position", value+" → None")
		b.Shows(".legend", "2 decided")
	}
	b.Do(chromedp.Reload())
	b.Shows(".legend", "2 decided")

	upgraded.Store(true)
	b.Open(ts.URL + "/#/clean")
	b.Shows("main", "Your review of names.csv, with 2 decisions, has been moved")
	b.Shows(`[aria-label="older"]`, "1 decision")
	b.Shows(`[aria-label="names"]`, "3 decisions")
	b.Click("#job-1")
	b.Shows(".legend", "2 decided")
	if got := decisionsIn(t, otherDownload(b, 0, "names-report.csv")); len(got) != 3 || got["'Abbas, Karim"] != "none" || got["Voss, Ida"] != "none" {
		t.Errorf("the decisions: %q", got)
	}
	if rows := readCSV(t, b.Download("#download-file", "names-clean.csv")); len(rows[0]) != 2 {
		t.Errorf("the settings were lost: %q", rows)
	}

	// It happens once: what is deleted afterwards does not come back.
	b.Click("#another")
	b.Click(`[aria-label="older"] [id^="delete-"]`)
	b.Click(firstAnswer)
	b.Has(`[aria-label="older"]`, "isConnected", "undefined")
	b.Do(chromedp.Reload())
	b.Shows(`[aria-label="names"]`, "3 decisions")
	b.Has(`[aria-label="older"]`, "isConnected", "undefined")
}

func browseCollections(t *testing.T, b browser.Tab) {
	startJob(b, newProtocolServer(t, personal(t)).URL+"/", writeFile(t, "names.csv", fourNames))
	decide(b, "Roth, Albert", "k", 1)
	decide(b, "Voss, Ida", "k", 2)
	b.Click("#another")
	b.Shows(".jobs", "2 decided")
	b.Audit("the collections")
	b.Upload("#import-1", writeFile(t, "theirs.csv", "value,decision\n\"Roth, Albert\",none\n\"Voss, Ida\",none\nGone,keep\n"))
	b.Shows("dialog", "2 values differently")
	b.Audit("conflicts")
	b.Click("#take-all-0")
	b.Click(`dialog tbody tr:nth-child(2) td:last-child input`)
	b.Click(firstAnswer)
	b.Shows("#saved", "1 new decision, 1 in place of the collection’s, 1 not taken")
	if got := decisionsIn(t, b.Download("#decisions-1", "names-decisions.csv")); len(got) != 3 || got["Roth, Albert"] != "keep" || got["Voss, Ida"] != "none" {
		t.Errorf("the decisions: %q", got)
	}
	if backup := readFile(t, b.Download("#backup", "authrecon-workspace-"+time.Now().Format(time.DateOnly)+".db")); !strings.HasPrefix(backup, "SQLite format 3") {
		t.Errorf("the backup starts with %.20q", backup)
	}
	b.Click("#delete-job-1")
	b.Shows("dialog", "The 3 decisions of names stay")
	b.Click(noAnswer)
	b.Click("#delete-1")
	b.Shows("dialog", "1 job: names.csv")
	b.Click(firstAnswer)
	b.Has(".collection", "isConnected", "undefined")

	b.Click(`nav a[href="#/connect"]`)
	b.TypeInto("#site", "https://Catalogue.example.org/form")
	b.Click("#allow-site")
	b.Shows("#site-list", "https://catalogue.example.org is allowed")
	b.Audit("the sites")
}

func browseEstablishInReview(t *testing.T, b browser.Tab) {
	ts := newLocalServer(t)
	ts.loadMARC(someName)
	startJob(b, ts.URL+"/", writeFile(t, "names.csv", fourNames))
	find(b, "Voss, Ida")
	press(b, "Voss, Ida", "l")
	b.Click("dialog .primary")
	b.Shows(".legend", "1 decided")
	b.Shows("#position", "Local heading: Voss, Ida")
	if cleaned := readFile(t, b.Download("#download-file", "names-clean.csv")); !strings.Contains(cleaned, "decided") {
		t.Errorf("the cleaned file: %s", cleaned)
	}
	b.Click(`#review:not([aria-busy]) [aria-keyshortcuts="U"]`)
	b.Shows(".legend", "0 decided")
	b.Shows("#position", "Undone")
	b.Do(chromedp.Reload())
	b.Shows(".legend", "4 not found")
}
