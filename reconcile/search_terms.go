package reconcile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
)

// maxTerms bounds the words of a query that are looked up one by one.
const maxTerms = 24

// byTerms finds bodies, places, subjects and titles that have the query's words,
// or those of one of its units.
func (s *search) byTerms() {
	terms := s.query.Terms()
	if s.fetch(2*fewRecords, bagKey(terms)) {
		s.crowded = true
	}
	if s.best >= 99 {
		return
	}
	if bare := headings.Unqualified(s.query.Text); bare != s.query.Text && bare != "" {
		s.fetch(fewRecords, bagKey(headings.Terms(bare)))
	}
	if name, within := s.query.Place(); len(within) > 0 {
		s.byNameWithin(name, within)
	}
	if s.snapshot.Authority() == authorities.LCSH && strings.Contains(s.query.Text, "--") {
		return
	}
	for _, unit := range s.query.Units() {
		s.byNameWithin(unit, without(terms, unit))
	}
	for _, title := range s.query.Titles() {
		s.byNameWithin(headings.Terms(title), terms[:min(len(terms), 1)])
	}
}

// byNameWithin reads the records with this name of their own. If there are many,
// it narrows them by the words around the name, the rarest first.
func (s *search) byNameWithin(name, around []string) {
	if len(name) == 0 {
		return
	}
	keys := []index.Key{bagKey(name)}
	if !s.fetch(fewRecords, keys...) {
		return
	}
	// A unit may be established directly under the highest body.
	for _, word := range s.rarest(around) {
		if narrowed := append(keys, wordKeys(word)...); s.fetch(fewRecords, narrowed...) {
			keys = narrowed
		}
	}
}

// rarest sorts the words that the snapshot has by how few records have them.
func (s *search) rarest(words []string) []string {
	counts := map[string]int{}
	var known []string
	for _, word := range words[:min(len(words), maxTerms)] {
		if _, done := counts[word]; !done {
			if counts[word] = s.count(s.snapshot, index.Word, word); counts[word] > 0 {
				known = append(known, word)
			}
		}
	}
	slices.SortStableFunc(known, func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
	return known
}

// byWords allows for a typo, and failing that for other words.
func (s *search) byWords() {
	terms := s.query.Terms()
	terms = terms[:min(len(terms), maxTerms)]
	known := s.rarest(terms)
	unknown := without(terms, known)
	if len(unknown) == 0 && len(terms) > 1 && !s.sureOnly && s.Uses(known[0]) < fewRecords {
		unknown = known[:1] // a typo may spell a rare word
	}
	if len(unknown) > 1 {
		unknown = nil // only one typo is ever corrected
	}
	for _, word := range unknown {
		for _, meant := range s.nearWords(word) {
			corrected := slices.Clone(terms)
			corrected[slices.Index(terms, word)] = meant
			s.fetch(fewRecords, bagKey(corrected))
			if !slices.Contains(known, word) {
				longer := index.Key{Field: index.Length, Term: strconv.Itoa(len(terms) + 1)}
				s.fetch(fewRecords/2, append(wordKeys(corrected...), longer)...)
			}
		}
	}
	for i := 1; i < len(terms); i++ {
		s.fetch(fewRecords, bagKey(slices.Concat(terms[:i-1], []string{terms[i-1] + terms[i]}, terms[i+1:])))
	}
	for _, word := range unknown {
		// The word may be two that have lost their space.
		for at := 2; at < min(len(word)-1, 16) && !slices.Contains(known, word); at++ {
			s.fetch(fewRecords, index.Key{Field: index.Form, Term: strings.Replace(s.query.Key, word, word[:at]+" "+word[at:], 1)})
		}
	}
	if s.best < good && !s.sureOnly {
		s.bySomeWords(terms, known)
	}
}

// bySomeWords finds what resembles the query; known is its words that the snapshot has, the rarest first.
func (s *search) bySomeWords(terms, known []string) {
	s.fetch(fewRecords, index.Key{Field: index.Stems, Term: headings.Stems(terms)})
	if len(known) > 0 {
		for n := len(terms) + 1; n <= len(terms)+2; n++ {
			s.fetch(2*fewRecords, append(wordKeys(known...), index.Key{Field: index.Length, Term: strconv.Itoa(n)})...)
		}
	}
	s.byPrefix()
	for i := range terms {
		if len(terms) > 1 {
			s.fetch(fewRecords/2, bagKey(slices.Delete(slices.Clone(terms), i, i+1)))
		}
	}
	s.byRarestWords(known)
}

// byPrefix reads the shortest of the forms that start with the query.
func (s *search) byPrefix() {
	var forms []string
	s.ok(s.snapshot.Terms(index.Form, s.query.Key+" ", func(t index.Term) bool {
		forms = append(forms, t.Text)
		return len(forms) < maxScan
	}))
	slices.SortStableFunc(forms, func(a, b string) int { return strings.Count(a, " ") - strings.Count(b, " ") })
	for _, form := range forms[:min(len(forms), fewRecords/2)] {
		s.fetch(2, index.Key{Field: index.Form, Term: form})
	}
}

func (s *search) byRarestWords(known []string) {
	before := len(s.seen)
	for n := min(len(known), 5); n > 0 && len(s.seen)-before < fewRecords; n-- {
		s.fetch(fewRecords, wordKeys(known[:n]...)...)
		// The rarest word may be the very one that the heading lacks.
		if n > 1 && n < len(known) {
			s.fetch(fewRecords, wordKeys(known[1:n+1]...)...)
		}
	}
}

// nearWords lists the commonest words that are one typo away.
func (s *search) nearWords(word string) []string {
	if len(word) < 4 || strings.ContainsAny(word, "0123456789") {
		return nil
	}
	near, err := s.snapshot.Near(index.Word, word)
	s.ok(err)
	slices.SortStableFunc(near, func(a, b index.Term) int { return b.Count - a.Count })
	words := make([]string, min(len(near), maxNear))
	for i := range words {
		words[i] = near[i].Text
	}
	return words
}

func without(words, except []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(except, word) })
}
