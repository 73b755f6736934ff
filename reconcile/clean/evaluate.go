package clean

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/profile"
)

// Trial says how much harder than they are an evaluation makes a file's personal names.
type Trial struct {
	// StripDates takes off the dates, and DirectOrder gives the name as a title page would.
	StripDates, DirectOrder bool
	// NoItems withholds the items' titles, years, other names and roles.
	NoItems bool
}

// Evaluation is how the matcher does on values whose links it was not shown. Each distinct value and link counts once.
type Evaluation struct {
	Fields []FieldScore `json:"fields"`
	All    FieldScore   `json:"all"`
	// Unchecked values link to an authority that is not loaded, or not searched for their field.
	Unchecked int          `json:"unchecked"`
	Wrong     []WrongMatch `json:"wrong"`
	Reading
}

// FieldScore counts linked values. Answerable ones have their record loaded. The rates are per cent.
type FieldScore struct {
	Field      string `json:"field"`
	Values     int    `json:"values"`
	Answerable int    `json:"answerable"`
	Matches    int    `json:"matches"`
	// First and Matched are shares of the answerable, and Precision of the matches.
	First     float64 `json:"first"`
	Matched   float64 `json:"matched"`
	Precision float64 `json:"precision"`

	first, right int
}

// WrongMatch is a sure match to another record than the file's.
type WrongMatch struct {
	Place string `json:"place"`
	Field string `json:"field"`
	// Value is as the file has it, and Asked as the matcher got it.
	Value string    `json:"value"`
	Asked string    `json:"asked"`
	Link  string    `json:"link"`
	Got   Candidate `json:"got"`
}

// linkedValue is one question, and then its answer.
type linkedValue struct {
	WrongMatch
	treatment *treatment
	query     reconcile.Query
	ids       []authorities.Link

	checked, answerable, first, matched bool
}

// Evaluate takes the place of Run. It hides the links that the file has, matches the values, and compares.
func (j *Job) Evaluate(ctx context.Context, view *index.View, trial Trial) (*Evaluation, error) {
	d := &decider{Job: j, view: view, checker: check.New(view, j.options.Policy), matcher: reconcile.New(view, j.options.Policy)}
	if err := d.prepare(ctx); err != nil {
		return nil, err
	}
	walk := &examiner{pass: pass{Job: j, stage: "comparing"}, trial: trial, seen: map[[2]string]bool{}}
	if err := j.document.Walk(ctx, walk); err != nil {
		return nil, blame(ctx, err)
	}
	if len(walk.values) == 0 {
		unread := ""
		if j.problemCount > 0 {
			unread = fmt.Sprintf(". Not read: %d, such as %s: %s", j.problemCount, j.problems[0].Place, j.problems[0].Message)
		}
		return nil, inputErrorf(`no name or subject that was read has a link; give MARC with $0, MODS with valueURI, or a table with a column such as "Creator URI"%s`,
			strings.Join(append([]string{unread}, j.reading(j.Plan()).Notices...), "\n"))
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(max(j.options.Workers, 0), runtime.GOMAXPROCS(0)))
	for i, v := range walk.values {
		j.options.OnProgress(Progress{"matching", i, len(walk.values)})
		group.Go(func() error { return d.examine(ctx, v) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	e := evaluationOf(walk.values)
	e.Reading = j.reading(j.Plan())
	return e, nil
}

// examiner is the walk that collects the linked values, each with its first item.
type examiner struct {
	pass
	reader
	trial  Trial
	seen   map[[2]string]bool
	values []*linkedValue
}

func (x *examiner) Value(v format.Value) *format.Outcome {
	x.add(v, false)
	return &format.Outcome{Text: v.Text}
}

func (x *examiner) Cell(cell format.Value, earlier []format.Earlier) format.Cell {
	return visitCell(cell, earlier, func(v cellValue) { x.add(v.Value, true) })
}

func (x *examiner) add(v format.Value, inCell bool) {
	key := [2]string{strings.Clone(v.Text), identifierOf(v.IDs)}
	if len(v.IDs) == 0 || x.seen[key] || len(v.Text) > reconcile.MaxQueryBytes {
		return
	}
	x.seen[key] = true
	q := reconcile.Query{Text: x.trial.disguise(key[0], v), Limit: 1}
	if !x.trial.NoItems {
		known := (&entry{entryKey: x.key(v, "", inCell)}).cluesIn(&keptItem{clues: cluesOf(x.item)})
		q.Year, q.Title, q.With, q.Role = known.year, known.title, known.names(), v.Role
		q.Established = v.Established && !x.trial.StripDates && !x.trial.DirectOrder
	}
	x.values = append(x.values, &linkedValue{
		WrongMatch: WrongMatch{Place: x.place(), Field: v.Field.Name, Value: key[0], Asked: q.Text, Link: key[1]},
		treatment:  x.fields.treatmentOf(v, inCell), query: q, ids: slices.Clone(v.IDs),
	})
}

// disguise changes only what reads as a person's name in inverted form.
func (t Trial) disguise(text string, v format.Value) string {
	typed := len(v.Types) > 0 && v.Types[0] != authorities.Name
	p := headings.ParsePersonHeading(text)
	if typed && v.Types[0] != authorities.Person || !typed && v.Field.Kind != profile.Name && !p.Dates.Known() || p.Rest != "" || strings.Contains(text, "--") {
		return text
	}
	if before, dates, after := headings.CutDates(text); t.StripDates && dates.Known() {
		text = strings.TrimRight(strings.TrimRight(before, ", ")+after, ", ")
	}
	if !t.DirectOrder || p.Order != headings.Inverted || p.Epithet != "" {
		return text
	}
	text = strings.Join(strings.Fields(strings.Join(slices.Concat(p.Titles, []string{p.Forenames, p.Particle, p.Surname, p.Suffix}), " ")), " ")
	if p.Dates.Known() && !t.StripDates {
		text += ", " + p.Dates.Text
	}
	return text
}

func (d *decider) examine(ctx context.Context, v *linkedValue) error {
	// The matcher knows what a link stands for: a record, one that has replaced it, or its twin in another authority.
	var right []authorities.Link
	for _, id := range v.ids {
		v.checked = v.checked || slices.Contains(v.treatment.loaded, authorities.Authority(id.Scheme))
		if len(v.treatment.loaded) == 0 {
			return nil
		}
		named, err := d.matcher.Match(ctx, reconcile.Query{IDs: []authorities.Link{id}, Authorities: v.treatment.loaded})
		if err != nil {
			return err
		}
		for _, c := range named {
			if compare.NamesPart(c.Record, v.Value) {
				v.checked = false // the link is that of the main heading
				return nil
			}
			right = append(right, c.Record.Self())
		}
	}
	v.answerable = len(right) > 0
	v.checked = v.checked || v.answerable
	found, err := d.checker.Match(ctx, v.treatment.rules, v.query)
	if err != nil || len(found) == 0 || found[0].Record == nil {
		return err
	}
	identity, err := d.view.Identity(found[0].Record)
	v.first = slices.ContainsFunc(append(slices.Clip(identity.Links), found[0].Record.Self()), func(l authorities.Link) bool {
		return slices.Contains(right, l) || slices.Contains(v.ids, l)
	})
	v.matched, v.Got = found[0].Match, candidateOf(found[0])
	return err
}

func evaluationOf(values []*linkedValue) *Evaluation {
	e := &Evaluation{All: FieldScore{Field: "all"}, Fields: []FieldScore{}, Wrong: []WrongMatch{}}
	for _, v := range values {
		if !v.checked {
			e.Unchecked++
			continue
		}
		at := slices.IndexFunc(e.Fields, func(s FieldScore) bool { return s.Field == v.Field })
		if at < 0 {
			at, e.Fields = len(e.Fields), append(e.Fields, FieldScore{Field: v.Field})
		}
		e.Fields[at].add(v)
		if e.All.add(v); v.matched && !v.first {
			e.Wrong = append(e.Wrong, v.WrongMatch)
		}
	}
	return e
}

func (s *FieldScore) add(v *linkedValue) {
	count := func(n *int, holds bool) {
		if holds {
			*n++
		}
	}
	percent := func(part, whole int) float64 { return math.Round(1000*float64(part)/float64(max(whole, 1))) / 10 }
	s.Values++
	count(&s.Answerable, v.answerable || v.first)
	count(&s.Matches, v.matched)
	count(&s.first, v.first)
	count(&s.right, v.first && v.matched)
	s.First, s.Matched, s.Precision = percent(s.first, s.Answerable), percent(s.right, s.Answerable), percent(s.right, s.Matches)
}
