package dump

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"authrecon/authorities/dump/internal/model"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// The packers write to memory, which cannot fail.

func gzipped(text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func zipped(namesAndTexts ...string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for member := range slices.Chunk(namesAndTexts, 2) {
		content, _ := w.Create(member[0])
		_, _ = io.WriteString(content, member[1])
	}
	_ = w.Close()
	return out.String()
}

func tarred(namesAndTexts ...string) string {
	var out strings.Builder
	w := tar.NewWriter(&out)
	for member := range slices.Chunk(namesAndTexts, 2) {
		_ = w.WriteHeader(&tar.Header{Name: member[0], Size: int64(len(member[1]))})
		_, _ = io.WriteString(w, member[1])
	}
	_ = w.Close()
	return out.String()
}

func savedIn(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, filepath.FromSlash(name))
	if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

var firstName, secondName = nameFrame("n00000001", "Doé, Jane"), nameFrame("n00000002", "Roe, Rick")

func TestRead_PackingMakesNoDifference(t *testing.T) {
	both := firstName + secondName
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(both)
	want := mustGather(t, Options{}, textInput(both)).records
	for name, text := range map[string]string{
		"gzip":        gzipped(both),
		"joined gzip": gzipped(firstName) + gzipped("\ufeff"+secondName),
		"zip":         zipped("a", firstName, "License02_15_2012.txt", "\x93Terms\x94", "__MACOSX/._a", "\x00", "b", gzipped(secondName)),
		"tar.gz":      gzipped(tarred("a", firstName, "README", "Read me", "b.zip", zipped("b", secondName))),
		"UTF-16":      utf16,
		"CRLF, BOM":   "\ufeff" + strings.ReplaceAll(both, "\n", "\r\n"),
		"CR":          strings.ReplaceAll(both, "\n", "\r"),
	} {
		for _, in := range []Input{textInput(text), diskInput(t, savedIn(t, t.TempDir(), "misnamed.xml", text))} {
			h := mustGather(t, Options{}, in)
			wantSame(t, name, h.records, want)
			wantSame(t, name, fmt.Sprint(h.reports[0].Bytes, " ", h.reports[0].SHA256), fmt.Sprintf("%d %x", len(text), sha256.Sum256([]byte(text))))
		}
	}
}

func TestRead_Folder(t *testing.T) {
	dir := t.TempDir()
	savedIn(t, dir, "a.nt", firstName)
	savedIn(t, dir, "more/b.zip", zipped("b", secondName))
	savedIn(t, dir, "more/nothing-found.xml", `<r xmlns="a:b"><numberOfRecords>0</numberOfRecords></r>`)
	savedIn(t, dir, ".DS_Store", "\x00")
	in := diskInput(t, dir)
	h := mustGather(t, Options{}, in)
	wantSame(t, "records", len(h.records), 2)
	wantSame(t, "bytes", h.reports[0].Bytes, in.Size())
	savedIn(t, dir, "more/c.nt", "<http://a.example/> <a:a> <a:a> .\n")
	_, err := tryGather(t, Options{}, diskInput(t, dir))
	wantRefusal(t, err, "c.nt: it holds no authority records")
	_, err = tryGather(t, Options{}, diskInput(t, t.TempDir()))
	wantRefusal(t, err, "no authority records")
}

func TestRead_Refusals(t *testing.T) {
	archive, huge := gzipped(tarred("a", firstName)), `_:b <`+model.MADSSpace+`variantLabel> "`+strings.Repeat("x", 1<<19)+"\" .\n"
	for _, c := range [][2]string{
		{"", "it is empty"},
		{gzipped("<!DOCTYPE html><html>"), "web page"},
		{"<?xml version=\"1.0\"?>\n<Error><Code>NoSuchKey</Code></Error>", "web page"},
		{`<mods xmlns="a:b"/>`, "XML, but not"},
		{"7z\xbc\xaf\x27\x1c\x00\x04", "not text"},
		{zipped("xl/workbook.xml", ""), "Excel workbook"},
		{`1	<mx:record xmlns:mx="a:b"><mx:controlfield tag="001">viaf1</mx:controlfield>`, "VIAF's MARC dump"},
		{firstName + secondName[:70], "cut short"},
		{gzipped(firstName)[:50], "cut short"},
		{zipped("a", firstName)[:80], "cut short"},
		{tarred("a", firstName)[:600], "cut short"},
		{archive[:len(archive)-8] + "12345678", "damaged"},
		{firstName + "bad\nbad\n", "most of it cannot be read (2 of 3 lines; line 4:"},
		{gzipped(gzipped(gzipped(gzipped(gzipped(firstName))))), "packed more than"},
		{"# BEGIN /authorities/names/n00000001\n" + strings.Repeat(huge, 33), "more than 16 MB"},
		{strings.ReplaceAll(firstName, "names/n", "otherTerms/ot"), "name it with --authority"},
	} {
		_, err := tryGather(t, Options{}, textInput(c[0]))
		wantRefusal(t, err, c[1])
	}
	_, err := tryGather(t, Options{Authority: "lcsh"}, textInput(firstName))
	wantRefusal(t, err, "holds lcnaf records, not lcsh")
}

func TestRead_BadLinesAreNumbered(t *testing.T) {
	h := mustGather(t, Options{}, textInput(zipped("a.nt", "damaged\n"+firstName+secondName)))
	if len(h.records) != 2 || h.reports[0].Skipped != 1 || !strings.HasPrefix(h.skips[0].String(), `test ("a.nt"), line 1: not a triple`) {
		t.Errorf("%d records, skipped %v", len(h.records), h.skips)
	}
}

func TestRead_RecordsOfOtherAuthoritiesAreCounted(t *testing.T) {
	h := mustGather(t, Options{}, textInput(strings.ReplaceAll(secondName, "names/n", "otherTerms/ot")+firstName))
	if len(h.records) != 1 || h.reports[0].Skipped != 1 || !strings.Contains(h.skips[0].Reason, "ot00000002") {
		t.Errorf("%d records, skipped %v", len(h.records), h.skips)
	}
}

func TestRead_StopsOnAnIdlePipe(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(w, firstName)
		cancel()
	}()
	if _, err := gather(ctx, Options{Scratch: t.TempDir()}, Input{Reader: r}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestParseAuthority(t *testing.T) {
	for name, want := range map[string]string{
		"LC/NAF": "lcnaf", " FAST": "fast", "Local_names-2": "local_names-2",
		"": "", "../x": "", "a b": "", "a.b": "", "é": "", "1st": "", "suggest": "", "wikidata": "", "nul": "", strings.Repeat("a", 41): "",
	} {
		if got, err := ParseAuthority(name); string(got) != want || (err == nil) != (want != "") {
			t.Errorf("%q gave %q, %v", name, got, err)
		}
	}
	_, err := tryGather(t, Options{Authority: "../x"}, textInput(firstName))
	wantRefusal(t, err, "cannot name an authority")
}

func seedTexts() []string {
	texts := []string{
		kites, externalLinks, viafLinks, redirectXML, clusterXML, gzipped(tarred("a", firstName)), zipped("a", firstName),
		"@prefix m: <" + model.MADSSpace + "> .\n" + firstName,
		`{"@context":"","@graph":[{"@id":"http://id.loc.gov/vocabulary/relators/a","madsrdf:authoritativeLabel":"A"}],"@id":"/vocabulary/relators/a"}`,
	}
	for _, c := range traps {
		texts = append(texts, spelledOut(c.text))
	}
	slices.Sort(texts)
	return texts
}

// checkSound holds for any input that is not refused: what the store needs of records and rows.
func checkSound(t rapid.TB, scratch, text string) {
	h, err := gather(context.Background(), Options{Scratch: scratch}, textInput(text))
	if err != nil {
		return
	}
	for _, list := range []recordList{h.records, h.rows} {
		for i, r := range list {
			if r.ID == "" || !utf8.ValidString(strings.Join(r.Forms(), " ")) || i > 0 && recordKey(list[i-1].Self()) >= recordKey(r.Self()) {
				t.Fatalf("unsound or out of order: %+v", r)
			}
		}
	}
	for _, r := range h.records {
		if r.Heading == "" && !r.Cancelled || !slices.Contains(h.reports[0].Authorities, r.Authority) {
			t.Fatalf("without a heading, or not reported: %+v", r)
		}
	}
}

func TestRead_DamagedTextGivesSoundRecordsOrAnError(t *testing.T) {
	scratch := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SampledFrom(seedTexts()).Draw(t, "text")
		from := rapid.IntRange(0, len(text)).Draw(t, "from")
		to := min(from+rapid.IntRange(0, 40).Draw(t, "size"), len(text))
		checkSound(t, scratch, text[:from]+rapid.StringMatching(`[<>"\\\n{}#/. 0]{0,3}`).Draw(t, "patch")+text[to:])
	})
}

func FuzzRead(f *testing.F) {
	for _, text := range seedTexts() {
		f.Add(text)
	}
	scratch := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) { checkSound(t, scratch, text) })
}
