package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// lcRecord is what the stand-in for id.loc.gov holds. One with a successor, or that is gone, is cancelled.
type lcRecord struct {
	heading    string
	cancelled  bool
	successors []string
}

func lcPath(id string) string {
	if strings.HasPrefix(id, "sh") {
		return "/authorities/subjects/" + id
	}
	return "/authorities/names/" + id
}

func (r lcRecord) triples(id string) string {
	line := func(predicate, object string) string {
		return fmt.Sprintf("<http://id.loc.gov%s> <%s> %s .\n", lcPath(id), predicate, object)
	}
	const mads, isA = "http://www.loc.gov/mads/rdf/v1#", "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
	text := line(isA, "<"+mads+map[bool]string{true: "Topic", false: "PersonalName"}[id[0] == 's']+">")
	if !r.cancelled {
		return text + line(mads+"authoritativeLabel", strconv.Quote(r.heading))
	}
	for _, successor := range r.successors {
		text += line(mads+"useInstead", "<http://id.loc.gov"+lcPath(successor)+">")
	}
	return text + line(isA, "<"+mads+"DeprecatedAuthority>") + line(mads+"variantLabel", strconv.Quote(r.heading))
}

func dumpOf(records map[string]lcRecord) string {
	var text strings.Builder
	for _, id := range slices.Sorted(maps.Keys(records)) {
		fmt.Fprintf(&text, "# BEGIN %s\n%s# END %[1]s\n", lcPath(id), records[id].triples(id))
	}
	return text.String()
}

func daysAgo(n int) string { return time.Now().UTC().AddDate(0, 0, -n).Format(time.DateOnly) }

// datedDumpOf says, as LC's do, when a record was last changed.
func datedDumpOf(records map[string]lcRecord, cutDaysAgo int) string {
	return strings.Replace(dumpOf(records), "# END", `_:a <http://id.loc.gov/ontologies/RecordInfo#recordChangeDate> "`+daysAgo(cutDaysAgo)+"T08:00:00\" .\n# END", 1)
}

// standIn serves a feed, newest first, and its records.
type standIn struct {
	*httptest.Server
	mu      sync.Mutex
	records map[string]lcRecord
	entries []json.RawMessage
	// entry is the text of an entry, with ID and DAY to be filled in.
	entry string
	// lastOnly lists a record only at its last change, as LC does.
	lastOnly bool
	// broken has the status with which a record is answered.
	broken map[string]int
	// fetched counts the records given, and pages the pages.
	fetched map[string]int
	pages   int
	// meddle may answer a request itself. It is called with mu held.
	meddle func(http.ResponseWriter, *http.Request) bool
}

func newStandIn(t *testing.T, records map[string]lcRecord) *standIn {
	s := &standIn{records: records, broken: map[string]int{}, fetched: map[string]int{}}
	s.entry = `{"type":"Update","published":"DAY","object":{"id":"ID","updated":"DAY"}}`
	s.Server = httptest.NewServer(s)
	t.Cleanup(s.Close)
	return s
}

// locked is for what a test does while the client may be asking.
func (s *standIn) locked(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do()
}

func (s *standIn) change(id string, to lcRecord, days int) { s.changeOn(id, to, daysAgo(days)) }

func (s *standIn) changeOn(id string, to lcRecord, day string) {
	address := "http://id.loc.gov" + lcPath(id)
	if s.records[id] = to; s.lastOnly {
		s.entries = slices.DeleteFunc(s.entries, func(e json.RawMessage) bool { return strings.Contains(string(e), address+`"`) })
	}
	s.entries = slices.Insert(s.entries, 0, json.RawMessage(strings.NewReplacer("ID", address, "DAY", day).Replace(s.entry)))
}

// pageAsked is 0 for anything but a page of the feed.
func pageAsked(r *http.Request) int {
	page, _ := strconv.Atoi(strings.TrimSuffix(path.Base(r.URL.Path), ".json"))
	return page
}

const pageSize = 10

func (s *standIn) writePage(w http.ResponseWriter, r *http.Request, size int, linked bool) {
	from := (pageAsked(r) - 1) * pageSize
	reply := struct {
		Next  string            `json:"next,omitempty"`
		Items []json.RawMessage `json:"orderedItems"`
	}{Items: append([]json.RawMessage{}, s.entries[min(from, len(s.entries)):min(from+size, len(s.entries))]...)}
	if linked && from+pageSize < len(s.entries) {
		reply.Next = fmt.Sprint("http://id.loc.gov", path.Dir(r.URL.Path), "/", pageAsked(r)+1)
	}
	s.pages++
	_ = json.NewEncoder(w).Encode(reply)
}

func (s *standIn) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	name := strings.TrimSuffix(path.Base(r.URL.Path), path.Ext(r.URL.Path))
	switch record, known := s.records[name]; {
	case name != "robots" && s.meddle != nil && s.meddle(w, r):
	case s.broken[name] != 0:
		w.WriteHeader(s.broken[name])
	case known:
		s.fetched[name]++
		fmt.Fprint(w, record.triples(name))
	case pageAsked(r) > 0:
		s.writePage(w, r, pageSize, true)
	default:
		http.NotFound(w, r)
	}
}

// misbehave answers in one of the ways that a busy server does.
func misbehave(rng *rand.Rand, w http.ResponseWriter) {
	switch rng.IntN(4) {
	case 0:
		w.Header().Set("Retry-After", "1")
		w.WriteHeader(http.StatusTooManyRequests)
	case 1:
		w.Header().Set("Content-Length", "5000")
		fmt.Fprint(w, "<http://id.loc.gov/")
	case 2:
		fmt.Fprint(w, "<!DOCTYPE html><html><body>Down for maintenance.</body></html>")
	default:
		w.WriteHeader(http.StatusServiceUnavailable)
	}
}
