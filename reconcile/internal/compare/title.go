package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/citation"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// asTitle compares "Author. Title" with LC's form where the author's dates differ, and with FAST's "Title (Author)".
func (p *termPair) asTitle() bool {
	before, theirDates, after := headings.CutDates(p.theirs.Text.Text)
	if theirDates.Known() && strings.HasPrefix(strings.TrimLeft(after, "-"), ". ") || strings.HasSuffix(theirDates.Text, "-") && after != "" {
		return p.asNameTitle(len(before), theirDates, after)
	}
	return p.asTitleAuthor()
}

// termsOfDates lists the terms of dates that start at this byte.
func termsOfDates(phrase *reading.Phrase, start int, dates headings.Dates) (terms []int, words run) {
	words = nothing
	for i, t := range phrase.Terms {
		if w := phrase.Words[t.First]; w.Start >= start && w.End <= start+len(dates.Text) {
			if terms = append(terms, i); words.empty() {
				words.first = t.First
			}
			words.last = t.Last
		}
	}
	return terms, words
}

func (p *termPair) asNameTitle(start int, theirDates headings.Dates, title string) bool {
	theirs, form := termsOfDates(p.theirs, start, theirDates)
	before, myDates, _ := headings.CutDates(p.query.Bare)
	mine, value := termsOfDates(p.mine, len(before), myDates)
	if len(mine) == 0 || len(theirs) == 0 || mine[0] != theirs[0] {
		mine, value, myDates = nil, nothing, headings.Dates{}
	}
	p.claimDates(myDates, theirDates, value, form)
	for _, i := range mine {
		p.myPartner[i] = unpaired
	}
	for _, j := range theirs {
		p.theirPartner[j] = unpaired
	}
	if !p.pairInOrder(p.myFree(), p.theirFree()) || len(p.myFree())+len(p.theirFree()) > 0 {
		return false
	}
	p.features.Add(feature.AuthorTitle)
	// Without the dates, "Smith, John. Poems" is any John Smith's.
	p.features.AddIf(!p.features.Dated() && citation.ReadTitle(title).Distinctive(nil) == 0, feature.Unqualified)
	return true
}

func (p *termPair) asTitleAuthor() bool {
	open := lastAside(p.theirs.Text.Text)
	isAuthor := func(t reading.Term) bool { return p.form.Words[t.First].Start > open }
	title := places(p.theirs, func(_ int, t reading.Term) bool { return !isAuthor(t) })
	all := p.myFree()
	cut := len(all) - len(title)
	if open <= 0 || len(title) == 0 || cut <= 0 || !slices.EqualFunc(all[cut:], title, p.isFreeAndSame) {
		return false
	}
	p.pairInOrder(all[cut:], title)
	author := p.theirFree()
	if len(author) == 0 || !p.pairInOrder(all[:cut], author) {
		return false
	}
	// FAST leaves out the author's dates.
	before, dates, _ := headings.CutDates(p.query.Bare)
	if terms, words := termsOfDates(p.mine, len(before), dates); len(terms) > 0 && terms[len(terms)-1] < all[cut] {
		p.claimMine(feature.DatesRespelled, slices.DeleteFunc(terms, func(i int) bool { return p.myPartner[i] != unclaimed })...)
		p.value.spare(words, reading.Brackets|reading.Question)
	}
	p.claimTheirs(feature.AdditionOmitted, p.theirFree()...)
	if len(p.myFree()) > 0 || p.myPartner[all[0]] != author[0] {
		unlike := unlikeness(texts(p.mine, all[:cut]), texts(p.theirs, author))
		p.features.Add(feature.Similar)
		p.features.Scale(feature.WordsUnlike, unlike*unlikeUnits)
		return unlike <= mostUnlike
	}
	p.features.Add(feature.AuthorTitle)
	return true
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
