// Package engine builds and reads the index. Bleve stores and reads our terms; none of its queries is used.
package engine

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"hash/maphash"
	"os"
	"path/filepath"
	"sort"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/blevesearch/bleve/v2/document"
	"github.com/blevesearch/bleve/v2/index/scorch"
	segment "github.com/blevesearch/scorch_segment_api/v2"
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

// Index is an open Bleve index. It is read through its one segment, which
// gives postings as bitmaps and is safe for concurrent use.
type Index struct {
	segment segment.Segment
	Close   func() error
	// files and guard are nil for an index in memory.
	files *segmentFiles
	guard *zapfile.Guard
	// Kinds holds the terms of kindField.
	Kinds map[string]List
	// levels lists the prominences, falling.
	levels []level
	// typoStates has the dictionaries in which typos are sought most.
	typoStates map[string]*states
	// typos has those of recent words: a value is sought again once it has been put in order.
	typos *memo.Table[listed]
	// postings has the lists of recent keys: one query asks for a surname several times, and a common one is slow to unpack.
	postings *memo.Table[List]
	// dictionaries has a pool for each field. One is for one goroutine, and costs more to make than a look-up.
	dictionaries sync.Map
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
	files.guard.Watch(mapped.Data())
	return newKeyIndex(&Index{segment: mapped, files: files, guard: files.guard, Close: func() error {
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
	loaded, err := zapfile.Load(data.Bytes())
	if err != nil {
		return nil, err
	}
	return newKeyIndex(&Index{segment: loaded, Close: loaded.Close})
}

func newKeyIndex(x *Index) (*Index, error) {
	x.Kinds, x.typos, x.postings = map[string]List{}, memo.New[listed](4096), memo.New[List](2048)
	x.typoStates = map[string]*states{keys.Surname: x.statesOf(keys.Surname), keys.Word: x.statesOf(keys.Word)}
	kinds, err := x.termsOf(kindField, "", nil)
	if err != nil {
		return nil, err
	}
	for _, kind := range kinds {
		if x.Kinds[kind.Text], err = x.Postings(keys.Key{Field: kindField, Term: kind.Text}); err != nil {
			return nil, err
		}
	}
	levels, err := x.termsOf(prominenceField, "", nil)
	if err != nil {
		return nil, err
	}
	end := uint32(0)
	for _, l := range levels {
		end += uint32(l.Count)
		x.levels = append(x.levels, level{MaxProminence - int(l.Text[0]), end})
	}
	if uint64(end) != x.segment.Count() {
		return nil, errors.New("it does not rank every record")
	}
	return x, nil
}

// Prominence is a document's rank.
func (x *Index) Prominence(document uint32) int {
	return x.levels[sort.Search(len(x.levels), func(i int) bool { return x.levels[i].end > document })].prominence
}

// Ordinal is the place in the records file of a document's record.
func (x *Index) Ordinal(document uint32) (uint32, error) {
	if !x.guard.Document(document) {
		return 0, x.guard.Err()
	}
	id, err := x.segment.DocID(uint64(document))
	if len(id) != 4 {
		return 0, cmp.Or(err, fmt.Errorf("the index is damaged: it has no document %d", document))
	}
	return binary.BigEndian.Uint32(id), nil
}

// LookUp finds a key. Documents in except, which may be nil, are not counted.
func (x *Index) LookUp(key keys.Key, except *roaring.Bitmap) (segment.PostingsList, error) {
	if x.guard.Dictionary(key.Field).Term(key.Term); x.guard.Err() != nil {
		return nil, x.guard.Err()
	}
	pool, ok := x.dictionaries.Load(key.Field)
	if !ok {
		pool, _ = x.dictionaries.LoadOrStore(key.Field, new(sync.Pool))
	}
	dictionary, ok := pool.(*sync.Pool).Get().(segment.TermDictionary)
	if !ok {
		var err error
		if dictionary, err = x.segment.Dictionary(key.Field); err != nil {
			return nil, err
		}
	}
	defer pool.(*sync.Pool).Put(dictionary)
	return dictionary.PostingsList([]byte(key.Term), except, nil)
}

// Postings returns the documents that have the key. The bitmap lies in the
// segment's memory, and must not be changed.
func (x *Index) Postings(key keys.Key) (documents List, err error) {
	hash := maphash.Comparable(memo.Seed, key)
	documents, known := x.postings.Get(hash)
	if !known {
		if documents, err = x.readPostings(key); err == nil {
			x.postings.Put(hash, documents)
		}
	}
	return documents, err
}

func (x *Index) readPostings(key keys.Key) (List, error) {
	found, err := x.LookUp(key, nil)
	if err != nil {
		return List{}, err
	}
	size := found.Count()
	if size == 0 {
		return List{}, nil
	}
	it := found.Iterator(false, false, false, nil).(segment.OptimizablePostingsIterator)
	if only, ok := it.DocNum1Hit(); ok {
		return List{roaring.BitmapOf(uint32(only)), size}, nil
	}
	return List{it.ActualBitmap(), size}, nil
}
