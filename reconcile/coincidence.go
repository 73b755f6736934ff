package reconcile

import (
	"math"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/citation"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
)

// Most people in a local collection have no record, and their namesake may. So a
// name is matched only if a stranger who bears it would be unlikely to find one:
// the number of people in the file times the share of them with such a name.
const (
	maxCoincidence = 0.1
	// minPeople keeps a small file from making every name look rare.
	minPeople = 100_000
	// priorPeople is the weight of priorShare against the file's own counts.
	priorPeople = 30_000

	// Shares of people: with a given initial, known by one name alone, and with a regnal number.
	initialShare  = 0.06
	mononymShare  = 0.001
	numberedShare = 1e-5
	// epithetShare of those with two such words in their name have them as "Thomas, à Kempis" does.
	epithetShare = 0.1
	// loneSurnameShare of people are cited by their surname alone.
	loneSurnameShare = 0.02
	// directOdds is how much more often a name without a comma has its surname last.
	directOdds = 20
)

// coincidence is the number of namesakes that chance alone would put in the hit's file.
func (t *task) coincidence(q *compare.Query, h *hit) float64 {
	if h.Has(compare.BirthAgrees, compare.DeathAgrees) && h.Guesses() == 0 && !h.Has(compare.Nickname) {
		return 0
	}
	people := minPeople
	if s := t.view.Snapshot(h.Authority); s != nil {
		people = max(people, peopleIn(s))
	}
	namesakes := float64(people) * t.shareOfName(q, h) * h.Risk() / renown(h.Record)
	namesakes /= timeliness(h)
	// Someone with several works is the likelier to have made one more.
	namesakes /= float64(min(max(len(citation.Works(h.Record)), 1), 3))
	if h.Has(compare.TitleCited) {
		// A match on a title is held to a stricter measure, as nothing else may speak for it.
		return namesakes * min(10*h.TitleShare, 1)
	}
	return namesakes
}

// timeliness is how much better the person suits the item's year than a namesake by chance would.
func timeliness(h *hit) float64 {
	switch {
	case h.Timely < 0: // the well known are reprinted
		return math.Exp(h.Timely / compare.PointsPerE / float64(1+len(h.Record.Variants)))
	case h.Has(compare.MiddleOmitted) && !h.Has(compare.CitedThen, compare.TitleCited, compare.CompanyCited):
		return 1 // being alive has already made up for the missing forename, and must not count twice
	case isSyllabic(h.Name): // most who bear such a name are of the same few decades
		return 1
	}
	return math.Exp(h.Timely / compare.PointsPerE)
}

// shareOfName is the share of people who could be called as the query and the hit agree.
func (t *task) shareOfName(q *compare.Query, h *hit) float64 {
	f := t.frequencies()
	share := f.ofName(h.Name)
	if name := h.Name; name.Undivided && len(name.Others) == 0 && !name.Numbered && !h.Has(compare.SameHeading) {
		lone := loneSurnameShare
		if h.Has(compare.SurnameOnly) {
			lone = 1
		}
		share += lone * f.of(index.Surname, name.Surname)
	}
	if h.Name.Undivided && len(h.Name.Others) > 0 {
		if p := headings.ParsePersonHeading(h.Heading); p.Epithet != "" && headings.Key(p.Surname+" "+p.Epithet) == q.Key {
			share *= epithetShare
		}
	}
	if h.Has(compare.SurnameFirst) {
		if usual := q.People()[0]; usual.Order == headings.Direct {
			share += directOdds * f.ofName(&compare.Agreement{Surname: usual.Name.Surname, Others: usual.Name.Forenames})
		}
	}
	return share
}

// renown is how many times likelier than an obscure namesake a record is to be
// meant, going by the attention that cataloguers have given it.
func renown(r *authorities.Record) float64 {
	const most = 10
	switch {
	case r == nil:
		return 1
	case r.Authority == authorities.VIAF:
		return min(1+float64(max(r.Usage-2, 0))/4, most)
	}
	return min(1+float64(max(len(r.Variants)-2, 0))/2, most)
}

func peopleIn(s *index.Snapshot) int {
	m := s.Manifest()
	if len(m.Types) == 0 && vocabulary.Of(m.Authority).Names {
		return int(m.Records)
	}
	return int(m.Types[authorities.Person])
}

// frequencies counts names in the loaded file that has the most people.
type frequencies struct {
	*task
	snapshot *index.Snapshot
	people   int
}

func (t *task) frequencies() frequencies {
	f := frequencies{task: t, people: -1}
	for _, s := range t.view.Snapshots() {
		if n := peopleIn(s); n > f.people {
			f.snapshot, f.people = s, n
		}
	}
	return f
}

func (f frequencies) ofName(name *compare.Agreement) float64 {
	share := f.of(index.Surname, name.Surname)
	if isSyllabic(name) {
		return share * max(f.of(index.Forename, strings.Join(name.Others, "")), syllabicShare)
	}
	if name.Undivided {
		share += f.of(index.Forename, name.Surname)
		if len(name.Others) == 0 {
			share *= mononymShare
		}
		if name.Numbered {
			share *= numberedShare / mononymShare
		}
	}
	for i, word := range name.Others {
		switch {
		case compare.IsInitial(word):
			share *= initialShare
		case name.Undivided:
			share *= f.of(index.Surname, word) + f.of(index.Forename, word)
		case i > 0:
			// Forenames come in customary pairs, such as Mary Ann and Jean Pierre.
			share *= min(10*f.of(index.Forename, word), initialShare)
		default:
			share *= f.of(index.Forename, word)
		}
	}
	return share
}

// of is the share of people who have this surname or forename, not counting the candidate.
func (f frequencies) of(field index.Field, word string) float64 {
	return (float64(max(f.count(f.snapshot, field, word)-1, 0)) + priorShare(field, word)*priorPeople) / float64(f.people+priorPeople)
}
