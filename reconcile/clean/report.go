package clean

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/table"
	"authrecon/internal/vocabulary"
)

// shownCandidates is the number of candidates that a report has room for.
const shownCandidates = 3

var reportColumns = []string{
	"count", "value", "status", "decision", "result", "uri", "proposed", "group", "reason",
	"candidate 1", "id 1", "candidate 2", "id 2", "candidate 3", "id 3",
	"findings", "example", "kind", "fields", "years", "identifier", "version", "doubt", "items",
}

// WriteReport writes the values as CSV for a spreadsheet. Once its decision
// column is filled in, ReadDecisions reads it. It carries on every decision that
// the job was given, with a count of 0 for those that fitted no value.
func (r *Result) WriteReport(w io.Writer) error {
	text, err := table.MarkedUTF8().Encode(w)
	if err != nil {
		return err
	}
	out := csv.NewWriter(text)
	out.UseCRLF = true
	err = out.Write(reportColumns)
	for _, v := range r.Values {
		err = cmp.Or(err, out.Write(v.reportRow()))
	}
	for _, d := range r.unused {
		v := Value{
			Value: d.value, Decision: d.answer, Kind: d.kind, Fields: d.fields, Years: d.years, Identifier: d.identifier, Items: d.items,
			Reason: "An earlier decision; the value is not in this file.",
		}
		err = cmp.Or(err, out.Write(v.reportRow()))
	}
	out.Flush()
	return cmp.Or(err, out.Error(), text.Close())
}

func (v *Value) reportRow() []string {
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
			row = append(row, v.Candidates[i].Label, v.Candidates[i].reportID())
		} else {
			row = append(row, "", "")
		}
	}
	version := reportVersion
	if v.Items != "" {
		version = itemsVersion
	}
	var findings []string
	for _, f := range v.Findings {
		findings = append(findings, fmt.Sprintf("%s [%s]", f.Message, f.Rule))
	}
	row = append(row, strings.Join(findings, " | "), example, v.Kind, strings.Join(v.Fields, "; "), v.Years, v.Identifier, version, v.Doubt, v.Items)
	for i := range row {
		row[i] = table.Guard(strings.ToValidUTF8(row[i], "\ufffd"))
	}
	return row
}

// reportID is an id that a spreadsheet will not take for a number.
func (c Candidate) reportID() string {
	switch {
	case c.Authority == authorities.VIAF:
		return c.URI
	case vocabulary.MayBeList(c.Authority):
		return string(c.Authority) + ":" + c.ID
	}
	return c.ID
}
