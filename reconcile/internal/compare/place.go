package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
)

// place is a headings.Place, folded.
type place struct {
	name   []string
	within []string
	kind   string
	// region is set if the place lies in a state or country that is known as one.
	region bool
	// plural tells the McDonald Islands from McDonald Island, which have the same terms.
	plural bool
}

func newPlace(text string) *place {
	parsed := headings.ParsePlace(text)
	p := &place{name: placeTerms(parsed.Name), kind: headings.Key(parsed.Kind), plural: strings.HasSuffix(headings.Key(parsed.Name), "s")}
	for _, larger := range parsed.Within {
		p.within = append(p.within, strings.Join(placeTerms(larger), " "))
		p.region = p.region || headings.IsRegion(larger)
	}
	return p
}

// placeTerms reads "Co." as county, which it is in a place's name.
func placeTerms(name string) []string {
	terms := headings.Terms(name)
	if n := len(terms); n > 1 && terms[n-1] == "company" {
		terms[n-1] = "county"
	}
	return terms
}

const unitedStates = "united state"

// against compares two places. Unless typed, the form counts as a place only if it lies in a known region.
func (q *place) against(form *place, typed bool) Evidence {
	if len(q.name) == 0 || !slices.Equal(q.name, form.name) || !typed && !form.region {
		return Evidence{}
	}
	facts := Of(SamePlace)
	facts.AddIf(q.plural != form.plural, OtherSense)
	extra, missing := without(q.within, form.within), without(form.within, q.within)
	// Headings never name the country of a state.
	if form.region || len(form.within) == 0 && headings.IsRegion(strings.Join(form.name, " ")) {
		extra = without(extra, []string{unitedStates})
	}
	shared := len(form.within) - len(missing)
	if len(missing) > 0 && len(extra) == 0 && len(slices.Compact(slices.Clone(q.within))) < len(q.within) {
		extra = q.within[:1] // the city of New York, within the state
	}
	switch {
	case len(extra) > 0 && len(missing) > 0:
		return Evidence{Facts: Of(AdditionDiffers), Unlike: 0.1}
	case len(extra) > 0 && shared == 0 && !q.region:
		return Evidence{}
	case len(extra) > 0 && (shared == 0 || !strings.HasSuffix(extra[0], " county") || len(extra) > 1):
		facts.Add(ExtraAddition)
	case len(extra) > 0:
		facts.Add(MiddleUnits)
	case len(missing) > 0 && shared == 0:
		facts.Add(QualifierOmitted, Unqualified)
	case len(missing) > 0:
		facts.Add(QualifierOmitted)
	}
	switch q.kind {
	case form.kind:
	case "":
		facts.Add(QualifierOmitted, Unqualified)
	default:
		facts.Add(ExtraAddition)
	}
	return Evidence{Facts: facts}
}

// Place is the query read as a place: the terms of its own name, and those of the places around it.
func (q *Query) Place() (name, within []string) {
	p := q.asPlace()
	return p.name, strings.Fields(strings.Join(without(p.within, []string{unitedStates}), " "))
}
