package records

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/klauspost/compress/s2"

	"authrecon/authorities"
)

// DictionarySample records are held back, to make the dictionary from. A file with fewer has none.
var DictionarySample = 4096

// Writer writes a records file.
type Writer struct {
	w      *bufio.Writer
	offset uint64
	Last   string
	// held is the first records, until started is set.
	held       []heldRecord
	started    bool
	dictionary *s2.Dict

	count                 int
	stored, block, packed []byte
	directory, ids        []byte
}

type heldRecord struct {
	id     string
	stored []byte
}

// NewWriter starts the file.
func NewWriter(w io.Writer) *Writer {
	rw := &Writer{w: bufio.NewWriterSize(w, 1<<20), offset: uint64(len(recordsMagic))}
	_, _ = rw.w.WriteString(recordsMagic) // a bufio.Writer keeps its error for the next write
	return rw
}

// Add takes records in order of id.
func (w *Writer) Add(r *authorities.Record) error {
	if r.ID <= w.Last {
		return fmt.Errorf("the id %q is empty, repeated or out of order", r.ID)
	}
	w.Last = r.ID
	stored := *r
	stored.Authority = "" // the snapshot knows it
	if w.stored, _ = stored.AppendBinary(w.stored[:0]); w.started {
		return w.put(r.ID, w.stored)
	}
	if w.held = append(w.held, heldRecord{r.ID, bytes.Clone(w.stored)}); len(w.held) < DictionarySample {
		return nil
	}
	w.dictionary = dictionaryOf(w.held)
	return cmp.Or(w.writeChecked(w.dictionary.Bytes()), w.start())
}

// dictionaryOf takes records from all over the sample, for the phrases that citations and headings repeat.
func dictionaryOf(sample []heldRecord) *s2.Dict {
	const step = 1237 // odd, and the sample a power of two, so no record comes twice
	var text []byte
	for i := 0; i < len(sample) && len(text) < s2.MaxDictSize; i++ {
		stored := sample[i*step%len(sample)].stored
		text = append(text, stored[:min(len(stored), 1024)]...)
	}
	return s2.MakeDict(text, nil)
}

func (w *Writer) start() error {
	for _, r := range w.held {
		if err := w.put(r.id, r.stored); err != nil {
			return err
		}
	}
	w.held, w.started = nil, true
	return nil
}

func (w *Writer) put(id string, stored []byte) error {
	if w.count%recordsPerBlock(w.dictionary) == 0 {
		if err := w.endBlock(); err != nil {
			return err
		}
		w.ids = append(w.ids, id...)
	}
	w.block = append(binary.AppendUvarint(w.block, uint64(len(stored))), stored...)
	w.count++
	return nil
}

// endBlock writes the open block, if any, and enters what follows it in the directory.
func (w *Writer) endBlock() error {
	if len(w.block) > 0 {
		pack := s2.EncodeBetter
		if w.dictionary != nil {
			pack = w.dictionary.EncodeBetter
		}
		w.packed, w.block = pack(w.packed[:cap(w.packed)], w.block), w.block[:0]
		if err := w.writeChecked(w.packed); err != nil {
			return err
		}
	}
	w.directory = binary.LittleEndian.AppendUint64(w.directory, w.offset)
	w.directory = binary.LittleEndian.AppendUint32(w.directory, uint32(len(w.ids)))
	return nil
}

func (w *Writer) writeChecked(b []byte) error {
	_, _ = w.w.Write(binary.LittleEndian.AppendUint32(w.w.AvailableBuffer(), crc32.Checksum(b, Castagnoli)))
	_, err := w.w.Write(b)
	w.offset += 4 + uint64(len(b))
	return err
}

// Finish writes the directory.
func (w *Writer) Finish() error {
	if err := cmp.Or(w.start(), w.endBlock()); err != nil {
		return err
	}
	tail := append(w.directory, w.ids...)
	tail = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(tail, w.offset), uint64(w.count))
	w.directory, w.ids = nil, nil
	_, err := w.w.Write(binary.LittleEndian.AppendUint32(tail, crc32.Checksum(tail, Castagnoli)))
	return cmp.Or(err, w.w.Flush())
}
