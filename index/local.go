package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
)

// localDir is a store within the store, for the library's own authority file. It has a lock of its own, so a change
// never waits for a load, or a load for a change. It is derived from the workspace, and can be deleted.
const localDir = "local-index"

// Edition is a new state of one list of the library's own authority file.
type Edition struct {
	Authority authorities.Authority
	// Revision names that state, and goes into the manifest. It is not "".
	Revision string
	// Whole says that Records and History are all that the list has, and not only what is new.
	Whole   bool
	Records []*authorities.Record
	History []HeadingChange
}

// PublishedLists describes what Publish has put in the store at dir. What cannot be read is left out.
func PublishedLists(dir string) map[authorities.Authority]Manifest {
	dir = filepath.Join(dir, localDir)
	manifests := map[authorities.Authority]Manifest{}
	listed, _ := folder.ReadCatalogue(dir)
	for _, at := range listed.SortedSlots() {
		if m, err := readManifest(listed.DirOf(dir, at)); err == nil {
			manifests[at.Authority] = m
		}
	}
	return manifests
}

// Publish puts editions in service, each in the place of any loaded list with its name. It waits for another
// Publish to end, and only then asks for the editions, so that an older one never replaces a newer.
func Publish(ctx context.Context, dir string, editions func(live map[authorities.Authority]Manifest) ([]Edition, error)) error {
	const patience, pause = 2 * time.Minute, 10 * time.Millisecond
	for end := time.Now().Add(patience); ; time.Sleep(pause) {
		_, err := load(ctx, filepath.Join(dir, localDir), LoadOptions{}, func(l *loader) error {
			all, err := editions(PublishedLists(dir))
			for _, e := range all {
				if err == nil {
					err = l.draftEdition(e)
				}
			}
			return err
		})
		if !errors.Is(err, ErrBusy) || time.Now().After(end) || ctx.Err() != nil {
			return cmp.Or(context.Cause(ctx), err)
		}
	}
}

func (l *loader) draftEdition(e Edition) error {
	at := folder.Slot{Authority: e.Authority}
	if e.Whole {
		l.live.Remove(at)
	}
	l.options.Update = !e.Whole
	d, err := l.newDraft(at)
	if err != nil {
		return err
	}
	l.drafts[at], d.manifest.Revision, d.history = d, e.Revision, nil
	slices.SortFunc(e.Records, func(a, b *authorities.Record) int { return cmp.Compare(a.ID, b.ID) })
	for _, r := range e.Records {
		if err := d.add(r); err != nil {
			return err
		}
	}
	d.history = l.openChronicle(l.live.DirOf(l.Dir, at))
	for _, change := range e.History {
		d.history.add(change)
	}
	return nil
}

// readLive is the catalogue of what is loaded, with the local file's lists.
func readLive(dir string) (folder.Catalogue, error) {
	listed, err := folder.ReadCatalogue(dir)
	if err != nil {
		return listed, err
	}
	local, err := folder.ReadCatalogue(filepath.Join(dir, localDir))
	if err != nil {
		return listed, unusableLocal(filepath.Join(dir, localDir), err)
	}
	for a, name := range local.Snapshots {
		listed.Snapshots[a] = filepath.Join("..", localDir, folder.SnapshotsDir, name)
	}
	return listed, nil
}

// localStoreOf is the local file's folder if the snapshot is in it, or else "".
func localStoreOf(snapshotDir string) string {
	if dir := filepath.Dir(filepath.Dir(snapshotDir)); filepath.Base(dir) == localDir {
		return dir
	}
	return ""
}

func unusableLocal(dir string, err error) error {
	return fmt.Errorf("the index of the local file cannot be used (%w); delete the folder %s, and the next start makes it again from the workspace", err, dir)
}

// refuseLocal keeps a load or a removal away from a list of the local file, which it would not change.
func refuseLocal(dir string, at folder.Slot) error {
	if _, kept := PublishedLists(dir)[at.Authority]; kept && at.Table == "" {
		return fmt.Errorf("%s is part of your local file, whose records are changed one by one; give what you load another name", at.Authority)
	}
	return nil
}

// stamps change whenever a catalogue is replaced. Each is nil while there is none.
type stamps struct{ loaded, local fs.FileInfo }

func stampsOf(dir string) stamps {
	stat := func(dir string) fs.FileInfo {
		info, _ := os.Stat(filepath.Join(dir, folder.CatalogueFile))
		return info
	}
	return stamps{stat(dir), stat(filepath.Join(dir, localDir))}
}

func sameStamp(a, b stamps) bool { return sameFile(a.loaded, b.loaded) && sameFile(a.local, b.local) }

// Refresh returns when every later View has all that was in service at the call.
func (s *Store) Refresh() {
	s.refreshing.Lock()
	defer s.refreshing.Unlock()
	if s.dir != "" {
		s.refresh()
	}
}

// Each visits the records in order of id, as they are stored: link tables add nothing.
func (s *Snapshot) Each(ctx context.Context, visit func(*authorities.Record) error) error {
	return s.stored.scan(ctx, visit)
}
