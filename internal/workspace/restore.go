package workspace

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	"github.com/rogpeppe/go-internal/robustio"

	"authrecon/internal/partial"
)

// inUseSuffix names the lock that every program shares while it has the workspace open.
const inUseSuffix = ".open"

// BackupName is the usual name of a backup made at this time.
func BackupName(at time.Time) string {
	return "authrecon-workspace-" + at.Format(time.DateOnly) + ".db"
}

// Restore puts a backup in the place of a data folder's workspace, which no program may have open.
// The workspace that was there is kept under the name that it gives, or "" if there was none.
func Restore(ctx context.Context, dir string, backup io.Reader) (kept string, err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	scratch, release, err := partial.Mkdir(dir, 0o700)
	if err != nil {
		return "", err
	}
	defer release()
	defer os.RemoveAll(scratch)
	incoming, path := filepath.Join(scratch, FileName), filepath.Join(dir, FileName)
	if err := receive(ctx, incoming, backup); err != nil {
		return "", err
	}
	inUse := flock.New(path + inUseSuffix)
	if free, err := inUse.TryLock(); err != nil {
		return "", err
	} else if !free {
		return "", errors.New("the workspace is in use; stop authrecon, and try again")
	}
	defer inUse.Unlock() //nolint:errcheck // ending the process would do the same
	aside := filepath.Join(dir, "workspace-until-"+time.Now().Format("2006-01-02-150405.000")+".db")
	if Exists(dir) {
		kept = aside
	}
	// The log may hold the last decisions of the old file, and would damage the new one.
	for _, suffix := range []string{"", "-wal", "-shm"} {
		if err := robustio.Rename(path+suffix, aside+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return kept, robustio.Rename(incoming, path)
}

// receive stores a backup, and refuses one that is not a whole workspace.
func receive(ctx context.Context, path string, backup io.Reader) error {
	file, err := os.Create(path) //nolint:gosec // it is in a folder of our own
	if err != nil {
		return err
	}
	_, err = io.Copy(file, backup)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	db, err := sql.Open("sqlite", address(path, "_pragma=query_only(1)"))
	if err != nil {
		return err
	}
	defer db.Close()
	verdict := ""
	format, err := formatOf(ctx, db)
	if errors.Is(err, ErrNewerFormat) {
		return err
	}
	if err == nil {
		err = db.QueryRowContext(ctx, "PRAGMA quick_check(1)").Scan(&verdict)
	}
	if err != nil || format == 0 || verdict != "ok" {
		return errors.New("it is damaged, or no backup of a workspace, so nothing was changed")
	}
	return nil
}
