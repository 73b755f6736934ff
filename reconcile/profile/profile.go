// Package profile holds an institution's rules for its metadata fields: which
// columns they are, which authorities control them, and what their values must
// look like. Profiles are small YAML files; several are built in.
package profile

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// Profile is a set of fields. It is safe for concurrent use while nobody changes it.
type Profile struct {
	Name, Title, Description string
	Fields                   []*Field
	// AddFAST asks a cleaning to add the FAST headings of each subject.
	AddFAST bool
}

// Kind is what a field holds.
type Kind string

// The controlled kinds, then those that are only read and checked.
const (
	// Name is a person, family, body or meeting.
	Name Kind = "name"
	// Subject is a subject string, which may start with a name or a place.
	Subject Kind = "subject"
	Place   Kind = "place"
	Genre   Kind = "genre"
	// Term is a value of a local vocabulary.
	Term Kind = "term"

	Title Kind = "title"
	// Date is the date of the item itself, never that of its scan or its record.
	Date  Kind = "date"
	Other Kind = "other"
)

var kinds = []Kind{Name, Subject, Place, Genre, Term, Title, Date, Other}

// Syntax is a standard form that a field's values must have.
type Syntax string

// The syntaxes.
const (
	// Language is a three-letter bibliographic code of ISO 639-2.
	Language Syntax = "language"
	// LanguageNames is a language's name, three-letter code and two-letter code: "English; eng; en".
	LanguageNames Syntax = "language-names"
	DCMIType      Syntax = "dcmi-type"
	MediaType     Syntax = "media-type"
	// ISBN is written without dashes, and ISSN with its dash.
	ISBN Syntax = "isbn"
	ISSN Syntax = "issn"
	// OCLCNumber is digits alone.
	OCLCNumber Syntax = "oclc-number"
	VIAFLink   Syntax = "viaf-link"
	URI        Syntax = "uri"
)

var syntaxes = []Syntax{Language, LanguageNames, DCMIType, MediaType, ISBN, ISSN, OCLCNumber, VIAFLink, URI}

// Local stands, among a field's authorities, for every local list that is loaded.
const Local authorities.Authority = "local"

// Field is one element of a record. A copy may be changed, but shares its lists.
type Field struct {
	Name string
	// Columns are its other names in tables and XML.
	Columns []string
	// MARC lists its tags: "100", "6XX", "245$c".
	MARC []string
	Kind Kind
	// Types narrow the kind: a publisher is a corporate body.
	Types []authorities.Type
	// Authorities are in order of preference.
	Authorities []authorities.Authority
	// Separator stands between the values in a cell, without spaces. It is "" if the profile does not say.
	Separator string
	// Rules change the severity of rules; see Severity.
	Rules map[Rule]Severity

	Required bool
	// Single is set if the field does not repeat.
	Single bool
	// Values are the field's own list. Unless it is Open, they and the field's local lists allow nothing else.
	Values []string
	Open   bool
	// Omit are values that go without saying, and are left out.
	Omit []string
	// Placeholders are local ways to say that there is no value, beside the usual ones.
	Placeholders []string
	// DatePatterns are the allowed forms of a date: "YYYY-MM-DD", "YYYY-YYYY".
	DatePatterns []string
	Syntax       Syntax
	// RolesOf names the field whose roles a cleaning moves into this one, and LinksOf those whose VIAF links it adds to this one.
	RolesOf string
	LinksOf []string
}

// Controlled reports whether the field's values are matched against authorities. It accepts nil.
func (f *Field) Controlled() bool {
	return f != nil && slices.Contains(kinds[:slices.Index(kinds, Title)], f.Kind)
}

// QueryTypes are the types of record that may match a value; none means any.
func (f *Field) QueryTypes() []authorities.Type {
	switch {
	case len(f.Types) > 0:
		return f.Types
	case f.Kind == Name:
		return []authorities.Type{authorities.Name}
	case f.Kind == Subject:
		return []authorities.Type{authorities.Subject}
	case f.Kind == Place:
		return []authorities.Type{authorities.Place}
	case f.Kind == Genre:
		// LCSH has its genres as topics.
		return []authorities.Type{authorities.Genre, authorities.Topic}
	}
	return nil
}

// Scope parts the field's authorities into those to search, in order of
// preference, and those that are not loaded. Local is never missing.
func (f *Field) Scope(loaded []authorities.Authority) (use, missing []authorities.Authority) {
	for _, wanted := range f.Authorities {
		found := wanted == Local
		for _, a := range loaded {
			if a == wanted || wanted == Local && vocabulary.IsLocal(a) && !slices.Contains(f.Authorities, a) {
				found = true
				if !slices.Contains(use, a) {
					use = append(use, a)
				}
			}
		}
		if !found {
			missing = append(missing, wanted)
		}
	}
	return use, missing
}

func usualAuthorities(kind Kind) []authorities.Authority {
	switch kind {
	case Name:
		return []authorities.Authority{Local, authorities.LCNAF, authorities.FAST, authorities.VIAF}
	case Subject, Place:
		return []authorities.Authority{Local, authorities.LCSH, authorities.LCNAF, authorities.FAST}
	case Genre:
		return []authorities.Authority{Local, authorities.LCGFT, authorities.TGM, authorities.LCSH, authorities.FAST}
	case Term:
		return []authorities.Authority{Local}
	}
	return nil
}

// OfKind is the profile's first field of a kind that has no narrower type and no
// closed list, or else a field of that kind with the usual authorities.
func (p *Profile) OfKind(kind Kind) *Field {
	for _, f := range p.Fields {
		if f.Kind == kind && kind != Other && kind != Term && (len(f.Types) == 0 || len(f.Types) > 2) && (len(f.Values) == 0 || f.Open) {
			return f
		}
	}
	return &Field{Name: string(kind), Kind: kind, Authorities: usualAuthorities(kind)}
}

// Tagged is the field for a MARC tag such as "650" or "245$c", or nil. An exact tag wins over "6XX".
func (p *Profile) Tagged(tag string) *Field {
	tag = normalTag(tag)
	if !marcTag.MatchString(tag) {
		return nil
	}
	patterns := []string{tag}
	if len(tag) == 3 {
		patterns = append(patterns, tag[:2]+"X", tag[:1]+"XX", tag+"$a")
	}
	for _, pattern := range patterns {
		for _, f := range p.Fields {
			if slices.Contains(f.MARC, pattern) {
				return f
			}
		}
	}
	return nil
}

func normalTag(tag string) string {
	number, code, coded := strings.Cut(strings.ReplaceAll(tag, " ", ""), "$")
	if coded {
		return strings.ToUpper(number) + "$" + strings.ToLower(code)
	}
	return strings.ToUpper(number)
}

// Choose finds the field that a user names by its name, a column, a MARC tag or a
// kind. With no name it is the field for names.
func (p *Profile) Choose(name string) (*Field, error) {
	kind := Kind(strings.ToLower(strings.TrimSpace(name)))
	if kind == "" {
		return p.OfKind(Name), nil
	}
	if f := p.Field(name); f != nil {
		return f, nil
	}
	if f := p.Tagged(name); f != nil {
		return f, nil
	}
	if slices.Contains(kinds, kind) {
		return p.OfKind(kind), nil
	}
	names := make([]string, len(p.Fields))
	for i, f := range p.Fields {
		names[i] = f.Name
	}
	return nil, fmt.Errorf("the profile %s has no field %q; %s", p.Name, name, advice(name, names))
}
