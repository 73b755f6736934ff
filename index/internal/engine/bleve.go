// Package engine builds and reads the index. It is a Bleve index, which Bleve opens and maps; none of its queries is used.
package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"sort"

	"github.com/blevesearch/bleve/v2/document"
	"github.com/blevesearch/bleve/v2/index/scorch"
	zap "github.com/blevesearch/zapx/v17"

	"authrecon/index/internal/folder"
	"authrecon/index/internal/keys"
	"authrecon/index/internal/records"
	"authrecon/index/internal/zapfile"
	"authrecon/internal/memo"
)

// The files of a Bleve index with one segment.
const (
	RootFile    = "root.bolt"
	SegmentFile = "000000000002.zap"
	// RootSumFile is ours. A root file that is cut short would crash the process.
	RootSumFile = "root.crc"
	// BlockSumsFile is ours too. It has a checksum for each block of the segment.
	BlockSumsFile = "blocks.crc"
)

// Write makes a Bleve index in the new folder dir.
func Write(ctx context.Context, b *Builder, dir string) error {
	// Bleve writes the root file, for a stand-in segment that ours then replaces.
	root, err := scorch.NewBuilder(map[string]any{
		"path": dir, "buildPathPrefix": b.Scratch, "forceSegmentType": "zap", "forceSegmentVersion": zapfile.Version,
	})
	if err != nil {
		return err
	}
	if err := cmp.Or(root.Index(document.NewDocument("stand-in")), root.Close()); err != nil {
		// Bleve does not wrap its errors, so a write of our own shows whether the disk is full.
		return errors.Join(err, os.WriteFile(filepath.Join(b.Scratch, "probe"), make([]byte, 1<<20), 0o644))
	}
	sum, err := rootSum(dir)
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, RootSumFile), sum, 0o644)
	}
	if err != nil {
		return err
	}
	f, err := os.OpenFile(filepath.Join(dir, SegmentFile), os.O_RDWR|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	var sums []byte
	if err = b.Build(ctx, f); err == nil {
		sums, err = blockSums(ctx, f)
	}
	if err = cmp.Or(err, f.Close()); err != nil {
		return err
	}
	return cmp.Or(os.WriteFile(filepath.Join(dir, BlockSumsFile), sums, 0o644), folder.ShareAndSync(dir))
}

func rootSum(dir string) ([]byte, error) {
	root, err := os.ReadFile(filepath.Join(dir, RootFile))
	return fmt.Appendf(nil, "%08x\n", crc32.Checksum(root, records.Castagnoli)), err
}

func checkRoot(dir string) error {
	want, wantErr := os.ReadFile(filepath.Join(dir, RootSumFile))
	got, err := rootSum(dir)
	if err = cmp.Or(err, wantErr); err == nil && !bytes.Equal(got, want) {
		return fmt.Errorf("the checksum of %s is wrong", RootFile)
	}
	return err
}

// Index is an open Bleve index. It is read through its one segment, and is safe for concurrent use.
type Index struct {
	segment *zapfile.Reader
	Close   func() error
	// files is nil for an index in memory.
	files *segmentFiles
	// Kinds holds the terms of kindField.
	Kinds map[string]List
	// levels lists the prominences, falling.
	levels []level
	// typos has those of recent words: a value is sought again once it has been put in order.
	typos *memo.Table[[]zapfile.Entry]
}

// level is the prominence of the documents before end that no earlier level has.
type level struct {
	prominence int
	end        uint32
}

// Open opens the index in dir, which must cover this many records.
func Open(dir string, records int) (x *Index, err error) {
	if err := checkRoot(dir); err != nil {
		return nil, err
	}
	files, err := openSegmentFiles(dir)
	if err != nil {
		return nil, err
	}
	defer func() {
		if x == nil {
			files.close()
		}
	}()
	scorcher, err := scorch.NewScorch(scorch.Name, map[string]any{"path": dir, "read_only": true, "bolt_timeout": "10s"}, nil)
	if err == nil {
		err = scorcher.Open()
	}
	if err != nil {
		return nil, err
	}
	defer func() {
		if x == nil {
			_ = scorcher.Close() // nothing was written
		}
	}()
	reader, err := scorcher.Reader()
	if err != nil {
		return nil, err
	}
	// The engine holds the segment for as long as it is open.
	defer reader.Close() //nolint:errcheck // only drops a reference
	// Bleve opens an index whose segment it cannot read as an empty one.
	snapshot, ok := reader.(*scorch.IndexSnapshot)
	if !ok || len(snapshot.Segments()) != 1 || snapshot.Segments()[0].Segment().Count() != uint64(records) {
		return nil, errors.New("it does not cover the records")
	}
	mapped, ok := snapshot.Segments()[0].Segment().(*zap.Segment)
	if !ok {
		return nil, errors.New("its segment is of another kind")
	}
	adviseRandom(mapped.Data())
	files.reader.Use(mapped.Data())
	return newKeyIndex(&Index{segment: files.reader, files: files, Close: func() error {
		files.close()
		return scorcher.Close()
	}})
}

// InMemory indexes a few records without touching the disk.
func InMemory(file *records.File) (*Index, error) {
	var data bytes.Buffer
	if err := (&Builder{Records: file, Progress: func(int, int) {}}).Build(context.Background(), &data); err != nil {
		return nil, err
	}
	loaded, err := zapfile.InMemory(data.Bytes())
	if err != nil {
		return nil, err
	}
	return newKeyIndex(&Index{segment: loaded, Close: func() error { return nil }})
}

func newKeyIndex(x *Index) (*Index, error) {
	x.Kinds, x.typos = map[string]List{}, memo.New[[]zapfile.Entry](4096)
	for _, kind := range x.entries(kindField, "", nil) {
		x.Kinds[kind.Term] = x.segment.List(kind.Postings)
	}
	end := uint32(0)
	for _, l := range x.entries(prominenceField, "", nil) {
		end += x.segment.List(l.Postings).Size
		x.levels = append(x.levels, level{MaxProminence - int(l.Term[0]), end})
	}
	if err := x.segment.Err(); err != nil {
		return nil, err
	}
	if end != x.segment.Documents() {
		return nil, errors.New("it does not rank every record")
	}
	return x, nil
}

// Prominence is a document's rank.
func (x *Index) Prominence(document uint32) int {
	return x.levels[sort.Search(len(x.levels), func(i int) bool { return x.levels[i].end > document })].prominence
}

// Ordinal is the place in the records file of a document's record.
func (x *Index) Ordinal(document uint32) (uint32, error) { return x.segment.ID(document) }

// Postings returns the documents that have the key. Like every look-up, it finds nothing in a damaged block: ask Damage afterwards.
func (x *Index) Postings(key keys.Key) List {
	return x.segment.List(x.segment.Field(key.Field).Find(key.Term))
}
