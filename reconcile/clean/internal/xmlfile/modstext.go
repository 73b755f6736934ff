package xmlfile

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// namePart is a namePart element's type and text.
type namePart struct{ kind, text string }

// name is a name element as a heading.
func (r record) name(e *xmledit.Element) (string, bool) {
	var parts []namePart
	for _, child := range e.All("namePart") {
		text, ok := r.text(child)
		if !ok {
			return "", false
		}
		parts = append(parts, namePart{child.Attr("type"), text})
	}
	return joinName(parts, typeOf(e)), true
}

// joinName puts the parts in the order of a heading, and supplies its punctuation.
func joinName(parts []namePart, t authorities.Type) string {
	order := []string{"", "family", "given", "termsOfAddress", "date"}
	parts = slices.Clone(parts)
	slices.SortStableFunc(parts, func(a, b namePart) int { return slices.Index(order, a.kind) - slices.Index(order, b.kind) })
	var name, last string
	for _, p := range parts {
		switch {
		case p.text == "" || last == "" && name != "" && (p.kind == "family" || p.kind == "given"):
			continue // the untyped part was the whole name
		case name == "":
		case strings.HasPrefix(p.text, "(") || strings.HasSuffix(name, ",") || p.kind != "" && p.kind == last && p.kind != "termsOfAddress":
			name += " "
		case t == authorities.Corporate || t == authorities.Meeting:
			name = strings.TrimSuffix(name, ".") + ". "
		default:
			name += ", "
		}
		name, last = name+p.text, p.kind
	}
	return name
}

// splitName divides a heading as finely as the name was divided before.
func splitName(heading string, t authorities.Type, o *format.Outcome, old []*xmledit.Element) []namePart {
	has := func(kind string) bool {
		return slices.ContainsFunc(old, func(e *xmledit.Element) bool { return e.Attr("type") == kind })
	}
	whole := []namePart{{"", heading}}
	r := authorities.Record{Heading: heading, Type: cmp.Or(t, authorities.Person)}
	if o.Record != nil {
		r.MARC = o.Record.MARC
	}
	f, ok := marc.HeadingOf(&r)
	if !ok || len(old) == 1 && has("") {
		return whole
	}
	var parts []namePart
	for _, s := range f.Subfields {
		text := strings.TrimSuffix(s.Value, ",")
		surname, forenames, inverted := strings.Cut(text, ", ")
		switch person := f.Tag == "100"; {
		case person && s.Code == 'a' && inverted && (has("family") || has("given")):
			parts = append(parts, namePart{"family", surname}, namePart{"given", forenames})
		case person && s.Code == 'd':
			parts = append(parts, namePart{"date", text})
		case person && s.Code == 'c':
			parts = append(parts, namePart{"termsOfAddress", text})
		case parts == nil || !person && (s.Code == 'b' || s.Code == 'e'):
			if !person && !marc.EndsInAbbreviation(text) {
				text = strings.TrimSuffix(text, ".")
			}
			parts = append(parts, namePart{"", text})
		default:
			parts[len(parts)-1].text += " " + text
		}
	}
	if joinName(parts, t) != heading {
		return whole
	}
	return parts
}

func setName(e *xmledit.Element, heading string, o *format.Outcome) {
	old := e.All("namePart")
	parts := splitName(heading, typeOf(e), o, old)
	var added []string
	var last *xmledit.Element
	// Each part takes the element of its type, with that element's place and attributes.
	for _, p := range parts {
		at := slices.IndexFunc(old, func(e *xmledit.Element) bool { return e.Attr("type") == p.kind })
		if at < 0 {
			added = append(added, markup(e.Prefix()+"namePart", p.kind, p.text))
			continue
		}
		last = old[at]
		setText(last, p.text)
		old = slices.Delete(old, at, at+1)
	}
	for _, role := range o.Roles {
		if !slices.ContainsFunc(e.All("role"), func(r *xmledit.Element) bool { return strings.EqualFold(firstText(r, "roleTerm"), role) }) {
			added = append(added, "<"+e.Prefix()+"role>"+markup(e.Prefix()+"roleTerm", "text", role)+"</"+e.Prefix()+"role>")
		}
	}
	if len(old) > 0 {
		xmledit.ReplaceAll(old, added)
	} else {
		last.InsertAfter(added...)
	}
}

func setText(e *xmledit.Element, text string) {
	if textOf(e) != text {
		e.SetText(text)
	}
}

func markup(name, kind, text string) string {
	attributes := ""
	if kind != "" {
		attributes = xmledit.Attribute("type", kind)
	}
	return xmledit.Markup(name, attributes, xmledit.Escape(text))
}

// setText writes the outcome's text into the parts, which now have the old texts.
// It reports whether that can be done without guessing what a new part is.
func (t term) setText(old []string, o *format.Outcome) bool {
	texts := []string{o.Text}
	if len(t.parts) > 1 || t.parts[0].Local == "name" && t.kind != profile.Name {
		texts = headings.SplitSubject(o.Text)
	}
	if len(texts) == 0 {
		return false
	}
	elements := t.elementsFor(texts, o)
	if elements == nil {
		return false
	}
	if first := t.parts[0]; first.Local != "name" {
		setText(first, texts[0])
	} else if texts[0] != old[0] {
		setName(first, texts[0], o)
	}
	var written []string
	for i, text := range texts[1:] {
		if i+1 < len(old) && old[i+1] == text && t.parts[i+1].Local == elements[i] {
			written = append(written, t.parts[i+1].Raw())
		} else {
			written = append(written, markup(t.parts[0].Prefix()+elements[i], "", text))
		}
	}
	if len(t.parts) > 1 {
		xmledit.ReplaceAll(t.parts[1:], written)
	} else {
		t.parts[0].InsertAfter(written...)
	}
	return true
}

var subdivisionElements = map[byte]string{'v': "genre", 'x': "topic", 'y': "temporal", 'z': "geographic"}

// elementsFor names the element of each subdivision, or is nil.
func (t term) elementsFor(texts []string, o *format.Outcome) []string {
	elements := []string{}
	if o.Record != nil && len(texts) > 1 {
		f, _ := marc.ParseField(o.Record.MARC)
		for _, s := range f.Subfields {
			if name := subdivisionElements[s.Code]; name != "" {
				elements = append(elements, name)
			}
		}
	}
	if len(elements) == len(texts)-1 {
		return elements
	}
	elements = nil
	for i, text := range texts[1:] {
		at := slices.IndexFunc(t.parts, func(e *xmledit.Element) bool { return headings.Key(textOf(e)) == headings.Key(text) })
		if at < 0 && len(texts) == len(t.parts) {
			at = i + 1
		}
		if at < 0 {
			return nil
		}
		elements = append(elements, t.parts[at].Local)
	}
	return elements
}
