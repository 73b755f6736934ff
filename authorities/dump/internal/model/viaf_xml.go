package model

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/authorities/internal/xmlstream"
)

var viafNameTypes = map[string]authorities.Type{
	"Personal":               authorities.Person,
	"Corporate":              authorities.Corporate,
	"Geographic":             authorities.Place,
	"UniformTitleWork":       authorities.Title,
	"UniformTitleExpression": authorities.Title,
}

// ClusterFromXML is nil for a cluster without a number.
func ClusterFromXML(e *xmlstream.Element) *Cluster {
	id, ok := authorities.ParseIDIn(authorities.Scheme(authorities.VIAF), e.Value("viafID"))
	if !ok {
		return nil
	}
	c := &Cluster{Record: authorities.Record{ID: id.ID, Type: viafNameTypes[e.Value("nameType")]}}
	for source := range e.Find("sources", "source") {
		library, sourceID, _ := strings.Cut(source.Value(), "|")
		c.AddSource(library, sourceID)
	}
	for heading := range e.Find("mainHeadings", "data") {
		text := heading.Value("text")
		c.labels = append(c.labels, viafLabel{text, anyName})
		for library := range heading.Find("sources", "s") {
			c.addHeading(library.Value(), text)
		}
	}
	for field := range e.Find("x400s", "x400", "datafield") {
		c.Record.Variants = append(c.Record.Variants, variantOf(field, c.Record.Type))
	}
	for _, list := range [...][]string{{"titles", "work", "title"}, {"titles", "data", "text"}} {
		for title := range e.Find(list...) {
			if len(c.Record.Works) < maxWorks && c.Record.Type != authorities.Title {
				c.Record.Works = append(c.Record.Works, shortCitation(viafText(title.Value())))
			}
		}
	}
	for link := range e.Find("xLinks", "xLink") {
		if found, ok := authorities.ParseURI(link.Value()); ok && found.Scheme == authorities.ORCID {
			c.Record.Links = append(c.Record.Links, found)
		}
	}
	c.Record.Birth, c.Record.Death = lifeDate(e, "birthDate"), lifeDate(e, "deathDate")
	return c
}

// lifeDate leaves out the years in which somebody flourished, which VIAF keeps in the same elements.
func lifeDate(e *xmlstream.Element, name string) string {
	switch date, kind := viafDate(e.Value(name)), e.Value("dateType"); {
	case date == "" || kind == "flourished":
		return ""
	case kind == "circa":
		return date + "~"
	default:
		return date
	}
}

// variantOf joins a reference's subfields. Some libraries use UNIMARC's, in which
// $b is the forename and $f the dates, and many write no punctuation between them.
func variantOf(field *xmlstream.Element, of authorities.Type) string {
	var text string
	for subfield := range field.Find("subfield") {
		code, _ := subfield.Attribute("", "code")
		value := subfield.Value()
		switch {
		case code == "t" && of != authorities.Title:
			return "" // a work's title is no form of its author's name
		case len(code) != 1 || value == "" || !strings.Contains("abcdfglmnpqrst", code):
		case text == "":
			text = value
		default:
			text += separator(text, code, value, of) + value
		}
	}
	return strings.TrimRight(text, ",،")
}

func separator(before, code, value string, of authorities.Type) string {
	last, _ := utf8.DecodeLastRuneInString(before)
	first, _, _ := strings.Cut(strings.TrimRight(value, ".,"), " ")
	numeral := code == "b" && strings.Trim(first, "IVX") == "" && !strings.HasSuffix(value, ".")
	switch {
	case last == ',' || last == '،' || value[0] == '(' || numeral:
		return " "
	case code != "t" && (code != "b" || of == authorities.Person):
		return ", "
	case unicode.IsPunct(last) && last != ')':
		return " "
	}
	return ". "
}
