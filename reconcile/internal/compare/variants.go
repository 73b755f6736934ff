package compare

import (
	"hash/maphash"
	"slices"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/memo"
	"authrecon/internal/vocabulary"
)

// personForm is one form of a record's name, in each way that it can be read.
type personForm struct {
	text, key           string
	reading             Reading
	transcribed, direct *Reading
}

// complete derives the rest from the text and its plain reading.
func (f *personForm) complete(r *authorities.Record) *personForm {
	f.key = headings.Key(f.text)
	if plain := headings.Transcribe(f.text); plain != "" {
		f.transcribed = new(newReading(headings.ParsePersonHeading(plain)))
		f.transcribed.facts.Add(Transcribed)
	}
	// Outside LC's files, a name without a comma is mostly in direct order.
	if f.reading.Order == headings.Undivided && !vocabulary.Of(r.Authority).Inverted {
		if readings := headings.ParsePerson(f.text); len(readings) > 1 && readings[0].Order == headings.Direct && f.reading.Numeral == "" {
			f.direct = new(newReading(readings[0]))
		}
	}
	return f
}

func readVariant(text string, r *authorities.Record) *personForm {
	return (&personForm{text: text, reading: newReading(headings.ParsePersonHeading(text))}).complete(r)
}

// manyVariants are worth keeping parsed. VIAF gives hundreds for a well-known person.
const manyVariants = 12

// variantSet is a record's variants, parsed once and shared between queries.
type variantSet struct {
	forms []*personForm
	// words lists, for each word of a name, the places of the forms that have it.
	words map[string][]int32
}

// variantSets is keyed by the records' contents, so a reload cannot make it stale.
var variantSets = memo.New[*variantSet](512)

func variantSetOf(r *authorities.Record, texts []string) *variantSet {
	var h maphash.Hash
	h.SetSeed(memo.Seed)
	_, _ = h.WriteString(string(r.Authority)) // a hash takes everything
	for _, text := range texts {
		_ = h.WriteByte(0)
		_, _ = h.WriteString(text)
	}
	if set, ok := variantSets.Get(h.Sum64()); ok {
		return set
	}
	set := &variantSet{words: map[string][]int32{}}
	for i, text := range texts {
		form := readVariant(text, r)
		words := []string{form.key}
		for _, reading := range [...]*Reading{&form.reading, form.transcribed, form.direct} {
			if reading != nil {
				reading.Words() // now, because the set is shared
				words = append(words, reading.leadWords()...)
			}
		}
		slices.Sort(words)
		for _, word := range slices.Compact(words) {
			set.words[word] = append(set.words[word], int32(i))
		}
		set.forms = append(set.forms, form)
	}
	variantSets.Put(h.Sum64(), set)
	return set
}

// leadWords are those of which two names must share one, or nearly, to be compared at all.
func (r *Reading) leadWords() []string {
	if r.Order == headings.Undivided {
		return append(slices.Clip(r.Words()), r.Name.Surname, r.Name.Unspaced())
	}
	return slices.Concat(r.Name.Surnames(), r.Name.Parts, []string{r.Name.Unspaced()})
}

// against lists the forms that the query could resemble, in their order.
func (s *variantSet) against(q *Query) (forms []*personForm) {
	places := slices.Clone(s.words[q.Key])
	people := q.People()
	for i := range people {
		for _, word := range people[i].leadWords() {
			if word != "" {
				places = append(places, s.words[word]...)
			}
		}
	}
	if len(places) == 0 && len(people) > 0 {
		for word, at := range s.words {
			if _, ok := typo(people[0].Name.Surname, word); ok {
				places = append(places, at...)
			}
		}
	}
	slices.Sort(places)
	for _, at := range slices.Compact(places) {
		forms = append(forms, s.forms[at])
	}
	return forms
}

// againstVariants returns the heading's evidence, or a variant's if that is better.
func (q *Query) againstVariants(best Evidence, p *person) Evidence {
	r := p.record
	unbeatable := func() bool { return best.Score() >= 100-weights[Variant].cost-weights[SameName].cost }
	try := func(form *personForm) {
		if e := q.againstPersonForm(form, &form.reading, p); e.Found() {
			e.AsVariant(form.text)
			e.AddIf(r.Authority == authorities.VIAF && isOtherName(&form.reading, &p.heading), OtherName)
			if e.Has(Mrs) && !e.Dated() && isHusbandsName(&form.reading, &p.heading) {
				e.Remove(SameName)
				e.Add(ForenameDiffers)
			}
			best = better(best, e)
		}
	}
	// Dates that conflict do so in every form, and the heading shows enough of such a namesake.
	if unbeatable() || best.Has(SameName) && best.Has(DatesDiffer) && len(r.Variants) >= manyVariants {
		return best
	}
	texts := r.Variants
	if len(r.EarlierForms) > 0 {
		texts = slices.Concat(r.EarlierForms, r.Variants)
	}
	if len(texts) < manyVariants {
		for i := 0; i < len(texts) && !unbeatable(); i++ {
			try(readVariant(texts[i], r))
		}
		return best
	}
	for _, form := range variantSetOf(r, texts).against(q) {
		if unbeatable() {
			break
		}
		if !best.Has(SameName) || best.Score() < 100-weights[Exchanged].cost-weights[Variant].cost || !q.hasOtherForename(form) {
			try(form)
		}
	}
	return best
}

// isHusbandsName reports whether the variant is "Roth, Albert, Mrs." and the heading has her own forenames.
// Without the title such a name means him.
func isHusbandsName(variant, heading *Reading) bool {
	if !variant.isMrs() || len(variant.Name.Forenames) == 0 || len(heading.Name.Forenames) == 0 {
		return false
	}
	facts, _ := Forenames(variant.forenames(), heading.forenames())
	return facts.Has(ForenameDiffers)
}

// hasOtherForename reports whether the form spells out a first forename that no reading of the query has.
func (q *Query) hasOtherForename(form *personForm) bool {
	theirs := form.reading.Name.Forenames
	if len(theirs) == 0 || IsInitial(theirs[0]) || form.transcribed != nil && !slices.Equal(theirs, form.transcribed.Name.Forenames) {
		return false
	}
	for i := range q.people {
		if mine := q.people[i].Name.Forenames; len(mine) > 0 && (mine[0] == theirs[0] || slices.Contains(OtherForms(mine[0]), theirs[0])) {
			return false
		}
	}
	return true
}
