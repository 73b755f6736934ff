package localfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/profile"
)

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
	var others []string
	err = f.read(ctx, func(t *tables) error {
		var old *authorities.Record
		if id != "" {
			if r, err = t.recordInUse(id); err != nil {
				r = &Record{}
				return err
			}
			old = new(r.Record)
			others, err = rowsOf(t, scanOne[string], "SELECT other FROM local_differences WHERE id = ?1 UNION SELECT id FROM local_differences WHERE other = ?1", r.ID)
			if err != nil {
				return err
			}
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
	p.Findings = append(check.Value(rules, r.Heading, nil).Findings, doubtsOf(r.Heading)...)
	if missing := unsearched(view, rules.Kind, nil); len(missing) > 0 {
		p.Unsearched = fmt.Sprintf("It was not searched in %s, which may have it.", titlesOf(missing))
	}
	p.Similar, err = similarTo(ctx, view, &r.Record, holder)
	p.Similar = slices.DeleteFunc(p.Similar, func(c reconcile.Candidate) bool { return slices.Contains(others, c.ID) })
	return p, err
}

// Alike gives for each draft the place of one with another heading that it may duplicate, or -1.
func Alike(ctx context.Context, drafts []Draft) ([]int, error) {
	records, first, likes := []*authorities.Record{}, map[string]int{}, make([]int, len(drafts))
	places := map[string]int{}
	for at, d := range drafts {
		likes[at] = -1
		if _, seen := first[d.Key()]; seen || d.checkTexts() != nil || d.Key() == "" {
			continue
		}
		r := &authorities.Record{Authority: Name, ID: fmt.Sprint(Name, "_", at), Local: true, Heading: plain(d.Heading), Type: d.Type, Variants: plainAll(d.Variants)}
		records, first[d.Key()], places[r.ID] = append(records, r), at, at
	}
	store, err := index.FromRecords(records)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	finder := &finder{view: view, matcher: reconcile.New(view, reconcile.Balanced)}
	for _, r := range records {
		found, err := finder.find(ctx, r, []authorities.Authority{Name})
		if err != nil {
			return nil, err
		}
		for _, c := range found {
			// Either may be the misspelt one, and a likeness is not always found from both sides.
			for _, pair := range [][2]int{{places[r.ID], places[c.ID]}, {places[c.ID], places[r.ID]}} {
				if likes[pair[0]] < 0 {
					likes[pair[0]] = pair[1]
				}
			}
		}
	}
	for at, d := range drafts {
		if same, ok := first[d.Key()]; ok {
			likes[at] = likes[same]
		}
	}
	return likes, nil
}

// doubtsOf tells of a text that is a fair value, but seldom a heading of its own.
func doubtsOf(heading string) []check.Finding {
	doubt := func(message, suggestion string) []check.Finding {
		return []check.Finding{{Severity: profile.Warning, Message: message, Value: heading, Suggestion: suggestion}}
	}
	if parts := headings.SplitSubject(heading); len(parts) > 1 {
		return doubt("It has subdivisions. Usually only the main heading is established.", parts[0])
	}
	isAside := strings.HasPrefix(heading, "(") && strings.HasSuffix(heading, ")")
	if isAside || !strings.ContainsFunc(heading, unicode.IsLetter) || headings.Key(heading) == "et al" {
		return doubt("It does not seem to name anything.", "")
	}
	return nil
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
	own, err := finder.find(ctx, withoutSources(r), slices.Concat(finder.own, finder.lists))
	if err != nil {
		return nil, err
	}
	published, err := finder.find(ctx, r, finder.publishers)
	return append(similar, slices.DeleteFunc(append(own, published...), func(c reconcile.Candidate) bool {
		_, isLinked := linkIn(r.Links, c.Record.Self().Scheme)
		return isLinked || holder != nil && c.ID == holder.ID
	})...), err
}
