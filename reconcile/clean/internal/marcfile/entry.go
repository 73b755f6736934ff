package marcfile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// kinds are the controlled tags.
var kinds = map[string]profile.Kind{
	"100": profile.Name, "110": profile.Name, "111": profile.Name, "130": profile.Name,
	"700": profile.Name, "710": profile.Name, "711": profile.Name, "730": profile.Name, "751": profile.Place,
	"800": profile.Name, "810": profile.Name, "811": profile.Name, "830": profile.Name,
	"600": profile.Subject, "610": profile.Subject, "611": profile.Subject, "630": profile.Subject, "647": profile.Subject,
	"648": profile.Subject, "650": profile.Subject, "651": profile.Place, "655": profile.Genre,
}

// entry is a controlled field, taken apart.
type entry struct {
	marc.Field
	// before and after are the subfields around the heading, in order.
	before, heading, after []marc.Subfield
	text                   string
	// vocabulary is empty if the field names none.
	vocabulary []authorities.Authority
}

func (e *entry) isSubject() bool { return e.Tag[0] == '6' }

func (e *entry) inHeading(s marc.Subfield) bool {
	// A meeting's $e is a unit, but is often used for a relator, as it is in other names.
	if first, _ := utf8.DecodeRuneInString(s.Value); s.Code == 'e' && unicode.IsLower(first) {
		return false
	}
	// $h is a medium. Outside 6XX, $x is an ISSN and $v a volume.
	return e.InHeading(s.Code) && s.Code != 'h' && (e.isSubject() || !marc.IsSubdivision(s.Code))
}

// readEntry fails for a field that must be left alone: one of an unnamed vocabulary,
// one without a heading, or one whose parts have links or notes of their own.
func readEntry(f marc.Field) (*entry, bool) {
	e := &entry{Field: f}
	for _, s := range f.Subfields {
		switch {
		case e.inHeading(s) && slices.ContainsFunc(e.after, func(s marc.Subfield) bool { return s.Code != '2' }):
			return nil, false
		case e.inHeading(s):
			e.heading = append(e.heading, s)
		case e.heading == nil:
			e.before = append(e.before, s)
		default:
			e.after = append(e.after, s)
		}
	}
	e.text = unpunctuated(e.display())
	code := f.Get('2')
	if e.isSubject() {
		switch f.Ind2 {
		case '0':
			code = "lcsh"
		case '1':
			code = "cyac"
		case '2':
			code = "mesh"
		case '4', ' ':
		case '7':
			if code == "" {
				return nil, false
			}
		default:
			return nil, false
		}
	}
	if e.vocabulary = format.SourceAuthorities(code, f.Type()); format.IsLocalSource(code) {
		e.vocabulary = []authorities.Authority{profile.Local}
	}
	return e, f.Get('a') != "" && e.text != "" && (code == "" || e.vocabulary != nil)
}

// display is the heading as text. It supplies the full stop before a subordinate
// unit, which older rules omit after a parenthesis and some records omit always.
func (e *entry) display() string {
	f := marc.Field{Tag: e.Tag, Subfields: slices.Clone(e.heading)}
	for i := 1; i < len(f.Subfields) && e.Tag[1:] == "10"; i++ {
		if unit := strings.TrimSpace(f.Subfields[i-1].Value); f.Subfields[i].Code == 'b' && !endsIn(unit, `.,"`) {
			f.Subfields[i-1].Value = unit + "."
		}
	}
	return f.Heading()
}

// unpunctuated takes off the mark that ends a field or leads to a relator.
func unpunctuated(text string) string {
	text = strings.TrimRight(text, " ,;")
	if !marc.EndsInAbbreviation(text) {
		text = strings.TrimRight(text, " .")
	}
	return text
}

// leadText is the text of the first n subfields.
func (e *entry) leadText(n int) string {
	return unpunctuated((&entry{Field: e.Field, heading: e.heading[:n]}).display())
}

// startsAddition reports whether what stands before the subfield is a heading of its own: a name before
// a title, a body before its unit, a uniform title before its parts.
func (e *entry) startsAddition(s marc.Subfield) bool {
	switch e.Tag[1:] {
	case "10":
		return s.Code == 't' || s.Code == 'b'
	case "30":
		return s.Code != 'a'
	}
	return s.Code == 't'
}

// namesNameFile reports whether the field says that it is a heading of LC/NAF.
func namesNameFile(f marc.Field) bool {
	return vocabulary.ByCode(f.Get('2')) == vocabulary.Of(authorities.LCNAF)
}

func (e *entry) subdivided() bool { return strings.Contains(e.text, "--") }

func (e *entry) value() format.Value {
	v := format.Value{Text: e.text, Authorities: e.vocabulary, IDs: e.Links(), Role: cmp.Or(e.Get(relatorCode(e.Tag)), e.Get('4'))}
	v.TakesRoles, v.Series, v.TitleOnly = e.Tag[1] <= '1', e.Tag[0] == '8', e.Tag == "130"
	v.Guarded = slices.Contains(e.vocabulary, profile.Local)
	if at := slices.IndexFunc(e.heading, e.startsAddition); at > 0 {
		v.Lead = e.leadText(at)
	}
	switch t := e.Type(); {
	case e.isSubject() && e.subdivided() && t != authorities.Genre:
		v.Types = []authorities.Type{authorities.Subject}
	case t == authorities.Corporate && e.Ind1 == '1':
		v.Types = []authorities.Type{t, authorities.Place}
	case t == authorities.Meeting && e.isSubject():
		v.Types = []authorities.Type{t, authorities.Event}
	case t == authorities.Genre && !slices.Contains(e.vocabulary, authorities.LCGFT) && !slices.Contains(e.vocabulary, authorities.FAST):
		// These vocabularies do not set genres apart from topics.
		v.Types = []authorities.Type{t, authorities.Topic}
	case t == authorities.Topic:
		v.Types = []authorities.Type{authorities.Subject}
	default:
		v.Types = []authorities.Type{t}
	}
	return v
}
