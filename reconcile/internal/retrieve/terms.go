package retrieve

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/reading"
)

// mostTerms bounds the words of a value that are looked up one by one.
const mostTerms = 24

func bagKey(terms []string) index.Key {
	sorted := append(make([]string, 0, 16), terms...)
	slices.Sort(sorted)
	return index.Key{Field: index.Bag, Term: strings.Join(sorted, " ")}
}

func wordKeys(words ...string) []index.Key {
	keys := make([]index.Key, len(words))
	for i, word := range words {
		keys[i] = index.Key{Field: index.Word, Term: word}
	}
	return keys
}

func lengthKey(terms int) index.Key { return index.Key{Field: index.Length, Term: strconv.Itoa(terms)} }

// sought is the value's terms as the index has them.
func (s *Search) sought() []string {
	if s.terms == nil {
		s.terms = headings.Terms(s.Bare)
	}
	return s.terms
}

// byTerms finds bodies, places, subjects and titles that have the value's words, or those of one of its units.
func (f *fileSearch) byTerms() {
	terms := f.sought()
	if f.readWhole(2*few, bagKey(terms)) {
		f.Crowded = true
	}
	// The places that are abbreviated outside parentheses are spelled out only in the reading.
	spelled := reading.Telling(f.Phrase().Terms)
	if !slices.Equal(spelled, terms) {
		f.readWhole(few, bagKey(spelled))
	}
	if f.HasForm(f.Key) && f.whole {
		return
	}
	if bare := headings.Unqualified(f.Bare); bare != f.Bare && bare != "" {
		f.read(few, bagKey(headings.Terms(bare)))
	}
	if place := headings.ParsePlace(f.Bare); len(place.Within) > 0 {
		name := headings.Terms(place.Name)
		if n := len(name) - 1; n > 0 && name[n] == "company" {
			name[n] = "county"
		}
		f.byNameWithin(name, without(spelled, name))
	}
	if f.Snapshot.Authority() == authorities.LCSH && strings.Contains(f.Bare, "--") {
		return
	}
	for _, unit := range f.units() {
		f.byNameWithin(unit, without(spelled, unit))
	}
	for _, title := range titlesIn(f.Bare) {
		f.byNameWithin(headings.Terms(title), terms[:min(len(terms), 1)])
	}
}

// units lists the terms under which the value's bodies may be filed: each end of the whole, and each piece.
func (s *Search) units() (units [][]string) {
	const longestName = 12
	var all []string
	var starts []int
	for _, piece := range s.Phrase().Pieces() {
		if terms := reading.Telling(piece); !piece[0].Aside && !lexicon.LegalForms[terms[0]] {
			starts, all, units = append(starts, len(all)), append(all, terms...), append(units, terms)
		}
	}
	if len(units) == 1 {
		units = nil
	}
	for at := max(len(all)-longestName, 0); at < len(all)-1; at++ {
		if at == 0 || at != starts[len(starts)-1] {
			units = append(units, all[at:])
		}
	}
	// A name may have commas of its own, and stand before its parents.
	for i := 2; i < len(starts) && starts[i] <= longestName; i++ {
		units = append(units, all[:starts[i]])
	}
	return units
}

// titlesIn lists the ends of a text that may be a work's title after its author.
func titlesIn(text string) (titles []string) {
	const most = 4
	if _, dates, after := headings.CutDates(text); dates.Known() && len(after) > 2 {
		titles = append(titles, after)
	}
	for found := true; found && len(titles) < most; {
		if _, text, found = strings.Cut(text, ". "); found {
			titles = append(titles, text)
		}
	}
	return titles
}

// byNameWithin reads the records with this name of their own. If there are many, it narrows them by the words around the name, the rarest first.
func (f *fileSearch) byNameWithin(name, around []string) {
	if len(name) == 0 {
		return
	}
	keys := []index.Key{bagKey(name)}
	if f.count(index.Bag, keys[0].Term) <= few {
		f.read(few, keys...)
		return
	}
	f.read(few/4, keys...)
	// A unit may be established directly under the highest body.
	for _, word := range f.rarest(around) {
		if narrowed := append(slices.Clip(keys), wordKeys(word)...); f.read(few, narrowed...) {
			keys = narrowed
		}
	}
}

// rarest sorts the words that the file has by how few records have them.
func (f *fileSearch) rarest(words []string) (known []string) {
	for _, word := range words[:min(len(words), mostTerms)] {
		if f.Uses(word) > 0 && !slices.Contains(known, word) {
			known = append(known, word)
		}
	}
	slices.SortStableFunc(known, func(a, b string) int { return cmp.Compare(f.Uses(a), f.Uses(b)) })
	return known
}

// byWords allows for a typo or a lost space, and failing that for other words.
func (f *fileSearch) byWords() {
	terms := f.sought()
	terms = terms[:min(len(terms), mostTerms)]
	known := f.rarest(terms)
	unknown := without(terms, known)
	if len(unknown) == 0 && len(terms) > 1 && !f.Close && f.Uses(known[0]) < few {
		unknown = known[:1] // a typo may spell a rare word
	}
	if len(unknown) == 1 { // only one typo is ever corrected
		f.byCorrecting(terms, unknown[0], !slices.Contains(known, unknown[0]))
	}
	for i := 1; i < len(terms); i++ {
		f.readWhole(few, bagKey(slices.Concat(terms[:i-1], []string{terms[i-1] + terms[i]}, terms[i+1:])))
	}
	if !f.whole && !f.Close {
		f.bySomeWords(terms, known)
	}
}

func (f *fileSearch) byCorrecting(terms []string, word string, unheardOf bool) {
	const longestPart = 16
	for _, meant := range f.nearWords(word) {
		corrected := slices.Clone(terms)
		corrected[slices.Index(terms, word)] = meant
		if !unheardOf {
			f.read(few, bagKey(corrected))
			continue
		}
		f.readWhole(few, bagKey(corrected))
		f.read(few/2, append(wordKeys(corrected...), lengthKey(len(terms)+1))...)
	}
	// The word may be two that have lost their space.
	for at := 2; unheardOf && at < min(len(word)-1, longestPart); at++ {
		f.readWhole(few, index.Key{Field: index.Form, Term: strings.Replace(f.Key, word, word[:at]+" "+word[at:], 1)})
	}
}

// bySomeWords finds what resembles the value. known is its words that the file has, the rarest first.
func (f *fileSearch) bySomeWords(terms, known []string) {
	f.read(few, index.Key{Field: index.Stems, Term: headings.Stems(terms)})
	for more := 1; more <= 2 && len(known) > 0; more++ {
		f.read(2*few, append(wordKeys(known...), lengthKey(len(terms)+more))...)
	}
	f.byPrefix()
	for i := 0; i < len(terms) && len(terms) > 1; i++ {
		f.read(few/2, bagKey(slices.Delete(slices.Clone(terms), i, i+1)))
	}
	const mostWords = 5
	before := len(f.seen)
	for n := min(len(known), mostWords); n > 0 && len(f.seen)-before < few; n-- {
		f.read(few, wordKeys(known[:n]...)...)
		// The rarest word may be the very one that the heading lacks.
		if n > 1 && n < len(known) {
			f.read(few, wordKeys(known[1:n+1]...)...)
		}
	}
}

// byPrefix reads the shortest of the forms that start with the value.
func (f *fileSearch) byPrefix() {
	var forms []string
	f.OK(f.Snapshot.Terms(index.Form, f.Key+" ", func(t index.Term) bool {
		forms = append(forms, t.Text)
		return len(forms) < mostScanned
	}))
	slices.SortStableFunc(forms, func(a, b string) int { return strings.Count(a, " ") - strings.Count(b, " ") })
	for _, form := range forms[:min(len(forms), few/2)] {
		f.read(2, index.Key{Field: index.Form, Term: form})
	}
}

// nearWords lists the commonest words that are one typo away.
func (f *fileSearch) nearWords(word string) []string {
	if len(word) < index.MinSlipLetters || fold.HasDigit(word) {
		return nil
	}
	near, err := f.Snapshot.Near(index.Word, word)
	f.OK(err)
	slices.SortStableFunc(near, func(a, b index.Term) int { return b.Count - a.Count })
	words := make([]string, min(len(near), mostNear))
	for i := range words {
		words[i] = near[i].Text
	}
	return words
}

func without(words, except []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(except, word) })
}
