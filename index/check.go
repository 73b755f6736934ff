package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	"authrecon/index/internal/folder"
)

// Every block of the records and of the index is checked before an answer rests on it. The checks here only find damage sooner.
var (
	// checkAtOnce is the size up to which a snapshot is read whole when it is opened.
	checkAtOnce int64 = 4 << 20
	// checkDelay is how long after that a server reads a larger one, in the background.
	checkDelay = time.Minute
	// touchInterval is how often an open index is looked at to see whether something has written to it.
	touchInterval = 50 * time.Millisecond
)

// checks is what is known of damage to an open snapshot.
type checks struct {
	found     atomic.Pointer[error]
	onDamage  func(error)
	stopCheck func()
	// badHistory is set by Verify.
	badHistory atomic.Pointer[error]
	// looked is the time of the last look for writes, in nanoseconds.
	looked atomic.Int64
}

func (s *stored) check(onDamage func(error)) error {
	if s.onDamage = onDamage; s.checkedBytes() <= checkAtOnce {
		return s.verify(context.Background())
	}
	if onDamage == nil {
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	timer := time.AfterFunc(checkDelay, func() {
		// Closing the snapshot makes the reads fail, which is no damage.
		if err := s.verify(ctx); err != nil && ctx.Err() == nil {
			s.markDamaged(err)
		}
	})
	s.stopCheck = func() {
		cancel()
		timer.Stop()
	}
	return nil
}

func (s *stored) checkedBytes() (size int64) {
	for _, p := range s.parts {
		size += sizeOf(p.file) + p.keys.DiskBytes()
	}
	return size
}

// verify reads the records, and the index if it is open.
func (s *stored) verify(ctx context.Context) error {
	for _, p := range s.parts {
		if err := p.records.Verify(ctx); err != nil {
			return err
		}
		if p.keys == nil {
			continue
		}
		if err := p.keys.Verify(ctx); err != nil {
			return fmt.Errorf("%w: %w", errBadIndex, err)
		}
	}
	return nil
}

func (s *stored) markDamaged(err error) {
	if err = unusable(s.manifest.slot(), s.dir, err); s.found.CompareAndSwap(nil, &err) && s.onDamage != nil {
		s.onDamage(err)
	}
}

// damage is the first that has been found, by any check or query.
func (s *stored) damage() error {
	for _, p := range s.parts {
		if err := p.keys.Damage(); err != nil && s.found.Load() == nil {
			s.markDamaged(fmt.Errorf("%w: %w", errBadIndex, err))
		}
	}
	if err := s.found.Load(); err != nil {
		return *err
	}
	return nil
}

func (s *stored) historyProblem() error {
	if err := cmp.Or(s.badHistory.Load(), new(s.checkHistorySize())); *err != nil {
		return s.explainHistory(*err)
	}
	return nil
}

// lookForWrites checks an index again if something has written to it while it was open.
func (s *stored) lookForWrites(now int64) {
	if s.dir == "" || now-s.looked.Load() < int64(touchInterval) {
		return
	}
	for _, p := range s.parts {
		_ = p.keys.VerifyIfTouched() // damage reports what it finds
	}
	s.looked.Store(now)
}

// Verify reads all that the view's snapshots have on disk, and tests every checksum. Problems then lists what is damaged.
// onProgress, which may be nil, counts bytes. The error is only ever that of ctx.
func (v *View) Verify(ctx context.Context, onProgress func(Progress)) error {
	at := Progress{Stage: Reading, Subject: "snapshots"}
	var onDisk []*stored
	for _, s := range v.generation.held {
		if s.dir != "" {
			onDisk, at.Total = append(onDisk, s), at.Total+s.checkedBytes()
		}
	}
	for _, s := range onDisk {
		if onProgress != nil {
			onProgress(at)
		}
		if err := s.verify(ctx); ctx.Err() != nil {
			return context.Cause(ctx)
		} else if err != nil {
			s.markDamaged(err)
		}
		if _, err := s.history(); err != nil {
			s.badHistory.Store(&err)
		}
		at.Done += s.checkedBytes()
	}
	return nil
}

// sizeOf is 0 for anything but a regular file.
func sizeOf(f *os.File) int64 {
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		return info.Size()
	}
	return 0
}

// unusable names a snapshot that cannot be served, and says what to do.
func unusable(at folder.Slot, dir string, err error) error {
	switch {
	case errors.Is(err, folder.ErrNewerFormat):
		return fmt.Errorf("%s in %s: %w", at, dir, err)
	case errors.Is(err, errNoIndex):
		return fmt.Errorf("%s in %s: %w; run authrecon status as a user who may write there", at, dir, err)
	case localStoreOf(dir) != "" && !errors.Is(err, os.ErrPermission):
		return unusableLocal(localStoreOf(dir), err)
	case errors.Is(err, errBadIndex):
		return fmt.Errorf("%s cannot be used (%w); delete the folder %s, and the next start rebuilds it", at, err, indexDir(dir))
	case errors.Is(err, os.ErrPermission):
		return fmt.Errorf("%s cannot be opened (%w); let this user read the data folder", at, err)
	}
	return fmt.Errorf("%s in %s cannot be used (%w); load its dump again", at, dir, err)
}
