// Package records reads and writes the file that holds a snapshot's records.
package records

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/klauspost/compress/s2"

	"authrecon/authorities"
	"authrecon/internal/memo"
)

// The records file holds a snapshot's records in bytewise order of id, and a
// record's position in it is its ordinal. Integers are little-endian.
//
//	magic
//	dictionary CRC-32C, then an S2 dictionary; a small file has neither
//	blocks     each: CRC-32C, then an S2 block of records, each led by its varint length
//	directory  for each block and once more for the end: its offset (8), the offset of its first id (4)
//	ids        the first id of each block
//	footer     the directory's offset (8), the number of records (8), CRC-32C of directory, ids and both numbers
const (
	recordsMagic = "authrecon records 1\n"
	entrySize    = 12
	footerSize   = 20
)

// recordsPerBlock is lower with a dictionary, which lets a block be small, and so quick to read, at no cost in room.
func recordsPerBlock(dictionary *s2.Dict) int {
	if dictionary != nil {
		return 8
	}
	return 16
}

var (
	// Castagnoli is the table of every checksum in a snapshot.
	Castagnoli  = crc32.MakeTable(crc32.Castagnoli)
	errChecksum = errors.New("the records file is damaged")
)

// File reads a records file. It is safe for concurrent use.
type File struct {
	// r is read and not mapped: among millions of records, a page fault costs more than a system call.
	r              io.ReaderAt
	Authority      authorities.Authority
	Count          int
	dictionary     *s2.Dict
	PerBlock       int
	directory, ids []byte
	// large keeps records whose blocks are slow to unpack. They are the well-known ones, and much asked for.
	large *memo.Table[*authorities.Record]
	// recent keeps the others as they are stored. The values of one file lead to the same records again and again.
	recent *memo.Table[[]byte]
}

// largeRecord is the stored size from which a record is kept, and largeRecords how many are.
const largeRecord, largeRecords = 1500, 2048

const recentRecords = 8192

// Open checks the directory. Blocks are checked as they are read.
func Open(r io.ReaderAt, size int64, a authorities.Authority) (*File, error) {
	if size < int64(len(recordsMagic)+entrySize+footerSize) {
		return nil, errChecksum
	}
	magic, footer := make([]byte, len(recordsMagic)), make([]byte, footerSize)
	if err := cmp.Or(readAt(r, magic, 0), readAt(r, footer, size-footerSize)); err != nil {
		return nil, err
	}
	start, count := binary.LittleEndian.Uint64(footer), binary.LittleEndian.Uint64(footer[8:])
	if string(magic) != recordsMagic || start > uint64(size-footerSize) || count > uint64(size) {
		return nil, errChecksum
	}
	tail := make([]byte, uint64(size)-start-4)
	if err := readAt(r, tail, int64(start)); err != nil {
		return nil, err
	}
	if crc32.Checksum(tail, Castagnoli) != binary.LittleEndian.Uint32(footer[16:]) {
		return nil, errChecksum
	}
	f := &File{r: r, Authority: a, Count: int(count), large: memo.New[*authorities.Record](min(int(count)*4+2, largeRecords))}
	f.recent = memo.New[[]byte](min(int(count)*4+2, recentRecords))
	if err := f.readDictionary(binary.LittleEndian.Uint64(tail)); err != nil {
		return nil, err
	}
	f.PerBlock = recordsPerBlock(f.dictionary)
	split := (f.Blocks() + 1) * entrySize
	if split > len(tail) {
		return nil, errChecksum
	}
	f.directory, f.ids = tail[:split], tail[split:]
	return f, nil
}

func (f *File) readDictionary(firstBlock uint64) error {
	start := uint64(len(recordsMagic))
	if firstBlock == start {
		return nil
	}
	if firstBlock-start > 2*s2.MaxDictSize {
		return errChecksum
	}
	stored, err := f.readChecked(make([]byte, firstBlock-start), start)
	if err != nil {
		return err
	}
	if f.dictionary = s2.NewDict(stored); f.dictionary == nil {
		return errChecksum
	}
	return nil
}

// readChecked fills b from the file, and returns what follows its checksum.
func (f *File) readChecked(b []byte, at uint64) ([]byte, error) {
	if err := readAt(f.r, b, int64(at)); err != nil {
		return nil, err
	}
	return checked(b)
}

func checked(b []byte) ([]byte, error) {
	if len(b) < 4 || crc32.Checksum(b[4:], Castagnoli) != binary.LittleEndian.Uint32(b) {
		return nil, errChecksum
	}
	return b[4:], nil
}

// Verify checks every block, without unpacking it.
func (f *File) Verify(ctx context.Context) error {
	at, _ := f.entry(0)
	end, _ := f.entry(f.Blocks())
	r := bufio.NewReaderSize(io.NewSectionReader(f.r, int64(at), int64(end-at)), 256<<10)
	var b []byte
	for block := 1; block <= f.Blocks() && ctx.Err() == nil; block++ {
		next, _ := f.entry(block)
		b, at = slices.Grow(b[:0], int(next-at))[:next-at], next
		if _, err := io.ReadFull(r, b); err != nil {
			return fmt.Errorf("read the records file: %w", err)
		}
		if _, err := checked(b); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

func readAt(r io.ReaderAt, b []byte, at int64) error {
	if n, err := r.ReadAt(b, at); n < len(b) {
		return fmt.Errorf("read the records file: %w", err)
	}
	return nil
}

// Blocks is the number of blocks.
func (f *File) Blocks() int { return (f.Count + f.PerBlock - 1) / f.PerBlock }

func (f *File) entry(block int) (offset uint64, idAt uint32) {
	e := f.directory[block*entrySize:]
	return binary.LittleEndian.Uint64(e), binary.LittleEndian.Uint32(e[8:])
}

type blockBuffers struct{ packed, plain []byte }

var blockPool = sync.Pool{New: func() any { return new(blockBuffers) }}

// readBlocks gives what some blocks in a row hold on disk.
func (f *File) readBlocks(b *blockBuffers, from, to int) ([]byte, error) {
	start, _ := f.entry(from)
	end, _ := f.entry(to)
	if size := int(end - start); cap(b.packed) < size {
		b.packed = make([]byte, 2*size)
	}
	return b.packed[:end-start], readAt(f.r, b.packed[:end-start], int64(start))
}

type storedVisit func(i int, stored []byte) (more bool, err error)

// visitBlock passes each stored record of a block to visit, until that returns false.
func (f *File) visitBlock(block int, visit storedVisit) error {
	b := blockPool.Get().(*blockBuffers)
	defer blockPool.Put(b)
	onDisk, err := f.readBlocks(b, block, block+1)
	if err != nil {
		return err
	}
	return f.unpackBlock(b, onDisk, visit)
}

func (f *File) unpackBlock(b *blockBuffers, onDisk []byte, visit storedVisit) error {
	packed, err := checked(onDisk)
	if err != nil {
		return err
	}
	unpack := s2.Decode
	if f.dictionary != nil {
		unpack = f.dictionary.Decode
	}
	plain, err := unpack(b.plain[:cap(b.plain)], packed)
	if err != nil {
		return errChecksum
	}
	b.plain = plain
	for i := 0; len(plain) > 0; i++ {
		size, n := binary.Uvarint(plain)
		if n <= 0 || size > uint64(len(plain)-n) {
			return errChecksum
		}
		if more, err := visit(i, plain[n:n+int(size)]); err != nil || !more {
			return err
		}
		plain = plain[n+int(size):]
	}
	return nil
}

func (f *File) decode(stored []byte) (*authorities.Record, error) {
	r := new(authorities.Record)
	err := r.UnmarshalBinary(stored)
	r.Authority = f.Authority
	// SKOS files and snapshots of format 1 show LCSH's references only by their ellipsis.
	r.Reference = r.Reference || r.Authority == authorities.LCSH && (strings.HasSuffix(r.Heading, ". . .") || strings.HasSuffix(r.Heading, "..."))
	return r, err
}

// At returns the record with this ordinal.
func (f *File) At(ordinal uint32) (r *authorities.Record, err error) {
	if int(ordinal) >= f.Count {
		return nil, errors.New("the index does not belong to the records file")
	}
	if stored, ok := f.recent.Get(uint64(ordinal)); ok {
		return f.decode(stored)
	}
	if kept, ok := f.large.Get(uint64(ordinal)); ok {
		return copyOf(kept), nil
	}
	err = f.visitBlock(int(ordinal)/f.PerBlock, func(i int, stored []byte) (bool, error) {
		if i < int(ordinal)%f.PerBlock {
			return true, nil
		}
		if r, err = f.decode(stored); err == nil && len(stored) >= largeRecord {
			f.large.Put(uint64(ordinal), copyOf(r))
		} else if err == nil {
			f.recent.Put(uint64(ordinal), bytes.Clone(stored))
		}
		return false, err
	})
	return r, err
}

// copyOf shares only strings with the record, so that its holder may change it.
func copyOf(r *authorities.Record) *authorities.Record {
	c := *r
	for _, list := range [...]*[]string{
		&c.Variants, &c.EarlierForms, &c.Occupations, &c.OccupationIDs, &c.Activities, &c.ActivityIDs, &c.Sources, &c.Works,
		&c.Broader, &c.Narrower, &c.Related, &c.Successors, &c.Replaces, &c.Collections,
	} {
		*list = slices.Clone(*list)
	}
	c.Links = slices.Clone(c.Links)
	return &c
}

// ByID returns the record with this id and its ordinal, or nil.
func (f *File) ByID(id string) (found *authorities.Record, ordinal uint32, err error) {
	block := sort.Search(f.Blocks(), func(i int) bool {
		_, from := f.entry(i)
		_, to := f.entry(i + 1)
		return string(f.ids[from:to]) > id
	}) - 1
	if block < 0 || id == "" {
		return nil, 0, nil
	}
	// The id is a stored record's first field, so the others need not be decoded.
	start, _ := (&authorities.Record{ID: id}).AppendBinary(make([]byte, 0, 32))
	err = f.visitBlock(block, func(i int, stored []byte) (more bool, err error) {
		if !bytes.HasPrefix(stored, start) {
			return true, nil
		}
		found, err = f.decode(stored)
		ordinal = uint32(block*f.PerBlock + i)
		return false, err
	})
	return found, ordinal, err
}

type recordVisit func(ordinal uint32, r *authorities.Record) error

// Scan visits every record in order.
func (f *File) Scan(ctx context.Context, visit recordVisit) error {
	return f.ScanBlocks(ctx, 0, f.Blocks(), visit)
}

// ScanBlocks visits the records of some blocks.
func (f *File) ScanBlocks(ctx context.Context, from, to int, visit recordVisit) error {
	const together = 32 // blocks are read at a time
	b := blockPool.Get().(*blockBuffers)
	defer blockPool.Put(b)
	var onDisk []byte
	to = min(to, f.Blocks())
	for block := from; block < to; block++ {
		err := context.Cause(ctx)
		if (block-from)%together == 0 && err == nil {
			onDisk, err = f.readBlocks(b, block, min(block+together, to))
		}
		if err != nil {
			return err
		}
		start, _ := f.entry(block)
		end, _ := f.entry(block + 1)
		err = f.unpackBlock(b, onDisk[:end-start], func(i int, stored []byte) (bool, error) {
			r, err := f.decode(stored)
			if err != nil {
				return false, err
			}
			return true, visit(uint32(block*f.PerBlock+i), r)
		})
		if onDisk = onDisk[end-start:]; err != nil {
			return err
		}
	}
	return nil
}
