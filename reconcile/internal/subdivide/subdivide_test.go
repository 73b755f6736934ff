package subdivide_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
	"authrecon/internal/testenv"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/internal/subdivide"
	"authrecon/reconcile/profile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var field = &profile.Field{Kind: profile.Subject, Authorities: []authorities.Authority{authorities.LCSH}}

func TestCheck(t *testing.T) {
	var records []*authorities.Record
	add := func(a authorities.Authority, heading string, kind authorities.Type, collections string) *authorities.Record {
		r := &authorities.Record{Authority: a, ID: fmt.Sprint("x", len(records)), Heading: heading, Type: kind, Collections: strings.Fields(collections)}
		r.SubdivisionOnly, records = strings.Contains(collections, "Subdivisions"), append(records, r)
		return r
	}
	add("lcsh", "Kites", "topic", "SubdivideGeographically")
	add("lcsh", "Wind", "topic", "")
	add("lcsh", "Wind--Lore of the sea", "topic", "")
	add("lcsh", "Wind--19th century--Ohio", "topic", "")
	add("lcsh", "Long Lake", "place", "PatternHeadingH1145.5")
	add("lcsh", "History", "topic", "TopicSubdivisions PatternHeadingH1095")
	add("lcsh", "Law and legislation", "topic", "TopicSubdivisions SubdivideGeographically")
	add("lcsh", "Family", "topic", "TopicSubdivisions PatternHeadingH1110")
	add("lcsh", "Maps", "genre", "GenreFormSubdivisions")
	add("lcsh", "Flying things", "topic", "").Reference = true
	add("lcnaf", "Doe, Jane", "person", "")
	add("lcnaf", "Ohio", "place", "")
	kent := add("lcnaf", "Kent (Ohio)", "place", "")
	form := add("lcnaf", "Ohio--Kent", "place", "")
	form.ID, form.SubdivisionOnly = kent.ID+"-781", true
	store := must(index.FromRecords(records))
	defer store.Close()
	view := must(store.View())
	defer view.Close()
	if got := must(check.New(view, reconcile.Balanced).Value(t.Context(), field, "Kites--Ohio--Law and legislation")); got.Suggestion != "Kites--Law and legislation--Ohio" {
		t.Errorf("the checker suggests no other order: %+v", got)
	}
	for text, want := range map[string]string{
		"Kites--Ohio--Kent--History--19th century--Maps": "",
		"Wind--19th century--Ohio":                       "",
		"Wind--Law and legislation--Ohio":                "",
		"Kites--Lore of the sea":                         "",
		"Doe, Jane--Family":                              "",
		"Kites--Family":                                  "",
		"Unheard of--Blue":                               "",
		"History--Ohio":                                  "error not-a-heading ",
		"Flying things--History":                         "error not-a-heading ",
		"Kites--Blue ones":                               "error unknown-subdivision ",
		"Kites--Kent (Ohio)--History":                    "error indirect-place Kites--Ohio--Kent--History",
		"Kites--Ohio--Kent (Ohio)":                       "error indirect-place Kites--Ohio--Kent",
		"Kites--Ohio--Law and legislation--Maps":         "warning subdivision-order Kites--Law and legislation--Ohio--Maps",
		"Kites--19th century--Ohio":                      "warning subdivision-order ",
		"Kites--Ohio--Smallville":                        "warning subdivision-use ",
		"Wind--Ohio":                                     "warning subdivision-use ",
		"Long Lake--Family":                              "warning subdivision-use ",
	} {
		got := ""
		for _, f := range must(subdivide.Check(view, field, text)).Faults {
			got += fmt.Sprint(f.Severity, " ", f.Rule, " ", f.Suggestion)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
	if codes := must(subdivide.Check(view, field, "Kites--Ohio--Kent--History--19th century--Maps")).Codes; string(codes) != "\x00zzxyv" {
		t.Errorf("%q", codes)
	}
}

func TestCheck_FaultsNothingThatLCHasEstablished(t *testing.T) {
	names, _ := filepath.Glob(testenv.Shared(t, "data", "authorities", "lcsh") + "/marc-5000*")
	file := must(os.Open(names[0]))
	defer file.Close()
	dir := t.TempDir()
	must(index.Load(t.Context(), dir, []dump.Input{{Reader: file}}, index.LoadOptions{}))
	store := must(index.Open(t.Context(), dir, index.OpenOptions{}))
	defer store.Close()
	view := must(store.View())
	defer view.Close()
	checked := 0
	for ref := range index.Ref(view.Snapshot("lcsh").Manifest().Records) {
		if r := must(view.Snapshot("lcsh").Read(ref)); !r.SubdivisionOnly && !r.Reference {
			if checked++; must(subdivide.Check(view, field, r.Heading)).Faults != nil {
				t.Error(r.Heading)
			}
		}
	}
	if checked < 4900 {
		t.Error(checked)
	}
}
