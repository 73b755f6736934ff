package zapfile

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"sync"
	"sync/atomic"

	zap "github.com/blevesearch/zapx/v17"
)

// blockBits makes a block one page of memory, so that checking it reads nothing from the disk that its use would not.
// Tests make blocks smaller.
var blockBits = 12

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
	segment, sums io.ReaderAt
	size          uint64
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
	if from >= to || to > b.size {
		return b.fail(fmt.Errorf("it points to byte %d, outside itself", to))
	}
	for block, last := from>>blockBits, (to-1)>>blockBits; block <= last; block++ {
		if !b.passed(block) && !b.checkRun(block, min(last+1, block+longestRun)) {
			return false
		}
	}
	return true
}

// longestRun is how many blocks are read at a time.
const longestRun = 32

var runBuffers = sync.Pool{New: func() any { return new([longestRun * (4096 + sumSize)]byte) }}

// checkRun reads the file, and not its mapping: a page fault would bring in the pages around as well.
func (b *blocks) checkRun(first, end uint64) bool {
	buffer := runBuffers.Get().(*[longestRun * (4096 + sumSize)]byte)
	defer runBuffers.Put(buffer)
	sums := buffer[:(end-first)*sumSize]
	data := buffer[len(sums):][:min(end<<blockBits, b.size)-first<<blockBits]
	if n, err := b.sums.ReadAt(sums, int64(first*sumSize)); n < len(sums) {
		return b.fail(fmt.Errorf("its checksums cannot be read: %w", err))
	}
	if n, err := b.segment.ReadAt(data, int64(first<<blockBits)); n < len(data) {
		return b.fail(fmt.Errorf("it cannot be read: %w", err))
	}
	for block := first; block < end; block++ {
		size := min(1<<blockBits, len(data))
		if crc32.Checksum(data[:size], castagnoli) != binary.LittleEndian.Uint32(sums) {
			return b.fail(fmt.Errorf("%w at byte %d", ErrChecksum, block<<blockBits))
		}
		data, sums = data[size:], sums[sumSize:]
		b.sound[block/64].Or(1 << (block % 64))
	}
	return true
}

// checkAll reads every block, whether or not it has passed before.
func (b *blocks) checkAll(ctx context.Context) bool {
	count := uint64(SumsSize(int64(b.size)) / sumSize)
	for first := uint64(0); first < count; first += longestRun {
		if ctx.Err() != nil || !b.checkRun(first, min(first+longestRun, count)) {
			return false
		}
	}
	return true
}
