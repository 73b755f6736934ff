package compare

import (
	"slices"
	"strconv"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/internal/reading"
)

var (
	approximately = feature.Count("approximately")
	dateSlip      = feature.Count("date_slip")
	lifespan      = feature.Count("lifespan")
	halfCareer    = feature.Count("half_career")
	mostDecades   = feature.Setting("most_decades")
)

// dates claims the dates of both names.
func (p *namePair) dates() {
	mine := fill(p.mine.Parsed.Dates, headings.Dates{Birth: p.query.Birth, Death: p.query.Death})
	theirs := fill(p.theirs.Parsed.Dates, p.record.dates)
	value, form := runOf(p.mine.Append(nil, reading.Date)...), runOf(p.theirs.Append(nil, reading.Date)...)
	p.claimDates(mine, theirs, value, form)
}

// claimDates compares dates, of which value and form are the words in the texts.
func (l *ledger) claimDates(mine, theirs headings.Dates, value, form run) {
	found := Dates(mine, theirs)
	if mine.Text != "" && mine.Text == theirs.Text && !found.Dated() {
		found = feature.Of(feature.ActiveAgrees) // the same century, or the same guess
	}
	l.features.Join(found)
	if value.empty() && form.empty() {
		return
	}
	difference := feature.DatesRespelled
	for id := range found.All() {
		if id.Row().Weight <= 1 && !id.Row().Scaled {
			difference = id
		}
	}
	if value.empty() && mine.Known() {
		difference = feature.DatesOmitted
	}
	if l.value.text(value) == l.form.text(form) {
		difference = 0
	}
	// The reader of dates passes over a number that it has no place for.
	for word := value.first; word <= value.last; word++ {
		if key := l.value.Words[word].Key; isNumber(key) && !hasNumber(mine, key) && !strings.Contains(theirs.Text, key) {
			difference = feature.Unexplained
		}
	}
	l.claim(difference, value, form)
	l.value.spare(value, setOff)
	l.form.spare(form, reading.Dash)
	if isApproximate(theirs) && strings.Contains(mine.Text, "?") {
		l.value.spare(value, reading.Question)
	}
	l.features.AddIf(isApproximate(mine) && !isApproximate(theirs), feature.DateDoubted)
}

func isApproximate(d headings.Dates) bool {
	return d.Birth.Approximate || d.Death.Approximate || d.Active.Approximate
}

func hasNumber(d headings.Dates, digits string) bool {
	return slices.ContainsFunc([]headings.Year{d.Birth, d.Death, d.Active}, func(y headings.Year) bool {
		return y.Known() && (strings.HasSuffix(strconv.Itoa(y.Earliest), digits) || strings.HasSuffix(strconv.Itoa(y.Latest), digits) || strconv.Itoa(y.Day) == digits)
	})
}

// Dates compares a value's dates with a record's.
func Dates(mine, theirs headings.Dates) (found feature.Set) {
	switch {
	case !mine.Known() && theirs.Text != "":
		return feature.Of(feature.DatesOmitted)
	case !mine.Known():
		return found
	case !theirs.Known():
		return feature.Of(feature.RecordUndated)
	}
	found.Add(compareYears(mine.Birth, theirs.Birth, feature.BirthAgrees), compareYears(mine.Death, theirs.Death, feature.DeathAgrees))
	switch {
	case found.Has(feature.DatesDiffer) && found.Dated():
		// One date right and one wrong is more often a typo than a namesake.
		found.Remove(feature.DatesDiffer)
		found.Add(feature.DatesNear)
	case found.Has(feature.DatesDiffer):
		found = feature.Of(feature.DatesDiffer)
	case found == feature.Set{}:
		found.Add(compareLives(mine, theirs))
	}
	if found.Has(feature.DatesDiffer) {
		myFrom, myTo := Life(mine)
		from, to := Life(theirs)
		found.Scale(feature.YearsApart, Decades(min(max(myFrom-from, from-myFrom), max(myTo-to, to-myTo))))
	}
	return found
}

// Decades is a number of years as the amount of a scaled feature.
func Decades(years int) float64 { return min(float64(years)/10, mostDecades) }

const century = 100

// compareLives is for dates of which no two mark the same event.
func compareLives(mine, theirs headings.Dates) feature.ID {
	myFrom, myTo := Life(mine)
	from, to := Life(theirs)
	a, b := mine.Active, theirs.Active
	bornAfterDeath := func(x, y headings.Dates) bool {
		return x.Birth.Known() && y.Death.Known() && x.Birth.Earliest >= y.Death.Latest
	}
	switch {
	case a.Known() && a.Earliest == b.Earliest && a.Latest == b.Latest:
		return feature.ActiveAgrees
	case a.Known() && a.Earliest == a.Latest && a.Earliest == theirs.Birth.Earliest:
		return feature.DatesFit // a year with no dash after it
	case myFrom > to, from > myTo, bornAfterDeath(mine, theirs), bornAfterDeath(theirs, mine):
		return feature.DatesDiffer
	case a.Known() && theirs.Death.Known() && a.Latest-a.Earliest+1 != century && a.Latest > theirs.Death.Latest+approximately:
		return feature.DatesNear
	case a.Known() && b.Known() && (a.Earliest > b.Latest || b.Earliest > a.Latest):
		return feature.DatesNear
	case a.Known() || b.Known():
		return feature.DatesFit
	}
	return feature.RecordUndated
}

func compareYears(mine, theirs headings.Year, agrees feature.ID) feature.ID {
	if !mine.Known() || !theirs.Known() {
		return 0
	}
	differ := func(a, b int) bool { return a != 0 && b != 0 && a != b }
	switch gap := max(mine.Earliest-theirs.Latest, theirs.Earliest-mine.Latest); {
	case gap <= 0 && (differ(mine.Month, theirs.Month) || differ(mine.Day, theirs.Day)):
		return feature.DatesDiffer
	case gap <= 0 && max(mine.Latest-mine.Earliest, theirs.Latest-theirs.Earliest) <= approximately:
		return agrees
	case gap <= 0, gap <= approximately && (mine.Approximate || theirs.Approximate):
		return feature.DatesFit
	case gap <= dateSlip:
		return feature.DatesNear
	}
	return feature.DatesDiffer
}

// Life is the span in which a person with these dates can have been alive.
func Life(d headings.Dates) (from, to int) {
	switch {
	case d.Birth.Known() && d.Death.Known():
		return d.Birth.Earliest, d.Death.Latest
	case d.Birth.Known():
		return d.Birth.Earliest, d.Birth.Latest + lifespan
	case d.Death.Known():
		return d.Death.Earliest - lifespan, d.Death.Latest
	}
	return d.Active.Earliest - halfCareer, d.Active.Latest + halfCareer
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
