package localroutes

import (
	"context"
	"sync"
	"time"

	"authrecon/internal/localfile"
)

// checkState is how far the check in the background has come.
type checkState struct {
	// Busy is set from a change until its check has ended.
	Busy  bool `json:"busy"`
	Done  int  `json:"done"`
	Total int  `json:"total"`
	// Failure says why the last check failed, so that no proposal does not pass for none.
	Failure string `json:"failure,omitempty"`
}

// keeper checks the local file whenever it, or the loaded data, has changed, by whichever program.
type keeper struct {
	file    *localfile.File
	workers int
	wake    chan struct{}

	mu    sync.Mutex
	state checkState
}

func newKeeper(file *localfile.File, workers int) *keeper {
	return &keeper{file: file, workers: workers, wake: make(chan struct{}, 1)}
}

const (
	lookEvery  = 5 * time.Second
	retryAfter = time.Minute
	// quietFor is how long nothing must have changed before the index is compacted, which makes a change wait.
	quietFor = 2 * time.Minute
)

func (k *keeper) run(ctx context.Context) {
	lastChange, pause := time.Time{}, lookEvery
	for {
		select {
		case <-ctx.Done():
			return
		case <-k.wake:
		case <-time.After(pause):
		}
		due, err := k.file.CheckIsDue(ctx)
		if due {
			_, err = k.file.Check(ctx, localfile.CheckOptions{Workers: k.workers, OnProgress: func(done, total int) { k.set(checkState{Done: done, Total: total}) }})
			lastChange = time.Now()
		} else if err == nil && time.Since(lastChange) > quietFor {
			err = k.file.Compact(ctx)
		}
		state := checkState{}
		if pause = lookEvery; err != nil {
			state.Failure, pause = err.Error(), retryAfter
		}
		k.set(state)
	}
}

func (k *keeper) set(state checkState) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.state = state
}

// current also starts a check that is due, since somebody is looking.
func (k *keeper) current(ctx context.Context) (checkState, error) {
	due, err := k.file.CheckIsDue(ctx)
	k.mu.Lock()
	defer k.mu.Unlock()
	state := k.state
	if state.Busy = due && state.Failure == ""; state.Busy {
		select {
		case k.wake <- struct{}{}:
		default:
		}
	}
	return state, err
}
