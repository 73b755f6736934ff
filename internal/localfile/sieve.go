package localfile

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/reconcile"
)

// Most local headings are like no other, and finding that out is the matcher's slowest case. So a check of many
// first asks the index for the same words, or a name that agrees as far as both go. It thereby misses misspellings.

// sieveFrom is the number of records from which a check does so.
var sieveFrom = 5000

// sieve narrows a query to the authorities that have such a record, other than r.
func (f *finder) sieve(q *reconcile.Query, r *authorities.Record) error {
	var kept []authorities.Authority
	for _, a := range q.Authorities {
		s := f.view.Snapshot(a)
		keys, err := likeKeys(s, q.Text, r.Type)
		if err != nil {
			return err
		}
		for _, link := range q.IDs {
			keys = append(keys, index.Key{Field: index.Link, Term: index.LinkTerm(link)})
		}
		switch has, err := hasOther(s, keys, r); {
		case err != nil:
			return err
		case has:
			kept = append(kept, a)
		}
	}
	q.Authorities = kept
	return nil
}

func hasOther(s *index.Snapshot, keys []index.Key, r *authorities.Record) (bool, error) {
	for _, key := range keys {
		count, err := s.Count(key)
		if count == 1 && s.Authority() == r.Authority {
			var found []*authorities.Record
			if found, err = s.Records(1, key); len(found) == 1 && found[0].ID == r.ID {
				continue
			}
		}
		if count > 0 || err != nil {
			return true, err
		}
	}
	return false, nil
}

func likeKeys(s *index.Snapshot, text string, t authorities.Type) (keys []index.Key, err error) {
	keys = []index.Key{{Field: index.Form, Term: headings.Key(text)}}
	if t != authorities.Person {
		keys = append(keys, index.Key{Field: index.Bag, Term: headings.Bag(text)}, index.Key{Field: index.Bag, Term: headings.Bag(headings.Unqualified(text))},
			index.Key{Field: index.Stems, Term: headings.Stems(headings.Terms(text))})
	}
	readings := headings.ParsePerson(text)
	if t != authorities.Person && t != "" || len(readings) == 0 {
		return keys, nil
	}
	name := readings[0].Key()
	if len(name.Forenames) == 0 {
		return append(keys, index.Key{Field: index.Surname, Term: name.Surname}), nil
	}
	for _, surname := range name.Surnames() {
		err := s.Terms(index.Name, index.NameTerm(surname, initialOf(name.Forenames[0])), func(term index.Term) bool {
			_, forenames, _ := strings.Cut(term.Text, "|")
			if agree(name.Forenames, strings.Fields(forenames)) {
				keys = append(keys, index.Key{Field: index.Name, Term: strings.Clone(term.Text)})
			}
			return len(keys) < enoughKeys
		})
		if err != nil {
			return nil, err
		}
	}
	return slices.Clip(keys), nil
}

// enoughKeys are more than a record has of its own.
const enoughKeys = 12

func initialOf(word string) string { return string([]rune(word)[:1]) }

// agree reports whether, of each pair of forenames, one starts with the other.
func agree(a, b []string) bool {
	for i := range min(len(a), len(b)) {
		if !strings.HasPrefix(a[i], b[i]) && !strings.HasPrefix(b[i], a[i]) {
			return false
		}
	}
	return true
}
