package engine

import (
	"hash/maphash"
	"strings"

	"authrecon/index/internal/keys"
	"authrecon/index/internal/zapfile"
	"authrecon/internal/memo"
)

// Term is an entry of a dictionary, with the number of its documents.
type Term struct {
	Text  string
	Count int
}

// TermReader stands on a term of one dictionary, and on an empty one before the first and after the last.
type TermReader struct {
	Term
	segment *zapfile.Reader
	// The terms are either listed, or found by the walk.
	listed []zapfile.Entry
	walk   zapfile.Walk
	except List
}

// alphabet is that of nearly all folded words.
const alphabet = "abcdefghijklmnopqrstuvwxyz"

// Terms reads the terms that start with the text or, if near is set, are within a typo of it. Documents in except do not count.
func (x *Index) Terms(field, text string, near bool, except List) TermReader {
	r, terms := TermReader{segment: x.segment, except: except}, x.segment.Field(field)
	// The typos of surnames and words are sought so often that only those of the alphabet are.
	switch plain := near && (field == keys.Surname || field == keys.Word) && len(text) > 3 && strings.Trim(text, alphabet) == ""; {
	case plain:
		key, known := maphash.Comparable(memo.Seed, [2]string{field, text}), false
		if r.listed, known = x.typos.Get(key); !known {
			r.listed = terms.Typos(text)
			x.typos.Put(key, r.listed)
		}
	case near:
		r.walk = terms.Walk("", &typoGuide{typed: text})
	default:
		r.walk = terms.Walk(text, nil)
	}
	return r
}

// Advance moves to the next term that has documents.
func (r *TermReader) Advance() error {
	for {
		entry := r.walk.Next()
		if len(r.listed) > 0 {
			entry, r.listed = r.listed[0], r.listed[1:]
		}
		if r.Term = (Term{entry.Term, SizeWithout(r.segment.List(entry.Postings), r.except)}); r.Count > 0 || r.Text == "" {
			return r.segment.Err()
		}
	}
}

// entries is for a prefix or a guide that is known to have few terms.
func (x *Index) entries(field string, prefix string, guide zapfile.Guide) (all []zapfile.Entry) {
	walk := x.segment.Field(field).Walk(prefix, guide)
	for entry := walk.Next(); entry.Term != ""; entry = walk.Next() {
		all = append(all, entry)
	}
	return all
}
