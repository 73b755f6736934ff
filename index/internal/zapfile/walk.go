package zapfile

import (
	"slices"
	"strings"
)

// Entry is a term of a dictionary with its documents.
type Entry struct {
	Term     string
	Postings Postings
}

// Guide chooses the branches of a walk, which is depth first.
type Guide interface {
	// Step says whether to go on to a path, and whether a term that ends there is wanted.
	Step(path []byte) (follow, wanted bool)
}

// Walk reads a dictionary's terms in order. The zero value has none.
type Walk struct {
	field *Field
	guide Guide
	path  []byte
	// open has the states on the path that have steps left.
	open []openState
	// first is the prefix itself, if it is a term and has not been given.
	first Postings
}

type openState struct {
	state
	// left counts the steps not yet taken, and depth the letters that lead here.
	left, depth int32
}

// Walk starts on the terms that have the prefix, and that the guide wants, if there is one. A guide is not asked about the prefix.
func (f *Field) Walk(prefix string, guide Guide) Walk {
	if f == nil {
		return Walk{}
	}
	var s state
	if f.enter(&s, place{at: f.root}); !f.follow(&s, prefix) {
		return Walk{}
	}
	w := Walk{field: f, guide: guide, first: f.postings(&s), path: append(make([]byte, 0, len(prefix)+32), prefix...), open: make([]openState, 0, 4)}
	w.push(&s)
	return w
}

// push takes the state at the end of the path.
func (w *Walk) push(s *state) {
	if len(s.letters) > 0 {
		w.open = append(w.open, openState{*s, int32(len(s.letters)), int32(len(w.path))})
	}
}

// Next gives an entry without a term at the end.
func (w *Walk) Next() Entry {
	if first := w.first; first != 0 {
		w.first = 0
		return Entry{string(w.path), first}
	}
	var to state
	for len(w.open) > 0 {
		from := &w.open[len(w.open)-1]
		if from.left--; from.left == 0 {
			w.open = w.open[:len(w.open)-1]
		}
		w.path = append(w.path[:from.depth], from.letters[from.left])
		follow, wanted := true, true
		if w.guide != nil {
			follow, wanted = w.guide.Step(w.path)
		}
		if !follow {
			continue
		}
		w.field.enter(&to, w.field.stepAt(&from.state, int(from.left)))
		if w.push(&to); to.final && wanted {
			return Entry{string(w.path), w.field.postings(&to)}
		}
	}
	return Entry{}
}

// Typos lists, in order, the terms that are at most one typo from a word, where a typo can only bring in one of the letters a to z.
// It follows each typo through the dictionary, which is many times quicker than asking a Guide about every branch.
func (f *Field) Typos(word string) (found []Entry) {
	if f == nil {
		return nil
	}
	var here, next state
	f.enter(&here, place{at: f.root})
	try := func(from *state, before string, letters []byte, after string) {
		if p := f.findFrom(*from, after); p != 0 {
			found = append(found, Entry{before + string(letters) + after, p})
		}
	}
	for at := 0; ; at++ {
		before, after := word[:at], word[at:]
		for i, letter := range here.letters {
			if letter < 'a' || letter > 'z' {
				continue
			}
			f.enter(&next, f.stepAt(&here, i))
			if try(&next, before, here.letters[i:i+1], after); after != "" {
				try(&next, before, here.letters[i:i+1], after[1:])
			}
		}
		if after == "" {
			break
		}
		if try(&here, before, nil, after[1:]); len(after) > 1 {
			exchanged := [...]byte{after[1], after[0]}
			if next = here; f.follow(&next, string(exchanged[:])) {
				try(&next, before, exchanged[:], after[2:])
			}
		}
		if !f.follow(&here, after[:1]) {
			break
		}
	}
	slices.SortFunc(found, func(a, b Entry) int { return strings.Compare(a.Term, b.Term) })
	return slices.Compact(found)
}
