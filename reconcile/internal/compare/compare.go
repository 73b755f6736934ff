// Package compare accounts for the differences between a value and a record. It aligns the value
// with each of the record's forms, so that every stretch of both is the same or a named difference.
// A stretch that no rule claims is unexplained. The package does no I/O, and decides nothing.
package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// File tells what the authority of the record holds.
type File interface {
	// Size is its number of records.
	Size() int
	// Uses is the number of records that have this one of headings.Terms.
	Uses(term string) int
	// HasForm reports whether any heading or variant has this headings.Key.
	HasForm(key string) bool
	// HasName reports whether any heading or variant has just these terms.
	HasName(terms []string) bool
	// Leads reports whether the word, as it is spelled, stands alone at the start of a subject heading.
	Leads(word string) bool
	// HasInSmallLetters reports whether some heading has the term without a capital.
	HasInSmallLetters(term string) bool
}

// Query is a value with what its own field and cells say of it. It is not safe for concurrent use.
type Query struct {
	*reading.Value
	Birth, Death headings.Year
	// RoleApart is set if the file gives the role elsewhere, or vouches for the value as a heading. What stands in parentheses is then no role.
	RoleApart bool
	// Occupation is set if the field holds what people do.
	Occupation bool

	ledgers ledgers
}

// Comparison is the account of a value against one form of a record. The zero value means no likeness at all.
type Comparison struct {
	Features feature.Set
	// Form is the heading or variant that was compared.
	Form string
	// Person is set if the record was compared as a person.
	Person *Person
	ledger *ledger
}

// Found reports whether there is any likeness.
func (c *Comparison) Found() bool { return c.Features != feature.Set{} }

// keep makes the comparison the better of itself and another.
func (c *Comparison) keep(other Comparison) {
	if other.Found() && (!c.Found() || other.Features.Sum() > c.Features.Sum()) {
		*c = other
	}
}

// Against compares the query with every form of the record, and gives the best account.
func (q *Query) Against(r *authorities.Record, file File) Comparison {
	best := q.against(r, file)
	q.ledgers.takeBack(best.ledger)
	return best
}

func (q *Query) against(r *authorities.Record, file File) Comparison {
	t := r.Type
	if t == authorities.Person || t == "" && vocabulary.Holding(r.Authority, r.ID).Names {
		switch c, isWork := q.againstPerson(r); {
		case isWork && t != "":
			t = authorities.Title
		case isWork:
		// An untyped record that reads as a person must not slip past the rules for people.
		case t != "", c.Found() && looksPersonal(r.Heading):
			return c
		}
	}
	if t == authorities.Place && r.Authority == authorities.LCSH && !r.SubdivisionOnly && strings.Contains(r.Heading, "--") {
		t = authorities.Topic // "Georgia--History" is no place in Georgia
	}
	var best Comparison
	for i, form := range r.Forms() {
		c := q.againstTerms(subject{r, t, file}, form)
		if c.Found() {
			c.Features.AddIf(q.isBareAcronym(form, i > 0, r), feature.Acronym)
			c.Features.AddIf((t == authorities.Corporate || t == "") && isGeneric(q.Phrase()), feature.GenericName)
			c.Features.AddIf(i > 0 && t != authorities.Topic && onlyDropsQualifier(form, r), feature.Unqualified)
			q.finish(&c, r, i > 0)
		}
		if best.keep(c); best.Features.Has(feature.SameHeading) {
			break
		}
	}
	return best
}

// onlyDropsQualifier reports whether a publisher's variant is the heading without the qualifier that tells it from its namesakes.
func onlyDropsQualifier(variant string, r *authorities.Record) bool {
	return variant != r.Heading && variant == headings.Unqualified(r.Heading) && !vocabulary.InList(r.Authority, r.ID)
}

// looksPersonal judges a heading whose type is unknown: it has a comma outside parentheses and joins no two names, or is a single word.
func looksPersonal(heading string) bool {
	name, _, _ := strings.Cut(headings.Unqualified(heading), ". ")
	return strings.Contains(name, ",") && !strings.Contains(name, " and ") && !strings.Contains(name, "&") || !strings.Contains(heading, " ")
}

// open starts a ledger, in which the value's tag is already accounted for.
func (q *Query) open(r *authorities.Record, form *reading.Text) *ledger {
	l := q.ledgers.open(&q.Text, form)
	if q.Tag == "" {
		return l
	}
	last := len(form.Words) - 1
	tag := run{len(q.Words) - 1, len(q.Words) - 1}
	l.value.spare(tag, reading.Brackets|reading.Square)
	// LC's names are used as subjects, and tagged as such.
	if own := q.Tag == r.Authority || q.Tag == authorities.LCSH && r.Authority == authorities.LCNAF; last >= 0 && form.Words[last].Key == q.Words[tag.first].Key {
		l.claim(0, tag, run{last, last})
	} else if own {
		l.claim(feature.VocabularyTag, tag, nothing)
	} else {
		l.claim(feature.OtherVocabulary, tag, nothing)
	}
	return l
}

// finish notes how the form stands to the record, and whether the value is that very form.
func (q *Query) finish(c *Comparison, r *authorities.Record, variant bool) {
	f := &c.Features
	f.AddIf(variant, feature.Variant)
	otherwise := f.Vetoed() || f.Has(feature.SurnameFirst, feature.DirectOrder, feature.DashesOmitted)
	if otherwise || !slices.EqualFunc(c.ledger.form.Words, q.Words[:len(q.Words)-q.tagWords()], sameKey) {
		return
	}
	// An undated personal name can be anybody's, even if it is somebody's heading.
	particular := c.Person == nil || f.Dated() || f.Has(feature.AdditionAgrees)
	if variant {
		f.AddIf(particular, feature.WholeVariant)
		return
	}
	exact := strings.TrimSuffix(q.Bare, ".") == strings.TrimSuffix(r.Heading, ".")
	f.Add(feature.SameHeading)
	f.AddIf(!exact, feature.Respelled)
	f.AddIf(particular, feature.WholeHeading)
	f.AddIf(particular && exact, feature.LetterForLetter)
}

func sameKey(a, b reading.Word) bool { return a.Key == b.Key }

func (q *Query) tagWords() int {
	if q.Tag == "" {
		return 0
	}
	return 1
}

// AsVariant notes that the account is of another form than the record's heading.
func (c *Comparison) AsVariant(how ...feature.ID) {
	c.Features.AddIf(c.Features.Has(feature.WholeHeading), feature.WholeVariant)
	c.Features.Remove(feature.SameHeading, feature.WholeHeading, feature.LetterForLetter)
	c.Features.Add(how...)
}

var shortestWordAcronym = feature.Count("shortest_word_acronym")

// isBareAcronym reports whether the form is an acronym that nothing else in the value supports.
// It may match as the heading that it is, and as a variant that a library gave in its own list.
func (q *Query) isBareAcronym(form string, variant bool, r *authorities.Record) bool {
	if before, _, _ := strings.Cut(form, "("); strings.ContainsFunc(before, func(r rune) bool { return 'a' <= r && r <= 'z' }) {
		return false
	}
	name := headings.Unqualified(form)
	if name != strings.ToUpper(name) || name == strings.ToLower(name) {
		return false
	}
	letters, typed := strings.ReplaceAll(strings.ReplaceAll(name, ". ", ""), ".", ""), fold.Squash(q.Bare)
	supported := strings.Contains(q.Bare, "(") || len(typed) > len(letters)+2
	switch {
	case len(letters) < 2 || strings.Contains(letters, " ") || supported:
		return false
	case variant && !vocabulary.InList(r.Authority, r.ID), typed != fold.Squash(name):
		return true
	}
	return len(letters) < shortestWordAcronym && q.Bare != strings.ToUpper(q.Bare) && r.Type != authorities.Topic
}

// NamesPart reports whether a form of the record is one or more parts of a subject string, and none is all of it.
func NamesPart(r *authorities.Record, text string) bool {
	joined := func(text string) string {
		parts := headings.SplitSubject(text)
		for i := range parts {
			parts[i] = headings.Key(parts[i])
		}
		return "|" + strings.Join(parts, "|") + "|"
	}
	whole, found := joined(text), false
	for _, form := range r.Forms() {
		part := joined(form)
		if part == whole {
			return false
		}
		found = found || strings.Contains(whole, part)
	}
	return found
}
