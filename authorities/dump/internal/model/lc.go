package model

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/internal/rdf"
	"authrecon/internal/vocabulary"
)

var madsTypes = map[string]authorities.Type{
	"PersonalName":           authorities.Person,
	"FamilyName":             authorities.Family,
	"CorporateName":          authorities.Corporate,
	"ConferenceName":         authorities.Meeting,
	"NameTitle":              authorities.Title,
	"Title":                  authorities.Title,
	"Geographic":             authorities.Place,
	"HierarchicalGeographic": authorities.Place,
	"Country":                authorities.Place,
	"State":                  authorities.Place,
	"City":                   authorities.Place,
	"Topic":                  authorities.Topic,
	"ComplexSubject":         authorities.Topic,
	"Language":               authorities.Topic,
	"Medium":                 authorities.Topic,
	"GenreForm":              authorities.Genre,
	"Temporal":               authorities.Period,
}

// keptCollection leaves out the collections that every record is in, or that a flag stands for.
var keptCollection = regexp.MustCompile(`^(?:\w+Subdivisions|SubdivideGeo\w+|PatternHeading.+|LCDGT_(?:[^G]|Gender).*)$`)

// lcReading is what readLC learns beside the record's own fields.
type lcReading struct {
	withdrawn            string   // the heading, if the record turns out to be cancelled
	seeAlso              []string // its successors, likewise
	changeNote           string
	notes                []string
	InScheme             bool
	heading, subdivision bool // the collections that it is in
}

// readLC reads LC's MADS and SKOS models, and files that hold both.
func readLC(g *Graph, r *authorities.Record, framed bool) {
	var l lcReading
	for s := range g.about(Self) {
		l.readLabel(g, s, r)
		l.readFlag(s, r)
		readRelation(s, r)
	}
	readAgent(g, r)
	if r.Cancelled {
		r.Heading = cmp.Or(l.withdrawn, r.Heading)
		r.Note = cmp.Or(r.Note, l.changeNote)
		r.Successors = slices.Concat(r.Successors, l.seeAlso, successorsIn(r.Note))
	} else {
		r.Related, r.Successors, r.Note = append(r.Related, l.seeAlso...), nil, ""
	}
	readUsage(r, l.notes)
	place, generated := strings.CutSuffix(r.ID, "-781")
	if generated {
		r.Related = append(r.Related, place)
	}
	r.SubdivisionOnly = generated || l.subdivision && !l.heading || strings.HasPrefix(r.MARC, "18")
	// An earlier form that was merged in is no other identity.
	r.Related = slices.DeleteFunc(r.Related, func(id string) bool { return slices.Contains(r.Replaces, id) })
	// Unframed files label the records that they link to, and a scheme tells the file's own from those.
	if !framed && !l.InScheme && (!r.Cancelled || l.withdrawn == "") {
		*r = authorities.Record{Authority: r.Authority, ID: r.ID, Links: r.Links}
	}
}

func (l *lcReading) readLabel(g *Graph, s *statement, r *authorities.Record) {
	switch s.predicate {
	case PreferredLabel:
		// Labels tagged with a script are references. An untagged label beats an English one.
		switch {
		case !s.english() || r.Heading != "" && (s.lang != "" || r.Authority != authorities.LCNAF):
			r.Variants = append(r.Variants, s.text())
		default:
			r.Variants, r.Heading = append(r.Variants, r.Heading), s.text()
		}
	case VariantLabel, LiteralForm:
		if l.withdrawn == "" && s.english() {
			l.withdrawn = s.text()
		} else {
			r.Variants = append(r.Variants, s.text())
		}
	case HasVariant:
		if wasHeading(g.text(s.object, marcKey)) {
			r.EarlierForms = append(r.EarlierForms, g.label(s))
		} else {
			r.Variants = append(r.Variants, g.label(s))
		}
	case hasEarlierForm:
		r.EarlierForms = append(r.EarlierForms, g.label(s))
		r.Related = s.addID(r.Related)
	case hasFullerName:
		r.FullerForm = g.label(s)
	case marcKey:
		if s.english() && strings.HasPrefix(s.object, "1") {
			r.MARC = s.text()
		}
	case hasSource:
		readSource(g, s.object, r)
	case editorialNote, generalNote:
		l.notes = append(l.notes, s.text())
	case deletionNote:
		r.Note = s.text()
	case changeNote:
		l.changeNote = cmp.Or(s.text(), l.changeNote)
	}
}

func (l *lcReading) readFlag(s *statement, r *authorities.Record) {
	switch s.predicate {
	case IsA:
		class := s.object[strings.LastIndexByte(s.object, '#')+1:]
		// In SKOS a cancelled record is a label, not a concept.
		r.Cancelled = r.Cancelled || class == "DeprecatedAuthority" || s.object == SKOSXLSpace+"Label"
		if t := madsTypes[class]; t != "" && (r.Type == "" || r.Type == authorities.Topic || t == authorities.Title) {
			r.Type = t
		}
	case InScheme:
		l.InScheme = true
	case inCollection:
		_, name, _ := strings.Cut(s.object, "collection_")
		r.Undifferentiated = r.Undifferentiated || name == "NamesUndifferentiated"
		r.Reference = r.Reference || strings.HasSuffix(name, "tracedReference") || name == "TracedReference"
		l.heading = l.heading || strings.HasSuffix(name, "AuthorizedHeadings")
		l.subdivision = l.subdivision || strings.HasSuffix(name, "Subdivisions")
		if vocabulary.Of(r.Authority).Subjects && keptCollection.MatchString(name) {
			r.Collections = append(r.Collections, strings.Replace(name, "GeographicalIndirect", "Geographically", 1))
		}
	case identifies:
		r.Links = s.addLink(r.Links)
	case localID:
		// Local numbers without "oca" belong to other systems.
		if link, ok := authorities.ParseIDIn(authorities.OCLC, s.object); ok && strings.Contains(s.object, "oca") {
			r.Links = append(r.Links, link)
		}
	case useFor:
		r.Replaces = s.addID(r.Replaces)
	case seeAlso:
		l.seeAlso = s.addID(l.seeAlso)
	}
}

// readAgent takes the facts about the person or body that the record names.
func readAgent(g *Graph, r *authorities.Record) {
	for s := range g.about(Agent) {
		switch s.predicate {
		case birthDate:
			r.Birth = cleanDate(g.label(s))
		case deathDate:
			r.Death = cleanDate(g.label(s))
		case activeFrom:
			r.ActiveFrom = cleanDate(g.label(s))
		case activeTo:
			r.ActiveTo = cleanDate(g.label(s))
		case occupation:
			g.addTerms(s, &r.Occupations, &r.OccupationIDs)
		case fieldOfActivity:
			g.addTerms(s, &r.Activities, &r.ActivityIDs)
		}
	}
}

// addTerms reads a term that is given as text or as an id, directly or on a node of its own.
func (g *Graph) addTerms(s *statement, texts, ids *[]string) {
	*texts, *ids = append(*texts, g.label(s)), s.addID(*ids)
	if s.kind != rdf.Blank {
		return
	}
	for inner := range g.about(s.object) {
		if inner.predicate == s.predicate {
			*texts, *ids = append(*texts, g.label(inner)), inner.addID(*ids)
		}
	}
}

// cleanDate drops the MARC residue of "1977 $2 edtf" and "(edtf) 1977".
func cleanDate(date string) string {
	date, _, _ = strings.Cut(date, "$")
	return strings.TrimSpace(strings.TrimPrefix(date, "(edtf)"))
}

// wasHeading reads $w/2 of a variant's MARC form: a or e marks an earlier heading.
func wasHeading(marc string) bool {
	_, control, ok := strings.Cut(marc, "$w")
	control, _, _ = strings.Cut(control, "$")
	return ok && len(control) > 2 && (control[2] == 'a' || control[2] == 'e')
}

var citedLCCN = regexp.MustCompile(`\(DLC\) ?([a-z]{1,3} {0,2}\d{8,10})\b`)

func successorsIn(note string) []string {
	var ids []string
	for _, m := range citedLCCN.FindAllStringSubmatch(note, -1) {
		ids = append(ids, strings.ReplaceAll(m[1], " ", ""))
	}
	return ids
}
