// Package evidence gives the packages above the matcher a candidate's facts back.
package evidence

import (
	"authrecon/reconcile"
	"authrecon/reconcile/internal/compare"
)

// Of is the facts behind the candidate's features.
func Of(c reconcile.Candidate) (facts compare.Facts) {
	for _, feature := range c.Features {
		if fact, ok := compare.FactsByID[feature.ID]; ok {
			facts.Add(fact)
		}
	}
	return facts
}
