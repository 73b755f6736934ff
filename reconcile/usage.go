package reconcile

import (
	"fmt"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/index"
)

// Notes tells of the reference records whose wording is the text's. They are never candidates, but say where to look.
func Notes(view *index.View, text string) (notes []string, err error) {
	for _, s := range view.Snapshots() {
		records, err := s.Records(mostClaims, index.Key{Field: index.Form, Term: headings.Key(text)})
		if err != nil {
			return nil, err
		}
		for _, r := range records {
			if r.Reference {
				notes = append(notes, strings.TrimSpace(fmt.Sprintf("In %s, “%s” is only a reference, and no heading. %s", r.Authority.Title(), r.Heading, r.Note)))
			}
		}
	}
	return notes, nil
}
