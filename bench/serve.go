package main

import (
	"context"
	"errors"
	"net"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"authrecon/authorities/headings"
)

// withServer starts a server for one measurement, and says afterwards what it cost.
func withServer(ctx context.Context, o options, measure func(client) error) error {
	if err := o.coolDown(); err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	c, server, err := start(ctx, o)
	if err == nil {
		err = measure(c)
	}
	if stop(); server != nil {
		_ = server.Wait() // it was stopped
	}
	if err == nil {
		report("the server, in all", "%.1f s of CPU, %d MB read from disk", processorTime(server.ProcessState).Seconds(), bytesRead(server.ProcessState)/1e6)
	}
	return err
}

// coldQueries is few enough that the last of them still find most of the store unread.
const coldQueries = 2000

func measureServer(ctx context.Context, o options) (err error) {
	var queries []query
	if o.queries != "" {
		queries, err = readQueries(o.queries)
	} else {
		queries, err = queriesFrom(ctx, o.data)
	}
	if err != nil {
		return err
	}
	measures := []func(context.Context, client, []query) error{measureBatches, measureSingles, measureSuggest, measureHeap, grade}
	if !o.cold {
		return withServer(ctx, o, func(c client) (err error) {
			for i := 0; i < len(measures) && err == nil; i++ {
				err = measures[i](ctx, c, queries)
			}
			return err
		})
	}
	// Each has a server of its own, or it would find what the one before had read.
	for _, measure := range measures[:3] {
		if err := withServer(ctx, o, func(c client) error { return measure(ctx, c, queries[:min(len(queries), coldQueries)]) }); err != nil {
			return err
		}
	}
	return nil
}

func measureHeap(ctx context.Context, c client, _ []query) error {
	heap, err := c.metric(ctx, "go_memstats_heap_sys_bytes")
	report("server heap, at its largest", "%.0f MB", heap/1e6)
	return err
}

func start(ctx context.Context, o options) (client, *exec.Cmd, error) {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	address := free.Addr().String()
	if err := free.Close(); err != nil {
		return "", nil, err
	}
	server := exec.CommandContext(ctx, o.binary, "--data", o.data, "serve", "--addr", address)
	// Where a process cannot be interrupted, it is killed after the delay.
	server.Cancel, server.WaitDelay = func() error { return server.Process.Signal(os.Interrupt) }, 5*time.Second
	began := time.Now()
	if err := server.Start(); err != nil {
		return "", nil, err
	}
	c := client("http://" + address)
	for time.Since(began) < time.Minute && ctx.Err() == nil {
		if _, err := c.get(ctx, "/readyz"); err == nil {
			report("start until ready", "%.2f s", time.Since(began).Seconds())
			return c, server, nil
		}
		time.Sleep(5 * time.Millisecond)
	}
	return "", server, errors.New("the server did not become ready")
}

// measureBatches sends every query once, one batch at a time.
func measureBatches(ctx context.Context, c client, queries []query) error {
	_, rate, err := c.reconcileAll(ctx, "/reconcile", queries)
	if err == nil {
		report("reconcile, batches of 50", "%.0f queries a second", rate)
	}
	return err
}

// grade comes last, because it looks up the record of every query.
func grade(ctx context.Context, c client, queries []query) error {
	answers, rate, err := c.reconcileAll(ctx, "/reconcile", queries)
	if err != nil {
		return err
	}
	report("the same batches again", "%.0f queries a second", rate)
	for _, form := range forms {
		var all, first, surname, matched float64
		for i, q := range queries {
			if q.form != form {
				continue
			}
			heading, err := c.heading(ctx, q.id)
			if err != nil {
				return err
			}
			all++
			if found := answers[i]; len(found) > 0 {
				first += one(found[0].Name == heading)
				matched += one(found[0].Match)
				surname += one(slices.ContainsFunc(found, func(c candidate) bool { return surnameOf(c.Name) == surnameOf(heading) }))
			}
		}
		report("  "+form, "heading first %.2f%%, surname in five %.2f%%, matched %.2f%%", 100*first/all, 100*surname/all, 100*matched/all)
	}
	return nil
}

func one(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func surnameOf(heading string) string {
	surname, _, _ := strings.Cut(heading, ",")
	return headings.Key(surname)
}

func measureSingles(ctx context.Context, c client, queries []query) error {
	times := map[string][]time.Duration{}
	for i, q := range queries {
		_, took, err := c.ask(ctx, "/reconcile", queries[i:i+1])
		if err != nil {
			return err
		}
		times[q.form] = append(times[q.form], took)
	}
	for _, form := range forms {
		reportTimes("one query, "+form, times[form])
	}
	return nil
}

// measureSuggest types the first twelve characters of some of the queries.
func measureSuggest(ctx context.Context, c client, queries []query) error {
	var times []time.Duration
	for _, q := range queries[:min(len(queries), 1000)] {
		text := []rune(q.text)
		for n := 1; n <= min(len(text), 12); n++ {
			began := time.Now()
			if _, err := c.get(ctx, "/v1/suggest?q="+url.QueryEscape(string(text[:n]))); err != nil {
				return err
			}
			times = append(times, time.Since(began))
		}
	}
	reportTimes("suggest, 1 to 12 characters", times)
	return nil
}

func reportTimes(name string, times []time.Duration) {
	if len(times) == 0 {
		return
	}
	slices.Sort(times)
	at := func(share int) float64 { return times[(len(times)-1)*share/100].Seconds() * 1000 }
	report(name, "median %.2f ms, 99th percentile %.2f ms", at(50), at(99))
}
