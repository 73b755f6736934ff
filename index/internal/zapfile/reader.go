package zapfile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	zap "github.com/blevesearch/zapx/v17"
)

// Reader reads a segment that Writer wrote, where it lies. Bleve's own reader checks nothing, and unpacks all of a
// list to give any of it. This one tests a block's checksum before its first use, and reads no block that no answer needs.
//
// What lies in a damaged block seems to be absent, so callers must ask Err before they trust an answer.
// A Reader is safe for concurrent use.
type Reader struct {
	blocks
	documents uint64
	fields    map[string]*Field
}

var errCutShort = errors.New("it is cut short")

// NewReader checks all that Bleve reads when it opens the segment. The sums are those that Sums gave.
func NewReader(segment io.ReaderAt, size int64, sums []byte) (*Reader, error) {
	r := &Reader{fields: map[string]*Field{}}
	r.segment, r.sums, r.size, r.sound = segment, sums, uint64(size), make([]atomic.Uint64, len(sums)/sumSize/64+1)
	var f footer
	if size < zap.FooterSize || int64(len(sums)) != SumsSize(size) {
		return nil, errCutShort
	}
	_, _ = binary.Decode(r.read(r.size-zap.FooterSize, zap.FooterSize), binary.BigEndian, &f) // the bytes are enough
	if r.Err() != nil || f.Version != Version {
		return nil, cmp.Or(r.Err(), errCutShort)
	}
	r.documents = f.Documents
	r.varints(f.StoredAt+8*f.Documents, 1) // the count of nested documents
	count, at := r.varints(f.FieldsAt, 1)
	for ; count > 0 && r.Err() == nil; count, at = count-1, at+8 {
		r.openField(binary.BigEndian.Uint64(r.read(at, 8)))
	}
	return r, r.Err()
}

// InMemory reads a segment that was written to memory.
func InMemory(data []byte) (*Reader, error) {
	sums, err := Sums(context.Background(), bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	r, err := NewReader(bytes.NewReader(data), int64(len(data)), sums)
	if err == nil {
		r.Use(data)
	}
	return r, err
}

// openField follows what Writer.Close and putDictionary wrote.
func (r *Reader) openField(at uint64) {
	length, at := r.varints(at, 1)
	name := string(r.read(at, length))
	_, at = r.varints(at+length, 2)
	section := binary.BigEndian.Uint64(r.read(at, 10)[2:])
	if section == 0 {
		return
	}
	at, _ = r.varints(section, 3)
	size, start := r.varints(at, 1)
	root := binary.LittleEndian.Uint64(r.read(start+size-8, 8))
	r.fields[name] = &Field{reader: r, start: int(start), root: int(root)}
}

// read gives zeros once anything is damaged.
func (r *Reader) read(at, size uint64) []byte {
	data := make([]byte, size)
	if r.Err() == nil && r.check(at, at+size) {
		if n, err := r.segment.ReadAt(data, int64(at)); n < len(data) {
			r.fail(err)
		}
	}
	return data
}

// varints reads some numbers, and gives the last with the offset that follows it. The footer follows any number.
func (r *Reader) varints(at uint64, count int) (value, next uint64) {
	for range count {
		var n int
		value, n = binary.Uvarint(r.read(at, binary.MaxVarintLen64))
		at += uint64(n)
	}
	return value, at
}

// Use takes the segment's memory. It comes before any look-up.
func (r *Reader) Use(data []byte) { r.data = data }

// Err is the first damage that was found.
func (r *Reader) Err() error {
	if err := r.damage.Load(); err != nil {
		return *err
	}
	return nil
}

// CheckAll reads the whole segment from its file.
func (r *Reader) CheckAll(ctx context.Context) error {
	r.checkAll(ctx)
	return cmp.Or(r.Err(), context.Cause(ctx))
}

// Documents is their number.
func (r *Reader) Documents() uint32 { return uint32(r.documents) }

// ID is the one that NewWriter was given for a document.
func (r *Reader) ID(document uint32) (uint32, error) {
	if uint64(document) >= r.documents {
		return 0, fmt.Errorf("the index is damaged: it has no document %d", document)
	}
	at := uint64(document)*storedSize + storedIDAt
	if !r.check(at, at+4) {
		return 0, r.Err()
	}
	return binary.BigEndian.Uint32(r.data[at:]), nil
}

// Field gives a field's dictionary. It is nil, which has no terms, if the segment lacks the field.
func (r *Reader) Field(name string) *Field { return r.fields[name] }

// List gives the documents that a dictionary's entry stands for.
func (r *Reader) List(p Postings) List {
	const noFrequencies = 2 // the two zeros of putPostings
	at := uint64(p) + noFrequencies
	switch {
	case p == 0:
		return List{}
	case uint64(p)&zap.FSTValEncodingMask == zap.FSTValEncoding1Hit:
		only, _ := zap.FSTValDecode1Hit(uint64(p))
		return Run(uint32(only), 1)
	case !r.check(at, at+binary.MaxVarintLen32):
		return List{}
	}
	_, n := binary.Uvarint(r.data[at:])
	return storedList(&r.blocks, int(at)+n)
}
