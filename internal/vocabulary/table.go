package vocabulary

import "time"

const (
	lcPage = "https://id.loc.gov/download/"
	viafAt = "https://downloads.viaf.org/download/yearly/"
	meshAt = "https://nlmpubs.nlm.nih.gov/projects/mesh/rdf/"
)

// Published lists the publishers' vocabularies in order of preference. LC's are
// fetched in MADS, because the SKOS files have no types.
var Published = []*Vocabulary{
	{
		Name: "lcnaf", Title: "LC/NAF", Model: MADS, Feed: true, Names: true, Inverted: true,
		URI: "http://id.loc.gov/authorities/names/", OtherURIs: []string{"id.loc.gov/rwo/agents/"},
		IDShape: `n[bors]?\d{8}(?:\d\d)?(?:-781)?`, LCCN: true, Codes: []string{"naf", "lcnaf", "lcna"}, Indicator: '0',
		Download: Download{Page: lcPage, Files: []string{lcPage + "authorities/names.madsrdf.nt.gz"}, Size: 7300e6, Room: 1},
	},
	{
		Name: "lcsh", Title: "LCSH", Model: MADS, Feed: true, Subjects: true, URI: "http://id.loc.gov/authorities/subjects/",
		IDShape: `sh\d{8}(?:\d\d)?(?:-781)?`, LCCN: true, Codes: []string{"lcsh"}, Indicator: '0',
		Download: Download{Page: lcPage, Files: []string{lcPage + "authorities/subjects.madsrdf.nt.gz"}, Size: 230e6, Room: 2},
	},
	{
		Name: "lcgft", Title: "LCGFT", Model: MADS, Feed: true, Subjects: true, URI: "http://id.loc.gov/authorities/genreForms/",
		IDShape: `gf\d{8}(?:\d\d)?`, LCCN: true, Codes: []string{"lcgft"},
		Download: Download{Page: lcPage, Files: []string{lcPage + "authorities/genreForms.madsrdf.nt.gz"}, Size: 5e6, Room: 2},
	},
	{
		Name: "tgm", Title: "TGM", Model: MADS, Subjects: true, URI: "http://id.loc.gov/vocabulary/graphicMaterials/",
		IDShape: `tgm\d{6}`, Codes: []string{"lctgm", "gmgpc", "tgm"}, GenreCode: "gmgpc",
		Download: Download{Page: lcPage, Files: []string{lcPage + "vocabulary/graphicMaterials.madsrdf.nt.gz"}, Size: 5e6, Room: 2},
	},
	{
		Name: "fast", Title: "FAST", Model: FAST, Names: true, Subjects: true, Inverted: true,
		URI: "http://id.worldcat.org/fast/", Codes: []string{"fast"}, ChangeFiles: "https://fast.oclc.org/fastChanges/",
		Attribution: "Contains information from FAST (Faceted Application of Subject Terminology) Data, " +
			"made available by OCLC Online Computer Library Center, Inc. under the ODC Attribution License.",
		Download: Download{
			Page:  "https://www.oclc.org/research/areas/data-science/fast/download.html",
			Files: []string{"https://researchworks.oclc.org/researchdata/fast/FASTAll.nt.zip"}, Size: 266e6, Room: 10,
			Last: time.Date(2024, time.October, 9, 0, 0, 0, 0, time.UTC), Advice: `Get its later changes with "authrecon sync fast".`,
		},
	},
	{
		Name: "viaf", Title: "VIAF", Model: VIAF, Names: true,
		URI: "http://viaf.org/viaf/", OtherURIs: []string{"viaf.org/en/viaf/"}, Codes: []string{"viaf"},
		Attribution: "Contains information from VIAF (Virtual International Authority File), made available by OCLC under the ODC Attribution License.",
		Download: Download{
			Page: "https://viaf.org/en/viaf/data", Pattern: `viaf-\d{8}-clusters(?:\.xml|-rdf\.nt)\.gz`, Size: 20000e6, Room: 3.5,
			Files: []string{viafAt + "viaf-20240804-clusters.xml.gz", viafAt + "viaf-20240804-clusters-rdf.nt.gz"},
			Last:  time.Date(2024, time.August, 4, 0, 0, 0, 0, time.UTC),
		},
	},
	{
		Name: "aat", Title: "AAT", Model: Getty, OnRequest: true, Subjects: true, LowerCase: true,
		URI: "http://vocab.getty.edu/aat/", OtherURIs: []string{"vocab.getty.edu/page/aat/"}, IDShape: `[35]\d{8}`, Codes: []string{"aat"},
		Attribution: "Contains information from Art & Architecture Thesaurus (AAT)®, which is made available by the J. Paul Getty Trust " +
			"under the ODC Attribution License.",
		Download: Download{
			Page: "http://aatdownloads.getty.edu/", Files: []string{"http://aatdownloads.getty.edu/VocabData/explicit.zip"}, Size: 134e6, Room: 3,
		},
	},
	{
		Name: "mesh", Title: "MeSH", Model: MeSH, OnRequest: true, Subjects: true,
		URI: "http://id.nlm.nih.gov/mesh/", IDShape: `D\d{6}(?:\d{3})?`, Codes: []string{"mesh"}, Indicator: '2',
		Attribution: "Medical Subject Headings (MeSH), courtesy of the U.S. National Library of Medicine.",
		Download:    Download{Page: meshAt, Files: []string{meshAt + "mesh.nt.gz"}, Size: 130e6, Room: 4},
	},
	{
		Name: "cyac", Title: "LC children's subjects", Model: MADS, OnRequest: true, Feed: true, Subjects: true,
		URI:     "http://id.loc.gov/authorities/childrensSubjects/",
		IDShape: `sj\d{8}(?:\d\d)?`, LCCN: true, Codes: []string{"cyac", "lcshac"}, Indicator: '1',
		Download: Download{Page: lcPage, Files: []string{lcPage + "authorities/childrensSubjects.madsrdf.nt.gz"}, Size: 6e6, Room: 2},
	},
	{
		Name: "lcdgt", Title: "LCDGT", Model: MADS, OnRequest: true, Feed: true, Subjects: true,
		URI: "http://id.loc.gov/authorities/demographicTerms/", IDShape: `dg\d{10}`, LCCN: true, Codes: []string{"lcdgt"},
		Download: Download{Page: lcPage, Files: []string{lcPage + "authorities/demographicTerms.madsrdf.nt.gz"}, Size: 3e6, Room: 2},
	},
	{
		Name: "lcmpt", Title: "LCMPT", Model: MADS, OnRequest: true, Feed: true, Subjects: true, LowerCase: true,
		URI: "http://id.loc.gov/authorities/performanceMediums/", IDShape: `mp\d{10}`, LCCN: true, Codes: []string{"lcmpt"},
		Download: Download{Page: lcPage, Files: []string{lcPage + "authorities/performanceMediums.madsrdf.nt.gz"}, Size: 1e6, Room: 2},
	},
}
