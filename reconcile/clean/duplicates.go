package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// mergeRule is that of the finding on rows, in a list of agents or terms, that are one.
const mergeRule = "merge"

// reportDuplicates gives each set a finding on its values, and tells of the first few.
func (j *Job) reportDuplicates(r *Result) {
	const shownSets = 10
	if len(j.duplicates) == 0 {
		return
	}
	byText := map[string][]*Value{}
	for _, v := range r.Values {
		byText[v.Value] = append(byText[v.Value], v)
	}
	s := &r.Summary
	s.Notices = append(s.Notices, fmt.Sprintf("Sets of duplicates to merge: %d. Merge them before you load their links, since an identifier belongs on one record only.", len(j.duplicates)))
	for i, d := range j.duplicates {
		message, id := describeDuplicates(d), ""
		if i < shownSets {
			s.Notices = append(s.Notices, message)
		}
		if d.Outcome.Record != nil {
			id = d.Outcome.Record.ID
		}
		for _, row := range d.Rows {
			for _, v := range byText[row.Text] {
				if v.ID != id || slices.ContainsFunc(v.Findings, func(f Finding) bool { return f.Message == message }) {
					continue
				}
				if len(v.Findings) == 0 {
					s.Findings++
				}
				v.Findings = append(slices.Clip(v.Findings), Finding{mergeRule, string(profile.Warning), message})
			}
		}
	}
}

func describeDuplicates(d format.Duplicates) string {
	const shownRows = 20
	var places []string
	for _, row := range d.Rows[:min(len(d.Rows), shownRows)] {
		places = append(places, row.Label)
	}
	if len(d.Rows) > shownRows {
		places = append(places, fmt.Sprintf("%d more", len(d.Rows)-shownRows))
	}
	rows := strings.Join(places[:len(places)-1], ", ") + " and " + places[len(places)-1]
	if r := d.Outcome.Record; r != nil {
		return fmt.Sprintf("Duplicates to merge: %s are the one record %q, %s.", rows, r.Heading, cmp.Or(r.URI(), r.ID))
	}
	return fmt.Sprintf("Perhaps duplicates to merge: %s come to the same heading, %q. They may be namesakes.", rows, d.Outcome.Text)
}
