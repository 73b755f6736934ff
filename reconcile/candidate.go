package reconcile

import (
	"math"
	"slices"

	"authrecon/authorities"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/weigh"
)

// Entity is what an id stands for: a record, or a subject string composed of parts.
type Entity struct {
	// ID is the record's, or for a composed string its parts' ids joined by underscores.
	ID        string
	Heading   string
	Authority authorities.Authority
	Type      authorities.Type
	// Record is nil for a composed string, which has Parts instead and no URI.
	Record *authorities.Record
	Parts  []Part
}

// Role is what a part does in a subject string.
type Role string

// The roles. A FAST conversion has only main headings.
const (
	MainHeading           Role = "heading"
	TopicalSubdivision    Role = "topic"
	GeographicSubdivision Role = "place"
	PeriodSubdivision     Role = "period"
	FormSubdivision       Role = "form"
)

// Part is one element of a composed string. It may hold subdivisions of its own,
// as "Georgia--Athens" and an established start do.
type Part struct {
	Text string
	Role Role
	// Record is nil for a part that has none, such as a span of years.
	Record *authorities.Record
	// Valid is false for a part that could not be confirmed, and Text is then as it was typed.
	Valid bool
}

// Candidate is an entity proposed for a query.
type Candidate struct {
	Entity
	// Score, from 0 to 100, only ranks.
	Score float64
	// Probability, from 0 to 1, is the chance that this is the one meant, and neither another record nor somebody without one.
	Probability float64
	// Match promises that nobody needs to look. Only the first candidate can have
	// it, and never a composed string.
	Match bool
	// Review is set on a first candidate that is no match, if the candidates are together likely enough to be worth a person's time.
	Review bool
	// Loses is what the value has and the heading lacks, such as "dates", or "".
	Loses string
	// Reason is one line in plain words: what agrees, and what prevents a match.
	Reason string
	// Doubt names the kind of thing that prevents a match, such as "spelling", or is "".
	Doubt    string
	Features []Feature
	// Form is the record's heading or variant that the value was compared with, and Account that comparison.
	Form    string
	Account []Stretch
}

// Stretch is a piece of the value and the piece of the record's form that it answers to. Either may be empty.
// The stretches of an account hold every character of both, once, in the order of the value. The value
// is as it reads once its spacing and any damaged characters are repaired.
type Stretch struct {
	Value string `json:"value"`
	Form  string `json:"form"`
	// FormAt is the place of Form in the record's form, in bytes. It tells the order of the form.
	FormAt int `json:"formAt"`
	// Difference is the id of a feature, or "" if the two are the same.
	Difference string `json:"difference,omitempty"`
	// Harmless is set for a difference that says nothing about what is meant, such as capitals.
	Harmless bool `json:"harmless,omitempty"`
}

// Feature is one piece of evidence. A fact that is simply true has the value 1.
type Feature struct {
	ID    string
	Value float64
	// Weight is what it adds to the candidate's log-odds, in bits. Veto forbids a match, whatever the sum.
	Weight float64
	Veto   bool
}

func entityOf(r *authorities.Record) Entity {
	return Entity{ID: r.ID, Heading: r.Heading, Authority: r.Authority, Type: r.Type, Record: r}
}

// shown is a candidate as callers get it.
func (s *Search) shown(c *weigh.Candidate) Candidate {
	const places = 1e4
	shown := Candidate{
		Entity: s.parts[c.ID], Score: c.Score(), Probability: math.Round(places*c.Probability) / places, Match: c.Match,
		Loses: c.Features.Loses(), Reason: c.Reason(), Doubt: c.Doubt(), Form: c.Form,
	}
	if c.Record != nil {
		shown.Entity = entityOf(c.Record)
	}
	if c.Features.Has(feature.NotSubject, feature.Reference, feature.Duplicate) && c.Record.Note != "" {
		shown.Reason += " The record says: " + c.Record.Note
	}
	features := c.Features
	stretches := c.Stretches()
	shown.Account = slices.Grow(shown.Account, len(stretches))
	for _, stretch := range stretches {
		features.Add(stretch.Difference)
		row := stretch.Difference.Row()
		shown.Account = append(shown.Account, Stretch{stretch.Value, stretch.Form, stretch.FormAt, row.Name, row.Harmless})
	}
	shown.Features = slices.Grow(shown.Features, features.Len())
	for id := range features.All() {
		shown.Features = append(shown.Features, Feature{id.String(), features.Amount(id), features.Weight(id), id.Row().Veto})
	}
	return shown
}

// Has reports whether the candidate has a feature with any of these ids.
func (c Candidate) Has(ids ...string) bool {
	return slices.ContainsFunc(c.Features, func(f Feature) bool { return slices.Contains(ids, f.ID) })
}
