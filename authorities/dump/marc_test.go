package dump_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/internal/testenv"
)

func loadMARC(t testing.TB, name authorities.Authority, in io.Reader) ([]authorities.Record, error) {
	t.Helper()
	c := dump.NewCollector(dump.Options{Scratch: t.TempDir(), Authority: name})
	if _, err := c.Read(t.Context(), dump.Input{Name: "file", Reader: in}); err != nil {
		return nil, err
	}
	if _, err := c.Group(t.Context()); err != nil {
		return nil, err
	}
	var records []authorities.Record
	err := c.Drain(t.Context(), func(r *authorities.Record) error {
		records = append(records, *r)
		return nil
	})
	return records, err
}

// authorityText writes a record with this status, kind of record (008/09) and 008/32 as mnemonic text.
func authorityText(flags string, fields ...string) string {
	fixed := "790327n| " + flags[1:2] + "zannaabn          |a a" + flags[2:] + "a      "
	return "=LDR  00000" + flags[:1] + "z  a2200000n  4500\n=008  " + fixed + "\n=" + strings.Join(fields, "\n=") + "\n\n"
}

// The ids are made up.
var (
	marcNames = authorityText("cab", "001  17", `010  \\$an  00000001 $zn  00000009 `, `024  7\$a123$2viaf`, `024  7\$a456$2trove`,
		`035  \\$a(OCoLC)oca00000077`, `046  \\$f18410908$g1904`, "100  1\\$aDvor\u030ca\u0301k, A.,$d1841-1904", `374  \\$aComposers$2lcsh`,
		`378  \\$qAntonín`, `400  1\$aDvorak, A.`, `400  1\$wnnea$aDvorak, A.,$d1841-`, `500  1\$wr$iAlias:$aOther, A.$0(DLC)n  00000002`,
		`670  \\$aHis Symphony, 1893:$bt.p.`) +
		authorityText("nan", `010  \\$an  00000003`, `151  \\$aAthens (Ga.)`, `781  \0$zGeorgia$zAthens`) +
		authorityText("dan", `010  \\$ash 00000004`, `150  \\$aCookery`, `682  \\$iReplaced by$aCooking$0(DLC)sh 00000005`) +
		authorityText("ndn", `010  \\$ash 00000006`, `185  \\$vFiction`) +
		authorityText("nbn", `010  \\$ash 00000007`, `150  \\$aA reference`)
	marcChanges = authorityText("cab", "001  fst00000001", `150  \\$aDogs$xTraining`, `688  \\$aWC (2022) Subject Usage: 111`,
		`750  \0$aDogs$0(DLC)sh 00000001`, `780  \0$xTraining$0(DLC)sh 00000002`) +
		authorityText("xan", "001  fst00000002", `151  \\$aGeorgia$zAthens`, `751  \7$aGeorgia$zAthens-Clarke$0(OCoLC)fst00000003$2fast`,
			`751  \0$aAthens (Ga.)$0(DLC)n  00000003`, `751  \4$aClarke County$4RM$0https://www.wikidata.org/wiki/Q1`)
)

func TestReadMARC_Records(t *testing.T) {
	got, err := loadMARC(t, "", strings.NewReader(marcNames+marcChanges))
	want := []authorities.Record{
		{Authority: "fast", ID: "fst00000001", Heading: "Dogs--Training", Type: "topic", MARC: "150  $aDogs$xTraining", Usage: 111},
		{
			Authority: "fast", ID: "fst00000002", Heading: "Georgia--Athens", Type: "place", MARC: "151  $aGeorgia$zAthens",
			Cancelled: true, Successors: []string{"fst00000003"}, Links: []authorities.Link{{Scheme: "lcnaf", ID: "n00000003"}},
		},
		{
			Authority: "lcnaf", ID: "n00000001", Heading: "Dvořák, A., 1841-1904", Type: "person", MARC: "1001 $aDvořák, A.,$d1841-1904",
			Variants: []string{"Dvorak, A."}, EarlierForms: []string{"Dvorak, A., 1841-"}, FullerForm: "Antonín", Birth: "1841-09-08", Death: "1904",
			Occupations: []string{"Composers"}, Citation: "His Symphony, 1893: t.p.", Sources: []string{"His Symphony, 1893:"},
			Related: []string{"n00000002"}, Replaces: []string{"n00000009"},
			Links: []authorities.Link{{Scheme: "oclc", ID: "77"}, {Scheme: "viaf", ID: "123"}}, Undifferentiated: true,
		},
		{Authority: "lcnaf", ID: "n00000003", Heading: "Athens (Ga.)", Type: "place", MARC: "151  $aAthens (Ga.)"},
		{
			Authority: "lcnaf", ID: "n00000003-781", Heading: "Georgia--Athens", Type: "place", MARC: "181  $zGeorgia$zAthens",
			Related: []string{"n00000003"}, SubdivisionOnly: true,
		},
		{
			Authority: "lcsh", ID: "sh00000004", Heading: "Cookery", Type: "topic", MARC: "150  $aCookery",
			Cancelled: true, Successors: []string{"sh00000005"}, Note: "Replaced by Cooking (DLC)sh 00000005",
		},
		{Authority: "lcsh", ID: "sh00000006", Heading: "Fiction", Type: "genre", MARC: "185  $vFiction", SubdivisionOnly: true},
		{Authority: "lcsh", ID: "sh00000007", Heading: "A reference", Type: "topic", MARC: "150  $aA reference", Reference: true},
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestRead_BarsOnUse(t *testing.T) {
	const note = "SUBJECT USAGE: This heading is not valid for use as a subject. Works about this place are entered under Newtown (Utopia)."
	const iri, mads = "<http://id.loc.gov/authorities/names/n00000001> ", "<http://www.loc.gov/mads/rdf/v1#"
	for name, text := range map[string]string{
		"MARC": authorityText("nan", `010  \\$an  00000001`, `151  \\$aOldtown (Utopia)`, `667  \\$a`+note),
		"RDF":  iri + "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type> " + mads + "Authority> .\n" + iri + mads + "isMemberOfMADSScheme> <http://id.loc.gov/authorities/names> .\n" + iri + mads + `authoritativeLabel> "Oldtown (Utopia)" .` + "\n" + iri + mads + `editorialNote> "` + note + `" .` + "\n",
	} {
		got, err := loadMARC(t, "", strings.NewReader(text))
		if err != nil || len(got) != 1 || !got[0].NotSubject || got[0].SubjectHeading != "Newtown (Utopia)" || got[0].Note != note {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestReadMARC_ALibrarysOwnFile(t *testing.T) {
	text := authorityText("naa", "001  .a10/2 x", `100  1\$aRoth, Albert`)
	if _, err := loadMARC(t, "", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), "--authority") {
		t.Errorf("without a name: %v", err)
	}
	got, err := loadMARC(t, "ours", strings.NewReader(text+authorityText("naa", "001  b7", `010  \\$an 00000001`, `100  1\$aRoth, B.`)))
	if err != nil || len(got) != 2 || got[0].Authority != "ours" || !strings.HasPrefix(got[0].ID, "ours_a10-2x-") || got[1].ID != "ours_b7" || got[1].Links[0].ID != "n00000001" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestReadMARC_Refusals(t *testing.T) {
	for text, want := range map[string]string{
		"=LDR  00000nam a2200000 a 4500\n=245  10$aA book\n":                    "authrecon clean",
		"00100nz  a2200037n  4500001000500000\x1en 00":                          "cut short",
		"<collection><record><leader>00000nz  a2200037n  4500</leader><control": "cut short",
	} {
		if _, err := loadMARC(t, "", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestReadMARC_PublishersFiles(t *testing.T) {
	type tally struct{ Records, Cancelled, WithVariants, Places781 int }
	for pattern, want := range map[string]tally{
		"lcnaf/marc-5k_authority_Create.mrc.gz": {5000, 80, 2606, 41},
		"lcnaf/marc-small/100_*":                {100, 0, 67, 15},
		"lcnaf/marc-small/C*":                   {105, 0, 65, 0}, // and two children's headings, which are not LCSH
		"lcnaf/records/*.marcxml.xml":           {2, 0, 2, 1},
		"lcsh/marc-5000.mrc.gz":                 {5000, 0, 535, 118},
		"lcsh/marc-small/*":                     {63, 6, 41, 1}, // and one children's heading
		"fast/FASTChronological.marcxml.zip":    {685, 0, 684, 0},
		"fast/marcxml-heads/*":                  {15, 0, 10, 0},
	} {
		var got tally
		paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data", "authorities"), pattern))
		for _, path := range paths {
			file, err := os.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			records, err := loadMARC(t, "", file)
			if file.Close(); err != nil {
				t.Fatal(err)
			}
			for _, r := range records {
				if !norm.NFC.IsNormalString(strings.Join(r.Forms(), " ")) {
					t.Errorf("%s is not NFC", r.ID)
				}
				if strings.HasSuffix(r.ID, "-781") {
					got.Places781++
					continue
				}
				if got.Records++; r.Cancelled {
					got.Cancelled++
				}
				if len(r.Forms()) > 1 {
					got.WithVariants++
				}
			}
		}
		if got != want {
			t.Errorf("%s: got %+v, want %+v", pattern, got, want)
		}
	}
}

func FuzzReadMARC(f *testing.F) {
	f.Add(marcNames)
	f.Add(marcChanges)
	f.Fuzz(func(t *testing.T, text string) {
		records, _ := loadMARC(t, "", strings.NewReader(text))
		for _, r := range records {
			if r.ID == "" || r.Authority == "" {
				t.Errorf("got %+v", r)
			}
		}
	})
}
