package main

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"

	"authrecon/authorities/marc"
)

// oclc is a stand-in for FAST's publisher. It keeps its files in a keeper's folder.
type oclc struct {
	keeper
	url      string
	headings map[int]string
	obsolete map[int]bool
	// failing is the name of a file that cannot be had.
	failing atomic.Value
}

func newOCLC(k keeper) *oclc {
	o := &oclc{keeper: k, headings: map[int]string{1: "Kites", 2: "Tops", 3: "Hoops"}, obsolete: map[int]bool{}}
	must(0, os.Mkdir(filepath.Join(k.files, "fastChanges"), 0o755))
	files := http.FileServer(http.Dir(k.files))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if path.Base(r.URL.Path) == o.failing.Load() {
			w.WriteHeader(http.StatusInternalServerError)
		} else {
			files.ServeHTTP(w, r)
		}
	}))
	k.Cleanup(server.Close)
	o.url = server.URL
	return o
}

// dump has no dates, like the real N-Triples.
func (o *oclc) dump() (text string) {
	for _, n := range slices.Sorted(maps.Keys(o.headings)) {
		text += fmt.Sprintf(`<http://id.worldcat.org/fast/%[1]d> <http://www.w3.org/2004/02/skos/core#inScheme> <http://id.worldcat.org/fast/ontology/1.0/#facet-Topical> .
<http://id.worldcat.org/fast/%[1]d> <http://www.w3.org/2004/02/skos/core#prefLabel> %[2]q .
<http://id.worldcat.org/fast/%[1]d> <http://www.w3.org/2002/07/owl#deprecated> "%[3]v" .
`, n, o.headings[n], o.obsolete[n])
	}
	return text
}

// issue writes a file of changes. An empty heading makes a record obsolete.
func (o *oclc) issue(family string, days int, changes map[int]string) (path string) {
	var file []byte
	for _, n := range slices.Sorted(maps.Keys(changes)) {
		status := "c"
		if o.headings[n] == "" {
			status = "n"
		} else if changes[n] == "" {
			status = "d"
		}
		o.headings[n], o.obsolete[n] = cmp.Or(changes[n], o.headings[n]), changes[n] == ""
		file = append(file, must(marc.Compose("00000"+status+"z  a2200000n  4500", []marc.Field{
			{Tag: "001", Value: fmt.Sprintf("fst%08d", n)}, {Tag: "150", Ind1: ' ', Ind2: ' ', Subfields: []marc.Subfield{{Code: 'a', Value: o.headings[n]}}},
		}, marc.ISO2709))...)
	}
	return o.save("fastChanges/"+family+"Changes"+daysAgo(days)+".mrc", string(file), 0)
}

func (o *oclc) wantEqual() {
	o.Helper()
	var ids []string
	for _, n := range slices.Sorted(maps.Keys(o.headings)) {
		ids = append(ids, fmt.Sprintf("fst%08d", n))
	}
	fresh := newKeeper(o.T)
	fresh.want(0, "", "load", fresh.save("fast.nt", o.dump(), 0))
	if diff := gocmp.Diff(fresh.holdings(ids), o.holdings(ids)); diff != "" {
		o.Error(diff)
	}
}

func TestSync_AnyHistoryOfFASTEndsAsAFreshLoadWould(t *testing.T) {
	forSeeds(t, func(k keeper, rng *rand.Rand) {
		o, now := newOCLC(k), 200
		k.want(0, "", "load", k.save("fast.nt", o.dump(), 0))
		// added has the day on which each record came.
		added, files := map[string]string{}, []string{""}
		issue := func() {
			now -= 1 + rng.IntN(9)
			n := len(o.headings) + 1
			added[fmt.Sprintf("fst%08d", n)] = daysAgo(now)
			changes := map[int]string{n: fmt.Sprint("Game ", n), 1 + rng.IntN(2): fmt.Sprint("Toy ", now)}
			if n > 4 && rng.IntN(3) == 0 {
				changes[n-1] = ""
			}
			files = append(files, filepath.Base(o.issue([]string{"FAST", "FORM"}[rng.IntN(2)], now, changes)))
		}
		issue()
		for range 12 {
			switch rng.IntN(5) {
			case 0, 1:
				issue()
			case 2:
				// A renewed dump has changes that no file has.
				o.headings[1+rng.IntN(2)] = fmt.Sprint("Plaything ", rng.Int())
				k.want(0, "", "load", k.save("fast.nt", o.dump(), 0))
			default:
				o.failing.Store(files[rng.IntN(len(files))])
				k.try(k.Context(), "sync", "--mirror", o.url, "--pause", "50us")
			}
			currentTo := k.status("fast").CurrentTo.Format(time.DateOnly)
			for id, day := range added {
				if day <= currentTo && k.holdings([]string{id}) == nil {
					k.Fatalf("it is current to %s, but lacks %s of %s", currentTo, id, day)
				}
			}
		}
		o.failing.Store("")
		k.sync(0, "", o.url)
		o.wantEqual()
		k.sync(0, "no changes since "+daysAgo(now), o.url)
	})
}

func TestSync_AFileOfChangesThatComesLateUndoesNoLaterOne(t *testing.T) {
	o := newOCLC(newKeeper(t))
	o.want(0, "", "load", o.save("fast.nt", o.dump(), 0))
	late := o.issue("FORM", 20, map[int]string{1: "Kites, first", 2: "Spinning tops"})
	o.issue("FAST", 10, map[int]string{1: "Kites, second"})
	must(0, os.Rename(late, late+".hidden"))
	o.sync(0, "1 changed", o.url)
	must(0, os.Rename(late+".hidden", late))
	o.sync(0, "current to "+daysAgo(10), o.url)
	o.wantEqual()
}

func TestSync_TheDateOfARenewedDumpDecidesWhereItsRecordsCannot(t *testing.T) {
	o := newOCLC(newKeeper(t))
	o.issue("FAST", 50, map[int]string{1: "Kites, first"})
	o.headings[1] = "Kites, second"
	o.save("FASTAll.nt.zip", o.dump(), 30)
	o.issue("FORM", 10, map[int]string{2: "Spinning tops"})
	o.want(0, "3 records", "fetch", "--mirror", o.url, "fast")
	o.sync(0, "older than the loaded dump", o.url)
	o.wantEqual()
}

func TestLoad_AppliesSavedFilesOfChangesInOrderAndNotOverANewerDump(t *testing.T) {
	o := newOCLC(newKeeper(t))
	old := o.issue("FAST", 50, map[int]string{1: "Kites, first", 4: "Marbles"})
	o.headings[1] = "Kites, second"
	o.want(0, "", "load", o.save("fast.nt", o.dump(), 0))
	o.issue("FORM", 20, map[int]string{2: "Tops, first", 5: "Jacks"})
	o.issue("FAST", 10, map[int]string{2: "Tops, second"})
	o.want(0, filepath.Base(old)+" is older", "load", "--update", filepath.Join(o.files, "fastChanges", "*.mrc"))
	o.wantEqual()
	if o.want(0, "", "load", "--update", "--force", old); !strings.Contains(o.holdings([]string{"fst00000001"})[0], "first") {
		t.Error("--force did not apply it")
	}
}
