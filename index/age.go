package index

import (
	"cmp"
	"fmt"
	"time"

	"authrecon/internal/vocabulary"
)

// oldAfter is the age at which LC's data gets a warning. LC renews its subjects
// weekly and its names every month or two.
const oldAfter = 180 * 24 * time.Hour

// Date is the date of the snapshot's data: that of the newest file loaded or, for
// a stream, of the load. Updates do not count, because they may cover only a few
// records. It is zero for the starter set.
func (m Manifest) Date() time.Time {
	var newest time.Time
	for _, source := range m.Sources {
		if source.Modified.After(newest) {
			newest = source.Modified
		}
	}
	return cmp.Or(newest, m.Loaded)
}

// AgeWarning is a sentence for the user if the publisher has newer data than the
// snapshot's, going by the dates alone. Otherwise, and for a local list, it is "".
func (m Manifest) AgeWarning(now time.Time) string {
	date := m.Date()
	if date.IsZero() || vocabulary.IsLocal(m.Authority) || m.IsList() {
		return ""
	}
	// Age alone is no fault where there is nothing newer to get.
	if last := vocabulary.Of(m.Authority).Download.Last; !last.IsZero() {
		if m.Table != "" || !date.Before(last) {
			return ""
		}
		return fmt.Sprintf("The %s data is from %s, and OCLC published a newer dump in %s. Get it from %s",
			m.Authority.Title(), date.Format(time.DateOnly), last.Format("January 2006"), m.Authority.DownloadPage())
	}
	if m.Synced.After(date) {
		date = m.Synced
	}
	age := now.Sub(date)
	if age <= oldAfter {
		return ""
	}
	what, dataset := "data is", string(m.Authority)
	if m.Table != "" {
		what, dataset = "links are", "links"
	}
	return fmt.Sprintf(`The %s %s %d days old, and may lack newer records. Renew with "authrecon fetch %s".`,
		m.Authority.Title(), what, age/(24*time.Hour), dataset)
}

// ReloadAdvice is a sentence on what loading the dump again would add to a snapshot of an earlier format, or "".
func (m Manifest) ReloadAdvice() string {
	v := vocabulary.Of(m.Authority)
	switch {
	case m.Format > 1 || m.Table != "" || m.IsList() || v.Model != vocabulary.MADS && v.Model != vocabulary.VIAF:
		return ""
	case v.Model == vocabulary.VIAF:
		return "An earlier release loaded this. Loading VIAF's cluster XML would add each person's titles, which tell namesakes apart."
	case v.Names:
		return "An earlier release loaded this, with one citation for each name. Loading it again would add all the cited works, " +
			"years and fields of activity, which tell namesakes apart, and LC's bars on subject use."
	}
	return "An earlier release loaded this. Loading it again would mark all the records that are only references, and add their notes."
}
