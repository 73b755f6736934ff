package clean

import (
	"context"
	"fmt"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// offerMatching offers the columns whose values are mostly headings. That never makes one sure:
// languages, materials and nationalities are all in LCSH, and their columns are not meant to be.
func (j *Job) offerMatching(view *index.View, columns []format.Column) {
	const mostTried = 60
	if j.tried == nil {
		j.tried = map[string]format.Column{}
	}
	for i, c := range columns {
		tried, done := j.tried[c.Name]
		if !done && view != nil && len(c.Trials) > 0 && len(j.tried) < mostTried {
			tried = j.try(view, c)
			j.tried[c.Name] = tried
		}
		if tried.Offer != "" {
			columns[i] = tried
		}
	}
}

func (j *Job) try(view *index.View, c format.Column) format.Column {
	checker := check.New(view, j.options.Policy)
	anything := (&profile.Profile{}).OfKind(profile.Subject)
	kinds, matched := map[profile.Kind]int{}, 0
	for i, value := range c.Trials {
		found, err := checker.Match(context.Background(), anything, reconcile.Query{Text: value, Limit: 1})
		if missed := i - matched; err != nil || 2*missed > len(c.Trials) {
			return c // Run meets the same error, and reports it
		}
		if len(found) > 0 && found[0].Match {
			matched++
			kinds[kindOf(found[0].Type)]++
		}
	}
	if 2*matched < len(c.Trials) {
		return c
	}
	c.Offer, c.Reason = profile.Subject, fmt.Sprintf("Of its first %d values, %d match headings.", len(c.Trials), matched)
	for kind, n := range kinds {
		if 4*n > 3*matched {
			c.Offer = kind
		}
	}
	return c
}

func kindOf(t authorities.Type) profile.Kind {
	switch t {
	case authorities.Person, authorities.Family, authorities.Corporate, authorities.Meeting:
		return profile.Name
	case authorities.Place:
		return profile.Place
	}
	return profile.Subject
}

// offerNotices tell of the offered columns, for those who see only the summary.
func offerNotices(columns []Column) []string {
	var offered []Column
	for _, c := range columns {
		if c.Offer != "" {
			offered = append(offered, c)
		}
	}
	if len(offered) == 0 {
		return nil
	}
	return []string{fmt.Sprintf(`These look like names or subjects, and are not cleaned: %s. To clean one, say what it holds: %q may be of the kind %s.`,
		columnNames(offered), offered[0].Name, offered[0].Offer)}
}
