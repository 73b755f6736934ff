package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"
)

// Collection is the exports that describe the same holdings.
type Collection struct {
	ID   int64  `json:"id"`
	Name string `json:"name"`
}

// Errors of naming a collection.
var (
	ErrNoName    = errors.New("a collection needs a name")
	ErrNameTaken = errors.New("another collection has that name")
)

func collectionKey(name string) string { return strings.ToLower(TidyName(name)) }

func scanCollection(rows *sql.Rows, c *Collection) error { return rows.Scan(&c.ID, &c.Name) }

// Collections lists them by name.
func (w *Workspace) Collections(ctx context.Context) ([]Collection, error) {
	return list(ctx, w, scanCollection, "SELECT id, name FROM collections ORDER BY key")
}

// Collection finds one by its id.
func (w *Workspace) Collection(ctx context.Context, id int64) (Collection, error) {
	return firstCollection(list(ctx, w, scanCollection, "SELECT id, name FROM collections WHERE id = ?", id))
}

// CollectionNamed finds one by its name, whatever the case and spacing.
func (w *Workspace) CollectionNamed(ctx context.Context, name string) (Collection, error) {
	return firstCollection(list(ctx, w, scanCollection, "SELECT id, name FROM collections WHERE key = ?", collectionKey(name)))
}

func firstCollection(found []Collection, err error) (Collection, error) {
	if err != nil {
		return Collection{}, err
	}
	if len(found) == 0 {
		return Collection{}, fmt.Errorf("that collection %w", ErrGone)
	}
	return found[0], nil
}

// EnsureCollection gives the collection of this name, which it makes if there is none.
func (w *Workspace) EnsureCollection(ctx context.Context, name string) (c Collection, err error) {
	err = w.Write(ctx, func(tx *sql.Tx) error {
		c, err = ensureCollection(tx, name)
		return err
	})
	return c, err
}

func ensureCollection(tx *sql.Tx, name string) (c Collection, err error) {
	if name = TidyName(name); name == "" {
		return c, ErrNoName
	}
	// An insert that is ignored would use up an id, which Ledger.Deleted counts.
	err = tx.QueryRow("SELECT id, name FROM collections WHERE key = ?", collectionKey(name)).Scan(&c.ID, &c.Name)
	if errors.Is(err, sql.ErrNoRows) {
		err = tx.QueryRow("INSERT INTO collections (name, key, created) VALUES (?, ?, ?) RETURNING id, name",
			name, collectionKey(name), stamp(time.Now())).Scan(&c.ID, &c.Name)
	}
	return c, err
}

// RenameCollection refuses a name that another has.
func (w *Workspace) RenameCollection(ctx context.Context, id int64, name string) error {
	if name = TidyName(name); name == "" {
		return ErrNoName
	}
	return w.Write(ctx, func(tx *sql.Tx) error {
		var taken bool
		if err := tx.QueryRow("SELECT count(*) > 0 FROM collections WHERE key = ? AND id != ?", collectionKey(name), id).Scan(&taken); err != nil {
			return err
		}
		if taken {
			return ErrNameTaken
		}
		_, err := tx.Exec("UPDATE collections SET name = ?, key = ? WHERE id = ?", name, collectionKey(name), id)
		return err
	})
}

// DeleteCollection deletes its jobs, its decisions and their history too.
func (w *Workspace) DeleteCollection(ctx context.Context, id int64) error {
	jobs, err := w.Jobs(ctx)
	if err != nil {
		return err
	}
	if err := w.change(ctx, "DELETE FROM collections WHERE id = ?", id); err != nil {
		return err
	}
	for _, j := range jobs {
		if j.Collection == id {
			err = errors.Join(err, w.DropBundles(ctx, j.Export, j.Matching, j.Writing))
		}
	}
	return err
}
