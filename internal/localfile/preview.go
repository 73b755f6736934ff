package localfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

// Wanted is a value of a review, or a group of them, for which a person wants a local heading.
type Wanted struct {
	// Values are the spellings, the most frequent first.
	Values []string     `json:"values"`
	Kind   profile.Kind `json:"kind"`
	// Status is the value's in the report, and Proposed the report's form for it.
	Status   string `json:"status"`
	Proposed string `json:"proposed"`
	// Authorities are those of its column. None means the usual ones for its kind.
	Authorities []authorities.Authority `json:"authorities"`
	// Item is the first in which it stands.
	Item Source `json:"item"`
}

// Draft proposes a record for the value. Without a type, it goes by the likeliest.
func (w Wanted) Draft(t authorities.Type) Draft {
	values := plainAll(w.Values)
	text := cmp.Or(plain(w.Proposed), append(values, "")[0])
	if t == "" {
		t = LikelyType(check.Value(new(profile.Profile).OfKind(w.Kind), text, nil).Corrected, w.Kind)
	}
	result := check.Value(rulesFor(t), text, nil)
	d := Draft{Heading: result.Corrected, Type: t, Sources: []string{}, Links: []string{}}
	for _, finding := range result.Findings {
		if finding.Rule == profile.NameOrder && finding.Suggestion != "" {
			d.Heading = check.Value(rulesFor(t), finding.Suggestion, nil).Corrected
		}
	}
	d.Variants = append([]string{}, without(values, []string{d.Heading})...)
	if _, dates, _ := headings.CutDates(d.Heading); t == authorities.Person {
		d.Birth, d.Death = exactYear(dates.Birth), exactYear(dates.Death)
	}
	if w.Kind != profile.Name {
		w.Item.Role = subjectRole
	}
	d.Sources = append(d.Sources, plainAll([]string{w.Item.String()})...)
	return d
}

func exactYear(y headings.Year) string {
	if y.Earliest < 1000 || y.Earliest != y.Latest || y.Approximate {
		return ""
	}
	return strconv.Itoa(y.Earliest)
}

// rulesFor is a field that holds only headings of one type.
func rulesFor(t authorities.Type) *profile.Field {
	f := &profile.Field{Name: "heading", Kind: profile.Subject}
	switch {
	case authorities.Name.Admits(&authorities.Record{Type: t}):
		f.Kind, f.Types = profile.Name, []authorities.Type{t}
	case t == authorities.Place:
		f.Kind = profile.Place
	case t == authorities.Genre:
		f.Kind = profile.Genre
	}
	return f
}

// CheckSearched refuses a value of which "not found" says too little: it may well be in an authority that is not loaded.
func (w Wanted) CheckSearched(view *index.View) error {
	if view.Sample() {
		return refuse("only the starter set was searched, which has hardly any heading; get the real authority files first")
	}
	wanted := w.Authorities
	if len(wanted) == 0 {
		wanted = new(profile.Profile).OfKind(w.Kind).Authorities
	}
	if missing := unsearched(view, wanted, w.Kind == profile.Genre); len(missing) > 0 {
		return refuse("it was not searched in %s, which may have it; get that data first", titlesOf(missing))
	}
	if w.Status == string(clean.NotSearched) {
		return refuse("it was not searched in any authority; choose one for its column first")
	}
	return nil
}

// unsearched are those of the wanted authorities that must be loaded, and are not. FAST and VIAF only stand behind LC's, where there are any.
func unsearched(view *index.View, wanted []authorities.Authority, oneIsEnough bool) []authorities.Authority {
	needed := slices.DeleteFunc(slices.Clone(wanted), vocabulary.IsLocal)
	isBehind := func(a authorities.Authority) bool { return a == authorities.FAST || a == authorities.VIAF }
	if first := slices.DeleteFunc(slices.Clone(needed), isBehind); len(first) > 0 {
		needed = first
	} else {
		oneIsEnough = true
	}
	missing := slices.DeleteFunc(slices.Clone(needed), func(a authorities.Authority) bool { return view.Snapshot(a) != nil && !view.Sample() })
	if oneIsEnough && len(missing) < len(needed) {
		return nil
	}
	return missing
}

func titlesOf(list []authorities.Authority) string {
	titles := make([]string, len(list))
	for i, a := range list {
		titles[i] = a.Title()
	}
	return strings.Join(titles, " or ")
}

// Preview is what a person should see before a heading is established or changed.
type Preview struct {
	Draft Draft
	// Refusal says why it cannot be, or is "".
	Refusal string
	// Unsearched says if an authority that may have the heading is not loaded, or is "".
	Unsearched string
	// Findings are breaches of the conventions.
	Findings []check.Finding
	// Similar are the records that it may duplicate: the library's own, then the publishers'.
	Similar []reconcile.Candidate
}

// Preview judges a draft for a new record or, if id is set, for that one. It changes nothing.
func (f *File) Preview(ctx context.Context, view *index.View, id string, d Draft) (p Preview, err error) {
	p.Draft = d
	r := &Record{}
	var holder *Record
	err = f.read(ctx, func(t *tables) error {
		var old *authorities.Record
		if id != "" {
			if r, err = t.recordInUse(id); err != nil {
				r = &Record{}
				return err
			}
			old = new(r.Record)
		}
		if err := d.apply(&r.Record, view); err != nil {
			r.Heading = ""
			return err
		}
		if holder, err = t.holderOf(r.Heading, r.ID); err != nil {
			return err
		}
		return t.checkUnique(r, old)
	})
	if refusal, ok := errors.AsType[Refusal](err); ok {
		p.Refusal, err = refusal.Error(), nil
	}
	if err != nil || r.Heading == "" {
		return p, err
	}
	rules := rulesFor(r.Type)
	p.Findings = check.Value(rules, r.Heading, nil).Findings
	if missing := unsearched(view, new(profile.Profile).OfKind(rules.Kind).Authorities, rules.Kind == profile.Genre); len(missing) > 0 {
		p.Unsearched = fmt.Sprintf("It was not searched in %s, which may have it.", titlesOf(missing))
	}
	p.Similar, err = similarTo(ctx, view, &r.Record, holder)
	return p, err
}

// similarTo puts first the holder of the same heading, if there is one.
func similarTo(ctx context.Context, view *index.View, r *authorities.Record, holder *Record) (similar []reconcile.Candidate, err error) {
	finder, err := newFinder(view)
	if err != nil {
		return nil, err
	}
	if holder != nil {
		entity := reconcile.Entity{ID: holder.ID, Heading: holder.Heading, Authority: holder.Authority, Type: holder.Type, Record: &holder.Record}
		similar = append(similar, reconcile.Candidate{Entity: entity, Match: true, Probability: 1, Reason: "It has the same heading."})
	}
	for _, in := range [][]authorities.Authority{slices.Concat(finder.own, finder.lists), finder.publishers} {
		found, err := finder.find(ctx, r, in, nil)
		if err != nil {
			return nil, err
		}
		similar = append(similar, slices.DeleteFunc(found, func(c reconcile.Candidate) bool {
			_, isLinked := linkIn(r.Links, c.Record.Self().Scheme)
			return isLinked || holder != nil && c.ID == holder.ID
		})...)
	}
	return similar, nil
}
