package manage

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"authrecon/authorities/fetch"
	"authrecon/index"
)

// Task is one piece of work on the data. It goes on whether or not a page is watching, and is safe for concurrent use.
type Task struct {
	cancel context.CancelCauseFunc
	// redo starts the same work again, insisting or not.
	redo job

	mu    sync.Mutex
	state taskState
}

type job func(ctx context.Context, t *Task, force bool) error

type taskState struct {
	Number int    `json:"number"`
	Title  string `json:"title"`
	// Status is running, done, stopped or failed.
	Status  string   `json:"status"`
	Step    string   `json:"step,omitempty"`
	Figures string   `json:"figures,omitempty"`
	Done    int64    `json:"done"`
	Total   int64    `json:"total"`
	Lines   []string `json:"lines"`
	Error   string   `json:"error,omitempty"`
	// Shrinks is set if the work failed only because it would replace much data by little.
	Shrinks bool `json:"shrinks,omitempty"`
	// Refused are files that must be saved in a browser.
	Refused []refusedFile `json:"refused,omitempty"`
}

type refusedFile struct {
	Name string `json:"name"`
	URL  string `json:"url"`
	Page string `json:"page"`
}

func (t *Task) change(edit func(*taskState)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	edit(&t.state)
}

func (t *Task) snapshot() (s taskState) {
	t.change(func(now *taskState) { s = *now })
	return s
}

// Write takes the work's messages, and keeps the last of them.
func (t *Task) Write(p []byte) (int, error) {
	const kept = 60
	t.change(func(s *taskState) {
		s.Lines = append(slices.Clone(s.Lines[max(len(s.Lines)-kept, 0):]), strings.TrimSpace(string(p)))
	})
	return len(p), nil
}

// Show says how far the present step has come.
func (t *Task) Show(step, figures string, done, total int64) {
	t.change(func(s *taskState) { s.Step, s.Figures, s.Done, s.Total = step, figures, done, total })
}

// Refused notes a file that its publisher does not give to programs.
func (t *Task) Refused(e *fetch.RefusedError) {
	t.change(func(s *taskState) { s.Refused = append(slices.Clip(s.Refused), refusedFile{e.Name, e.URL, e.Page}) })
}

var errStopped = errors.New("stopped")

func (t *Task) run(ctx context.Context, force bool) {
	var err error
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("a bug in authrecon: %v\n%s", p, debug.Stack())
		}
		t.change(func(s *taskState) {
			switch s.Step, s.Figures = "", ""; {
			case err == nil:
				s.Status = "done"
			case ctx.Err() != nil:
				s.Status = "stopped"
			default:
				s.Status, s.Error, s.Shrinks = "failed", err.Error(), errors.Is(err, index.ErrShrink)
			}
		})
		t.cancel(nil)
	}()
	err = t.redo(ctx, t, force)
}
