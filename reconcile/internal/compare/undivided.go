package compare

import (
	"slices"

	"authrecon/authorities/headings"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

var mostUnlike = feature.Setting("most_unlike")

// undivided compares names word by word, where either has no surname: "Leonardo da Vinci", "Pope Leo X", "田中正造".
// It reports whether they are alike at all.
func (p *namePair) undivided() bool {
	mine, theirs := p.mine.Spoken(), p.theirs.Spoken()
	if len(mine) == 0 || len(theirs) == 0 {
		return false
	}
	p.shared = Shared{Surname: mine[0].Key, Others: reading.Keys(mine[1:]), Undivided: true}
	if p.unspaced(mine) {
		return true
	}
	if !p.theirs.Undivided() {
		if p.surnameAlone(mine) || len(mine) == 1 {
			return p.ledger != nil
		}
		// The readings with a surname are the judges of an ordinary name.
		if p.mine.Parsed.Epithet == "" && !p.mine.Parsed.Dates.Known() {
			return false
		}
	}
	unlike := unlikeness(reading.Keys(mine), reading.Keys(theirs))
	if unlike > mostUnlike {
		return false
	}
	p.start()
	extra, missing, inOrder := p.pairWords(mine, theirs)
	if !inOrder {
		p.features.AddIf(!p.isWrittenAs(theirs), feature.OtherOrder)
	}
	hasFirstWord := !p.form.isFree(theirs[0].First) && p.theirs.Undivided()
	switch {
	case len(extra)+len(missing) == 0:
		p.features.AddIf(len(mine) == 1 && p.lacksPlainTitle(), feature.SurnameOnly)
	case len(extra) == 0 && hasFirstWord:
		p.claimParts(feature.EpithetOmitted, nil, missing)
		p.features.AddIf(len(mine) == 1 && p.mine.Parsed.Numeral == "", feature.FirstOmitted)
	case len(missing) == 0 && hasFirstWord && len(theirs) > 1:
		p.claimParts(feature.ExtraName, extra, nil)
	case len(missing) == 1 && len(extra) == 1 && p.theirs.Undivided() && reading.KinshipOf(extra[0].Key, missing[0].Key) > reading.Unrelated:
		p.claimParts(guessAt(extra[0].Key, missing[0].Key), extra, missing)
	default:
		p.features.Add(feature.Similar)
		p.features.Scale(feature.WordsUnlike, unlike)
	}
	p.features.AddIf(len(mine) == 2 && (mine[0].Initial || mine[1].Initial), feature.SingleInitial)
	return true
}

// unspaced pairs Chinese, Japanese and Korean names, in which a comma or space after the surname is optional.
func (p *namePair) unspaced(mine []reading.Part) bool {
	if mine[0].Key[0] < 0x80 || reading.IsInitial(string([]rune(mine[0].Key)[:1])) {
		return false
	}
	mine, theirs := p.mine.Append(nil, reading.Surname, reading.Forename), p.theirs.Append(nil, reading.Surname, reading.Forename)
	if len(mine) == 0 || len(theirs) == 0 || len([]rune(joined(theirs))) < 2 {
		return false
	}
	difference, same := p.sameWord(mine, theirs)
	if same {
		p.start()
		p.claimParts(difference, mine, theirs)
		// It is as rare as a surname with a given name, and no mononym.
		whole := []rune(joined(theirs))
		p.shared = Shared{Surname: string(whole[:1]), Others: []string{string(whole[1:])}}
	}
	return same
}

// surnameAlone pairs all the words with a surname.
func (p *namePair) surnameAlone(word []reading.Part) bool {
	surname := p.theirs.Append(nil, reading.Surname)
	if len(surname) == 0 || !p.sameSurname(word, surname) && !p.sameSurname(word, surname[:1]) {
		return false
	}
	p.shared = Shared{Surname: joined(word), Undivided: true}
	p.features.Add(feature.SurnameOnly)
	for _, label := range [...]reading.Label{reading.Surname, reading.Forename, reading.Fuller} {
		p.claimParts(feature.SurnameOnly, nil, free(&p.form, p.theirs, label))
	}
	return true
}

// pairWords claims the words that both have, and gives the rest.
func (p *namePair) pairWords(mine, theirs []reading.Part) (extra, missing []reading.Part, inOrder bool) {
	last := -1
	inOrder = true
	for i := range mine {
		at := -1
		for j := 0; j < len(theirs) && at < 0; j++ {
			if difference, same := p.sameWord(mine[i:i+1], theirs[j:j+1]); same && p.form.isFree(theirs[j].First) {
				p.claim(difference, runOf(mine[i]), runOf(theirs[j]))
				at = j
			}
		}
		if at < 0 {
			extra = append(extra, mine[i])
			continue
		}
		inOrder, last = inOrder && at > last, at
	}
	return extra, slices.DeleteFunc(slices.Clone(theirs), func(part reading.Part) bool { return !p.form.isFree(part.First) }), inOrder
}

// isWrittenAs reports whether the two texts have the name's words in one order, whatever their commas: "Thomas, Aquinas".
func (p *namePair) isWrittenAs(spoken []reading.Part) bool {
	written := func(name *reading.Person) []string {
		return reading.Keys(name.Append(nil, reading.Surname, reading.Forename, reading.Epithet))
	}
	return len(spoken) > 1 && slices.Equal(written(p.mine), written(p.theirs))
}

// lacksPlainTitle is true of Hemans, or Mr. Hemans, against "Hemans, Mrs.", whose one word is a surname.
func (p *namePair) lacksPlainTitle() bool {
	mine := reading.Keys(p.mine.Append(nil, reading.Title))
	return p.theirs.Parsed.Order == headings.Undivided && slices.ContainsFunc(p.theirs.Append(nil, reading.Title), func(title reading.Part) bool {
		return !isDignity(title.Key) && !slices.Contains(mine, title.Key)
	})
}
