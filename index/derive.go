package index

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/rogpeppe/go-internal/robustio"

	"authrecon/authorities"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/folder"
	"authrecon/index/internal/keys"
	"authrecon/index/internal/records"
	"authrecon/index/internal/zapfile"
)

func indexDir(snapshotDir string) string {
	return filepath.Join(snapshotDir, fmt.Sprintf("index-%d.%d", keys.Version, engine.LayoutVersion))
}

// deriveIndex builds the index of the snapshot in dir from its records, and moves
// it into place. If the folder reuse has a usable index of the same loaded records,
// only the changed ones are indexed.
func deriveIndex(ctx context.Context, w *folder.Workspace, dir, reuse string, progress func(Progress)) error {
	s, err := openUnindexed(dir)
	if err != nil {
		return err
	}
	defer s.release()
	scratch, err := os.MkdirTemp(w.Scratch, "index-")
	if err != nil {
		return err
	}
	built := filepath.Join(scratch, "built")
	if _, statErr := os.Stat(reuse); statErr == nil {
		err = folder.ShareFiles(reuse, built, engine.RootFile, engine.RootSumFile, engine.SegmentFile)
		_ = folder.ShareFiles(reuse, built, engine.BlockSumsFile) // or else opening the index works them out
	} else {
		err = engine.Write(ctx, newBuilder(s.parts[0].records, scratch, progress), built)
	}
	if err == nil && len(s.parts) > 1 {
		err = s.indexChanges(ctx, newBuilder(s.parts[1].records, scratch, progress), built)
	}
	if err != nil {
		return err
	}
	folder.SyncDir(built)
	return robustio.Rename(built, indexDir(dir))
}

// indexChanges adds the changed records to the index of the loaded ones, in dir.
func (s *stored) indexChanges(ctx context.Context, b *engine.Builder, dir string) error {
	base := s.parts[0]
	if err := base.openIndex(dir); err != nil {
		return fmt.Errorf("%w: %w", errBadIndex, err)
	}
	replaced, ids := roaring.New(), map[uint32]string{}
	err := b.Records.Scan(ctx, func(_ uint32, r *authorities.Record) error {
		old, ordinal, err := base.records.ByID(r.ID)
		if old != nil {
			replaced.Add(ordinal)
			ids[ordinal] = r.ID
		}
		return err
	})
	if err != nil {
		return err
	}
	// Few of the records that make a changed one well known are among the changes, so it keeps its rank.
	hidden := roaring.New()
	b.Floors = map[string]uint8{}
	for document := uint32(0); len(b.Floors) < len(ids); document++ {
		ordinal, err := base.keys.Ordinal(document)
		if err != nil {
			return err
		}
		if replaced.Contains(ordinal) {
			hidden.Add(document)
			b.Floors[ids[ordinal]] = uint8(base.keys.Prominence(document))
		}
	}
	if err := writeHidden(filepath.Join(dir, folder.HiddenFile), hidden); err != nil {
		return err
	}
	err = engine.Write(ctx, b, filepath.Join(dir, folder.ChangesFile))
	// Windows moves no folder that holds an open file.
	err = cmp.Or(err, base.keys.Close())
	base.keys = nil
	return err
}

// writeHidden stores a Roaring bitmap and its CRC-32C.
func writeHidden(path string, hidden *roaring.Bitmap) error {
	data, err := hidden.ToBytes()
	if err != nil {
		return err
	}
	return cmp.Or(os.WriteFile(path, binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, records.Castagnoli)), 0o644), folder.SyncFile(path))
}

func readHidden(path string) (engine.List, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return engine.List{}, err
	}
	end := len(data) - 4
	if end < 0 || crc32.Checksum(data[:end], records.Castagnoli) != binary.LittleEndian.Uint32(data[end:]) {
		return engine.List{}, errors.New("the list of replaced records is damaged")
	}
	hidden := roaring.New()
	if err := hidden.UnmarshalBinary(data[:end]); err != nil || hidden.IsEmpty() {
		return engine.List{}, err
	}
	return zapfile.ListOf(hidden), nil
}

// reindex gives a stored snapshot the index that this release needs, and drops
// those of other releases.
func reindex(ctx context.Context, storeDir, dir string, progress func(Progress)) error {
	w, err := folder.LockInTurn(ctx, storeDir, false)
	if err != nil {
		return err
	}
	defer w.Release()
	if _, err := os.Stat(indexDir(dir)); err == nil {
		return nil // another process was quicker
	}
	if err := deriveIndex(ctx, w, dir, "", progress); err != nil {
		return folder.ExplainFullDisk(storeDir, err)
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if other, _ := filepath.Match("index-[0-9]*", entry.Name()); other && entry.IsDir() && path != indexDir(dir) {
			_ = os.RemoveAll(path) // at worst it wastes room
		}
	}
	return nil
}

func newBuilder(file *records.File, scratch string, progress func(Progress)) *engine.Builder {
	return &engine.Builder{Records: file, Scratch: scratch, Progress: func(done, total int) {
		p := Progress{Stage: Indexing, Subject: string(file.Authority), Done: int64(done), Total: int64(total)}
		if total == 0 {
			p.Stage = Merging
		}
		if progress != nil {
			progress(p)
		}
	}}
}
