package engine

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"authrecon/index/internal/folder"
	"authrecon/index/internal/zapfile"
	"authrecon/internal/partial"
)

// segmentFiles are a segment, opened for checking, and the reader that has its checksums. Bleve maps the segment by itself.
type segmentFiles struct {
	segment *os.File
	reader  *zapfile.Reader

	mu sync.Mutex
	// seen is the segment's size and date when it was last looked at.
	seen fs.FileInfo
}

func openSegmentFiles(dir string) (f *segmentFiles, err error) {
	f = new(segmentFiles)
	if f.segment, err = os.Open(filepath.Join(dir, SegmentFile)); err != nil {
		return nil, err
	}
	var sums []byte
	if f.seen, err = f.segment.Stat(); err == nil {
		sums, err = f.openSums(filepath.Join(dir, BlockSumsFile))
	}
	if err == nil {
		f.reader, err = zapfile.NewReader(f.segment, f.seen.Size(), sums)
	}
	if err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

// openSums works out the checksums of an index that came without them, from an earlier release or in a pack.
// That reads the whole segment: once, or at each start if the folder cannot be written to.
func (f *segmentFiles) openSums(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && info.Size() == zapfile.SumsSize(f.seen.Size()) {
		return os.ReadFile(path)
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
	return sums, nil
}

func blockSums(ctx context.Context, segment *os.File) ([]byte, error) {
	info, err := segment.Stat()
	if err != nil {
		return nil, err
	}
	return zapfile.Sums(ctx, segment, info.Size())
}

// close ignores errors, since nothing was written.
func (f *segmentFiles) close() { _ = f.segment.Close() }

// Damage is the first that any reading of the index has met, or nil. From then on every reading fails.
func (x *Index) Damage() error { return x.segment.Err() }

// Verify checks every block of an index on disk.
func (x *Index) Verify(ctx context.Context) error { return x.segment.CheckAll(ctx) }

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
