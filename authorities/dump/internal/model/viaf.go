package model

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/internal/rdf"
)

// VIAFSource is in the address of a library's record in a cluster.
const VIAFSource = "viaf.org/viaf/sourceID/"

// The standing of a label as a cluster's heading, best last.
const (
	anyName = iota
	clusterLabel
	englishLabel
	libraryHeading
	lcHeading
)

type viafLabel struct {
	text     string
	standing int
}

// Cluster gathers a VIAF record from any of its forms. It has no one preferred
// label, so chooseHeading picks one and the rest become variants.
type Cluster struct {
	Record    authorities.Record
	labels    []viafLabel
	Libraries []string
}

// AddSource takes a library's record, by VIAF's code for the library and the library's id.
func (c *Cluster) AddSource(library, id string) {
	if !slices.Contains(c.Libraries, library) {
		c.Libraries = append(c.Libraries, library)
	}
	var link authorities.Link
	var ok bool
	if scheme := viafSchemes[library]; scheme != "" {
		link, ok = authorities.ParseIDIn(scheme, id)
	} else if library == "LC" { // LCSH records too
		link, ok = authorities.ParseID("(DLC)" + id)
	}
	if ok {
		c.Record.Links = append(c.Record.Links, link)
	}
}

var viafSchemes = map[string]authorities.Scheme{
	"FAST":  authorities.Scheme(authorities.FAST),
	"WKP":   authorities.Wikidata,
	"ISNI":  authorities.ISNI,
	"ORCID": authorities.ORCID,
}

// addHeading takes the form that a library has established.
func (c *Cluster) addHeading(library, text string) {
	standing := libraryHeading
	if library == "LC" {
		standing = lcHeading
	}
	c.labels = append(c.labels, viafLabel{text, standing})
}

// nonSorting drops the marks that some libraries put round an article, and VIAF's bar before a title.
var nonSorting = strings.NewReplacer("<<", "", ">>", "", "\u0098", "", "\u009c", "", "\u0088", "", "\u0089", "", " | ", " ")

func viafText(text string) string {
	if strings.ContainsAny(text, "<|\u0098\u009c\u0088\u0089") {
		text = nonSorting.Replace(text)
	}
	return norm.NFC.String(plainForm(text))
}

// Finish chooses the heading, and gives the record.
func (c *Cluster) Finish() *authorities.Record {
	r := &c.Record
	r.Authority, r.Usage = authorities.VIAF, len(c.Libraries)
	for i, variant := range r.Variants {
		r.Variants[i] = viafText(variant)
	}
	for i := range c.labels {
		c.labels[i].text = viafText(c.labels[i].text)
		r.Variants = append(r.Variants, c.labels[i].text)
	}
	r.Heading = chooseHeading(c.labels)
	Tidy(r)
	return r
}

// ReadVIAF reads a cluster's RDF with that of its libraries' records.
func ReadVIAF(g *Graph, id string) *Cluster {
	c := &Cluster{Record: authorities.Record{ID: id}}
	for s := range g.about(Self) {
		c.readOwn(s)
	}
	var node, library string
	for i := range g.statements {
		s := &g.statements[i]
		if s.subject == Self || strings.HasPrefix(s.subject, "_:") {
			continue
		}
		if s.subject != node {
			var sourceID string
			node = s.subject
			library, sourceID = sourceOf(node)
			c.AddSource(library, sourceID)
		}
		switch s.predicate {
		case PreferredLabel:
			c.addHeading(library, s.text())
		case AlternativeLabel:
			c.Record.Variants = append(c.Record.Variants, s.text())
		}
	}
	if slices.ContainsFunc(c.Record.Links, func(l authorities.Link) bool { return l.Scheme == authorities.Scheme(authorities.LCNAF) }) {
		c.AddSource("LC", "")
	}
	return c
}

func (c *Cluster) readOwn(s *statement) {
	r := &c.Record
	switch s.predicate {
	case IsA:
		// Libraries can disagree, and the order of the file must not decide.
		if t := schemaTypes[s.object]; t != "" && (r.Type == "" || t > r.Type) {
			r.Type = t
		}
	case SchemaName:
		c.labels = append(c.labels, viafLabel{s.text(), anyName})
	case PreferredLabel:
		standing := clusterLabel
		if strings.EqualFold(s.lang, "en-US") {
			standing = englishLabel
		}
		c.labels = append(c.labels, viafLabel{s.text(), standing})
	case birthDate:
		r.Birth = max(r.Birth, viafDate(s.text()))
	case deathDate:
		r.Death = max(r.Death, viafDate(s.text()))
	case AlternativeLabel, SameAs:
		if s.kind != rdf.Blank {
			readRelation(s, r)
		}
	}
}

// sourceOf splits "LC%7Cn++50053072#skos:Concept" into the library and its id.
func sourceOf(node string) (library, id string) {
	node, _, _ = strings.Cut(node, "#")
	if plain, err := url.QueryUnescape(node); err == nil {
		node = plain
	}
	library, id, _ = strings.Cut(node, "|")
	return library, id
}

// viafDate drops the 0 that VIAF writes for an unknown year.
func viafDate(date string) string {
	if strings.Trim(date, "0-") == "" {
		return ""
	}
	return date
}

// chooseHeading takes the label of best standing; among equals, one in Latin
// script, then the one given most often, then the first in alphabetical order.
// The order of the file plays no part.
func chooseHeading(labels []viafLabel) string {
	votes := map[viafLabel]int{}
	for _, label := range labels {
		votes[label]++
	}
	labels = slices.DeleteFunc(slices.Clone(labels), func(l viafLabel) bool { return l.text == "" })
	if len(labels) == 0 {
		return ""
	}
	latin := func(l viafLabel) int {
		if strings.ContainsFunc(l.text, func(r rune) bool { return unicode.Is(unicode.Latin, r) }) {
			return 1
		}
		return 0
	}
	return slices.MaxFunc(labels, func(a, b viafLabel) int {
		return cmp.Or(a.standing-b.standing, latin(a)-latin(b), votes[a]-votes[b], strings.Compare(b.text, a.text))
	}).text
}
