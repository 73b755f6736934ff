package compare

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// judgeTypo trusts a correction only if the rest of the string supports it, the typed word is in no
// heading, and the word meant is an ordinary one. Terms and names are often one letter apart, and
// most of them are in no authority file. One letter for another is the likeliest to spell such a word.
func judgeTypo(typed, meant string, form *phrase, t authorities.Type, file File) Fact {
	const ordinary = 10 // records that use a word
	topic := t == authorities.Topic || t == authorities.Genre
	how, _ := typo(typed, meant)
	replaced := len(typed) == len(meant) && how != Exchanged
	if len(meant) < 5 || typed[0] != meant[0] || form.isFamily(t) || file.Uses(typed) > 0 {
		return Doubtful
	}
	commonNoun, known := topic && strings.Contains(form.text, " "+form.wordFor(meant)), file.Uses(meant) >= ordinary
	supported := len(headings.Terms(headings.Unqualified(form.text))) > 1 && (len(meant) >= 7 || topic)
	switch {
	case supported && (commonNoun && known && len(meant) >= 7 || !replaced && (commonNoun || known && t != authorities.Place)):
		return Corrected
	case how == Exchanged:
		return Exchanged
	case !replaced && (len(meant) >= 8 || undoubled(typed) == undoubled(meant)):
		return Misspelt
	}
	return Doubtful
}

func undoubled(word string) string { return string(slices.Compact([]rune(word))) }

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
	main, _, _ := strings.Cut(form.text, "--")
	// Fiction about the Philippines is not Philippine fiction, nor electronic data processing the data processing of electronics.
	divided := strings.Contains(q.text, "--") != strings.Contains(form.text, "--")
	regrouped := divided || strings.Contains(q.text, "(") && !strings.Contains(form.text, "(")
	for _, word := range without(strings.Fields(headings.Key(q.text)), theirs) {
		term := headings.Bag(word)
		other := form.wordFor(term)
		if other == word || other[0] != word[0] || lexicon.Expansions[word]+lexicon.Expansions[other] != "" || !slices.Contains(theirs, other) ||
			t == authorities.Corporate || t == authorities.Meeting {
			continue
		}
		// Headings for things are plural. A singular one is an activity, an idea or a name: Painting, Church, Middle age.
		toSingular := strings.HasSuffix(word, "s") && !strings.HasSuffix(other, "s") || lexicon.IrregularPlurals[word] == other
		alone := headings.Key(headings.Unqualified(main)) == other
		switch {
		case toSingular, regrouped, form.isFamily(t), t == authorities.Place:
			return true
		case file.Leads(word), file.HasForm(word) && file.HasForm(other): // Art and Arts are both headings
			return true
		case strings.HasSuffix(term, "ing") && t == authorities.Topic, alone && abstractEnding.MatchString(word):
			return true
		case alone && !file.IsOrdinary(word, fold.StartsUpper(q.text)): // Marte is not the singular of the genus Martes
			return true
		}
	}
	return regrouped && t != authorities.Corporate && t != authorities.Place && (strings.Contains(q.text, "--") || strings.Contains(q.text, "("))
}
