package index

import (
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index/internal/engine"
)

var benchStore = flag.String("store", "", "the data `folder` to measure (default: 50,000 invented names)")

func inventedNames() []*authorities.Record {
	rng := rand.New(rand.NewPCG(1, 1))
	popular := rand.NewZipf(rng, 1.1, 10, 200_000)
	name := func() string {
		var letters []byte
		for n := popular.Uint64()*7919 + 100_003; n > 0; n /= 26 {
			letters = append(letters, 'a'+byte(n%26))
		}
		return strings.ToUpper(string(letters[:1])) + string(letters[1:])
	}
	records := make([]*authorities.Record, 50_000)
	for i := range records {
		surname, forename := name(), name()
		records[i] = person(fmt.Sprintf("n%08d", i), fmt.Sprintf("%s, %s, %d-", surname, forename, 1800+rng.IntN(200)), surname+", "+forename[:1]+".")
	}
	return records
}

func benchDir(b *testing.B) string {
	if *benchStore != "" {
		return *benchStore
	}
	dir := b.TempDir()
	mustLoad(b, dir, inventedNames()...)
	return dir
}

func BenchmarkBuild(b *testing.B) {
	records := openView(b, benchDir(b)).Snapshots()[0].stored.parts[0].records
	for b.Loop() {
		check(b, (&engine.Builder{Records: records, Scratch: b.TempDir(), Progress: func(int, int) {}}).Build(b.Context(), io.Discard))
	}
	b.ReportMetric(float64(b.N*records.Count)/b.Elapsed().Seconds(), "records/s")
}

func BenchmarkOpen(b *testing.B) {
	dir := benchDir(b)
	b.ReportAllocs()
	for b.Loop() {
		must(Open(b.Context(), dir, OpenOptions{})).Close()
	}
}

// probe is what the look-ups need of one record.
type probe struct {
	ref                         Ref
	id, form, surname, forename string
}

func BenchmarkSnapshot(b *testing.B) {
	store := mustOpen(b, benchDir(b), OpenOptions{})
	s, rng := viewOf(b, store).Snapshots()[0], rand.New(rand.NewPCG(2, 2))
	probes := make([]probe, 5000)
	for i := range probes {
		ref := Ref(rng.IntN(s.stored.parts[0].records.Count))
		r := must(s.Read(ref))
		words := append(strings.Fields(headings.Key(r.Heading)), "ann", "ann")
		probes[i] = probe{ref, r.ID, headings.Key(r.Heading), words[0], words[1]}
	}
	for _, test := range []struct {
		name string
		run  func(probe)
	}{
		{"View", func(probe) { must(store.View()).Close() }},
		{"Read", func(p probe) { must(s.Read(p.ref)) }},
		{"Record", func(p probe) { must(s.Record(p.id)) }},
		{"CountForm", func(p probe) { must(s.Count(Key{Form, p.form})) }},
		{"CountForename", func(p probe) { must(s.Count(Key{Forename, p.forename})) }},
		{"FindForm", func(p probe) { _, _, _ = s.Find(10, Key{Form, p.form}) }},
		{"FindBothNames", func(p probe) { _, _, _ = s.Find(10, Key{Surname, p.surname}, Key{Forename, p.forename}) }},
		{"Terms50", func(p probe) {
			seen := 0
			check(b, s.Terms(Name, NameTerm(p.surname), func(Term) bool { seen++; return seen < 50 }))
		}},
		{"Near", func(p probe) { must(s.Near(Surname, p.surname)) }},
	} {
		b.Run(test.name, func(b *testing.B) {
			var times []time.Duration
			for b.Loop() {
				start := time.Now()
				test.run(probes[len(times)%len(probes)])
				times = append(times, time.Since(start))
			}
			slices.Sort(times)
			b.ReportMetric(float64(times[len(times)/2]), "p50-ns")
			b.ReportMetric(float64(times[len(times)*99/100]), "p99-ns")
		})
	}
}
