package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

var unlikeStart = feature.Setting("unlike_start")

// asPhrase compares any heading as a run of words: a topic, a title, a body's whole name.
func (p *termPair) asPhrase() bool {
	if p.kind == authorities.Topic || p.kind == authorities.Genre {
		p.tellingMarks |= reading.Comma // "Science, fiction" is a list of two words
	}
	mine, theirs := p.chooseOrders()
	inOrder := p.pairInOrder(mine, theirs)
	qualifierOmitted := p.isWholeQualifier()
	if qualifierOmitted {
		theirs = slices.DeleteFunc(p.theirFree(), func(j int) bool { return !p.theirs.Terms[j].Aside })
		p.claimTheirs(feature.QualifierOmitted, theirs...)
	}
	if !p.legalForms() && !p.respaced() && !p.mistyped() {
		return p.asSimilar()
	}
	p.features.AddIf(qualifierOmitted && !p.isFederalQualifier(theirs), feature.Unqualified)
	if !inOrder {
		p.coverAll(feature.OtherOrder)
		p.features.AddIf(p.isBody(), feature.Renamed)
	}
	p.features.AddIf(p.readsAsOneName(), feature.RunOn)
	if p.features.Has(feature.Misspelt, feature.LettersExchanged, feature.DoubtfulSpelling) {
		p.features.Add(feature.NearWords)
	} else {
		p.features.Add(feature.SameWords)
	}
	return true
}

// chooseOrders gives the terms of both sides in the order in which they are compared. One side may be put
// in natural order: "Architecture, Regency", "Hastings, Battle of, England, 1066".
func (p *termPair) chooseOrders() (mine, theirs []int) {
	mine, theirs = p.myFree(), p.theirFree()
	fits := func(a, b []int) bool {
		differing := 0
		for k := 0; k < len(a) && k < len(b); k++ {
			if !p.isFreeAndSame(a[k], b[k]) {
				differing++
			}
		}
		return differing <= 1 && len(a) > 1 && len(b) >= len(a)
	}
	if fits(mine, theirs) || len(mine) > len(theirs) {
		return mine, theirs
	}
	for _, natural := range uninverted(p.theirs, theirs) {
		if fits(mine, natural) {
			p.features.Add(feature.Inverted)
			return mine, natural
		}
	}
	for _, natural := range uninverted(p.mine, mine) {
		if fits(natural, theirs) {
			p.features.Add(feature.Inverted)
			p.tellingMarks &^= reading.Comma
			return natural, theirs
		}
	}
	return mine, theirs
}

// uninverted lists the orders that terms have once the first few pieces between commas are reversed.
func uninverted(phrase *reading.Phrase, terms []int) (orders [][]int) {
	if !strings.Contains(phrase.Text.Text, ",") {
		return nil
	}
	pieces := split(phrase, terms, otherPiece)
	for n := 2; n <= len(pieces); n++ {
		if start := phrase.Terms[pieces[n-1][0]]; start.Aside || start.Unit > 0 {
			break
		}
		natural := slices.Clone(pieces)
		slices.Reverse(natural[:n])
		orders = append(orders, slices.Concat(natural...))
	}
	return orders
}

// pairInOrder pairs the terms that are the same, and reports whether they come in one order.
func (p *termPair) pairInOrder(mine, theirs []int) (inOrder bool) {
	inOrder, next := true, 0
	for _, i := range mine {
		same := func(j int) bool { return p.theirPartner[j] == unclaimed && p.isFreeAndSame(i, j) }
		if at := slices.IndexFunc(theirs[next:], same); at >= 0 {
			p.pair(0, i, theirs[next+at])
			next += at + 1
		} else if at = slices.IndexFunc(theirs, same); at >= 0 {
			p.pair(0, i, theirs[at])
			inOrder = false
		}
	}
	return inOrder
}

// isWholeQualifier reports whether the form has words in parentheses, and the value none of them.
func (p *termPair) isWholeQualifier() bool {
	found := false
	for j, t := range p.theirs.Terms {
		if t.Aside && p.theirPartner[j] != unclaimed {
			return false
		}
		found = found || t.Aside
	}
	return found && !slices.ContainsFunc(p.mine.Terms, func(t reading.Term) bool { return t.Aside })
}

// isFederalQualifier is true of the "(U.S.)" after a distinctive, national name. Any other qualifier shows that the name alone is not enough.
func (p *termPair) isFederalQualifier(qualifier []int) bool {
	name := places(p.theirs, func(_ int, t reading.Term) bool { return !t.Aside })
	return p.kind == authorities.Corporate && slices.Equal(texts(p.theirs, qualifier), federalTerms) && isNationalName(texts(p.theirs, name))
}

// legalForms claims an Inc. or Ltd. on either side, and reports whether nothing else is left.
func (p *termPair) legalForms() bool {
	mine, theirs := p.myFree(), p.theirFree()
	hasOther := func(phrase *reading.Phrase, terms []int) bool {
		return slices.ContainsFunc(terms, func(at int) bool { return !lexicon.LegalForms[phrase.Terms[at].Text] })
	}
	if hasOther(p.mine, mine) || hasOther(p.theirs, theirs) {
		return false
	}
	p.claimMine(feature.LegalForm, mine...)
	p.claimTheirs(feature.LegalForm, theirs...)
	return true
}

// respaced claims "Base ball" for "Baseball". La Marche and Lamarche are two families, and 1 2 is not 12.
func (p *termPair) respaced() bool {
	mine, theirs := p.myFree(), p.theirFree()
	if len(mine) == 0 || len(theirs) == 0 || len(mine) == len(theirs) {
		return false
	}
	value := run{p.mine.Terms[mine[0]].First, p.mine.Terms[mine[len(mine)-1]].Last}
	form := run{p.theirs.Terms[theirs[0]].First, p.theirs.Terms[theirs[len(theirs)-1]].Last}
	letters := fold.Squash(p.value.text(value))
	if letters != fold.Squash(p.form.text(form)) || fold.HasDigit(letters) {
		return false
	}
	difference := feature.Corrected
	if p.isFamily() {
		difference = feature.DoubtfulSpelling
	}
	p.claim(difference, value, form)
	for i := mine[0]; i <= mine[len(mine)-1]; i++ {
		p.myPartner[i] = theirs[0]
	}
	for j := theirs[0]; j <= theirs[len(theirs)-1]; j++ {
		p.theirPartner[j] = mine[0]
	}
	return true
}

// mistyped claims the one word that is left on each side, if the one is a typo of the other.
func (p *termPair) mistyped() bool {
	mine, theirs := p.myFree(), p.theirFree()
	if len(mine) != 1 || len(theirs) != 1 {
		return false
	}
	a, b := p.mine.Terms[mine[0]], p.theirs.Terms[theirs[0]]
	// A typo at the end of a word may have changed how its plural was read.
	asWritten := reading.TypoBetween(p.value.Words[a.First].Key, p.form.Words[b.First].Key) != reading.NoTypo
	switch {
	case !asWritten && reading.TypoBetween(a.Text, b.Text) == reading.NoTypo:
		return false
	case asWritten || len(p.mine.Terms) > 1:
		p.pair(p.judgeTypo(a, b), mine[0], theirs[0])
	default:
		p.pair(feature.DoubtfulSpelling, mine[0], theirs[0])
	}
	return true
}

// readsAsOneName is true where the value has lost the form's parentheses, and so says something else: West Virginia for "West (Va.)".
func (p *termPair) readsAsOneName() bool {
	for j, t := range p.theirs.Terms {
		i := p.theirPartner[j]
		if j == 0 || i <= 0 || !t.Aside || p.theirs.Terms[j-1].Aside || p.mine.Terms[i].Piece != p.mine.Terms[i-1].Piece {
			continue
		}
		inSmallLetters := p.isCapitalised() && fold.StartsLower(p.value.Spelling(p.mine.Terms[i].First))
		if inSmallLetters || j == 1 && lexicon.LeadWords[p.theirs.Terms[0].Text] {
			return true
		}
	}
	return false
}

// asSimilar offers a heading that has some of the value's words.
func (p *termPair) asSimilar() bool {
	mine, theirs := reading.Telling(p.mine.Terms), reading.Telling(p.theirs.Terms)
	unlike := unlikeness(mine, theirs)
	isAside := func(t reading.Term) bool { return t.Aside }
	if slices.ContainsFunc(p.mine.Terms, isAside) || slices.ContainsFunc(p.theirs.Terms, isAside) {
		// What a heading is weighs more than what qualifies it.
		bare := func(phrase *reading.Phrase) []string {
			return texts(phrase, places(phrase, func(_ int, t reading.Term) bool { return !t.Aside }))
		}
		unlike = min(unlike, (unlike+unlikeness(bare(p.mine), bare(p.theirs)))/2)
	}
	if unlike > mostUnlike {
		return false
	}
	// Cataloguers browse from the left, and a heading that says more beats one that says less.
	if reading.KinshipOf(mine[0], theirs[0]) == reading.Unrelated {
		unlike += unlikeStart
	}
	if len(theirs) < len(mine) {
		unlike += unlikeStart
	}
	p.features = feature.Set{}
	p.coverAll(feature.Similar)
	p.features.Scale(feature.WordsUnlike, unlike)
	p.features.AddIf(numbersDiffer(mine, theirs), feature.NumberDiffers)
	return true
}

func numbersDiffer(mine, theirs []string) bool {
	return slices.ContainsFunc(theirs, fold.HasDigit) &&
		slices.ContainsFunc(mine, func(term string) bool { return fold.HasDigit(term) && !slices.Contains(theirs, term) })
}
