package index

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
)

// Bookmark is how far a publisher's feed has been followed. It is stored with the records
// that it speaks of, so the two never disagree, and a full load drops it.
type Bookmark struct {
	// Through is the day up to which every entry of the feed has been fetched, or is in Missed.
	Through time.Time `json:"through"`
	// Current is what Through was when nothing was last left to fetch. The feed lists a record only at its
	// last change, so one that is still to come may also have changed on any day after this.
	Current time.Time `json:"current,omitzero"`
	// Seen has the feed's dates for the records fetched near that day, by id.
	Seen map[string]string `json:"seen,omitempty"`
	// Missed has each changed record that could not be had, with the day on which that first happened.
	Missed map[string]time.Time `json:"missed,omitempty"`
	// Withdrawn lists those of Missed that the feed says were taken away.
	Withdrawn []string `json:"withdrawn,omitempty"`
	// Checked is when the publisher was last asked. It is zero in a bookmark of version 0.2, which may have passed over changes.
	Checked time.Time `json:"checked,omitzero"`
	// Waiting counts the changes after Through that are known, and have not been asked for.
	Waiting int `json:"waiting,omitempty"`
	// InDump is the day up to which a publisher's files of changes are known to be in the loaded dump.
	InDump time.Time `json:"inDump,omitzero"`
}

// Bookmark is the zero value if the snapshot has never been synced.
func (s *Snapshot) Bookmark() (Bookmark, error) {
	if s.stored.dir == "" {
		return Bookmark{}, nil
	}
	return readBookmark(s.stored.dir)
}

func readBookmark(dir string) (b Bookmark, err error) {
	if err = folder.ReadJSON(filepath.Join(dir, folder.BookmarkFile), &b); errors.Is(err, fs.ErrNotExist) {
		return b, nil
	}
	return b, err
}

func (d *draft) writeBookmark() error {
	if d.bookmark == nil {
		return nil
	}
	return folder.WriteJSON(filepath.Join(d.dir, folder.BookmarkFile), d.bookmark)
}

// Fetched is a batch of records from a publisher's feed.
type Fetched struct {
	Authority authorities.Authority
	// Loaded and Sources are those of the snapshot's manifest when the sync began. Sources may be left nil.
	Loaded  time.Time
	Sources []dump.Report
	Records []*authorities.Record
	// Dates says when each was changed, by id.
	Dates    map[string]time.Time
	Bookmark Bookmark
}

// ErrReplaced means that a dump or a pack has taken the place of the snapshot that a batch was fetched for.
var ErrReplaced = errors.New("a dump was loaded meanwhile; sync again")

// isSameLoad also looks at the sources, if m has any, because a pack keeps the time at which it was first loaded.
func (m *Manifest) isSameLoad(other Manifest) bool {
	same := func(a, b dump.Report) bool { return a.SHA256 == b.SHA256 }
	return m.Loaded.Equal(other.Loaded) && (m.Sources == nil || slices.EqualFunc(m.Sources, other.Sources, same))
}

// Apply is a load with LoadOptions.Update of records that are already read. It also moves the bookmark.
func Apply(ctx context.Context, dir string, batch Fetched) (Manifest, error) {
	manifests, err := load(ctx, dir, LoadOptions{Update: true, Over: &Manifest{Loaded: batch.Loaded, Sources: batch.Sources}}, func(l *loader) error {
		at := folder.Slot{Authority: batch.Authority}
		d, err := l.newDraft(at)
		if err != nil {
			return err
		}
		l.drafts[at], l.dates = d, batch.Dates
		mark := &batch.Bookmark
		d.bookmark, d.manifest.Synced, d.manifest.Sync = mark, cmp.Or(mark.Current, mark.Through), SyncState{mark.Checked, mark.Through, len(mark.Missed), mark.Waiting}
		d.overlay.unlisted = len(batch.Records) == 0
		byID := func(a, b *authorities.Record) int { return cmp.Compare(a.ID, b.ID) }
		for _, r := range slices.SortedFunc(slices.Values(batch.Records), byID) {
			if err := d.add(r); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return Manifest{}, err
	}
	return manifests[0], nil
}
