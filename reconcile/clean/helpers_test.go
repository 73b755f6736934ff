package clean_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

// smallFile is an authority file for these tests. Its ids are made up.
func smallFile() []*authorities.Record {
	person := func(id, heading string, links ...authorities.Link) *authorities.Record {
		return &authorities.Record{Authority: authorities.LCNAF, ID: id, Heading: heading, Type: authorities.Person, Links: links}
	}
	topic := func(id, heading string, variants ...string) *authorities.Record {
		return &authorities.Record{Authority: authorities.LCSH, ID: id, Heading: heading, Type: authorities.Topic, Variants: variants}
	}
	history := topic("sh00000004", "History")
	history.SubdivisionOnly = true
	return []*authorities.Record{
		person("n00000001", "Twain, Mark, 1835-1910", authorities.Link{Scheme: "viaf", ID: "50566653"}, authorities.Link{Scheme: "fast", ID: "fst00031622"}),
		person("n00000002", "Dvořák, Antonín, 1841-1904"),
		person("n00000003", "Quillfeather, Osbert, 1790-1860"),
		person("n00000004", "Quillfeather, Osbert, 1920-1999"),
		person("n00000005", "Smith, John"),
		{Authority: authorities.LCNAF, ID: "n00000006", Heading: "+44 (Musical group)", Type: authorities.Corporate, Variants: []string{"Plus Fortyfour (Musical group)"}},
		{Authority: authorities.LCNAF, ID: "n00000007", Heading: "Unknown", Type: authorities.Corporate},
		{Authority: authorities.VIAF, ID: "1234567890123456789012", Heading: "Pennyfeather, Harriet, 1901-1980", Type: authorities.Person},
		topic("sh00000001", "Dogs", "Domestic dog"), topic("sh00000002", "Steamboats"), topic("sh00000003", "Cooking", "Cookery"), history,
	}
}

func viewOf(t testing.TB, records []*authorities.Record) *index.View {
	t.Helper()
	store, err := index.Open(context.Background(), t.TempDir(), index.OpenOptions{Sample: func() ([]*authorities.Record, error) { return records, nil }})
	if err != nil {
		t.Fatal(err)
	}
	view, err := store.View()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { view.Close(); store.Close() })
	return view
}

func tryClean(view *index.View, name, data string, options clean.Options) (string, *clean.Result, error) {
	job, err := clean.Open(context.Background(), clean.File{Name: name, Data: strings.NewReader(data), Size: int64(len(data))}, options)
	if err != nil {
		return "", nil, err
	}
	var out bytes.Buffer
	result, err := job.Run(context.Background(), view, &out)
	return out.String(), result, err
}

// cleanTwice also holds the job to its promise that cleaning a cleaned file changes nothing.
func cleanTwice(t *testing.T, view *index.View, name, data string, options clean.Options) (string, *clean.Result) {
	t.Helper()
	out, result, err := tryClean(view, name, data, options)
	if err != nil {
		t.Fatal(err)
	}
	again, _, err := tryClean(view, name, out, options)
	if err != nil || again != out {
		t.Errorf("a second cleaning changed the file (%v):\n%.1500q\n%.1500q", err, out, again)
	}
	return out, result
}

func decisionsIn(t *testing.T, text string) *clean.Decisions {
	t.Helper()
	d, err := clean.ReadDecisions(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func reportRows(t *testing.T, result *clean.Result) [][]string {
	t.Helper()
	var b bytes.Buffer
	if err := result.WriteReport(&b); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(b.String(), "\ufeff"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func valueIn(t *testing.T, result *clean.Result, text string) *clean.Value {
	t.Helper()
	at := slices.IndexFunc(result.Values, func(v *clean.Value) bool { return v.Value == text })
	if at < 0 {
		t.Fatalf("the report has no %q", text)
	}
	return result.Values[at]
}

func wantNotice(t *testing.T, result *clean.Result, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(result.Summary.Notices, "\n"), part) {
		t.Errorf("no notice says %q: %q", part, result.Summary.Notices)
	}
}

func builtin(name string) *profile.Profile { return must(profile.Builtin(name)) }
