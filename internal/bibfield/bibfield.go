// Package bibfield makes the fields of a bibliographic record from an authority's heading.
package bibfield

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/vocabulary"
)

// Coded is a heading field (1XX) under the tag and first indicator that it has in a block: '1', '6', '7' or '8'.
func Coded(heading marc.Field, block byte) marc.Field {
	f := marc.Field{Tag: string(block) + heading.Tag[1:], Ind1: heading.Ind1, Ind2: ' ', Subfields: heading.Subfields}
	switch {
	case heading.Tag == "151" && block != '6':
		f.Tag, f.Ind1 = string(block)+"10", '1' // a jurisdiction as an author
	case heading.Tag == "130":
		f.Ind1 = max(heading.Ind2, '0') // the count of non-filing characters changes places
	}
	return f
}

// SourceOf is the vocabulary whose code a record is cited by. Without a record it is that of a local term.
func SourceOf(r *authorities.Record) *vocabulary.Vocabulary {
	if r == nil {
		return vocabulary.Of("")
	} else if r.Address != "" && !r.Local {
		return vocabulary.Thesaurus(string(r.Authority))
	}
	return vocabulary.Holding(r.Authority, r.ID)
}

// NameSource makes the second indicator and $2 say that the heading is the vocabulary's.
func NameSource(f *marc.Field, v *vocabulary.Vocabulary) {
	subject := f.Tag[0] == '6'
	at := slices.IndexFunc(f.Subfields, func(s marc.Subfield) bool { return s.Code == '2' })
	switch code := (marc.Subfield{Code: '2', Value: v.Code(f.Tag == "655")}); {
	case subject && v.Indicator != 0:
		f.Subfields = slices.DeleteFunc(f.Subfields, func(s marc.Subfield) bool { return s.Code == '2' })
	case at >= 0:
		f.Subfields[at] = code
	default:
		Add(f, code)
	}
	if subject {
		f.Ind2 = cmp.Or(v.Indicator, '7')
	}
}

// LinkTo is the subfield for a record's address: $0, or for a VIAF cluster $1.
func LinkTo(r *authorities.Record) marc.Subfield {
	if r.Authority == authorities.VIAF {
		return marc.Subfield{Code: '1', Value: r.URI()}
	}
	return marc.Subfield{Code: '0', Value: r.URI()}
}

// Add puts a control subfield last, but before $5 and local ones, and $0 before $1.
func Add(f *marc.Field, s marc.Subfield) {
	at := len(f.Subfields)
	for at > 1 && strings.IndexByte("159", f.Subfields[at-1].Code) >= 0 && f.Subfields[at-1].Code != s.Code {
		at--
	}
	f.Subfields = slices.Insert(f.Subfields, at, s)
}

// IsClosed reports whether a heading ends in a mark after which no full stop is put.
func IsClosed(text string) bool { return strings.TrimRight(text, `.?!-)]"”`) != text }
