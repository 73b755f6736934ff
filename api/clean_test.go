package api

import (
	"bytes"
	"encoding/json"
	"mime"
	"mime/multipart"
	"net/http"
	"os"
	"strings"
	"testing"

	"authrecon/api/internal/native"
	"authrecon/authorities"
	"authrecon/reconcile/clean"
)

const exportToClean = "Title,Creator,Who\nRoughing it,Mark Twain,\nPoems,\"Roth, A.\",Mark Twain\n"

func newCleanServer(t *testing.T) *testServer {
	t.Helper()
	return newTestServer(t, Options{}, &authorities.Record{Authority: authorities.LCNAF, ID: "n79021164", Heading: "Twain, Mark, 1835-1910", Type: authorities.Person})
}

// postExport sends a file, then fields as names and values.
func postExport(t *testing.T, ts *testServer, name, data string, fields ...string) testReply {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	part, err := form.CreateFormFile("file", name)
	if err == nil {
		_, err = part.Write([]byte(data))
	}
	for i := 0; i < len(fields) && err == nil; i += 2 {
		err = form.WriteField(fields[i], fields[i+1])
	}
	if err != nil || form.Close() != nil {
		t.Fatal(err)
	}
	return ts.send(http.MethodPost, "/v1/clean", &body, "Content-Type", form.FormDataContentType())
}

func TestCleanRoute_ReturnsTheCleanedFile(t *testing.T) {
	ts := newCleanServer(t)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	reply := postExport(t, ts, `C:\x\é "<b>".csv`, exportToClean).want(200, `Roughing it,"Twain, Mark, 1835-1910",http://id.loc.gov/authorities/names/n79021164`)
	if _, about, err := mime.ParseMediaType(reply.Header.Get("Content-Disposition")); err != nil || about["filename"] != `é "<b>"-clean.csv` {
		t.Errorf("got %v, %v", about, err)
	}
	var summary struct{ Values, Changed int }
	if err := json.Unmarshal([]byte(reply.Header.Get("X-Authrecon-Summary")), &summary); err != nil || summary.Values != 2 || summary.Changed != 1 {
		t.Errorf("got %+v, %v", summary, err)
	}
	ts.send(http.MethodPost, "/v1/clean?links=false&column=Who%3Dname", strings.NewReader(exportToClean)).want(200, `"Roth, A.","Twain, Mark, 1835-1910"`)
	ts.Close() // waits for the handlers
	if left, err := os.ReadDir(temporary); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestCleanRoute_ServesAReview(t *testing.T) {
	ts := newCleanServer(t)
	plan := decodeReply[clean.Plan](postExport(t, ts, "a.csv", exportToClean, "reply", "inspect").want(200))
	if plan.Items != 2 || plan.Columns[1].Kind != "name" || plan.Columns[2].Kind != "" || plan.Columns[2].Samples[0] != "Mark Twain" {
		t.Errorf("got %+v", plan)
	}
	var kinds []string
	for line := range strings.Lines(postExport(t, ts, "a.csv", exportToClean, "reply", "events").want(200, `"title":"Poems"`).Body) {
		var event native.CleanEvent
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			t.Fatal(err)
		}
		kinds = append(kinds, event.Event)
	}
	if got := strings.Join(kinds, " "); !strings.HasSuffix(got, "progress value value summary") {
		t.Errorf("got %s", got)
	}
	const decisions = "value,decision\n\"Roth, A.\",\"Roth, Albert\"\n"
	report := postExport(t, ts, "a.csv", exportToClean, "reply", "report", "decisions", decisions).want(200, `"Roth, A.",decided,"Roth, Albert"`)
	postExport(t, ts, "a.csv", exportToClean, "decisions", report.Body).want(200, `Poems,"Roth, Albert",,,,decided`)
}

func TestCleanRoute_RefusesWithTheCause(t *testing.T) {
	ts := newCleanServer(t)
	for _, c := range [][3]string{
		{"reply", "pdf", "no reply"}, {"links", "perhaps", "true or false"}, {"policy", "lax", "no policy"}, {"colum", "x", "no field"},
		{"profile", "../reconcile/profile/builtin/marc.yaml", "profile"}, {"column", "What=name", "no column"}, {"encoding", "morse", "no encoding"},
		{"decisions", "value,decision\na,n99999999\n", "row 2"},
	} {
		postExport(t, ts, "a.csv", exportToClean, c[0], c[1]).want(400, c[2])
	}
	postExport(t, ts, "a.csv", "A,B\n1,2\n", "reply", "events").want(400, "no column of names")
	postExport(t, ts, "a.csv", "A,B\n1,2\n", "reply", "inspect").want(200, `"name":"A"`)
	ts.send(http.MethodPost, "/v1/clean", strings.NewReader("")).want(400, "empty")
	ts.send(http.MethodPost, "/v1/clean", strings.NewReader("--x\r\nContent-Disposition: form-data; name=\"file\"\r\n\r\nCreator\nMark"),
		"Content-Type", "multipart/form-data; boundary=x").want(400)
}
