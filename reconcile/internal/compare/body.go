package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// hierarchy is one form of a body's name, as Terms.
type hierarchy struct {
	own, qualifier []string
	parents        [][]string
}

// against compares the query with one form of a body's name. The form's last
// unit must be the query's lowest: a parent is never taken for its subunit.
func (q *body) against(form string, file File) Evidence {
	var h hierarchy
	for i, u := range headings.ParseBody(form, false) {
		if i > 0 {
			h.parents = append(h.parents, h.own)
		}
		if h.own = headings.Terms(u.Name); u.Qualifier != "" {
			h.qualifier = append(h.qualifier, headings.Terms("("+u.Qualifier+")")...)
		}
	}
	if len(h.own) == 0 || len(q.terms) == 0 {
		return Evidence{}
	}
	if above, ok := cutEnd(q.terms, h.own); ok {
		return q.againstParents(h, above, Of(SameUnit), file)
	}
	if at := len(q.terms) - len(h.own); at >= 0 && len(without(h.own, q.terms[at:]))+len(without(q.terms[at:], h.own)) == 0 {
		return q.againstParents(h, q.terms[:at], Of(SameUnit, OtherOrder), file)
	}
	return q.againstOtherUnit(h.own, h.parents)
}

// unmatched is what is left when the query's higher units are paired with a form's.
type unmatched struct {
	// rest are the query's words that the form lacks.
	rest []string
	// absent counts the parents that the query lacks, and first is the highest of them.
	absent int
	first  []string
	// located is set unless the query lacks the form's qualifier.
	located bool
}

func (q *body) pair(h hierarchy, above []string) unmatched {
	u := unmatched{rest: slices.Clone(above)}
	for _, parent := range h.parents {
		var ok bool
		if u.rest, ok = cutRun(u.rest, parent); !ok && len(without(parent, q.location)) > 0 {
			if u.absent++; u.absent == 1 {
				u.first = parent
			}
		}
	}
	u.rest, u.located = cutRun(u.rest, h.qualifier)
	u.located = u.located || len(without(h.qualifier, slices.Concat(q.location, q.terms))) == 0
	if isFederal(u.rest) && len(h.parents) == 0 && len(h.qualifier) == 0 {
		u.rest = nil
	}
	return u
}

// againstParents weighs what stands above a unit whose own name agrees.
func (q *body) againstParents(h hierarchy, above []string, facts Facts, file File) Evidence {
	u, parents := q.pair(h, above), slices.Concat(h.parents...)
	extra := len(u.rest) > 0
	if len(without(q.leadOf(len(above)), slices.Concat(parents, h.qualifier, federalTerms))) > 0 {
		// Unless the text has no separators at all, the extra words are part of the name itself.
		if len(q.starts) > 1 || level(u.rest) == 0 {
			return Evidence{}
		}
		facts.AddIf(len(parents) == 0 || u.absent > 0, Unplaced)
	}
	federal := extra && q.isUnderFederalBody(file)
	if u.absent > 0 {
		facts.Add(ParentOmitted)
		facts.AddIf(!q.canSpare(u.absent, u.first, h.own, h.parents, extra, federal), Unplaced)
	}
	if !u.located && (!federal || !isFederal(h.qualifier)) {
		facts.Add(QualifierOmitted)
		facts.AddIf(extra || !isDistinctive(h.own) && (len(parents) == 0 || u.absent > 0) || len(numbers(h.qualifier)) > 0, Unqualified)
	}
	if extra {
		facts.Add(MiddleUnits)
		facts.AddIf(q.joined, SeveralNames)
		facts.AddIf(len(parents) == 0 && (!q.ordered && len(q.starts) > 1 || !isDistinctive(h.own)) || !q.isAbove(u.rest, h.own), Unplaced)
	}
	facts.AddIf(len(without(q.location, slices.Concat(parents, h.own, h.qualifier))) > 0, ExtraAddition)
	if extra && (u.absent > 1 || u.absent == 1 && !isFederal(u.first)) {
		return Evidence{Facts: facts, Unlike: 0.1 * unlikeness(u.rest, parents)}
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
