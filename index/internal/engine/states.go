package engine

import (
	"encoding/binary"
	"math"
	"slices"
	"sync/atomic"

	index "github.com/blevesearch/bleve_index_api"
	"github.com/blevesearch/vellum"
	zap "github.com/blevesearch/zapx/v17"

	"authrecon/index/internal/zapfile"
)

// alphabet is that of nearly all folded words.
const alphabet = "abcdefghijklmnopqrstuvwxyz"

// states is a field's dictionary as Bleve has stored it. It is safe for concurrent use.
type states struct {
	*vellum.FST
	guard *zapfile.DictionaryGuard
	// steps remembers steps among the first letters of terms, which all searches share and Bleve decodes anew each time.
	// An entry is a state and where it leads. Its place tells by which letter.
	steps [1 << stepBits]atomic.Uint64
}

const (
	stepBits = 17
	// sharedLetters is how far into a term its steps are worth remembering.
	sharedLetters = 4
)

// statesOf is nil for an index in memory.
func (x *Index) statesOf(field string) *states {
	mapped, ok := x.segment.(*zap.Segment)
	guard := x.guard.Dictionary(field)
	if !ok || x.guard.Err() != nil {
		return nil
	}
	at, err := mapped.DictAddr(field)
	if err != nil {
		return nil
	}
	data := mapped.Data()[at:]
	size, n := binary.Uvarint(data)
	terms, err := vellum.Load(data[n:][:size])
	if err != nil || size > math.MaxUint32 {
		return nil // the automaton will meet any damage too, and report it
	}
	return &states{FST: terms, guard: guard}
}

// accept leads nowhere from a damaged state. The guard keeps the error.
func (s *states) accept(state int, letter byte) int {
	const nowhere = 1
	if !s.guard.State(state) {
		return nowhere
	}
	return s.Accept(state, letter)
}

// step follows a letter from a state that depth letters lead to.
func (s *states) step(state, depth int, letter byte) int {
	if depth >= sharedLetters || state == 0 {
		return s.accept(state, letter)
	}
	const scatter = 0x9e3779b1
	entry := &s.steps[(uint32(state)*scatter>>(32-stepBits)+uint32(letter))%(1<<stepBits)]
	if known := entry.Load(); known>>32 == uint64(state) {
		return int(uint32(known))
	}
	next := s.accept(state, letter)
	entry.Store(uint64(state)<<32 | uint64(uint32(next)))
	return next
}

// typos follows each typo of a word through the dictionary. That is ten times quicker than the
// automaton, which Bleve asks about every branch.
func (s *states) typos(word string) (found listed) {
	try := func(state int, before, middle, after string) {
		for i := 0; i < len(after) && s.CanMatch(state); i++ {
			state = s.step(state, len(before)+len(middle)+i, after[i])
		}
		if s.CanMatch(state) && s.guard.State(state) && s.IsMatch(state) {
			found = append(found, before+middle+after)
		}
	}
	state := s.Start()
	for i := 0; i <= len(word) && s.CanMatch(state); i++ {
		for c := range len(alphabet) {
			if next := s.step(state, i, alphabet[c]); s.CanMatch(next) {
				if try(next, word[:i], alphabet[c:c+1], word[i:]); i < len(word) {
					try(next, word[:i], alphabet[c:c+1], word[i+1:])
				}
			}
		}
		if i == len(word) {
			break
		}
		if try(state, word[:i], "", word[i+1:]); i+1 < len(word) {
			try(state, word[:i], "", word[i+1:i+2]+word[i:i+1]+word[i+2:])
		}
		state = s.step(state, i, word[i])
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// listed is a dictionary's iterator over terms that are already known.
type listed []string

func (l *listed) Next() (*index.DictEntry, error) {
	if len(*l) == 0 {
		return nil, nil
	}
	entry := &index.DictEntry{Term: (*l)[0]}
	*l = (*l)[1:]
	return entry, nil
}
