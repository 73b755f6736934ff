package openrefine

import (
	"strings"

	"authrecon/internal/wire"
)

// facetValues are the FAST headings of a subject. A span of years that has no record goes as text.
func facetValues(f *wire.Facts) (values []extensionValue) {
	for _, part := range f.Facets() {
		if part.Record == nil {
			values = append(values, extensionValue{Text: part.Text})
		} else {
			values = append(values, extensionValue{ID: part.Record.ID, Name: part.Text})
		}
	}
	return values
}

// fastLinks are a heading's own or, for a subdivided one, those of its facets. Without FAST loaded, LC's links are all that is known.
func fastLinks(f *wire.Facts) (uris []string) {
	if f.Record == nil || strings.Contains(f.Heading, "--") {
		for _, part := range f.Facets() {
			if part.Record != nil {
				uris = append(uris, part.Record.URI())
			}
		}
	}
	if uris == nil {
		return f.FAST()
	}
	return uris
}
