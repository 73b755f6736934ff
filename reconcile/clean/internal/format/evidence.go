package format

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/profile"
)

// Evidence is what a wrapping, or the cells beside a value, say about it.
type Evidence struct {
	Role string
	Type authorities.Type
	// Source is the vocabulary that it is said to be from, as SourceCode gives it.
	Source       string
	Birth, Death headings.Year
	// Fixed is set if the text is to stay, whatever it matches.
	Fixed bool
}

// Apply adds the evidence to the value.
func (e Evidence) Apply(v *Value) {
	v.Role, v.Fixed = cmp.Or(e.Role, v.Role), v.Fixed || e.Fixed
	v.Birth, v.Death = cmp.Or(e.Birth, v.Birth), cmp.Or(e.Death, v.Death)
	switch {
	case e.Type == "":
	case v.Field.Kind == profile.Subject && strings.Contains(v.Text, "--"): // the type is only that of the string's start
	case e.Type == authorities.Corporate: // exports have no type of their own for meetings and governments
		v.Types = []authorities.Type{authorities.Corporate, authorities.Meeting, authorities.Place}
	default:
		v.Types = []authorities.Type{e.Type}
	}
	var t authorities.Type
	if len(v.Types) > 0 {
		t = v.Types[0]
	} else if v.Field.Kind == profile.Name {
		t = authorities.Name
	}
	isName := IsName(t)
	switch published := vocabulary.ByCode(e.Source); {
	case e.Source == "" || e.Source == unsourced:
	case e.Source == local:
		// A local name is one that awaits its heading. A local term was chosen against the published ones.
		v.Fixed = v.Fixed || !isName
	case published == nil && (isName || v.Field.Kind == profile.Place || slices.Contains(gazetteers, e.Source)):
		// It is the same person or place in LC's files, but in LC's form the file would misname its source.
		v.Fixed = true
	default:
		v.Authorities = SourceAuthorities(e.Source, t)
		v.Established = v.Established || published == vocabulary.Of(authorities.LCNAF)
	}
}

// IsName reports whether the type is that of people, families, bodies or meetings.
func IsName(t authorities.Type) bool {
	return slices.Contains([]authorities.Type{authorities.Name, authorities.Person, authorities.Family, authorities.Corporate, authorities.Meeting}, t)
}

const (
	local = "local"
	// unsourced is ArchivesSpace's code for a heading that was imported without a source.
	unsourced = "ingest"
)

var (
	gazetteers = []string{"tgn", "geonames", "gnis"}
	// otherCodes are the common vocabularies that are not among the published ones.
	otherCodes = append([]string{
		local, unsourced, "ulan", "gnd", "snac", "nad", "wikidata", "isni", "orcid", "rbgenr", "rbmscv", "rvm", "homoit", "gsafd", "sears", "agrovoc", "eric", "unesco",
	}, gazetteers...)
	// sourceTitles lead from words in a vocabulary's full name to its code.
	sourceTitles = [][2]string{
		{"library of congress subject", "lcsh"}, {"lc subject", "lcsh"}, {"name authority", "lcnaf"}, {"naco", "lcnaf"}, {"library of congress name", "lcnaf"},
		{"library of congress genre", "lcgft"}, {"graphic materials", "tgm"}, {"art and architecture", "aat"}, {"getty aat", "aat"},
		{"medical subject", "mesh"}, {"faceted application", "fast"}, {"virtual international", "viaf"}, {"artist names", "ulan"},
		{"geographic names", "tgn"}, {"local", local}, {"ingested", unsourced},
	}
)

// IsSourceCode reports whether a word in lower case is the code of a known vocabulary.
func IsSourceCode(word string) bool { return sourceCodes[word] }

var sourceCodes = func() map[string]bool {
	codes := map[string]bool{}
	for _, code := range otherCodes {
		codes[code] = true
	}
	for _, v := range vocabulary.Published {
		for _, code := range append([]string{strings.ToLower(v.Title)}, v.Codes...) {
			codes[code] = true
		}
	}
	return codes
}()

// SourceCode is the code of a vocabulary that is given by its code or its full name, or "" for any other text.
func SourceCode(text string) string {
	const longest = 100
	if len(text) > longest {
		return ""
	}
	if code := strings.ToLower(strings.Trim(text, " .")); IsSourceCode(code) {
		return code
	}
	words := " " + fold.Key(text) + " "
	for _, title := range sourceTitles {
		if strings.Contains(words, " "+title[0]+" ") && (title[1] != local || strings.HasPrefix(words, " local source")) {
			return title[1]
		}
	}
	return ""
}
