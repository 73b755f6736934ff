package reading

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// Value is a user's string in all its readings. Each is made on first use, so a Value is not safe for concurrent use.
type Value struct {
	Text
	// Bare is the text without a vocabulary's tag, and Key its headings.Key.
	Bare, Key string
	// Tag is the vocabulary that the text names at its end, or "": "Wetlands ( lcsh )".
	Tag authorities.Authority

	people []Person
	phrase *Phrase
}

var tags = map[string]authorities.Authority{
	"lcsh": authorities.LCSH, "lcnaf": authorities.LCNAF, "naf": authorities.LCNAF, "lcgft": authorities.LCGFT, "tgm": authorities.TGM,
	"lctgm": authorities.TGM, "fast": authorities.FAST, "viaf": authorities.VIAF, "aat": "aat", "mesh": "mesh",
}

// NewValue takes text in NFC.
func NewValue(text string) *Value {
	v := &Value{Text: Cut(text), Bare: text}
	if n := len(v.Words) - 1; n > 0 && v.Marks(n)&(Open|Square) != 0 && v.Marks(n+1)&(Close|Square) != 0 {
		if v.Tag = tags[v.Words[n].Key]; v.Tag != "" {
			v.Bare = strings.TrimRight(text[:v.Words[n].Start], " ([")
		}
	}
	v.Key = headings.Key(v.Bare)
	return v
}

// Phrase is the value read as a run of terms.
func (v *Value) Phrase() *Phrase {
	if v.phrase == nil {
		words := len(v.Words)
		if v.Tag != "" {
			words--
		}
		v.phrase = newPhrase(&v.Text, words)
	}
	return v.phrase
}

// People are the value's readings as a personal name, the likeliest first.
func (v *Value) People() []Person {
	if v.people != nil {
		return v.people
	}
	v.people = []Person{}
	name, rest := cutName(v.Bare)
	var roles []string
	if label, after, ok := strings.Cut(name, ": "); ok && nametoken.IsRole(label) { // "Photographer: ..."
		name, roles = after, []string{label}
	}
	v.addPeople(name, func(p *headings.Person) {
		p.Rest, p.Roles = strings.TrimSpace(p.Rest+" "+rest), append(roles, p.Roles...)
	})
	if len(v.people) == 0 {
		return v.people
	}
	switch first := v.people[0].Parsed; {
	case strings.HasPrefix(name, "M. ") && first.Forenames == "M.": // it may be Monsieur
		v.addPeople(name[len("M. "):], func(p *headings.Person) { p.Titles = append(p.Titles, "M.") })
	case strings.HasPrefix(name, "Fr. ") && first.Forenames == "": // it may be Franz, and not Father
		v.addPeople("F"+name[len("Fr"):], func(p *headings.Person) { p.Forenames = strings.Replace(p.Forenames, "F.", "Fr.", 1) })
	case strings.Contains(name, "v.") && shortParticle.MatchString(name):
		v.addPeople(shortParticle.ReplaceAllString(name, "$1 von $2"), func(p *headings.Person) { p.Particle = strings.Replace(p.Particle, "von", "v.", 1) })
	case first.Order == headings.Inverted && strings.IndexByte(name, ' ') == strings.IndexByte(name, ',')-2:
		v.addPeople(commaForStop.ReplaceAllString(name, "$1. $2"), func(*headings.Person) {})
	}
	if p := v.people[0].Parsed; p.Order == headings.Inverted && !strings.ContainsAny(p.Surname+p.Forenames, " .") {
		p.Surname, p.Forenames, p.Order = p.Forenames, p.Surname, headings.Direct
		exchanged := label(&v.Text, p)
		exchanged.Exchanged = true
		v.people = append(v.people, exchanged)
	}
	return v.people
}

var (
	// shortParticle is the "v." of "C. M. v. Weber".
	shortParticle = regexp.MustCompile(`^(.*\b\pL\.) ?v\. ?(\p{Lu}.*)$`)
	// commaForStop is the typo of "John D, Birch".
	commaForStop = regexp.MustCompile(`^(\p{Lu}\p{Ll}+ \p{Lu}), (\p{Lu}\pL+)$`)
)

// addPeople parses a text that stands in for the value's. mend makes each reading fit the value's own words.
func (v *Value) addPeople(text string, mend func(*headings.Person)) {
	parsed := headings.ParsePerson(text)
	v.people = slices.Grow(v.people, len(parsed)+1)
	for i := range parsed {
		mend(&parsed[i])
		person := label(&v.Text, parsed[i])
		person.Recut = i > 0 && parsed[0].Order == headings.Inverted
		if slices.ContainsFunc(person.Parts, func(part Part) bool { return part.Label == Surname }) {
			v.people = append(v.people, person)
		}
	}
}

// cutName parts a name from a subdivision or a work's title after it. Dates and a fuller form belong to the name, even after a dash.
func cutName(text string) (name, rest string) {
	parts := headings.SplitSubject(text)
	if len(parts) == 0 {
		return "", ""
	}
	name = text
	if at := slices.IndexFunc(parts[1:], func(part string) bool { return !BelongsToName(part) }); at >= 0 {
		rest = strings.Join(parts[at+1:], " ")
		name = strings.TrimRight(text[:strings.LastIndex(text, parts[at+1])], " -–—―")
		name = cmp.Or(name, parts[0])
	}
	if len(parts) > 1 && !yearsWithDashes.MatchString(name) {
		name = dashes.Replace(name)
	}
	if comma := strings.IndexByte(name, ','); comma > 0 {
		if at := comma + SentenceEnd(name[comma:]); at > comma {
			return name[:at], name[at:] + " " + rest
		}
	}
	return name, rest
}

var yearsWithDashes = regexp.MustCompile(`\d{3} ?(?:--|—) ?\d{3}`)

var dashes = strings.NewReplacer("---", "-, ", "--", ", ", "—", ", ", " - ", ", ", " – ", ", ")

// BelongsToName reports whether what follows a dash is a person's dates, fuller form or role, and no subdivision.
func BelongsToName(part string) bool {
	before, dates, after := headings.CutDates(part)
	return dates.Known() && headings.Key(headings.Unqualified(before+after)) == "" || headings.Key(headings.Unqualified(part)) == "" || nametoken.IsRole(part) && fold.StartsLower(part)
}

// SentenceEnd finds a full stop that ends a whole word and is followed by another, or returns 0.
func SentenceEnd(text string) int {
	for at := 0; ; at++ {
		next := strings.Index(text[at:], ". ")
		if next < 0 {
			return 0
		}
		at += next
		word := headings.Key(text[strings.LastIndexAny(text[:at], " .(,")+1 : at])
		abbreviated := lexicon.ForenameAbbreviations[word] != "" || headings.IsTitle(word) || word == "cent"
		if len([]rune(word)) <= 3 || fold.HasDigit(word) || abbreviated {
			continue
		}
		rest := strings.TrimLeft(text[at+1:], " ")
		if before, _, _ := headings.CutDates(rest); len(headings.Key(before)) > 3 && rest[0] != '(' && !fold.StartsLower(rest) {
			return at
		}
	}
}

// HasSeveralNames reports whether the text looks like a list of people.
func (v *Value) HasSeveralNames() bool {
	bare := strings.ToLower(headings.Unqualified(v.Bare[len(nametoken.Byline(v.Bare)):]))
	joined := strings.Contains(bare, " and ") && !strings.Contains(bare, " of ")
	return joined || strings.ContainsAny(strings.Trim(bare, "; |"), ";|&") || strings.Contains(bare, " et al") || nametoken.AreTwoPeople(v.Bare)
}
