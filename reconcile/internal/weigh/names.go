package weigh

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/lexicon"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// Most people in a local collection have no record, and their namesake may. So a name is evidence only as far as
// a stranger who bears it would be unlikely to find one: the people in the file times the share of them with such a name.
var (
	fewestPeople     = feature.Count("fewest_people")
	priorPeople      = feature.Setting("prior_people")
	shareInitial     = feature.Setting("share_initial")
	shareMononym     = feature.Setting("share_mononym")
	shareNumbered    = feature.Setting("share_numbered")
	shareLoneSurname = feature.Setting("share_lone_surname")
	shareEpithet     = feature.Setting("share_epithet")
	shareSyllabic    = feature.Setting("share_syllabic_forename")
	middleNameFactor = feature.Setting("middle_name_factor")
	directOrderOdds  = feature.Setting("direct_order_odds")
	namesakesByKin   = feature.Setting("namesakes_by_kin")
	perNamesake      = feature.Setting("namesakes_per_namesake")
	mostFrequent     = feature.Setting("most_frequent")

	obscureProminence = feature.Setting("obscure_prominence")
	prominencePerFame = feature.Setting("prominence_per_fame")
	mostFame          = feature.Setting("most_fame")
)

// weighName adds how frequent a person's name is, and how well known the person. The file has so many namesakes of theirs.
func (s *Scale) weighName(c *Candidate, namesakes int) {
	f := &c.Features
	f.Scale(feature.Fame, min((float64(c.Prominence)-obscureProminence)/prominencePerFame, mostFame))
	f.AddIf(f.Has(feature.Variant) && !c.Person.Heading.HasWordLike(c.Person.Surname), feature.OtherSurname)
	if f.Has(feature.ForenameDiffers, feature.Similar) {
		return
	}
	people := fewestPeople
	if own := s.View.Snapshot(c.Authority); own != nil {
		people = max(people, peopleIn(own))
	}
	bits := math.Log2(float64(people)*s.shareOfName(c) + namesakesByKin + float64(namesakes)*perNamesake)
	f.Scale(feature.RareName, -bits)
	f.Scale(feature.FrequentName, min(bits, mostFrequent))
	f.AddIf(!c.Person.Undivided && s.Count(s.census(), index.Surname, c.Person.Surname) == 1, feature.RareSurname)
}

// shareOfName is the share of people who could be called as the value and the candidate agree.
func (s *Scale) shareOfName(c *Candidate) float64 {
	name, f := c.Person.Shared, c.Features
	share := s.shareOf(name)
	switch {
	case !name.Undivided:
	case f.Has(feature.SurnameOnly):
		share += s.shareWith(index.Surname, name.Surname)
	case len(name.Others) == 0 && !name.Numbered && !f.Has(feature.SameHeading):
		share += shareLoneSurname * s.shareWith(index.Surname, name.Surname)
	case len(name.Others) > 0 && c.Person.Heading.Parsed.Epithet != "" && !f.Has(feature.Particle, feature.EpithetOmitted):
		share *= shareEpithet
	}
	if f.Has(feature.SurnameFirst) && !lexicon.SurnamesFirst[name.Surname] {
		if usual := &s.Value.People()[0]; usual.Parsed.Order == headings.Direct {
			key := usual.Parsed.Key()
			share += directOrderOdds * s.shareOf(compare.Shared{Surname: key.Surname, Others: key.Forenames})
		}
	}
	return share
}

func (s *Scale) shareOf(name compare.Shared) float64 {
	share := s.shareWith(index.Surname, name.Surname)
	if isSyllabic(name) {
		return share * max(s.shareWith(index.Forename, strings.Join(name.Others, "")), shareSyllabic)
	}
	if name.Undivided {
		share += s.shareWith(index.Forename, name.Surname)
		if name.Numbered {
			share *= shareNumbered
		} else if len(name.Others) == 0 {
			share *= shareMononym
		}
	}
	for i, word := range name.Others {
		switch {
		case reading.IsInitial(word):
			share *= shareInitial
		case name.Undivided:
			share *= s.shareWith(index.Surname, word) + s.shareWith(index.Forename, word)
		case i > 0:
			share *= min(middleNameFactor*s.shareWith(index.Forename, word), shareInitial)
		default:
			share *= s.shareCalled(word)
		}
	}
	return share
}

// shareCalled is the share of people who may go by this forename: any Lawrence may sign as Larry.
func (s *Scale) shareCalled(forename string) float64 {
	share := s.shareWith(index.Forename, forename)
	for _, other := range lexicon.Nicknames[forename] {
		if len(other) > len(forename) {
			share += s.shareWith(index.Forename, other)
		}
	}
	return share
}

// shareWith is the share of people who have this surname or forename, not counting the candidate.
func (s *Scale) shareWith(field index.Field, word string) float64 {
	file := s.census()
	counted := float64(max(s.Count(file, field, word)-1, 0))
	return (counted + priorShare(field, word)*priorPeople) / (float64(s.people) + priorPeople)
}

// census is the loaded file that has the most people.
func (s *Scale) census() *index.Snapshot {
	if s.largest == nil {
		s.largest = slices.MaxFunc(s.View.Snapshots(), func(a, b *index.Snapshot) int { return peopleIn(a) - peopleIn(b) })
		s.people = peopleIn(s.largest)
	}
	return s.largest
}

func peopleIn(s *index.Snapshot) int {
	m := s.Manifest()
	if len(m.Types) == 0 && vocabulary.Of(m.Authority).Names {
		return int(m.Records)
	}
	return int(m.Types[authorities.Person])
}

// priorShares are the rough shares of people with a surname or forename, for files too small to show them. The first that fits counts.
var priorShares = [...]struct {
	field index.Field
	names lexicon.Set
	share float64
}{
	{index.Surname, lexicon.CommonestSurnames, feature.Setting("share_commonest_surname")},
	{index.Surname, lexicon.CommonSurnames, feature.Setting("share_common_surname")},
	{index.Surname, lexicon.EastAsianSurnames, feature.Setting("share_east_asian_surname")},
	{index.Surname, nil, feature.Setting("share_other_surname")},
	{index.Forename, lexicon.CommonestForenames, feature.Setting("share_commonest_forename")},
	{index.Forename, lexicon.CommonForenames, feature.Setting("share_common_forename")},
	{index.Forename, nil, feature.Setting("share_other_forename")},
}

func priorShare(field index.Field, word string) float64 {
	for _, p := range priorShares {
		if p.field == field && (p.names == nil || p.names[word]) {
			return p.share
		}
	}
	return 0
}

var syllables = regexp.MustCompile(`^(?:[b-df-hj-np-tv-z]{0,2}[aeiouy]{1,3}(?:ng|[klmnp])?){1,2}$`)

// isSyllabic is true of a Chinese, Korean or Vietnamese name.
func isSyllabic(name compare.Shared) bool {
	return lexicon.EastAsianSurnames[name.Surname] && syllables.MatchString(strings.Join(name.Others, ""))
}
