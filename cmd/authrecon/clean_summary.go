package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"authrecon/reconcile/clean"
)

// describePlan says how the file was read, and what will be done with each column.
func describePlan(name string, plan clean.Plan) string {
	var b strings.Builder
	facts := []string{plan.Label, plan.Encoding, counted(int64(plan.Items), "item"), "profile " + plan.Profile}
	if plan.Encoding == "" {
		facts = append(facts[:1], facts[2:]...)
	}
	w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
	line := func(format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) } // a Builder takes everything
	line("%s", printable(name+": "+strings.Join(facts, ", ")))
	evidence := map[string][]string{}
	for _, c := range plan.Columns {
		if c.Name == "" {
			continue
		}
		if !c.Cleaned() {
			evidence[c.Kind] = append(evidence[c.Kind], printable(c.Name))
			continue
		}
		values := counted(int64(c.Values), "value")
		if c.Separator != "" {
			values += fmt.Sprintf(", split at %q", c.Separator)
		}
		line("  %s\t%s\t%s", printable(c.Name), c.Kind, values)
	}
	if dates := evidence["date"]; len(dates) > 0 {
		line("  The item's year is read from %s.", strings.Join(dates, ", "))
	}
	if others := evidence[""]; len(others) > 0 {
		const shown = 60
		if len(others) > shown {
			others = append(others[:shown], fmt.Sprintf("and %d more", len(others)-shown))
		}
		line("  Passed over: %s.", strings.Join(others, ", "))
	}
	_ = w.Flush()
	return strings.TrimRight(b.String(), "\n")
}

var statusMeanings = []struct {
	status  clean.Status
	meaning string
}{
	{clean.Matched, "sure, and now in the authorised form"},
	{clean.Decided, "as you decided"},
	{clean.Kept, "left as they are, as you decided"},
	{clean.Valid, "established part by part, or in the profile's list"},
	{clean.Review, "have candidates, and need a person"},
	{clean.Conflict, "have an identifier that belongs to another heading"},
	{clean.NotFound, "in no authority that was searched"},
	{clean.Placeholder, "such as Unknown, never matched"},
	{clean.NotSearched, "their field has no loaded authority"},
}

func (a *app) sayCleanSummary(s clean.Summary, f cleanFlags) {
	const shownProblems = 20
	a.say("\n  %-12s %9s %9s", "", "values", "distinct")
	for _, row := range statusMeanings {
		if n := s.Counts[row.status]; n > 0 || row.status == clean.Matched {
			a.say("  %-12s %9s %9s  %s", row.status, formatCount(int64(n)), formatCount(int64(s.Distinct[row.status])), row.meaning)
		}
	}
	a.say("")
	if n := s.Counts[clean.Invalid]; n > 0 {
		a.say("Cells of other fields that break the profile's rules, and were left alone: %s.", formatCount(int64(n)))
	}
	if s.Groups > 0 {
		a.say("Unmatched values that look alike make %s, each with a proposed form.", counted(int64(s.Groups), "group"))
	}
	if s.ProblemCount > 0 {
		a.say("Passed through uncleaned (%s):", formatCount(int64(s.ProblemCount)))
		for _, p := range s.Problems[:min(len(s.Problems), shownProblems)] {
			a.say("  %s", printable(p.Place+": "+p.Message))
		}
		if s.ProblemCount > shownProblems {
			a.say("  and %s more", formatCount(int64(s.ProblemCount-shownProblems)))
		}
	}
	for _, notice := range s.Notices {
		a.say("%s", printable(notice))
	}
	changed := formatCount(int64(s.Changed)) + " of " + counted(int64(s.Values), "value")
	switch {
	case f.dryRun:
		a.say("This would change %s. No cleaned file was written.", changed)
	case f.output == "-":
		a.say("Changed %s.", changed)
	default:
		a.say("Changed %s, and wrote %s.", changed, f.output)
	}
	if f.report != "" && f.report != "-" {
		a.say("In the decision column of %[1]s write an id, a heading, none or keep; then run again with --decisions %[1]s.", f.report)
	} else if f.report == "" && s.Counts[clean.Review]+s.Counts[clean.Conflict]+s.Findings+s.Groups > 0 {
		a.say("To see what needs a person, add --report review.csv.")
	}
}
