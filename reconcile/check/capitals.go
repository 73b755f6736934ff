package check

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/profile"
)

var letterRun = regexp.MustCompile(`[\pL\pM]+`)

const inCapitals = "This is typed in capitals."

func isUpperWord(word string) bool {
	return strings.ContainsFunc(word, unicode.IsUpper) && !strings.ContainsFunc(word, unicode.IsLower)
}

// shouts tells words in capitals from acronyms, which are short or stand alone.
func shouts(text string, alone int) bool {
	if !isUpperWord(text) {
		return false
	}
	words, longest := 0, 0
	for _, word := range letterRun.FindAllString(text, -1) {
		if n := utf8.RuneCountInString(word); n > 1 {
			words, longest = words+1, max(longest, n)
		}
	}
	return longest >= alone || words > 1 && longest >= 5
}

func capitalised(word string) string {
	r, size := utf8.DecodeRuneInString(word)
	return string(unicode.ToUpper(r)) + strings.ToLower(word[size:])
}

// nameCase gives each word in one case a capital. It is not sure of names that
// people spell in several ways (MacDonald, De Vries), nor of what may be initials.
func nameCase(text string) (cased string, sure bool) {
	sure = true
	at := 0
	cased = letterRun.ReplaceAllStringFunc(text, func(word string) string {
		at++
		key := headings.Key(word)
		switch {
		case at > 1 && lexicon.SmallWords[key] && len(key) > 1:
			sure = false
			return strings.ToLower(word)
		case nametoken.IsNumeral(word) || !isUpperWord(word) && word != strings.ToLower(word):
			return word
		case len(word) > 3 && strings.EqualFold(word[:2], "mc"):
			return "Mc" + capitalised(word[2:])
		case len(key) <= 3 && len(key) > 1 && !lexicon.Forenames[key] && !lexicon.PossibleAbbreviations[key] && at > 1, lexicon.NameJoiners[key], variouslyCased.MatchString(key), !isLatin(word):
			sure = false
		}
		return capitalised(word)
	})
	return strings.ReplaceAll(cased, "'S ", "'s "), sure && !strings.Contains(text, "İ")
}

var variouslyCased = regexp.MustCompile(`^(?:mac|fitz|van|de|di|du|la|le)\pL{4}`)

// nameCapitals mends "SMITH, JOHN" and "SMITH, John", and only points at a body's capitals.
func (in *inspection) nameCapitals(person bool) {
	name := headings.Unqualified(in.text)
	surname, given, inverted := strings.Cut(name, ", ")
	words := strings.Fields(name)
	known := person && (inverted && isGivenName(firstWord(given)) || !inverted && len(words) > 1 && isGivenName(words[0]))
	switch {
	case shouts(name, 12) || known && shouts(name, 3) && len(surname) > 2:
		cased, sure := nameCase(in.text)
		in.fixIf(sure && known && !hasLetterAfterDigit.MatchString(in.text), profile.AllCaps, cased, inCapitals)
	case known && inverted && shouts(surname, 4) && strings.HasPrefix(in.text, surname):
		cased, sure := nameCase(surname)
		in.fixIf(sure, profile.AllCaps, cased+in.text[len(surname):], "The surname is typed in capitals.")
	case known && !inverted && shouts(words[len(words)-1], 4) && !slices.ContainsFunc(words, fold.HasDigit):
		cased, _ := nameCase(in.text)
		in.doubt(profile.AllCaps, cased, "The surname is typed in capitals.")
	case known && name == in.text && name == strings.ToLower(name):
		cased, _ := nameCase(name)
		in.doubt(profile.LowerCase, cased, "The name has no capitals. Keep it so only if the person writes it so.")
	}
}

var hasLetterAfterDigit = regexp.MustCompile(`\d.*\pL|\b(?:CA|FL|[BD])\. \d`)

// subjectCapitals can only suggest: it does not know the proper nouns.
func (in *inspection) subjectCapitals() {
	if !shouts(headings.Unqualified(in.text), 7) {
		return
	}
	parts := strings.Split(in.text, "--")
	for i, part := range parts {
		if in.field.Kind == profile.Place || headings.IsRegion(part) {
			parts[i], _ = nameCase(part)
		} else if part != "" {
			parts[i] = capitalised(part)
		}
	}
	in.doubt(profile.AllCaps, strings.Join(parts, "--"), inCapitals)
}
