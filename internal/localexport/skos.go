package localexport

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"strings"
	"time"

	"authrecon/authorities"
)

// skosStart is the first line of a SKOS export.
const skosStart = "# A library's own authority file, exported by authrecon"

// IsSKOS reports whether a file starts as a SKOS export does.
func IsSKOS(head []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(head), []byte(skosStart)) }

var namespaces = [][2]string{
	{"dct:", "http://purl.org/dc/terms/"}, {"mads:", "http://www.loc.gov/mads/rdf/v1#"}, {"owl:", "http://www.w3.org/2002/07/owl#"},
	{"rdf:", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"}, {"schema:", "http://schema.org/"},
	{"skos:", "http://www.w3.org/2004/02/skos/core#"}, {"xsd:", "http://www.w3.org/2001/XMLSchema#"},
}

var classes = map[authorities.Type]string{
	authorities.Person: "mads:PersonalName", authorities.Family: "mads:FamilyName", authorities.Corporate: "mads:CorporateName",
	authorities.Meeting: "mads:ConferenceName", authorities.Place: "mads:Geographic", authorities.Topic: "mads:Topic",
	authorities.Genre: "mads:GenreForm", authorities.Title: "mads:Title", authorities.Period: "mads:Temporal", authorities.Event: "schema:Event",
}

// Statement is what a triple says of a concept. Predicate, and an Object that is no literal, are whole IRIs or have a prefix of the export's.
type Statement struct{ Predicate, Object string }

func prefixed(iri string) string {
	for _, n := range namespaces {
		if name, ok := strings.CutPrefix(iri, n[1]); ok {
			return n[0] + name
		}
	}
	return iri
}

// concept gathers statements, and their Turtle.
type concept struct {
	statements []Statement
	lines      []string
}

func (c *concept) add(predicate, object, turtle string) {
	if object != "" {
		c.statements = append(c.statements, Statement{predicate, object})
		c.lines = append(c.lines, strings.Replace(predicate, "rdf:type", "a", 1)+" "+turtle)
	}
}

var escapeLiteral = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func (c *concept) addText(predicate string, texts ...string) {
	for _, text := range texts {
		text = oneLine(text)
		c.add(predicate, text, `"`+escapeLiteral.Replace(text)+`"`)
	}
}

func (c *concept) addIRI(predicate, iri string) {
	c.add(predicate, escapeIRI(iri), "<"+escapeIRI(iri)+">")
}

func (c *concept) addDay(predicate string, t time.Time) {
	day := t.Format(time.DateOnly)
	c.add(predicate, day, `"`+day+`"^^xsd:date`)
}

func escapeIRI(iri string) string {
	var b strings.Builder
	for _, r := range iri {
		if r <= ' ' || strings.ContainsRune("<>\"{}|^`\\", r) {
			fmt.Fprintf(&b, "%%%02X", r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Without a base, a concept's name is relative to wherever the file is put.
func writeSKOS(out *bufio.Writer, library Library, entries []Entry) {
	_, _ = out.WriteString(skosStart + "\n")
	for _, n := range namespaces {
		_, _ = fmt.Fprintf(out, "@prefix %s <%s> .\n", n[0], n[1])
	}
	scheme := cmp.Or(library.Base, "#scheme")
	_, _ = fmt.Fprintf(out, "\n<%s> a skos:ConceptScheme ;\n  dct:title \"Local authority file\"@en .\n", escapeIRI(scheme))
	for _, e := range entries {
		c := conceptOf(e, library, scheme)
		name := escapeIRI(cmp.Or(e.Address, "#"+e.ID))
		back, _ := readConcept(name, c.statements)
		if rest := remainder(e.Record, back); rest != "" {
			c.add("skos:editorialNote", rest, `"`+remainderLabel+escapeLiteral.Replace(rest)+`"`)
		}
		_, _ = fmt.Fprintf(out, "\n<%s> %s .\n", name, strings.Join(c.lines, " ;\n  "))
	}
}

func conceptOf(e Entry, library Library, scheme string) (c concept) {
	point := func(predicate string, ids []string) {
		for _, id := range ids {
			c.addIRI(predicate, cmp.Or(library.uriOf(id), "#"+id))
		}
	}
	c.add("rdf:type", "skos:Concept", "skos:Concept")
	c.add("rdf:type", classes[e.Type], classes[e.Type])
	c.addIRI("skos:inScheme", scheme)
	c.addText("skos:notation", e.ID)
	c.addText("skos:prefLabel", e.Heading)
	c.addText("skos:altLabel", e.Forms()[1:]...)
	c.addText("schema:birthDate", e.Birth)
	c.addText("schema:deathDate", e.Death)
	c.addText("skos:note", e.Note)
	c.addText("dct:source", e.Sources...)
	for _, link := range e.Links {
		c.addIRI("skos:exactMatch", link.URI())
	}
	if e.Preferred {
		c.addText("skos:editorialNote", preferredNote)
	}
	point("skos:broader", e.Broader)
	point("skos:narrower", e.Narrower)
	point("skos:related", e.Related)
	if e.Cancelled {
		c.add("owl:deprecated", "true", "true")
	}
	point("dct:isReplacedBy", e.Successors)
	point("dct:replaces", e.Replaces)
	c.addDay("dct:created", e.Created)
	c.addDay("dct:modified", e.Changed)
	return c
}

// FromConcept reads the statements about one subject. It gives nil for a subject that is no concept.
func FromConcept(subject string, statements []Statement) (*authorities.Record, error) {
	for _, s := range statements {
		if prefixed(s.Predicate) == "rdf:type" && prefixed(s.Object) == "skos:Concept" {
			return complete(readConcept(subject, statements))
		}
	}
	return nil, nil
}

func readConcept(subject string, statements []Statement) (r *authorities.Record, rest string) {
	r = new(authorities.Record)
	texts := map[string]*string{
		"skos:notation": &r.ID, "skos:prefLabel": &r.Heading, "schema:birthDate": &r.Birth, "schema:deathDate": &r.Death, "skos:note": &r.Note,
	}
	if !strings.HasPrefix(subject, "#") {
		r.Address = subject
	}
	for _, s := range statements {
		switch predicate := prefixed(s.Predicate); predicate {
		case "rdf:type":
			for t, class := range classes {
				if class == prefixed(s.Object) {
					r.Type = t
				}
			}
		case "skos:altLabel":
			r.Variants = append(r.Variants, s.Object)
		case "dct:source":
			r.Sources = append(r.Sources, s.Object)
		case "skos:exactMatch":
			if link, ok := authorities.ParseURI(s.Object); ok {
				r.Links = append(r.Links, link)
			}
		case "skos:editorialNote":
			r.Preferred = r.Preferred || s.Object == preferredNote
			if text, ok := strings.CutPrefix(s.Object, remainderLabel); ok {
				rest = text
			}
		case "owl:deprecated":
			r.Cancelled = s.Object == "true"
		case "dct:isReplacedBy":
			r.Successors = append(r.Successors, idAt(s.Object))
		case "dct:replaces":
			r.Replaces = append(r.Replaces, idAt(s.Object))
		default:
			if text := texts[predicate]; text != nil {
				*text = s.Object
			}
		}
	}
	return r, rest
}
