package index

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
	"authrecon/index/internal/records"
)

// draft is a snapshot being built in the scratch folder.
type draft struct {
	dir      string
	manifest Manifest
	// file takes the records or, if there is an overlay, the changes.
	file    *os.File
	writer  *records.Writer
	overlay *overlay
	// earlier is the snapshot that a full load replaces, if changes of heading are to be remembered.
	earlier *comparison
	history *chronicle
	// bookmark is set by a sync.
	bookmark *Bookmark
	// folded is set once an overlay's changes have been joined with the loaded records.
	folded bool
	// pack is the name of the pack from which the snapshot came whole, if it did.
	pack string
}

// recordsOutput lets a test fill the disk.
var recordsOutput = func(f *os.File) io.Writer { return f }

func (l *loader) newDraft(at folder.Slot) (d *draft, err error) {
	d = &draft{dir: filepath.Join(l.Scratch, folder.SnapshotName(at)), manifest: newManifest(at.Authority)}
	d.manifest.Table = Table(at.Table)
	name, old := folder.RecordsFile, l.live.DirOf(l.Dir, at)
	if l.options.Update && (old != "" || at.Table == "") {
		if d.overlay, err = openOverlay(at, old); err != nil {
			return nil, err
		}
		name, d.manifest = folder.ChangesFile, d.overlay.startManifest()
		if over := l.options.Over; over != nil && !over.isSameLoad(d.manifest) {
			d.close()
			return nil, ErrReplaced
		}
	}
	if d.overlay == nil && at.Table == "" && l.collector != nil {
		changed, packed := l.collector.Dates(at.Authority)
		d.manifest.NewestChange, d.manifest.Issued, d.manifest.DatesRead = changed, cmp.Or(packed, l.options.Issued.UTC()), true
	}
	if at.Table == "" && remembers(at.Authority) {
		d.history = l.openChronicle(old)
		if d.overlay == nil && old != "" {
			d.earlier = openComparison(old, d.history, cmp.Or(d.manifest.NewestChange, l.date))
		}
	}
	return d, d.start(name)
}

// start makes the draft's folder, and the file that takes its records. After an error the draft is closed.
func (d *draft) start(name string) (err error) {
	if err = os.Mkdir(d.dir, 0o755); err == nil {
		d.file, err = os.Create(filepath.Join(d.dir, name))
	}
	if err != nil {
		d.close()
		return err
	}
	d.writer = records.NewWriter(recordsOutput(d.file))
	return nil
}

func (d *draft) add(r *authorities.Record) error {
	if d.overlay != nil {
		return d.overlay.apply(d, r)
	}
	if d.earlier != nil {
		r = d.earlier.follow(r)
	}
	if r.Heading == "" && d.manifest.Table == "" {
		return nil // a cancellation, with nothing to cancel
	}
	d.manifest.count(r, 1)
	return d.writer.Add(r)
}

func (d *draft) addSource(report dump.Report, headless int64) {
	report.Name = filepath.Base(report.Name)
	if d.overlay != nil {
		d.overlay.update.Sources = append(d.overlay.update.Sources, report)
		return
	}
	m := &d.manifest
	m.Sources, m.SkippedLines, m.Headless = append(m.Sources, report), m.SkippedLines+report.Skipped, headless
}

// finish completes all of the snapshot but its index.
func (d *draft) finish(ctx context.Context) error {
	if d.writer == nil {
		return nil // it came whole from a pack
	}
	now := time.Now().UTC().Truncate(time.Second)
	if d.overlay == nil {
		d.manifest.Loaded = now
	} else if err := d.overlay.finish(d, now); err != nil {
		return err
	}
	if d.earlier != nil {
		d.earlier.finish()
	}
	if err := cmp.Or(d.writer.Finish(), d.file.Sync(), d.file.Close(), d.history.write(d.dir, &d.manifest), d.writeBookmark(), d.writeManifest()); err != nil {
		return err
	}
	if d.manifest.needsFolding() {
		return d.fold(ctx)
	}
	return nil
}

func (d *draft) writeManifest() error {
	return folder.WriteJSON(filepath.Join(d.dir, folder.ManifestFile), d.manifest)
}

// reusableIndex is the folder of an index of the draft's loaded records, or "".
func (d *draft) reusableIndex() string {
	if d.overlay == nil || d.folded {
		return ""
	}
	return indexDir(d.overlay.old.dir)
}

func (d *draft) close() {
	_ = d.file.Close() // only if the load failed is it still open
	if d.overlay != nil {
		d.overlay.old.release()
	}
	if d.earlier != nil {
		d.earlier.close()
	}
}
