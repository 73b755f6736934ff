// Package lists tells a library's own lists from the vocabularies that are searched on request. A name alone cannot.
package lists

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/profile"
)

// Scope is the field's Scope in a view, which may be nil.
func Scope(view *index.View, f *profile.Field) (use, missing []authorities.Authority) {
	if view == nil {
		return f.Scope(nil)
	}
	var loaded []authorities.Authority
	wanted := profile.Field{Authorities: f.Authorities}
	for _, s := range view.Snapshots() {
		m, named := s.Manifest(), slices.Contains(f.Authorities, s.Authority())
		if named || !m.OnRequest {
			loaded = append(loaded, m.Authority)
		}
		if at := slices.Index(wanted.Authorities, profile.Local); at >= 0 && !named && m.IsList() && !vocabulary.IsLocal(m.Authority) {
			wanted.Authorities = slices.Insert(slices.Clone(wanted.Authorities), at, m.Authority)
		}
	}
	return wanted.Scope(loaded)
}

// Snapshots lists the authorities' snapshots once each, in the order given. Without any, they are those searched by default.
func Snapshots(view *index.View, wanted []authorities.Authority) ([]*index.Snapshot, error) {
	if len(wanted) == 0 {
		return view.Scope("")
	}
	var all []*index.Snapshot
	for _, a := range wanted {
		scope, err := view.Scope(a)
		if err != nil {
			return nil, err
		}
		for _, s := range scope {
			if !slices.Contains(all, s) {
				all = append(all, s)
			}
		}
	}
	return all, nil
}

// Record finds a record by its id or, in a SKOS vocabulary, by its address.
func Record(s *index.Snapshot, id string) (*authorities.Record, error) {
	if !strings.Contains(id, ":") {
		return s.Record(id)
	}
	found, err := s.Records(1, index.Key{Field: index.Link, Term: id})
	if len(found) == 0 || found[0].Address != id {
		return nil, err
	}
	return found[0], nil
}
