// Package fold makes the comparable forms of a text: the search key, and NACO's normal form.
package fold

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Key is headings.Key.
func Key(text string) string {
	if key, ok := plainKey(text, true); ok {
		return key
	}
	return anyKey(text)
}

// latin has the key of each Latin letter and digit, a space for what only parts words, and "" for what needs anyKey.
var latin = func() (keys [0x250]string) {
	for r := range rune(len(keys)) {
		switch key := anyKey(string(r)); {
		case IsWordRune(r) && anyKey("a"+string(r)+"a") == "a"+key+"a": // Ŀ also ends a word
			keys[r] = key
		case strings.ContainsRune(` ,.-()/:;"?`, r):
			keys[r] = " "
		}
	}
	return keys
}()

// plainKey is a quicker anyKey, with or without its spaces, for the Latin letters and common punctuation that most texts are.
func plainKey(text string, spaced bool) (_ string, ok bool) {
	key, gap := make([]byte, 0, 96), false
	for _, r := range text {
		if int(r) >= len(latin) || latin[r] == "" {
			return "", false
		}
		letter := latin[r]
		if letter[0] == ' ' {
			gap = spaced && len(key) > 0
			continue
		}
		if gap {
			key, gap = append(key, ' '), false
		}
		if key = append(key, letter[0]); len(letter) > 1 {
			key = append(key, letter[1:]...)
		}
	}
	if string(key) == text {
		return text, true
	}
	return string(key), true
}

func anyKey(text string) string {
	if !IsASCII(text) {
		text = norm.NFKD.String(CutNonFiling(text))
	}
	var w wordWriter
	w.Grow(len(text))
	for _, r := range text {
		switch {
		case 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9':
			w.letter(r)
		case r == '&':
			w.gap = true
			w.letter('a')
			w.WriteString("nd")
			w.gap = true
		case r == '+' || r == '#' || r == '♭' || r == '♯':
			// These tell C from C++ and C#, but only at the end of a word.
			if !w.gap && w.Len() > 0 {
				w.letter(r)
			}
		case r == '\'' || r == '`' || r == '[' || r == ']':
		case r < utf8.RuneSelf:
			w.gap = true
		case unicode.Is(unspoken, r) || unicode.Is(unicode.Cf, r):
		case unicode.In(r, unicode.L, unicode.N, unicode.M):
			if same, ok := sameLetters[r]; ok {
				r = same
			}
			w.letter(r)
		default:
			w.gap = true
		}
	}
	return w.String()
}

// unspoken is accents, vowel points, ayn, alif and curly apostrophes: what typists leave out.
var unspoken = &unicode.RangeTable{R16: []unicode.Range16{
	{0x02b0, 0x036f, 1}, {0x0591, 0x05bd, 1}, {0x05bf, 0x05c7, 1}, {0x05f3, 0x05f4, 1}, {0x0640, 0x0640, 1},
	{0x064b, 0x065f, 1}, {0x0670, 0x0670, 1}, {0x1ab0, 0x1aff, 1}, {0x1dc0, 0x1dff, 1}, {0x2018, 0x2019, 1},
	{0x20d0, 0x20ff, 1}, {0xfe00, 0xfe0f, 1}, {0xfe20, 0xfe2f, 1},
}}

// sameLetters are letters that keyboards and spelling habits exchange.
var sameLetters = map[rune]rune{'ى': 'ي', 'ی': 'ي', 'ة': 'ه', 'ک': 'ك', 'ς': 'σ', 'ħ': 'h', 'Ħ': 'h'}

// IsASCII reports whether the text has no other characters.
func IsASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Squash is Key without its spaces, so that De Jong and DeJong meet.
func Squash(text string) string {
	if key, ok := plainKey(text, false); ok {
		return key
	}
	return strings.ReplaceAll(anyKey(text), " ", "")
}

// IsWordRune is true of letters and digits, but not of ayn and alif.
func IsWordRune(r rune) bool {
	return unicode.IsLetter(r) && !unicode.Is(unspoken, r) || unicode.IsDigit(r)
}

// FirstLetter is the first letter or digit, or 0.
func FirstLetter(text string) rune {
	for _, r := range text {
		if IsWordRune(r) {
			return r
		}
	}
	return 0
}

// StartsUpper reports whether the first letter is a capital.
func StartsUpper(text string) bool { return unicode.IsUpper(FirstLetter(text)) }

// StartsLower reports whether the first letter is a small one.
func StartsLower(text string) bool { return unicode.IsLower(FirstLetter(text)) }

// HasDigit reports whether the text has an ASCII digit.
func HasDigit(text string) bool {
	for i := range len(text) {
		if '0' <= text[i] && text[i] <= '9' {
			return true
		}
	}
	return false
}
