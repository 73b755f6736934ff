package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile/clean/internal/format"
)

// Limits on what a job keeps in memory.
const (
	// MaxDistinctValues is the most distinct controlled values that a file may have.
	MaxDistinctValues = 2_000_000
	// maxInvalid bounds the report's rows for fields that are not cleaned.
	maxInvalid  = 10_000
	maxProblems = 100
	maxExamples = 3
)

// tally is what a job remembers of its file.
type tally struct {
	items int
	// entries has the distinct values, and order the same as they were met.
	entries map[entryKey]*entry
	order   []*entry
	// years numbers the items' years, which entries refer to.
	years    map[headings.Year]uint32
	yearList []headings.Year
	// dated counts the items of each exact year, and names the distinct names.
	dated map[int]int
	names int
	// described is set if any item has a title, or two names.
	described bool

	met      []*format.Field
	valuesIn map[*format.Field]int
	// samples are the first values of each field.
	samples map[*format.Field][]string

	invalid      map[invalidKey]*Value
	invalidOrder []*Value
	problems     []Problem
	problemCount int
	// reported has the problems met so far, up to a limit: both walks meet them.
	reported map[Problem]bool
	notices  []string
	changed  int
}

func newTally() *tally {
	return &tally{
		entries: map[entryKey]*entry{}, years: map[headings.Year]uint32{}, dated: map[int]int{},
		samples: map[*format.Field][]string{}, valuesIn: map[*format.Field]int{}, invalid: map[invalidKey]*Value{}, reported: map[Problem]bool{},
	}
}

// entryKey is all that a value's fate depends on, but for its item's year, title and other names.
type entryKey struct {
	treatment *treatment
	text      string
	// identifier is the file's identifiers for the value, as the report shows them.
	identifier string
	earlier    format.Status
	// lead is the length of format.Value.Lead.
	lead int
	// role is what the person did, where that tells a trade.
	role string
}

type entry struct {
	entryKey
	ids []authorities.Link
	// years are those of the value's items, in the order of their numbers.
	years []uint32
	// verdicts has one for all years, or one for each.
	verdicts []*verdict
	// open is set for a name that an item's title or other names could settle.
	open *openName
}

// verdict is the fate of a value: what the format is told, and the report's row.
type verdict struct {
	outcome  format.Outcome
	row      Value
	decision *decision
	// record and lead are the whole of the outcome's, and first the candidate that it was. They are kept only until the gate is passed.
	record, lead *authorities.Record
	first        []Candidate
	// open says that the matcher's answer could change with the item, and settled that the item gave it.
	open, settled bool
}

type invalidKey struct {
	field *format.Field
	text  string
}

func (e *entry) verdictIn(year uint32) *verdict {
	if at, ok := slices.BinarySearch(e.years, year); ok && len(e.verdicts) > 1 {
		return e.verdicts[at]
	}
	return e.verdicts[0]
}

func (e *entry) allVerdicts() []*verdict {
	if e.open == nil {
		return e.verdicts
	}
	return slices.Concat(e.verdicts, e.open.verdicts)
}

func identifierOf(ids []authorities.Link) string {
	if len(ids) == 0 {
		return ""
	}
	texts := make([]string, len(ids))
	for i, id := range ids {
		texts[i] = cmp.Or(id.URI(), string(id.Scheme)+":"+id.ID)
	}
	slices.Sort(texts)
	return strings.Join(slices.Compact(texts), " ")
}

func (t *tally) notice(message string) {
	if !slices.Contains(t.notices, message) {
		t.notices = append(t.notices, message)
	}
}

// result puts the verdicts together, once the second walk has counted them.
func (j *Job) result(plan Plan) *Result {
	byFrequency := func(values []*Value) []*Value {
		slices.SortStableFunc(values, func(a, b *Value) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Value, b.Value)) })
		return values
	}
	// What is cleaned comes before what is only checked.
	r := &Result{Values: append(byFrequency(j.reportRows()), byFrequency(j.invalidOrder)...)}
	r.unused = j.unusedDecisions()
	r.Summary = Summary{
		Plan: plan, Changed: j.changed, Counts: map[Status]int{}, Distinct: map[Status]int{}, Groups: groupLookalikes(r.Values),
		Problems: append([]Problem{}, j.problems...), ProblemCount: j.problemCount, Notices: append(slices.Clone(plan.Notices), j.notices...),
	}
	for _, v := range r.Values {
		r.Summary.Counts[v.Status] += v.Count
		r.Summary.Distinct[v.Status]++
		if v.Status != Invalid {
			r.Summary.Values += v.Count
		}
		if len(v.Findings) > 0 {
			r.Summary.Findings++
		}
	}
	return r
}

func (j *Job) unusedDecisions() []*decision {
	if j.options.Decisions == nil {
		return nil
	}
	used := map[*decision]bool{}
	for _, e := range j.order {
		for _, v := range e.allVerdicts() {
			used[v.decision] = true
		}
	}
	unused := slices.DeleteFunc(slices.Clone(j.options.Decisions.rows), func(d *decision) bool { return used[d] })
	if len(unused) > 0 {
		j.notice(fmt.Sprintf("%d of the %d decisions fit no value in this file, such as %q in row %d.",
			len(unused), j.options.Decisions.Len(), unused[0].value, unused[0].row))
	}
	return unused
}

// reportRows has one row for all the verdicts that a value shares.
func (t *tally) reportRows() []*Value {
	type sameValue struct{ kind, text, identifier string }
	type row struct {
		*verdict
		years []uint32
	}
	byValue := make(map[sameValue][]*row, len(t.order))
	var rows []*Value
	for _, e := range t.order {
		key := sameValue{string(e.treatment.kind), e.text, e.identifier}
		for i, v := range e.verdicts {
			if v.row.Count == 0 {
				continue
			}
			at := slices.IndexFunc(byValue[key], func(r *row) bool { return r.agrees(v) })
			if at < 0 {
				at, byValue[key], rows = len(byValue[key]), append(byValue[key], &row{verdict: v}), append(rows, &v.row)
			} else if r := byValue[key][at]; r.verdict != v && !slices.Contains(e.verdicts[:i], v) {
				r.row.absorb(&v.row)
			}
			if r := byValue[key][at]; len(e.verdicts) > 1 {
				r.years = append(r.years, e.years[i])
			} else {
				r.years = append(r.years, e.years...)
			}
		}
	}
	rows = append(rows, t.settledRows()...)
	for _, same := range byValue {
		for _, r := range same {
			if r.decision != nil && r.decision.years != "" {
				r.row.Years = r.decision.years
			} else if len(same) > 1 && !slices.ContainsFunc(same, func(other *row) bool { return other != r && slices.Contains(other.years, r.years[0]) }) {
				r.row.Years = t.yearLabels(r.years)
			}
		}
	}
	return rows
}

func (t *tally) yearLabels(years []uint32) string {
	labels := make([]string, len(years))
	for i, y := range years {
		labels[i] = yearLabel(t.yearList[y])
	}
	slices.Sort(labels)
	return strings.Join(slices.Compact(labels), "; ")
}

// agrees reports whether two verdicts on one value ask the same of a reviewer.
func (v *verdict) agrees(other *verdict) bool {
	best := func(v *verdict) string {
		if v.row.Status != Review || len(v.row.Candidates) == 0 {
			return ""
		}
		return v.row.Candidates[0].ID
	}
	return v.row.Status == other.row.Status && v.row.Result == other.row.Result && v.row.ID == other.row.ID &&
		v.decision == other.decision && v.row.Items == other.row.Items && v.settled == other.settled && best(v) == best(other)
}

func (v *Value) absorb(other *Value) {
	v.Count += other.Count
	for _, field := range other.Fields {
		if !slices.Contains(v.Fields, field) {
			v.Fields = append(v.Fields, field)
		}
	}
	for _, f := range other.Findings {
		v.addFinding(f)
	}
	v.Examples = append(v.Examples, other.Examples[:min(len(other.Examples), maxExamples-len(v.Examples))]...)
}

func (v *Value) addFinding(f Finding) {
	if !slices.ContainsFunc(v.Findings, func(have Finding) bool { return have.Rule == f.Rule }) {
		v.Findings = append(slices.Clip(v.Findings), f)
	}
}
