package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/vocabulary"
)

// Policy says how much evidence an automatic match needs.
type Policy string

// The policies. The zero value is Balanced.
const (
	// Balanced also matches variants and undated names, where a coincidence is unlikely.
	Balanced Policy = "balanced"
	// Strict matches only an identifier, the established form, or a name whose dates agree.
	Strict Policy = "strict"
)

// ParsePolicy reads a policy in any letter case. The empty string is Balanced.
func ParsePolicy(s string) (Policy, error) {
	switch p := Policy(strings.ToLower(strings.TrimSpace(s))); p {
	case "", Balanced:
		return Balanced, nil
	case Strict:
		return Strict, nil
	}
	return "", fmt.Errorf("there is no policy %q; use balanced or strict", s)
}

// Limits of a query.
const (
	// MaxQueryBytes is several times the longest established heading.
	MaxQueryBytes = 2000
	// DefaultLimit candidates are returned unless the query asks for another number, up to MaxLimit.
	DefaultLimit = 5
	MaxLimit     = 50
)

// ErrTooLong is the error for a text of more than MaxQueryBytes.
var ErrTooLong = fmt.Errorf("the text is longer than %d bytes, which no heading is; give one name or subject at a time", MaxQueryBytes)

// Query is a string to match, with whatever else is known about it.
type Query struct {
	// Text is a name, a subject string, an id or a URI. It may be empty if IDs is not.
	Text string
	// Authorities are searched in this order of preference; none means all that are loaded.
	Authorities []authorities.Authority
	// Types admit the candidates; none means any.
	Types []authorities.Type
	// Year is that of the item. Birth and Death are the person's.
	Year, Birth, Death headings.Year
	// Title is the item's, With are its other names, and Role is what the person did for it.
	Title string
	With  []string
	Role  string
	// Established says that the text was taken from an authority file, so that if it is a heading it means
	// that heading, however common the name, and is no short form of a fuller one.
	Established bool
	Collection  Collection
	// AsSubject says that the text is what the item is about, as the type Subject does too. The
	// record must then allow that use, and the year rules out only those not yet born.
	AsSubject bool
	// AsSeries says that the text names the item's series, and AsOccupation that it says what somebody does.
	AsSeries, AsOccupation bool
	// IDs identify what the text names.
	IDs   []authorities.Link
	Limit int
}

// Collection is what the other items of a file say. The zero value says nothing.
type Collection struct {
	// Span is the time of its dated items. It is weak evidence for an item without a year.
	Span headings.Year
	// Settled are the records that the same text is known to mean in other items. It follows one of them
	// if only that one suits this item, and if a namesake is unlikely among the file's number of distinct Names.
	Settled []authorities.Link
	Names   int
	// OtherDates are those that the file gives elsewhere with the same name. Whoever has them is a rival, with or without a record.
	OtherDates []headings.Dates
}

// Item is the part of a Query that changes from item to item, with the same meanings.
type Item struct {
	Year       headings.Year
	Title      string
	With       []string
	Collection Collection
}

// Property is a fact that a query can carry beside its text.
type Property struct {
	ID, Name string
}

// Properties lists what SetProperty takes.
func Properties() []Property {
	return []Property{
		{"year", "Year of the item"}, {"birth", "Year of birth"}, {"death", "Year of death"},
		{"viaf", "VIAF"}, {"lccn", "LCCN"}, {"wikidata", "Wikidata"}, {"isni", "ISNI"}, {"orcid", "ORCID"},
		{"title", "Title of the item"}, {"with", "Other names on the item"}, {"role", "Role on the item"},
	}
}

// SetProperty adds one of Properties to the query, as a user typed it. It reports
// whether the property is known and its value could be read; if not, the query is unchanged.
func (q *Query) SetProperty(id, value string) bool {
	var link authorities.Link
	var ok bool
	switch id = strings.ToLower(strings.TrimSpace(id)); id {
	case "year":
		return setYear(&q.Year, value)
	case "title":
		q.Title = cmp.Or(q.Title, strings.TrimSpace(value))
		return true
	case "with":
		q.With = append(slices.Clip(q.With), cells.Values(value, append(cells.Separators(value), "")[0])...)
		return true
	case "role":
		q.Role = strings.TrimSpace(q.Role + " " + value)
		return true
	case "birth":
		return setYear(&q.Birth, value)
	case "death":
		return setYear(&q.Death, value)
	case "lccn":
		link, ok = authorities.ParseID(value)
		ok = ok && !vocabulary.IsLocal(link.Scheme) && link.Scheme != authorities.Scheme(authorities.VIAF)
	case "viaf", "wikidata", "isni", "orcid":
		link, ok = authorities.ParseIDIn(authorities.Scheme(id), value)
	}
	if ok {
		q.IDs = append(q.IDs, link)
	}
	return ok
}

func setYear(y *headings.Year, value string) bool {
	read := headings.ParseYear(value)
	if read.Known() {
		*y = read
	}
	return read.Known()
}
