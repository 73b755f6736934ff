package reading

import (
	"slices"
	"strings"
	"unicode/utf8"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// Label says what a part of a personal name is.
type Label uint8

// The labels. A word that has none is in no Part, and so nothing will account for it.
const (
	Surname Label = iota + 1
	Forename
	Particle
	Fuller
	// Suffix is Jr., III or a ruler's numeral.
	Suffix
	Title
	Epithet
	Qualifier
	Role
	Date
	// Rest is a work's title or a subdivision after the name.
	Rest
)

// Part is a labelled run of words, mostly one. Bare initials such as JRR are several parts of one word.
type Part struct {
	Label       Label
	First, Last int
	// Key is the one spelling of a suffix or title, and otherwise the word's.
	Key     string
	Initial bool
}

// Person is one reading of a text as a personal name.
type Person struct {
	*Text
	Parsed headings.Person
	// Parts are in the order of the text, unless a reading in direct order has recut it: "Marquez, Gabriel Garcia".
	Parts []Part
	// Recut is set if the text has a comma, and the reading has its surname start elsewhere. Exchanged has the two sides of it exchanged.
	Recut, Exchanged bool
}

// PersonForm reads a record's form, whose order can be trusted.
func PersonForm(t *Text) Person { return label(t, headings.ParsePersonHeading(t.Text)) }

// Undivided reports whether the name has no surname.
func (p *Person) Undivided() bool { return p.Parsed.Order == headings.Undivided }

// Append adds to parts those that have one of the labels.
func (p *Person) Append(parts []Part, labels ...Label) []Part {
	for _, part := range p.Parts {
		if slices.Contains(labels, part.Label) {
			parts = append(parts, part)
		}
	}
	return parts
}

// Spoken lists the words of the name proper in direct order, without particles and titles.
func (p *Person) Spoken() []Part {
	parts := make([]Part, 0, len(p.Parts))
	if p.Parsed.Order == headings.Inverted || p.Recut {
		return p.Append(p.Append(p.Append(parts, Forename), Surname), Epithet)
	}
	return p.Append(parts, Surname, Forename, Epithet)
}

// HasWordLike reports whether the name has a word that resembles the key, or is in another script and so cannot be compared.
func (p *Person) HasWordLike(key string) bool {
	return slices.ContainsFunc(p.Words, func(w Word) bool {
		return (w.Key[0] < utf8.RuneSelf) != (key[0] < utf8.RuneSelf) || strings.Contains(key, w.Key) && len(w.Key) > 2 || KinshipOf(w.Key, key) > Unrelated
	})
}

// Keys are those of the parts.
func Keys(parts []Part) []string {
	keys := make([]string, len(parts))
	for i, part := range parts {
		keys[i] = part.Key
	}
	return keys
}

// labeller finds the parser's fields in the text.
type labeller struct {
	Person
	taken []bool
}

func label(t *Text, parsed headings.Person) Person {
	l := labeller{Person{Text: t, Parsed: parsed, Parts: make([]Part, 0, len(t.Words))}, make([]bool, len(t.Words))}
	l.dates(parsed.Dates.Text)
	for _, role := range parsed.Roles {
		l.whole(Role, role)
	}
	if parsed.Order == headings.Direct {
		l.each(Forename, parsed.Forenames)
		l.each(Particle, parsed.Particle)
		l.each(Surname, parsed.Surname)
	} else {
		l.each(Surname, parsed.Surname)
		l.each(Forename, parsed.Forenames)
		l.each(Particle, parsed.Particle)
	}
	l.each(Fuller, parsed.Fuller)
	for _, title := range parsed.Titles {
		l.whole(Title, title)
	}
	l.each(Suffix, parsed.Numeral)
	l.suffix(parsed.Suffix)
	l.each(Epithet, parsed.Epithet)
	l.each(Qualifier, parsed.Qualifier)
	l.each(Rest, parsed.Rest)
	if parsed.Order != headings.Direct || !strings.Contains(t.Text, ",") {
		slices.SortStableFunc(l.Parts, func(a, b Part) int { return a.First - b.First })
	}
	l.refine()
	return l.Person
}

func (l *labeller) add(label Label, first, last int, key string) {
	for i := first; i <= last; i++ {
		l.taken[i] = true
	}
	l.Parts = append(l.Parts, Part{Label: label, First: first, Last: last, Key: key})
}

// find gives the first free words that are written as the piece is, marks at its ends apart.
func (l *labeller) find(label Label, piece string) (first, last int, ok bool) {
	piece = strings.TrimFunc(piece, func(r rune) bool { return !isLetter(r) && r != '&' })
	inAside := label == Fuller || label == Qualifier
	for first, w := range l.Words {
		if l.taken[first] || piece == "" || inAside && !w.Aside || !strings.HasPrefix(l.Text.Text[w.Start:], piece) {
			continue
		}
		for last := first; last < len(l.Words) && !l.taken[last]; last++ {
			if l.Words[last].End == w.Start+len(piece) {
				return first, last, true
			}
		}
	}
	return 0, 0, false
}

// each makes a part of every word of a field.
func (l *labeller) each(label Label, field string) {
	if field == "" {
		return
	}
	for piece := range strings.FieldsSeq(field) {
		first, last, ok := l.find(label, piece)
		for i := first; ok && i <= last; i++ {
			l.add(label, i, i, l.Words[i].Key)
		}
	}
}

// whole makes one part of a field, such as "Ph.D.".
func (l *labeller) whole(label Label, field string) {
	if first, last, ok := l.find(label, field); ok {
		l.add(label, first, last, fold.Squash(field))
	}
}

func (l *labeller) dates(text string) {
	start := strings.Index(l.Text.Text, text)
	if text == "" || start < 0 {
		return
	}
	first := slices.IndexFunc(l.Words, func(w Word) bool { return w.Start >= start })
	last := first
	for last >= 0 && last+1 < len(l.Words) && l.Words[last+1].End <= start+len(text) {
		last++
	}
	if first >= 0 {
		l.add(Date, first, last, "")
	}
}

func (l *labeller) suffix(suffix string) {
	for i, w := range l.Words {
		if suffix != "" && !l.taken[i] && lexicon.Suffixes[w.Key] == suffix {
			l.add(Suffix, i, i, fold.Key(suffix))
			return
		}
	}
}

// refine tells particles, titles and initials from the words among which the parser leaves them.
func (l *labeller) refine() {
	for i := 0; i < len(l.Parts); i++ {
		p := &l.Parts[i]
		loose := p.Label == Epithet || p.Label == Surname && l.Undivided()
		switch {
		case loose && headings.IsTitle(p.Key) && (p.Label == Epithet || l.isTitleInName(i)):
			p.Label = Title
		case loose && l.isParticle(p) && (p.Label == Epithet || l.hasNameAfter(i)):
			p.Label = Particle
		case p.Label == Surname && lexicon.Particles[p.Key] && l.hasNameAfter(i):
			p.Label = Particle
		case p.Label == Fuller && i > 0 && l.Parts[i-1].Label == Fuller && lexicon.Particles[p.Key] && l.isParticle(p):
			p.Label = Particle
		case p.Label == Forename && l.isBareInitials(p):
			l.Parts = slices.Replace(l.Parts, i, i+1, initialsOf(*p)...)
		case p.Label == Forename, p.Label == Fuller, loose:
			// The last syllable of Sŏng-u is no initial.
			p.Initial = IsInitial(p.Key) && (l.Marks(p.First) != Hyphen || fold.StartsUpper(l.Spelling(p.First)))
		}
		if p = &l.Parts[i]; p.Label == Title && (p.Key == "st" || p.Key == "ste") {
			p.Key = "saint"
		}
	}
}

// isTitleInName judges a title among the words of a name that has no surname: the first of "Pope Leo", but not the last of "Stephen King".
func (l *labeller) isTitleInName(i int) bool {
	if i == 0 {
		return l.hasNameAfter(i)
	}
	return lexicon.Honorifics[l.Parts[i].Key] || l.hasNameAfter(i) && l.Parts[i+1].Key == "of"
}

func (l *labeller) hasNameAfter(i int) bool {
	return i+1 < len(l.Parts) && l.Parts[i+1].Label == l.Parts[i].Label
}

// isParticle is true of "de" and "of", and not of the initial "D.".
func (l *labeller) isParticle(p *Part) bool {
	initial := IsInitial(p.Key) && fold.StartsUpper(l.Spelling(p.First))
	return (lexicon.Particles[p.Key] || lexicon.EpithetWords[p.Key]) && !initial
}

// isBareInitials is true of the JRR of "Tolkien, JRR".
func (l *labeller) isBareInitials(p *Part) bool {
	written := l.Spelling(p.First)
	short := len(p.Key) == len(written) && (len(written) == 2 || len(written) == 3)
	return short && written == l.Parsed.Forenames && written == strings.ToUpper(written) && l.Parsed.Surname != strings.ToUpper(l.Parsed.Surname)
}

func initialsOf(word Part) []Part {
	initials := make([]Part, len(word.Key))
	for i := range initials {
		initials[i] = word
		initials[i].Key, initials[i].Initial = word.Key[i:i+1], true
	}
	return initials
}
