package compare

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// forename is one of a name's forenames. Its First is -1 if the record gives it outside the form.
type forename struct {
	reading.Part
	// full spells out an initial, if the record says how. plain has any umlaut spelled out.
	full, plain string
	// cut is set if a full stop shows that the word is cut short.
	cut bool
}

// forenamesOf is short enough to be inlined, which keeps its list off the heap.
func forenamesOf(name *reading.Person, label reading.Label) []forename {
	return appendForenames(make([]forename, 0, 3), name, label)
}

func appendForenames(all []forename, name *reading.Person, label reading.Label) []forename {
	for _, part := range name.Parts {
		if part.Label == label {
			all = append(all, forename{Part: part, plain: transcribedKey(name.Spelling(part.First)), cut: name.Marks(part.Last+1)&reading.Stop != 0})
		}
	}
	return all
}

// unwritten are forenames that stand in no text that is being compared.
func unwritten(keys []string) []forename {
	all := make([]forename, len(keys))
	for i, key := range keys {
		all[i].Part = reading.Part{First: -1, Key: key, Initial: reading.IsInitial(key)}
	}
	return all
}

// spellOut gives initials the names that a fuller form has for them.
func spellOut(short, fuller []forename) {
	for i := range short {
		at := slices.IndexFunc(fuller, func(f forename) bool { return strings.HasPrefix(f.Key, short[i].Key) })
		if at < 0 {
			continue
		}
		if known := cmp.Or(fuller[at].full, fuller[at].Key); short[i].Initial && short[i].full == "" && known != short[i].Key {
			short[i].full = known
		}
		fuller = fuller[at+1:]
	}
}

// forenames claims the forenames and fuller forms of both names, and gives the differences among them.
func (p *namePair) forenames() feature.Set {
	written, myFuller := forenamesOf(p.mine, reading.Forename), forenamesOf(p.mine, reading.Fuller)
	theirs, theirFuller := forenamesOf(p.theirs, reading.Forename), forenamesOf(p.theirs, reading.Fuller)
	if len(written) == 0 || len(theirs) == 0 {
		p.features.Add(feature.SurnameOnly)
		return feature.Set{}
	}
	// The initials of a variant stand for the heading's forenames, and for no others.
	heading := &p.record.heading
	headingFuller := unwritten(reading.Keys(heading.Append(nil, reading.Fuller)))
	if len(headingFuller) == 0 && p.record.FullerForm != "" {
		headingFuller = unwritten(strings.Fields(headings.Key(p.record.FullerForm)))
	}
	if spellOut(theirs, theirFuller); p.theirs != heading {
		spellOut(theirs, forenamesOf(heading, reading.Forename))
	} else if len(theirFuller) == 0 {
		theirFuller = headingFuller
	}
	spellOut(theirs, headingFuller)

	mine := written
	if len(myFuller) > 0 {
		mine = myFuller
	}
	best := align(mine, theirs)
	if len(theirFuller) > 0 {
		fuller := align(mine, theirFuller)
		if fuller.features.Sum() > best.features.Sum() || len(myFuller) > 0 && (fuller.features.Conflicts() || fuller.features.Sum() == best.features.Sum()) {
			best = fuller
		}
	}
	for _, c := range best.claims {
		p.claim(c.difference, c.value, c.form)
	}
	p.features.Join(best.features)
	p.shared.Others = best.shared
	p.restatedForenames(myFuller)
	return best.features
}

// restatedForenames claims whichever of the forenames and their fuller form was not compared.
func (p *namePair) restatedForenames(myFuller []forename) {
	_, mine, theirs := p.pairEqual(reading.Forename)
	p.claimParts(feature.FullerForm, nil, slices.Concat(theirs, free(&p.form, p.theirs, reading.Fuller)))
	for _, part := range mine {
		if slices.ContainsFunc(myFuller, func(f forename) bool { return strings.HasPrefix(f.Key, part.Key) }) {
			p.claim(feature.FullerForm, runOf(part), nothing)
		}
	}
	if n := len(myFuller); n > 0 {
		p.value.slots[myFuller[0].First].spared |= reading.Open | reading.Dash
		p.value.slots[myFuller[n-1].Last+1].spared |= reading.Close
	}
}

// alignment is a way to account for two lists of forenames.
type alignment struct {
	features feature.Set
	claims   []claim
	// shared has what the two have in common: the initial, where either side has no more.
	shared []string
}

func (a *alignment) add(difference feature.ID, value, form run) {
	a.features.Add(difference)
	a.claims = append(a.claims, claim{value, form, difference})
}

func spanOf(names []forename) run { return runOf(names[0].Part, names[len(names)-1].Part) }

func keysOf(names []forename) []string {
	keys := make([]string, len(names))
	for i := range names {
		keys[i] = names[i].Key
	}
	return keys
}

// align pairs each forename of the shorter list with one of the longer, in order. Neither is empty.
func align(mine, theirs []forename) (a alignment) {
	whole := func(difference feature.ID, shared []string) alignment {
		a = alignment{shared: shared}
		a.add(difference, spanOf(mine), spanOf(theirs))
		return a
	}
	if runTogether(mine, theirs) {
		return whole(feature.Respaced, keysOf(mine))
	}
	if len(mine) == 2 && len(theirs) == 2 && mine[0].Key != mine[1].Key && mine[0].Key == theirs[1].Key && mine[1].Key == theirs[0].Key {
		return whole(feature.OtherOrder, keysOf(mine))
	}
	i, j := 0, 0
	for i < len(mine) || j < len(theirs) {
		if i < len(mine) && j < len(theirs) {
			first := len(a.shared) == 0
			// Somebody who goes by a middle name spells it out.
			startsLate := first && i+j > 0 && (mine[i].Initial || mine[i].Key != cmp.Or(theirs[j].full, theirs[j].Key))
			if difference, shared, ok := pairForenames(mine[i], theirs[j], first); ok && !startsLate {
				a.add(difference, runOf(mine[i].Part), runOf(theirs[j].Part))
				a.shared, i, j = append(a.shared, shared), i+1, j+1
				continue
			}
		}
		a.features.AddIf(len(a.shared) == 0, feature.FirstOmitted)
		switch spare := len(theirs) - j - (len(mine) - i); {
		case spare > 0:
			a.add(omitted(theirs[j]), nothing, runOf(theirs[j].Part))
			j++
		case spare < 0:
			a.add(added(mine[i]), runOf(mine[i].Part), nothing)
			i++
		default:
			return whole(feature.ForenameDiffers, nil)
		}
	}
	return a
}

// runTogether is true of "Mary Ellen" and "Maryellen", but not of "J. O." and "Jo".
func runTogether(a, b []forename) bool {
	if len(a) == len(b) || a[0].Key[0] != b[0].Key[0] {
		return false
	}
	isInitial := func(f forename) bool { return f.Initial }
	return !slices.ContainsFunc(a, isInitial) && !slices.ContainsFunc(b, isInitial) && strings.Join(keysOf(a), "") == strings.Join(keysOf(b), "")
}

func omitted(f forename) feature.ID {
	switch {
	case f.Initial:
		return feature.InitialOmitted
	case lexicon.IsPatronymic(f.Key):
		return feature.PatronymicOmitted
	}
	return feature.MiddleOmitted
}

func added(f forename) feature.ID {
	if f.Initial {
		return feature.ExtraInitial
	}
	return feature.ExtraName
}

// pairForenames compares one forename of the value with one of the record.
func pairForenames(mine, theirs forename, first bool) (difference feature.ID, shared string, ok bool) {
	pick := func(asFirst, later feature.ID) feature.ID {
		if first {
			return asFirst
		}
		return later
	}
	a, b := mine.Key, cmp.Or(theirs.full, theirs.Key)
	switch {
	case a == theirs.Key:
		return 0, a, true
	case a == b:
		return feature.FullerForm, a, true
	case mine.Initial, mine.cut && len(a) == 2 && lexicon.ForenameAbbreviations[a] == "":
		return pick(feature.Initials, feature.MiddleInitial), string([]rune(a)[:1]), strings.HasPrefix(b, a)
	case theirs.Initial && theirs.full == "":
		return pick(feature.RecordInitials, feature.MiddleSpelledOut), b, strings.HasPrefix(a, b)
	case a == theirs.plain:
		return feature.Transcribed, b, true
	case b == mine.plain:
		return feature.OtherAccents, b, true
	case lexicon.ForenameAbbreviations[a] == b, mine.cut && strings.HasPrefix(b, a):
		return feature.AbbreviatedForename, b, true
	case lexicon.ForenameAbbreviations[b] == a:
		return feature.AbbreviatedForename, a, true
	case slices.Contains(lexicon.Nicknames[a], b):
		return feature.Nickname, b, true
	case a[0] >= 0x80 && lexicon.Simplified(a) == lexicon.Simplified(b):
		return feature.OtherCharacters, b, true
	case strings.HasPrefix(a, b) || strings.HasPrefix(b, a):
		return guessAt(a, b), a, a[0] < 0x80
	}
	return guessAt(a, b), a, reading.TypoBetween(a, b) != reading.NoTypo || reading.KinshipOf(a, b) > reading.Unrelated
}

// CouldBeOne reports whether two lists of folded forenames could be one person's, and gives what they share.
func CouldBeOne(a, b []string) (shared []string, ok bool) {
	if len(a) == 0 || len(b) == 0 {
		return nil, false
	}
	found := align(unwritten(a), unwritten(b))
	return found.shared, !found.features.Has(feature.ForenameDiffers, feature.DoubtfulSpelling, feature.Misspelt, feature.OtherOrder)
}
