package engine

import (
	"slices"
	"unicode/utf8"

	"github.com/RoaringBitmap/roaring/v2"

	"authrecon/index/internal/keys"
	"authrecon/index/internal/zapfile"
)

// Term gives the documents that have the key.
func (x *Index) Term(key keys.Key) AnyOf { return AnyOf{}.With(x.Postings(key)) }

// WholeHeadings gives the documents whose heading may have this key.
func (x *Index) WholeHeadings(key string) AnyOf {
	if set := x.Term(keys.Key{Field: formPrefixField, Term: key + wholeHeading}); len(set) > 0 {
		return set
	}
	set := x.Term(keys.Key{Field: keys.Form, Term: key})
	if set.Size() > CommonForms {
		return nil // a common form, and nobody's heading
	}
	return set
}

// FormPrefixes gives the documents with a heading, or by the ending a variant, that may start so.
func (x *Index) FormPrefixes(prefix, ending, otherEnding string) AnyOf {
	if prefix == "" {
		return AnyOf{}.With(zapfile.Run(0, x.segment.Documents()))
	}
	if set := x.Term(keys.Key{Field: formPrefixField, Term: prefix + ending}); len(set) > 0 {
		return set
	}
	if other := x.Term(keys.Key{Field: formPrefixField, Term: prefix + otherEnding}); len(other) > 0 {
		return nil
	}
	// The prefix has too few terms for a list of its own.
	return x.gather(x.entries(keys.Form, prefix, nil))
}

func (x *Index) wordPrefixes(prefix string) AnyOf {
	if set := x.Term(keys.Key{Field: wordPrefixField, Term: prefix + PrefixEnding}); len(set) > 0 {
		return set
	}
	return x.gather(x.entries(wordField, prefix, nil))
}

// gather puts the short lists in one, which is cheaper to seek in than many.
func (x *Index) gather(entries []zapfile.Entry) (set AnyOf) {
	const short, fewLists = 64, 8
	var few []uint32
	for _, entry := range entries {
		documents := x.segment.List(entry.Postings)
		if documents.Size > short || len(entries) <= fewLists {
			set = set.With(documents)
			continue
		}
		s := documents.Seeker()
		for at := s.Seek(0); at != zapfile.End; at = s.Seek(at + 1) {
			few = append(few, at)
		}
	}
	if len(few) == 0 {
		return set
	}
	slices.Sort(few)
	return append(set, zapfile.ListOf(roaring.BitmapOf(few...)))
}

// MinTypoLetters is the length of the shortest word in which a typo is looked for.
const MinTypoLetters = 4

// maxWords bounds the work for a long text. Further words are left to the caller's check.
const maxWords = 10

// Words gives a set for each word.
func (x *Index) Words(words []string, unfinished bool) AllOf {
	sets := make(AllOf, min(len(words), maxWords))
	for i := range sets {
		if unfinished || i == len(words)-1 || utf8.RuneCountInString(words[i]) == 1 {
			sets[i] = x.wordPrefixes(words[i])
		} else {
			sets[i] = x.Term(keys.Key{Field: wordField, Term: words[i]})
		}
	}
	return sets
}

// WordsWithTypo gives an alternative for each word that may hold the typo.
func (x *Index) WordsWithTypo(words []string) (alternatives []AllOf) {
	typed := x.Words(words, false)
	for i := range typed {
		others := slices.Delete(slices.Clone(typed), i, i+1)
		if utf8.RuneCountInString(words[i]) < MinTypoLetters || slices.ContainsFunc(others, func(set AnyOf) bool { return len(set) == 0 }) {
			continue
		}
		alternatives = append(alternatives, append(others, x.nearWords(&typoGuide{typed: words[i], unfinished: i == len(words)-1})))
	}
	return alternatives
}

func (x *Index) nearWords(guide *typoGuide) AnyOf {
	entries := x.entries(wordField, "", guide)
	var common AnyOf
	for _, prefix := range guide.prefixes {
		set := x.Term(keys.Key{Field: wordPrefixField, Term: prefix + PrefixEnding})
		if len(set) == 0 {
			entries = append(entries, x.entries(wordField, prefix, nil)...)
		}
		common = append(common, set...)
	}
	return append(x.gather(entries), common...)
}
