package compare

import (
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

var (
	shortestCorrected = feature.Count("shortest_corrected")
	longWord          = feature.Count("long_word")
	ordinaryUses      = feature.Count("ordinary_uses")
	nounUses          = feature.Count("noun_uses")
	smallFile         = feature.Count("small_file")
)

func (p *termPair) isTopic() bool { return p.kind == authorities.Topic || p.kind == authorities.Genre }

func (p *termPair) isFamily() bool {
	return p.kind == authorities.Family || len(p.theirs.Terms) > 1 && p.theirs.Terms[len(p.theirs.Terms)-1].Text == "family"
}

// judgeTypo trusts a correction only if the rest of the string supports it, the typed word is in no
// heading, and the word meant is an ordinary one. Terms and names are often one letter apart, and
// most of them are in no authority file. One letter for another is the likeliest to spell such a word.
func (p *termPair) judgeTypo(a, b reading.Term) feature.ID {
	typed, meant := a.Text, b.Text
	if len(meant) < shortestCorrected || typed[0] != meant[0] || p.isFamily() || p.file.Uses(typed) > 0 {
		return feature.DoubtfulSpelling
	}
	exchanged := reading.TypoBetween(typed, meant) == reading.Exchanged
	replaced := len(typed) == len(meant) && !exchanged
	long, known := len(meant) >= longWord, p.file.Uses(meant) >= ordinaryUses
	commonNoun := p.isTopic() && fold.StartsLower(p.form.Spelling(b.First))
	supported := len(places(p.theirs, func(_ int, t reading.Term) bool { return !t.Aside })) > 1 && (long || p.isTopic())
	ordinary := commonNoun || known && p.kind != authorities.Place
	switch {
	case supported && !replaced && ordinary, supported && commonNoun && known && long:
		return feature.Corrected
	case exchanged:
		return feature.LettersExchanged
	case !replaced && (len(meant) > longWord || undoubled(typed) == undoubled(meant)):
		return feature.Misspelt
	}
	return feature.DoubtfulSpelling
}

func undoubled(word string) string { return string(slices.Compact([]rune(word))) }

var (
	// agentEnding is that of a word for somebody who does something.
	agentEnding = regexp.MustCompile(`(er|or|ist|arian|ician|orian|ant|ent|man|ess|ee|ect)$`)
	// abstractEnding is that of an activity, an idea or an adjective, whose plural is another thing: Painting, Mechanic, Italian.
	abstractEnding = regexp.MustCompile(`(ing|ion|ment|gy|ism|ic|can|ian|ity|nce)$`)
)

// number judges a singular for a plural, or the reverse. Headings for things are plural, so a value may give the
// singular of one. Every other change of number is between two words that may mean different things.
func (p *termPair) number(a, b reading.Term) feature.ID {
	typed, written := p.value.Words[a.First].Key, p.form.Words[b.First].Key
	toPlural := strings.HasSuffix(written, "s") && !strings.HasSuffix(typed, "s") || lexicon.IrregularPlurals[written] == typed
	if !toPlural || !p.isTopic() && p.kind != "" || p.isFamily() {
		return feature.OtherSense
	}
	alone := len(places(p.theirs, func(_ int, t reading.Term) bool { return !t.Aside && t.Unit == 0 })) == 1 && b.Unit == 0
	agent := agentEnding.MatchString(typed)
	ownHeading := p.file.Leads(typed) || p.file.HasForm(typed) && p.file.HasForm(written) // Art and Arts
	properName := a.First > 0 && fold.StartsUpper(p.value.Spelling(a.First)) && fold.StartsLower(p.form.Spelling(b.First))
	switch {
	case ownHeading, properName && p.query.Bare != strings.ToUpper(p.query.Bare), strings.HasSuffix(typed, "ing"):
	case p.query.Occupation && !agent: // a chair heads a department
	case p.query.Occupation:
		return feature.Singular
	case alone && !agent && abstractEnding.MatchString(typed), alone && !p.isCommonNoun(a):
	default:
		return feature.Singular
	}
	return feature.OtherSense
}

// isCommonNoun wants a few uses of a word and, if it was typed with a capital, one without: Marte is not the singular of the genus Martes.
func (p *termPair) isCommonNoun(t reading.Term) bool {
	switch {
	case p.file.Size() < smallFile:
		return true
	case fold.StartsUpper(p.value.Spelling(t.First)):
		return p.file.HasInSmallLetters(t.Text)
	}
	return p.file.Uses(t.Text) >= nounUses
}
