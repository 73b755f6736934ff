package marcfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
)

// style is how the file and the user want fields written.
type style struct {
	links, decomposed bool
	// minimal is set for a record that says that it omits punctuation.
	minimal bool
}

// spelt gives the subfields the file's kind of accents, in place.
func (s style) spelt(subfields []marc.Subfield) []marc.Subfield {
	for i := range subfields {
		if s.decomposed {
			subfields[i].Value = norm.NFD.String(subfields[i].Value)
		}
	}
	return subfields
}

// finish makes the entry's field from a heading, however that was found. It is the one place that sets
// the tag, the indicators and the punctuation. It fails where MARC has no way to write the field.
func (e *entry) finish(heading marc.Field, roles []string, s style) (marc.Field, error) {
	f := marc.Field{Tag: e.tagFor(heading)}
	if e.Tag == "130" && f.Tag != e.Tag && heading.Get('t') != "" {
		return f, fmt.Errorf("its heading is %q, which needs a %s and a 240", heading.Heading(), f.Tag)
	}
	subfields, after := e.heading, e.after
	rewritten := f.Tag != e.Tag || !sameHeading(e.heading, heading.Subfields)
	if rewritten {
		after = withRoles(relatorsFor(f.Tag, e.after), roles, f.Tag)
		subfields = s.spelt(e.punctuated(heading.Subfields, after, f.Tag, s))
	}
	f.Subfields = slices.Concat(e.before, subfields, after)
	f.Ind1, f.Ind2 = e.indicators(f, heading, rewritten)
	return f, e.checkSubfields(f)
}

// tagFor is the tag of the entry's block that can hold the heading.
func (e *entry) tagFor(heading marc.Field) string {
	// These say what the term does in the record, whatever kind of heading it is.
	if e.Tag == "655" || e.Tag == "751" {
		return e.Tag
	}
	if tag := bibfield.Coded(heading, e.Tag[0]).Tag; kinds[tag] != "" {
		return tag
	}
	return e.Tag
}

// indicators are those of the finished field f, which holds the heading.
func (e *entry) indicators(f, heading marc.Field, rewritten bool) (first, second byte) {
	first, second = ' ', ' '
	switch f.Tag[1:] {
	case "00":
		first = nameOrder(f, heading)
	case "10":
		if first = oneOf("012", heading.Ind1, '2'); heading.Tag[1:] == "51" {
			first = '1' // a jurisdiction
		}
	case "11":
		first = oneOf("012", heading.Ind1, '2')
	case "30":
		first = e.nonfiling(f, heading)
	case "50", "55":
		// A subject's level and a genre's facets are the cataloguer's own.
		if f.Tag == e.Tag {
			first = e.Ind1
		}
	}
	switch {
	case f.Tag == "830":
		return ' ', first
	case e.isSubject() || !rewritten:
		second = e.Ind2
	case f.Tag[0] == '7' && f.Tag != "751" && e.Ind2 == '2':
		second = '2' // an analytical entry
	}
	return first, second
}

func oneOf(allowed string, indicator, otherwise byte) byte {
	if strings.IndexByte(allowed, indicator) < 0 {
		return otherwise
	}
	return indicator
}

// nameOrder is 0 for a forename, 1 for a surname and 3 for a family. Only the heading's maker knows which a name without a comma is.
func nameOrder(f, heading marc.Field) byte {
	inverted := strings.Contains(strings.TrimRight(f.Get('a'), ", "), ", ")
	switch {
	case heading.Tag[1:] == "00" && heading.Ind1 == '3':
		return '3'
	case inverted && f.Get('b') == "":
		return '1'
	case heading.Tag[1:] == "00" && heading.Ind1 != '0' && heading.Ind1 != ' ':
		return '1'
	}
	return '0'
}

// nonfiling counts the characters of a title's initial article. The cataloguer's count stands while the article does.
func (e *entry) nonfiling(f, heading marc.Field) byte {
	if heading.Tag == "130" && heading.Ind2 > '0' && heading.Ind2 <= '9' {
		return heading.Ind2
	}
	count := e.Ind1
	if e.Tag == "830" {
		count = e.Ind2
	}
	old := []rune(norm.NFD.String(e.Get('a')))
	if n := int(count) - '0'; e.Tag[1:] == "30" && n > 0 && n <= 9 && n < len(old) && strings.HasPrefix(norm.NFD.String(f.Get('a')), string(old[:n])) {
		return count
	}
	return '0'
}

// sameHeading overlooks Unicode forms and the field's final punctuation.
func sameHeading(old, heading []marc.Subfield) bool {
	if len(old) != len(heading) {
		return false
	}
	for i, s := range heading {
		was, is := norm.NFC.String(old[i].Value), norm.NFC.String(s.Value)
		if rest, ok := strings.CutPrefix(was, is); ok && i == len(heading)-1 && slices.Contains([]string{"", ".", ",", ";", ".;"}, strings.ReplaceAll(rest, " ", "")) {
			was = is
		}
		if old[i].Code != s.Code || was != is {
			return false
		}
	}
	return true
}

func relatorCode(tag string) byte {
	if tag[1:] == "11" {
		return 'j'
	}
	return 'e'
}

// relatorsFor gives the relator terms among the subfields after a heading the code that they have under the tag.
func relatorsFor(tag string, after []marc.Subfield) []marc.Subfield {
	after = slices.Clone(after)
	for i, s := range after {
		if s.Code == 'e' || s.Code == 'j' {
			after[i].Code = relatorCode(tag)
		}
	}
	return after
}

// withRoles gives a subfield to each relator that was typed inside the old heading.
func withRoles(after []marc.Subfield, terms []string, tag string) []marc.Subfield {
	var roles []marc.Subfield
	code := relatorCode(tag)
	for _, term := range terms {
		if !slices.ContainsFunc(after, func(s marc.Subfield) bool { return headings.Key(s.Value) == headings.Key(term) }) {
			roles = append(roles, marc.Subfield{Code: code, Value: term + ","})
		}
	}
	if last := len(roles) - 1; last >= 0 && (len(after) == 0 || after[0].Code != code) {
		term := strings.TrimSuffix(roles[last].Value, ",")
		if roles[last].Value = strings.TrimSuffix(term, ".") + "."; tag[0] == '8' && len(after) > 0 && after[0].Code == 'v' {
			roles[last].Value = term + " ;"
		}
	}
	return append(roles, after...)
}

// punctuated gives each subfield of a heading the mark that the next one calls for.
func (e *entry) punctuated(heading, after []marc.Subfield, tag string, s style) []marc.Subfield {
	heading = slices.Clone(heading)
	last := len(heading) - 1
	for i := range heading[:last] {
		heading[i].Value = beforeSubfield(heading[i].Value, heading[i+1], tag)
	}
	var next byte
	if len(after) > 0 {
		next = after[0].Code
	}
	text, old := strings.TrimRight(heading[last].Value, " ,;"), strings.TrimSpace(e.heading[len(e.heading)-1].Value)
	numbered := tag[0] == '8' && next == 'v'
	switch {
	case endsIn(old, ";") && numbered:
		text += " ;"
	case !endsIn(old, ".,") && (s.minimal || numbered || e.Get('2') != "" && !bibfield.IsClosed(old)), endsIn(text, "-"):
		// The record does without punctuation here, or the dates are open.
	case next == relatorCode(tag), endsIn(old, ",") && (numbered || next == 'x'):
		text += ","
	case !bibfield.IsClosed(text):
		text += "."
	}
	heading[last].Value = text
	return heading
}

// beforeSubfield ends a subfield within a heading.
func beforeSubfield(text string, next marc.Subfield, tag string) string {
	first, _ := utf8.DecodeRuneInString(next.Value)
	switch {
	case strings.HasSuffix(text, " etc"):
		return text + "." // LC's RDF leaves it off
	case isSubdivision(next):
		return strings.TrimRight(text, " ,;")
	case tag[1:] == "00" && next.Code == 'd' && first != '(' && !endsIn(text, ",-"):
		return text + ","
	case next.Code == 't':
		if text = strings.TrimRight(text, " ,"); !endsIn(text, `.-?!"”`) {
			return text + "."
		}
	}
	return text
}

func endsIn(text, marks string) bool { return strings.TrimRight(text, marks) != text }

// headingCodes are the letters that MARC 21 allows as subfield codes, by the end of the tag. Capitals may be repeated.
var headingCodes = map[string]string{
	"00": "abCdEfGJKlMNoPqrStuh", "10": "aBCDEfGKlMNoPrStuh", "11": "aCDEfGJKlNPqStuh", "30": "aDfGKlMNoPrSth",
	"47": "aCdG", "48": "a", "50": "abcdEG", "51": "aEG", "55": "aBC",
}

// blockCodes are the further letters of a block.
var blockCodes = map[byte]string{'1': "", '6': "EVXYZ", '7': "Ix", '8': "vWxY"}

// withoutMusic leaves out the parts of a title that a main entry cannot have: they stand in its 240.
var withoutMusic = strings.NewReplacer("M", "", "o", "", "r", "", "S", "", "h", "")

// checkSubfields refuses a field that has more of some subfield than its tag allows, unless the entry had as many.
func (e *entry) checkSubfields(f marc.Field) error {
	allowed := headingCodes[f.Tag[1:]] + blockCodes[f.Tag[0]]
	if f.Tag[0] == '1' && f.Tag != "130" {
		allowed = withoutMusic.Replace(allowed)
	}
	for _, s := range f.Subfields {
		count := len(f.All(s.Code))
		repeatable := strings.IndexByte(allowed, s.Code-'a'+'A') >= 0
		fits := s.Code < 'a' || repeatable || count == 1 && strings.IndexByte(allowed, s.Code) >= 0
		if !fits && (f.Tag != e.Tag || count > len(e.All(s.Code))) {
			return fmt.Errorf("its heading is %q, and a %s has no place for its $%c", unpunctuated(f.Heading()), f.Tag, s.Code)
		}
	}
	return nil
}
