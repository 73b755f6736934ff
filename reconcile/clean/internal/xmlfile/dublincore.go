package xmlfile

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// dublinCore is any XML whose records are flat lists of named values: OAI-PMH,
// qualified Dublin Core, CONTENTdm's two exports and DSpace's dublin_core.xml. DSpace's xoai is read as if it were flat.
type dublinCore struct {
	in     format.Input
	fields map[string]*format.Field
	// parents are the elements that hold titles or controlled values, and inner is set if any is not the root.
	parents map[position]bool
	inner   bool
	columns []format.Column
}

// position tells a record from a wrapper of the same name.
type position struct {
	name  string
	depth int
}

func positionOf(e *xmledit.Element) position {
	p := position{name: e.Name}
	for ; e.Parent != nil; e = e.Parent {
		p.depth++
	}
	return p
}

const maxNames = 10_000

func newDublinCore(in format.Input) *dublinCore {
	return &dublinCore{in: in, fields: map[string]*format.Field{}, parents: map[position]bool{}}
}

// nameOf is the name by which the profile and the user know an element.
func nameOf(e *xmledit.Element) string {
	if name, record := xoaiField(e); record != nil {
		return name
	}
	element, qualifier := e.Attr("element"), e.Attr("qualifier")
	switch {
	case element == "":
		return e.Name
	case qualifier == "" || qualifier == "none":
		return "dc." + element
	}
	return "dc." + element + "." + qualifier
}

// field is nil for an element that means nothing to the profile.
func (d *dublinCore) field(e *xmledit.Element) *format.Field {
	name := nameOf(e)
	f, known := d.fields[name]
	if !known {
		if f = d.in.Fields.Named(name); f == nil && e.Prefix() != "" && strings.HasPrefix(e.Namespace(), "http://purl.org/dc/") {
			f = d.in.Fields.Named(e.Local)
		}
		d.fields[name] = f
	}
	return f
}

// notice learns from an element which elements are records.
func (d *dublinCore) notice(e *xmledit.Element) {
	if e.Parent == nil {
		return
	}
	// A wrapper such as <collection> or <record> may have the name of a field, but not at the top.
	if f := d.field(e); f != nil && (f.Controlled() && f.Kind != profile.Term || f.Kind == profile.Title) {
		_, xoaiRecord := xoaiField(e)
		parent := cmp.Or(xoaiRecord, e.Parent)
		d.parents[positionOf(parent)] = true
		d.inner = d.inner || parent.Parent != nil
	}
}

func (d *dublinCore) checkSize() error {
	if len(d.fields)+len(d.parents) > maxNames {
		return fmt.Errorf("the file has more than the limit of %d different element names", maxNames)
	}
	return nil
}

func (d *dublinCore) isRecord(e *xmledit.Element) bool {
	return d.parents[positionOf(e)] && (e.Parent != nil || !d.inner)
}

// survey lists the elements with samples, and finds the separators within them.
func (d *dublinCore) survey(ctx context.Context, text io.Reader, wellFormed bool) error {
	const samples = 3
	separators, at := map[*format.Field]*format.Separators{}, map[string]int{}
	unlisted := recogniser{}
	err := scan(ctx, text, wellFormed, d.isRecord, func(c *xmledit.Chunk) error {
		d.eachItem(c.Root, func(values []*xmledit.Element) {
			for _, e := range values {
				name, f, text := nameOf(e), d.field(e), textOf(e)
				if _, seen := at[name]; !seen {
					at[name], d.columns = len(d.columns), append(d.columns, format.Column{Name: name, Field: f})
				}
				if column := &d.columns[at[name]]; text != "" && len(column.Samples) < samples && !slices.Contains(column.Samples, text) {
					column.Samples = append(column.Samples, text)
				}
				if unlisted.add(name, text); f.Controlled() {
					separators[f] = cmp.Or(separators[f], &format.Separators{})
					separators[f].Add(text)
				}
			}
		})
		return nil
	})
	for f, s := range separators {
		s.Choose(f)
	}
	unlisted.recognise(d)
	return err
}

// eachItem visits the values of a record, then those of each page within it.
func (d *dublinCore) eachItem(e *xmledit.Element, visit func(values []*xmledit.Element)) {
	if e == nil {
		return
	}
	if values := xoaiValues(e); len(values) > 0 && e.Local != "element" {
		visit(values)
		return
	}
	if d.parents[positionOf(e)] {
		visit(slices.DeleteFunc(slices.Clone(e.Children), func(child *xmledit.Element) bool {
			return len(child.Children) > 0 && !d.field(child).Controlled()
		}))
	}
	for _, child := range e.Children {
		if !d.field(child).Controlled() {
			d.eachItem(child, visit)
		}
	}
}

func (d *dublinCore) describe() format.Description {
	return format.Description{Format: "dc", Label: "Dublin Core XML", MediaType: "application/xml", Columns: d.columns}
}

func (d *dublinCore) clean(r record) {
	d.eachItem(r.Element, func(values []*xmledit.Element) {
		r.pass.Item(d.item(r.number, values))
		var terms itemTerms
		for _, e := range values {
			switch f := d.field(e); {
			case f.Controlled():
				d.cleanValue(r, e, f, &terms)
			case f != nil && textOf(e) != "":
				r.pass.Check(f, textOf(e))
			}
		}
		terms.writeFacets(r, d)
	})
}

func (d *dublinCore) item(number int, values []*xmledit.Element) format.Item {
	item := format.Item{Unit: "record", Number: number}
	var dates []string
	typed := make([]string, len(values))
	for i, e := range values {
		switch f := d.field(e); {
		case e.Local == "identifier" || strings.HasPrefix(nameOf(e), "dc.identifier"):
			item.Label = cmp.Or(item.Label, textOf(e))
		case f == nil:
		case f.Kind == profile.Name:
			typed[i] = textOf(e)
		case f.Kind == profile.Title:
			item.Title = cmp.Or(item.Title, textOf(e))
		case f.Kind == profile.Date:
			dates = append(dates, textOf(e))
		}
	}
	item.Year = format.ItemYear(dates...)
	item.Cells = func() []format.Labelled { return cellsOf(values) }
	item.Names = func() (names []format.Value) {
		for i, e := range values {
			if f := d.field(e); f != nil && f.Kind == profile.Name {
				names = append(names, format.Value{Field: f, Text: typed[i]})
			}
		}
		return names
	}
	return item
}

// cleanValue adds no attributes, which Dublin Core's schemas do not allow. Where
// an element already has a valueURI, that is kept true.
func (d *dublinCore) cleanValue(r record, e *xmledit.Element, f *format.Field, terms *itemTerms) {
	v := format.Value{Field: f, IDs: linksIn(e.Attr("valueURI"), e.Attr("rdf:resource")), Language: languageOf(e), Role: f.Name}
	key := xoaiKey(e)
	v.IDs = append(v.IDs, linksInKey(key)...)
	scheme := cmp.Or(e.Attr("xsi:type"), e.Attr("scheme"))
	if nameOf(e) == e.Name { // DSpace's authority attribute holds a key, not a vocabulary
		scheme = cmp.Or(scheme, e.Attr("authority"))
	}
	if scheme != "" {
		code := scheme[strings.IndexByte(scheme, ':')+1:]
		if v.Authorities = format.SourceAuthorities(code, ""); v.Authorities == nil {
			return
		}
		v.Established = claimsHeading(code, "")
	}
	var ok bool
	if v.Text, ok = r.text(e); !ok || v.Text == "" {
		return
	}
	cell := r.pass.Cell(v, nil)
	// Where each element holds one value, each facet of a converted string gets its own.
	if len(cell.Outcomes) == 1 && f.Separator == "" && key == nil {
		own := *cell.Outcomes[0]
		if own.FAST = nil; own.Text == cell.Text && terms.note(r, e, v, &own) {
			return
		}
	}
	if d.in.AddFAST && slices.ContainsFunc(cell.Outcomes, func(o *format.Outcome) bool { return len(o.FAST) > 0 }) {
		r.pass.Notice("Dublin Core cannot say which vocabulary a subject is from, so the FAST headings are only in the report.")
	}
	if cell.Text != v.Text {
		e.SetText(cell.Text)
	}
	if len(cell.Outcomes) != 1 || cell.Outcomes[0].Record == nil {
		return
	}
	keepKeyTrue(key, cell.Outcomes[0])
	for _, name := range []string{"valueURI", "rdf:resource"} {
		if o := cell.Outcomes[0]; slices.ContainsFunc(linksIn(e.Attr(name)), o.Contradicts) || o.Supersedes(e.Attr(name)) {
			setOrRemove(e, name, o.Record.URI())
		}
	}
}

func linksIn(uris ...string) []authorities.Link {
	var links []authorities.Link
	for _, uri := range uris {
		if link, ok := authorities.ParseURI(strings.TrimSpace(uri)); ok {
			links = append(links, link)
		}
	}
	return links
}

func setOrRemove(e *xmledit.Element, name, value string) {
	if value == "" {
		e.RemoveAttr(name)
	} else {
		e.SetAttr(name, value)
	}
}
