package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// asPlace reads "Athens (Ga.)", "Athens, GA" and "Georgia--Athens" alike. Every level that either side gives must agree.
func (p *termPair) asPlace() bool {
	name := ownName(p.theirs)
	mine := ownName(p.mine)
	if len(name) == 0 || len(mine) < len(name) || !p.pairName(mine[:len(name)], name) {
		return false
	}
	larger := split(p.theirs, p.theirFree(), otherPiece)
	regions := p.form.regionsAmong(p.theirs, append(slices.Clone(larger), name)...)
	if p.kind != authorities.Place && len(p.form.regionsAmong(p.theirs, larger...)) == 0 {
		return false
	}
	omitted := slices.DeleteFunc(slices.Clone(larger), p.pairRun)
	// In "Albany (N.Y.)" the state needs no word for its kind.
	isStateWord := func(phrase *reading.Phrase, piece, own []int) bool {
		t := phrase.Terms[piece[0]]
		return len(piece) == 1 && (t.Text == "state" || t.Text == "province") && t.Aside && piece[0] != own[len(name)-1]+1
	}
	for _, piece := range omitted {
		if isStateWord(p.theirs, piece, name) {
			p.claimTheirs(feature.Abbreviation, piece...)
		} else {
			p.claimTheirs(feature.QualifierOmitted, piece...)
			p.features.Add(feature.Unqualified)
		}
	}
	for _, piece := range split(p.mine, p.myFree(), otherPiece) {
		text := strings.Join(texts(p.mine, piece), " ")
		switch {
		case piece[0] > 0 && p.mine.Terms[piece[0]].Piece == p.mine.Terms[mine[0]].Piece:
			return false // the name goes on: Kansas City is no place in Kansas
		case level(strings.Fields(strings.TrimSuffix(text, " company"))) != 0 && !lexicon.PlaceKinds[p.mine.Terms[piece[len(piece)-1]].Text]:
			return false // it is a body of the place
		case isStateWord(p.mine, piece, mine):
			p.claimMine(feature.Abbreviation, piece...)
		case slices.ContainsFunc(regions, func(region string) bool { return lexicon.IsCountryOf(text, region) }):
			p.claimMine(feature.CountryAdded, piece...)
		case p.features.Has(feature.Unqualified):
			p.claimMine(feature.AdditionDiffers, piece...)
		case p.recordNames(text):
			p.claimMine(feature.CountyConfirmed, piece...)
		case (len(larger) == 0 || piece[0] == 0) && len(p.value.regionsAmong(p.mine, piece)) == 0:
			return false // nothing shows it to be a larger place: "Laborers--Mexico"
		default:
			p.claimMine(feature.UnconfirmedPlace, piece...)
		}
	}
	p.spareLevels()
	p.features.Add(feature.SamePlace)
	p.features.AddIf(p.readsAsOneName(), feature.RunOn)
	return true
}

// ownName lists the terms from the start of the last subdivision, less those in parentheses.
func ownName(phrase *reading.Phrase) []int {
	start := 0
	for i, t := range phrase.Terms {
		if i > 0 && t.First != phrase.Terms[i-1].First && phrase.Marks(t.First)&reading.Dash != 0 {
			start = i
		}
	}
	return places(phrase, func(i int, t reading.Term) bool { return i >= start && !t.Aside })
}

// pairName allows for an inverted name on either side: "Erie, Lake".
func (p *termPair) pairName(mine, theirs []int) bool {
	isLandform := func(j int) bool {
		return lexicon.Landforms[p.theirs.Terms[j].Text] || j+1 < len(p.theirs.Terms) && p.theirs.Terms[j+1].Text == "of"
	}
	inverted := len(split(p.mine, mine, otherPiece)) != len(split(p.theirs, theirs, otherPiece))
	inOrder := p.pairInOrder(mine, theirs)
	if slices.ContainsFunc(theirs, func(j int) bool { return p.theirPartner[j] == unclaimed }) {
		return false
	}
	p.features.AddIf(!inOrder, feature.Inverted)
	return inOrder && len(split(p.mine, mine, otherPiece)) <= len(split(p.theirs, theirs, otherPiece)) || !inOrder && inverted && slices.ContainsFunc(theirs, isLandform)
}

// regionsAmong gives those of the side's pieces that are states or countries, folded.
func (s *side) regionsAmong(phrase *reading.Phrase, pieces ...[]int) (regions []string) {
	for _, piece := range pieces {
		written := s.text(run{phrase.Terms[piece[0]].First, phrase.Terms[piece[len(piece)-1]].Last})
		if region := lexicon.Regions[fold.Squash(written)]; region != "" {
			regions = append(regions, region)
		} else if lexicon.HasCountry(written) {
			regions = append(regions, written)
		}
	}
	return regions
}

// recordNames reports whether the record's variants or sources put the place in this county. A heading names none unless it must.
func (p *termPair) recordNames(county string) bool {
	name, isCounty := strings.CutSuffix(strings.Replace(county, " company", " county", 1), " county")
	if !isCounty {
		return false
	}
	said := " " + strings.Join(headings.Terms(strings.Join(slices.Concat(p.Variants, p.Sources, []string{p.Citation}), " ")), " ") + " "
	return strings.Contains(said, " "+name+" county ") || strings.Contains(said, " "+name+" company ")
}

// spareLevels accounts for the marks between the levels of a place, of which each way of writing one has its own.
func (p *termPair) spareLevels() {
	const between = reading.Brackets | reading.Dash | reading.Separator
	for _, s := range [...]struct {
		*side
		phrase *reading.Phrase
	}{{&p.value, p.mine}, {&p.form, p.theirs}} {
		for i, t := range s.phrase.Terms {
			if i > 0 && t.Piece != s.phrase.Terms[i-1].Piece {
				s.slots[t.First].spared |= between
			}
		}
		if s.phrase.Terms[len(s.phrase.Terms)-1].Aside {
			s.slots[s.phrase.Terms[len(s.phrase.Terms)-1].Last+1].spared |= reading.Close
		}
	}
}
