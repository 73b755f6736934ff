// Package zapfile writes a Bleve segment (the zap format, version 17) in one pass
// from terms that are already sorted, and reads it back. Bleve reads it like any of its own.
//
// Bleve's builder makes small segments and merges them over and over, so its
// time per record and its memory grow with the file; it also numbers documents
// as it likes. Here the caller numbers them. The segment has no frequencies or
// positions, and ids are stored but not indexed: it is for look-ups, not scoring.
package zapfile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"sync"

	bleveindex "github.com/blevesearch/bleve_index_api"
	zap "github.com/blevesearch/zapx/v17"
)

// Version is that of the zap format.
const Version = 17

const (
	// chunkMode concerns only frequencies, but the footer must name one.
	chunkMode   = 1024
	noDocValues = math.MaxUint64
	idField     = "_id"
	// storedSize is what is stored of each document, and storedIDAt the place of the id in that.
	storedSize, storedIDAt = 8, 3
)

// Writer writes one segment. Its dictionaries may be filled at the same time.
type Writer struct {
	scratch             string
	documents, storedAt uint64

	mu     sync.Mutex
	out    counter
	buffer *bufio.Writer
	fields []field
}

type field struct {
	name string
	// at is the offset of the field's section, or 0 if it has no terms.
	at uint64
}

// counter sums what is written.
type counter struct {
	w   io.Writer
	n   uint64
	crc uint32
}

func (c *counter) Write(b []byte) (int, error) {
	n, err := c.w.Write(b)
	c.n, c.crc = c.n+uint64(n), crc32.Update(c.crc, crc32.IEEETable, b[:n])
	return n, err
}

// NewWriter starts a segment in which document n has the id ids[n], stored as
// four big-endian bytes. Dictionaries are spooled in scratch, or in memory if it is "".
func NewWriter(w io.Writer, scratch string, ids []uint32) *Writer {
	z := &Writer{scratch: scratch, documents: uint64(len(ids)), out: counter{w: w}, fields: []field{{name: idField}}}
	z.buffer = bufio.NewWriterSize(&z.out, 256<<10)
	// The lengths of the metadata and of the data; the id's length; the id; an empty Snappy block.
	stored := []byte{1, 5, 4, 0, 0, 0, 0, 0}
	for _, id := range ids {
		binary.BigEndian.PutUint32(stored[storedIDAt:], id)
		z.put(stored)
	}
	z.storedAt = z.offset()
	for n := range z.documents {
		z.put(binary.BigEndian.AppendUint64(z.buffer.AvailableBuffer(), n*storedSize))
	}
	z.putVarints(0) // no nested documents
	return z
}

func (z *Writer) offset() uint64 { return z.out.n + uint64(z.buffer.Buffered()) }

// put leaves errors to the buffer, which keeps the first and gives it to every later write.
func (z *Writer) put(b []byte) { _, _ = z.buffer.Write(b) }

func (z *Writer) putVarints(values ...uint64) {
	for _, v := range values {
		z.put(binary.AppendUvarint(z.buffer.AvailableBuffer(), v))
	}
}

// putPostings writes a serialised bitmap and returns its offset.
func (z *Writer) putPostings(bitmap []byte) (uint64, error) {
	z.mu.Lock()
	defer z.mu.Unlock()
	at := z.offset()
	z.putVarints(0, 0, uint64(len(bitmap))) // no frequencies, no positions
	_, err := z.buffer.Write(bitmap)
	return at, err
}

func (z *Writer) putDictionary(name string, fst *io.SectionReader) error {
	z.mu.Lock()
	defer z.mu.Unlock()
	dictionaryAt := z.offset()
	z.putVarints(uint64(fst.Size()))
	_, err := io.Copy(z.buffer, fst)
	z.fields = append(z.fields, field{name, z.offset()})
	z.putVarints(noDocValues, noDocValues, dictionaryAt)
	return err
}

// Close writes the list of fields and the footer, after every dictionary is closed.
func (z *Writer) Close() error {
	var offsets []byte
	for _, f := range z.fields {
		offsets = binary.BigEndian.AppendUint64(offsets, z.offset())
		z.putVarints(uint64(len(f.name)))
		z.put([]byte(f.name))
		options := bleveindex.IndexField | bleveindex.SkipFreqNorm
		if f.name == idField {
			options = bleveindex.StoreField
		}
		z.putVarints(uint64(options), 1)
		z.put(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint16(nil, zap.SectionInvertedTextIndex), f.at))
	}
	fieldsAt := z.offset()
	z.putVarints(uint64(len(z.fields)))
	z.put(offsets)
	err := binary.Write(z.buffer, binary.BigEndian, footer{
		Documents: z.documents, StoredAt: z.storedAt, FieldsAt: fieldsAt, ChunkMode: chunkMode, Version: Version,
	})
	if err := cmp.Or(err, z.buffer.Flush()); err != nil {
		return err
	}
	return binary.Write(z.out.w, binary.BigEndian, z.out.crc)
}

// footer is followed by a CRC-32 of the whole file.
type footer struct {
	WriterIDLength                uint32
	Documents, StoredAt, FieldsAt uint64
	ChunkMode, Version            uint32
}
