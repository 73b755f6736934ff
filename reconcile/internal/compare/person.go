package compare

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// person is what a record says in all its forms.
type person struct {
	record  *authorities.Record
	heading Reading
	dates   headings.Dates
}

// againstPerson compares nothing if the heading turns out to name a person's work.
func (q *Query) againstPerson(r *authorities.Record, file File) (best Evidence, work bool) {
	parsed := headings.ParsePersonHeading(r.Heading)
	if namesWork(r.Heading, &parsed) {
		return best, true
	}
	if parsed.Fuller == "" {
		parsed.Fuller = r.FullerForm
	}
	p := &person{record: r, heading: newReading(parsed), dates: parsed.Dates}
	if r.Birth != "" || r.Death != "" {
		p.dates = fill(p.dates, headings.Dates{Birth: headings.ParseYear(r.Birth), Death: headings.ParseYear(r.Death)})
	}
	heading := personForm{text: r.Heading, reading: p.heading}
	best = q.againstPersonForm(heading.complete(r), &p.heading, p)
	best = q.againstVariants(best, p)
	if people := q.People(); best.Score() < 40 && len(people) > 0 {
		best = better(best, byDatesAlone(&people[0], p))
	}
	if best.Found() {
		q.weighItem(&best, p, file)
	}
	return best, false
}

// namesWork reports whether a heading goes on after the person, with a title or a subdivision.
func namesWork(heading string, parsed *headings.Person) bool {
	if parsed.Rest != "" {
		_, after, _ := strings.Cut(heading, parsed.Dates.Text)
		return strings.HasPrefix(after, ". ") || strings.HasPrefix(after, " ") || strings.Contains(after, "--")
	}
	_, forenames, _ := strings.Cut(heading, ",")
	return strings.Contains(forenames, "--") && !parsed.Dates.Known() || sentenceEnd(forenames) > 0
}

// byDatesAlone offers someone with the query's dates, who may be the same person
// under a name in another script or language.
func byDatesAlone(q *Reading, p *person) Evidence {
	facts := compareDates(q.Dates, p.dates)
	otherScript := p.heading.Name.Surname != "" && (q.Name.Surname[0] < 0x80) != (p.heading.Name.Surname[0] < 0x80)
	if facts.Barred() || !facts.Has(BirthAgrees, DeathAgrees) || !otherScript && (!facts.Has(BirthAgrees) || !facts.Has(DeathAgrees)) {
		return Evidence{}
	}
	facts.Add(NameDiffers)
	dates := unlikeness(strings.Fields(headings.Key(q.Dates.Text)), strings.Fields(headings.Key(p.dates.Text)))
	return Evidence{Facts: facts, Unlike: 0.2*unlikeness(q.Words(), p.heading.Words()) + 0.2*dates}
}

// isOtherName reports whether a variant in the heading's script is unlike it.
// VIAF lists pseudonyms and real names as variants of each other.
func isOtherName(variant, heading *Reading) bool {
	a, b := variant.Words(), heading.Words()
	if len(a) == 0 || len(b) == 0 || (a[0][0] < 0x80) != (b[0][0] < 0x80) {
		return false
	}
	return !slices.ContainsFunc(a, func(word string) bool {
		return likeness(word, b[0]) > 0 || heading.Order == headings.Undivided && likeness(word, b[len(b)-1]) > 0
	})
}

// againstPersonForm compares one form, of which parsed is the plain reading.
func (q *Query) againstPersonForm(form *personForm, parsed *Reading, p *person) Evidence {
	best := q.againstReading(parsed, p)
	if form.transcribed != nil && !best.Has(SameName) {
		best = better(best, q.againstReading(form.transcribed, p))
	}
	if form.direct != nil {
		if e := q.againstReading(form.direct, p); e.Score() >= best.Score()-Margin {
			best = e
		}
	}
	if best.Found() && !best.Has(Transcribed) && q.hasAccentsBeyond(form.text) {
		best.Add(OtherAccents)
	}
	// A key has lost the comma that tells Scott Simon from "Scott, Simon", and the dash of the dates.
	if form.key != q.Key || best.Has(SurnameFirst, DatesDiffer, DatesNear) && q.Text != form.text {
		return best
	}
	// The very same words: whatever the parser made of them, they differ in nothing.
	same := Evidence{Facts: q.sameForm(form.text), Name: best.Name}
	if same.Name == nil {
		same.Name = &Agreement{Surname: parsed.Name.Surname, Undivided: true}
	}
	if parsed.Qualifier != "" {
		same.Add(AdditionAgrees)
	}
	for _, f := range [...]Fact{
		BirthAgrees, DeathAgrees, ActiveAgrees, AdditionAgrees, SuffixAgrees, SingleInitial, OtherAccents, SurnameOnly, DatesDiffer, DatesNear, RecordUndated,
	} {
		if best.Has(f) {
			same.Add(f)
		}
	}
	return same
}

// againstReading tries each of the query's readings on one form.
func (q *Query) againstReading(form *Reading, p *person) (best Evidence) {
	people := q.People()
	for i := range people {
		mine := &people[i]
		var e Evidence
		if mine.Order != headings.Undivided && form.Order != headings.Undivided {
			e = compareDivided(mine, form, p)
		}
		if !e.Has(SameName) && (mine.Order == headings.Undivided || i == 0 && (form.Order == headings.Undivided || mine.Dates.Known())) {
			e = better(e, compareUndivided(mine, form, p))
		}
		if e.Found() {
			e.Join(mine.facts)
			e.Join(form.facts)
			dates := fill(form.Dates, p.dates)
			if e.Join(compareDates(mine.Dates, dates)); e.Has(DatesDiffer) {
				e.Unlike += yearsApart(mine.Dates, dates)
			}
			e.Join(compareQualifiers(mine, form, p))
			if e.Has(SurnameOnly) && e.Has(BirthAgrees) && e.Has(DeathAgrees) {
				e.Remove(SurnameOnly)
				e.Add(SurnameAndDates)
			}
			best = better(best, e)
		}
	}
	return best
}

// compareDivided compares two names that have a surname and forenames.
func compareDivided(q, form *Reading, p *person) Evidence {
	facts, ok := compareSurnames(q.Name, form.Name)
	if !ok {
		return Evidence{}
	}
	forenames, shared := compareForenames(q, form, &p.heading)
	if guessed := facts.Guesses() > 0 || facts.Has(Doubtful); guessed && forenames.Has(ForenameDiffers) {
		return Evidence{}
	} else if guessed && (forenames.Guesses() > 0 || forenames.Has(Doubtful)) {
		facts.Add(TwoGuesses)
	}
	facts.Join(forenames)
	facts.AddIf(q.Name.Filed == form.Name.Filed && q.Surname != form.Surname && headings.Key(q.Surname) != headings.Key(form.Surname), Respaced)
	if len(shared) == 1 && IsInitial(shared[0]) {
		facts.Add(SingleInitial)
	}
	if !facts.Has(ForenameDiffers, SurnameOnly, Misspelt, Exchanged, Doubtful, PartOfSurname) {
		facts.Add(SameName)
	}
	facts.Join(compareMarks(q.Suffix, cmp.Or(form.Suffix, p.heading.Suffix)))
	if q.isMrs() != (form.isMrs() || p.heading.isMrs()) && len(shared) > 0 && !lexicon.WomensNames[shared[0]] {
		facts.Add(Mrs)
	}
	facts.Join(compareEpithets(q, form, &p.heading))
	return Evidence{Facts: facts, Name: &Agreement{Surname: form.Name.Surname, Others: shared}}
}

func compareSurnames(q, r headings.NameKey) (Facts, bool) {
	switch {
	case q.Particles+q.Surname == r.Particles+r.Surname || q.Filed == r.Filed && q.Particles == r.Particles:
		return Facts{}, true
	case q.Filed == r.Filed:
		return Of(ParticleOmitted), true
	case q.Surname == r.Surname && (isArticle(q.Particles) || isArticle(r.Particles)):
		return Of(ParticleOmitted), true
	case q.Surname == r.Surname, slices.Contains(q.Parts, r.Surname), slices.Contains(r.Parts, q.Surname):
		// De Long is not Long, and García Márquez is not every García.
		return Of(PartOfSurname), true
	}
	a, b := q.Surname, r.Surname
	_, ok := typo(a, b)
	if !ok && (q.Particles != "" || r.Particles != "") {
		a, b = q.Particles+a, r.Particles+b
		_, ok = typo(a, b)
	}
	if !ok {
		return Facts{}, false
	}
	return Of(guessAt(a, b)), true
}

func isArticle(particles string) bool { return particles == "al" || particles == "el" }

func compareForenames(q, form, heading *Reading) (Facts, []string) {
	mine, written := q.forenames(), form.Name.Forenames
	if len(mine) == 0 || len(written) == 0 {
		return Of(SurnameOnly), nil
	}
	if slices.Equal(mine, written) && len(q.Name.Fuller) == 0 {
		return Facts{}, mine
	}
	// The initials of a variant stand for the heading's forenames, and for no others.
	theirs := form.forenames()
	if form != heading {
		theirs = spellOut(theirs, heading.forenames())
	}
	mine, abbreviated := q.expand(mine, theirs, form.Name.Fuller)
	facts, shared := Forenames(mine, theirs)
	facts.AddIf(abbreviated, Abbreviated)
	if slices.Equal(q.Name.Forenames, written) {
		facts.Remove(RecordInitials, MiddleInitial)
	}
	switch mineFull, theirsFull := q.Name.Fuller, form.Name.Fuller; {
	case len(mineFull) > 0 && len(theirsFull) > 0:
		if fuller, common := Forenames(mineFull, theirsFull); fuller.Has(ForenameDiffers) || fuller.Cost() <= facts.Cost() {
			return fuller, common
		}
	case len(theirsFull) > 0:
		if fuller, common := Forenames(mine, theirsFull); fuller.Cost() < facts.Cost() {
			return fuller, common
		}
	case len(mineFull) > 0:
		if fuller, common := Forenames(mineFull, theirs); fuller.Cost() < facts.Cost() {
			return fuller, common
		}
	}
	return facts, shared
}

// compareMarks compares suffixes or numerals.
func compareMarks(q, r string) Facts {
	switch {
	case q == r && q == "":
		return Facts{}
	case q == r:
		return Of(SuffixAgrees)
	case q == "":
		return Of(SuffixOmitted)
	case r == "":
		return Of(ExtraSuffix)
	}
	return Of(SuffixDiffers)
}

// compareEpithets weighs what follows the forenames: "Sir", "of Norwich".
func compareEpithets(q, form, heading *Reading) (facts Facts) {
	if q.Epithet+form.Epithet+heading.Epithet == "" && len(q.Titles)+len(form.Titles)+len(heading.Titles) == 0 {
		return facts
	}
	additions := func(r *Reading) []string {
		return slices.Concat(r.dignities(), slices.DeleteFunc(headings.NameTerms(r.Epithet), headings.IsTitle))
	}
	mine, theirs := additions(q), slices.Concat(additions(form), additions(heading))
	shared := slices.ContainsFunc(mine, func(word string) bool { return slices.Contains(theirs, word) })
	switch extra := slices.ContainsFunc(mine, func(w string) bool { return !lexicon.Dignities[w] && !slices.Contains(theirs, w) }); {
	case extra:
		facts.Add(ExtraAddition)
	case shared:
		facts.Add(AdditionAgrees)
	case len(theirs) > 0:
		facts.Add(AdditionOmitted)
	}
	return facts
}

// compareQualifiers weighs what stands in parentheses and is no fuller form.
func compareQualifiers(q, form *Reading, p *person) Facts {
	theirs := cmp.Or(form.Qualifier, p.heading.Qualifier)
	if q.Qualifier == "" && theirs == "" {
		return Facts{}
	}
	mine, theirs := headings.Key(q.Qualifier), headings.Key(theirs)
	switch {
	case mine == theirs:
		return Of(AdditionAgrees)
	case isPersona(mine) || isPersona(theirs) && (mine != "" || strings.Contains(theirs, "spirit")):
		return Of(AdditionDiffers)
	case isPersona(theirs):
		return Of(Unqualified)
	case mine == "":
		return Of(AdditionOmitted)
	case slices.ContainsFunc(p.record.Occupations, func(o string) bool { return headings.Bag(o) == headings.Bag(mine) }):
		return Of(AdditionAgrees)
	}
	return Of(ExtraAddition)
}

// isPersona knows the qualifiers of those who only share a real person's name.
func isPersona(qualifier string) bool {
	return strings.Contains(qualifier, "spirit") && !strings.Contains(qualifier, "spiritual") || strings.Contains(qualifier, "character")
}
