package clean

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/reconcile/clean/internal/format"
)

// maxAffected bounds the items and values that are listed for one change.
const maxAffected = 1000

// Reading says how much of a file was read. What was not may hold what was looked for.
type Reading struct {
	// Problems are up to 100,000 of the ProblemCount rows, records and files that could not be read.
	Problems     []Problem `json:"problems"`
	ProblemCount int       `json:"problemCount"`
	// Notices tell of other sheets, of columns that were passed over, and of how the file was understood.
	Notices []string `json:"notices"`
}

func (j *Job) reading(plan Plan) Reading {
	notices := slices.Concat(j.document.Describe().Notices, offerNotices(plan.Columns), j.notices)
	read := Reading{Problems: []Problem{}, ProblemCount: j.problemCount, Notices: append([]string{}, notices...)}
	for _, p := range j.problems {
		read.Problems = append(read.Problems, Problem{p.Place, strings.TrimPrefix(p.Message, copiedUnchanged)}) // nothing is written
	}
	return read
}

// ChangesIn is FindChanges without its Reading.
func ChangesIn(ctx context.Context, view *index.View, since time.Time, file File, options Options) ([]*HeadingChange, error) {
	changes, _, err := FindChanges(ctx, view, since, file, options)
	return changes, err
}

// FindChanges lists those of Changes that touch an export, or a report or decisions file.
func FindChanges(ctx context.Context, view *index.View, since time.Time, file File, options Options) ([]*HeadingChange, Reading, error) {
	read := Reading{Problems: []Problem{}, Notices: []string{}}
	all, err := Changes(view, since)
	if err != nil {
		return nil, read, err
	}
	f := newChangeFinder(view, all)
	if rows, ok := linkedRowsIn(file); ok {
		for _, row := range rows {
			f.find(row.text, row.ids, nil, Example{Place: fmt.Sprintf("row %d", row.number)})
		}
	} else if err := f.walk(ctx, file, options); err != nil {
		return nil, read, err
	} else {
		read = f.reading(f.PlanFor(view))
	}
	return slices.DeleteFunc(all, func(c *HeadingChange) bool { return c.Count == 0 }), read, f.failure
}

// changeFinder counts the changes that values are touched by.
type changeFinder struct {
	pass
	reader
	view *index.View
	// byID and byForm have the changes, the latter by the key of the old heading.
	byID, byForm map[string][]*HeadingChange
	failure      error
}

func newChangeFinder(view *index.View, changes []*HeadingChange) *changeFinder {
	f := &changeFinder{view: view, byID: map[string][]*HeadingChange{}, byForm: map[string][]*HeadingChange{}}
	for _, c := range changes {
		f.byID[c.ID] = append(f.byID[c.ID], c)
		f.byForm[headings.Key(c.Old)] = append(f.byForm[headings.Key(c.Old)], c)
	}
	return f
}

func (f *changeFinder) walk(ctx context.Context, file File, options Options) error {
	options.ChangedOnly, options.BatchSize = false, 0
	j, err := Open(ctx, file, options)
	if err != nil {
		return err
	}
	if err := j.Plan().checkCleanable(); err != nil {
		return err
	}
	f.pass = pass{Job: j, stage: "comparing"}
	if err := j.document.Walk(ctx, f); err != nil {
		return blame(ctx, err)
	}
	return nil
}

func (f *changeFinder) Value(v format.Value) *format.Outcome {
	f.findValue(v)
	return &format.Outcome{Text: v.Text}
}

func (f *changeFinder) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(v cellValue) { f.findValue(v.Value) })
}

func (f *changeFinder) findValue(v format.Value) {
	if t := f.fields.treatmentOf(v, false); t.language == "" {
		f.find(v.Text, v.IDs, t.rules.Authorities, Example{f.place(), shorten(strings.TrimSpace(f.item.Title), 160)})
	}
}

// find looks by link, and then by the whole text, by each run of its subdivisions, and by the name before a title.
// A scope of nil is every authority.
func (f *changeFinder) find(text string, ids []authorities.Link, scope []authorities.Authority, item Example) {
	var found []*HeadingChange
	parts := headings.SplitSubject(text)
	if name, _ := citation.CutNameTitle(text); name != "" && len(parts) == 1 {
		parts = []string{name, text[len(name):]}
	}
	covered := make([]bool, len(parts))
	for n := min(len(parts), 12); n > 0; n-- {
		for at := 0; at+n <= len(parts); at++ {
			run := strings.Join(parts[at:at+n], "--")
			for _, c := range f.byForm[headings.Key(run)] {
				linked := slices.Contains(ids, authorities.Link{Scheme: authorities.Scheme(c.Authority), ID: c.ID})
				other := n == len(parts) && slices.ContainsFunc(ids, func(id authorities.Link) bool { return id.Scheme == authorities.Scheme(c.Authority) })
				if !covered[at] && !isNew(c, run) && (linked || !other && (scope == nil || slices.Contains(scope, c.Authority))) {
					if !linked && f.isHeading(c, run) {
						c.Note = "Another record also has the old form as its heading; check which is meant."
					}
					found = append(found, c)
					for i := range n {
						covered[at+i] = true
					}
				}
			}
		}
	}
	for _, id := range ids {
		if changes := f.byID[id.ID]; len(changes) > 0 && !isNew(changes[0], text) && !slices.ContainsFunc(found, func(c *HeadingChange) bool { return c.ID == id.ID }) {
			found = append(found, changes[0])
		}
	}
	for _, c := range found {
		f.count(c, text, item)
	}
}

// isNew reports whether the text is, or starts with, the heading that the record now has.
func isNew(c *HeadingChange, text string) bool {
	if len(c.New) != 1 || c.New[0].ID != c.ID {
		return false
	}
	text, now := strings.TrimSuffix(strings.Join(headings.SplitSubject(text), "--"), "."), strings.TrimSuffix(c.New[0].Heading, ".")
	return text == now || strings.HasPrefix(text, now+"--") && !strings.HasPrefix(c.Old, now+"--")
}

// isHeading reports whether the old form is the heading of another record of the authority.
func (f *changeFinder) isHeading(c *HeadingChange, text string) bool {
	records, err := f.view.Snapshot(c.Authority).Records(shownCandidates+1, index.Key{Field: index.Form, Term: headings.Key(text)})
	f.failure = cmp.Or(f.failure, err)
	return slices.ContainsFunc(records, func(r *authorities.Record) bool {
		return r.ID != c.ID && !r.Cancelled && !r.SubdivisionOnly && r.Heading == c.Old
	})
}

func (f *changeFinder) count(c *HeadingChange, text string, item Example) {
	if c.Count++; c.Count == 1 {
		for _, s := range f.view.Snapshots() {
			if !s.Manifest().IsList() {
				continue
			}
			own, err := s.Records(2, index.Key{Field: index.Form, Term: headings.Key(c.Old)})
			f.failure = cmp.Or(f.failure, err)
			if len(own) != 1 || s.Authority() == c.Authority {
				continue
			}
			if !own[0].GivesWay() && !own[0].Cancelled {
				c.Note = fmt.Sprintf("Your list %s has %q, which cleaning keeps.", s.Authority(), own[0].Heading)
			}
		}
	}
	if len(c.Values) < maxAffected && !slices.Contains(c.Values, text) {
		c.Values = append(c.Values, strings.Clone(text))
	}
	if n := len(c.Items); n < maxAffected && (n == 0 || c.Items[n-1] != item) {
		c.Items = append(c.Items, item)
	}
}

// linkedRow is the heading, or the record, that a row of a report ends in.
type linkedRow struct {
	number int
	text   string
	ids    []authorities.Link
}

// linkedRowsIn is not ok for any other file than a report.
func linkedRowsIn(file File) (rows []linkedRow, ok bool) {
	if file.Size > MaxDecisionsBytes {
		return nil, false
	}
	data, err := io.ReadAll(io.NewSectionReader(file.Data, 0, file.Size))
	if err != nil {
		return nil, false
	}
	r := newDecisionReader()
	r.onRow = func(number int, cell func(string) string) {
		row := linkedRow{number: number, text: cmp.Or(cell("result"), cell("value"))}
		id, answer := cell("uri"), cell("decision")
		if _, isID := authorities.ParseID(answer); isID {
			id, row.text = answer, cell("result")
		} else if !isKeep(answer) && !isNone(answer) && answer != "" {
			row.text = strings.TrimSpace(strings.TrimPrefix(answer, headingPrefix))
		}
		if link, ok := authorities.ParseID(id); ok {
			row.ids = append(row.ids, link)
		}
		rows = append(rows, row)
	}
	err = r.read(data)
	return rows, err == nil
}
