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
	"authrecon/index/internal/folder"
)

// Bookmark is how far a publisher's feed has been followed. It is stored with the records
// that it speaks of, so the two never disagree, and a full load drops it.
type Bookmark struct {
	// Through is the day up to which every change has been fetched, or is in Missed.
	Through time.Time `json:"through"`
	// Seen has the feed's dates for the records fetched near that day, by id.
	Seen map[string]string `json:"seen,omitempty"`
	// Missed has the day of each change whose record could not be had.
	Missed map[string]time.Time `json:"missed,omitempty"`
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
	// Loaded is that of the snapshot's manifest when the sync began.
	Loaded  time.Time
	Records []*authorities.Record
	// Dates says when each was changed, by id.
	Dates    map[string]time.Time
	Bookmark Bookmark
}

// Apply is a load with LoadOptions.Update of records that are already read. It also moves the bookmark.
func Apply(ctx context.Context, dir string, batch Fetched) (Manifest, error) {
	manifests, err := load(ctx, dir, LoadOptions{Update: true}, func(l *loader) error {
		at := folder.Slot{Authority: batch.Authority}
		d, err := l.newDraft(at)
		if err != nil {
			return err
		}
		if l.drafts[at], l.dates = d, batch.Dates; !d.manifest.Loaded.Equal(batch.Loaded) {
			return errors.New("a dump was loaded meanwhile; sync again")
		}
		d.bookmark, d.manifest.Synced = &batch.Bookmark, batch.Bookmark.Through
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
