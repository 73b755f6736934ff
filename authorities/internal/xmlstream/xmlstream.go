// Package xmlstream streams chosen elements of XML as small trees. It reads one
// document of any size, or a whole document on each line as LC and VIAF publish them.
package xmlstream

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"strings"

	"authrecon/authorities/internal/lines"
)

// The limits. MaxBytes holds for a line, a chosen element, and any other token.
const (
	MaxBytes = 16 << 20
	MaxDepth = 64
)

// Element is an element with all that it holds.
type Element struct {
	Name xml.Name
	Attr []xml.Attr
	// Lang and Base are xml:lang and xml:base, its own or inherited.
	Lang, Base string
	// Text is the character data directly inside it.
	Text     []byte
	Children []*Element
}

// Attribute is the value of an attribute, and whether it is there.
func (e *Element) Attribute(space, local string) (string, bool) {
	for _, a := range e.Attr {
		if a.Name.Local == local && a.Name.Space == space {
			return a.Value, true
		}
	}
	return "", false
}

// Find yields the descendants at a path of local names.
func (e *Element) Find(path ...string) iter.Seq[*Element] {
	return func(yield func(*Element) bool) { e.walk(path, yield) }
}

func (e *Element) walk(path []string, yield func(*Element) bool) bool {
	if len(path) == 0 {
		return yield(e)
	}
	for _, child := range e.Children {
		if child.Name.Local == path[0] && !child.walk(path[1:], yield) {
			return false
		}
	}
	return true
}

// Value is the trimmed text of the first element at the path, or of e itself.
func (e *Element) Value(path ...string) string {
	for found := range e.Find(path...) {
		return string(bytes.TrimSpace(found.Text))
	}
	return ""
}

// Part is the chosen elements of one line or, in a larger document, one of them.
type Part struct {
	Elements []*Element
	Line     int64
	// Document numbers the root elements of the stream.
	Document int64
	// Comment is what follows the document on its line.
	Comment string
}

// Handler says what to read. An error from one of its functions ends the reading.
type Handler struct {
	// Chooses is asked of each element that is not inside a chosen one.
	Chooses func(parent, name xml.Name) bool
	Visit   func(Part) error
	// Skip is told of a line that is not well-formed, in a file of one document a
	// line. Anywhere else there is no telling where to go on, and Read fails.
	Skip func(line int64, reason error) error
	// Count is raised for each part, good or bad.
	Count *int64
}

// documentStart allows for the number that VIAF puts before each document.
var documentStart = regexp.MustCompile(`^(\x{feff})?(\d+\s+)?(<\?xml[^>]*>[ \t]*)?<(\w+:)?(RDF|VIAFCluster)[\s/>]`)

// Read streams the text to h. Text that is cut short gives an error that wraps io.ErrUnexpectedEOF.
func Read(text *bufio.Reader, h Handler) error {
	head, err := text.Peek(text.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if oneDocumentALine(head) {
		return readLines(text, h)
	}
	source := &limited{r: text}
	s := newScanner(source, h)
	return explain(s.scan(func(e *Element) error {
		source.used = 0
		*h.Count++
		line, _ := s.decoder.InputPos()
		return h.Visit(Part{Elements: []*Element{e}, Line: int64(line), Document: s.documents})
	}, func() { source.used = 0 }))
}

func oneDocumentALine(head []byte) bool {
	first, rest := bytes.TrimSpace(head), []byte(nil)
	if end := bytes.IndexAny(first, "\r\n"); end >= 0 {
		first, rest = first[:end], bytes.TrimSpace(first[end:])
	}
	return documentStart.Match(first) && (len(rest) == 0 || documentStart.Match(rest))
}

func readLines(text io.Reader, h Handler) error {
	source := lines.NewReader(text, MaxBytes)
	for {
		line, bad := source.Next()
		if errors.Is(bad, io.EOF) {
			return nil
		}
		if bad != nil && !errors.Is(bad, lines.ErrTooLong) {
			return bad
		}
		part := Part{Line: source.Number, Document: source.Number}
		if bad == nil {
			if len(bytes.TrimSpace(line)) == 0 {
				continue
			}
			if bad = part.parse(line, h); bad != nil && source.Unterminated && errors.Is(explain(bad), io.ErrUnexpectedEOF) {
				return source.CutShort()
			}
		}
		*h.Count++
		var err error
		if bad != nil {
			err = h.Skip(source.Number, reason(bad))
		} else {
			err = h.Visit(part)
		}
		if err != nil {
			return err
		}
	}
}

func (p *Part) parse(line []byte, h Handler) error {
	s := newScanner(bytes.NewReader(line), h)
	err := s.scan(func(e *Element) error {
		p.Elements = append(p.Elements, e)
		return nil
	}, func() {})
	if p.Comment = s.comment; err == nil && s.documents == 0 {
		return errors.New("the line holds no XML")
	}
	return err
}

func reason(err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return fmt.Errorf("the XML is not well-formed: %s", syntax.Msg)
	}
	return err
}

func explain(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return err
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return fmt.Errorf("the XML stops in line %d: %w", syntax.Line, io.ErrUnexpectedEOF)
	}
	return fmt.Errorf("line %d: %w; use the file as published", syntax.Line, reason(err))
}
