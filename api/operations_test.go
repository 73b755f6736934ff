package api

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
)

// operationsLog collects a server's log.
type operationsLog struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *operationsLog) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *operationsLog) logger() *slog.Logger {
	return slog.New(slog.NewJSONHandler(l, &slog.HandlerOptions{Level: slog.LevelDebug}))
}

// after returns the log once the server has finished its requests.
func (l *operationsLog) after(ts *testServer) string {
	ts.Close()
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

// rawRequest writes text to a connection of its own, and leaves it open.
func (ts *testServer) rawRequest(text string) net.Conn {
	ts.t.Helper()
	conn, err := new(net.Dialer).DialContext(ts.t.Context(), "tcp", ts.Listener.Addr().String())
	if err != nil {
		ts.t.Fatal(err)
	}
	ts.t.Cleanup(func() { _ = conn.Close() })
	if _, err := io.WriteString(conn, text); err != nil {
		ts.t.Fatal(err)
	}
	return conn
}

func wantStatusLine(t *testing.T, conn net.Conn, status int) {
	t.Helper()
	if line, err := bufio.NewReader(conn).ReadString('\n'); !strings.HasPrefix(line, fmt.Sprint("HTTP/1.1 ", status)) {
		t.Errorf("got %q, %v; want the status %d", line, err, status)
	}
}

func TestOperations_EveryRouteHasCORSAndNeedsTheKey(t *testing.T) {
	ts := newProtocolServer(t, Options{APIKey: "s3cret"})
	for _, route := range append(ts.service.Engine.Routes(), gin.RouteInfo{Method: "GET", Path: "/no/such/route"}) {
		want := http.StatusUnauthorized
		if route.Path == "/healthz" || route.Path == "/readyz" {
			want = http.StatusOK
		}
		reply := ts.send(route.Method, route.Path, nil).want(want)
		preflight := ts.send("OPTIONS", route.Path, nil, "Origin", "http://127.0.0.1:3333", "Access-Control-Request-Method", "POST").want(204)
		if reply.Header.Get("Access-Control-Allow-Origin") != "*" || preflight.Header.Get("Access-Control-Allow-Origin") != "*" ||
			!strings.Contains(preflight.Header.Get("Access-Control-Allow-Headers"), "Content-Type") {
			t.Errorf("%s lacks CORS: %v, %v", route.Path, reply.Header, preflight.Header)
		}
	}
}

func TestOperations_KeyStaysOutOfLogsAndMetrics(t *testing.T) {
	var log operationsLog
	ts := newProtocolServer(t, Options{APIKey: "S3cret", Logger: log.logger()})
	ts.get("/reconcile?api_key=S3cret").want(200)
	ts.get("/reconcile", "X-API-Key", "S3cret").want(200)
	ts.get("/reconcile", "Authorization", "bearer S3cret").want(200)
	ts.get("/reconcile", "Authorization", "Basic S3cret").want(401)
	ts.get("/reconcile?api_key=S3cret2").want(401, "api_key=KEY")
	ts.get("/reconcile?api_key=").want(401)
	ts.get("/reconcile/S3cret?api_key=S3cret").want(404)
	ts.get("/S3cret?api_key=S3cret").want(404)
	all := ts.get("/metrics?api_key=S3cret").want(200).Body + log.after(ts)
	if strings.Contains(all, "3cret") || !strings.Contains(all, `"route":"/reconcile","status":401`) {
		t.Error(all)
	}
}

func TestOperations_HostNames(t *testing.T) {
	plain := newProtocolServer(t, Options{})
	for _, host := range []string{"localhost:8080", "LOCALHOST.", "app.localhost", "127.0.0.1", "[::1]:80"} {
		plain.get("/reconcile", "Host", host).want(200, "http://"+host+"/reconcile/view/")
	}
	for _, host := range []string{"rebound.example:8080", "localhost.example", "127.0.0.1.example"} {
		plain.get("/reconcile", "Host", host).want(403, "--allow-host")
		plain.get("/healthz", "Host", host).want(200)
	}
	for _, host := range []string{"localhost'(a)'", "localhost:80;a", "a&b.localhost"} {
		plain.get("/reconcile", "Host", host).want(400)
	}
	if reply := plain.get("/reconcile", "X-Forwarded-Host", "forged.example", "X-Forwarded-Prefix", "/forged"); strings.Contains(reply.Body, "forged") {
		t.Error(reply.Body)
	}
	proxied := newProtocolServer(t, Options{BaseURL: "https://names.example/x", AllowedHosts: []string{"Inside.example"}})
	for _, host := range []string{"names.example", "inside.example:81", "localhost"} {
		proxied.get("/x/reconcile", "Host", host).want(200, `"https://names.example/x/reconcile/view/`)
	}
	proxied.get("/xreconcile").want(404)
	proxied.get("/x/reconcile", "Host", "rebound.example").want(403)

	// A request that came over no loopback connection is held only to a list that was given.
	for service, want := range map[*service.Service]int{plain.service: 200, proxied.service: 403} {
		recorder := httptest.NewRecorder()
		service.ServeHTTP(recorder, httptest.NewRequestWithContext(t.Context(), "GET", "http://catalogue.example/reconcile", nil))
		if recorder.Code != want {
			t.Errorf("status %d, want %d", recorder.Code, want)
		}
	}
}

func TestOperations_BadOptions(t *testing.T) {
	for _, options := range []Options{
		{BaseURL: "example.org"}, {BaseURL: "ftp://example.org"}, {BaseURL: "https://example.org/?a"}, {BaseURL: "https://a:b@example.org"},
		{BaseURL: "https://"}, {APIKey: "two words"}, {MaxBulkJobs: -1},
	} {
		if _, err := New(nil, options); err == nil || strings.Contains(err.Error(), "two words") {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

func TestOperations_HealthAndMetrics(t *testing.T) {
	ts := newProtocolServer(t, Options{Version: "1.2"})
	ts.reconcile("/reconcile", `{"a":{"query":"n79021164"},"b":{"query":"Zzyzx"},"c":{}}`).want(200)
	ts.get("/readyz").want(200, `{"status":"ready"}`)
	ts.get("/metrics").want(200, `authrecon_queries_total{outcome="match"} 1`, `authrecon_queries_total{outcome="none"} 1`,
		`authrecon_queries_total{outcome="unusable"} 1`, `authrecon_http_requests_total{route="/reconcile",status="200"} 1`,
		`authrecon_records{authority="lcsh"} 4`, `authrecon_build_info{version="1.2"} 1`, "go_goroutines")
	empty := newTestServer(t, Options{APIKey: "s3cret"})
	empty.get("/healthz").want(200)
	empty.get("/readyz").want(503, "not loaded")
	newStarterServer(t, Options{}).get("/readyz").want(200, `"sample":true`)
}

func TestOperations_BodyLimits(t *testing.T) {
	ts := newProtocolServer(t, Options{}, func(s *service.Service) {
		s.Engine.POST(s.Bulk("/upload", 2*service.MaxBodyBytes), s.WithView(func(c *gin.Context, _ *index.View) error {
			_, err := io.Copy(io.Discard, c.Request.Body)
			return err
		}))
	})
	// The refusal comes before any of the body is sent.
	wantStatusLine(t, ts.rawRequest(fmt.Sprintf("POST /reconcile HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", service.MaxBodyBytes+1)), 413)
	unsized := func() io.Reader {
		return io.MultiReader(strings.NewReader(strings.Repeat("a", service.MaxBodyBytes+1)))
	}
	ts.send("POST", "/reconcile", unsized(), "Content-Type", "application/x-www-form-urlencoded").want(413, "8 MB")
	ts.send("POST", "/upload", unsized()).want(200)
}

func TestOperations_FullPoolsRefuseAndLeaveOthersFree(t *testing.T) {
	started, ended := make(chan struct{}), make(chan struct{}, 2)
	ts := newProtocolServer(t, Options{MaxBulkJobs: 1}, func(s *service.Service) {
		s.Traffic.Batch.Places = 1
		untilCancelled := func(c *gin.Context) {
			started <- struct{}{}
			<-c.Request.Context().Done()
			ended <- struct{}{}
		}
		s.Engine.GET(s.Bulk("/job", 1), untilCancelled)
		s.Engine.GET(s.Batched("/batch"), untilCancelled)
	})
	var clients []net.Conn
	for path, retry := range map[string]string{"/job": "10", "/batch": "2"} {
		clients = append(clients, ts.rawRequest("GET "+path+" HTTP/1.1\r\nHost: localhost\r\n\r\n"))
		<-started
		if got := ts.get(path).want(503, "busy").Header.Get("Retry-After"); got != retry {
			t.Errorf("%s: Retry-After is %q, want %s", path, got, retry)
		}
	}
	ts.reconcile("/reconcile", `{}`).want(503)
	ts.get("/reconcile").want(200, "identifierSpace")
	ts.get("/reconcile/suggest/entity?prefix=Twa").want(200, "Twain")
	ts.get("/readyz").want(200)
	ts.get("/metrics").want(200, `authrecon_requests_in_flight{lane="bulk"} 1`)
	for _, client := range clients {
		_ = client.Close()
		<-ended
	}
	ts.Close()
	if taken := ts.service.Traffic.Batch.Taken.Load() + ts.service.Traffic.Bulk.Taken.Load(); taken != 0 {
		t.Errorf("%d places were never given back", taken)
	}
}

func TestOperations_Timeouts(t *testing.T) {
	const patience = 200 * time.Millisecond
	ts := newProtocolServer(t, Options{}, func(s *service.Service) {
		s.Traffic.Batch.Patience, s.Traffic.Bulk.Patience, s.Traffic.Quick.Timeout = patience, patience, time.Nanosecond
		s.Engine.GET("/endless", s.WithView(func(c *gin.Context, _ *index.View) error {
			<-c.Request.Context().Done()
			return c.Request.Context().Err()
		}))
		s.Engine.POST(s.Bulk("/long", 10), s.WithView(func(c *gin.Context, _ *index.View) error {
			_, err := io.ReadAll(c.Request.Body)
			time.Sleep(2 * patience)
			return errors.Join(err, c.Request.Context().Err())
		}))
	})
	wantStatusLine(t, ts.rawRequest("POST /reconcile HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n"+
		"Content-Type: application/x-www-form-urlencoded\r\n\r\nqueries="), 408)
	if ts.get("/endless").want(503, "too long").Header.Get("Retry-After") == "" {
		t.Error("a 503 lacks Retry-After")
	}
	// Patience is for the body. Work may take longer.
	wantStatusLine(t, ts.rawRequest("POST /long HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1\r\n\r\na"), 200)
}

func TestOperations_SlowClientsLoseTheirPlace(t *testing.T) {
	failed := make(chan error, 1)
	ts := newProtocolServer(t, Options{}, func(s *service.Service) {
		s.Traffic.Bulk.Patience = 100 * time.Millisecond
		s.Engine.POST(s.Bulk("/upload", 1<<20), func(c *gin.Context) {
			_, err := io.ReadAll(c.Request.Body)
			failed <- err
		})
		s.Engine.GET(s.Bulk("/download", 0), func(c *gin.Context) {
			var err error
			for block := make([]byte, 1<<20); err == nil; {
				_, err = c.Writer.Write(block)
			}
			failed <- err
		})
	})
	trickle := ts.rawRequest("POST /upload HTTP/1.1\r\nHost: localhost\r\nContent-Length: 500\r\n\r\n")
	for ; len(failed) == 0; time.Sleep(10 * time.Millisecond) {
		_, _ = io.WriteString(trickle, "a")
	}
	if err := <-failed; !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("a trickled upload ended with %v", err)
	}
	ts.rawRequest("GET /download HTTP/1.1\r\nHost: localhost\r\n\r\n")
	if err := <-failed; !errors.Is(err, os.ErrDeadlineExceeded) {
		t.Errorf("an unread download ended with %v", err)
	}
}

func TestOperations_CancelledBatchStops(t *testing.T) {
	s := newProtocolServer(t, Options{}).service
	ctx, cancel := context.WithCancel(t.Context())
	var done atomic.Int64
	err := s.OverCores(ctx, service.MaxBatch, func(context.Context, int) error {
		cancel()
		done.Add(1)
		return nil
	})
	if !errors.Is(err, context.Canceled) || done.Load() > int64(cap(s.Cores)) || len(s.Cores) != 0 {
		t.Errorf("%d pieces were done, %d cores are kept, and the error is %v", done.Load(), len(s.Cores), err)
	}
}

func TestOperations_InternalFailuresGoToTheLog(t *testing.T) {
	var log operationsLog
	ts := newProtocolServer(t, Options{Logger: log.logger()}, func(s *service.Service) {
		s.Engine.GET("/panic", func(*gin.Context) { panic("/private/one") })
		s.Engine.GET("/worker", s.WithView(func(c *gin.Context, _ *index.View) error {
			return s.OverCores(c.Request.Context(), 9, func(context.Context, int) error { panic("/private/two") })
		}))
		s.Engine.GET("/late", s.WithView(func(c *gin.Context, _ *index.View) error {
			c.String(http.StatusOK, "half")
			c.Writer.Flush()
			return errors.New("/private/three")
		}))
	})
	for _, path := range []string{"/panic", "/worker"} {
		if reply := ts.get(path).want(500, "log"); strings.Contains(reply.Body, "private") {
			t.Error(reply.Body)
		}
	}
	late, _ := io.ReadAll(ts.rawRequest("GET /late HTTP/1.1\r\nHost: localhost\r\n\r\n"))
	if !strings.HasSuffix(string(late), "half\r\n") {
		t.Errorf("a failed answer looks whole: %q", late)
	}
	ts.postForm("/reconcile", url.Values{"query": {"n79021164"}}).want(200)
	if text := log.after(ts); strings.Count(text, `"level":"ERROR"`) != 3 || strings.Count(text, "/private/") != 3 {
		t.Error(text)
	}
}
