package clean

import (
	"slices"

	"authrecon/authorities/headings"
)

// fileEvidence is what the rest of a file says of each name in it. The files of a folder say nothing of one another.
type fileEvidence struct {
	// items counts its items, and years are theirs.
	items int
	years []headings.Year
	span  headings.Year
	// names counts its distinct names.
	names int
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
		last := -1
		for _, place := range e.places {
			if file := int(t.kept[place].file); file != last && e.isName() {
				files[file].names++
				last = file
			}
		}
	}
	return files
}

// usualSpan is the time of nine in ten dated items. It is unknown unless enough of the items are dated to speak for the rest.
func usualSpan(years []headings.Year, items int) headings.Year {
	const fewest = 3
	if len(years) < fewest || len(years) < items/10 {
		return headings.Year{}
	}
	slices.SortFunc(years, func(a, b headings.Year) int { return a.Earliest - b.Earliest })
	odd := len(years) / 20
	return headings.Year{Earliest: years[odd].Earliest, Latest: years[len(years)-1-odd].Latest}
}
