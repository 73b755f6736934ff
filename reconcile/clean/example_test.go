package clean_test

import (
	"context"
	"log"
	"os"
	"strings"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/clean"
)

func ExampleJob_Run() {
	store, err := index.FromRecords([]*authorities.Record{
		{Authority: authorities.LCNAF, ID: "n79021164", Type: authorities.Person, Heading: "Twain, Mark, 1835-1910"},
	})
	if err != nil {
		log.Fatal(err)
	}
	view, err := store.View()
	if err != nil {
		log.Fatal(err)
	}
	export := strings.NewReader("Title,Creator\nRoughing it,Mark Twain\n")
	job, err := clean.Open(context.Background(), clean.File{Data: export, Size: export.Size()}, clean.Options{NoLinks: true})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := job.Run(context.Background(), view, os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Title,Creator
	// Roughing it,"Twain, Mark, 1835-1910"
}
