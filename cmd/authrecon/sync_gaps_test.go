package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

func nameID(n int) string { return fmt.Sprintf("n%08d", n) }

// behind loads some names that were cut 100 days ago and saved today, and then changes each, the last yesterday.
func behind(t *testing.T, count int) (keeper, *standIn) {
	k, records := newKeeper(t), map[string]lcRecord{}
	for n := range count {
		records[nameID(n)] = lcRecord{heading: fmt.Sprintf("Invented, Ann, %d-", 1000+n)}
	}
	k.want(0, "", "load", k.save("names.nt", datedDumpOf(records, 100), 0))
	lc := newStandIn(t, records)
	for n := range count {
		lc.change(nameID(n), lcRecord{heading: fmt.Sprintf("Invented, Ann, %d-%d", 1000+n, 1080+n)}, 1+95*(count-1-n)/count)
	}
	return k, lc
}

func TestSync_StartsWhereTheDumpWasCut(t *testing.T) {
	k, lc := behind(t, 5)
	lc.entries = append(lc.entries, json.RawMessage(`{"published":"`+daysAgo(110)+`","object":{"id":"http://id.loc.gov/authorities/names/n00000099"}}`))
	k.want(0, "Dated    "+daysAgo(100), "status")
	k.sync(0, "5 records fetched; 0 added, 5 changed, 0 cancelled; current to "+daysAgo(1), lc.URL)
}

// asVersion02 takes from a store what version 0.2 did not write.
func (k keeper) asVersion02() {
	later := regexp.MustCompile(`(?s)\s*"(newestChange|datesRead|historyBytes|current|checked|waiting)": [^\n]*|\s*"sync": \{.*?\},?`)
	for _, path := range must(filepath.Glob(filepath.Join(k.data, "snapshots", "*", "*.json"))) {
		text := regexp.MustCompile(`,\s*\}`).ReplaceAll(later.ReplaceAll(must(os.ReadFile(path)), nil), []byte("}"))
		must(0, os.WriteFile(path, text, 0o600))
	}
}

func TestSync_MakesUpWhatAnEarlierReleaseSkipped(t *testing.T) {
	k, lc := behind(t, 5)
	all := lc.entries
	lc.entries = all[:1]
	k.sync(0, "1 changed", lc.URL)
	k.asVersion02()
	if s := k.status("lcnaf"); !s.CurrentTo.IsZero() || !strings.Contains(s.Warning, "may have skipped") {
		t.Errorf("it is current to %v, with the warning %q", s.CurrentTo, s.Warning)
	}
	lc.entries = all
	k.sync(0, "4 changed", lc.URL)
}

func TestSync_NoPageThatFallsShortEndsTheFeed(t *testing.T) {
	for name, answer := range map[string]func(*standIn, http.ResponseWriter, *http.Request){
		"empty":        func(_ *standIn, w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"orderedItems":[]}`) },
		"empty, on":    func(lc *standIn, w http.ResponseWriter, r *http.Request) { lc.writePage(w, r, 0, true) },
		"missing":      func(_ *standIn, w http.ResponseWriter, r *http.Request) { http.NotFound(w, r) },
		"without ids":  func(_ *standIn, w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"orderedItems":[{},7]}`) },
		"without link": func(lc *standIn, w http.ResponseWriter, r *http.Request) { lc.writePage(w, r, pageSize, false) },
	} {
		t.Run(name, func(t *testing.T) {
			k, lc := behind(t, 30)
			lc.meddle = func(w http.ResponseWriter, r *http.Request) bool {
				if pageAsked(r) == 2 {
					answer(lc, w, r)
				}
				return pageAsked(r) == 2
			}
			if name != "without link" {
				k.sync(2, "complete only up to "+daysAgo(101), lc.URL)
				lc.locked(func() { lc.meddle = nil })
			}
			if k.sync(0, "current to "+daysAgo(1), lc.URL); len(lc.fetched) != 30 {
				t.Errorf("%d records were fetched", len(lc.fetched))
			}
		})
	}
}

func TestSync_SetsAsideWhatItCannotGet(t *testing.T) {
	k, lc := behind(t, 30)
	for n := range 14 {
		lc.broken[nameID(n)] = []int{403, 500}[n%2]
	}
	lc.records["n00000077"] = lcRecord{heading: "Undated, Una"}
	lc.entries = slices.Insert(lc.entries, 15, json.RawMessage(`{"type":7,"published":null,"object":"http://id.loc.gov/authorities/names/n00000077"}`))
	k.sync(2, "1 added, 16 changed, 0 cancelled; 14 outstanding; complete only up to "+daysAgo(101), lc.URL)
	k.want(0, "14 changed records are outstanding", "status")
	lc.locked(func() { lc.change(nameID(29), lcRecord{heading: "Later, Lee"}, 0) })
	k.sync(2, "1 changed, 0 cancelled; 14 outstanding", lc.URL)
	lc.locked(func() { clear(lc.broken) })
	if k.sync(0, "14 changed, 0 cancelled; current to "+daysAgo(0), lc.URL); k.status("lcnaf").Warning != "" {
		t.Error(k.status("lcnaf").Warning)
	}
}

func TestSync_StopsAtAServerThatGivesNoRecord(t *testing.T) {
	k, lc := behind(t, 30)
	for id := range lc.records {
		lc.broken[id] = http.StatusForbidden
	}
	if k.sync(2, "out of order", lc.URL); k.status("lcnaf").Outstanding != 11 {
		t.Errorf("%d records were asked for", k.status("lcnaf").Outstanding)
	}
}

func TestSync_AdvisesOnlyADumpThatIsNewer(t *testing.T) {
	for _, newer := range []bool{false, true} {
		k, lc := behind(t, 3)
		offered := string(must(os.ReadFile(filepath.Join(k.files, "names.nt"))))
		if newer {
			offered = datedDumpOf(lc.records, 20)
		}
		lc.meddle = func(w http.ResponseWriter, r *http.Request) bool {
			isDump := strings.HasSuffix(r.URL.Path, ".gz")
			if isDump {
				http.ServeContent(w, r, "", time.Now().AddDate(0, 0, -6), strings.NewReader(offered))
			}
			return isDump
		}
		if _, _, said := k.try(t.Context(), "sync", "--mirror", lc.URL, "--pause", "50us"); strings.Contains(said, "authrecon fetch") != newer {
			t.Errorf("with a newer dump %v: %s", newer, said)
		}
	}
}

func TestSync_TakesTheSmallestFirstAndLetsOthersWork(t *testing.T) {
	k, lc := behind(t, 3)
	subjects := map[string]lcRecord{"sh00000001": {heading: "Kites"}}
	k.want(0, "", "load", k.save("subjects.nt", datedDumpOf(subjects, 5), 0))
	other, loading := newStandIn(t, nil), flock.New(filepath.Join(k.data, "load.lock"))
	other.meddle = func(w http.ResponseWriter, _ *http.Request) bool {
		fmt.Fprint(w, dumpOf(map[string]lcRecord{"sh00000001": {heading: "Tops"}}))
		return true
	}
	lc.meddle = func(_ http.ResponseWriter, r *http.Request) bool {
		if !strings.Contains(r.URL.Path, nameID(1)) {
			return false
		}
		for args, want := range map[string]string{"fetch lcsh": "lcsh: 1 record", "sync lcnaf": "another sync"} {
			if _, _, said := k.try(r.Context(), append(strings.Fields(args), "--mirror", other.URL)...); !strings.Contains(said, want) {
				t.Errorf("%s during a sync: %s", args, said)
			}
		}
		// A load holds the store when the sync wants it.
		must(loading.TryLock())
		time.AfterFunc(300*time.Millisecond, func() { _ = loading.Unlock() })
		return false
	}
	if out := k.sync(0, "3 changed", lc.URL); !strings.HasPrefix(out, "lcsh") {
		t.Error(out)
	}
}

func TestSync_ForAFileFetchesItsOwnRecords(t *testing.T) {
	k, lc := behind(t, 30)
	lc.records[nameID(3)] = lcRecord{"Invented, Ann, 1003-", true, []string{nameID(4)}}
	lc.entries = slices.DeleteFunc(lc.entries, func(e json.RawMessage) bool { return strings.Contains(string(e), nameID(9)) })
	export := k.save("own.csv", "Title,Creator\nA,\"Invented, Ann, 1003-; Invented, Ann, 1009-\"\nB,\"Invented, Ann, 1020-\"\n", 0)
	k.sync(0, "26 more left for the next sync; complete only up to "+daysAgo(101), lc.URL, "--for", export)
	if got := slices.Sorted(maps.Keys(lc.fetched)); !slices.Equal(got, []string{nameID(3), nameID(4), nameID(20)}) {
		t.Errorf("fetched %v", got)
	}
	k.want(0, "dates closed", "changes", export)
	k.want(0, "26 more changes wait", "status")
	k.sync(0, "26 records fetched", lc.URL)
	k.sync(2, "the file of --for", lc.URL, "--authority", "lcnaf")
	k.sync(2, "no-such.csv", lc.URL, "--for", "no-such.csv")
}

func TestSync_ReadsALongFeedOnlyWhereThatPays(t *testing.T) {
	k, lc := behind(t, 2100)
	k.sync(0, "1 changed", lc.URL, "--for", k.save("own.csv", "Title,Creator\nA,\"Invented, Ann, 1003-\"\n", 0))
	if lc.pages > 20 {
		t.Errorf("%d pages were read for one record", lc.pages)
	}
	for n := range 20 {
		lc.broken[nameID(n)], lc.broken[nameID(2099-n)] = http.StatusForbidden, http.StatusForbidden
	}
	k.sync(2, "out of order", lc.URL)
	lc.locked(func() { lc.pages, lc.broken = 0, nil })
	if k.sync(0, "2,099 changed, 0 cancelled; current to", lc.URL); lc.pages > 20 {
		t.Errorf("%d pages were read again", lc.pages)
	}
}

func TestSync_GivesUpOnlyARecordThatNobodyHasHadForLong(t *testing.T) {
	k, lc := behind(t, 2)
	lc.change("n00000077", lcRecord{}, 90)
	lc.broken["n00000077"], lc.broken[nameID(0)] = http.StatusNotFound, http.StatusNotFound
	for range 2 {
		k.sync(2, "2 outstanding", lc.URL)
	}
	bookmark := must(filepath.Glob(filepath.Join(k.data, "snapshots", "*", "bookmark.json")))[0]
	must(0, os.WriteFile(bookmark, []byte(strings.ReplaceAll(string(must(os.ReadFile(bookmark))), daysAgo(0), daysAgo(61))), 0o600))
	k.sync(2, "1 outstanding", lc.URL)
}
