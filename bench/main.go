// Command bench measures a built authrecon on any dump, as docs/performance.md reports it.
//
//	go run ./bench -data DIR [-queries queries.tsv] [DUMP...]
//
// With dumps, it loads them into DIR beside a run of gzip -t. It then starts a
// server on loopback and times it from outside.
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
	binary, data, queries string
	dumps                 []string
}

func main() {
	var o options
	flag.StringVar(&o.binary, "bin", "authrecon", "the program to measure")
	flag.StringVar(&o.data, "data", "", "the data folder")
	flag.StringVar(&o.queries, "queries", "", "rows of form, query and id, tab-separated (default: made from the loaded names)")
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
	queries, err := prepareQueries(ctx, o)
	if err != nil {
		return err
	}
	return measureServer(ctx, o, queries)
}

func report(name, format string, args ...any) {
	fmt.Printf("%-34s %s\n", name, fmt.Sprintf(format, args...))
}
