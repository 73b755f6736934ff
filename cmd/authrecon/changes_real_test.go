//go:build !race

package main

import (
	"compress/bzip2"
	"encoding/csv"
	"encoding/json"
	"html"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"authrecon/internal/testenv"
	"authrecon/internal/wire"
)

func readTable(r io.Reader, comma rune) [][]string {
	table := csv.NewReader(r)
	table.Comma, table.LazyQuotes = comma, true
	return must(table.ReadAll())[1:]
}

// LCSH of 2021 is brought up to 2023 by LC's own lists.
func TestChanges_RealOnesOfLCSH(t *testing.T) {
	k, before := newKeeper(t), map[string]lcRecord{}
	holders := map[string][]string{}
	table := must(os.ReadFile(testenv.Shared(t, "data", "authorities", "lcsh", "table-lcsh-2021.csv.bz2")))
	lists := must(os.ReadFile(testenv.Shared(t, "data", "feeds", "lcsh-changes-2021-2023.tsv")))
	changes := readTable(strings.NewReader(string(lists)), '\t')
	for _, row := range readTable(bzip2.NewReader(strings.NewReader(string(table))), ',') {
		if id := filepath.Base(row[0]); strings.HasPrefix(id, "sh") {
			before[id] = lcRecord{heading: html.UnescapeString(row[1])}
			holders[before[id].heading] = append(holders[before[id].heading], id)
		}
	}
	after, export := map[string]lcRecord{}, [][]string{{"Title", "Subject"}}
	for _, c := range changes {
		id, kind, old, successors := c[1], c[2], c[3], strings.FieldsFunc(c[6], func(r rune) bool { return strings.ContainsRune(" ,;|", r) })
		if _, again := after[id]; before[id].heading != old && !again || old == c[4] {
			continue
		} else if !again {
			export = append(export, []string{id, old})
		}
		if after[id] = (lcRecord{heading: c[4]}); kind == "cancelled" {
			after[id] = lcRecord{old, true, successors}
		}
	}
	k.want(0, "", "load", k.save("2021.nt", dumpOf(before), 900))
	k.want(0, "", "load", "--update", k.save("2023.nt", dumpOf(after), 1))
	var text strings.Builder
	must(0, csv.NewWriter(&text).WriteAll(export))
	path := k.save("ours.csv", text.String(), 0)

	var reported wire.Changes
	must(0, json.Unmarshal([]byte(k.want(0, "", "changes", "--json", "--separator", "none", path)), &reported))
	unreported, kinds := maps.Clone(after), map[string]int{}
	for _, c := range reported.Changes {
		delete(unreported, c.ID)
		kinds[c.Kind]++
	}
	if len(unreported) > 0 || len(export) < 900 {
		t.Errorf("of %d, these were not reported: %v", len(after), unreported)
	}
	cleaned := 0
	for _, row := range readTable(strings.NewReader(k.want(0, "", "clean", "--no-links", "--separator", "none", "-o", "-", path)), ',') {
		old, now := before[row[0]].heading, after[row[0]]
		if len(now.successors) == 1 {
			if next, changed := after[now.successors[0]]; changed {
				now = next
			} else if next, known := before[now.successors[0]]; known {
				now = next
			}
		}
		switch {
		case !now.cancelled && row[1] == now.heading:
			cleaned++
		case row[1] == old && slices.ContainsFunc(holders[old], func(id string) bool { return after[id].heading == "" }):
			t.Logf("%q stays: the table, which marks no subdivisions, has it as another record's heading", old)
		case !now.cancelled:
			t.Errorf("%q became %q, and not %q", old, row[1], now.heading)
		case len(now.successors) > 1 && row[1] != old:
			t.Errorf("%q was split, and became %q", old, row[1])
		}
	}
	t.Logf("%d changes apply, %d one to one; reported: %v", len(after), cleaned, kinds)
}
