package reconcile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/compare"
)

const (
	// maxScan bounds the names looked at in the dictionary, which is far cheaper than reading records.
	maxScan = 150
	// maxNear bounds the surnames tried for a misspelt one.
	maxNear = 8
)

// byName finds everyone who could be the person or their rival.
func (s *search) byName() {
	for i, r := range s.query.People() {
		if whole := r.Name.Unspaced(); whole != "" {
			s.fetch(fewRecords, wordKeys(whole)...)
		}
		if r.Order == headings.Undivided || i == 0 && r.Epithet != "" {
			s.byUndividedName(&r)
		}
		if len(r.Name.Forenames) == 0 {
			if i == 0 && len(r.Words()) == 1 && !s.sureOnly && (!s.asSubject || fold.StartsUpper(s.query.Text)) {
				s.fetch(s.bestKnown(), index.Key{Field: index.Surname, Term: r.Name.Surname})
			}
			continue
		}
		for _, surname := range r.Name.Surnames() {
			s.bySurname(surname, &r)
		}
	}
}

func (s *search) bySurname(surname string, r *compare.Reading) {
	key := index.Key{Field: index.Surname, Term: surname}
	switch n := s.count(s.snapshot, key.Field, surname); {
	case n == 0:
		return
	case n <= 2:
		s.fetch(n, key)
		return
	}
	if years := yearsOf(r); len(years) > 0 {
		if s.byYears(key, r, years); s.best >= good && slices.ContainsFunc(s.hits, (*hit).isDated) {
			return
		}
	}
	for _, forenames := range [...][]string{r.Name.Forenames, r.Name.Fuller} {
		if len(forenames) > 0 {
			s.byForenames(surname, forenames)
		}
	}
}

func (h *hit) isDated() bool { return h.Dated() && !h.Barred() }

func yearsOf(r *compare.Reading) (years []string) {
	for _, y := range [...]headings.Year{r.Dates.Birth, r.Dates.Death} {
		if y.Known() {
			years = append(years, strconv.Itoa(y.Earliest))
		}
	}
	return years
}

// byYears finds the bearers of a surname who were born or died in the years given.
func (s *search) byYears(surname index.Key, r *compare.Reading, years []string) {
	for _, year := range wordKeys(years...) {
		if first := r.Name.Forenames[0]; !compare.IsInitial(first) {
			s.fetch(fewRecords, surname, year, index.Key{Field: index.Forename, Term: first})
		}
		if !slices.ContainsFunc(s.hits, (*hit).isDated) {
			s.fetch(4*fewRecords, surname, year)
		}
	}
}

// byForenames reads the records whose forenames could be these, the closest first.
func (s *search) byForenames(surname string, forenames []string) {
	first := forenames[0]
	names, complete := s.scan(surname, first, forenames)
	if !complete && len(forenames) > 1 {
		closer, _ := s.scan(surname, first+" "+firstLetter(forenames[1]), forenames)
		names = append(closer, names...)
	}
	for _, other := range compare.OtherForms(first) {
		more, _ := s.scan(surname, other, forenames)
		names = append(names, more...)
	}
	s.crowded = s.readNames(names, fewRecords) || !complete || s.crowded
	if !complete {
		keys := []index.Key{{Field: index.Surname, Term: surname}, {Field: index.Forename, Term: first}}
		if compare.IsInitial(first) {
			keys = keys[:1]
		}
		s.fetch(s.bestKnown(), keys...)
	}
}

// bestKnown is how many of a crowd of namesakes are read: more if the item's year can choose among them.
func (s *search) bestKnown() int {
	if s.query.Year.Known() && !s.asSubject {
		return 2 * fewRecords
	}
	return fewRecords / 2
}

func firstLetter(word string) string {
	for i := range word {
		if i > 0 {
			return word[:i]
		}
	}
	return word
}

// name is an entry of the Name field, with the cost of taking it for the query's.
type name struct {
	term string
	cost float64
}

// scan lists the surname's entries that start with prefix and agree with the forenames.
func (s *search) scan(surname, prefix string, forenames []string) (names []name, complete bool) {
	visited := 0
	err := s.snapshot.Terms(index.Name, index.NameTerm(surname, prefix), func(t index.Term) bool {
		_, theirs, _ := strings.Cut(t.Text, "|")
		if words := strings.Fields(theirs); len(words) > 0 {
			if facts, _ := compare.Forenames(forenames, words); !facts.Conflicts() {
				names = append(names, name{t.Text, facts.Cost()})
			}
		}
		visited++
		return visited < maxScan && len(names) < 2*fewRecords
	})
	return names, s.ok(err) && visited < maxScan && len(names) < 2*fewRecords
}

// readNames reads about limit records, and reports whether it left any that could rival them.
func (s *search) readNames(names []name, limit int) (crowded bool) {
	slices.SortStableFunc(names, func(a, b name) int { return cmp.Compare(a.cost, b.cost) })
	stop := len(s.seen) + limit
	for _, n := range names {
		if len(s.seen) >= stop || s.fetch(limit, index.Key{Field: index.Name, Term: n.term}) {
			return n.cost < names[0].cost+compare.Margin
		}
	}
	return false
}

// byUndividedName finds names that have no surname, by their words.
func (s *search) byUndividedName(r *compare.Reading) {
	words := r.Words()
	if len(words) == 0 || len(words) > 1 && r.Order == headings.Undivided && slices.ContainsFunc(words, compare.IsInitial) {
		return
	}
	keys := wordKeys(words...)
	if r.Numeral != "" {
		keys = append(keys, wordKeys(strings.ToLower(r.Numeral))...)
	}
	if len(keys) == 1 {
		keys = append(keys, index.Key{Field: index.Surname, Term: words[0]})
	}
	s.crowded = s.fetch(2*fewRecords, keys...) && len(words) == 1 || s.crowded
	for _, year := range wordKeys(yearsOf(r)...) {
		s.fetch(fewRecords, keys[0], year)
	}
	if years := wordKeys(yearsOf(r)...); len(years) == 2 {
		s.fetch(fewRecords, append(years, index.Key{Field: index.Surname, Term: r.Name.Surname})...)
	}
}

// byLooseName allows for a typo in the surname, or for forenames that differ more.
func (s *search) byLooseName() {
	people := s.query.People()
	for i := range people {
		r := &people[i]
		if len(r.Name.Forenames) > 0 && (i == 0 || r.Order == headings.Direct) && s.best < good {
			s.byLooseForenames(r)
		}
	}
	if len(people) == 0 || s.best >= good {
		return
	}
	r := &people[0]
	s.byNearSurname(r)
	if len(s.hits) > 0 && s.best >= good-20 {
		return
	}
	// Nothing fits: offer what shares a rare word, so that the user sees what there is.
	s.fetch(fewRecords/2, index.Key{Field: index.Surname, Term: r.Name.Surname})
	if years := wordKeys(yearsOf(r)...); len(years) > 0 {
		for _, word := range r.Words()[:min(len(r.Words()), 6)] {
			s.fetch(fewRecords/2, years[0], index.Key{Field: index.Surname, Term: word})
			s.fetch(fewRecords/2, append(wordKeys(word), years[0])...)
		}
		s.fetch(2*fewRecords, years...)
	}
	if words := r.Words(); len(words) > 1 {
		for _, cognate := range lexicon.Cognates[words[0]] {
			s.fetch(2, wordKeys(cognate, words[len(words)-1])...)
			s.fetch(2, index.Key{Field: index.Name, Term: index.NameTerm(words[len(words)-1], cognate)})
		}
	}
}

func (s *search) byLooseForenames(r *compare.Reading) {
	forenames := r.Name.Forenames
	for _, surname := range slices.Concat(r.Name.Surnames(), r.Name.Parts) {
		key := index.Key{Field: index.Surname, Term: surname}
		if s.count(s.snapshot, key.Field, surname) == 0 {
			continue
		}
		// The record may have only initials, a longer surname, or the forename in second place.
		names, _ := s.scan(surname, firstLetter(forenames[0]), forenames)
		s.readNames(names, fewRecords/2)
		for _, forename := range forenames {
			if !compare.IsInitial(forename) {
				s.fetch(fewRecords/2, key, index.Key{Field: index.Forename, Term: forename})
			}
		}
	}
}

func (s *search) byNearSurname(r *compare.Reading) {
	typed := r.Name.Surname
	// A surname that many people have is no typo, unless dates may show that it is.
	if len(typed) < 3 || !r.Dates.Known() && s.count(s.snapshot, index.Surname, typed) >= fewRecords {
		return
	}
	near, err := s.snapshot.Near(index.Surname, typed)
	if !s.ok(err) {
		return
	}
	// The likeliest are two letters exchanged, and then the commonest names.
	slices.SortStableFunc(near, func(a, b index.Term) int {
		return cmp.Or(compare.TypoCost(typed, a.Text)-compare.TypoCost(typed, b.Text), b.Count-a.Count)
	})
	for _, surname := range near[:min(len(near), maxNear)] {
		key := index.Key{Field: index.Surname, Term: surname.Text}
		switch {
		case len(s.hits) >= fewRecords && s.best >= good:
			return
		case len(r.Name.Forenames) == 0:
			s.fetch(fewRecords/4, append(wordKeys(surname.Text), key)...)
		default:
			if years := yearsOf(r); len(years) > 0 {
				s.byYears(key, r, years)
			}
			names, _ := s.scan(surname.Text, r.Name.Forenames[0], r.Name.Forenames)
			s.readNames(names, fewRecords/2)
		}
	}
}

// knowsAsPersonal reports whether the text is a short name whose forename many people in the file have, and whose
// surname is in few other headings.
func (s *search) knowsAsPersonal() bool {
	people := s.query.People()
	if !s.people || s.asSubject || len(people) == 0 || !s.query.IsShortName() {
		return false
	}
	name := people[0].Name
	return !lexicon.BodyWords[name.Surname] && !lexicon.ThingWords[name.Surname] && !lexicon.BuildingWords[name.Surname] &&
		s.Uses(name.Surname) <= s.count(s.snapshot, index.Surname, name.Surname) &&
		(compare.IsInitial(name.Forenames[0]) || s.count(s.snapshot, index.Forename, name.Forenames[0]) > s.Uses(name.Forenames[0]))
}
