// Package extsort sorts more key-value pairs than fit in memory. Runs are
// compressed, because a VIAF dump would otherwise need more scratch space than
// a laptop has free.
package extsort

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/klauspost/compress/s2"
)

const (
	blockSize = 64 << 10
	// fanIn bounds the files open at once; macOS allows 256 by default.
	fanIn = 64
)

// Sorter orders pairs by key, keeping the order of addition among equal keys.
type Sorter struct {
	dir    string
	budget int
	data   []byte
	pairs  []span
	runs   []string
}

// span places a pair in Sorter.data: the key is [start,split), the value [split,end).
type span struct{ start, split, end uint32 }

const spanSize = 12

// New returns a sorter that holds about budget bytes and spills the rest into
// dir. The caller removes dir, whatever happens.
func New(dir string, budget int) *Sorter { return &Sorter{dir: dir, budget: budget} }

// Add copies a pair into the sorter.
func (s *Sorter) Add(key string, value []byte) error {
	start := len(s.data)
	s.data = append(append(s.data, key...), value...)
	s.pairs = append(s.pairs, span{uint32(start), uint32(start + len(key)), uint32(len(s.data))})
	if len(s.data)+spanSize*len(s.pairs) < s.budget {
		return nil
	}
	return s.spill()
}

// Visit receives pairs in order. The slices are valid only during the call.
type Visit func(key, value []byte) error

// Drain visits every pair and leaves the sorter empty.
func (s *Sorter) Drain(visit Visit) error {
	defer func() { s.data, s.pairs, s.runs = nil, nil, nil }()
	if len(s.runs) == 0 {
		return s.visitHeld(visit)
	}
	if err := s.spill(); err != nil {
		return err
	}
	s.data, s.pairs = nil, nil
	// Only as many runs are merged beforehand as bring their number down to fanIn. Neighbours are merged, to keep the order of equal keys.
	for at := 0; len(s.runs) > fanIn; at++ {
		if at+2 > len(s.runs) {
			at = 0
		}
		end := min(at+fanIn, at+len(s.runs)-fanIn+1, len(s.runs))
		run, err := s.writeRun(func(v Visit) error { return merge(s.runs[at:end], v) })
		if err != nil {
			return err
		}
		s.runs = slices.Replace(s.runs, at, end, run)
	}
	return merge(s.runs, visit)
}

func (s *Sorter) visitHeld(visit Visit) error {
	slices.SortFunc(s.pairs, func(a, b span) int {
		if c := bytes.Compare(s.data[a.start:a.split], s.data[b.start:b.split]); c != 0 {
			return c
		}
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) // an empty pair starts where the next does
	})
	for _, p := range s.pairs {
		if err := visit(s.data[p.start:p.split], s.data[p.split:p.end]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sorter) spill() error {
	run, err := s.writeRun(s.visitHeld)
	s.runs = append(s.runs, run)
	s.data, s.pairs = s.data[:0], s.pairs[:0]
	return err
}

func (s *Sorter) writeRun(pairs func(Visit) error) (path string, err error) {
	f, err := os.CreateTemp(s.dir, "run-")
	if err != nil {
		return "", fmt.Errorf("sort on disk: %w", err)
	}
	packed := s2.NewWriter(f, s2.WriterConcurrency(1), s2.WriterBlockSize(blockSize))
	w := bufio.NewWriterSize(packed, blockSize)
	var entry []byte
	err = pairs(func(key, value []byte) error {
		entry = binary.AppendUvarint(entry[:0], uint64(len(key)))
		entry = binary.AppendUvarint(entry, uint64(len(value)))
		entry = append(append(entry, key...), value...)
		_, err := w.Write(entry)
		return err
	})
	if err = cmp.Or(err, w.Flush(), packed.Close(), f.Close()); err != nil {
		return "", fmt.Errorf("sort on disk: %w", err)
	}
	return f.Name(), nil
}

// removeAll closes and deletes runs that have been read.
func removeAll(cursors []*cursor) error {
	var err error
	for _, c := range cursors {
		err = errors.Join(err, c.file.Close(), os.Remove(c.file.Name()))
	}
	return err
}
