package headings

import (
	"strings"

	"authrecon/internal/lexicon"
)

// IsPlaceholder reports whether the text only says that there is no name or subject.
func IsPlaceholder(text string) bool {
	if len(text) > 40 {
		return false
	}
	words := strings.Fields(Key(text))
	if len(words) == 2 && (words[0] == "unknown" || words[0] == "unidentified" || words[0] == "various" || words[0] == "no") {
		return lexicon.PlaceholderRoles[strings.TrimSuffix(words[1], "s")]
	}
	if len(words) == 2 && words[1] == "unknown" {
		return lexicon.PlaceholderRoles[words[0]]
	}
	return lexicon.Placeholders[strings.Join(words, "")]
}
