package reconcile

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/facets"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
	"authrecon/reconcile/internal/weigh"
)

// maxParts is more than any real subject string has.
const maxParts = 10

// compose gives, for a subject string, the string as it is confirmed part by part, its FAST headings, and its main heading.
func (s *Search) compose() []*weigh.Candidate {
	if s.parts != nil || !s.request.Admits(&authorities.Record{Type: authorities.Topic}) {
		return s.composed
	}
	s.parts = map[string]Entity{}
	texts := headings.SplitSubject(s.value.Bare)
	if len(texts) == 1 && !slices.ContainsFunc(s.candidates, func(c *weigh.Candidate) bool { return c.Features.Has(feature.SameWords, feature.SameName) }) {
		texts = s.undashed(s.value.Bare)
	}
	if len(texts) < 2 || len(texts) > maxParts {
		return nil
	}
	texts[len(texts)-1] = strings.TrimSuffix(texts[len(texts)-1], ".")
	for _, file := range s.scope {
		switch file.Authority() {
		case authorities.LCSH:
			starts, covered := s.established(texts, file, s.index.View.Snapshot(authorities.LCNAF))
			for _, start := range starts {
				if start.person && reading.BelongsToName(texts[covered]) {
					continue
				}
				s.addComposed(authorities.LCSH, s.validate(file, start.record, texts[covered:]), start.referral)
			}
		case authorities.FAST:
			s.addComposed(authorities.FAST, s.convert(file, texts), referral{})
		}
	}
	return s.composed
}

// addComposed adds a string and its main heading. start is what led to that heading, if it is known.
func (s *Search) addComposed(a authorities.Authority, parts []Part, start referral) {
	var way compare.Comparison
	if start.usedInstead || start.split {
		way.Form = start.form
		way.Features.AddIf(start.usedInstead, feature.UsedInstead)
		way.Features.AddIf(start.split, feature.Split)
	}
	if len(parts) > 1 {
		entity := composedEntity(a, parts)
		c := &weigh.Candidate{Comparison: way, ID: entity.ID, Authority: a, Preference: s.preference(a)}
		c.Features.AddIf(a == authorities.LCSH, feature.Composed)
		c.Features.AddIf(a == authorities.FAST, feature.Converted)
		c.Features.AddIf(slices.ContainsFunc(parts, func(p Part) bool { return !p.Valid }), feature.UnconfirmedPart)
		s.parts[entity.ID], s.composed = entity, append(s.composed, c)
	}
	if len(parts) > 0 && parts[0].Record != nil {
		way.Features.Add(feature.MainHeading)
		s.composed = append(s.composed, s.candidateOf(parts[0].Record, way))
	}
}

// withComposed puts copies of the composed candidates among the others. A main heading takes the place of
// the same record as a mere likeness, and bodies and places that fit only a later part of the string go.
func withComposed(candidates, composed []*weigh.Candidate) []*weigh.Candidate {
	for _, c := range copies(composed) {
		if c.Record != nil {
			candidates = slices.DeleteFunc(candidates, func(other *weigh.Candidate) bool { return isStray(other, c.Record) })
		}
		if !slices.ContainsFunc(candidates, func(other *weigh.Candidate) bool { return other.ID == c.ID && other.Authority == c.Authority }) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

func isStray(c *weigh.Candidate, main *authorities.Record) bool {
	if c.Record == nil || !c.Features.Vetoed() || c.Features.Has(feature.MainHeading, feature.IdentifierAgrees) {
		return false
	}
	if c.Record.Self() == main.Self() {
		return c.Features.Has(feature.Similar)
	}
	t := c.Record.Type
	otherKind := t == authorities.Corporate || t == authorities.Title || t == authorities.Place && main.Type == authorities.Topic
	start := headings.Key(headings.SplitSubject(main.Heading)[0])
	return otherKind && (main.Type == authorities.Topic || main.Type == authorities.Place) && !strings.Contains(headings.Key(c.Record.Heading), start)
}

// established finds the records for the longest start of the string that has any, and how many parts it covers.
func (s *Search) established(texts []string, scope ...*index.Snapshot) ([]meaning, int) {
	for n := len(texts) - 1; n > 0; n-- {
		if starts := s.standsFor(strings.Join(texts[:n], "--"), "", scope...); len(starts) > 0 {
			return starts, n
		}
	}
	return nil, 0
}

// convert takes an LCSH string apart into FAST's facets. The main heading may be a variant or misspelt.
func (s *Search) convert(fast *index.Snapshot, texts []string) (parts []Part) {
	if main := s.standsFor(texts[0], "", fast); len(main) == 1 && main[0].match && !strings.Contains(main[0].record.Heading, "--") {
		texts = append([]string{main[0].record.Heading}, texts[1:]...)
	}
	found, err := facets.Convert(s.index.View, facets.Subject{Parts: texts})
	if !s.index.OK(err) || !slices.ContainsFunc(found, func(f facets.Facet) bool { return f.Record != nil }) {
		return nil
	}
	for _, f := range found {
		parts = append(parts, Part{Text: f.Text, Role: MainHeading, Record: f.Record, Valid: f.Sure})
	}
	return parts
}

func mainPart(r *authorities.Record) Part {
	return Part{Text: r.Heading, Role: MainHeading, Record: r, Valid: true}
}

// undashed cuts a string that has lost its dashes, if it is an established
// heading followed by nothing but known subdivisions.
func (s *Search) undashed(text string) []string {
	lcsh := s.index.View.Snapshot(authorities.LCSH)
	words := strings.Fields(text)
	if lcsh == nil || s.preference(authorities.LCSH) == len(s.scope) || len(words) > 2*maxParts || strings.HasSuffix(text, ")") {
		return nil
	}
	var parts []string
	for len(words) > 0 {
		// Only its capital tells a subdivision from the rest of a phrase.
		if parts != nil && fold.StartsLower(words[0]) {
			return nil
		}
		n := len(words)
		for ; n > 0; n-- {
			text := strings.Join(words[:n], " ")
			key := headings.Key(text)
			known := s.index.Count(lcsh, index.Form, key) > 0
			if parts != nil {
				known = s.index.Count(lcsh, index.Subdivision, key) >= minUses || known && s.subdivisionRecord(lcsh, text, true, false) != nil
			}
			if known {
				break
			}
		}
		if n == 0 {
			return nil
		}
		parts, words = append(parts, strings.Trim(strings.Join(words[:n], " "), ",;")), words[n:]
	}
	return parts
}
