package index

import (
	"archive/tar"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
	"authrecon/internal/packfile"
	"authrecon/internal/vocabulary"
)

// A pack holds pack.json, NOTICE.txt, and a numbered folder for each snapshot. Zstandard's checksum covers all of it.
const (
	packFormat = 1
	packLabel  = "pack.json"
	packNotice = "NOTICE.txt"
)

type packContents struct {
	Format int `json:"format"`
	// Files gives the size of each file in the snapshots' folders.
	Files map[string]int64 `json:"files"`
}

// Pack writes loaded authorities, or all if none is named, with their link tables, as one file that Load installs.
func Pack(ctx context.Context, dir string, names []authorities.Authority, out io.Writer, onProgress func(Progress)) ([]Manifest, error) {
	held, err := holdForPack(dir, names)
	if err != nil {
		return nil, err
	}
	defer held.release()
	manifests, err := held.verify(ctx)
	if err != nil {
		return nil, err
	}
	sources := held.files
	contents, at := packContents{packFormat, map[string]int64{}}, Progress{Stage: Reading, Subject: "snapshots"}
	for name, file := range sources {
		contents.Files[name] = sizeOf(file)
		at.Total += sizeOf(file)
	}
	label, _ := json.Marshal(contents)
	_, err = io.WriteString(out, packfile.Start)
	packed, _ := zstd.NewWriter(out, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderCRC(true)) // the options are sound
	archive := tar.NewWriter(packed)
	add := func(name string, size int64, content io.Reader) {
		if err = cmp.Or(err, context.Cause(ctx)); err == nil {
			err = archive.WriteHeader(&tar.Header{Name: name, Size: size, Mode: 0o644})
		}
		if err == nil {
			_, err = io.Copy(archive, content)
		}
	}
	notice := noticeFor(manifests)
	add(packLabel, int64(len(label)), strings.NewReader(string(label)))
	add(packNotice, int64(len(notice)), strings.NewReader(notice))
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		add(name, contents.Files[name], &meteredReader{ctx, sources[name], &at, onProgress})
	}
	return manifests, cmp.Or(err, archive.Close(), packed.Close())
}

// packSources are snapshots with all their files open, so that a load which ends meanwhile cannot take one away.
type packSources struct {
	snapshots []*stored
	// files has them by their names in the pack.
	files map[string]*os.File
}

// holdForPack starts again if a load has replaced a snapshot while it was being opened.
func holdForPack(dir string, names []authorities.Authority) (*packSources, error) {
	for {
		live, err := folder.ReadCatalogue(dir)
		if err != nil {
			return nil, err
		}
		slots, err := slotsToPack(live, names)
		if err != nil {
			return nil, err
		}
		held := &packSources{files: map[string]*os.File{}}
		for i := 0; i < len(slots) && err == nil; i++ {
			from := live.DirOf(dir, slots[i])
			if err = held.open(from); err != nil {
				err = unusable(slots[i], from, err)
			}
		}
		now, nowErr := folder.ReadCatalogue(dir)
		replaced := nowErr == nil && slices.ContainsFunc(slots, func(at folder.Slot) bool { return now.DirOf(dir, at) != live.DirOf(dir, at) })
		if err == nil && !replaced {
			return held, nil
		}
		if held.release(); !replaced {
			return nil, err
		}
	}
}

func slotsToPack(live folder.Catalogue, names []authorities.Authority) ([]folder.Slot, error) {
	slots := slices.DeleteFunc(live.SortedSlots(), func(at folder.Slot) bool { return len(names) > 0 && !slices.Contains(names, at.Authority) })
	for _, a := range names {
		if !slices.ContainsFunc(slots, func(at folder.Slot) bool { return at.Authority == a }) {
			return nil, fmt.Errorf("%s is %w, so it cannot be packed", a, ErrNotLoaded)
		}
	}
	if len(slots) == 0 {
		return nil, fmt.Errorf("authority files are %w, so there is nothing to pack", ErrNotLoaded)
	}
	return slots, nil
}

func (p *packSources) open(dir string) error {
	s, err := openAnyRelease(dir)
	if err != nil {
		return err
	}
	number := fmt.Sprint(len(p.snapshots))
	p.snapshots = append(p.snapshots, s)
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if member := path.Join(number, name); err == nil && !entry.IsDir() && packMember.MatchString(member) {
			p.files[member], err = os.Open(filepath.Join(dir, name))
		}
		return err
	})
}

func (p *packSources) verify(ctx context.Context) (manifests []Manifest, err error) {
	for _, s := range p.snapshots {
		if err := s.verify(ctx); err != nil {
			return nil, cmp.Or(context.Cause(ctx), unusable(s.manifest.slot(), s.dir, err))
		}
		if _, err := s.history(); err != nil {
			return nil, s.explainHistory(err)
		}
		manifests = append(manifests, s.manifest)
	}
	return manifests, nil
}

func (p *packSources) release() {
	for _, file := range p.files {
		_ = file.Close() // only read
	}
	for _, s := range p.snapshots {
		s.release()
	}
}

// openAnyRelease opens a snapshot's records and history, and its index if that is this release's.
func openAnyRelease(dir string) (*stored, error) {
	s, err := openUnindexed(dir)
	if err != nil {
		return nil, err
	}
	if err = cmp.Or(s.openHistory(), s.openIndexes()); err != nil && !errors.Is(err, errNoIndex) {
		s.release()
		return nil, err
	}
	return s, nil
}

func noticeFor(manifests []Manifest) string {
	var lines []string
	for _, m := range manifests {
		licence := cmp.Or(m.Authority.Attribution(), "The Library of Congress's data is in the public domain.")
		if vocabulary.IsLocal(m.Authority) || m.IsList() {
			licence = "A list or vocabulary that was loaded by hand, under its maker's terms."
		}
		lines = append(lines, m.Authority.Title()+": "+licence+"\n")
	}
	return strings.Join(slices.Compact(lines), "")
}

type meteredReader struct {
	ctx context.Context //nolint:containedctx // it lives within one call
	io.Reader
	at     *Progress
	report func(Progress)
}

func (m *meteredReader) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	if m.at.Done += int64(n); m.report != nil {
		m.report(*m.at)
	}
	return n, cmp.Or(context.Cause(m.ctx), err)
}
