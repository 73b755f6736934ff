package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
)

// againstTitle compares "Author. Title" with FAST's "Title (Author)", and with
// LC's own form where only the author's dates are lacking.
func (q *phrase) againstTitle(form *phrase) Evidence {
	if before, dates, after := headings.CutDates(form.text); dates.Known() && strings.HasPrefix(strings.TrimLeft(after, "-"), ". ") &&
		slices.Equal(q.terms, headings.Terms(before+" "+after)) {
		return Evidence{Facts: Of(AuthorTitle, DatesOmitted)}
	}
	open := lastAside(form.text)
	if open <= 0 {
		return Evidence{}
	}
	title, author := headings.Terms(form.text[:open]), authorTerms(headings.Terms(form.text[open+1:]))
	cut := len(q.terms) - len(title)
	if cut <= 0 || len(author) == 0 || !slices.Equal(q.terms[cut:], title) {
		return Evidence{}
	}
	mine := authorTerms(q.terms[:cut])
	switch extra, missing := without(mine, author), without(author, mine); {
	case len(mine) == 0:
	case len(extra) == 0 && len(missing) == 0:
		return Evidence{Facts: Of(AuthorTitle)}
	case mine[0] == author[0] && len(extra) == 0:
		return Evidence{Facts: Of(AuthorTitle, AdditionOmitted)}
	case unlikeness(mine, author) <= maxUnlike:
		return Evidence{Facts: Of(Similar), Unlike: unlikeness(mine, author) / 4}
	}
	return Evidence{}
}

// lastAside finds the parenthesis that opens what closes the text, or returns -1.
func lastAside(text string) int {
	if !strings.HasSuffix(text, ")") {
		return -1
	}
	depth := 0
	for i := len(text) - 1; i >= 0; i-- {
		switch text[i] {
		case ')':
			depth++
		case '(':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}

// authorTerms drops dates and titles, which FAST leaves out or words differently.
func authorTerms(terms []string) []string {
	return slices.DeleteFunc(slices.Clone(terms), func(term string) bool {
		return fold.HasDigit(term) || slices.Contains(dateWords, term) || headings.IsTitle(term)
	})
}

var dateWords = strings.Fields("approximately active century or b c d a fl born died")

// Titles lists the ends of the text that may be a work's title after its author.
func (q *Query) Titles() (titles []string) {
	if _, dates, after := headings.CutDates(q.Text); dates.Known() && len(after) > 2 {
		titles = append(titles, after)
	}
	for rest := q.Text; len(titles) < 4; {
		var found bool
		if _, rest, found = strings.Cut(rest, ". "); !found {
			break
		}
		titles = append(titles, rest)
	}
	return titles
}
