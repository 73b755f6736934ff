// Package wire is the JSON in which the commands and the native API give headings, candidates and records.
package wire

import (
	"slices"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/clean"
)

// Heading is what suggestions, candidates and records all say about an
// entity: enough to tell namesakes apart without another request.
type Heading struct {
	ID          string                `json:"id"`
	Label       string                `json:"label"`
	URI         string                `json:"uri,omitempty"`
	Authority   authorities.Authority `json:"authority"`
	Type        authorities.Type      `json:"type,omitempty"`
	Birth       string                `json:"birth,omitempty"`
	Death       string                `json:"death,omitempty"`
	Occupations []string              `json:"occupations,omitempty"`
	// Works are the first few that the record cites.
	Works            []string `json:"works,omitempty"`
	Cancelled        bool     `json:"cancelled,omitempty"`
	Undifferentiated bool     `json:"undifferentiated,omitempty"`
	SubdivisionOnly  bool     `json:"subdivisionOnly,omitempty"`
	Reference        bool     `json:"reference,omitempty"`
	NotSubject       bool     `json:"notSubject,omitempty"`
	Parts            []Part   `json:"parts,omitempty"`
}

// Part is one element of a composed string.
type Part struct {
	ID    string         `json:"id,omitempty"`
	Label string         `json:"label"`
	Role  reconcile.Role `json:"role"`
	Valid bool           `json:"valid"`
}

// Brief is the entity as lists show it.
func (f *Facts) Brief() Heading {
	h := Heading{
		ID: f.ID, Label: f.Heading, URI: f.Stored.URI(), Authority: f.Authority, Type: f.Type, Occupations: f.Occupations(),
		Cancelled: f.Stored.Cancelled, Undifferentiated: f.Stored.Undifferentiated, SubdivisionOnly: f.Stored.SubdivisionOnly,
		Reference: f.Stored.Reference, NotSubject: f.Stored.NotSubject,
	}
	h.Birth, h.Death = f.LifeDates()
	const shownWorks = 3
	h.Works = f.Works()
	h.Works = h.Works[:min(len(h.Works), shownWorks)]
	for _, p := range f.Parts {
		part := Part{Label: p.Text, Role: p.Role, Valid: p.Valid}
		if p.Record != nil {
			part.ID = p.Record.ID
		}
		h.Parts = append(h.Parts, part)
	}
	return h
}

// Attribution is the notices owed for the data in a reply.
type Attribution []string

// Add enters an authority's notice once.
func (notices *Attribution) Add(a authorities.Authority) {
	if notice := a.Attribution(); notice != "" && !slices.Contains(*notices, notice) {
		*notices = append(*notices, notice)
	}
}

// Answer is what matching gave for one string.
type Answer struct {
	Query      string      `json:"query"`
	Candidates []Candidate `json:"candidates"`
	// Notes tell of references with the query's wording.
	Notes       []string    `json:"notes,omitempty"`
	Sample      bool        `json:"sample,omitempty"`
	Attribution Attribution `json:"attribution,omitempty"`
}

// Candidate is a heading with its evidence.
type Candidate struct {
	Heading
	Score       float64   `json:"score"`
	Probability float64   `json:"probability"`
	Match       bool      `json:"match"`
	Reason      string    `json:"reason"`
	Doubt       string    `json:"doubt,omitempty"`
	Features    []Feature `json:"features"`
	// Form is the heading or variant that the query was compared with, and Account that comparison.
	Form    string              `json:"form,omitempty"`
	Account []reconcile.Stretch `json:"account,omitempty"`
	Links   reconcile.Links     `json:"links"`
}

// Feature is one piece of evidence.
type Feature struct {
	ID     string  `json:"id"`
	Value  float64 `json:"value"`
	Weight float64 `json:"weight"`
	Veto   bool    `json:"veto,omitempty"`
}

// Record is all that is shown of an entity.
type Record struct {
	Heading
	Variants     []string        `json:"variants,omitempty"`
	EarlierForms []string        `json:"earlierForms,omitempty"`
	FullerForm   string          `json:"fullerForm,omitempty"`
	Citation     string          `json:"citation,omitempty"`
	Note         string          `json:"note,omitempty"`
	MARC         string          `json:"marc,omitempty"`
	MARCFields   []string        `json:"marcFields,omitempty"`
	Broader      []Reference     `json:"broader,omitempty"`
	Narrower     []Reference     `json:"narrower,omitempty"`
	Related      []Reference     `json:"related,omitempty"`
	Successors   []Reference     `json:"successors,omitempty"`
	Links        reconcile.Links `json:"links"`
	Attribution  Attribution     `json:"attribution,omitempty"`
}

// Reference points to another record. It has no label if that record is not loaded.
type Reference struct {
	ID    string `json:"id"`
	Label string `json:"label,omitempty"`
	URI   string `json:"uri,omitempty"`
}

// AnswerOf describes the matcher's candidates for a query.
func AnswerOf(view *index.View, query string, found []reconcile.Candidate) (Answer, error) {
	answer := Answer{Query: query, Candidates: make([]Candidate, len(found)), Sample: view.Sample()}
	for i, c := range found {
		facts := FactsOf(view, &c.Entity)
		shown := Candidate{
			Heading: facts.Brief(), Links: facts.Links(), Score: c.Score, Probability: c.Probability, Match: c.Match,
			Reason: c.Reason, Doubt: c.Doubt, Features: []Feature{}, Form: c.Form, Account: c.Account,
		}
		if facts.Err != nil {
			return answer, facts.Err
		}
		for _, feature := range c.Features {
			shown.Features = append(shown.Features, Feature(feature))
		}
		answer.Candidates[i] = shown
		answer.Attribution.Add(c.Authority)
	}
	var err error
	answer.Notes, err = reconcile.Notes(view, query)
	return answer, err
}

// RecordOf describes an entity in full.
func RecordOf(view *index.View, entity *reconcile.Entity) (Record, error) {
	f := FactsOf(view, entity)
	r := f.Stored
	full := Record{
		Heading: f.Brief(), Links: f.Links(), MARC: r.MARC, MARCFields: marcFields(entity),
		Variants: r.Variants, EarlierForms: r.EarlierForms, FullerForm: r.FullerForm, Citation: r.Citation, Note: r.Note,
		Broader: f.References(r.Broader), Narrower: f.References(r.Narrower), Related: f.References(r.Related), Successors: f.References(r.Successors),
	}
	full.Works, full.Links.FAST = f.Works(), f.FAST()
	full.Attribution.Add(f.Authority)
	return full, f.Err
}

// Changes is a list of changed headings, which may be the first of Total.
type Changes struct {
	Changes []*clean.HeadingChange `json:"changes"`
	Total   int                    `json:"total"`
}
