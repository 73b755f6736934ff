package review

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// The pieces and streams of a job's bundles.
const (
	exportStream = "export"

	basisPiece = "basis"
	// listStream is a List. The other pieces of a matching are read only as they are needed.
	listStream       = "list"
	valuesPiece      = "values"
	occurrencesPiece = "occurrences"
	itemsPiece       = "items"
	// trailPiece has the row of each occurrence, in the order of the file.
	trailPiece = "trail"

	// valuesInPiece and itemsInPiece are part of the workspace's format.
	valuesInPiece, itemsInPiece = 32, 32
)

// List is a job's outcomes without any decision, as briefly as a table of them needs.
type List struct {
	Summary clean.Summary `json:"summary"`
	Rows    []Row         `json:"rows"`
	// Invalid are the first of InvalidCount values that break a rule in a column that is not cleaned.
	Invalid      []*clean.Value `json:"invalid"`
	InvalidCount int            `json:"invalidCount"`
	// Gone counts the values of the matching before that this one does not have, and Cause says why there was a new one.
	Gone  int    `json:"gone,omitempty"`
	Cause string `json:"cause,omitempty"`
	// Starts has the first row of each piece of occurrences.
	Starts []int `json:"starts"`
}

// Row is a distinct value. It is known by its place in the List. The fields are those of clean.Value.
type Row struct {
	Value      string       `json:"value"`
	Kind       string       `json:"kind"`
	Fields     []string     `json:"fields"`
	Count      int          `json:"count"`
	Status     clean.Status `json:"status"`
	Years      string       `json:"years,omitempty"`
	Items      string       `json:"items,omitempty"`
	Identifier string       `json:"identifier,omitempty"`
	// Result is empty if the text stays.
	Result   string  `json:"result,omitempty"`
	ID       string  `json:"id,omitempty"`
	Doubt    string  `json:"doubt,omitempty"`
	Group    int     `json:"group,omitempty"`
	Proposed string  `json:"proposed,omitempty"`
	Worth    float64 `json:"worth,omitempty"`
	// PointsTo is the record that its items point to, if any.
	PointsTo string `json:"pointsTo,omitempty"`
	// First is what is offered first, for a value in review.
	First *Offer `json:"first,omitempty"`
	// Was is how it came out before the job was matched again, if that was otherwise.
	Was string `json:"was,omitempty"`
}

// Choice is an answer with the text that it gives.
type Choice struct {
	Answer string `json:"answer"`
	Label  string `json:"label"`
}

// Offer is a choice with its probability, if it is a candidate.
type Offer struct {
	Choice
	Probability float64 `json:"probability"`
}

func (r *Row) text() string { return cmp.Or(r.Result, r.Value) }

func (r *Row) waits() bool { return r.Status == clean.Review || r.Status == clean.Conflict }

// occurrence is a row's value in one item.
type occurrence struct {
	Item  int           `json:"i"`
	Key   string        `json:"k"`
	Year  headings.Year `json:"y,omitzero"`
	Field string        `json:"f"`
	Role  string        `json:"r,omitempty"`
}

// Item is a row, record or component of the export.
type Item struct {
	Place string `json:"place"`
	Title string `json:"title,omitempty"`
	Date  string `json:"date,omitempty"`
	// Values are all that are cleaned in it.
	Values []ItemValue `json:"values"`
	// Cells has a label and a text for each part of the whole item.
	Cells [][2]string `json:"cells"`
}

// ItemValue is a name or subject of an item.
type ItemValue struct {
	Text string `json:"text"`
	Kind string `json:"kind"`
	Role string `json:"role,omitempty"`
}

// recorder stores the items of a matching as they pass, and remembers where each value stands.
type recorder struct {
	bundle      *workspace.Bundle
	items       []Item
	count       int
	trail       []*clean.Value
	occurrences map[*clean.Value][]occurrence
	pointsTo    map[*clean.Value]string
}

func (r *recorder) take(item clean.Item) {
	kept := Item{Place: item.Place, Title: item.Title, Date: item.Date, Values: []ItemValue{}, Cells: [][2]string{}}
	for _, cell := range item.Cells {
		kept.Cells = append(kept.Cells, [2]string{cell.Label, cell.Text})
	}
	for _, o := range item.Values {
		if o.Role == o.Field && o.Row.Kind != "name" { // a column's name is a role only for those who made the item
			o.Role = ""
		}
		kept.Values = append(kept.Values, ItemValue{o.Row.Value, o.Row.Kind, o.Role})
		r.trail = append(r.trail, o.Row)
		if r.occurrences[o.Row] = append(r.occurrences[o.Row], occurrence{r.count, item.Key, item.Year, o.Field, o.Role}); o.Items != otherItems {
			r.pointsTo[o.Row] = o.Items
		}
	}
	if r.items, r.count = append(r.items, kept), r.count+1; len(r.items) == itemsInPiece {
		r.flush()
	}
}

const otherItems = "other"

func (r *recorder) flush() {
	if len(r.items) > 0 {
		workspace.Put(r.bundle, itemsPiece, (r.count-1)/itemsInPiece, r.items)
	}
	r.items = r.items[:0]
}

// match runs the job without decisions, and puts the outcomes in service.
func (d *Desk) match(ctx context.Context, job workspace.Job, view *index.View, report func(clean.Progress)) error {
	bundle, err := d.Workspace.NewBundle(ctx)
	if err != nil {
		return err
	}
	defer bundle.Discard()
	items := &recorder{bundle: bundle, occurrences: map[*clean.Value][]occurrence{}, pointsTo: map[*clean.Value]string{}}
	var result *clean.Result
	err = d.withExport(ctx, job, func(file clean.File, options clean.Options) (err error) {
		options.OnProgress, options.OnItem = report, items.take
		result, err = runJob(ctx, file, options, view, io.Discard)
		return err
	})
	if err != nil {
		return err
	}
	list := items.finish(result)
	now := d.basisOf(job.Settings, view)
	if job.Matching != 0 {
		if err := d.compare(ctx, job, list, now); err != nil {
			return err
		}
	}
	workspace.Put(bundle, basisPiece, 0, now)
	if err := cmp.Or(json.NewEncoder(bundle.Stream(listStream)).Encode(list), bundle.Finish()); err != nil {
		return err
	}
	c := d.remember(bundle.ID)
	c.Lock()
	c.fill(list)
	c.Unlock()
	return d.Workspace.ChangeJob(ctx, job.ID, func(j *workspace.Job) error {
		j.Matching, j.Writing, j.Started = bundle.ID, 0, true
		return nil
	})
}

func runJob(ctx context.Context, file clean.File, options clean.Options, view *index.View, out io.Writer) (*clean.Result, error) {
	job, err := clean.Open(ctx, file, options)
	if err != nil {
		return nil, err
	}
	return job.Run(ctx, view, out)
}

// finish stores the values with their occurrences, and lists them.
func (r *recorder) finish(result *clean.Result) *List {
	const shownInvalid, occurrencesInPiece = 100, 512
	r.flush()
	list := &List{Summary: result.Summary, Rows: []Row{}, Invalid: []*clean.Value{}}
	var values []*clean.Value
	rowOf := make(map[*clean.Value]int, len(result.Values))
	for _, v := range result.Values {
		if v.Status != clean.Invalid {
			v.Candidates, v.Examples = wholeFirst(v), nil
			rowOf[v], values, list.Rows = len(values), append(values, v), append(list.Rows, rowFor(v, r.pointsTo[v]))
		} else if list.InvalidCount++; list.InvalidCount <= shownInvalid {
			list.Invalid = append(list.Invalid, v)
		}
	}
	for at := 0; at < len(values); at += valuesInPiece {
		workspace.Put(r.bundle, valuesPiece, at/valuesInPiece, values[at:min(at+valuesInPiece, len(values))])
	}
	for at := 0; at < len(values); {
		var piece [][]occurrence
		list.Starts = append(list.Starts, at)
		for size := 0; at < len(values) && size < occurrencesInPiece; at++ {
			piece, size = append(piece, r.occurrences[values[at]]), size+len(r.occurrences[values[at]])
		}
		workspace.Put(r.bundle, occurrencesPiece, len(list.Starts)-1, piece)
	}
	trail := make([]int, len(r.trail))
	for i, v := range r.trail {
		trail[i] = rowOf[v]
	}
	workspace.Put(r.bundle, trailPiece, 0, trail)
	return list
}

func rowFor(v *clean.Value, pointsTo string) Row {
	r := Row{
		Value: v.Value, Kind: v.Kind, Fields: v.Fields, Count: v.Count, Status: v.Status, Years: v.Years, Items: v.Items, Identifier: v.Identifier,
		ID: v.ID, Doubt: v.Doubt, Group: v.Group, Proposed: v.Proposed, Worth: float64(int(v.Worth()*1000)) / 1000, PointsTo: pointsTo,
	}
	if v.Result != v.Value {
		r.Result = v.Result
	}
	if r.waits() && len(v.Candidates) > 0 {
		r.First = firstChoice(v)
	}
	return r
}

// firstChoice is a value's first candidate, unless that drops words where some form keeps them all. It is nil if that form is the proposed one.
func firstChoice(v *clean.Value) *Offer {
	first := v.Candidates[0]
	switch {
	case !dropsWords(v.Value, first):
	case v.Proposed != "" && lostLetters(lostIn(v.Value, v.Proposed, nil)) == 0:
		return nil
	case len(headings.SplitSubject(v.Value)) > 1:
		whole := cmp.Or(wholeString(v.Result, first.Label, []string{first.Label, first.Form}), v.Result)
		return &Offer{Choice: Choice{"heading: " + whole, whole}}
	}
	return &Offer{Choice{first.Answer(), first.Label}, first.Probability}
}

// compare marks the rows that came out otherwise before. Marks that nobody has seen yet stay.
func (d *Desk) compare(ctx context.Context, job workspace.Job, list *List, now basis) error {
	before, err := d.matching(ctx, job.Matching)
	if err != nil {
		return err
	}
	was, err := workspace.Get[basis](ctx, d.Workspace, job.Matching, basisPiece, 0)
	if err != nil {
		return err
	}
	if list.Cause = "The authorities have changed"; was.Settings != now.Settings {
		list.Cause = "The settings have changed"
	}
	kept := map[int]bool{}
	for i := range list.Rows {
		row := &list.Rows[i]
		var earlier []*Row
		for _, at := range before.byKey[clean.ValueKey(row.Value)] {
			if old := &before.Rows[at]; old.Value == row.Value && old.Identifier == row.Identifier {
				earlier, kept[at] = append(earlier, old), true
			}
		}
		row.Was = whatItWas(row, earlier, job.Seen != job.Matching)
	}
	list.Gone = len(before.Rows) - len(kept)
	return nil
}

// whatItWas is "" if the row's items came out as they did. Its value may have had several rows.
func whatItWas(row *Row, earlier []*Row, unseen bool) string {
	alike := func(old *Row) bool { return old.outcome() == row.outcome() }
	if at := slices.IndexFunc(earlier, func(old *Row) bool { return alike(old) && old.Count >= row.Count }); at >= 0 {
		if was := earlier[at].Was; unseen && was != row.outcome() {
			return was
		}
		return ""
	}
	var outcomes []string
	for _, old := range earlier {
		if was := old.outcome(); !alike(old) && !slices.Contains(outcomes, was) {
			outcomes = append(outcomes, was)
		}
	}
	if len(earlier) == 0 {
		return "not cleaned"
	}
	return strings.Join(outcomes, "; ")
}

// outcome is the row's fate in words.
func (r *Row) outcome() string {
	switch {
	case r.ID != "":
		return string(r.Status) + " to " + r.text() + " (" + r.ID + ")"
	case r.Result != "":
		return statusInWords(r.Status) + ", and written as " + r.Result
	}
	return statusInWords(r.Status)
}

func statusInWords(s clean.Status) string {
	if s == clean.Review {
		return "to review"
	}
	return string(s)
}
