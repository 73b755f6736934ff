package rdf

import (
	"bufio"
	"encoding/xml"
	"strings"

	"authrecon/authorities/internal/xmlstream"
)

// ReadXML streams RDF/XML into sink: one document, or one a line. A line that
// ends in LC's <!-- END path --> is a frame. It counts in parts each line, or
// each top-level node of a larger document.
func ReadXML(text *bufio.Reader, sink Sink, parts *int64) error {
	x := xmlReader{emitter{sink: sink}}
	return xmlstream.Read(text, xmlstream.Handler{
		Chooses: func(parent, _ xml.Name) bool { return parent == xml.Name{Space: Namespace, Local: "RDF"} },
		Visit:   x.read,
		Skip:    sink.Skip,
		Count:   parts,
	})
}

type xmlReader struct{ emitter }

func (x *xmlReader) read(part xmlstream.Part) error {
	x.document = part.Document
	record, framed := strings.CutPrefix(part.Comment, "END ")
	if !framed {
		record = ""
	}
	x.frame(strings.TrimSpace(record), func() {
		for _, e := range part.Elements {
			x.node(e)
		}
	})
	return x.err
}

func nameIRI(name xml.Name) []byte { return []byte(name.Space + name.Local) }

func (x *xmlReader) node(e *xmlstream.Element) Term {
	subject := x.identify(e, "about")
	if id, ok := e.Attribute(Namespace, "ID"); ok {
		subject = Term{Value: []byte(resolve(e.Base, "#"+id))}
	}
	if e.Name != (xml.Name{Space: Namespace, Local: "Description"}) {
		x.emit(subject, rdfType, Term{Value: nameIRI(e.Name)})
	}
	x.attributes(subject, e)
	x.properties(subject, e)
	return subject
}

// identify reads the attribute that gives an address, or else rdf:nodeID.
func (x *xmlReader) identify(e *xmlstream.Element, attribute string) Term {
	if address, ok := e.Attribute(Namespace, attribute); ok {
		return Term{Value: []byte(resolve(e.Base, address))}
	}
	if id, ok := e.Attribute(Namespace, "nodeID"); ok {
		return x.namedBlank([]byte(id))
	}
	return x.freshBlank()
}

// isProperty tells an attribute that states something from those of the syntax.
func isProperty(a xml.Attr) bool {
	return a.Name.Space != "" && a.Name.Space != "xmlns" && !strings.HasPrefix(a.Name.Space, "http://www.w3.org/XML/") &&
		(a.Name.Space != Namespace || a.Name.Local == "type" || a.Name.Local == "value")
}

func (x *xmlReader) attributes(subject Term, e *xmlstream.Element) {
	for _, a := range e.Attr {
		switch {
		case a.Name == xml.Name{Space: Namespace, Local: "type"}:
			x.emit(subject, rdfType, Term{Value: []byte(resolve(e.Base, a.Value))})
		case isProperty(a):
			x.emit(subject, nameIRI(a.Name), Term{Literal, []byte(a.Value), []byte(e.Lang)})
		}
	}
}

func (x *xmlReader) properties(subject Term, e *xmlstream.Element) {
	for _, p := range e.Children {
		predicate := nameIRI(p.Name)
		switch parseType, _ := p.Attribute(Namespace, "parseType"); {
		case parseType == "Resource":
			object := x.freshBlank()
			x.emit(subject, predicate, object)
			x.properties(object, p)
		case parseType == "Collection":
			var items []Term
			for _, item := range p.Children {
				items = append(items, x.node(item))
			}
			x.emit(subject, predicate, x.list(items))
		case parseType == "" && len(p.Children) > 0:
			// The grammar allows one node here. id.loc.gov sometimes writes more.
			for _, child := range p.Children {
				x.emit(subject, predicate, x.node(child))
			}
		default:
			x.emit(subject, predicate, x.leaf(p))
		}
	}
}

func (x *xmlReader) leaf(p *xmlstream.Element) Term {
	for _, a := range p.Attr {
		if len(p.Text) == 0 && (isProperty(a) || a.Name.Space == Namespace && (a.Name.Local == "resource" || a.Name.Local == "nodeID")) {
			object := x.identify(p, "resource")
			x.attributes(object, p)
			return object
		}
	}
	if _, typed := p.Attribute(Namespace, "datatype"); typed {
		return Term{Kind: Literal, Value: p.Text}
	}
	return Term{Literal, p.Text, []byte(p.Lang)}
}
