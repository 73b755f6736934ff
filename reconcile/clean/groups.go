package clean

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// groupLookalikes numbers the unmatched values that look like one person, body
// or term, and proposes a form for each group. It returns the number of groups.
// Values of different vocabularies are never grouped: each has its own forms. The values are in the report's order, and the groups follow it.
func groupLookalikes(values []*Value) int {
	bySurname := map[string][]namesake{}
	var open []*Value
	for _, v := range values {
		if v.Status != NotFound && v.Status != Review && v.Status != NotSearched {
			continue
		}
		open = append(open, v)
		if p, ok := readPerson(v); ok {
			key := v.Vocabulary + "\t" + p.key.Surname
			bySurname[key] = append(bySurname[key], p)
		}
	}
	groups := map[*Value]*group{}
	for _, namesakes := range bySurname {
		for _, g := range groupPeople(namesakes) {
			g.enter(groups)
		}
	}
	byWords := map[string]*group{}
	for _, v := range open {
		if key := v.Vocabulary + "\t" + v.Kind + "\t" + wordsOf(v.Result); groups[v] == nil && !strings.HasSuffix(key, "\t") {
			byWords[key] = cmp.Or(byWords[key], &group{})
			byWords[key].members = append(byWords[key].members, v)
		}
	}
	for _, g := range byWords {
		// The first of the best is the most frequent.
		g.form = slices.MaxFunc(g.members, func(a, b *Value) int { return polish(a.Result) - polish(b.Result) }).Result
		g.enter(groups)
	}
	count := 0
	for _, v := range open {
		if g := groups[v]; g != nil {
			if g.number == 0 {
				count++
				g.number = count
			}
			v.Group, v.Proposed = g.number, g.form
		}
	}
	return count
}

type group struct {
	members []*Value
	form    string
	number  int
}

// enter adds the group if its members are spelled in more than one way. Spellings that the safe
// fixes have made one need no form, but are grouped too if that saves a person from deciding twice.
func (g *group) enter(groups map[*Value]*group) {
	first := g.members[0]
	differs := func(v *Value) bool {
		return v.Result != first.Result || v.Value != first.Value && v.Status == Review && first.Status == Review
	}
	if slices.ContainsFunc(g.members, differs) {
		for _, v := range g.members {
			groups[v] = g
		}
	}
}

// wordsOf is shared by spellings that differ in case, punctuation, number or abbreviation.
func wordsOf(text string) string {
	var words []string
	for _, part := range headings.SplitSubject(text) {
		words = append(words, strings.Join(headings.Terms(part), " "))
	}
	// Terms leaves out small words, which may be initials.
	for word := range strings.FieldsSeq(headings.Key(text)) {
		if len(word) == 1 && strings.Contains(text, strings.ToUpper(word)+".") {
			words = append(words, word)
		}
	}
	return strings.Join(words, "-")
}

// polish prefers a form that is capitalised and not abbreviated.
func polish(text string) int {
	score := -strings.Count(text+" ", ". ")
	if first, _ := utf8.DecodeRuneInString(text); !unicode.IsLower(first) && text != strings.ToUpper(text) {
		score += 10
	}
	return score
}

// namesake is a value read as a personal name.
type namesake struct {
	*Value
	headings.Person
	key headings.NameKey
}

func readPerson(v *Value) (namesake, bool) {
	if v.Kind != "name" {
		return namesake{}, false
	}
	readings := headings.ParsePerson(v.Result)
	if len(readings) == 0 {
		return namesake{}, false
	}
	p := namesake{v, readings[0], readings[0].Key()}
	ordered := p.Order == headings.Inverted || p.Order == headings.Direct
	return p, ordered && p.Rest == "" && p.key.Surname != "" && len(p.key.Forenames) > 0 && len(p.key.Forenames) <= 4
}

// groupPeople puts each name with the fuller one that it abbreviates. A name that
// could stand for two, as "Roth, A." for Albert and Anna, joins neither.
func groupPeople(namesakes []namesake) []*group {
	const most = 2000 // the comparison is quadratic
	namesakes = namesakes[:min(len(namesakes), most)]
	slices.SortStableFunc(namesakes, func(a, b namesake) int { return b.fullness() - a.fullness() })
	var people [][]namesake
	for _, p := range namesakes {
		var fits []int
		for i, person := range people {
			if p.abbreviates(person[0]) {
				fits = append(fits, i)
			}
		}
		// The same words join even where fuller names leave them in doubt.
		if same := slices.IndexFunc(fits, func(i int) bool { return people[i][0].abbreviates(p) }); same >= 0 {
			fits = fits[same : same+1]
		}
		if len(fits) == 1 {
			people[fits[0]] = append(people[fits[0]], p)
		} else {
			people = append(people, []namesake{p})
		}
	}
	var groups []*group
	for _, person := range people {
		// Without an inverted form or an initial among them, these may as well be bodies.
		if !slices.ContainsFunc(person, namesake.plainlyPersonal) {
			continue
		}
		g := &group{form: proposedName(person)}
		for _, p := range person {
			g.members = append(g.members, p.Value)
		}
		groups = append(groups, g)
	}
	return groups
}

func (p namesake) plainlyPersonal() bool {
	return p.Order == headings.Inverted || slices.ContainsFunc(p.key.Forenames, func(word string) bool { return len(word) == 1 })
}

func (p namesake) fullness() int {
	n := len(strings.Join(p.key.Forenames, " ")) + len(p.key.Fuller)
	for _, y := range []headings.Year{p.Dates.Birth, p.Dates.Death, p.Dates.Active} {
		if y.Known() {
			n++
		}
	}
	return n
}

// abbreviates reports whether p says nothing that full does not.
func (p namesake) abbreviates(full namesake) bool {
	within := func(a, b headings.Year) bool { return !a.Known() || a.Earliest == b.Earliest }
	if p.Suffix != full.Suffix || p.married() != full.married() || p.key.Particles != full.key.Particles ||
		len(p.key.Forenames) > len(full.key.Forenames) || len(p.key.Fuller) > 0 && !slices.Equal(p.key.Fuller, full.key.Fuller) ||
		headings.Key(p.Qualifier+p.Epithet) != headings.Key(full.Qualifier+full.Epithet) ||
		!within(p.Dates.Birth, full.Dates.Birth) || !within(p.Dates.Death, full.Dates.Death) || !within(p.Dates.Active, full.Dates.Active) {
		return false
	}
	for i, word := range p.key.Forenames {
		if other := full.key.Forenames[i]; word != other && (utf8.RuneCountInString(word) > 1 || !strings.HasPrefix(other, word)) {
			return false
		}
	}
	return true
}

// married is set for "Mrs. Albert Roth", who is not Albert Roth.
func (p namesake) married() bool {
	return slices.ContainsFunc(p.Titles, func(title string) bool { return lexicon.WifeTitles[headings.Key(title)] })
}

// proposedName is the fullest name, inverted: as somebody typed it, if anybody did.
func proposedName(person []namesake) string {
	full, typed := person[0], ""
	for _, p := range person {
		isWhole := p.Order == headings.Inverted && p.fullness() == full.fullness() && polish(p.Result) > 0 && len(p.Roles) == 0
		// Of two such forms, the longer has the accents, or the stop after an initial.
		if form := withoutFinalStop(p.Result); isWhole && len(form) > len(typed) {
			typed = form
		}
	}
	if typed != "" {
		return typed
	}
	// Where not even a safe fix has inverted any of them, they may be a firm's: "J. L. Mott Iron Works".
	if !slices.ContainsFunc(person, func(p namesake) bool { return p.Order == headings.Inverted }) {
		return full.Result
	}
	parts := []string{full.Surname, strings.TrimSpace(full.Forenames + " " + full.Particle), full.Suffix, "", full.Dates.Text}
	if full.Fuller != "" {
		parts[1] += " (" + full.Fuller + ")"
	}
	if full.married() {
		parts[3] = "Mrs."
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}

// withoutFinalStop leaves the stop of an initial or an abbreviation.
func withoutFinalStop(name string) string {
	const longestAbbreviation = 4
	bare := strings.TrimSuffix(name, ".")
	if last := bare[strings.LastIndexAny(bare, " .")+1:]; utf8.RuneCountInString(last) > longestAbbreviation {
		return bare
	}
	return name
}
