// Package compare weighs one query against one record, part by part. It does no
// I/O: what it needs to know about the loaded file comes through a File.
package compare

import (
	"iter"
	"math/bits"
	"strings"
)

// Facts is a set of facts.
type Facts [2]uint64

// Of makes a set.
func Of(facts ...Fact) (set Facts) {
	set.Add(facts...)
	return set
}

// Add puts facts in the set.
func (s *Facts) Add(facts ...Fact) {
	for _, f := range facts {
		s[f/64] |= 1 << (f % 64)
	}
}

// AddIf puts a fact in the set if it holds.
func (s *Facts) AddIf(holds bool, f Fact) {
	if holds {
		s.Add(f)
	}
}

// Remove takes facts out of the set.
func (s *Facts) Remove(facts ...Fact) {
	gone := Of(facts...)
	s[0], s[1] = s[0]&^gone[0], s[1]&^gone[1]
}

// Join adds all of another set.
func (s *Facts) Join(other Facts) { s[0], s[1] = s[0]|other[0], s[1]|other[1] }

// Has reports whether any of the facts is in the set.
func (s Facts) Has(facts ...Fact) bool {
	wanted := Of(facts...)
	return s[0]&wanted[0] != 0 || s[1]&wanted[1] != 0
}

// All yields the facts in their order.
func (s Facts) All() iter.Seq[Fact] {
	return func(yield func(Fact) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(Fact(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Cost is what the facts take off a full score.
func (s Facts) Cost() (cost float64) {
	for f := range s.All() {
		cost += weights[f].cost
	}
	return cost
}

// Risk is the factor by which the facts change the chance of a coincidence.
func (s Facts) Risk() float64 {
	risk := 1.0
	for f := range s.All() {
		if r := weights[f].risk; r != 0 {
			risk *= r
		}
	}
	return risk
}

// Dated reports whether a date of the person agrees exactly.
func (s Facts) Dated() bool { return s.Has(BirthAgrees, DeathAgrees, ActiveAgrees) }

// Barred reports whether any fact prevents an automatic match.
func (s Facts) Barred() bool {
	for f := range s.All() {
		if s.bars(f) {
			return true
		}
	}
	return false
}

// Settled reports whether the item, or its file, shows who is meant.
func (s Facts) Settled() bool { return s.Has(TitleCited, CompanyCited, UnderControl, SettledElsewhere) }

// unsettled are the doubts that the item can remove. A wife, or a child, may well be named in the same work.
var unsettled = Of(SurnameOnly, Doubtful, CitedLater, Crowded, Unqualified, Unplaced, Acronym, OtherOrder)

func (s Facts) bars(f Fact) bool {
	switch weights[f].bar {
	case none:
		return false
	case timeless:
		return !s.Dated() && !s.Has(IdentifierAgrees, YearFits, CitedThen, RareSurname) && !s.Settled()
	case undated:
		if (f == ExtraName || f == ExtraInitial) && s.Has(YearFits, CitedThen) && s.Guesses() == 1 {
			return false // a heading often lacks a middle name; the chance of a coincidence decides
		}
		return !s.Dated() && !s.Has(IdentifierAgrees) && (!s.Settled() || s.Guesses() > 2 || f == Mrs || f == SuffixOmitted && !s.Has(TitleCited))
	case doubt:
		return !s.Has(IdentifierAgrees) && (!s.Settled() || !unsettled.Has(f))
	}
	return true
}

// Conflicts reports whether the record is shown to be somebody or something else.
func (s Facts) Conflicts() bool { return s.count(conflict) > 0 }

// Guesses counts the facts that only dates or an identifier can make good.
func (s Facts) Guesses() int { return s.count(undated) }

func (s Facts) count(b bar) (n int) {
	for f := range s.All() {
		if weights[f].bar == b {
			n++
		}
	}
	return n
}

// Evidence is the outcome of a comparison. The zero value means no likeness at all.
type Evidence struct {
	Facts
	// Unlike, from 0 to 1, is the share of the words that do not agree.
	Unlike float64
	// Form is the variant or cancelled heading that was compared, if not the heading.
	Form string
	// Name is set if the record was compared as a person.
	Name *Agreement
	// Lean orders records that fit the name equally, in points of score, by how well the item suits each. It settles nothing.
	Lean float64
	// Timely is the part of Lean that comes from the item's own year.
	Timely float64
	// TitleShare is the share of all records that could cite the title by chance, if this one does.
	TitleShare float64
}

// Agreement is the part of a personal name that query and record share, from
// which the chance of a coincidence is reckoned.
type Agreement struct {
	// Surname is, for a name that has none, its first word.
	Surname string
	// Others are the forenames or initials; for a name without surname, its other words.
	Others    []string
	Undivided bool
	Numbered  bool
}

// Found reports whether there is any likeness.
func (e Evidence) Found() bool { return e.Facts != Facts{} }

// Score ranks the evidence, from 0 to 100.
func (e Evidence) Score() float64 {
	if !e.Found() {
		return 0
	}
	return max(100-e.Cost()-60*e.Unlike, 1)
}

func better(a, b Evidence) Evidence {
	if b.Score() > a.Score() {
		return b
	}
	return a
}

// Reason tells the evidence in one line: what agrees, then what prevents a match.
func (e Evidence) Reason() string {
	var agreed, bars []string
	for f := range e.All() {
		words := weights[f].words
		if e.Form != "" && (f == Replaced || f == UsedInstead || f == Variant && !e.Has(Replaced, UsedInstead)) {
			words += " “" + e.Form + "”"
		}
		if e.bars(f) {
			bars = append(bars, words)
		} else {
			agreed = append(agreed, words)
		}
	}
	reason := sentence(strings.Join(agreed, ", "))
	if len(bars) > 0 {
		reason = strings.TrimSpace(reason + " Needs a look: " + strings.Join(bars, "; ") + ".")
	}
	return reason
}

func sentence(text string) string {
	if text == "" {
		return ""
	}
	return strings.ToUpper(text[:1]) + text[1:] + "."
}
