// Package weigh adds the evidence to each candidate's account, and decides. All is in one currency, the
// weights of the feature table. The candidates compete with one another and with "this value has no record".
package weigh

import (
	"cmp"
	"math"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/citation"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/feature"
)

var (
	matchAbove  = feature.Setting("match_above")
	reviewAbove = feature.Setting("review_above")
	rivalAbove  = feature.Setting("rival_above")
	tieAbove    = feature.Setting("tie_above")
	scoreOffset = feature.Setting("score_offset")
	scoreSpread = feature.Setting("score_spread")
)

// Candidate is a record, or a string composed of records, with its features.
type Candidate struct {
	compare.Comparison
	// Record is nil for a composed string.
	Record *authorities.Record
	ID     string
	// Authority's Preference is its place among those searched.
	Authority  authorities.Authority
	Preference int
	// Prominence is the index's.
	Prominence int
	// Linked are records of the same identity in other authorities, whose citations count too.
	Linked []*authorities.Record
	// Minted is set if the value is a form of one of the library's own records, which is this one or leads to it.
	Minted bool
	// Hidden is the established heading that this one, of the library's own, stands in front of.
	Hidden string

	// Sum is the log-odds against "no record", and Probability the share of all the odds. Decide sets them, and Match.
	Sum, Probability float64
	Match            bool

	works *[]citation.Work
}

// Score spreads the sum over 0 to 100.
func (c *Candidate) Score() float64 {
	return math.Round(1000/(1+math.Exp2(-(c.Sum+scoreOffset)/scoreSpread))) / 10
}

// Rank sorts the candidates by their sums. Among equals the preferred authority comes first, then the better known record.
func Rank(candidates []*Candidate) {
	for _, c := range candidates {
		c.Features.Add(feature.Prior)
		c.Sum = math.Round(100*c.Features.Sum()) / 100
	}
	slices.SortStableFunc(candidates, func(a, b *Candidate) int {
		if a.Sum != b.Sum {
			return cmp.Compare(b.Sum, a.Sum)
		}
		return cmp.Or(a.Preference-b.Preference, b.Prominence-a.Prominence, cmp.Compare(a.ID, b.ID))
	})
}

// Decide ranks the candidates and gives each its probability. The first is a match if that is above the
// threshold and it has no veto. Otherwise Decide reports whether they are worth a person's time.
func Decide(candidates []*Candidate, strict bool) (review bool) {
	if len(candidates) == 0 {
		return false
	}
	Rank(candidates)
	if preferOwn(candidates) {
		Rank(candidates)
	}
	share(candidates)
	first := candidates[0]
	first.Features.AddIf(strict && !first.Features.Vetoed() && !isCertain(first.Features), feature.NotStrict)
	first.Features.AddIf(first.Probability > matchAbove && !first.Features.Vetoed() && restsOnOneInitial(first.Features), feature.InitialAlone)
	if first.Match = first.Probability > matchAbove && !first.Features.Vetoed(); !first.Match {
		explain(candidates)
	}
	return !first.Match && isWorthALook(candidates)
}

// isWorthALook reports whether ranked candidates are together likely enough. Those that only resemble the value count as one.
func isWorthALook(ranked []*Candidate) bool {
	odds, resembling := 0.0, 0
	for _, c := range ranked {
		if c.Features.Has(feature.Unexplained, feature.NameDiffers) {
			if resembling++; resembling > 1 {
				continue
			}
		}
		odds += math.Exp2(c.Sum)
	}
	return odds/(1+odds) >= reviewAbove
}

// share sets the probabilities of ranked candidates. The odds of "no record" are 1.
func share(ranked []*Candidate) {
	total := 1.0
	for i, c := range ranked {
		if !slices.ContainsFunc(ranked[:min(i, mostTwins)], c.isTwinOf) {
			total += math.Exp2(c.Sum)
		}
	}
	for _, c := range ranked {
		c.Probability = math.Exp2(c.Sum) / total
	}
}

// mostTwins is more than the number of authorities that are ever searched together.
const mostTwins = 8

// isTwinOf is true of the same heading in two vocabularies, which are one answer and no rivals. An undated personal name can be anybody's.
func (c *Candidate) isTwinOf(other *Candidate) bool {
	if c.Authority == other.Authority || c.Record == nil || other.Record == nil || c.Sum < 0 {
		return false
	}
	particular := other.Person == nil || other.Features.Dated() || other.Features.Has(feature.AdditionAgrees)
	return particular && headings.Bag(c.Record.Heading) == headings.Bag(other.Record.Heading)
}

func isCertain(f feature.Set) bool {
	guessed := f.Has(feature.Misspelt, feature.LettersExchanged, feature.PartOfSurname, feature.FirstOmitted, feature.SingleInitial, feature.SurnameOnly)
	return f.Has(feature.Identifier, feature.IdentifierAgrees, feature.SameHeading) || f.Dated() && !guessed
}

// restsOnOneInitial is true if a surname and one initial are all that speaks for a person. However rare the surname, a relative may have both.
func restsOnOneInitial(f feature.Set) bool {
	f.Remove(feature.Prior, feature.SameName, feature.SameHeading, feature.RareName, feature.Fame)
	for id := range f.All() {
		if f.Weight(id) > 0 {
			return false
		}
	}
	return f.Has(feature.SingleInitial)
}

// wouldMatch reports whether the first of these ranked candidates would be a match if there were no others.
func wouldMatch(ranked []*Candidate) bool {
	share(ranked)
	return len(ranked) > 0 && ranked[0].Probability > matchAbove && !ranked[0].Features.Vetoed()
}

func only(candidates []*Candidate, keep func(*Candidate) bool) []*Candidate {
	return slices.DeleteFunc(slices.Clone(candidates), func(c *Candidate) bool { return !keep(c) })
}

func (c *Candidate) isOwn() bool { return c.Record != nil && vocabulary.InList(c.Authority, c.ID) }

// isPlain reports whether the value is the very form, but for harmless differences.
func (c *Candidate) isPlain() bool {
	for id := range c.Features.All() {
		if row := id.Row(); row.Veto || row.Weight < 0 && row.Doubt != "" && !row.Scaled && id != feature.Crowded {
			return false
		}
	}
	return true
}

// preferOwn weighs the library's own headings against the publishers', and reports whether it added any feature.
func preferOwn(ranked []*Candidate) bool {
	if !slices.ContainsFunc(ranked, func(c *Candidate) bool { return c.isOwn() || c.Minted }) {
		return false
	}
	published := only(ranked, func(c *Candidate) bool { return !c.isOwn() })
	var established *Candidate
	if at := slices.IndexFunc(published, func(c *Candidate) bool { return c.Features.Has(feature.SameHeading) && !c.Features.Vetoed() }); at >= 0 {
		established = published[at]
	} else if wouldMatch(published) {
		established = published[0]
	}
	for _, c := range ranked {
		switch {
		case c.isOwn() && c.Record.GivesWay() && established != nil:
			c.Features.Add(feature.GivesWay)
		case c.Minted:
			c.Features.AddIf(c.isPlain(), feature.OwnList)
		case c.isOwn() && len(published) > 0 && c.Preference < published[0].Preference:
			list := only(ranked, func(other *Candidate) bool { return other.Authority == c.Authority })
			c.Features.AddIf(list[0] == c && wouldMatch(list) && !slices.ContainsFunc(ranked, hasOwnList), feature.OwnList)
		}
		if hasOwnList(c) && c.isOwn() && established != nil && len(c.Linked)+len(c.Record.Links) == 0 {
			c.Features.Add(feature.Shadows)
			c.Hidden = established.Record.Heading
		}
	}
	return true
}

func hasOwnList(c *Candidate) bool { return c.Features.Has(feature.OwnList) }

// explain says why the first candidate is no match, where no feature of its own says so.
func explain(ranked []*Candidate) {
	first := ranked[0]
	for _, c := range ranked[1:] {
		c.Features.AddIf(first.isCited() && !c.isCited() && c.Person != nil && !c.Features.Conflicts(), feature.OtherCited)
		rival := c.Probability > rivalAbove*first.Probability && c.Sum > 0 || c.Probability > tieAbove*first.Probability
		if rival && !c.Features.Vetoed() && !first.Features.Vetoed() && !c.isTwinOf(first) {
			c.Features.Add(feature.Tie)
			first.Features.Add(feature.Tie)
		}
	}
	enoughAlone := first.Sum > math.Log2(matchAbove/(1-matchAbove))
	first.Features.AddIf(enoughAlone && !first.Features.Vetoed(), feature.Tie)
	if first.Person != nil && !first.Features.Vetoed() && !enoughAlone {
		// The name is to blame if one as rare as can be would have been enough.
		rarest := first.Features
		rarest.Scale(feature.FrequentName, 0)
		rarest.Scale(feature.RareName, -math.Log2(namesakesByKin))
		_, cost := first.heaviestDoubt()
		first.Features.AddIf(rarest.Sum()-first.Sum > cost, feature.CommonName)
	}
}

func (c *Candidate) isCited() bool { return c.Features.Has(feature.TitleCited, feature.CompanyCited) }
