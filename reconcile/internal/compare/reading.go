package compare

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// Reading is a personal name, parsed and folded.
type Reading struct {
	headings.Person
	Name headings.NameKey
	// facts come with the reading, whatever it is compared with.
	facts Facts
	words []string
}

func newReading(p headings.Person) Reading { return Reading{Person: p, Name: p.Key()} }

// People are the query's readings as a personal name, the likeliest first.
func (q *Query) People() []Reading {
	if q.asPeople {
		return q.people
	}
	q.asPeople = true
	name, facts := cutNameFrom(q.Text)
	q.addPeople(name, facts)
	// M. may be Monsieur.
	if rest, ok := strings.CutPrefix(name, "M. "); ok && len(q.people) > 0 && len(q.people[0].Name.Forenames) == 1 {
		q.addPeople(rest, facts)
	}
	if m := findIf(strings.Contains(name, "v."), shortParticle, name); m != nil {
		q.addPeople(m[1]+" von "+m[2], facts)
	}
	if m := findIf(strings.IndexByte(name, ' ') == strings.IndexByte(name, ',')-2, commaForStop, name); m != nil {
		q.addPeople(m[1]+". "+m[2], facts)
	}
	// Fr. may be Franz, as well as Father.
	if rest, ok := strings.CutPrefix(name, "Fr. "); ok && !strings.Contains(rest, " ") {
		q.addPeople("F. "+rest, facts)
	}
	if plain := headings.Transcribe(name); plain != "" {
		facts.Add(Transcribed)
		q.addPeople(plain, facts)
	}
	return q.people
}

// findIf spares the pattern where a cheap sign of it is missing.
func findIf(likely bool, pattern *regexp.Regexp, text string) []string {
	if !likely {
		return nil
	}
	return pattern.FindStringSubmatch(text)
}

// shortParticle is the "v." of "C. M. v. Weber".
var shortParticle = regexp.MustCompile(`^(.*\b\pL\.) ?v\. ?(\p{Lu}.*)$`)

// commaForStop is the typo of "John D, Birch".
var commaForStop = regexp.MustCompile(`^(\p{Lu}\p{Ll}+ \p{Lu}), (\p{Lu}\pL+)$`)

// expand spells out the forenames that a full stop shows to be cut short, as the record's. Two letters count as an initial.
func (r *Reading) expand(mine, theirs, fuller []string) (_ []string, expanded bool) {
	for i, word := range mine {
		if len(word) < 2 || lexicon.ForenameAbbreviations[word] != "" || !strings.Contains(r.Forenames, ".") || !strings.Contains(strings.ToLower(r.Forenames), word+".") {
			continue
		}
		known := slices.Concat(theirs, fuller)
		if at := slices.IndexFunc(known, func(full string) bool { return len(full) > len(word) && strings.HasPrefix(full, word) }); at >= 0 {
			mine, expanded = slices.Clone(mine), true
			if mine[i] = known[at]; len(word) == 2 {
				mine[i] = word[:1]
			}
		}
	}
	return mine, expanded
}

// IsShortName reports whether the text reads as a surname and up to three forenames, and nothing more.
func (q *Query) IsShortName() bool {
	r := &q.People()[0]
	return len(r.Name.Forenames) > 0 && len(r.Name.Forenames) <= 3 && r.Epithet+r.Qualifier == "" && !r.facts.Has(ExtraText, SeveralNames) &&
		!slices.ContainsFunc(r.Name.Forenames, func(word string) bool { return lexicon.BodyWords[word] || len(word) > 1 && lexicon.SmallWords[word] })
}

// IsPlainlyPersonal reports whether the text is a short name with an initial or a year of birth, and nothing more.
func (q *Query) IsPlainlyPersonal() bool {
	people := q.People()
	if len(people) == 0 {
		return false
	}
	r := &people[0]
	short := len(r.Name.Parts) == 0 && len(r.Name.Forenames) > 0 && len(r.Name.Forenames) <= 2 && r.Epithet+r.Qualifier == ""
	initial := short && IsInitial(r.Name.Forenames[len(r.Name.Forenames)-1]) && (r.Order == headings.Inverted || !IsInitial(r.Name.Forenames[0]))
	return !r.facts.Has(ExtraText) && (initial || short && r.Order == headings.Inverted && r.Dates.Birth.Known())
}

func (q *Query) addPeople(text string, facts Facts) {
	for i, p := range headings.ParsePerson(text) {
		r := newReading(p)
		if r.Name.Surname == "" {
			continue
		}
		r.facts = facts
		r.Dates = fill(r.Dates, headings.Dates{Birth: q.Birth, Death: q.Death})
		switch {
		case p.Order == headings.SurnameFirst:
			r.facts.Add(SurnameFirst)
		case p.Order == headings.Direct && i > 0 && q.people != nil && q.people[0].Order == headings.Inverted:
			r.facts.Add(Reordered)
		case p.Order == headings.Direct:
			r.facts.Add(DirectOrder)
		}
		if p.Rest != "" {
			r.facts.Add(ExtraText)
		}
		q.people = append(q.people, r)
	}
}

// cutNameFrom takes off a subdivision or a work's title, and notices a list of names.
func cutNameFrom(text string) (name string, facts Facts) {
	name = text
	if parts := headings.SplitSubject(text); len(parts) > 1 {
		// A dash may also set off the dates: "Twain, Mark -- 1835-1910".
		if before, dates, after := headings.CutDates(parts[1]); len(parts) > 2 || !dates.Known() || headings.Key(before+after) != "" {
			name = parts[0]
			facts.Add(ExtraText)
		}
	}
	if comma := strings.IndexByte(name, ','); comma > 0 {
		if at := sentenceEnd(name[comma:]); at > 0 {
			name = name[:comma+at]
			facts.Add(ExtraText)
		}
	}
	bare := strings.ToLower(headings.Unqualified(name))
	if strings.ContainsAny(strings.Trim(bare, "; |"), ";|&") || strings.Contains(bare, " et al") || nametoken.AreTwoPeople(name) ||
		strings.Contains(bare, " and ") && !strings.Contains(bare, " of ") && !strings.Contains(bare, " by ") {
		facts.Add(SeveralNames)
	}
	return name, facts
}

// sentenceEnd finds a full stop that ends a whole word and is followed by another, or returns 0.
func sentenceEnd(text string) int {
	for at := 0; ; at++ {
		next := strings.Index(text[at:], ". ")
		if next < 0 {
			return 0
		}
		at += next
		word := headings.Key(text[strings.LastIndexAny(text[:at], " .(,")+1 : at])
		rest := strings.TrimLeft(text[at+1:], " ")
		whole := len([]rune(word)) > 3 && !fold.HasDigit(word) && lexicon.ForenameAbbreviations[word] == "" && !headings.IsTitle(word) && word != "cent"
		if before, _, _ := headings.CutDates(rest); whole && len(headings.Key(before)) > 3 && rest[0] != '(' && (rest[0] < 'a' || rest[0] > 'z') {
			return at
		}
	}
}

// forenames are the reading's, with initials spelled out where it knows how.
func (r *Reading) forenames() []string { return spellOut(r.Name.Forenames, r.Name.Fuller) }

// Words are all the name's words but particles and titles, for names that have no surname.
// Callers must not change the slice.
func (r *Reading) Words() []string {
	if r.words == nil {
		r.words = r.findWords()
	}
	return r.words
}

func (r *Reading) findWords() []string {
	// Forenames are kept whole, because the initials A., D. and L. spell particles.
	first, second := nameWords(r.Surname), r.Name.Forenames
	if r.Order == headings.Direct {
		first, second = second, first
	}
	words := slices.Concat(first, second, headings.NameTerms(r.Epithet))
	if r.Order != headings.Undivided { // King and Earl are surnames too
		return slices.Concat(first, second, slices.DeleteFunc(headings.NameTerms(r.Epithet), headings.IsTitle))
	}
	if bare := slices.DeleteFunc(slices.Clone(words), headings.IsTitle); len(bare) > 0 {
		return bare
	}
	return words
}

// nameWords is headings.NameTerms, but keeps the initials of "L.A. Franzen".
func nameWords(name string) (words []string) {
	for word := range strings.FieldsSeq(strings.ReplaceAll(name, ".", ". ")) {
		if key := headings.Key(word); IsInitial(key) && strings.ToLower(word) != word {
			words = append(words, key)
		} else {
			words = append(words, headings.NameTerms(word)...)
		}
	}
	return words
}

// dignities are the titles that tell namesakes apart, as Pope and Saint do and Dr. does not.
func (r *Reading) dignities() (titles []string) {
	text := strings.Join(r.Titles, " ") + " " + r.Epithet
	if r.Order == headings.Undivided {
		text += " " + r.Surname
	}
	for word := range strings.FieldsSeq(headings.Key(text)) {
		if word == "st" || word == "ste" {
			word = "saint"
		}
		if lexicon.Dignities[word] {
			titles = append(titles, word)
		}
	}
	return titles
}

func (r *Reading) isMrs() bool {
	return slices.ContainsFunc(r.Titles, func(title string) bool {
		return lexicon.WifeTitles[headings.Key(title)]
	})
}
