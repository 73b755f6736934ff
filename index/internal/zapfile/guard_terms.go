package zapfile

import (
	"bytes"
	"encoding/binary"

	segment "github.com/blevesearch/scorch_segment_api/v2"
)

// A dictionary is a transducer in vellum's format 1. A state is known by the offset of its last byte, and is read backwards.
const (
	fstHeaderSize = 16
	// fstFooterSize is that of the number of terms and the offset of the root.
	fstFooterSize = 16
	// Neither finalState, which ends a term and has no steps, nor deadState is stored.
	finalState, deadState = 0, 1

	// The bits of a state's last byte. The low ones are a code for the letter of a single step, or else the number of steps.
	singleStep   = 1 << 7
	toNextState  = 1 << 6
	endsTerm     = 1 << 6
	letterOrSize = 1<<6 - 1
	// longestSingle is the most bytes that a state with a single step takes.
	longestSingle = 3 + 8 + 8
)

// DictionaryGuard is a Guard's share in one field. Its methods accept nil, and then pass everything.
type DictionaryGuard struct {
	guard      *Guard
	start, end uint64
}

func (d *DictionaryGuard) root() int {
	return int(binary.LittleEndian.Uint64(d.guard.data[d.end-8:]))
}

// checkBack checks the bytes that end with the offset at.
func (d *DictionaryGuard) checkBack(at, size int) bool {
	from, last := d.start+uint64(max(at+1-size, 0)), d.start+uint64(at)
	return from>>blockBits == last>>blockBits && d.guard.passed(last>>blockBits) || d.guard.check(from, last+1)
}

// shape says where the parts of a state lie. From the bottom they are the final output, the outputs, the targets and the letters.
type shape struct {
	bottom, outputs, steps int
	sizes                  byte
}

func (s shape) outputSize() int { return int(s.sizes & 15) }
func (s shape) targetSize() int { return int(s.sizes >> 4) }

// shapeAt is for any stored state but a single step to the state before it. It reads no more than the last three bytes.
func shapeAt(data []byte, at int) (s shape) {
	flags := data[at]
	if s.steps = int(flags & letterOrSize); s.steps == 0 {
		at-- // the letter, or the number of steps, has a byte of its own
		if s.steps = int(data[at]); s.steps == 1 {
			s.steps = 256
		}
	}
	s.sizes = data[at-1]
	each := s.outputSize() + s.targetSize()
	if flags&singleStep != 0 {
		return shape{at - 1 - each, at - 1 - each, 1, s.sizes}
	}
	s.outputs = at - 1 - s.steps*(each+1)
	if s.bottom = s.outputs; flags&endsTerm != 0 {
		s.bottom -= s.outputSize()
	}
	return s
}

// enter checks a state. The functions below take only states that have passed.
func (d *DictionaryGuard) enter(at int) bool {
	if at <= deadState {
		return true
	}
	if !d.checkBack(at, longestSingle) {
		return false
	}
	data := d.guard.data[d.start:]
	return data[at]&singleStep != 0 || d.checkBack(at, at+1-shapeAt(data, at).bottom)
}

func littleEndian(b []byte) (n uint64) {
	for i, digit := range b {
		n |= uint64(digit) << (8 * i)
	}
	return n
}

// step follows a letter. A single step is followed whatever its letter: at worst a block is checked early.
func (d *DictionaryGuard) step(at int, letter byte) (next int, output uint64) {
	if at <= deadState {
		return deadState, 0
	}
	data := d.guard.data[d.start:]
	flags := data[at]
	if flags&(singleStep|toNextState) == singleStep|toNextState {
		if flags&letterOrSize == 0 {
			at--
		}
		return at - 1, 0
	}
	s, i := shapeAt(data, at), 0
	targets := s.outputs + s.steps*s.outputSize()
	if flags&singleStep == 0 {
		if i = bytes.IndexByte(data[targets+s.steps*s.targetSize():][:s.steps], letter); i < 0 {
			return deadState, 0
		}
	}
	if back := littleEndian(data[targets+i*s.targetSize():][:s.targetSize()]); back > 0 {
		next = s.bottom - int(back)
	}
	return next, littleEndian(data[s.outputs+i*s.outputSize():][:s.outputSize()])
}

// postingsAt checks the list of the term that ends in a state, if one does. value is the sum of the outputs on the way.
func (d *DictionaryGuard) postingsAt(at int, value uint64) bool {
	if at == finalState {
		return d.guard.postings(value)
	}
	data := d.guard.data[d.start:]
	if at == deadState || data[at]&(singleStep|endsTerm) != endsTerm {
		return true
	}
	s := shapeAt(data, at)
	return d.guard.postings(value + littleEndian(data[s.bottom:s.outputs]))
}

// State checks the state at an offset that vellum has given.
func (d *DictionaryGuard) State(at int) bool { return d == nil || d.enter(at) }

// Term checks the way to a term, and its list of documents.
func (d *DictionaryGuard) Term(term string) bool {
	if d == nil {
		return true
	}
	at, value := d.root(), uint64(0)
	for i := 0; i < len(term) && at != deadState; i++ {
		if !d.enter(at) {
			return false
		}
		next, output := d.step(at, term[i])
		at, value = next, value+output
	}
	return d.enter(at) && d.postingsAt(at, value)
}

// Walk makes an automaton, which may be nil for every term, check each state that it leads Bleve to, and the list of each term.
// At damage it leads nowhere, so the caller must ask the Guard's Err before it trusts the walk's end.
func (d *DictionaryGuard) Walk(inner segment.Automaton) (walk segment.Automaton, ok bool) {
	if d == nil {
		return inner, true
	}
	w := &guardedWalk{dictionary: d, inner: inner, path: make([]walked, 1, 32)}
	if w.path[0].at = d.root(); inner != nil {
		w.path[0].inner = inner.Start()
	}
	return w, d.enter(d.root())
}

// guardedWalk relies on the dictionary being walked depth first: a state is the length of its path, and 0 is dead.
type guardedWalk struct {
	dictionary *DictionaryGuard
	inner      segment.Automaton
	path       []walked
}

type walked struct {
	at, inner int
	value     uint64
}

func (*guardedWalk) Start() int               { return 1 }
func (*guardedWalk) CanMatch(depth int) bool  { return depth > 0 }
func (*guardedWalk) WillAlwaysMatch(int) bool { return false }

func (w *guardedWalk) IsMatch(depth int) bool {
	if depth == 0 {
		return false
	}
	here := w.path[depth-1]
	return (w.inner == nil || w.inner.IsMatch(here.inner)) && w.dictionary.postingsAt(here.at, here.value)
}

func (w *guardedWalk) Accept(depth int, letter byte) int {
	if depth == 0 {
		return 0
	}
	from, inner := &w.path[depth-1], 0
	if w.inner != nil {
		if inner = w.inner.Accept(from.inner, letter); !w.inner.CanMatch(inner) {
			return 0
		}
	}
	next, output := w.dictionary.step(from.at, letter)
	if w.path = append(w.path[:depth], walked{next, inner, from.value + output}); !w.dictionary.enter(next) {
		return 0
	}
	return depth + 1
}
