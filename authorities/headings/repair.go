package headings

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/fold"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// Repair undoes what exports do to text: UTF-8 that was read as Windows-1252
// ("BrontÃ«"), HTML entities and stray white space. The result is in NFC.
func Repair(text string) string {
	if strings.Contains(text, "&") && strings.Contains(text, ";") {
		text = html.UnescapeString(text)
	}
	if !fold.IsASCII(text) {
		text = strings.ToValidUTF8(text, "\ufffd")
		text = norm.NFC.String(redecode(redecode(text)))
	}
	return strings.Join(strings.Fields(text), " ")
}

// redecode returns the text unchanged unless all of it is Windows-1252 that spells UTF-8.
func redecode(text string) string {
	raw := make([]byte, 0, len(text))
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok && r > 0xff {
			return text
		}
		if !ok {
			b = byte(r)
		}
		raw = append(raw, b)
	}
	// A real "É’" also spells UTF-8, but of a phonetic sign that no heading has.
	unlikely := func(r rune) bool {
		return 0x250 <= r && r < 0x2b0 || 0x700 <= r && r < 0x900 || !unicode.IsGraphic(r) && r > 0x9f
	}
	if fixed := string(raw); utf8.Valid(raw) && !strings.ContainsFunc(fixed, unlikely) {
		return fixed
	}
	return text
}
