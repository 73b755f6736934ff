package model

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/marc"
)

var (
	usageBar = regexp.MustCompile(`(?i)\bnot (?:valid for use|to be used|used) as an? (?:\w+ )?(subject|subdivision)\b`)
	// duplicateNote is how cataloguers mark a record that waits to be deleted, and name the one that stays.
	duplicateNote = regexp.MustCompile(`\b(?i:duplicate|deletion)\b.*\b(?i:in favou?r of)\b.*?\b(n[bors]? {0,2}\d{8,10})\b`)
	// usageTarget is the heading that such a note goes on to name.
	usageTarget = regexp.MustCompile(`(?:entered under|[Uu]se the heading|[Uu]se instead|; use|\. Use):? (\p{Lu}.*?)$`)
)

// readUsage takes from a live record's notes what they say of its use: a bar, the record that it duplicates, or a reference's explanation.
func readUsage(r *authorities.Record, notes []string) {
	if r.Cancelled {
		return
	}
	slices.Sort(notes)
	for _, note := range notes {
		// The patterns are slow, and few notes have their words.
		lower := strings.ToLower(note)
		var bar []string
		if strings.Contains(lower, " as a") {
			bar = usageBar.FindStringSubmatch(note)
		}
		switch {
		case r.Reference:
			r.Note = strings.TrimSpace(r.Note + " " + note)
		case strings.Contains(lower, "in favo") && duplicateNote.MatchString(note):
			if id := strings.ReplaceAll(duplicateNote.FindStringSubmatch(note)[1], " ", ""); id != r.ID {
				r.Successors, r.Note = append(r.Successors, id), cmp.Or(r.Note, note)
			}
		case bar == nil:
		case strings.EqualFold(bar[1], "subdivision"):
			r.NotSubdivision, r.Note = true, cmp.Or(r.Note, note)
		default:
			r.NotSubject, r.Note = true, note
			if m := usageTarget.FindStringSubmatch(note); m != nil {
				if r.SubjectHeading = m[1]; !marc.EndsInAbbreviation(m[1]) {
					r.SubjectHeading = strings.TrimSuffix(m[1], ".")
				}
			}
		}
	}
}
