package reconcile_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"authrecon/authorities"
	"authrecon/fixtures"
	"authrecon/index"
	"authrecon/reconcile"
)

func ExampleMatcher_Match() {
	// index.Open gives the store that "authrecon load" has filled. This one holds the starter set.
	records, err := authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))
	if err != nil {
		log.Fatal(err)
	}
	store, err := index.FromRecords(records)
	if err != nil {
		log.Fatal(err)
	}
	view, err := store.View()
	if err != nil {
		log.Fatal(err)
	}
	found, err := reconcile.New(view, reconcile.Balanced).Match(context.Background(), reconcile.Query{Text: "Dr. Mark Twain", Title: "Roughing it"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found[0].Match, found[0].Heading, found[0].ID)
	view.Close()
	store.Close()
	// Output: true Twain, Mark, 1835-1910 n79021164
}
