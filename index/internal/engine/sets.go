package engine

import (
	"cmp"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"
)

// List is a bitmap of documents with its size, which takes time to count. The zero value is empty.
type List struct {
	*roaring.Bitmap
	Size uint64
}

// ListOf counts the bitmap.
func ListOf(b *roaring.Bitmap) List { return List{b, b.GetCardinality()} }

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
		n += l.Size
	}
	return n
}

// within returns the documents that are also in limit, which is nil for no limit.
func (a AnyOf) within(limit *roaring.Bitmap) *roaring.Bitmap {
	each := make([]*roaring.Bitmap, len(a))
	for i, l := range a {
		if each[i] = l.Bitmap; limit != nil {
			each[i] = roaring.And(limit, l.Bitmap)
		}
	}
	return union(each)
}

// union may return one of its arguments.
func union(each []*roaring.Bitmap) *roaring.Bitmap {
	if len(each) == 1 {
		return each[0]
	}
	return roaring.FastOr(each...)
}

// AllOf is the documents that are in every one of the sets.
type AllOf []AnyOf

func (a AllOf) within(limit *roaring.Bitmap) *roaring.Bitmap {
	for _, set := range a {
		if limit = set.within(limit); limit.IsEmpty() {
			break
		}
	}
	return limit
}

// Selection walks, in order, the documents that are in any of the alternatives
// and in none of the exclusions. It works them out a window at a time, because
// callers want the first few of what may be millions.
type Selection struct {
	alternatives []AllOf
	exclusions   AnyOf
	// The documents before from are worked out, and found has those not yet given.
	from, end uint64
	small     bool
	Found     roaring.IntPeekable
}

const (
	// firstWindow is one container of a bitmap.
	firstWindow = 1 << 16
	// smallSet is cheaper to work out at once than by windows.
	smallSet = 2048
)

// NewSelection starts before the first document.
func NewSelection(documents uint64, alternatives []AllOf, exclusions AnyOf) Selection {
	s := Selection{exclusions: exclusions}
	var bound uint64
	for _, sets := range alternatives {
		slices.SortFunc(sets, func(a, b AnyOf) int { return cmp.Compare(a.Size(), b.Size()) })
		if len(sets) > 0 && len(sets[0]) > 0 {
			s.alternatives, s.end, bound = append(s.alternatives, sets), documents, bound+sets[0].Size()
		}
	}
	// A single list needs no working out at all.
	s.small = bound <= smallSet || len(exclusions) == 0 && len(s.alternatives) == 1 && len(s.alternatives[0]) == 1 && len(s.alternatives[0][0]) == 1
	return s
}

// Peek returns the next document without passing it.
func (s *Selection) Peek() (document uint32, ok bool) {
	for s.Found == nil || !s.Found.HasNext() {
		if s.from >= s.end {
			return 0, false
		}
		s.Found = s.nextWindow().Iterator()
	}
	return s.Found.PeekNext(), true
}

func (s *Selection) nextWindow() *roaring.Bitmap {
	var window *roaring.Bitmap
	to := s.end
	if !s.small {
		window, to = roaring.New(), min(max(4*s.from, firstWindow), s.end)
		window.AddRange(s.from, to)
	}
	s.from = to
	var each []*roaring.Bitmap
	for _, sets := range s.alternatives {
		each = append(each, sets.within(window))
	}
	found := union(each)
	for _, excluded := range s.exclusions {
		found = roaring.AndNot(found, excluded.Bitmap)
	}
	return found
}
