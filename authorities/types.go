package authorities

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/internal/vocabulary"
)

// Type is the kind of thing that a heading names, or a group of such kinds.
type Type string

// The types of records.
const (
	Person    Type = "person"
	Family    Type = "family"
	Corporate Type = "corporate"
	Meeting   Type = "meeting"
	Place     Type = "place"
	Topic     Type = "topic"
	Genre     Type = "genre"
	Title     Type = "title"
	Event     Type = "event"
	Period    Type = "period"
)

// The groups, which filter queries. No record has a group as its type.
const (
	// Name is what a creator column holds.
	Name Type = "name"
	// Subject is what a subject column holds, names and places included.
	Subject Type = "subject"
)

// Types lists the groups, then the types.
func Types() []Type {
	return []Type{Name, Subject, Person, Family, Corporate, Meeting, Place, Topic, Genre, Title, Event, Period}
}

// ParseType reads a type or group in any letter case.
func ParseType(s string) (Type, error) {
	t := Type(strings.ToLower(strings.TrimSpace(s)))
	if slices.Contains(Types(), t) {
		return t, nil
	}
	var known []string
	for _, t := range Types() {
		known = append(known, string(t))
	}
	return "", fmt.Errorf("there is no type %q; use one of %s", s, strings.Join(known, ", "))
}

// Admits reports whether the record passes t as a filter. A record of unknown
// type passes wherever its authority could hold such a heading: hiding it
// would look like "no match".
func (t Type) Admits(r *Record) bool {
	switch {
	case t == "" || t == Subject || t == r.Type:
		return true
	case r.Type == "":
		return vocabulary.Of(r.Authority).Subjects || t != Topic && t != Genre && t != Period
	case t == Name:
		// LC/NAF's places are jurisdictions, which are creators too.
		return r.Type == Person || r.Type == Family || r.Type == Corporate || r.Type == Meeting ||
			r.Type == Place && (r.Authority == LCNAF || r.Local)
	}
	return false
}

// Label is the type's name for people.
func (t Type) Label() string {
	switch t {
	case "":
		return ""
	case Name:
		return "Any name (person, family, body or meeting)"
	case Subject:
		return "Any subject (names and places included)"
	case Corporate:
		return "Corporate body"
	case Genre:
		return "Genre or form"
	}
	return strings.ToUpper(string(t[:1])) + string(t[1:])
}
