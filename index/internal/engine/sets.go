package engine

import (
	"cmp"
	"slices"

	"authrecon/index/internal/zapfile"
)

// List is a set of documents. The zero value is empty.
type List = zapfile.List

// AnyOf is the documents that are in at least one of the lists.
type AnyOf []List

// With adds a list, unless it is empty.
func (a AnyOf) With(l List) AnyOf {
	if l.Size == 0 {
		return a
	}
	return append(a, l)
}

// Size is at least the number of documents.
func (a AnyOf) Size() (n uint64) {
	for _, l := range a {
		n += uint64(l.Size)
	}
	return n
}

// AllOf is the documents that are in every one of the sets.
type AllOf []AnyOf

// anySeeker moves through an AnyOf, and allSeeker through an AllOf, as a zapfile.Seeker does through a list.
type (
	anySeeker []zapfile.Seeker
	allSeeker []anySeeker
)

func (a AnyOf) seeker() anySeeker {
	s := make(anySeeker, len(a))
	for i, l := range a {
		s[i] = l.Seeker()
	}
	return s
}

func (s anySeeker) seek(from uint32) uint32 {
	first := uint32(zapfile.End)
	for i := 0; i < len(s) && first > from; i++ {
		first = min(first, s[i].Seek(from))
	}
	return first
}

// seek asks a larger set only about the documents that all the smaller ones have.
func (s allSeeker) seek(from uint32) uint32 {
	for i := 0; i < len(s) && from != zapfile.End; {
		next := s[i].seek(from)
		if next == from || i == 0 {
			i++
		} else {
			i = 0
		}
		from = next
	}
	return from
}

// Selection walks, in order, the documents that are in any of the alternatives and in none of the exclusions.
// It works them out one by one, because callers want the first few of what may be millions.
type Selection struct {
	alternatives []alternative
	exclusions   anySeeker
	// No document before from is left.
	from uint32
}

type alternative struct {
	sets allSeeker
	// end is one more than the document that it last gave.
	end uint64
}

// NewSelection starts before the first document.
func NewSelection(alternatives []AllOf, exclusions AnyOf) Selection {
	s := Selection{exclusions: exclusions.seeker()}
	for _, sets := range alternatives {
		slices.SortFunc(sets, func(a, b AnyOf) int { return cmp.Compare(a.Size(), b.Size()) })
		if len(sets) == 0 || len(sets[0]) == 0 {
			continue
		}
		all := make(allSeeker, len(sets))
		for i, set := range sets {
			all[i] = set.seeker()
		}
		s.alternatives = append(s.alternatives, alternative{sets: all})
	}
	return s
}

// Peek returns the next document without passing it.
func (s *Selection) Peek() (document uint32, ok bool) {
	for {
		document = zapfile.End
		for i := range s.alternatives {
			a := &s.alternatives[i]
			if a.end <= uint64(s.from) {
				a.end = uint64(a.sets.seek(s.from)) + 1
			}
			document = min(document, uint32(a.end-1))
		}
		s.from = document
		for i := 0; i < len(s.exclusions) && s.from == document && document != zapfile.End; i++ {
			if excluded := &s.exclusions[i]; excluded.Seek(document) == document {
				s.from = excluded.RunEnd()
			}
		}
		if s.from == document {
			return document, document != zapfile.End
		}
	}
}

// Take passes the document that Peek has found, and returns it.
func (s *Selection) Take() uint32 {
	s.from++
	return s.from - 1
}

// SizeWithout counts the documents of a list that are not in another.
func SizeWithout(l, except List) int {
	size := int(l.Size)
	if except.Size == 0 {
		return size
	}
	mine, theirs := l.Seeker(), except.Seeker()
	for at := mine.Seek(0); at != zapfile.End; at = mine.Seek(at) {
		if next := theirs.Seek(at); next != at {
			at = next
		} else {
			size, at = size-1, at+1
		}
	}
	return size
}
