package columns

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"authrecon/authorities/headings"
	"authrecon/internal/cells"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
)

// The size of a sample. Frequent values count once, so that a rare kind of cell is seen.
const (
	sampleValues = 150
	sampleCells  = 2000
	valueBytes   = 300
)

// Sample holds some of a column's distinct values. The zero value is ready to use.
type Sample struct {
	values []string
	// cells counts those that were looked at, and met the values in them.
	cells, met int
	shapes     map[shape]int
}

// Full reports whether further cells would be ignored.
func (s *Sample) Full() bool { return len(s.values) >= sampleValues || s.cells >= sampleCells }

// Add looks at one cell.
func (s *Sample) Add(cell string) {
	if cell = table.Trim(cell); cell == "" || s.Full() {
		return
	}
	s.cells++
	const longestCell = 4000
	cell = cell[:min(len(cell), longestCell)]
	for _, value := range cells.Values(cell, append(cells.Separators(cell), "")[0]) {
		value, _ = format.Unwrap(value)
		value = strings.ToValidUTF8(value[:min(len(value), valueBytes)], "")
		if slices.Contains(s.values, value) {
			s.met++
		} else if !headings.IsPlaceholder(value) {
			s.met++
			s.values, s.shapes = append(s.values, strings.Clone(value)), nil
		}
	}
}

// Values are the distinct values, without placeholders.
func (s *Sample) Values() []string { return s.values }

// Share is the part of the values of which the test holds.
func (s *Sample) Share(holds func(value string) bool) float64 {
	n := 0
	for _, value := range s.values {
		if holds(value) {
			n++
		}
	}
	return float64(n) / float64(max(len(s.values), 1))
}

func (s *Sample) share(shapes ...shape) float64 {
	if s.shapes == nil {
		s.shapes = map[shape]int{}
		for _, value := range s.values {
			s.shapes[shapeOf(value)]++
		}
	}
	n := 0
	for _, shape := range shapes {
		n += s.shapes[shape]
	}
	return float64(n) / float64(max(len(s.values), 1))
}

// oneToAnItem reports whether nearly every cell is one value that no other has, as titles are and subjects are not.
func (s *Sample) oneToAnItem() bool {
	const enough = 20
	return s.cells >= enough && 10*len(s.values) > 9*s.met && 10*s.met < 11*s.cells
}

// isConstant reports whether many cells all say the same, as those of a collection's name or its holder do.
func (s *Sample) isConstant() bool { return len(s.values) == 1 && s.met >= 10 }

// shape is what a value looks like.
type shape int

const (
	// code is a number, an identifier, an address or a file's name.
	code shape = iota
	date
	// prose is a sentence or a statement of rights, and phrase is worded like a title.
	prose
	phrase
	// list is several terms between commas.
	list
	subdivided
	place
	// inverted is "Twain, Mark", and direct "Mark Twain", both with a known forename, initials or dates.
	inverted
	direct
	// commaPair is "Tacca, Pietro" or "Pisa, Italy", and proper is any other few words with capitals.
	commaPair
	proper
	body
	// term is any other few words.
	term
)

var (
	codeMark    = regexp.MustCompile(`://|^www\.|\w@\w|^\S*[_/\\]\S*$|\.[a-z][a-z0-9]{2,3}$|^\S*\d\S*$|^(?i:true|false|yes|no|[yn])$`)
	rightsWord  = regexp.MustCompile(`(?i)©|^\(c\) |\b(?:in|no|under) copyright|^copyright (?:\d|by|not|und|held)|rights reserved|^public domain\.?$|^cc[ -]?(?:by|0)|creative commons|\bpermission\b|\bcourtesy\b`)
	titleMark   = regexp.MustCompile(`^(?:The|An?) |^["'“\[]|[?!]$|\S: | (?i:no|op|vol|pt|p)\. ?\d| (?:by|from|with|at|to|on|for|near|is|was|are) `)
	dateWording = regexp.MustCompile(`(?i)\b(?:ca?|circa|approximately|about|early|mid|late|before|after|between|and|to|or|century|centuries|bce?|ce|ad|` +
		`begun|completed|built|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)\b|\d(?:st|nd|rd|th|s|T)|\bc\d|Z$`)
	// day is a date within a text, such as an inscription has and hardly any heading.
	day       = regexp.MustCompile(`\b\d\d?[-./]\d\d?[-./,]'?\d\d|\b(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*\.? (?:\d\d?,|\d{4})| '\d\d\b`)
	commaName = regexp.MustCompile(`^[\pL'’ .-]{2,40}, ?(\p{Lu}[\pL'’.-]*)[^,]{0,40}(?:,|$)`)
)

func shapeOf(value string) shape {
	const proseWords, phraseWords = 12, 7
	parts := headings.SplitSubject(value)
	bare := headings.Unqualified(mainHeading(parts, value))
	name, dates, _ := headings.CutDates(bare)
	words := strings.Fields(name)
	switch {
	case isDate(value):
		return date
	case !strings.ContainsFunc(value, unicode.IsLetter) || codeMark.MatchString(value) && len(parts) < 2:
		return code
	case rightsWord.MatchString(value):
		return prose
	case strings.Count(value, ",") > 2 && len(words) < 3*strings.Count(value, ",") && !dates.Known() && len(parts) < 2 && !isPlace(value):
		return list
	case len(words) > proseWords && !isCapitalised(words):
		return prose
	case day.MatchString(bare):
		return phrase
	case strings.Contains(value, "--") && len(parts) > 1 && len(words) <= phraseWords:
		return subdivided
	case len(words) <= phraseWords && !titleMark.MatchString(name) && isPlace(value):
		return place
	}
	return shapeOfWords(name, words, dates.Birth.Known() || dates.Death.Known(), len(strings.Fields(bare)) > phraseWords)
}

func mainHeading(parts []string, whole string) string {
	if len(parts) == 0 || !strings.Contains(whole, "--") {
		return whole
	}
	return parts[0]
}

func shapeOfWords(name string, words []string, dated, long bool) shape {
	const nameWords = 5
	capitalised := isCapitalised(words)
	if m := commaName.FindStringSubmatch(name); m != nil && !titleMark.MatchString(name) && !hasBodyWord(words) {
		if dated && capitalised || isForename(m[1]) && isCapitalised(strings.Fields(name[:strings.IndexByte(name, ',')])) {
			return inverted
		} else if capitalised && len(words) <= nameWords {
			return commaPair
		}
	}
	switch {
	case capitalised && hasBodyWord(words) && !strings.Contains(name, ": "):
		return body
	case long || titleMark.MatchString(name):
		return phrase
	case !capitalised || len(words) > nameWords || len(words) < 2 || fold.HasDigit(name):
		return term
	case isForename(words[0]) || headings.IsTitle(fold.Key(words[0])):
		return direct
	}
	return proper
}

func isForename(word string) bool {
	return lexicon.Forenames[fold.Key(word)] || nametoken.IsInitials(word) && strings.Contains(word, ".")
}

func hasBodyWord(words []string) bool {
	return len(words) > 1 && slices.ContainsFunc(words, func(word string) bool { return lexicon.BodyWords[fold.Key(word)] && len(word) > 1 })
}

// isCapitalised is true of words that start with capitals, but for particles, small words and roles.
func isCapitalised(words []string) bool {
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool {
		key := fold.Key(word)
		return fold.StartsLower(word) && !strings.ContainsFunc(word, unicode.IsUpper) &&
			!lexicon.SmallWords[key] && !lexicon.NameJoiners[key] && !lexicon.Relators[key]
	})
}

func isDate(value string) bool {
	if !fold.HasDigit(value) {
		return false
	}
	rest := strings.Fields(fold.Key(dateWording.ReplaceAllString(value, " ")))
	worded := slices.ContainsFunc(rest, func(word string) bool { return strings.ContainsFunc(word, unicode.IsLetter) && !lexicon.Months[word] })
	return !worded && headings.ParseYear(value).Known()
}

// isPlace is true of a state or country that cataloguers abbreviate, and of a place within one.
func isPlace(value string) bool {
	if headings.IsRegion(value) {
		return len(value) > 2 || value == strings.ToUpper(value)
	}
	if !strings.ContainsAny(value, ",(") {
		return false
	}
	p := headings.ParsePlace(value)
	if !slices.ContainsFunc(p.Within, headings.IsRegion) || hasBodyWord(strings.Fields(strings.ReplaceAll(p.Name, "County", ""))) {
		return false
	}
	return !personal.MatchString(value)
}

// personal tells "Woolf, Virginia, 1882-1941" and "Roth, Al" from places.
var personal = regexp.MustCompile(`\d|, [A-Z][a-z]$`)
