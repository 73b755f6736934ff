package clean_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities/dump"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/bibfield"
	"authrecon/internal/testenv"
	"authrecon/reconcile/clean"
)

func marcRecords(t *testing.T, r io.Reader) (records []*marc.Record) {
	t.Helper()
	for reader := marc.NewReader(r, marc.ISO2709); ; {
		record, err := reader.Next()
		if err == io.EOF { //nolint:errorlint // Next promises it bare
			return records
		} else if err != nil {
			t.Fatal(err)
		}
		records = append(records, record)
	}
}

// fieldsFor puts a variant into every bibliographic tag that can hold it, as a careful cataloguer would.
func fieldsFor(variant marc.Field, isName bool) (fields []marc.Field) {
	heading := variant
	heading.Tag = "1" + variant.Tag[1:]
	heading.Subfields = slices.DeleteFunc(slices.Clone(variant.Subfields), func(s marc.Subfield) bool { return !variant.InHeading(s.Code) })
	if variant.Type() == "" || variant.Tag[1] > '5' || len(heading.Subfields) == 0 {
		return nil
	}
	blocks := "6"
	if isName && !strings.Contains(heading.Heading(), "--") {
		blocks = "1678"
	}
	for _, block := range []byte(blocks) {
		f := bibfield.Coded(heading, block)
		f.Subfields = slices.Clone(f.Subfields)
		last := &f.Subfields[len(f.Subfields)-1].Value
		switch {
		case block == '8':
			if f.Tag == "830" {
				f.Ind1, f.Ind2 = ' ', f.Ind1
			}
			*last += " ;"
			f.Subfields = append(f.Subfields, marc.Subfield{Code: 'v', Value: "no. 4."})
		case block == '7' && (f.Tag == "700" || f.Tag == "710") && f.Get('t') == "":
			if !strings.HasSuffix(*last, "-") {
				*last += ","
			}
			f.Subfields = append(f.Subfields, marc.Subfield{Code: 'e', Value: "editor."})
		case !bibfield.IsClosed(*last):
			*last += "."
		}
		if block == '6' {
			f.Ind2 = '0'
		}
		if fields = append(fields, f); block == '7' && heading.Tag == "151" {
			fields = append(fields, marc.Field{Tag: "751", Ind1: ' ', Ind2: ' ', Subfields: heading.Subfields})
		}
	}
	return fields
}

// lint gives marclint's complaints by the title of their record, without the tag that each starts with.
func lint(t *testing.T, data string) map[string][]string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "records.mrc")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "marclint"), "--quiet", "--nostats", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	complaints := map[string][]string{}
	for block := range strings.SplitSeq(string(out), "\n\n") {
		title, lines, _ := strings.Cut(block, "\n")
		for line := range strings.Lines(lines) {
			complaints[title] = append(complaints[title], strings.TrimSpace(line[min(3, len(line)):]))
		}
	}
	return complaints
}

// illFormed are faults that marclint does not look for.
var illFormed = []*regexp.Regexp{
	regexp.MustCompile(`^.000.(?:\$[6i][^$]*)?\$a[^$,]+, [^$]+(?:\$[^b]|$)`), // an inverted name as a forename
	regexp.MustCompile(`[^.]\.\.(?:\$|$)|,[.,](?:\$|$)|-[.,]\$[de0]| [.,]\$`),
	regexp.MustCompile(`^.00.*[^,(-]\$d\d`),
	regexp.MustCompile(`[^,-]\$e\p{Ll}`),
	regexp.MustCompile(`\$e(?:ill|vocalist|publisher)`), // a variant's qualifier taken for a role
	regexp.MustCompile(`^8.*[^;]\$vno`),
}

func TestMARC_EveryRealVariantComesOutWellFormed(t *testing.T) {
	testenv.Program(t, "marclint")
	var inputs []dump.Input
	var file bytes.Buffer
	count := 0
	for i, path := range []string{
		testenv.Shared(t, "data", "authorities", "lcnaf", "marc-5k_authority_Create.mrc.gz"), testenv.Shared(t, "data", "authorities", "lcsh", "marc-5000.mrc.gz"),
	} {
		packed, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		inputs = append(inputs, dump.Input{Name: filepath.Base(path), Reader: bytes.NewReader(packed)})
		data, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			t.Fatal(err)
		}
		for _, record := range marcRecords(t, data) {
			for _, variant := range slices.DeleteFunc(record.Fields, func(f marc.Field) bool { return f.Err != nil || f.Tag[0] != '4' }) {
				for _, f := range fieldsFor(variant, i == 0) {
					count++
					title := marc.Field{Tag: "245", Ind1: '0', Ind2: '0', Subfields: []marc.Subfield{{Code: 'a', Value: fmt.Sprintf("Item %d.", count)}}}
					written, err := marc.Compose("00000nam a2200000 i 4500", []marc.Field{title, f}, marc.ISO2709)
					if err != nil {
						t.Fatal(err)
					}
					file.Write(written)
				}
			}
		}
	}
	dir := t.TempDir()
	if _, err := index.Load(t.Context(), dir, inputs, index.LoadOptions{}); err != nil {
		t.Fatal(err)
	}
	store, err := index.Open(t.Context(), dir, index.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		t.Fatal(err)
	}
	defer view.Close()
	out, result, err := tryClean(view, "variants.mrc", file.String(), clean.Options{})
	if err != nil {
		t.Fatal(err)
	}

	// Only what changed can have a new fault, and marclint is slow.
	var was, is strings.Builder
	before, after := marcRecords(t, &file), marcRecords(t, strings.NewReader(out))
	changes := map[string]string{}
	for i, record := range after {
		old, cleaned := before[i].Fields[1].String(), record.Fields[1].String()
		if old == cleaned {
			continue
		}
		changes[record.Fields[0].Get('a')] = old + "\n" + cleaned
		was.Write(before[i].Bytes())
		is.Write(record.Bytes())
		for _, fault := range illFormed {
			if fault.MatchString(cleaned) && !fault.MatchString(old) {
				t.Errorf("ill-formed:\n%s\n%s", old, cleaned)
			}
		}
	}
	t.Logf("%d fields, of which %d changed and %d could not be written", count, len(changes), result.Summary.ProblemCount)
	if len(changes) < count/2 {
		t.Errorf("only %d of %d fields changed, so the test shows little", len(changes), count)
	}
	known := lint(t, was.String())
	for title, complaints := range lint(t, is.String()) {
		for _, complaint := range complaints {
			if !slices.Contains(known[title], complaint) {
				t.Errorf("marclint says%s\n%s", complaint, changes[title])
			}
		}
	}
}
