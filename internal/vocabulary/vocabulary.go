// Package vocabulary is the one table of what is known about each publisher's authority file.
package vocabulary

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// Model is the RDF model of a vocabulary's dump, which decides its reader and the form of its ids.
type Model int

// The models. MADS is that of id.loc.gov, in MADS/RDF or SKOS.
const (
	MADS Model = iota + 1
	FAST
	VIAF
	Getty
	MeSH
)

// Vocabulary is a row of the table.
type Vocabulary struct {
	Name, Title, Attribution string
	Model                    Model
	// Names and Subjects say what it holds. Inverted is set if a name without a comma has no surname.
	Names, Subjects, Inverted bool
	// OnRequest keeps it out of every search that does not name it, where it would only make ties.
	// A user's own list may have the same name: see Holding.
	OnRequest bool
	// LowerCase is set if its headings start with a small letter, which catalogues write as a capital.
	LowerCase bool
	// URI stands before an id. OtherURIs are those met in dumps and catalogues, less "http://www.".
	URI       string
	OtherURIs []string
	// IDShape is a pattern for its ids. One of LC's is known by it without its address. LCCN is set if they are LCCNs.
	IDShape string
	LCCN    bool
	// Codes name it in MARC's $2, MODS's authority and EAD's source. The first is written, or for a genre GenreCode.
	Codes     []string
	GenreCode string
	// Indicator is the second of a MARC subject field, if that names it without a $2.
	Indicator byte
	Download  Download
	// Feed is set if id.loc.gov has an activity stream for it. ChangeFiles is the page that lists files of changes instead.
	Feed        bool
	ChangeFiles string
}

// Download says where the dump is.
type Download struct {
	// Files are the last known addresses, best first. Pattern matches the name on the Page, if that changes.
	Page, Pattern string
	Files         []string
	// Size stands in where the server gives none. Room is the disk that a load takes at its peak, as a multiple of it.
	Size int64
	Room float64
	// Last is the date of a dump that is no longer renewed, and Advice what to do about that.
	Last   time.Time
	Advice string
}

var local = &Vocabulary{Names: true, Subjects: true, Codes: []string{"local"}}

// Of is the row for an authority or a scheme of links. Any other name is that of a local list.
func Of[T ~string](name T) *Vocabulary {
	for _, v := range Published {
		if v.Name == string(name) {
			return v
		}
	}
	return local
}

// IsLocal reports whether the name is no publisher's.
func IsLocal[T ~string](name T) bool { return Of(name) == local }

// IsName reports whether the text has the shape of a vocabulary's name, which is safe in a path and in an address.
func IsName(text string) bool { return nameShape.MatchString(text) }

var nameShape = regexp.MustCompile(`^[a-z][a-z0-9_-]{0,39}$`)

// Holding is the row for a record. It tells a user's list called aat from the Getty's: only a list's ids have an underscore.
func Holding[T ~string](name T, id string) *Vocabulary {
	if v := Of(name); !v.OnRequest || !strings.Contains(id, "_") {
		return v
	}
	return local
}

// InList reports whether a record is no publisher's.
func InList[T ~string](name T, id string) bool { return Holding(name, id) == local }

// MayBeList reports whether a user can give a list this name.
func MayBeList[T ~string](name T) bool { return IsLocal(name) || Of(name).OnRequest }

// Thesaurus is the row for a SKOS vocabulary that a user has named. The name is its source code.
func Thesaurus(name string) *Vocabulary { return &Vocabulary{Name: name, Codes: []string{name}} }

// ByCode finds the vocabulary with a source code or title, in any letter case, or gives nil.
func ByCode(code string) *Vocabulary {
	code = strings.ToLower(strings.Trim(code, " ."))
	for _, v := range Published {
		if slices.Contains(v.Codes, code) || strings.EqualFold(v.Title, code) {
			return v
		}
	}
	return nil
}

// Code is the source code to write.
func (v *Vocabulary) Code(genre bool) string {
	if genre && v.GenreCode != "" {
		return v.GenreCode
	}
	return v.Codes[0]
}

// LCPath is the vocabulary's directory at id.loc.gov, or "".
func (v *Vocabulary) LCPath() string {
	if v.Model != MADS {
		return ""
	}
	return strings.TrimSuffix(strings.TrimPrefix(v.URI, "http://id.loc.gov"), "/")
}

// Joined lists the names of the publishers' vocabularies, for messages and patterns.
func Joined(separator string) string {
	names := make([]string, len(Published))
	for i, v := range Published {
		names[i] = v.Name
	}
	return strings.Join(names, separator)
}

// TakesPlaces is LC's collection of what a place may follow. PatternList, with a number such as H1095, is a list of subdivisions.
const (
	TakesPlaces = "SubdivideGeographically"
	PatternList = "PatternHeading"
)
