package compare

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
)

// judgeTypo trusts a correction only if the typed word is unknown and the word
// meant is an ordinary one. Names of people, places and species are often one
// letter apart, and most of them are in no authority file.
func judgeTypo(typed, meant string, form *phrase, t authorities.Type, file File) Fact {
	const ordinary = 10 // records that use a word
	topic := t == authorities.Topic || t == authorities.Genre
	long := len(meant) >= 7 || len(meant) >= 5 && len(form.terms) > 1 && topic
	if !long || typed[0] != meant[0] || form.isFamily(t) || file.Uses(typed) > 0 {
		return Doubtful
	}
	how, _ := typo(typed, meant)
	commonNoun := topic && strings.Contains(form.text, " "+form.wordFor(meant))
	if commonNoun && (len(typed) != len(meant) || how == Exchanged) || (topic || len(form.terms) > 1) && file.Uses(meant) >= ordinary {
		return Corrected
	}
	return Doubtful
}

func (q *phrase) isFamily(t authorities.Type) bool {
	return t == authorities.Family || len(q.terms) > 1 && q.terms[len(q.terms)-1] == "family"
}

// wordFor is the word of the text from which a term was made.
func (q *phrase) wordFor(term string) string {
	for word := range strings.FieldsSeq(headings.Key(q.text)) {
		if word[0] == term[0] && headings.Bag(word) == term {
			return word
		}
	}
	return term
}

// sameLetters is true of texts that differ only in their spaces, but not of "1 2" and "12".
func sameLetters(a, b string) bool {
	a, b = headings.Key(a), headings.Key(b)
	notDigit := func(r rune) bool { return r < '0' || r > '9' }
	return strings.ReplaceAll(a, " ", "") == strings.ReplaceAll(b, " ", "") &&
		slices.Equal(strings.FieldsFunc(a, notDigit), strings.FieldsFunc(b, notDigit))
}

var abstractEnding = regexp.MustCompile(`(ing|ion|ment|gy|can|ian)$`)

// hasOtherSense reports whether a plural on one side may change the meaning.
func (q *phrase) hasOtherSense(form *phrase, t authorities.Type, file File) bool {
	theirs := strings.Fields(headings.Key(form.text))
	for _, word := range without(strings.Fields(headings.Key(q.text)), theirs) {
		term := headings.Bag(word)
		other := form.wordFor(term)
		if other == word || other[0] != word[0] || !strings.HasSuffix(word, "s") && !strings.HasSuffix(other, "s") || !slices.Contains(theirs, other) {
			continue
		}
		// The Haynes are not the Hayne family, and Art and Arts are both headings.
		if form.isFamily(t) || t != authorities.Corporate && file.HasForm(word) && file.HasForm(other) {
			return true
		}
		// Headings for things are plural. A singular one is an activity or an idea: Painting, Church.
		main, _, _ := strings.Cut(form.text, "--")
		alone := headings.Key(headings.Unqualified(main)) == other
		if strings.HasSuffix(term, "ing") && t == authorities.Topic || alone && (len(other) < len(word) || abstractEnding.MatchString(word)) {
			return true
		}
	}
	// Fiction about the Philippines is not Philippine fiction.
	return strings.Contains(q.text, "--") && !strings.Contains(form.text, "--") && t != authorities.Corporate && t != authorities.Place
}
