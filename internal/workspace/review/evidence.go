package review

import (
	"cmp"
	"context"
	"slices"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/internal/workspace"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
)

// Evidence is all that is shown to somebody who decides a row.
type Evidence struct {
	Reason   string          `json:"reason,omitempty"`
	Findings []clean.Finding `json:"findings,omitempty"`
	// Cards are its record, or its candidates. Decided are the records that people have chosen for it, here or elsewhere.
	Cards   []Card `json:"cards"`
	Decided []Card `json:"decided"`
	// Searched are the authorities of its column.
	Searched []authorities.Authority `json:"searched"`
	Items    ItemPage                `json:"items"`
	History  []workspace.Decision    `json:"history"`
}

// Card is a record or composed string, as it compares with a value.
type Card struct {
	wire.Heading
	Answer   string   `json:"answer"`
	Variants []string `json:"variants,omitempty"`
	Broader  []string `json:"broader,omitempty"`
	Fields   []string `json:"fields,omitempty"`
	Citation string   `json:"citation,omitempty"`
	Note     string   `json:"note,omitempty"`
	// Probability, Reason, Form and Account are the matcher's. They are set only where it has compared the record with the value.
	Probability *float64            `json:"probability,omitempty"`
	Reason      string              `json:"reason,omitempty"`
	Form        string              `json:"form,omitempty"`
	Account     []reconcile.Stretch `json:"account,omitempty"`
	Loss        *Loss               `json:"loss,omitempty"`
	// Fault says why it cannot be chosen.
	Fault string `json:"fault,omitempty"`
}

// ItemPage is some of the Total items in which a value stands.
type ItemPage struct {
	Items []ShownItem `json:"items"`
	Total int         `json:"total"`
	// Earliest and Latest are the years of all that are dated.
	Earliest int `json:"earliest,omitempty"`
	Latest   int `json:"latest,omitempty"`
}

// ShownItem is an item with the value's part in it.
type ShownItem struct {
	Item
	Key   string `json:"key"`
	Field string `json:"field"`
	Role  string `json:"role,omitempty"`
	// Year is the earliest that it may be from.
	Year     int    `json:"year,omitempty"`
	Decision *Share `json:"decision,omitempty"`
}

// inquiry is the reading of one row, within one request.
type inquiry struct {
	*pieces
	*overlay
	view *index.View
	row  int
	of   *clean.Value
	past []workspace.Decision
}

func (d *Desk) inquire(ctx context.Context, view *index.View, id, matching int64, row int) (*inquiry, error) {
	job, m, err := d.current(ctx, id, matching)
	if err != nil {
		return nil, err
	}
	if err := m.checkRows(row); err != nil {
		return nil, err
	}
	q, key := &inquiry{pieces: d.piecesOf(ctx, m), view: view, row: row}, clean.ValueKey(m.Rows[row].Value)
	if q.of, err = q.value(row); err != nil {
		return nil, err
	}
	return q, d.Workspace.ReadLedger(ctx, func(l workspace.Ledger) (err error) {
		if q.overlay, err = overlayOf(l, job.Collection, []string{key}); err == nil {
			q.past, err = l.History(job.Collection, key)
		}
		return err
	})
}

// Evidence gathers that of one row, with the first of its items.
func (d *Desk) Evidence(ctx context.Context, view *index.View, id, matching int64, row int) (e Evidence, err error) {
	const firstItems = 10
	q, err := d.inquire(ctx, view, id, matching, row)
	if err != nil {
		return e, err
	}
	v := q.of
	e = Evidence{Reason: v.Reason, Findings: v.Findings, Cards: []Card{}, Decided: []Card{}, Searched: q.searchedFor(q.row, q.view), History: q.past}
	candidates := v.Candidates
	if v.ID != "" && !slices.ContainsFunc(candidates, func(c clean.Candidate) bool { return c.ID == v.ID }) {
		own := clean.Candidate{ID: v.ID, Label: v.Result, Authority: v.Authority, URI: v.URI, Probability: v.Probability, Reason: v.Reason}
		candidates = append([]clean.Candidate{own}, candidates...)
	}
	for _, c := range candidates {
		card, err := q.cardFor(c)
		if err != nil {
			return e, err
		}
		e.Cards = append(e.Cards, card)
	}
	state, err := q.stateOf(q.pieces, row, nil)
	if err != nil {
		return e, err
	}
	for _, proposal := range []*Share{state.Elsewhere, state.Beside} {
		if proposal != nil {
			state.Decided = append(state.Decided, *proposal)
		}
	}
	for _, share := range state.Decided {
		if card, isRecord, err := q.card(share.Answer); err != nil {
			return e, err
		} else if isRecord {
			e.Decided = append(e.Decided, card)
		}
	}
	e.Items, err = q.itemPage(0, firstItems)
	return e, err
}

// Items gives a page of a row's items.
func (d *Desk) Items(ctx context.Context, view *index.View, id, matching int64, row, from int) (ItemPage, error) {
	const most = 100
	q, err := d.inquire(ctx, view, id, matching, row)
	if err != nil {
		return ItemPage{}, err
	}
	return q.itemPage(from, most)
}

func (q *inquiry) itemPage(from, most int) (ItemPage, error) {
	occurrences, err := q.occurrencesOf(q.row)
	if err != nil {
		return ItemPage{}, err
	}
	occurrences = slices.CompactFunc(slices.Clone(occurrences), func(a, b occurrence) bool { return a.Item == b.Item })
	page, c := ItemPage{Items: []ShownItem{}, Total: len(occurrences)}, q.chooserFor(&q.Rows[q.row])
	for i, o := range occurrences {
		if o.Year.Known() {
			page.Earliest, page.Latest = min(cmp.Or(page.Earliest, o.Year.Earliest), o.Year.Earliest), max(page.Latest, o.Year.Latest)
		}
		if i < from || len(page.Items) == most {
			continue
		}
		shown := ShownItem{Key: o.Key, Field: o.Field, Role: o.Role, Year: o.Year.Earliest}
		if shown.Item, err = q.item(o.Item); err != nil {
			return page, err
		}
		if at := c.in(o.Year, o.Key); at >= 0 {
			shown.Decision = new(q.shareOf(c.decisions[at], 1))
		}
		page.Items = append(page.Items, shown)
	}
	return page, nil
}

// searchedFor gives the authorities of a row's columns.
func (m *matched) searchedFor(row int, view *index.View) []authorities.Authority {
	searched := []authorities.Authority{}
	for _, column := range m.Summary.Plan.Columns {
		for _, a := range column.Searched {
			if slices.Contains(m.Rows[row].Fields, column.Name) && !slices.Contains(searched, a) && view.Snapshot(a) != nil {
				searched = append(searched, a)
			}
		}
	}
	return searched
}

// card describes what an answer stands for, if that is a record or a composed string.
func (q *inquiry) card(answer string) (card Card, isRecord bool, err error) {
	m, err := meaningOf(q.ctx, q.view, q.of.Value, q.of.Kind, answer)
	if card.Answer = answer; m.Fault != nil {
		card.Fault = m.Fault.Error()
	}
	if err != nil || m.Entity == nil {
		return card, false, err
	}
	const shownBroader = 5
	facts := wire.FactsOf(q.view, m.Entity)
	r := facts.Stored
	card.Heading, card.Loss = facts.Brief(), lossOf(q.of, m)
	card.Works, card.Variants, card.Citation, card.Note, card.Fields = facts.Works(), slices.Concat(r.Variants, r.EarlierForms), r.Citation, r.Note, r.Activities
	for _, broader := range facts.References(r.Broader[:min(len(r.Broader), shownBroader)]) {
		if broader.Label != "" {
			card.Broader = append(card.Broader, broader.Label)
		}
	}
	if m.Entity.Record != nil {
		card.Answer = answerFor(*m.Entity)
	}
	return card, true, facts.Err
}

func answerFor(e reconcile.Entity) string {
	c := clean.Candidate{ID: e.ID, Authority: e.Authority}
	if e.Record != nil {
		c.URI = e.Record.URI()
	}
	return c.Answer()
}

// cardFor adds the matcher's comparison. A record that is no longer loaded is shown as it was then.
func (q *inquiry) cardFor(c clean.Candidate) (Card, error) {
	card, isRecord, err := q.card(c.Answer())
	if !isRecord {
		card.Heading = wire.Heading{ID: c.ID, Label: c.Label, Authority: c.Authority, Type: c.Type, URI: c.URI}
	}
	// A probability may be rounded to 0, and a record that the file itself names has a reason but none.
	if card.Reason, card.Form, card.Account = c.Reason, c.Form, accountOf(c); c.Probability > 0 || c.Account != nil {
		card.Probability = &c.Probability
	}
	return card, err
}

// Source is where a value first stands, for a local heading to cite.
type Source struct {
	Title string `json:"title"`
	Date  string `json:"date"`
	Role  string `json:"role"`
	// Wanted are the authorities of its columns, loaded or not.
	Wanted []authorities.Authority `json:"wanted"`
}

// Sources gives one for each of the rows.
func (d *Desk) Sources(ctx context.Context, id, matching int64, rows []int) ([]Source, error) {
	_, m, err := d.current(ctx, id, matching)
	if err != nil {
		return nil, err
	}
	if err := m.checkRows(rows...); err != nil {
		return nil, err
	}
	sources, p := make([]Source, len(rows)), d.piecesOf(ctx, m)
	for i, row := range rows {
		for _, column := range m.Summary.Plan.Columns {
			if slices.Contains(m.Rows[row].Fields, column.Name) {
				sources[i].Wanted = append(sources[i].Wanted, column.Authorities...)
			}
		}
		occurrences, err := p.occurrencesOf(row)
		if err != nil {
			return nil, err
		}
		if len(occurrences) > 0 {
			item, err := p.item(occurrences[0].Item)
			if sources[i].Title, sources[i].Date, sources[i].Role = item.Title, item.Date, occurrences[0].Role; err != nil {
				return nil, err
			}
		}
	}
	return sources, nil
}
