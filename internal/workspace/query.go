package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"time"
)

// ErrGone is wrapped by the error for a collection, job or piece that the workspace does not have.
var ErrGone = errors.New("is not in the workspace; it may have been deleted")

// collect reads each row of a query with scan.
func collect[T any](tx *sql.Tx, scan func(*sql.Rows, *T) error, query string, args ...any) ([]T, error) {
	rows, err := tx.Query(query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	all := []T{}
	for rows.Next() {
		all = append(all, *new(T))
		if err := scan(rows, &all[len(all)-1]); err != nil {
			return nil, err
		}
	}
	return all, rows.Err()
}

// list is collect in a transaction of its own.
func list[T any](ctx context.Context, w *Workspace, scan func(*sql.Rows, *T) error, query string, args ...any) (all []T, err error) {
	err = w.Read(ctx, func(tx *sql.Tx) error {
		all, err = collect(tx, scan, query, args...)
		return err
	})
	return all, err
}

func scanOne[T any](rows *sql.Rows, into *T) error { return rows.Scan(into) }

// change runs one statement as a change of its own.
func (w *Workspace) change(ctx context.Context, statement string, args ...any) error {
	return w.Write(ctx, func(tx *sql.Tx) error {
		_, err := tx.Exec(statement, args...)
		return err
	})
}

// jsonList is a list for SQLite's json_each.
func jsonList(texts []string) string {
	list, _ := json.Marshal(append([]string{}, texts...)) // strings cannot fail
	return string(list)
}

// stamp is a time as it is stored: in UTC and to the second, so that the texts sort. An unknown time is "".
func stamp(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339)
}

func timeOf(stamp string) time.Time {
	t, _ := time.Parse(time.RFC3339, stamp)
	return t
}
