// Package citation reads what an authority record says of a person's works, and compares titles.
package citation

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// Work is a publication in which a name was found.
type Work struct {
	// Text is the citation without what follows its year.
	Text string
	// Title is what follows the author, if one is named.
	Title string
	// Author is the name before the title as "Surname, F.", or "".
	Author string
	// Year is the earliest that is given, or 0.
	Year int
}

// Works lists the record's own titles, and those of its sources that are publications.
func Works(r *authorities.Record) (works []Work) {
	sources := r.Sources
	if len(sources) == 0 && r.Citation != "" {
		sources = []string{r.Citation}
	}
	for _, source := range sources {
		// The one citation that is kept whole says where in the work the name stood.
		if strings.HasPrefix(r.Citation, source) && namesTitlePage(r.Citation[len(source):]) {
			source = r.Citation
		}
		if w, ok := Parse(source); ok {
			works = append(works, w)
		}
	}
	for _, title := range r.Works {
		works = append(works, Work{Text: title, Title: title})
	}
	return works
}

// Parse reads a source as cataloguers write it: "Evans, R. Revivals in New Zealand, c1999: t.p. (Robert Evans)".
// It reports false for a database, a web site, a message or a reference work, whose dates say nothing of the person.
func Parse(source string) (w Work, ok bool) {
	if number, work, ok := strings.Cut(source, ": "); ok && len(number) <= len("LCCN nuc2001-123456") && (strings.HasPrefix(number, "LCCN") || strings.HasPrefix(number, "nuc")) && cardNumber.MatchString(number) {
		source = work
	}
	end, lastYear := citationEnd(source)
	key := fold.Key(source[:end])
	words := slices.AppendSeq(make([]string, 0, 16), strings.SplitSeq(key, " "))
	if key == "" || isLookUp(words, namesTitlePage(source[end:])) {
		return w, false
	}
	title, year := cutYear(strings.TrimRight(source[:end], " :;,"), lastYear)
	if isConsulted(source[:end], words, title) {
		return w, false
	}
	w = Work{Text: strings.TrimRight(source[:end], " :"), Year: year}
	if strings.HasPrefix(source[end:], "(subj") {
		w.Year = 0 // a book about the person may be of any later time
	}
	if first, rest, _ := strings.Cut(title, " "); len(first) <= len("Author's") && first != "" && rest != "" &&
		lexicon.Possessives[fold.Key(first)] && !fold.StartsLower(rest) {
		title = rest
	} else if role, work, ok := strings.Cut(title, " of "); ok && title[0] == '[' && strings.Count(role, " ") < 2 {
		title = strings.TrimSuffix(work, "]") // [Joint author of ...]
	} else {
		w.Author, title = cutAuthor(title)
	}
	w.Title = strings.TrimRight(title, " ,:;")
	return w, w.Title != ""
}

// cardNumber is that of a catalogue card, which may come first: "nuc86-12345: His Poems, 1890", "LCCN 34-1234: ...".
var cardNumber = regexp.MustCompile(`^(?:LCCN:? ?[a-z]{0,3} ?|nuc)\d[\d-]+$`)

// namesTitlePage reports whether what was found in a source stood on its title page. The work is then the person's own, even if it is a dictionary.
func namesTitlePage(found string) bool {
	found = strings.TrimLeft(found, ": ")
	return strings.HasPrefix(found, "t.p.") || strings.HasPrefix(found, "title page")
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isYearAt(text string, at int) bool {
	if at+4 > len(text) || at > 0 && isDigit(text[at-1]) || at+4 < len(text) && isDigit(text[at+4]) {
		return false
	}
	year := text[at : at+4]
	return isDigit(year[0]) && isDigit(year[1]) && isDigit(year[2]) && isDigit(year[3]) && "1450" <= year && year < "2100"
}

// imprint is a date of publication at the end of a citation, with what sets it off from the title.
var imprint = regexp.MustCompile(`(?:,|\.\.\.|\]|\?|!|[.)] ) ?(?:[\[<(]?(?:[a-zA-Z]{2,9}\.? |[cp©℗] ?){0,2}(\d{4})[-/\d?\]>) ]*(?:,|and|or|i\.e\.)? ?)+\.?$`)

// citationEnd is at the colon or bracket after the citation's year. last is the place of that year, or -1.
func citationEnd(source string) (end, last int) {
	end, last = len(source), -1
	depth := 0
	for at := 0; at < len(source); at++ {
		switch c := source[at]; {
		case c == ':' && depth == 0 && last >= 0 && at-last <= len("1999?]- "), c == '(' && last >= 0 && at-last <= len("1999. ") && !strings.Contains(source[at:], "). "):
			end, at = at, len(source)
		case c == '(':
			depth++
		case c == ')':
			depth--
		case depth == 0 && isDigit(c) && isYearAt(source, at):
			last = at
		}
	}
	return end, last
}

// cutYear parts a citation's title from its year of publication.
func cutYear(text string, last int) (title string, year int) {
	if last < 0 {
		return text, 0
	}
	// The usual case is spared the pattern.
	if before := strings.TrimRight(text[:last], "cp"); last+4 == len(text) && strings.HasSuffix(before, ", ") && len(before) > 2 && !isDigit(before[len(before)-3]) {
		return before[:len(before)-2], number(text[last:])
	}
	from := max(len(text)-40, 0)
	m := imprint.FindStringSubmatchIndex(text[from:])
	if m == nil {
		return text, 0
	}
	start := from + m[0]
	// In "Ireland, 1914-1918, 2003" only the last is the imprint's. In "Deep song, 1990, c1989" both are.
	year = number(text[from+m[2]:])
	for at := start; at < from+m[2]; at++ {
		if isYearAt(text, at) && strings.Contains(text[start:at], "between") {
			year = number(text[at:])
		}
	}
	if year < 1450 || year >= 2100 {
		return text, 0
	}
	if comma := strings.LastIndex(text[:from+m[2]], ", "); comma > start && comma >= 4 && year-number(text[comma-4:]) > 2 {
		start = comma
	}
	if strings.HasPrefix(text[start:], "...") {
		start += len("...")
	}
	return text[:start], year
}

func number(text string) (n int) {
	for i := 0; i < min(len(text), 4) && isDigit(text[i]); i++ {
		n = 10*n + int(text[i]-'0')
	}
	return n
}

var numericDate = regexp.MustCompile(`\b\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?\b`)

// isConsulted knows a source by its first word, or by a date in figures. words are those of the citation's key.
func isConsulted(citation string, words []string, title string) bool {
	// "Information theory, 1990" is a book, and "Information from publisher, May 3, 1990" is not.
	first, dated := words[0], len(title) < len(strings.TrimRight(citation, " :;,"))
	if lexicon.ConsultedSources[first] && (!dated || len(words) <= 3 && first != "information" || len(words) > 1 && (words[1] == "from" || words[1] == "to") ||
		strings.HasPrefix(citation, strings.ToUpper(first))) {
		return true
	}
	return !dated && strings.ContainsAny(citation, "-/") && fold.HasDigit(citation) && numericDate.MatchString(citation)
}

// isLookUp knows a source that was only consulted by its words alone.
func isLookUp(words []string, onTitlePage bool) bool {
	if strings.HasPrefix(words[0], "info") && len(words) > 1 && words[1] == "converted" {
		return true // a note of the day on which an older field was converted
	}
	for i, word := range words {
		reference := !onTitlePage && (len(word) < 7 || len(words) <= 5) && lexicon.ReferenceWords[word]
		if reference || lexicon.OnlineWords[word] {
			return true
		}
		if i == 0 {
			continue
		}
		before := words[i-1]
		switch before {
		case "web", "home", "via", "in":
			if lexicon.OnlineWords[before+word] {
				return true
			}
		case "who", "whos":
			if word == "who" || word == "was" {
				return true
			}
		}
		// A day and a month before the last year are those of a look-up.
		if i == len(words)-2 && (lexicon.Months[before] && len(word) <= 2 && isDigit(word[0]) || lexicon.Months[word] && len(before) <= 2 && isDigit(before[0])) {
			return true
		}
	}
	return false
}

// cutAuthor takes off a personal name in inverted form that ends in a full stop.
func cutAuthor(text string) (author, title string) {
	surname, rest, ok := strings.Cut(text, ", ")
	if !ok || strings.Count(surname, " ") > 2 || strings.ContainsAny(surname, ".:") || !fold.StartsUpper(rest) {
		return "", text
	}
	end := NameEnd(rest)
	if end < 0 || strings.Count(rest[:end], " ") > 5 {
		return "", text
	}
	for word := range strings.FieldsSeq(surname + " " + rest[:end]) {
		if fold.StartsLower(word) && !lexicon.NameJoiners[fold.Key(word)] && !strings.Contains(word, "-") {
			return "", text
		}
	}
	return text[:len(surname)+2+end], strings.TrimLeft(rest[end:], ". ")
}

// NameEnd is where forenames and dates end and a title starts, or -1.
func NameEnd(text string) int {
	for at := 1; at < len(text)-2; at++ {
		if text[at+1] != ' ' || text[at] != '.' && (text[at] != '-' || !isDigit(text[at-1])) {
			continue
		}
		next, _, _ := strings.Cut(text[at+2:], " ")
		if isInitial := utf8.RuneCountInString(next) == 2 && strings.HasSuffix(next, "."); !isInitial && !strings.HasPrefix(next, "(") && !strings.HasSuffix(next, ".,") {
			return at + 1
		}
	}
	return -1
}

// lifeDates end the name in a name/title heading.
var lifeDates = regexp.MustCompile(`(?:\d{3,4}\??|century|\))(?:\.|-) `)

// CutNameTitle divides a heading such as "Twain, Mark, 1835-1910. Roughing it". The name is "" if there is none.
func CutNameTitle(heading string) (name, title string) {
	comma := strings.Index(heading, ", ")
	if comma < 0 || strings.Contains(heading[:comma], ". ") {
		return "", heading
	}
	end := NameEnd(heading[comma:])
	if end < 0 {
		return "", heading
	}
	end += comma
	if m := lifeDates.FindStringIndex(heading); m != nil && m[0] >= end && !strings.Contains(heading[end:m[0]], ". ") && strings.Contains(heading[end:m[1]], "-") {
		end = m[1] - 1
	}
	return heading[:end], strings.TrimSpace(heading[end:])
}
