package zapfile

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync/atomic"

	zap "github.com/blevesearch/zapx/v17"
)

// blockBits makes a block one page of memory, so that checking it reads nothing from the disk that its use would not.
// Tests make blocks smaller.
var blockBits uint = 12

// sumSize is that of a block's CRC-32C, which is stored little-endian.
const sumSize = 4

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// ErrChecksum means that a segment is not as it was written.
var ErrChecksum = errors.New("its checksum is wrong")

// SumsSize is the length of what Sums gives for a segment of this size.
func SumsSize(size int64) int64 { return (size + 1<<blockBits - 1) >> blockBits * sumSize }

// Sums reads a whole segment, checks it against the one checksum that it holds, and gives a checksum for each block.
func Sums(ctx context.Context, r io.ReaderAt, size int64) ([]byte, error) {
	if size < zap.FooterSize {
		return nil, ErrChecksum
	}
	var whole uint32
	var stated []byte
	sums, buffer := make([]byte, 0, SumsSize(size)), make([]byte, min(size, 256<<10))
	for at := int64(0); at < size; at += int64(len(buffer)) {
		chunk := buffer[:min(int64(len(buffer)), size-at)]
		if n, err := r.ReadAt(chunk, at); n < len(chunk) {
			return nil, err
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		covered := min(max(size-crc32.Size-at, 0), int64(len(chunk)))
		whole, stated = crc32.Update(whole, crc32.IEEETable, chunk[:covered]), append(stated, chunk[covered:]...)
		for from := 0; from < len(chunk); from += 1 << blockBits {
			sums = binary.LittleEndian.AppendUint32(sums, crc32.Checksum(chunk[from:min(from+1<<blockBits, len(chunk))], castagnoli))
		}
	}
	if whole != binary.BigEndian.Uint32(stated) {
		return nil, ErrChecksum
	}
	return sums, nil
}

// blocks checks each block of a segment the first time that it is needed. It is safe for concurrent use.
type blocks struct {
	segment io.ReaderAt
	// data is the segment's memory, once that is known.
	data, sums []byte
	size       uint64
	// trusted data was made in memory, and has no sums.
	trusted bool
	// sound has a bit for each block that has passed.
	sound  []atomic.Uint64
	damage atomic.Pointer[error]
}

func (b *blocks) fail(err error) bool {
	b.damage.CompareAndSwap(nil, &err)
	return false
}

func (b *blocks) passed(block uint64) bool { return b.sound[block/64].Load()&(1<<(block%64)) != 0 }

// check reports whether the bytes from one offset up to another are as they were written.
func (b *blocks) check(from, to uint64) bool {
	block := from >> (blockBits & 63)
	inOneBlock := block == (to-1)>>(blockBits&63) && block/64 < uint64(len(b.sound))
	return inOneBlock && b.passed(block) || b.checkEach(from, to)
}

func (b *blocks) checkEach(from, to uint64) bool {
	if from >= to || to > b.size {
		return b.fail(fmt.Errorf("it points to byte %d, outside itself", to))
	}
	for block := from >> blockBits; block <= (to-1)>>blockBits && !b.trusted; block++ {
		switch {
		case b.passed(block):
		case b.data != nil && !b.checkSums(block, b.data[block<<blockBits:min((block+1)<<blockBits, b.size)]):
			return false
		case b.data == nil && !b.checkInFile(block, make([]byte, 1<<blockBits)):
			return false
		}
	}
	return true
}

// checkInFile reads as many blocks as fill the buffer, or as are left.
func (b *blocks) checkInFile(first uint64, buffer []byte) bool {
	data := buffer[:min(uint64(len(buffer)), b.size-first<<blockBits)]
	if n, err := b.segment.ReadAt(data, int64(first<<blockBits)); n < len(data) {
		return b.fail(fmt.Errorf("it cannot be read: %w", err))
	}
	return b.checkSums(first, data)
}

// checkSums takes the data of some blocks in a row.
func (b *blocks) checkSums(block uint64, data []byte) bool {
	for ; len(data) > 0; block++ {
		size := min(1<<blockBits, len(data))
		if crc32.Checksum(data[:size], castagnoli) != binary.LittleEndian.Uint32(b.sums[block*sumSize:]) {
			return b.fail(fmt.Errorf("%w at byte %d", ErrChecksum, block<<blockBits))
		}
		data = data[size:]
		b.sound[block/64].Or(1 << (block % 64))
	}
	return true
}

// checkAll reads every block, whether or not it has passed before. It reads the file, so that the process does not come to hold all of it.
func (b *blocks) checkAll(ctx context.Context) {
	const together = 32
	buffer := make([]byte, together<<blockBits)
	for first := uint64(0); first<<blockBits < b.size && ctx.Err() == nil; first += together {
		if !b.checkInFile(first, buffer) {
			return
		}
	}
}
