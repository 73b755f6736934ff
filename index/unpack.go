package index

import (
	"archive/tar"
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/klauspost/compress/zstd"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
	"authrecon/internal/packfile"
	"authrecon/internal/vocabulary"
)

// isPack knows a pack in a file, though not in a stream.
func isPack(in dump.Input) bool {
	head := make([]byte, len(packfile.Start))
	if file, ok := in.Reader.(io.ReaderAt); ok {
		_, _ = file.ReadAt(head, 0) // the load will meet any error again
	}
	return packfile.Is(head)
}

// packMember allows only the files that a snapshot has, so no name can lead out of its folder.
var packMember = regexp.MustCompile(`^\d{1,4}/(?:manifest\.json|records|changes|history|bookmark\.json|` +
	`index-\d+\.\d+/(?:hidden|(?:changes/)?(?:root\.bolt|root\.crc|\d{12}\.zap)))$`)

func (l *loader) unpackAll(ctx context.Context, inputs []dump.Input) error {
	for _, in := range inputs {
		if err := l.unpack(ctx, in); errors.Is(err, folder.ErrNewerFormat) || folder.IsDiskFault(err) || ctx.Err() != nil {
			return fmt.Errorf("%s: %w", in.Name, cmp.Or(context.Cause(ctx), err))
		} else if err != nil {
			return fmt.Errorf("%s is damaged (%w); get a new copy", in.Name, err)
		}
	}
	if a := l.options.Authority; a != "" {
		if maps.DeleteFunc(l.drafts, func(at folder.Slot, _ *draft) bool { return at.Authority != a }); len(l.drafts) == 0 {
			return fmt.Errorf("the pack does not hold %s", a)
		}
	}
	return nil
}

func (l *loader) unpack(ctx context.Context, in dump.Input) error {
	scratch, err := os.MkdirTemp(l.Scratch, "pack-")
	if err != nil {
		return err
	}
	sum, at := sha256.New(), Progress{Stage: Reading, Subject: in.Name, Total: in.Size()}
	unpacked, err := zstd.NewReader(bufio.NewReaderSize(io.TeeReader(&meteredReader{ctx, in.Reader, &at, l.options.OnProgress}, sum), 1<<20))
	if err != nil {
		return err
	}
	defer unpacked.Close()
	if err := extract(unpacked, scratch); err != nil {
		return err
	}
	report := dump.Report{Name: filepath.Base(in.Name), Bytes: at.Done, SHA256: hex.EncodeToString(sum.Sum(nil))}
	entries, err := os.ReadDir(scratch)
	for _, entry := range entries {
		err = cmp.Or(err, l.adopt(ctx, filepath.Join(scratch, entry.Name()), report))
	}
	return err
}

func extract(unpacked io.Reader, dir string) error {
	archive := tar.NewReader(unpacked)
	var contents packContents
	if header, err := archive.Next(); err != nil || header.Name != packLabel {
		return cmp.Or(err, errors.New("it has no list of contents"))
	}
	err := json.NewDecoder(io.LimitReader(archive, 1<<20)).Decode(&contents)
	if contents.Format > packFormat {
		return fmt.Errorf("%w (pack format %d, and this release reads up to %d)", folder.ErrNewerFormat, contents.Format, packFormat)
	}
	if err == nil && len(contents.Files) == 0 {
		err = errors.New("it is empty")
	}
	for err == nil {
		var header *tar.Header
		if header, err = archive.Next(); err != nil || header.Name == packNotice {
			continue
		}
		if size, listed := contents.Files[header.Name]; !listed || size != header.Size || header.Typeflag != tar.TypeReg || !packMember.MatchString(header.Name) {
			return fmt.Errorf("it holds %q, which is no part of a snapshot", header.Name)
		}
		delete(contents.Files, header.Name)
		err = folder.WriteNew(filepath.Join(dir, filepath.FromSlash(header.Name)), archive)
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if len(contents.Files) > 0 {
		return io.ErrUnexpectedEOF
	}
	_, err = io.CopyN(io.Discard, unpacked, 1<<20) // the checksum is at the end
	if errors.Is(err, io.EOF) {
		return nil
	}
	return cmp.Or(err, errors.New("it goes on after its end"))
}

// adopt makes a draft of an unpacked snapshot.
func (l *loader) adopt(ctx context.Context, dir string, pack dump.Report) error {
	s, err := openAnyRelease(dir)
	if err != nil {
		return err
	}
	m := s.manifest
	m.HistoryBytes, err = sizeOf(s.historyFile), cmp.Or(s.verify(ctx), s.checkHistorySize())
	if s.release(); err != nil {
		return err
	}
	if !vocabulary.IsName(string(m.Authority)) || !slices.Contains([]Table{"", LinkTable, RedirectTable}, m.Table) {
		return fmt.Errorf("%q is no authority's name", m.slot().Name())
	}
	pack.Authorities = []authorities.Authority{m.Authority}
	m.Sources = append(m.Sources, pack)
	d := &draft{dir: filepath.Join(l.Scratch, folder.SnapshotName(m.slot())), manifest: m, pack: pack.Name}
	l.drafts[m.slot()] = d
	return cmp.Or(folder.Rename(dir, d.dir), d.writeManifest())
}

// reconcilePack compares a snapshot that came in a pack with the one that it replaces. It says if the pack is the older,
// and keeps what only this store knows: its history, and the old forms that go with it.
func (l *loader) reconcilePack(ctx context.Context, d *draft) error {
	at := d.manifest.slot()
	oldDir := l.live.DirOf(l.Dir, at)
	if d.pack == "" || oldDir == "" {
		return nil
	}
	old, _ := readManifest(oldDir) // a damaged snapshot has no date
	merge := &packMerge{older: d.manifest.newestDay().Before(old.newestDay())}
	if at.Table == "" && remembers(at.Authority) && !d.manifest.IsList() {
		if err := merge.run(ctx, l, d, oldDir); err != nil {
			return err
		}
	}
	advice := ""
	if v := vocabulary.Of(at.Authority); at.Table == "" && (v.Feed || v.ChangeFiles != "") {
		advice = " Sync to get the later changes again."
	}
	if merge.older {
		l.tell(d.pack, fmt.Sprintf("its %s is of %s, and so older than what it replaces, which is of %s.%s",
			at.Name(), d.manifest.newestDay().Format(time.DateOnly), old.newestDay().Format(time.DateOnly), advice))
	} else if merge.undone > 0 {
		l.tell(d.pack, fmt.Sprintf("its %s is older than what it replaces in %d of the headings.%s", at.Name(), merge.undone, advice))
	}
	return nil
}

// newestDay is that of the dump, the last sync or the newest file of changes.
func (m Manifest) newestDay() time.Time {
	day := later(m.Date(), m.syncedThrough())
	for _, u := range m.Updates {
		for _, source := range u.Sources {
			day = later(day, source.Modified)
		}
	}
	return day.UTC().Truncate(24 * time.Hour)
}

// packMerge joins a pack's history with that of the snapshot which it replaces.
type packMerge struct {
	older   bool
	history *chronicle
	// undone counts the changes known here that the pack does not have.
	undone int
}

func (p *packMerge) run(ctx context.Context, l *loader, d *draft, oldDir string) error {
	pack, err := openUnindexed(d.dir)
	if err != nil {
		return err
	}
	err = pack.openHistory()
	theirs, readErr := pack.history()
	l.date, p.history = d.manifest.newestDay(), l.openChronicle(oldDir)
	p.history.lost = p.history.lost || d.manifest.HistoryLost
	for _, change := range theirs {
		if !p.history.knows(change.ID, change.Old) {
			p.history.add(change)
		}
	}
	changed, compareErr := p.compare(ctx, pack, oldDir, theirs)
	pack.release()
	if err = cmp.Or(err, readErr, compareErr); err != nil {
		return err
	}
	if len(changed) == 0 {
		return cmp.Or(p.history.write(d.dir, &d.manifest), d.writeManifest())
	}
	// The old forms go into an update of the pack's snapshot, so that its index need not be built again.
	at := d.manifest.slot()
	merged := &draft{dir: filepath.Join(l.Scratch, folder.SnapshotName(at)), history: p.history}
	if merged.overlay, err = openOverlay(at, d.dir); err != nil {
		return err
	}
	merged.manifest, merged.overlay.unlisted = merged.overlay.startManifest(), true
	if err := merged.start(folder.ChangesFile); err != nil {
		return err
	}
	l.drafts[at] = merged
	for _, r := range changed {
		err = cmp.Or(err, merged.add(r))
	}
	return err
}

// compare notes the headings that the pack changes, and gives those of its records that gain an old form.
func (p *packMerge) compare(ctx context.Context, pack *stored, oldDir string, theirs []HeadingChange) (changed []*authorities.Record, err error) {
	changedBack := map[[2]string]bool{}
	for _, change := range theirs {
		changedBack[[2]string{change.ID, change.Old}] = true
	}
	earlier := openComparison(oldDir, p.history, time.Time{})
	if earlier != nil {
		defer earlier.close()
		// A record that the pack lacks has left the publisher's file only if the pack is the newer.
		earlier.stale = !earlier.old.manifest.newestDay().Before(pack.manifest.newestDay())
	}
	err = pack.scan(ctx, func(r *authorities.Record) error {
		var old *authorities.Record
		if earlier != nil {
			old = earlier.counterpart(r.ID)
		}
		if old != nil && !changedBack[[2]string{old.ID, old.Heading}] {
			p.note(old, r)
		}
		if forms := len(r.EarlierForms); len(p.history.withEarlierForms(r, old).EarlierForms) > forms {
			changed = append(changed, r)
		}
		return nil
	})
	if earlier != nil {
		earlier.finish()
	}
	return changed, err
}

func (p *packMerge) note(old, r *authorities.Record) {
	wasEarlier := r.Heading != old.Heading && p.history.knows(r.ID, r.Heading)
	if wasEarlier || old.Cancelled && !r.Cancelled {
		p.undone++
	} else if !p.older {
		p.history.note(old, r)
	}
}
