package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"authrecon/internal/partial"
)

// Backup gives use a whole copy of the workspace as it is at one moment, while work goes on. The copy
// is a workspace file in the folder dir. It is removed afterwards, unless use has renamed it.
func (w *Workspace) Backup(ctx context.Context, dir string, use func(path string) error) error {
	scratch, release, err := partial.Mkdir(dir, 0o700)
	if err != nil {
		return err
	}
	defer release()
	defer os.RemoveAll(scratch)
	// The readers refuse even this statement, and on the writer it would hold up decisions.
	db, err := sql.Open("sqlite", address(w.path, "_pragma=synchronous(FULL)"))
	if err != nil {
		return err
	}
	defer db.Close()
	path := filepath.Join(scratch, FileName)
	if _, err := db.ExecContext(ctx, "VACUUM INTO ?", path); errors.Is(explain(err), ErrDiskFull) {
		return userErrorf("there is no room on the disk for the backup; make room, and try again")
	} else if err != nil {
		return fmt.Errorf("making the backup: %w", explain(err))
	}
	return use(path)
}
