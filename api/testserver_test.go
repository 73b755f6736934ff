package api

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/fixtures"
	"authrecon/index"
)

// testServer is the whole service on a loopback port, stopped when the test ends.
type testServer struct {
	*httptest.Server
	t       testing.TB
	service *service.Service
}

// newTestServer serves the records.
func newTestServer(t testing.TB, options Options, records ...*authorities.Record) *testServer {
	t.Helper()
	store, err := index.FromRecords(records)
	if err != nil {
		t.Fatal(err)
	}
	return serveStore(t, options, store)
}

// newStarterServer serves the starter set, as a sample.
func newStarterServer(t testing.TB, options Options) *testServer {
	t.Helper()
	store, err := index.Open(t.Context(), t.TempDir(), index.OpenOptions{Sample: func() ([]*authorities.Record, error) {
		return authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))
	}})
	if err != nil {
		t.Fatal(err)
	}
	return serveStore(t, options, store)
}

// serveStore closes the store when the test ends. Each of adjust runs before the server starts.
func serveStore(t testing.TB, options Options, store *index.Store, adjust ...func(*service.Service)) *testServer {
	t.Helper()
	t.Cleanup(store.Close)
	handler, err := New(store, options)
	if err != nil {
		t.Fatal(err)
	}
	s := handler.(*service.Service)
	t.Cleanup(func() { _ = s.Close() })
	for _, change := range adjust {
		change(s)
	}
	ts := &testServer{httptest.NewServer(s), t, s}
	t.Cleanup(ts.Close)
	ts.Client().CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return ts
}

// testReply is a response, read whole.
type testReply struct {
	Status int
	Header http.Header
	Body   string
	t      testing.TB
}

// send makes a request and follows no redirect. Headers are pairs of name and value.
func (ts *testServer) send(method, path string, body io.Reader, headers ...string) testReply {
	ts.t.Helper()
	request, err := http.NewRequestWithContext(ts.t.Context(), method, ts.URL+path, body)
	if err != nil {
		ts.t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := ts.Client().Do(request)
	if err != nil {
		ts.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		ts.t.Fatal(err)
	}
	return testReply{response.StatusCode, response.Header, string(text), ts.t}
}

func (ts *testServer) get(path string, headers ...string) testReply {
	ts.t.Helper()
	return ts.send(http.MethodGet, path, nil, headers...)
}

func (ts *testServer) postForm(path string, form url.Values) testReply {
	ts.t.Helper()
	return ts.send(http.MethodPost, path, strings.NewReader(form.Encode()), "Content-Type", "application/x-www-form-urlencoded")
}

// want ends the test unless the reply has this status and holds each of the texts.
func (r testReply) want(status int, texts ...string) testReply {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("status %d, want %d: %.2000s", r.Status, status, r.Body)
	}
	for _, text := range texts {
		if !strings.Contains(r.Body, text) {
			r.t.Fatalf("the reply lacks %q: %.4000s", text, r.Body)
		}
	}
	return r
}

// decodeReply reads a reply that must be 200 and JSON.
func decodeReply[T any](r testReply) T {
	r.t.Helper()
	var value T
	if err := json.Unmarshal([]byte(r.want(http.StatusOK).Body), &value); err != nil {
		r.t.Fatalf("%v: %.2000s", err, r.Body)
	}
	return value
}
