package dump

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
)

func TestRead_AnOddMemberIsSkippedAndCounted(t *testing.T) {
	for name, odd := range map[string]string{
		"empty": "", "prose": "This is a test.\n", "binary": "\x00\x01\x02", "a web page": "<html><body>Hello</body></html>",
		"other triples": "<http://a.example/> <a:a> <a:a> .\n", "mostly bad": "<http://vocab.getty.edu/aat/1> <a:a> <a:a> .\nbad\nbad\nbad",
		"a workbook": zipped("xl/workbook.xml", ""),
	} {
		for _, archive := range []string{zipped("odd", odd, "a", firstName), gzipped(tarred("a", firstName, "odd", odd))} {
			h := mustGather(t, Options{}, textInput(archive))
			told := h.skips[len(h.skips)-1]
			if len(h.records) != 1 || h.reports[0].SkippedMembers != 1 || len(h.reports[0].Authorities) != 1 || !strings.Contains(told.File, `"odd"`) {
				t.Errorf("%s: %d records, %+v, %v", name, len(h.records), h.reports[0], h.skips)
			}
		}
	}
	h := mustGather(t, Options{}, textInput(zipped("a", firstName, "AATOut_TermsTest.nt", secondName)))
	wantSame(t, "with the Getty's file for tests", fmt.Sprint(len(h.records), h.reports[0].SkippedMembers), "1 1")
}

func TestRead_DamageIsNoOddMember(t *testing.T) {
	prose := gzipped(strings.Repeat("This is a test.\n", 20_000))
	for archive, want := range map[string]string{
		zipped("a", firstName, "b", prose[:len(prose)-8]+"12345678"):          "damaged",
		zipped("a", firstName, "b", gzipped(secondName)[:50]):                 "cut short",
		zipped("a", firstName, "b", secondName+"bad\nbad\nbad\n"):             "most of it cannot be read",
		zipped("a", "This is a test.\n", "b", "<html><body></body></html>\n"): `("a"): it is not a dump`,
	} {
		_, err := tryGather(t, Options{}, textInput(archive))
		wantRefusal(t, err, want)
	}
}

func TestRead_AStrayBlockIsSkippedAndCounted(t *testing.T) {
	var subjects string
	for i := range 101 {
		subjects += strings.ReplaceAll(nameFrame(fmt.Sprintf("n%08d", i), "Kites"), "names/n", "subjects/sh")
	}
	for _, path := range []string{"childrensSubjects/sj", "subjects/sj", "names/n"} {
		stray := strings.ReplaceAll(firstName, "names/n", path)
		for _, named := range []authorities.Authority{"", authorities.LCSH} {
			h := mustGather(t, Options{Authority: named}, textInput(stray+subjects))
			wantSame(t, path, fmt.Sprint(len(h.records), h.reports[0].Authorities, h.reports[0].Skipped, len(h.skips)), "101 [lcsh] 1 1")
		}
	}
}

func TestRead_JSONLDAfterOtherLinesIsNoList(t *testing.T) {
	const document = `{
  "@context": {"skos": "http://www.w3.org/2004/02/skos/core#"},
  "@graph": [{"@id": "http://example.org/kites", "@type": "skos:Concept", "skos:prefLabel": "Kites"}]
}
`
	for preamble, skipped := range map[string]int{"# Exported today\n": 0, "// One\r\n\r\n// Two\r\n": 0, "/* Two\nlines */ ": 0, "Our thesaurus\n": 1} {
		for _, text := range []string{document, strings.ReplaceAll(document, "\n  ", ""), "[\n" + document + "]"} {
			h := mustGather(t, Options{Authority: "ours"}, textInput(preamble+text))
			wantSame(t, preamble, fmt.Sprint(len(h.records), h.records[0].Heading, len(h.skips)), fmt.Sprint(1, "Kites", skipped))
		}
	}
	for text, want := range map[string]string{"# Ours\n{\n\"terms\": []}": "not JSON-LD", "# Ours\n<mods xmlns=\"a:b\"/>": "XML, but not"} {
		_, err := tryGather(t, Options{Authority: "ours"}, textInput(text))
		wantRefusal(t, err, want)
	}
}

func TestCollector_DatesADumpByItsRecords(t *testing.T) {
	for file, want := range map[string]string{
		"lcnaf/bulk-names.madsrdf.2026-excerpt.nt.gz": "2026-07-31 0001-01-01",
		"fast/FASTChronological.marcxml.zip":          "2023-08-21 2024-10-09",
		"lcsh/bulk-jsonld-lines/lcsh.sample.ndjson":   "2011-06-04 0001-01-01",
		"lcnaf/records/james_joyce_loc.xml":           "2016-07-22 0001-01-01",
	} {
		h := mustGather(t, Options{}, sampleInput(t, file))
		changed, packed := h.collector.Dates(h.records[0].Authority)
		wantSame(t, file, changed.Format(time.DateOnly)+" "+packed.Format(time.DateOnly), want)
	}
}

func TestCollector_NoOneRecordMakesADumpNewer(t *testing.T) {
	changedOn := func(frame, day string) string {
		return strings.Replace(frame, "# END", `_:a <http://id.loc.gov/ontologies/RecordInfo#recordChangeDate> "`+day+"T10:00:00\" .\n# END", 1)
	}
	path := savedIn(t, t.TempDir(), "dump.nt", changedOn(firstName, "2020-03-01")+changedOn(secondName, "2021-01-01")+changedOn(nameFrame("n00000003", "Poe"), "2020-99-99"))
	if err := os.Chtimes(path, time.Time{}, time.Date(2020, time.June, 1, 0, 0, 0, 0, time.UTC)); err != nil {
		t.Fatal(err)
	}
	h := mustGather(t, Options{}, diskInput(t, path), textInput(changedOn(firstName, "2022-01-01")))
	changed, _ := h.collector.Dates(authorities.LCNAF)
	wantSame(t, "date", changed.Format(time.DateOnly), "2020-03-01")
}
