package subdivide

import (
	"cmp"
	"regexp"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
)

// files looks things up in LCSH and in LC/NAF, which may be nil. It keeps its first error.
type files struct {
	lcsh, names *index.Snapshot
	err         error
}

func (f *files) fetch(s *index.Snapshot, field index.Field, term string) []*authorities.Record {
	const most = 30
	if s == nil {
		return nil
	}
	found, err := s.Records(most, index.Key{Field: field, Term: term})
	f.err = cmp.Or(f.err, err)
	return slices.DeleteFunc(found, func(r *authorities.Record) bool { return r.Cancelled })
}

func (f *files) count(s *index.Snapshot, field index.Field, term string) int {
	n, err := s.Count(index.Key{Field: field, Term: term})
	f.err = cmp.Or(f.err, err)
	return n
}

func (f *files) record(id string) *authorities.Record {
	for _, s := range []*index.Snapshot{f.lcsh, f.names} {
		if s == nil {
			continue
		}
		r, err := s.Record(id)
		if f.err = cmp.Or(f.err, err); r != nil {
			return r
		}
	}
	return nil
}

// labelled are the live records with this heading.
func (f *files) labelled(text string, in ...*index.Snapshot) (records []*authorities.Record) {
	key := headings.Key(text)
	for _, s := range in {
		records = append(records, slices.DeleteFunc(f.fetch(s, index.Form, key), func(r *authorities.Record) bool { return headings.Key(r.Heading) != key })...)
	}
	return records
}

// isVariant reports whether the text leads to a heading, so that the fault is only one of form.
func (f *files) isVariant(text string) bool {
	return slices.ContainsFunc(f.fetch(f.lcsh, index.Form, headings.Key(text)), func(r *authorities.Record) bool { return !r.SubdivisionOnly && !r.Reference })
}

// subdivisions is nil if the text has no record as one.
func (f *files) subdivisions(text string) (records []*authorities.Record) {
	for _, r := range f.labelled(text, f.lcsh, f.names) {
		if r.SubdivisionOnly || slices.ContainsFunc(r.Collections, func(name string) bool { return collectionCodes[name] != 0 }) {
			records = append(records, r)
		}
	}
	return records
}

// isUsed reports whether an established string has the text as a subdivision.
func (f *files) isUsed(text string) bool {
	return f.count(f.lcsh, index.Subdivision, headings.Key(text)) > 0
}

func isPlace(r *authorities.Record) bool { return r.Type == authorities.Place && !r.SubdivisionOnly }

// place is the place with this heading, or nil.
func (f *files) place(text string) *authorities.Record {
	found := f.labelled(text, f.lcsh, f.names)
	if at := slices.IndexFunc(found, isPlace); at >= 0 {
		return found[at]
	}
	return nil
}

// isPlace also knows a place without the qualifier that it drops after a larger one.
func (f *files) isPlace(text string) bool {
	bag := headings.Bag(headings.Unqualified(text))
	return len(text) > 3 && headings.IsRegion(text) || f.place(text) != nil ||
		slices.ContainsFunc(slices.Concat(f.fetch(f.lcsh, index.Bag, bag), f.fetch(f.names, index.Bag, bag)), isPlace)
}

var isPeriod = regexp.MustCompile(`(?i)\b\d\d?(?:st|nd|rd|th) centur|(?:^|, )(?:to |ca\. )?\d{3,4}(?: B\.C\.)?(?:-.*)?\.?$`).MatchString
