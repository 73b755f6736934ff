package suggest

import (
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/lexicon"
	"authrecon/internal/lists"
	"authrecon/reconcile"
)

// Complete returns a page of suggestions. A text without a letter or digit gives
// none. A failure is an error, never an empty answer: it wraps index.ErrNotLoaded
// for an authority that the view lacks, and is reconcile.ErrTooLong for an overlong text.
func Complete(ctx context.Context, view *index.View, request Request) (Results, error) {
	offset, limit := request.page()
	t, err := newTask(ctx, view, request, offset+limit+1)
	if err != nil || t.text.key == "" {
		return Results{}, err
	}
	if err := t.complete(); err != nil {
		return Results{}, err
	}
	end := min(offset+limit, len(t.items))
	return Results{Items: t.items[min(offset, end):end], More: len(t.items) > end && end < MaxDepth}, nil
}

// task is the work for one request.
type task struct {
	Request
	ctx   context.Context
	view  *index.View
	scope []*index.Snapshot
	text  typed

	// wanted items end the search. Their order does not depend on it, so pages agree.
	wanted int
	items  []Item
	// shown has the records of the items, and those linked to them.
	shown map[authorities.Link]bool
	// mains are the main headings that have been looked for.
	mains map[string]bool
	read  map[place]*candidate
}

func newTask(ctx context.Context, view *index.View, request Request, wanted int) (*task, error) {
	if len(request.Text) > reconcile.MaxQueryBytes {
		return nil, reconcile.ErrTooLong
	}
	scope, err := lists.Snapshots(view, request.Authorities)
	return &task{
		Request: request, ctx: ctx, view: view, scope: scope, text: typedOf(request.Text), wanted: wanted,
		shown: map[authorities.Link]bool{}, mains: map[string]bool{}, read: map[place]*candidate{},
	}, err
}

func (t *task) full() bool { return len(t.items) >= t.wanted }

// complete takes each step in turn until there are enough items.
func (t *task) complete() error {
	steps := []func() error{t.byID, t.byText}
	switch {
	case t.text.isNumber():
		steps = []func() error{t.byText, t.byID} // "1984" is a title before it is a VIAF number
	case t.Mode == Any && len(t.text.parts) > 1:
		steps = []func() error{t.byID, t.byParts, t.bySubdivision, t.ifNothing(t.byText)}
	}
	if t.Mode == Any {
		steps = append(steps, t.ifNothing(t.withoutArticle), t.ifNothing(t.byGuess))
	}
	for _, step := range steps {
		if err := step(); err != nil || t.full() {
			return err
		}
	}
	return nil
}

// withoutArticle drops a first word that headings are not filed under, as the al- of al-Hakim.
func (t *task) withoutArticle() error {
	if len(t.text.words) < 2 || !lexicon.Particles[t.text.words[0]] && !lexicon.TitleArticles[t.text.words[0]] {
		return nil
	}
	typed := t.text
	t.text.key, t.text.words = strings.Join(typed.words[1:], " "), typed.words[1:]
	defer func() { t.text = typed }()
	return t.byText()
}

func (t *task) ifNothing(step func() error) func() error {
	return func() error {
		if len(t.items) > 0 {
			return nil
		}
		return step()
	}
}

// show adds the records of the streams, best first.
func (t *task) show(streams []*stream) error {
	return t.merge(streams, func(h hit) (bool, error) {
		err := t.addMainHeading(h)
		if err == nil {
			err = t.add(h.record, h.form, t.text.equals(headings.Key(h.form)))
		}
		return !t.full(), err
	})
}

// addMainHeading puts a name before its subdivided strings. They are in LCSH and it
// is in LC/NAF, so neither's prominence knows of the other.
func (t *task) addMainHeading(h hit) error {
	main, _, subdivided := strings.Cut(h.form, "--")
	if !subdivided || len(t.scope) == 1 || h.record.Cancelled {
		return nil
	}
	key := headings.Key(main)
	if t.mains[key] || !h.stream.takes(main, key) {
		return nil
	}
	t.mains[key] = true
	isMain := func(heading string) bool { return heading == key }
	streams := t.streams(stream{browsing: index.Browsing{Fit: index.WholeHeading, Key: key}, forms: headingOnly, fits: isMain})
	return t.merge(streams, func(found hit) (bool, error) {
		if found.record.Cancelled {
			return true, nil
		}
		return false, t.addLive(found.record, found.form)
	})
}

// add shows a record that fits by the given form. A cancelled one gives way to its
// successors; without any, it is shown only to someone who has typed all of it.
func (t *task) add(r *authorities.Record, form string, whole bool) error {
	if !r.Cancelled {
		return t.addLive(r, form)
	}
	if t.HeadingsOnly {
		return nil
	}
	replaced := false
	for _, id := range r.Successors {
		successor, err := t.view.Record(id)
		if err != nil {
			return err
		}
		if successor != nil && !successor.Cancelled && t.position(successor) >= 0 {
			replaced = true
			if err := t.addLive(successor, form); err != nil {
				return err
			}
		}
	}
	if whole && !replaced && !t.shown[r.Self()] && t.admits(r) {
		t.shown[r.Self()], t.items = true, append(t.items, itemOf(r, form))
	}
	return nil
}

// addLive shows linked records once, as the one of the preferred authority.
func (t *task) addLive(r *authorities.Record, form string) error {
	if t.shown[r.Self()] || !t.admits(r) || t.Keep != nil && !t.Keep(r) {
		return nil
	}
	t.shown[r.Self()] = true
	preferred := r
	if len(t.scope) > 1 && !r.SubdivisionOnly {
		identity, err := t.view.Identity(r)
		if err != nil {
			return err
		}
		for _, linked := range identity.Records {
			t.shown[linked.Self()] = true
			at := t.position(linked)
			if at >= 0 && at < t.position(preferred) && t.admits(linked) && (!t.HeadingsOnly || t.headingFits(linked)) {
				preferred = linked
			}
		}
	}
	if form != preferred.Heading && t.headingFits(preferred) && !t.text.equals(headings.Key(form)) || headings.Key(form) == headings.Key(preferred.Heading) {
		form = preferred.Heading
	}
	t.items = append(t.items, itemOf(preferred, form))
	return nil
}

func (t *task) headingFits(r *authorities.Record) bool {
	key := headings.Key(r.Heading)
	return t.text.isPrefixOf(key) || t.Mode != LeftAnchored && t.text.wordsIn(key)
}

// position is the place of the record's authority in the scope, or -1.
func (t *task) position(r *authorities.Record) int {
	return slices.IndexFunc(t.scope, func(s *index.Snapshot) bool { return s.Authority() == r.Authority })
}
