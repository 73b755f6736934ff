package marc

import (
	"errors"
	"io"
	"slices"

	"authrecon/internal/xmledit"
)

var errXMLText = errors.New("it holds markup, an entity that XML does not define, or bytes that are not UTF-8")

type xmlReader struct{ chunks *xmledit.Scanner }

func newXMLReader(r io.Reader) xmlReader {
	return xmlReader{xmledit.NewScanner(r, func(e *xmledit.Element) bool { return e.Local == "record" })}
}

func (r xmlReader) next() (*Record, []byte, error) {
	chunk, err := r.chunks.Next()
	if err != nil {
		return nil, nil, err
	}
	record := &Record{unit: "line", position: int64(chunk.Line), Err: chunk.Err, source: verbatim(chunk.Raw)}
	if root := findRecord(chunk.Root); root != nil {
		record.parseXML(chunk, root)
	} else if chunk.Err == nil {
		return nil, chunk.Raw, nil
	}
	return record, nil, nil
}

func (r *Record) parseXML(chunk *xmledit.Chunk, root *xmledit.Element) {
	s := &xmlSource{chunk: chunk}
	for _, e := range root.Children {
		switch e.Local {
		case "leader":
			r.Leader, _ = e.Text()
		case "controlfield", "datafield":
			f, err := xmlField(e)
			if err != nil {
				f = Field{Tag: e.Attr("tag"), Err: err}
			}
			r.Fields, s.fields = append(r.Fields, f), append(s.fields, e)
		}
	}
	r.source, s.replaced = s, make([]bool, len(s.fields))
}

// findRecord looks inside the record elements of OAI-PMH and SRU.
func findRecord(e *xmledit.Element) *xmledit.Element {
	if e == nil {
		return nil
	}
	for _, child := range e.Children {
		if child.Local == "leader" || child.Local == "controlfield" || child.Local == "datafield" {
			return e
		}
		if found := findRecord(child); found != nil {
			return found
		}
	}
	return nil
}

func xmlField(e *xmledit.Element) (Field, error) {
	f := Field{Tag: e.Attr("tag")}
	if !validTag(f.Tag) {
		return f, errors.New("its tag is not three letters or digits")
	}
	var ok bool
	if e.Local == "controlfield" {
		if f.Value, ok = e.Text(); !ok {
			return f, errXMLText
		}
		return f, nil
	}
	f.Ind1, f.Ind2 = indicator((e.Attr("ind1") + " ")[0]), indicator((e.Attr("ind2") + " ")[0])
	for _, child := range e.All("subfield") {
		code := child.Attr("code")
		if len(code) != 1 {
			return f, errSubfields
		}
		value, ok := child.Text()
		if !ok {
			return f, errXMLText
		}
		f.Subfields = append(f.Subfields, Subfield{code[0], value})
	}
	return f, nil
}

// indicator reads the usual stand-ins for a blank.
func indicator(b byte) byte {
	if b == '\\' || b == '#' || b == '_' {
		return ' '
	}
	return b
}

type xmlSource struct {
	chunk *xmledit.Chunk
	// fields has each field's element or, for one that was added, the element that it follows.
	fields   []*xmledit.Element
	replaced []bool
}

func (s *xmlSource) bytes() []byte { return s.chunk.Bytes() }

func (s *xmlSource) replace(i int, old, f Field) error {
	if s.replaced[i] {
		return errors.New("the field has already been replaced")
	}
	e := s.fields[i]
	children := e.All("subfield")
	written := make([]string, len(children))
	for i, child := range children {
		written[i] = child.Raw()
	}
	markup, err := reuse(old.Subfields, written, f.Subfields, func(sub Subfield) (string, error) {
		return subfieldMarkup(e.Prefix(), sub), nil
	})
	if err != nil {
		return err
	}
	s.replaced[i] = true
	e.SetAttr("tag", f.Tag)
	if f.Ind1 != old.Ind1 {
		e.SetAttr("ind1", string(f.Ind1))
	}
	if f.Ind2 != old.Ind2 {
		e.SetAttr("ind2", string(f.Ind2))
	}
	xmledit.ReplaceAll(children, markup)
	return nil
}

func subfieldMarkup(prefix string, s Subfield) string {
	return xmledit.Markup(prefix+"subfield", xmledit.Attribute("code", string(s.Code)), xmledit.Escape(s.Value))
}

func (s *xmlSource) insertAfter(i int, added []Field) error {
	e := s.fields[i]
	for _, f := range added {
		subfields := make([]string, len(f.Subfields))
		for n, sub := range f.Subfields {
			subfields[n] = subfieldMarkup(e.Prefix(), sub)
		}
		attributes := e.Declarations() + xmledit.Attribute("tag", f.Tag) + xmledit.Attribute("ind1", string(f.Ind1)) + xmledit.Attribute("ind2", string(f.Ind2))
		e.InsertAfter(xmledit.Markup(e.Prefix()+"datafield", attributes, e.LaidOut(subfields...)))
		s.fields, s.replaced = slices.Insert(s.fields, i+1, e), slices.Insert(s.replaced, i+1, true)
	}
	return nil
}
