package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	gocmp "github.com/google/go-cmp/cmp"

	"authrecon/internal/testenv"
)

var syncSeeds = flag.Uint64("sync-seeds", 12, "how many histories the property tests of sync go through")

// forSeeds runs some side by side, since much of their time is the client's waiting.
func forSeeds(t *testing.T, run func(keeper, *rand.Rand)) {
	var seeds sync.WaitGroup
	places := make(chan struct{}, 12)
	for seed := range *syncSeeds {
		places <- struct{}{}
		seeds.Go(func() {
			defer func() { <-places }()
			t.Run(fmt.Sprint(seed), func(t *testing.T) { run(newKeeper(t), rand.New(rand.NewPCG(seed, 1))) })
		})
	}
	seeds.Wait()
}

// realEntry gives the first entry on LC's own page as a pattern.
func realEntry(t *testing.T) string {
	var page struct{ OrderedItems []json.RawMessage }
	must(0, json.Unmarshal(must(os.ReadFile(testenv.Shared(t, "data", "feeds", "names-feed-page1-2026-04-09.json"))), &page))
	var parsed struct{ Object struct{ ID string } }
	must(0, json.Unmarshal(page.OrderedItems[0], &parsed))
	return strings.NewReplacer(parsed.Object.ID, "ID", "2026-04-09", "DAY").Replace(string(page.OrderedItems[0]))
}

func TestSync_AnyHistoryEndsAsAFreshLoadWould(t *testing.T) {
	forSeeds(t, func(k keeper, rng *rand.Rand) { newLCWorld(k, rng).live() })
}

func TestSync_TheSameWithLCsOwnEntries(t *testing.T) {
	w := newLCWorld(newKeeper(t), rand.New(rand.NewPCG(99, 1)))
	w.lc.entry = realEntry(t)
	w.live()
}

// lcWorld is a publisher and a library, to whom things happen in any order.
type lcWorld struct {
	keeper
	rng *rand.Rand
	lc  *standIn
	ids []string
	// now is the publisher's day, in days ago. What happens after a sync has begun happens on a later day.
	now int
	// past has each record's states, oldest first.
	past map[string][]pastState
	// copies are the dumps and packs made so far.
	copies []string
}

type pastState struct {
	day   string
	state string
}

func newLCWorld(k keeper, rng *rand.Rand) *lcWorld {
	w := &lcWorld{keeper: k, rng: rng, lc: newStandIn(k.T, map[string]lcRecord{}), now: 110, past: map[string][]pastState{}}
	w.lc.lastOnly = rng.IntN(3) > 0
	for i := range 60 {
		if w.ids = append(w.ids, fmt.Sprintf("n%08d", i)); i < 45 {
			w.change(w.ids[i])
		}
	}
	return w
}

func (w *lcWorld) change(id string) {
	was, known := w.lc.records[id]
	if was.cancelled {
		return
	}
	to, day := lcRecord{heading: fmt.Sprintf("Invented, Name %s, %d-", id[7:], 1900+len(w.past[id]))}, daysAgo(w.now)
	if known && w.rng.IntN(8) == 0 {
		to = lcRecord{heading: was.heading, cancelled: true, successors: w.ids[:w.rng.IntN(2)]}
	}
	w.past[id] = append(w.past[id], pastState{day, fmt.Sprint(id, to.heading, "person", to.cancelled)})
	if w.rng.IntN(25) == 0 {
		day = ""
	}
	w.lc.changeOn(id, to, day)
}

func (w *lcWorld) anyID() string { return w.ids[w.rng.IntN(len(w.ids))] }

// publish changes some records on a later day, as long as there is one.
func (w *lcWorld) publish(days, records int) {
	if w.now < days {
		return
	}
	w.now -= days
	for _, i := range w.rng.Perm(len(w.ids))[:records] {
		w.change(w.ids[i])
	}
}

// cutDump gives a file that is saved today, whenever it was cut.
func (w *lcWorld) cutDump() {
	text := datedDumpOf(w.lc.records, w.now)
	if w.rng.IntN(4) == 0 {
		text = dumpOf(w.lc.records)
	}
	w.copies = append(w.copies, w.save(fmt.Sprint(len(w.copies), ".nt"), text, 0))
}

func (w *lcWorld) live() {
	w.cutDump()
	w.publish(6, 20)
	w.want(0, "45 records", "load", w.copies[0])
	for range 16 {
		switch w.rng.IntN(12) {
		case 0, 1, 2:
			w.lc.locked(func() { w.publish(1+w.rng.IntN(8), 1+w.rng.IntN(25)) })
		case 3:
			w.lc.locked(w.cutDump)
		case 4:
			w.copies = append(w.copies, filepath.Join(w.files, fmt.Sprint(len(w.copies), ".authpack")))
			w.want(0, "", "pack", "-o", w.copies[len(w.copies)-1])
		case 5:
			w.want(0, "", "load", w.copies[w.rng.IntN(len(w.copies))])
		case 6:
			w.lc.locked(func() {
				for range 1 + w.rng.IntN(14) {
					w.lc.broken[w.anyID()] = []int{0, 403, 404, 500}[w.rng.IntN(4)]
				}
			})
		case 7:
			w.syncThroughTrouble("--for", w.save("own.csv", "Title,Creator\nA,\""+w.lc.records[w.ids[w.rng.IntN(45)]].heading+"\"\n", 0))
		case 8:
			// For an undated dump, the user's word is taken.
			if !w.status("lcnaf").NewestChange.IsZero() {
				w.syncThroughTrouble("--since", daysAgo(w.now))
			}
		default:
			w.syncThroughTrouble()
		}
		w.wantNoBoast()
	}
	w.lc.locked(func() { clear(w.lc.broken) })
	w.sync(0, "", w.lc.URL)
	fresh := newKeeper(w.T)
	fresh.want(0, "", "load", fresh.save("names.nt", dumpOf(w.lc.records), 0))
	if diff := gocmp.Diff(fresh.holdings(w.ids), w.holdings(w.ids)); diff != "" {
		w.Error(diff)
	}
	if s := w.status("lcnaf"); s.Warning != "" || s.CurrentTo.Before(time.Now().AddDate(0, 0, -w.now-20)) {
		w.Errorf("after a clean sync it is current to %v, with the warning %q", s.CurrentTo, s.Warning)
	}
	w.lc.locked(func() { clear(w.lc.fetched) })
	w.sync(0, "", w.lc.URL)
	for id := range w.lc.fetched {
		undated := func(e json.RawMessage) bool {
			return strings.Contains(string(e), id) && strings.Contains(string(e), `""`)
		}
		if !slices.ContainsFunc(w.lc.entries, undated) {
			w.Errorf("%s was fetched again", id)
		}
	}
}

func (w *lcWorld) syncThroughTrouble(flags ...string) {
	ctx, interrupt := context.WithCancel(w.Context())
	defer interrupt()
	lc, faults, emptyPage := w.lc, 2, w.rng.IntN(12)
	lc.locked(func() {
		// A page that lacks its link or some entries is whole when it is asked for again.
		lied := false
		lc.meddle = func(reply http.ResponseWriter, r *http.Request) bool {
			switch page, n := pageAsked(r), w.rng.IntN(60); {
			case page > 0 && page == emptyPage && !lied, page > 0 && n < 5 && !lied:
				lied = page != emptyPage
				fmt.Fprint(reply, `{"orderedItems":[]}`)
			case page > 0 && n < 10 && !lied && emptyPage != page+1:
				lied = true
				lc.writePage(reply, r, pageSize, false)
			case page > 1 && n < 14 && !lied:
				lied = true
				lc.writePage(reply, r, pageSize/2, true)
			case n == 20 && faults > 0:
				faults--
				misbehave(w.rng, reply)
			default:
				if n == 21 {
					interrupt()
				} else if n > 57 {
					w.publish(1, 2)
				}
				return false
			}
			return true
		}
	})
	status, out, said := w.try(ctx, append([]string{"sync", "--mirror", lc.URL, "--pause", "50us"}, flags...)...)
	w.Log(flags, status, said)
	lc.locked(func() { lc.meddle = nil })
	if status != 0 && strings.Contains(out, "current") {
		w.Errorf("a sync that failed says %s", out)
	}
}

// wantNoBoast checks that the store has every change up to the day to which it says that it is current.
func (w *lcWorld) wantNoBoast() {
	currentTo, held := w.status("lcnaf").CurrentTo.Format(time.DateOnly), w.holdings(w.ids)
	w.lc.locked(func() {
		for _, id := range slices.Sorted(maps.Keys(w.past)) {
			past := w.past[id]
			has := slices.IndexFunc(past, func(p pastState) bool {
				return slices.ContainsFunc(held, func(h string) bool {
					return strings.HasPrefix(strings.ReplaceAll(h, " ", ""), strings.ReplaceAll(p.state, " ", ""))
				})
			})
			if has+1 < len(past) && past[has+1].day <= currentTo {
				w.Fatalf("it is current to %s, but lacks the change to %s of %s", currentTo, id, past[has+1].day)
			}
		}
	})
}
