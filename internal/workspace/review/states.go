package review

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"authrecon/authorities/headings"
	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// State is what people have said about a row.
type State struct {
	Row int `json:"row"`
	// Decided has each decision that applies, with the number of occurrences that it takes.
	Decided []Share `json:"decided,omitempty"`
	// Elsewhere is the latest decision of another collection, as a proposal.
	Elsewhere *Share `json:"elsewhere,omitempty"`
	// Beside is a decision of this collection on the same text, in other items or another kind of field. It is a proposal too.
	Beside  *Share          `json:"beside,omitempty"`
	Flag    *workspace.Flag `json:"flag,omitempty"`
	Effects []Effect        `json:"effects,omitempty"`
}

// Share is a decision as it bears on one row.
type Share struct {
	// Answer is "keep" or "none" for those two, and then there is no Label.
	Choice
	Record string    `json:"record,omitempty"`
	Count  int       `json:"count"`
	By     string    `json:"by"`
	At     time.Time `json:"at,omitzero"`
	Note   string    `json:"note,omitempty"`
	// Collection is set if it was made in another. Single is set if it is for single items.
	Collection string `json:"collection,omitempty"`
	Everywhere bool   `json:"everywhere,omitempty"`
	Single     bool   `json:"single,omitempty"`
}

func (s *State) empty() bool {
	return len(s.Decided) == 0 && s.Elsewhere == nil && s.Beside == nil && s.Flag == nil && len(s.Effects) == 0
}

// open counts the occurrences that no decision settles.
func (s *State) open(row *Row) int {
	open := row.Count
	for _, share := range s.Decided {
		open -= share.Count
	}
	for _, e := range s.Effects {
		if e.Lapsed {
			open += e.Count
		} else if e.Indirect {
			open -= e.Count
		}
	}
	return open
}

// overlay is the ledger as it bears on a job, at one moment.
type overlay struct {
	position workspace.Position
	// inForce and elsewhere have the decisions by their values' keys.
	inForce, elsewhere map[string][]workspace.Decision
	all                []workspace.Decision
	flags              map[string][]workspace.Flag
	collection         int64
	names              map[int64]string
}

// overlayOf reads the values with these keys or, if keys is nil, all.
func overlayOf(l workspace.Ledger, collection int64, keys []string) (*overlay, error) {
	o := &overlay{
		collection: collection, inForce: map[string][]workspace.Decision{}, elsewhere: map[string][]workspace.Decision{}, flags: map[string][]workspace.Flag{},
	}
	standing, err := l.Standing(keys)
	if err != nil {
		return nil, err
	}
	flags, err := l.Flags(collection, keys)
	if err != nil {
		return nil, err
	}
	if o.names, err = l.CollectionNames(); err != nil {
		return nil, err
	}
	o.all = workspace.InForce(standing, collection)
	for _, d := range o.all {
		o.inForce[d.Key] = append(o.inForce[d.Key], d)
	}
	for _, d := range standing {
		if d.Collection != collection && d.Answer != "" {
			o.elsewhere[d.Key] = append(o.elsewhere[d.Key], d)
		}
	}
	for _, f := range flags {
		o.flags[f.Key] = append(o.flags[f.Key], f)
	}
	o.position, err = l.Position()
	return o, err
}

// stamp is the same for as long as the same decisions stand on a value.
func (o *overlay) stamp(key string) (stamp string) {
	for _, d := range o.inForce[key] {
		if d.Answer != "" {
			stamp += fmt.Sprint(d.Act, " ")
		}
	}
	return stamp
}

// chooser finds the decision for each occurrence of a row, as the job itself would.
type chooser struct {
	value     clean.Value
	items     string
	decisions []workspace.Decision
	// general has the places of those that are not for a single item, and single the others by their items.
	general []int
	single  map[string][]int
}

func (o *overlay) chooserFor(row *Row) *chooser {
	c := &chooser{
		value: clean.Value{Kind: row.Kind, Identifier: row.Identifier, Fields: row.Fields}, items: cmp.Or(row.PointsTo, otherItems),
		decisions: o.inForce[clean.ValueKey(row.Value)],
	}
	for i, d := range c.decisions {
		if d.Item == "" {
			c.general = append(c.general, i)
			continue
		}
		if c.single == nil {
			c.single = map[string][]int{}
		}
		c.single[d.Item] = append(c.single[d.Item], i)
	}
	return c
}

// in is the place of the decision that applies in an item, or -1.
func (c *chooser) in(year headings.Year, key string) int {
	places := slices.Concat(c.single[key], c.general)
	rivals := make([]clean.Decision, len(places))
	for i, at := range places {
		rivals[i] = c.decisions[at].Decision
	}
	if best := c.value.Closest(rivals, c.items, year, key); best >= 0 {
		return places[best]
	}
	return -1
}

// byItem reports whether the row's occurrences may have different decisions.
func (c *chooser) byItem() bool {
	return slices.ContainsFunc(c.decisions, func(d workspace.Decision) bool { return d.Answer != "" && d.Years+d.Item != "" })
}

// counts has the number of the row's occurrences that each decision takes.
func (c *chooser) counts(p *pieces, row int) ([]int, error) {
	counts := make([]int, len(c.decisions))
	if !c.byItem() {
		if at := c.in(headings.Year{}, ""); at >= 0 {
			counts[at] = p.Rows[row].Count
		}
		return counts, nil
	}
	occurrences, err := p.occurrencesOf(row)
	for _, o := range occurrences {
		if at := c.in(o.Year, o.Key); at >= 0 {
			counts[at]++
		}
	}
	return counts, err
}

func (o *overlay) shareOf(d workspace.Decision, count int) Share {
	s := Share{
		Choice: Choice{cmp.Or(d.Verdict(), d.Answer), d.Heading}, Record: d.Record, Count: count, By: d.By, At: d.At, Note: d.Note,
		Everywhere: d.Everywhere, Single: d.Item != "",
	}
	if d.Verdict() == "" && s.Label == "" { // its record was not loaded when it was read from a file
		s.Label = d.Answer
	}
	if d.Collection != o.collection {
		s.Collection = o.names[d.Collection]
	}
	return s
}

func (o *overlay) stateOf(p *pieces, at int, effects []Effect) (State, error) {
	row, s := &p.Rows[at], State{Row: at}
	key, c := clean.ValueKey(row.Value), o.chooserFor(row)
	counts, err := c.counts(p, at)
	for i, d := range c.decisions {
		if counts[i] == 0 {
			if s.Beside == nil && d.Heading != "" {
				s.Beside = new(o.shareOf(d, 0))
			}
			continue
		}
		share := o.shareOf(d, counts[i])
		// The items that were decided at one stroke are one share.
		if same := slices.IndexFunc(s.Decided, func(other Share) bool { other.Count = share.Count; return other == share }); same >= 0 {
			s.Decided[same].Count += share.Count
		} else {
			s.Decided = append(s.Decided, share)
		}
	}
	for _, d := range o.elsewhere[key] {
		if s.Elsewhere == nil && (d.Kind == "" || d.Kind == row.Kind) && d.Identifier == row.Identifier && !d.Everywhere {
			s.Elsewhere = new(o.shareOf(d, 0))
		}
	}
	if flag := slices.IndexFunc(o.flags[key], func(f workspace.Flag) bool { return f.Kind == row.Kind }); flag >= 0 {
		s.Flag = &o.flags[key][flag]
	}
	for _, e := range effects {
		if e.Stamp == o.stamp(key) {
			s.Effects = append(s.Effects, e)
		}
	}
	return s, err
}

// states gives those of the rows of these values or, if keys is nil, of every row that has anything to say.
func (d *Desk) states(ctx context.Context, m *matched, o *overlay, keys []string, effects []Effect) ([]State, error) {
	effectsOn, whole := map[int][]Effect{}, keys == nil
	if whole {
		keys = slices.AppendSeq(slices.AppendSeq(slices.Collect(maps.Keys(o.inForce)), maps.Keys(o.elsewhere)), maps.Keys(o.flags))
	}
	for _, e := range effects {
		if effectsOn[e.Row] = append(effectsOn[e.Row], e); whole {
			keys = append(keys, clean.ValueKey(m.Rows[e.Row].Value))
		}
	}
	var rows []int
	for _, key := range keys {
		rows = append(rows, m.byKey[key]...)
	}
	slices.Sort(rows)
	states, p := make([]State, 0, len(rows)), d.piecesOf(ctx, m)
	for _, row := range slices.Compact(rows) {
		s, err := o.stateOf(p, row, effectsOn[row])
		if err != nil {
			return nil, err
		}
		if !whole || !s.empty() {
			states = append(states, s)
		}
	}
	return states, nil
}
