package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/internal/vocabulary"
	"authrecon/reconcile"
	"authrecon/reconcile/internal/subdivide"
	"authrecon/reconcile/profile"
)

// Checker checks values against the rules and an index. It is safe for concurrent use.
type Checker struct {
	matcher *reconcile.Matcher
	view    *index.View
	// sample is set for the starter set, in which a missing heading proves nothing.
	sample bool
}

// New returns a Checker that is usable for as long as the view is open. With a nil view it has only the rules.
func New(view *index.View, policy reconcile.Policy) *Checker {
	if view == nil {
		return &Checker{}
	}
	return &Checker{matcher: reconcile.New(view, policy), view: view, sample: view.Sample()}
}

// Notices tell which of the field's authorities are not loaded, and how to load them.
func (c *Checker) Notices(f *profile.Field) []string {
	use, missing := lists.Scope(c.view, f)
	var notices, titles, names []string
	for _, a := range missing {
		if vocabulary.IsLocal(a) {
			notices = append(notices, fmt.Sprintf(
				`The local list %s is not loaded, so %s is not checked against it. Load it with "authrecon load --authority %[1]s FILE".`, a, f.Name))
		} else {
			titles, names = append(titles, a.Title()), append(names, string(a))
		}
	}
	if len(names) > 0 {
		notices = append(notices, fmt.Sprintf(`The field %s is not checked against what is not loaded: %s. See "authrecon fetch %s".`,
			f.Name, strings.Join(titles, ", "), strings.Join(names, " ")))
	}
	if len(use)+len(missing) == 0 && len(f.Authorities) > 0 {
		notices = append(notices, fmt.Sprintf(
			`No local list is loaded, so %s is checked against none. Load one with "authrecon load --authority NAME FILE".`, f.Name))
	}
	return notices
}

// Match is the matcher's answer within the field's loaded authorities and its types, unless
// the query has its own. The answer is nil for a placeholder, and if there is nothing to search.
func (c *Checker) Match(ctx context.Context, f *profile.Field, q reconcile.Query) ([]reconcile.Candidate, error) {
	s, err := c.Search(ctx, f, q)
	if s == nil || err != nil {
		return nil, err
	}
	return s.Weigh(reconcile.Item{Year: q.Year, Title: q.Title, With: q.With, Collection: q.Collection})
}

// Search is to Match what the matcher's Search is to its Match. It is nil where the answer would be.
func (c *Checker) Search(ctx context.Context, f *profile.Field, q reconcile.Query) (*reconcile.Search, error) {
	wanted := f
	if len(q.Authorities) > 0 {
		wanted = &profile.Field{Authorities: q.Authorities}
	}
	q.Authorities, _ = lists.Scope(c.view, wanted)
	if len(q.Authorities) == 0 || IsPlaceholder(f, q.Text) {
		return nil, nil
	}
	if len(q.Types) == 0 {
		q.Types = f.QueryTypes()
	}
	q.AsSubject = q.AsSubject || f.Kind == profile.Subject || f.Kind == profile.Place
	return c.matcher.Search(ctx, q)
}

// Value checks one value. A failure of the index is an error, never a clean result.
func (c *Checker) Value(ctx context.Context, f *profile.Field, text string) (Result, error) {
	r, err := c.judge(ctx, f, text)
	// The rules may bring a value within the matcher's reach, as when they take off a role.
	if err == nil && r.Corrected != text && !r.Established && c.matcher != nil && f.Controlled() {
		var again Result
		again, err = c.judge(ctx, f, r.Corrected)
		r = r.followedBy(again)
	}
	if err != nil {
		return Result{}, err
	}
	if use, _ := lists.Scope(c.view, f); slices.Contains(use, authorities.LCSH) && !r.Placeholder && !r.matched {
		checked, err := subdivide.Check(c.view, f, r.Corrected)
		if err != nil {
			return Result{}, err
		}
		for _, fault := range checked.Faults {
			r.Findings = append(r.Findings, Finding{Rule: fault.Rule, Severity: fault.Severity, Message: fault.Message, Value: text, Suggestion: fault.Suggestion})
			r.Suggestion = cmp.Or(r.Suggestion, fault.Suggestion)
		}
	}
	if !r.Established && !r.Placeholder && strings.TrimSpace(text) != "" {
		r.Findings = append(r.Findings, c.notEstablished(f, text)...)
	}
	return r, nil
}

func (c *Checker) judge(ctx context.Context, f *profile.Field, text string) (Result, error) {
	if !f.Controlled() || strings.TrimSpace(text) == "" || len(text) > reconcile.MaxQueryBytes {
		return Value(f, text, nil), nil
	}
	candidates, err := c.Match(ctx, f, reconcile.Query{Text: text})
	if err != nil {
		return Result{}, err
	}
	r := Value(f, text, candidates)
	r.matched = len(candidates) > 0 && candidates[0].Match
	return r, nil
}

// followedBy joins a result with that for its corrected value.
func (r Result) followedBy(next Result) Result {
	next.Text = r.Text
	next.Findings = append(slices.DeleteFunc(r.Findings, func(f Finding) bool { return !isFixed(f) }), next.Findings...)
	for i := range next.Findings {
		f := &next.Findings[i]
		if f.Value = r.Text; isFixed(*f) {
			f.Fix = next.Corrected
		}
	}
	return next
}

// notEstablished is silent unless every authority in which the value might be is loaded in earnest.
func (c *Checker) notEstablished(f *profile.Field, text string) []Finding {
	use, missing := lists.Scope(c.view, f)
	rule := profile.NotEstablished
	if len(f.Values) > 0 && !f.Open {
		rule = profile.NotInList
	}
	if c.sample || len(use) == 0 || len(missing) > 0 || f.Severity(rule) == profile.Off {
		return nil
	}
	titles := make([]string, len(use))
	for i, a := range use {
		titles[i] = a.Title()
	}
	return []Finding{{Rule: rule, Severity: f.Severity(rule), Value: text, Message: "This is not a heading in " + strings.Join(titles, " or ") + "."}}
}

// Cell splits a cell and checks its values, as the function Cell does.
func (c *Checker) Cell(ctx context.Context, f *profile.Field, text string) (CellResult, error) {
	cell := splitCell(f, text)
	results := make([]Result, len(cell.values))
	for i, value := range cell.values {
		err := context.Cause(ctx)
		if err != nil {
			return CellResult{}, err
		}
		if results[i], err = c.Value(ctx, f, value); err != nil {
			return CellResult{}, err
		}
	}
	return cell.judge(f, results), nil
}
