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
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"authrecon/authorities"
	"authrecon/authorities/dump"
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
	sources, manifests, err := openPacked(dir, names)
	defer func() {
		for _, file := range sources {
			_ = file.Close() // only read
		}
	}()
	if err != nil {
		return nil, err
	}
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

// openPacked opens every file first, so that a load which ends meanwhile cannot take one away.
func openPacked(dir string, names []authorities.Authority) (files map[string]*os.File, manifests []Manifest, err error) {
	live, err := folder.ReadCatalogue(dir)
	if err != nil {
		return nil, nil, err
	}
	slots := slices.DeleteFunc(live.SortedSlots(), func(at folder.Slot) bool { return len(names) > 0 && !slices.Contains(names, at.Authority) })
	for _, a := range names {
		if !slices.ContainsFunc(slots, func(at folder.Slot) bool { return at.Authority == a }) {
			return nil, nil, fmt.Errorf("%s is %w, so it cannot be packed", a, ErrNotLoaded)
		}
	}
	if len(slots) == 0 {
		return nil, nil, fmt.Errorf("authority files are %w, so there is nothing to pack", ErrNotLoaded)
	}
	files = map[string]*os.File{}
	for i, at := range slots {
		from := live.DirOf(dir, at)
		m, err := verified(from)
		if err != nil {
			return files, nil, unusable(at, from, err)
		}
		manifests = append(manifests, m)
		err = fs.WalkDir(os.DirFS(from), ".", func(name string, entry fs.DirEntry, err error) error {
			if member := path.Join(fmt.Sprint(i), name); err == nil && !entry.IsDir() && packMember.MatchString(member) {
				files[member], err = os.Open(filepath.Join(from, name))
			}
			return err
		})
		if err != nil {
			return files, nil, err
		}
	}
	return files, manifests, nil
}

// verified tests the checksums of a snapshot's records, and of its index if that is this release's.
func verified(dir string) (Manifest, error) {
	s, err := openUnindexed(dir)
	if err != nil {
		return Manifest{}, err
	}
	defer s.release()
	if err = s.openIndexes(); err != nil && !errors.Is(err, errNoIndex) {
		return Manifest{}, err
	}
	return s.manifest, s.verify(context.Background())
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
		err = cmp.Or(err, l.adopt(filepath.Join(scratch, entry.Name()), report))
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
func (l *loader) adopt(dir string, pack dump.Report) error {
	m, err := verified(dir)
	if err != nil {
		return err
	}
	if !vocabulary.IsName(string(m.Authority)) || !slices.Contains([]Table{"", LinkTable, RedirectTable}, m.Table) {
		return fmt.Errorf("%q is no authority's name", m.slot().Name())
	}
	pack.Authorities = []authorities.Authority{m.Authority}
	m.Sources = append(m.Sources, pack)
	d := &draft{dir: filepath.Join(l.Scratch, folder.SnapshotName(m.slot())), manifest: m}
	l.drafts[m.slot()] = d
	return cmp.Or(folder.Rename(dir, d.dir), d.writeManifest())
}
