package zapfile

import (
	"bytes"
	"encoding/binary"
)

// A dictionary is a transducer in vellum's format 1. A state is known by the offset of its last byte, and is read backwards.
const (
	// Neither finalState, which ends a term and has no steps, nor deadState is stored.
	finalState, deadState = 0, 1

	// The bits of a state's last byte. The low ones are a code for the letter of a single step, or else the number of steps.
	singleStep   = 1 << 7
	toNextState  = 1 << 6
	endsTerm     = 1 << 6
	letterOrSize = 1<<6 - 1
	// longestHead is how many of a state's last bytes may be needed to tell its size.
	longestHead = 3
)

// codedLetters are the letters that have codes, from 1.
var codedLetters = []byte("te/oasripcnw.hlm-du012g=:bf3y5&_4v9678k%?xCDASFIBEjPTzRNM+LOqHG")

// Field is one field's dictionary. Its methods accept nil.
type Field struct {
	reader      *Reader
	start, root int
}

// place is a state, with the sum of the outputs on the way to it.
type place struct {
	at    int
	value uint64
}

// state is a place that has been unpacked. From its bottom lie the final output, the outputs, the targets and the letters.
type state struct {
	// letters are those of its steps, falling.
	letters []byte
	value   uint64
	// bottom and outputs are offsets in the segment.
	bottom, outputs        int
	outputSize, targetSize uint8
	// adjacent is set if its one step leads to the state that is stored before it.
	final, adjacent bool
}

// enter unpacks a state. A damaged one has no steps and ends no term.
func (f *Field) enter(s *state, p place) {
	*s = state{value: p.value, final: p.at == finalState}
	r, top := f.reader, f.start+p.at
	if p.at <= deadState || !r.check(uint64(top+1-longestHead), uint64(top+1)) {
		return
	}
	data, at := r.data, top
	flags := data[at]
	code := int(flags & letterOrSize)
	if code == 0 {
		at-- // the letter, or the number of steps, has a byte of its own
	}
	steps := 1
	switch {
	case flags&singleStep == 0:
		if steps = code; code == 0 {
			if steps = int(data[at]); steps == 1 {
				steps = 256
			}
		}
		s.final = flags&endsTerm != 0
	case code == 0:
		s.letters = data[at : at+1]
	default:
		s.letters = codedLetters[code-1 : code]
	}
	if flags&(singleStep|toNextState) == singleStep|toNextState {
		s.bottom, s.adjacent = at, true
		return
	}
	at--
	s.outputSize, s.targetSize = data[at]&15, data[at]>>4
	if flags&singleStep == 0 {
		s.letters, at = data[at-steps:at], at-steps
	}
	s.outputs = at - steps*int(s.outputSize+s.targetSize)
	if s.bottom = s.outputs; s.final {
		s.bottom -= int(s.outputSize)
	}
	if !r.check(uint64(s.bottom), uint64(top+1)) {
		*s = state{}
	}
}

// number reads one of up to eight bytes, little-endian. The segment's footer follows any number.
func (f *Field) number(at int, size uint8) uint64 {
	return binary.LittleEndian.Uint64(f.reader.data[at:]) & (1<<(8*size) - 1)
}

// stepAt follows the state's letter with this index.
func (f *Field) stepAt(s *state, i int) place {
	if s.adjacent {
		return place{s.bottom - 1 - f.start, s.value}
	}
	next := place{finalState, s.value + f.number(s.outputs+i*int(s.outputSize), s.outputSize)}
	if back := f.number(s.outputs+len(s.letters)*int(s.outputSize)+i*int(s.targetSize), s.targetSize); back > 0 {
		next.at = s.bottom - int(back) - f.start
	}
	return next
}

// follow moves a state along a text, and reports whether any term goes that way.
func (f *Field) follow(s *state, text string) bool {
	for at := range len(text) {
		i := 0
		if len(s.letters) != 1 || s.letters[0] != text[at] {
			if i = bytes.IndexByte(s.letters, text[at]); i < 0 {
				return false
			}
		}
		f.enter(s, f.stepAt(s, i))
	}
	return true
}

// postings are those of the term that ends in the state, if one does.
func (f *Field) postings(s *state) Postings {
	if !s.final {
		return 0
	}
	return Postings(s.value + f.number(s.bottom, s.outputSize))
}

// Find looks up a term.
func (f *Field) Find(term string) Postings {
	if f == nil {
		return 0
	}
	var s state
	f.enter(&s, place{at: f.root})
	return f.findFrom(s, term)
}

func (f *Field) findFrom(s state, rest string) Postings {
	if !f.follow(&s, rest) {
		return 0
	}
	return f.postings(&s)
}
