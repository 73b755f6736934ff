package reading

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hbollon/go-edlib"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/feature"
)

// Typo is the way in which one word is a slip for another.
type Typo uint8

// The typos. OneLetter is a letter added, dropped or changed.
const (
	NoTypo Typo = iota
	Exchanged
	OneLetter
)

const firstIdeograph = 0x2e80

// TypoBetween compares two keys. In a number, a word with a symbol, a very short word or a script of whole syllables, nothing is a typo.
func TypoBetween(a, b string) Typo {
	longerBy := max(len(a)-len(b), len(b)-len(a))
	if longerBy > utf8.UTFMax || longerBy > 1 && fold.IsASCII(a) && fold.IsASCII(b) || a == b || differAtBothEnds(a, b) || fold.HasDigit(a) || fold.HasDigit(b) {
		return NoTypo
	}
	isSymbol := func(r rune) bool { return r == '+' || r == '#' || r == '♭' || r == '♯' }
	if strings.ContainsFunc(a, isSymbol) || strings.ContainsFunc(b, isSymbol) {
		return NoTypo
	}
	x, y := []rune(a), []rune(b)
	longer := max(len(x), len(y))
	if longer < 3 || x[0] >= firstIdeograph {
		return NoTypo
	}
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	switch {
	case len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]:
		return Exchanged
	case len(x) <= 1 && len(y) <= 1 && longer > 3:
		return OneLetter
	}
	return NoTypo
}

// differAtBothEnds spares most pairs of words the closer look: one slip cannot touch both ends of a long word.
func differAtBothEnds(a, b string) bool {
	const twoLetters = 2 * utf8.UTFMax
	long := min(len(a), len(b)) > twoLetters || min(len(a), len(b)) > 2 && a[0]|b[0]|a[len(a)-1]|b[len(b)-1] < utf8.RuneSelf
	return long && a[0] != b[0] && a[len(a)-1] != b[len(b)-1]
}

// Kinship is how alike two words are that may not be the same. It only orders candidates that cannot match.
type Kinship uint8

// The kinships, from the farthest.
const (
	Unrelated Kinship = iota
	// Resembling words start alike, and Inflected ones differ by a suffix or are one name in two languages.
	Resembling
	Inflected
	Mistyped
	Same
)

// KinshipOf compares two keys.
func KinshipOf(a, b string) Kinship { return KinOf(a).With(b) }

// Kin is a key that is ready to be compared with many.
type Kin struct {
	key      string
	cognates []string
}

// KinOf takes a key.
func KinOf(key string) Kin { return Kin{key, lexicon.Cognates[key]} }

// With is KinshipOf.
func (k Kin) With(b string) Kinship {
	a := k.key
	short := min(len(a), len(b)) < 4
	switch {
	case a == b:
		return Same
	case !short && TypoBetween(a, b) != NoTypo:
		return Mistyped
	case slices.Contains(k.cognates, b):
		return Inflected
	case a[0] != b[0], fold.HasDigit(a), fold.HasDigit(b):
		return Unrelated
	case headings.Stem(a) == headings.Stem(b):
		shared := 0
		for shared < min(len(a), len(b)) && a[shared] == b[shared] {
			shared++
		}
		if isEnding(a[shared:]) && isEnding(b[shared:]) {
			return Inflected
		}
		return Resembling
	case !short && edlib.JaroWinklerSimilarity(a, b) >= resembling:
		return Resembling
	}
	return Unrelated
}

var resembling = float32(feature.Setting("resembling"))

// isEnding reports whether what two words do not share could be a mere suffix.
func isEnding(rest string) bool { return len(rest) <= 1 || slices.Contains(endings, rest) }

var endings = strings.Fields("al ial tial ic ical ing ning ed er ry ery ion on ous us ee ve ive ation que ique ie")

// IsInitial reports whether a key is one letter of an alphabet.
func IsInitial(key string) bool {
	r, size := utf8.DecodeRuneInString(key)
	return size == len(key) && r > '9' && r < firstIdeograph
}

// OtherForms lists the forenames that this one may stand for, or that may stand for it.
func OtherForms(forename string) []string {
	if full, ok := lexicon.ForenameAbbreviations[forename]; ok {
		return append([]string{full}, lexicon.Nicknames[forename]...)
	}
	return lexicon.Nicknames[forename]
}

// consonants has the Latin letter that romanisation gives each Arabic and Cyrillic consonant, or the first of several.
var consonants = strings.NewReplacer(strings.Fields(`ب b پ p ت t ث t ج j چ c خ k د d ذ d ر r ز z س s ش s ص s ض d ط t ظ z غ g ف f ق q ك k گ g ل l م m ن n
	б b в v г g д d ж z з z к k л l м m н n п p р r с s т t ф f х k ц ts ч c ш s щ sc`)...)

// Consonants reduces keys to the consonants that they have in any script, so that a name can be set beside its romanisation.
func Consonants(keys []string) (reduced []string) {
	for _, key := range keys {
		letters := slices.DeleteFunc([]rune(consonants.Replace(strings.TrimPrefix(key, "ال"))), func(r rune) bool {
			return r < 'a' || r > 'z' || strings.ContainsRune("aeiouhwy", r)
		})
		if len(letters) > 0 {
			reduced = append(reduced, string(slices.Compact(letters)))
		}
	}
	return reduced
}
