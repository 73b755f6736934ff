package index

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"authrecon/index/internal/folder"
	"authrecon/index/internal/zapfile"
)

// A snapshot of up to checkAtOnce bytes has all its checksums tested before it is
// used. A larger one would delay the start, so it is tested in the background,
// after a checkDelay that short commands never reach.
var (
	checkAtOnce int64 = 64 << 20
	checkDelay        = 5 * time.Second
)

func (s *stored) check(onDamage func(error)) error {
	var size int64
	for _, p := range s.parts {
		size += sizeOf(p.file) + sizeOf(p.segment)
	}
	if size <= checkAtOnce {
		return s.verify(context.Background())
	}
	ctx, cancel := context.WithCancel(context.Background())
	timer := time.AfterFunc(checkDelay, func() {
		// Closing the snapshot makes the reads fail, which is no damage.
		if err := s.verify(ctx); err != nil && ctx.Err() == nil {
			err = unusable(s.manifest.slot(), s.dir, err)
			s.damage.Store(&err)
			onDamage(err)
		}
	})
	s.stopCheck = func() {
		cancel()
		timer.Stop()
	}
	return nil
}

func (s *stored) verify(ctx context.Context) error {
	for _, p := range s.parts {
		if err := p.records.Verify(ctx); err != nil {
			return err
		}
		if err := zapfile.Verify(ctx, p.segment, sizeOf(p.segment)); err != nil {
			return fmt.Errorf("%w: %w", errBadIndex, err)
		}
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
	case errors.Is(err, errBadIndex):
		return fmt.Errorf("%s cannot be used (%w); delete the folder %s, and the next start rebuilds it", at, err, indexDir(dir))
	case errors.Is(err, os.ErrPermission):
		return fmt.Errorf("%s cannot be opened (%w); let this user read the data folder", at, err)
	}
	return fmt.Errorf("%s in %s cannot be used (%w); load its dump again", at, dir, err)
}
