package index

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"authrecon/authorities"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/folder"
	"authrecon/index/internal/records"
)

// Snapshot is one authority's records and their index. It never changes, and is
// safe for concurrent use while the View that gave it is open.
type Snapshot struct {
	stored *stored
	// tables add links to the records as they are read.
	tables []*stored
}

// Manifest describes the snapshot. Callers must not change its maps and slices.
func (s *Snapshot) Manifest() Manifest { return s.stored.manifest }

// Authority is the authority that the snapshot holds.
func (s *Snapshot) Authority() authorities.Authority { return s.stored.manifest.Authority }

// DiskBytes is the room that the snapshot takes on disk.
func (s *Snapshot) DiskBytes() int64 {
	if s.stored.dir == "" {
		return 0
	}
	return folder.DirSize(s.stored.dir)
}

// damage is what has been found in the snapshot or its tables, if anything.
func (s *Snapshot) damage() error {
	err := s.stored.damage()
	for i := 0; err == nil && i < len(s.tables); i++ {
		err = s.tables[i].damage()
	}
	return err
}

// stored is an open snapshot folder: an authority's records, or a link table.
type stored struct {
	dir      string // "" for a snapshot in memory
	manifest Manifest
	// parts are the loaded records and, after an update, the changed ones.
	parts []*part
	// historyFile is nil if no heading has changed.
	historyFile *os.File

	users atomic.Int32
	checks
}

// part is a records file and its index.
type part struct {
	records *records.File
	keys    *engine.Index
	// first is the Ref of its first record.
	first Ref
	// hidden has the documents that an update has replaced.
	hidden engine.List
	counts sync.Map
	// file is that of the records.
	file *os.File
}

func (s *stored) hold() *stored {
	s.users.Add(1)
	return s
}

// release closes the snapshot after its last use. Nothing was written, so
// errors in closing have no consequence.
func (s *stored) release() {
	if s.users.Add(-1) > 0 {
		return
	}
	if s.stopCheck != nil {
		s.stopCheck()
	}
	for _, p := range s.parts {
		if p.keys != nil {
			_ = p.keys.Close()
		}
		_ = p.file.Close()
	}
	_ = s.historyFile.Close()
	// Windows lets a load remove only the files that are not open. The rest can go now.
	if _, err := os.Stat(filepath.Join(s.dir, folder.ManifestFile)); s.dir != "" && errors.Is(err, fs.ErrNotExist) {
		folder.RemoveIfRetired(s.dir)
	}
}

// errNoIndex means that the records are whole but lack an index with this release's keys.
var errNoIndex = errors.New("its index must be rebuilt for this release")

// errBadIndex is damage that rebuilding the index would mend.
var errBadIndex = errors.New("the index is damaged")

// openSnapshot opens a snapshot for searching. onDamage, which may be nil, is told of damage that is found later.
func openSnapshot(dir string, onDamage func(error)) (*stored, error) {
	s, err := openUnindexed(dir)
	if err != nil {
		return nil, err
	}
	if err = cmp.Or(s.openHistory(), s.openIndexes()); err == nil {
		err = s.check(onDamage)
	}
	if err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

// openUnindexed opens only the manifest and the records.
func openUnindexed(dir string) (*stored, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	s := (&stored{dir: dir, manifest: m}).hold()
	if err = s.openPart(folder.RecordsFile); err == nil && m.Changes > 0 {
		err = s.openPart(folder.ChangesFile)
	}
	if err == nil && !s.agreesWithManifest() {
		err = errors.New("the records file does not belong to the manifest")
	}
	if err != nil {
		s.release()
		return nil, err
	}
	return s, nil
}

func (s *stored) agreesWithManifest() bool {
	last := int64(s.parts[len(s.parts)-1].records.Count)
	return s.manifest.Changes == last || s.manifest.Changes == 0 && s.manifest.Records == last
}

func (s *stored) openPart(name string) (err error) {
	p := new(part)
	if len(s.parts) > 0 {
		p.first = Ref(s.parts[0].records.Count)
	}
	if p.file, err = os.Open(filepath.Join(s.dir, name)); err != nil {
		return err
	}
	s.parts = append(s.parts, p)
	info, err := p.file.Stat()
	if err == nil {
		p.records, err = records.Open(p.file, info.Size(), s.manifest.Authority)
	}
	return err
}

func (s *stored) openIndexes() error {
	dir := indexDir(s.dir)
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) {
		return errNoIndex
	}
	err := s.parts[0].openIndex(dir)
	if err == nil && len(s.parts) > 1 {
		if err = s.parts[1].openIndex(filepath.Join(dir, folder.ChangesFile)); err == nil {
			s.parts[0].hidden, err = readHidden(filepath.Join(dir, folder.HiddenFile))
		}
	}
	if err != nil && !errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("%w: %w", errBadIndex, err)
	}
	return err
}

func (p *part) openIndex(dir string) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	p.keys, err = engine.Open(dir, p.records.Count)
	return err
}

// memorySnapshot takes records of one authority, in order of id.
func memorySnapshot(all []*authorities.Record) (*stored, error) {
	m := newManifest(all[0].Authority)
	var data bytes.Buffer
	w := records.NewWriter(&data)
	for _, r := range all {
		m.count(r, 1)
		if err := w.Add(r); err != nil {
			return nil, err
		}
	}
	p := new(part)
	err := w.Finish()
	if err == nil {
		p.records, err = records.Open(bytes.NewReader(data.Bytes()), int64(data.Len()), m.Authority)
	}
	if err == nil {
		p.keys, err = engine.InMemory(p.records)
	}
	return (&stored{manifest: m, parts: []*part{p}}).hold(), err
}
