package reconcile

import (
	"testing"

	"authrecon/reconcile/internal/compare"
)

func TestTimeliness_BeingAliveDoesNotCountTwice(t *testing.T) {
	of := func(facts ...compare.Fact) float64 {
		return timeliness(&hit{Evidence: compare.Evidence{Facts: compare.Of(facts...), Name: &compare.Agreement{Surname: "quellhorst"}, Timely: 3}})
	}
	whole, short, cited := of(compare.YearFits), of(compare.YearFits, compare.MiddleOmitted), of(compare.CitedThen, compare.MiddleOmitted)
	if whole <= 1 || short != 1 || cited != whole {
		t.Error(whole, short, cited)
	}
}
