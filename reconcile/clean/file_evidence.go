package clean

import (
	"cmp"
	"slices"
	"strings"

	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/fold"
	"authrecon/reconcile"
	"authrecon/reconcile/internal/feature"
	"authrecon/reconcile/profile"
)

// fileEvidence is what the rest of a file says of each name in it. The files of a folder say nothing of one another.
type fileEvidence struct {
	// items counts its items, and years are theirs.
	items int
	years []headings.Year
	span  headings.Year
	// names counts its distinct names.
	names int
	// dates has all that it gives with each personal name.
	dates map[string][]headings.Dates
}

// asPerson is the value as a surname and forenames, or "", and its dates.
func (e *entry) asPerson() (string, headings.Dates) {
	if !e.isName() && e.treatment.kind != profile.Subject || len(e.text) > reconcile.MaxQueryBytes {
		return "", headings.Dates{}
	}
	name, _, _ := strings.Cut(e.text, "--")
	people := headings.ParsePerson(name)
	if len(people) == 0 || people[0].Forenames == "" {
		return "", headings.Dates{}
	}
	key, dates := people[0].Key(), people[0].Dates
	dates.Birth, dates.Death = cmp.Or(dates.Birth, e.birth), cmp.Or(dates.Death, e.death)
	return index.NameTerm(key.Surname, key.Forenames...), dates
}

func (t *tally) evidenceOfFiles() []fileEvidence {
	files := make([]fileEvidence, t.kept[len(t.kept)-1].file+1)
	for _, item := range t.kept[1:] {
		f := &files[item.file]
		if f.items++; item.year.Known() {
			f.years = append(f.years, item.year)
		}
	}
	for i := range files {
		f := &files[i]
		f.span, f.years = usualSpan(f.years, f.items), nil
	}
	for _, e := range t.order {
		var person string
		var dates headings.Dates
		if fold.HasDigit(e.text) || e.birth.Known() || e.death.Known() {
			person, dates = e.asPerson()
		}
		var last *fileEvidence
		for _, place := range e.places {
			if f := &files[t.kept[place].file]; f != last {
				f.add(e, person, dates)
				last = f
			}
		}
	}
	return files
}

func (f *fileEvidence) add(e *entry, person string, dates headings.Dates) {
	if e.isName() {
		f.names++
	}
	if person == "" || !dates.Known() {
		return
	}
	if f.dates == nil {
		f.dates = map[string][]headings.Dates{}
	}
	f.dates[person] = append(f.dates[person], dates)
}

var (
	fewestDated   = feature.Count("fewest_dated")
	shareDated    = feature.Setting("share_dated")
	shareOutlying = feature.Setting("share_outlying")
)

// usualSpan is the time of most of the dated items. It is unknown unless enough of the items are dated to speak for the rest.
func usualSpan(years []headings.Year, items int) headings.Year {
	if len(years) < fewestDated || float64(len(years)) < shareDated*float64(items) {
		return headings.Year{}
	}
	slices.SortFunc(years, func(a, b headings.Year) int { return a.Earliest - b.Earliest })
	odd := int(shareOutlying * float64(len(years)))
	return headings.Year{Earliest: years[odd].Earliest, Latest: years[len(years)-1-odd].Latest}
}
