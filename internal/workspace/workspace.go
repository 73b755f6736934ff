// Package workspace keeps what cannot be downloaded again: collections, jobs,
// decisions and the library's own records. They are in one SQLite file in the
// data folder, which several programs may have open at once.
package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/gofrs/flock"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// FileName is the workspace's name in the data folder.
const FileName = "workspace.db"

// ErrDiskFull is wrapped by the error of a change for which there was no room. Nothing of that change is kept.
var ErrDiskFull = userErrorf("the disk that holds the workspace is full, so this was not saved; make room and try again. All earlier work is safe")

// Workspace is an open workspace. It is safe for concurrent use.
type Workspace struct {
	path string
	// writer has one connection, so that this program's changes wait their turn without polling.
	writer, readers *sql.DB
	inUse           *flock.Flock
}

// Exists reports whether the data folder has a workspace, for commands that should not make one.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, FileName))
	return err == nil
}

// Open opens the workspace of a data folder. It makes one if there is none, and brings an older one up to date.
func Open(ctx context.Context, dir string) (*Workspace, error) {
	path, err := filepath.Abs(filepath.Join(dir, FileName))
	if err == nil {
		err = os.MkdirAll(dir, 0o755)
	}
	if err != nil {
		return nil, fmt.Errorf("opening the workspace: %w", err)
	}
	w := &Workspace{path: path, inUse: flock.New(path + inUseSuffix)}
	// With synchronous=FULL, a commit that has returned survives a power cut.
	if w.writer, err = sql.Open("sqlite", address(path, "_txlock=immediate&_pragma=synchronous(FULL)&_pragma=foreign_keys(1)")); err != nil {
		return nil, err
	}
	w.writer.SetMaxOpenConns(1)
	if w.readers, err = sql.Open("sqlite", address(path, "_pragma=query_only(1)")); err != nil {
		return nil, errors.Join(err, w.writer.Close())
	}
	if err = w.inUse.RLock(); err == nil {
		err = w.migrate(ctx)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("opening the workspace %s: %w", path, explain(err)), w.Close())
	}
	return w, nil
}

// address is a URI, so that a "?" or "#" in a folder's name stays part of the name.
func address(path, settings string) string {
	slashed := filepath.ToSlash(path)
	if !strings.HasPrefix(slashed, "/") { // a Windows drive
		slashed = "/" + slashed
	}
	return (&url.URL{Scheme: "file", Path: slashed, RawQuery: "_pragma=busy_timeout(30000)&" + settings}).String()
}

// Close ends the use of the workspace.
func (w *Workspace) Close() error {
	return errors.Join(w.readers.Close(), w.writer.Close(), w.inUse.Unlock())
}

// Path is the workspace's file.
func (w *Workspace) Path() string { return w.path }

// Dir is the data folder.
func (w *Workspace) Dir() string { return filepath.Dir(w.path) }

// Read runs read on the workspace as it is at one moment. It never waits for a change.
func (w *Workspace) Read(ctx context.Context, read func(*sql.Tx) error) error {
	return transact(ctx, w.readers, read)
}

// Write makes one change, whole or not at all. When it returns nil the change is
// on disk. Every other change waits for it, so keep it short, and do not call Write within it.
func (w *Workspace) Write(ctx context.Context, change func(*sql.Tx) error) error {
	return transact(ctx, w.writer, change)
}

func transact(ctx context.Context, db *sql.DB, do func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return explain(err)
	}
	defer tx.Rollback() //nolint:errcheck // it does nothing after a commit
	if err := do(tx); err != nil {
		return explain(err)
	}
	return explain(tx.Commit())
}

// userError is a failure whose message says what to do, and names no file.
type userError struct{ error }

func (e userError) Unwrap() error { return e.error }

func userErrorf(format string, args ...any) error { return userError{fmt.Errorf(format, args...)} }

// IsForUser reports whether the error is a failure of the disk or the file whose message may be shown to anybody.
func IsForUser(err error) bool {
	_, ok := errors.AsType[userError](err)
	return ok
}

// explain puts the failures that a user can mend into a user's words.
func explain(err error) error {
	if IsForUser(err) {
		return err
	}
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		if errors.Is(err, syscall.ENOSPC) {
			return ErrDiskFull
		}
		return err
	}
	const primaryCode = 0xff
	switch failure.Code() & primaryCode {
	case sqlite3.SQLITE_FULL:
		return ErrDiskFull
	case sqlite3.SQLITE_IOERR:
		return userErrorf("the disk that holds the workspace is full or cannot be used, so this was not done; all earlier work is safe (%w)", err)
	case sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT:
		return userErrorf("the file is damaged or is no workspace; put a backup in its place with authrecon restore (%w)", err)
	case sqlite3.SQLITE_BUSY:
		return userErrorf("another program has been writing to the workspace for too long; try again (%w)", err)
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN:
		return userErrorf("the workspace cannot be written; check the permissions of the data folder (%w)", err)
	}
	return err
}
