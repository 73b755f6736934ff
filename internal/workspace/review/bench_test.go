package review

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkLargeJob has 100,000 distinct values. Each opening is as after a restart, with nothing in memory.
func BenchmarkLargeJob(b *testing.B) {
	const values = 100_000
	var export strings.Builder
	export.WriteString("Title,Date,Subject\n")
	for i := range values {
		fmt.Fprintf(&export, "Photograph %d of the harbour,%d,Harbour survey box %d\n", i, 1900+i%100, i)
	}
	p := newDesk(b, b.TempDir(), testRecords()).startJob(b.Context(), b, "harbour", export.String())
	view, mark := viewOf(b, p.Desk), p.status.Mark
	open := func(b *testing.B) {
		for b.Loop() {
			p.recent = nil
			check(b, json.NewEncoder(io.Discard).Encode(must(p.Status(p.ctx, p.job, p.person, Mark{}))(b)))
			check(b, p.WriteList(p.ctx, io.Discard, p.job))
			must(p.Evidence(p.ctx, view, p.job, mark.Matching, 0))(b)
		}
	}
	decide := func(b *testing.B) {
		var times []time.Duration
		for mark = must(p.Status(p.ctx, p.job, p.person, mark))(b).Mark; b.Loop(); {
			began := time.Now()
			must(p.Decide(p.ctx, p.job, p.person, Request{Seen: mark, AcceptLoss: true, Answers: []Answers{{[]int{len(times) * 97 % values}, "sh00000001"}}}))(b)
			mark = must(p.Status(p.ctx, p.job, p.person, mark))(b).Mark
			times = append(times, time.Since(began))
		}
		slices.Sort(times)
		b.ReportMetric(times[len(times)*99/100].Seconds()*1000, "p99-ms")
	}
	b.Run("Open", open)
	b.Run("Decide", decide)
	all := make([]int, values)
	for i := range all {
		all[i] = i
	}
	must(p.Decide(p.ctx, p.job, p.person, Request{Seen: mark, Answers: []Answers{{all, "keep"}}}))(b)
	b.Run("OpenAllDecided", open)
	b.Run("DecideAllDecided", decide)
}
