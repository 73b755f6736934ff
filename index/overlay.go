package index

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
	"authrecon/index/internal/records"
)

// overlay makes a snapshot that shares an old one's loaded records and their
// index, and has its own file of all the records changed since they were loaded.
type overlay struct {
	old    *stored
	update Update
	// carried counts the old snapshot's changes that have been passed.
	carried uint32
	// unlisted keeps an update that brings nothing from the publisher out of the manifest's list.
	unlisted bool
}

func openOverlay(at folder.Slot, oldDir string) (*overlay, error) {
	if oldDir == "" {
		return nil, fmt.Errorf("%s is %w, so there is nothing to update; load its full dump first", at.Authority, ErrNotLoaded)
	}
	old, err := openUnindexed(oldDir)
	if err != nil {
		return nil, unusable(at, oldDir, err)
	}
	return &overlay{old: old}, nil
}

func (o *overlay) startManifest() Manifest {
	m := o.old.manifest
	m.Types, m.Changes = map[authorities.Type]int64{}, 0
	maps.Copy(m.Types, o.old.manifest.Types)
	return m
}

// apply takes the update's records in order of id.
func (o *overlay) apply(d *draft, r *authorities.Record) error {
	if err := o.carry(d, r.ID); err != nil {
		return err
	}
	old, _, err := o.old.byID(r.ID)
	if err != nil {
		return err
	}
	switch {
	case old != nil:
		if r = updated(old, r); sameRecord(old, r) {
			o.update.Unchanged++
			return nil
		}
		d.manifest.count(old, -1)
		d.history.note(old, r)
		if r.Cancelled && !old.Cancelled {
			o.update.Cancelled++
		} else {
			o.update.Changed++
		}
	case r.Heading == "" && d.manifest.Table == "":
		o.update.Unknown++
		return nil
	default:
		o.update.Added++
	}
	d.manifest.count(r, 1)
	d.manifest.Changes++
	return d.writer.Add(r)
}

// carry copies the earlier changes that come before id, or all if it is "",
// except one that this update has just superseded.
func (o *overlay) carry(d *draft, id string) error {
	if len(o.old.parts) == 1 {
		return nil
	}
	for earlier := o.old.parts[1].records; int(o.carried) < earlier.Count; o.carried++ {
		r, err := earlier.At(o.carried)
		if err != nil || id != "" && r.ID >= id {
			return err
		}
		if r.ID == d.writer.Last {
			continue
		}
		if err := d.writer.Add(r); err != nil {
			return err
		}
		d.manifest.Changes++
	}
	return nil
}

func (o *overlay) finish(d *draft, now time.Time) error {
	if err := o.carry(d, ""); err != nil {
		return err
	}
	if !o.unlisted {
		o.list(d, now)
	}
	if d.bookmark == nil {
		if kept, err := readBookmark(o.old.dir); err == nil && !kept.Through.IsZero() {
			d.bookmark = &kept
		}
	}
	if d.manifest.needsFolding() {
		return nil
	}
	return folder.ShareFiles(o.old.dir, d.dir, folder.RecordsFile)
}

// list enters the update in the manifest.
func (o *overlay) list(d *draft, now time.Time) {
	o.update.Applied = now
	if at := slices.IndexFunc(d.manifest.Updates, Update.isSync); at >= 0 && d.bookmark != nil {
		before := d.manifest.Updates[at]
		o.update.Added, o.update.Changed, o.update.Cancelled = o.update.Added+before.Added, o.update.Changed+before.Changed, o.update.Cancelled+before.Cancelled
		o.update.Unchanged += before.Unchanged
	}
	// The same files are listed once, however often they are applied, and all syncs are summed.
	d.manifest.Updates = append(slices.DeleteFunc(slices.Clone(d.manifest.Updates), func(u Update) bool {
		return slices.EqualFunc(u.Sources, o.update.Sources, func(a, b dump.Report) bool { return a.SHA256 == b.SHA256 })
	}), o.update)
}

// updated is what a change makes of a record. The change replaces it, but for
// what change files do not say: a cancellation keeps all that it is silent on,
// and a record keeps its type, usage, OCLC number, narrower terms, and former headings and ids.
func updated(old, change *authorities.Record) *authorities.Record {
	if change.Local {
		return change // the local file says all
	}
	if change.Heading == "" && old.Heading != "" {
		r := *old
		r.Cancelled, r.Note = old.Cancelled || change.Cancelled, cmp.Or(change.Note, old.Note)
		if r.Cancelled && len(change.Successors) > 0 {
			r.Successors = change.Successors
		}
		return &r
	}
	r := *change
	r.Type, r.Usage = cmp.Or(r.Type, old.Type), cmp.Or(r.Usage, old.Usage)
	if len(r.Narrower) == 0 {
		r.Narrower = old.Narrower
	}
	if r.Cancelled && len(r.Successors) == 0 {
		r.Successors = old.Successors
	}
	isOCLC := func(l authorities.Link) bool { return l.Scheme == authorities.OCLC }
	if at := slices.IndexFunc(old.Links, isOCLC); at >= 0 && !slices.ContainsFunc(r.Links, isOCLC) {
		r.Links = sortedLinks(append(slices.Clone(r.Links), old.Links[at]))
	}
	r.Replaces = sortedSet(r.Replaces, old.Replaces)
	r.EarlierForms = slices.DeleteFunc(sortedSet(r.EarlierForms, old.EarlierForms, []string{old.Heading}), func(form string) bool {
		return form == r.Heading || slices.Contains(r.Variants, form)
	})
	return &r
}

func sortedSet(lists ...[]string) []string {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}

func sortedLinks(links []authorities.Link) []authorities.Link {
	slices.SortFunc(links, func(a, b authorities.Link) int {
		return cmp.Or(cmp.Compare(a.Scheme, b.Scheme), cmp.Compare(a.ID, b.ID))
	})
	return slices.Compact(links)
}

func sameRecord(a, b *authorities.Record) bool {
	x, _ := a.AppendBinary(nil)
	y, _ := b.AppendBinary(nil)
	return bytes.Equal(x, y)
}

// An overlay is folded into the loaded records once it has more than foldFrom of them, and more than one in foldShare.
// Every update rewrites the overlay, and every query looks in both.
var foldFrom int64 = 50_000

const foldShare = 100

// fold leaves the draft with one file of records.
func (d *draft) fold(ctx context.Context) error {
	both := (&stored{dir: d.dir, manifest: d.manifest, parts: []*part{{records: d.overlay.old.parts[0].records}}}).hold()
	err := both.openPart(folder.ChangesFile)
	var file *os.File
	if err == nil {
		file, err = os.Create(filepath.Join(d.dir, folder.RecordsFile))
	}
	if err == nil {
		w := records.NewWriter(file)
		err = cmp.Or(both.scan(ctx, w.Add), w.Finish(), file.Sync(), file.Close())
	}
	if both.release(); err != nil {
		return err
	}
	d.folded, d.manifest.Changes = true, 0
	return cmp.Or(os.Remove(filepath.Join(d.dir, folder.ChangesFile)), d.writeManifest())
}

func (m *Manifest) needsFolding() bool { return m.Changes > max(foldFrom, m.Records/foldShare) }

// scan visits the records as they are after all updates, in order of id.
func (s *stored) scan(ctx context.Context, visit func(*authorities.Record) error) error {
	changed := func(func(*authorities.Record) bool) {}
	var changesErr error
	if len(s.parts) > 1 {
		changed = func(yield func(*authorities.Record) bool) {
			changesErr = s.parts[1].records.Scan(ctx, func(_ uint32, r *authorities.Record) error { return stopUnless(yield(r)) })
		}
	}
	next, stop := iter.Pull(changed)
	defer stop()
	change, more := next()
	err := s.parts[0].records.Scan(ctx, func(_ uint32, r *authorities.Record) error {
		replaced := false
		for ; more && change.ID <= r.ID; change, more = next() {
			replaced = change.ID == r.ID
			if err := visit(change); err != nil {
				return err
			}
		}
		if replaced {
			return nil
		}
		return visit(r)
	})
	for ; more && err == nil; change, more = next() {
		err = visit(change)
	}
	return cmp.Or(err, changesErr)
}

var errStopped = errors.New("stopped")

func stopUnless(more bool) error {
	if !more {
		return errStopped
	}
	return nil
}
