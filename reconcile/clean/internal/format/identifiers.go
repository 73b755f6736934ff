package format

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// Contradicts reports whether an identifier in the file belongs to another
// heading than the outcome's Record, which must be set.
func (o *Outcome) Contradicts(link authorities.Link) bool {
	if link == o.Record.Self() || slices.Contains(o.PartIDs, link) {
		return false
	}
	var known []string
	written := link.URI()
	if vocabulary.Of(link.Scheme).LCCN {
		known, written = o.Links.LCCN, link.ID
	}
	switch link.Scheme {
	case authorities.Scheme(authorities.FAST):
		known = o.Links.FAST
	case authorities.Scheme(authorities.VIAF):
		known = o.Links.VIAF
	case authorities.Wikidata:
		known = o.Links.Wikidata
	case authorities.ISNI:
		known = o.Links.ISNI
	case authorities.ORCID:
		known = o.Links.ORCID
	}
	return !slices.Contains(known, written) && (len(known) > 0 || link.Scheme == o.Record.Self().Scheme)
}

// SourceAuthorities are the authorities in which to look for a heading of the type
// (which may be "") with this source code. Any other code may be the name
// that a user has given to a SKOS vocabulary. There are none for a local term, or for what is no code.
func SourceAuthorities(code string, t authorities.Type) []authorities.Authority {
	v := vocabulary.ByCode(code)
	if code = strings.ToLower(strings.Trim(code, " .")); v == nil && code != "local" && vocabulary.IsName(code) {
		return []authorities.Authority{authorities.Authority(code)}
	} else if v == nil {
		return nil
	}
	switch a := authorities.Authority(v.Name); {
	case a != authorities.LCSH || t == authorities.Topic || t == authorities.Genre || t == authorities.Period:
		return []authorities.Authority{a}
	case t == authorities.Place || t == authorities.Family || t == "":
		return []authorities.Authority{authorities.LCSH, authorities.LCNAF}
	}
	// Names that are used as LCSH subjects are established in the name file.
	return []authorities.Authority{authorities.LCNAF, authorities.LCSH}
}
