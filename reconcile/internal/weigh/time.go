package weigh

import (
	"slices"

	"authrecon/authorities/headings"
	"authrecon/internal/lexicon"
	"authrecon/internal/lifetime"
	"authrecon/reconcile/internal/compare"
	"authrecon/reconcile/internal/feature"
)

var (
	approximately = feature.Count("approximately")
	childhood     = feature.Count("childhood")
	primeFrom     = feature.Count("prime_from")
	primeTo       = feature.Count("prime_to")
	sameTime      = feature.Count("same_time")
	longCareer    = feature.Count("long_career")
	aLifetime     = feature.Count("lifetime")
)

// weighTime compares the item's year, or failing that the span of its file, with the person's time.
func (s *Scale) weighTime(c *Candidate, item *Item) {
	switch f := &c.Features; {
	case item.Year.Known() && s.AsSubject:
		// Children are written about, and so are the dead, but mostly the well known.
		found := inLife(item.Year, c.Person.Dates)
		f.AddIf(found.Has(feature.Unborn), feature.Unborn)
		f.AddIf(found.Has(feature.Posthumous), feature.Posthumous)
	case item.Year.Known():
		f.Join(c.inTime(item.Year))
		needsLife := slices.ContainsFunc(s.rolesGiven(), func(role string) bool { return lexicon.LivingRoles[role] })
		f.AddIf(f.Has(feature.Posthumous) && needsLife, feature.NotAlive)
	case item.Span.Known() && !s.AsSubject:
		found := c.inTime(item.Span)
		f.AddIf(found.Has(feature.Unborn, feature.CitedLater), feature.OutsideSpan)
		f.Scale(feature.DecadesFromSpan, found.Amount(feature.DecadesFromWorks)+found.Amount(feature.DecadesFromPrime))
	}
}

// gap is the number of years between a year and a span.
func gap(y headings.Year, from, to int) int { return max(from-y.Latest, y.Earliest-to, 0) }

// inLife says how a year stands to a person's dates.
func inLife(year headings.Year, d headings.Dates) (found feature.Set) {
	if !d.Known() {
		return found
	}
	from, to := compare.Life(d)
	earliest := from
	switch {
	case d.Birth.Approximate:
		earliest -= approximately
	case !d.Birth.Known() && !d.Death.Known():
		earliest -= longCareer
	}
	switch {
	case year.Latest < earliest:
		found.Add(feature.Unborn)
	case d.Birth.Known() && year.Latest < earliest+childhood:
		found.Add(feature.TooYoung)
	case year.Earliest > to+approximately:
		found.Add(feature.Posthumous)
	case d.Birth.Known():
		found.Add(feature.YearFits)
		found.Scale(feature.DecadesFromPrime, compare.Decades(gap(year, d.Birth.Earliest+primeFrom, d.Birth.Latest+primeTo)))
	default:
		found.Add(feature.YearFits)
		found.Scale(feature.DecadesFromPrime, compare.Decades(gap(year, max(from, to-longCareer), to)))
	}
	return found
}

// inTime says how a year stands to the person's dates and works.
func (c *Candidate) inTime(year headings.Year) feature.Set {
	found, worked := inLife(year, c.Person.Dates), c.yearsAtWork()
	if len(worked) == 0 || c.Person.Dates.Known() && !found.Has(feature.YearFits) {
		return found
	}
	nearest, first, last := aLifetime, worked[0].Earliest, worked[0].Latest
	for _, y := range worked {
		nearest, first, last = min(nearest, gap(year, y.Earliest, y.Latest)), min(first, y.Earliest), max(last, y.Latest)
	}
	if found.Has(feature.YearFits) {
		found.AddIf(nearest <= approximately, feature.AtWorkThen)
		return found
	}
	found.Scale(feature.DecadesFromWorks, compare.Decades(nearest))
	found.AddIf(gap(year, first, last) <= sameTime, feature.CitedThen)
	found.AddIf(year.Latest < first-longCareer, feature.CitedLater)
	found.AddIf(year.Earliest > last+longCareer, feature.CitedEarlier)
	found.AddIf(year.Earliest >= last+aLifetime, feature.CitedLongBefore)
	return found
}

// yearsAtWork are those of the cited works and of the period of activity. A century counts only where nothing else is known.
func (c *Candidate) yearsAtWork() (years []headings.Year) {
	for _, w := range c.cited() {
		if w.Year != 0 {
			years = append(years, headings.Year{Earliest: w.Year, Latest: w.Year})
		}
	}
	cited := len(years)
	for _, text := range [...]string{c.Record.ActiveFrom, c.Record.ActiveTo} {
		if y := lifetime.Year(text); lifetime.IsExact(y) || y.Known() && cited == 0 {
			years = append(years, y)
		}
	}
	return years
}
