package review

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"authrecon/internal/workspace"
)

// Upload is an export on its way in.
type Upload struct {
	Name, By string
	Data     io.Reader
	// Collection is a name. If it is empty, the file's name chooses.
	Collection string
}

// Add stores an export as a new job. If the collection already has the same bytes, it gives that job instead, as known.
func (d *Desk) Add(ctx context.Context, u Upload) (id int64, known bool, err error) {
	bundle, err := d.Workspace.NewBundle(ctx)
	if err != nil {
		return 0, false, err
	}
	defer bundle.Discard()
	digest := sha256.New()
	size, err := io.Copy(io.MultiWriter(bundle.Stream(exportStream), digest), u.Data)
	if err = cmp.Or(err, bundle.Finish()); err != nil {
		return 0, false, err
	}
	job := workspace.Job{Name: u.Name, Size: size, Digest: hex.EncodeToString(digest.Sum(nil)), By: u.By, Export: bundle.ID}
	name := cmp.Or(workspace.TidyName(u.Collection), CollectionFor(u.Name))
	jobs, err := d.Workspace.Jobs(ctx)
	if err != nil {
		return 0, false, err
	}
	if u.Collection == "" {
		if at := slices.IndexFunc(jobs, func(j workspace.Job) bool { return j.Digest == job.Digest }); at >= 0 {
			return jobs[at].ID, true, nil
		}
		// The user may have given an earlier export of this name to a collection of another.
		if at := slices.IndexFunc(jobs, func(j workspace.Job) bool { return strings.EqualFold(CollectionFor(j.Name), name) }); at >= 0 {
			c, err := d.Workspace.Collection(ctx, jobs[at].Collection)
			if name = c.Name; err != nil {
				return 0, false, err
			}
		}
	}
	c, err := d.Workspace.CollectionNamed(ctx, name)
	if err != nil && !errors.Is(err, workspace.ErrGone) {
		return 0, false, err
	}
	if at := slices.IndexFunc(jobs, func(j workspace.Job) bool { return j.Collection == c.ID && j.Digest == job.Digest }); at >= 0 {
		return jobs[at].ID, true, nil
	}
	job.Settings, _ = d.inherited(ctx, job, c.ID, jobs)
	id, err = d.Workspace.AddJob(ctx, name, job)
	return id, false, err
}

// exportMark is a date, perhaps with a time, or a browser's number for a second download. A bare number may name a collection.
var exportMark = regexp.MustCompile(`(?:[ _.-]*(?:(?:19|20)\d\d[_.-]?[01]\d(?:[_.-]?[0-3]\d(?:[T _-]?[\d_.:-]{4,})?)?|\(\d+\)))+$`)

// CollectionFor names a collection after a file, without the date or "(2)" that tells one export from the next.
func CollectionFor(file string) string {
	stem := strings.TrimSuffix(file, path.Ext(file))
	name := exportMark.ReplaceAllString(stem, "")
	if !strings.ContainsFunc(name, unicode.IsLetter) {
		name = stem
	}
	return cmp.Or(workspace.TidyName(name), "Untitled")
}

// inherited gives the settings of a collection's last job, if this export can be read with them.
func (d *Desk) inherited(ctx context.Context, j workspace.Job, collection int64, jobs []workspace.Job) (workspace.Settings, bool) {
	at := slices.IndexFunc(jobs, func(other workspace.Job) bool { return other.Collection == collection && other.Started })
	if at < 0 {
		return workspace.Settings{}, false
	}
	if j.Settings = jobs[at].Settings; sameSettings(j.Settings, workspace.Settings{}) {
		return j.Settings, false
	}
	if _, err := d.plan(ctx, j); err != nil {
		return workspace.Settings{}, false
	}
	return j.Settings, true
}

// Move gives a job to the collection of this name. The decisions that were made in it stay where they are.
func (d *Desk) Move(ctx context.Context, id int64, collection string) error {
	job, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return err
	}
	jobs, err := d.Workspace.Jobs(ctx)
	if err != nil {
		return err
	}
	c, err := d.Workspace.EnsureCollection(ctx, collection)
	if err != nil {
		return err
	}
	settings, inherits := workspace.Settings{}, false
	if !job.Started && sameSettings(job.Settings, settings) {
		settings, inherits = d.inherited(ctx, job, c.ID, jobs)
	}
	return d.Workspace.ChangeJob(ctx, id, func(j *workspace.Job) error {
		if j.Collection != c.ID {
			j.Collection, j.Writing = c.ID, 0
		}
		if inherits {
			j.Settings = settings
		}
		return nil
	})
}
