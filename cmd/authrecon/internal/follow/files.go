package follow

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities/dump"
	"authrecon/index"
	"authrecon/internal/partial"
)

// changeFile is one of FAST's files of changes.
type changeFile struct {
	name, path string
	date       time.Time
	// done is set once the store is known to have its changes.
	done bool
}

// byFiles applies, in order of date, the files of changes that are not in the dump.
func (r *run) byFiles(ctx context.Context) error {
	a, mark := r.batch.Authority, &r.batch.Bookmark
	dir, release, err := partial.Mkdir(r.workDir(), 0o755)
	if err != nil {
		return err
	}
	defer release()
	defer os.RemoveAll(dir) //nolint:errcheck // or else the next sync sweeps it
	var listed, got []*changeFile
	inDump, lastUpdate := later(surelyInDump(r.manifest), mark.InDump), 0
	listErr := r.Client.ChangeFiles(ctx, a, func(name string, date time.Time) bool {
		f := &changeFile{name: name, path: filepath.Join(dir, name), date: date, done: !date.After(inDump)}
		// A file counts as applied only if no older one has come, or is yet to come, after it.
		if at := updateWith(r.manifest, name); !f.done && at >= lastUpdate {
			f.done, lastUpdate = true, at
		} else if !f.done {
			lastUpdate = len(r.manifest.Updates)
		}
		if listed = append(listed, f); !r.Since.IsZero() {
			return date.After(r.Since)
		}
		return !f.done
	}, func(_ string, date time.Time, content []byte) error {
		f := listed[len(listed)-1]
		err := cmp.Or(os.WriteFile(f.path, content, 0o644), os.Chtimes(f.path, date, date))
		if err == nil {
			got = append(got, f)
		}
		return err
	})
	if len(listed) == 0 || ctx.Err() != nil {
		return listErr
	}
	err = r.applyFiles(ctx, got)
	r.noteChecked()
	r.noteFiles(listed)
	r.Complete = mark.Waiting == 0 && err == nil && listErr == nil
	return cmp.Or(err, listErr)
}

// updateWith is the place among the manifest's updates of the last that had the file, or -1.
func updateWith(m index.Manifest, name string) int {
	for at, u := range slices.Backward(m.Updates) {
		if slices.ContainsFunc(u.Sources, func(s dump.Report) bool { return s.Name == name }) {
			return at
		}
	}
	return -1
}

func (r *run) applyFiles(ctx context.Context, files []*changeFile) error {
	old := 0
	if r.Since.IsZero() {
		err := r.withSnapshot(func(s *index.Snapshot) (err error) {
			old, err = countInDump(ctx, s, files, r.workDir())
			return err
		})
		if err != nil {
			return err
		}
	}
	for _, f := range files[:old] {
		r.notice("%s is older than the loaded dump, and is not applied.", f.name)
		f.done, r.batch.Bookmark.InDump, r.moved = true, f.date, true
	}
	if old > 0 && old < len(files) {
		r.batch.Bookmark.InDump = earlier(files[old-1].date, files[old].date.Add(-day))
	}
	for _, f := range files[old:] {
		if err := r.whenFree(ctx, func() error { return r.applyFile(ctx, f) }); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) applyFile(ctx context.Context, f *changeFile) error {
	file, err := os.Open(f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	manifests, err := index.Load(ctx, r.Dir, []dump.Input{{Name: f.name, Reader: file}},
		index.LoadOptions{Authority: r.batch.Authority, Update: true, Over: &r.manifest})
	if err != nil {
		return err
	}
	m := manifests[0]
	u := m.Updates[len(m.Updates)-1]
	r.count(u, m)
	f.done, r.Fetched = true, r.Fetched+u.Added+u.Changed+u.Cancelled+u.Unchanged
	return nil
}

// noteFiles moves the bookmark up to the first file that the store lacks.
func (r *run) noteFiles(listed []*changeFile) {
	mark := &r.batch.Bookmark
	current, waiting := later(surelyInDump(r.manifest), mark.InDump), 0
	for _, f := range listed {
		switch {
		case f.done && waiting == 0:
			current = later(current, f.date)
		case !f.done:
			current, waiting = earlier(current, f.date.Add(-day)), waiting+1
		}
	}
	current = earlier(current.UTC().Truncate(day), r.today)
	r.moved = r.moved || !current.Equal(mark.Current) || waiting != mark.Waiting
	mark.Through, mark.Current, mark.Waiting = current, current, waiting
}
