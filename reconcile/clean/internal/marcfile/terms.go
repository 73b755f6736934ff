package marcfile

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities/marc"
	"authrecon/internal/bibfield"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// termCodes are the subfields that each hold a term: a medium of performance, an audience, a creator's group.
var termCodes = map[string]string{"382": "abdp", "385": "a", "386": "a"}

// cleanTerms cleans a field of several terms from the vocabulary in its $2. Only a field of one term is linked, as a $0 would not say whose it is.
func (w *walker) cleanTerms(record *marc.Record, i int) error {
	old := record.Fields[i]
	value := format.Value{Authorities: format.SourceAuthorities(old.Get('2'), ""), Traits: format.Traits{Guarded: true}}
	if value.Field = w.in.Fields.Tagged(old.Tag, old.Tag, profile.Term); value.Authorities == nil || !value.Field.Controlled() {
		return old.Err
	}
	f := old
	f.Subfields = slices.Clone(f.Subfields)
	isTerm := func(s marc.Subfield) bool {
		return strings.IndexByte(termCodes[f.Tag], s.Code) >= 0 && unpunctuated(s.Value) != ""
	}
	terms := len(slices.DeleteFunc(slices.Clone(f.Subfields), func(s marc.Subfield) bool { return !isTerm(s) }))
	if terms == 1 {
		value.IDs = f.Links()
	}
	for at, s := range old.Subfields {
		if !isTerm(s) {
			continue
		}
		bare := unpunctuated(s.Value)
		value.Text = norm.NFC.String(bare)
		o := w.pass.Value(value)
		if o.Text != value.Text && (terms == 1 || f.Get('0') == "") {
			if f.Subfields[at].Value = o.Text + s.Value[len(bare):]; w.decomposed {
				f.Subfields[at].Value = norm.NFD.String(f.Subfields[at].Value)
			}
		} else if o.Text != value.Text {
			return fmt.Errorf("it has several terms and a link; %q should be %q", value.Text, o.Text)
		}
		if terms == 1 && o.Record != nil {
			if !slices.Contains(value.Authorities, o.Record.Authority) {
				bibfield.NameSource(&f, bibfield.SourceOf(o.Record))
			}
			new(entry).link(&f, o, !w.in.NoLinks)
		}
	}
	if f.String() == old.String() {
		return nil
	}
	return record.Replace(i, f)
}

// checkCodes reports a subdivision that stands in another subfield than LCSH gives it. Since LC has given up $v, $x may stand for it.
func (w *walker) checkCodes(record *marc.Record, e *entry, codes []byte) {
	first := slices.IndexFunc(e.heading, isSubdivision)
	if first < 0 || len(codes) != len(e.heading)-first+1 {
		return
	}
	for i, s := range e.heading[first:] {
		if want := codes[i+1]; want != 0 && want != s.Code && (want != 'v' || s.Code != 'x') {
			w.pass.Problem(record.Place(), fmt.Sprintf("field %s is left as it was: %q belongs in $%c, not $%c", e.Tag, unpunctuated(s.Value), want, s.Code))
		}
	}
}
