package suggest

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/index"
)

var benchStore = flag.String("store", "", "the data `folder` to measure (default: a few thousand invented names)")

func benchView(b *testing.B) *index.View {
	if *benchStore == "" {
		return viewOf(b, append(catalogue(), crowd()[100:]...))
	}
	view := storedView(b, *benchStore)
	if _, err := view.Scope(""); err != nil {
		b.Fatal(err)
	}
	return view
}

// BenchmarkComplete types the first 1 to 12 characters of random headings.
func BenchmarkComplete(b *testing.B) {
	view, rng := benchView(b), rand.New(rand.NewPCG(1, 1))
	headings := make([]string, 5000)
	for i := range headings {
		s := view.Snapshots()[i%len(view.Snapshots())]
		r, err := s.Read(index.Ref(rng.Int64N(s.Manifest().Records)))
		if err != nil {
			b.Fatal(err)
		}
		headings[i] = r.Heading
	}
	asIs := func(heading string) string { return heading }
	for _, test := range []struct {
		name  string
		spell func(string) string
		types []authorities.Type
	}{
		{"Heading", asIs, nil},
		{"Persons", asIs, []authorities.Type{authorities.Person}},
		{"Meetings", asIs, []authorities.Type{authorities.Meeting}},
		{"DirectOrder", directOrder, nil},
		{"Slip", exchangeLetters, nil},
	} {
		b.Run(test.name, func(b *testing.B) {
			var times []time.Duration
			for b.Loop() {
				letters, prefix := []rune(test.spell(headings[len(times)%len(headings)])), time.Now()
				text := string(letters[:min(1+len(times)%12, len(letters))])
				if _, err := Complete(b.Context(), view, Request{Text: text, Types: test.types}); err != nil {
					b.Fatal(err)
				}
				times = append(times, time.Since(prefix))
			}
			slices.Sort(times)
			b.ReportMetric(float64(times[len(times)/2]), "p50-ns")
			b.ReportMetric(float64(times[len(times)*99/100]), "p99-ns")
		})
	}
}

func directOrder(heading string) string {
	parts := append(strings.Split(heading, ", "), "")
	return strings.TrimSpace(parts[1] + " " + parts[0])
}

func exchangeLetters(heading string) string {
	letters := []rune(heading + "  ")
	letters[1], letters[2] = letters[2], letters[1]
	return string(letters)
}
