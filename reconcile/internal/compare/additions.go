package compare

import (
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// The rules for what stands around a personal name. A value may say less than the record, at a price. It may say more only if
// another form of the record says the same, or if the addition is on the short list of those that tell nothing of who is meant.

// setOff are the marks that may stand around dates, a role or a degree.
const setOff = reading.Brackets | reading.Dash | reading.Separator

// recordSays reports whether any form of the record has a word for which is holds.
func (p *namePair) recordSays(is func(key string) bool) bool {
	return slices.ContainsFunc(p.record.Forms(), func(form string) bool { return slices.ContainsFunc(strings.Fields(headings.Key(form)), is) })
}

func (p *namePair) suffixes() {
	paired, mine, theirs := p.pairEqual(reading.Suffix)
	inHeading := p.record.heading.Append(nil, reading.Suffix)
	agrees := paired > 0 || len(mine) == 1 && len(inHeading) == 1 && mine[0].Key == inHeading[0].Key
	switch {
	case len(mine) > 0 && agrees && paired == 0:
		p.claimParts(feature.SuffixAgrees, mine, nil)
	case len(mine) > 0 && len(theirs)+len(inHeading) > 0 && paired == 0:
		p.claimParts(feature.SuffixDiffers, mine, theirs)
	case len(mine) > 0:
		p.claimParts(feature.ExtraSuffix, mine, nil)
	}
	p.claimParts(feature.SuffixOmitted, nil, free(&p.form, p.theirs, reading.Suffix))
	p.features.AddIf(!agrees && len(mine) == 0 && len(inHeading) > 0, feature.SuffixOmitted)
	p.features.AddIf(agrees, feature.SuffixAgrees)
	p.shared.Numbered = agrees && p.shared.Undivided
}

func isDignity(title string) bool { return lexicon.Dignities[title] }

// isAddress is true of what a heading leaves out by rule: Dr., Ph.D., the M. of Monsieur, the first word of "the Rev.".
func isAddress(title string) bool {
	return lexicon.AddressTitles[title] || lexicon.Degrees[title] || title == "m" || title == "the"
}

// isWoman reports whether the name has a forename of a woman's own, before which Mrs. or Lady points to no husband.
func (p *namePair) isWoman() bool {
	return lexicon.WomensNames[p.shared.Surname] && p.shared.Undivided || len(p.shared.Others) > 0 && lexicon.WomensNames[p.shared.Others[0]]
}

func (p *namePair) titles() {
	for _, title := range p.mine.Parts {
		if title.Label == reading.Title {
			p.value.spare(runOf(title), reading.Brackets)
		}
	}
	_, mine, theirs := p.pairEqual(reading.Title)
	agrees := slices.ContainsFunc(p.mine.Parts, func(t reading.Part) bool {
		return t.Label == reading.Title && isDignity(t.Key) && !p.value.isFree(t.First)
	})
	wife := false
	for _, title := range mine {
		difference := feature.ExtraTitle
		switch {
		case lexicon.WifeTitles[title.Key] && p.isWoman():
			difference = feature.FormOfAddress
		case lexicon.WifeTitles[title.Key]:
			// Mme and Frau say what the record's Mrs. says.
			if wife = slices.ContainsFunc(theirs, func(t reading.Part) bool { return lexicon.WifeTitles[t.Key] }); wife {
				difference = feature.FormOfAddress
			} else {
				difference = feature.Mrs
			}
		case isAddress(title.Key):
			difference = feature.FormOfAddress
		case p.headingHas(title.Key):
			difference = feature.AdditionAgrees
		case !agrees && slices.ContainsFunc(theirs, func(t reading.Part) bool { return isDignity(t.Key) }) && p.shared.Undivided:
			difference = feature.AdditionDiffers
		}
		p.claim(difference, runOf(title), nothing)
	}
	p.features.AddIf(agrees, feature.AdditionAgrees)
	for _, title := range theirs {
		if lexicon.ConsortTitles[title.Key] && !wife && !p.isWoman() && len(p.shared.Others) > 0 {
			p.claim(feature.WifeTitleOmitted, nothing, runOf(title))
		} else {
			p.claim(feature.AdditionOmitted, nothing, runOf(title))
		}
	}
}

// headingHas reports whether the record gives the person this title or epithet in any form. A wife's title
// counts only in the heading, because a variant may be under her husband's name.
func (p *namePair) headingHas(key string) bool {
	if slices.ContainsFunc(p.record.heading.Parts, func(part reading.Part) bool { return part.Key == key && part.Label >= reading.Title }) {
		return true
	}
	return lexicon.Honorifics[key] && !lexicon.ConsortTitles[key] && p.recordSays(func(word string) bool { return word == key })
}

// epithets are what follows the forenames: "of Norwich", "the younger".
func (p *namePair) epithets() {
	paired, mine, theirs := p.pairEqual(reading.Epithet)
	p.features.AddIf(paired > 0, feature.AdditionAgrees)
	for _, word := range mine {
		if p.headingHas(word.Key) {
			p.claim(feature.AdditionAgrees, runOf(word), nothing)
		} else {
			p.claim(feature.ExtraAddition, runOf(word), nothing)
		}
	}
	p.claimParts(feature.AdditionOmitted, nil, theirs)
}

// qualifiers are what stands in parentheses and is no fuller form.
func (p *namePair) qualifiers() {
	mine, theirs := p.mine.Append(nil, reading.Qualifier), p.theirs.Append(nil, reading.Qualifier)
	if len(theirs) > 0 || p.query.RoleApart {
		mine = append(mine, slices.DeleteFunc(p.mine.Append(nil, reading.Role), func(r reading.Part) bool { return !p.value.Words[r.First].Aside })...)
	}
	established := headings.Key(p.theirs.Parsed.Qualifier)
	if established == "" {
		established = headings.Key(p.record.heading.Parsed.Qualifier)
	}
	typed := ""
	if len(mine) > 0 {
		typed = headings.Key(textOf(p.mine, mine))
		p.value.spare(runOf(mine...), reading.Brackets)
	}
	toldApartByDates := p.features.Dated() && !p.query.RoleApart || p.features.Has(feature.BirthAgrees) && p.features.Has(feature.DeathAgrees)
	isOccupation := func(o string) bool { return headings.Bag(o) == headings.Bag(typed) }
	switch {
	case typed == "" && established == "":
	case typed == established && len(mine) == len(theirs):
		p.claimParts(0, mine, theirs)
		p.features.Add(feature.AdditionAgrees)
	case typed == established:
		p.claimParts(feature.AdditionAgrees, mine, theirs)
	case isPersona(typed), isPersona(established) && (typed != "" || strings.Contains(established, "spirit")):
		p.claimAll(feature.AdditionDiffers, mine, theirs)
	case isPersona(established):
		p.claimAll(feature.Unqualified, nil, theirs)
	case typed == "", !p.query.RoleApart && mine[0].Label == reading.Role:
		p.claimAll(feature.AdditionOmitted, nil, theirs)
		p.shared.Qualified = true
	case established == "" && toldApartByDates && nametoken.IsRole(typed):
		p.claimParts(feature.Role, mine, nil) // beside dates that agree, it is not there to tell namesakes apart
	case slices.ContainsFunc(p.record.Occupations, isOccupation):
		p.claimParts(feature.AdditionAgrees, mine, theirs)
	default:
		p.claimParts(feature.ExtraAddition, mine, theirs)
	}
}

// claimAll notes the difference even where it is the heading's, and the form has no words for it.
func (p *namePair) claimAll(difference feature.ID, mine, theirs []reading.Part) {
	p.features.Add(difference)
	p.claimParts(difference, mine, theirs)
}

// isPersona knows the qualifiers of those who only share a real person's name.
func isPersona(qualifier string) bool {
	return strings.Contains(qualifier, "spirit") && !strings.Contains(qualifier, "spiritual") || strings.Contains(qualifier, "character")
}

func (p *namePair) rolesAndRest() {
	_, mine, theirs := p.pairEqual(reading.Role)
	for _, role := range mine {
		if nametoken.IsRole(textOf(p.mine, []reading.Part{role})) || nametoken.IsPlainByline(p.query.Bare) {
			p.claim(feature.Role, runOf(role), nothing)
			p.value.spare(runOf(role), setOff|reading.Square)
		}
	}
	p.claimParts(feature.AdditionOmitted, nil, theirs)
	_, _, theirs = p.pairEqual(reading.Fuller) // of a name that has no forenames
	p.claimParts(feature.FullerForm, nil, theirs)
	_, mine, _ = p.pairEqual(reading.Rest)
	p.claimParts(feature.ExtraText, mine, nil)
}
