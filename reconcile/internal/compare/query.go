package compare

import (
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/citation"
	"authrecon/internal/fold"
	"authrecon/internal/vocabulary"
)

// File tells what the loaded file holds.
type File interface {
	// Uses is the number of records that have this one of headings.Terms.
	Uses(term string) int
	// HasForm reports whether any heading or variant has this headings.Key.
	HasForm(key string) bool
	// HasName reports whether any heading or variant has just these terms.
	HasName(terms []string) bool
	// Leads reports whether the word, as it is spelled, stands alone at the start of a subject heading.
	Leads(word string) bool
	// IsOrdinary reports whether the headings show that a word, typed with a capital or without, is a common noun.
	IsOrdinary(word string, capital bool) bool
	// ShareCiting is the share of the records that are filed under a citation's bucket.
	ShareCiting(bucket string) float64
	// Heading is that of the loaded record with this id, or "".
	Heading(id string) string
}

// Query is a string in all its readings. Each is parsed on first use, so a Query
// is not safe for concurrent use.
type Query struct {
	Text, Key string
	// Birth and Death were given beside the text.
	Birth, Death headings.Year
	Item
	// AsSubject is set if the text says what an item is about, and not who made it.
	AsSubject bool

	people   []Reading
	asPeople bool
	accented []string
	phrase   *phrase
	body     *body
	place    *place
}

// NewQuery takes text in NFC.
func NewQuery(text string) *Query { return &Query{Text: text, Key: headings.Key(text)} }

// Against compares the query with every form of the record, and returns the best evidence.
func (q *Query) Against(r *authorities.Record, file File) Evidence {
	t := r.Type
	if t == authorities.Person || t == "" && vocabulary.Holding(r.Authority, r.ID).Names {
		switch e, work := q.againstPerson(r, file); {
		case work && t != "":
			t = authorities.Title
		case work:
		// An untyped record that reads as a person must not slip past the rules for people.
		case t != "", e.Found() && looksPersonal(r.Heading):
			return e
		}
	}
	if t == authorities.Place && r.Authority == authorities.LCSH && !r.SubdivisionOnly && strings.Contains(r.Heading, "--") {
		t = authorities.Topic // "Georgia--History" is no place in Georgia
	}
	var best Evidence
	for i, form := range r.Forms() {
		e := q.againstForm(form, t, file)
		if i > 0 && e.Found() {
			e.AsVariant(form)
		}
		e.AddIf(e.Has(SameHeading, SameWords, SameUnit, SamePlace) && q.isBareAcronym(form, i > 0, r), Acronym)
		if best = better(best, e); best.Has(SameHeading) {
			break
		}
	}
	if best.Has(SameHeading, SameWords, SameUnit) && len(q.title()) > 0 && (t == authorities.Corporate || t == authorities.Meeting) {
		q.weighTitles(&best, citation.Works(r), strings.Fields(headings.Key(r.Heading)), file)
	}
	return best
}

// looksPersonal judges a heading whose type is unknown: it has a comma outside
// parentheses, or is a single word.
func looksPersonal(heading string) bool {
	name, _, _ := strings.Cut(headings.Unqualified(heading), ". ")
	return strings.Contains(name, ",") || !strings.Contains(heading, " ")
}

// AsVariant notes that the evidence is of this form, and not of the heading.
func (e *Evidence) AsVariant(form string) {
	if e.Has(SameHeading) {
		e.Remove(SameHeading, Respelled)
		if e.Name != nil {
			e.Add(SameName)
		} else {
			e.Add(SameWords)
		}
	}
	e.Add(Variant)
	e.Form = form
}

// sameForm is the evidence of a form whose key is the query's.
func (q *Query) sameForm(form string) Facts {
	if strings.TrimSuffix(q.Text, ".") == strings.TrimSuffix(form, ".") {
		return Of(SameHeading)
	}
	return Of(SameHeading, Respelled)
}

// againstForm compares one form of a record that is no person.
func (q *Query) againstForm(form string, t authorities.Type, file File) Evidence {
	if headings.Key(form) == q.Key {
		return Evidence{Facts: q.sameForm(form)}
	}
	p := newPhrase(form)
	best := q.asPhrase().against(p, t, file)
	if (t == authorities.Corporate || t == authorities.Meeting || t == "") && !strings.Contains(form, "--") {
		best = better(best, q.asBody().against(form, file))
	}
	if t == authorities.Place || strings.HasSuffix(form, ")") && (t == authorities.Topic || t == "") && !strings.Contains(form, "--") {
		best = better(best, q.asPlace().against(newPlace(form), t == authorities.Place))
	}
	if t == authorities.Title || t == "" {
		best = better(best, q.asPhrase().againstTitle(p))
	}
	return best
}

func (q *Query) asPhrase() *phrase {
	if q.phrase == nil {
		q.phrase = newPhrase(q.Text)
	}
	return q.phrase
}

func (q *Query) asBody() *body {
	if q.body == nil {
		q.body = newBody(q.Text)
	}
	return q.body
}

func (q *Query) asPlace() *place {
	if q.place == nil {
		q.place = newPlace(q.Text)
	}
	return q.place
}

// Terms are the text's headings.Terms. Callers must not change the slice.
func (q *Query) Terms() []string { return q.asPhrase().terms }

// isBareAcronym reports whether the form is an acronym that nothing else in the query supports.
// It may match as the heading that it is, and as a variant that a library gave in its own list.
func (q *Query) isBareAcronym(form string, variant bool, r *authorities.Record) bool {
	const word = 6 // letters from which an acronym is no chance: Unesco
	name := headings.Unqualified(form)
	letters := strings.ReplaceAll(strings.ReplaceAll(name, ". ", ""), ".", "")
	if len(letters) < 2 || strings.Contains(letters, " ") || letters != strings.ToUpper(letters) || letters == strings.ToLower(letters) ||
		strings.Contains(q.Text, "(") || len(fold.Squash(q.Text)) > len(letters)+2 {
		return false
	}
	if variant && !vocabulary.InList(r.Authority, r.ID) {
		return true
	}
	same := fold.Squash(q.Text) == fold.Squash(name)
	return !same || len(letters) < word && q.Text != strings.ToUpper(q.Text) && r.Type != authorities.Topic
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
