package model

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities"
)

// Tidy sorts the record's lists and drops what is empty, repeated or the record
// itself. Dumps have no order, so equal data then gives an equal record.
func Tidy(r *authorities.Record) {
	r.Heading = plainForm(r.Heading)
	for _, forms := range [...][]string{r.EarlierForms, r.Variants} {
		for i, form := range forms {
			forms[i] = plainForm(form)
		}
	}
	r.EarlierForms = distinct(r.EarlierForms, r.Heading)
	r.Variants = distinct(r.Variants, append([]string{r.Heading}, r.EarlierForms...)...)
	for _, list := range [...]*[]string{
		&r.Collections, &r.Sources, &r.Works, &r.Activities, &r.ActivityIDs,
		&r.Occupations, &r.OccupationIDs, &r.Broader, &r.Narrower, &r.Related, &r.Successors, &r.Replaces,
	} {
		*list = distinct(*list, r.ID)
	}
	// Another record of the same authority is never the same identity.
	r.Links = slices.DeleteFunc(r.Links, func(l authorities.Link) bool { return l.Scheme == authorities.Scheme(r.Authority) })
	slices.SortFunc(r.Links, func(a, b authorities.Link) int {
		return cmp.Or(cmp.Compare(a.Scheme, b.Scheme), cmp.Compare(a.ID, b.ID))
	})
	if r.Links = slices.Compact(r.Links); len(r.Links) == 0 {
		r.Links = nil
	}
}

// plainForm drops the direction marks that end some real headings, and line
// breaks and no-break spaces, which would otherwise be copied, unseen, into users' files.
func plainForm(text string) string {
	if strings.ContainsFunc(text, isOddSpace) {
		text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || isOddSpace(r) }), " ")
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\u200b' || r == '\u200e' || r == '\u200f' || r == '\u061c' || r == '\ufeff'
	})
}

func isOddSpace(r rune) bool { return r < ' ' || r == '\u00a0' }

func distinct(list []string, except ...string) []string {
	list = slices.DeleteFunc(list, func(s string) bool { return s == "" || slices.Contains(except, s) })
	if len(list) == 0 {
		return nil
	}
	slices.Sort(list)
	return slices.Compact(list)
}

// Merge joins two readings of one record. One without a heading adds links and
// successors, or cancels. Of two whole records the later wins, unless it is only the
// poorer, untyped SKOS view of the same heading.
func Merge(earlier, later *authorities.Record) *authorities.Record {
	kept, other := later, earlier
	poorer := later.Type == "" && earlier.Type != "" && later.Heading == earlier.Heading && later.Cancelled == earlier.Cancelled
	if later.Heading == "" || poorer {
		kept, other = earlier, later
	}
	if later.Heading == "" && later.Cancelled {
		kept.Cancelled, kept.Note = true, cmp.Or(later.Note, kept.Note)
	}
	kept.Usage = max(kept.Usage, other.Usage)
	if kept.Heading != "" && other.Heading != "" && kept.Heading != other.Heading {
		kept.Variants = append(kept.Variants, other.Heading)
	}
	kept.Links = append(kept.Links, other.Links...)
	if kept.Cancelled || kept.Heading == "" {
		kept.Successors = append(kept.Successors, other.Successors...)
	}
	Tidy(kept)
	return kept
}
