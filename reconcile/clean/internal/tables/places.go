package tables

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/columns"
	"authrecon/reconcile/profile"
)

// hierarchy is a place column's part in one of city, county, state and country.
type hierarchy struct {
	// inHierarchy is set if the column has one level only. Its values are linked, and keep their text.
	inHierarchy bool
	level       columns.Level
	// within are the columns of the larger places, the smallest first.
	within []placeColumn
}

type placeColumn struct {
	at    int
	level columns.Level
}

func (r *reading) findHierarchies() {
	for _, c := range r.controlled {
		own := r.headers[c.at]
		if c.field.Kind != profile.Place {
			continue
		}
		// A column that is only called Place or Location lies within those that have a level.
		c.level = cmp.Or(own.Level, columns.Locality)
		for at, h := range r.headers {
			f := r.columns[at].Field
			ignored := f != nil && f.Mapped && !f.Controlled()
			related := slices.Equal(h.Stem, own.Stem) || len(h.Stem) == 0 && own.Level == 0 && at > c.at && r.onlyLevelsBetween(c.at, at)
			if h.Level > c.level && related && h.NamesHeadings() && !r.ours[at] && !ignored && len(r.samples[at].Values()) > 0 {
				c.within = append(c.within, placeColumn{at, h.Level})
			}
		}
		slices.SortStableFunc(c.within, func(a, b placeColumn) int { return int(a.level - b.level) })
		c.within = slices.CompactFunc(c.within, func(a, b placeColumn) bool { return a.level == b.level })
		for _, larger := range c.within {
			column := &r.columns[larger.at]
			if r.columns[c.at].Within = append(r.columns[c.at].Within, column.Name); !column.Field.Controlled() && column.EvidenceFor == "" {
				column.EvidenceFor, column.Reason, column.Offer = c.field.Name, "It gives the larger places.", ""
			}
		}
		c.inHierarchy = len(c.within) > 0 || c.level > columns.City
	}
}

func (r *reading) onlyLevelsBetween(from, to int) bool {
	for at := from + 1; at < to; at++ {
		if r.headers[at].Level == 0 && !r.ours[at] {
			return false
		}
	}
	return true
}

// withinIn gives the row's larger places. A cell of several says nothing of any one value.
func (h *hierarchy) withinIn(text func(int) string) (places []string) {
	for _, column := range h.within {
		if place := h.placeAt(column, text); place != "" && len(cells.Separators(place)) == 0 && !headings.IsPlaceholder(place) {
			places = append(places, table.Trim(place))
		}
	}
	return places
}

var countyWord = regexp.MustCompile(`(?i)\b(?:county|co|parish|borough|city|census area|municipality)\b|[,(]`)

// placeAt is a cell with what its column leaves unsaid, so that the county of Cook is not taken for a village of that name.
func (h *hierarchy) placeAt(column placeColumn, text func(int) string) string {
	cell := text(column.at)
	if column.level <= columns.City || table.Trim(cell) == "" {
		return cell
	}
	separator := append(cells.Separators(cell), "")[0]
	var whole strings.Builder
	from := 0
	for _, span := range cells.Split(cell, separator) {
		whole.WriteString(cell[from:span.Start] + h.inFull(cell[span.Start:span.End], column.level, text))
		from = span.End
	}
	return whole.String()
}

func (h *hierarchy) inFull(name string, level columns.Level, text func(int) string) string {
	region, isState := regionOf(name)
	switch {
	case headings.IsPlaceholder(name):
	case level == columns.County && !countyWord.MatchString(name):
		switch state, isState := regionOf(h.cellAt(columns.State, text)); {
		case state == "Louisiana":
			return name + " Parish"
		case state == "Alaska":
		case isState && h.mayBeAmerican(text), h.cellAt(columns.State, text) == "" && h.mayBeAmerican(text):
			return name + " County"
		}
	case level == columns.State && isState && (len(name) > len("WA") || h.mayBeAmerican(text)):
		if kind := lexicon.QualifiedStates[fold.Squash(region)]; kind != "" {
			return region + " (" + kind + ")"
		}
		return region
	case level == columns.Country && isState && fold.Key(name) == fold.Key(region) && region == "Georgia":
		return region + " (Republic)"
	case level == columns.Country && region != "" && !isState:
		return region
	}
	return name
}

// regionOf spells out the name of a state, or of a country that is often abbreviated.
func regionOf(name string) (region string, isState bool) {
	region = lexicon.Regions[fold.Squash(name)]
	return region, lexicon.Qualifiers[fold.Squash(region)] != ""
}

func (h *hierarchy) cellAt(level columns.Level, text func(int) string) string {
	if at := slices.IndexFunc(h.within, func(c placeColumn) bool { return c.level == level }); at >= 0 {
		return table.Trim(text(h.within[at].at))
	}
	return ""
}

// mayBeAmerican is false of a row that names a country with other counties and postal codes than North America's.
func (h *hierarchy) mayBeAmerican(text func(int) string) bool {
	country := h.cellAt(columns.Country, text)
	region, _ := regionOf(country)
	return country == "" || region == "United States" || strings.EqualFold(country, "Canada")
}
