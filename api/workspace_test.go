package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"authrecon/index"
	"authrecon/internal/workspace/review"
)

func (ts *testServer) importInto(collection, file, more string) testReply {
	ts.t.Helper()
	return ts.send(http.MethodPost, "/v1/workspace/decisions?name=d.csv&collection="+collection+more, strings.NewReader(file))
}

// awaitMatching gives the job's status once it has outcomes.
func (ts *testServer) awaitMatching(job int64, headers ...string) review.Status {
	ts.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(5 * time.Millisecond) {
		status := decodeReply[review.Status](ts.get(fmt.Sprint("/v1/workspace/jobs/", job), headers...))
		if status.Work == nil && status.Job.Matching != 0 {
			return status
		} else if time.Now().After(deadline) {
			ts.t.Fatalf("the job is still %+v", status.Work)
		}
	}
}

func TestWorkspace_OnlyWhereItIsAskedFor(t *testing.T) {
	newProtocolServer(t, Options{}).get("/v1/workspace/collections").want(404)
	store, err := index.FromRecords(protocolRecords())
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	if _, err := New(store, Options{Workspace: t.TempDir()}); err == nil || !strings.Contains(err.Error(), "API key") {
		t.Errorf("a shared workspace without a key gave %v", err)
	}
	shared := newProtocolServer(t, Options{Workspace: t.TempDir(), APIKey: "s3cret"})
	shared.get("/v1/workspace/collections").want(401)
	shared.send(http.MethodPost, "/v1/workspace/jobs", strings.NewReader(fourNames), "X-API-Key", "s3cret").want(400, "needs a name")
}

func TestWorkspace_AnswersNoOtherOrigin(t *testing.T) {
	ts := newProtocolServer(t, personal(t))
	ts.importInto("letters", "value,decision\nA,keep\n", "").want(200)
	for _, route := range ts.service.Engine.Routes() {
		if !strings.HasPrefix(route.Path, "/v1/workspace") {
			continue
		}
		for _, headers := range [][]string{
			{"Origin", "https://other.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"}, {"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"},
		} {
			for _, method := range []string{route.Method, http.MethodOptions} {
				reply := ts.send(method, strings.ReplaceAll(route.Path, ":id", "1"), strings.NewReader("{}"), headers...).want(403)
				if allowed := reply.Header.Get("Access-Control-Allow-Origin"); allowed != "" {
					t.Errorf("%s allows %s", route.Path, allowed)
				}
			}
		}
	}
	ts.get("/v1/workspace/collections", "Host", "other.example").want(403)
	ts.get("/v1/workspace/collections", "Origin", ts.URL).want(200, "letters")
}

func TestPersonal_KeepsTheLibrarysListsFromOtherSites(t *testing.T) {
	const site = "https://catalogue.example.org"
	options := personal(t)
	ts := newProtocolServer(t, options)
	queries := url.QueryEscape(`{"q0":{"query":"Town pump"}}`)
	routes := []string{
		"/v1/suggest?q=town", "/v1/suggest?q=town&authority=preview", "/v1/match?q=Town+pump", "/v1/browse?q=town", "/v1/records/local-1", "/v1/status",
		"/reconcile?queries=" + queries, "/reconcile/preview?queries=" + queries, "/reconcile/suggest/entity?prefix=town&callback=f", "/metrics",
	}
	sees := func(ts *testServer, route string, headers ...string) bool {
		reply := ts.get(route, headers...)
		return reply.Status == 200 && (strings.Contains(reply.Body, "local-1") || strings.Contains(reply.Body, `"preview"`))
	}
	for _, route := range routes {
		for _, stranger := range [][]string{{"Origin", site}, {"Origin", "null"}, {"Referer", site + "/form"}, {"Sec-Fetch-Site", "cross-site"}, {"Origin", "http://localhost.example.org"}} {
			if sees(ts, route, stranger...) {
				t.Errorf("%s shows the list to %q", route, stranger)
			}
		}
		// OpenRefine asks from its own program, and from its page.
		for _, own := range [][]string{nil, {"Origin", "http://127.0.0.1:3333"}, {"Referer", "http://localhost:3333/", "Sec-Fetch-Site", "cross-site"}} {
			if !sees(ts, route, own...) {
				t.Errorf("%s keeps the list from %q", route, own)
			}
		}
	}
	ts.get("/v1/suggest?q=twain", "Origin", site).want(200, "n79021164")
	ts.get("/v1/suggest?q=town&authority=preview", "Origin", site).want(403, "allow this site")
	ts.get("/v1/workspace/sites").want(200, `"asking":["`+site)
	ts.send(http.MethodPost, "/v1/workspace/sites", strings.NewReader(`{"origin":"`+site+`:443/","allowed":true}`)).want(200)
	if restarted := newProtocolServer(t, options); !sees(restarted, routes[0], "Origin", site) || sees(restarted, routes[0], "Origin", "https://other.example") {
		t.Error("only the site that was allowed should see the list")
	}
	if !sees(newProtocolServer(t, Options{}), routes[0], "Origin", site) {
		t.Error("a shared service keeps its lists from other sites")
	}
}

func TestWorkspace_JobsQueue(t *testing.T) {
	options := personal(t)
	options.MaxBulkJobs = 1
	ts := newProtocolServer(t, options)
	var users sync.WaitGroup
	for user := range 5 {
		users.Go(func() {
			export := fmt.Sprintf("Title,Creator\nBy user %d,\"Twain, Mark, 1835-1910\"\n", user)
			job := decodeReply[struct{ ID int64 }](ts.send(http.MethodPost, "/v1/workspace/jobs?name=a.csv", strings.NewReader(export))).ID
			ts.send(http.MethodPost, fmt.Sprintf("/v1/workspace/jobs/%d/start", job), strings.NewReader("{}")).want(204)
			ts.awaitMatching(job)
			ts.get(fmt.Sprintf("/v1/workspace/jobs/%d/list", job)).want(200, "n79021164")
		})
	}
	users.Wait()
}

func TestWorkspace_BadRequestsChangeNothing(t *testing.T) {
	ts := newProtocolServer(t, personal(t))
	post := func(path, body string) testReply {
		return ts.send(http.MethodPost, "/v1/workspace/"+path, strings.NewReader(body))
	}
	post("jobs?name=a.csv", fourNames).want(200)
	post("jobs/1/start", `{"profile":"/etc/passwd"}`).want(400)
	post("jobs/1/write", "").want(400, "not been matched")
	post("jobs/1/start", `{}`).want(204)
	seen, _ := json.Marshal(ts.awaitMatching(1).Mark)
	for answers, want := range map[string]string{
		`[]`: "nothing to decide", `[{"rows":[4],"answer":"keep"}]`: "no such value", `[{"rows":[-1],"answer":"keep"}]`: "no such value",
		`[{"rows":[0],"answer":"n99999999"}]`: "no loaded authority", `[{"rows":[0],"answer":"sh00000002"}]`: "no name", `"x"`: "cannot be read",
	} {
		post("jobs/1/decide", fmt.Sprintf(`{"seen":%s,"answers":%s}`, seen, answers)).want(400, want)
	}
	post("jobs/1/decide", `{"answers":[{"rows":[0],"answer":"keep"}]}`).want(409, "matched again")
	post("jobs/1/undo", `{"act":1}`).want(409)
	post("collections/1/name", `{"name":" \n"}`).want(400)
	ts.get("/v1/workspace/jobs/2").want(404)
	ts.importInto("a", "value,decision\nA,keep\nB,yes\n", "").want(400, "row 3")
	ts.get("/v1/workspace/collections").want(200, `"decisions":0`)
}
