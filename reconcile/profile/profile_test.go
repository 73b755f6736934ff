package profile

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"authrecon/authorities"
	_ "authrecon/internal/testenv/seeded"
)

type list = []authorities.Authority

func version1(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestParse_Version1AsEditorsSaveIt(t *testing.T) {
	shared, none := map[Rule]Severity{AllCaps: Warning}, []string{"Not yet catalogued"}
	want := &Profile{Name: "college", Title: "College archive", Description: "Photographs and oral histories.", Fields: []*Field{
		{
			Name: "creator", Kind: Name, Columns: []string{"Photographer", "Urheber/Schöpfer"}, MARC: []string{"100", "7XX"},
			Types: []authorities.Type{authorities.Person, authorities.Corporate}, Authorities: list{"staff", "lcnaf"},
			Separator: "|", Required: true, Single: true, Placeholders: []string{"Not yet catalogued", "Staff"},
			Rules: map[Rule]Severity{AllCaps: Warning, NameTitle: Off},
		},
		{
			Name: "building", Kind: Term, Authorities: list{Local}, Separator: ";",
			Values: []string{"Old Chapel", "Café Münster"}, Open: true, Rules: shared, Placeholders: none,
		},
		{Name: "language", Kind: Other, MARC: []string{"041"}, Syntax: Language, Omit: []string{"eng"}, Rules: shared, Placeholders: none},
		{Name: "taken", Kind: Date, DatePatterns: []string{"YYYY-MM-DD", "YYYY"}, Rules: shared, Placeholders: none},
	}}
	text := version1(t)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for name, saved := range map[string]string{
		"plain": text, "mark": "\ufeff" + text, "utf-16": utf16, "document": "---\n" + text + "...\n",
		"crlf": strings.ReplaceAll(text, "\n", "\r\n"), "cr": strings.ReplaceAll(text, "\n", "\r"),
		"trailing":   strings.ReplaceAll(text, "\n", " \t\n"),
		"pasted":     strings.ReplaceAll(text, "  ", "\u00a0 "),
		"decomposed": strings.ReplaceAll(text, "é", "e\u0301"),
		"spelling":   strings.NewReplacer("kind: name", "Kind: Name", "true", "Yes", "[staff, lcnaf]", "Staff, LC/NAF").Replace(text),
	} {
		got, err := Parse([]byte(saved))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestParse_Faults(t *testing.T) {
	const head = "version: 1\nfields:\n  - name: creator\n"
	for text, want := range map[string]string{
		"":                                                   "empty",
		"Title,Creator\na,b\n":                               "not a profile",
		"fields:\n  - name: a\n":                             `needs the line "version: 1"`,
		"colour: red\nversion: 2\n":                          "line 2: this release reads profiles of version 1",
		"version: 1\n":                                       `needs "fields:"`,
		head + "    requierd: true\n":                        `line 4: there is no key "requierd"; use "required"`,
		head + "    kind: people\n":                          `line 4: there is no kind "people"; use one of name, subject`,
		head + "    rules: {name-ordr: off}\n":               `line 4: there is no rule "name-ordr"; use "name-order"`,
		head + "    rules: {comma: loud}\n":                  `line 4: there is no severity "loud"`,
		head + "    rules: [comma]\n":                        `line 4: expected lines of the form "rule: value"`,
		head + "    required: maybe\n":                       "line 4: expected true or false",
		head + "    marc: [1000]\n":                          `line 4: "1000" is not a MARC tag`,
		head + "    dates: [YY]\n":                           "line 4: \"YY\" is not a date pattern",
		head + "    syntax: doi\n":                           "line 4: there is no syntax",
		head + "    authorities: [lcnaf]\n":                  "line 3: the field creator has authorities or types, so it needs a kind",
		head + "    closed: true\n":                          `line 4: "closed" needs`,
		head + "    separator: |\n":                          "line 4: put the separator in quotation marks",
		head + "    separator: “;”\n":                        "line 4 has curly quotation marks",
		head + "\tkind: name\n":                              "line 4 is indented with a tab",
		head + "    columns: [Caf\xe9]\n":                    "line 4 is not UTF-8",
		head + "    columns: [a\n":                           "not valid YAML",
		head + "    columns: &a [b]\n":                       "line 4: a value that starts with &",
		head + "    kind: name\n    Kind: term":              `line 5: "kind" is given twice`,
		head + "  - name: Creator\n":                         `line 4: "Creator" already names the field creator`,
		head + "  - kind: name\n":                            `line 4: this field needs a "name"`,
		head + "---\n" + head:                                "second YAML document",
		"placeholders: [" + strings.Repeat("a,", 200) + "a]": "line 1: a field may have at most 100",
		"a: " + strings.Repeat("[", 5000):                    "nested more than",
		strings.Repeat("- ", 5000):                           "nested more than",
		head + strings.Repeat("#\n", MaxBytes/2):             "at most 1 MB",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.90q: got %v, want %s", text, err, want)
		}
	}
}

func TestProfile_Field(t *testing.T) {
	p := Builtins()[0]
	for want, columns := range map[string][]string{
		"creator": {
			"Creator", " CREATOR ", "creator2", "Creator 2", "Creator #2", "Creator(s)", "Authors", "dc.contributor.author",
			"dc.contributor.author[en_US]", "dcterms:creator", "metadata.oai_dc:dcdc:creator", "name_composer", "Creator Name",
			"http://purl.org/dc/terms/creator",
		},
		"contributor":      {"Dublin Core:Contributor", "name_lyricist_2", "Item Type Metadata:Interviewer"},
		"subject":          {"dc:subject", "Subjects", "metadata.oai_dc:dc.dc:subject.0"},
		"subject.lcsh":     {"Subject (LCSH)", "topical-subject-lcsh"},
		"coverage.spatial": {"Coverage-Spatial", "dcterms:spatial"},
		"": {
			"", "2", "Creator URI", "Creator VIAF", "Subject status", "Date created", "Date modified", "File Name", "name",
			"Location", "Place of Publication", "coverage.temporal", "subject.mesh", "metadata.oai_dc:dc@xmlns:dc",
		},
	} {
		for _, column := range columns {
			if f := p.Field(column); f == nil && want != "" || f != nil && f.Name != want {
				t.Errorf("Field(%q) = %+v, want %q", column, f, want)
			}
		}
	}
}

func TestProfile_Choose(t *testing.T) {
	for _, c := range [][3]string{
		{"marc", "", "creator"}, {"marc", "700", "person"}, {"marc", "648", "subject"}, {"marc", "020", "isbn"},
		{"omeka-gear", "245 $c", "statement of responsibility"}, {"cdl-directory", "S2", "topic"},
		{"cdl-directory", "place", "place"}, {"contentdm-lectures", "name", "lecturer"}, {"contentdm-byu", "Contributor", "contributors"},
	} {
		p, err := Load(c[0])
		if err != nil {
			t.Fatal(err)
		}
		if f, err := p.Choose(c[1]); err != nil || f.Name != c[2] {
			t.Errorf("%q: got %+v, %v", c, f, err)
		}
	}
	if _, err := Builtins()[0].Choose("craetor"); err == nil || !strings.Contains(err.Error(), `use "creator"`) {
		t.Errorf("got %v", err)
	}
}

func TestField_Scope(t *testing.T) {
	f := Field{Authorities: list{"staff", Local, "lcnaf", "viaf", "donors"}}
	use, missing := f.Scope(list{"donors", "towns", "lcnaf", "lcsh"})
	if !slices.Equal(use, list{"towns", "lcnaf", "donors"}) || !slices.Equal(missing, list{"staff", "viaf"}) {
		t.Errorf("use %v, missing %v", use, missing)
	}
}

func TestResolve_ReadsNoFile(t *testing.T) {
	if _, err := Resolve("testdata/version1.yaml"); err == nil {
		t.Error("a path was read")
	}
	if p, err := Resolve(version1(t)); err != nil || p.Name != "college" {
		t.Errorf("got %v, %v", p, err)
	}
	for i, p := range Builtins() {
		if p.Name != builtinNames[i] || p.Title == "" || p.Description == "" {
			t.Errorf("built-in %s is called %q, %q", builtinNames[i], p.Name, p.Title)
		}
	}
}

func usableOrRefused(data []byte) bool {
	p, err := Parse(data)
	return err != nil || len(p.Fields) > 0 && !slices.ContainsFunc(p.Fields, func(f *Field) bool {
		return f.Name == "" || !slices.Contains(kinds, f.Kind)
	})
}

func TestParse_EditedProfileIsUsableOrRefused(t *testing.T) {
	text := version1(t)
	rapid.Check(t, func(t *rapid.T) {
		at := rapid.IntRange(0, len(text)).Draw(t, "at")
		end := min(at+rapid.IntRange(0, 12).Draw(t, "cut"), len(text))
		edited := text[:at] + rapid.StringMatching(`[-:#&*!|>?'"\[\]{},a \n]{0,4}`).Draw(t, "typed") + text[end:]
		if !usableOrRefused([]byte(edited)) {
			t.Fatal(edited)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(version1(f)))
	f.Add([]byte("{version: 1, fields: [{name: a, rules: {comma}}]}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if !usableOrRefused(data) {
			t.Fatalf("accepted %q", data)
		}
	})
}

func TestParse_ChecksWhatAColumnIsFilledFrom(t *testing.T) {
	const start = "version: 1\nadd-fast: yes\nfields:\n  - {name: creator, kind: name}\n  - {name: title, kind: title}\n  - name: own\n"
	p, err := Parse([]byte(start + "    roles-of: Creator\n"))
	if err != nil || !p.AddFAST || p.Field("own").RolesOf != "Creator" {
		t.Fatalf("got %+v, %v", p, err)
	}
	for rest, want := range map[string]string{
		"    roles-of: author\n":                         `line 6: the field own is filled from "author"`,
		"    links-of: [creator, title]\n":               `filled from "title"`,
		"    links-of: creator\n    kind: name\n":        "can have no kind",
		"    links-of: creator\n    roles-of: creator\n": "but not both",
	} {
		if _, err := Parse([]byte(start + rest)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", rest, err)
		}
	}
}
