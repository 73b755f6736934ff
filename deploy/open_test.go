//go:build unix

package deploy_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"authrecon/internal/testenv"
	"authrecon/internal/testenv/browser"
)

var pageAddress = regexp.MustCompile(`(http://127\.0\.0\.1:\d+)/#token=(\w+)`)

// awaitPage returns the address that open has printed, its origin and its token.
func (p *process) awaitPage() (page, origin, token string) {
	p.t.Helper()
	eventually(p.t, "the page's address", func() bool { return pageAddress.MatchString(p.log()) })
	m := pageAddress.FindStringSubmatch(p.log())
	return m[0], m[1], m[2]
}

// ask takes headers as names and values in turn.
func ask(t *testing.T, method, address, body string, headers ...string) (int, string) {
	t.Helper()
	request := must(http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(body)))(t)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response := must(http.DefaultClient.Do(request))(t) //nolint:bodyclose // it is closed below
	defer response.Body.Close()
	return response.StatusCode, string(must(io.ReadAll(response.Body))(t))
}

func subjectsDump(headings ...string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	for i, heading := range headings {
		fmt.Fprintf(w, "# BEGIN /authorities/subjects/sh%08d\n<http://id.loc.gov/authorities/subjects/sh%08[1]d> <http://www.loc.gov/mads/rdf/v1#authoritativeLabel> %q .\n# END x\n", i+1, heading)
	}
	_ = w.Close()
	return packed.Bytes()
}

// newMirror sends half of LCSH and then stalls, until it is asked for the rest.
func newMirror(t *testing.T, dump []byte) (mirror *httptest.Server, resumed *atomic.Bool) {
	resumed, date := new(atomic.Bool), time.Now().Add(-time.Hour)
	mirror = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case !strings.HasSuffix(r.URL.Path, "subjects.madsrdf.nt.gz"):
			http.NotFound(w, r)
		case r.Method == http.MethodGet && r.Header.Get("Range") == "":
			w.Header().Set("Content-Length", fmt.Sprint(len(dump)))
			w.Header().Set("Last-Modified", date.UTC().Format(http.TimeFormat))
			_, _ = w.Write(dump[:len(dump)/2])
			_ = http.NewResponseController(w).Flush()
			<-r.Context().Done()
		default:
			resumed.CompareAndSwap(false, r.Method == http.MethodGet)
			http.ServeContent(w, r, "", date, bytes.NewReader(dump))
		}
	}))
	t.Cleanup(mirror.Close)
	return mirror, resumed
}

func TestOpen_FromAnEmptyFolderToACleanedExport(t *testing.T) {
	export := testenv.Shared(t, "data", "exports", "csv-doaj-articles.csv")
	headings := []string{"Hydrogen bonding", "Pyrimidines", "Coumarins", "Triazoles"}
	for i := range 20_000 {
		headings = append(headings, fmt.Sprint("Invented topic ", i))
	}
	mirror, resumed := newMirror(t, subjectsDump(headings...))
	data := filepath.Join(t.TempDir(), "new")
	p := start(t, program, "--data", data, "open", "--no-browser", "--mirror", mirror.URL)
	page, origin, _ := p.awaitPage()
	b := browser.NewTab(browser.Start(t), t)
	b.Do(chromedp.EmulateViewport(1366, 768))
	b.Open(page)
	b.Shows("#offers", "is free")
	b.Audit("the first page")
	b.Click("#fetch")
	b.Shows("#task", "Downloading")
	b.Do(chromedp.Reload())
	b.Click("#stop-task")
	b.Click("#resume")
	b.Open(origin + "/#/authorities")
	b.Shows("#loaded", "20,004")
	if b.Audit("the data"); !resumed.Load() {
		t.Error("the download began again")
	}

	b.Click(`nav a[href="#/clean"]`)
	b.Upload("#file", export)
	b.Shows("#columns", "1,001 items")
	b.Audit("the columns")
	b.Click("#start")
	b.Choose("#filter-doubt", "look-alikes")
	b.Click("#select-all")
	b.Click("#accept-all")
	b.Shows("dialog", "Crystal structure")
	b.Click(`dialog [data-answer="0"]`)
	b.Shows("#position", "Accept: ")
	counts := b.Eval(`document.querySelector(".legend").innerText`)
	b.Do(chromedp.Reload())
	b.Shows(".legend", counts)
	cleaned := string(must(os.ReadFile(b.Download("#download-file", "csv-doaj-articles-clean.csv")))(t))
	if strings.Contains(cleaned, "|crystal structure|") || !strings.Contains(cleaned, "decided") || !strings.Contains(cleaned, "http://id.loc.gov/authorities/subjects/sh00000002") {
		t.Error("the decisions are not in the file")
	}

	list := b.DownloadBy("csv-doaj-articles-local-list.csv", "#download-more", `dialog [data-answer="1"]`)
	b.Click(`nav a[href="#/authorities"]`)
	b.Upload("#list", list)
	b.Shows("#loaded", "local")
	b.Eval(`window.confirm = () => true`)
	b.Click(`[aria-label="Remove: local"]`)
	b.Has("#loaded tbody", "children.length", "1")
}

func TestOpen_AdmitsOnlyItsOwnPage(t *testing.T) {
	data := t.TempDir()
	first := start(t, program, "--data", data, "open", "--no-browser")
	page, origin, token := first.awaitPage()
	start(t, program, "--data", data, "open", "--no-browser").wantExit(0, "already running", page)
	bearer := []string{"Authorization", "Bearer " + token}
	for want, requests := range map[int][][]string{
		200: {bearer},
		403: {nil, {"Authorization", "Bearer x"}, append([]string{"Origin", "http://127.0.0.1:1"}, bearer...), append([]string{"Host", "library.example:80"}, bearer...)},
	} {
		for _, headers := range requests {
			if got, body := ask(t, "GET", origin+"/v1/manage/state", "", headers...); got != want {
				t.Errorf("%q: %d %s", headers, got, body)
			}
		}
	}
	if got, _ := ask(t, "GET", "http://"+serve(t, data).addr+"/v1/manage/state", "", bearer...); got != 404 {
		t.Errorf("serve answers %d", got)
	}
	ask(t, "POST", origin+"/v1/manage/quit", "{}", bearer...)
	first.wantExit(0, "has stopped")
}

// The feed stalls at the second record, where the program is killed. The service then syncs on its timer.
func TestSync_GoesOnAfterAKill(t *testing.T) {
	var stalled atomic.Bool
	day := time.Now().UTC().Format(time.DateOnly)
	entry := `{"type":"Add","published":"` + day + `","object":{"id":"http://id.loc.gov/authorities/subjects/sh0000000%d"}}`
	feed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch name := filepath.Base(r.URL.Path); {
		case name == "1.json":
			fmt.Fprintf(w, `{"orderedItems":[`+entry+","+entry+"]}", 2, 3)
		case name == "sh00000003.nt" && stalled.CompareAndSwap(false, true):
			<-r.Context().Done()
		case name == "sh00000002.nt" || name == "sh00000003.nt":
			fmt.Fprintf(w, "<http://id.loc.gov/authorities/subjects/sh0000000%c> <http://www.loc.gov/mads/rdf/v1#authoritativeLabel> \"Topic %[1]c\" .\n", name[9]) //nolint:gosec // one of two digits
		default:
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(feed.Close)
	data, dump := t.TempDir(), filepath.Join(t.TempDir(), "subjects.gz")
	must(0, os.WriteFile(dump, subjectsDump("Kites"), 0o600))(t)
	start(t, program, "--data", data, "load", dump).wantExit(0)
	killed := start(t, program, "--data", data, "sync", "--mirror", feed.URL)
	eventually(t, "the second record", stalled.Load)
	killed.signal(syscall.SIGKILL)
	killed.wantExit(-1)
	service := serve(t, data, "--sync-every", "1h", "--mirror", feed.URL)
	for _, id := range []string{"sh00000002", "sh00000003"} {
		eventually(t, id, func() bool {
			status, _ := ask(t, "GET", "http://"+service.addr+"/v1/records/"+id, "")
			return status == http.StatusOK
		})
	}
}
