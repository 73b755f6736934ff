package localfile

import (
	"context"
	"io"
	"time"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localexport"
)

// Export writes the records that have changed since a time, or all if that is zero, and counts them.
// Those out of use are among them, so that the receiver learns what became of their ids.
func (f *File) Export(ctx context.Context, w io.Writer, format localexport.Format, since time.Time) (int, error) {
	var entries []localexport.Entry
	var settings Settings
	byID := map[string]*authorities.Record{}
	err := f.read(ctx, func(t *tables) error {
		records, err := t.records("true ORDER BY id")
		if err != nil {
			return err
		}
		published, err := t.published(records)
		if err != nil {
			return err
		}
		for i, r := range records {
			if byID[r.ID] = published[i]; r.Changed.Before(since) {
				continue
			}
			e := localexport.Entry{Record: published[i], Created: r.Created, Changed: r.Changed}
			if r.Type == "" {
				e.LikelyType = LikelyType(r.Heading, "")
			}
			entries = append(entries, e)
		}
		settings, err = t.settings()
		return err
	})
	if err != nil {
		return 0, err
	}
	return len(entries), f.withView(func(view *index.View) error {
		var failure error
		library := localexport.Library{Base: settings.Base, Code: settings.Code, Record: func(id string) *authorities.Record {
			r := byID[id]
			if r == nil && failure == nil {
				r, failure = view.Record(id)
			}
			return r
		}}
		if err := localexport.Write(w, format, library, entries); err != nil {
			return err
		}
		return failure
	})
}
