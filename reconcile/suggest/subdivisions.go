package suggest

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile"
)

// byParts gives the established strings that start with the typed parts.
func (t *task) byParts() error {
	prefix := index.Browsing{Key: t.text.key, Trait: index.Subdivided}
	if t.text.parts[len(t.text.parts)-1] == "" {
		prefix.Key += " "
	} else if err := t.byHeading(); err != nil || t.full() {
		return err
	}
	heading := stream{browsing: prefix, forms: headingOnly, fits: t.text.isPrefixOf, keeps: t.text.sameParts}
	heading.browsing.Fit = index.HeadingStart
	variant := heading
	variant.browsing.Fit, variant.forms, variant.bonus = index.VariantStart, variantsOnly, -20
	return t.show(t.streams(heading, variant))
}

// sameParts is true if the form is divided where the text is.
func (t typed) sameParts(form string) bool {
	parts, last := headings.SplitSubject(form), len(t.parts)-1
	return len(parts) > last && slices.EqualFunc(parts[:last], t.parts[:last], func(a, b string) bool { return headings.Key(a) == headings.Key(b) })
}

// composes reports whether the request admits a subject string of the authority.
func (t *task) composes(a authorities.Authority) bool {
	r := &authorities.Record{Authority: a, Type: authorities.Topic}
	return t.position(r) >= 0 && t.admits(r)
}

// bySubdivision composes LCSH strings that have no record, from what is typed
// before the last "--" and the subdivisions that start with what follows it.
// It does not know which subdivisions LC allows under which headings.
func (t *task) bySubdivision() error {
	if !t.composes(authorities.LCSH) {
		return nil
	}
	last := len(t.text.parts) - 1
	head, err := t.established(strings.Join(t.text.parts[:last], "--"))
	if head == "" {
		return err
	}
	return t.merge(t.subdivisions(typedOf(t.text.parts[last])), func(h hit) (bool, error) {
		if h.record.Cancelled || slices.Contains(strings.Split(head, "_"), h.record.ID) {
			return true, nil
		}
		e, err := reconcile.Lookup(t.view, head+"_"+h.record.ID)
		if e == nil {
			return err == nil, err
		}
		if !slices.ContainsFunc(t.items, func(item Item) bool { return item.Heading == e.Heading }) {
			t.items = append(t.items, Item{Entity: *e})
		}
		return !t.full(), nil
	})
}

// established is the id of a heading, or of a string whose every part is valid, or "".
func (t *task) established(text string) (string, error) {
	query := reconcile.Query{Text: text, Authorities: []authorities.Authority{authorities.LCSH}}
	if t.view.Snapshot(authorities.LCNAF) != nil {
		query.Authorities = append(query.Authorities, authorities.LCNAF)
	}
	candidates, err := reconcile.New(t.view, reconcile.Balanced).Match(t.ctx, query)
	for _, c := range candidates {
		if c.Match || c.Record == nil && !slices.ContainsFunc(c.Parts, func(p reconcile.Part) bool { return !p.Valid }) {
			return c.ID, nil
		}
	}
	return "", err
}

// subdivisions are, in this order: LCSH's subdivision records; the headings that its
// strings use as subdivisions, for dumps that mark none; and places, by their own names.
func (t *task) subdivisions(part typed) []*stream {
	lcsh := t.view.Snapshot(authorities.LCSH)
	var streams []*stream
	add := func(s *index.Snapshot, b index.Browsing, bonus int) {
		if s == nil {
			return
		}
		b.Fit, b.Key = index.HeadingStart, part.key
		streams = append(streams, &stream{snapshot: s, browsing: b, forms: headingOnly, fits: part.isPrefixOf, bonus: bonus})
		if b.Fit = index.WholeHeading; part.key != "" {
			streams = append(streams, &stream{snapshot: s, browsing: b, forms: headingOnly, fits: part.equals, bonus: bonus + 4*tier})
		}
	}
	add(lcsh, index.Browsing{Trait: index.Subdivisions}, 0)
	add(lcsh, index.Browsing{Trait: index.Subdividing}, -tier)
	if part.letters() >= 3 {
		for _, s := range []*index.Snapshot{t.view.Snapshot(authorities.LCNAF), lcsh} {
			// Without types, every record would pass for a place.
			if s != nil && s.Manifest().Types[authorities.Place] > 0 {
				add(s, index.Browsing{Types: []authorities.Type{authorities.Place}}, -tier/4)
			}
		}
	}
	return streams
}
