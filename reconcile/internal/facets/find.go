package facets

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
)

// maxRecords bounds one look-up. Only the own name of a place, such as Washington, comes near it.
const maxRecords = 200

// finder looks records up. It keeps its first error, and then finds nothing.
type finder struct {
	view *index.View
	fast *index.Snapshot
	err  error
}

// finding is what FAST has for some parts of a string.
type finding struct {
	// records are one live record, or all that an obsolete heading was taken apart into.
	records []*authorities.Record
	// rivals are the records between which only a person can choose.
	rivals []*authorities.Record
}

func (f finding) sure() bool { return len(f.records) > 0 }
func (f finding) any() bool  { return len(f.records)+len(f.rivals) > 0 }

// facets are those of the finding for the text.
func (f finding) facets(text string) (facets []Facet) {
	if !f.sure() {
		return []Facet{{Text: text, Rivals: f.rivals}}
	}
	for _, r := range f.records {
		facets = append(facets, Facet{Text: r.Heading, Record: r, Sure: true})
	}
	return facets
}

type filter func(*authorities.Record) bool

func ofType(t authorities.Type) filter {
	return func(r *authorities.Record) bool { return r.Type == t }
}

func (f *finder) records(s *index.Snapshot, field index.Field, term string, keep filter) (found []*authorities.Record) {
	if s == nil || f.err != nil || term == "" {
		return nil
	}
	found, f.err = s.Records(maxRecords, index.Key{Field: field, Term: term})
	return slices.DeleteFunc(found, func(r *authorities.Record) bool { return !keep(r) })
}

func (f *finder) record(id string) (r *authorities.Record) {
	if f.err == nil {
		r, f.err = f.fast.Record(id)
	}
	return r
}

// inLC lists the live records of LCSH or, failing those, of LC/NAF whose heading is the text.
func (f *finder) inLC(text string, keep filter) (found []*authorities.Record) {
	for _, a := range []authorities.Authority{authorities.LCSH, authorities.LCNAF} {
		if len(found) == 0 {
			found = f.records(f.view.Snapshot(a), index.Form, headings.Key(text), func(r *authorities.Record) bool {
				return !r.Cancelled && !r.Reference && sameLabel(r.Heading, text) && keep(r)
			})
		}
	}
	return found
}

// linked finds the FAST record that links to LC's, or that LC's links to. lc may be nil.
func (f *finder) linked(lc *authorities.Record) finding {
	return f.linkedAs(lc, func(*authorities.Record) bool { return true })
}

func (f *finder) linkedAs(lc *authorities.Record, keep filter) finding {
	if lc == nil {
		return finding{}
	}
	var found []*authorities.Record
	for _, id := range append([]string{lc.ID}, lc.Replaces...) {
		if len(found) == 0 {
			found = f.records(f.fast, index.Link, index.LinkTerm(authorities.Link{Scheme: lc.Self().Scheme, ID: id}), keep)
		}
	}
	for _, link := range lc.Links {
		if link.Scheme != authorities.Scheme(authorities.FAST) {
			continue
		}
		r := f.record(link.ID)
		if r != nil && keep(r) && !slices.ContainsFunc(found, func(other *authorities.Record) bool { return other.ID == r.ID }) {
			found = append(found, r)
		}
	}
	// A topic and a form may link to one heading, which as a heading is the topic.
	if !lc.SubdivisionOnly && lc.Type != authorities.Genre {
		found = slices.DeleteFunc(found, ofType(authorities.Genre))
	}
	return f.choose(preferring(found, func(r *authorities.Record) bool { return !r.Cancelled && sameLabel(r.Heading, lc.Heading) }))
}

// labelled finds the record whose heading is the text.
func (f *finder) labelled(text string, keep filter) finding {
	found := f.records(f.fast, index.Form, headings.Key(text), func(r *authorities.Record) bool { return sameLabel(r.Heading, text) && keep(r) })
	return f.choose(found)
}

// preferring leaves only the better records, if there are any.
func preferring(records []*authorities.Record, better filter) []*authorities.Record {
	if !slices.ContainsFunc(records, better) {
		return records
	}
	return slices.DeleteFunc(records, func(r *authorities.Record) bool { return !better(r) })
}

// choose takes the one live record or else follows the one obsolete record. Several are rivals.
func (f *finder) choose(found []*authorities.Record) finding {
	found = preferring(found, func(r *authorities.Record) bool { return !r.Cancelled })
	if len(found) != 1 {
		return finding{rivals: slices.DeleteFunc(found, func(r *authorities.Record) bool { return r.Cancelled })}
	}
	const longestChain = 5
	for range longestChain {
		if !slices.ContainsFunc(found, func(r *authorities.Record) bool { return r.Cancelled }) {
			return asFacets(found)
		}
		if found = f.successors(found); found == nil {
			break
		}
	}
	return finding{}
}

// successors replaces each obsolete record. It gives nil if one has no loaded successor.
func (f *finder) successors(records []*authorities.Record) (next []*authorities.Record) {
	for _, r := range records {
		if !r.Cancelled {
			next = append(next, r)
			continue
		}
		if len(r.Successors) == 0 {
			return nil
		}
		for _, id := range r.Successors {
			successor := f.record(id)
			if successor == nil {
				return nil
			}
			next = append(next, successor)
		}
	}
	return next
}

// asFacets takes successors of different facets together, as "Lead" and "History". Two of one facet are a split, and so a choice.
func asFacets(records []*authorities.Record) finding {
	for i, r := range records {
		if slices.ContainsFunc(records[:i], ofType(r.Type)) {
			return finding{rivals: records}
		}
	}
	return finding{records: records}
}

// contradicts reports whether the FAST record says that it stands for another of LC's records than lc, which may be nil.
func (f *finder) contradicts(r, lc *authorities.Record) bool {
	if lc == nil {
		return false
	}
	other := false
	for _, link := range r.Links {
		switch {
		case link.Scheme != lc.Self().Scheme:
		case link.ID == lc.ID || slices.Contains(lc.Replaces, link.ID):
			return false
		case f.err == nil:
			var named *authorities.Record
			named, f.err = f.view.Record(link.ID)
			other = other || named != nil && !named.Cancelled && !named.SubdivisionOnly
		}
	}
	return other
}

// subdivision converts a subdivision to a heading of the given facet.
func (f *finder) subdivision(text string, facet authorities.Type, reworded rewordings) finding {
	fits := func(r *authorities.Record) bool { return r.Type == facet }
	for _, lc := range f.inLC(text, func(r *authorities.Record) bool { return r.SubdivisionOnly }) {
		if found := f.linkedAs(lc, fits); found.any() {
			return found
		}
	}
	for _, label := range append([]string{text}, reworded[fold.Key(text)]...) {
		if found := f.labelled(label, fits); found.any() {
			return found
		}
	}
	return finding{}
}

var marks = strings.NewReplacer(".", " ", ",", " ", ":", " ", "(", " ", ")", " ")

// sameLabel overlooks capitals and the marks that FAST sets otherwise, as in "World War (1939-1945)".
// Accents, symbols and the boundaries of subdivisions count.
func sameLabel(a, b string) bool {
	if a == b {
		return true
	}
	plain := func(text string) string {
		words := strings.Join(strings.Fields(marks.Replace(norm.NFC.String(text))), " ")
		return strings.ReplaceAll(words, " --", "--")
	}
	return strings.EqualFold(plain(a), plain(b))
}

// named is labelled for a text that may be a variant.
func (f *finder) named(text string, keep filter) finding {
	if found := f.labelled(text, keep); found.any() {
		return found
	}
	return f.choose(f.records(f.fast, index.Form, headings.Key(text), func(r *authorities.Record) bool {
		return keep(r) && slices.ContainsFunc(r.Forms(), func(form string) bool { return sameLabel(form, text) })
	}))
}
