package clean

import (
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// Plan is what was found out about a file before anything is matched.
type Plan struct {
	// Format is a stable id, such as "csv", "xlsx" or "mods". Label is for people.
	Format    string `json:"format"`
	Label     string `json:"label"`
	MediaType string `json:"mediaType"`
	Encoding  string `json:"encoding,omitempty"`
	Profile   string `json:"profile"`
	// Items counts the rows or records.
	Items   int      `json:"items"`
	Columns []Column `json:"columns"`
	Notices []string `json:"notices"`
	// CanBatch is set if Options.BatchSize can divide the file.
	CanBatch bool `json:"canBatch"`
}

// Column is a column, element or tag of the file.
type Column struct {
	Name string `json:"name"`
	// Kind is name, subject, place, genre or term if the column is cleaned; title or
	// date if it is read as evidence; and otherwise empty.
	Kind string `json:"kind"`
	// Field is the profile's name for it.
	Field       string                  `json:"field,omitempty"`
	Separator   string                  `json:"separator,omitempty"`
	Authorities []authorities.Authority `json:"authorities,omitempty"`
	// Searched are those of them that are loaded and used. Only Job.PlanFor and Job.Run know them.
	Searched []authorities.Authority `json:"searched,omitempty"`
	Samples  []string                `json:"samples,omitempty"`
	// Values counts the values of a column that is cleaned.
	Values int `json:"values"`
	// Recognised is "words" or "content" for a column that has its Kind though neither the profile nor the user gave it.
	Recognised string `json:"recognised,omitempty"`
	// Offer is the likely kind of a column that is not cleaned, because it is unsure. Options.Columns takes it as Name=Offer.
	Offer string `json:"offer,omitempty"`
	// EvidenceFor is the cleaned column whose type, vocabulary, identifier, dates, role or larger place this one gives.
	EvidenceFor string `json:"evidenceFor,omitempty"`
	// Reason is a sentence for any of those three.
	Reason string `json:"reason,omitempty"`
	// Within names the columns of the larger places that its places must agree with.
	Within []string `json:"within,omitempty"`
}

// Cleaned reports whether the column's values are matched and may change.
func (c Column) Cleaned() bool { return isControlled(c.Kind) }

// Plan describes the file.
func (j *Job) Plan() Plan { return j.plan(nil) }

// PlanFor is Plan with the authorities that each column would be searched in, and
// with offers of the columns whose first values turn out to be headings.
func (j *Job) PlanFor(view *index.View) Plan {
	plan, loaded := j.plan(view), loadedIn(view)
	for i := range plan.Columns {
		c := &plan.Columns[i]
		rules := &profile.Field{Kind: profile.Kind(c.Kind), Authorities: c.Authorities}
		chosen := slices.ContainsFunc(j.fields.choices, func(own choice) bool { return own.column == "" || strings.EqualFold(own.column, c.Name) })
		rules.Authorities = j.fields.unmixed(rules, chosen, loaded)
		c.Searched, _ = lists.Scope(view, rules)
	}
	return plan
}

// plan takes nil for no authorities.
func (j *Job) plan(view *index.View) Plan {
	about := j.document.Describe()
	plan := Plan{
		Format: about.Format, Label: about.Label, MediaType: about.MediaType, Encoding: about.Encoding, CanBatch: j.canBatch,
		Profile: j.fields.profileNames(), Items: j.items, Columns: []Column{}, Notices: append([]string{}, about.Notices...),
	}
	columns := slices.Clone(about.Columns)
	for _, f := range j.met {
		if !slices.ContainsFunc(columns, func(c format.Column) bool { return c.Field == f }) {
			columns = append(columns, format.Column{Name: f.Name, Field: f, Samples: j.samples[f]})
		}
	}
	j.offerMatching(view, columns)
	for _, c := range columns {
		column := j.fields.describe(c.Field)
		column.Name, column.Samples, column.Values, column.Within = c.Name, c.Samples, j.valuesIn[c.Field], c.Within
		column.Recognised, column.Offer, column.EvidenceFor, column.Reason = c.Recognised, string(c.Offer), c.EvidenceFor, c.Reason
		plan.Columns = append(plan.Columns, column)
	}
	plan.Notices = append(plan.Notices, slices.Concat(about.Advice, j.fields.notices(plan), offerNotices(plan.Columns))...)
	return plan
}
