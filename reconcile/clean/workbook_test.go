package clean_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"authrecon/reconcile/clean"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// smallWorkbook has a sheet of notes, then a sheet of items under a title.
func smallWorkbook(t *testing.T, adjust func(*excelize.File) error) string {
	t.Helper()
	f := excelize.NewFile()
	must(f.NewSheet("Items"))
	err := errors.Join(
		f.SetCellValue("Sheet1", "A1", "Read me"),
		f.SetCellValue("Items", "A1", "Our items"),
		f.SetSheetRow("Items", "A2", &[]any{"Id", "Creator", "Date"}),
		f.SetSheetRow("Items", "A3", &[]any{"007", "Quillfeather, Osbert", 1840}),
		f.SetSheetRow("Items", "A4", &[]any{8, "Plus Fortyfour (Musical group)", time.Date(2006, 5, 1, 0, 0, 0, 0, time.UTC)}),
		f.SetCellStyle("Items", "B3", "C3", must(f.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}}))),
		adjust(f),
	)
	if err != nil {
		t.Fatal(err)
	}
	return must(f.WriteToBuffer()).String()
}

func TestWorkbook_InsertsColumnsAndMovesWhatRefersToCells(t *testing.T) {
	in := smallWorkbook(t, func(f *excelize.File) error {
		return errors.Join(
			f.SetColWidth("Items", "C", "C", 33), f.MergeCell("Items", "A1", "C1"), f.AutoFilter("Items", "A2:C4", nil),
			f.SetCellHyperLink("Items", "C3", "https://example.org/", "External"), f.AddComment("Items", excelize.Comment{Cell: "C4", Text: "Sure?"}),
		)
	})
	out, _ := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{})
	was, f := must(excelize.OpenReader(strings.NewReader(in))), must(excelize.OpenReader(strings.NewReader(out)))
	_, link, _ := f.GetCellHyperLink("Items", "G3")
	got := []any{
		must(f.GetRows("Items"))[1:], must(f.GetCellValue("Sheet1", "A1")), must(f.GetCellFormula("Items", "B4")), must(f.GetColWidth("Items", "G")), link,
		must(f.GetComments("Items"))[0].Cell, must(f.GetMergeCells("Items"))[0].GetEndAxis(), f.GetDefinedName()[0].RefersTo,
		must(f.GetCellStyle("Items", "B3")), must(f.GetCellStyle("Items", "G3")),
	}
	bold := must(was.GetCellStyle("Items", "B3"))
	want := []any{
		[][]string{
			strings.Split("Id,"+creatorColumns+",Date", ","),
			{"007", "Quillfeather, Osbert, 1790-1860", "http://id.loc.gov/authorities/names/n00000003", "", "", "matched", "1840"},
			{"8", "+44 (Musical group)", "http://id.loc.gov/authorities/names/n00000006", "", "", "matched", must(was.GetCellValue("Items", "C4"))},
		},
		"Read me", "", 33.0, "https://example.org/", "G4", "G1", "'Items'!$A$2:$G$4", bold, bold,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestWorkbook_MovesNoColumnThatAFormulaMayCountOn(t *testing.T) {
	in := smallWorkbook(t, func(f *excelize.File) error {
		return errors.Join(f.SetCellFormula("Sheet1", "A2", `VLOOKUP("007",Items!A3:C4,3,FALSE)`), f.SetCellFormula("Items", "B4", `"Mark Twain"`),
			f.AddTable("Items", &excelize.Table{Range: "A2:C4"}))
	})
	out, result := cleanTwice(t, viewOf(t, smallFile()), "", in, clean.Options{})
	f := must(excelize.OpenReader(strings.NewReader(out)))
	got := []any{
		must(f.CalcCellValue("Sheet1", "A2")), must(f.GetCellFormula("Items", "B4")), must(f.GetCellValue("Items", "G3")),
		must(f.GetTables("Items"))[0].Range, result.Summary.ProblemCount,
	}
	if diff := cmp.Diff([]any{"1840", `"Mark Twain"`, "matched", "A2:G4", 1}, got); diff != "" {
		t.Error(diff)
	}
}

func TestWorkbook_RefusesOneThatUnpacksTooFar(t *testing.T) {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	must(archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 2 << 30}))
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	if _, _, err := tryClean(nil, "", b.String(), clean.Options{}); err == nil || !strings.Contains(err.Error(), "unpacks to more than") {
		t.Errorf("got %v", err)
	}
}

func FuzzCleanSheet(f *testing.F) {
	f.Add(`<x:worksheet><x:cols><x:col min="1" max="2"/></x:cols><x:row><x:c t="inlineStr"><x:is><x:t>Subject</x:t></x:is></x:c></x:row>` +
		`<x:row r="3" spans="1:2"><x:c r="A3" t="str"><x:v>dogs</x:v></x:c><x:c s="1"/></x:row><x:row/></x:worksheet>`)
	view := viewOf(f, smallFile())
	f.Fuzz(func(t *testing.T, sheet string) {
		var b bytes.Buffer
		archive := zip.NewWriter(&b)
		for _, part := range [][2]string{
			{"_rels/.rels", `<Relationship Type="/officeDocument" Target="book.xml"/>`}, {"book.xml", `<sheet name="S" r:id="1"/>`},
			{"_rels/book.xml.rels", `<Relationship Id="1" Type="/worksheet" Target="s.xml"/>`}, {"s.xml", sheet},
		} {
			must(must(archive.CreateHeader(&zip.FileHeader{Name: part[0]})).Write([]byte(part[1])))
		}
		_, _, err := tryClean(view, "", func() string { _ = archive.Close(); return b.String() }(), clean.Options{})
		if _, refused := errors.AsType[*clean.InputError](err); err != nil && !refused {
			t.Fatal(err)
		}
	})
}
