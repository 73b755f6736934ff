// Package manage is the routes below /v1/manage, by which the page gets and removes data. Only "authrecon open" has them.
package manage

import (
	"context"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"authrecon/index"
)

// Work is what the commands fetch, load and sync do.
type Work interface {
	Fetch(ctx context.Context, t *Task, names []string, force bool) error
	Load(ctx context.Context, t *Task, paths []string, options index.LoadOptions) error
	Sync(ctx context.Context, t *Task, names []string) error
	// SyncFor fetches only the records that some exports use.
	SyncFor(ctx context.Context, t *Task, paths []string) error
}

// Options are all required but SyncEvery.
type Options struct {
	Dir, Token string
	Store      *index.Store
	Work       Work
	// SyncEvery overrules what was chosen on the page.
	SyncEvery time.Duration
	Quit      func()
}

// Desk runs one task at a time.
type Desk struct {
	Options
	ctx     context.Context //nolint:containedctx // tasks outlive the requests that start them
	routes  *http.ServeMux
	working sync.WaitGroup

	mu   sync.Mutex
	task *Task
	// uploading is set while a file arrives, which is no task yet.
	uploading bool
	// wake tells the timer that the user's choice has changed.
	wake chan struct{}
}

const prefix = "/v1/manage/"

// New starts a desk, whose work ends with ctx.
func New(ctx context.Context, options Options) *Desk {
	d := &Desk{Options: options, ctx: ctx, routes: http.NewServeMux(), wake: make(chan struct{}, 1)}
	d.clearUploads()
	for route, handle := range map[string]func(http.ResponseWriter, *http.Request) error{
		"GET state": func(http.ResponseWriter, *http.Request) error { return nil }, "POST fetch": d.fetch, "POST load": d.load, "POST sync": d.sync,
		"POST sync-for": d.syncFor, "POST remove": d.remove, "POST stop": d.stop, "POST resume": d.resume, "POST settings": d.changeSettings, "POST quit": d.quit,
	} {
		method, name, _ := strings.Cut(route, " ")
		d.routes.HandleFunc(method+" "+prefix+name, func(w http.ResponseWriter, r *http.Request) { d.answer(w, handle(w, r)) })
	}
	d.working.Go(d.syncOnTime)
	return d
}

// Wait returns once the work has ended.
func (d *Desk) Wait() {
	d.working.Wait()
	d.clearUploads()
}

// Before answers the desk's routes, and leaves all others to next.
func (d *Desk) Before(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasPrefix(r.URL.Path, prefix) {
			next.ServeHTTP(w, r)
		} else if err := d.guard(r); err != nil {
			reply(w, http.StatusForbidden, failure{err.Error()})
		} else {
			d.routes.ServeHTTP(w, r)
		}
	})
}

// guard admits only this launch's own page. No reply allows another origin, so no other page can even send the header.
func (d *Desk) guard(r *http.Request) error {
	host, _, _ := net.SplitHostPort(r.Host)
	origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
	token, _ := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	switch {
	case host != "127.0.0.1" && host != "localhost":
		return errors.New("the data can be managed only at 127.0.0.1")
	case origin != "" && origin != "http://"+r.Host, site != "" && site != "same-origin":
		return errors.New("the data can be managed only from authrecon's own page")
	case subtle.ConstantTimeCompare([]byte(token), []byte(d.Token)) != 1:
		return errors.New("this page is from an earlier start; double-click authrecon to open it afresh")
	}
	return nil
}

type failure struct {
	Error string `json:"error"`
}

func reply[T any](w http.ResponseWriter, status int, value T) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // it fails only if the page has gone
}

var errBusy = errors.New("other work on the data is going on; wait for it, or stop it")

// answer gives the state, unless the request failed.
func (d *Desk) answer(w http.ResponseWriter, err error) {
	if errors.Is(err, errBusy) {
		reply(w, http.StatusConflict, failure{err.Error()})
	} else if err != nil {
		reply(w, http.StatusBadRequest, failure{err.Error()})
	} else if s, err := d.state(); err != nil {
		reply(w, http.StatusInternalServerError, failure{err.Error()})
	} else {
		reply(w, http.StatusOK, s)
	}
}

func readRequest[T any](w http.ResponseWriter, r *http.Request) (value T, err error) {
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 64<<10)).Decode(&value); err != nil {
		return value, fmt.Errorf("the request cannot be read: %w", err)
	}
	return value, nil
}

// busy is called with mu held.
func (d *Desk) busy() bool {
	return d.uploading || d.task != nil && d.task.snapshot().Status == "running"
}

func (d *Desk) start(title string, force bool, work job) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.busy() || d.ctx.Err() != nil {
		return errBusy
	}
	d.begin(title, force, work)
	return nil
}

// begin is called with mu held.
func (d *Desk) begin(title string, force bool, work job) {
	ctx, cancel := context.WithCancelCause(d.ctx)
	t := &Task{cancel: cancel, redo: work, state: taskState{Number: 1, Title: title, Status: "running", Lines: []string{}}}
	if d.task != nil {
		t.state.Number += d.task.snapshot().Number
	}
	d.task = t
	d.working.Go(func() { t.run(ctx, force) })
}

func (d *Desk) lastTask() *Task {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.task
}

func (d *Desk) stop(http.ResponseWriter, *http.Request) error {
	if t := d.lastTask(); t != nil {
		t.cancel(errStopped)
	}
	return nil
}

func (d *Desk) resume(w http.ResponseWriter, r *http.Request) error {
	asked, err := readRequest[struct{ Force bool }](w, r)
	t := d.lastTask()
	if err != nil {
		return err
	}
	if t == nil || t.snapshot().Status == "done" {
		return errors.New("there is nothing to resume")
	}
	return d.start(t.snapshot().Title, asked.Force, t.redo)
}

func (d *Desk) quit(http.ResponseWriter, *http.Request) error {
	d.Quit()
	return nil
}

// settings are the user's choices, which outlast a launch.
type settings struct {
	SyncDaily bool `json:"syncDaily"`
}

func (d *Desk) settingsPath() string { return filepath.Join(d.Dir, "settings.json") }

func (d *Desk) settings() (s settings) {
	if text, err := os.ReadFile(d.settingsPath()); err == nil {
		_ = json.Unmarshal(text, &s) // a damaged file asks for nothing
	}
	return s
}

func (d *Desk) changeSettings(w http.ResponseWriter, r *http.Request) error {
	s, err := readRequest[settings](w, r)
	if err != nil {
		return err
	}
	text, _ := json.Marshal(s)
	if err := os.WriteFile(d.settingsPath(), text, 0o644); err != nil {
		return err
	}
	select {
	case d.wake <- struct{}{}:
	default:
	}
	return nil
}

// syncOnTime looks at the clock often, because a laptop's timers stand still while it sleeps.
func (d *Desk) syncOnTime() {
	var last time.Time
	for {
		interval := d.SyncEvery
		if interval <= 0 && d.settings().SyncDaily {
			interval = 24 * time.Hour
		}
		if now := time.Now().Round(0); interval > 0 && now.Sub(last) >= interval && d.canSync() && d.startSync(nil) == nil {
			last = now
		}
		wait := time.Minute
		if interval > 0 {
			wait = min(wait, interval)
		}
		select {
		case <-d.ctx.Done():
			return
		case <-d.wake:
		case <-time.After(wait):
		}
	}
}
