package compare

import (
	"hash/maphash"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/memo"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// readForm gives the readings of a person's form. Outside LC's files, a name without a comma is mostly in direct order.
func readForm(form string, a authorities.Authority) []reading.Person {
	text := reading.Cut(form)
	readings := []reading.Person{reading.PersonForm(&text)}
	if readings[0].Undivided() && readings[0].Parsed.Numeral == "" && !vocabulary.Of(a).Inverted {
		if people := reading.NewValue(form).People(); len(people) > 1 && people[0].Parsed.Order == headings.Direct {
			readings = append(readings, people[0])
		}
	}
	return readings
}

// manyVariants are worth keeping parsed. VIAF gives hundreds for a well-known person.
const manyVariants = 12

// variantSet is a record's variants, read once and shared between queries.
type variantSet struct {
	forms []reading.Person
	// starts lists, for the start of each word, the places of the forms that have it.
	starts map[string][]int32
}

// variantSets is keyed by the records' contents, so a reload cannot make it stale.
var variantSets = memo.New[*variantSet](512)

func variantSetOf(a authorities.Authority, texts []string) *variantSet {
	var h maphash.Hash
	h.SetSeed(memo.Seed)
	_, _ = h.WriteString(string(a)) // a hash takes everything
	for _, text := range texts {
		_ = h.WriteByte(0)
		_, _ = h.WriteString(text)
	}
	if set, ok := variantSets.Get(h.Sum64()); ok {
		return set
	}
	set := &variantSet{starts: map[string][]int32{}}
	for _, text := range texts {
		for _, form := range readForm(text, a) {
			for _, part := range form.Append(nil, reading.Surname) {
				start := startOf(part.Key)
				set.starts[start] = append(set.starts[start], int32(len(set.forms)))
			}
			set.forms = append(set.forms, form)
		}
	}
	variantSets.Put(h.Sum64(), set)
	return set
}

// startOf is the first three bytes of a word: few enough to pass most typos, and one Chinese character.
func startOf(key string) string {
	key = strings.TrimPrefix(key, arabicArticle)
	return key[:min(len(key), 3)]
}

// against lists the forms whose surname starts as a word of the value does, in their order.
func (s *variantSet) against(q *Query) (places []int32) {
	for _, w := range q.Words {
		places = append(places, s.starts[startOf(w.Key)]...)
	}
	slices.Sort(places)
	return slices.Compact(places)
}

// againstVariants gives the account of the heading, or of a variant if that is better.
func (q *Query) againstVariants(best Comparison, n *named) Comparison {
	if !vocabulary.Of(n.Authority).Inverted {
		for _, form := range readForm(n.Heading, n.Authority)[1:] {
			best.keep(q.againstPersonForm(n, &form, false))
		}
	}
	try := func(form *reading.Person) {
		c := q.againstPersonForm(n, form, true)
		// VIAF lists pseudonyms and real names as variants of each other.
		c.Features.AddIf(c.Found() && n.Authority == authorities.VIAF && !n.heading.HasWordLike(c.Person.Surname), feature.OtherName)
		best.keep(c)
	}
	texts := n.Variants
	if len(n.EarlierForms) > 0 {
		texts = slices.Concat(n.EarlierForms, n.Variants)
	}
	if len(texts) < manyVariants {
		for i := 0; i < len(texts) && !isUnbeatable(&best); i++ {
			for _, form := range readForm(texts[i], n.Authority) {
				try(&form)
			}
		}
		return best
	}
	// Dates that conflict do so in every form, and the heading shows enough of such a namesake.
	if isUnbeatable(&best) || best.Features.Has(feature.SameName) && best.Features.Has(feature.DatesDiffer) {
		return best
	}
	set := variantSetOf(n.Authority, texts)
	for _, at := range set.against(q) {
		if try(&set.forms[at]); isUnbeatable(&best) {
			break
		}
	}
	return best
}

// isUnbeatable reports whether the differences cost no more than any variant must.
func isUnbeatable(c *Comparison) bool {
	cost := 0.0
	for id := range c.Features.All() {
		cost += min(id.Row().Weight, 0)
	}
	return c.Features.Has(feature.SameName) && !c.Features.Vetoed() && cost >= feature.Variant.Row().Weight
}
