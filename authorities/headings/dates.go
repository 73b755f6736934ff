package headings

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Year is a year or a span of possible years. Years B.C. are negative, and the
// zero Year is unknown.
type Year struct {
	Earliest, Latest int
	// Approximate is set by "ca.", "approximately" and "?".
	Approximate bool
	// Month and Day are 0 unless given.
	Month, Day int
}

// Known reports whether the year was given.
func (y Year) Known() bool { return y.Earliest != 0 || y.Latest != 0 }

// Dates are a person's dates, in AACR2 or RDA spelling alike.
type Dates struct {
	Birth, Death Year
	// Active is a period of activity, a century, or a year with no sign of what it marks.
	Active Year
	// Text is the dates as they were written.
	Text string
}

// Known reports whether any date was given.
func (d Dates) Known() bool { return d.Birth.Known() || d.Death.Known() || d.Active.Known() }

// dateToken is a number, a word or a sign, with its place in the text.
type dateToken struct {
	start, end int
	kind       dateKind
	number     int
}

type dateKind uint8

const (
	other dateKind = iota
	number
	ordinal
	dash
	doubt // ?
	circa
	born
	died
	active
	either // or, /
	century
	month
	beforeChrist
	annoDomini
)

var dateWords = map[string]dateKind{
	"ca": circa, "c": circa, "circa": circa, "approximately": circa, "approx": circa, "about": circa, "um": circa,
	"b": born, "born": born, "d": died, "died": died, "fl": active, "flourished": active, "active": active,
	"or": either, "century": century, "centuries": century, "cent": century,
	"bc": beforeChrist, "bce": beforeChrist, "ad": annoDomini, "ce": annoDomini,
}

var months = [...]string{
	"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
}

// CutDates finds a person's dates in text, and returns what stands before and after them.
func CutDates(text string) (before string, dates Dates, after string) {
	digit := strings.IndexFunc(text, func(r rune) bool { return '0' <= r && r <= '9' })
	if digit < 0 {
		return text, Dates{}, ""
	}
	// No date reaches back over a comma.
	tokens := appendDateTokens(make([]dateToken, 0, 12), text, strings.LastIndexByte(text[:digit], ',')+1)
	for i, t := range tokens {
		if t.kind != number && t.kind != ordinal {
			continue
		}
		first, last := dateExtent(text, tokens, i)
		if dates = readDates(tokens[first : last+1]); dates.Known() {
			start, end := tokens[first].start, tokens[last].end
			dates.Text = text[start:end]
			return text[:start], dates, text[end:]
		}
	}
	return text, Dates{}, ""
}

func appendDateTokens(tokens []dateToken, text string, at int) []dateToken {
	for at < len(text) {
		r, size := utf8.DecodeRuneInString(text[at:])
		t := dateToken{start: at, end: at + size}
		switch {
		case r == ' ' || r == '.' || r == '\u00a0' || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r):
			at = t.end
			continue
		case '0' <= r && r <= '9':
			t = numberToken(text, at)
		case unicode.IsLetter(r):
			t = wordToken(text, at)
		case r == '?' || r == '؟':
			t.kind = doubt
		case r == '/':
			t.kind = either
		case r == '-' || r == '−' || r >= utf8.RuneSelf && unicode.Is(unicode.Pd, r):
			t.kind = dash
		}
		tokens, at = append(tokens, t), t.end
	}
	return tokens
}

func numberToken(text string, at int) dateToken {
	rest := strings.TrimLeftFunc(text[at:], func(r rune) bool { return '0' <= r && r <= '9' })
	t := dateToken{start: at, end: len(text) - len(rest), kind: number}
	t.number, _ = strconv.Atoi(text[at:t.end])
	letters := len(rest) - len(strings.TrimLeftFunc(rest, unicode.IsLetter))
	switch ending := strings.ToLower(rest[:letters]); {
	case t.end-at > 4:
		t.kind = other
	case ending == "th" || ending == "st" || ending == "nd" || ending == "rd" || ending == "d":
		t.kind, t.end = ordinal, t.end+letters
	case ending != "" && dateWords[ending] != beforeChrist && dateWords[ending] != annoDomini:
		t.kind = other
	}
	return t
}

func wordToken(text string, at int) dateToken {
	for _, era := range [...]string{"B.C.E", "B.C", "B. C", "A.D", "A. D"} {
		if end := at + len(era); end <= len(text) && text[at+1] == '.' && strings.EqualFold(text[at:end], era) && (end == len(text) || text[end] < 'A') {
			if era[0] == 'B' {
				return dateToken{start: at, end: end, kind: beforeChrist}
			}
			return dateToken{start: at, end: end, kind: annoDomini}
		}
	}
	if strings.HasPrefix(text[at:], "jin shi") {
		return dateToken{start: at, end: at + len("jin shi"), kind: active}
	}
	rest := strings.TrimLeftFunc(text[at:], func(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) })
	t := dateToken{start: at, end: len(text) - len(rest)}
	word := text[at:t.end]
	// A capital B., C. or D. is an initial.
	if len(word) == 1 && word[0] < 'a' {
		return t
	}
	word = strings.ToLower(word)
	t.kind = dateWords[word]
	for i, name := range months {
		if len(word) >= 3 && strings.HasPrefix(name, word) {
			t.kind, t.number = month, i+1
		}
	}
	return t
}

// dateExtent widens the number at i to the whole expression that it is part of.
func dateExtent(text string, tokens []dateToken, i int) (first, last int) {
	for first = i; first > 0; first-- {
		t := tokens[first-1]
		// In "Smith - 1900" the dash only separates; in "Smith, -1900" it marks a death.
		loose := t.kind == dash && t.end < tokens[first].start && !strings.HasSuffix(strings.TrimSpace(text[:t.start]), ",")
		if loose || t.kind != dash && t.kind != circa && t.kind != born && t.kind != died && t.kind != active {
			break
		}
	}
	for last = i; last+1 < len(tokens); last++ {
		next := tokens[last+1]
		// "b. 1835, d. 1910"
		if (text[next.start] == ',' || text[next.start] == ';') && last+2 < len(tokens) && tokens[last+2].kind == died {
			continue
		}
		// Two dashes start a subdivision, and a third before them leaves the dates open.
		subdivision := strings.HasPrefix(text[next.start:], "--") && !strings.HasPrefix(text[next.start:], "---")
		// "1985- 28 hours" is an open date and a title.
		title := tokens[last].kind == dash && tokens[last].end < next.start && next.number > 0 && tokens[i].number >= 1000 && next.number < tokens[i].number
		if title || next.kind == other || subdivision && (last+3 >= len(tokens) || tokens[last+3].kind != number) {
			break
		}
	}
	for last > i && (tokens[last].kind == either || tokens[last].kind == circa) {
		last--
	}
	return first, last
}

func readDates(tokens []dateToken) Dates {
	var r dateReader
	for _, t := range tokens {
		r.take(t)
	}
	return r.finish()
}

// dateReader fills the years on either side of the dash.
type dateReader struct {
	years                [2]Year
	bc, ad               [2]bool
	side                 int
	previous             dateKind
	ranged, marked       bool
	isActive, isCentury  bool
	hasOrdinal, tooShort bool
}

func (r *dateReader) take(t dateToken) {
	y := &r.years[r.side]
	switch t.kind {
	case dash, died:
		r.side, r.ranged = 1, true
	case born:
		r.ranged = true
	case active:
		r.isActive = true
	case circa, doubt:
		y.Approximate = true
	case century:
		r.isCentury = true
	case month:
		y.Month = t.number
	case beforeChrist:
		r.bc[r.side] = true
	case annoDomini:
		r.ad[r.side] = true
	case number, ordinal:
		r.takeNumber(y, t)
	}
	r.marked = r.marked || t.kind != number && t.kind != ordinal && t.kind != either
	r.previous = t.kind
}

func (r *dateReader) takeNumber(y *Year, t dateToken) {
	n := t.number
	r.hasOrdinal = r.hasOrdinal || t.kind == ordinal
	switch {
	case r.previous == month && n <= 31:
		y.Day = n
	case !y.Known():
		y.Earliest, y.Latest = n, n
		r.tooShort = n < 1000
	case r.previous == either:
		if !r.bc[r.side] && t.kind == number {
			n = completeYear(n, y.Latest)
		}
		y.Earliest, y.Latest = min(y.Earliest, n), max(y.Latest, n)
	case r.side == 0 && n > 999 && y.Latest > 999: // "1835 1910"
		r.side, r.ranged = 1, true
		r.years[1] = Year{Earliest: n, Latest: n}
	}
}

// completeYear reads the 2 of "1921 or 2" and the 10 of "1905-10".
func completeYear(short, earlier int) int {
	unit := 10
	for unit <= short {
		unit *= 10
	}
	if short >= earlier || unit > 100 || earlier < unit {
		return short
	}
	year := earlier - earlier%unit + short
	if year < earlier {
		year += unit
	}
	return year
}

func (r *dateReader) finish() Dates {
	// "3rd" is a suffix and a lone "12" is no year.
	if r.hasOrdinal != r.isCentury || !r.marked && !r.ranged && r.tooShort {
		return Dates{}
	}
	r.bc[0] = r.bc[0] || r.bc[1] && !r.ad[0]
	if end := &r.years[1]; !r.bc[0] && !r.isCentury && end.Known() && end.Earliest == end.Latest {
		end.Earliest = completeYear(end.Earliest, r.years[0].Earliest)
		end.Latest = end.Earliest
	}
	for i := range r.years {
		y := &r.years[i]
		if r.isCentury && y.Known() {
			y.Earliest, y.Latest = max(100*y.Earliest-100, 1), 100*y.Latest-1
		}
		if r.bc[i] {
			y.Earliest, y.Latest = -y.Latest, -y.Earliest
		}
	}
	from, to := r.years[0], r.years[1]
	if r.ranged && !r.isActive && !r.isCentury {
		return Dates{Birth: from, Death: to}
	}
	if !from.Known() {
		from = to
	} else if to.Known() {
		from.Latest, from.Approximate = to.Latest, from.Approximate || to.Approximate
	}
	return Dates{Active: from}
}

// ParseYear reads a year from a date field: EDTF ("1835-11-30", "1835~",
// "[1935,1936]", "-0043"), "18351130", or a date as people write it ("c1998",
// "3 May 1901"). Of several years it gives the span. It is unknown if there is none.
func ParseYear(text string) Year {
	text = strings.TrimSpace(text)
	y := Year{Approximate: strings.ContainsAny(text, "~?%") || strings.Contains(text, "..") || strings.HasPrefix(text, "ca")}
	numbers := strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	for _, digits := range numbers {
		alone := len(numbers) == 1 && strings.TrimLeft(text, "-") == digits
		if len(digits) == 8 {
			digits = digits[:4]
		}
		if n, _ := strconv.Atoi(digits); n > 0 && (len(digits) == 4 || alone && len(digits) < 4) {
			if strings.HasPrefix(text, "-") {
				n = -n
			}
			if !y.Known() {
				y.Earliest, y.Latest = n, n
			}
			y.Earliest, y.Latest = min(y.Earliest, n), max(y.Latest, n)
		}
	}
	if !y.Known() {
		return Year{}
	}
	// A decade, or a century if it ends in two noughts: "1960s", "1800s".
	if last := strconv.Itoa(y.Latest); strings.HasSuffix(last, "0") && (strings.Contains(text, last+"s") || strings.Contains(text, last+"'s")) {
		if y.Latest += 9; strings.HasSuffix(last, "00") {
			y.Latest += 90
		}
	}
	return y
}
