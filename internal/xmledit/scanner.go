// Package xmledit reads XML one record at a time, keeping the place of every
// element and attribute so that edits can be spliced into the original bytes.
//
// encoding/xml gives no places for attributes and stops for good at the first
// stray control character or ampersand, which real exports have. Here a fault
// spoils only its own record. Entities are never expanded, and nothing is fetched.
package xmledit

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// The limits, past which reading stops with an error.
const (
	MaxDepth = 100
	// MaxBytes and MaxElements are those of one record.
	MaxBytes    = 32 << 20
	MaxElements = 200_000

	maxAttributes = 1000
	flushSize     = 64 << 10
)

// Chunk is a record, or what lies between records. The chunks in order are the input.
type Chunk struct {
	Raw []byte
	// Root is nil between records, and in a chunk that has an Err.
	Root *Element
	// Record is set for a record, even a broken one.
	Record bool
	Line   int
	// Err says how the chunk is ill-formed. It wraps io.ErrUnexpectedEOF if the input is cut short.
	Err error

	edits []edit
}

// Scanner splits a document in UTF-8 into chunks.
type Scanner struct {
	// WellFormed says that the document is known to be so. A record directly within its like is then no sign of a missing end.
	WellFormed bool

	in       *bufio.Reader
	isRecord func(*Element) bool
	line     int
	done     bool

	chunk    *Chunk
	open     *Element
	elements int
	// ready is a chunk that ended where the current one began.
	ready *Chunk
}

// NewScanner reads r. isRecord is asked about each element outside records,
// when only its name, attributes and ancestors are known.
func NewScanner(r io.Reader, isRecord func(*Element) bool) *Scanner {
	return &Scanner{in: bufio.NewReaderSize(r, flushSize), isRecord: isRecord, line: 1, chunk: &Chunk{Line: 1}}
}

// Next returns the next chunk, or io.EOF.
func (s *Scanner) Next() (*Chunk, error) {
	for s.ready == nil {
		if s.done {
			return nil, io.EOF
		}
		if err := s.step(); err != nil {
			s.done = true
			return nil, fmt.Errorf("line %d: %w", s.lineAt(len(s.chunk.Raw)), err)
		}
	}
	c := s.ready
	s.ready = nil
	return c, nil
}

func (s *Scanner) lineAt(offset int) int {
	return s.line + bytes.Count(s.chunk.Raw[:offset], []byte{'\n'})
}

// cut ends the chunk at offset; the bytes after it start the next one.
func (s *Scanner) cut(offset int) {
	c := s.chunk
	s.line = s.lineAt(offset)
	s.chunk = &Chunk{Line: s.line, Raw: bytes.Clone(c.Raw[offset:])}
	if c.Raw = c.Raw[:offset]; c.Err != nil {
		c.Root = nil
	}
	if offset > 0 || c.Err != nil {
		s.ready = c
	}
}

// until reads through the next delimiter.
func (s *Scanner) until(delimiter byte) error {
	for {
		part, err := s.in.ReadSlice(delimiter)
		if s.chunk.Raw = append(s.chunk.Raw, part...); len(s.chunk.Raw) > MaxBytes {
			return fmt.Errorf("a record is larger than the limit of %d MB", MaxBytes>>20)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}
	}
}

// step reads text and the piece of markup that follows it.
func (s *Scanner) step() error {
	err := s.until('<')
	start, inMarkup := len(s.chunk.Raw)-1, err == nil
	if inMarkup {
		err = s.markup(start)
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if inMarkup || s.open != nil {
		s.chunk.Err = fmt.Errorf("the file ends in the middle of an element: %w", io.ErrUnexpectedEOF)
	}
	s.done = true
	s.cut(len(s.chunk.Raw))
	return nil
}

func (s *Scanner) markup(start int) error {
	next, err := s.in.Peek(8)
	switch {
	case len(next) == 0:
		return err
	case bytes.HasPrefix(next, []byte("!--")):
		return s.skip(start+len("<!--"), "-->")
	case bytes.HasPrefix(next, []byte("![CDATA[")):
		return s.skip(start, "]]>")
	case next[0] == '?':
		return s.skip(start, "?>")
	case next[0] == '!':
		return s.declaration()
	case next[0] != '/' && !startsName(next[0]):
		s.fault(start, "a < is not written as &lt;")
		return nil
	}
	if closed, err := s.tag(); err != nil {
		return err
	} else if !closed {
		s.fault(start, "a tag is not closed")
		return nil
	}
	if s.chunk.Raw[start+1] == '/' {
		s.closeElement(start)
		return nil
	}
	return s.openElement(start)
}

func (s *Scanner) skip(from int, end string) error {
	for {
		if err := s.until('>'); err != nil || bytes.HasSuffix(s.chunk.Raw[from:], []byte(end)) {
			return err
		}
	}
}

// take moves one byte to the chunk.
func (s *Scanner) take() (byte, error) {
	b, err := s.in.ReadByte()
	if err != nil {
		return 0, err
	}
	if s.chunk.Raw = append(s.chunk.Raw, b); len(s.chunk.Raw) > MaxBytes {
		return 0, fmt.Errorf("a tag is larger than the limit of %d MB", MaxBytes>>20)
	}
	return b, nil
}

// declaration reads a DOCTYPE up to its internal subset, or one declaration of that subset.
func (s *Scanner) declaration() error {
	for {
		b, err := s.take()
		if b == '"' || b == '\'' {
			err = s.until(b)
		}
		if err != nil || b == '>' || b == '[' {
			return err
		}
	}
}

// tag reads to the end of a tag, or up to a "<" that shows it to have none.
func (s *Scanner) tag() (closed bool, err error) {
	var quote byte
	for {
		b, err := s.take()
		switch {
		case err != nil:
			return false, err
		case b == '<':
			s.chunk.Raw = s.chunk.Raw[:len(s.chunk.Raw)-1]
			return false, s.in.UnreadByte()
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '"' || b == '\'':
			quote = b
		case b == '>':
			return true, nil
		}
	}
}

func (s *Scanner) fault(at int, message string) {
	if s.chunk.Err == nil {
		s.chunk.Err = fmt.Errorf("the XML is ill-formed at line %d: %s", s.lineAt(at), message)
	}
}

func (s *Scanner) openElement(start int) error {
	e, empty, ok := parseTag(s.chunk.Raw[start:], s.open)
	if e.depth > MaxDepth {
		return fmt.Errorf("elements are nested deeper than the limit of %d", MaxDepth)
	}
	if !s.WellFormed && s.chunk.Record && e.Name == s.chunk.Root.Name && s.open == s.chunk.Root {
		// Records are never directly within each other, so the last one lacks its end.
		s.fault(start, "<"+e.Name+"> is not closed")
		s.cut(start)
		start, e.Parent, e.depth = 0, s.open.Parent, s.open.depth
		s.chunk.Root, s.chunk.Record, s.elements = e, true, 0
	} else if s.chunk.Record {
		if s.elements++; s.elements > MaxElements {
			return fmt.Errorf("a record has more than the limit of %d elements", MaxElements)
		}
		s.open.Children = append(s.open.Children, e)
	} else if s.isRecord(e) {
		s.cut(start)
		start, s.elements = 0, 0
		s.chunk.Root, s.chunk.Record = e, true
	}
	if !ok {
		s.fault(start, "the attributes of <"+e.Name+"> cannot be read")
	}
	e.chunk, e.start, e.inner = s.chunk, start, len(s.chunk.Raw)
	s.open = e
	if empty {
		s.finish(e, e.inner)
	}
	return nil
}

func (s *Scanner) closeElement(start int) {
	name := bytes.TrimSpace(s.chunk.Raw[start+2 : len(s.chunk.Raw)-1])
	e := s.open
	for e != nil && e.Name != string(name) {
		e = e.Parent
	}
	if e == nil {
		s.fault(start, fmt.Sprintf("</%.40s> closes nothing", name))
		return
	}
	if e != s.open {
		s.fault(start, "<"+s.open.Name+"> is not closed")
	}
	s.finish(e, start)
}

func (s *Scanner) finish(e *Element, innerEnd int) {
	e.innerEnd, e.end = innerEnd, len(s.chunk.Raw)
	s.open = e.Parent
	// An empty record, <record/>, joins the chunk that its start has just ended.
	switch c := s.chunk; {
	case c.Record && e.depth <= c.Root.depth && s.ready != nil:
		s.ready.Raw = append(s.ready.Raw, c.Raw...)
		s.line = s.lineAt(len(c.Raw))
		s.chunk = &Chunk{Line: s.line}
	case c.Record && e.depth <= c.Root.depth, !c.Record && len(c.Raw) > flushSize:
		s.cut(len(c.Raw))
	}
}
