package reconcile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// convert takes an LCSH string apart into FAST's facets: the heading with its
// topical subdivisions, then each place, period and form as a heading of its own.
func (t *task) convert(fast *index.Snapshot, texts []string) []Part {
	var facets []Part
	var topical []string
	for n := 0; len(texts) > 0; texts = texts[n:] {
		var facet Part
		if facet, n = t.facet(fast, texts, len(topical)+len(facets) == 0); n > 0 {
			facets = append(facets, facet)
		} else {
			topical, n = append(topical, texts[0]), 1
		}
	}
	var parts []Part
	for len(topical) > 0 {
		part, n := Part{Text: topical[0], Role: MainHeading}, 1
		if r, covered := t.established(append(slices.Clip(topical), ""), fast); r != nil {
			part, n = mainPart(r), covered
		}
		parts, topical = append(parts, part), topical[n:]
	}
	for _, facet := range facets {
		if facet.Record == nil || !hasRecord(parts, facet.Record) {
			parts = append(parts, facet)
		}
	}
	if !slices.ContainsFunc(parts, func(p Part) bool { return p.Record != nil }) {
		return nil
	}
	return parts
}

func mainPart(r *authorities.Record) Part {
	return Part{Text: r.Heading, Role: MainHeading, Record: r, Valid: true}
}

// facet reads the next texts as a place, period or form, and says how many it took.
func (t *task) facet(fast *index.Snapshot, texts []string, first bool) (Part, int) {
	typed := func(text string, want authorities.Type) *authorities.Record {
		if r := t.sureOf(text, []authorities.Type{want}, fast); r != nil && r.Type == want {
			return r
		}
		return nil
	}
	for n := min(len(texts), 2); n > 0; n-- {
		if r := typed(strings.Join(texts[:n], "--"), authorities.Place); r != nil {
			return mainPart(r), n
		}
	}
	if first {
		return Part{}, 0
	}
	if span := spanOf(texts[0]); span != "" {
		if r := typed(span, authorities.Period); r != nil {
			return mainPart(r), 1
		}
		return Part{Text: span, Role: MainHeading, Valid: true}, 1
	}
	form := texts[0]
	if renamed, ok := lexicon.FASTForms[fold.Squash(form)]; ok {
		form = renamed
	}
	if r := typed(form, authorities.Genre); r != nil {
		return mainPart(r), 1
	}
	return Part{}, 0
}

// spanOf is a period as FAST writes it, or "": "20th century" is 1900-1999.
func spanOf(text string) string {
	if m := century.FindStringSubmatch(text); m != nil {
		n, _ := strconv.Atoi(m[1])
		return fmt.Sprintf("%d-%d", max(100*n-100, 1), 100*n-1)
	}
	m := years.FindStringSubmatch(text)
	if m == nil {
		return ""
	}
	if start, open := strings.CutSuffix(m[1], "-"); open {
		return "Since " + start
	}
	return strings.Replace(m[1], "to ", "To ", 1)
}
