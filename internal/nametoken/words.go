package nametoken

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// IsParticle is true of "van" and "De", and not of the initial "D.".
func IsParticle(word string) bool { return lexicon.Particles[fold.Squash(word)] && !IsInitials(word) }

// IsInitials is true of "J.", "J" and "J.R.R.".
func IsInitials(word string) bool {
	if len(word) > 1 && isPlainLetter(word[0]) && isPlainLetter(word[1]) {
		return false
	}
	for piece := range strings.FieldsFuncSeq(word, func(r rune) bool { return r == '.' || r == '-' }) {
		r, _ := utf8.DecodeRuneInString(piece)
		if utf8.RuneCountInString(fold.Key(piece)) != 1 || strings.ContainsAny(piece, "'’") || !unicode.IsUpper(r) && !unicode.IsLower(r) {
			return false
		}
	}
	return word != "y" && word != "e" && word != "à" && word != "Ó"
}

func isPlainLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// IsNumeral is true of "XIV" and "V", and not of the initial "V.".
func IsNumeral(word string) bool {
	bare := strings.TrimSuffix(word, ".")
	return bare != "" && (bare[0] == 'I' || bare[0] == 'V' || bare[0] == 'X') && strings.Trim(bare, "IVX") == "" && (len(bare) > 1 || bare == word) && romanNumeral.MatchString(bare)
}

// SpellsOut reports whether an aside is a fuller form of the forenames.
func SpellsOut(aside, forenames string) bool {
	full, short := strings.Fields(fold.Key(aside)), strings.Fields(fold.Key(forenames))
	for len(short) > 1 && lexicon.Honorifics[short[0]] {
		short = short[1:]
	}
	if len(full) == 0 || len(short) == 0 || slices.Contains(full, "of") || lexicon.Relators[full[0]] && len(full[0]) > 3 {
		return false
	}
	// An occupation has only its first word in capitals: "Research forester".
	if words := strings.Fields(aside); len(words) > 1 && !fold.StartsUpper(words[len(words)-1]) && !lexicon.Particles[full[len(full)-1]] &&
		unicode.IsLower(fold.FirstLetter(words[len(words)-1])) && full[0] != short[0] {
		return false
	}
	if len(full) == 1 && len(short) == 1 && len(short[0]) > 1 {
		return strings.HasPrefix(full[0], short[0][:2])
	}
	return fold.FirstLetter(full[0]) == fold.FirstLetter(short[0]) && len(full) >= min(len(short), 2) ||
		slices.ContainsFunc(short, func(w string) bool { return len(w) > 2 && slices.Contains(full, w) }) ||
		len(full) > 1 && len(short) == 1 && len(short[0]) > 2
}

// IsEpithet knows "da Vinci", "of Seville" and "King of Sweden" from forenames.
func IsEpithet(words []string) bool {
	if len(words) < 2 {
		return strings.HasPrefix(words[0], "d'") && len(words[0]) > 2
	}
	first := fold.Squash(words[0])
	if !fold.StartsUpper(words[0]) && !IsInitials(words[0]) && (lexicon.Particles[first] || lexicon.EpithetWords[first]) {
		return true
	}
	last := fold.Squash(words[len(words)-1])
	return (lexicon.Ranks[first] || lexicon.Honorifics[first]) && (fold.Squash(words[1]) == "of" || !fold.StartsUpper(words[0])) ||
		last == "emperor" || last == "empress"
}

var romanNumeral = regexp.MustCompile(`^X{0,3}(IX|IV|V?I{0,3})$`)

// IsSuffix is true of the words that are a suffix even with no comma before them: "Jr" and
// "fils", but not the initials "J.R." or the names Junior, Jun and Ii.
func IsSuffix(word string) bool {
	key := fold.Squash(word)
	return lexicon.Suffixes[key] != "" && key != "jun" && word != "Ii" && !IsInitials(word) && (len(key) <= 3 || !fold.StartsUpper(word))
}
