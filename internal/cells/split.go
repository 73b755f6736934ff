// Package cells cuts a cell into its values, for the checks, the clean-up and local lists alike.
package cells

import (
	"html"
	"regexp"
	"strings"
)

// Span is a value's place in a cell.
type Span struct{ Start, End int }

// Split finds the values of a cell, without the white space around them. Blank values are left out.
func Split(text, separator string) []Span {
	var spans []Span
	start := 0
	for _, end := range append(cuts(text, separator), len(text)) {
		if value := strings.TrimSpace(text[start:end]); value != "" {
			at := start + strings.Index(text[start:end], value)
			spans = append(spans, Span{at, at + len(value)})
		}
		start = end + len(separator)
	}
	return spans
}

// Values are the texts that Split finds.
func Values(text, separator string) (values []string) {
	for _, s := range Split(text, separator) {
		values = append(values, text[s.Start:s.End])
	}
	return values
}

// Separators lists what may stand between the cell's values, the surest first: runs of
// marks such as "||", "^^" and "|~|", then a bar, a semicolon and a line break. A comma
// is never guessed, because names hold them.
func Separators(text string) (found []string) {
	if !strings.ContainsAny(text, "|^~;\n") {
		return nil
	}
	var runs []string
	if strings.ContainsAny(text, "|^~") {
		runs = markRun.FindAllString(text, 1)
	}
	for _, separator := range append(runs, "|", ";", "\n") {
		if len(cuts(strings.TrimSpace(text), separator)) > 0 {
			found = append(found, separator)
		}
	}
	return found
}

var (
	markRun   = regexp.MustCompile(`\|[~^*#@$%+=!:;]{1,2}\||[~^]\|[~^]|\|\||\^\^|~~`)
	entityEnd = regexp.MustCompile(`&#?\w{2,8};$`)
	// arranged ends the heading of a musical work.
	arranged = regexp.MustCompile(`^ ?arr(?:anged(?:$|[.;|,]| *$| [;|(]|--)|\.)`)
)

// cuts are the places of the separators. Punctuation is none within parentheses, at the
// end of "&amp;", before "arranged", or within a place's coordinates.
func cuts(text, separator string) (places []int) {
	const longest = 1 << 20 // a longer cell is no list of headings
	if separator == "" || len(text) > longest {
		return nil
	}
	punctuation := separator[0] == ';' || separator[0] == ','
	for from, start := 0, 0; ; {
		n := strings.Index(text[from:], separator)
		if n < 0 {
			return places
		}
		at := from + n
		from = at + len(separator)
		enclosed := punctuation && (inParentheses(text[start:at], text[from:]) || endsEntity(text[start:from]))
		continued := separator == ";" && (arranged.MatchString(text[from:]) || continuesCoordinates(text[start:at], text[from:]))
		if !enclosed && !continued {
			places, start = append(places, at), from
		}
	}
}

// endsEntity is false of "Smith&Sons;" and "AT&T;".
func endsEntity(text string) bool {
	tail := text[max(len(text)-10, 0):]
	if !strings.Contains(tail, "&") {
		return false
	}
	entity := entityEnd.FindString(tail)
	return entity != "" && !strings.HasSuffix(html.UnescapeString(entity), ";")
}

func inParentheses(before, after string) bool {
	const reach = 200
	before, after = before[max(0, len(before)-reach):], after[:min(len(after), reach)]
	next := strings.IndexAny(after, "()")
	return strings.LastIndexByte(before, '(') > strings.LastIndexByte(before, ')') && next >= 0 && after[next] == ')'
}
