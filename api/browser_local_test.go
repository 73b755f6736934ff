package api

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"authrecon/internal/testenv"
	"authrecon/internal/testenv/browser"
)

func TestBrowserLocalFile(t *testing.T) {
	ctx := browser.Start(t)
	for name, run := range map[string]func(*testing.T, browser.Tab){
		"AddEditMergeAndUndo": browseLocalRecords,
		"ProposalsAndExport":  browseLocalProposals,
		"OneKeyInTheReview":   browseLocalKey,
		"AWholeCollection":    browseLocalCollection,
	} {
		t.Run(name, func(t *testing.T) { run(t, browser.NewTab(ctx, t)) })
	}
}

func browseLocalRecords(t *testing.T, b browser.Tab) {
	s := newLocalServer(t)
	s.loadMARC(someName, someSubject)
	first := s.establish(`{"heading":"Quillfeather, Ada B.","type":"person","note":"<img src=x onerror=alert(1)>"}`)
	b.Open(s.URL + "/#/local")
	b.Shows("#local-records", "Quillfeather, Ada B.")
	b.Audit("the local records")

	// Enter must not establish a heading whose likely duplicate has not been seen.
	b.Click("#local-new")
	b.Has("dialog [name=heading]", "isConnected", "true")
	b.Eval(`(e => { e.value = "Quillfeather, Ada"; e.form.requestSubmit() })(document.querySelector("dialog [name=heading]"))`)
	b.Shows("dialog .local-similar", "<img src=x")
	s.get(localPath).want(http.StatusOK, `"inUse":1`)
	b.Audit("a new heading")
	b.Click("#establish")
	b.Shows("#local-history", "Established")

	b.TypeInto("[name=birth]", "last year\r")
	b.Shows("#local-done", "is not a date")
	b.Eval(`document.querySelector("[name=birth]").value = "1871"`)
	b.Eval(`document.querySelector("[name=heading]").value = "Quillfeather, Ada, 1871-"`)
	b.Click("#local-save")
	b.Shows("#local-done", "old heading is now a variant")
	b.Has("[name=variants]", "value", "Quillfeather, Ada")
	b.Audit("a local record")

	b.Click("#local-merge")
	b.Click(".local-pick button")
	b.Shows("dialog .local-pair", "Quillfeather, Ada B.")
	b.Click(`dialog [data-answer="0"]`)
	b.Shows("#local-done", "is merged into")
	s.get("/v1/records/"+first).want(http.StatusOK, `"cancelled":true`, "Quillfeather, Ada, 1871-")
	b.Click("[data-action=restore]")
	b.Shows("#local-done", "of its own again")
	s.get(localPath).want(http.StatusOK, `"inUse":2`)
}

func browseLocalProposals(t *testing.T, b browser.Tab) {
	s := newLocalServer(t)
	s.loadText("staff", "heading,id\nAtwater Commons,17\n")
	s.establish(`{"heading":"Quill, Ann","type":"person","birth":"1850"}`)
	s.establish(`{"heading":"Tarpon Sponge Club","type":"corporate"}`)
	s.establish(`{"heading":"The Tarpon Sponge Club","type":"corporate"}`)
	s.loadMARC(someName)
	b.Open(s.URL + "/#/search")
	b.Shows(`nav a[href="#/local"]`, "1")

	b.Open(s.URL + "/#/local/proposals")
	b.Shows("#local-pairs", "Quill, Ann, 1850-1920")
	b.Audit("the proposals")
	b.Click("[data-action=replace]")
	b.Shows("#local-pairs", "Nothing is proposed")
	b.Click("#local-undo")
	b.Shows(".local-last", "undone")
	b.Click("[data-action=link]")
	b.Shows("#local-pairs", "Nothing is proposed")

	b.Click(`.local-tabs a[href$=duplicates]`)
	b.Shows("#local-pairs", "The Tarpon Sponge Club")
	b.Click("[data-action=merge]")
	b.Shows("#local-pairs", "No two records look alike")

	b.Click(`.local-tabs a[href$=export]`)
	b.Click("[data-list=staff]")
	b.Click(`dialog [data-answer="0"]`)
	b.Shows("#local-adopted", "Adopted 1 record")
	b.TypeInto("#local-base", "https://library.example/names\r")
	b.Shows("#local-settings", "https://library.example/names/ and its id")
	b.Audit("the export")
	b.Choose("#local-format", "ttl")
	text, err := os.ReadFile(b.Download("#local-export", "local-authorities.ttl"))
	for _, want := range []string{"<https://library.example/names/staff_17> a skos:Concept", "skos:exactMatch <http://id.loc.gov/authorities/names/n00000001>", "owl:deprecated true"} {
		if !strings.Contains(string(text), want) {
			t.Errorf("%q is not in the export (%v):\n%s", want, err, text)
		}
	}
}

func browseLocalKey(t *testing.T, b browser.Tab) {
	s := newLocalServer(t)
	s.loadMARC(someSubject)
	s.establish(`{"heading":"Tarpon Sponge Club","type":"corporate"}`)
	export := writeFile(t, "divers.csv", "Title,Date,Photographer\nSponge divers,1926,\"Quillfeather, Ada B.\"\nThe docks,1927,\"Quillfeather, Ada B.\"\nNets,1930,\"Quillfeather, Ada\"\n")
	startJob(b, s.URL+"/", export)
	find(b, "Quillfeather, Ada B.")
	press(b, "", "l")
	b.Shows("dialog", "not searched in LC/NAF")

	s.loadMARC(someName)
	b.Open(b.Eval("location.href"))
	find(b, "Quillfeather, Ada B.")
	press(b, "", "l")
	b.Has("dialog [name=variants]", "value", "Quillfeather, Ada")
	b.Has("dialog [name=sources]", "value", "Sponge divers, 1926 (as photographer)")
	b.Press("\r")
	b.Shows(".legend", "1 decided")
	cleaned := readFile(t, b.Download("#download-file", "divers-clean.csv"))
	if strings.Count(cleaned, `"Quillfeather, Ada B.",local:local_`) != 3 {
		t.Errorf("the cleaned file is\n%s", cleaned)
	}
	press(b, "", "u")
	b.Until("document.title", "the record withdrawn", func(string) bool { return strings.Contains(s.get(localPath).Body, `"outOfUse":1`) })
}

// browseLocalCollection goes from a real export to a local file and a linked export.
func browseLocalCollection(t *testing.T, b browser.Tab) {
	export := testenv.Shared(t, "data", "collections", "fiu-dc.xml")
	s := newLocalServer(t)
	s.loadMARC(someName, someSubject)
	s.post("/settings", `{"base":"https://library.example/names/"}`).want(http.StatusNoContent)
	startJob(b, s.URL+"/", export)
	b.Choose("#filter-list", "absent")
	b.Choose("#filter-field", "dc:contributor")
	b.Click("#select-all")
	b.Click("#establish-all")
	b.Shows("dialog", "Ready")
	b.Audit("many local headings")
	b.Click("#establish")
	b.Shows("#position", "Local headings")
	decided := b.Eval(`document.querySelector(".legend").innerText.match(/\d+ decided/)[0]`)
	// The new records may match other spellings too, which the page then asks about.
	b.Eval(`setInterval(() => document.querySelector('dialog[aria-label$=differently] [data-answer="0"]')?.click(), 50)`)
	// Dublin Core has no place for links, so they are in the report.
	if report := readFile(t, b.DownloadBy("fiu-dc-report.csv", "#download-more", firstAnswer)); strings.Count(report, "https://library.example/names/local_") < 5 {
		t.Error("the report lacks the local URIs")
	}
	b.Open(b.Eval("location.href"))
	b.Shows(".legend", decided)
}
