package marcfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/clean/internal/format"
)

var errNoCoding = errors.New("the subfields of its new heading are not known; change it by hand, or load the MADS or MARC form of the authority")

// rewrite is the field as the outcome would have it.
func (e *entry) rewrite(o *format.Outcome, s style) (marc.Field, error) {
	heading, err := e.coding(o)
	if err != nil {
		return marc.Field{}, err
	}
	f, err := e.finish(heading, o.Roles, s)
	if err != nil {
		return f, err
	}
	if o.Record != nil {
		e.nameVocabulary(&f, o.Record.Authority, bibfield.SourceOf(o.Record))
		e.link(&f, o, s.links)
	} else if o.Source != "" {
		e.nameVocabulary(&f, o.Source, bibfield.SourceOf(nil))
	}
	return f, nil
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

// nameVocabulary says where the heading is now from, in a field that names a source or is a subject.
func (e *entry) nameVocabulary(f *marc.Field, a authorities.Authority, v *vocabulary.Vocabulary) {
	if !slices.Contains(e.vocabulary, a) && (f.Get('2') != "" || e.isSubject() && (v.Name != "" || e.vocabulary != nil || e.Ind2 != '4')) {
		bibfield.NameSource(f, v)
	}
}

// link drops identifiers that the record contradicts, and adds its own and its VIAF cluster's.
func (e *entry) link(f *marc.Field, o *format.Outcome, adding bool) {
	numbered := slices.ContainsFunc(f.All('0'), func(id string) bool { return strings.HasPrefix(id, oclcPrefix) })
	f.Subfields = slices.DeleteFunc(f.Subfields, func(s marc.Subfield) bool {
		link, ok := marc.ParseControlNumber(s.Value)
		return (s.Code == '0' || s.Code == '1') && (ok && o.Contradicts(link) || o.Supersedes(s.Value))
	})
	links, r := f.Links(), o.Record
	if isFAST(*f) && r.Authority == authorities.FAST {
		// OCLC gives a period no number, and no heading a cluster.
		if number := bibfield.LinkTo(r); !slices.Contains(links, r.Self()) && (numbered || adding && f.Tag != "648") {
			if numbered {
				number.Value = oclcPrefix + r.ID
			}
			bibfield.Add(f, number)
		}
		return
	}
	if !adding {
		return
	}
	inZero := func(id string) bool {
		link, _ := marc.ParseControlNumber(id)
		// A thesaurus's own number may stand in any form, which cannot be read.
		return link == r.Self() || id == r.URI() || r.Address != "" && !r.Local
	}
	if r.URI() != "" && r.Authority != authorities.VIAF && !slices.ContainsFunc(f.All('0'), inZero) {
		bibfield.Add(f, bibfield.LinkTo(r))
	}
	hasCluster := slices.ContainsFunc(links, func(l authorities.Link) bool { return l.Scheme == authorities.Scheme(authorities.VIAF) })
	if len(o.Links.VIAF) == 1 && !hasCluster {
		bibfield.Add(f, marc.Subfield{Code: '1', Value: o.Links.VIAF[0]})
	}
}
