package dump

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"authrecon/authorities"
	"authrecon/authorities/dump/internal/model"
	"authrecon/internal/testenv"
)

// harvest is all that a load's inputs gave.
type harvest struct {
	records, rows []*authorities.Record
	reports       []Report
	skips         []Skip
	collector     *Collector
}

func gather(ctx context.Context, options Options, inputs ...Input) (h harvest, err error) {
	options.OnSkip = func(s Skip) { h.skips = append(h.skips, s) }
	h.collector = NewCollector(options)
	for _, in := range inputs {
		report, err := h.collector.Read(ctx, in)
		if err != nil {
			return h, err
		}
		h.reports = append(h.reports, report)
	}
	if _, err = h.collector.Group(ctx); err == nil {
		err = h.collector.Drain(ctx, func(r *authorities.Record) error { h.records = append(h.records, r); return nil })
	}
	if err == nil {
		err = h.collector.DrainLinks(ctx, func(r *authorities.Record) error { h.rows = append(h.rows, r); return nil })
	}
	return h, err
}

func tryGather(t *testing.T, options Options, inputs ...Input) (harvest, error) {
	t.Helper()
	options.Scratch = t.TempDir()
	return gather(t.Context(), options, inputs...)
}

func mustGather(t *testing.T, options Options, inputs ...Input) harvest {
	t.Helper()
	h, err := tryGather(t, options, inputs...)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func (h harvest) record(t *testing.T, id string) *authorities.Record {
	t.Helper()
	for _, r := range h.records {
		if r.ID == id {
			return r
		}
	}
	t.Fatalf("%s is not among the %d records", id, len(h.records))
	return nil
}

func (h harvest) count(test func(*authorities.Record) bool) (n int) {
	for _, r := range h.records {
		if test(r) {
			n++
		}
	}
	return n
}

func textInput(text string) Input { return Input{Name: "test", Reader: strings.NewReader(text)} }

func diskInput(t *testing.T, path string) Input {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Close() })
	return Input{Name: path, Reader: f}
}

func sampleInput(t *testing.T, path string) Input {
	t.Helper()
	return diskInput(t, testenv.Shared(t, "data", "authorities", filepath.FromSlash(path)))
}

func wantSame[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func wantRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want an error with %q", err, words)
	}
}

func linksTo(terms ...string) (links []authorities.Link) {
	for _, term := range terms {
		scheme, id, _ := strings.Cut(term, ":")
		links = append(links, authorities.Link{Scheme: authorities.Scheme(scheme), ID: id})
	}
	return links
}

var prefixes = strings.NewReplacer(
	" a ", " <"+model.RDFSpace+"type> ", "<mads:", "<"+model.MADSSpace, "<skos:", "<"+model.SKOSSpace, "<xl:", "<"+model.SKOSXLSpace, "<schema:", "<"+model.SchemaSpace, "<rdfs:", "<"+model.RDFSSpace,
	"<names:", "<http://id.loc.gov/authorities/names/", "<subjects:", "<http://id.loc.gov/authorities/subjects/",
	"<agents:", "<http://id.loc.gov/rwo/agents/", "<fast:", "<http://id.worldcat.org/fast/", "<viaf:", "<http://viaf.org/viaf/",
	"<source:", "<http://viaf.org/viaf/sourceID/", "<foaf:", "<http://xmlns.com/foaf/0.1/", "<owl:", "<http://www.w3.org/2002/07/owl#",
	"<dct:", "<http://purl.org/dc/terms/", "<bflc:", "<http://id.loc.gov/ontologies/bflc/", "<wd:", "<http://www.wikidata.org/entity/",
)

// spelledOut makes N-Triples of lines that use the prefixes above and have no full stop.
func spelledOut(short string) string {
	var text strings.Builder
	for line := range strings.Lines(strings.TrimSpace(short)) {
		if line = prefixes.Replace(strings.TrimSpace(line)); line[0] != '#' {
			line += " ."
		}
		text.WriteString(line + "\n")
	}
	return text.String()
}

// nameFrame is a whole record of LC/NAF.
func nameFrame(id, heading string) string {
	return spelledOut("# BEGIN /authorities/names/" + id + "\n<names:" + id + `> <mads:authoritativeLabel> "` + heading +
		"\"\n# END /authorities/names/" + id)
}
