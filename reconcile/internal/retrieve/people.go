package retrieve

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/reading"
)

const (
	// mostScanned bounds the names looked at in the dictionary, which is far cheaper than reading records.
	mostScanned = 150
	// mostNear bounds the words tried for a misspelt one.
	mostNear = 8
	// bestKnown is how many are read of a crowd of namesakes.
	bestKnown = 16
)

// name is a reading of the value as the index files it.
type name struct {
	*reading.Person
	headings.NameKey
	// years are those of birth and death.
	years []string
}

// peopleSought has each reading, and again with its umlauts spelled out.
func (s *Search) peopleSought() []name {
	if s.names != nil {
		return s.names
	}
	people := s.People()
	s.names = make([]name, 0, len(people))
	for i := range people {
		n := name{Person: &people[i], NameKey: people[i].Parsed.Key()}
		for _, y := range [...]headings.Year{n.Parsed.Dates.Birth, n.Parsed.Dates.Death, s.Birth, s.Death} {
			if y.Known() && len(n.years) < 2 {
				n.years = append(n.years, strconv.Itoa(y.Earliest))
			}
		}
		if n.Surname == "" {
			continue
		}
		s.names = append(s.names, n)
		if plain := headings.Transcribe(n.Parsed.Surname); plain != "" {
			parsed := n.Parsed
			parsed.Surname = plain
			n.NameKey = parsed.Key()
			s.names = append(s.names, n)
		}
	}
	return s.names
}

// goesOn reports whether a subdivision or a title follows what could be a name.
func (s *Search) goesOn() bool {
	people := s.peopleSought()
	return len(people) > 0 && people[0].Parsed.Rest != ""
}

// byName finds everybody who could be the person, or a rival.
func (f *fileSearch) byName() {
	// A name is not the whole of a value that goes on after it.
	if whole := f.whole; f.goesOn() {
		defer func() { f.whole = whole }()
	}
	for i, n := range f.peopleSought() {
		if n.Exchanged {
			continue
		}
		if whole := n.Unspaced(); whole != "" {
			f.readWhole(few, wordKeys(whole)...)
		}
		if n.Undivided() || i == 0 && n.Parsed.Epithet != "" {
			f.byUndividedName(n)
		}
		for _, surname := range n.Surnames() {
			if len(n.Forenames) > 0 {
				f.bySurname(surname, n)
			}
		}
		loneWord := i == 0 && len(n.Forenames) == 0 && len(n.Spoken()) == 1
		if loneWord && !f.Close && (!f.AsSubject || fold.StartsUpper(f.Bare)) {
			f.read(bestKnown, index.Key{Field: index.Surname, Term: n.Surname})
		}
	}
}

func (f *fileSearch) bySurname(surname string, n name) {
	if f.count(index.Surname, surname) == 0 {
		return
	}
	if len(n.years) > 0 && f.byYears(surname, n) {
		f.whole = true
		return
	}
	for _, forenames := range [...][]string{n.Forenames, n.Fuller} {
		// With dates that no namesake has, the surname may still be misspelt.
		if len(forenames) > 0 && f.byForenames(surname, forenames) && len(n.years) == 0 {
			f.whole = true
		}
	}
}

// byYears finds the bearers of a surname who were born or died in the years given. It reports whether one of them has the first forename too.
func (f *fileSearch) byYears(surname string, n name) (found bool) {
	key := index.Key{Field: index.Surname, Term: surname}
	for _, year := range wordKeys(n.years...) {
		if !reading.IsInitial(n.Forenames[0]) {
			_, usable := f.readWhile(few, []index.Key{key, year, {Field: index.Forename, Term: n.Forenames[0]}}, nil)
			found = found || usable
		}
		if !found {
			f.read(4*few, key, year)
		}
	}
	return found
}

// byForenames reads the records whose forenames could be these, the closest first. It reports whether one has the first of them.
func (f *fileSearch) byForenames(surname string, forenames []string) (found bool) {
	first := forenames[0]
	entries, complete := f.scan(surname, first, forenames)
	if !complete && len(forenames) > 1 {
		closer, _ := f.scan(surname, first+" "+firstLetter(forenames[1]), forenames)
		entries = append(closer, entries...)
	}
	for _, other := range reading.OtherForms(first) {
		more, _ := f.scan(surname, other, forenames)
		entries = append(entries, more...)
	}
	if f.readEntries(entries, few) || !complete {
		f.Crowded = true
		keys := []index.Key{{Field: index.Surname, Term: surname}, {Field: index.Forename, Term: first}}
		if reading.IsInitial(first) {
			keys = keys[:1]
		}
		f.read(bestKnown, keys...)
	}
	return slices.ContainsFunc(entries, func(e entry) bool { return e.distance < lacking })
}

func firstLetter(word string) string {
	for i := range word {
		if i > 0 {
			return word[:i]
		}
	}
	return word
}

// entry is a term of the field Name.
type entry struct {
	term string
	distance
}

// distance says in which order entries are read.
type distance uint8

const (
	_ distance = iota // the same forenames
	// spelledOut has a whole name for an initial, and longer a further forename.
	spelledOut
	longer
	// lacking has less than the value: an initial for its first forename, or no word for one of its others.
	lacking
	// otherWord has a nickname, or a forename that is spelled otherwise.
	otherWord
	apart
)

func distanceOf(mine, theirs []string) (d distance) {
	switch a, b := mine[0], theirs[0]; {
	case a == b:
	case reading.IsInitial(a) && strings.HasPrefix(b, a), lexicon.ForenameAbbreviations[a] == b, lexicon.ForenameAbbreviations[b] == a:
		d = spelledOut
	case reading.IsInitial(b) && strings.HasPrefix(a, b):
		d = lacking
	case strings.HasPrefix(a, b), strings.HasPrefix(b, a), reading.KinshipOf(a, b) > reading.Unrelated, slices.Contains(reading.OtherForms(a), b):
		d = otherWord
	default:
		return apart
	}
	// The other forenames of the shorter list must start as some of the longer's do.
	short, long := mine[1:], theirs[1:]
	if len(short) > len(long) {
		short, long, d = long, short, max(d, lacking)
	} else if len(short) < len(long) {
		d = max(d, longer)
	}
	for _, word := range short {
		at := slices.IndexFunc(long, func(other string) bool { return firstLetter(other) == firstLetter(word) })
		if at < 0 {
			return apart
		}
		if long[at] != word {
			d = max(d, spelledOut)
		}
		long = long[at+1:]
	}
	return d
}

// scan lists the surname's entries that start with prefix and are not apart from the forenames.
func (f *fileSearch) scan(surname, prefix string, forenames []string) (entries []entry, complete bool) {
	visited, together, words := 0, strings.Join(forenames, ""), make([]string, 0, 8)
	err := f.Snapshot.Terms(index.Name, index.NameTerm(surname, prefix), func(t index.Term) bool {
		_, theirs, _ := strings.Cut(t.Text, "|")
		words = slices.AppendSeq(words[:0], strings.FieldsSeq(theirs))
		if len(words) != len(forenames) && len(theirs)-len(words) < len(together)+1 && strings.Join(words, "") == together {
			entries = append(entries, entry{t.Text, spelledOut})
		} else if len(words) > 0 {
			if d := distanceOf(forenames, words); d != apart {
				entries = append(entries, entry{t.Text, d})
			}
		}
		visited++
		return visited < mostScanned && len(entries) < 2*few
	})
	return entries, f.OK(err) && visited < mostScanned && len(entries) < 2*few
}

// readEntries reads about limit records, and reports whether it left any that could rival them.
func (f *fileSearch) readEntries(entries []entry, limit int) (crowded bool) {
	slices.SortStableFunc(entries, func(a, b entry) int { return int(a.distance) - int(b.distance) })
	stop := len(f.seen) + limit
	for _, e := range entries {
		if len(f.seen) >= stop || f.read(limit, index.Key{Field: index.Name, Term: e.term}) {
			return e.distance <= max(entries[0].distance, longer)
		}
	}
	return false
}

// byUndividedName finds names that have no surname, by their words.
func (f *fileSearch) byUndividedName(n name) {
	spoken := n.Spoken()
	if len(spoken) == 0 || len(spoken) > 1 && n.Undivided() && slices.ContainsFunc(spoken, func(p reading.Part) bool { return p.Initial }) {
		return
	}
	keys := wordKeys(reading.Keys(spoken)...)
	if n.Parsed.Numeral != "" {
		keys = append(keys, wordKeys(strings.ToLower(n.Parsed.Numeral))...)
	}
	if len(keys) == 1 {
		keys = append(keys, index.Key{Field: index.Surname, Term: spoken[0].Key})
	}
	if f.readWhole(2*few, keys...) && len(spoken) == 1 {
		f.Crowded = true
	}
	years := wordKeys(n.years...)
	for _, year := range years {
		f.read(few, keys[0], year)
	}
	if len(years) == 2 {
		f.read(few, append(years, index.Key{Field: index.Surname, Term: n.Surname})...)
	}
}

// byLooseName allows for forenames that differ more, and then for a typo in the surname.
func (f *fileSearch) byLooseName() {
	people, before := f.peopleSought(), len(f.found)
	if len(people) == 0 {
		return
	}
	for i, n := range people {
		if len(n.Forenames) > 0 && (i == 0 || n.Parsed.Order == headings.Direct) {
			f.byLooseForenames(n)
		}
	}
	n := people[0]
	f.byNearSurname(n)
	if len(f.found) > before && len(n.years) == 0 {
		return
	}
	// Nothing fits: offer what shares a rare word, so that the user sees what there is.
	f.read(few/4, index.Key{Field: index.Surname, Term: n.Surname})
	words := reading.Keys(n.Spoken())
	if years := wordKeys(n.years...); len(years) > 0 {
		for _, word := range words[:min(len(words), few/2)] {
			f.read(few/2, years[0], index.Key{Field: index.Surname, Term: word})
			f.read(few/2, append(wordKeys(word), years[0])...)
		}
		if len(years) == 2 || !fold.IsASCII(n.Surname) {
			f.read(2*few, years...)
		}
	}
	if len(words) > 1 {
		for _, cognate := range lexicon.Cognates[words[0]] {
			f.read(2, wordKeys(cognate, words[len(words)-1])...)
			f.read(2, index.Key{Field: index.Name, Term: index.NameTerm(words[len(words)-1], cognate)})
		}
	}
}

func (f *fileSearch) byLooseForenames(n name) {
	for _, surname := range slices.Concat(n.Surnames(), n.NameKey.Parts) {
		if f.count(index.Surname, surname) == 0 {
			continue
		}
		// The record may have only initials, a longer surname, or the forename in second place.
		entries, _ := f.scan(surname, firstLetter(n.Forenames[0]), n.Forenames)
		f.readEntries(entries, few/2)
		for _, forename := range n.Forenames {
			if !reading.IsInitial(forename) {
				f.read(few/2, index.Key{Field: index.Surname, Term: surname}, index.Key{Field: index.Forename, Term: forename})
			}
		}
	}
}

func (f *fileSearch) byNearSurname(n name) {
	// A surname that many people have is no typo, unless dates may show that it is.
	if len(n.Surname) < 3 || len(n.years) == 0 && f.count(index.Surname, n.Surname) >= few {
		return
	}
	near, err := f.Snapshot.Near(index.Surname, n.Surname)
	f.OK(err)
	// The likeliest are two letters exchanged, and then the commonest names.
	order := func(t index.Term) int {
		if reading.TypoBetween(n.Surname, t.Text) == reading.Exchanged {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(near, func(a, b index.Term) int { return cmp.Or(order(a)-order(b), b.Count-a.Count) })
	for _, surname := range near[:min(len(near), mostNear)] {
		switch {
		case len(n.Forenames) == 0:
			f.read(few/4, append(wordKeys(surname.Text), index.Key{Field: index.Surname, Term: surname.Text})...)
		case len(n.years) > 0 && f.byYears(surname.Text, n):
		default:
			entries, _ := f.scan(surname.Text, n.Forenames[0], n.Forenames)
			f.readEntries(entries, few/2)
		}
	}
}

// takesAsPersonal reports whether the value is a short name and nothing more, which no body or subject would resemble:
// it has an initial or a year of birth, or its words are mostly those of people in this file.
func (f *fileSearch) takesAsPersonal() bool {
	if !f.people || len(f.peopleSought()) == 0 {
		return false
	}
	n := f.peopleSought()[0]
	isOtherWord := func(word string) bool { return lexicon.BodyWords[word] || len(word) > 1 && lexicon.SmallWords[word] }
	bare := n.Parsed.Epithet+n.Parsed.Qualifier+n.Parsed.Rest == ""
	if !bare || len(n.Forenames) == 0 || len(n.Forenames) > 3 || slices.ContainsFunc(n.Forenames, isOtherWord) {
		return false
	}
	first, last, inverted := n.Forenames[0], n.Forenames[len(n.Forenames)-1], n.Parsed.Order == headings.Inverted
	if len(n.NameKey.Parts) == 0 && (inverted && n.Parsed.Dates.Birth.Known() || reading.IsInitial(last) && (inverted || !reading.IsInitial(first))) {
		return true
	}
	if f.AsSubject || lexicon.BodyWords[n.Surname] || lexicon.ThingWords[n.Surname] || lexicon.BuildingWords[n.Surname] {
		return false
	}
	return f.Uses(n.Surname) <= f.count(index.Surname, n.Surname) && (reading.IsInitial(first) || f.count(index.Forename, first) > f.Uses(first))
}
