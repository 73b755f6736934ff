package reading

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
)

// Phrase is a text read as a run of terms: a topic, a title, a place, a body's name.
type Phrase struct {
	*Text
	Terms []Term
}

// Term is one of headings.Terms, or a small word that those leave out. An abbreviation may give several terms of the same words.
type Term struct {
	Text        string
	First, Last int
	Small       bool
	// Spelled is set if the words are an abbreviation, or another spelling, of the term.
	Spelled bool
	Aside   bool
	// Piece numbers the stretches between commas, brackets and the like. Unit numbers those between a cataloguer's
	// full stops and dashes: the units of a body, the subdivisions of a subject.
	Piece, Unit int
}

// PhraseOf reads a record's form.
func PhraseOf(t *Text) *Phrase { return newPhrase(t, len(t.Words)) }

func newPhrase(t *Text, words int) *Phrase {
	p := &Phrase{Text: t, Terms: make([]Term, 0, words+1)}
	var term Term
	for i := 0; i < words; i = term.Last + 1 {
		if i > 0 && p.startsUnit(i) {
			term.Unit++
			term.Piece++
		} else if i > 0 && t.Marks(i)&(Comma|Brackets|Separator|Dash) != 0 {
			term.Piece++
		}
		w := t.Words[i]
		term.First, term.Last, term.Aside = i, i, w.Aside
		var full string
		full, term.Last = p.spelledOut(i, words)
		if term.Spelled = full != ""; !term.Spelled {
			term.Text, term.Small = lexicon.Singular(w.Key), lexicon.MinorWords[w.Key]
			p.Terms = append(p.Terms, term)
		}
		for word := range strings.FieldsSeq(full) {
			term.Text, term.Small = lexicon.Singular(word), lexicon.MinorWords[word]
			p.Terms = append(p.Terms, term)
		}
	}
	return p
}

func (p *Phrase) startsUnit(i int) bool {
	marks := p.Marks(i)
	switch {
	case p.Words[i].Aside && p.Words[i-1].Aside && marks&Close == 0:
		return false
	case marks&Dash != 0:
		return true
	case marks&Stop == 0:
		return false
	}
	stop := p.Words[i-1].End + strings.LastIndexByte(p.Gap(i), '.')
	return stop >= p.Words[i-1].End && lexicon.EndsUnit(p.Text.Text[:stop], p.Text.Text[stop+1:])
}

// spelledOut gives the full form of an abbreviation that starts at word i, or "", and its last word.
func (p *Phrase) spelledOut(i, words int) (full string, last int) {
	key := p.Words[i].Key
	if last = p.initialsEnd(i, words); last > i {
		key = fold.Squash(p.Text.Text[p.Words[i].Start:p.Words[last].End])
	}
	full = lexicon.Expansions[key]
	if region := lexicon.Regions[key]; region != "" && p.isRegionAt(i, last, words, full != "") {
		if region = headings.Key(region); region != key {
			return region, last
		}
	}
	if last > i && full == lexicon.Expansions["us"] {
		return full, last
	}
	return lexicon.Expansions[p.Words[i].Key], i
}

// initialsEnd is the last word of an abbreviation in several parts: N.Y., U.S.A., W. Va.
func (p *Phrase) initialsEnd(i, words int) (last int) {
	for last = i; last+1 < words && IsInitial(p.Words[last].Key) && p.Marks(last+1) == Stop; {
		longer := fold.Squash(p.Text.Text[p.Words[i].Start:p.Words[last+1].End])
		if !IsInitial(p.Words[last+1].Key) && lexicon.Regions[longer] == "" {
			break
		}
		last++
	}
	return last
}

// isRegionAt reports whether words that spell a state's abbreviation stand where one would: on their own after a mark, or at the end.
func (p *Phrase) isRegionAt(first, last, words int, ambiguous bool) bool {
	written := p.Text.Text[p.Words[first].Start:p.Words[last].End]
	postal := written == strings.ToUpper(written)
	// A hyphen parts states only after a full stop, as in "Ky.-Tenn.", and not in "al-Dīn".
	const hyphened = Stop | Hyphen
	opens := p.Marks(first)&(Comma|Open|Separator|Dash) != 0 || p.Marks(first) == hyphened
	closes := last+1 == words || p.Marks(last+1)&(Comma|Close|Separator|Dash) != 0 || p.Marks(last+1) == hyphened || p.Words[last+1].Key == "and"
	switch {
	case first == 0:
		return last > first && last+1 == words
	case ambiguous: // Co., Ca., Mt.
		return opens && closes && postal
	case opens || p.Words[first].Aside:
		return closes
	}
	return last+1 == words && !lexicon.MinorWords[p.Words[first].Key] && (postal || len(written) > 2 || fold.StartsUpper(written))
}

// Telling lists the texts of the terms that are no small words, or all if there are no others.
func Telling(terms []Term) []string {
	all := !slices.ContainsFunc(terms, func(t Term) bool { return !t.Small })
	texts := make([]string, 0, len(terms))
	for _, t := range terms {
		if !t.Small || all {
			texts = append(texts, t.Text)
		}
	}
	return texts
}

// Pieces cuts the terms at every comma, bracket, dash and full stop that ends a unit.
func (p *Phrase) Pieces() (pieces [][]Term) {
	start := 0
	for i := range p.Terms {
		if i+1 == len(p.Terms) || p.Terms[i+1].Piece != p.Terms[i].Piece {
			pieces, start = append(pieces, p.Terms[start:i+1]), i+1
		}
	}
	return pieces
}

// Written is the text of a run of terms.
func (p *Phrase) Written(terms []Term) string {
	return p.Text.Text[p.Words[terms[0].First].Start:p.Words[terms[len(terms)-1].Last].End]
}
