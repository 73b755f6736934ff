package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"authrecon/index/internal/folder"
	"authrecon/index/internal/zapfile"
	"authrecon/internal/partial"
)

// segmentFiles are a segment and its checksums, opened for checking. Bleve maps the segment by itself.
type segmentFiles struct {
	// sums is nil if they are held in memory.
	segment, sums *os.File
	guard         *zapfile.Guard

	mu sync.Mutex
	// seen is the segment's size and date when it was last looked at.
	seen fs.FileInfo
}

func openSegmentFiles(dir string) (f *segmentFiles, err error) {
	f = new(segmentFiles)
	if f.segment, err = os.Open(filepath.Join(dir, SegmentFile)); err != nil {
		return nil, err
	}
	var sums io.ReaderAt
	if f.seen, err = f.segment.Stat(); err == nil {
		sums, err = f.openSums(filepath.Join(dir, BlockSumsFile))
	}
	if err == nil {
		f.guard, err = zapfile.NewGuard(f.segment, f.seen.Size(), sums)
	}
	if err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

// openSums works out the checksums of an index that came without them, from an earlier release or in a pack.
// That reads the whole segment: once, or at each start if the folder cannot be written to.
func (f *segmentFiles) openSums(path string) (io.ReaderAt, error) {
	if info, err := os.Stat(path); err == nil && info.Size() == zapfile.SumsSize(f.seen.Size()) {
		f.sums, err = os.Open(path)
		return f.sums, err
	}
	sums, err := blockSums(context.Background(), f.segment)
	if err != nil {
		return nil, err
	}
	if file, release, err := partial.Create(filepath.Dir(path), 0o644); err == nil {
		defer release()
		_, err = file.Write(sums)
		if cmp.Or(err, file.Sync(), file.Close()) != nil || folder.Rename(file.Name(), path) != nil {
			_ = os.Remove(file.Name()) // the next start tries again
		}
	}
	return bytes.NewReader(sums), nil
}

func blockSums(ctx context.Context, segment *os.File) ([]byte, error) {
	info, err := segment.Stat()
	if err != nil {
		return nil, err
	}
	return zapfile.Sums(ctx, segment, info.Size())
}

// close ignores errors, since nothing was written.
func (f *segmentFiles) close() { _, _ = f.segment.Close(), f.sums.Close() }

// Damage is the first that any reading of the index has met, or nil. From then on every reading fails.
func (x *Index) Damage() error { return x.guard.Err() }

// Verify checks every block of an index on disk.
func (x *Index) Verify(ctx context.Context) error { return x.guard.CheckAll(ctx) }

// DiskBytes is the size of the segment of an index on disk.
func (x *Index) DiskBytes() int64 {
	x.files.mu.Lock()
	defer x.files.mu.Unlock()
	return x.files.seen.Size()
}

// VerifyIfTouched is Verify if something has written to the segment, because blocks that have passed may since have changed.
func (x *Index) VerifyIfTouched() error {
	f := x.files
	f.mu.Lock()
	defer f.mu.Unlock()
	now, err := f.segment.Stat()
	if errors.Is(err, fs.ErrClosed) || err == nil && now.Size() == f.seen.Size() && now.ModTime().Equal(f.seen.ModTime()) {
		return nil
	}
	if err == nil {
		f.seen = now
	}
	return x.Verify(context.Background())
}
