package suggest

import (
	"cmp"
	"context"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/reconcile"
)

// Around lists the forms that file just before a text, and those from it on, both in alphabetical order, as a printed
// authority file would. Each side has limit different forms, or DefaultLimit; namesakes count once.
func Around(ctx context.Context, view *index.View, text string, scope []authorities.Authority, limit int) (before, after []Item, err error) {
	if len(text) > reconcile.MaxQueryBytes {
		return nil, nil, reconcile.ErrTooLong
	}
	snapshots, err := lists.Snapshots(view, scope)
	if err != nil {
		return nil, nil, err
	}
	key := headings.Key(text)
	s := shelf{ctx: ctx, limit: min(cmp.Or(max(limit, 0), DefaultLimit), MaxLimit), key: key[:min(len(key), maxFiled)]}
	var earlier, later []string
	for _, s.snapshot = range snapshots {
		earlier, later = append(earlier, s.before()...), append(later, s.from()...)
	}
	earlier, later = slices.Compact(slices.Sorted(slices.Values(earlier))), slices.Compact(slices.Sorted(slices.Values(later)))
	before = s.itemsUnder(earlier[max(len(earlier)-s.limit, 0):], snapshots)
	after = s.itemsUnder(later[:min(len(later), s.limit)], snapshots)
	return before, after, s.err
}

// maxFiled is as much of a text as decides its place.
const maxFiled = 120

// shelf walks a dictionary that can only be read forwards, and by prefix. It keeps its first error.
type shelf struct {
	ctx      context.Context //nolint:containedctx // it lives within one call
	snapshot *index.Snapshot
	key      string
	limit    int
	err      error
}

// No key has a byte outside these.
const firstByte, lastByte = ' ', 0xf4

// first lists up to n terms that start with the prefix.
func (s *shelf) first(prefix string, n int) (terms []string) {
	if s.err = cmp.Or(s.err, context.Cause(s.ctx)); s.err == nil {
		s.err = s.snapshot.Terms(index.Form, prefix, func(t index.Term) bool {
			terms = append(terms, t.Text)
			return len(terms) < n
		})
	}
	return terms
}

// last lists the last n of them, or a few more.
func (s *shelf) last(prefix string, n int) (terms []string) {
	const few = 300
	if terms = s.first(prefix, few); len(terms) < few {
		return terms
	}
	whole := terms[0] == prefix
	if terms = s.lastBelow(prefix, lastByte+1, n); whole && len(terms) < n {
		terms = append([]string{prefix}, terms...)
	}
	return terms
}

// lastBelow is last for the terms in which a smaller byte than end follows the prefix.
func (s *shelf) lastBelow(prefix string, end, n int) (terms []string) {
	for b := end - 1; b >= firstByte && len(terms) < n; b-- {
		terms = append(s.last(prefix+string([]byte{byte(b)}), n-len(terms)), terms...)
	}
	return terms
}

func (s *shelf) before() (terms []string) {
	for at := len(s.key) - 1; at >= 0 && len(terms) < s.limit; at-- {
		prefix := s.key[:at]
		if first := s.first(prefix, 1); len(first) == 0 || first[0] >= s.key {
			continue
		} else if terms = append(s.lastBelow(prefix, int(s.key[at]), s.limit-len(terms)), terms...); first[0] == prefix {
			terms = append([]string{prefix}, terms...)
		}
	}
	return terms
}

func (s *shelf) from() []string {
	terms := s.first(s.key, s.limit)
	for at := len(s.key) - 1; at >= 0 && len(terms) < s.limit; at-- {
		if len(s.first(s.key[:at], 1)) == 0 {
			continue
		}
		for b := int(s.key[at]) + 1; b <= lastByte && len(terms) < s.limit; b++ {
			terms = append(terms, s.first(s.key[:at]+string([]byte{byte(b)}), s.limit-len(terms))...)
		}
	}
	return terms
}

func (s *shelf) itemsUnder(terms []string, snapshots []*index.Snapshot) []Item {
	const namesakes = 25
	items := []Item{}
	for _, term := range terms {
		from := len(items)
		for _, snapshot := range snapshots {
			records, err := snapshot.Records(namesakes, index.Key{Field: index.Form, Term: term})
			s.err = cmp.Or(s.err, err)
			for _, r := range records {
				forms := r.Forms()
				at := slices.IndexFunc(forms, func(form string) bool { return headings.Key(form) == term })
				items = append(items, itemOf(r, forms[max(at, 0)]))
			}
		}
		slices.SortStableFunc(items[from:], func(a, b Item) int { return min(len(a.Variant), 1) - min(len(b.Variant), 1) })
	}
	return items
}
