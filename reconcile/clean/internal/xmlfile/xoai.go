package xmlfile

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
)

// DSpace's xoai nests a field's schema, element, qualifier and language, and ends in its values:
//
//	<element name="dc"><element name="subject"><element name="en_US"><field name="value">Dogs</field>

// xoaiExtras stand beside the metadata, and describe files and the repository.
var xoaiExtras = []string{"bundles", "others", "repository", "license"}

// xoaiField names the field of a value as DSpace does, "dc.contributor.author", and gives its record. It gives nil for any other element.
func xoaiField(e *xmledit.Element) (name string, record *xmledit.Element) {
	if e.Local != "field" || e.Attr("name") != "value" || e.Parent == nil || e.Parent.Local != "element" {
		return "", nil
	}
	var names []string
	for record = e.Parent.Parent; record != nil && record.Local == "element"; record = record.Parent {
		names = append(names, record.Attr("name"))
	}
	if slices.Reverse(names); record == nil || len(names) < 2 || slices.Contains(xoaiExtras, names[0]) {
		return "", nil
	}
	return strings.Join(names, "."), record
}

// xoaiValues lists the values of a record.
func xoaiValues(e *xmledit.Element) (values []*xmledit.Element) {
	for _, child := range e.Children {
		if child.Local == "element" {
			values = append(values, xoaiValues(child)...)
		} else if _, record := xoaiField(child); record != nil {
			values = append(values, child)
		}
	}
	return values
}

// xoaiLanguage is the tag of a value, or "".
func xoaiLanguage(e *xmledit.Element) string {
	if _, record := xoaiField(e); record == nil || e.Parent.Attr("name") == "none" {
		return ""
	}
	return e.Parent.Attr("name")
}

// xoaiKey is the element that follows a value with its authority key, or nil.
func xoaiKey(e *xmledit.Element) *xmledit.Element {
	if _, record := xoaiField(e); record == nil {
		return nil
	}
	for _, next := range e.Parent.Children[slices.Index(e.Parent.Children, e)+1:] {
		switch next.Attr("name") {
		case "value":
			return nil
		case "authority":
			return next
		}
	}
	return nil
}

// linksInKey reads an authority key, which may be nil. Most are DSpace's own, and identify nothing.
func linksInKey(key *xmledit.Element) []authorities.Link {
	if key == nil {
		return nil
	}
	if link, ok := marc.ParseControlNumber(textOf(key)); ok {
		return []authorities.Link{link}
	}
	return nil
}

// keepKeyTrue replaces a key that belongs to another record than the outcome's, in the form that it had.
func keepKeyTrue(key *xmledit.Element, o *format.Outcome) {
	switch {
	case !slices.ContainsFunc(linksInKey(key), o.Contradicts):
	case strings.Contains(textOf(key), "://") && o.Record.URI() != "":
		key.SetText(o.Record.URI())
	default:
		key.SetText(o.Record.ID)
	}
}
