// Command bench measures a built authrecon on any dump, as docs/performance.md reports it.
//
//	go run ./bench -data DIR [-cold] [-queries queries.tsv | -pairs DIR | -clean FILE...] [DUMP...]
//
// With dumps, it loads them into DIR beside a run of gzip -t. It then starts a
// server on loopback and times it from outside or, with -clean, times the cleaning of exports.
// With -cold, every measurement starts with the store evicted from the system's cache, as after a restart.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
)

type options struct {
	binary, data, queries, pairs string
	dumps, exports               []string
	cold                         bool
}

// coolDown comes before each process that is measured.
func (o options) coolDown() error {
	if !o.cold {
		return nil
	}
	return evict(o.data)
}

func main() {
	var o options
	flag.StringVar(&o.binary, "bin", "authrecon", "the program to measure")
	flag.StringVar(&o.data, "data", "", "the data folder")
	flag.StringVar(&o.queries, "queries", "", "rows of form, query and id, tab-separated (default: made from the loaded names)")
	flag.StringVar(&o.pairs, "pairs", "", "a folder of labelled pairs, whose strings are sent with their titles instead of -queries")
	flag.Func("clean", "an export to clean, instead of sending queries (repeats)", func(path string) error {
		o.exports = append(o.exports, path)
		return nil
	})
	flag.BoolVar(&o.cold, "cold", false, "evict the store's files from the system's cache before each measurement (Linux)")
	flag.Parse()
	o.dumps = flag.Args()
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o)
	if stop(); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, o options) error {
	if o.data == "" {
		return errors.New("name a data folder with -data")
	}
	if len(o.dumps) > 0 {
		if err := measureLoad(ctx, o); err != nil {
			return err
		}
	}
	switch {
	case len(o.exports) > 0:
		return measureClean(ctx, o)
	case o.pairs != "":
		return measurePairs(ctx, o)
	}
	return measureServer(ctx, o)
}

func report(name, format string, args ...any) {
	fmt.Printf("%-34s %s\n", name, fmt.Sprintf(format, args...))
}
