package weigh

import (
	"math"
	"slices"
	"strings"

	"authrecon/reconcile/internal/feature"
)

// gravity orders the kinds of doubt that vetoes raise, the gravest first.
var gravity = []string{
	"identifier", "not for this use", "cancelled", "dates", "several names", "partly alike", "subdivisions", "namesakes", "topic or name",
	"acronym", "spelling", "singular or plural", "qualifier", "part of a name", "wording", "would lose a mark of doubt", "strict policy",
}

// Doubt is the kind of thing that keeps the candidate from being a match, or "" if it is one.
func (c *Candidate) Doubt() string {
	gravest := len(gravity)
	for id := range c.Features.All() {
		if row := id.Row(); row.Veto {
			gravest = min(gravest, slices.Index(gravity, row.Doubt))
		}
	}
	heaviest, cost := c.heaviestDoubt()
	switch {
	case c.Match:
		return ""
	case c.Features.Has(feature.NameDiffers) && !c.Features.Has(feature.Identifier, feature.IdentifierAgrees, feature.IdentifierDiffers):
		return feature.Similar.Row().Doubt // it was found by its dates
	case gravest < len(gravity):
		return gravity[gravest]
	case c.Features.Has(feature.Tie) && heaviest.Row().Doubt == "spelling" && cost > worthTelling:
		return "partly alike" // they are no namesakes, and correcting the spelling would not choose among them
	case c.Features.Has(feature.Tie, feature.OtherCited):
		return feature.Tie.Row().Doubt
	case c.Features.Has(feature.CommonName):
		return feature.CommonName.Row().Doubt
	case heaviest == 0:
		return feature.Tie.Row().Doubt
	}
	return heaviest.Row().Doubt
}

// heaviestDoubt is the feature that costs most, and its cost. How frequent the name is does not count.
func (c *Candidate) heaviestDoubt() (heaviest feature.ID, cost float64) {
	for id := range c.Features.All() {
		if weight := c.Features.Weight(id); -weight > cost && id.Row().Doubt != "" && id != feature.FrequentName {
			heaviest, cost = id, -weight
		}
	}
	return heaviest, cost
}

// worthTelling is the weight from which a reason tells a scaled feature, and counts any feature as a doubt. It only shortens the reason.
const worthTelling = 1.5

// Reason tells the features in one line: what agrees, then what prevents a match.
func (c *Candidate) Reason() string {
	var agreed, doubts []string
	heaviest, _ := c.heaviestDoubt()
	for id := range c.Features.All() {
		row, weight := id.Row(), c.Features.Weight(id)
		words := c.wording(id)
		blamed := row.Doubt != "" && (weight <= -worthTelling || id == heaviest && weight < 0 && !c.Features.Vetoed() && !c.Features.Has(feature.Tie, feature.CommonName))
		switch {
		case words == "" || row.Scaled && math.Abs(weight) < worthTelling && (c.Match || !blamed):
		case row.Veto || !c.Match && (blamed || id == feature.Tie || id == feature.CommonName || id == feature.OtherCited):
			doubts = append(doubts, words)
		default:
			agreed = append(agreed, words)
		}
	}
	reason := strings.Join(agreed, ", ")
	if reason != "" {
		reason = strings.ToUpper(reason[:1]) + reason[1:] + "."
	}
	if len(doubts) > 0 {
		reason = strings.TrimSpace(reason + " Needs a look: " + strings.Join(doubts, "; ") + ".")
	}
	return reason
}

// wording is the feature's, with what it refers to. It is "" where another feature says as much.
func (c *Candidate) wording(id feature.ID) string {
	words, f := id.Row().Wording, c.Features
	quoted := func(text string) string { return " “" + text + "”" }
	switch id {
	case feature.SameName, feature.SameWords:
		if f.Has(feature.SameHeading) {
			return ""
		}
	case feature.FrequentName:
		if f.Has(feature.CommonName) {
			return ""
		}
	case feature.Variant:
		if f.Has(feature.Replaced, feature.UsedInstead, feature.Survivor) {
			return ""
		}
		return words + quoted(c.Form)
	case feature.Replaced, feature.UsedInstead, feature.Survivor:
		return words + quoted(c.Form)
	case feature.Shadows:
		return words + quoted(c.Hidden)
	case feature.Unexplained:
		switch value, form := c.Unexplained(); {
		case f.Has(feature.Similar, feature.NameDiffers):
			return ""
		case value != "":
			return words + quoted(value)
		case form != "":
			return "the value does not account for" + quoted(form)
		}
		return words + " every word"
	}
	return words
}
