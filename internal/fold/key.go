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
	key := AppendKey(make([]byte, 0, 96), text)
	if string(key) == text {
		return text
	}
	return string(key)
}

// Squash is Key without its spaces, so that De Jong and DeJong meet.
// It is short enough to be inlined, so a word that is only looked up is never put on the heap.
func Squash(text string) string { return string(appendKey(make([]byte, 0, 32), text, false)) }

// AppendKey appends the text's Key.
func AppendKey(key []byte, text string) []byte { return appendKey(key, text, true) }

// What the tables below have for a character that only parts words, and for one that is left out.
const parting, silent = ' ', 1

// plainKeys has the key of each common character that folds alike wherever it stands, and "" for what needs anyKey.
// asciiKeys has the same for the first 128, and 0 for the other bytes.
var plainKeys, asciiKeys = func() (keys [0x2028]string, ascii [256]byte) {
	for _, span := range [...][2]rune{{0, 0x80}, {0xa0, 0x530}, {0x1e00, 0x1f00}, {0x2010, 0x2028}} {
		for r := span[0]; r < span[1]; r++ {
			switch key, within := anyKey(string(r)), anyKey("a"+string(r)+"a"); {
			case within == "a a":
				keys[r] = string(parting)
			case within == "aa":
				keys[r] = string(rune(silent))
			case IsWordRune(r) && within == "a"+key+"a": // Ŀ also ends a word
				keys[r] = key
			}
			if r < utf8.RuneSelf && keys[r] != "" {
				ascii[r] = keys[r][0]
			}
		}
	}
	return keys, ascii
}()

// appendKey is a quicker anyKey, with or without its spaces, for the letters and punctuation that most texts are.
func appendKey(key []byte, text string, spaced bool) []byte {
	start, gap := len(key), false
	for at := 0; at < len(text); at++ {
		first, rest := asciiKeys[text[at]], ""
		if first == 0 {
			r, size := utf8.DecodeRuneInString(text[at:])
			if int(r) >= len(plainKeys) || plainKeys[r] == "" {
				if spaced {
					return append(key[:start], anyKey(text)...)
				}
				return append(key[:start], strings.ReplaceAll(anyKey(text), " ", "")...)
			}
			first, rest, at = plainKeys[r][0], plainKeys[r][1:], at+size-1
		}
		if first <= parting {
			gap = gap || first == parting && spaced && len(key) > start
			continue
		}
		if gap {
			key, gap = append(key, ' '), false
		}
		if key = append(key, first); rest != "" {
			key = append(key, rest...)
		}
	}
	return key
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

// IsWordRune is true of letters and digits, but not of ayn and alif.
func IsWordRune(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9'
	}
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
