package reconcile

import (
	"fmt"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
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
	// AsSubject says that the text is what the item is about, as the type Subject does too. The
	// record must then allow that use, and the year rules out only those not yet born.
	AsSubject bool
	// IDs identify what the text names.
	IDs   []authorities.Link
	Limit int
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
