package compare

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
)

// compareUndivided compares names word by word, where either has no surname:
// "Leonardo da Vinci", "Pope Leo X", "Avicenna", "田中正造".
func compareUndivided(q, form *Reading, p *person) Evidence {
	mine, theirs := q.Words(), form.Words()
	if len(mine) == 0 || len(theirs) == 0 {
		return Evidence{}
	}
	e := compareNameWords(q, form)
	if !e.Found() {
		return e
	}
	e.Name = &Agreement{Surname: mine[0], Others: mine[1:], Undivided: true}
	if slices.ContainsFunc(mine, IsInitial) && len(slices.DeleteFunc(slices.Clone(mine), IsInitial)) <= 1 && len(mine) <= 2 {
		e.Add(SingleInitial)
	}
	numerals := compareMarks(cmp.Or(q.Numeral, q.Suffix), cmp.Or(form.Numeral, form.Suffix))
	if q.Numeral != "" && q.Numeral == p.heading.Numeral {
		numerals = Of(SuffixAgrees)
	}
	e.Name.Numbered = numerals.Has(SuffixAgrees)
	e.Join(numerals)
	e.Join(compareDignities(q.dignities(), slices.Concat(form.dignities(), p.heading.dignities())))
	if q.isMrs() && !form.isMrs() && !p.heading.isMrs() && !lexicon.WomensNames[mine[0]] {
		e.Add(Mrs)
	}
	return e
}

// compareNameWords weighs the words alone, of which each side has some.
func compareNameWords(q, form *Reading) (e Evidence) {
	mine, theirs := q.Words(), form.Words()
	divided := form.Order != headings.Undivided
	switch missing, extra := without(theirs, mine), without(mine, theirs); {
	case len(mine) == 1 && slices.Equal(mine, theirs) && len(form.Titles) > 0 && len(form.dignities()) == 0 && !sharesTitle(q, form):
		e.Add(SurnameOnly) // Hemans, or Mr. Hemans, is not "Hemans, Mrs."
	case mine[0][0] >= 0x80 && strings.Join(mine, "") == strings.Join(theirs, ""):
		e.Add(SameName)
	case divided && len(missing) > 0 && (q.Order == headings.Undivided && q.Name.Surname == form.Name.Surname || len(mine) == 1 && len(extra) == 0):
		if mine[0] != theirs[0] {
			return Evidence{}
		}
		e.Add(SurnameOnly)
	case divided && q.Epithet == "" && !q.Dates.Known() && len(mine) > 1:
		return Evidence{} // the readings with a surname are the judges of this
	case divided && q.Order != headings.Undivided && q.Epithet == "" && len(missing)+len(extra) == 0:
		e.Add(OtherOrder)
	case len(missing) == 0 && len(extra) == 0:
		e.Add(SameName)
		if !slices.Equal(mine, theirs) && (!divided || mine[0] != theirs[0]) {
			e.Add(Reordered)
		} else if !slices.Equal(mine, theirs) {
			e.Add(OtherOrder)
		}
	case len(extra) == 0 && slices.Contains(mine, theirs[0]) && !divided:
		e.Add(SameName, EpithetOmitted)
		if len(mine) == 1 && q.Numeral == "" {
			e.Add(FirstOmitted)
		}
	case len(missing) == 0 && mine[0] == theirs[0] && len(theirs) > 1 && !divided:
		e.Add(ExtraName)
	default:
		if e.Unlike = unlikeness(mine, theirs); e.Unlike > 0.67 {
			return Evidence{}
		}
		if len(missing) != 1 || len(extra) != 1 || nameLikeness(missing[0], extra[0]) == 0 || divided {
			e.Add(Similar)
		} else {
			e.Add(guessAt(missing[0], extra[0]))
			e.Unlike = 0
		}
	}
	return e
}

func compareDignities(mine, theirs []string) Facts {
	switch {
	case len(mine) == 0 && len(theirs) == 0:
		return Facts{}
	case len(mine) == 0:
		return Of(AdditionOmitted)
	case len(without(mine, theirs)) < len(mine):
		return Of(AdditionAgrees)
	}
	return Of(ExtraAddition)
}

// without lists the words of a that b lacks.
func without(a, b []string) (rest []string) {
	for _, word := range a {
		if !slices.Contains(b, word) {
			rest = append(rest, word)
		}
	}
	return rest
}

func sharesTitle(a, b *Reading) bool {
	return slices.ContainsFunc(a.Titles, func(mine string) bool {
		return slices.ContainsFunc(b.Titles, func(theirs string) bool { return headings.Key(mine) == headings.Key(theirs) })
	})
}
