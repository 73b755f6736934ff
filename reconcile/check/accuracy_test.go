package check

import (
	"compress/gzip"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities/headings"
	"authrecon/authorities/marc"
	"authrecon/internal/fold"
	"authrecon/internal/testenv"
	"authrecon/reconcile/profile"
)

func authorisedNames(t *testing.T) (names []string) {
	t.Helper()
	file, err := os.Open(testenv.Shared(t, "data", "authorities", "lcnaf", "marc-5k_authority_Create.mrc.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	for r := marc.NewReader(unpacked, marc.ISO2709); ; {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			return names
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range record.Fields {
			if slices.Contains([]string{"100", "110", "111", "151"}, f.Tag) {
				names = append(names, f.Heading())
			}
		}
	}
}

func TestAccuracy_AuthorisedNamesAreLeftAlone(t *testing.T) {
	f, names := fieldOf(t, "", "creator"), authorisedNames(t)
	faulted, warned := 0, 0
	for _, name := range names {
		r := Value(f, name, nil)
		if r.Corrected != name || slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == profile.Error }) {
			faulted++
			t.Logf("%s => %s %s", name, r.Findings[0].Rule, r.Corrected)
		} else if len(r.Findings) > 0 {
			warned++
		}
	}
	t.Logf("of %d names, %d get an error or a rewrite and %d more a warning", len(names), faulted, warned)
	if len(names) < 4000 || faulted*200 >= len(names) || warned*50 >= len(names) {
		t.Error("want errors and rewrites under 0.5%, and warnings under 2%")
	}
}

func TestAccuracy_DirectOrderIsFound(t *testing.T) {
	data, err := os.ReadFile(testenv.Shared(t, "data", "pairs", "gpo-persons.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	surname := func(name string) string {
		first, _, inverted := strings.Cut(name, ",")
		if !inverted {
			return ""
		}
		return fold.Squash(first)
	}
	f, rows := fieldOf(t, "", "creator"), strings.Split(strings.TrimSpace(string(data)), "\n")[1:]
	var fixed, suggested, misfixed int
	for _, row := range rows {
		columns := strings.Split(row, "\t")
		text, want := columns[0], fold.Squash(headings.ParsePersonHeading(columns[4]).Surname)
		r := Value(f, text, nil)
		inverted := slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Rule == profile.NameOrder && isFixed(f) })
		switch {
		case r.Corrected != text && surname(r.Corrected) == want:
			fixed++
			continue
		case inverted:
			misfixed++
		case surname(r.Suggestion) == want:
			suggested++
			continue
		}
		t.Logf("%s => %s ? %s, but the heading is %s", text, r.Corrected, r.Suggestion, columns[4])
	}
	t.Logf("of %d names, the surname is put first by a fix in %d and by a suggestion in %d; %d fixes differ from the heading",
		len(rows), fixed, suggested, misfixed)
	if (fixed+suggested)*100 < 95*len(rows) || misfixed*100 > len(rows) {
		t.Error("want at least 95% right, and at most 1% of fixes with another surname")
	}
}
