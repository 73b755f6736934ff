package compare

import (
	"slices"
	"strings"

	"authrecon/internal/lexicon"
)

// Forenames aligns a query's folded forenames with a record's, neither empty. It
// returns what they share: the initial, where either side has no more.
func Forenames(q, r []string) (facts Facts, shared []string) {
	if slices.Equal(q, r) || len(q) != len(r) && runTogether(q, r) {
		facts.AddIf(len(q) != len(r), Respaced)
		return facts, q
	}
	if len(q) == 2 && len(r) == 2 && q[0] == r[1] && q[1] == r[0] {
		return Of(OtherOrder), q
	}
	short, long := q, r
	if len(q) > len(r) {
		short, long = r, q
	}
	at := 0
	for i, word := range short {
		for ; ; at++ {
			if len(long)-at < len(short)-i {
				return Of(ForenameDiffers), nil
			}
			mine, theirs := word, long[at]
			if len(q) > len(r) {
				mine, theirs = theirs, mine
			}
			// Someone who goes by a middle name spells it out.
			if pair, common, ok := forename(mine, theirs, i == 0); ok && (i > 0 || at == 0 || mine == theirs && !IsInitial(mine)) {
				facts.Join(pair)
				shared = append(shared, common)
				break
			}
			if i == 0 {
				facts.Add(FirstOmitted)
			}
			facts.Add(unpaired(long[at], len(q) > len(r)))
		}
		at++
	}
	for _, word := range long[at:] {
		facts.Add(unpaired(word, len(q) > len(r)))
	}
	return facts, shared
}

// runTogether is true of "Mary Ellen" and "Maryellen", but not of "J. O." and "Jo".
func runTogether(a, b []string) bool {
	return a[0][0] == b[0][0] && !slices.ContainsFunc(a, IsInitial) && !slices.ContainsFunc(b, IsInitial) &&
		strings.Join(a, "") == strings.Join(b, "")
}

func unpaired(word string, inQuery bool) Fact {
	switch {
	case !inQuery:
		return MiddleOmitted
	case IsInitial(word):
		return ExtraInitial
	}
	return ExtraName
}

// forename compares one forename of the query with one of the record.
func forename(q, r string, first bool) (facts Facts, shared string, ok bool) {
	switch {
	case q == r:
		return facts, q, true
	case IsInitial(q) && first:
		return Of(Initials), q, strings.HasPrefix(r, q)
	case IsInitial(r) && first:
		return Of(RecordInitials), r, strings.HasPrefix(q, r)
	case IsInitial(q):
		return Of(MiddleInitial), q, strings.HasPrefix(r, q)
	case IsInitial(r):
		return Of(MiddleInitial), r, strings.HasPrefix(q, r)
	case lexicon.ForenameAbbreviations[q] == r:
		return Of(Abbreviated), r, true
	case lexicon.ForenameAbbreviations[r] == q:
		return Of(Abbreviated), q, true
	case slices.Contains(lexicon.Nicknames[q], r):
		return Of(Nickname), r, true
	case strings.HasPrefix(q, r) || strings.HasPrefix(r, q):
		return Of(guessAt(q, r)), r, q[0] < 0x80
	}
	_, ok = typo(q, r)
	return Of(guessAt(q, r)), r, ok || nameLikeness(q, r) > 0
}

// spellOut replaces initials by the names that a fuller form gives for them.
func spellOut(forenames, fuller []string) []string {
	if len(fuller) == 0 || !slices.ContainsFunc(forenames, IsInitial) {
		return forenames
	}
	full := slices.Clone(forenames)
	for i, word := range full {
		at := slices.IndexFunc(fuller, func(f string) bool { return strings.HasPrefix(f, word) })
		if at < 0 {
			continue
		}
		if IsInitial(word) {
			full[i] = fuller[at]
		}
		fuller = fuller[at+1:]
	}
	return full
}

// OtherForms lists the forenames that this one may stand for, or that may stand for it.
func OtherForms(forename string) []string {
	if full, ok := lexicon.ForenameAbbreviations[forename]; ok {
		return append([]string{full}, lexicon.Nicknames[forename]...)
	}
	return lexicon.Nicknames[forename]
}

// nameLikeness is likeness for the words of personal names.
func nameLikeness(a, b string) float64 {
	if a != b && slices.Contains(lexicon.Cognates[a], b) {
		return 0.8
	}
	return likeness(a, b)
}

// IsFormOf reports whether a typed word of a name is an abbreviation, a nickname or a typo of another.
func IsFormOf(typed, other string) bool {
	_, mistyped := typo(typed, other)
	return mistyped || slices.Contains(OtherForms(typed), other) || slices.Contains(OtherForms(other), typed)
}
