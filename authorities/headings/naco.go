// Package headings normalises and parses headings: people, bodies, places and
// subject strings. The same code reads a publisher's headings at load time and
// a user's strings at run time. It does no I/O.
package headings

import (
	"strings"

	"authrecon/internal/fold"
)

// Subfield is one part of a MARC field.
type Subfield struct {
	Code byte
	Text string
}

// NACOField applies the PCC's Authority File Comparison Rules (2009) to a MARC
// heading field, in lower case. Two headings conflict if the results are equal.
func NACOField(tag string, field []Subfield) []Subfield {
	var normal []Subfield
	for _, sub := range field {
		control := '0' <= sub.Code && sub.Code <= '9' || sub.Code == 'i' || sub.Code == 'w'
		// In a meeting's name $e is a unit; elsewhere it is a relator.
		if control || sub.Code == 'e' && !strings.HasSuffix(tag, "11") {
			continue
		}
		text := strings.TrimSpace(fold.CutNonFiling(sub.Text))
		if text == "" {
			continue
		}
		key := NACO(text, sub.Code == 'a')
		if key == "" {
			key = strings.Join(strings.Fields(strings.ToLower(text)), " ")
		}
		normal = append(normal, Subfield{sub.Code, key})
	}
	return normal
}

// NACO normalises the text of one subfield, in lower case. It decides whether
// headings conflict and is too strict for searching: see Key.
func NACO(text string, keepFirstComma bool) string { return fold.NACO(text, keepFirstComma) }
