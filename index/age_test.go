package index

import (
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
)

func TestManifest_AgeWarning(t *testing.T) {
	day := func(text string) time.Time {
		date, _ := time.Parse(time.DateOnly, text)
		return date
	}
	for _, c := range []struct {
		authority          authorities.Authority
		table              Table
		file, loaded, want string
	}{
		{authorities.LCSH, "", "2026-06-04", "2026-11-30", ""},
		{authorities.LCSH, "", "2026-06-03", "2026-11-30", "181 days old, and may lack newer records"},
		{authorities.LCNAF, "", "", "2025-12-01", "365 days"},
		{authorities.LCNAF, LinkTable, "2025-12-01", "2026-11-30", "links are 365 days old"},
		{authorities.LCNAF, "", "", "", ""},
		{authorities.FAST, "", "2024-10-10", "2024-10-11", ""},
		{authorities.FAST, "", "2019-01-01", "2026-11-30", "October 2024"},
		{authorities.VIAF, "", "2024-08-04", "2024-10-11", ""},
		{authorities.VIAF, "", "2022-01-01", "2026-11-30", "August 2024"},
		{authorities.VIAF, LinkTable, "2024-04-01", "2026-11-30", ""},
		{"local-names", "", "2001-01-01", "2001-01-01", ""},
	} {
		m := Manifest{Authority: c.authority, Table: c.table, Loaded: day(c.loaded), Sources: []dump.Report{{Modified: day(c.file)}}}
		if got := m.AgeWarning(day("2026-12-01")); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%v: got %q", c, got)
		}
	}
}
