// Package invert turns pairs of a term and a number, in any order and more than
// fit in memory, into each term's list of numbers, in order of term.
package invert

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"sync"

	"authrecon/index/internal/spool"
)

// MaxTerm is the length of the longest term, in bytes.
const MaxTerm = 255

// bufferSize must stay within a pair's 24-bit offset.
const bufferSize = 6 << 20

// Sorter keeps sorted runs, one after another in a single spool. Each entry of a
// run is: the bytes shared with the previous term (1), the length of the rest (1),
// the rest, a varint count and that many numbers (4 each).
type Sorter struct {
	dir    string
	budget int

	mu    sync.Mutex
	spool spool.Spool
	ends  []int64
}

// New returns a sorter that spills into dir, or stays in memory if dir is "".
func New(dir string) *Sorter { return &Sorter{dir: dir, budget: bufferSize} }

// Close discards the runs.
func (s *Sorter) Close() {
	if s.spool != nil {
		_ = s.spool.Close() // the caller removes dir in any case
	}
	s.spool, s.ends = nil, nil
}

func (s *Sorter) addRun(run []byte) (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	start := int64(0)
	if len(s.ends) > 0 {
		start = s.ends[len(s.ends)-1]
	} else if s.spool, err = spool.New(s.dir); err != nil {
		return err
	}
	s.ends = append(s.ends, start+int64(len(run)))
	_, err = s.spool.Write(run)
	return err
}

// Buffer feeds a sorter from one goroutine, holding a few megabytes.
type Buffer struct {
	sorter *Sorter
	text   []byte
	pairs  []pair
}

// pair carries its term's first bytes, which settle most comparisons without a look at the text.
type pair struct {
	head   uint64
	place  uint32 // the term's offset in the text, shifted by 8, and its length
	number uint32
}

const pairSize = 16

// NewBuffer returns an empty buffer. Flush it before draining the sorter.
func (s *Sorter) NewBuffer() *Buffer { return &Buffer{sorter: s} }

// Add files a number under a term.
func (b *Buffer) Add(term string, number uint32) error {
	if len(term) > MaxTerm {
		return fmt.Errorf("a term of %d bytes is too long to sort", len(term))
	}
	var head [8]byte
	copy(head[:], term)
	b.pairs = append(b.pairs, pair{binary.BigEndian.Uint64(head[:]), uint32(len(b.text)<<8 | len(term)), number})
	if b.text = append(b.text, term...); len(b.text)+pairSize*len(b.pairs) < b.sorter.budget {
		return nil
	}
	return b.Flush()
}

func (b *Buffer) term(p pair) []byte { return b.text[p.place>>8:][:byte(p.place)] }

func (b *Buffer) compare(p, q pair) int {
	switch {
	case p.head != q.head:
		return cmp.Compare(p.head, q.head)
	case byte(p.place) <= 8 || byte(q.place) <= 8:
		return int(byte(p.place)) - int(byte(q.place))
	}
	return bytes.Compare(b.term(p)[8:], b.term(q)[8:])
}

// sort orders pairs whose heads agree above this bit. It deals them in place by one byte after another, which is several times quicker than comparing them.
func (b *Buffer) sort(pairs []pair, bit int) {
	const fewPairs = 48
	if len(pairs) <= fewPairs || bit < 0 {
		slices.SortFunc(pairs, b.compare)
		return
	}
	var next, ends [256]int32
	for _, p := range pairs {
		ends[byte(p.head>>bit)]++
	}
	for i := 1; i < len(ends); i++ {
		next[i] = ends[i-1]
		ends[i] += ends[i-1]
	}
	start := int32(0)
	for i, end := range ends {
		for next[i] < end {
			here := &pairs[next[i]]
			home := &next[byte(here.head>>bit)]
			*here, pairs[*home] = pairs[*home], *here
			*home++
		}
		if end-start > 1 {
			b.sort(pairs[start:end], bit-8)
		}
		start = end
	}
}

// Flush hands what the buffer holds to the sorter, as one run.
func (b *Buffer) Flush() error {
	if len(b.pairs) == 0 {
		return nil
	}
	b.sort(b.pairs, 64-8)
	run := make([]byte, 0, len(b.text)/2+4*len(b.pairs))
	var last []byte
	for rest := b.pairs; len(rest) > 0; {
		n := 1
		for n < len(rest) && b.compare(rest[0], rest[n]) == 0 {
			n++
		}
		term := b.term(rest[0])
		shared := SharedPrefix(last, term)
		run = append(append(run, byte(shared), byte(len(term)-shared)), term[shared:]...)
		run = binary.AppendUvarint(run, uint64(n))
		for _, p := range rest[:n] {
			run = binary.LittleEndian.AppendUint32(run, p.number)
		}
		last, rest = term, rest[n:]
	}
	b.text, b.pairs = b.text[:0], b.pairs[:0]
	return b.sorter.addRun(run)
}

// SharedPrefix is the number of bytes with which both terms start.
func SharedPrefix(a, b []byte) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
