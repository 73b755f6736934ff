// Package xmlfile cleans Dublin Core, MODS and EAD, by splicing into the XML as it was written.
package xmlfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/clean/internal/textfile"
)

// Format claims all XML, so it is asked after MARCXML.
var Format = format.Format{
	Detect: func(head []byte) bool { return xmlStart.Match(textfile.Head(head)) },
	Open:   open,
}

var xmlStart = regexp.MustCompile(`^\s*<(?:\?xml|!--|!DOCTYPE|[\w:.-]+\s+[\w:.-]+\s*=|[\w:.-]+\s*>\s*<)`)

// schema is what differs between the three.
type schema interface {
	describe() format.Description
	isRecord(*xmledit.Element) bool
	// clean gives the record's items and values to the pass, and edits the record.
	clean(r record)
}

// record is a record in the course of a walk.
type record struct {
	*xmledit.Element
	pass         format.Pass
	number, line int
	place        string
}

// text is an element's text on one line. One that cannot be read is reported, and is not ok.
func (r record) text(e *xmledit.Element) (string, bool) {
	text, ok := e.Text()
	if !ok {
		r.pass.Problem(r.place, fmt.Sprintf("<%s> is left as it was: it holds markup, an entity that XML does not define, or bytes of another encoding", e.Name))
	}
	return oneLine(text), ok
}

var lineBreak = regexp.MustCompile(`[ \t]*[\r\n]\s*`)

// oneLine undoes the wrapping of an indented file.
func oneLine(text string) string {
	if text = strings.TrimSpace(text); strings.ContainsAny(text, "\r\n") {
		return lineBreak.ReplaceAllString(text, " ")
	}
	return text
}

func textOf(e *xmledit.Element) string {
	text, _ := e.Text()
	return oneLine(text)
}

type document struct {
	in         format.Input
	file       *textfile.File
	schema     schema
	wellFormed bool
}

func open(ctx context.Context, in format.Input) (format.Document, error) {
	file, err := textfile.Open(in)
	if err != nil {
		return nil, err
	}
	dc, isMODS, findingAid := newDublinCore(in), false, ""
	var root string
	var fault error
	err = scan(ctx, file.Text(), false, func(e *xmledit.Element) bool {
		root = cmp.Or(root, e.Local)
		isMODS = isMODS || e.Local == "mods"
		if e.Parent != nil && e.Parent.Local == "ead" && findingAid == "" {
			findingAid = eadVersions[e.Local]
		}
		if findingAid == "" {
			dc.notice(e)
		}
		return false
	}, func(c *xmledit.Chunk) error {
		fault = cmp.Or(fault, c.Err)
		return dc.checkSize()
	})
	switch {
	case err != nil:
		return nil, err
	case findingAid != "" && fault != nil:
		return nil, fmt.Errorf("%w; mend the finding aid in an XML editor, and try again", fault)
	case findingAid != "":
		aid := &ead{in: in, version: findingAid}
		return &document{in, file, aid, true}, aid.survey(ctx, file.Text())
	case isMODS:
		return &document{in, file, mods{in}, fault == nil}, nil
	case strings.EqualFold(root, "html"):
		return nil, errors.New("this is a web page; give the exported file itself")
	case root == "ead":
		return nil, cmp.Or(fault, errors.New("this finding aid has neither <eadheader> nor <control>; export it again as EAD 2002 or EAD3"))
	case root == "TEI" || root == "Workbook":
		return nil, fmt.Errorf("this XML (<%s>) is not Dublin Core, MODS, EAD or MARCXML; export one of those, or a table", root)
	case len(dc.parents) == 0:
		return nil, cmp.Or(fault, fmt.Errorf("this XML (<%s>) has no element that is known to hold titles, names or subjects; "+
			"give Dublin Core, MODS, EAD or MARCXML, or map its elements as you would columns", root))
	}
	return &document{in, file, dc, fault == nil}, dc.survey(ctx, file.Text(), fault == nil)
}

func scan(ctx context.Context, r io.Reader, wellFormed bool, isRecord func(*xmledit.Element) bool, visit func(*xmledit.Chunk) error) error {
	chunks := xmledit.NewScanner(r, isRecord)
	for chunks.WellFormed = wellFormed; ; {
		chunk, err := chunks.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err = cmp.Or(context.Cause(ctx), err); err == nil {
			err = visit(chunk)
		}
		if err != nil {
			return err
		}
	}
}

func (d *document) Describe() format.Description { return d.file.Describe(d.schema.describe()) }

// languageOf is the element's own language tag, or the one that it inherits.
func languageOf(e *xmledit.Element) string {
	tag := cmp.Or(e.Attr("lang"), e.Attr("language"), xoaiLanguage(e))
	for ; tag == "" && e != nil; e = e.Parent {
		tag = e.Attr("xml:lang")
	}
	return tag
}
