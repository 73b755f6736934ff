package dump

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/rdf"
	"authrecon/internal/vocabulary"
)

var (
	// gettyPart starts each file of the Getty's dump, most of which say nothing of headings.
	gettyPart = regexp.MustCompile(`^\s*<http://vocab\.getty\.edu/aat/`)
	// gettyHistory names those that are not worth reading. They are nine tenths of it.
	gettyHistory = regexp.MustCompile(`AATOut_(?:Revision|Source|Contrib|ScopeNote|Notation|Ordered|Semantic|Lang)\w*\.nt`)
	// gettyTest is in the Getty's zip, and not in its documentation. Terms for testing must not become headings.
	gettyTest    = regexp.MustCompile(`AATOut_\w*Test\.nt`)
	errGettyTest = errors.New("it is a file for tests, and no part of the thesaurus")
	meshNode     = regexp.MustCompile(`^http://id\.nlm\.nih\.gov/mesh/(?:\d{4}/)?[MT]\d+$`)

	errGettyNames = errors.New("it is the Getty's ULAN or TGN, whose headings have no dates or larger places to tell namesakes apart; " +
		"only AAT can be loaded. VIAF has ULAN's people")
)

// thesaurus files a triple of AAT, MeSH or a SKOS vocabulary. A term's text goes under the term's node, and the grouper brings it to the concept.
func (s *tripleSink) thesaurus(t *rdf.Triple, p model.Predicate) error {
	subject, grouper := string(t.Subject.Value), s.collector.grouper
	if p == model.IsA && bytes.HasPrefix(t.Object.Value, []byte(model.GettySpace)) && (strings.Contains(subject, "getty.edu/ulan/") || strings.Contains(subject, "getty.edu/tgn/")) {
		return errGettyNames
	}
	key, name := s.nodeKey(&t.Subject), subject
	if p == model.LiteralForm || p.LeadsToTerm() && meshNode.MatchString(subject) {
		name = key
	} else {
		record, ok := s.conceptAt(&t.Subject)
		if !ok {
			s.noteForeign(t, p)
			return nil
		}
		if err := s.declareConcept(record, t, p); err != nil {
			return err
		}
		if key = conceptKey(record); !vocabulary.InList(record.Scheme, record.ID) {
			name = model.Self
		}
	}
	object := t.Object
	switch {
	case p.LeadsToTerm() && object.Kind != rdf.Literal:
		object.Value = []byte(s.nodeKey(&object))
		if err := grouper.attach(string(object.Value), key); err != nil {
			return err
		}
	case p == model.HasNarrower && name == subject && object.Kind == rdf.IRI:
		// Some vocabularies state a relation from one end only.
		if narrower, ok := s.conceptAt(&object); ok {
			if err := grouper.add(conceptKey(narrower), model.AppendStatement(nil, object.Value, model.HasBroader, &t.Subject)); err != nil {
				return err
			}
		}
	}
	s.packed = model.AppendStatement(s.packed[:0], []byte(name), p, &object)
	return grouper.add(key, s.packed)
}

// conceptPrefix keeps a thesaurus's statements apart from what other publishers say of its records.
const conceptPrefix = "+"

func conceptKey(record authorities.Link) string { return conceptPrefix + recordKey(record) }

func (s *tripleSink) conceptAt(term *rdf.Term) (authorities.Link, bool) {
	iri := string(term.Value)
	link, known := authorities.ParseURI(iri)
	if kind := vocabulary.Of(link.Scheme).Model; known {
		return link, (kind == vocabulary.Getty || kind == vocabulary.MeSH) && !strings.Contains(iri, "#") && !strings.Contains(iri, "/page/")
	}
	a := s.local()
	if a == "" || term.Kind != rdf.IRI || strings.Contains(iri, "//id.loc.gov/") || strings.Contains(iri, "//vocab.getty.edu/") || strings.Contains(iri, "//id.nlm.nih.gov/") {
		return link, false
	}
	return authorities.Link{Scheme: authorities.Scheme(a), ID: model.ConceptID(a, iri)}, true
}

func (s *tripleSink) declareConcept(record authorities.Link, t *rdf.Triple, p model.Predicate) error {
	a := authorities.Authority(record.Scheme)
	if vocabulary.InList(a, record.ID) {
		if p != model.PreferredLabel && !p.LeadsToTerm() && !model.IsConceptClass("", t.Object.Value) {
			return nil
		}
	} else if p != model.IsA || !model.IsConceptClass(a, t.Object.Value) {
		return nil
	}
	s.collector.thesauri[a] = s.collector.members
	return s.saw(a)
}

// nodeKey is the grouper's key for a term, whether it is blank or has an address.
func (s *tripleSink) nodeKey(node *rdf.Term) string {
	if node.Kind == rdf.Blank {
		return s.blankKey(node)
	}
	return "_" + strings.ReplaceAll(string(node.Value), "\t", " ")
}

// addConcepts takes what the grouper has under a conceptKey. LC's files label the concepts of others that they link to, and those are no records.
func (c *Collector) addConcepts(id authorities.Link, g *model.Graph) error {
	a := authorities.Authority(id.Scheme)
	member, declared := c.thesauri[a]
	if !declared || c.ofLC[a] {
		return nil
	}
	for _, r := range g.Concepts(id, c.options.language()) {
		if err := c.add(r, member); err != nil {
			return err
		}
	}
	return nil
}
