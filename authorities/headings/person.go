package headings

import (
	"slices"
	"strings"

	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
)

// Order is how a name's words were taken to make one reading of it.
type Order uint8

// The orders of a personal name.
const (
	// Inverted is "Twain, Mark".
	Inverted Order = iota
	// Direct is "Mark Twain".
	Direct
	// SurnameFirst is "Mao Zedong", or an inverted name that has lost its comma.
	SurnameFirst
	// Undivided has no surname: "Maimonides", "Leo X, Pope", "Leonardo, da Vinci".
	Undivided
)

// Person is one reading of a personal name. The parts keep their spelling.
type Person struct {
	Order Order
	// Surname is the part that is filed on; of an Undivided name, the name itself.
	Surname   string
	Forenames string
	// Particle stands between forenames and surname: the "van" of "Beethoven, Ludwig van".
	Particle string
	// Fuller spells out the forenames: "Eliot, T. S. (Thomas Stearns)".
	Fuller string
	// Suffix is one of Jr., Sr., II, III and IV, however it was spelled.
	Suffix string
	// Numeral is that of a ruler or pope.
	Numeral string
	// Titles are honorifics and degrees: Dr., Sir, Saint, Ph.D.
	Titles []string
	// Epithet is any other addition: "da Vinci", "King of Sweden".
	Epithet string
	// Qualifier is an addition in parentheses: "Pastor", "Spirit".
	Qualifier string
	// Roles are no part of the name: "edited by", "author".
	Roles []string
	Dates Dates
	// Rest follows the dates and is no addition to a name: a work's title, a subdivision.
	Rest string
}

// maxNameWords bounds the readings of a string that is no name at all.
const maxNameWords = 9

// ParsePerson returns the readings of a string as a personal name, the likeliest
// first. It does not judge whether the string is a name; it returns nothing only
// if there are no words.
func ParsePerson(text string) []Person {
	base, parts := splitName(text, make([]string, 0, 2))
	switch {
	case len(parts) == 0:
		return nil
	case len(parts) == 1:
		return directReadings(base, nametoken.Words(parts[0]))
	}
	p := inverted(base, parts[0], parts[1])
	readings := []Person{p}
	if p.Order == Inverted {
		// The typist may have cut a compound name in the wrong place.
		words := nametoken.Words(strings.Join([]string{p.Forenames, p.Particle, p.Surname}, " "))
		bare := p
		bare.Particle = ""
		for _, other := range splits(bare, words) {
			if other.Order == Direct && other.Surname != p.Surname && len(words) <= maxNameWords {
				readings = append(readings, other)
			}
		}
		return readings
	}
	return append(readings, directReadings(p.withoutName(), nametoken.Words(parts[0]))...)
}

// ParsePersonHeading reads a heading or variant of an authority record, whose
// order can be trusted: without a comma it is Undivided.
func ParsePersonHeading(text string) Person {
	base, parts := splitName(text, make([]string, 0, 2))
	switch len(parts) {
	case 0:
		return Person{Order: Undivided}
	case 1:
		return undivided(base, nametoken.Words(parts[0]))
	}
	return inverted(base, parts[0], parts[1])
}

func (p Person) withoutName() Person {
	p.Surname, p.Forenames, p.Particle, p.Numeral = "", "", "", ""
	return p
}

// splitName takes off everything but the name proper, and appends that to parts as one
// part or, if it has a comma, two.
func splitName(text string, parts []string) (base Person, _ []string) {
	text = strings.TrimSpace(text)
	if lead := nametoken.Byline(text); lead != "" {
		base.Roles, text = []string{strings.TrimSpace(lead)}, text[len(lead):]
	}
	var after string
	text, base.Dates, after = CutDates(text)
	if base.Dates.Known() && !strings.ContainsFunc(text, fold.IsWordRune) { // the dates came first
		text, after = strings.TrimLeft(after, ") :"), ""
	}
	if strings.Count(text, "(") > strings.Count(text, ")") { // the dates were in parentheses
		open := strings.LastIndexByte(text, '(')
		text, after = text[:open]+", "+text[open+1:], strings.Replace(after, ")", "", 1)
	}
	var asides []string
	text, asides = nametoken.CutAsides(text, asides)
	after, asides = nametoken.CutAsides(after, asides)
	for _, part := range nametoken.Parts(after) {
		if isAddition(part) {
			base.takeAddition(part)
		} else {
			base.Rest = joinWords(base.Rest, part)
		}
	}
	for _, part := range nametoken.Parts(text) {
		switch {
		case len(parts) > 0 && isAddition(part) && (len(parts) > 1 || !couldBeForenames(part, parts[0])):
			base.takeAddition(part)
		case len(parts) < 2:
			parts = append(parts, part)
		default:
			base.Epithet = joinWords(base.Epithet, part)
		}
	}
	for _, aside := range asides {
		switch {
		case base.Fuller == "" && len(parts) > 0 && nametoken.SpellsOut(aside, parts[len(parts)-1]):
			base.Fuller = aside
		case !nametoken.IsRole(aside) || fold.StartsUpper(aside):
			base.Qualifier = joinWords(base.Qualifier, aside)
		default:
			base.Roles = append(base.Roles, aside)
		}
	}
	return base, parts
}

// couldBeForenames tells the initials of "Smith, M.D." from the degree of "John Smith, M.D.",
// and the forename of "Koch, Ed" from the role of "Koch, ed.".
func couldBeForenames(part, first string) bool {
	key := fold.Squash(part)
	words := strings.Fields(first)
	oneName := len(words) == 1 || lexicon.Particles[fold.Squash(words[0])]
	switch {
	case !lexicon.Degrees[key] && nametoken.IsInitials(strings.ReplaceAll(part, " ", "")): // "M. R." is no Mr., and "J. R." no Jr.
		return true
	case key == "ed" || key == "jun" || key == "junior" || key == "pere":
		return fold.StartsUpper(part) && !strings.HasSuffix(part, ".") || oneName && fold.StartsUpper(part)
	case lexicon.Degrees[key] && len(key) <= 3 && key != "phd" && key != "esq":
		return oneName || !lexicon.PlainDegrees[key] && !slices.ContainsFunc(words, nametoken.IsInitials)
	}
	return false
}

// isAddition reports whether a comma-separated part is a suffix, title or role.
func isAddition(part string) bool {
	key := fold.Squash(part)
	return lexicon.Suffixes[key] != "" || lexicon.Honorifics[key] || lexicon.Degrees[key] || nametoken.IsRole(part)
}

// takeAddition files such a part.
func (p *Person) takeAddition(part string) {
	switch key := fold.Squash(part); {
	case lexicon.Suffixes[key] != "":
		p.Suffix = lexicon.Suffixes[key]
	case lexicon.Honorifics[key] || lexicon.Degrees[key]:
		p.Titles = append(p.Titles, part)
	default:
		p.Roles = append(p.Roles, part)
	}
}

func inverted(p Person, surname, forenames string) Person {
	words := nametoken.Words(forenames)
	entry := nametoken.Words(surname)
	if len(words) == 0 || nametoken.IsEpithet(words) || len(entry) > 1 && nametoken.IsNumeral(entry[len(entry)-1]) && lexicon.Ranks[fold.Squash(words[0])] {
		p.Epithet = joinWords(forenames, p.Epithet)
		return undivided(p, entry)
	}
	p.Order = Inverted
	if n := len(entry); n > 1 && lexicon.Suffixes[fold.Squash(entry[n-1])] != "" && len(entry[n-1]) <= 4 {
		p.Suffix, entry = lexicon.Suffixes[fold.Squash(entry[n-1])], entry[:n-1]
		surname = strings.Join(entry, " ")
	}
	words = p.cutEnding(p.cutHonorifics(words, 1), 1)
	end := len(words)
	for end > 1 && nametoken.IsParticle(words[end-1]) && (!fold.StartsUpper(words[end-1]) || len(words[end-1]) > 2 && !lexicon.ForenameParticles[fold.Squash(words[end-1])]) {
		end--
	}
	p.Surname, p.Forenames, p.Particle = surname, strings.Join(words[:end], " "), strings.Join(words[end:], " ")
	return p
}

func undivided(p Person, words []string) Person {
	p.Order = Undivided
	words = p.cutHonorifics(words, 1)
	for i := 1; i < len(words); i++ {
		if nametoken.IsNumeral(words[i]) {
			p.Numeral, p.Epithet = strings.TrimSuffix(words[i], "."), joinWords(strings.Join(words[i+1:], " "), p.Epithet)
			words = words[:i]
		}
	}
	p.Surname = strings.Join(words, " ")
	return p
}

func directReadings(base Person, words []string) []Person {
	if len(words) == 0 {
		return nil
	}
	whole := undivided(base, words)
	words = base.cutEnding(base.cutHonorifics(words, 1), 2)
	if len(words) == 1 || len(words) > maxNameWords {
		return []Person{whole}
	}
	readings := splits(base, words)
	if len(words) > 2 && lexicon.Ranks[fold.Squash(words[0])] {
		base.Titles = append(slices.Clip(base.Titles), words[0])
		readings = append(readings, splits(base, base.cutHonorifics(words[1:], 2))...)
	}
	return append(readings, whole)
}

// splits makes a reading of each place where the surname could start or end.
func splits(base Person, words []string) []Person {
	readings := make([]Person, 0, min(len(words), maxNameWords)+1)
	for at := len(words) - 1; at >= 1; at-- {
		if nametoken.IsInitials(words[at]) {
			// A second surname may be cut to its initial: "Leocadio Zubizarreta M.".
			if at == len(words)-1 && at > 1 && !slices.ContainsFunc(words[:at], nametoken.IsInitials) {
				continue
			}
			break
		}
		// A particle goes with the surname: before it if it has a capital, else after the forenames.
		start := at
		for start > 1 && nametoken.IsParticle(words[start-1]) {
			start--
		}
		filed := start
		for filed < at && !fold.StartsUpper(words[filed]) {
			filed++
		}
		p := base
		p.Order, p.Forenames = Direct, strings.Join(words[:start], " ")
		p.Particle, p.Surname = strings.Join(words[start:filed], " "), strings.Join(words[filed:], " ")
		readings = append(readings, p)
		if start < at && filed == start && lexicon.ForenameParticles[fold.Squash(words[start])] {
			p.Forenames, p.Surname = strings.Join(words[:at], " "), strings.Join(words[at:], " ")
			readings = append(readings, p)
		}
		at = start
	}
	for at := 1; at < len(words) && at <= 3 && !nametoken.IsInitials(words[at-1]); at++ {
		// "Martin A. Lee" has its initial in the middle, where no surname-first name does.
		middleInitial := nametoken.IsInitials(words[at]) && !nametoken.IsInitials(words[len(words)-1]) && len(words) == at+2 && at == 1
		if !middleInitial && (at == 1 || nametoken.IsParticle(words[at-2])) {
			p := base
			p.Order, p.Surname, p.Forenames = SurnameFirst, strings.Join(words[:at], " "), strings.Join(words[at:], " ")
			readings = append(readings, p)
		}
	}
	return readings
}

// cutHonorifics takes titles off the front, leaving at least keep words.
func (p *Person) cutHonorifics(words []string, keep int) []string {
	for len(words) > keep {
		key := fold.Squash(words[0])
		if nametoken.IsInitials(words[0]) {
			break
		}
		leads := len(words) > keep+1 && (key == "the" || lexicon.Ranks[key]) && lexicon.Honorifics[fold.Squash(words[1])]
		if !lexicon.Honorifics[key] && !leads {
			break
		}
		p.Titles, words = append(slices.Clip(p.Titles), words[0]), words[1:]
	}
	return words
}

// cutEnding takes off the suffix, degrees and roles that no comma set apart.
func (p *Person) cutEnding(words []string, keep int) []string {
	for len(words) > keep {
		last := words[len(words)-1]
		switch key := fold.Squash(last); {
		case nametoken.IsSuffix(last):
			p.Suffix = lexicon.Suffixes[key]
		case key == "phd" || key == "esq" || key == "mrs" || key == "sir" || keep > 1 && lexicon.PlainDegrees[key]:
			p.Titles = append(slices.Clip(p.Titles), last)
		case lexicon.Relators[key] && !fold.StartsUpper(last) && fold.StartsUpper(words[0]):
			p.Roles = append(slices.Clip(p.Roles), last)
		default:
			return words
		}
		words = words[:len(words)-1]
	}
	return words
}

func joinWords(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + " " + b
}
