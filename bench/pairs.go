package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// itemYear ends the title in the column "context".
var itemYear = regexp.MustCompile(` *\((\d{4})\)$`)

// readPairs takes each file's distinct strings from a folder of labelled pairs, with the title and year of their items.
func readPairs(dir string) (queries []query, err error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.tsv"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s has no .tsv files", dir)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		lines := strings.Split(strings.TrimRight(string(text), "\r\n"), "\n")
		header, seen := strings.Fields(lines[0]), map[string]bool{}
		for _, line := range lines[1:] {
			cells := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
			cell := func(name string) string {
				if at := slices.Index(header, name); at >= 0 && at < len(cells) {
					return cells[at]
				}
				return ""
			}
			q := query{text: cell("query"), title: cell("context")}
			if m := itemYear.FindStringSubmatch(q.title); m != nil {
				q.title, q.year = strings.TrimSuffix(q.title, m[0]), m[1]
			}
			if !seen[q.text] {
				queries, seen[q.text] = append(queries, q), true
			}
		}
	}
	return queries, err
}

// measurePairs asks LC/NAF alone, as OpenRefine would for a column of creators.
func measurePairs(ctx context.Context, o options) error {
	queries, err := readPairs(o.pairs)
	if err != nil {
		return err
	}
	return withServer(ctx, o, func(c client) error {
		_, rate, err := c.reconcileAll(ctx, "/reconcile/lcnaf", queries)
		report("real strings, batches of 50", "%d strings, %.0f a second", len(queries), rate)
		return err
	})
}
