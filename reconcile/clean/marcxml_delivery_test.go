package clean_test

import (
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/reconcile/clean"
)

func TestMARC_IndicatorsAndPunctuationFollowTheHeading(t *testing.T) {
	eachCase(t, mrkStart, "\r\n\r\n", `
		110  1\$aUnited States.$bNational Bureau of Widgets. => 110  2\$aNational Bureau of Widgets (U.S.)$0NAF/8
		100  0\$aTwain, Mark,$d1835-1910. => 100  1\$aTwain, Mark,$d1835-1910.$0NAF/1$1VIAF/1
		100  0\$aMark Twain,$d1835-1910. => 100  1\$aTwain, Mark,$d1835-1910.$0NAF/1$1VIAF/1
		700  0\$aJohn Quillon,$eillustrator. => 700  1\$aQuillon, John,$eillustrator.
		700  1\$aQuillon, Edgar.$d1875-1934,$eillustrator. => 700  1\$aQuillon, Edgar,$d1875-1934,$eillustrator.
		810  1\$aUnited States.$bNational Bureau of Widgets ;$vno. 4. => 810  2\$aNational Bureau of Widgets (U.S.) ;$vno. 4.$0NAF/8
		710  1\$aUnited States.$bNational Bureau of Widgets.$bLibrary. => 710  2\$aNational Bureau of Widgets (U.S.).$bLibrary.`)
}

func TestMARCAndXML_RepeatsAreReported(t *testing.T) {
	for _, in := range []string{
		mrkStart + "650  \\0$aCookery.\r\n=650  \\0$aCooking.\r\n",
		`<mods a="1"><subject><topic>Cookery</topic></subject><subject><topic>Cooking</topic></subject></mods>`,
		dcStart + "<dc:subject>Cookery</dc:subject><dc:subject>Cooking</dc:subject></record></r>",
	} {
		out, result := cleanTwice(t, codedView(t), "file", in, clean.Options{})
		if p := result.Summary.Problems; len(p) != 1 || !strings.Contains(p[0].Message, "stands twice") || strings.Count(out, "Cooking") != 2 {
			t.Errorf("%s: %v", out, p)
		}
	}
}

func TestXOAI(t *testing.T) {
	const start = `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><record><metadata><metadata xmlns="http://www.lyncode.com/xoai">` +
		`<element name="bundles"><element name="subject"><element name="none"><field name="value">Cookery</field></element></element></element>` +
		`<element name="dc"><element name="title"><element name="none"><field name="value">Cookery</field></element></element>`
	eachCase(t, start, "</element></metadata></metadata></record></OAI-PMH>", `
		<element name="contributor"><element name="author"><element name="none"><field name="value">Mark Twain, 1835-1910</field><field name="authority">7f3a</field></element></element></element> => <element name="contributor"><element name="author"><element name="none"><field name="value">Twain, Mark, 1835-1910</field><field name="authority">7f3a</field></element></element></element>
		<element name="subject"><element name="en_US"><field name="value">Cookery</field><field name="authority">SH/9</field></element><element name="fr"><field name="value">Cookery</field></element></element> => <element name="subject"><element name="en_US"><field name="value">Cooking</field><field name="authority">SH/3</field></element><element name="fr"><field name="value">Cookery</field></element></element>`)
}

func TestChangedOnly_XMLKeepsItsShape(t *testing.T) {
	const deleted = "\n <record><header status=\"deleted\"/></record>"
	for name, record := range map[string]func(subject string) string{
		"dc": func(s string) string {
			return `<dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:subject>` + s + "</dc:subject></dc>"
		},
		"mods": func(s string) string { return "<mods><subject><topic>" + s + "</topic></subject></mods>" },
		"marcxml": func(s string) string {
			return `<record><leader>00000nam a2200000 a 4500</leader><datafield tag="650" ind1=" " ind2="0"><subfield code="a">` + s + ".</subfield></datafield></record>"
		},
	} {
		file := func(between string, subjects ...string) string {
			text := `<?xml version="1.0"?>` + "\n<OAI-PMH><ListRecords>" + between
			for _, s := range subjects {
				text += "\n <record><header/><metadata>" + record(s) + "</metadata></record>" + between
			}
			return text + "\n</ListRecords></OAI-PMH>\n"
		}
		for in, want := range map[string]string{
			file(deleted, "Zebras", "Cookery", "Zebras"): file("", "Cooking"), file("", "Cookery", "Zebras"): file("", "Cooking"), file("", "Zebras"): file(""),
		} {
			got, _, err := tryClean(codedView(t), "file", in, clean.Options{ChangedOnly: true, NoLinks: true})
			if err != nil || strings.Join(strings.Fields(got), "") != strings.Join(strings.Fields(want), "") {
				t.Errorf("%s: got %s (%v)\nwant %s", name, got, err, want)
			}
		}
	}
}

func TestLocalTerms_FollowTheLibrarysOwnFile(t *testing.T) {
	own := &authorities.Record{
		Authority: "ours", ID: "ours-2", Address: "https://example.org/n/ours-2", Local: true, Replaces: []string{"ours-1"},
		Type: authorities.Topic, Heading: "Winter carnival", Variants: []string{"Snow festival"},
	}
	for in, want := range map[string]string{
		mrkStart + `650  \7$aSnow festival.$2local$0https://example.org/n/ours-1`:                                                                                           mrkStart + `650  \7$aWinter carnival.$2local$0https://example.org/n/ours-2`,
		`<mods a="1"><subject authority="local" authorityURI="https://example.org/n" valueURI="https://example.org/n/ours-1"><topic>Snow festival</topic></subject></mods>`: `<mods a="1"><subject authority="local" authorityURI="https://example.org/n" valueURI="https://example.org/n/ours-2"><topic>Winter carnival</topic></subject></mods>`,
		mrkStart + `650  \7$aCookery.$2local`: mrkStart + `650  \7$aCookery.$2local`,
	} {
		if got, _ := cleanTwice(t, viewOf(t, append(smallFile(), own)), "file", in, clean.Options{}); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
		if got, _ := cleanTwice(t, viewOf(t, smallFile()), "file", in, clean.Options{}); got != in {
			t.Errorf("without the library's file, got %s", got)
		}
	}
}

func TestMARC_Titles(t *testing.T) {
	title := func(id, line string, variants ...string) *authorities.Record {
		f, _ := marc.ParseField(line)
		return &authorities.Record{Authority: authorities.LCNAF, ID: id, Type: authorities.Title, Heading: f.Heading(), MARC: line, Variants: variants}
	}
	view := viewOf(t, []*authorities.Record{
		title("n00000001", "130 0$aBible.$pPsalms", "Bible. O.T. Psalms"),
		title("n00000002", "130 0$aOccasional papers (Tarnwick Museum)", "Tarnwick Museum. Occasional papers"),
		title("n00000003", "1001 $aQuillon, Edgar.$tSalt and ashes", "Ashes and salt of Quillon"),
	})
	for before, after := range map[string]string{
		`730  02$aBible.$pO.T.$pPsalms.$lHebrew.$f2022.`:         `730  02$aBible.$pPsalms.$lHebrew.$f2022.`,
		`810  2\$aTarnwick Museum.$tOccasional papers ;$vno. 4.`: `830  \0$aOccasional papers (Tarnwick Museum) ;$vno. 4.`,
		`830  \0$aAshes and salt of Quillon ;$v2.`:               `800  1\$aQuillon, Edgar.$tSalt and ashes ;$v2.`,
		`130  0\$aAshes and salt of Quillon.`:                    `130  0\$aAshes and salt of Quillon.`,
	} {
		got, result := cleanTwice(t, view, "file", plainRecord+before, clean.Options{NoLinks: true})
		if got != plainRecord+after || before == after && result.Values[0].Status != clean.Review {
			t.Errorf("%s\n got %s (%s)\nwant %s", before, strings.TrimPrefix(got, plainRecord), result.Values[0].Status, after)
		}
	}
}

func TestMODS_HierarchicalPlaces(t *testing.T) {
	place := func(id, heading string) *authorities.Record {
		return &authorities.Record{Authority: authorities.LCNAF, ID: id, Type: authorities.Place, Heading: heading}
	}
	view := viewOf(t, []*authorities.Record{
		place("n00000001", "Athens (Ga.)"), place("n00000002", "Athens (Ohio)"), place("n00000003", "Georgia"), place("n00000004", "Clarke County (Ga.)"),
	})
	for levels, id := range map[string]string{
		"<country>United States</country><state>Georgia</state><city>Athens</city>": "n00000001",
		"<state>Ohio</state><city>Athens</city>":                                    "n00000002",
		"<state>Georgia</state><county>Clarke</county>":                             "n00000004",
		"<country>United States</country><state>Georgia</state>":                    "n00000003",
		"<country>Greece</country><city>Athens</city>":                              "",
		"<country>Georgia</country>":                                                "",
		"<state>Georgia</state><state>Ohio</state><city>Athens</city>":              "",
	} {
		file := func(attributes string) string {
			return `<mods a="1"><genre>Zines</genre><subject` + attributes + "><hierarchicalGeographic>" + levels + "</hierarchicalGeographic></subject></mods>"
		}
		want := file("")
		if id != "" {
			want = file(` authority="naf" valueURI="http://id.loc.gov/authorities/names/` + id + `"`)
		}
		if got, _ := cleanTwice(t, view, "file", file(""), clean.Options{}); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestEAD_FamiliesAreSoughtInLCSH(t *testing.T) {
	view := viewOf(t, append(smallFile(), &authorities.Record{Authority: authorities.LCSH, ID: "sh00000009", Type: authorities.Family, Heading: "Ormsby family"}))
	got, _ := cleanTwice(t, view, "file", `<ead a="1"><eadheader/><archdesc><controlaccess><famname>Ormsby family</famname></controlaccess></archdesc></ead>`, clean.Options{})
	if !strings.Contains(got, `sh00000009" source="lcsh">Ormsby family`) {
		t.Errorf("got %s", got)
	}
}
