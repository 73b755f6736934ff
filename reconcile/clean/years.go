package clean

import (
	"fmt"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/reconcile"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/evidence"
)

// A name may stand in items of a hundred years, and matching it for each would be
// slow. But a life only runs forward: where two years say the same about every
// candidate, so do all the years between them.

// probe is what matching gave in one year.
type probe struct {
	year int
	// bearing is what the year said about the candidates, or "" if it said nothing.
	bearing string
	verdict *verdict
}

// probes are in the order of their years.
type probes []probe

func isExact(y headings.Year) bool { return y.Known() && y.Earliest == y.Latest }

func (p probes) place(year int) (int, bool) {
	return slices.BinarySearchFunc(p, year, func(have probe, year int) int { return have.year - year })
}

func (p probes) with(next probe) probes {
	at, _ := p.place(next.year)
	return slices.Insert(p, at, next)
}

// infer gives the verdict for a year that lies between two alike, or nil.
func (p probes) infer(y headings.Year) *verdict {
	if at, _ := p.place(y.Earliest); isExact(y) && at > 0 && at < len(p) && p[at-1].bearing == p[at].bearing && p[at-1].verdict.agrees(p[at].verdict) {
		return p[at].verdict
	}
	return nil
}

// bearingOn spells out what the item's year said about the candidates that could count.
func bearingOn(found []reconcile.Candidate) string {
	const hopeless = 50
	var b strings.Builder
	for _, c := range found {
		for f := range evidence.Of(c).All() {
			if f == compare.Unborn || c.Score >= hopeless && (f == compare.TooYoung || f == compare.YearFits || f == compare.Posthumous) {
				fmt.Fprintln(&b, c.ID, f)
			}
		}
	}
	return b.String()
}

// probingOrder lists the places of the years so that most can be inferred: the
// latest, the earliest, and then the middle of each gap.
func probingOrder(years []headings.Year) []int {
	var exact, others []int
	for i, y := range years {
		if isExact(y) {
			exact = append(exact, i)
		} else {
			others = append(others, i)
		}
	}
	if len(exact) < 2 {
		return append(exact, others...)
	}
	slices.SortFunc(exact, func(a, b int) int { return years[a].Earliest - years[b].Earliest })
	order := []int{exact[len(exact)-1], exact[0]}
	var halve func([]int)
	halve = func(gap []int) {
		if middle := len(gap) / 2; len(gap) > 0 {
			order = append(order, gap[middle])
			halve(gap[:middle])
			halve(gap[middle+1:])
		}
	}
	halve(exact[1 : len(exact)-1])
	return append(order, others...)
}
