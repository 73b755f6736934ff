package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile"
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
	// kept has the items by their number, after an empty one for values that stand before the first.
	kept  []keptItem
	twins map[uint64]uint32
	// rows are the report's, once the values are decided.
	rows []*Value
	// scopes has the record that a row's items point to, if any, and behind the decision that made a row.
	scopes map[*Value]string
	behind map[*Value]*decision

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
		entries: map[entryKey]*entry{}, kept: make([]keptItem, 1), twins: map[uint64]uint32{},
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
	// birth, death and within are from the cells beside the value. within has a line for each larger place.
	birth, death headings.Year
	within       string
}

// beside is what the cells beside the value say of it, or "".
func (k *entryKey) beside() string {
	var said []string
	if k.birth.Known() {
		said = append(said, "born "+yearLabel(k.birth))
	}
	if k.death.Known() {
		said = append(said, "died "+yearLabel(k.death))
	}
	if k.within != "" {
		said = append(said, "in "+strings.ReplaceAll(k.within, "\n", ", "))
	}
	return strings.Join(said, ", ")
}

type entry struct {
	entryKey
	ids []authorities.Link
	// places are the numbers of the value's items, rising. verdicts has one for them all, or one for each.
	places   []uint32
	verdicts []*verdict
}

// verdict is the fate of a value: what the format is told, and the report's row.
type verdict struct {
	outcome  format.Outcome
	row      Value
	decision *decision
	// shown is the row that the report has for it, which other verdicts may share.
	shown *Value
	// scope names the items that come to this verdict by themselves: a record's id, what stands beside the value, or otherItems.
	scope string
	// cited is set if the record cites the item, and so shows who is meant.
	cited bool
	// record and lead are the outcome's records in full, and match is the candidate that either was. They are kept only while deciding.
	record, lead *authorities.Record
	match        *reconcile.Candidate
}

type invalidKey struct {
	field *format.Field
	text  string
}

// verdictIn is nil if the first walk did not meet the value in that item. It accepts a nil entry.
func (e *entry) verdictIn(item int) *verdict {
	if e == nil {
		return nil
	}
	if len(e.verdicts) == 1 {
		return e.verdicts[0]
	}
	if at, ok := slices.BinarySearch(e.places, uint32(item)); ok {
		return e.verdicts[at]
	}
	return nil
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
	r := &Result{Values: append(byFrequency(slices.DeleteFunc(j.rows, func(v *Value) bool { return v.Count == 0 })), byFrequency(j.invalidOrder)...)}
	r.unused, r.decisions, r.behind = j.unusedDecisions(), j.options.Decisions, j.behind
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
		for _, v := range e.verdicts {
			used[v.decision] = true
		}
	}
	unused := slices.DeleteFunc(slices.Clone(j.options.Decisions.rows), func(d *decision) bool { return used[d] })
	// A collection's decisions are expected to be about other exports too.
	if len(unused) > 0 && unused[0].row > 0 {
		j.notice(fmt.Sprintf("%d of the %d decisions fit no value in this file, such as %q in %s.",
			len(unused), j.options.Decisions.Len(), unused[0].value, placeOfRow(unused[0].sheet, unused[0].row)))
	}
	return unused
}
