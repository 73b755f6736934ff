package suggest

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
)

// byID finds the record that the text identifies, or else those that link to it.
func (t *task) byID() error {
	link, isLink := authorities.ParseID(t.Text)
	for _, s := range t.scope {
		id := strings.TrimSpace(t.Text)
		if isLink && link.Scheme == authorities.Scheme(s.Authority()) {
			id = link.ID
		}
		r, err := s.Record(id)
		if r != nil && err == nil {
			err = t.addIdentified(r)
		}
		if err != nil {
			return err
		}
	}
	if len(t.items) > 0 && !t.text.isNumber() {
		return nil
	}
	if !isLink {
		return t.byComposedID()
	}
	return t.byLink(link)
}

// addIdentified shows the very record, even if it is cancelled or another is preferred.
func (t *task) addIdentified(r *authorities.Record) error {
	if t.shown[r.Self()] || r.Reference || !t.admits(r) {
		return nil
	}
	t.shown[r.Self()], t.items = true, append(t.items, itemOf(r, r.Heading))
	if !r.Cancelled {
		return nil
	}
	return t.add(r, r.Heading, true)
}

func (t *task) byLink(link authorities.Link) error {
	for _, s := range t.scope {
		records, err := s.Records(DefaultLimit, index.Key{Field: index.Link, Term: index.LinkTerm(link)})
		for _, r := range slices.DeleteFunc(records, func(r *authorities.Record) bool { return r.Cancelled }) {
			err = cmp.Or(err, t.addLive(r, r.Heading))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// byComposedID gives back the subject string of an id such as "sh85038796_sh99005024".
func (t *task) byComposedID() error {
	if t.Mode != Any || !strings.Contains(t.Text, "_") {
		return nil
	}
	e, err := reconcile.Lookup(t.view, strings.TrimSpace(t.Text))
	if e != nil && e.Record == nil && t.composes(e.Authority) {
		t.items = append(t.items, Item{Entity: *e})
	}
	return err
}
