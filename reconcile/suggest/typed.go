package suggest

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hbollon/go-edlib"

	"authrecon/authorities/headings"
	"authrecon/index"
)

// typed is the user's text, folded. Its methods say whether it fits the key of a form.
type typed struct {
	key   string
	words []string
	// finished is set if a space or a comma shows that the last word is whole.
	finished bool
	// parts are those of a subject string. The last is empty just after a "--".
	parts []string
}

func typedOf(text string) typed {
	t := typed{key: headings.Key(text), finished: strings.TrimRight(text, " ,") != text}
	t.words = strings.Fields(t.key)
	if strings.Contains(text, "--") || strings.Contains(text, "—") {
		t.parts = headings.SplitSubject(text)
		if end := strings.TrimSpace(text); strings.HasSuffix(end, "--") || strings.HasSuffix(end, "—") {
			t.parts = append(t.parts, "")
		}
	}
	return t
}

func (t typed) letters() int { return utf8.RuneCountInString(t.key) }

// isNumber is true of digits that are few enough to be a year.
func (t typed) isNumber() bool { return len(t.key) <= 4 && strings.Trim(t.key, "0123456789") == "" }

func (t typed) equals(key string) bool     { return key == t.key }
func (t typed) isPrefixOf(key string) bool { return strings.HasPrefix(key, t.key) }

// isWordPrefixOf is true if the key starts with the text and goes on with another word.
func (t typed) isWordPrefixOf(key string) bool {
	return t.isPrefixOf(key) && len(key) > len(t.key) && key[len(t.key)] == ' '
}

// wordsIn is true if each typed word is a different word of the key. The last, and any single letter, need only start one.
func (t typed) wordsIn(key string) bool { return len(t.unmatched(strings.Fields(key))) == 0 }

// unmatched lists the typed words that are not among the words, and blanks those that are.
func (t typed) unmatched(words []string) (missing []int) {
	take := func(i int, fits func(word, typed string) bool) {
		if at := slices.IndexFunc(words, func(word string) bool { return fits(word, t.words[i]) }); at >= 0 {
			words[at] = ""
		} else {
			missing = append(missing, i)
		}
	}
	// Whole words are paired before prefixes, which could take a word that another needs.
	last := len(t.words) - 1
	for i, word := range t.words[:last] {
		if !isInitial(word) {
			take(i, func(a, b string) bool { return a == b })
		}
	}
	take(last, strings.HasPrefix)
	for i, word := range t.words[:last] {
		if isInitial(word) {
			take(i, strings.HasPrefix)
		}
	}
	return missing
}

func isInitial(word string) bool { return utf8.RuneCountInString(word) == 1 }

// forenameFirst is true if the text is an inverted name in direct order: "mark twa" for "twain mark 1835 1910".
func (t typed) forenameFirst(key string) bool {
	words := strings.Fields(key)
	// The surname has one word or two.
	for at := 1; at <= 2 && at < len(words); at++ {
		if first := t.words[0]; words[at] == first || isInitial(first) && strings.HasPrefix(words[at], first) {
			surname := words[0]
			return len(t.unmatched(words)) == 0 && slices.ContainsFunc(t.words[1:], func(w string) bool { return strings.HasPrefix(surname, w) })
		}
	}
	return false
}

// wordsArePrefixes is true if the typed words start the key's first words.
func (t typed) wordsArePrefixes(key string) bool {
	words := strings.Fields(key)
	return len(words) >= len(t.words) && slices.EqualFunc(words[:len(t.words)], t.words, strings.HasPrefix)
}

// prefixesIn is true if each typed word starts a different word of the key.
func (t typed) prefixesIn(key string) bool {
	words := strings.Fields(key)
	for _, i := range t.unmatched(words) {
		at := slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, t.words[i]) })
		if at < 0 {
			return false
		}
		words[at] = ""
	}
	return true
}

// wordsInWithTypo is true if the key has each typed word, allowing a typo in one.
func (t typed) wordsInWithTypo(key string) bool {
	words := strings.Fields(key)
	missing := t.unmatched(words)
	return len(missing) == 1 && slices.ContainsFunc(words, func(word string) bool { return t.isTypoOf(missing[0], word) })
}

// isPrefixWithTypo is true if the key starts with the text, allowing a typo in one word.
func (t typed) isPrefixWithTypo(key string) bool {
	words := strings.Fields(key)
	if len(words) < len(t.words) {
		return false
	}
	typos := 0
	for i, word := range t.words {
		if words[i] == word || i == len(t.words)-1 && strings.HasPrefix(words[i], word) {
			continue
		}
		if typos++; typos > 1 || !t.isTypoOf(i, words[i]) {
			return false
		}
	}
	return true
}

// equalsWithTypo is true if the key is the whole text, allowing a typo in one word.
func (t typed) equalsWithTypo(key string) bool {
	return max(len(key)-len(t.key), len(t.key)-len(key)) <= utf8.UTFMax && edlib.OSADamerauLevenshteinDistance(key, t.key) <= 1
}

// isTypoOf reports whether the i-th typed word is a typo from word or, if it is the last, from a prefix of it.
func (t typed) isTypoOf(i int, word string) bool {
	n, letters := utf8.RuneCountInString(t.words[i]), []rune(word)
	if n < index.MinSlipLetters {
		return false
	}
	for length := n - 1; length <= min(n+1, len(letters)); length++ {
		if (length == len(letters) || i == len(t.words)-1) && edlib.OSADamerauLevenshteinDistance(string(letters[:length]), t.words[i]) <= 1 {
			return true
		}
	}
	return false
}
