package model

import (
	"cmp"
	"strings"

	"authrecon/authorities"
)

var fastFacets = map[string]authorities.Type{
	"Personal":      authorities.Person,
	"Corporate":     authorities.Corporate,
	"Meeting":       authorities.Meeting,
	"Event":         authorities.Event,
	"Title":         authorities.Title,
	"Topical":       authorities.Topic,
	"Geographic":    authorities.Place,
	"FormGenre":     authorities.Genre,
	"Chronological": authorities.Period,
}

var schemaTypes = map[string]authorities.Type{
	SchemaSpace + "Person":       authorities.Person,
	SchemaSpace + "Organization": authorities.Corporate,
	SchemaSpace + "Place":        authorities.Place,
	SchemaSpace + "Event":        authorities.Event,
	SchemaSpace + "CreativeWork": authorities.Title,
}

// readFAST ignores skos:relatedMatch, which names the parts of a compound
// heading and not the same heading, and schema:name, which repeats the labels.
func readFAST(g *Graph, r *authorities.Record) {
	var facet, class authorities.Type
	for s := range g.about(Self) {
		switch s.predicate {
		case PreferredLabel:
			r.Heading = cmp.Or(s.text(), r.Heading)
		case InScheme:
			_, name, _ := strings.Cut(s.object, "#facet-")
			facet = cmp.Or(fastFacets[name], facet)
		case IsA:
			class = cmp.Or(schemaTypes[s.object], class)
		case deprecated:
			r.Cancelled = s.object == "true" || s.object == "1"
		case Focus:
			r.Links = s.addLink(r.Links)
		default:
			readRelation(s, r)
		}
	}
	// Older files mark an obsolete heading only by its replacement.
	r.Cancelled = r.Cancelled || len(r.Successors) > 0
	r.Type = cmp.Or(facet, class)
	if r.Type == authorities.Person && strings.HasSuffix(strings.ToLower(r.Heading), " family") {
		r.Type = authorities.Family
	}
}
