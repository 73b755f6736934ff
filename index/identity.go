package index

import (
	"cmp"
	"slices"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
)

// Identity is what the loaded authorities together assert about one person,
// body or topic. It rests on ids alone, never on equal names.
type Identity struct {
	// Records has at most one record for each authority, in order of preference.
	Records []*authorities.Record
	// Links has those records' own ids and all that they link to, sorted.
	Links []authorities.Link
}

// IDs lists the identity's ids in one scheme.
func (id Identity) IDs(scheme authorities.Scheme) []string {
	var ids []string
	for _, link := range id.Links {
		if link.Scheme == scheme {
			ids = append(ids, link.ID)
		}
	}
	return ids
}

// maxClaims is the most records of one authority that may point to one record.
// Beyond it the link identifies nothing.
const maxClaims = 4

// Identity joins r with the records of other authorities that it links to or
// that link to it, directly or through a third.
//
// A record is joined only if it is the sole one of its authority and names no
// other record of an authority already joined. VIAF, for one, puts some authors
// and their pseudonyms in one cluster. Such a record is still given as a link,
// but nothing is reached through it.
func (v *View) Identity(r *authorities.Record) (Identity, error) {
	id := Identity{Records: []*authorities.Record{r}}
	for i := 0; i < len(id.Records); i++ {
		from := id.Records[i]
		id.Links = append(append(id.Links, from.Self()), from.Links...)
		for _, s := range v.snapshots {
			if id.record(s.Authority()) != nil || s.stored.manifest.OnRequest {
				continue
			}
			neighbours, err := s.neighbours(from)
			if err != nil {
				return Identity{}, err
			}
			for _, n := range neighbours {
				id.Links = append(id.Links, n.Self())
			}
			if len(neighbours) != 1 {
				continue
			}
			sole, err := v.belongsOnlyTo(neighbours[0], id)
			if err != nil {
				return Identity{}, err
			}
			if sole {
				id.Records = append(id.Records, neighbours[0])
			}
		}
	}
	// A link to a joined authority that names another record is stale.
	id.Links = slices.DeleteFunc(id.Links, func(l authorities.Link) bool {
		joined := id.record(authorities.Authority(l.Scheme))
		return joined != nil && joined.ID != l.ID
	})
	slices.SortFunc(id.Records, func(a, b *authorities.Record) int { return folder.CompareAuthorities(a.Authority, b.Authority) })
	slices.SortFunc(id.Links, func(a, b authorities.Link) int {
		return cmp.Or(cmp.Compare(a.Scheme, b.Scheme), cmp.Compare(a.ID, b.ID))
	})
	id.Links = slices.Compact(id.Links)
	return id, nil
}

func (id Identity) record(a authorities.Authority) *authorities.Record {
	for _, r := range id.Records {
		if r.Authority == a {
			return r
		}
	}
	return nil
}

// neighbours are the snapshot's live records that r links to, or that link to r
// under its present id or one that it replaced.
func (s *Snapshot) neighbours(r *authorities.Record) ([]*authorities.Record, error) {
	var found []*authorities.Record
	for _, id := range append([]string{r.ID}, r.Replaces...) {
		term := LinkTerm(authorities.Link{Scheme: authorities.Scheme(r.Authority), ID: id})
		claims, err := s.Records(maxClaims+1, Key{Link, term})
		if err != nil {
			return nil, err
		}
		// What points to the present id outranks what points to a former one.
		if len(claims) <= maxClaims && len(found) == 0 {
			found = claims
		}
	}
	for _, link := range r.Links {
		if link.Scheme != authorities.Scheme(s.Authority()) || slices.ContainsFunc(found, hasID(link.ID)) {
			continue
		}
		target, err := s.Record(link.ID)
		if err != nil {
			return nil, err
		}
		if target != nil {
			found = append(found, target)
		}
	}
	return slices.DeleteFunc(found, func(n *authorities.Record) bool { return n.Cancelled || n.SubdivisionOnly }), nil
}

func hasID(id string) func(*authorities.Record) bool {
	return func(r *authorities.Record) bool { return r.ID == id }
}

// belongsOnlyTo reports whether r is tied to no rival of the identity's records.
func (v *View) belongsOnlyTo(r *authorities.Record, id Identity) (bool, error) {
	for _, member := range id.Records {
		s := v.Snapshot(member.Authority)
		if s == nil {
			continue
		}
		tied, err := s.neighbours(r)
		if err != nil || slices.ContainsFunc(tied, func(n *authorities.Record) bool { return n.ID != member.ID }) {
			return false, err
		}
	}
	return true, nil
}
