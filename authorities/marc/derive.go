package marc

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// HeadingOf is the record's heading as an authority field (1XX): the publisher's
// own if the record has it, or else one derived from the heading's punctuation.
// Derived subdivisions are $x unless they are plainly periods, or follow a place
// in FAST. It fails for a record of unknown type.
func HeadingOf(r *authorities.Record) (Field, bool) {
	if f, ok := ParseField(r.MARC); ok && f.Heading() == r.Heading {
		return f, true
	}
	parts := splitSubdivisions(r.Heading)
	f := Field{Ind1: ' ', Ind2: ' ', Subfields: []Subfield{{'a', parts[0]}}}
	switch r.Type {
	case authorities.Person:
		f.Tag, f.Ind1, f.Subfields = "100", '0', personSubfields(parts[0])
		if name := strings.TrimSuffix(f.Get('a'), ","); strings.Contains(name, ", ") {
			f.Ind1 = '1'
		}
	case authorities.Family:
		f.Tag, f.Ind1, f.Subfields = "100", '3', qualifiedSubfields(familyQualifier, parts[0], "adc")
	case authorities.Corporate:
		f.Tag, f.Ind1, f.Subfields = "110", '2', bodySubfields(parts[0], 'b')
		if len(f.Subfields) > 1 && f.Subfields[1].Code == 'b' && isJurisdiction(f.Get('a')) {
			f.Ind1 = '1'
		}
	case authorities.Meeting:
		f.Tag, f.Ind1, f.Subfields = "111", '2', bodySubfields(parts[0], 'e')
	case authorities.Event:
		f.Tag, f.Subfields = "147", eventSubfields(parts[0])
	case authorities.Title:
		f.Tag, f.Ind2 = "130", '0'
	default:
		if f.Tag = plainTags[r.Type]; f.Tag == "" {
			return Field{}, false
		}
	}
	for _, part := range parts[1:] {
		code := byte('x')
		if period.MatchString(part) {
			code = 'y'
		} else if r.Authority == authorities.FAST && r.Type == authorities.Place {
			code = 'z'
		}
		f.Subfields = append(f.Subfields, Subfield{code, part})
	}
	return f, parts[0] != ""
}

var plainTags = map[authorities.Type]string{
	authorities.Period: "148", authorities.Topic: "150", authorities.Place: "151", authorities.Genre: "155",
}

// splitSubdivisions leaves an open date its hyphen, as in "1964---Juvenile literature".
func splitSubdivisions(heading string) []string {
	parts := strings.Split(heading, "--")
	for i := 1; i < len(parts); i++ {
		if rest, open := strings.CutPrefix(parts[i], "-"); open {
			parts[i-1], parts[i] = parts[i-1]+"-", rest
		}
	}
	return parts
}

var (
	period = regexp.MustCompile(`^(?:\d\d?(?:st|nd|rd|th) centur(?:y|ies)|(?:To |.*, (?:ca\. )?)?\d{3,4}(?:-(?:\d{3,4})?)?)$`)
	// personParts are the name with any titles, the fuller form or qualifier, the dates, and what follows them.
	personParts = regexp.MustCompile(`^([^(]+?)(?: (\([^()]*\)(?:, \D+?)?,?))?` +
		`(?: ((?:(?:active|approximately|born|died|jin shi|[bd]\.|fl\.|ca\.) ?)*-?(?:approximately )?\d[^()]*?))?(?: (\([^()]*\)))?$`)
	termOfOffice     = regexp.MustCompile(`\(\d{4}-`)
	numeration       = regexp.MustCompile(`^([^,]+) ([IVX]+,?)(?: (.+))?$`)
	familyQualifier  = regexp.MustCompile(`^(.* \((?:Family|Dynasty|Clan|Royal house)(?: :|\)))(?: (\d[^:]*(?::|\))))?(?: (.+))?$`)
	meetingQualifier = regexp.MustCompile(`^(.*?) (?:(\(\d+(?:st|nd|rd|th|d) :) |(\())(\d{4}[^:()]*(?::|\)\.?$))(?: (.+))?$`)
)

func appendSubfield(subfields []Subfield, code byte, value string) []Subfield {
	if value == "" {
		return subfields
	}
	return append(subfields, Subfield{code, value})
}

func qualifiedSubfields(pattern *regexp.Regexp, text, codes string) []Subfield {
	m := pattern.FindStringSubmatch(text)
	if m == nil {
		return []Subfield{{codes[0], text}}
	}
	var subfields []Subfield
	for i, value := range m[1:] {
		subfields = appendSubfield(subfields, codes[i], value)
	}
	return subfields
}

var eventQualifier = regexp.MustCompile(`^(.+?) (?:(\([^()]+ :) (\d[^():]*\))|(\(\d[^():]*\)))$`)

// eventSubfields gives an event's place and date theirs.
func eventSubfields(text string) []Subfield { return qualifiedSubfields(eventQualifier, text, "acdd") }

func personSubfields(text string) []Subfield {
	m := personParts.FindStringSubmatch(text)
	if m == nil || m[3] != "" && !strings.HasSuffix(m[1]+m[2], ",") {
		return []Subfield{{'a', text}}
	}
	subfields := nameSubfields(m[1])
	if aside, title, _ := strings.Cut(m[2], "), "); m[2] != "" {
		if title != "" {
			aside += "),"
		}
		code := byte('c')
		if headings.ParsePersonHeading(text).Fuller != "" {
			code = 'q'
		}
		subfields = appendSubfield(appendSubfield(subfields, code, aside), 'c', title)
	}
	return appendSubfield(appendSubfield(subfields, 'd', m[3]), 'c', m[4])
}

// nameSubfields parts a name from its numeration and titles.
func nameSubfields(name string) []Subfield {
	if m := numeration.FindStringSubmatch(name); m != nil && (m[3] == "" || strings.HasSuffix(m[2], ",")) && len(m[2]) > 1 {
		return appendSubfield([]Subfield{{'a', m[1]}, {'b', m[2]}}, 'c', m[3])
	}
	pieces := strings.SplitAfterN(name, ", ", 3)
	own := min(2, len(pieces))
	// "Leonardo, da Vinci" has no forename after its comma, but "Jones, Earl" has.
	if p := headings.ParsePersonHeading(name); p.Order == headings.Undivided {
		own = 1
	}
	return appendSubfield([]Subfield{{'a', strings.TrimSpace(strings.Join(pieces[:own], ""))}}, 'c', strings.Join(pieces[own:], ""))
}

// bodySubfields gives each unit a subfield, and a meeting's number, date and place theirs.
func bodySubfields(text string, unitCode byte) []Subfield {
	var subfields []Subfield
	code := byte('a')
	for _, unit := range splitUnits(text) {
		if m := meetingQualifier.FindStringSubmatch(unit); m != nil && (unitCode == 'e' || code != 'a' && !termOfOffice.MatchString(unit)) {
			subfields = appendSubfield(appendSubfield(subfields, code, m[1]), 'n', m[2])
			subfields = appendSubfield(appendSubfield(subfields, 'd', m[3]+m[4]), 'c', m[5])
		} else {
			subfields = appendSubfield(subfields, code, unit)
		}
		code = unitCode
	}
	return subfields
}

// splitUnits cuts after each full stop that is outside parentheses and ends no abbreviation.
func splitUnits(text string) []string {
	var units []string
	start, depth := 0, 0
	for i := range len(text) - 2 {
		switch {
		case text[i] == '(':
			depth++
		case text[i] == ')':
			depth--
		case depth == 0 && text[i:i+2] == ". " && !fold.StartsLower(text[i+2:]) && text[i+2] != '(' && !EndsInAbbreviation(text[start:i+1]):
			units, start = append(units, text[start:i+1]), i+2
		}
	}
	return append(units, text[start:])
}

// isJurisdiction judges the first unit of a body that has more: a region, or one word that is no acronym.
func isJurisdiction(unit string) bool {
	name, qualifier, _ := strings.Cut(strings.TrimSuffix(unit, "."), " (")
	region, _, _ := strings.Cut(strings.TrimSuffix(qualifier, ")"), " :")
	words := strings.Count(name, " ") + 1
	short := words == 1 || words == 2 && headings.IsRegion(region)
	return headings.IsRegion(name) || short && region != "U.S." && name != strings.ToUpper(name) &&
		!slices.ContainsFunc(strings.Fields(fold.Key(name)), func(word string) bool { return lexicon.BodyWords[word] && word != "county" || word == "church" })
}

// EndsInAbbreviation reports whether the text's final full stop belongs to an
// initial or a common abbreviation, and so is more than punctuation.
func EndsInAbbreviation(text string) bool {
	bare, stopped := strings.CutSuffix(text, ".")
	word := bare[strings.LastIndexAny(bare, " (.,-")+1:]
	initial := word != "" && nametoken.IsInitials(word)
	return stopped && (strings.HasSuffix(bare, "..") || initial || lexicon.Abbreviations[fold.Key(word)] && unicode.IsLetter(rune(word[len(word)-1])))
}
