package suggest

import (
	"cmp"
	"context"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/index"
)

// Label returns the record that has text as a whole form, or nil if none has.
// Case, accents and punctuation count only between records that both fit. A
// heading comes before a variant, and that before a subdivision and a cancelled
// heading, for which the record that replaces it is given if there is just one.
func Label(ctx context.Context, view *index.View, text string, in ...authorities.Authority) (*Item, error) {
	t, err := newTask(ctx, view, Request{Text: text, Authorities: in}, 1)
	if err != nil || t.text.key == "" {
		return nil, err
	}
	var best *Item
	for _, s := range t.scope {
		for _, b := range []index.Browsing{{Fit: index.WholeHeading}, {Fit: index.WholeForm}, {Fit: index.WholeForm, Trait: index.Subdivisions}} {
			b.Key = t.text.key
			err := t.merge([]*stream{{snapshot: s, browsing: b, fits: t.text.equals, forms: anyForm}}, func(h hit) (bool, error) {
				if item := itemOf(h.record, h.form); best == nil || labelRank(item, text) < labelRank(*best, text) {
					best = &item
				}
				return h.stream.hits < MaxLimit && labelRank(*best, text) > 0, nil
			})
			if err != nil {
				return nil, err
			}
		}
	}
	if best == nil || !best.Record.Cancelled || len(best.Record.Successors) != 1 {
		return best, nil
	}
	successor, err := view.Record(best.Record.Successors[0])
	if successor != nil {
		*best = itemOf(successor, best.form())
	}
	return best, err
}

func (i Item) form() string { return cmp.Or(i.Variant, i.Heading) }

// labelRank is 0 for the best possible answer.
func labelRank(item Item, text string) int {
	rank := 0
	switch {
	case item.Record.Cancelled:
		rank = 30
	case item.Record.SubdivisionOnly:
		rank = 20
	case item.Variant != "":
		rank = 10
	}
	switch text = norm.NFC.String(strings.TrimSpace(text)); {
	case item.form() == text:
		return rank
	case strings.EqualFold(item.form(), text):
		return rank + 1
	}
	return rank + 2
}
