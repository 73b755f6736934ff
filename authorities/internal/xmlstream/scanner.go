package xmlstream

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/net/html/charset"
)

const nsXML = "http://www.w3.org/XML/1998/namespace"

var (
	errDeep  = fmt.Errorf("the XML is nested more than %d deep, which no publisher's is", MaxDepth)
	errLarge = fmt.Errorf("one XML element holds more than %d MB, which no publisher's record does", MaxBytes>>20)
)

// limited fails once MaxBytes have been read since used was reset.
type limited struct {
	r    *bufio.Reader
	used int
}

func (l *limited) ReadByte() (byte, error) {
	if l.used++; l.used > MaxBytes {
		return 0, errLarge
	}
	return l.r.ReadByte()
}

func (l *limited) Read(b []byte) (int, error) {
	if l.used > MaxBytes {
		return 0, errLarge
	}
	n, err := l.r.Read(b)
	l.used += n
	return n, err
}

type scanner struct {
	decoder *xml.Decoder
	chooses func(parent, name xml.Name) bool
	// open starts with a stand-in for the root's parent. chosen is the place in it
	// of the element being built, or 0.
	open      []*Element
	chosen    int
	documents int64
	comment   string
}

func newScanner(r io.Reader, h Handler) *scanner {
	s := &scanner{decoder: xml.NewDecoder(r), chooses: h.Chooses, open: []*Element{{}}}
	s.decoder.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		// A declaration that could be read is no longer in UTF-16.
		if strings.HasPrefix(strings.ToLower(label), "utf") {
			return r, nil
		}
		return charset.NewReaderLabel(label, r)
	}
	return s
}

// scan calls visit with each chosen element, and idle after each token outside one.
func (s *scanner) scan(visit func(*Element) error, idle func()) error {
	for {
		token, err := s.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		top := s.open[len(s.open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			err = s.start(top, token)
		case xml.EndElement:
			if s.open = s.open[:len(s.open)-1]; len(s.open) == s.chosen {
				s.chosen, err = 0, visit(top)
			}
		case xml.CharData:
			if s.chosen > 0 && (len(top.Text) > 0 || len(bytes.TrimSpace(token)) > 0) {
				top.Text = append(top.Text, token...)
			}
		case xml.Comment:
			if len(s.open) == 1 {
				s.comment = string(bytes.TrimSpace(token))
			}
		}
		if err != nil {
			return err
		}
		if s.chosen == 0 {
			idle()
		}
	}
}

func (s *scanner) start(parent *Element, token xml.StartElement) error {
	if len(s.open) > MaxDepth {
		return errDeep
	}
	e := &Element{Name: token.Name, Attr: token.Attr, Lang: parent.Lang, Base: parent.Base}
	if lang, ok := e.Attribute(nsXML, "lang"); ok {
		e.Lang = lang
	}
	if base, ok := e.Attribute(nsXML, "base"); ok {
		e.Base = base
	}
	if len(s.open) == 1 {
		s.documents++
	}
	if s.chosen > 0 {
		parent.Children = append(parent.Children, e)
	} else if s.chooses(parent.Name, e.Name) {
		s.chosen = len(s.open)
	}
	s.open = append(s.open, e)
	return nil
}
