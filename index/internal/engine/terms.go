package engine

import (
	"cmp"
	"hash/maphash"
	"strings"

	"authrecon/index/internal/zapfile"
	"authrecon/internal/memo"

	"github.com/RoaringBitmap/roaring/v2"
	segment "github.com/blevesearch/scorch_segment_api/v2"
	zap "github.com/blevesearch/zapx/v17"
)

// Term is an entry of a dictionary, with the number of its documents.
type Term struct {
	Text  string
	Count int
}

// TermReader stands on a term of one dictionary, and on an empty one before the first and after the last.
type TermReader struct {
	Term
	dictionary *zap.Dictionary
	it         segment.DictionaryIterator
	List       segment.PostingsList
	except     *roaring.Bitmap
	index      *Index
	guard      *zapfile.DictionaryGuard
}

// newTermReader gives a reader that still lacks its iterator.
func (x *Index) newTermReader(field string, except *roaring.Bitmap) (TermReader, error) {
	guard := x.guard.Dictionary(field)
	if err := x.guard.Err(); err != nil {
		return TermReader{}, err
	}
	dictionary, err := x.segment.Dictionary(field)
	if err != nil {
		return TermReader{}, err
	}
	return TermReader{dictionary: dictionary.(*zap.Dictionary), except: except, index: x, guard: guard}, nil
}

// readTerms walks the field's terms that start with prefix and that the automaton,
// if there is one, accepts. Documents in except, which may be nil, do not count.
func (x *Index) readTerms(field string, prefix string, automaton segment.Automaton, except *roaring.Bitmap) (TermReader, error) {
	r, err := x.newTermReader(field, except)
	if err != nil {
		return r, err
	}
	var start, end []byte
	if prefix != "" {
		end = []byte(prefix + "\xff")
		start = end[:len(prefix)]
		if automaton == nil {
			automaton = prefixAutomaton(prefix)
		}
	}
	automaton, ok := r.guard.Walk(automaton)
	// Bleve follows the prefix wherever the automaton leads.
	if !ok || !r.guard.Term(prefix) {
		return r, x.guard.Err()
	}
	// Bleve's own counts stay at 1 once its iterator has passed a term of one document.
	r.it = r.dictionary.AutomatonIteratorOmitCount(automaton, start, end)
	return r, nil
}

// prefixAutomaton keeps Bleve from reading the first term beyond a prefix, which lies elsewhere on the disk.
// A state is one more than the number of bytes matched, and 0 is dead.
type prefixAutomaton string

func (prefixAutomaton) Start() int                       { return 1 }
func (prefixAutomaton) CanMatch(state int) bool          { return state > 0 }
func (p prefixAutomaton) IsMatch(state int) bool         { return state > len(p) }
func (p prefixAutomaton) WillAlwaysMatch(state int) bool { return state > len(p) }

func (p prefixAutomaton) Accept(state int, b byte) int {
	switch {
	case state > len(p):
		return state
	case state > 0 && p[state-1] == b:
		return state + 1
	}
	return 0
}

// Advance moves to the next term that has documents.
func (r *TermReader) Advance() error {
	for {
		entry, err := r.it.Next()
		if entry == nil {
			r.Term = Term{}
			return cmp.Or(r.index.guard.Err(), err)
		}
		if _, walked := r.it.(*zap.DictionaryIterator); !walked && !r.guard.Term(entry.Term) {
			return r.index.guard.Err()
		}
		if r.List, err = r.dictionary.PostingsList([]byte(entry.Term), r.except, r.List); err != nil {
			return err
		}
		if r.Term = (Term{entry.Term, int(r.List.Count())}); r.Count > 0 {
			return nil
		}
	}
}

// termsOf is for a prefix or an automaton that is known to have few terms.
func (x *Index) termsOf(field string, prefix string, automaton segment.Automaton) (terms []Term, err error) {
	r, err := x.readTerms(field, prefix, automaton, nil)
	for err == nil {
		if err = r.Advance(); r.Text == "" {
			break
		}
		terms = append(terms, r.Term)
	}
	return terms, err
}

// Terms reads the terms that start with the text or, if near is set, are within a typo of it.
func (x *Index) Terms(field, text string, near bool, except *roaring.Bitmap) (TermReader, error) {
	if states := x.typoStates[field]; near && states != nil && len(text) > 3 && strings.Trim(text, alphabet) == "" {
		r, err := x.newTermReader(field, except)
		if err != nil {
			return r, err
		}
		key := maphash.Comparable(memo.Seed, [2]string{field, text})
		found, ok := x.typos.Get(key)
		if !ok {
			found = states.typos(text)
			x.typos.Put(key, found)
		}
		r.it = &found
		return r, x.guard.Err()
	}
	if near {
		return x.readTerms(field, "", &typoAutomaton{typed: text}, except)
	}
	return x.readTerms(field, text, nil, except)
}
