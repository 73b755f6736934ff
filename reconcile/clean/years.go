package clean

import (
	"fmt"
	"maps"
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

// infer gives the verdict for a year that lies between two alike, or nil. A person suits the middle
// of a career best, so a name that is unsure at both ends may be sure between them, unless they are close.
func (p probes) infer(y headings.Year) *verdict {
	const near = 4
	if at, _ := p.place(y.Earliest); isExact(y) && at > 0 && at < len(p) && (p[at].verdict.row.Status != Review || p[at].year-p[at-1].year <= near) &&
		p[at-1].bearing == p[at].bearing && p[at-1].verdict.agrees(p[at].verdict) {
		return p[at].verdict
	}
	return nil
}

// bearingOn spells out what the item's year said about the candidates that could count, and on which side of their works it lies.
func bearingOn(found []reconcile.Candidate, year headings.Year) string {
	const hopeless = 50
	timely := compare.Of(compare.TooYoung, compare.YearFits, compare.Posthumous, compare.CitedThen, compare.CitedEarlier)
	var b strings.Builder
	for _, c := range found {
		for f := range evidence.Of(c).All() {
			if f == compare.Unborn || f == compare.CitedLater || c.Score >= hopeless && timely.Has(f) {
				fmt.Fprintln(&b, c.ID, f)
			}
		}
		if c.Score >= hopeless && c.Record != nil {
			if first := compare.FirstCited(c.Record); first != 0 {
				fmt.Fprintln(&b, c.ID, year.Earliest < first)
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

// usualSpan is the time of nine in ten dated items. It is unknown unless enough of the items are dated to speak for the rest.
func (t *tally) usualSpan() (span headings.Year) {
	const fewest = 3
	total := 0
	for _, n := range t.dated {
		total += n
	}
	if total < fewest || total < t.items/10 {
		return span
	}
	before := 0
	for _, year := range slices.Sorted(maps.Keys(t.dated)) {
		if before <= total/20 {
			span.Earliest = year
		}
		if before < total-total/20 {
			span.Latest = year
		}
		before += t.dated[year]
	}
	return span
}
