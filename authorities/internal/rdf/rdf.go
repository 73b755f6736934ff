// Package rdf turns RDF syntaxes into one stream of triples.
package rdf

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"authrecon/authorities/internal/xmlstream"
)

// The limits, far above what publishers write.
const (
	// MaxLine is the longest line of N-Triples or Turtle.
	MaxLine = 1 << 20
	// MaxDocument is the largest document of JSON-LD, statement of Turtle, or node of RDF/XML.
	MaxDocument = xmlstream.MaxBytes
	// MaxDepth is the deepest nesting.
	MaxDepth = xmlstream.MaxDepth
)

var (
	errDeep  = fmt.Errorf("it is nested more than %d deep", MaxDepth)
	errLarge = fmt.Errorf("it holds more than %d MB in one piece, which no publisher's record does", MaxDocument>>20)
)

// Namespace is RDF's own.
const Namespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

var (
	rdfType  = []byte(Namespace + "type")
	rdfFirst = []byte(Namespace + "first")
	rdfRest  = []byte(Namespace + "rest")
	rdfNil   = Term{Value: []byte(Namespace + "nil")}
)

// Kind tells the three kinds of RDF term apart.
type Kind uint8

// The kinds of term.
const (
	IRI Kind = iota
	Blank
	Literal
)

// Term is a subject or object with its escapes decoded. A blank node's Value
// keeps its "_:". A literal's datatype is dropped: no dump's meaning turns on it.
type Term struct {
	Kind  Kind
	Value []byte
	Lang  []byte
}

// Triple is one statement.
type Triple struct {
	Subject   Term
	Predicate []byte
	Object    Term
}

// Sink receives what a syntax reads. Byte slices are valid only during the
// call, and an error from the sink ends the reading.
type Sink interface {
	// Wants lets a syntax drop a statement before parsing it. Triple gets only those wanted.
	Wants(subject Kind, predicate []byte) bool
	Triple(t *Triple) error
	// Begin opens a frame: a run of triples that holds all of one record, named
	// by its IRI, path or id. End closes it. Blank nodes are local to their frame.
	Begin(record string) error
	End() error
	// Unended is told of a frame that should have been closed and was not. It returns the cause, or drops the frame.
	Unended(cause error) error
	// Skip reports a line that could not be read.
	Skip(line int64, reason error) error
}

// emitter sends triples to a sink until the first error, and names blank nodes
// so that those of different documents in one stream stay apart.
type emitter struct {
	sink             Sink
	err              error
	document, blanks int64
	triple           Triple
}

func (e *emitter) emit(subject Term, predicate []byte, object Term) {
	if e.err == nil && e.sink.Wants(subject.Kind, predicate) {
		e.triple = Triple{subject, predicate, object}
		e.err = e.sink.Triple(&e.triple)
	}
}

// frame runs read inside the record's frame, or outside any if record is "".
func (e *emitter) frame(record string, read func()) {
	if record != "" && e.err == nil {
		e.err = e.sink.Begin(record)
	}
	if read(); record != "" && e.err == nil {
		e.err = e.sink.End()
	}
}

func (e *emitter) freshBlank() Term {
	e.blanks++
	return Term{Kind: Blank, Value: strconv.AppendInt([]byte("_:#"), e.blanks, 10)}
}

func (e *emitter) namedBlank(label []byte) Term {
	value := strconv.AppendInt(append(make([]byte, 0, len(label)+16), "_:"...), e.document, 10)
	return Term{Kind: Blank, Value: append(append(value, '/'), label...)}
}

// list chains the items and returns the head.
func (e *emitter) list(items []Term) Term {
	head := rdfNil
	for i := len(items) - 1; i >= 0; i-- {
		cell := e.freshBlank()
		e.emit(cell, rdfFirst, items[i])
		e.emit(cell, rdfRest, head)
		head = cell
	}
	return head
}

// resolve makes a reference absolute, or leaves it as it is if it cannot.
func resolve(base, reference string) string {
	if base == "" || strings.Contains(reference, "://") {
		return reference
	}
	root, err := url.Parse(base)
	if err != nil {
		return reference
	}
	absolute, err := root.Parse(reference)
	if err != nil {
		return reference
	}
	if strings.HasSuffix(reference, "#") {
		return absolute.String() + "#"
	}
	return absolute.String()
}
