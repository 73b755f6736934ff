package compare

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/fold"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// subject is a record that is compared by its terms, with the type that it is taken to have.
type subject struct {
	*authorities.Record
	kind authorities.Type
	file File
}

func (s subject) isBody() bool {
	return s.kind == authorities.Corporate || s.kind == authorities.Meeting
}

// againstTerms compares one form of a record that is no person, in each way that its type allows.
func (q *Query) againstTerms(s subject, form string) (best Comparison) {
	text := reading.Cut(form)
	theirs := reading.PhraseOf(&text)
	if len(q.Phrase().Terms) == 0 || len(theirs.Terms) == 0 {
		return best
	}
	try := func(rule func(*termPair) bool) {
		p := q.newTermPair(s, theirs)
		if p.claimRoles(); rule(p) {
			best.keep(p.comparison())
		}
	}
	if try((*termPair).asPhrase); best.Found() && !best.Features.Vetoed() {
		return best
	}
	subdivided, untyped := strings.Contains(form, "--"), s.kind == ""
	if (s.isBody() || untyped) && !subdivided {
		try((*termPair).asBody)
	}
	if mayBePlace := strings.HasSuffix(form, ")") && !subdivided; s.kind == authorities.Place || mayBePlace && (s.kind == authorities.Topic || untyped) {
		try((*termPair).asPlace)
	}
	if s.kind == authorities.Title || untyped {
		try((*termPair).asTitle)
	}
	return best
}

// termPair is the value against one form, term by term.
type termPair struct {
	*ledger
	subject
	query        *Query
	mine, theirs *reading.Phrase
	// partners has, for each term of the value and then of the form, the place of the term that it is paired with, or one of the following.
	myPartner, theirPartner []int
	// tellingMarks are those of the value that need accounting for.
	tellingMarks reading.Marks
}

const (
	unclaimed = -1
	// unpaired is a term that is claimed, and has no partner.
	unpaired = -2
)

func (q *Query) newTermPair(s subject, theirs *reading.Phrase) *termPair {
	n := len(q.Phrase().Terms)
	partners := slices.Repeat([]int{unclaimed}, n+len(theirs.Terms))
	return &termPair{
		ledger: q.open(s.Record, theirs.Text), subject: s, query: q, mine: q.Phrase(), theirs: theirs,
		myPartner: partners[:n], theirPartner: partners[n:], tellingMarks: telling,
	}
}

// claimRoles takes the relator terms that follow a body's name in small letters, unless the form ends in them too.
func (p *termPair) claimRoles() {
	if p.mine.Terms[len(p.mine.Terms)-1].Piece == 0 || !p.isBody() && p.kind != authorities.Family && p.kind != "" {
		return
	}
	for _, piece := range slices.Backward(split(p.mine, p.myFree(), otherPiece)) {
		first, last := p.mine.Terms[piece[0]], p.mine.Terms[piece[len(piece)-1]]
		words := run{first.First, last.Last}
		inForm := slices.ContainsFunc(p.theirs.Terms, func(t reading.Term) bool { return t.Text == last.Text && t.Piece > 0 })
		if first.Piece == 0 || inForm || first.Aside && p.query.RoleApart || !fold.StartsLower(p.value.text(words)) || !nametoken.IsRole(p.value.text(words)) {
			return
		}
		for i := piece[0]; i <= piece[len(piece)-1]; i++ {
			p.claimMine(feature.Role, i)
		}
		p.value.spare(words, setOff|reading.Square)
	}
}

// coverAll notes a veto so wide that the lesser differences say nothing more, and are counted as part of it.
func (p *termPair) coverAll(veto feature.ID) {
	p.features.Add(veto)
	p.covering = veto
	for i := range p.claims {
		if c := &p.claims[i]; c.difference != 0 && !p.features.Has(c.difference) {
			c.difference = veto
		}
	}
}

func (p *termPair) comparison() Comparison {
	if p.smallWords(); p.covering == 0 {
		p.unitBoundaries()
	}
	// A term may be left though its word is claimed, as the "York" of "N.Y.".
	p.features.AddIf(slices.Contains(p.myPartner, unclaimed) || slices.Contains(p.theirPartner, unclaimed), feature.Unexplained)
	p.close(p.tellingMarks)
	return Comparison{Features: p.features, Form: p.theirs.Text.Text, ledger: p.ledger}
}

func wordsOf(t reading.Term) run { return run{t.First, t.Last} }

// pair claims two terms. If they have the same text, it finds how their words differ.
func (p *termPair) pair(difference feature.ID, i, j int) {
	a, b := p.mine.Terms[i], p.theirs.Terms[j]
	p.myPartner[i], p.theirPartner[j] = j, i
	typed, written := p.value.Words[a.First].Key, p.form.Words[b.First].Key
	if difference == 0 && (typed != written || a.Last-a.First != b.Last-b.First) {
		p.features.Add(feature.PluralOrAbbreviation)
		if difference = feature.Abbreviation; !a.Spelled && !b.Spelled {
			difference = p.number(a, b)
		}
	}
	p.claim(difference, wordsOf(a), wordsOf(b))
}

// claimMine claims terms of the value that have no partner, and claimTheirs those of the form.
func (p *termPair) claimMine(difference feature.ID, terms ...int) {
	for _, i := range terms {
		p.myPartner[i] = unpaired
		p.claim(difference, wordsOf(p.mine.Terms[i]), nothing)
	}
}

func (p *termPair) claimTheirs(difference feature.ID, terms ...int) {
	for _, j := range terms {
		p.theirPartner[j] = unpaired
		p.claim(difference, nothing, wordsOf(p.theirs.Terms[j]))
	}
}

// places lists the terms of a phrase that are no small words and for which keep holds. If it has only small words, they count.
func places(phrase *reading.Phrase, keep func(i int, t reading.Term) bool) []int {
	onlySmall := !slices.ContainsFunc(phrase.Terms, func(t reading.Term) bool { return !t.Small })
	found := make([]int, 0, len(phrase.Terms))
	for i, t := range phrase.Terms {
		if (!t.Small || onlySmall) && keep(i, t) {
			found = append(found, i)
		}
	}
	return found
}

// myFree and theirFree are the places of the terms that nothing has claimed, small words apart.
func (p *termPair) myFree() []int {
	return places(p.mine, func(i int, _ reading.Term) bool { return p.myPartner[i] == unclaimed })
}

func (p *termPair) theirFree() []int {
	return places(p.theirs, func(j int, _ reading.Term) bool { return p.theirPartner[j] == unclaimed })
}

func texts(phrase *reading.Phrase, terms []int) []string {
	found := make([]string, len(terms))
	for i, at := range terms {
		found[i] = phrase.Terms[at].Text
	}
	return found
}

// split cuts a list of terms wherever two neighbours are apart.
func split(phrase *reading.Phrase, terms []int, apart func(a, b reading.Term) bool) (runs [][]int) {
	start := 0
	for i := range terms {
		if i+1 == len(terms) || apart(phrase.Terms[terms[i]], phrase.Terms[terms[i+1]]) {
			runs, start = append(runs, terms[start:i+1]), i+1
		}
	}
	return runs
}

func otherPiece(a, b reading.Term) bool { return a.Piece != b.Piece }

// findRun gives the last run of the value's free terms that has the texts of these terms of the form, or nil.
func (p *termPair) findRun(theirs []int) []int {
	all := places(p.mine, func(int, reading.Term) bool { return true })
	for at := len(all) - len(theirs); at >= 0 && len(theirs) > 0; at-- {
		if slices.EqualFunc(all[at:at+len(theirs)], theirs, p.isFreeAndSame) {
			return all[at : at+len(theirs)]
		}
	}
	return nil
}

func (p *termPair) isFreeAndSame(i, j int) bool {
	a, b := p.mine.Terms[i], p.theirs.Terms[j]
	// "Co." is a county as well as a company.
	return p.myPartner[i] == unclaimed && (a.Text == b.Text || a.Spelled && a.Text == "company" && b.Text == "county")
}

// pairRun pairs terms of the form with a run of the value's, if it has one.
func (p *termPair) pairRun(theirs []int) bool {
	mine := p.findRun(theirs)
	for k := range mine {
		p.pair(0, mine[k], theirs[k])
	}
	return mine != nil
}

// neighbours are the places of the nearest terms on either side that are no small words, or -1.
func neighbours(phrase *reading.Phrase, at int) (before, after int) {
	for before = at - 1; before >= 0 && phrase.Terms[before].Small; {
		before--
	}
	for after = at + 1; after < len(phrase.Terms) && phrase.Terms[after].Small; {
		after++
	}
	if after == len(phrase.Terms) {
		after = -1
	}
	return before, after
}

// smallWords pairs those that stand beside the same terms. "Art in education" is not "Art and education",
// but "the" says nothing, and a body's name may lose a small word.
func (p *termPair) smallWords() {
	for i, t := range p.mine.Terms {
		if !t.Small || p.myPartner[i] != unclaimed {
			continue
		}
		before, after := neighbours(p.mine, i)
		beside := func(mine, theirs int) bool { return mine >= 0 && theirs >= 0 && p.myPartner[mine] == theirs }
		for j, other := range p.theirs.Terms {
			if other.Text != t.Text || p.theirPartner[j] != unclaimed || p.myPartner[i] != unclaimed {
				continue
			}
			if theirBefore, theirAfter := neighbours(p.theirs, j); beside(before, theirBefore) || beside(after, theirAfter) {
				p.pair(0, i, j)
			}
		}
		if p.myPartner[i] == unclaimed {
			p.claimMine(p.smallDifference(&p.value, p.mine, p.myPartner, i, feature.OtherSmallWords), i)
		}
	}
	omission := feature.OtherSmallWords
	if p.isBody() || p.kind == authorities.Place {
		omission = feature.SmallWords
	}
	for j, t := range p.theirs.Terms {
		if t.Small && p.theirPartner[j] == unclaimed {
			p.claimTheirs(p.smallDifference(&p.form, p.theirs, p.theirPartner, j, omission), j)
		}
	}
}

// smallDifference is that of a small word with no partner. Beside words that have none either, it goes with them.
func (p *termPair) smallDifference(s *side, phrase *reading.Phrase, partners []int, at int, otherwise feature.ID) feature.ID {
	if p.covering != 0 {
		return p.covering
	}
	before, after := neighbours(phrase, at)
	for _, next := range [...]int{before, after} {
		switch {
		case next < 0 || partners[next] >= 0 || phrase.Terms[next].Piece != phrase.Terms[at].Piece:
		case partners[next] == unclaimed:
			return feature.Unexplained
		case before >= 0 && after >= 0 && partners[before] < 0 && partners[after] < 0, s == &p.form:
			return p.claims[s.slots[phrase.Terms[next].First].claim-1].difference
		}
	}
	if phrase.Terms[at].Text == "the" {
		p.features.Add(feature.PluralOrAbbreviation)
		return feature.Article
	}
	return otherwise
}

// unitBoundaries lets any mark stand for the form's between the units of a body, and finds a full stop that cuts a name in two.
func (p *termPair) unitBoundaries() {
	for i, t := range p.mine.Terms {
		j := p.myPartner[i]
		if i == 0 || j < 0 || t.First == p.mine.Terms[i-1].First {
			continue
		}
		startsPiece := j == 0 || p.theirs.Terms[j].Piece != p.theirs.Terms[j-1].Piece
		gap := &p.value.slots[t.First]
		switch {
		case startsPiece && p.isBody():
			gap.spared |= reading.Dash | reading.Separator
		case j > 0 && p.theirs.Terms[j].Unit != p.theirs.Terms[j-1].Unit && p.isTopic(): // "United States--Navy--History"
			gap.spared |= reading.Comma | reading.Dash
		case startsPiece:
			gap.spared |= reading.Comma
		case p.isTopic() && p.value.Marks(t.First)&^p.form.Marks(p.theirs.Terms[j].First)&reading.Stop != 0 && !p.mine.Terms[i-1].Spelled && len(p.mine.Terms[i-1].Text) > 2:
			p.note(&p.value, t.First, feature.Boundary)
		case t.Unit != p.mine.Terms[i-1].Unit && p.myPartner[i-1] >= 0 && !p.followsCountry(i):
			p.note(&p.value, t.First, feature.Boundary)
		}
	}
}

// followsCountry is true of the term after "United States", which is as often part of a body's name as above it.
func (p *termPair) followsCountry(i int) bool {
	return i == len(federalTerms) && slices.Equal(reading.Telling(p.mine.Terms[:i]), federalTerms)
}

var federalTerms = headings.Terms("United States")

// How far two words count as the same, by their kinship.
var alike = [...]float64{
	reading.Resembling: feature.Setting("alike_resembling"), reading.Inflected: feature.Setting("alike_inflected"),
	reading.Mistyped: feature.Setting("alike_mistyped"), reading.Same: 1,
}

// unlikeness, from 0 to 1, is the share of two lists of words that does not agree.
func unlikeness(a, b []string) float64 {
	found := append(make([]float64, 0, 16), make([]float64, len(b))...)
	shared := 0.0
	for _, word := range a {
		best, kin := 0.0, reading.KinOf(word)
		for i, other := range b {
			l := alike[kin.With(other)]
			best, found[i] = max(best, l), max(found[i], l)
		}
		shared += best
	}
	for _, l := range found {
		shared += l
	}
	return 1 - shared/float64(max(len(a)+len(b), 1))
}
