package clean_test

import (
	"archive/zip"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"authrecon/authorities"
	"authrecon/fixtures"
	"authrecon/internal/testenv"
	"authrecon/reconcile/clean"
)

func filesIn(data string) map[string]string {
	files := map[string]string{}
	for _, f := range must(zip.NewReader(strings.NewReader(data), int64(len(data)))).File {
		files[f.Name] = string(must(io.ReadAll(must(f.Open()))))
	}
	return files
}

func TestChangedOnly_WritesTheRowsThatGainSomething(t *testing.T) {
	const top = "\ufeffExport\r\nTitle,Subject,Note\r\n"
	const in = top + "A,Cookery,x\r\n\r\nB,Dogs,x\r\nC,Nothing known,x\r\nD,broken,x,y\r\nE,Cookery,x"
	view := viewOf(t, smallFile())
	out, result, err := tryClean(view, "a.csv", in, clean.Options{ChangedOnly: true, NoLinks: true})
	if s := result.Summary; err != nil || out != top+"A,Cooking,x\r\nE,Cooking,x" || s.Records != 5 || s.ChangedRecords != 2 || s.ProblemCount != 1 {
		t.Errorf("got %q, %+v, %v", out, s, err)
	}
	// A link is a change, and a status alone is none.
	if out, _, _ = tryClean(view, "a.csv", in, clean.Options{ChangedOnly: true}); !strings.Contains(out, "\nB,Dogs,http") || strings.Contains(out, "\nC,") {
		t.Errorf("got %q", out)
	}
	whole, _ := cleanTwice(t, view, "a.csv", in, clean.Options{})
	if out, _, _ = tryClean(view, "a.csv", whole, clean.Options{ChangedOnly: true}); strings.Count(out, "\n") != 2 {
		t.Errorf("a cleaned file has changes: %q", out)
	}
}

func TestBatches_AreEachComplete(t *testing.T) {
	const top = "\ufeffExport\nTitle,Subject\n"
	view := viewOf(t, smallFile())
	const in = top + "A,Cookery\nB,Dogs\n\"C\nc\",Cookery\nD,Dogs\n"
	for _, test := range []struct {
		options clean.Options
		want    map[string]string
	}{
		{clean.Options{BatchSize: 2}, map[string]string{"a-001.csv": top + "A,Cooking\nB,Dogs\n", "a-002.csv": top + "\"C\nc\",Cooking\nD,Dogs\n"}},
		{clean.Options{BatchSize: 1, ChangedOnly: true}, map[string]string{"a-001.csv": top + "A,Cooking\n", "a-002.csv": top + "\"C\nc\",Cooking\n"}},
		{clean.Options{BatchSize: 4, ChangedOnly: true}, map[string]string{"a-001.csv": top + "A,Cooking\n\"C\nc\",Cooking\n"}},
	} {
		test.options.NoLinks = true
		out, result, err := tryClean(view, "a.csv", in, test.options)
		if err != nil || !maps.Equal(filesIn(out), test.want) || result.Summary.Files != len(test.want) || result.Summary.Plan.MediaType != "application/zip" {
			t.Errorf("%+v: got %q, %v", test.options, filesIn(out), err)
		}
	}
	for data, size := range map[string]int{in: -1, eadSeed: 10} {
		if _, _, err := tryClean(view, "", data, clean.Options{BatchSize: size}); err == nil || !strings.Contains(err.Error(), "batch") {
			t.Errorf("batches of %d: %v", size, err)
		}
	}
}

func TestBatches_OfAWorkbookKeepValuesAndFormats(t *testing.T) {
	book := excelize.NewFile()
	must(0, book.SetSheetName("Sheet1", `R&D "one"`))
	sheet := book.GetSheetName(0)
	for i, row := range [][]any{{"Title", "Subject", "Date", "Sum"}, {"A <&>", "Cookery", 45000, 1.5}, {"B", "Nothing known", 45001, true}, {"C", "Cookery", 45002, "007"}} {
		must(0, book.SetSheetRow(sheet, must(excelize.CoordinatesToCellName(1, i+1)), &row))
	}
	must(0, book.SetCellStyle(sheet, "C2", "C4", must(book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")}))))
	must(book.NewSheet("Private"))
	out, _, err := tryClean(viewOf(t, smallFile()), "a.xlsx", must(book.WriteToBuffer()).String(), clean.Options{BatchSize: 1, ChangedOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	files := filesIn(out)
	for name, want := range map[string]string{"a-001.xlsx": "A <&>|Cooking|matched|2023-03-15|1.5", "a-002.xlsx": "C|Cooking|matched|2023-03-17|007"} {
		batch := must(excelize.OpenReader(strings.NewReader(files[name])))
		rows := must(batch.GetRows(sheet))
		if len(files) != 2 || batch.SheetCount != 1 || len(rows) != 2 || rows[0][5] != "Subject status" || strings.Join(slices.Delete(rows[1], 2, 5), "|") != want {
			t.Errorf("%s has %q", name, rows)
		}
	}
}

func TestFolder_WritesOnlyChangedFilesInBatches(t *testing.T) {
	aid := func(subject string) string {
		return findingAid("eadheader", "<controlaccess><subject>"+subject+"</subject></controlaccess>")
	}
	in := zipOf("xl/a.csv", "Title,Subject\nA,Cookery\nB,Dogs\nC,Cookery\n", "same.csv", "Title,Subject\nA,Dogs\n", "mimetype", "text",
		"changed.xml", aid("Cookery"), "same.xml", aid("Dogs"), "scan.jpg", "x", "old.xls", "x", "names.txt", "Mark Twain\n")
	out, result, err := tryClean(viewOf(t, smallFile()), "all.zip", in, clean.Options{NoLinks: true, ChangedOnly: true, BatchSize: 1})
	want := map[string]string{
		"xl/a-001.csv": "Title,Subject\nA,Cooking\n", "xl/a-002.csv": "Title,Subject\nC,Cooking\n", "changed.xml": aid("Cooking"), "names-001.txt": "Twain, Mark, 1835-1910\n",
	}
	if err != nil || !maps.Equal(filesIn(out), want) || result.Summary.Files != len(want) {
		t.Fatalf("got %q, %v", filesIn(out), err)
	}
	if p := result.Problems; len(p) != 1 || p[0].Place != "old.xls" {
		t.Errorf("%+v", p)
	}
}

func checkEachAsAlone(t *testing.T, records []*authorities.Record, namesAndTexts ...string) {
	t.Helper()
	view := viewOf(t, records)
	out, _, err := tryClean(view, "all.zip", zipOf(namesAndTexts...), clean.Options{})
	if err != nil {
		t.Fatal(err)
	}
	together := filesIn(out)
	for file := range slices.Chunk(namesAndTexts, 2) {
		if alone, _, err := tryClean(view, file[0], file[1], clean.Options{}); err != nil || together[file[0]] != alone {
			t.Errorf("%s differs (%v):\n%.600q\n%.600q", file[0], err, alone, together[file[0]])
		}
	}
}

func TestFolder_EachFileComesOutAsItDoesAlone(t *testing.T) {
	const commons = "title,keywords,author1_fname,author1_lname\nA,\"Cookery, Dogs\",Mark,Twain\n"
	checkEachAsAlone(t, append(smallFile(), &authorities.Record{Authority: authorities.FAST, ID: "fst00000021", Heading: "Acme Company", Type: authorities.Corporate}),
		"aid.xml", findingAid("eadheader", "<controlaccess><subject>Cookery</subject></controlaccess>"),
		"m.mrk", "=LDR  00000nam a2200000 i 4500\n=110  2\\$aAcme Company.\n=245  10$aReport.\n\n",
		"one.csv", commons, "two.csv", commons,
		"dated.csv", "Title,Creator,Date\nA,Osbert Quillfeather,1840\nB,Ann Lee,1841\nC,Ann Lee,1842\n",
		"undated.csv", "Title,Creator\nA,Osbert Quillfeather\n",
		"names.csv", "Title,Name\nA,\"Twain, Mark\"\n", "things.csv", "Title,Name,Subject\nA,Steamboats,Cookery\n",
		"list.txt", "Mark Twain\nJohn Smith\n")
}

func TestFolder_EachRealFileComesOutAsItDoesAlone(t *testing.T) {
	var files []string
	for _, name := range []string{
		"ead/2002-atom-laurier.xml", "ead/ead3-minnesota.xml", "exports/marc-uw-tuatara.mrk", "exports/marcxml-gpo-basic-collection.xml",
		"exports/mods-utk-single-record.xml", "exports/contentdm-uiuc-maps.tsv", "exports/contentdm-idaho-psychiana.csv", "exports/xlsx-utk-van-vactor.xlsx",
	} {
		files = append(files, filepath.Base(name), string(must(os.ReadFile(testenv.Shared(t, "data", name)))))
	}
	checkEachAsAlone(t, must(authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))), files...)
}

func TestBatches_HaveAHeaderThatOnlyItsCellsConfirmed(t *testing.T) {
	const top = "Our list\nRoom,Painters,Shelf\n"
	out, _, err := tryClean(viewOf(t, smallFile()), "a.csv", top+"1,Mark Twain,x\n2,\"Smith, John\",y\n3,Mark Twain,z\n", clean.Options{BatchSize: 1, ChangedOnly: true, NoLinks: true})
	if err != nil || filesIn(out)["a-002.csv"] != top+"3,\"Twain, Mark, 1835-1910\",z\n" {
		t.Errorf("got %q, %v", out, err)
	}
}
