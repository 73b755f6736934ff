// Package facets converts an LCSH string to FAST's headings, one for each facet.
//
// Each part is converted by the links in the loaded records, failing that by its facet and label,
// and last by OCLC's general rewordings. Nothing is guessed: there is no room for a typo,
// and a label that two records share confirms neither.
package facets

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
)

// Facet is one FAST heading of a string, or a part of the string for which none could be confirmed.
type Facet struct {
	// Text is FAST's heading if Sure, and otherwise the part as it was given.
	Text string
	// Record is nil if not Sure, and for a span of years that has no record.
	Record *authorities.Record
	Sure   bool
	// Rivals are the records that share the label of a part that is not Sure.
	Rivals []*authorities.Record
}

// Subject is an LCSH string, with what is known of it.
type Subject struct {
	// Parts are the main heading and its subdivisions.
	Parts []string
	// Record is LC's for the whole string, if it has been matched.
	Record *authorities.Record
	// Types admit the main heading. None means any.
	Types []authorities.Type
	// Confirmed says that LC establishes the string, whole or part by part. Without it, a person's name that has
	// neither dates nor a qualifier may be anybody's, and a topic is not parted from its topical subdivisions.
	Confirmed bool
}

// maxParts is more than any real string has.
const maxParts = 10

// Convert lists the string's facets, the main heading first and none twice. It gives nothing if FAST is not loaded.
func Convert(view *index.View, s Subject) ([]Facet, error) {
	c := &conversion{finder: finder{view: view, fast: view.Snapshot(authorities.FAST)}, Subject: s}
	if c.fast == nil || len(s.Parts) == 0 || len(s.Parts) > maxParts {
		return nil, nil
	}
	c.subdivisions(c.start())
	return c.facets, c.err
}

// conversion is the work on one string.
type conversion struct {
	finder
	Subject
	facets []Facet
	// topic has the main heading if it is a topic, and then all topical subdivisions. They are converted together.
	topic []string
	// main is the type of the main heading, or "" if it is not known.
	main authorities.Type
}

func (c *conversion) add(facets ...Facet) {
	for _, f := range facets {
		if !slices.ContainsFunc(c.facets, func(other Facet) bool { return other.Text == f.Text && sameRecord(other.Record, f.Record) }) {
			c.facets = append(c.facets, f)
		}
	}
}

func sameRecord(a, b *authorities.Record) bool {
	return a == b || a != nil && b != nil && a.ID == b.ID
}

// start converts the main heading, unless it is a topic, and says how many parts it took.
func (c *conversion) start() int {
	first, lc := c.Parts[0], c.established(1)
	if lc != nil {
		c.main = lc.Type
	}
	found := c.linked(lc)
	if !found.any() {
		found = c.mainByLabel(first, lc)
	}
	if found.sure() {
		c.main = found.records[0].Type
	}
	switch c.main {
	case authorities.Topic, "":
		c.topic = []string{first}
	case authorities.Place:
		// In "Georgia--Commerce" the second part is a topic, though the state has a city of that name.
		if place, n := c.place(c.Parts); n > 1 && !c.isTopicalOrForm(c.Parts[1]) {
			c.add(place.facets(join(c.Parts[:n]))...)
			return n
		}
		c.add(found.facets(first)...)
	default:
		c.add(found.facets(first)...)
		c.addYearsOf(first, found)
	}
	return 1
}

// established is LC's record for the first n parts, or nil.
func (c *conversion) established(n int) *authorities.Record {
	if n == len(c.Parts) && c.Record != nil {
		return c.Record
	}
	found := c.inLC(join(c.Parts[:n]), func(r *authorities.Record) bool { return !r.SubdivisionOnly && c.admits(r, n) })
	if len(found) != 1 || c.mayBeAnybody(found[0]) {
		return nil
	}
	return found[0]
}

// admits applies the types to a record for the first n parts. A subdivided heading is a topic whatever it starts with.
func (c *conversion) admits(r *authorities.Record, n int) bool {
	return n > 1 || len(c.Types) == 0 || slices.ContainsFunc(c.Types, func(t authorities.Type) bool { return t.Admits(r) })
}

func (c *conversion) mayBeAnybody(r *authorities.Record) bool {
	return r.Type == authorities.Person && (r.Undifferentiated || !c.Confirmed && !strings.ContainsAny(r.Heading, "0123456789("))
}

// mainByLabel finds a main heading in any facet that can hold one. lc is its record at LC, if it has one.
func (c *conversion) mainByLabel(text string, lc *authorities.Record) finding {
	fits := func(r *authorities.Record) bool {
		return r.Type != authorities.Genre && r.Type != authorities.Period && !c.mayBeAnybody(r) && suits(r, lc) && !c.contradicts(r, lc) &&
			(lc != nil || c.admits(r, 1))
	}
	found := c.labelled(text, fits)
	if !found.any() {
		found = c.placeByLabel(text, fits)
	}
	for _, label := range namesOf(text) {
		if !found.any() {
			found = c.labelled(label.text, func(r *authorities.Record) bool { return slices.Contains(label.types, r.Type) && fits(r) })
		}
	}
	return found
}

// suits reports whether a FAST record is of a facet into which OCLC converts LC's record, which may be nil.
func suits(r, lc *authorities.Record) bool {
	if lc == nil || lc.Type == "" || r.Type == "" || r.Type == lc.Type {
		return true
	}
	switch lc.Type {
	case authorities.Topic, authorities.Meeting:
		// LCSH has wars and fictitious characters among its topics.
		return r.Type == authorities.Event || r.Type == authorities.Meeting || r.Type == authorities.Person && strings.Contains(r.Heading, "(")
	case authorities.Genre:
		return r.Type == authorities.Topic
	case authorities.Corporate, authorities.Place:
		// Parks, buildings and tribes stand on either side.
		return r.Type == authorities.Corporate || r.Type == authorities.Place
	default:
		return false
	}
}

// subdivisions converts the parts from the given one on.
func (c *conversion) subdivisions(from int) {
	leading := len(c.facets)
	for at, n := from, 0; at < len(c.Parts); at += n {
		if n = c.otherFacet(at); n == 0 {
			c.topic, n = append(c.topic, c.Parts[at]), 1
		}
	}
	others := slices.Clone(c.facets[leading:])
	c.facets = c.facets[:leading]
	c.topics(c.topic, leading == 0)
	c.add(others...)
}

// otherFacet converts a period, a form or a place, and says how many parts it took. It takes none of a topical subdivision.
func (c *conversion) otherFacet(at int) int {
	rest := c.Parts[at:]
	if name, span := cutPeriod(rest[0]); span != "" {
		c.period(at, name, span)
		return 1
	}
	if found := c.labelled(rest[0]+" Geologic Period", ofType(authorities.Topic)); found.any() {
		c.add(found.facets(rest[0])...)
		return 1
	}
	if found, n := c.form(rest); n > 0 {
		c.add(found.facets(join(rest[:n]))...)
		return n
	}
	if len(rest) > 1 && len(c.topic) > 0 && usSubdivisions[fold.Key(join(rest[:2]))] != "" {
		c.topic = append(c.topic, usSubdivisions[fold.Key(join(rest[:2]))])
		return 2
	}
	if found, n := c.place(rest); n > 0 {
		if n == 1 && len(rest) > 1 && c.isSmallerPlace(rest[0], rest[1]) {
			found, n = finding{}, 2 // the larger place alone would say something else
		}
		c.add(found.facets(join(rest[:n]))...)
		return n
	}
	return 0
}

// form converts the next one or two parts as a form. "History" and "Maps" are topics too, but not after a heading.
func (c *conversion) form(parts []string) (finding, int) {
	for n := min(len(parts), 2); n > 0; n-- {
		text := join(parts[:n])
		found := c.subdivision(text, authorities.Genre, forms)
		if found.any() && !c.continuesTopic(parts, n) {
			return found, n
		}
	}
	return finding{}, 0
}

// continuesTopic reports whether the first n parts, which could be a form, are topical here. FAST must have them within
// the topic: together with the next part, as in "Jews--Music--Influence", or as a subdivision that LC never uses as a form.
func (c *conversion) continuesTopic(parts []string, n int) bool {
	inTopic := func(n int) bool { return c.labelled(join(slices.Concat(c.topic, parts[:n])), isLiveTopic).sure() }
	if len(parts) > n && inTopic(n+1) {
		return true
	}
	text := join(parts[:n])
	if len(c.topic) == 0 || text == "History" { // which is topical to LC, and always a form to OCLC
		return false
	}
	uses := c.inLC(text, func(r *authorities.Record) bool { return r.SubdivisionOnly })
	return slices.ContainsFunc(uses, ofType(authorities.Topic)) && !slices.ContainsFunc(uses, ofType(authorities.Genre)) && inTopic(n)
}

func isLiveTopic(r *authorities.Record) bool { return r.Type == authorities.Topic && !r.Cancelled }

// topics converts the topical parts, which belong in one heading: "Testing" on its own is another subject
// than the testing of concrete. Where FAST has only their start, that is taken if it is a confirmed main heading.
func (c *conversion) topics(parts []string, startsWithMain bool) {
	for n := len(parts); n > 0; n-- {
		found := c.topicOf(parts[:n], startsWithMain)
		isEvent := startsWithMain && found.sure() && isOccasion(found.records[0])
		switch rest := parts[n:]; {
		case isEvent: // a facet of its own, after which a topic may start
			c.add(found.facets(join(parts[:n]))...)
			c.addYearsOf(parts[0], found)
			c.topics(rest, false)
			return
		case found.any() && len(rest) == 0:
			c.add(found.facets(join(parts))...)
			return
		case found.any() && startsWithMain && c.Confirmed:
			c.add(append(found.facets(join(parts[:n])), Facet{Text: join(rest)})...)
			return
		}
	}
	if len(parts) > 0 {
		c.add(Facet{Text: join(parts)})
	}
}

func (c *conversion) topicOf(parts []string, isMain bool) finding {
	text := join(parts)
	if isMain {
		return c.mainTopic(parts)
	}
	if c.main == authorities.Corporate && isArmedForce(c.Parts[0]) {
		if found := c.labelled("Armed Forces--"+text, ofType(authorities.Topic)); found.any() {
			return found
		}
	}
	found := c.subdivision(text, authorities.Topic, topics)
	if reworded := topics[fold.Key(parts[0])]; !found.any() && reworded != nil && len(parts) > 1 {
		return c.labelled(reworded[0]+"--"+join(parts[1:]), ofType(authorities.Topic))
	}
	return found
}

// mainTopic converts a topic with some of its topical subdivisions.
func (c *conversion) mainTopic(parts []string) finding {
	text := join(parts)
	var lc *authorities.Record
	if slices.Equal(parts, c.Parts[:len(parts)]) {
		lc = c.established(len(parts))
	} else if found := c.inLC(text, ofType(authorities.Topic)); len(found) == 1 {
		lc = found[0]
	}
	// A link from a whole string may lead to just one of its parts.
	if found := c.linked(lc); found.sure() && (len(headings.SplitSubject(found.records[0].Heading)) >= len(parts) || isOccasion(found.records[0])) {
		return found
	}
	if len(parts) == 1 {
		return c.mainByLabel(text, lc)
	}
	return c.labelled(text, func(r *authorities.Record) bool { return r.Type == authorities.Topic && !c.contradicts(r, lc) })
}

func join(parts []string) string { return strings.Join(parts, "--") }
