package localfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localexport"
)

// changeWith is change, for what needs the loaded authorities.
func (f *File) changeWith(ctx context.Context, who string, do func(*tables, *index.View) error) error {
	return f.withView(func(view *index.View) error {
		return f.change(ctx, who, func(t *tables) error { return do(t, view) })
	})
}

// Establish gives each draft a record, all or none. Drafts with one heading share a record.
// The ids are also given with ErrUnpublished.
func (f *File) Establish(ctx context.Context, who string, drafts ...Draft) (ids []string, err error) {
	err = f.changeWith(ctx, who, func(t *tables, view *index.View) error {
		made := map[string]*Record{}
		for _, d := range drafts {
			key := d.Key()
			r, err := t.establish(d, made[key], view)
			if err != nil && len(drafts) > 1 {
				return fmt.Errorf("%.80s: %w", d.Heading, err)
			} else if err != nil {
				return err
			}
			made[key], ids = r, append(ids, r.ID)
		}
		return nil
	})
	if err != nil && !errors.Is(err, ErrUnpublished) {
		return nil, err
	}
	return ids, err
}

// establish adds to same, if an earlier draft has made that with this heading.
func (t *tables) establish(d Draft, same *Record, view *index.View) (r *Record, err error) {
	r = &Record{Record: authorities.Record{Authority: cmp.Or(d.List, Name), Local: true}}
	if err := d.apply(&r.Record, view); err != nil {
		return nil, err
	}
	if same != nil {
		if _, err := absorb(same, r); err != nil {
			return nil, err
		}
		if authorities.Name.Admits(&r.Record) && !authorities.Name.Admits(&same.Record) {
			same.Type = r.Type // a subject may be a name, but a creator must be one
		}
		return same, cmp.Or(t.checkUnique(same, nil), t.save(same, Edit, ""))
	}
	if err := cmp.Or(t.ensureList(r.Authority, view), t.checkUnique(r, nil)); err != nil {
		return nil, err
	}
	if r.ID, err = t.newID(r.Authority); err != nil {
		return nil, err
	}
	for _, other := range d.NotSame {
		err = cmp.Or(err, t.tellApart(r.ID, other))
	}
	return r, cmp.Or(err, t.save(r, Establish, ""))
}

// ensureList starts the list Name. Any other must have been adopted.
func (t *tables) ensureList(list authorities.Authority, view *index.View) error {
	kept, err := valueOf[bool](t, "SELECT 1 FROM local_lists WHERE name = ?", string(list))
	switch {
	case kept || err != nil:
		return err
	case view.Snapshot(list) != nil:
		return refuse("the loaded list %s is not part of the local file; adopt it first, which keeps its ids", list)
	case list != Name:
		return refuse("the local file has no list %.40q", list)
	}
	return t.exec("INSERT INTO local_lists VALUES (?)", string(list))
}

// checkUnique refuses a heading or a link that another record in use has. What the record had before, in old, passes.
func (t *tables) checkUnique(r *Record, old *authorities.Record) error {
	if old == nil || conflictKey(old.Heading) != conflictKey(r.Heading) {
		if other, err := t.holderOf(r.Heading, r.ID); err != nil {
			return err
		} else if other != nil {
			return refuse("%s already has this heading; use that record, or add a date or a qualifier to tell the two apart", other)
		}
	}
	for _, link := range r.Links {
		if old != nil && slices.Contains(old.Links, link) {
			continue
		}
		if other, err := t.linkedTo(link, r.ID); err != nil {
			return err
		} else if other != nil {
			return refuse("%s is already linked to %s; if the two are the same, merge them", other, link.ID)
		}
	}
	return nil
}

// Edit changes a record in use. If revision is not 0, the record must still be at that one.
func (f *File) Edit(ctx context.Context, who, id string, revision int64, edit func(*Draft)) error {
	return f.changeWith(ctx, who, func(t *tables, view *index.View) error {
		r, err := t.recordInUse(id)
		if err != nil {
			return err
		}
		if revision != 0 && revision != r.Revision {
			return refuse("%s %w", r, ErrStale)
		}
		old, d := r.Record, r.Draft()
		edit(&d)
		if err := d.apply(&r.Record, view); err != nil {
			return err
		}
		if localexport.Tidy(&r.Record); reflect.DeepEqual(old, r.Record) {
			return nil
		}
		oldHeading := old.Heading
		if r.Heading == oldHeading {
			oldHeading = ""
		}
		return cmp.Or(t.checkUnique(r, &old), t.save(r, Edit, oldHeading))
	})
}

// Link ties a record to a publisher's. Unless it is preferred, the publisher's heading is used from now on.
func (f *File) Link(ctx context.Context, who, id, target string, preferred bool) error {
	return f.Edit(ctx, who, id, 0, func(d *Draft) { d.Links, d.Preferred = append(d.Links, target), d.Preferred || preferred })
}

// Unlink takes off the link to a record, and with the last link to a publisher's the mark of a preferred form.
func (f *File) Unlink(ctx context.Context, who, id, target string) error {
	unwanted, err := ParseLink(target)
	if err != nil {
		return err
	}
	return f.Edit(ctx, who, id, 0, func(d *Draft) {
		stillLinked := false
		d.Links = slices.DeleteFunc(d.Links, func(text string) bool {
			link, _ := ParseLink(text)
			stillLinked = stillLinked || link != unwanted && isPublished(link)
			return link == unwanted
		})
		d.Preferred = d.Preferred && stillLinked
	})
}

// Replace takes a record out of use, and leads its id and forms to a publisher's record.
func (f *File) Replace(ctx context.Context, who, id, target string) error {
	return f.changeWith(ctx, who, func(t *tables, view *index.View) error {
		r, err := t.recordInUse(id)
		if err != nil {
			return err
		}
		link, err := ParseLink(target)
		if err != nil {
			return err
		}
		if view.Snapshot(authorities.Authority(link.Scheme)) == nil {
			return refuse("%s is in no loaded authority, so it cannot take the place of %s; link to it instead", link.ID, r)
		}
		if err := checkTarget(view, link); err != nil {
			return err
		}
		return t.retire(r, Replace, link.ID)
	})
}

// Withdraw takes records out of use, all or none.
func (f *File) Withdraw(ctx context.Context, who string, ids ...string) error {
	return f.change(ctx, who, func(t *tables) error {
		for _, id := range ids {
			r, err := t.recordInUse(id)
			if err == nil {
				err = t.retire(r, Withdraw)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (t *tables) retire(r *Record, action Action, successor ...string) error {
	r.Cancelled, r.Successors = true, successor
	return cmp.Or(t.save(r, action, r.Heading), t.touchPredecessors(r))
}

// Merge leads one record to another, which takes its forms, sources and links, and any dates and type that it lacks.
func (f *File) Merge(ctx context.Context, who, id, into string) error {
	return f.change(ctx, who, func(t *tables) error {
		r, err := t.recordInUse(id)
		if err != nil {
			return err
		}
		survivor, err := t.recordInUse(into)
		if err != nil {
			return err
		}
		if r.ID == survivor.ID {
			return refuse("%s cannot be merged into itself", r)
		}
		if r.gave, err = absorb(survivor, r); err != nil {
			return err
		}
		return cmp.Or(t.retire(r, Merge, survivor.ID), t.save(survivor, Absorb, ""))
	})
}

// absorb gives the survivor what the other has and it lacks, and returns that.
func absorb(survivor, other *Record) (*authorities.Record, error) {
	gave := &authorities.Record{
		Variants: without(other.Forms(), survivor.Forms()), Sources: without(other.Sources, survivor.Sources), Links: without(other.Links, survivor.Links),
	}
	for _, link := range gave.Links {
		if rival, has := linkIn(survivor.Links, link.Scheme); has {
			return nil, refuse("%q is linked to %s and %q to %s, so they seem to be two; take off the wrong link first", other.Heading, link.ID, survivor.Heading, rival.ID)
		}
	}
	for i, own := range singleFacts(&survivor.Record) {
		if *own == "" {
			*own = *singleFacts(&other.Record)[i]
			*singleFacts(gave)[i] = *own
		}
	}
	// Otherwise the library's form would give way to the publisher's without anybody's saying so.
	gave.Preferred = other.Preferred && !slices.ContainsFunc(survivor.Links, isPublished)
	survivor.Preferred = survivor.Preferred || gave.Preferred
	survivor.Variants, survivor.Sources = slices.Concat(survivor.Variants, gave.Variants), slices.Concat(survivor.Sources, gave.Sources)
	survivor.Links = slices.Concat(survivor.Links, gave.Links)
	return gave, survivor.Draft().checkTexts()
}

func singleFacts(r *authorities.Record) []*string {
	return []*string{(*string)(&r.Type), &r.Birth, &r.Death, &r.Note}
}

func without[T comparable](list, unwanted []T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return slices.Contains(unwanted, item) })
}

// Restore undoes a merge, a replacement or a withdrawal, whatever has happened since.
func (f *File) Restore(ctx context.Context, who, id string) error {
	return f.change(ctx, who, func(t *tables) error {
		r, err := t.record(id)
		if err != nil {
			return err
		}
		if r.Status() == InUse {
			return refuse("%s is in use, so there is nothing to restore", r)
		}
		if err := t.takeBack(r); err != nil {
			return err
		}
		r.Cancelled, r.Successors, r.gave = false, nil, nil
		if err := t.checkUnique(r, nil); err != nil {
			return fmt.Errorf("%s cannot be restored: %w", r, err)
		}
		return cmp.Or(t.save(r, Restore, ""), t.touchPredecessors(r))
	})
}

// takeBack takes what a merge gave out of the survivor, and out of the records to which later merges have handed it on.
func (t *tables) takeBack(r *Record) error {
	chain, err := t.chainFrom(r)
	if err != nil {
		return err
	}
	gave := r.gift()
	for i, holder := range chain {
		holder.Replaces = without(holder.Replaces, []string{r.ID})
		subtract(&holder.Record, gave)
		holder.Preferred = holder.Preferred && slices.ContainsFunc(holder.Links, isPublished)
		if i == len(chain)-1 {
			return t.save(holder, Release, "")
		}
		holder.gave = holder.gift()
		handedOn := *holder.gave
		subtract(holder.gave, gave)
		subtract(&handedOn, holder.gave)
		if err := t.save(holder, Release, ""); err != nil {
			return err
		}
		gave = &handedOn
	}
	return nil
}

// gift is what a merged record gave. Of one that was adopted as merged, that is taken to be its forms and links.
func (r *Record) gift() *authorities.Record {
	return cmp.Or(r.gave, &authorities.Record{Variants: r.Forms(), Links: r.Links})
}

func subtract(r, gave *authorities.Record) {
	r.Variants, r.Sources, r.Links = without(r.Variants, gave.Variants), without(r.Sources, gave.Sources), without(r.Links, gave.Links)
	r.Preferred = r.Preferred && !gave.Preferred
	for i, own := range singleFacts(r) {
		if *own == *singleFacts(gave)[i] {
			*own = ""
		}
	}
}
