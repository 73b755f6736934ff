package facets

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// place converts the next parts as a place, and says how many it took: LCSH gives one or two, and FAST up to three.
func (c *conversion) place(parts []string) (finding, int) {
	for n := min(len(parts), 3); n > 0; n-- {
		text := join(parts[:n])
		lc := c.placeInLC(text)
		found := c.linkedAs(lc, ofType(authorities.Place))
		fits := func(r *authorities.Record) bool { return r.Type == authorities.Place && !c.contradicts(r, lc) }
		if !found.any() {
			found = c.labelled(text, fits)
		}
		if !found.any() {
			found = c.placeByLabel(text, fits)
		}
		if found.any() {
			return found, n
		}
		if lc != nil {
			return finding{}, n // the larger place alone would say something else
		}
	}
	return finding{}, 0
}

// isSmallerPlace reports whether the part after a geographic subdivision names a place in it, though none is loaded:
// it is written as a name, and is no other kind of subdivision.
func (c *conversion) isSmallerPlace(larger, part string) bool {
	words := strings.Fields(headings.Unqualified(part))
	if _, span := cutPeriod(part); larger == unitedStates || span != "" || len(words) == 0 || !fold.StartsUpper(words[len(words)-1]) {
		return false
	}
	return !c.isTopicalOrForm(part)
}

func (c *conversion) isTopicalOrForm(part string) bool {
	form, _ := c.form([]string{part})
	isTopical := func(r *authorities.Record) bool { return r.SubdivisionOnly && r.Type != authorities.Place }
	if form.any() || lexicon.Subdivisions[fold.Squash(part)] || len(c.inLC(part, isTopical)) > 0 {
		return true
	}
	return c.subdivision(part, authorities.Topic, topics).any() || c.isUsedInTopics(part)
}

// isUsedInTopics reports whether some topic of FAST's has the text as a subdivision.
func (f *finder) isUsedInTopics(text string) bool {
	terms := headings.Terms(text)
	return len(terms) > 0 && len(f.records(f.fast, index.Word, terms[len(terms)-1], func(r *authorities.Record) bool {
		return r.Type == authorities.Topic && strings.Contains(r.Heading+"--", "--"+text+"--")
	})) > 0
}

// placeInLC is the record of a place that is given as a heading or as a subdivision, or nil.
func (f *finder) placeInLC(text string) *authorities.Record {
	found := f.inLC(text, ofType(authorities.Place))
	for _, r := range found {
		if id, isSubdivision := strings.CutSuffix(r.ID, "-781"); isSubdivision && f.err == nil {
			r, f.err = f.view.Record(id)
			return r
		}
	}
	if len(found) == 0 && strings.Contains(text, "--") {
		wanted := readPlace(text)
		for _, a := range []authorities.Authority{authorities.LCNAF, authorities.LCSH} {
			found = append(found, f.records(f.view.Snapshot(a), index.Bag, headings.Bag(wanted.Name), func(r *authorities.Record) bool {
				return r.Type == authorities.Place && !r.Cancelled && !r.SubdivisionOnly && !strings.Contains(r.Heading, "--") && wanted.is(readPlace(r.Heading))
			})...)
		}
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// placeByLabel finds a place by its name and the larger places, which FAST puts first and spells out.
func (f *finder) placeByLabel(text string, keep filter) finding {
	wanted := readPlace(text)
	fits := func(r *authorities.Record) bool {
		return r.Type == authorities.Place && wanted.becomes(readPlace(r.Heading)) && keep(r)
	}
	if wanted.Name == "" {
		return finding{}
	}
	if len(wanted.Within) > 0 {
		// A common name has too many bearers to read them all.
		if found := f.records(f.fast, index.Bag, headings.Bag(wanted.Indirect()), fits); len(found) > 0 {
			return f.choose(found)
		}
	}
	if found := f.choose(f.records(f.fast, index.Bag, headings.Bag(wanted.Name), fits)); found.any() {
		return found
	}
	// "West (U.S.)" is "West United States".
	if slices.Equal(wanted.Within, []string{unitedStates}) {
		return f.labelled(wanted.Name+" "+unitedStates, func(r *authorities.Record) bool { return r.Type == authorities.Place && keep(r) })
	}
	return finding{}
}

const unitedStates = "United States"

// location is a place as its heading locates it.
type location struct {
	headings.Place
	// spans is set for a place in several states or countries, such as a river. Within is then empty.
	spans bool
}

var severalPlaces = regexp.MustCompile(`-| and `)

func readPlace(text string) location {
	l := location{Place: headings.ParsePlace(text)}
	if n := len(l.Within); n > 0 && !strings.Contains(text, "--") && severalPlaces.MatchString(l.Within[n-1]) && !headings.IsRegion(l.Within[n-1]) {
		if slices.ContainsFunc(severalPlaces.Split(l.Within[n-1], -1), headings.IsRegion) {
			l.Within, l.spans = nil, true
		}
	}
	// "Erie, Lake, Region" and "Mexico, Gulf of" are written in direct order.
	if own, rest, inverted := strings.Cut(l.Name, ", "); inverted {
		if landform, more, _ := strings.Cut(rest, ", "); lexicon.Landforms[fold.Squash(landform)] {
			l.Name = strings.TrimSpace(landform + " " + own + " " + more)
		}
	}
	return l
}

// is reports whether two headings give the same name, kind and larger places.
func (l location) is(other location) bool {
	return sameLabel(l.Name, other.Name) && sameLabel(l.Kind, other.Kind) && slices.EqualFunc(l.Within, other.Within, sameLabel)
}

// becomes reports whether FAST would write the place as other. It puts one that lies in no single state under a country, continent or ocean.
func (l location) becomes(other location) bool {
	if len(l.Within) == 0 && len(other.Within) == 1 && wideAreas[fold.Key(other.Within[0])] {
		other.Within = nil
	} else if l.spans {
		return false
	}
	return l.is(other)
}

var wideAreas = map[string]bool{
	"united states": true, "north america": true, "central america": true, "south america": true, "europe": true, "asia": true, "africa": true,
	"atlantic ocean": true, "pacific ocean": true, "indian ocean": true, "arctic ocean": true, "antarctic ocean": true, "mediterranean sea": true,
}
