package weigh

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/internal/lexicon"
	"authrecon/internal/nametoken"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

// Index is what the weighing asks of the loaded authorities.
type Index interface {
	Count(s *index.Snapshot, field index.Field, term string) int
	Record(id string) *authorities.Record
}

// Scale weighs the candidates for one value.
type Scale struct {
	Index
	View  *index.View
	Value *reading.Value
	// Role is what the file says that the person did.
	Role string
	// AsSubject says that the item is about the value, and AnySubject that the field admits every type of record.
	AsSubject, AnySubject bool
	// Established says that the file gives the value as a heading.
	Established bool

	largest *index.Snapshot
	people  int
	roles   []string
}

// WeighValue adds the evidence that is the same in every item: the name, the field and the role.
func (s *Scale) WeighValue(candidates []*Candidate) {
	for _, c := range candidates {
		if c.Person == nil {
			continue
		}
		namesakes := 0
		for _, other := range candidates {
			if other.Features.Has(feature.SameName) && other.Authority == c.Authority && other.ID != c.ID && !other.Features.Has(noNamesake...) {
				namesakes++
			}
		}
		s.weighName(c, namesakes)
		f := &c.Features
		// A namesake who is among the candidates is a rival already.
		f.AddIf(c.Person.Qualified && namesakes == 0, feature.NamesakeKnown)
		if s.Established && !f.Conflicts() {
			f.AddIf(strings.TrimSuffix(s.Value.Bare, ".") == strings.TrimSuffix(c.Record.Heading, "."), feature.UnderControl)
			// LC closes dates and changes forms, but then the old one is a variant or still has a date.
			saysLess := f.Has(feature.DatesOmitted, feature.MiddleOmitted, feature.InitialOmitted, feature.Initials, feature.Nickname) || c.Person.Qualified
			f.AddIf(saysLess && !f.Dated(), feature.NotAsEstablished)
		}
		f.AddIf(!f.Conflicts() && s.fitsTrade(c), feature.TradeFits)
	}
	if s.AnySubject && !strings.Contains(s.Value.Key, " ") {
		s.weighBareWord(candidates)
	}
}

// noNamesake are the features that make a record no namesake of the value.
var noNamesake = []feature.ID{
	feature.Cancelled, feature.Duplicate,
	feature.Nickname, feature.RecordInitials, feature.ExtraName, feature.ExtraInitial, feature.MiddleOmitted, feature.InitialOmitted, feature.Initials,
}

// rolesGiven are the relator terms of the role, whether it was given or typed into the name.
func (s *Scale) rolesGiven() []string {
	if s.roles == nil {
		roles := s.Role
		if people := s.Value.People(); len(people) > 0 && len(people[0].Parsed.Roles) > 0 {
			for _, role := range nametoken.Roles(s.Value.Bare) {
				roles += " " + role.Term
			}
		}
		s.roles = append([]string{}, nametoken.Trades(roles)...)
	}
	return s.roles
}

func (s *Scale) fitsTrade(c *Candidate) bool {
	r, roles := c.Record, s.rolesGiven()
	if len(roles) == 0 {
		return false
	}
	said := slices.Concat(r.Occupations, r.Activities, []string{c.Person.Heading.Parsed.Qualifier})
	for _, id := range slices.Concat(r.OccupationIDs, r.ActivityIDs) {
		if term := s.Record(id); term != nil {
			said = append(said, term.Heading)
		}
	}
	return slices.ContainsFunc(headings.Terms(strings.Join(said, " ")), func(word string) bool {
		return slices.ContainsFunc(roles, func(role string) bool { return role == word || slices.Contains(lexicon.Trades[role], word) })
	})
}

var wellKnown = feature.Setting("well_known")

// weighBareWord keeps one word in a subject field from being taken for a name. Only a name that is typed
// as it is established, or is very well known, escapes, and only if no topic fits.
func (s *Scale) weighBareWord(candidates []*Candidate) {
	isTopic := func(c *Candidate) bool {
		topical := c.Record.Type == authorities.Topic || c.Record.Type == "" && c.Person == nil
		return topical && c.Features.Has(feature.SameWords) && !c.Features.Has(feature.Subdivision, feature.Cancelled, feature.Unqualified)
	}
	topic, capital := slices.ContainsFunc(candidates, isTopic), fold.StartsUpper(s.Value.Bare)
	for _, c := range candidates {
		switch f := &c.Features; c.Record.Type {
		case authorities.Topic, authorities.Genre:
		case authorities.Place, authorities.Period, authorities.Event:
			f.AddIf(topic && !capital, feature.BareWord) // turkey, china
		default:
			exempt := f.Has(feature.Identifier) || isTopic(c) || c.isOwn() && c.Person == nil
			known := f.Has(feature.SameHeading) && !f.Has(feature.Respelled) || float64(c.Prominence) >= wellKnown
			f.AddIf(!exempt && (topic || !capital || !known), feature.BareWord)
		}
	}
}
