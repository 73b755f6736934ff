package invert

import (
	"bufio"
	"bytes"
	"container/heap"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Drain visits each term once, in bytewise order, with its numbers in no order
// and as often as they were added. The slices may be changed, but not kept.
// It closes the sorter.
func (s *Sorter) Drain(ctx context.Context, visit func(term []byte, numbers []uint32) error) error {
	defer s.Close()
	var live runHeap
	start := int64(0)
	for _, end := range s.ends {
		r := &run{r: bufio.NewReaderSize(io.NewSectionReader(s.spool, start, end-start), int(min(end-start, 32<<10)))}
		if err := r.readTerm(); err != nil {
			return fmt.Errorf("read back sorted keys: %w", err)
		}
		live, start = append(live, r), end
	}
	heap.Init(&live)
	var term []byte
	var numbers []uint32
	for visited := 0; len(live) > 0; visited++ {
		if visited%4096 == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		term, numbers = append(term[:0], live[0].term...), numbers[:0]
		for len(live) > 0 && bytes.Equal(live[0].term, term) {
			var err error
			if numbers, err = live.take(numbers); err != nil {
				return fmt.Errorf("read back sorted keys: %w", err)
			}
		}
		if err := visit(term, numbers); err != nil {
			return err
		}
	}
	return nil
}

// run stands between a term and its numbers.
type run struct {
	r    *bufio.Reader
	term []byte
}

// readTerm returns io.EOF at the end of the run.
func (r *run) readTerm() error {
	sizes, err := r.r.Peek(2)
	if err != nil {
		return err
	}
	shared, rest := int(sizes[0]), int(sizes[1])
	_, _ = r.r.Discard(2) // they are in the buffer
	r.term = slices.Grow(r.term[:shared], rest)[:shared+rest]
	_, err = io.ReadFull(r.r, r.term[shared:])
	return err
}

func (r *run) readNumbers(numbers []uint32) ([]uint32, error) {
	count, err := binary.ReadUvarint(r.r)
	for err == nil && count > 0 {
		n := min(count, uint64(r.r.Size()/4))
		var b []byte
		if b, err = r.r.Peek(4 * int(n)); err == nil {
			for ; len(b) > 0; b = b[4:] {
				numbers = append(numbers, binary.LittleEndian.Uint32(b))
			}
			_, err = r.r.Discard(4 * int(n))
		}
		count -= n
	}
	return numbers, err
}

type runHeap []*run

// take appends the numbers of the first run's term, and moves that run on.
func (h *runHeap) take(numbers []uint32) ([]uint32, error) {
	first := (*h)[0]
	numbers, err := first.readNumbers(numbers)
	if err != nil {
		return nil, err
	}
	if err = first.readTerm(); errors.Is(err, io.EOF) {
		heap.Pop(h)
		return numbers, nil
	}
	heap.Fix(h, 0)
	return numbers, err
}

func (h runHeap) Len() int           { return len(h) }
func (h runHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h runHeap) Less(i, j int) bool { return bytes.Compare(h[i].term, h[j].term) < 0 }
func (h *runHeap) Push(x any)        { *h = append(*h, x.(*run)) }
func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
