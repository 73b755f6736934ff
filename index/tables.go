package index

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// Table is a kind of file that has no headings. A table is stored on its own and
// joined with the records as they are read, so the order of loading does not
// matter and a reload of either keeps the other.
type Table string

// The tables. An authority has at most one of each.
const (
	// LinkTable rows give an id and its Links.
	LinkTable Table = "links"
	// RedirectTable rows give a former id and its Successors.
	RedirectTable Table = "redirects"
)

// maxJoined bounds the rows and records that one link can lead to.
const maxJoined = 16

func (s *stored) holds(scheme authorities.Scheme) bool {
	return scheme == authorities.Scheme(s.manifest.Authority)
}

// pointingTo lists the rows that have the link, or none if more than limit do.
func (s *stored) pointingTo(link authorities.Link, limit int) ([]*authorities.Record, error) {
	refs, more, err := s.find(limit, []Key{{Link, LinkTerm(link)}})
	if more || err != nil {
		return nil, err
	}
	rows := make([]*authorities.Record, len(refs))
	for i, ref := range refs {
		if rows[i], err = s.read(ref); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

// linked lists the ids that a link table equates with link.
//
// A row ties each of its links to its own id. It ties two of its links to each
// other only where it names one record in each authority: VIAF puts some authors
// and their pseudonyms in one cluster.
func (s *stored) linked(link authorities.Link) (same []authorities.Link, err error) {
	if s.holds(link.Scheme) {
		row, _, err := s.byID(link.ID)
		if row == nil {
			return nil, err
		}
		return row.Links, err
	}
	rows, err := s.pointingTo(link, maxClaims)
	for _, row := range rows {
		same = append(same, row.Self())
		if len(rows) > 1 || !unrivalled(link, row) {
			continue
		}
		for _, other := range row.Links {
			if other.Scheme != link.Scheme && unrivalled(other, row) {
				same = append(same, other)
			}
		}
	}
	return same, err
}

func unrivalled(link authorities.Link, row *authorities.Record) bool {
	return vocabulary.IsLocal(link.Scheme) ||
		!slices.ContainsFunc(row.Links, func(l authorities.Link) bool { return l.Scheme == link.Scheme && l != link })
}

// presentID follows a table's redirects. A record that was split has no one present id.
func (s *stored) presentID(id string) (string, error) {
	for range maxJoined {
		row, _, err := s.byID(id)
		if row == nil || len(row.Successors) != 1 {
			return id, err
		}
		id = row.Successors[0]
	}
	return id, nil
}

// formerIDs lists the ids whose presentID is id.
func (s *stored) formerIDs(id string) ([]string, error) {
	ids := []string{id}
	for i := 0; i < len(ids) && len(ids) < maxJoined; i++ {
		rows, err := s.pointingTo(authorities.Link{Scheme: authorities.Scheme(s.manifest.Authority), ID: ids[i]}, maxJoined)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if len(row.Successors) == 1 && !slices.Contains(ids, row.ID) {
				ids = append(ids, row.ID)
			}
		}
	}
	return ids[1:], nil
}

// join adds to a record what the tables say of it. Link tables come before redirects.
func (s *Snapshot) join(r *authorities.Record) error {
	if len(s.tables) == 0 {
		return nil
	}
	for _, t := range s.tables {
		apply := t.addLinks
		if t.manifest.Table == RedirectTable {
			apply = t.redirect
		}
		if err := apply(r); err != nil {
			return err
		}
	}
	r.Links, r.Replaces = sortedLinks(r.Links), sortedSet(r.Replaces)
	return nil
}

func (s *stored) addLinks(r *authorities.Record) error {
	links, err := s.linked(r.Self())
	r.Links = append(r.Links, links...)
	return err
}

func (s *stored) redirect(r *authorities.Record) (err error) {
	if r.Authority == s.manifest.Authority {
		former, err := s.formerIDs(r.ID)
		r.Replaces = append(r.Replaces, former...)
		return err
	}
	for i, link := range r.Links {
		if s.holds(link.Scheme) && err == nil {
			r.Links[i].ID, err = s.presentID(link.ID)
		}
	}
	return err
}

func (s *Snapshot) joins(keys ...Key) bool {
	return len(s.tables) > 0 && len(keys) == 1 && keys[0].Field == Link
}

// appendJoined adds the records to which join gives the link that term spells.
func (s *Snapshot) appendJoined(refs []Ref, term string) ([]Ref, error) {
	scheme, id, _ := strings.Cut(term, ":")
	names, err := s.namesOf(authorities.Link{Scheme: authorities.Scheme(scheme), ID: id})
	if err != nil {
		return nil, err
	}
	for i, name := range names {
		var found []Ref
		if i > 0 && !s.stored.holds(name.Scheme) {
			if found, _, err = s.stored.find(maxJoined, []Key{{Link, LinkTerm(name)}}); err != nil {
				return nil, err
			}
		}
		if found, err = s.appendLinked(found, name, i > 0); err != nil {
			return nil, err
		}
		for _, ref := range found {
			if !slices.Contains(refs, ref) {
				refs = append(refs, ref)
			}
		}
	}
	return refs, nil
}

// namesOf gives the link, and then what redirects make of it: its present id or,
// for another authority's record, its former ones.
func (s *Snapshot) namesOf(link authorities.Link) ([]authorities.Link, error) {
	names := []authorities.Link{link}
	for _, t := range s.tables {
		if t.manifest.Table != RedirectTable || !t.holds(link.Scheme) {
			continue
		}
		present, err := t.presentID(link.ID)
		ids := []string{present}
		if err == nil && !s.stored.holds(link.Scheme) {
			ids, err = t.formerIDs(present)
			ids = append(ids, present)
		}
		if err != nil {
			return nil, err
		}
		for _, id := range ids {
			if id != link.ID {
				names = append(names, authorities.Link{Scheme: link.Scheme, ID: id})
			}
		}
	}
	return names, nil
}

// appendLinked adds the snapshot's records that link tables equate with link or, if redirected, that have it as their id.
func (s *Snapshot) appendLinked(refs []Ref, link authorities.Link, redirected bool) ([]Ref, error) {
	var same []authorities.Link
	if redirected {
		same = append(same, link)
	}
	for _, t := range s.tables {
		if t.manifest.Table == LinkTable && !s.stored.holds(link.Scheme) {
			links, err := t.linked(link)
			if err != nil {
				return nil, err
			}
			same = append(same, links...)
		}
	}
	for _, l := range same {
		if !s.stored.holds(l.Scheme) {
			continue
		}
		r, ref, err := s.stored.byID(l.ID)
		if err != nil {
			return nil, err
		}
		if r != nil {
			refs = append(refs, ref)
		}
	}
	return refs, nil
}
