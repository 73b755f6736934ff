package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"text/tabwriter"

	"authrecon/internal/exportname"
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
	read := map[string][]string{}
	var offered []clean.Column
	for _, c := range plan.Columns {
		switch {
		case c.Name == "":
		case c.Cleaned():
			line("  %s\t%s\t%s", printable(c.Name), c.Kind, printable(describeColumn(c, plan)))
		case c.Offer != "":
			offered = append(offered, c)
		case c.EvidenceFor == "":
			read[c.Kind] = append(read[c.Kind], printable(c.Name))
		}
	}
	if dates := read["date"]; len(dates) > 0 {
		line("  The item's year is read from %s.", strings.Join(dates, ", "))
	}
	if others := read[""]; len(others) > 0 {
		const shown = 60
		if len(others) > shown {
			others = append(others[:shown], fmt.Sprintf("and %d more", len(others)-shown))
		}
		line("  Passed over: %s.", strings.Join(others, ", "))
	}
	if len(offered) > 0 {
		line("  Unsure, and so not cleaned. To clean one, add its flag:")
	}
	const shownOffers = 12
	for _, c := range offered[:min(len(offered), shownOffers)] {
		line("    --column %s\t%s", printable(shellWord(c.Name+"="+c.Offer)), printable(samplesOf(c)))
	}
	if len(offered) > shownOffers {
		line("    and %d more, which the summary names", len(offered)-shownOffers)
	}
	_ = w.Flush()
	return strings.TrimRight(b.String(), "\n")
}

func describeColumn(c clean.Column, plan clean.Plan) string {
	text := counted(int64(c.Values), "value")
	if c.Separator != "" {
		text += fmt.Sprintf(", split at %q", c.Separator)
	}
	if c.Recognised != "" {
		text += ", recognised by its " + c.Recognised
	}
	var beside []string
	for _, other := range plan.Columns {
		if (other.EvidenceFor == c.Name || slices.Contains(c.Within, other.Name)) && !slices.Contains(beside, other.Name) {
			beside = append(beside, other.Name)
		}
	}
	if len(beside) > 0 {
		text += "; with " + strings.Join(beside, ", ")
	}
	return text
}

func samplesOf(c clean.Column) string {
	var samples []string
	for _, sample := range c.Samples[:min(len(c.Samples), 2)] {
		samples = append(samples, fmt.Sprintf("%.40q", sample))
	}
	return "such as " + strings.Join(samples, ", ")
}

// shellWord quotes a file's text so that it stays text when it is pasted into a command line.
func shellWord(text string) string {
	switch {
	case runtime.GOOS == "windows":
		// No quoting suits both of its shells, so a character that either would act on is left for the user to type.
		return `"` + strings.NewReplacer(`"`, "?", "%", "?", "$", "?", "`", "?", "“", "?", "”", "?", "„", "?").Replace(text) + `"`
	case strings.ContainsAny(text, "\"$`\\!"):
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return `"` + text + `"`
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
	a.sayUnread("Passed through uncleaned", s.Problems, s.ProblemCount, s.Notices)
	if s.ProblemCount > shownProblems && f.report == "" {
		a.say("A report lists all that was passed through.")
	}
	changed := formatCount(int64(s.Changed)) + " of " + counted(int64(s.Values), "value")
	switch {
	case f.dryRun:
		a.say("This would change %s. No cleaned file was written.", changed)
	case f.output == "-":
		a.say("Changed %s.", changed)
	case f.writesSeveral() && f.folder == "":
		written := exportname.Numbered(f.output, 1)
		if s.Files > 1 {
			written += " to " + exportname.Numbered(f.output, s.Files)
		}
		a.say("Changed %s, and wrote %s.", changed, written)
	default:
		a.say("Changed %s, and wrote %s.", changed, f.output)
	}
	if f.report != "" && f.report != "-" {
		a.say("In the decision column of %[1]s write an id, a heading, none or keep; then run again with --decisions %[1]s.", f.report)
	} else if f.report == "" && s.Counts[clean.Review]+s.Counts[clean.Conflict]+s.Findings+s.Groups > 0 {
		a.say("To see what needs a person, add --report review.csv.")
	}
}

const shownProblems = 20

// sayUnread tells of the rows, records and files that could not be read, and gives the notices.
func (a *app) sayUnread(lead string, problems []clean.Problem, count int, notices []string) {
	if count > 0 {
		a.say("%s (%s):", lead, formatCount(int64(count)))
	}
	for _, p := range problems[:min(len(problems), shownProblems)] {
		a.say("  %s", printable(p.Place+": "+p.Message))
	}
	if count > shownProblems {
		a.say("  and %s more", formatCount(int64(count-shownProblems)))
	}
	for _, notice := range notices {
		a.say("%s", printable(notice))
	}
}
