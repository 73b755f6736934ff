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
func Squash(text string) string { return strings.ReplaceAll(Key(text), " ", "") }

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
func HasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }
