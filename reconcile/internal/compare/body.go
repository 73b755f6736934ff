package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// bodyPair is the value against a form that is read as a hierarchy of units.
type bodyPair struct {
	*termPair
	// own is the form's lowest unit, and found the value's terms for it.
	own, found []int
	parents    [][]int
	// underFederal is set if the value names the United States, or a body of it, above the unit.
	underFederal bool
	// underAgency is set if one of the units that the form lacks is a department or a known body of the United States.
	underAgency bool
}

// asBody wants the form's last unit to be the value's lowest, so that a parent is never taken for its subunit.
func (p *termPair) asBody() bool {
	units := split(p.theirs, places(p.theirs, func(_ int, t reading.Term) bool { return !t.Aside }), func(a, b reading.Term) bool { return a.Unit != b.Unit })
	if len(units) == 0 {
		return false
	}
	b := bodyPair{termPair: p, own: units[len(units)-1], parents: units[:len(units)-1]}
	if !b.pairOwnName() || p.mine.Terms[b.found[0]].Aside {
		return false
	}
	absent := slices.DeleteFunc(slices.Clone(b.parents), p.pairRun)
	qualifiers := split(p.theirs, places(p.theirs, func(_ int, t reading.Term) bool { return t.Aside }), otherPiece)
	qualifiers = slices.DeleteFunc(qualifiers, p.pairRun)
	if !b.higherUnits() {
		return false
	}
	b.absentParents(absent)
	for _, qualifier := range qualifiers {
		p.claimTheirs(feature.QualifierOmitted, qualifier...)
		federal := slices.Equal(texts(p.theirs, qualifier), federalTerms) && (b.underFederal || isNationalName(texts(p.theirs, b.own)))
		p.features.AddIf(!federal, feature.Unqualified)
	}
	b.checkOrder()
	p.features.AddIf(!p.features.Has(feature.OtherUnit), feature.SameUnit)
	if p.features.Has(feature.OtherUnit, feature.Unplaced) {
		p.features.Scale(feature.WordsUnlike, unlikeness(reading.Telling(p.mine.Terms), reading.Telling(p.theirs.Terms))*unlikeUnits)
	}
	return true
}

func (b *bodyPair) isDistinctive() bool { return isDistinctive(texts(b.theirs, b.own)) }

// pairOwnName finds the lowest unit's name, with or without its legal form, or its words in another order at the end.
func (b *bodyPair) pairOwnName() bool {
	if b.found = b.findRun(b.own); b.found == nil {
		if last := len(b.own) - 1; last > 0 && lexicon.LegalForms[b.theirs.Terms[b.own[last]].Text] {
			b.claimTheirs(feature.LegalForm, b.own[last])
			b.own = b.own[:last]
			b.found = b.findRun(b.own)
		}
	}
	if b.found != nil {
		return b.pairRun(b.own)
	}
	all := b.myFree()
	b.found = all[max(len(all)-len(b.own), 0):]
	if len(b.found) == 0 {
		return false
	}
	b.pairInOrder(b.found, b.own)
	b.coverAll(feature.OtherOrder)
	b.features.Add(feature.Renamed)
	return !slices.ContainsFunc(b.own, func(j int) bool { return b.theirPartner[j] == unclaimed })
}

// higherUnits claims what else the value has. It reports false if that is part of the name itself.
func (b *bodyPair) higherUnits() bool {
	extras := split(b.mine, b.myFree(), func(x, y reading.Term) bool {
		return x.Piece != y.Piece || slices.ContainsFunc(b.mine.Terms, func(t reading.Term) bool { return !t.Small && t.First > x.Last && t.Last < y.First })
	})
	b.underFederal = slices.ContainsFunc(extras, b.isFederalBody) || slices.ContainsFunc(extras, b.namesCountry) ||
		len(b.parents) > 0 && b.isFederal(b.parents[0]) && b.theirPartner[b.parents[0][0]] >= 0
	b.underAgency = b.underFederal && slices.ContainsFunc(extras, b.isDepartment)
	unitEnd := -1
	for _, extra := range extras {
		terms, first, last := texts(b.mine, extra), b.mine.Terms[extra[0]], b.mine.Terms[extra[len(extra)-1]]
		joinsName := first.Piece == b.mine.Terms[b.found[len(b.found)-1]].Piece && extra[0] > b.found[0] ||
			last.Piece == b.mine.Terms[b.found[0]].Piece && extra[0] < b.found[0]
		switch {
		case len(terms) == 1 && lexicon.LegalForms[terms[0]]:
			b.claimMine(feature.LegalForm, extra...)
		case first.Aside && b.isOwnAcronym(extra):
			b.claimMine(feature.OwnAcronym, extra...)
			b.value.spare(wordsOf(first), reading.Brackets)
		case first.Aside, headings.IsRegion(b.value.text(run{first.First, last.Last})) && !slices.Equal(terms, federalTerms):
			b.claimMine(feature.ExtraAddition, extra...)
		case joinsName && (extra[0] > b.found[0] || !b.isFederalBody(extra) && !b.isAcronym(extra)):
			return false
		case b.kind == authorities.Place, len(b.parents) == 0 && headings.IsRegion(b.Heading):
			return false // a state is no unit of whatever stands before it
		case !b.isAbove(extra):
			b.claimMine(feature.OtherUnit, extra...)
		default:
			b.claimMine(feature.MiddleUnits, extra...)
			// A unit's name may have commas of its own: "Office of Air, Noise, and Radiation".
			goesOn := unitEnd >= 0 && b.underFederal && !slices.ContainsFunc(b.mine.Terms[unitEnd+1:extra[0]], func(t reading.Term) bool { return !t.Small })
			if isUnit := goesOn || level(terms) != 0 || b.isFederalBody(extra) || b.underFederal && b.isAcronym(extra); isUnit && b.maySkip(extra) {
				unitEnd = extra[len(extra)-1]
			} else {
				b.features.Add(feature.Unplaced)
			}
			b.value.spare(run{first.First, last.Last}, reading.Dash|reading.Separator)
		}
	}
	return true
}

// isDepartment reports whether terms of the value name a department, or a body that is known to be federal.
func (b *bodyPair) isDepartment(mine []int) bool {
	return b.isFederalBody(mine) || level(texts(b.mine, mine)) == lexicon.Levels["department"]
}

func (b *bodyPair) isFederal(theirs []int) bool {
	return slices.Equal(texts(b.theirs, theirs), federalTerms)
}

// isFederalBody reports whether terms of the value are the United States, a body that the file has directly under it, or an acronym such as USDA.
func (b *bodyPair) isFederalBody(mine []int) bool {
	terms := texts(b.mine, mine)
	if b.isAcronym(mine[:1]) && strings.HasPrefix(terms[0], "us") {
		return true
	}
	if b.namesCountry(mine) {
		if terms = terms[len(federalTerms):]; len(terms) == 0 {
			return true
		}
	}
	return level(terms) != 0 && len(terms) > 1 && b.file.HasName(slices.Concat(federalTerms, terms))
}

// namesCountry reports whether terms of the value start with the United States.
func (b *bodyPair) namesCountry(mine []int) bool {
	return len(mine) >= len(federalTerms) && slices.Equal(texts(b.mine, mine[:len(federalTerms)]), federalTerms)
}

// isAcronym is true of one word in capitals, in a value that has small letters too.
func (b *bodyPair) isAcronym(mine []int) bool {
	written := b.value.Spelling(b.mine.Terms[mine[0]].First)
	return len(mine) == 1 && len(written) > 2 && written == strings.ToUpper(written) && b.query.Bare != strings.ToUpper(b.query.Bare)
}

// isAbove reports whether a unit of the value can be above the one that was found: by its place, or plainly by its kind.
func (b *bodyPair) isAbove(extra []int) bool {
	theirs, mine := level(texts(b.theirs, b.own)), level(texts(b.mine, extra))
	if extra[0] < b.found[0] {
		if len(b.parents) > 0 && extra[0] < b.theirPartner[b.parents[0][0]] {
			// It stands before the heading's highest unit, so the value runs from the bottom, unless it repeats the country.
			return b.namesCountry(extra) && mine < theirs
		}
		// Units that start at the top and end with this one run downwards, however those between are named.
		all, top := places(b.mine, func(_ int, t reading.Term) bool { return !t.Aside }), level(reading.Telling(b.mine.Pieces()[0]))
		fromTheTop := (b.underFederal || top != 0 && top < theirs) && extra[0] > all[0] && all[len(all)-1] == b.found[len(b.found)-1]
		return fromTheTop || theirs == 0 || mine < theirs || b.isFederalBody(extra) && mine == theirs
	}
	// Full stops are a cataloguer's, who starts at the top. Neighbouring levels are too loosely named to reverse a hierarchy on.
	fromTheBottom := b.found[0] == b.firstTerm() && b.mine.Terms[extra[0]].Unit == 0
	return fromTheBottom && mine != 0 && (mine+1 < theirs || mine < theirs && b.isFederalBody(extra))
}

func (b *bodyPair) firstTerm() int {
	return slices.IndexFunc(b.mine.Terms, func(t reading.Term) bool { return !t.Small })
}

// maySkip reports whether a heading would leave out this higher unit. It does so only where the name is
// the only one of its kind under the parent that it keeps: a federal agency's, or a distinctive one.
func (b *bodyPair) maySkip(extra []int) bool {
	// A body after the one that was found may be a second body, unless the value names the heading's own parent.
	if namesParent := len(b.parents) > 0 && b.theirPartner[b.parents[0][0]] >= 0; extra[0] > b.found[0] && !namesParent {
		return false
	}
	// Nothing in a heading without a parent or a qualifier could confirm one.
	if len(b.parents) == 0 {
		return b.underFederal && b.isDistinctive() && slices.ContainsFunc(b.theirs.Terms, func(t reading.Term) bool { return t.Aside || isNational(t.Text) })
	}
	// A department above the agency that both name is one that LC leaves out.
	if agency := b.theirPartner[b.parents[len(b.parents)-1][0]]; len(b.parents) > 1 && b.isFederal(b.parents[0]) && extra[0] < agency && b.isDepartment(extra) {
		return true
	}
	if directlyFederal := len(b.parents) == 1 && b.isFederal(b.parents[0]); directlyFederal {
		return b.underAgency && len(b.own) > 1
	}
	return b.isDistinctive()
}

func isNational(term string) bool { return term == "national" || term == "federal" }

// isNationalName reports whether a name says by itself that it is no state's or city's.
func isNationalName(terms []string) bool {
	return slices.ContainsFunc(terms, isNational) && isDistinctive(terms)
}

// absentParents claims the higher units that the value lacks. Only the United States may go unsaid, and only where
// the rest is no state's: the value names a federal body, or has a national name, or agrees in two distinctive units.
func (b *bodyPair) absentParents(absent [][]int) {
	for _, parent := range absent {
		b.claimTheirs(feature.ParentOmitted, parent...)
		rest := texts(b.theirs, slices.Concat(slices.Concat(b.parents[1:]...), b.own))
		plainlyFederal := b.underFederal || isNationalName(rest) || len(b.parents) > 1 && b.isDistinctive() && isDistinctive(texts(b.theirs, b.parents[1]))
		b.features.AddIf(!b.isFederal(parent) || !plainlyFederal, feature.Unplaced)
	}
}

// checkOrder lets the units run from the top or from the bottom, with the body's own name at one end.
func (b *bodyPair) checkOrder() {
	before, after := false, false
	for _, parent := range b.parents {
		if at := b.theirPartner[parent[0]]; at >= 0 && !b.mine.Terms[at].Aside {
			before, after = before || at < b.found[0], after || at > b.found[0]
			if at > b.found[0] && b.mine.Terms[at-1].Small && b.myPartner[at-1] == unclaimed { // "Library of Yale University"
				b.claimMine(feature.Reordered, at-1)
			} else if at > b.found[0] && b.mine.Terms[at].Piece == b.mine.Terms[b.found[0]].Piece {
				b.features.Add(feature.OtherOrder)
			}
		}
	}
	b.features.AddIf(after, feature.Reordered)
	b.features.AddIf(after && before, feature.OtherUnit)
}

// isOwnAcronym is true of the "(NASA)" after the name that it stands for.
func (b *bodyPair) isOwnAcronym(mine []int) bool {
	initials := ""
	for _, i := range b.found {
		initials += b.mine.Terms[i].Text[:1]
	}
	return len(mine) == 1 && len(initials) > 2 && b.value.Spelling(b.mine.Terms[mine[0]].First) == strings.ToUpper(initials)
}

// level is a unit's rank, from 1 for the highest, or 0 if its words do not tell. "Office of the University
// Architect" is named by its first word, and "University Press Office" by its last.
func level(unit []string) int {
	if len(unit) >= len(federalTerms) && slices.Equal(unit[:len(federalTerms)], federalTerms) {
		if unit = unit[len(federalTerms):]; len(unit) == 0 {
			return 1
		}
	}
	if len(unit) == 0 {
		return 0
	}
	if l := lexicon.Levels[unit[0]]; l != 0 && (l > 1 || lexicon.Levels[unit[len(unit)-1]] == 0) {
		return l
	}
	for _, word := range slices.Backward(unit) {
		if l := lexicon.Levels[word]; l != 0 {
			return l
		}
	}
	return 0
}

var (
	tellingWords = feature.Count("telling_words")
	unlikeUnits  = feature.Setting("unlike_units")
)

// isDistinctive reports whether a body's name says more than what kind of body it
// is, as "Soil Conservation Service" does and "First Baptist Church" does not.
func isDistinctive(terms []string) bool {
	telling, kind := 0, false
	for _, term := range terms {
		switch {
		case lexicon.Levels[term] != 0 || lexicon.LegalForms[term] || lexicon.BodyKinds[term]:
			kind = true
		case !lexicon.EverydayWords[term]:
			telling++
		}
	}
	return telling >= tellingWords && kind || telling >= 2*tellingWords
}

// isGeneric reports whether a name is one that a body has in every town: "St. Luke's Hospital", "First Baptist Church".
func isGeneric(name *reading.Phrase) bool {
	terms, kind := reading.Telling(name.Terms), false
	for i, term := range terms {
		isKind := lexicon.Levels[term] != 0 || lexicon.BodyKinds[term]
		if kind = kind || isKind; !isKind && !lexicon.EverydayWords[term] && (i == 0 || terms[i-1] != "saint") {
			return false
		}
	}
	return kind
}
