package lexicon

import (
	"embed"
	"strings"

	"authrecon/internal/fold"
)

//go:embed *.txt
var files embed.FS

// Set is a list of words, each as fold.Squash gives it.
type Set map[string]bool

// entries are those of a file's lists, as they are written.
func entries(file string, lists ...string) (found []string) {
	text, _ := files.ReadFile(file + ".txt")
	for _, list := range lists {
		_, rest, ok := strings.Cut(string(text), "["+list+"]")
		if !ok {
			panic("lexicon: " + file + ".txt has no list " + list)
		}
		rest, _, _ = strings.Cut(rest, "\n[")
		for line := range strings.Lines(rest) {
			line, _, _ = strings.Cut(line, "#")
			for entry := range strings.FieldsSeq(line) {
				found = append(found, strings.ReplaceAll(entry, "_", " "))
			}
		}
	}
	return found
}

// words takes, of an entry with "=", what stands before it.
func words(file string, lists ...string) Set {
	set := Set{}
	for _, entry := range entries(file, lists...) {
		word, _, _ := strings.Cut(entry, "=")
		set[fold.Squash(word)] = true
	}
	return set
}

func (s Set) with(others ...Set) Set {
	for _, other := range others {
		for word := range other {
			s[word] = true
		}
	}
	return s
}

// table reads entries of the form "word=one,two". enter puts each in the result.
func table[T any](enter func(into map[string]T, word string, values []string), file string, lists ...string) map[string]T {
	result := map[string]T{}
	for _, entry := range entries(file, lists...) {
		word, values, _ := strings.Cut(entry, "=")
		enter(result, word, strings.Split(values, ","))
	}
	return result
}

func first(into map[string]string, word string, values []string) { into[fold.Squash(word)] = values[0] }
