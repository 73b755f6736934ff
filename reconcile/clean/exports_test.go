package clean_test

import (
	"archive/zip"
	"encoding/csv"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"authrecon/authorities"
	"authrecon/fixtures"
	"authrecon/internal/testenv"
	"authrecon/reconcile/clean"
)

// readWithOthers reads a table with a parser that is not ours.
func readWithOthers(data string, comma rune, quoted bool) [][]string {
	if comma == 0 {
		book := must(excelize.OpenReader(strings.NewReader(data)))
		return must(book.GetRows(book.GetSheetName(0)))
	}
	if !strings.Contains(data, "\n") {
		data = strings.ReplaceAll(data, "\r", "\n")
	}
	if quoted {
		r := csv.NewReader(strings.NewReader(data))
		r.Comma = comma
		return must(r.ReadAll())
	}
	var rows [][]string
	for line := range strings.Lines(data) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), string(comma)))
	}
	return rows
}

func TestClean_ChangesOnlyControlledCellsOfRealExports(t *testing.T) {
	view := viewOf(t, must(authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))))
	for _, export := range []struct {
		name    string
		comma   rune
		quoted  bool
		items   int
		cleaned string
	}{
		{"contentdm-uiuc-maps.tsv", '\t', true, 26, "Creator"},
		{"contentdm-uiuc-export.tsv", '\t', false, 9, "Artist"},
		{"contentdm-idaho-psychiana.csv", ',', true, 114, "subject"},
		{"omeka-api-big-read.csv", ',', true, 29, "Creator"},
		{"oai-dc-utah-artists-pipe.csv", '|', true, 1000, "metadata.oai_dc:dcdc:creator"},
		{"csv-doaj-articles.csv", ',', true, 1001, "Authors"},
		{"xlsx-utk-van-vactor.xlsx", 0, false, 475, "name_composer"},
	} {
		t.Run(export.name, func(t *testing.T) {
			in := string(must(os.ReadFile(testenv.Shared(t, "data", "exports", export.name))))
			out, result := cleanTwice(t, view, export.name, in, clean.Options{})
			plan := result.Summary.Plan
			if plan.Items != export.items || result.Summary.ProblemCount > 0 ||
				!slices.ContainsFunc(plan.Columns, func(c clean.Column) bool { return c.Cleaned() && c.Name == export.cleaned }) {
				t.Fatalf("got %d items, the problems %v and the columns %+v", plan.Items, result.Summary.Problems, plan.Columns)
			}
			compareCells(t, plan.Columns, readWithOthers(in, export.comma, export.quoted), readWithOthers(out, export.comma, export.quoted))
			if export.comma == 0 {
				compareParts(t, in, out)
				return
			}
			// With every value kept, the whole file comes back byte for byte.
			keep := "value,decision\n"
			for _, v := range result.Values {
				if v.Status != clean.Invalid {
					keep += `"` + strings.ReplaceAll(v.Value, `"`, `""`) + "\",keep\n"
				}
			}
			if kept, _, err := tryClean(view, export.name, in, clean.Options{NoLinks: true, Decisions: decisionsIn(t, keep)}); kept != in {
				t.Errorf("the file changed though every value was kept (%v)", err)
			}
		})
	}
}

func compareCells(t *testing.T, columns []clean.Column, before, after [][]string) {
	t.Helper()
	if len(before) != len(after) {
		t.Fatalf("%d rows became %d", len(before), len(after))
	}
	for n := range before {
		was, is := append(before[n], make([]string, len(columns))...), append(after[n], make([]string, 5*len(columns))...)
		for at, c := range columns {
			values := func(cell string) int { return strings.Count(cell, c.Separator) * len(c.Separator) }
			switch {
			case !c.Cleaned() && is[0] != was[at], c.Cleaned() && values(is[0]) != values(was[at]):
				t.Fatalf("row %d, %s: %q became %q", n+1, c.Name, was[at], is[0])
			case c.Cleaned():
				is = is[4:]
			}
			is = is[1:]
		}
	}
}

func compareParts(t *testing.T, in, out string) {
	t.Helper()
	before, after := must(zip.NewReader(strings.NewReader(in), int64(len(in)))).File, must(zip.NewReader(strings.NewReader(out), int64(len(out)))).File
	for i, part := range before {
		refersToCells := strings.HasSuffix(part.Name, "sheet1.xml") || strings.Contains(part.Name, "comments") || strings.HasSuffix(part.Name, ".vml")
		if after[i].Name != part.Name || !refersToCells && after[i].CRC32 != part.CRC32 {
			t.Errorf("the part %s changed", part.Name)
		}
	}
}
