package compare

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// surnames opens the ledger and claims the surnames, if they are alike at all.
func (p *namePair) surnames() bool {
	var room [2][4]reading.Part
	mine, theirs := p.mine.Append(room[0][:0], reading.Surname), p.theirs.Append(room[1][:0], reading.Surname)
	if len(mine) == 0 || len(theirs) == 0 {
		return false
	}
	p.shared.Surname = joined(theirs)
	if p.sameSurname(mine, theirs) {
		return true
	}
	// "Lafontaine" is "La Fontaine", with the particle that stands before it.
	myFiled, theirFiled := withParticles(p.mine, mine), withParticles(p.theirs, theirs)
	for i := range len(myFiled) - len(mine) + 1 {
		for j := range len(theirFiled) - len(theirs) + 1 {
			if len(myFiled)-i != len(theirFiled)-j && p.sameSurname(myFiled[i:], theirFiled[j:]) {
				return true
			}
		}
	}
	if p.partOfSurname(mine, theirs) {
		return true
	}
	for _, both := range [...][2][]reading.Part{{mine, theirs}, {myFiled, theirFiled}} {
		if a, b := joined(both[0]), joined(both[1]); reading.TypoBetween(a, b) != reading.NoTypo {
			p.start()
			p.claimParts(guessAt(a, b), both[0], both[1])
			p.shared.Surname = joined(mine) // a guess is worth little if the name is common as it was typed
			return true
		}
	}
	return false
}

func (p *namePair) sameSurname(mine, theirs []reading.Part) bool {
	difference, same := p.sameWord(mine, theirs)
	if !same {
		return false
	}
	sameLength := func(a, b reading.Part) bool { return len(a.Key) == len(b.Key) }
	if !slices.EqualFunc(mine, theirs, sameLength) {
		difference = cmp.Or(difference, feature.Respaced)
	}
	p.start()
	p.claimParts(difference, mine, theirs)
	return true
}

// withParticles is a surname with the particles that stand just before it.
func withParticles(name *reading.Person, surname []reading.Part) []reading.Part {
	at := slices.Index(name.Parts, surname[0])
	first := at
	for first > 0 && name.Parts[first-1].Label == reading.Particle {
		first--
	}
	return slices.Concat(name.Parts[first:at], surname)
}

// partOfSurname claims a surname that is one word of the other's: García Márquez is not every García.
func (p *namePair) partOfSurname(mine, theirs []reading.Part) bool {
	if min(len(mine), len(theirs)) != 1 {
		return false
	}
	for _, word := range mine {
		if at := slices.IndexFunc(theirs, func(other reading.Part) bool { return other.Key == word.Key }); at >= 0 && len(word.Key) > 2 {
			p.start()
			p.shared.Surname = word.Key
			p.claim(0, runOf(word), runOf(theirs[at]))
			p.features.Add(feature.PartOfSurname)
			p.claimParts(feature.PartOfSurname, nil, free(&p.form, p.theirs, reading.Surname))
			p.claimParts(feature.ExtraName, free(&p.value, p.mine, reading.Surname), nil)
			return true
		}
	}
	return false
}

// particles pairs them wherever they stand. The value may lack one, but De Long is not Long.
func (p *namePair) particles() {
	_, mine, theirs := p.pairEqual(reading.Particle)
	if len(mine) > 0 && len(theirs) > 0 {
		a, b := joined(mine), joined(theirs)
		switch {
		case a == b:
			p.claimParts(feature.Punctuation, mine, theirs)
			return
		case strings.HasPrefix(b, a) && p.value.Marks(mine[0].Last+1)&reading.Stop != 0:
			p.claimParts(feature.Abbreviation, mine, theirs)
			return
		case p.shared.Undivided || isArticle(a) && isArticle(b): // of, de and da translate one another
			p.claimParts(feature.Particle, mine, theirs)
			return
		}
	}
	for _, part := range mine {
		if isArticle(part.Key) {
			p.claim(feature.Particle, runOf(part), nothing)
		} else {
			p.claim(feature.ExtraParticle, runOf(part), nothing)
		}
	}
	for _, part := range theirs {
		filed := p.theirs.Parts[0] == part && !p.theirs.Undivided()
		if filed && !isArticle(part.Key) {
			p.claim(feature.PartOfSurname, nothing, runOf(part))
		} else {
			p.claim(feature.Particle, nothing, runOf(part))
		}
	}
}

func isArticle(particle string) bool { return particle == "al" || particle == "el" }

var shortestGuess = feature.Count("shortest_guess")

// guessAt grades a likeness between two words of a personal name. Dates can make
// good one typo in a long word; short names that differ by a letter are other names.
func guessAt(a, b string) feature.ID {
	switch typo := reading.TypoBetween(a, b); {
	case typo == reading.Exchanged:
		return feature.LettersExchanged
	case typo == reading.OneLetter && max(len(a), len(b)) >= shortestGuess:
		return feature.Misspelt
	}
	return feature.DoubtfulSpelling
}
