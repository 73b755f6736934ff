package rdf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"authrecon/authorities/internal/lines"
)

// ReadJSONLD streams JSON-LD into sink: documents one after another, each on one
// line or several. A graph that LC names by its record is a frame. It counts the
// documents, good or bad.
//
// No context is ever fetched. LC's prefixes are built in, and a context written
// in the document adds its terms, @vocab and @language.
func ReadJSONLD(r io.Reader, sink Sink, documents *int64) error {
	source := lines.NewReader(r, MaxDocument)
	j := jsonReader{emitter: emitter{sink: sink}, documents: documents}
	for j.err == nil {
		line, err := source.Next()
		switch {
		case errors.Is(err, io.EOF) && len(j.held) > 0:
			return fmt.Errorf("the JSON that begins in line %d has no end: %w", j.document, io.ErrUnexpectedEOF)
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, lines.ErrTooLong) && len(j.held) == 0:
			j.document = source.Number
			j.finish(err)
		case err != nil:
			return err
		default:
			j.addLine(line, source.Number)
		}
	}
	return j.err
}

type jsonReader struct {
	emitter
	documents *int64
	// held is the document so far, and open its brackets that are not yet closed.
	held []byte
	open int
	tree jsonTree
}

// recordStart begins each line of LC's dumps, so reading can resume there.
var recordStart = []byte(`{"@context"`)

func (j *jsonReader) addLine(line []byte, number int64) {
	if bytes.HasPrefix(line, recordStart) && bytes.HasPrefix(j.held, recordStart) {
		j.finish(errUnclosed)
	}
	if len(j.held) == 0 {
		if j.document, line = number, trimSpace(line); len(line) == 0 || line[0] == '#' {
			return
		}
	}
	j.held, j.open = append(append(j.held, line...), '\n'), j.open+bracketBalance(line)
	switch {
	case len(j.held) > MaxDocument+1:
		j.err = fmt.Errorf("line %d: %w; use LC's file with one record a line", j.document, errLarge)
	case j.open <= 0 || j.held[0] != '{' && j.held[0] != '[':
		j.finish(j.tree.parse(j.held))
	}
}

// finish ends a document, which is in the tree unless it is bad.
func (j *jsonReader) finish(bad error) {
	*j.documents++
	switch {
	case j.err != nil:
	case bad != nil:
		j.err = j.sink.Skip(j.document, bad)
	default:
		j.top(0, &lcContext, false)
	}
	j.held, j.open = j.held[:0], 0
}

// top reads nodes that are no property's value, and the graphs that hold them.
func (j *jsonReader) top(at int, c *jsonContext, framed bool) {
	t := j.tree
	graph := t.member(at, "@graph")
	switch {
	case t[at].kind == '[':
		for i := range t.inside(at) {
			j.top(i, c, framed)
		}
	case graph > 0:
		record := t.text(at, "@id")
		if local := t.member(at, "@context"); local > 0 && record == nil {
			record = t.text(local, "about")
		}
		if framed || !bytes.HasPrefix(record, []byte("/")) && !bytes.Contains(record, []byte("//id.loc.gov/")) {
			record = nil
		}
		j.frame(string(record), func() { j.top(graph, c.within(t, at), framed || record != nil) })
	case t[at].kind == '{':
		j.node(at, c)
	}
}

func (j *jsonReader) node(at int, c *jsonContext) Term {
	t := j.tree
	c = c.within(t, at)
	subject := j.reference(t.text(at, "@id"), c)
	for i := range t.inside(at) {
		switch key := t[i].key; {
		case string(key) == "@type":
			j.values(i, func(v int) { j.emit(subject, rdfType, Term{Value: c.expand(t[v].text, true)}) })
		case len(key) > 0 && key[0] != '@':
			predicate, isID := c.expand(key, true), c.references[string(key)]
			j.values(i, func(v int) { j.emit(subject, predicate, j.object(v, c, isID)) })
		}
	}
	return subject
}

// values visits a value, or each of an array or set of them, but no null.
func (j *jsonReader) values(at int, visit func(int)) {
	switch t := j.tree; {
	case t[at].kind == '[':
		for i := range t.inside(at) {
			j.values(i, visit)
		}
	case t.member(at, "@set") > 0:
		j.values(t.member(at, "@set"), visit)
	case t[at].kind != 'n':
		visit(at)
	}
}

func (j *jsonReader) object(at int, c *jsonContext, isID bool) Term {
	switch t := j.tree; {
	case t[at].kind == '"' && isID:
		return j.reference(t[at].text, c)
	case t[at].kind == '"':
		return Term{Literal, t[at].text, c.language}
	case t[at].kind != '{':
		return Term{Kind: Literal, Value: t[at].text}
	case t.member(at, "@value") > 0:
		return Term{Literal, t.text(at, "@value"), t.text(at, "@language")}
	case t.member(at, "@list") > 0:
		var items []Term
		j.values(t.member(at, "@list"), func(v int) { items = append(items, j.object(v, c, isID)) })
		return j.list(items)
	}
	return j.node(at, c)
}

func (j *jsonReader) reference(id []byte, c *jsonContext) Term {
	if id == nil {
		return j.freshBlank()
	}
	if label, ok := bytes.CutPrefix(id, []byte("_:")); ok {
		return j.namedBlank(label)
	}
	return Term{Value: c.expand(id, false)}
}

type jsonContext struct {
	terms map[string]string
	// references are the terms whose strings are addresses.
	references      map[string]bool
	vocab, language []byte
}

var lcContext = jsonContext{references: map[string]bool{}, terms: map[string]string{
	"bf":          "http://id.loc.gov/ontologies/bibframe/",
	"bflc":        "http://id.loc.gov/ontologies/bflc/",
	"cs":          "http://purl.org/vocab/changeset/schema#",
	"dcterms":     "http://purl.org/dc/terms/",
	"foaf":        "http://xmlns.com/foaf/0.1/",
	"identifiers": "http://id.loc.gov/vocabulary/identifiers/",
	"madsrdf":     "http://www.loc.gov/mads/rdf/v1#",
	"owl":         "http://www.w3.org/2002/07/owl#",
	"rdf":         Namespace,
	"rdfs":        "http://www.w3.org/2000/01/rdf-schema#",
	"ri":          "http://id.loc.gov/ontologies/RecordInfo#",
	"skos":        "http://www.w3.org/2004/02/skos/core#",
	"skosxl":      "http://www.w3.org/2008/05/skos-xl#",
}}

// maxTerms bounds a context, which each object that has its own must copy.
const maxTerms = 1000

// within is the context in force inside the object.
func (c *jsonContext) within(t jsonTree, at int) *jsonContext {
	local := t.member(at, "@context")
	if local == 0 || t[local].end == local+1 {
		return c
	}
	inner := &jsonContext{maps.Clone(c.terms), maps.Clone(c.references), c.vocab, c.language}
	inner.define(t, local)
	return inner
}

func (c *jsonContext) define(t jsonTree, at int) {
	for i := range t.inside(at) {
		switch key := string(t[i].key); {
		case t[at].kind == '[':
			c.define(t, i)
		case len(c.terms) >= maxTerms || t[i].kind == 'n':
		case key == "@vocab":
			c.vocab = t[i].text
		case key == "@language":
			c.language = t[i].text
		case t[i].kind == '"':
			c.terms[key] = string(t[i].text)
		default:
			c.terms[key], c.references[key] = string(t.text(i, "@id")), string(t.text(i, "@type")) == "@id"
		}
	}
}

// expand spells out prefix:name and, for a property or type, a term.
func (c *jsonContext) expand(name []byte, isTerm bool) []byte {
	if isTerm && c.terms[string(name)] != "" {
		name = []byte(c.terms[string(name)])
	}
	prefix, local, compact := bytes.Cut(name, []byte(":"))
	switch {
	case !compact && isTerm:
		return slices.Concat(c.vocab, name)
	case !compact || bytes.HasPrefix(local, []byte("//")):
		return name
	}
	if namespace := c.terms[string(prefix)]; namespace != "" {
		return append(append(make([]byte, 0, len(namespace)+len(local)), namespace...), local...)
	}
	return name
}
