package review

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/suggest"
)

// Search is a look for a row's record.
type Search struct {
	// Text is a name, its start, an id or a URI. If it is the value, the matcher's answer is given as it is.
	Text string
	// Item is the place, among the row's, of the item whose title, date and names count.
	Item  int
	Limit int
	// Anywhere lifts the limits of the column: its authorities and its kind.
	Anywhere bool
}

// Search gives records with the same evidence as the row's candidates.
func (d *Desk) Search(ctx context.Context, view *index.View, id, matching int64, row int, s Search) ([]Card, error) {
	q, err := d.inquire(ctx, view, id, matching, row)
	if err != nil {
		return nil, err
	}
	if s.Text = strings.TrimSpace(s.Text); s.Text == "" {
		return []Card{}, nil
	}
	if card, isRecord, err := q.card(s.Text); isRecord || err != nil {
		return []Card{card}, err
	} else if _, isID := authorities.ParseID(s.Text); isID && card.Fault != "" {
		return nil, inputError("no loaded authority has a record with that id")
	}
	query, err := q.query(s)
	if err != nil {
		return nil, err
	}
	settings, err := d.Workspace.Job(ctx, id)
	if err != nil {
		return nil, err
	}
	matcher := reconcile.New(view, reconcile.Policy(cmp.Or(settings.Settings.Policy, string(d.Policy))))
	found, err := matcher.Match(ctx, query)
	if err != nil {
		return nil, err
	}
	completed, err := suggest.Complete(ctx, view, suggest.Request{Text: s.Text, Authorities: query.Authorities, Types: query.Types, Limit: query.Limit})
	if err != nil {
		return nil, err
	}
	return q.cardsOf(q.merge(s.Text, found, completed.Items), query.Limit)
}

func (q *inquiry) query(s Search) (reconcile.Query, error) {
	query := reconcile.Query{Text: s.Text, Limit: min(max(s.Limit, reconcile.DefaultLimit), reconcile.MaxLimit)}
	if !s.Anywhere {
		query.Authorities = q.searchedFor(q.row, q.view)
		// The local file may have been started since the matching.
		for _, s := range q.view.Snapshots() {
			if s.Manifest().Revision != "" && len(query.Authorities) > 0 && !slices.Contains(query.Authorities, s.Authority()) {
				query.Authorities = append(query.Authorities, s.Authority())
			}
		}
		if t, err := authorities.ParseType(q.of.Kind); err == nil {
			query.Types = []authorities.Type{t}
		}
	}
	occurrences, err := q.occurrencesOf(q.row)
	occurrences = slices.CompactFunc(slices.Clone(occurrences), func(a, b occurrence) bool { return a.Item == b.Item })
	if err != nil || s.Item < 0 || s.Item >= len(occurrences) || q.of.Kind != "name" {
		return query, err
	}
	o := occurrences[s.Item]
	item, err := q.item(o.Item)
	query.Year, query.Role, query.Title = o.Year, o.Role, strings.ToValidUTF8(item.Title[:min(len(item.Title), reconcile.MaxQueryBytes)], "")
	for _, other := range item.Values {
		if other.Kind == "name" && other.Text != q.of.Value {
			query.With = append(query.With, other.Text)
		}
	}
	return query, err
}

// merge puts the matcher's answer first for the value itself, and for other text what starts with it.
// The matcher's comparison with other text says nothing of the value, and is left out.
func (q *inquiry) merge(text string, found []reconcile.Candidate, completed []suggest.Item) []clean.Candidate {
	isValue := clean.ValueKey(text) == clean.ValueKey(q.of.Value)
	plain := func(e reconcile.Entity) clean.Candidate {
		c := clean.Candidate{ID: e.ID, Label: e.Heading, Authority: e.Authority}
		if e.Record != nil {
			c.URI = e.Record.URI()
		}
		return c
	}
	var matches, starts []clean.Candidate
	for _, f := range found {
		c := plain(f.Entity)
		if isValue {
			c.Probability, c.Reason, c.Form, c.Account = f.Probability, f.Reason, f.Form, &f.Account
		}
		matches = append(matches, c)
	}
	for _, item := range completed {
		starts = append(starts, plain(item.Entity))
	}
	if isValue {
		return append(wholeFirst(&clean.Value{Value: q.of.Value, Candidates: matches}), starts...)
	}
	if len(found) > 0 && found[0].Match {
		return slices.Concat(matches[:1], starts, matches)
	}
	return append(starts, matches...)
}

func (q *inquiry) cardsOf(candidates []clean.Candidate, most int) ([]Card, error) {
	cards := []Card{}
	for _, c := range candidates {
		if len(cards) == most || slices.ContainsFunc(cards, func(card Card) bool { return card.ID == c.ID && card.Authority == c.Authority }) {
			continue
		}
		// A record that is also one of the row's candidates keeps that comparison.
		if at := slices.IndexFunc(q.of.Candidates, func(own clean.Candidate) bool { return own.ID == c.ID }); at >= 0 {
			c = q.of.Candidates[at]
		}
		card, err := q.cardFor(c)
		if err != nil {
			return nil, err
		}
		cards = append(cards, card)
	}
	return cards, nil
}
