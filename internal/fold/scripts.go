package fold

import (
	"slices"
	"unicode"
)

var namedScripts = [...]*unicode.RangeTable{unicode.Latin, unicode.Cyrillic, unicode.Greek, unicode.Arabic, unicode.Hebrew, unicode.Han, unicode.Hangul}

// Scripts has a bit for each script of the text, and one for all the others.
func Scripts(text string) (set uint) {
	for _, r := range text {
		switch {
		case 'a' <= r|0x20 && r|0x20 <= 'z':
			set |= 1 << 1
		case r > unicode.MaxASCII && unicode.IsLetter(r) && !unicode.In(r, unicode.Lm, unicode.Common):
			set |= 1 << (1 + slices.IndexFunc(namedScripts[:], func(s *unicode.RangeTable) bool { return unicode.Is(s, r) }))
		}
	}
	return set
}
