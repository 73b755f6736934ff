package clean

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/internal/table"
	"authrecon/internal/vocabulary"
)

// shownCandidates is the number of candidates that a report has room for.
const shownCandidates = 3

// notRead is the status of a report's row for a part of the file that could not be read. Its value is the place.
const notRead Status = "not read"

// reportColumns only ever grows at its end, for those who read a report by position.
var reportColumns = []string{
	"count", "value", "status", "decision", "result", "uri", "proposed", "group", "reason",
	"candidate 1", "id 1", "candidate 2", "id 2", "candidate 3", "id 3",
	"findings", "example", "kind", "fields", "years", "identifier", "version", "doubt", "items",
	"probability", "worth", "item key", "decided by", "decided at", "note",
}

// Worth is the number of links that a decision on the value can be expected to bring: its count times its
// probability. A conflict is worth its whole count, and a value that needs no decision nothing.
func (v *Value) Worth() float64 {
	switch v.Status {
	case Conflict:
		return float64(v.Count)
	case Review, NotFound:
		return float64(v.Count) * v.Probability
	}
	return 0
}

// SortByWorth puts first the values that are to be reviewed, those that are worth most at the top. Otherwise the order stays.
func (r *Result) SortByWorth() {
	waits := func(v *Value) int {
		if v.Status == Review || v.Status == Conflict {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(r.Values, func(a, b *Value) int { return cmp.Or(waits(b)-waits(a), cmp.Compare(b.Worth(), a.Worth())) })
}

// WriteReport writes the values as CSV for a spreadsheet. Once its decision column is filled in, ReadDecisions reads it. It
// carries on every decision that the job was given, with a count of 0 for those that fitted no value, and the user's own columns.
func (r *Result) WriteReport(w io.Writer) error {
	text, err := table.MarkedUTF8().Encode(w)
	if err != nil {
		return err
	}
	given := cmp.Or(r.decisions, &Decisions{})
	out := csv.NewWriter(text)
	out.UseCRLF = true
	write := func(row []string) {
		for i := range row {
			row[i] = table.Guard(strings.ToValidUTF8(row[i], "\ufffd"))
		}
		err = cmp.Or(err, out.Write(row))
	}
	write(slices.Concat(reportColumns, given.ownColumns))
	remarks := indexRemarks(given.remarks)
	for _, v := range r.Values {
		beside := r.behind[v]
		if beside == nil {
			beside = remarks.take(v)
		}
		write(v.reportRow(beside, given.ownColumns))
	}
	for _, d := range slices.Concat(r.unused, remarks.left(given.remarks)) {
		v := Value{Value: d.value, Decision: d.answer, Kind: d.kind, Fields: d.fields, Years: d.years, Identifier: d.identifier, Items: d.items, Item: d.item}
		if len(r.Values) > 0 {
			v.Reason = "From earlier work; it applies to no value in this file."
		}
		write(v.reportRow(d, given.ownColumns))
	}
	for _, p := range r.Problems {
		write((&Value{Value: p.Place, Status: notRead, Reason: p.Message}).reportRow(nil, given.ownColumns))
	}
	out.Flush()
	return cmp.Or(err, out.Error(), text.Close())
}

// Write writes the decisions alone, in the form of a report.
func (d *Decisions) Write(w io.Writer) error {
	return (&Result{decisions: d, unused: d.rows}).WriteReport(w)
}

// remarkIndex has the remarks that are not yet beside a row of the report, by their values.
type remarkIndex map[string][]*decision

func indexRemarks(remarks []*decision) remarkIndex {
	byValue := remarkIndex{}
	for _, d := range remarks {
		byValue[ValueKey(d.value)] = append(byValue[ValueKey(d.value)], d)
	}
	return byValue
}

// take gives the remark on a row, or nil. One of the same scope comes first.
func (index remarkIndex) take(v *Value) *decision {
	if len(index) == 0 {
		return nil
	}
	key := ValueKey(v.Value)
	scope := &decision{kind: v.Kind, fields: v.Fields, years: v.Years, identifier: v.Identifier, items: strings.ToLower(v.Items)}
	at := slices.IndexFunc(index[key], scope.sameScope)
	if at < 0 {
		at = slices.IndexFunc(index[key], func(d *decision) bool { return d.kind == "" || d.kind == v.Kind })
	}
	if at < 0 {
		return nil
	}
	remark := index[key][at]
	index[key] = slices.Delete(index[key], at, at+1)
	return remark
}

func (index remarkIndex) left(all []*decision) []*decision {
	return slices.DeleteFunc(slices.Clone(all), func(d *decision) bool { return !slices.Contains(index[ValueKey(d.value)], d) })
}

// reportRow takes what the user wrote beside the value, which may be nil.
func (v *Value) reportRow(beside *decision, ownColumns []string) []string {
	result, group, example := "", "", ""
	if v.Result != v.Value {
		result = v.Result
	}
	if v.Group > 0 {
		group = strconv.Itoa(v.Group)
	}
	if len(v.Examples) > 0 {
		example = strings.TrimSuffix(v.Examples[0].Place+": "+v.Examples[0].Title, ": ")
	}
	row := []string{strconv.Itoa(v.Count), v.Value, string(v.Status), v.Decision, result, cmp.Or(v.URI, v.ID), v.Proposed, group, v.Reason}
	for i := range shownCandidates {
		if i < len(v.Candidates) {
			row = append(row, v.Candidates[i].Label, v.Candidates[i].Answer())
		} else {
			row = append(row, "", "")
		}
	}
	var findings []string
	for _, f := range v.Findings {
		findings = append(findings, fmt.Sprintf("%s [%s]", f.Message, f.Rule))
	}
	row = append(row, strings.Join(findings, " | "), example, v.Kind, strings.Join(v.Fields, "; "), v.Years, v.Identifier, strconv.Itoa(v.version()), v.Doubt, v.Items,
		decimal(v.Probability), decimal(v.Worth()), v.Item)
	return append(row, cmp.Or(beside, &decision{}).writtenBeside(ownColumns)...)
}

func (v *Value) version() int {
	switch {
	case v.Item != "":
		return itemVersion
	case v.Items != "":
		return itemsVersion
	}
	return reportVersion
}

// decimal is empty for nothing.
func decimal(x float64) string {
	if x == 0 {
		return ""
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

// writtenBeside is the last cells of a row: who decided and when, the note, and the user's own.
func (d *decision) writtenBeside(ownColumns []string) []string {
	row := append([]string{d.by, "", d.note}, make([]string, len(ownColumns))...)
	if !d.at.IsZero() {
		row[1] = d.at.UTC().Format(time.RFC3339)
	}
	own := row[len(row)-len(ownColumns):]
	for _, cell := range d.columns {
		own[slices.Index(ownColumns, cell.Column)] = cell.Text
	}
	return row
}

// Answer is the decision that chooses the candidate: an id that a spreadsheet will not take for a number.
func (c Candidate) Answer() string {
	switch {
	case c.Authority == authorities.VIAF:
		return c.URI
	case vocabulary.MayBeList(c.Authority):
		return string(c.Authority) + ":" + c.ID
	}
	return c.ID
}
