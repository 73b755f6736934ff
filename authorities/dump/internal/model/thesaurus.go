package model

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/internal/rdf"
	"authrecon/internal/vocabulary"
)

// conceptTypes are the classes whose members are headings. Getty's guide terms, hierarchies and facets only sort the thesaurus.
var conceptTypes = map[vocabulary.Model]map[string]authorities.Type{
	0:                {SKOSSpace + "Concept": authorities.Topic},
	vocabulary.Getty: {GettySpace + "Concept": authorities.Topic, GettySpace + "ObsoleteSubject": authorities.Topic},
	vocabulary.MeSH: {
		MeSHSpace + "TopicalDescriptor": authorities.Topic, MeSHSpace + "CheckTag": authorities.Topic,
		MeSHSpace + "GeographicalDescriptor": authorities.Place, MeSHSpace + "PublicationType": authorities.Genre,
	},
}

// IsConceptClass reports whether the class holds the authority's headings.
func IsConceptClass(a authorities.Authority, class []byte) bool {
	return conceptTypes[vocabulary.Of(a).Model][string(class)] != ""
}

// Concepts reads the records of AAT, MeSH or any SKOS vocabulary that were filed under one id. There are several
// only if different addresses end alike. Each heading is in the language if it has a label in it.
func (g *Graph) Concepts(id authorities.Link, language string) (records []*authorities.Record) {
	for _, subject := range g.subjects() {
		c := concept{Graph: g, language: language, Record: &authorities.Record{Authority: authorities.Authority(id.Scheme), ID: id.ID}}
		if c.model = vocabulary.Holding(id.Scheme, id.ID).Model; c.read(subject) {
			records = append(records, c.Record)
		}
	}
	for _, r := range records {
		if len(records) > 1 && r.Address != "" {
			r.ID = ListID(r.Authority, r.Address)
		}
		Tidy(r)
	}
	return records
}

type concept struct {
	*Graph
	*authorities.Record
	model    vocabulary.Model
	language string
	labels   []label
}

// label is a text, with its claim to be the heading: none at 0.
type label struct {
	text, language string
	claim          int
}

var webAddress = regexp.MustCompile(`(?i)^(?:https?://|urn:)[^\s<>"]+$`)

// read reports whether the subject is a concept with a heading.
func (c *concept) read(subject string) bool {
	typed, placed := false, false
	for s := range c.about(subject) {
		switch s.predicate {
		case IsA:
			typed, c.Type = true, cmp.Or(conceptTypes[c.model][s.object], c.Type)
			c.Cancelled = c.Cancelled || s.object == GettySpace+"ObsoleteSubject"
		case InScheme, HasBroader, HasNarrower:
			placed = true
		case deprecated:
			c.Cancelled = c.Cancelled || s.object == "true" || s.object == "1"
		case active:
			c.Cancelled = c.Cancelled || s.object == "false" || s.object == "0"
		}
		c.readLabel(s)
		c.readRelation(s)
	}
	if c.model == 0 && webAddress.MatchString(subject) {
		c.Address = subject
	}
	if !typed && placed && c.model == 0 {
		c.Type = authorities.Topic
	}
	if c.chooseHeading(); !c.Cancelled {
		c.Successors = nil
	}
	return c.Type != "" && c.Heading != ""
}

func (c *concept) readLabel(s *statement) {
	claims := [...]int{headingTerm: 3, PreferredLabel: 2, preferredTerm: 2, PlainLabel: 1}
	claim := 0
	if int(s.predicate) < len(claims) {
		claim = claims[s.predicate]
	}
	switch p := s.predicate; {
	case p.LeadsToTerm():
		c.addTerm(s.object, claim, 2)
	case p == PreferredLabel || p == PlainLabel || p == AlternativeLabel || p == hiddenLabel:
		c.add(s, claim)
	}
}

func (c *concept) add(s *statement, claim int) {
	if text := strings.TrimSpace(strings.TrimPrefix(s.text(), "[OBSOLETE]")); text != "" {
		c.labels = append(c.labels, label{text, strings.ToLower(s.lang), claim})
	}
}

// addTerm goes on from MeSH's concepts to their terms.
func (c *concept) addTerm(node string, claim, depth int) {
	for s := range c.about(node) {
		if s.predicate == LiteralForm {
			c.add(s, claim)
		} else if s.predicate.LeadsToTerm() && depth > 1 {
			c.addTerm(s.object, 0, depth-1)
		}
	}
}

func (c *concept) readRelation(s *statement) {
	var list *[]string
	switch s.predicate {
	case HasBroader:
		list = &c.Broader
	case HasNarrower:
		list = &c.Narrower
	case hasRelated:
		list = &c.Related
	case useInstead:
		list = &c.Successors
	}
	switch {
	case s.kind != rdf.IRI:
	case s.predicate == SameAs:
		c.Links = s.addLink(c.Links)
	case list != nil && c.model == 0:
		*list = append(*list, ConceptID(c.Authority, s.object))
	case list != nil:
		if link, ok := s.link(); ok && link.Scheme == c.Self().Scheme {
			*list = append(*list, link.ID)
		}
	}
}

// chooseHeading falls back on a label without a language, and then on English. Variants are those of the heading's
// language and the one asked for: a word of another may mean something else in this one.
func (c *concept) chooseHeading() {
	fitness := func(l label) int {
		switch primary, _, _ := strings.Cut(l.language, "-"); {
		case l.language == c.language, primary == c.language && l.claim > 2:
			return 4
		case primary == c.language:
			return 3
		case l.language == "":
			return 2
		case primary == "en":
			return 1
		}
		return 0
	}
	slices.SortFunc(c.labels, func(a, b label) int {
		return cmp.Or(min(b.claim, 2)-min(a.claim, 2), fitness(b)-fitness(a), b.claim-a.claim, cmp.Compare(a.language, b.language), cmp.Compare(a.text, b.text))
	})
	if len(c.labels) == 0 || c.labels[0].claim == 0 {
		return
	}
	c.Heading = c.labels[0].text
	for _, l := range c.labels[1:] {
		if fitness(l) >= 2 || l.language == c.labels[0].language {
			c.Variants = append(c.Variants, l.text)
		}
	}
}
