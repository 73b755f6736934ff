package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// phrase is any heading taken as a run of words: a topic, a title, a body's whole name.
type phrase struct {
	text  string
	terms []string
}

func newPhrase(text string) *phrase { return &phrase{text: text, terms: headings.Terms(text)} }

// maxUnlike is the share of differing words beyond which a record is not offered.
const maxUnlike = 0.67

func (q *phrase) against(form *phrase, t authorities.Type, file File) Evidence {
	if len(q.terms) == 0 || len(form.terms) == 0 {
		return Evidence{}
	}
	if facts, ok := q.agrees(form, t, file); ok {
		return Evidence{Facts: facts}
	}
	if strings.Contains(form.text, "(") {
		bare := newPhrase(headings.Unqualified(form.text))
		if facts, ok := q.agrees(bare, t, file); ok {
			facts.Add(QualifierOmitted)
			if !standsAlone(bare.terms, t) || facts.Has(Corrected) {
				facts.Add(Unqualified)
			}
			return Evidence{Facts: facts}
		}
	}
	e := Evidence{Facts: Of(Similar), Unlike: unlikeness(q.terms, form.terms)}
	if strings.Contains(form.text, "(") || strings.Contains(q.text, "(") {
		// What a heading is weighs more than what qualifies it.
		names := unlikeness(headings.Terms(headings.Unqualified(q.text)), headings.Terms(headings.Unqualified(form.text)))
		e.Unlike = min(e.Unlike, (e.Unlike+names)/2)
	}
	if e.Unlike > maxUnlike {
		return Evidence{}
	}
	// Cataloguers browse from the left, and a heading that says more beats one that says less.
	if nameLikeness(q.terms[0], form.terms[0]) == 0 {
		e.Unlike += 0.03
	}
	if len(form.terms) < len(q.terms) {
		e.Unlike += 0.03
	}
	if mine, theirs := numbers(q.terms), numbers(form.terms); len(mine) > 0 && len(theirs) > 0 && !slices.Equal(mine, theirs) {
		e.Add(NumberDiffers)
	}
	return e
}

// standsAlone reports whether a name is likely to mean one thing without its qualifier.
// A meeting's qualifier says which one of a series, and a place's which namesake.
func standsAlone(terms []string, t authorities.Type) bool {
	return t == authorities.Corporate && isDistinctive(terms)
}

// agrees reports whether the two have the same words, give or take one typo, and how they differ.
func (q *phrase) agrees(form *phrase, t authorities.Type, file File) (facts Facts, ok bool) {
	terms := q.terms
	if len(terms) != len(form.terms) {
		// "Base ball" and "Baseball"
		return respaced(form, t), sameLetters(q.text, form.text)
	}
	switch extra, missing := without(terms, form.terms), without(form.terms, terms); {
	case len(extra) == 1 && len(missing) == 1:
		if sameLetters(q.text, form.text) {
			return respaced(form, t), true
		}
		// A typo at the end of a word may have changed how its plural was read.
		typed, meant := q.wordFor(extra[0]), form.wordFor(missing[0])
		_, written := typo(typed, meant)
		if _, ok := typo(extra[0], missing[0]); !ok && !written {
			return facts, false
		}
		if written || len(terms) > 1 {
			facts.Add(judgeTypo(extra[0], missing[0], form, t, file))
		} else {
			facts.Add(Doubtful)
		}
		terms = slices.Clone(terms)
		terms[slices.Index(terms, extra[0])] = missing[0]
	case len(extra) > 0 || len(missing) > 0:
		return facts, false
	}
	facts.Add(SameWords)
	switch {
	case slices.Equal(terms, form.terms):
		if facts == Of(SameWords) && headings.Key(q.text) != headings.Key(form.text) {
			facts.Add(Plural)
			if q.hasOtherSense(form, t, file) {
				facts.Add(OtherSense)
			}
		}
	case invertsTo(form.text, terms), invertsTo(q.text, form.terms):
		facts.Add(Inverted)
		if q.hasOtherSense(form, t, file) {
			facts.Add(OtherSense)
		}
	case sameSubdivisions(q.text, form.text):
		facts.Add(Reordered)
	default:
		facts.Add(OtherOrder)
	}
	if !slices.Equal(smallWords(q.text), smallWords(form.text)) {
		if t == authorities.Corporate || t == authorities.Meeting || t == authorities.Place {
			facts.Add(SmallWords)
		} else {
			facts.Add(OtherSmallWords) // "Art in education" is not "Art and education"
		}
	}
	return facts, true
}

// respaced is the evidence of a form with other spaces. La Marche and Lamarche are two families.
func respaced(form *phrase, t authorities.Type) Facts {
	if form.isFamily(t) {
		return Of(SameWords, Doubtful)
	}
	return Of(SameWords, Corrected)
}

// invertsTo reports whether the text has these terms once its main heading is put
// in natural order: "Architecture, Regency", "Hastings, Battle of, England, 1066".
func invertsTo(text string, terms []string) bool {
	main, rest, _ := strings.Cut(text, "--")
	if open := strings.IndexByte(main, '('); open >= 0 {
		main, rest = main[:open], main[open:]+" "+rest
	}
	pieces := strings.Split(main, ",")
	for n := 2; n <= len(pieces); n++ {
		natural := slices.Clone(pieces)
		slices.Reverse(natural[:n])
		if slices.Equal(terms, headings.Terms(strings.Join(natural, " ")+" "+rest)) {
			return true
		}
	}
	return false
}

// sameSubdivisions reports whether two strings have one main heading and the
// same subdivisions, in whatever order.
func sameSubdivisions(a, b string) bool {
	bags := func(text string) []string {
		parts := headings.SplitSubject(text)
		for i := range parts {
			parts[i] = strings.Join(headings.Terms(parts[i]), " ")
		}
		slices.Sort(parts[min(len(parts), 1):])
		return parts
	}
	x := bags(a)
	return len(x) > 2 && slices.Equal(x, bags(b))
}

// smallWords are the linking words that headings.Terms drops, but for "the".
func smallWords(text string) (words []string) {
	for word := range strings.FieldsSeq(headings.Key(text)) {
		if lexicon.MinorWords[word] && word != "the" {
			words = append(words, word)
		}
	}
	slices.Sort(words)
	return words
}

func numbers(terms []string) (found []string) {
	for _, term := range terms {
		if fold.HasDigit(term) {
			found = append(found, term)
		}
	}
	return found
}
