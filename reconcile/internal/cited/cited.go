// Package cited says under which keys the index has the records that may cite an item.
package cited

import (
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// Name is what is sought of a person.
type Name struct {
	surnames []string
	// word is the surname as the words of a name/title record have it, or "".
	word string
}

// NameOf takes every reading of the query.
func NameOf(q *compare.Query) (n Name) {
	for i, r := range q.People() {
		if !slices.Contains(n.surnames, r.Name.Surname) && (i == 0 || r.Order != headings.Undivided) {
			n.surnames = append(n.surnames, r.Name.Surname)
		}
		if i == 0 {
			if terms := headings.Terms(r.Surname); len(terms) > 0 {
				n.word = terms[len(terms)-1]
			}
		}
	}
	return n
}

// People lists sets of keys, one of which a person has who cites the item's title or one of its other names.
func (n Name) People(item *compare.Item) (sets [][]index.Key) {
	for _, bucket := range slices.Concat(item.TitleBuckets(), item.CompanyBuckets()) {
		for _, surname := range n.surnames {
			sets = append(sets, []index.Key{{Field: index.Work, Term: bucket}, {Field: index.Surname, Term: surname}})
		}
	}
	return sets
}

// NameTitles is the same for name/title records.
func (n Name) NameTitles(item *compare.Item, s *index.Snapshot) (sets [][]index.Key) {
	if m := s.Manifest(); n.word == "" || len(m.Types) > 0 && m.Types[authorities.Title] == 0 {
		return nil
	}
	for _, bucket := range item.TitleBuckets() {
		sets = append(sets, []index.Key{{Field: index.Word, Term: n.word}, {Field: index.Work, Term: bucket}})
	}
	return sets
}

// Possible reports whether any record of the name may cite the item. It is far cheaper than matching.
func (n Name) Possible(item *compare.Item, scope []*index.Snapshot) (bool, error) {
	people := n.People(item)
	for _, s := range scope {
		if !vocabulary.Of(s.Authority()).Names {
			continue
		}
		for _, keys := range slices.Concat(people, n.NameTitles(item, s)) {
			if refs, _, err := s.Find(1, keys...); len(refs) > 0 || err != nil {
				return err == nil, err
			}
		}
	}
	return false, nil
}
