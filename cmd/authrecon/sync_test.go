package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/testenv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// keeper has a data folder and files of its own.
type keeper struct {
	*testing.T
	data, files string
}

func newKeeper(t *testing.T) keeper { return keeper{t, t.TempDir(), t.TempDir()} }

func (k keeper) save(name, text string, days int) string {
	path, date := filepath.Join(k.files, name), time.Now().AddDate(0, 0, -days)
	must(0, cmp.Or(os.WriteFile(path, []byte(text), 0o600), os.Chtimes(path, date, date)))
	return path
}

func (k keeper) try(ctx context.Context, args ...string) (status int, stdout, all string) {
	var out, messages strings.Builder
	status = run(ctx, append([]string{"--data", k.data}, args...), strings.NewReader(""), &out, &messages)
	return status, out.String(), out.String() + messages.String()
}

func (k keeper) want(status int, phrase string, args ...string) string {
	k.Helper()
	got, out, said := k.try(k.Context(), args...)
	if got != status || !strings.Contains(said, phrase) {
		k.Fatalf("%v ended with %d, want %d and %q:\n%.3000s", args, got, status, phrase, said)
	}
	return out
}

// holdings leaves out the earlier forms, which only a store with a past has.
func (k keeper) holdings(ids []string) (all []string) {
	store := must(index.Open(k.Context(), k.data, index.OpenOptions{}))
	defer store.Close()
	view := must(store.View())
	defer view.Close()
	for _, id := range ids {
		if r := must(view.Record(id)); r != nil {
			all = append(all, fmt.Sprint(r.ID, r.Heading, r.Type, r.Cancelled, r.Successors))
		}
	}
	return all
}

// sync has the client hardly wait.
func (k keeper) sync(status int, phrase, mirror string, more ...string) string {
	k.Helper()
	return k.want(status, phrase, append([]string{"sync", "--mirror", mirror, "--pause", "50us"}, more...)...)
}

// status is that of one authority.
func (k keeper) status(a string) snapshotStatus {
	var all storeStatus
	must(0, json.Unmarshal([]byte(k.want(0, "", "status", "--json")), &all))
	return all.Authorities[slices.IndexFunc(all.Authorities, func(s snapshotStatus) bool { return string(s.Authority) == a })]
}

func TestSync_AStoreOfFormat1(t *testing.T) {
	k := newKeeper(t)
	must(0, os.CopyFS(k.data, os.DirFS(filepath.Join(testenv.Root(t), "index", "testdata", "format-1"))))
	lc := newStandIn(t, map[string]lcRecord{})
	lc.change("n00000077", lcRecord{heading: "Invented, Nora, 1930-"}, 0)
	k.want(0, "1 added", "sync", "--mirror", lc.URL)
	lc.change("n00000078", lcRecord{heading: "Invented, Otto"}, 0)
	delete(lc.records, "n00000078")
	k.want(2, "the next sync asks again", "sync", "--mirror", lc.URL)
	k.want(0, "MATCH", "match", "Nora Invented, 1930-")
}

func TestSync_FollowsNoLinkToAnotherHost(t *testing.T) {
	k := newKeeper(t)
	records := map[string]lcRecord{"n00000001": {heading: "Doe, Jane"}}
	k.want(0, "", "load", k.save("names.nt", dumpOf(records), 5))
	lc, other := newStandIn(t, records), newStandIn(t, records)
	lc.change("n00000001", lcRecord{heading: "Doe, Jane, 1950-"}, 0)
	other.meddle = func(http.ResponseWriter, *http.Request) bool { t.Error("the other host was asked"); return false }
	lc.meddle = func(w http.ResponseWriter, _ *http.Request) bool {
		fmt.Fprintf(w, `{"orderedItems":[%s],"next":%q}`, lc.entries[0], other.URL+"/authorities/names/activitystreams/feed/2")
		return true
	}
	k.sync(2, "is not followed", lc.URL)
}

func TestChanges_AfterAReload(t *testing.T) {
	k := newKeeper(t)
	records := map[string]lcRecord{"sh00000001": {heading: "Cookery"}, "sh00000002": {heading: "Kites and tops"}, "sh00000003": {heading: "Kites"}, "sh00000004": {heading: "Tops"}}
	k.want(0, "", "load", k.save("a.nt", dumpOf(records), 30))
	records["sh00000001"], records["sh00000002"] = lcRecord{heading: "Cooking"}, lcRecord{"Kites and tops", true, []string{"sh00000003", "sh00000004"}}
	k.want(0, "", "load", k.save("b.nt", dumpOf(records), 1))
	export := k.save("in.csv", "Title,Subject\nA,Cookery--History\nB,Kites and tops\nC,Tops\n", 0)
	k.want(0, "split", "changes", export)
	k.want(0, "No change", "changes", "--since", time.Now().AddDate(0, 0, 2).Format(time.DateOnly))
	k.want(0, "A,Cooking--History\nB,Kites and tops\n", "clean", "--no-links", "-o", "-", export)
	k.want(0, "", "load", "--authority", "ours", k.save("ours.csv", "heading\nCookery\n", 0))
	k.want(0, "cleaning keeps", "changes", export)
	k.want(0, "A,Cookery--History\n", "clean", "--no-links", "-o", "-", export)
}

func TestLoad_KeepsAListFromAVocabularyOfItsName(t *testing.T) {
	k := newKeeper(t)
	k.want(0, "", "load", "--authority", "aat", k.save("list.csv", "heading\nKites\n", 0))
	k.save("subjects.nt", dumpOf(map[string]lcRecord{"sh00000001": {heading: "Tops"}}), 0)
	k.want(0, "lcsh: 1 record", "load", filepath.Join(k.files, "*.nt"))
	k.want(0, "MATCH", "match", "kites")
	k.want(2, "a list of your own", "load", testenv.Shared(t, "data", "vocabularies", "getty-aat"))
}

func TestSync_FASTsChangeFiles(t *testing.T) {
	k := newKeeper(t)
	k.want(0, "", "load", k.save("fast.nt", loadTestFiles["fast"], 0))
	change := must(marc.Compose("00000cz  a2200000n  4500", []marc.Field{
		{Tag: "001", Value: "fst00000001"}, {Tag: "100", Ind1: '1', Ind2: ' ', Subfields: []marc.Subfield{{Code: 'a', Value: "Doe, Jane,"}, {Code: 'd', Value: "1950-2025"}}},
	}, marc.ISO2709))
	must(0, os.Mkdir(filepath.Join(k.files, "fastChanges"), 0o755))
	k.save("fastChanges/FASTChanges2025-05-01.mrc", string(change), 0)
	k.save("fastChanges/FASTChanges2020-05-01.mrc", "older than the dump", 0)
	mirror := httptest.NewServer(http.FileServer(http.Dir(k.files)))
	defer mirror.Close()
	k.want(0, "1 changed", "sync", "--mirror", mirror.URL)
	k.want(0, "no changes", "sync", "--mirror", mirror.URL)
	k.want(0, "Doe, Jane -> Doe, Jane, 1950-2025", "changes")
}
