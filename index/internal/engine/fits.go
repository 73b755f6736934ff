package engine

import (
	"slices"
	"unicode/utf8"

	"authrecon/index/internal/keys"

	"github.com/RoaringBitmap/roaring/v2"
)

// Term gives the documents that have the key.
func (x *Index) Term(key keys.Key) (AnyOf, error) {
	documents, err := x.Postings(key)
	return AnyOf{}.With(documents), err
}

// WholeHeadings gives the documents whose heading may have this key.
func (x *Index) WholeHeadings(key string) (AnyOf, error) {
	if set, err := x.Term(keys.Key{Field: formPrefixField, Term: key + wholeHeading}); len(set) > 0 || err != nil {
		return set, err
	}
	set, err := x.Term(keys.Key{Field: keys.Form, Term: key})
	if set.Size() > CommonForms {
		return nil, err // a common form, and nobody's heading
	}
	return set, err
}

// FormPrefixes gives the documents with a heading, or by the ending a variant, that may start so.
func (x *Index) FormPrefixes(prefix, ending, otherEnding string) (AnyOf, error) {
	if prefix == "" {
		all := roaring.New()
		all.AddRange(0, x.segment.Count())
		return AnyOf{ListOf(all)}, nil
	}
	if set, err := x.Term(keys.Key{Field: formPrefixField, Term: prefix + ending}); len(set) > 0 || err != nil {
		return set, err
	}
	if other, err := x.Term(keys.Key{Field: formPrefixField, Term: prefix + otherEnding}); len(other) > 0 || err != nil {
		return nil, err
	}
	return x.rarePrefixes(keys.Form, prefix)
}

func (x *Index) wordPrefixes(prefix string) (AnyOf, error) {
	if set, err := x.Term(keys.Key{Field: wordPrefixField, Term: prefix + PrefixEnding}); len(set) > 0 || err != nil {
		return set, err
	}
	return x.rarePrefixes(wordField, prefix)
}

// rarePrefixes gathers the postings of a prefix that has too few terms for a list of its own.
func (x *Index) rarePrefixes(field string, prefix string) (set AnyOf, err error) {
	terms, err := x.termsOf(field, prefix, nil)
	if err != nil {
		return nil, err
	}
	return x.gather(field, terms)
}

// gather puts the short lists in one bitmap, which is cheaper to intersect than many.
func (x *Index) gather(field string, terms []Term) (set AnyOf, err error) {
	const short = 256
	var few []uint32
	for _, t := range terms {
		documents, err := x.Postings(keys.Key{Field: field, Term: t.Text})
		switch {
		case err != nil:
			return nil, err
		case t.Count > short:
			set = set.With(documents)
		case documents.Size > 0:
			few = append(few, documents.ToArray()...)
		}
	}
	if len(few) == 0 {
		return set, nil
	}
	slices.Sort(few)
	return append(set, ListOf(roaring.BitmapOf(few...))), nil
}

// MinTypoLetters is the length of the shortest word in which a typo is looked for.
const MinTypoLetters = 4

// maxWords bounds the work for a long text. Further words are left to the caller's check.
const maxWords = 10

// Words gives a set for each word.
func (x *Index) Words(words []string, unfinished bool) (sets AllOf, err error) {
	sets = make(AllOf, min(len(words), maxWords))
	for i := range sets {
		if unfinished || i == len(words)-1 || utf8.RuneCountInString(words[i]) == 1 {
			sets[i], err = x.wordPrefixes(words[i])
		} else {
			sets[i], err = x.Term(keys.Key{Field: wordField, Term: words[i]})
		}
		if err != nil {
			return nil, err
		}
	}
	return sets, nil
}

// WordsWithTypo gives an alternative for each word that may hold the typo.
func (x *Index) WordsWithTypo(words []string) (alternatives []AllOf, err error) {
	typed, err := x.Words(words, false)
	if err != nil {
		return nil, err
	}
	for i := range typed {
		others := slices.Delete(slices.Clone(typed), i, i+1)
		if utf8.RuneCountInString(words[i]) < MinTypoLetters || slices.ContainsFunc(others, func(set AnyOf) bool { return len(set) == 0 }) {
			continue
		}
		near, err := x.nearWords(&typoAutomaton{typed: words[i], unfinished: i == len(words)-1})
		if err != nil {
			return nil, err
		}
		alternatives = append(alternatives, append(others, near))
	}
	return alternatives, nil
}

func (x *Index) nearWords(automaton *typoAutomaton) (AnyOf, error) {
	terms, err := x.termsOf(wordField, "", automaton)
	if err != nil {
		return nil, err
	}
	var common AnyOf
	for _, prefix := range automaton.prefixes {
		set, err := x.Term(keys.Key{Field: wordPrefixField, Term: prefix + PrefixEnding})
		if len(set) == 0 && err == nil {
			var rare []Term
			rare, err = x.termsOf(wordField, prefix, nil)
			terms = append(terms, rare...)
		}
		if err != nil {
			return nil, err
		}
		common = append(common, set...)
	}
	set, err := x.gather(wordField, terms)
	return append(set, common...), err
}
