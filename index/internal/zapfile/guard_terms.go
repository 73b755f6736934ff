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

// state is as much of one as it takes to know where Bleve will read next.
type state struct {
	// letters is nil for a single step, which is followed whatever its letter: at worst a block is checked early.
	letters []byte
	// targets and outputs have a number for each step, and start at the offset bottom.
	targets, outputs       []byte
	targetSize, outputSize int
	bottom                 int
	steps                  int
	final                  bool
	finalOutput            uint64
}

func (d *DictionaryGuard) root() int {
	return int(binary.LittleEndian.Uint64(d.guard.data[d.end-8:]))
}

// checkBack checks the bytes that end with the offset at.
func (d *DictionaryGuard) checkBack(at, size int) bool {
	return d.guard.check(d.start+uint64(max(at+1-size, 0)), d.start+uint64(at+1))
}

// read checks a state and takes it apart.
func (d *DictionaryGuard) read(at int, s *state) bool {
	if *s = (state{final: at == finalState}); at == finalState || at == deadState {
		return true
	}
	if !d.checkBack(at, longestSingle) {
		return false
	}
	data, top := d.guard.data[d.start:d.end], at
	flags := data[at]
	single := flags&singleStep != 0
	if s.steps = int(flags & letterOrSize); s.steps == 0 {
		at-- // the letter, or the number of steps, has a byte of its own
		if s.steps = int(data[at]); s.steps == 1 {
			s.steps = 256
		}
	}
	if single {
		s.steps = 1
	}
	if s.bottom = at; single && flags&toNextState != 0 {
		s.targets, s.targetSize = oneBack, 1
		return true
	}
	at--
	s.targetSize, s.outputSize = int(data[at]>>4), int(data[at]&15)
	take := func(size int) []byte {
		at -= size
		return data[at : at+size]
	}
	if !single {
		s.letters, s.final = take(s.steps), flags&endsTerm != 0
	}
	s.targets, s.outputs = take(s.steps*s.targetSize), take(s.steps*s.outputSize)
	var finalOutput []byte
	if s.final {
		finalOutput = take(s.outputSize)
	}
	if s.bottom = at; top-at >= longestSingle && !d.checkBack(top, top-at+1) {
		return false
	}
	s.finalOutput = littleEndian(finalOutput)
	return true
}

var oneBack = []byte{1}

func littleEndian(b []byte) (n uint64) {
	for i, digit := range b {
		n |= uint64(digit) << (8 * i)
	}
	return n
}

func (s *state) step(letter byte) (next int, output uint64) {
	i := 0
	if s.steps == 0 {
		return deadState, 0
	}
	if s.letters != nil {
		if i = bytes.IndexByte(s.letters, letter); i < 0 {
			return deadState, 0
		}
	}
	if back := littleEndian(s.targets[i*s.targetSize:][:s.targetSize]); back > 0 {
		next = s.bottom - int(back)
	}
	return next, littleEndian(s.outputs[i*s.outputSize:][:s.outputSize])
}

// State checks the state at an offset that vellum has given.
func (d *DictionaryGuard) State(at int) bool {
	var s state
	return d == nil || d.guard.idle() || d.read(at, &s)
}

// Term checks the way to a term, and its list of documents.
func (d *DictionaryGuard) Term(term string) bool {
	if d == nil {
		return true
	}
	var s state
	at, value := d.root(), uint64(0)
	for i := 0; d.read(at, &s); i++ {
		if i == len(term) {
			return !s.final || d.guard.postings(value+s.finalOutput)
		}
		next, output := s.step(term[i])
		if next == deadState {
			return true
		}
		at, value = next, value+output
	}
	return false
}

// Walk makes an automaton, which may be nil for every term, check each state that it leads Bleve to.
// At damage it leads nowhere, so the caller must ask the Guard's Err before it trusts the walk's end.
func (d *DictionaryGuard) Walk(inner segment.Automaton) (walk segment.Automaton, ok bool) {
	if d == nil {
		return inner, true
	}
	w := &guardedWalk{dictionary: d, inner: inner, path: make([]walked, 1, 32)}
	if inner != nil {
		w.path[0].inner = inner.Start()
	}
	return w, d.read(d.root(), &w.path[0].state)
}

// guardedWalk relies on the dictionary being walked depth first: a state is the length of its path, and 0 is dead.
type guardedWalk struct {
	dictionary *DictionaryGuard
	inner      segment.Automaton
	path       []walked
}

type walked struct {
	state
	inner int
}

func (*guardedWalk) Start() int               { return 1 }
func (*guardedWalk) CanMatch(depth int) bool  { return depth > 0 }
func (*guardedWalk) WillAlwaysMatch(int) bool { return false }

func (w *guardedWalk) IsMatch(depth int) bool {
	return depth > 0 && (w.inner == nil || w.inner.IsMatch(w.path[depth-1].inner))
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
	next, _ := from.step(letter)
	if w.path = append(w.path[:depth], walked{inner: inner}); !w.dictionary.read(next, &w.path[depth].state) {
		return 0
	}
	return depth + 1
}
