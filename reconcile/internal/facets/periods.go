package facets

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
)

var (
	centuries = regexp.MustCompile(`(?i)^(\d\d?)(?:st|nd|rd|th)(?:-(\d\d?)(?:st|nd|rd|th))? centur(?:y|ies)$`)
	// datedPeriod is a span of years, perhaps after a name: "Civil War, 1861-1865".
	datedPeriod = regexp.MustCompile(`^(?:(.+), )?(?:ca\. )?((?:[Tt]o )?\d{3,4}(?:-(?:\d{3,4})?)?)$`)
)

// cutPeriod parts a period subdivision into its name, if it has one, and its years as FAST writes them. Both are "" for any other text.
func cutPeriod(text string) (name, span string) {
	if m := centuries.FindStringSubmatch(text); m != nil {
		first, _ := strconv.Atoi(m[1])
		last, _ := strconv.Atoi(m[2])
		if first == 0 || last != 0 && last < first {
			return "", ""
		}
		return "", fmt.Sprintf("%d-%d", max(100*first-100, 1), 100*max(first, last)-1)
	}
	m := datedPeriod.FindStringSubmatch(text)
	if m == nil {
		return "", ""
	}
	if start, open := strings.CutSuffix(m[2], "-"); open {
		return m[1], "Since " + start
	}
	return m[1], strings.Replace(m[2], "to ", "To ", 1)
}

var spanShape = regexp.MustCompile(`^(?:(?:Since|To) \d{1,4}|\d{3,4}|\d{1,4}-\d{2,4})$`)

// IsSpan reports whether the text is a period as FAST writes it.
func IsSpan(text string) bool {
	first, last, _ := strings.Cut(text, "-")
	return spanShape.MatchString(text) && (last == "" || len(first) < len(last) || len(first) == len(last) && first < last)
}

// addYearsOf gives an event such as "World War, 1939-1945" its period too.
func (c *conversion) addYearsOf(heading string, found finding) {
	if _, years := cutPeriod(heading); years != "" && found.sure() && isOccasion(found.records[0]) {
		c.add(c.span(years))
	}
}

// span needs no record: FAST allows any years.
func (f *finder) span(years string) Facet {
	if found := f.labelled(years, ofType(authorities.Period)); found.sure() {
		return found.facets(years)[0]
	}
	return Facet{Text: years, Sure: true}
}

// period converts the period subdivision at the given place. One with a name is an event too.
func (c *conversion) period(at int, name, span string) {
	if form, n := c.form([]string{name}); n > 0 {
		c.add(form.facets(name)...) // "Census, 1950"
	} else if name != "" {
		c.add(c.occasion(at, name, span).facets(c.Parts[at])...)
	}
	c.add(c.span(span))
}

func isOccasion(r *authorities.Record) bool {
	return r.Type == authorities.Event || r.Type == authorities.Period || r.Type == authorities.Meeting
}

// occasion finds the event that a period is named for. LC establishes it under its place: "Spain--History--Civil War, 1936-1939".
func (c *conversion) occasion(at int, name, span string) finding {
	if found := c.linkedAs(c.established(at+1), isOccasion); found.any() {
		return found
	}
	where := headings.Unqualified(c.Parts[0])
	for _, label := range []string{
		fmt.Sprintf("%s (%s : %s)", name, where, span), fmt.Sprintf("%s (%s)", name, span), fmt.Sprintf("%s, %s (%s : Period)", name, span, where),
	} {
		// Only with its place does "Civil War" name one war, so a variant will do.
		if found := c.named(label, isOccasion); found.any() {
			return found
		}
	}
	return finding{}
}
