package index

import (
	"cmp"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Fatalf("got the error %v, want one with %q", err, word)
		}
	}
}

func person(id, heading string, variants ...string) *authorities.Record {
	return &authorities.Record{Authority: authorities.LCNAF, ID: id, Heading: heading, Type: authorities.Person, Variants: variants}
}

func byID(records []*authorities.Record) []*authorities.Record {
	return slices.SortedFunc(slices.Values(records), func(a, b *authorities.Record) int { return cmp.Compare(a.ID, b.ID) })
}

// loadRecords is Load without a reader.
func loadRecords(t testing.TB, dir string, options LoadOptions, records ...*authorities.Record) ([]Manifest, error) {
	return load(t.Context(), dir, options, func(l *loader) error {
		for _, r := range byID(records) {
			if err := l.store("", r); err != nil {
				return err
			}
		}
		return nil
	})
}

func mustLoad(t testing.TB, dir string, records ...*authorities.Record) Manifest {
	t.Helper()
	return must(loadRecords(t, dir, LoadOptions{Force: true}, records...))[0]
}

func mustUpdate(t testing.TB, dir string, records ...*authorities.Record) Manifest {
	t.Helper()
	return must(loadRecords(t, dir, LoadOptions{Update: true}, records...))[0]
}

func mustOpen(t testing.TB, dir string, options OpenOptions) *Store {
	t.Helper()
	store, err := Open(t.Context(), dir, options)
	check(t, err)
	t.Cleanup(store.Close)
	return store
}

func viewOf(t testing.TB, store *Store) *View {
	t.Helper()
	view, err := store.View()
	check(t, err)
	t.Cleanup(view.Close)
	return view
}

func openView(t testing.TB, dir string) *View {
	t.Helper()
	return viewOf(t, mustOpen(t, dir, OpenOptions{}))
}

// idsWith lists the ids of the records that have the keys, sorted.
func idsWith(s *Snapshot, keys ...Key) []string {
	var ids []string
	for _, r := range must(s.Records(1<<20, keys...)) {
		ids = append(ids, r.ID)
	}
	slices.Sort(ids)
	return ids
}

func snapshotDirs(dir string) []string {
	return must(filepath.Glob(filepath.Join(dir, folder.SnapshotsDir, "*")))
}

// listing describes every file of a store but its lock.
func listing(dir string) (files []string) {
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, _ error) error {
		if info := must(entry.Info()); !info.IsDir() && filepath.Ext(path) != ".lock" {
			files = append(files, fmt.Sprint(path, info.Size(), info.ModTime()))
		}
		return nil
	})
	return files
}

func rewrite(t testing.TB, path string, change func([]byte) []byte) {
	t.Helper()
	data := change(must(os.ReadFile(path)))
	check(t, os.Remove(path)) // it may be shared with another snapshot
	check(t, os.WriteFile(path, data, 0o644))
}

// namesDump is an LC dump of people called surname.
func namesDump(surname string, count int) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, `# BEGIN /authorities/names/n%08[1]d
<http://id.loc.gov/authorities/names/n%08[1]d> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.loc.gov/mads/rdf/v1#PersonalName> .
<http://id.loc.gov/authorities/names/n%08[1]d> <http://www.loc.gov/mads/rdf/v1#authoritativeLabel> "%[2]s, Ann, %[3]d-" .
# END /authorities/names/n%08[1]d
`, i+1, surname, 1000+i)
	}
	return b.String()
}

func inputs(texts ...string) (all []dump.Input) {
	for i, text := range texts {
		all = append(all, dump.Input{Name: fmt.Sprintf("file%d.nt.gz", i+1), Reader: strings.NewReader(text)})
	}
	return all
}

// invent makes records from so few letters that starts, words and whole forms are widely shared.
func invent(rng *rand.Rand, count int) []*authorities.Record {
	word := func() string {
		var b strings.Builder
		for range 1 + rng.IntN(5) {
			b.WriteString([]string{"a", "a", "b", "c", "ж", "з"}[rng.IntN(6)])
		}
		return b.String()
	}
	form := func() string {
		switch rng.IntN(8) {
		case 0:
			return []string{"ab, c", "abc"}[rng.IntN(2)]
		case 1:
			return word() + "--" + word()
		}
		return word() + ", " + word() + []string{"", " " + word()}[rng.IntN(2)]
	}
	types := []authorities.Type{authorities.Person, authorities.Person, authorities.Corporate, authorities.Topic, ""}
	records := make([]*authorities.Record, count)
	for i := range records {
		r := person(fmt.Sprintf("n%08d", i), form())
		r.Type, r.SubdivisionOnly = types[rng.IntN(len(types))], rng.IntN(20) == 0
		for range rng.IntN(3) {
			r.Variants = append(r.Variants, form())
		}
		records[i] = r
	}
	return records
}
