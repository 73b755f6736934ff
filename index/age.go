package index

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/internal/vocabulary"
)

// oldAfter is the age at which LC's data gets a warning. LC renews its subjects
// weekly and its names every month or two.
const oldAfter = 180 * 24 * time.Hour

// Date is the date of the snapshot's data: for LC's, that of the newest change in its records; failing that,
// FileDate. Updates do not count, because they may cover only a few records. It is zero for the starter set.
func (m Manifest) Date() time.Time {
	if vocabulary.Of(m.Authority).Model == vocabulary.MADS && !m.NewestChange.IsZero() {
		return m.NewestChange
	}
	return m.FileDate()
}

// FileDate is that of the newest file loaded or, for a stream, of the load. The data is no newer, but may be much older.
func (m Manifest) FileDate() time.Time {
	var newest time.Time
	for _, source := range m.Sources {
		newest = later(newest, source.Modified)
	}
	return cmp.Or(newest, m.Loaded)
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

func (m Manifest) syncedThrough() time.Time { return later(m.Synced, m.Sync.Through) }

// CurrentTo is the day up to which the snapshot is known to have all of its publisher's changes, or zero if none is known.
func (m Manifest) CurrentTo() time.Time {
	switch v := vocabulary.Of(m.Authority); {
	case !m.Sync.Checked.IsZero():
		return m.Synced
	case m.Table != "" || m.IsList():
		return m.FileDate()
	case v.Feed && m.NewestChange.IsZero():
		return time.Time{}
	case v.Feed:
		return m.NewestChange.AddDate(0, 0, -1) // the dump was cut in the course of its last day
	case v.Download.Last.IsZero():
		return m.Date()
	case m.NewestChange.After(v.Download.Last):
		return m.NewestChange
	default:
		// A later date may be only that of a copy.
		return slices.MinFunc([]time.Time{cmp.Or(m.Issued, m.FileDate()), v.Download.Last}, time.Time.Compare)
	}
}

// SyncWarning is a sentence for the user if changes are known to be missing, or may be. Otherwise it is "".
func (m Manifest) SyncWarning() string {
	var warnings []string
	if m.Sync.Checked.IsZero() && !m.Synced.IsZero() {
		warnings = append(warnings, "An earlier release synced this, and may have skipped changes. The next sync looks for them.")
	}
	if n := m.Sync.Outstanding; n > 0 {
		warnings = append(warnings, fmt.Sprintf("%s outstanding: the publisher did not give %s. The next sync asks again.",
			plural(n, "1 changed record is", fmt.Sprint(n, " changed records are")), plural(n, "it", "them")))
	}
	if n := m.Sync.Waiting; n > 0 {
		warnings = append(warnings, plural(n, "1 more change waits", fmt.Sprint(n, " more changes wait"))+" for the next sync.")
	}
	if m.HistoryLost {
		warnings = append(warnings, "The history of changed headings was lost once, so earlier changes are not listed.")
	}
	return strings.Join(warnings, " ")
}

func plural(n int, one, several string) string {
	if n == 1 {
		return one
	}
	return several
}

// AgeWarning is a sentence for the user if the publisher has newer data than the
// snapshot's, going by the dates alone. Otherwise, and for a local list, it is "".
func (m Manifest) AgeWarning(now time.Time) string {
	date := m.FileDate()
	if m.Authority == authorities.LCNAF || m.Authority == authorities.LCSH {
		date = m.Date() // a smaller vocabulary can go for months without a change
	}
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
	if date = later(date, m.Synced); m.Sync.Waiting == 0 {
		date = later(date, m.Sync.Checked)
	}
	age := now.Sub(date)
	if age <= oldAfter {
		return ""
	}
	what := "data is"
	if m.Table != "" {
		what = "links are"
	}
	return fmt.Sprintf("The %s %s %d days old, and may lack newer records.", m.Authority.Title(), what, age/(24*time.Hour))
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
