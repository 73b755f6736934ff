package zapfile

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/RoaringBitmap/roaring/v2"
)

// A list is stored in Roaring's portable format. A container holds the documents that share their upper 16 bits, its key.
// Numbers are little-endian.
//
//	cookie      (4) withRuns and, above it, one less than the number of containers; or else another cookie, and that number (4)
//	flags       only withRuns: a bit for each container that holds runs
//	headers     for each container: its key (2), and one less than its number of documents (2)
//	offsets     for each container (4), unless the list is withRuns and has fewer than fewestOffsets
//	containers  the number of runs (2), and for each its start (2) and one less than its length (2);
//	            or up to largestArray documents (2 each); or a bit for each of 65,536
const (
	withRuns      = 12347
	fewestOffsets = 4
	largestArray  = 4096
	bitsSize      = 1 << 16 / 8
)

// End comes after every document.
const End = math.MaxUint32

// List is a set of documents, which is read where it lies and only as far as it is needed. The zero value is empty.
type List struct {
	// in is nil if the list is one run of documents, from start. Otherwise start is its offset there.
	in    *blocks
	start int
	// Size is the number of documents.
	Size       uint32
	containers int32
	hasRuns    bool
}

// Run is the list of so many documents in a row.
func Run(first, size uint32) List { return List{start: int(first), Size: size} }

// ListOf copies a bitmap.
func ListOf(b *roaring.Bitmap) List {
	data, err := b.ToBytes()
	if err != nil {
		panic(err) // it only writes to memory
	}
	return storedList(&blocks{data: data, size: uint64(len(data)), trusted: true}, 0)
}

func storedList(in *blocks, start int) List {
	l := List{in: in, start: start}
	if !l.check(start, 8) {
		return List{}
	}
	if l.hasRuns = in.uint16(start) == withRuns; l.hasRuns {
		l.containers = int32(in.uint16(start+2)) + 1
	} else {
		l.containers = int32(binary.LittleEndian.Uint32(in.data[start+4:]))
	}
	headers := l.headers()
	if !l.check(start, headers+4*int(l.containers)-start) {
		return List{}
	}
	for at := range int(l.containers) {
		l.Size += in.uint16(headers+4*at+2) + 1
	}
	return l
}

func (b *blocks) uint16(at int) uint32 { return uint32(binary.LittleEndian.Uint16(b.data[at:])) }

func (l *List) check(at, size int) bool { return l.in.check(uint64(at), uint64(at+size)) }

func (l *List) headers() int {
	if l.hasRuns {
		return l.start + 4 + int(l.containers+7)/8
	}
	return l.start + 8
}

type containerKind uint8

const (
	array containerKind = iota + 1
	bitmap
	runs
)

// container gives what follows any count of runs, as an offset and a size. Its kind is 0 if it is damaged.
func (l *List) container(i int) (kind containerKind, at, size int) {
	headers := l.headers()
	switch at = headers + 4*int(l.containers); {
	case !l.hasRuns || l.containers >= fewestOffsets:
		if !l.check(at+4*i, 4) {
			return 0, 0, 0
		}
		at = l.start + int(binary.LittleEndian.Uint32(l.in.data[at+4*i:]))
	case i > 0:
		if kind, at, size = l.container(i - 1); kind == 0 {
			return 0, 0, 0
		}
		at += size
	}
	switch documents := int(l.in.uint16(headers+4*i+2)) + 1; {
	case l.hasRuns && l.in.data[l.start+4+i/8]&(1<<(i%8)) != 0:
		if !l.check(at, 2) {
			return 0, 0, 0
		}
		kind, at, size = runs, at+2, 4*int(l.in.uint16(at))
	case documents > largestArray:
		kind, size = bitmap, bitsSize
	default:
		kind, size = array, 2*documents
	}
	if !l.check(at, size) {
		return 0, 0, 0
	}
	return kind, at, size
}

// Seeker moves forwards through a list.
type Seeker struct {
	list List
	// The documents from first and before end are in the list, and are the first that Seek has not passed.
	first, end uint32
	// rest is what has not been passed of the container with this key. next is the index of the one after it.
	rest []byte
	key  uint32
	next int32
	kind containerKind
}

// Seeker starts before the first document.
func (l List) Seeker() Seeker {
	if l.in == nil {
		return Seeker{first: uint32(l.start), end: uint32(l.start) + l.Size}
	}
	return Seeker{list: l}
}

// Seek gives the list's first document that is not before from, or End. From one call to the next, from must not fall.
func (s *Seeker) Seek(from uint32) uint32 {
	if from >= s.end {
		s.advance(from)
	}
	return max(from, s.first)
}

// RunEnd is after the document that Seek last gave. All the documents between are in the list too.
func (s *Seeker) RunEnd() uint32 { return s.end }

func (s *Seeker) advance(from uint32) {
	l, key := &s.list, from>>16
	if s.kind != 0 && key == s.key && s.seekWithin(from&0xffff) {
		return
	}
	for from != End && s.next < l.containers {
		headers := l.in.data[l.headers():][:4*l.containers]
		i := int(s.next) + skip(headers[4*s.next:], 4, key)/4
		if s.next = int32(i) + 1; s.next > l.containers {
			break
		}
		kind, at, size := l.container(i)
		if kind == 0 {
			break
		}
		s.kind, s.rest, s.key = kind, l.in.data[at:at+size], uint32(binary.LittleEndian.Uint16(headers[4*i:]))
		if s.seekWithin(max(from, s.key<<16) & 0xffff) {
			return
		}
	}
	s.first, s.end, s.kind, s.next = End, End, 0, l.containers
}

// seekWithin reports whether the container has a document whose lower bits are at least these.
func (s *Seeker) seekWithin(low uint32) bool {
	first, size := uint32(0), uint32(1)
	switch s.kind {
	case array:
		if s.rest = s.rest[skip(s.rest, 2, low):]; len(s.rest) == 0 {
			return false
		}
		first, s.rest = uint32(binary.LittleEndian.Uint16(s.rest)), s.rest[2:]
	case runs:
		// The last run that starts before the document may hold it.
		for s.rest = s.rest[max(skip(s.rest, 4, low)-4, 0):]; ; s.rest = s.rest[4:] {
			if len(s.rest) == 0 {
				return false
			}
			if first, size = uint32(binary.LittleEndian.Uint16(s.rest)), uint32(binary.LittleEndian.Uint16(s.rest[2:]))+1; first+size > low {
				break
			}
		}
	case bitmap:
		word := binary.LittleEndian.Uint64(s.rest[low/64*8:]) >> (low % 64)
		for ; word == 0; word = binary.LittleEndian.Uint64(s.rest[low/8:]) {
			if low = (low/64 + 1) * 64; low/8 == bitsSize {
				return false
			}
		}
		gap := bits.TrailingZeros64(word)
		first, size = low+uint32(gap), uint32(bits.TrailingZeros64(^(word >> gap)))
	}
	s.first = s.key<<16 | first
	s.end = s.first + size
	return true
}

// skip gives the offset of the first entry that starts with at least this number, among entries that rise. It is quickest if that is near.
func skip(entries []byte, size int, least uint32) int {
	isLess := func(at int) bool { return uint32(binary.LittleEndian.Uint16(entries[at:])) < least }
	low, span := 0, size
	for ; low+span <= len(entries) && isLess(low+span-size); span *= 2 {
		low += span
	}
	for span /= 2; span >= size; span /= 2 {
		if low+span <= len(entries) && isLess(low+span-size) {
			low += span
		}
	}
	return low
}
