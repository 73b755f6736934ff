package fold

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// NACO is headings.NACO.
func NACO(text string, keepFirstComma bool) string {
	var w wordWriter
	comma := false // the first comma is waiting for text to follow it
	for _, r := range norm.NFKD.String(cases.Upper(language.Und).String(CutNonFiling(text))) {
		switch {
		case r == '[' || r == ']' || r == '\'' || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Co, unicode.Lm, unicode.M):
		case unicode.In(r, unicode.L, unicode.N, unicode.Sc) || strings.ContainsRune("#&@+♭♯", r):
			if comma {
				w.insertComma()
				comma = false
			}
			w.letter(r)
		case r == ',' && keepFirstComma:
			keepFirstComma, comma = false, true
			w.markComma()
		default:
			w.gap = true
		}
	}
	return w.String()
}

// CutNonFiling removes what MARC's controls mark as not filed, such as "The ".
func CutNonFiling(text string) string {
	for {
		before, rest, found := strings.Cut(text, "\u0098")
		_, after, closed := strings.Cut(rest, "\u009c")
		if !found || !closed {
			return text
		}
		text = before + after
	}
}

// wordWriter builds lower-case words with single spaces between them.
type wordWriter struct {
	strings.Builder
	gap, gapBeforeComma bool
}

func (w *wordWriter) markComma() { w.gapBeforeComma, w.gap = w.gap, false }

func (w *wordWriter) insertComma() {
	if w.gapBeforeComma && w.Len() > 0 {
		w.WriteByte(' ')
	}
	w.WriteByte(',')
}

func (w *wordWriter) letter(r rune) {
	if w.gap && w.Len() > 0 {
		w.WriteByte(' ')
	}
	w.gap = false
	r = unicode.ToLower(r)
	switch {
	case r < 0x80:
		w.WriteByte(byte(r))
	case plainLetters[r] != "":
		w.WriteString(plainLetters[r])
	case unicode.IsDigit(r):
		w.WriteByte('0' + digitValue(r))
	default:
		w.WriteRune(r)
	}
}

// plainLetters are the Latin letters that Unicode does not decompose.
var plainLetters = map[rune]string{
	'æ': "ae", 'œ': "oe", 'ø': "o", 'þ': "th", 'đ': "d", 'ð': "d", 'ł': "l", 'ı': "i", 'ß': "ss",
}

// digitValue relies on Unicode laying out every script's digits in runs of ten from zero.
func digitValue(r rune) byte {
	zero := r
	for unicode.IsDigit(zero - 1) {
		zero--
	}
	return byte((r - zero) % 10)
}
