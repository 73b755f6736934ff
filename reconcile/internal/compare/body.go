package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// against compares the query with one form of a body's name. The form's last
// unit must be the query's lowest: a parent is never taken for its subunit.
func (q *body) against(form string, file File) Evidence {
	var units [][]string
	var qualifier []string
	for _, u := range headings.ParseBody(form, false) {
		units = append(units, headings.Terms(u.Name))
		if u.Qualifier != "" {
			qualifier = append(qualifier, headings.Terms("("+u.Qualifier+")")...)
		}
	}
	if len(units) == 0 || len(q.terms) == 0 {
		return Evidence{}
	}
	own, parents := units[len(units)-1], units[:len(units)-1]
	facts := Of(SameUnit)
	above, ok := cutEnd(q.terms, own)
	if at := len(q.terms) - len(own); !ok && at >= 0 && len(without(own, q.terms[at:]))+len(without(q.terms[at:], own)) == 0 {
		above, ok = q.terms[:at], true
		facts.Add(OtherOrder)
	}
	if !ok {
		return q.againstOtherUnit(own, parents)
	}
	rest, absent := slices.Clone(above), 0
	var first []string
	for _, parent := range parents {
		if rest, ok = cutRun(rest, parent); !ok && len(without(parent, q.location)) > 0 {
			if absent++; absent == 1 {
				first = parent
			}
		}
	}
	rest, located := cutRun(rest, qualifier)
	located = located || len(qualifier) == 0 || len(without(qualifier, slices.Concat(q.location, q.terms))) == 0
	if len(rest) > 0 && isFederal(rest) && len(parents) == 0 && len(qualifier) == 0 {
		rest = nil
	}
	if lead := q.leadOf(len(above)); len(without(without(lead, append(slices.Concat(parents...), qualifier...)), federalTerms)) > 0 {
		// Unless the text has no separators at all, the extra words are part of the name itself.
		if len(q.starts) > 1 || level(rest) == 0 {
			return Evidence{}
		}
		if len(parents) == 0 || absent > 0 {
			facts.Add(Unplaced)
		}
	}
	if len(rest) > 0 && q.joined {
		facts.Add(SeveralNames)
	}
	federal := len(rest) > 0 && q.isUnderFederalBody(file)
	if absent > 0 {
		facts.Add(ParentOmitted)
		if !q.canSpare(absent, first, own, parents, len(rest) > 0, federal) {
			facts.Add(Unplaced)
		}
	}
	if !located && (!federal || !isFederal(qualifier)) {
		facts.Add(QualifierOmitted)
		if len(rest) > 0 || !isDistinctive(own) && (len(parents) == 0 || absent > 0) || len(numbers(qualifier)) > 0 {
			facts.Add(Unqualified)
		}
	}
	if len(rest) > 0 {
		facts.Add(MiddleUnits)
		if len(parents) == 0 && (!q.ordered && len(q.starts) > 1 || !isDistinctive(own)) || !q.isAbove(rest, own) {
			facts.Add(Unplaced)
		}
	}
	if len(without(q.location, slices.Concat(append(slices.Clip(units), qualifier)...))) > 0 {
		facts.Add(ExtraAddition)
	}
	if absent > 0 && len(rest) > 0 && (absent > 1 || !isFederal(first)) {
		return Evidence{Facts: facts, Unlike: 0.1 * unlikeness(rest, slices.Concat(parents...))}
	}
	return Evidence{Facts: facts}
}

// isAbove reports whether the units that a heading leaves out can be above its own.
// The last of them must not be named like its equal or its subunit.
func (q *body) isAbove(rest, own []string) bool {
	if len(q.starts) < 2 {
		return true
	}
	previous := q.terms[q.starts[len(q.starts)-2]:q.starts[len(q.starts)-1]]
	return len(without(previous, rest)) > 0 || level(own) == 0 || level(previous) < level(own)
}

// leadOf is what stands before a place in terms, within the same unit.
func (q *body) leadOf(at int) []string {
	start := 0
	for _, s := range q.starts {
		if s <= at {
			start = s
		}
	}
	return q.terms[start:at]
}

// canSpare reports whether a name identifies the body without the parents that it
// lacks. Federal agencies are cited without their country, and a distinctive
// unit without the levels between it and a parent that is named.
func (q *body) canSpare(absent int, first, own []string, parents [][]string, others, federal bool) bool {
	switch {
	case others:
		return federal && absent == 1 && isFederal(first)
	case absent == 1 && isFederal(first):
		return isDistinctive(own) || len(parents) > 1
	}
	return absent < len(parents) && isDistinctive(own)
}

// isUnderFederalBody reports whether the query's highest unit is a body of the United States.
func (q *body) isUnderFederalBody(file File) bool {
	top := q.terms
	if len(q.starts) > 1 {
		top = top[:q.starts[1]]
	}
	return len(top) >= 2 && isFederal(top[:2]) || q.underAcronym && strings.HasPrefix(top[0], "us") ||
		file.HasName(slices.Concat(federalTerms, top))
}

// againstOtherUnit offers a body that the query names, but not as its lowest unit.
func (q *body) againstOtherUnit(own []string, parents [][]string) Evidence {
	for i, unit := range q.written {
		// One word, such as a surname or a state, is no sign of a body.
		if _, ok := cutEnd(unit, own); !ok || len(q.written) == 1 || len(own) == 1 && len(parents) == 0 {
			continue
		}
		// "Library, Yale University" has no other reading if the rest is just the parents.
		if others := slices.Concat(q.written[1:]...); i == 0 && len(unit) == len(own) && len(parents) > 0 &&
			len(without(others, slices.Concat(parents...))) == 0 && len(without(slices.Concat(parents...), others)) == 0 {
			return Evidence{Facts: Of(SameUnit, Reordered)}
		}
		return Evidence{Facts: Of(OtherUnit), Unlike: unlikeness(q.terms, append(slices.Concat(parents...), own...)) / 3}
	}
	return Evidence{}
}

var federalTerms = strings.Fields(unitedStates)

func isFederal(terms []string) bool { return slices.Equal(terms, federalTerms) }

// cutEnd takes a name off the end of terms, with or without its legal form.
func cutEnd(terms, name []string) (before []string, ok bool) {
	bare := func(t []string) []string {
		if n := len(t); n > 2 && lexicon.LegalForms[t[n-1]] {
			return t[:n-1]
		}
		return t
	}
	terms, name = bare(terms), bare(name)
	at := len(terms) - len(name)
	if len(name) == 0 || at < 0 || !slices.Equal(terms[at:], name) {
		return nil, false
	}
	return terms[:at], true
}

// cutRun removes the first run of words from terms, in place.
func cutRun(terms, run []string) ([]string, bool) {
	for at := 0; len(run) > 0 && at+len(run) <= len(terms); at++ {
		if slices.Equal(terms[at:at+len(run)], run) {
			return slices.Delete(terms, at, at+len(run)), true
		}
	}
	return terms, false
}
