package zapfile

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"sync/atomic"

	zap "github.com/blevesearch/zapx/v17"
)

// Guard goes ahead of Bleve, which checks nothing, and checks the blocks that it is about to read.
// So no answer rests on a damaged block, and no block is read that no answer needs.
//
// Its methods report whether reading may go on; Err then says why not. It is safe for concurrent use.
type Guard struct {
	blocks
	storedAt     uint64
	dictionaries map[string]*DictionaryGuard
	// data is the segment as Bleve has mapped it.
	data []byte
	// whole is set once every block has passed.
	whole atomic.Bool
}

var errCutShort = errors.New("it is cut short")

// NewGuard checks all that Bleve reads when it opens the segment. The sums are those that Sums gave.
func NewGuard(segment io.ReaderAt, size int64, sums io.ReaderAt) (*Guard, error) {
	g := &Guard{dictionaries: map[string]*DictionaryGuard{}}
	g.segment, g.sums, g.size, g.sound = segment, sums, uint64(size), make([]atomic.Uint64, SumsSize(size)/sumSize/64+1)
	var f footer
	if size < zap.FooterSize {
		return nil, errCutShort
	}
	_, _ = binary.Decode(g.read(g.size-zap.FooterSize, zap.FooterSize), binary.BigEndian, &f) // the bytes are enough
	if g.Err() != nil || f.Version != Version {
		return nil, cmp.Or(g.Err(), errCutShort)
	}
	g.storedAt = f.StoredAt
	g.varints(f.StoredAt+8*f.Documents, 1) // the count of nested documents
	count, at := g.varints(f.FieldsAt, 1)
	for ; count > 0 && g.Err() == nil; count, at = count-1, at+8 {
		g.openField(binary.BigEndian.Uint64(g.read(at, 8)))
	}
	return g, g.Err()
}

// openField follows what Writer.Close and putDictionary wrote.
func (g *Guard) openField(at uint64) {
	length, at := g.varints(at, 1)
	name := string(g.read(at, length))
	_, at = g.varints(at+length, 2)
	section := binary.BigEndian.Uint64(g.read(at, 10)[2:])
	if section == 0 {
		return
	}
	at, _ = g.varints(section, 3)
	size, start := g.varints(at, 1)
	g.dictionaries[name] = &DictionaryGuard{guard: g, start: start, end: start + size}
}

// read gives zeros once anything is damaged.
func (g *Guard) read(at, size uint64) []byte {
	data := make([]byte, size)
	if g.Err() == nil && g.check(at, at+size) {
		if n, err := g.segment.ReadAt(data, int64(at)); n < len(data) {
			g.fail(err)
		}
	}
	return data
}

// varints reads some numbers, and gives the last with the offset that follows it. The footer follows any number.
func (g *Guard) varints(at uint64, count int) (value, next uint64) {
	for range count {
		var n int
		value, n = binary.Uvarint(g.read(at, binary.MaxVarintLen64))
		at += uint64(n)
	}
	return value, at
}

// Watch takes the segment's memory from Bleve. It comes before any other use of the guard.
func (g *Guard) Watch(data []byte) { g.data = data }

// Err is the first damage that was found. It accepts a nil Guard, as do Document and Dictionary.
func (g *Guard) Err() error {
	if g == nil {
		return nil
	}
	if err := g.damage.Load(); err != nil {
		return *err
	}
	return nil
}

// CheckAll reads the whole segment. If that passes, the guard has no more to do.
func (g *Guard) CheckAll(ctx context.Context) error {
	g.whole.Store(g.checkAll(ctx))
	return cmp.Or(g.Err(), context.Cause(ctx))
}

func (g *Guard) idle() bool { return g == nil || g.whole.Load() }

// Document checks a document's id, and the offset that leads to it.
func (g *Guard) Document(n uint32) bool {
	at := uint64(n) * storedSize
	return g.idle() || g.check(at, at+storedSize) && g.check(g.storedAt+8*uint64(n), g.storedAt+8*uint64(n)+8)
}

// Dictionary checks the two ends of a field's dictionary, which Bleve reads first.
// The result is nil if there is nothing more to check, or if Err is set.
func (g *Guard) Dictionary(field string) *DictionaryGuard {
	if g.idle() {
		return nil
	}
	d := g.dictionaries[field]
	if d == nil || !g.check(d.start, d.start+fstHeaderSize) || !g.check(d.end-fstFooterSize, d.end) {
		return nil
	}
	return d
}

// postings checks the list that a dictionary's value stands for.
func (g *Guard) postings(value uint64) bool {
	if value&zap.FSTValEncodingMask == zap.FSTValEncoding1Hit {
		return true
	}
	const noFrequencies = 2 // the two zeros of putPostings
	if !g.check(value, value+noFrequencies+binary.MaxVarintLen32) {
		return false
	}
	size, n := binary.Uvarint(g.data[value+noFrequencies:])
	return g.check(value, value+noFrequencies+uint64(n)+size)
}
