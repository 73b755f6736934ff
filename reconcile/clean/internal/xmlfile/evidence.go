package xmlfile

import (
	"strings"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
)

// claimsHeading reports whether a source code says that a name is a heading as it stands.
// VIAF does not, as a cluster has many forms.
func claimsHeading(code string, t authorities.Type) bool {
	v := vocabulary.ByCode(code)
	isName := t == authorities.Name || t == authorities.Person || t == authorities.Family || t == authorities.Corporate || t == authorities.Meeting
	return v == vocabulary.Of(authorities.LCNAF) || isName && v == vocabulary.Of(authorities.LCSH)
}

// cellsOf gives the elements for a person to read. One that only wraps others, such as originInfo, gives way to them.
func cellsOf(elements []*xmledit.Element) (cells []format.Labelled) {
	for _, e := range elements {
		switch e.Local {
		case "originInfo", "physicalDescription", "location", "recordInfo", "controlaccess", "did":
			cells = append(cells, cellsOf(e.Children)...)
		case "head":
		default:
			if text := readableText(e); text != "" {
				cells = append(cells, format.Labelled{Label: nameOf(e), Text: text})
			}
		}
	}
	return cells
}

// readableText keeps the children of an element apart, unless they stand in running text.
func readableText(e *xmledit.Element) string {
	whole := foldedText([]*xmledit.Element{e})
	var pieces []string
	for _, child := range e.Children {
		if text := readableText(child); text != "" {
			pieces = append(pieces, text)
		}
	}
	switch {
	case len(pieces) < 2 || e.HasOwnText():
		return whole
	case e.Local == "subject":
		return strings.Join(pieces, "--")
	}
	return strings.Join(pieces, ", ")
}
