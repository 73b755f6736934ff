package compare

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/internal/fold"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// ledger records which rule accounts for each word of a value and a form. Rules can only claim:
// whatever is left when the ledger is closed is unexplained, and so forbids a match.
type ledger struct {
	features    feature.Set
	value, form side
	claims      []claim
	// covering, if set, is a veto that stands for any difference in small words, accents and marks.
	covering feature.ID
}

type side struct {
	*reading.Text
	// slots has one for each word with the gap before it, and one for the last gap.
	slots []slot
}

type slot struct {
	// claim is a place in claims, from 1.
	claim int16
	// spared are the marks of the gap that a rule accounts for, and difference is what the others came to.
	spared     reading.Marks
	difference feature.ID
}

// run is the words from first to last. It is empty if last is before first.
type run struct{ first, last int }

var nothing = run{0, -1}

func (r run) empty() bool { return r.last < r.first }

// claim says that some words of the value and of the form answer to each other. Either run may be empty.
type claim struct {
	value, form run
	// difference is zero where the words have the same keys.
	difference feature.ID
}

// ledgers hands out ledgers, and takes them back. A record is tried in many ways, of which only the best is kept.
type ledgers struct {
	made []*ledger
	// used counts those that are out.
	used int
}

func (ls *ledgers) open(value, form *reading.Text) *ledger {
	if ls.used == len(ls.made) {
		ls.made = append(ls.made, new(ledger))
	}
	l, n := ls.made[ls.used], len(value.Words)+1
	ls.used++
	size := n + len(form.Words) + 1
	slots := slices.Grow(l.value.slots[:0], size)[:size]
	clear(slots)
	*l = ledger{value: side{value, slots[:n]}, form: side{form, slots[n:]}, claims: slices.Grow(l.claims[:0], max(n, size-n))}
	return l
}

// takeBack ends the use of all ledgers but one, which may be nil.
func (ls *ledgers) takeBack(kept *ledger) {
	if at := slices.Index(ls.made, kept); at >= 0 {
		ls.made = slices.Delete(ls.made, at, at+1)
	}
	ls.used = 0
}

func (s *side) isFree(word int) bool { return s.slots[word].claim == 0 }

func (s *side) text(r run) string {
	if r.empty() {
		return ""
	}
	return s.Text.Text[s.Words[r.first].Start:s.Words[r.last].End]
}

// spare accounts for marks in the gaps of a run, and on either side of it.
func (s *side) spare(r run, marks reading.Marks) {
	for gap := r.first; !r.empty() && gap <= r.last+1; gap++ {
		s.slots[gap].spared |= marks
	}
}

// claim enters a claim. One word may answer to several, as "U.S." does to two, and its claim then grows.
func (l *ledger) claim(difference feature.ID, value, form run) {
	l.features.Add(difference)
	at := l.value.claimOf(value)
	if at == 0 {
		at = l.form.claimOf(form)
	}
	if at == 0 {
		l.claims = append(l.claims, claim{nothing, nothing, difference})
		at = int16(len(l.claims))
	}
	c := &l.claims[at-1]
	if c.difference == 0 {
		c.difference = difference
	}
	l.value.extend(&c.value, value, at)
	l.form.extend(&c.form, form, at)
}

func (s *side) claimOf(r run) int16 {
	if r.empty() {
		return 0
	}
	return s.slots[r.first].claim
}

// extend takes only free words that adjoin the claim's, so that a claim stays one stretch.
func (s *side) extend(held *run, more run, claim int16) {
	for word := more.first; word <= more.last && (s.isFree(word) || s.slots[word].claim == claim); word++ {
		switch {
		case held.empty():
			*held = run{word, word}
		case word == held.last+1:
			held.last = word
		default:
			continue
		}
		s.slots[word].claim = claim
	}
}

// The marks that need accounting for. Spaces, full stops, hyphens, quotation marks and most commas say nothing.
const (
	boundaries = reading.Dash | reading.Brackets | reading.Separator
	telling    = boundaries | reading.Square | reading.Question | reading.Symbol
)

// close names what is left: the spelling of paired words, the words that nobody claimed, and the marks.
func (l *ledger) close(tellingMarks reading.Marks) {
	for i := range l.claims {
		l.checkSpelling(&l.claims[i])
	}
	for word := range l.value.Words {
		if l.value.isFree(word) {
			l.claim(feature.Unexplained, run{word, word}, nothing)
		}
	}
	for word := range l.form.Words {
		if l.form.isFree(word) {
			l.claim(feature.Unexplained, nothing, run{word, word})
		}
	}
	// Catalogues end a field with whatever punctuation comes before the next.
	l.value.slots[len(l.value.Words)].spared |= reading.Comma | reading.Separator
	for gap := range l.value.slots {
		l.checkValueGap(gap, tellingMarks)
	}
	for gap := range l.form.slots {
		l.checkFormGap(gap)
	}
}

func (l *ledger) checkSpelling(c *claim) {
	typed, written := l.value.text(c.value), l.form.text(c.form)
	if typed == written || typed == "" || written == "" {
		return
	}
	switch {
	case c.difference != feature.Abbreviation && c.difference != feature.Transcribed && reading.AddsAccent(typed, written):
		added := cmp.Or(l.covering, feature.OtherAccents)
		l.features.Add(added)
		c.difference = cmp.Or(c.difference, added)
	case c.difference == 0:
		c.difference = feature.Respelled
		l.features.Add(feature.Respelled)
	}
}

// facing visits the gaps of the other side that answer to a gap: those beside the partners of the words around it.
func (l *ledger) facing(s *side, gap int, visit func(gap int)) {
	other := func(c *claim) (own, theirs run) {
		if s == &l.value {
			return c.value, c.form
		}
		return c.form, c.value
	}
	if gap < len(s.Words) {
		own, theirs := other(&l.claims[s.slots[gap].claim-1])
		if !theirs.empty() && own.first == gap {
			visit(theirs.first)
		}
		for inner := theirs.first + 1; own.first < gap && inner <= theirs.last; inner++ {
			visit(inner)
		}
	}
	if gap > 0 {
		if own, theirs := other(&l.claims[s.slots[gap-1].claim-1]); !theirs.empty() && own.last == gap-1 {
			visit(theirs.last + 1)
		}
	}
}

// unanswered are the marks of a gap that no rule has spared, and that the other side lacks in that place.
func (l *ledger) unanswered(s, other *side, gap int, among reading.Marks) reading.Marks {
	marks := s.Marks(gap) & among &^ s.slots[gap].spared
	if marks == 0 {
		return 0
	}
	l.facing(s, gap, func(theirs int) {
		found := other.Marks(theirs)
		if other.Symbols(theirs) != s.Symbols(gap) {
			found &^= reading.Symbol
		}
		marks &^= found
	})
	return marks
}

func (l *ledger) note(s *side, gap int, difference feature.ID) {
	difference = cmp.Or(l.covering, difference)
	s.slots[gap].difference = difference
	l.features.Add(difference)
}

func (l *ledger) checkValueGap(gap int, tellingMarks reading.Marks) {
	switch marks := l.unanswered(&l.value, &l.form, gap, tellingMarks); {
	case marks&reading.Symbol != 0:
		l.note(&l.value, gap, feature.Symbol)
	case marks&(reading.Square|reading.Question) != 0:
		l.note(&l.value, gap, feature.DoubtMark)
	case marks != 0 && !l.adjoinsUnpaired(&l.value, gap):
		l.note(&l.value, gap, feature.Boundary)
	}
}

// adjoinsUnpaired is true beside words that a veto already covers. Their brackets are no second difference.
func (l *ledger) adjoinsUnpaired(s *side, gap int) bool {
	for word := max(gap-1, 0); word <= gap && word < len(s.Words); word++ {
		if c := &l.claims[s.slots[word].claim-1]; c.difference.Row().Veto && (c.form.empty() || c.value.empty()) {
			return true
		}
	}
	return false
}

// checkFormGap lets a value lack any mark but a symbol, and a dash only where it does not then read as a phrase.
func (l *ledger) checkFormGap(gap int) {
	switch marks := l.unanswered(&l.form, &l.value, gap, reading.Symbol|reading.Dash); {
	case marks == 0 || l.adjoinsUnpaired(&l.form, gap):
	case marks&reading.Symbol != 0:
		l.note(&l.form, gap, feature.Symbol)
	case gap == len(l.form.Words):
		l.note(&l.form, gap, feature.Boundary)
	case l.runsOn(gap):
		l.note(&l.form, gap, feature.RunOn)
	default:
		l.note(&l.form, gap, feature.DashesOmitted)
	}
}

// runsOn reports whether the value has only a space before this word of the form, and no capital to show that something new starts.
func (l *ledger) runsOn(word int) bool {
	typed := l.claims[l.form.slots[word].claim-1].value
	return !typed.empty() && l.value.Marks(typed.first)&^reading.Hyphen == 0 && fold.StartsLower(l.value.text(typed))
}

// isCapitalised reports whether the value has any capital.
func (l *ledger) isCapitalised() bool { return l.value.Text.Text != strings.ToLower(l.value.Text.Text) }
