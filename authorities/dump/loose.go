package dump

import (
	"bytes"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/authorities/internal/rdf"
)

// loose files a triple that lies outside any frame.
func (s *tripleSink) loose(t *rdf.Triple, p model.Predicate) error {
	if p == model.VariantLabel && t.Subject.Kind == rdf.IRI {
		// TGM's variants may have addresses.
		node := s.nodeKey(&t.Subject)
		if err := s.collector.grouper.add(node, model.AppendStatement(nil, []byte(node), p, &t.Object)); err != nil {
			return err
		}
	}
	switch s.locate(&t.Subject); {
	case s.place.key == "" && s.frame == "", t.Subject.Kind == rdf.Blank && p == model.LiteralForm:
		return s.thesaurus(t, p)
	case s.place.key == "", p.OfThesauri():
		return nil
	}
	if row := s.rowOf(s.place.record, p, t); row != nil {
		if err := s.addRow(row); err != nil {
			return err
		}
	}
	a := authorities.Authority(s.place.record.Scheme)
	if a != "" && declaresRecord(a, p, t) && (a == authorities.TGM || !s.scattered) {
		if err := s.sawLoose(a); err != nil {
			return err
		}
	}
	if !s.keeps(t, p) {
		return nil
	}
	object := t.Object
	switch {
	case p == model.Focus && a == "" && t.Subject.Kind == rdf.IRI:
		if attached, err := s.attachSource(t); !attached {
			return err
		}
		object = rdf.Term{} // the statement now only shows that the library is there
	case object.Kind == rdf.Blank, object.Kind == rdf.IRI && p == model.HasVariant:
		node := s.nodeKey(&object)
		object.Value = []byte(node)
		if err := s.collector.grouper.attach(node, s.place.key); err != nil {
			return err
		}
	}
	s.packed = model.AppendStatement(s.packed[:0], s.place.name, p, &object)
	return s.collector.grouper.add(s.place.key, s.packed)
}

func (s *tripleSink) sawLoose(a authorities.Authority) error {
	s.collector.grouped[a] = s.collector.members
	return s.saw(a)
}

func (s *tripleSink) noteForeign(t *rdf.Triple, p model.Predicate) {
	s.concepts = s.concepts || p == model.IsA && model.IsConceptClass("", t.Object.Value)
	if p != model.InScheme || s.foreign != "" {
		return
	}
	if _, _, ok := model.OtherTerm(string(t.Subject.Value)); ok {
		s.foreign = string(t.Subject.Value)
	}
}

// attachSource gives a library's record to the VIAF cluster that is its focus.
func (s *tripleSink) attachSource(t *rdf.Triple) (attached bool, err error) {
	cluster, ok := authorities.ParseURI(string(t.Object.Value))
	if !ok || cluster.Scheme != authorities.Scheme(authorities.VIAF) {
		return false, nil
	}
	if err = s.collector.grouper.attach(s.place.key, recordKey(cluster)); err == nil {
		err = s.sawLoose(authorities.VIAF)
	}
	return err == nil, err
}

// keeps drops what would only cost scratch space, and the labels that LC's
// files give to other publishers' records.
func (s *tripleSink) keeps(t *rdf.Triple, p model.Predicate) bool {
	a := authorities.Authority(s.place.record.Scheme)
	switch {
	case t.Object.Kind == rdf.Blank && !p.OwnsNode():
		return false
	case t.Subject.Kind == rdf.Blank:
		return true
	case a == "":
		return p == model.Focus || (p == model.PreferredLabel || p == model.AlternativeLabel) && !s.collector.options.LinksOnly
	case p == model.PlainLabel || p == model.MergedInto:
		return false
	case p == model.SameAs:
		_, ok := authorities.ParseURI(string(t.Object.Value))
		return ok
	case a == authorities.FAST || a == authorities.VIAF:
		return !bytes.HasPrefix(t.Predicate, []byte(model.MADSSpace)) && (a != authorities.FAST || p != model.SchemaName) &&
			!s.collector.options.divertsToLinks(a)
	}
	return true
}

// declaresRecord reports whether a statement shows that the file holds the
// authority's own records, and does not merely link to them and label them.
func declaresRecord(a authorities.Authority, p model.Predicate, t *rdf.Triple) bool {
	switch a {
	case authorities.FAST:
		return p == model.InScheme || p == model.IsA && bytes.HasPrefix(t.Object.Value, []byte(model.SchemaSpace))
	case authorities.VIAF:
		return p == model.SchemaName || p == model.IsA && bytes.HasPrefix(t.Object.Value, []byte(model.SchemaSpace))
	}
	// A cancelled record is in no scheme. Old files of LCSH give the terms of TGM that they link to as variants.
	return p == model.InScheme || p == model.LiteralForm || p == model.VariantLabel && a != authorities.TGM
}
