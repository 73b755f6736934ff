//go:build unix

package deploy_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"authrecon/internal/testenv/browser"
)

func TestOpen_UpdatesOwnHeadingsAndShowsWhatIsOutstanding(t *testing.T) {
	var entries []string
	for n := 1; n <= 3; n++ {
		entries = append(entries, fmt.Sprintf(`{"published":%q,"object":{"id":"http://id.loc.gov/authorities/subjects/sh%08d"}}`, time.Now().UTC().Format(time.DateOnly), n))
	}
	feed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch filepath.Base(r.URL.Path) {
		case "1.json":
			fmt.Fprintf(w, `{"orderedItems":[%s]}`, strings.Join(entries, ","))
		case "sh00000001.nt":
			fmt.Fprintln(w, `<http://id.loc.gov/authorities/subjects/sh00000001> <http://www.loc.gov/mads/rdf/v1#authoritativeLabel> "Cooking" .`)
		default:
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(feed.Close)
	b := browser.NewTab(browser.Start(t), t)
	data, dump, export := t.TempDir(), filepath.Join(t.TempDir(), "subjects.gz"), filepath.Join(t.TempDir(), "ours.csv")
	must(0, os.WriteFile(dump, subjectsDump("Cookery", "Kites", "Tops"), 0o600))(t)
	must(0, os.WriteFile(export, []byte("Title,Subject\nA,Cookery\n"), 0o600))(t)
	start(t, program, "--data", data, "load", dump).wantExit(0)
	page, origin, _ := start(t, program, "--data", data, "open", "--no-browser", "--mirror", feed.URL).awaitPage()
	b.Do(chromedp.EmulateViewport(1366, 768))
	b.Open(page)
	b.Open(origin + "/#/authorities")
	b.Shows("#loaded", "Not known")
	b.Upload("#sync-for", export)
	b.Shows("#task", "Updating the headings of ours.csv: done")
	b.Shows("#loaded", "2 more changes wait")
	b.Click(`[aria-label="Update: LCSH"]`)
	b.Shows("#loaded", "2 changed records are outstanding")
	b.Audit("the data, with records outstanding")
	b.Click(`nav a[href="#/changes"]`)
	b.Shows("#results", "Cooking")
}
