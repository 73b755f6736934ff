// Package model reads one record out of its publisher's model: LC's, FAST's or VIAF's RDF, a thesaurus, VIAF's XML, or MARC.
package model

import (
	"encoding/binary"
	"errors"
	"hash/maphash"
	"iter"
	"math/bits"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/internal/rdf"
	"authrecon/internal/memo"
	"authrecon/internal/vocabulary"
)

// MaxRecordBytes bounds the statements kept for one record. The largest VIAF
// clusters hold well under a tenth of it.
const MaxRecordBytes = 16 << 20

// The subjects of a record's own statements are stored under these short names.
const (
	Self  = ""
	Agent = "@" // the person or body behind an LC record: id.loc.gov/rwo/agents/ID
)

type statement struct {
	subject   string
	predicate Predicate
	kind      rdf.Kind
	object    string
	lang      string
	// local is set in a vocabulary that is loaded as a local authority.
	local bool
}

// AppendStatement packs a statement, as frames and the disk sort hold them.
func AppendStatement(b, subject []byte, p Predicate, object *rdf.Term) []byte {
	b = append(b, byte(p), byte(object.Kind))
	for _, text := range [...][]byte{subject, object.Value, object.Lang} {
		b = append(binary.AppendUvarint(b, uint64(len(text))), text...)
	}
	return b
}

// Graph is the statements about one record and the nodes that it owns.
type Graph struct {
	statements []statement
	// next chains the statements of one subject, and first starts each chain.
	// Both count from 1. first is a hash table of our own, because a map's upkeep was a twentieth of a load.
	next, first []int32
}

// chainOf is the subject's place in first, which is 0 if it has no statement.
func (g *Graph) chainOf(subject string) *int32 {
	last := uint64(len(g.first) - 1)
	for at := maphash.String(memo.Seed, subject); ; at++ {
		if chain := &g.first[at&last]; *chain == 0 || g.statements[*chain-1].subject == subject {
			return chain
		}
	}
}

var errScratch = errors.New("a scratch file was damaged")

// Unpack replaces the graph with packed statements.
func (g *Graph) Unpack(packed []byte) error {
	g.statements = g.statements[:0]
	all := string(packed)
	for at := 0; at+2 < len(packed); {
		g.statements = append(g.statements, statement{predicate: Predicate(packed[at]), kind: rdf.Kind(packed[at+1])})
		s := &g.statements[len(g.statements)-1]
		at += 2
		for _, text := range [...]*string{&s.subject, &s.object, &s.lang} {
			size, n := binary.Uvarint(packed[at:])
			if at += n; n <= 0 || size > uint64(len(packed)-at) {
				return errScratch
			}
			*text = all[at : at+int(size)]
			at += int(size)
		}
	}
	count := len(g.statements)
	places := 2 << bits.Len(uint(count))
	g.next, g.first = slices.Grow(g.next[:0], count)[:count], slices.Grow(g.first[:0], places)[:places]
	clear(g.first)
	for i := count - 1; i >= 0; i-- {
		chain := g.chainOf(g.statements[i].subject)
		g.next[i], *chain = *chain, int32(i+1)
	}
	return nil
}

// subjects lists them in order.
func (g *Graph) subjects() (all []string) {
	for _, chain := range g.first {
		if chain > 0 {
			all = append(all, g.statements[chain-1].subject)
		}
	}
	slices.Sort(all)
	return all
}

// about yields a subject's statements in the file's order.
func (g *Graph) about(subject string) iter.Seq[*statement] {
	return func(yield func(*statement) bool) {
		for i := *g.chainOf(subject); i > 0; i = g.next[i-1] {
			if !yield(&g.statements[i-1]) {
				return
			}
		}
	}
}

// text is the subject's first literal for the predicate, or "".
func (g *Graph) text(subject string, p Predicate) string {
	for s := range g.about(subject) {
		if s.predicate == p && s.kind == rdf.Literal {
			return s.text()
		}
	}
	return ""
}

// label is the object's text: itself, or the label of the node that it is.
func (g *Graph) label(s *statement) string {
	if s.kind == rdf.Blank || s.kind == rdf.IRI && s.predicate == HasVariant {
		for t := range g.about(s.object) {
			if t.predicate == PlainLabel || t.predicate == PreferredLabel || t.predicate == VariantLabel {
				return t.text()
			}
		}
	}
	return s.text()
}

// text is the object in NFC, or "" if it is not a literal.
func (s *statement) text() string {
	if s.kind != rdf.Literal {
		return ""
	}
	return norm.NFC.String(strings.TrimSpace(s.object))
}

// link reads the object as the address of a record.
func (s *statement) link() (authorities.Link, bool) {
	if s.kind != rdf.IRI {
		return authorities.Link{}, false
	}
	return authorities.ParseURI(s.object)
}

// addID appends the id of the record that the object names, if it is in one of
// the publishers' files or in the same local vocabulary.
func (s *statement) addID(ids []string) []string {
	if s.local && s.kind == rdf.IRI {
		if _, id, ok := OtherTerm(s.object); ok {
			return append(ids, id)
		}
	}
	if link, ok := s.link(); ok && !vocabulary.MayBeList(link.Scheme) {
		return append(ids, link.ID)
	}
	return ids
}

func (s *statement) addLink(links []authorities.Link) []authorities.Link {
	// A mapping to a thesaurus is kept on the thesaurus's side, so that loading one changes no other record.
	if link, ok := s.link(); ok && !vocabulary.Of(link.Scheme).OnRequest {
		return append(links, link)
	}
	return links
}

// english reports whether the literal has no language tag or an English one.
func (s *statement) english() bool {
	return s.lang == "" || strings.EqualFold(s.lang, "en") || strings.HasPrefix(strings.ToLower(s.lang), "en-")
}

// Record reads the graph by its publisher's model. The Heading is empty if the
// Graph only mentions the record.
func (g *Graph) Record(id authorities.Link, framed bool) *authorities.Record {
	r := &authorities.Record{Authority: authorities.Authority(id.Scheme), ID: id.ID}
	switch r.Authority {
	case authorities.FAST:
		readFAST(g, r)
	case authorities.VIAF:
		return ReadVIAF(g, id.ID).Finish()
	default:
		for i := 0; vocabulary.MayBeList(r.Authority) && i < len(g.statements); i++ {
			g.statements[i].local = true
		}
		readLC(g, r, framed)
	}
	Tidy(r)
	return r
}

// readRelation takes the statements that all the models share.
func readRelation(s *statement, r *authorities.Record) {
	switch s.predicate {
	case AlternativeLabel:
		r.Variants = append(r.Variants, s.text())
	case HasBroader:
		r.Broader = s.addID(r.Broader)
	case HasNarrower:
		r.Narrower = s.addID(r.Narrower)
	case hasRelated:
		r.Related = s.addID(r.Related)
	case useInstead:
		r.Successors = s.addID(r.Successors)
	case SameAs:
		r.Links = s.addLink(r.Links)
	}
}
