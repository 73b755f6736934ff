package tables

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/reconcile/clean/internal/columns"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// reading is the work of finding out a table's layout.
type reading struct {
	*layout
	headers []columns.Header
	// keys are the folded names, each with a space after it.
	keys    []string
	samples []columns.Sample
	// byName has the columns of each name, in lower case.
	byName map[string][]int
	// ours are the columns that an earlier cleaning added.
	ours []bool
	// split has the names that stand in several columns, by that of the surname, and isPart marks the others.
	split  map[int]*splitName
	isPart []bool
}

func newReading(l *layout, names []string) *reading {
	n := len(names)
	r := &reading{
		layout: l, headers: make([]columns.Header, n), samples: make([]columns.Sample, n), byName: map[string][]int{},
		ours: make([]bool, n), split: map[int]*splitName{}, isPart: make([]bool, n),
	}
	for at, name := range names {
		l.columns[at].Name, r.headers[at] = name, columns.ReadHeader(name)
		r.keys = append(r.keys, headings.Key(name)+" ")
		r.byName[strings.ToLower(name)] = append(r.byName[strings.ToLower(name)], at)
		if l.platform.language != "" && strings.EqualFold(name, l.platform.language) {
			l.language = at
		}
	}
	for at := range names {
		found := make([]int, linkColumns+fastColumns)
		r.findAdded(at, linkSuffixes[:], found[:linkColumns], uriLink, statusLink)
		r.findAdded(at, fastSuffixes[:], found[linkColumns:], fastHeadings, fastURIs)
		if found[statusLink] >= 0 {
			found = append(found, r.find(at, duplicatesSuffix))
		}
		for _, added := range found {
			if added >= 0 && names[at] != "" {
				r.ours[added] = true
			}
		}
	}
	return r
}

// sample reads the first rows, and further while a column whose header names headings has shown too few.
func (r *reading) sample(rows rowSource) error {
	const firstRows, enoughValues, widest = 5000, 20, 2000
	var wanted []int
	for at, h := range r.headers[:min(len(r.headers), widest)] {
		if !r.ours[at] && (!h.Prose || r.in.Fields.Named(r.columns[at].Name).Controlled()) {
			wanted = append(wanted, at)
		}
	}
	n, named := 0, make([]bool, len(r.headers))
	for _, at := range wanted {
		named[at] = r.headers[at].NamesHeadings() && r.in.Fields.Named(r.columns[at].Name) != nil
	}
	return rows(func(text func(int) string) bool {
		if r.isHeader(text) {
			return true
		}
		n++
		wanted = slices.DeleteFunc(wanted, func(at int) bool {
			s := &r.samples[at]
			s.Add(text(at))
			open := r.headers[at].NamesHeadings() && len(s.Values()) < enoughValues
			return s.Full() || n >= firstRows && (!open || named[at])
		})
		return len(wanted) > 0
	})
}

// recognise gives each column its field, by the user's word, by the profile, or by its words and cells.
func (r *reading) recognise() {
	for at := range r.columns {
		if c := &r.columns[at]; c.Name != "" && !r.ours[at] {
			c.Field = r.in.Fields.Named(c.Name)
		}
	}
	r.findSplitNames()
	listed := r.findRegister()
	titled := slices.ContainsFunc(r.columns, isTitle)
	settled := func(at int) bool {
		return r.columns[at].Name == "" || r.ours[at] || r.isPart[at] || r.split[at] != nil || at == listed
	}
	for at := range r.columns {
		if h := r.headers[at]; h.Kind == profile.Title && !titled && !settled(at) && r.register == nil {
			columns.Recognise(&r.columns[at], h, &r.samples[at], false, r.in.Fields)
			titled = isTitle(r.columns[at])
		}
	}
	for at := range r.columns {
		c, h := &r.columns[at], r.headers[at]
		switch {
		case settled(at) || c.Field == nil && (h.Kind == profile.Title || len(r.samples[at].Values()) == 0):
		case c.Field == nil && r.platform.keywords && strings.EqualFold(c.Name, "keywords"):
			if c.Field = r.in.Fields.Tagged(c.Name, "", profile.Subject); !c.Field.Chosen {
				c.Field.Separator, c.Field.Chosen = ",", true
			}
		case c.Field == nil && (r.hasFilingForm(at) || h.Kind == profile.Date && r.register != nil):
		default:
			r.strengthen(at)
			columns.Recognise(c, r.headers[at], &r.samples[at], titled, r.in.Fields)
		}
	}
}

func isTitle(c format.Column) bool { return c.Field != nil && c.Field.Kind == profile.Title }

// strengthen lets the columns about a vague one speak for it: a "Name" that has a type or a source is a heading.
func (r *reading) strengthen(at int) {
	h := &r.headers[at]
	if h.Strength != columns.Vague {
		return
	}
	for next := at + 1; next < len(r.columns) && (r.headers[next].Aspect != 0 || r.ours[next]); next++ {
		if r.ours[next] || r.holdsTypes(next) || r.holdsSources(next) {
			h.Strength = columns.Plain
		}
	}
}

// hasFilingForm reports whether another column has the same names in the form that is filed on. Only that one is cleaned.
func (r *reading) hasFilingForm(at int) bool {
	h := r.headers[at]
	if h.Kind != profile.Name || h.IsFiling() {
		return false
	}
	for i, other := range r.headers {
		if other.Kind == profile.Name && other.IsFiling() && other.NamesHeadings() && slices.Equal(other.Stem, h.Stem) && len(r.samples[i].Values()) > 0 {
			return true
		}
	}
	return false
}

// findSplitNames gives the surname's field to all the parts of a name that stands in several columns.
func (r *reading) findSplitNames() {
	names := make([]string, len(r.columns))
	for at, c := range r.columns {
		names[at] = c.Name
	}
	split := splitNames(names)
	for at, name := range names {
		parts, ok := split[at]
		if !ok || r.columns[at].Field != nil || r.ours[at] {
			continue
		}
		h := columns.ReadHeader(parts.stem + " name")
		switch c := &r.columns[at]; {
		case r.in.Fields.Named(parts.stem).Controlled():
			c.Field = r.in.Fields.Tagged(name, "", profile.Name)
		case h.Kind == profile.Name && h.NamesHeadings() && h.Strength >= columns.Vague && h.IsKnown() && len(r.samples[at].Values()) > 0:
			c.Field = r.in.Fields.Recognised(name, profile.Name, format.Evidence{}, h.Word)
			c.Recognised, c.Reason = format.ByWords, "It has the surnames of names that stand in several columns."
		}
		if r.columns[at].Field == nil {
			r.columns[at].Recognised, r.columns[at].Reason = "", ""
			continue
		}
		r.split[at], r.headers[at] = &parts, h
		for _, part := range []int{parts.first, parts.middle, parts.suffix} {
			if part >= 0 {
				r.columns[part].Field, r.isPart[part] = r.columns[at].Field, true
			}
		}
	}
}

// holdsTypes reports whether a column says of what type headings are.
func (r *reading) holdsTypes(at int) bool {
	return r.samples[at].Share(func(value string) bool { return columns.TypeIn(value) != "" }) >= 0.6
}

// holdsSources reports whether a column names vocabularies. A library adds codes of its own to the known ones.
func (r *reading) holdsSources(at int) bool {
	return r.headers[at].Aspect == columns.OfSource && r.samples[at].Share(func(value string) bool { return format.SourceCode(value) != "" }) >= 0.25
}
