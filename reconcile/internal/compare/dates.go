package compare

import "authrecon/authorities/headings"

const (
	// slack is how far "approximately" stretches a year.
	slack = 5
	// lifespan is longer than any life, and childhood ends before a first work.
	lifespan  = 110
	childhood = 12
)

// compareDates weighs a query's dates against a record's.
func compareDates(q, r headings.Dates) (facts Facts) {
	switch {
	case !q.Known() && r.Text != "":
		return Of(DatesOmitted)
	case !q.Known():
		return facts
	case !r.Known():
		return Of(RecordUndated)
	}
	facts.Join(compareYears(q.Birth, r.Birth, BirthAgrees))
	facts.Join(compareYears(q.Death, r.Death, DeathAgrees))
	if facts.Has(DatesDiffer) && facts.Dated() {
		// One date right and one wrong is more often a typo than a namesake.
		facts.Remove(DatesDiffer)
		facts.Add(DatesNear)
	}
	if facts.Has(DatesDiffer) {
		return Of(DatesDiffer)
	}
	if facts != (Facts{}) {
		return facts
	}
	from, to := life(r)
	qFrom, qTo := life(q)
	switch {
	case q.Active.Known() && q.Active.Earliest == r.Active.Earliest && q.Active.Latest == r.Active.Latest:
		return Of(ActiveAgrees)
	case q.Active.Known() && r.Active.Known() && qFrom <= to && from <= qTo &&
		(q.Active.Earliest > r.Active.Latest || r.Active.Earliest > q.Active.Latest):
		return Of(DatesNear)
	case q.Active.Known() && q.Active.Earliest == q.Active.Latest && q.Active.Earliest == r.Birth.Earliest:
		return Of(DatesFit) // a year with no dash after it
	case qFrom > to || from > qTo, q.Birth.Known() && r.Death.Known() && q.Birth.Earliest >= r.Death.Latest,
		q.Death.Known() && r.Birth.Known() && r.Birth.Earliest >= q.Death.Latest:
		return Of(DatesDiffer)
	case q.Active.Known() || r.Active.Known():
		return Of(DatesFit)
	}
	return Of(RecordUndated)
}

func compareYears(q, r headings.Year, agrees Fact) Facts {
	if !q.Known() || !r.Known() {
		return Facts{}
	}
	gap := max(q.Earliest-r.Latest, r.Earliest-q.Latest)
	switch {
	case gap <= 0 && (differ(q.Month, r.Month) || differ(q.Day, r.Day)):
		return Of(DatesDiffer)
	case gap <= 0 && max(q.Latest-q.Earliest, r.Latest-r.Earliest) <= slack:
		return Of(agrees)
	case gap <= 0, gap <= slack && (q.Approximate || r.Approximate):
		return Of(DatesFit)
	case gap <= 2:
		return Of(DatesNear)
	}
	return Of(DatesDiffer)
}

func differ(a, b int) bool { return a != 0 && b != 0 && a != b }

// life is the span in which a person with these dates can have been at work.
func life(d headings.Dates) (from, to int) {
	switch {
	case d.Birth.Known() && d.Death.Known():
		return d.Birth.Earliest, d.Death.Latest
	case d.Birth.Known():
		return d.Birth.Earliest, d.Birth.Latest + lifespan
	case d.Death.Known():
		return d.Death.Earliest - lifespan, d.Death.Latest
	}
	const career = 25
	return d.Active.Earliest - career, d.Active.Latest + career
}

// compareItemYear weighs the year of an item against a person's dates. A late
// year proves little, because the dead are reprinted and written about.
func compareItemYear(year headings.Year, r headings.Dates) Facts {
	if !year.Known() || !r.Known() {
		return Facts{}
	}
	from, to := life(r)
	if r.Birth.Approximate {
		from -= slack
	} else if !r.Birth.Known() && !r.Death.Known() {
		from -= lifespan / 2
	}
	switch {
	case year.Latest < from:
		return Of(Unborn)
	case r.Birth.Known() && year.Latest < from+childhood:
		return Of(TooYoung)
	case year.Earliest > to+slack:
		return Of(Posthumous)
	}
	return Of(YearFits)
}

// fill completes dates from others that belong to the same person.
func fill(d, from headings.Dates) headings.Dates {
	for _, pair := range [...][2]*headings.Year{{&d.Birth, &from.Birth}, {&d.Death, &from.Death}, {&d.Active, &from.Active}} {
		if !pair[0].Known() {
			*pair[0] = *pair[1]
		}
	}
	if d.Text == "" {
		d.Text = from.Text
	}
	return d
}

// yearsApart, from 0 to 0.1, ranks people whose dates all conflict with the query's.
func yearsApart(q, r headings.Dates) float64 {
	qFrom, qTo := life(q)
	from, to := life(r)
	gap := min(max(qFrom-from, from-qFrom), max(qTo-to, to-qTo))
	return float64(min(gap, 40)) / 400
}
