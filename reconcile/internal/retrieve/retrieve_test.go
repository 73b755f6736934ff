package retrieve_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/internal/reading"
	"authrecon/reconcile/internal/retrieve"
)

// find searches a file of a few headings among a thousand John Smiths.
func find(ctx context.Context, t *testing.T, text string) ([]retrieve.Found, error) {
	t.Helper()
	var records []*authorities.Record
	add := func(kind authorities.Type, heading string) {
		records = append(records, &authorities.Record{Authority: authorities.LCNAF, ID: fmt.Sprintf("n%08d", len(records)+1), Type: kind, Heading: heading})
	}
	add(authorities.Person, "Quillfeather, William Osbert")
	add(authorities.Corporate, "United States. Bureau of Mines")
	add(authorities.Place, "Athens (Ga.)")
	for year := 1000; year < 2000; year++ {
		add(authorities.Person, fmt.Sprintf("Smith, John, %d-", year))
	}
	store, err := index.FromRecords(records)
	if err != nil {
		t.Fatal(err)
	}
	view, err := store.View()
	if err != nil {
		t.Fatal(err)
	}
	x := retrieve.NewIndex(ctx, view)
	found := retrieve.Find(x, []*index.Snapshot{view.Snapshot(authorities.LCNAF)}, retrieve.Request{Value: reading.NewValue(text)}).Records()
	return found, x.Err()
}

func TestFind_ReachesTheRecordWithinItsBounds(t *testing.T) {
	for text, want := range map[string]string{
		"W. O. Quillfeather":                     "Quillfeather, William Osbert",
		"Quillfaether, William":                  "Quillfeather, William Osbert",
		"Bill Quillfeather":                      "Quillfeather, William Osbert",
		"Dept. of the Interior, Bureau of Mines": "United States. Bureau of Mines",
		"Athens, Georgia":                        "Athens (Ga.)",
		"John Smith, b. 1777":                    "Smith, John, 1777-",
	} {
		found, err := find(t.Context(), t, text)
		if err != nil || len(found) > 100 || !slices.ContainsFunc(found, func(f retrieve.Found) bool { return f.Heading == want }) {
			t.Errorf("%q finds %d records, which should be few and include %q: %v", text, len(found), want, err)
		}
	}
}

func TestFind_SaysThatItLeftRivalsUnread(t *testing.T) {
	for text, want := range map[string]bool{"John Smith": true, "William Quillfeather": false} {
		if found, err := find(t.Context(), t, text); err != nil || len(found) == 0 || found[0].File.Crowded != want {
			t.Errorf("%q should be found with Crowded %v: %v", text, want, err)
		}
	}
}

func TestFind_KeepsWhyItStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if found, err := find(ctx, t, "John Smith"); len(found) > 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d records and %v", len(found), err)
	}
}
