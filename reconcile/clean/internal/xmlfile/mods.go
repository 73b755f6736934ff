package xmlfile

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/internal/vocabulary"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

type mods struct{ in format.Input }

func (mods) describe() format.Description {
	return format.Description{Format: "mods", Label: "MODS", MediaType: "application/mods+xml"}
}

func (mods) isRecord(e *xmledit.Element) bool { return e.Local == "mods" }

func (m mods) clean(r record) { m.cleanItem(r, r.Element) }

// cleanItem takes a related item as an item of its own, as it has its own date.
func (m mods) cleanItem(r record, e *xmledit.Element) {
	item := format.Item{Unit: "record", Number: r.number, Label: firstText(r.Element, "identifier"), Title: firstText(e, "titleInfo", "title")}
	var dates []string
	for _, origin := range e.All("originInfo") {
		dates = append(dates, firstText(origin, "dateCreated"), firstText(origin, "dateIssued"))
	}
	item.Year = format.ItemYear(dates...)
	terms := termsOf(e)
	var names []format.Value
	for _, name := range e.All("name") {
		if text, ok := r.name(name); ok {
			names = append(names, format.Value{Text: text})
		}
	}
	item.Names = func() []format.Value { return names }
	item.Cells = func() []format.Labelled { return cellsOf(e.Children) }
	if e == r.Element || len(terms) > 0 {
		r.pass.Item(item)
	}
	var cleaned itemTerms
	for _, t := range terms {
		m.cleanTerm(r, t, &cleaned)
	}
	for _, child := range e.Children {
		if f, ok := facetIn(child); ok && (child.Local == "subject" || child.Local == "genre") {
			cleaned.hold(f)
		}
	}
	cleaned.writeFacets(r, modsFacets{linkable: !m.in.NoLinks && takesURIs(r.Element)})
	for _, related := range e.All("relatedItem") {
		m.cleanItem(r, related)
	}
}

func firstText(e *xmledit.Element, names ...string) string {
	for _, name := range names {
		children := e.All(name)
		if len(children) == 0 {
			return ""
		}
		e = children[0]
	}
	return textOf(e)
}

// term is one heading.
type term struct {
	name, tag string
	kind      profile.Kind
	// parts are the main heading and its subdivisions.
	parts []*xmledit.Element
	// element is the whole term's.
	element *xmledit.Element
	// holders may have the attributes. New ones go on the first.
	holders []*xmledit.Element
}

func termsOf(item *xmledit.Element) []term {
	var terms []term
	for _, e := range item.Children {
		self := []*xmledit.Element{e}
		switch e.Local {
		case "name":
			terms = append(terms, term{"name", "700", profile.Name, self, e, self})
		case "genre":
			terms = append(terms, term{"genre", "655", profile.Genre, self, e, self})
		case "subject":
			terms = append(terms, subjectTerms(e)...)
		}
	}
	return terms
}

const hierarchy = "hierarchicalGeographic"

var partTypes = map[string]authorities.Type{
	"topic": authorities.Topic, "geographic": authorities.Place, "temporal": authorities.Period, "genre": authorities.Genre,
	"personal": authorities.Person, "family": authorities.Family, "corporate": authorities.Corporate, "conference": authorities.Meeting,
}

func typeOf(e *xmledit.Element) authorities.Type {
	if e.Local == "name" {
		return partTypes[strings.ToLower(e.Attr("type"))]
	}
	if e.Local == hierarchy {
		return authorities.Place
	}
	return partTypes[e.Local]
}

func hasSource(e *xmledit.Element) bool {
	return e.Attr("authority") != "" || e.Attr("authorityURI") != "" || e.Attr("valueURI") != ""
}

// subjectTerms reads the children of a subject as one string. It gives nothing for
// a string whose parts have links of their own, or that has a title or codes in it.
func subjectTerms(e *xmledit.Element) []term {
	t := term{name: "subject", tag: "650", kind: profile.Subject, parts: e.Children, element: e, holders: []*xmledit.Element{e}}
	if len(t.parts) == 1 && t.parts[0].Local == hierarchy {
		t.name, t.tag, t.kind, t.holders = hierarchy, "651", profile.Place, []*xmledit.Element{e, t.parts[0]}
		if slices.ContainsFunc(t.parts[0].Children, hasSource) {
			return nil
		}
		return []term{t}
	}
	for i, part := range t.parts {
		if partTypes[part.Local] == "" && (part.Local != "name" || i > 0) || len(t.parts) > 1 && hasSource(part) {
			return nil
		}
	}
	if len(t.parts) == 0 || t.parts[0].Local == "temporal" && !hasSource(e) {
		return nil
	}
	if t.parts[0].Local == "geographic" {
		t.name, t.tag, t.kind = "geographic", "651", profile.Place
	}
	if len(t.parts) == 1 {
		if t.holders = append(t.holders, t.parts[0]); hasSource(t.parts[0]) || t.parts[0].Local == "name" && !hasSource(e) {
			slices.Reverse(t.holders)
		}
	}
	return []term{t}
}

// holder is the element that has the attribute, or else the one that should.
func (t term) holder(attribute string) *xmledit.Element {
	at := slices.IndexFunc(t.holders, func(e *xmledit.Element) bool { return e.Attr(attribute) != "" })
	return t.holders[max(at, 0)]
}

func (t term) attr(name string) string { return strings.TrimSpace(t.holder(name).Attr(name)) }

// source is the term's vocabulary as a code, however the term names it, or "".
func (t term) source() string {
	if code := t.attr("authority"); code != "" {
		return code
	}
	if links := linksIn(t.attr("valueURI")); links != nil {
		if vocabulary.IsLocal(links[0].Scheme) {
			return "" // Wikidata, ISNI and ORCID have no headings
		}
		return string(links[0].Scheme)
	}
	for _, v := range vocabulary.Published {
		if path.Base(v.URI) == strings.TrimSuffix(path.Base(t.attr("authorityURI")), ".html") {
			return v.Name
		}
	}
	return cmp.Or(t.attr("authorityURI"), t.attr("valueURI"))
}

func (m mods) cleanTerm(r record, t term, cleaned *itemTerms) {
	first := t.parts[0]
	v := format.Value{IDs: linksIn(t.attr("valueURI"), t.attr("xlink:href")), Language: cmp.Or(languageOf(first), t.attr("lang"))}
	v.TakesRoles, v.Role = first.Local == "name" && len(t.parts) == 1, firstText(first, "role", "roleTerm")
	if source := t.source(); format.IsLocalSource(source) {
		v.Authorities, v.Guarded = []authorities.Authority{profile.Local}, true
	} else if source != "" {
		if v.Authorities = format.SourceAuthorities(source, typeOf(first)); v.Authorities == nil {
			return
		}
	}
	v.Established = first.Local == "name" && claimsHeading(t.source(), authorities.Name)
	if first.Local == hierarchy {
		_, v.Within = hierarchyOf(first)
		v.Fixed = true
	}
	texts, ok := t.texts(r)
	if v.Field = m.in.Fields.Tagged(t.name, t.tag, t.kind); !ok || !v.Field.Controlled() {
		return
	}
	v.Text = strings.Join(texts, "--")
	switch kind := typeOf(first); {
	case strings.Contains(v.Text, "--") && t.kind != profile.Name:
		v.Types = []authorities.Type{authorities.Subject}
	case kind == "" && first.Local == "name":
		v.Types = []authorities.Type{authorities.Name}
	case kind == authorities.Corporate:
		v.Types = []authorities.Type{kind, authorities.Place}
	case kind != "" && kind != authorities.Topic && kind != authorities.Genre:
		v.Types = []authorities.Type{kind}
	}
	if len(t.parts) == 1 {
		for _, id := range first.All("nameIdentifier") {
			v.IDs = append(v.IDs, identifierIn(id)...)
		}
	}
	o := r.pass.Value(v)
	if o.Converted() && len(first.All("namePart")) < len(first.Children) {
		r.pass.Problem(r.place, "<"+t.name+"> is left as it was: its name has a role or note that no one of its FAST headings could take")
		return
	}
	if cleaned.note(r, t.element, v, o) {
		return
	}
	if o.Text != v.Text && !t.setText(texts, o) {
		r.pass.Problem(r.place, "<"+t.name+"> is left as it was: its parts do not fit its new heading, "+o.Text)
		return
	}
	if o.Record != nil {
		linkable := !m.in.NoLinks && takesURIs(r.Element)
		if !linkable && !m.in.NoLinks {
			r.pass.Notice("MODS older than version 3.4 has no valueURI, so the links of those records are only in the report.")
		}
		t.link(o, v.Authorities, !m.in.NoLinks, linkable)
	} else if o.Source != "" && t.attr("authority") != "" {
		t.holder("authority").SetAttr("authority", bibfield.SourceOf(nil).Code(false))
		t.holder("authorityURI").RemoveAttr("authorityURI")
	}
}

var earlyVersion = regexp.MustCompile(`^\s*(?:[12]\.\d|3\.[0-3])\s*$|/mods-3-[0-3]\.xsd`)

// takesURIs goes by the record's version or else by the schema that it, or its collection, names.
func takesURIs(e *xmledit.Element) bool {
	version := e.Attr("version")
	for ; version == "" && e != nil; e = e.Parent {
		version = e.Attr("xsi:schemaLocation")
	}
	return !earlyVersion.MatchString(version)
}

// identifierIn reads a nameIdentifier: an address, or a number of the kind that its type names.
func identifierIn(e *xmledit.Element) []authorities.Link {
	text, kind := textOf(e), strings.ToLower(e.Attr("type"))
	if v := vocabulary.ByCode(kind); v != nil {
		kind = v.Name
	}
	link, ok := authorities.ParseIDIn(authorities.Scheme(kind), text)
	if !ok {
		link, ok = marc.ParseControlNumber(text)
	}
	if !ok || link.Scheme == authorities.OCLC {
		return nil
	}
	return []authorities.Link{link}
}

// texts has the text of each part. It is not ok if one is empty or cannot be read.
func (t term) texts(r record) ([]string, bool) {
	var texts []string
	for _, part := range t.parts {
		read := r.text
		switch part.Local {
		case "name":
			read = r.name
		case hierarchy:
			read = func(e *xmledit.Element) (string, bool) { place, _ := hierarchyOf(e); return place, true }
		}
		text, ok := read(part)
		if !ok || text == "" {
			return nil, false
		}
		texts = append(texts, norm.NFC.String(text))
	}
	return texts, true
}

// link keeps the attributes true of the outcome's record, and adds them if asked to.
func (t term) link(o *format.Outcome, stated []authorities.Authority, adding, linkable bool) {
	a, uri := o.Record.Authority, t.attr("valueURI")
	staysLocal := slices.Contains(stated, profile.Local) && bibfield.SourceOf(o.Record) == bibfield.SourceOf(nil)
	moved := !slices.Contains(stated, a) && !staysLocal
	if code := t.attr("authority"); code != "" && moved || code == "" && adding {
		t.holder("authority").SetAttr("authority", bibfield.SourceOf(o.Record).Code(t.kind == profile.Genre))
	}
	stale := slices.ContainsFunc(linksIn(uri), o.Contradicts)
	if t.attr("authorityURI") != "" && (moved || stale) {
		setOrRemove(t.holder("authorityURI"), "authorityURI", strings.TrimSuffix(vocabulary.Of(a).URI, "/"))
	}
	if slices.ContainsFunc(linksIn(t.attr("xlink:href")), o.Contradicts) {
		setOrRemove(t.holder("xlink:href"), "xlink:href", o.Record.URI())
	}
	if stale || o.Supersedes(uri) || uri == "" && linkable {
		setOrRemove(t.holder("valueURI"), "valueURI", o.Record.URI())
	}
}
