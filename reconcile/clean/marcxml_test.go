package clean_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/testenv"
	"authrecon/reconcile/clean"
)

// codedView is an authority file with MARC forms. Its ids are made up.
func codedView(t testing.TB) *index.View {
	coded := func(id, line string, variants ...string) *authorities.Record {
		f, _ := marc.ParseField(line)
		link, _ := authorities.ParseID(id)
		return &authorities.Record{
			Authority: authorities.Authority(link.Scheme), ID: id, Heading: f.Heading(), Type: f.Type(), MARC: line, Variants: variants,
		}
	}
	twain := coded("n00000001", "1001 $aTwain, Mark,$d1835-1910")
	twain.Links = []authorities.Link{{Scheme: "viaf", ID: "1"}}
	uncoded := coded("n00000003", "1001 $aQuillfeather, O. P.$q(Osbert Percival),$d1920-1999")
	uncoded.MARC = ""
	cancelled := coded("sh00000009", "150  $aCookery")
	cancelled.Cancelled, cancelled.Successors = true, []string{"sh00000003"}
	return viewOf(t, []*authorities.Record{
		twain, uncoded, cancelled,
		coded("n00000002", "1001 $aDvořák, Antonín,$d1841-1904"),
		coded("n00000004", "1101 $aUnited States.$bDepartment of the Navy"),
		coded("n00000005", "151  $aUnited States"),
		coded("n00000006", "1102 $aZhongguo 中國 Philatelic Society", "Zhongguo Philatelic Society of Peking"),
		coded("n00000007", "1001 $aTwain, Mark,$d1835-1910.$tRoughing it"),
		coded("n00000008", "1102 $aNational Bureau of Widgets (U.S.)", "United States. National Bureau of Widgets"),
		coded("sh00000001", "150  $aDogs$vFiction"), coded("sh00000002", "151  $aMississippi River"), coded("sh00000003", "150  $aCooking"),
		coded("fst00000001", "150  $aSteamboats", "Steam boats"), coded("gf00000001", "155  $aNovels"),
	})
}

// links shortens the addresses in the tables below.
var links = strings.NewReplacer(
	"NAF/", "http://id.loc.gov/authorities/names/n0000000", "SH/", "http://id.loc.gov/authorities/subjects/sh0000000",
	"GF/", "http://id.loc.gov/authorities/genreForms/gf0000000", "VIAF/", "http://viaf.org/viaf/", "FAST/", "http://id.worldcat.org/fast/")

// eachCase runs lines of "before => after", or of something that must not change.
func eachCase(t *testing.T, start, end, cases string) {
	t.Helper()
	view := codedView(t)
	for line := range strings.Lines(links.Replace(strings.TrimSpace(cases))) {
		before, after, changes := strings.Cut(strings.TrimSpace(line), " => ")
		if !changes {
			after = before
		}
		if got, _ := cleanTwice(t, view, "file", start+before+end, clean.Options{}); got != start+after+end {
			t.Errorf("%s\n got %s\nwant %s", before, strings.TrimSuffix(strings.TrimPrefix(got, start), end), after)
		}
	}
}

const mrkStart = "=LDR  00000nam a2200000 a 4500\r\n=245  10$aTwain, Mark\r\n=650  \\0$aZebras.\r\n="

func TestMARC_Fields(t *testing.T) {
	eachCase(t, mrkStart, "\r\n\r\n", `
		100  1\$aTwain, Mark,$d1835-1910. => 100  1\$aTwain, Mark,$d1835-1910.$0NAF/1$1VIAF/1
		100  1\$aTwain, Mark,$d1835-$eauthor.$4aut => 100  1\$aTwain, Mark,$d1835-1910,$eauthor.$4aut$0NAF/1$1VIAF/1
		700  0\$6880-01$aTwain, Mark, 1835-1910$5DLC => 700  1\$6880-01$aTwain, Mark,$d1835-1910.$0NAF/1$1VIAF/1$5DLC
		700  1\$aTwain, Mark,$d1835-1910.$0(DLC)n  00000001 => 700  1\$aTwain, Mark,$d1835-1910.$0(DLC)n  00000001$1VIAF/1
		700  1\$aTwain, Mark,$d1835-1910.$0NAF/2
		700  1\$aTwain, Mark,$d1835-1910.$2gnd
		700  12$iContains:$aTwain, Mark,$d1835-1910.$tRoughing It. => 700  12$iContains:$aTwain, Mark,$d1835-1910.$tRoughing it.$0NAF/7
		700  1\$aQuillfeather, Osbert Percival,$d1920- => 700  1\$aQuillfeather, O. P.$q(Osbert Percival),$d1920-1999.$0NAF/3
		700  1\$aTwain, Mark,$d1835-1910, editor. => 700  1\$aTwain, Mark,$d1835-1910,$eeditor.$0NAF/1$1VIAF/1
		711  2\$aWidget Congress$d(1934 :$cPorto, Portugal),$eissuing body.
		710  2\$aWidget Institute (U.S.)$bLibrary.
		710  1\$aUnited States$bDepartment of the Navy => 710  1\$aUnited States.$bDepartment of the Navy.$0NAF/4
		700  1\$aNobody, Known A.,$eeditor.
		710  2\$aUnited States. Dept. of the Navy. => 710  1\$aUnited States.$bDepartment of the Navy.$0NAF/4
		710  1\$aUnited States. => 710  1\$aUnited States.$0NAF/5
		710  1\$aUnited States.$bNational Bureau of Widgets,$eissuing body. => 710  2\$aNational Bureau of Widgets (U.S.),$eissuing body.$0NAF/8
		600  10$aTwain, Mark,$d1835-1910. => 600  10$aTwain, Mark,$d1835-1910.$0NAF/1$1VIAF/1
		650  \0$aDogs$xFiction. => 650  \0$aDogs$vFiction.$0SH/1
		650  \0$aDogs$zMars$vFiction.
		650  \0$aDogs$0(X)1$xFiction.$0(X)2
		650  \0$aCookery.$0SH/9 => 650  \0$aCooking.$0SH/3
		650  \0$aMississippi River. => 651  \0$aMississippi River.$0SH/2
		650  \2$aCookery.
		650  \7$aCookery.$2sears
		650  \4$aCookery. => 650  \0$aCooking.$0SH/3
		650  \7$aSteam boats$2fast => 650  \7$aSteamboats$2fast$0FAST/1
		650  \7$aSteamboats.$2fast$0(OCoLC)fst00000001
		655  \7$aNovels.$2lcgft => 655  \7$aNovels.$2lcgft$0GF/1`)
}

func TestMODS_Terms(t *testing.T) {
	eachCase(t, `<mods xmlns="http://www.loc.gov/mods/v3"><!-- kept --><genre>Zines</genre>`, "</mods>", `
		<name><namePart>Mark Twain, 1835-1910</namePart><role/></name> => <name authority="naf" valueURI="NAF/1"><namePart>Twain, Mark, 1835-1910</namePart><role/></name>
		<name authority='lcnaf'><namePart type="given">Mark</namePart><namePart type="family">Twain</namePart><namePart type="date">1835-</namePart></name> => <name authority='lcnaf' valueURI="NAF/1"><namePart type="given">Mark</namePart><namePart type="family">Twain</namePart><namePart type="date">1835-1910</namePart></name>
		<name valueURI="NAF/1"><namePart type="family">Twain</namePart><namePart type="given">M.</namePart></name> => <name valueURI="NAF/1" authority="naf"><namePart type="family">Twain</namePart><namePart type="given">Mark</namePart><namePart type="date">1835-1910</namePart></name>
		<name type="corporate"><namePart>United States</namePart><namePart>Dept. of the Navy</namePart></name> => <name type="corporate" authority="naf" valueURI="NAF/4"><namePart>United States</namePart><namePart>Department of the Navy</namePart></name>
		<name valueURI="NAF/2"><namePart>Twain, Mark, 1835-1910</namePart></name>
		<name authority="ulan"><namePart>Mark Twain, 1835-1910</namePart></name>
		<subject><topic>dogs</topic><topic>Fiction</topic></subject> => <subject authority="lcsh" valueURI="SH/1"><topic>Dogs</topic><genre>Fiction</genre></subject>
		<subject><topic authority="lcsh" valueURI="SH/9">Cookery</topic></subject> => <subject><topic authority="lcsh" valueURI="SH/3">Cooking</topic></subject>
		<subject authority="mesh"><topic>Cookery</topic></subject>
		<subject><topic valueURI="http://vocab.example/1">Cookery</topic></subject>
		<genre>novels</genre> => <genre authority="lcgft" valueURI="GF/1">Novels</genre>`)
}

const dcStart = `<r xmlns:dc="http://purl.org/dc/elements/1.1/"><record><dc:title>Cookery</dc:title><dc:subject>Zebras</dc:subject>`

func TestDublinCore_Elements(t *testing.T) {
	eachCase(t, dcStart, "</record></r>\r\n", `
		<dc:creator xml:lang="en"> Mark Twain, 1835-1910 </dc:creator> => <dc:creator xml:lang="en"> Twain, Mark, 1835-1910 </dc:creator>
		<dc:subject>Cookery; Zz &amp; yy;dogs -- fiction</dc:subject> => <dc:subject>Cooking; Zz &amp; yy;Dogs--Fiction</dc:subject>
		<dc:subject valueURI="SH/9"><![CDATA[Cookery]]></dc:subject> => <dc:subject valueURI="SH/3"><![CDATA[Cooking]]></dc:subject>
		<dc:subject xsi:type="dcterms:MESH">Cookery</dc:subject>
		<dc:subject>Cookery&nbsp;</dc:subject>
		</record><record><dc:subject>Cookery</dc:subjects>
		<dcvalue element="subject" qualifier="none">Cookery</dcvalue> => <dcvalue element="subject" qualifier="none">Cooking</dcvalue>`)
}

func TestXML_KeepsItsEncodingOrSaysWhyNot(t *testing.T) {
	view := codedView(t)
	file := func(encoding, name string) string {
		return `<?xml version="1.0" encoding="` + encoding + `"?>` + dcStart + "<note>é</note><dc:creator>" + name + "</dc:creator></record></r>"
	}
	latin := func(s string) string { s, _ = charmap.ISO8859_1.NewEncoder().String(s); return s }
	wide := func(s string) string {
		s, _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(s)
		return s
	}
	const plain, accented = "Dvorak, Antonin, 1841-1904", "Dvořák, Antonín, 1841-1904"
	for in, want := range map[string]string{
		latin(file("ISO-8859-1", "Twain, Mark, 1835-")): latin(file("ISO-8859-1", "Twain, Mark, 1835-1910")),
		latin(file("ISO-8859-1", plain)):                file("UTF-8", accented),
		wide(file("UTF-16", plain)):                     wide(file("UTF-16", accented)),
	} {
		got, result := cleanTwice(t, view, "file.xml", in, clean.Options{})
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if strings.Contains(want, "UTF-8") {
			wantNotice(t, result, "the cleaned file is in UTF-8")
		}
	}
}

func TestMARC8_StaysUnlessAHeadingNeedsUnicode(t *testing.T) {
	view := codedView(t)
	compile := func(field string) string {
		path := filepath.Join(t.TempDir(), "lines")
		if err := os.WriteFile(path, []byte("00000nam  2200000 a 4500\n245 10 $a Caf\xe2e\n"+field+"\n\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		return yaz(t, "-i", "line", "-o", "marc", path)
	}
	got, _ := cleanTwice(t, view, "a.mrc", compile("100 1  $a Dvorak, Antonin, $d 1841-1904"), clean.Options{})
	if want := compile(links.Replace("100 1  $a Dvo\xe9r\xe2ak, Anton\xe2in, $d 1841-1904. $0 NAF/2")); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	got, result := cleanTwice(t, view, "a.mrc", compile("110 2  $a Zhongguo Philatelic Society of Peking."), clean.Options{})
	if wantNotice(t, result, "MARC-8"); got[9] != 'a' || !strings.Contains(got, "Cafe\u0301") || !strings.Contains(got, "中國") {
		t.Errorf("got %q", got)
	}
}

func yaz(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "yaz-marcdump"), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return string(out)
}

// cleanExport cleans a real file with a decision for each of its commonest values, so that much is rewritten.
func cleanExport(t *testing.T, name string) (in, out string) {
	t.Helper()
	data, err := os.ReadFile(testenv.Shared(t, "data", "exports", name))
	if err != nil {
		t.Fatal(err)
	}
	view := codedView(t)
	_, result, err := tryClean(view, name, string(data), clean.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var decisions strings.Builder
	decisions.WriteString("value\tkind\tdecision\n")
	decided := map[string]bool{}
	for _, v := range result.Values {
		id := map[string]string{"name": "n00000002", "subject": "sh00000001", "place": "sh00000002", "genre": "gf00000001"}[v.Kind]
		if id != "" && !strings.ContainsAny(v.Value, "\t\"") && (len(decided) < 40 || decided[v.Result]) {
			decided[v.Result] = true
			decisions.WriteString(v.Value + "\t" + v.Kind + "\t" + id + "\n")
		}
	}
	options := clean.Options{Decisions: decisionsIn(t, decisions.String())}
	if out, _, err = tryClean(view, name, string(data), options); err != nil {
		t.Fatal(err)
	}
	if again, _, err := tryClean(view, name, out, options); err != nil || again != out {
		t.Errorf("a second cleaning changed the file (%v): %.1000s", err, cmp.Diff(out, again))
	}
	// The single record's values all have identifiers, which these decisions are not about.
	if out == string(data) && name != "mods-utk-single-record.xml" {
		t.Error("nothing changed, so the test shows nothing")
	}
	return string(data), out
}

// uncontrolled lists all that cleaning must keep: other fields whole, and the relators and notes of headings.
func uncontrolled(t *testing.T, data string) (kept []string) {
	t.Helper()
	syntax, _ := marc.Detect([]byte(data[:8<<10]))
	for reader := marc.NewReader(strings.NewReader(data), syntax); ; {
		r, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return kept
		} else if err != nil || r.Err != nil {
			t.Fatal(err, r)
		}
		kept = append(kept, r.Leader[5:12]+r.Leader[17:])
		for _, f := range r.Fields {
			if link := f.Get('6'); f.Tag == "880" && link != "" && strings.Contains("1678", link[:1]) {
				continue // it follows its heading
			}
			if f.Type() == "" || !strings.Contains("1678", f.Tag[:1]) || f.Tag[0] == '6' && !strings.Contains("047 ", string(f.Ind2)) {
				kept = append(kept, f.String())
				continue
			}
			for _, s := range f.Subfields {
				if !f.InHeading(s.Code) && s.Code > '2' {
					kept = append(kept, s.Value)
				}
			}
		}
	}
}

func TestMARC_RealExports(t *testing.T) {
	for _, name := range []string{
		"marc8-gpo-nist-special.mrc", "marc-utf8-gpo-nist-special.mrc", "marc-library-carpentry.mrc", "marcxml-gpo-basic-collection.xml", "marc-uw-tuatara.mrk",
	} {
		t.Run(name, func(t *testing.T) {
			in, out := cleanExport(t, name)
			if diff := cmp.Diff(strings.Join(uncontrolled(t, in), "\n"), strings.Join(uncontrolled(t, out), "\n")); diff != "" {
				t.Errorf("%.2000s", diff)
			}
			syntax := map[string]string{".mrc": "marc", ".xml": "marcxml"}[filepath.Ext(name)]
			if syntax == "" {
				return
			}
			complaints := func(data string) string {
				path := filepath.Join(t.TempDir(), name)
				if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
					t.Fatal(err)
				}
				return yaz(t, "-n", "-i", syntax, path)
			}
			if got := complaints(out); got != complaints(in) {
				t.Errorf("yaz-marcdump says %.500s", got)
			}
		})
	}
}

func TestXML_RealExports(t *testing.T) {
	dc := regexp.MustCompile(`(<(?:\w+:)?[\w-]*(?:creator|contributor|publisher|subject|coverage|spatial|keywords)[\w-]*>)[^<]*`)
	mods := regexp.MustCompile(`(?s)(<)(?:mods:)?(?:(?:name|subject)\b[^>]*>|(?:namePart|topic|geographic|temporal|genre)\b[^>]*>[^<]*</[^>]*>)\s*`)
	for name, controlled := range map[string]*regexp.Regexp{
		"contentdm-iowa-cartalog-standard.xml": dc, "contentdm-iowa-wallace-custom.xml": dc, "oai-dc-utah-artists.xml": dc,
		"oai-dc-mtsu.xml": dc, "oai-qdc-country-music.xml": dc, "mods-fsu-admiral.xml": mods, "mods-utk-single-record.xml": mods,
	} {
		t.Run(name, func(t *testing.T) {
			in, out := cleanExport(t, name)
			kept := []byte("$1")
			if controlled == mods {
				kept = nil
			}
			if before, after := controlled.ReplaceAll([]byte(in), kept), controlled.ReplaceAll([]byte(out), kept); !bytes.Equal(before, after) {
				t.Errorf("%.2000s", cmp.Diff(string(before), string(after)))
			}
		})
	}
}

func FuzzMARCAndXML(f *testing.F) {
	f.Add(mrkStart + `700  1\$aTwain, Mark,$d1835-$eauthor.` + "\n=650  \\4$aDogs$xfiction\n")
	f.Add(dcStart + "<dc:subject>Cookery; dogs--fiction</dc:subject></record></r>")
	f.Add(`<mods a="1"><subject><name><namePart type="family">Twain</namePart><namePart type="date">1835-</namePart></name><topic>x</topic></subject></mods>`)
	view := codedView(f)
	f.Fuzz(func(t *testing.T, data string) {
		if out, _, err := tryClean(view, "file", data, clean.Options{}); err == nil {
			if _, _, err := tryClean(view, "file", out, clean.Options{}); err != nil {
				t.Errorf("the cleaned file %q cannot be read: %v", out, err)
			}
		}
	})
}

func TestMARCAndMODS_NoLinks(t *testing.T) {
	view := codedView(t)
	for _, in := range []string{mrkStart + `100  1\$aTwain, Mark,$d1835-%s`, `<mods a="1"><name><namePart>Twain, Mark, 1835-%s</namePart></name></mods>`} {
		got, _ := cleanTwice(t, view, "file", strings.Replace(in, "%s", "", 1), clean.Options{NoLinks: true})
		if !strings.Contains(got, "1835-1910") || strings.Contains(got, "http") || strings.Contains(got, "authority") {
			t.Errorf("got %q", got)
		}
	}
}
