package reconcile

import (
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/vocabulary"
)

// Links are all the identifiers that the loaded authorities assert for a record,
// its own included. LCCN and OCLC are bare numbers, and the rest are URIs.
type Links struct {
	LCCN []string `json:"lccn,omitempty"`
	VIAF []string `json:"viaf,omitempty"`
	// VIAFLookup is set where no cluster is known: the address at which VIAF looks
	// up the LCCN. It is not an identifier.
	VIAFLookup string   `json:"viafLookup,omitempty"`
	FAST       []string `json:"fast,omitempty"`
	OCLC       []string `json:"oclc,omitempty"`
	Wikidata   []string `json:"wikidata,omitempty"`
	ISNI       []string `json:"isni,omitempty"`
	ORCID      []string `json:"orcid,omitempty"`
}

// LinksOf gathers the record's links. Every surface takes them from here.
func LinksOf(view *index.View, r *authorities.Record) (Links, error) {
	identity, err := view.Identity(r)
	if err != nil {
		return Links{}, err
	}
	var l Links
	for _, link := range identity.Links {
		if vocabulary.Of(link.Scheme).LCCN {
			l.LCCN = append(l.LCCN, link.ID)
		}
		switch link.Scheme {
		case authorities.Scheme(authorities.VIAF):
			l.VIAF = append(l.VIAF, link.URI())
		case authorities.Scheme(authorities.FAST):
			l.FAST = append(l.FAST, link.URI())
		case authorities.OCLC:
			l.OCLC = append(l.OCLC, link.ID)
		case authorities.Wikidata:
			l.Wikidata = append(l.Wikidata, link.URI())
		case authorities.ISNI:
			l.ISNI = append(l.ISNI, link.URI())
		case authorities.ORCID:
			l.ORCID = append(l.ORCID, link.URI())
		}
	}
	names := identity.IDs(authorities.Scheme(authorities.LCNAF))
	if len(l.VIAF) == 0 && len(names) == 1 && !r.Cancelled && !r.SubdivisionOnly {
		l.VIAFLookup = authorities.VIAFLookup(names[0])
	}
	return l, nil
}
