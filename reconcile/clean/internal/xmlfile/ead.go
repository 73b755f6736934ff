package xmlfile

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
)

// eadVersions are told apart by their headers, since the DTD form has no namespace.
var eadVersions = map[string]string{"eadheader": ead2002, "control": ead3}

const ead2002, ead3 = "EAD 2002", "EAD3"

// ead reads a finding aid a description at a time, so that its size does not matter.
type ead struct {
	in      format.Input
	version string
	// levels are the collection and the components down to the one in hand.
	levels []*level
	// facets are the FAST headings that each level has, by the number of its first record.
	facets map[int][]heldFacet
}

// level is what the collection or a component says of itself.
type level struct {
	element *xmledit.Element
	item    format.Item
	// records are its description and index terms, as far as they have been read.
	records []*xmledit.Element
	terms   itemTerms
	// begun is set once the pass has been given the item.
	begun bool
}

func (d *ead) describe() format.Description {
	return format.Description{Format: "ead", Label: d.version, MediaType: "application/xml"}
}

func (*ead) isRecord(e *xmledit.Element) bool { return e.Local == "did" || e.Local == "controlaccess" }

func (d *ead) clean(r record) {
	d.levels = slices.DeleteFunc(d.levels, func(l *level) bool { return !isWithin(r.Element, l.element) })
	r.place = fmt.Sprintf("line %d", r.line)
	points := accessPoints(r.Element)
	if r.Local == "did" || len(d.levels) == 0 {
		d.levels = append(d.levels, d.levelOf(r, points))
	}
	here := d.levels[len(d.levels)-1]
	if here.records = append(here.records, r.Element); len(points) > 0 || len(d.levels) == 1 {
		if !here.begun {
			r.pass.Item(here.item)
		}
		for i := range d.levels {
			d.levels[i].begun = i == len(d.levels)-1
		}
	}
	for _, e := range points {
		d.cleanPoint(r, e, &here.terms)
	}
	here.terms.writeFacets(r, d)
}

// survey finds the FAST headings of each level, which may stand in a later controlaccess than the subject that they are for.
func (d *ead) survey(ctx context.Context, text io.Reader) error {
	type start struct {
		element *xmledit.Element
		number  int
	}
	var open []start
	number := 0
	d.facets = map[int][]heldFacet{}
	return scan(ctx, text, true, d.isRecord, func(c *xmledit.Chunk) error {
		if !c.Record || c.Root == nil {
			return nil
		}
		number++
		open = slices.DeleteFunc(open, func(s start) bool { return !isWithin(c.Root, s.element) })
		if c.Root.Local == "did" || len(open) == 0 {
			open = append(open, start{c.Root.Parent, number})
		}
		for _, e := range accessPoints(c.Root) {
			if f, ok := facetIn(e); ok && e.Parent.Local != "origination" {
				level := open[len(open)-1].number
				d.facets[level] = append(d.facets[level], f)
			}
		}
		return nil
	})
}

func isWithin(e, ancestor *xmledit.Element) bool {
	for e != nil && e != ancestor {
		e = e.Parent
	}
	return e != nil
}

// levelOf gives a component without dates those of the level above.
func (d *ead) levelOf(r record, creators []*xmledit.Element) *level {
	item := format.Item{Unit: "line", Number: r.line, Label: foldedText(r.All("unitid")), Title: foldedText(r.All("unittitle")), Year: spanOf(r.Element)}
	if n := len(d.levels); n > 0 && !item.Year.Known() {
		item.Year = d.levels[n-1].item.Year
	}
	var names []format.Value
	for _, e := range creators {
		if h, ok := d.read(e); ok && r.Local == "did" {
			names = append(names, format.Value{Text: h.text})
		}
	}
	item.Names = func() []format.Value { return names }
	l := &level{element: r.Parent, item: item}
	l.terms.hold(d.facets[r.number]...)
	l.item.Cells = func() []format.Labelled { return cellsOf(l.records) }
	return l
}

func foldedText(elements []*xmledit.Element) string {
	if len(elements) == 0 {
		return ""
	}
	text, _ := elements[0].AllText()
	return strings.Trim(strings.Join(strings.Fields(text), " "), ", ")
}

// spanOf runs from the first to the last of a description's dates.
func spanOf(e *xmledit.Element) (span headings.Year) {
	add := func(y headings.Year) {
		if !span.Known() {
			span = headings.Year{Earliest: y.Earliest, Latest: y.Latest}
		} else if y.Known() {
			span.Earliest, span.Latest = min(span.Earliest, y.Earliest), max(span.Latest, y.Latest)
		}
	}
	switch e.Local {
	case "unitdate", "datesingle", "fromdate", "todate":
		text := cmp.Or(e.Attr("normal"), e.Attr("standarddate"), foldedText([]*xmledit.Element{e}))
		for date := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '/' || r == ',' || r == '-' }) {
			if len(date) >= len("yyyy") {
				add(format.ItemYear(date))
			}
		}
	case "did", "unittitle", "unitdatestructured", "daterange", "dateset":
		for _, child := range e.Children {
			add(spanOf(child))
		}
	}
	return span
}

// accessPoints are the creators and index terms. The same elements in a paragraph or under repository are running text.
func accessPoints(e *xmledit.Element) (points []*xmledit.Element) {
	for _, child := range e.Children {
		if _, known := eadTypes[child.Local]; known && e.Local != "did" {
			points = append(points, child)
		} else if child.Local == "origination" || child.Local == "controlaccess" {
			points = append(points, accessPoints(child)...)
		}
	}
	return points
}
