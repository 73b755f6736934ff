package citation

import (
	"bytes"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// Title is the words of a title that count, each with the pause after it.
type Title []Word

// Word is one folded word of a title.
type Word struct {
	Text  string
	pause pause
	// short is set if a full stop follows, which may mark an abbreviation.
	short bool
}

type pause uint8

const (
	none pause = iota
	// comma may come before a subtitle, or before the words that tell one of a series from the next.
	comma
	// colon ends the title proper, and ellipsis stands for words left out.
	colon
	ellipsis
)

// maxWords is more than any two titles need to be told apart.
const maxWords = 24

var pauses = strings.NewReplacer("…", " ... ", "...", " ... ", "--", " : ", "—", " : ")

// ReadTitle drops articles, small words and punctuation.
func ReadTitle(text string) Title {
	title := make(Title, 0, 8)
	if strings.Contains(text, "...") || strings.Contains(text, "--") || strings.Contains(text, "…") || strings.Contains(text, "—") {
		text = pauses.Replace(text)
	}
	// The words are gathered in one string.
	keys, ends := make([]byte, 0, 192), make([]int, 0, maxWords+4)
	curly := strings.Contains(text, "’")
	for token := range strings.FieldsSeq(text) {
		if len(title) > 0 && (token[0] == '(' || token[0] == '[') {
			title.pauseFor(comma)
		}
		counted := false
		// L'amour is also written without its article.
		plain := token
		if curly {
			plain = strings.ReplaceAll(token, "’", "'")
		}
		if len(plain) > 4 && plain[1] == '\'' && plain[0] != 'O' && plain[0] != '\'' {
			token = plain[2:]
		}
		for key := fold.AppendKey(make([]byte, 0, 32), token); len(key) > 0; {
			var word []byte
			word, key, _ = bytes.Cut(key, []byte(" "))
			if counted = !lexicon.TitleArticles[string(word)]; counted {
				keys = append(keys, word...)
				title, ends = append(title, Word{}), append(ends, len(keys))
			}
		}
		switch last := token[len(token)-1]; {
		case len(title) == 0:
		case token == "...":
			title.pauseFor(ellipsis)
		case last == ':' || last == ';' || token == "/" || token == "=" || token == "-":
			title.pauseFor(colon)
		case last == ',' || last == '.' || last == '!' || last == '?':
			title.pauseFor(comma)
			title[len(title)-1].short = counted && last == '.'
		}
		if len(title) >= maxWords {
			title.pauseFor(ellipsis)
			break
		}
	}
	all, from := string(keys), 0
	for i, end := range ends {
		title[i].Text, from = all[from:end], end
	}
	return title
}

func (t Title) pauseFor(p pause) { t[len(t)-1].pause = max(t[len(t)-1].pause, p) }

// Starts are the ways to read a cited title: whole, and after each of its first full stops, before which a body's name may stand.
func (t Title) Starts() []Title {
	starts := []Title{t}
	for i := 0; i < len(t)-1 && len(starts) < 3; i++ {
		if t[i].short && len(t[i].Text) > 3 {
			starts = append(starts, t[i+1:])
		}
	}
	return starts
}

// Shared is the start that two titles have in common if they can be of the same work, and otherwise nil.
// Alike says whether two different words are spellings of one.
func (t Title) Shared(other Title, alike func(a, b string) bool) Title {
	n, typos := 0, 0
	for ; n < len(t) && n < len(other); n++ {
		a, b := t[n], other[n]
		if a.Text == b.Text || a.abbreviates(b) || b.abbreviates(a) {
			continue
		}
		if typos++; typos > 1+n/5 || fold.HasDigit(a.Text+b.Text) || !alike(a.Text, b.Text) {
			break
		}
	}
	if n == len(t) && n == len(other) {
		return t
	}
	// A subtitle may differ or be missing, but the title proper must agree to its end.
	const long = 5
	for m := n; m > 0; m-- {
		mine, theirs := t.pauseAfter(m), other.pauseAfter(m)
		ended := m == len(t) || m == len(other)
		if max(mine, theirs) == ellipsis || max(mine, theirs) == colon && (min(mine, theirs) > none && (m == n || min(mine, theirs) == colon) || ended && m >= long) {
			return t[:n]
		}
	}
	return nil
}

func (w Word) abbreviates(full Word) bool {
	return w.short && len(w.Text) >= 3 && !isDigit(w.Text[0]) && strings.HasPrefix(full.Text, w.Text)
}

func (t Title) pauseAfter(n int) pause {
	if n == len(t) {
		return max(t[n-1].pause, colon)
	}
	return t[n-1].pause
}

// Distinctive counts the words that could not be in anybody's title, and are not among the words of the person's name.
func (t Title) Distinctive(name []string) (n int) {
	for _, w := range t {
		if w.isDistinctive(name) {
			n++
		}
	}
	return n
}

func (w Word) isDistinctive(name []string) bool {
	return (len(w.Text) > 2 || !fold.IsASCII(w.Text)) && !isDigit(w.Text[0]) && !lexicon.GenericWords[w.Text] && !slices.Contains(name, w.Text)
}

// IsKindred reports whether two titles share two distinctive words, or a long one, in any place.
func (t Title) IsKindred(other Title, name []string) bool {
	const short, long = 4, 9
	first := ""
	for _, w := range t {
		if len(w.Text) >= short && w.Text != first && w.isDistinctive(name) && slices.ContainsFunc(other, func(o Word) bool { return o.Text == w.Text }) {
			if first != "" || len(w.Text) >= long {
				return true
			}
			first = w.Text
		}
	}
	return false
}

// A bucket is a short hash under which the index files a work. With a surname it finds a record among any
// number of namesakes, and it costs the index a few bytes where the words themselves would cost dozens.
func bucket(parts ...string) string {
	const buckets = 1 << 17
	h := fnv.New32a()
	for _, part := range parts {
		_, _ = h.Write(append(append(make([]byte, 0, 32), part...), ' ')) // a hash takes everything
	}
	return strconv.FormatUint(uint64(h.Sum32()%buckets), 36)
}

func (w Word) stem() string { return w.Text[:min(len(w.Text), 4)] }

// Bucket is where a cited title is filed: by the starts of the first two words of its title proper.
func (t Title) Bucket() string {
	switch {
	case len(t) == 0:
		return ""
	case t.pauseAfter(1) >= colon:
		return bucket(t[0].stem())
	}
	return bucket(t[0].stem(), t[1].stem())
}

// Buckets are where the citations of an item with this title may be filed.
func (t Title) Buckets() []string {
	switch {
	case len(t) == 0:
		return nil
	case len(t) == 1 || t.pauseAfter(1) == none:
		return []string{t.Bucket()}
	}
	return []string{bucket(t[0].stem()), bucket(t[0].stem(), t[1].stem())}
}

// AuthorBucket is where a work is filed under its author's folded surname.
func AuthorBucket(surname string) string { return bucket("by", surname) }
