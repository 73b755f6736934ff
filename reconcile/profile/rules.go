package profile

import "slices"

// Rule is the stable id of a check.
type Rule string

// Rules on any controlled value.
const (
	Placeholder Rule = "placeholder"
	Encoding    Rule = "encoding"
	Spacing     Rule = "spacing"
	Comma       Rule = "comma"
	Brackets    Rule = "brackets"
	AllCaps     Rule = "all-caps"
	LowerCase   Rule = "lower-case"
	FinalStop   Rule = "final-stop"
	TooLong     Rule = "too-long"
)

// Rules on names.
const (
	NameOrder      Rule = "name-order"
	NameTitle      Rule = "name-title"
	NameSuffix     Rule = "name-suffix"
	DateForm       Rule = "date-form"
	DateImpossible Rule = "date-impossible"
	Relator        Rule = "relator"
	SeveralNames   Rule = "several-names"
	BodyInverted   Rule = "body-inverted"
	BodyHierarchy  Rule = "body-hierarchy"
)

// Rules on subjects, places and local terms.
const (
	SubdivisionDash Rule = "subdivision-dash"
	PlaceForm       Rule = "place-form"
	SentenceCase    Rule = "sentence-case"
	NoDates         Rule = "no-dates"
)

// Rules that need an index.
const (
	EstablishedForm Rule = "established-form"
	NearHeading     Rule = "near-heading"
	NotEstablished  Rule = "not-established"

	NotAHeading        Rule = "not-a-heading"
	UnknownSubdivision Rule = "unknown-subdivision"
	IndirectPlace      Rule = "indirect-place"
	SubdivisionOrder   Rule = "subdivision-order"
	SubdivisionUse     Rule = "subdivision-use"
)

// Rules on cells, and a field's constraints.
const (
	Duplicate     Rule = "duplicate"
	Required      Rule = "required"
	NotRepeatable Rule = "not-repeatable"
	NotInList     Rule = "not-in-list"
	Omitted       Rule = "omitted"
	DatePattern   Rule = "date-pattern"
	LanguageCode  Rule = "language-code"
	TypeTerm      Rule = "dcmi-type"
	MediaTypeForm Rule = "media-type"
	ISBNForm      Rule = "isbn"
	ISSNForm      Rule = "issn"
	OCLCForm      Rule = "oclc-number"
	LinkForm      Rule = "link"
)

// Severity says how much a finding matters.
type Severity string

// The severities. A rule at Info only advises and never rewrites; one that is Off finds nothing.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
	Off     Severity = "off"
)

var severities = []Severity{Error, Warning, Info, Off}

var rules = []Rule{
	Placeholder, Encoding, Spacing, Comma, Brackets, AllCaps, LowerCase, FinalStop, TooLong,
	NameOrder, NameTitle, NameSuffix, DateForm, DateImpossible, Relator, SeveralNames, BodyInverted, BodyHierarchy,
	SubdivisionDash, PlaceForm, SentenceCase, NoDates, EstablishedForm, NearHeading, NotEstablished,
	NotAHeading, UnknownSubdivision, IndirectPlace, SubdivisionOrder, SubdivisionUse,
	Duplicate, Required, NotRepeatable, NotInList, Omitted, DatePattern,
	LanguageCode, TypeTerm, MediaTypeForm, ISBNForm, ISSNForm, OCLCForm, LinkForm,
}

// Rules lists every rule.
func Rules() []Rule { return slices.Clone(rules) }

// Severity is that of a certain breach of the rule in this field. A doubtful one is at most a Warning.
func (f *Field) Severity(r Rule) Severity {
	if s, ok := f.Rules[r]; ok {
		return s
	}
	switch r {
	case SentenceCase, NoDates, NotEstablished:
		return Off
	case Placeholder, LowerCase, Duplicate, EstablishedForm, NearHeading, PlaceForm, Omitted, SubdivisionOrder, SubdivisionUse:
		return Warning
	}
	return Error
}
