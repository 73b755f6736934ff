package follow

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/partial"
	"authrecon/internal/vocabulary"
)

// surelyInDump is the day up to which FAST's files of changes are older than the loaded dump, whatever they hold.
// A date after OCLC's last known dump may be only that of a copy.
func surelyInDump(m index.Manifest) time.Time {
	last := vocabulary.Of(m.Authority).Download.Last
	switch {
	case m.NewestChange.IsZero():
		return earlier(cmp.Or(m.Issued, m.FileDate()), last)
	case m.Issued.IsZero():
		return m.NewestChange.Add(-day)
	}
	return later(m.NewestChange.Add(-day), earlier(m.Issued, last))
}

// seemsInDump goes by the date that the dump had in its zip or on its server, unless it got that date just before it was loaded.
func seemsInDump(m index.Manifest, f *changeFile) bool {
	return m.NewestChange.IsZero() && f.date.Before(m.Issued.Truncate(day)) && m.Loaded.Sub(m.Issued) > time.Hour
}

// countInDump says how many of the files, which are in order of date, are older than the dump. Replaying those would undo
// later changes, and passing over a newer one would lose its own. FAST's N-Triples have no dates, so the files' records decide.
func countInDump(ctx context.Context, s *index.Snapshot, files []*changeFile, scratch string) (old int, err error) {
	m := s.Manifest()
	for i, f := range files {
		if !f.date.After(surelyInDump(m)) {
			old = i + 1
			continue
		}
		if f.date.After(m.FileDate()) || updateWith(m, f.name) >= 0 {
			break
		}
		has, lacks, err := compareWithDump(ctx, s, f, scratch)
		switch {
		case err != nil:
			return 0, err
		case lacks*100 > has: // a later dump may have dropped a few
			return old, nil
		case has > 0 || seemsInDump(m, f):
			old = i + 1
		}
	}
	return old, nil
}

// compareWithDump counts the file's records that show the snapshot to have its changes, and those that show it to lack them.
func compareWithDump(ctx context.Context, s *index.Snapshot, f *changeFile, scratch string) (has, lacks int, err error) {
	content, err := os.ReadFile(f.path)
	if err != nil {
		return 0, 0, err
	}
	dir, release, err := partial.Mkdir(scratch, 0o755)
	if err != nil {
		return 0, 0, err
	}
	defer release()
	defer os.RemoveAll(dir) //nolint:errcheck // or else the next sync sweeps it
	collector, isNew := dump.NewCollector(dump.Options{Scratch: dir, Authority: s.Authority()}), newRecordsIn(content)
	if _, err := collector.Read(ctx, dump.Input{Name: f.name, Reader: bytes.NewReader(content)}); err != nil {
		return 0, 0, context.Cause(ctx) // applying the file will say what is wrong with it
	}
	err = collector.Drain(ctx, func(change *authorities.Record) error {
		held, err := s.Record(change.ID)
		switch {
		case held == nil:
			// Only some facets may be loaded.
			if !change.Cancelled && s.Manifest().Types[change.Type] > 0 {
				lacks++
			}
		case change.Cancelled && !held.Cancelled:
			lacks++
		case held.Cancelled || isNew[change.ID]:
			has++
		case held.Heading == change.Heading:
		case slices.Contains(change.Forms(), held.Heading):
			lacks++
		case slices.Contains(held.Forms(), change.Heading):
			has++
		}
		return err
	})
	return has, lacks, err
}

// newRecordsIn has the ids of the records that a file of changes introduces.
func newRecordsIn(content []byte) map[string]bool {
	const statusAt = 5
	ids := map[string]bool{}
	for reader := marc.NewReader(bytes.NewReader(content), marc.ISO2709); ; {
		m, err := reader.Next()
		if err != nil {
			return ids
		}
		if link, ok := authorities.ParseID(m.Field("001").Value); ok && len(m.Leader) > statusAt && m.Leader[statusAt] == 'n' {
			ids[link.ID] = true
		}
	}
}

// SortOut takes the paths of an update. If all are FAST's files of changes, it puts them in order of date, and sets apart those older than the dump.
func SortOut(ctx context.Context, view *index.View, paths []string) (old, rest []string, err error) {
	s := view.Snapshot(authorities.FAST)
	var files []*changeFile
	for _, path := range paths {
		f := &changeFile{name: filepath.Base(path), path: path, date: fetch.ChangeFileDate(filepath.Base(path))}
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || f.date.IsZero() || s == nil || view.Sample() {
			return nil, paths, nil //nolint:nilerr // the load says what is wrong with a file
		}
		files = append(files, f)
	}
	if len(files) == 0 {
		return nil, paths, nil
	}
	slices.SortStableFunc(files, func(a, b *changeFile) int { return a.date.Compare(b.date) })
	count, err := countInDump(ctx, s, files, "")
	for _, f := range files {
		rest = append(rest, f.path)
	}
	return rest[:count], rest[count:], err
}
