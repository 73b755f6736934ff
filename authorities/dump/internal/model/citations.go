package model

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

const maxCitation = 200

// readSource takes a source in which the heading was found, and keeps the best with what it said.
func readSource(g *Graph, node string, r *authorities.Record) {
	source := g.text(node, citationSource)
	if source == "" || g.text(node, citationStatus) == "notfound" {
		return
	}
	addSource(r, source)
	if citation := shortCitation(strings.TrimSpace(source + " " + g.text(node, citationNote))); betterCitation(citation, r.Citation) {
		r.Citation = citation
	}
}

func shortCitation(citation string) string {
	if len(citation) <= maxCitation {
		return citation
	}
	end := maxCitation
	for !utf8.RuneStart(citation[end]) {
		end--
	}
	return citation[:end] + "…"
}

// betterCitation prefers a work to a database that was consulted. A dump has
// lost the order of the sources, so the rest is decided by length, then spelling.
func betterCitation(a, b string) bool {
	merit := func(citation string) int {
		for _, prefix := range [...]string{"OCLC", "LC ", "VIAF", "Email", "E-mail", "Phone", "Wikidata", "ISNI", "http"} {
			if strings.HasPrefix(citation, prefix) {
				return 1
			}
		}
		return min(len(citation), maxCitation)
	}
	return cmp.Or(merit(a)-merit(b), strings.Compare(b, a)) > 0
}

// addSource keeps a name's citations, which are evidence for it. A topic's are not.
func addSource(r *authorities.Record, source string) {
	if vocabulary.Of(r.Authority).Names {
		r.Sources = append(r.Sources, shortCitation(source))
	}
}

// maxWorks bounds the titles of one VIAF cluster, which has thousands for a famous author.
const maxWorks = 200
