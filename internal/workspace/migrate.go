package workspace

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"

	"github.com/gofrs/flock"
)

// migrations holds NNN_name.sql for each format, from 001 without a gap. A released one is never edited.
//
//go:embed migrations/*.sql
var migrations embed.FS

// applicationID, "ARec", tells a workspace from any other SQLite file.
const applicationID = 0x41526563

// ErrNewerFormat is wrapped by the error of opening a workspace that a later release has changed.
var ErrNewerFormat = errors.New("it was written by a newer release; upgrade authrecon")

func migrationFiles() []string {
	names, _ := fs.Glob(migrations, "migrations/*.sql") // the pattern is well formed
	return names
}

// Format is the version of the workspaces that this release writes: the number of its last migration.
func Format() int { return len(migrationFiles()) }

// formatOf refuses a file that this release must not touch.
func formatOf(ctx context.Context, db *sql.DB) (int, error) {
	var format, id, tables int
	err := db.QueryRowContext(ctx, `SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_user_version, pragma_application_id`).Scan(&format, &id, &tables)
	switch {
	case err != nil:
		return 0, err
	case id != applicationID && tables > 0:
		return 0, errors.New("it is another program's database; move it away")
	case format > Format():
		return 0, fmt.Errorf("%w (format %d, and this release reads up to %d)", ErrNewerFormat, format, Format())
	}
	return format, nil
}

func (w *Workspace) migrate(ctx context.Context) error {
	// SQLite does not wait its turn to change the journal mode, so two first starts must take turns by themselves.
	lock := flock.New(w.path + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Unlock() //nolint:errcheck // ending the process would do the same
	format, err := formatOf(ctx, w.writer)
	if err != nil {
		return err
	}
	if format == 0 { // so that deleting a job gives its space back
		if _, err := w.writer.ExecContext(ctx, "PRAGMA auto_vacuum = FULL"); err != nil {
			return err
		}
	}
	// A backup is not in this mode until it is put in service.
	if _, err := w.writer.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil || format == Format() {
		return err
	}
	return w.Write(ctx, func(tx *sql.Tx) error {
		for _, name := range migrationFiles()[format:] {
			script, err := migrations.ReadFile(name)
			if err == nil {
				_, err = tx.ExecContext(ctx, string(script))
			}
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		_, err := tx.ExecContext(ctx, fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, Format()))
		return err
	})
}
