// Package reading reads a value, or a record's form, in every way that could be meant. A reading
// keeps every character: it labels the words and the marks between them, and drops nothing.
package reading

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/internal/fold"
)

// Text is a string cut into words. All else stands in the gaps: gap i comes before word i, and the last gap after all.
type Text struct {
	Text  string
	Words []Word
	// last has the marks of the last gap.
	last Marks
}

// Word is a run of letters and digits, or "&".
type Word struct {
	Start, End int
	// Key is the word folded for comparing. It is never empty.
	Key string
	// Aside is set for a word in parentheses.
	Aside  bool
	before Marks
}

// Marks are the kinds of character in a gap.
type Marks uint16

// The marks.
const (
	Comma Marks = 1 << iota
	Stop
	Hyphen
	Quote
	// Dash sets off a subdivision: two hyphens, a long dash, or a hyphen after a space.
	Dash
	Open
	Close
	// Square is a square bracket, and Separator one of / ; : | and their like.
	Square
	Separator
	Question
	// Symbol is any other character but a space.
	Symbol

	Brackets = Open | Close
)

// Cut finds the words of a text in NFC.
func Cut(text string) Text {
	t := Text{Text: text, Words: make([]Word, 0, strings.Count(text, " ")+3)}
	depth, gapStart := 0, 0
	// The keys are gathered in one string.
	keys, keyEnds := make([]byte, 0, 128), make([]int, 0, 16)
	for at := 0; at < len(text); {
		end := wordEnd(text, at)
		if end == at {
			_, size := utf8.DecodeRuneInString(text[at:])
			at += size
			continue
		}
		if longer := fold.AppendKey(keys, text[at:end]); len(longer) > len(keys) {
			gap := text[gapStart:at]
			if len(gap) > 0 && gap != " " && gap != ", " {
				depth = max(depth+strings.Count(gap, "(")-strings.Count(gap, ")"), 0)
			}
			t.Words, gapStart = append(t.Words, Word{Start: at, End: end, Aside: depth > 0}), end
			keys, keyEnds = longer, append(keyEnds, len(longer))
		}
		at = end
	}
	all, from := string(keys), 0
	for i, end := range keyEnds {
		t.Words[i].Key, from = all[from:end], end
	}
	for i := range t.Words {
		t.Words[i].before = t.marksOf(i)
	}
	t.last = t.marksOf(len(t.Words))
	return t
}

// wordEnd is start if no word starts there. A word holds what fold.Key takes into one: O'Neil, C++.
func wordEnd(text string, start int) (end int) {
	if text[start] == '&' {
		return start + 1
	}
	end = start
	for at, r := range text[start:] {
		switch {
		case isLetter(r), end > start && end == start+at && (r == '+' || r == '#' || r == '♭' || r == '♯'):
			end = start + at + utf8.RuneLen(r)
		case end == start, !isApostrophe(r) && r != '[' && r != ']' && !isUnseen(r):
			return end
		}
	}
	return end
}

func isLetter(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9'
	}
	return unicode.In(r, unicode.L, unicode.N, unicode.M)
}

// isApostrophe also knows ayn, alif and the soft sign, for which typists use whatever is at hand.
func isApostrophe(r rune) bool {
	return r == '\'' || r == '`' || r > 0x7f && strings.ContainsRune("’‘ʻʼʾʿʹʺ´", r)
}

func isUnseen(r rune) bool { return r > 0x7f && unicode.Is(unicode.Cf, r) }

// Span is the place of gap i in the text.
func (t *Text) Span(gap int) (start, end int) {
	if end = len(t.Text); gap < len(t.Words) {
		end = t.Words[gap].Start
	}
	if gap > 0 {
		start = t.Words[gap-1].End
	}
	return start, end
}

// Gap is the text of gap i.
func (t *Text) Gap(i int) string {
	start, end := t.Span(i)
	return t.Text[start:end]
}

// Marks are those of gap i.
func (t *Text) Marks(i int) Marks {
	if i == len(t.Words) {
		return t.last
	}
	return t.Words[i].before
}

// Spelling is word i as it was written.
func (t *Text) Spelling(i int) string { return t.Text[t.Words[i].Start:t.Words[i].End] }

// Symbols are those of gap i.
func (t *Text) Symbols(i int) string {
	if t.Marks(i)&Symbol == 0 {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if markOf(r) == Symbol {
			return r
		}
		return -1
	}, t.Gap(i))
}

func (t *Text) marksOf(i int) (marks Marks) {
	gap := t.Gap(i)
	if gap == " " || gap == "" {
		return 0
	}
	dashes := 0
	for _, r := range gap {
		mark := markOf(r)
		if marks |= mark; mark == Hyphen {
			dashes++
		}
	}
	if len(gap) >= len("...") && (strings.Contains(gap, "...") || strings.Contains(gap, ". . .")) {
		marks |= Symbol
	}
	if dashes > 1 || dashes == 1 && t.isDash(i) {
		marks |= Dash
	}
	return marks
}

// isDash judges a lone hyphen or en dash as headings.SplitSubject does.
func (t *Text) isDash(i int) bool {
	gap := t.Gap(i)
	isNumber := func(word int) bool { return word >= 0 && word < len(t.Words) && t.Words[word].Key[0] <= '9' }
	switch {
	case isNumber(i-1) && (isNumber(i) || i == len(t.Words)):
		return false
	case strings.ContainsAny(gap, ",،("): // "Boethius, -524"
		return false
	}
	return gap[0] == ' ' || strings.HasPrefix(gap, ". ") || gap == "–" && i < len(t.Words) && fold.StartsUpper(t.Spelling(i))
}

func markOf(r rune) Marks {
	switch r {
	case ' ':
		return 0
	case ',', '،', '，', '、':
		return Comma
	case '.', '。', '·', '・':
		return Stop
	case '-', '‐', '‑', '‒', '–', '−', '־':
		return Hyphen
	case '—', '―', '>':
		return Dash
	case '(', '（':
		return Open
	case ')', '）':
		return Close
	case '[', ']':
		return Square
	case '/', ';', ':', '|', '\\', '؛':
		return Separator
	case '?', '؟':
		return Question
	case '"', '“', '”', '„', '«', '»', '׳', '״':
		return Quote
	}
	switch {
	case isApostrophe(r):
		return Quote
	case unicode.IsSpace(r), isUnseen(r):
		return 0
	}
	return Symbol
}
