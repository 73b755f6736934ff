package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/lifetime"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// Person is what a comparison of personal names leaves for the weighing.
type Person struct {
	// Dates are the record's, from its heading and its own fields.
	Dates headings.Dates
	// Heading is the record's, read as a name.
	Heading *reading.Person
	Shared
}

// Shared is the part of a name that value and record have in common, from which its frequency is reckoned.
type Shared struct {
	// Surname is, for a name that has none, its first word.
	Surname string
	// Others are the forenames or initials; for a name without a surname, its other words.
	Others              []string
	Undivided, Numbered bool
	// Qualified is set if the record adds a qualifier that the value lacks.
	Qualified bool
}

// named is a record of a person, read once for all its forms.
type named struct {
	*authorities.Record
	heading reading.Person
	dates   headings.Dates
}

// againstPerson compares nothing if the heading turns out to name a person's work.
func (q *Query) againstPerson(r *authorities.Record) (best Comparison, isWork bool) {
	text := reading.Cut(r.Heading)
	n := &named{Record: r, heading: reading.PersonForm(&text)}
	if namesWork(r.Heading, &n.heading.Parsed) {
		return best, true
	}
	n.dates = fill(n.heading.Parsed.Dates, lifetime.Dates(r))
	best = q.againstPersonForm(n, &n.heading, false)
	best = q.againstVariants(best, n)
	if !best.Found() || best.Features.Has(feature.Similar) {
		best.keep(q.byDatesAlone(n))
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
	return strings.Contains(forenames, "--") && !parsed.Dates.Known() || reading.SentenceEnd(forenames) > 0
}

// namePair is one reading of the value against one form of a person.
type namePair struct {
	*ledger
	query        *Query
	record       *named
	mine, theirs *reading.Person
	shared       Shared
}

// againstPersonForm tries each of the value's readings on one form.
func (q *Query) againstPersonForm(n *named, form *reading.Person, variant bool) (best Comparison) {
	people, triedWhole := q.People(), false
	for i := range people {
		p := namePair{query: q, record: n, mine: &people[i], theirs: form}
		var alike bool
		switch whole := p.mine.Undivided() || form.Undivided(); {
		case !whole:
			alike = p.divided()
		case !triedWhole || p.mine.Undivided() || p.mine.Parsed.Titles != nil:
			alike, triedWhole = p.undivided(), true
		}
		if !alike {
			continue
		}
		c := p.comparison()
		q.finish(&c, n.Record, variant)
		if best.keep(c); best.Features.Has(feature.SameName) && !best.Features.Vetoed() {
			break
		}
	}
	return best
}

func (p *namePair) start() { p.ledger = p.query.open(p.record.Record, p.theirs.Text) }

// comparison accounts for all that stands around the name proper, and closes the ledger.
func (p *namePair) comparison() Comparison {
	p.dates()
	p.suffixes()
	p.titles()
	p.particles()
	p.epithets()
	p.qualifiers()
	p.rolesAndRest()
	p.close(telling)
	f := &p.features
	guessed := f.Has(feature.Misspelt, feature.LettersExchanged, feature.DoubtfulSpelling, feature.PartOfSurname)
	f.AddIf(!guessed && !f.Has(feature.ForenameDiffers, feature.SurnameOnly, feature.Similar), feature.SameName)
	f.AddIf(f.Has(feature.SurnameOnly) && f.Has(feature.BirthAgrees) && f.Has(feature.DeathAgrees), feature.SurnameAndDates)
	f.AddIf(f.Vetoed() && !f.Conflicts() && p.query.HasSeveralNames(), feature.SeveralNames)
	f.AddIf(p.hasPhraseAround(), feature.WordsAround)
	return Comparison{*f, p.theirs.Text.Text, &Person{p.record.dates, &p.record.heading, p.shared}, p.ledger}
}

// hasPhraseAround reports whether the words that the record lacks have a linking word among them: "Follower of", "(workshop of)".
func (p *namePair) hasPhraseAround() bool {
	return p.features.Vetoed() && slices.ContainsFunc(p.claims, func(c claim) bool {
		added := c.difference.Row().Veto && c.form.empty()
		return added && !c.value.empty() && len(p.value.Words[c.value.last].Key) > 1 && lexicon.SmallWords[p.value.Words[c.value.last].Key]
	})
}

// divided compares two names that have a surname and forenames. It reports whether they are alike at all.
func (p *namePair) divided() bool {
	if !p.surnames() {
		return false
	}
	surnameGuessed := p.features.Has(feature.Misspelt, feature.LettersExchanged, feature.DoubtfulSpelling, feature.PartOfSurname)
	forenames := p.forenames()
	if surnameGuessed && forenames.Has(feature.ForenameDiffers) {
		return false
	}
	forenameGuessed := forenames.Vetoed() || forenames.Has(feature.Misspelt, feature.LettersExchanged, feature.FirstOmitted)
	p.features.AddIf(surnameGuessed && forenameGuessed, feature.TwoGuesses)
	p.features.AddIf(len(p.shared.Others) == 1 && reading.IsInitial(p.shared.Others[0]), feature.SingleInitial)
	switch {
	case p.mine.Exchanged:
		p.features.Add(feature.PartsExchanged)
	case p.mine.Recut:
		p.features.Add(feature.Reordered)
	case p.mine.Parsed.Order == p.theirs.Parsed.Order:
	case p.mine.Parsed.Order == headings.SurnameFirst:
		p.features.Add(feature.SurnameFirst)
	case p.mine.Parsed.Order == headings.Direct:
		p.features.Add(feature.DirectOrder)
	}
	return true
}

func runOf(parts ...reading.Part) run {
	if len(parts) == 0 || parts[0].First < 0 {
		return nothing
	}
	return run{parts[0].First, parts[len(parts)-1].Last}
}

// claimParts claims parts one by one, for they need not adjoin.
func (p *namePair) claimParts(difference feature.ID, mine, theirs []reading.Part) {
	for i := range max(len(mine), len(theirs)) {
		value, form := nothing, nothing
		if len(mine) > 0 {
			value = runOf(mine[min(i, len(mine)-1)])
		}
		if len(theirs) > 0 {
			form = runOf(theirs[min(i, len(theirs)-1)])
		}
		p.claim(difference, value, form)
	}
}

// free lists the parts with this label that nothing has claimed yet.
func free(s *side, name *reading.Person, label reading.Label) (parts []reading.Part) {
	for _, part := range name.Parts {
		if part.Label == label && s.isFree(part.First) {
			parts = append(parts, part)
		}
	}
	return parts
}

// pairEqual pairs the free parts of a label that have the same keys, and gives the rest.
func (p *namePair) pairEqual(label reading.Label) (paired int, mine, theirs []reading.Part) {
	theirs = free(&p.form, p.theirs, label)
	for _, part := range free(&p.value, p.mine, label) {
		at := slices.IndexFunc(theirs, func(other reading.Part) bool { return other.Key == part.Key })
		if at < 0 {
			mine = append(mine, part)
			continue
		}
		p.claim(0, runOf(part), runOf(theirs[at]))
		paired, theirs = paired+1, slices.Delete(theirs, at, at+1)
	}
	return paired, mine, theirs
}

// sameWord compares the keys of two runs of parts, and allows for other ways to write the same letters.
func (p *namePair) sameWord(mine, theirs []reading.Part) (difference feature.ID, same bool) {
	a, b := joined(mine), joined(theirs)
	if a == b {
		return 0, true
	}
	typed, written := textOf(p.mine, mine), textOf(p.theirs, theirs)
	switch {
	case a[0] >= 0x80 && strings.TrimPrefix(a, arabicArticle) == strings.TrimPrefix(b, arabicArticle):
		return feature.Particle, true
	case a[0] >= 0x80 && lexicon.Simplified(a) == lexicon.Simplified(b):
		return feature.OtherCharacters, true
	case len(a) > len(b) && a == transcribedKey(written):
		return feature.Transcribed, true
	case len(a) < len(b) && b == transcribedKey(typed):
		return feature.OtherAccents, true
	}
	return 0, false
}

const arabicArticle = "ال"

func transcribedKey(text string) string {
	if plain := headings.Transcribe(text); plain != "" {
		return fold.Squash(plain)
	}
	return ""
}

func textOf(name *reading.Person, parts []reading.Part) string {
	if r := runOf(parts...); !r.empty() {
		return name.Text.Text[name.Words[r.first].Start:name.Words[r.last].End]
	}
	return ""
}

func joined(parts []reading.Part) string {
	if len(parts) == 1 {
		return parts[0].Key
	}
	return strings.Join(reading.Keys(parts), "")
}

// byDatesAlone offers somebody with the value's dates, who may be the same person under a name in another script or language.
func (q *Query) byDatesAlone(n *named) Comparison {
	people := q.People()
	if len(people) == 0 || !people[0].Parsed.Dates.Known() || len(n.heading.Words) == 0 {
		return Comparison{}
	}
	p := namePair{query: q, record: n, mine: &people[0], theirs: &n.heading}
	p.start()
	p.dates()
	f := &p.features
	otherScript := (q.Words[0].Key[0] < 0x80) != (n.heading.Words[0].Key[0] < 0x80)
	bothDates := f.Has(feature.BirthAgrees) && f.Has(feature.DeathAgrees)
	if f.Vetoed() || !bothDates && (!otherScript || !f.Dated()) {
		return Comparison{}
	}
	mine, theirs := reading.Keys(p.mine.Spoken()), reading.Keys(p.theirs.Spoken())
	if otherScript {
		mine, theirs = reading.Consonants(mine), reading.Consonants(theirs)
	}
	p.covering = feature.NameDiffers
	p.close(telling)
	f.Add(feature.NameDiffers)
	f.Scale(feature.WordsUnlike, unlikeness(mine, theirs))
	return Comparison{Features: *f, Form: n.Heading, ledger: p.ledger}
}
