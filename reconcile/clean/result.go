package clean

import (
	"authrecon/authorities"
	"authrecon/reconcile"
	"authrecon/reconcile/clean/internal/format"
)

// Status is how a value stands after cleaning. Whether its text changed is another matter.
type Status string

// The statuses.
const (
	// Matched is a sure match, and the value is now its heading.
	Matched = Status(format.Matched)
	// Decided and Kept are the user's decisions.
	Decided = Status(format.Decided)
	Kept    = Status(format.Kept)
	// Valid is a subject string without a record of its own, whose parts are all
	// established as typed; or a value of the profile's own list.
	Valid = Status(format.Valid)
	// Review has candidates, and none is sure.
	Review = Status(format.Review)
	// Conflict is a value whose identifier belongs to another heading.
	Conflict    = Status(format.Conflict)
	NotFound    = Status(format.NotFound)
	Placeholder = Status(format.Placeholder)
	// NotSearched is a value whose field has no loaded authority.
	NotSearched = Status(format.NotSearched)
	// Invalid breaks a profile's rule for a field that is not cleaned, or marks a required field that is empty.
	Invalid Status = "invalid"
)

// Result is what a job has done.
type Result struct {
	Summary Summary
	// Values has each distinct value, most frequent first. A value stands more than
	// once only if years, titles, identifiers or fields made it come out differently.
	Values []*Value
	// Problems are the Summary's, up to 100,000.
	Problems []Problem

	// unused are the decisions that fitted no value. A report carries them on.
	unused []*decision
	// decisions are those that the job was given.
	decisions *Decisions
	// behind has the decision that made a row.
	behind map[*Value]*decision
}

// Summary counts what a job has done.
type Summary struct {
	Plan Plan `json:"plan"`
	// Values counts every occurrence of a controlled value, and Changed those whose text changed.
	Values  int `json:"values"`
	Changed int `json:"changed"`
	// Counts has the occurrences of each status, and Distinct its rows in the report.
	Counts   map[Status]int `json:"counts"`
	Distinct map[Status]int `json:"distinct"`
	// Findings counts the distinct values that have any, and Groups the groups of look-alikes.
	Findings int `json:"findings"`
	Groups   int `json:"groups"`
	// Problems are the first of ProblemCount records that were passed through as they are.
	Problems     []Problem `json:"problems"`
	ProblemCount int       `json:"problemCount"`
	// Records counts the rows or records that Options.ChangedOnly or BatchSize went through, ChangedRecords those that
	// changed, and Files the files in the zip that was written, if it is one.
	Records        int `json:"records,omitempty"`
	ChangedRecords int `json:"changedRecords,omitempty"`
	Files          int `json:"files,omitempty"`
	// Notices include the Plan's.
	Notices []string `json:"notices"`
	// Sample is set if only the starter set was searched.
	Sample bool `json:"sample"`
}

// Problem is a broken row or record.
type Problem struct {
	Place   string `json:"place"`
	Message string `json:"message"`
}

// Value is a distinct value and what became of it: one row of the report.
type Value struct {
	Value  string   `json:"value"`
	Kind   string   `json:"kind"`
	Fields []string `json:"fields"`
	Count  int      `json:"count"`
	Status Status   `json:"status"`
	// Result is the text in the cleaned file. ID, URI and Authority are those of its record, if it has one.
	Result    string                `json:"result"`
	ID        string                `json:"id,omitempty"`
	URI       string                `json:"uri,omitempty"`
	Authority authorities.Authority `json:"authority,omitempty"`
	Reason    string                `json:"reason,omitempty"`
	// Probability is that of its record or, failing one, of its first candidate.
	Probability float64 `json:"probability,omitempty"`
	// Doubt is the kind of thing that keeps it in review, such as "spelling" or "would lose dates".
	Doubt string `json:"doubt,omitempty"`
	// Years is set if the value came out otherwise in items of other years.
	Years string `json:"years,omitempty"`
	// Items is set if some items settled the value by their title or other names. It is the id of the
	// record that this row's items point to, or "other" for the row of the remaining items.
	Items string `json:"items,omitempty"`
	// Item is the key of the one item that this row is for, if a decision was made for that item alone.
	Item string `json:"item,omitempty"`
	// Vocabulary names the authorities that the file or the column gives the value.
	Vocabulary string `json:"vocabulary,omitempty"`
	// Identifier is what the file gave beside the value.
	Identifier string      `json:"identifier,omitempty"`
	Candidates []Candidate `json:"candidates,omitempty"`
	Findings   []Finding   `json:"findings,omitempty"`
	Examples   []Example   `json:"examples,omitempty"`
	// Group numbers unmatched values that look like one another, from 1. Proposed is
	// a form for them all or, for a value on its own, a correction that needs a person.
	Group    int    `json:"group,omitempty"`
	Proposed string `json:"proposed,omitempty"`
	Decision string `json:"decision,omitempty"`
}

// Candidate is a heading that a value might be. A composed subject string has no URI.
type Candidate struct {
	ID          string                `json:"id"`
	Label       string                `json:"label"`
	Authority   authorities.Authority `json:"authority"`
	Type        authorities.Type      `json:"type,omitempty"`
	URI         string                `json:"uri,omitempty"`
	Score       float64               `json:"score"`
	Probability float64               `json:"probability"`
	Reason      string                `json:"reason"`
	// Form is the heading or variant that the value was compared with, and Account that comparison, or nil.
	// It is a pointer so that candidates stay comparable.
	Form    string               `json:"form,omitempty"`
	Account *[]reconcile.Stretch `json:"account,omitempty"`
}

// Finding is a convention or constraint that a value breaks.
type Finding struct {
	Rule     string `json:"rule"`
	Severity string `json:"severity"`
	Message  string `json:"message"`
}

// Example is an item in which a value occurs.
type Example struct {
	Place string `json:"place"`
	Title string `json:"title,omitempty"`
}

// Change is one value's change at one place.
type Change struct {
	Place, Field  string
	Before, After string
	Status        Status
}

// Progress is how far a job has come. Total is 0 where it is not known.
type Progress struct {
	// Stage is "reading", "matching", "comparing" (names with their items) or "writing". Matching counts distinct values, and the others items.
	Stage string `json:"stage"`
	Done  int    `json:"done"`
	Total int    `json:"total"`
}
