package marcfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
)

// style is how the file and the user want fields written.
type style struct {
	links, decomposed bool
	// minimal is set for a record that says that it omits punctuation.
	minimal bool
}

var errNoCoding = errors.New("the subfields of its new heading are not known; change it by hand, or load the MADS or MARC form of the authority")

// rewrite is the field as the outcome would have it.
func (e *entry) rewrite(o *format.Outcome, s style) (marc.Field, error) {
	heading, err := e.coding(o)
	if err != nil {
		return marc.Field{}, err
	}
	f := e.recoded(heading)
	subfields := e.heading
	if !sameHeading(e.heading, heading.Subfields) {
		e.addRoles(o.Roles)
		subfields = e.punctuated(heading.Subfields, f.Tag, s)
	}
	f.Subfields = slices.Concat(e.before, subfields, e.after)
	if o.Record != nil {
		e.nameVocabulary(&f, o.Record.Authority, bibfield.SourceOf(o.Record))
		e.link(&f, o, s.links)
	} else if o.Source != "" {
		e.nameVocabulary(&f, o.Source, bibfield.SourceOf(nil))
	}
	return f, nil
}

// addRoles gives a subfield to each relator that was typed inside the old heading.
func (e *entry) addRoles(terms []string) {
	var roles []marc.Subfield
	for _, term := range terms {
		if !slices.ContainsFunc(e.after, func(s marc.Subfield) bool { return headings.Key(s.Value) == headings.Key(term) }) {
			roles = append(roles, marc.Subfield{Code: relatorCode(e.Tag), Value: term + ","})
		}
	}
	if last := len(roles) - 1; last >= 0 && (len(e.after) == 0 || e.after[0].Code != roles[0].Code) {
		roles[last].Value = strings.TrimRight(roles[last].Value, ",.") + "."
	}
	e.after = append(roles, e.after...)
}

// coding is the outcome's text as an authority field: the publisher's, the
// cataloguer's own if the words are the same, or a derived one.
func (e *entry) coding(o *format.Outcome) (marc.Field, error) {
	r := authorities.Record{Heading: o.Text, Type: e.Type()}
	if o.Record != nil && o.Text == e.text && o.Record.Heading != e.text && headings.Key(o.Record.Heading) != headings.Key(e.text) {
		return marc.Field{Tag: e.Tag, Ind1: e.Ind1, Subfields: e.heading}, nil // only linked
	}
	if o.Record != nil {
		r.Authority = o.Record.Authority
		if f, ok := marc.ParseField(o.Record.MARC); ok && f.Heading() == o.Text && f.Type() != "" && f.Tag[1] != '8' {
			f.Subfields = slices.DeleteFunc(f.Subfields, func(s marc.Subfield) bool { return !f.InHeading(s.Code) })
			if !e.isSubject() && slices.ContainsFunc(f.Subfields, isSubdivision) {
				return f, errors.New("its new heading has subdivisions, which belong only in a subject field")
			}
			return f, nil
		}
		if t := o.Record.Type; t != "" && !strings.Contains(o.Text, "--") {
			r.Type = t
		}
	}
	if f, ok := e.withLead(o); ok {
		return f, nil
	}
	sameWords := unpunctuated(o.Text) == e.text || o.Text == e.text+"."
	if sameWords && r.Type == e.Type() && (len(e.heading) > 1 || !strings.Contains(o.Text, "--") && r.Type != authorities.Person) {
		return marc.Field{Tag: e.Tag, Ind1: e.Ind1, Subfields: e.heading}, nil
	}
	f, ok := marc.HeadingOf(&r)
	if !ok || r.Type == authorities.Title && (len(e.heading) > 1 || e.Type() != r.Type) {
		return f, errNoCoding
	}
	if !e.isSubject() && slices.ContainsFunc(f.Subfields, isSubdivision) {
		f.Subfields = []marc.Subfield{{Code: 'a', Value: o.Text}}
	}
	e.keepCodes(&f)
	return f, nil
}

// withLead codes an outcome whose start was replaced: the record's own subfields, then the cataloguer's for the rest.
func (e *entry) withLead(o *format.Outcome) (marc.Field, bool) {
	if o.Lead == nil {
		return marc.Field{}, false
	}
	lead := *o.Lead.Record
	lead.Type = cmp.Or(lead.Type, marc.Field{Tag: e.Tag, Ind1: e.Ind1}.Type())
	f, ok := marc.HeadingOf(&lead)
	for n := 1; ok && n < len(e.heading); n++ {
		if headings.Key(e.leadText(n)) != headings.Key(o.Lead.Old) {
			continue
		}
		f.Subfields = slices.DeleteFunc(f.Subfields, func(s marc.Subfield) bool { return !f.InHeading(s.Code) })
		if last := &f.Subfields[len(f.Subfields)-1].Value; !isSubdivision(e.heading[n]) && !endsIn(*last, ".-") {
			*last += "."
		}
		f.Subfields = append(f.Subfields, e.heading[n:]...)
		last := &f.Subfields[len(f.Subfields)-1].Value
		*last = unpunctuated(*last)
		return f, headings.Key(f.Heading()) == headings.Key(o.Text)
	}
	return f, false
}

func isSubdivision(s marc.Subfield) bool { return marc.IsSubdivision(s.Code) }

// keepCodes prefers what the cataloguer said about a part to what can be derived.
func (e *entry) keepCodes(f *marc.Field) {
	// A name's first indicator stands while its entry element does.
	if f.Tag[1:] == e.Tag[1:] && strings.IndexByte("012", e.Ind1) >= 0 && headings.Key(f.Get('a')) == headings.Key(headings.Repair(e.Get('a'))) &&
		(f.Type() == authorities.Corporate || f.Type() == authorities.Person && f.Ind1 == '0' && e.Ind1 == '1') {
		f.Ind1 = e.Ind1
	}
	var old []marc.Subfield
	if first := slices.IndexFunc(e.heading, isSubdivision); first >= 0 {
		old = e.heading[first:]
	}
	first := slices.IndexFunc(f.Subfields, isSubdivision)
	if first < 0 {
		return
	}
	parts := f.Subfields[first:]
	for i := range parts {
		at := slices.IndexFunc(old, func(s marc.Subfield) bool { return headings.Key(s.Value) == headings.Key(parts[i].Value) })
		if at < 0 && len(old) == len(parts) {
			at = i
		}
		switch {
		case at >= 0 && isSubdivision(old[at]):
			parts[i].Code = old[at].Code
		case parts[i].Code == 'x' && headings.IsRegion(parts[i].Value):
			parts[i].Code = 'z'
		}
	}
}

// recoded is the field's tag and indicators for the heading, without subfields.
func (e *entry) recoded(heading marc.Field) marc.Field {
	f := marc.Field{Tag: e.Tag, Ind1: e.Ind1, Ind2: e.Ind2}
	coded := bibfield.Coded(heading, e.Tag[0])
	if e.Tag == "830" && coded.Tag == e.Tag {
		f.Ind2 = coded.Ind1 // its count of non-filing characters stands second
		return f
	}
	// The first indicator of 650 is the cataloguer's own.
	if own := heading.Tag == e.Tag || e.Tag == "655" || e.Tag == "751" || coded.Tag == e.Tag && e.Tag[1] > '3'; !own && kinds[coded.Tag] != "" {
		f.Tag, f.Ind1 = coded.Tag, coded.Ind1
	}
	return f
}

// sameHeading overlooks Unicode forms and the field's final punctuation.
func sameHeading(old, heading []marc.Subfield) bool {
	if len(old) != len(heading) {
		return false
	}
	for i, s := range heading {
		was, is := norm.NFC.String(old[i].Value), norm.NFC.String(s.Value)
		if i == len(heading)-1 {
			if rest, ok := strings.CutPrefix(strings.TrimRight(was, " "), is); ok && (rest == "." || rest == "," || rest == "") {
				was = is
			}
		}
		if old[i].Code != s.Code || was != is {
			return false
		}
	}
	return true
}

// punctuated ends the heading with a comma before a relator term, and otherwise
// with a full stop, unless it ends in a mark already or the record does without.
func (e *entry) punctuated(heading []marc.Subfield, tag string, s style) []marc.Subfield {
	relator, oldRelator := relatorCode(tag), relatorCode(e.Tag)
	for i := range e.after {
		if e.after[i].Code == oldRelator || e.after[i].Code == 'e' {
			e.after[i].Code = relator
		}
	}
	heading = slices.Clone(heading)
	last := &heading[len(heading)-1].Value
	old := strings.TrimSpace(e.heading[len(e.heading)-1].Value)
	bare := !endsIn(old, ".,") && (s.minimal || e.Get('2') != "" && !bibfield.IsClosed(old))
	switch {
	case bare, endsIn(*last, "-,"):
	case len(e.after) > 0 && e.after[0].Code == relator:
		*last += ","
	case endsIn(old, ";"):
		*last += " ;"
	case !bibfield.IsClosed(*last):
		*last += "."
	}
	for i := range heading {
		if s.decomposed {
			heading[i].Value = norm.NFD.String(heading[i].Value)
		}
	}
	return heading
}

func endsIn(text, marks string) bool { return strings.TrimRight(text, marks) != text }

func relatorCode(tag string) byte {
	if tag[1:] == "11" {
		return 'j'
	}
	return 'e'
}

// nameVocabulary says where the heading is now from, in a field that names a source or is a subject.
func (e *entry) nameVocabulary(f *marc.Field, a authorities.Authority, v *vocabulary.Vocabulary) {
	if !slices.Contains(e.vocabulary, a) && (f.Get('2') != "" || e.isSubject() && (v.Name != "" || e.vocabulary != nil || e.Ind2 != '4')) {
		bibfield.NameSource(f, v)
	}
}

// link drops identifiers that the record contradicts, and adds its own and its VIAF cluster's.
func (e *entry) link(f *marc.Field, o *format.Outcome, adding bool) {
	f.Subfields = slices.DeleteFunc(f.Subfields, func(s marc.Subfield) bool {
		link, ok := marc.ParseControlNumber(s.Value)
		return (s.Code == '0' || s.Code == '1') && ok && o.Contradicts(link)
	})
	if !adding {
		return
	}
	links, r := f.Links(), o.Record
	inZero := func(id string) bool {
		link, _ := marc.ParseControlNumber(id)
		return link == r.Self() || r.Address != ""
	}
	if r.URI() != "" && r.Authority != authorities.VIAF && !slices.ContainsFunc(f.All('0'), inZero) {
		bibfield.Add(f, bibfield.LinkTo(r))
	}
	hasCluster := slices.ContainsFunc(links, func(l authorities.Link) bool { return l.Scheme == authorities.Scheme(authorities.VIAF) })
	if len(o.Links.VIAF) == 1 && !hasCluster {
		bibfield.Add(f, marc.Subfield{Code: '1', Value: o.Links.VIAF[0]})
	}
}
