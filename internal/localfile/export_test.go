package localfile

import (
	"bytes"
	"database/sql"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/internal/localexport"
	"authrecon/internal/testenv"
)

var formats = []localexport.Format{localexport.CSV, localexport.SKOS, localexport.MARCXML, localexport.MARC, localexport.Mnemonic}

// filledLibrary has a record of each status, and an adopted one with facts that only a MARC file brings.
func filledLibrary(t *testing.T) (l *library, ids []string) {
	l = newLibrary(t)
	l.load("", lcRecord("n00000001", `100  1\$aRoe, Ann`)+lcRecord("n00000002", `110  2\$aAtwater Club`))
	l.load("old", "=LDR  00000nz  a2200000n  4500\n=001  7\n=100  1\\$aPoe, A.$q(Ann)\n=374  \\\\$aWeavers\n=500  1\\$aX$08\n\n")
	_, err := l.Adopt(ctx, "", "old")
	must(t, err)
	ids, err = l.Establish(ctx, "",
		Draft{
			Heading: "Dvořák, Jane, 1901-1980", Type: authorities.Person, Variants: []string{"Jane Dvořák", "=Dvořák | \"J.\"; $5"}, Birth: "1901-05-17", Death: "1980~",
			Note: "Donor <1975> & friend", Sources: []string{"Views of Miami, 1926 (as photographer)"}, Links: []string{"n00000001", "Q42"}, Preferred: true,
		},
		person("Dvorak, J."), Draft{Heading: "Atwater Club", Type: authorities.Corporate, Birth: "1890"}, Draft{Heading: "Regatta Day", Type: authorities.Event})
	must(t, err)
	must(t, l.Merge(ctx, "", ids[1], ids[0]))
	must(t, l.Replace(ctx, "", ids[2], "n00000002"))
	must(t, l.Withdraw(ctx, "", ids[3]))
	return l, append(ids, "old_7")
}

func (l *library) exported(format localexport.Format, since time.Time) string {
	l.t.Helper()
	var out bytes.Buffer
	_, err := l.Export(ctx, &out, format, since)
	must(l.t, err)
	return out.String()
}

func TestAnExportLoadsAndIsAdoptedWithNothingLost(t *testing.T) {
	l, ids := filledLibrary(t)
	for _, base := range []string{"", "https://library.example/names#"} {
		must(t, l.Set(ctx, "", Settings{Base: base, Code: "XxU"}))
		for _, format := range formats {
			other := newLibrary(t)
			other.load("", l.exported(format, time.Time{}))
			if got, want := other.allIndexed(ids), l.allIndexed(ids); !reflect.DeepEqual(got, want) {
				t.Fatalf("%s with the base %q was loaded otherwise:\n%s", format, base, l.exported(format, time.Time{}))
			}
			for _, list := range []authorities.Authority{Name, "old"} {
				_, err := other.Adopt(ctx, "", list)
				must(t, err)
			}
			if settings, _ := other.Settings(ctx); settings.Base != base || !reflect.DeepEqual(other.allIndexed(ids), l.allIndexed(ids)) {
				t.Errorf("%s with the base %q was adopted otherwise", format, base)
			}
		}
	}
}

func TestAnExportUnderAnotherNameGetsOtherIDs(t *testing.T) {
	l, ids := filledLibrary(t)
	must(t, l.Set(ctx, "", Settings{Base: "https://library.example/"}))
	for _, format := range formats {
		other := newLibrary(t)
		other.load("partner", l.exported(format, time.Time{}))
		if r := other.indexed("partner_" + ids[1]); r == nil || r.Successors[0] != "partner_"+ids[0] || other.matched("Dvořák, Jane, 1901-1980") != r.Successors[0] {
			t.Errorf("%s: the merged record is %+v", format, r)
		}
	}
}

func TestExportSince(t *testing.T) {
	l, ids := filledLibrary(t)
	must(t, l.workspace.Write(ctx, func(tx *sql.Tx) error { return newTables(tx).exec("UPDATE local_records SET changed = 0") }))
	must(t, l.Withdraw(ctx, "", ids[0]))
	text := l.exported(localexport.CSV, time.Now().Add(-time.Hour))
	// The record that was merged into it now leads nowhere, which is a change too.
	if strings.Count(text, "\n") != 3 || !strings.Contains(text, ids[0]) || !strings.Contains(text, ids[1]) {
		t.Errorf("got\n%s", text)
	}
}

func TestMARCIsProvisional(t *testing.T) {
	l, ids := filledLibrary(t)
	must(t, l.Set(ctx, "", Settings{Code: "XxU"}))
	text := l.exported(localexport.Mnemonic, time.Time{})
	for _, want := range []string{
		"=001  " + ids[0], "=003  XxU", `||\azznnaabn\\\\\\\\\\|b\aac\\\\\d` + "\r\n", `=100  1\$aDvořák, Jane,$d1901-1980`, `=400  1\$aDvorak, J.`,
		`=046  \\$f1901-05-17$g1980~$2edtf`, `=670  \\$aViews of Miami, 1926 (as photographer)`, `=374  \\$aWeavers`,
		`$aAtwater Club$0http://id.loc.gov/authorities/names/n00000002`, "$z(XxU)" + ids[1], "xz  a22", "o  4500",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s", want, text)
		}
	}
}

func TestOtherProgramsAcceptTheExports(t *testing.T) {
	l, _ := filledLibrary(t)
	for _, base := range []string{"", "https://library.example/"} {
		must(t, l.Set(ctx, "", Settings{Base: base}))
		for format, command := range map[localexport.Format]string{
			localexport.SKOS: "rapper -q -i turtle -o ntriples", localexport.MARC: "yaz-marcdump", localexport.MARCXML: "yaz-marcdump -i marcxml",
		} {
			t.Run(fmt.Sprint(format, len(base)), func(t *testing.T) {
				words, file := strings.Fields(command), filepath.Join(t.TempDir(), "export")
				must(t, os.WriteFile(file, []byte(l.exported(format, time.Time{})), 0o600))
				run, complaints := exec.Command(testenv.Program(t, words[0]), append(words[1:], file)...), new(bytes.Buffer)
				run.Stderr = complaints
				out, err := run.Output()
				// yaz puts its complaints in parentheses or comments among the records.
				if text := string(out); err != nil || complaints.Len() > 0 || !strings.Contains(text, "Regatta Day") || strings.Contains(text, "\n(") || strings.Contains(text, "<!--") {
					t.Errorf("%v %s\n%s", err, complaints, out)
				}
			})
		}
	}
}

// The files of testdata are exports in their first form, which every later release must load.
func TestTheFirstExportsStillLoad(t *testing.T) {
	for _, format := range formats {
		text, err := os.ReadFile(filepath.Join("testdata", "export-1."+string(format)))
		must(t, err)
		l := newLibrary(t)
		l.load("", string(text))
		r := l.indexed(l.matched("Quillfeather, Ada, 1871-1950"))
		if r == nil || !r.Local || !r.Preferred || r.Birth != "1871" || r.Address != "https://library.example/"+r.ID || len(r.Links) != 1 ||
			!slices.Contains(r.Variants, "Quillfeather -- Ada") || len(r.Replaces) != 1 || !l.indexed(r.Replaces[0]).Cancelled {
			t.Errorf("%s gave %+v", format, r)
		}
	}
}
