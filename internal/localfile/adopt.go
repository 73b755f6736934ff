package localfile

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localexport"
)

// Adoption counts an adopted list's records.
type Adoption struct {
	Records int `json:"records"`
	// Preferred were linked to a publisher's record, and go on winning over it.
	Preferred int `json:"preferred"`
	// Unlinked now give way to a publisher's record with the same form.
	Unlinked int `json:"unlinked"`
}

// Adoptable lists the loaded lists that are not yet part of the local file.
func (f *File) Adoptable(ctx context.Context) (names []authorities.Authority, err error) {
	var kept []authorities.Authority
	if err := f.read(ctx, func(t *tables) error { kept, err = t.lists(); return err }); err != nil {
		return nil, err
	}
	names = []authorities.Authority{}
	err = f.withView(func(view *index.View) error {
		for _, s := range view.Snapshots() {
			if s.Manifest().IsList() && !slices.Contains(kept, s.Authority()) {
				names = append(names, s.Authority())
			}
		}
		return nil
	})
	return names, err
}

// Adopt makes a loaded list part of the local file. It keeps its name, its ids and all that its records hold.
func (f *File) Adopt(ctx context.Context, who string, list authorities.Authority) (a Adoption, err error) {
	adoptable, err := f.Adoptable(ctx)
	if err != nil {
		return a, err
	}
	if !slices.Contains(adoptable, list) {
		return a, refuse("%.40q is not a loaded list of your own that is yet to be adopted; load the list under a name first", list)
	}
	err = f.changeWith(ctx, who, func(t *tables, view *index.View) error {
		records, err := recordsToAdopt(ctx, view, list)
		if err != nil {
			return err
		}
		if err := cmp.Or(t.exec("INSERT INTO local_lists VALUES (?)", string(list)), t.adoptBase(records)); err != nil {
			return err
		}
		for _, r := range records {
			a.count(r)
			if err := t.save(r, Adopt, ""); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return a, err
	}
	// The loaded copy is out of sight from now on, so it may stay if a load is running.
	if err := index.Remove(ctx, f.dir(), list, ""); err != nil && !errors.Is(err, index.ErrBusy) && !errors.Is(err, index.ErrNotLoaded) {
		return a, err
	}
	return a, nil
}

func (a *Adoption) count(r *Record) {
	a.Records++
	if r.Preferred {
		a.Preferred++
	} else if !r.Cancelled && !slices.ContainsFunc(r.Links, isPublished) {
		a.Unlinked++
	}
}

func recordsToAdopt(ctx context.Context, view *index.View, list authorities.Authority) (records []*Record, err error) {
	scope, err := view.Scope(list)
	if err != nil {
		return nil, err
	}
	byID := map[string]*Record{}
	err = scope[0].Each(ctx, func(loaded *authorities.Record) error {
		if localexport.ListOf(loaded.ID) != list {
			return refuse("%s has a publisher's ids, such as %s, and cannot be adopted", list, loaded.ID)
		}
		r := &Record{Record: *loaded}
		if !r.Local {
			r.Local, r.Preferred = true, slices.ContainsFunc(r.Links, isPublished)
		}
		records, byID[r.ID] = append(records, r), r
		return nil
	})
	for _, r := range records { // publishing works out again what the redirects say
		r.Replaces = slices.DeleteFunc(r.Replaces, func(id string) bool { return byID[id] != nil && byID[id].successor() == r.ID })
	}
	return records, err
}

// adoptBase takes over the base of an export's URIs, if the file has no other. Any other URI stays with its record.
func (t *tables) adoptBase(records []*Record) error {
	base, err := t.setting(baseSetting)
	if err != nil {
		return err
	}
	isEmpty, err := valueOf[bool](t, "SELECT NOT EXISTS (SELECT 1 FROM local_records)")
	if theirs, ok := strings.CutSuffix(records[0].Address, records[0].ID); ok && base == "" && isEmpty {
		if parsed, _ := parseBase(theirs); parsed == theirs {
			base, err = theirs, t.setBase(theirs)
		}
	}
	for _, r := range records {
		if r.Address == base+r.ID {
			r.Address = ""
		}
	}
	return err
}
