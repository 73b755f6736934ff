// Package cited says under which keys the index has the records that may cite a query's item.
package cited

import (
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

func surnames(q *compare.Query) (all []string) {
	for _, r := range q.People() {
		if !slices.Contains(all, r.Name.Surname) {
			all = append(all, r.Name.Surname)
		}
	}
	return all
}

// People lists sets of keys, one of which a person has who cites the item's title or one of its other names.
func People(q *compare.Query) (sets [][]index.Key) {
	for _, bucket := range slices.Concat(q.TitleBuckets(), q.CompanyBuckets()) {
		for _, surname := range surnames(q) {
			sets = append(sets, []index.Key{{Field: index.Surname, Term: surname}, {Field: index.Work, Term: bucket}})
		}
	}
	return sets
}

// NameTitles is the same for name/title records.
func NameTitles(q *compare.Query, s *index.Snapshot) (sets [][]index.Key) {
	if m := s.Manifest(); len(q.People()) == 0 || len(m.Types) > 0 && m.Types[authorities.Title] == 0 {
		return nil
	}
	terms := headings.Terms(q.People()[0].Surname)
	for _, bucket := range q.TitleBuckets() {
		if len(terms) > 0 {
			sets = append(sets, []index.Key{{Field: index.Word, Term: terms[len(terms)-1]}, {Field: index.Work, Term: bucket}})
		}
	}
	return sets
}

// Possible reports whether any record may cite the item. It is far cheaper than matching.
func Possible(q *compare.Query, scope []*index.Snapshot) (bool, error) {
	for _, s := range scope {
		if !vocabulary.Of(s.Authority()).Names {
			continue
		}
		for _, keys := range slices.Concat(People(q), NameTitles(q, s)) {
			if refs, _, err := s.Find(1, keys...); len(refs) > 0 || err != nil {
				return err == nil, err
			}
		}
	}
	return false, nil
}
