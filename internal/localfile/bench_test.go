package localfile

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/index"
)

var storeFlag = flag.String("store", "", "a data `folder` with LC/NAF, for BenchmarkCheck")

const benchRecords = 100_000

// fill establishes people, and one body in five, each with a variant and a source.
func (l *library) fill(surnames, forenames []string) []string {
	random, taken := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	var drafts []Draft
	for len(drafts) < benchRecords {
		surname, forename := surnames[random.IntN(len(surnames))], forenames[random.IntN(len(forenames))]
		d := Draft{Heading: surname + ", " + forename, Type: authorities.Person, Variants: []string{forename + " " + surname}}
		if len(drafts)%5 == 0 {
			d.Heading = forename + " " + surname + []string{" Club", " Lumber Company", " Memorial Library"}[random.IntN(3)]
			d.Type, d.Variants = authorities.Corporate, []string{"The " + d.Heading}
		}
		d.Sources = []string{fmt.Sprintf("Views of %s, %d (as photographer)", surnames[random.IntN(len(surnames))], 1880+random.IntN(120))}
		if key := conflictKey(d.Heading); !taken[key] && checkHeading(d.Heading) == nil {
			taken[key], drafts = true, append(drafts, d)
		}
	}
	ids, err := l.Establish(ctx, "", drafts...)
	must(l.t, err)
	return ids
}

func invented(n int) (words []string) {
	for i := range n {
		word := ""
		for rest := i + 400; rest > 0; rest /= 20 {
			word += strings.Fields("ba de fi go hu ka le mi no pu ra se ti vo wu ya ze an el or")[rest%20]
		}
		words = append(words, strings.ToUpper(word[:1])+word[1:])
	}
	return words
}

// BenchmarkEdit times an edit until a search finds it: just after the index was written whole, and when that is due again.
func BenchmarkEdit(b *testing.B) {
	l := newLibrary(b)
	ids, edits := l.fill(invented(20_000), invented(500)), 0
	edit := func(b *testing.B) {
		for b.Loop() {
			edits++
			heading := fmt.Sprintf("Quillfeather Club No. %d", edits)
			must(b, l.Edit(ctx, "", ids[edits], 0, func(d *Draft) { d.Heading, d.Type = heading, authorities.Corporate }))
			if l.matched(heading) != ids[edits] {
				b.Fatalf("%q is not found", heading)
			}
		}
	}
	b.Run("fresh", edit)
	must(b, l.Withdraw(ctx, "", ids[len(ids)-compactFrom:]...))
	b.Run("before compacting", edit)
	b.Run("search on the page", func(b *testing.B) {
		for b.Loop() {
			_, _, err := l.Search(ctx, Search{Text: "quill", Limit: 50})
			must(b, err)
		}
	})
	b.Run("whole index", func(b *testing.B) {
		for b.Loop() {
			must(b, os.RemoveAll(filepath.Join(l.dir(), "local-index")))
			must(b, l.publish(ctx))
		}
	})
}

// BenchmarkCheck gives the local records the surnames and forenames of the store's people, as often as those have them.
func BenchmarkCheck(b *testing.B) {
	if *storeFlag == "" {
		b.Skip("skipped: name a data folder with -store")
	}
	dir := b.TempDir()
	for _, name := range []string{"current.json", "snapshots"} {
		from, err := filepath.Abs(filepath.Join(*storeFlag, name))
		must(b, errors.Join(err, os.Symlink(from, filepath.Join(dir, name))))
	}
	l := openLibrary(b, dir)
	defer l.close()
	var surnames, forenames []string
	l.inView(func(view *index.View) {
		must(b, view.Snapshot(authorities.LCNAF).Each(ctx, func(r *authorities.Record) error {
			if parts := strings.Split(r.Heading, ", "); r.Type == authorities.Person && len(parts) > 1 && !strings.ContainsAny(parts[1], "(0123456789") {
				surnames, forenames = append(surnames, strings.Clone(parts[0])), append(forenames, strings.Clone(parts[1]))
			}
			return nil
		}))
	})
	l.fill(surnames, forenames)
	check := func(b *testing.B, forget string) {
		for b.Loop() {
			must(b, l.write(ctx, "", func(t *tables) error { return t.set(forget, "") }))
			_, err := l.Check(ctx, CheckOptions{All: true})
			must(b, err)
		}
		l.inView(func(view *index.View) {
			for unit, duplicates := range map[string]bool{"proposals": false, "duplicates": true} {
				_, total, err := l.Proposals(ctx, view, duplicates, 0, 0)
				must(b, err)
				b.ReportMetric(float64(total), unit)
			}
		})
	}
	b.Run("first, with the search for duplicates", func(b *testing.B) { check(b, checkedStamp) })
	b.Run("after an update", func(b *testing.B) { check(b, checkedData) })
}
