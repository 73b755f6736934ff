package folder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// ErrBusy means that another process is writing to the store.
var ErrBusy = errors.New("another load is running on this data folder; try again when it has finished")

// Workspace is the right to write to a store. The operating system ends the
// lock with the process, so a killed load leaves only litter, which the next clears.
type Workspace struct {
	Dir, Scratch string
	lock         *flock.Flock
	// updating is nil unless the work is brief.
	updating *flock.Flock
}

// Lock takes the right to write, or fails with ErrBusy.
func Lock(dir string) (*Workspace, error) {
	if err := os.MkdirAll(filepath.Join(dir, SnapshotsDir), 0o755); err != nil {
		return nil, errCannotWrite(err)
	}
	w := &Workspace{Dir: dir, Scratch: filepath.Join(dir, ScratchDir), lock: flock.New(filepath.Join(dir, LockFile))}
	switch locked, err := w.lock.TryLock(); {
	case err != nil:
		return nil, errCannotWrite(err)
	case !locked:
		return nil, ErrBusy
	}
	if IsWaiting(dir) {
		_ = Rename(filepath.Join(dir, WaitingFile), filepath.Join(dir, CatalogueFile)) // or else it goes on waiting
	}
	w.sweep()
	if err := os.MkdirAll(w.Scratch, 0o755); err != nil {
		return nil, errors.Join(err, w.lock.Unlock())
	}
	return w, nil
}

// LockInTurn is Lock, but waits for an update that is under way: a sync makes one every few minutes, which must not fail a load.
// Others wait likewise for the caller, if its work is brief.
func LockInTurn(ctx context.Context, dir string, brief bool) (*Workspace, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, errCannotWrite(err)
	}
	updating := flock.New(filepath.Join(dir, UpdateLockFile))
	if _, err := updating.TryLockContext(ctx, 20*time.Millisecond); err != nil {
		return nil, cmp.Or(context.Cause(ctx), errCannotWrite(err))
	}
	w, err := Lock(dir)
	if err == nil && brief {
		w.updating = updating
		return w, nil
	}
	_ = updating.Unlock() // closing the process would do the same
	return w, err
}

func errCannotWrite(cause error) error {
	return fmt.Errorf("cannot write to the data folder (%w); name another with --data", cause)
}

// Tidy finishes what a load has left undone, if no other is running: it clears a killed one's scratch folder, and lets a waiting one go live.
func Tidy(ctx context.Context, dir string) {
	if _, err := os.Stat(filepath.Join(dir, ScratchDir)); err != nil && !IsWaiting(dir) {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Millisecond)
	defer cancel()
	if w, err := LockInTurn(ctx, dir, true); err == nil {
		w.Release()
	}
}

// Release clears up and unlocks.
func (w *Workspace) Release() {
	w.sweep()
	_ = w.lock.Unlock() // closing the process would do the same
	if w.updating != nil {
		_ = w.updating.Unlock()
	}
}

// sweep removes the scratch folder and the snapshots that are not live. A server
// that still reads one keeps its open files; where the system forbids the
// removal for that reason, a later sweep succeeds.
func (w *Workspace) sweep() {
	_ = os.RemoveAll(w.Scratch)
	live, err := ReadCatalogue(w.Dir)
	latest, latestErr := w.Latest()
	if err != nil || latestErr != nil {
		return
	}
	entries, _ := os.ReadDir(filepath.Join(w.Dir, SnapshotsDir))
	for _, entry := range entries {
		if live.retired(entry.Name()) && latest.retired(entry.Name()) {
			_ = os.RemoveAll(filepath.Join(w.Dir, SnapshotsDir, entry.Name()))
		}
	}
}

// RemoveIfRetired finishes the removal of a snapshot's folder that a sweep began.
func RemoveIfRetired(dir string) {
	if live, err := ReadCatalogue(filepath.Dir(filepath.Dir(dir))); err == nil && live.retired(filepath.Base(dir)) {
		_ = os.RemoveAll(dir) // or else the next sweep does
	}
}

// ShareFiles gives a folder another's finished files, which never change: as hard links, or else as copies.
func ShareFiles(from, to string, names ...string) error {
	if err := os.MkdirAll(to, 0o755); err != nil {
		return err
	}
	for _, name := range names {
		source, target := filepath.Join(from, name), filepath.Join(to, name)
		if os.Link(source, target) == nil {
			continue
		}
		if err := CopyFile(source, target); err != nil {
			return err
		}
	}
	return nil
}

// CopyFile never overwrites.
func CopyFile(source, target string) error {
	in, err := os.Open(source)
	if err != nil {
		return err
	}
	defer in.Close() //nolint:errcheck // only read
	return WriteNew(target, in)
}

// WriteNew makes a file that did not exist, and its folder, and flushes it.
func WriteNew(path string, content io.Reader) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, content)
	return cmp.Or(err, out.Sync(), out.Close())
}

// IsDiskFault tells a failure to write from a fault in what was being written.
func IsDiskFault(err error) bool {
	fault, ok := errors.AsType[*fs.PathError](err)
	return ok && !errors.Is(fault, fs.ErrNotExist)
}

// SyncFile flushes a file to the disk.
func SyncFile(path string) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return cmp.Or(f.Sync(), f.Close())
}

// SyncDir makes a rename last through a power cut, on systems that can.
func SyncDir(path string) {
	if d, err := os.Open(path); err == nil {
		_, _ = d.Sync(), d.Close()
	}
}

// ShareAndSync flushes a finished index. Bleve writes it for its owner alone,
// but a server may run as another user than the load.
func ShareAndSync(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		err = cmp.Or(err, os.Chmod(path, 0o644), SyncFile(path))
	}
	SyncDir(dir)
	return cmp.Or(err, os.Chmod(dir, 0o755))
}

// DirSize is that of all the files below dir.
func DirSize(dir string) (size int64) {
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if info, err := entry.Info(); err == nil && !entry.IsDir() {
			size += info.Size()
		}
		return nil
	})
	return size
}

// diskFull has the system's errors for a full disk or quota. The last two numbers mean that on Windows.
var diskFull = []error{syscall.ENOSPC, syscall.EDQUOT, syscall.Errno(39), syscall.Errno(112)}

// ExplainFullDisk adds advice to the error of a full disk, and leaves others as they are.
func ExplainFullDisk(dir string, err error) error {
	at := slices.IndexFunc(diskFull, func(cause error) bool { return errors.Is(err, cause) })
	if at < 0 || at > 1 && runtime.GOOS != "windows" {
		return err
	}
	return fmt.Errorf("the disk that holds %s is full; free some space or name another folder with --data (%w)", dir, err)
}
