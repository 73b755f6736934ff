package xmlfile

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
)

// itemTerms follows the outcomes of one item's terms, for what can only be done once all are known:
// to write the FAST headings that it lacks, and to point out terms that have become the same.
type itemTerms struct {
	held    format.Facets
	wanted  []wantedFacets
	repeats format.Repeats
}

// wantedFacets are the FAST headings that go beside a term's element or, if converted, in its place.
type wantedFacets struct {
	element   *xmledit.Element
	records   []*authorities.Record
	converted bool
}

// note takes the outcome of the term in e. It reports whether the term is to be replaced by its facets, and so must not be edited.
func (t *itemTerms) note(r record, e *xmledit.Element, v format.Value, o *format.Outcome) (converted bool) {
	if r.pass.Out() == nil {
		return false
	}
	if o.Converted() {
		t.wanted = append(t.wanted, wantedFacets{e, o.Facets(), true})
		return true
	}
	if o.Record != nil && o.Record.Authority == authorities.FAST {
		t.held.Hold(o.Record.Type, o.Record.Heading, o.Record.Self())
	}
	if len(o.FAST) > 0 {
		t.wanted = append(t.wanted, wantedFacets{e, o.FAST, false})
	}
	use := strings.Join([]string{v.Field.Name, v.Role, v.Language, e.Attr("source"), e.Attr("authority"), strings.Join(v.Within, "\t"), ""}, "\t")
	if t.repeats.Made(use+v.Text, use+o.Text) {
		r.pass.Problem(r.place, "<"+e.Name+"> "+o.Text+" now stands twice; delete one")
	}
	return false
}

// facetWriter is a schema's way of writing FAST headings.
type facetWriter interface {
	// facet is the element for a heading that stands beside e. It is to have the further attributes, which are written already.
	facet(e *xmledit.Element, heading *authorities.Record, attributes string) string
	// lastTerm is the element after which the headings for e are added.
	lastTerm(e *xmledit.Element) *xmledit.Element
}

// sourceAttributes describe a term's heading, and so do not pass to the headings that it becomes.
var sourceAttributes = []string{
	"authority", "authorityURI", "valueURI", "xlink:href", "source", "authfilenumber", "identifier", "normal", "rules", "encodinganalog",
}

func (t *itemTerms) writeFacets(r record, w facetWriter) {
	// A term that is replaced has the first claim to its headings.
	for _, wanted := range t.wanted {
		if wanted.converted {
			t.replace(r, w, wanted)
		}
	}
	for _, wanted := range t.wanted {
		for _, heading := range t.held.Lacking(wanted.records) {
			last := w.lastTerm(wanted.element)
			last.InsertAfter(w.facet(last, heading, last.Declarations()))
		}
	}
	t.wanted = nil
}

func (t *itemTerms) replace(r record, w facetWriter, wanted wantedFacets) {
	e := wanted.element
	own := e.Attributes(func(name string) bool { return !slices.Contains(sourceAttributes, name) })
	lacking := t.held.Lacking(wanted.records)
	if len(lacking) == 0 && own != e.Declarations() {
		r.pass.Problem(r.place, "<"+e.Name+"> "+readableText(e)+" is left as it was: the item has all of its FAST headings already, so it can be deleted")
		return
	}
	var written []string
	for _, heading := range lacking {
		written = append(written, w.facet(e, heading, own))
		own = e.Attributes(func(name string) bool { return name == "audience" || strings.HasPrefix(name, "xml") })
	}
	e.Replace(written...)
}

// heldFacet is a FAST heading that a file has.
type heldFacet struct {
	kind    authorities.Type
	heading string
	links   []authorities.Link
}

// facetIn reads an element that says, itself or in a part, that it is FAST.
func facetIn(e *xmledit.Element) (f heldFacet, ok bool) {
	for _, holder := range append([]*xmledit.Element{e}, e.Children...) {
		ok = ok || vocabulary.ByCode(holder.Attr("authority")+holder.Attr("source")) == vocabulary.Of(authorities.FAST)
		for _, name := range []string{"valueURI", "xlink:href", "authfilenumber", "identifier"} {
			if link, known := authorities.ParseID(strings.TrimSpace(holder.Attr(name))); known && link.Scheme == authorities.Scheme(authorities.FAST) {
				f.links, ok = append(f.links, link), true
			}
		}
		if strings.HasPrefix(holder.Local, "genre") && len(e.Children) < 2 {
			f.kind = authorities.Genre
		}
	}
	if ok {
		f.heading = readableText(e)
	}
	return f, ok
}

func (t *itemTerms) hold(facets ...heldFacet) {
	for _, f := range facets {
		t.held.Hold(f.kind, f.heading, f.links...)
	}
}

// modsFacets writes FAST in one MODS record.
type modsFacets struct{ linkable bool }

func (modsFacets) lastTerm(e *xmledit.Element) *xmledit.Element {
	for _, subject := range e.Parent.All("subject") {
		e = subject
	}
	return e
}

var modsNameTypes = map[authorities.Type]string{
	authorities.Person: "personal", authorities.Family: "family", authorities.Corporate: "corporate", authorities.Meeting: "conference",
}

func (m modsFacets) facet(e *xmledit.Element, heading *authorities.Record, attributes string) string {
	attributes += xmledit.Attribute("authority", "fast")
	if m.linkable && heading.ID != "" {
		attributes += xmledit.Attribute("valueURI", heading.URI())
	}
	prefix, part := e.Prefix(), "topic"
	var children []string
	switch t := heading.Type; {
	case t == authorities.Genre:
		return xmledit.Markup(prefix+"genre", attributes, xmledit.Escape(heading.Heading))
	case modsNameTypes[t] != "":
		children = []string{xmledit.Markup(prefix+"name", xmledit.Attribute("type", modsNameTypes[t]), markup(prefix+"namePart", "", heading.Heading))}
	case t == authorities.Title:
		children = []string{xmledit.Markup(prefix+"titleInfo", "", markup(prefix+"title", "", heading.Heading))}
	case t == authorities.Place:
		part = "geographic"
	case t == authorities.Period:
		part = "temporal"
	}
	if children == nil {
		for text := range strings.SplitSeq(heading.Heading, "--") {
			children = append(children, markup(prefix+part, "", text))
		}
	}
	return xmledit.Markup(prefix+"subject", attributes, e.LaidOut(children...))
}

func (*ead) lastTerm(e *xmledit.Element) *xmledit.Element {
	for _, sibling := range e.Parent.Children {
		if _, known := eadTypes[sibling.Local]; known {
			e = sibling
		}
	}
	return e
}

var eadElements = map[authorities.Type]string{
	authorities.Person: "persname", authorities.Family: "famname", authorities.Corporate: "corpname", authorities.Meeting: "corpname",
	authorities.Place: "geogname", authorities.Genre: "genreform", authorities.Title: "title",
}

func (d *ead) facet(e *xmledit.Element, heading *authorities.Record, attributes string) string {
	attributes += xmledit.Attribute("source", "fast")
	if link, _ := d.attributeNames(); !d.in.NoLinks && heading.ID != "" {
		attributes += xmledit.Attribute(link, heading.URI())
	}
	content := xmledit.Escape(heading.Heading)
	if d.version == ead3 {
		content = e.LaidOut(xmledit.Markup(e.Prefix()+"part", "", content))
	}
	return xmledit.Markup(e.Prefix()+cmp.Or(eadElements[heading.Type], "subject"), attributes, content)
}

// Dublin Core has no place for a vocabulary, so it takes FAST only in the place of a string, as further elements of the same name.
func (*dublinCore) facet(e *xmledit.Element, heading *authorities.Record, attributes string) string {
	kept := e.Attributes(func(name string) bool { return !slices.Contains(sourceAttributes, name) })
	return xmledit.Markup(e.Name, cmp.Or(kept, attributes), xmledit.Escape(heading.Heading))
}

func (*dublinCore) lastTerm(e *xmledit.Element) *xmledit.Element { return e }
