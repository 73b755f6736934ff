package wire

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/internal/lists"
	"authrecon/reconcile"
)

// Facts reads what the view says about an entity. The first failure is kept in
// Err, which the caller must check before using any value.
type Facts struct {
	*reconcile.Entity
	// Stored is its record, and empty for a composed string.
	Stored *authorities.Record
	Err    error
	view   *index.View
	linked *reconcile.Links
}

// FactsOf starts reading.
func FactsOf(view *index.View, entity *reconcile.Entity) *Facts {
	return &Facts{Entity: entity, view: view, Stored: cmp.Or(entity.Record, &authorities.Record{})}
}

// Occupations leaves out those that are known only by an id of a file that is not loaded.
func (f *Facts) Occupations() []string {
	all := slices.Clone(f.Stored.Occupations)
	for _, term := range f.References(f.Stored.OccupationIDs) {
		if term.Label != "" && !slices.Contains(all, term.Label) {
			all = append(all, term.Label)
		}
	}
	return all
}

// Works are the publications that the record cites, each with its year.
func (f *Facts) Works() (texts []string) {
	for _, w := range citation.Works(f.Stored) {
		if !slices.Contains(texts, w.Text) {
			texts = append(texts, w.Text)
		}
	}
	return texts
}

// References names the records with these ids.
func (f *Facts) References(ids []string) []Reference {
	references := make([]Reference, len(ids))
	for i, id := range ids {
		r, err := f.view.Record(id)
		if f.Err = cmp.Or(f.Err, err); r != nil {
			references[i] = Reference{r.ID, r.Heading, r.URI()}
		} else {
			link, _ := authorities.ParseID(id)
			references[i] = Reference{ID: id, URI: link.URI()}
		}
	}
	return references
}

// Links are the identifiers that the loaded authorities assert for it.
func (f *Facts) Links() reconcile.Links {
	if f.linked == nil {
		f.linked = new(f.linksOf(f.Record))
	}
	return *f.linked
}

func (f *Facts) linksOf(r *authorities.Record) reconcile.Links {
	if r == nil {
		return reconcile.Links{}
	}
	links, err := reconcile.LinksOf(f.view, r)
	f.Err = cmp.Or(f.Err, err)
	return links
}

// FAST is the one link that a composed string takes from its parts, FAST being
// faceted. A part's other identifiers would claim that the string is that part.
func (f *Facts) FAST() []string {
	uris := slices.Clone(f.Links().FAST)
	for _, part := range f.Parts {
		if !part.Valid {
			continue
		}
		for _, uri := range f.linksOf(part.Record).FAST {
			if !slices.Contains(uris, uri) {
				uris = append(uris, uri)
			}
		}
	}
	return uris
}

// LifeDates are as published or else, for a person, as the heading gives them.
func (f *Facts) LifeDates() (birth, death string) {
	var inHeading headings.Dates
	if f.Stored.Type == authorities.Person {
		inHeading = headings.ParsePersonHeading(f.Heading).Dates
	}
	return cmp.Or(f.Stored.Birth, spellYear(inHeading.Birth)), cmp.Or(f.Stored.Death, spellYear(inHeading.Death))
}

// spellYear writes EDTF, as the publishers do. EDTF has a year 0, so 44 B.C. is -0043.
func spellYear(y headings.Year) string {
	edtf := func(year int) string {
		if year < -1 {
			return fmt.Sprintf("-%04d", -year-1)
		}
		return fmt.Sprintf("%04d", max(year, 0))
	}
	switch {
	case !y.Known():
		return ""
	case y.Earliest != y.Latest:
		return "[" + edtf(y.Earliest) + ".." + edtf(y.Latest) + "]"
	case y.Approximate:
		return edtf(y.Earliest) + "~"
	}
	return edtf(y.Earliest)
}

// Entity returns what an id stands for in any authority, or nil; hint may name the likeliest.
// OpenRefine's "Use values
// as identifiers" sends ids as they were typed: as URIs, or as FAST's bare numbers.
func Entity(view *index.View, hint authorities.Authority, id string) (*reconcile.Entity, error) {
	if len(id) > maxIDBytes {
		return nil, nil
	}
	if link, ok := authorities.ParseIDIn(authorities.Scheme(authorities.FAST), id); ok && hint == authorities.FAST {
		id = link.ID
	}
	found, err := reconcile.Lookup(view, strings.TrimSpace(id))
	if found != nil || err != nil {
		return found, err
	}
	link, ok := authorities.ParseID(id)
	if !ok {
		for _, s := range view.Snapshots() {
			if r, err := lists.Record(s, id); err != nil {
				return nil, err
			} else if r != nil {
				return reconcile.Lookup(view, r.ID)
			}
		}
		return nil, nil
	}
	// An ISNI or an OCLC number may have the digits of some VIAF cluster.
	if found, err = reconcile.Lookup(view, link.ID); found == nil || authorities.Scheme(found.Authority) != link.Scheme {
		return nil, err
	}
	return found, nil
}

// maxIDBytes admits a composed string's id, which may spell its text in hexadecimal.
const maxIDBytes = 3 * reconcile.MaxQueryBytes
