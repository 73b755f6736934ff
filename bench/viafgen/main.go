// Command viafgen writes a shuffled, gzipped file of invented clusters in the shape of VIAF's dump.
//
//	go run ./bench/viafgen -clusters 3000000 > viaf.nt.gz
package main

import (
	"cmp"
	"flag"
	"log"
	"os"

	"github.com/klauspost/compress/gzip"

	"authrecon/internal/invented"
)

func main() {
	clusters := flag.Uint("clusters", 200_000, "how many clusters to write")
	seed := flag.Uint64("seed", 1, "decides the order of the lines")
	flag.Parse()
	log.SetFlags(0)
	out, err := gzip.NewWriterLevel(os.Stdout, gzip.BestSpeed)
	if err == nil {
		err = cmp.Or(invented.WriteVIAF(out, int(*clusters), *seed), out.Close())
	}
	if err != nil {
		log.Fatal(err)
	}
}
