package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// body is a query read as a hierarchy.
type body struct {
	// terms run from the highest unit to the lowest, which is the one meant.
	terms []string
	// starts holds the place in terms at which each unit begins.
	starts []int
	// location is what stood in parentheses, and a place named at the end.
	location []string
	// ordered is set if the units' own words show which end is the lowest.
	ordered bool
	// underAcronym is set if the highest unit is an acronym.
	underAcronym bool
	// joined is set if "and" follows what looks like a whole name.
	joined  bool
	written [][]string
}

func newBody(text string) *body {
	b := &body{}
	for words := strings.Fields(headings.Key(text)); len(words) > 2; words = words[1:] {
		b.joined = b.joined || words[1] == "and" && lexicon.Levels[words[0]] != 0
	}
	b.split(text)
	units := slices.Clone(b.written)
	if len(units) > 1 {
		lead, _, _ := strings.Cut(strings.ReplaceAll(text, ",", " "), " ")
		b.underAcronym = len(units[0]) == 1 && isAcronym(lead)
		var upward bool
		if b.ordered, upward = b.direction(text); upward {
			slices.Reverse(units)
		}
	}
	for _, unit := range units {
		b.starts, b.terms = append(b.starts, len(b.terms)), append(b.terms, unit...)
	}
	return b
}

// split fills in the units as they are written, and the location.
func (b *body) split(text string) {
	var units [][]string
	parsed := headings.ParseBody(text, true)
	for i, u := range parsed {
		terms := headings.Terms(u.Name)
		if u.Qualifier != "" && !isAcronym(u.Qualifier) {
			b.location = append(b.location, headings.Terms("("+u.Qualifier+")")...)
		}
		// An acronym before a name is a parent body: "NASA Ames Research Center".
		if lead, rest, _ := strings.Cut(u.Name, " "); i == 0 && isAcronym(lead) && rest != strings.ToUpper(rest) && len(terms) > 2 && terms[0] == headings.Key(lead) {
			units, terms = append(units, terms[:1:1]), terms[1:]
		}
		switch {
		case len(terms) == 0:
		case i > 0 && i == len(parsed)-1 && headings.IsRegion(u.Name):
			b.location = append(b.location, headings.Terms("("+u.Name+")")...)
			if last := len(units) - 1; last > 0 && len(units[last]) <= 2 && level(units[last]) == 0 {
				b.location, units = append(b.location, units[last]...), units[:last]
			}
		case len(units) > 0 && len(terms) == 1 && lexicon.LegalForms[terms[0]]:
			units[len(units)-1] = append(units[len(units)-1], terms[0])
		default:
			units = append(units, terms)
		}
	}
	b.written = units
}

// direction reports whether the text shows which way its units run, and whether that is from the lowest up.
func (b *body) direction(text string) (known, upward bool) {
	top, bottom := b.written[0], b.written[len(b.written)-1]
	first, last := level(top), level(bottom)
	switch {
	case b.underAcronym, len(headings.ParseBody(text, false)) > 1: // full stops are a cataloguer's, who starts at the top
		return true, false
	case first == 0 || first == last:
		return false, false
	case last == 0 || last > first:
		return last != 0 || first <= departmentLevel, false
	}
	// Neighbouring levels are too loosely named to reverse a hierarchy on.
	upward = last <= departmentLevel || first-last > 1 || len(bottom) > 2 && isFederal(bottom[:2])
	return upward, upward
}

func isAcronym(text string) bool {
	return len(text) > 2 && text == strings.ToUpper(text) && text != strings.ToLower(text) && !strings.ContainsAny(text, ". 0123456789") && !headings.IsRegion(text)
}

// Units lists the terms under which the query's bodies may be filed: each unit,
// and each end of the lowest.
func (q *Query) Units() [][]string {
	b := q.asBody()
	var units [][]string
	for at := len(b.terms) - 1; at >= 0 && len(b.terms)-at <= 12; at-- {
		if len(b.terms)-at > 1 || slices.Contains(b.starts, at) {
			units = append(units, b.terms[at:])
		}
	}
	slices.Reverse(units)
	if len(b.written) > 1 {
		units = append(units, b.written...)
	}
	return units
}
