package headings

import (
	"slices"
	"strings"
	"unicode"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"

	"golang.org/x/text/unicode/norm"
)

// NameKey is a personal name folded for comparing and indexing.
type NameKey struct {
	// Surname has no spaces and no particles: "fontaine".
	Surname string
	// Particles are those of the name, wherever they stood: "dela".
	Particles string
	// Filed is the surname as it was written, without spaces: "lafontaine".
	Filed string
	// Parts are the words of a compound surname, and empty for a simple one.
	Parts []string
	// Forenames and Fuller hold one word or initial each.
	Forenames, Fuller []string
}

// Key folds the reading.
func (p Person) Key() NameKey {
	words := strings.Fields(Key(p.Surname))
	k := NameKey{Filed: strings.Join(words, ""), Particles: fold.Squash(p.Particle)}
	for len(words) > 1 && lexicon.Particles[words[0]] {
		k.Particles, words = k.Particles+words[0], words[1:]
	}
	k.Surname = strings.Join(words, "")
	// The Arabic article is written as part of the name, and filed without.
	if bare, ok := strings.CutPrefix(k.Surname, "ال"); ok && len(bare) > len("ال") {
		k.Particles, k.Surname = k.Particles+"ال", bare
	}
	if len(words) > 1 {
		k.Parts = slices.DeleteFunc(words, func(w string) bool { return lexicon.Particles[w] || len(w) < 3 || w == "ibn" })
	}
	k.Forenames, k.Fuller = forenameKeys(p.Forenames, p.Surname), forenameKeys(p.Fuller, p.Surname)
	for n := len(k.Fuller); n > 1 && (lexicon.Particles[k.Fuller[n-1]] && len(k.Fuller[n-1]) > 1 || k.Fuller[n-1] == k.Surname); n-- {
		k.Fuller = k.Fuller[:n-1]
	}
	return k
}

// forenameKeys also parts the bare initials of "Tolkien, JRR".
func forenameKeys(forenames, surname string) []string {
	if forenames == "" {
		return []string{}
	}
	if n := len(forenames); n >= 2 && n <= 3 && fold.IsASCII(forenames) && strings.ToUpper(forenames) == forenames &&
		strings.ContainsFunc(surname, unicode.IsLower) {
		return strings.Split(fold.Squash(forenames), "")
	}
	// The last syllable of Sŏng-u is no initial.
	if n := len(forenames); n > 3 && forenames[n-2] == '-' && 'a' <= forenames[n-1] && forenames[n-1] <= 'z' {
		forenames = forenames[:n-2] + forenames[n-1:]
	}
	return strings.Fields(Key(forenames))
}

// Surnames lists the spellings under which the name is indexed and sought:
// without its particles, as it was filed, and with all of them.
func (k NameKey) Surnames() []string {
	if k.Particles == "" {
		return []string{k.Surname}
	}
	return slices.Compact([]string{k.Surname, k.Filed, k.Particles + k.Surname})
}

// Unspaced is the whole name as one word if it is Chinese, Japanese or Korean,
// where a comma or space after the surname is optional, and otherwise "". Its Chinese characters are the simplified ones.
func (k NameKey) Unspaced() string {
	if fold.IsASCII(k.Filed) || !unicode.In(fold.FirstLetter(k.Filed), unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana) {
		return ""
	}
	return lexicon.Simplified(k.Filed + strings.Join(k.Forenames, ""))
}

var transcriber = strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "Ä", "Ae", "Ö", "Oe", "Ü", "Ue", "å", "aa", "Å", "Aa", "ø", "oe", "Ø", "Oe")

// Transcribe spells umlauts and their Nordic kin as a typewriter without them
// does: Müller as Mueller. It returns "" if the text has none.
func Transcribe(text string) string {
	mayGiveOne := func(r rune) bool {
		return r > unicode.MaxASCII && (strings.ContainsRune("äöüÄÖÜåÅøØ\u212b", r) || 0x300 <= r && r < 0x370)
	}
	if !strings.ContainsFunc(text, mayGiveOne) {
		return ""
	}
	text = norm.NFC.String(text)
	if plain := transcriber.Replace(text); plain != text {
		return plain
	}
	return ""
}

// NameTerms are the words of a name in any order, without particles and the
// like: what "Jacobus de Voragine" and "Jacobus, de Voragine" share.
func NameTerms(text string) []string {
	return slices.DeleteFunc(strings.Fields(Key(text)), func(w string) bool { return lexicon.Particles[w] || lexicon.EpithetWords[w] })
}

// IsTitle reports whether a folded word is an honorific or a rank.
func IsTitle(word string) bool { return lexicon.Honorifics[word] || lexicon.Ranks[word] }
