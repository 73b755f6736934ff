package lists

import (
	"context"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
)

// Current is the record to use today in place of one of the local file: the survivor of its merge, or the publisher's
// that has replaced it or to which it gives way. It is nil if the record is withdrawn, or what replaced it is not loaded.
// Any other record is its own.
func Current(view *index.View, r *authorities.Record) (*authorities.Record, error) {
	if r == nil || !r.Local {
		return r, nil
	}
	// The local file redirects straight to the end, but the publisher may since have merged its own record.
	const maxRedirects = 4
	for step := 0; r.Cancelled; step++ {
		if len(r.Successors) != 1 || step == maxRedirects {
			return nil, nil
		}
		next, err := view.Record(r.Successors[0])
		if next == nil {
			return nil, err
		}
		r = next
	}
	if !r.GivesWay() || len(r.Links) == 0 {
		return r, nil
	}
	identity, err := view.Identity(r)
	for _, linked := range identity.Records {
		if !view.Snapshot(linked.Authority).Manifest().IsList() {
			return linked, nil
		}
	}
	return r, err
}

// Shadow is an unlinked heading of a loaded list, which wins over a publisher's record with the same heading.
type Shadow struct{ Own, Established *authorities.Record }

// Shadows lists those of one list. The local file has none, because its records give way.
func Shadows(ctx context.Context, view *index.View, list *index.Snapshot) (shadows []Shadow, err error) {
	publishers := slices.DeleteFunc(slices.Clone(view.Snapshots()), func(s *index.Snapshot) bool {
		return s.Manifest().IsList() || s.Manifest().OnRequest
	})
	if len(publishers) == 0 {
		return nil, nil
	}
	err = list.Each(ctx, func(r *authorities.Record) error {
		isLinked := slices.ContainsFunc(r.Links, func(link authorities.Link) bool { return !vocabulary.IsLocal(link.Scheme) })
		if r.Local || r.Cancelled || isLinked {
			return nil
		}
		established, err := establishedAs(publishers, r.Heading)
		if established != nil {
			shadows = append(shadows, Shadow{r, established})
		}
		return err
	})
	return shadows, err
}

// establishedAs is the first record in use that has the heading, or nil.
func establishedAs(snapshots []*index.Snapshot, heading string) (*authorities.Record, error) {
	const mostWithOneForm = 20
	key := headings.Key(heading)
	for _, s := range snapshots {
		found, err := s.Records(mostWithOneForm, index.Key{Field: index.Form, Term: key})
		if err != nil {
			return nil, err
		}
		for _, r := range found {
			if !r.Cancelled && !r.SubdivisionOnly && headings.Key(r.Heading) == key {
				return r, nil
			}
		}
	}
	return nil, nil
}
