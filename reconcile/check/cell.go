package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/fold"
	"authrecon/reconcile/profile"
)

// CellResult is the verdict on a cell, which may hold several values.
type CellResult struct {
	Text string
	// Corrected has every safe fix, and keeps the cell's own separators.
	Corrected string
	// Suggestion is Corrected with the suggestions taken too, or "" if there are none.
	Suggestion string
	// Findings are the cell's own: it is empty, repeats a value, or has too many.
	Findings []Finding
	Values   []Result
}

// Report is a cell's verdict as the command and the service print it.
type Report struct {
	Value      string `json:"value"`
	Corrected  string `json:"corrected"`
	Suggestion string `json:"suggestion,omitempty"`
	// Findings are the values', then the cell's own. It is never nil.
	Findings []Finding `json:"findings"`
}

// Report gathers the findings.
func (c CellResult) Report() Report {
	all := []Finding{}
	for _, v := range c.Values {
		all = append(all, v.Findings...)
	}
	return Report{Value: c.Text, Corrected: c.Corrected, Suggestion: c.Suggestion, Findings: append(all, c.Findings...)}
}

// Cell splits a cell at the field's separator and checks its values without an
// index. Where the profile names no separator, headings and codes are split at
// a run of marks such as "||", or else "|" or ";".
func Cell(f *profile.Field, text string) CellResult {
	cell := splitCell(f, text)
	results := make([]Result, len(cell.values))
	for i, value := range cell.values {
		results[i] = Value(f, value, nil)
	}
	return cell.judge(f, results)
}

// maxValues bounds the work on one cell. A paper's list of authors is the longest real one.
const maxValues = 5000

// cell is a text cut into values. gaps[i] stands before values[i], and the last gap ends the text.
type cell struct {
	text         string
	values, gaps []string
}

func separatorOf(f *profile.Field, text string) string {
	if f.Syntax == profile.LanguageNames {
		return ""
	}
	if f.Separator == "" && (constrained(f) || f.Single && f.Kind != profile.Title) {
		if found := cells.Separators(text); len(found) > 0 && found[0] != "\n" {
			return found[0]
		}
	}
	return f.Separator
}

func splitCell(f *profile.Field, text string) cell {
	c := cell{text: text}
	gapStart, separator := 0, separatorOf(f, text)
	if separator != "" && strings.Count(text, separator) > maxValues {
		separator = "" // as one value, it is too long
	}
	for _, s := range cells.Split(text, separator) {
		c.values, c.gaps, gapStart = append(c.values, text[s.Start:s.End]), append(c.gaps, text[gapStart:s.Start]), s.End
	}
	c.gaps = append(c.gaps, text[gapStart:])
	return c
}

// join writes the cell with other values, leaving out those that are "".
func (c cell) join(values []string) string {
	var b strings.Builder
	for i, value := range values {
		if value != "" {
			b.WriteString(c.gaps[i] + value)
		}
	}
	return b.String() + c.gaps[len(values)]
}

func (c cell) judge(f *profile.Field, results []Result) CellResult {
	r := CellResult{Text: c.text, Corrected: c.text, Values: results}
	if len(results) == 0 {
		r.Findings = Value(f, "", nil).Findings
		return r
	}
	corrected, suggested := make([]string, len(results)), make([]string, len(results))
	for i, v := range results {
		corrected[i], suggested[i] = v.Corrected, cmp.Or(v.Suggestion, v.Corrected)
	}
	in := inspection{field: f, text: c.join(corrected)}
	if constrained(f) {
		in.duplicates(c, corrected, suggested)
	}
	if n := len(slices.DeleteFunc(slices.Clone(corrected), func(v string) bool { return v == "" })); f.Single && n > 1 {
		in.fault(profile.NotRepeatable, fmt.Sprintf("The field %s takes one value, and this has %d.", f.Name, n))
	}
	if f.Controlled() {
		c.gaps = slices.Clone(c.gaps)
		first, last := &c.gaps[0], &c.gaps[len(results)]
		*first, *last = strings.TrimLeftFunc(*first, unicode.IsSpace), strings.TrimRightFunc(*last, unicode.IsSpace)
		in.fix(profile.Spacing, c.join(corrected), "There is white space at the start or end of the cell.")
	}
	r.Corrected, r.Findings = in.text, in.findings
	if suggestion := c.join(suggested); !slices.Equal(suggested, corrected) {
		r.Suggestion = suggestion
	}
	for i := range r.Findings {
		finding := &r.Findings[i]
		if finding.Value = c.text; isFixed(*finding) {
			finding.Fix = r.Corrected
		} else if finding.Rule == profile.Duplicate {
			finding.Suggestion = r.Suggestion
		}
	}
	if r.Corrected != r.Text && !slices.Equal(splitCell(f, r.Corrected).values, withoutBlanks(corrected)) {
		r.withdrawFixes()
	}
	return r
}

// withdrawFixes makes suggestions of fixes after which the cell would split in other places.
func (c *CellResult) withdrawFixes() {
	withdraw := func(findings []Finding) {
		for i := range findings {
			findings[i].Fix, findings[i].Suggestion = "", cmp.Or(findings[i].Suggestion, findings[i].Fix)
		}
	}
	c.Corrected, c.Suggestion = c.Text, cmp.Or(c.Suggestion, c.Corrected)
	withdraw(c.Findings)
	for i := range c.Values {
		v := &c.Values[i]
		withdraw(v.Findings)
		if v.Corrected != v.Text {
			v.Corrected, v.Suggestion, v.Established = v.Text, cmp.Or(v.Suggestion, v.Corrected), false
		}
	}
}

// duplicates blanks each repeated value in suggested and, where that is safe, in
// corrected. Two authors of one work can share a name, so undated names stay.
func (in *inspection) duplicates(c cell, corrected, suggested []string) {
	severity := in.field.Severity(profile.Duplicate)
	if severity == profile.Off {
		return
	}
	first := map[string]string{}
	var repeated []string
	mended := true
	for i, value := range corrected {
		key := cmp.Or(headings.Key(value), value)
		earlier, seen := first[key]
		if !seen {
			first[key] = value
			continue
		}
		if len(repeated) < 3 && !slices.Contains(repeated, earlier) {
			repeated = append(repeated, earlier)
		}
		suggested[i] = ""
		if severity != profile.Info && value == earlier && (in.field.Kind != profile.Name || fold.HasDigit(value) || isBody(value)) {
			corrected[i] = ""
		} else {
			mended = false
		}
	}
	if len(repeated) > 0 {
		finding := Finding{Rule: profile.Duplicate, Severity: severity, Message: "The cell repeats “" + strings.Join(repeated, "” and “") + "”."}
		if text := c.join(corrected); mended || text != in.text {
			finding.Fix, in.text = text, text
		}
		in.add(finding)
	}
}
