package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// Job is one uploaded export.
type Job struct {
	ID         int64     `json:"id"`
	Collection int64     `json:"collection"`
	Name       string    `json:"name"`
	Size       int64     `json:"size"`
	Digest     string    `json:"-"`
	By         string    `json:"by"`
	Created    time.Time `json:"created"`
	Settings   Settings  `json:"settings"`
	// Started is set once the user has confirmed the settings.
	Started bool `json:"started"`
	// Apart are the values that the user has taken out of their groups of look-alikes.
	Apart []string `json:"apart"`
	// Export, Matching and Writing are bundles: the file, its outcomes without any decision, and the
	// files last written with the decisions. The last two are 0 until there is one.
	Export   int64 `json:"-"`
	Matching int64 `json:"matching"`
	Writing  int64 `json:"writing"`
	// Seen is the last matching whose differences the user has seen.
	Seen int64 `json:"seen"`
}

// Settings say how a job's export is read and written. They are those of clean.Options.
type Settings struct {
	// Profile names a built-in profile or, beside ProfileText, the user's own file.
	Profile     string   `json:"profile,omitempty"`
	ProfileText string   `json:"profileText,omitempty"`
	Columns     []string `json:"columns,omitempty"`
	Authorities []string `json:"authorities,omitempty"`
	Separator   string   `json:"separator,omitempty"`
	Encoding    string   `json:"encoding,omitempty"`
	Delimiter   string   `json:"delimiter,omitempty"`
	Sheet       string   `json:"sheet,omitempty"`
	Policy      string   `json:"policy,omitempty"`
	NoLinks     bool     `json:"noLinks,omitempty"`
	AnyLanguage bool     `json:"anyLanguage,omitempty"`
	AddFAST     bool     `json:"addFast,omitempty"`
	ChangedOnly bool     `json:"changedOnly,omitempty"`
	BatchSize   int      `json:"batchSize,omitempty"`
}

const selectJobs = "SELECT id, collection, name, size, digest, person, created, settings, started, apart, export, matching, writing, seen FROM jobs "

func scanJob(rows *sql.Rows, j *Job) error {
	var created string
	var settings, apart []byte
	if err := rows.Scan(&j.ID, &j.Collection, &j.Name, &j.Size, &j.Digest, &j.By, &created, &settings, &j.Started, &apart,
		&j.Export, &j.Matching, &j.Writing, &j.Seen); err != nil {
		return err
	}
	j.Created = timeOf(created)
	return errors.Join(json.Unmarshal(settings, &j.Settings), json.Unmarshal(apart, &j.Apart))
}

// Jobs lists them all, the newest first.
func (w *Workspace) Jobs(ctx context.Context) ([]Job, error) {
	return list(ctx, w, scanJob, selectJobs+"ORDER BY id DESC")
}

// Job finds one by its id.
func (w *Workspace) Job(ctx context.Context, id int64) (j Job, err error) {
	err = w.Read(ctx, func(tx *sql.Tx) error {
		j, err = jobIn(tx, id)
		return err
	})
	return j, err
}

func jobIn(tx *sql.Tx, id int64) (Job, error) {
	found, err := collect(tx, scanJob, selectJobs+"WHERE id = ?", id)
	if err != nil {
		return Job{}, err
	}
	if len(found) == 0 {
		return Job{}, fmt.Errorf("that job %w", ErrGone)
	}
	return found[0], nil
}

// AddJob puts an export, whose bundle is whole, into the collection of this name, and gives the job's id.
func (w *Workspace) AddJob(ctx context.Context, collection string, j Job) (id int64, err error) {
	settings, err := json.Marshal(j.Settings)
	if err != nil {
		return 0, err
	}
	err = w.Write(ctx, func(tx *sql.Tx) error {
		c, err := ensureCollection(tx, collection)
		if err != nil {
			return err
		}
		return tx.QueryRow("INSERT INTO jobs (collection, name, size, digest, person, created, settings, export) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
			c.ID, j.Name, j.Size, j.Digest, j.By, stamp(time.Now()), string(settings), j.Export).Scan(&id)
	})
	return id, err
}

// ChangeJob stores what change does to a job's collection, settings, groups and bundles. The bundles
// that it replaces are dropped, and so is a collection that it leaves with no job and no history.
func (w *Workspace) ChangeJob(ctx context.Context, id int64, change func(*Job) error) error {
	var before, j Job
	err := w.Write(ctx, func(tx *sql.Tx) (err error) {
		if before, err = jobIn(tx, id); err != nil {
			return err
		}
		j = before
		if err := change(&j); err != nil {
			return err
		}
		settings, err := json.Marshal(j.Settings)
		if err != nil {
			return err
		}
		if _, err := tx.Exec("UPDATE jobs SET collection = ?, settings = ?, started = ?, apart = ?, matching = ?, writing = ?, seen = ? WHERE id = ?",
			j.Collection, string(settings), j.Started, jsonList(j.Apart), j.Matching, j.Writing, j.Seen, id); err != nil {
			return err
		}
		return dropIfUnused(tx, before.Collection)
	})
	if err != nil {
		return err
	}
	// The change is made. What cannot be dropped now is left to Sweep.
	_ = w.DropBundles(context.WithoutCancel(ctx), before.Matching, before.Writing)
	return nil
}

func dropIfUnused(tx *sql.Tx, collection int64) error {
	_, err := tx.Exec(`DELETE FROM collections WHERE id = ?1
		AND NOT EXISTS (SELECT 1 FROM jobs WHERE collection = ?1) AND NOT EXISTS (SELECT 1 FROM acts WHERE collection = ?1)`, collection)
	return err
}

// DeleteJob deletes the export and its outcomes. The decisions stay with the collection.
func (w *Workspace) DeleteJob(ctx context.Context, id int64) error {
	var j Job
	err := w.Write(ctx, func(tx *sql.Tx) (err error) {
		if j, err = jobIn(tx, id); err != nil {
			return err
		}
		if _, err := tx.Exec("DELETE FROM jobs WHERE id = ?", id); err != nil {
			return err
		}
		return dropIfUnused(tx, j.Collection)
	})
	if err != nil {
		return err
	}
	return w.DropBundles(ctx, j.Export, j.Matching, j.Writing)
}
