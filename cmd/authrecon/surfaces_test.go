package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"authrecon/api"
	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/fixtures"
	"authrecon/internal/wire"
	"authrecon/reconcile/clean"
)

// typedForms has each name of the starter set in the ways that people type it.
func typedForms(t *testing.T) (values []string) {
	records, err := authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range records {
		if r.Authority == authorities.LCSH {
			continue // a column of creators is not sought there
		}
		p := headings.ParsePersonHeading(r.Heading)
		if values = append(values, r.Forms()...); r.Type == authorities.Person && p.Forenames != "" {
			direct := p.Forenames + " " + p.Surname
			values = append(values, direct, "Dr. "+direct, strings.ToUpper(direct), direct+", sculptor", p.Surname, p.Surname+"x, "+p.Forenames, r.Heading+", editor.")
		}
	}
	return values
}

func TestSurfaces_Agree(t *testing.T) {
	a := &app{dataFlag: t.TempDir(), stderr: new(bytes.Buffer)}
	store, err := a.openStore(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	handler, err := api.New(store, api.Options{})
	if err != nil {
		t.Fatal(err)
	}
	get := func(path string, query url.Values, into any) {
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://localhost"+path+"?"+query.Encode(), nil))
		if err := json.Unmarshal(reply.Body.Bytes(), into); err != nil || reply.Code != http.StatusOK {
			t.Fatal(path, query, reply.Body)
		}
	}
	command := func(stdin string, args ...string) *bytes.Buffer {
		var stdout, stderr bytes.Buffer
		if run(t.Context(), append([]string{"--data", a.dataFlag}, args...), strings.NewReader(stdin), &stdout, &stderr) != 0 {
			t.Fatal(&stderr)
		}
		return &stdout
	}
	values := typedForms(t)
	var export strings.Builder
	table := csv.NewWriter(&export)
	_ = table.Write([]string{"Id", "Creator"})
	for _, value := range values {
		_ = table.Write([]string{"1", value})
	}
	table.Flush()
	rows, err := csv.NewReader(command(export.String(), "clean", "--separator", "none", "-o", "-", "-")).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	answers, matches := json.NewDecoder(command("", append([]string{"match", "--json", "--type", "name", "--"}, values...)...)), 0
	for i, value := range values {
		var typed, native wire.Answer
		if err := answers.Decode(&typed); err != nil {
			t.Fatal(err)
		}
		query, _ := json.Marshal(value)
		get("/v1/match", url.Values{"q": {value}, "type": {"name"}}, &native)
		var raw map[string]struct {
			Result []struct {
				ID    string
				Score float64
				Match bool
			}
		}
		get("/reconcile", url.Values{"queries": {`{"q":{"type":"name","query":` + string(query) + `}}`}}, &raw)
		if len(native.Candidates) != len(typed.Candidates) || len(raw["q"].Result) != len(typed.Candidates) {
			t.Fatalf("%q: the numbers of candidates differ", value)
		}
		for n, want := range typed.Candidates {
			if x, y := native.Candidates[n], raw["q"].Result[n]; x.ID != want.ID || y.ID != want.ID || x.Score != want.Score || y.Score != want.Score || x.Match != want.Match || y.Match != want.Match {
				t.Errorf("%q: the command gives %+v, the API %+v, OpenRefine %+v", value, want, x, y)
			}
		}
		// Cleaning may hold a match back because it would lose something, but never links elsewhere.
		if uri, status := rows[i+1][2], clean.Status(rows[i+1][5]); len(typed.Candidates) > 0 && typed.Candidates[0].Match {
			if matches++; uri != typed.Candidates[0].URI && status != clean.Review {
				t.Errorf("%q matches %s, and cleaning gives %q", value, typed.Candidates[0].URI, rows[i+1])
			}
		} else if status == clean.Matched && (len(typed.Candidates) == 0 || uri != typed.Candidates[0].URI) {
			t.Errorf("%q has no match, and cleaning gives %q", value, rows[i+1])
		}
	}
	if matches < 200 {
		t.Errorf("only %d of %d values match", matches, len(values))
	}
}
