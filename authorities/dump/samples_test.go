package dump

import (
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	gonum "gonum.org/v1/gonum/graph/formats/rdf"

	"authrecon/authorities"
	"authrecon/internal/testenv"
)

const (
	namesExcerpt = "lcnaf/bulk-names.madsrdf.2026-excerpt.nt.gz"
	refused      = "refused: "
)

// samples gives, by the first pattern that fits, what each shared file holds or why it is refused.
var samples = [][2]string{
	{"*/table-*.json*", refused + "JSON, but not JSON-LD"}, // third parties' tables
	{"*/table-*", refused + "name it with --authority"},
	{"lcsh/approved-lists-*", refused + "JSON, but not JSON-LD"},
	{"viaf/sru_search.json.gz", refused + "VIAF's JSON"},
	{"other/records/mp*", "lcmpt 1"},
	{"lcsh/bulk-externallinks-excerpt.nt", refused + "none that equates"}, // its one FAST link is to a broader term
	{"lcsh/records/lod_loc_second_*", refused + "no authority records"},   // made up by its owner: sh1234, in no scheme

	{namesExcerpt, "lcnaf 200"},
	{"lcnaf/marc-5k*", "lcnaf 5000"},
	{"lcnaf/marc-small/100_*", "lcnaf 100"},
	{"lcnaf/marc-small/C388555*", "lcgft 6, lcnaf 98, lcsh 1"}, // and two children's headings,
	{"lcnaf/records/*", "lcnaf 1"},
	{"lcnaf/bulk-jsonld-lines/names_example.jsonld", "lcnaf 1, skipped 1"}, // LC's own record with the number "n"
	{"lcnaf/bulk-jsonld-lines/raw_names.jsonld", "lcnaf 2"},
	{"lcnaf/bulk-jsonld-lines/*", "lcnaf 1"},

	{"lcsh/marc-5000.mrc.gz", "lcsh 5000"},
	{"lcsh/marc-small/*", "lcgft 24, lcsh 39"}, // and a children's heading,
	{"lcsh/mads-skos-2011-*", "lcsh 320"},
	{"lcsh/records/*", "lcsh 1"},
	{"lcsh/bulk-jsonld-lines/lcsh.sample.*", "lcsh 3"},
	{"lcsh/bulk-jsonld-lines/lcsh-topical-mini.ndjson", "lcsh 6"},
	{"lcsh/bulk-jsonld-lines/fake_*", "lcsh 7"},
	{"lcsh/bulk-jsonld-lines/subjects_sample_50.jsonld", "lcsh 50"},
	{"lcsh/bulk-jsonld-lines/loc_subjects_diverse_*", "lcsh 3"},
	{"lcsh/bulk-jsonld-lines/mads_781_pair.ndjson", "lcsh 2"},
	{"lcsh/bulk-jsonld-lines/*", "lcsh 1"},

	{"fast/FASTChronological.marcxml.zip", "fast 685"},
	{"fast/marcxml-heads/FASTChronological*", "fast 1"},
	{"fast/marcxml-heads/FASTFormGenre*", "fast 1"},
	{"fast/marcxml-heads/FASTMeeting*", "fast 1"},
	{"fast/marcxml-heads/*", "fast 2"},
	{"fast/bulk-nt-excerpt/*", "fast 5"},
	{"fast/records/*_3_results*", "fast 3"},
	{"fast/records/*", "fast 1"},

	{"viaf/links-excerpt-2022.txt.gz", "rows 1513"}, // of 2,541 clusters; see TestSamples_VIAFLinks
	{"viaf/*-openarabicpe.tar.gz", "viaf 408"},
	{"viaf/*-conciliator.tar.gz", "viaf 19"},
	{"viaf/*-nypl.tar.gz", "viaf 1"},
	{"viaf/*-wrapper.tar.gz", "viaf 11"},
	{"viaf/records-rdf/*", "viaf 1"},
	{"viaf/*-bad-iri.nt", "viaf 1, skipped 2"},

	{"other/relators-bulk-2022/*", "relators 271"},
	{"other/lcgft-2012-excerpt.nt", "lcgft 7"},
}

// counts leaves out the subdivision forms that are made from MARC's field 781.
func (h harvest) counts() string {
	var parts []string
	if strings.Contains(strings.ToLower(filepath.Base(filepath.Dir(h.reports[0].Name))+filepath.Base(h.reports[0].Name)), "marc") {
		h.records = slices.DeleteFunc(slices.Clone(h.records), func(r *authorities.Record) bool { return strings.HasSuffix(r.ID, "-781") })
	}
	for _, a := range h.reports[0].Authorities {
		parts = append(parts, fmt.Sprint(a, " ", h.count(func(r *authorities.Record) bool { return r.Authority == a })))
	}
	slices.Sort(parts)
	if len(h.rows) > 0 {
		parts = append(parts, fmt.Sprint("rows ", len(h.rows)))
	}
	if len(h.skips) > 0 && h.skips[0].Unit != "" {
		parts = append(parts, fmt.Sprint("skipped ", len(h.skips)))
	}
	return strings.Join(parts, ", ")
}

func TestSamples_EveryFileLoadsOrIsRefusedWithAReason(t *testing.T) {
	err := fs.WalkDir(os.DirFS(testenv.Shared(t, "data", "authorities")), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == "SOURCES.md" {
			return err
		}
		at := slices.IndexFunc(samples, func(s [2]string) bool { fits, _ := path.Match(s[0], name); return fits })
		if at < 0 {
			return fmt.Errorf("nothing is expected of %s", name)
		}
		t.Run(name, func(t *testing.T) {
			if reason, ok := strings.CutPrefix(samples[at][1], refused); ok {
				_, err := tryGather(t, Options{}, sampleInput(t, name))
				wantRefusal(t, err, reason)
			} else {
				wantSame(t, "counts", mustGather(t, Options{}, sampleInput(t, name)).counts(), samples[at][1])
			}
		})
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func unzippedSample(t *testing.T, name string) string {
	t.Helper()
	r, err := gzip.NewReader(sampleInput(t, name).Reader)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// The headings are read a second time with gonum's parser and the simplest rule.
func TestSamples_NamesHaveTheRightHeadings(t *testing.T) {
	want, got := map[string]string{}, map[string]string{}
	var record string
	for line := range strings.Lines(unzippedSample(t, namesExcerpt)) {
		line = strings.TrimSpace(line)
		if name, ok := strings.CutPrefix(line, "# BEGIN "); ok {
			record = "http://id.loc.gov" + name
		}
		s, err := gonum.ParseNQuad(line)
		if err != nil || s.Subject.Value != "<"+record+">" {
			continue
		}
		if p := s.Predicate.Value; strings.HasSuffix(p, "#authoritativeLabel>") || strings.HasSuffix(p, "#variantLabel>") {
			if text, tag, _, _ := s.Object.Parts(); tag == "" {
				want[record] += text
			}
		}
	}
	for _, r := range mustGather(t, Options{}, sampleInput(t, namesExcerpt)).records {
		got[r.URI()] = r.Heading
	}
	wantSame(t, "records", len(want), 200)
	wantSame(t, "headings", got, want)
}

func linksIn(scheme authorities.Authority) func(*authorities.Record) bool {
	return func(r *authorities.Record) bool {
		return slices.ContainsFunc(r.Links, func(l authorities.Link) bool { return l.Scheme == authorities.Scheme(scheme) })
	}
}

func isCancelled(r *authorities.Record) bool { return r.Cancelled }

func TestSamples_NamesHaveThePublishedFigures(t *testing.T) {
	h := mustGather(t, Options{}, sampleInput(t, namesExcerpt))
	types := map[authorities.Type]int{}
	for _, r := range h.records {
		types[r.Type]++
	}
	wantSame(t, "types", types, map[authorities.Type]int{"person": 153, "title": 23, "corporate": 18, "meeting": 2, "place": 4})
	wantSame(t, "with a VIAF cluster", h.count(linksIn(authorities.VIAF)), 11)
	wantSame(t, "cancelled", h.count(isCancelled), 1)
	wantSame(t, "merged into", h.count(func(r *authorities.Record) bool { return len(r.Replaces) > 0 }), 6)
	wantSame(t, "subdivision forms", h.count(func(r *authorities.Record) bool { return r.SubdivisionOnly }), 2)
	wantSame(t, "undifferentiated", h.record(t, "n2008078774").Undifferentiated, true)
}

func TestSamples_RelatorsAreTheSameInEverySyntax(t *testing.T) {
	const stem = "other/relators-bulk-2022/relators.madsrdf."
	want := mustGather(t, Options{}, sampleInput(t, stem+"nt"))
	for _, syntax := range []string{"ttl", "jsonld", "xml"} {
		wantSame(t, syntax, mustGather(t, Options{}, sampleInput(t, stem+syntax)).records, want.records)
	}
	wantSame(t, "cancelled", want.count(isCancelled), 3)
	wantSame(t, "act", want.record(t, "act"),
		&authorities.Record{Authority: "relators", ID: "act", Heading: "Actor", Broader: []string{"prf"}, Narrower: []string{"vac"}})
	wantSame(t, "under a name", mustGather(t, Options{Authority: "roles"}, sampleInput(t, stem+"ttl")).counts(), "roles 271")
	wantSame(t, "LCMPT", mustGather(t, Options{Authority: "lcmpt"}, sampleInput(t, "other/records/mp2013015202.rdf")).counts(), "lcmpt 1")
}

func TestSamples_SingleRecordsAgreeAcrossSyntaxes(t *testing.T) {
	for _, pair := range [][2]string{
		{"lcnaf/records/no97027235.nt", "lcnaf/records/no97027235.rdf"},
		{"lcsh/records/sh85084414.nt", "lcsh/records/sh85084414.rdf"},
	} {
		wantSame(t, pair[0], mustGather(t, Options{}, sampleInput(t, pair[0])).records, mustGather(t, Options{}, sampleInput(t, pair[1])).records)
	}
	kant := mustGather(t, Options{}, sampleInput(t, "lcnaf/records/n79021614.nt"))
	wantSame(t, "a record's own links make no table", len(kant.rows), 0)
	wantSame(t, "its link to FAST", kant.count(linksIn(authorities.FAST)), 1)
}

func TestSamples_CancelledSubjects(t *testing.T) {
	wantSame(t, "in SKOS", mustGather(t, Options{}, sampleInput(t, "lcsh/bulk-jsonld-lines/fake_lcsh.skosrdf.jsonld")).count(isCancelled), 4)
	r := mustGather(t, Options{}, sampleInput(t, "lcsh/bulk-jsonld-lines/loc_subjects_diverse_example.jsonld")).record(t, "sh2001009772")
	wantSame(t, "a successor named only in the note", r.Successors, []string{"nb2020011266"})
}

func TestSamples_FAST(t *testing.T) {
	wantSame(t, "replaced", mustGather(t, Options{}, sampleInput(t, "fast/bulk-nt-excerpt")).count(isCancelled), 1)
	wantSame(t, "record", mustGather(t, Options{}, sampleInput(t, "fast/records")).record(t, "fst01923093"), &authorities.Record{
		Authority: authorities.FAST, ID: "fst01923093", Heading: "No-fly zones", Type: authorities.Topic, Broader: []string{"fst00802704"},
		Variants: []string{"No-flight zones", "Zones, No-flight", "Zones, No-fly"}, Links: linksTo("lcsh:sh2015001713"),
	})
}

func TestSamples_VIAFClusters(t *testing.T) {
	var archives []Input
	for _, name := range []string{"openarabicpe", "conciliator", "nypl", "viaf-wrapper"} {
		archives = append(archives, sampleInput(t, "viaf/cluster-xml-"+name+".tar.gz"))
	}
	h := mustGather(t, Options{VIAFSources: []string{"lc"}}, archives...)
	wantSame(t, "clusters with an LC source", len(h.records), 310)
	wantSame(t, "LC's heading", h.record(t, "27066713").Heading, "Kerouac, Jack, 1922-1969")
	wantSame(t, "RDF", mustGather(t, Options{}, sampleInput(t, "viaf/records-rdf")).record(t, "48022241"), &authorities.Record{
		Authority: authorities.VIAF, ID: "48022241", Heading: "Shelley, Mary Virginia", Type: authorities.Person,
		Variants: []string{"Mary Virginia Shelley"}, Links: linksTo("lcnaf:n78059960"), Usage: 1,
	})
}

func TestSamples_VIAFLinks(t *testing.T) {
	const name = "viaf/links-excerpt-2022.txt.gz"
	useful := map[string]bool{}
	for _, m := range regexp.MustCompile(`(\d+)\t(LC|FAST|WKP|ISNI|ORCID)[|@]`).FindAllStringSubmatch(unzippedSample(t, name), -1) {
		useful[m[1]] = true
	}
	h, lccns := mustGather(t, Options{}, sampleInput(t, name)), 0
	for _, row := range h.rows {
		for _, link := range row.Links {
			if link.Scheme == authorities.Scheme(authorities.LCNAF) {
				lccns++
			}
		}
	}
	wantSame(t, "clusters with a link that we keep", len(h.rows), len(useful))
	wantSame(t, "LC ids", lccns, 719+1) // the last cluster gives one only in its second spelling
}

func TestSamples_MadeDumps(t *testing.T) {
	dir := t.TempDir()
	printed, err := exec.CommandContext(t.Context(), testenv.Program(t, "python3"), "-B", testenv.Shared(t, "tools", "make_dumps.py"), dir).Output()
	if err != nil || strings.Count(string(printed), "\n") != 4 {
		t.Fatalf("%s: %v", printed, err)
	}
	for line := range strings.Lines(string(printed)) {
		name, count, _ := strings.Cut(strings.TrimSpace(line), ": ")
		h := mustGather(t, Options{}, diskInput(t, filepath.Join(dir, name)))
		wantSame(t, name, fmt.Sprint(len(h.records), " records"), count)
		wantSame(t, "skipped in "+name, len(h.skips), 0)
	}
}
