package localfile

import (
	"database/sql"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

func TestAnEditKeepsTheOldFormAndIsInTheHistory(t *testing.T) {
	l := newLibrary(t)
	id := l.add(person(" Quillfeather,\u00a0Ada\n"))
	first := l.get(id).Revision
	must(t, l.Edit(ctx, "Bo", id, first, func(d *Draft) { d.Heading, d.Birth = "Quillfeather, Ada, 1871-1950", "1871" }))
	if got := l.matched("Quillfeather, Ada, 1871-1950"); got != id {
		t.Errorf("the new form matches %q", got)
	}
	r := l.get(id)
	if want := []string{"Heading: Quillfeather, Ada → Quillfeather, Ada, 1871-1950", "First date: 1871"}; len(r.History) != 2 ||
		r.History[1].Who != "Bo" || !slices.Equal(r.History[1].Details, want) || !slices.Equal(r.Variants, []string{"Quillfeather, Ada"}) {
		t.Errorf("got %+v with %+v", r.Record, r.History)
	}
	if err := l.Edit(ctx, "Ann", id, first, func(d *Draft) { d.Note = "late" }); !errors.Is(err, ErrStale) {
		t.Errorf("an edit of an earlier revision gave %v", err)
	}
	must(t, l.Edit(ctx, "Ann", id, 0, func(*Draft) {}))
	if len(l.get(id).History) != 2 {
		t.Error("an edit that changed nothing is in the history")
	}
	l.inView(func(view *index.View) {
		changes, err := clean.Changes(view, time.Time{})
		if must(t, err); len(changes) != 1 || changes[0].Old != "Quillfeather, Ada" || changes[0].NewText() != r.Heading {
			t.Errorf("the changes are %+v", changes)
		}
	})
}

func TestBadDraftsAreRefused(t *testing.T) {
	l := newLibrary(t)
	l.load("", lcRecord("n00000001", `100  1\$aRoe, Ann`))
	l.add(Draft{Heading: "Doe, Jane", Type: authorities.Person, Links: []string{"n00000001"}})
	for words, edit := range map[string]func(*Draft){
		"is empty":                 func(d *Draft) { d.Heading = " \u200b" },
		"not known":                func(d *Draft) { d.Heading = "Unknown" },
		"address of a record":      func(d *Draft) { d.Heading = "http://viaf.org/viaf/1234567" },
		"already has this heading": func(d *Draft) { d.Heading = "DOE, Jané." },
		"another encoding":         func(d *Draft) { d.Heading = "No\xe9" },
		"up to 1000 bytes":         func(d *Draft) { d.Variants = []string{strings.Repeat("x", 1001)} },
		"not a record's type":      func(d *Draft) { d.Type = authorities.Name },
		"not a date":               func(d *Draft) { d.Birth = "5/17/1923" },
		"before the first":         func(d *Draft) { d.Birth, d.Death = "1950", "1871" },
		"no id or URI":             func(d *Draft) { d.Links = []string{"https://example.org/1"} },
		"has no record n00000002":  func(d *Draft) { d.Links = []string{"n00000002"} },
		"already linked":           func(d *Draft) { d.Links = []string{"n 00000001"} },
		"keep one link":            func(d *Draft) { d.Links = []string{"Q1", "Q2"} },
		"only when it is linked":   func(d *Draft) { d.Preferred, d.Links = true, []string{"Q1"} },
		"has no list":              func(d *Draft) { d.List = "../staff" },
	} {
		d := person("Poe, Jane")
		edit(&d)
		_, err := l.Establish(ctx, "", person("Noe, Jane"), d)
		wantRefusal(t, err, words)
	}
	if s, _ := l.Summary(ctx); s.InUse != 1 {
		t.Errorf("%d records are left, so a refused batch was not undone", s.InUse)
	}
}

func TestDraftsWithOneHeadingShareARecord(t *testing.T) {
	l := newLibrary(t)
	ids, err := l.Establish(ctx, "", person("Doe, Jane"), Draft{Heading: "Doe, Jane", Type: authorities.Person, Variants: []string{"Jane Doe"}})
	if must(t, err); ids[0] != ids[1] || !slices.Equal(l.indexed(ids[0]).Variants, []string{"Jane Doe"}) {
		t.Errorf("got %v and %+v", ids, l.indexed(ids[0]))
	}
}

func TestASharedRecordSuitsAColumnOfNames(t *testing.T) {
	l := newLibrary(t)
	for _, first := range []authorities.Type{authorities.Place, authorities.Topic} {
		heading := "Tarpon " + first.Label()
		ids, err := l.Establish(ctx, "", Draft{Heading: heading, Type: first}, Draft{Heading: heading, Type: authorities.Corporate})
		if must(t, err); !authorities.Name.Admits(l.indexed(ids[1])) {
			t.Errorf("got %+v", l.indexed(ids[1]))
		}
	}
}

func TestUndoingAMergeTakesBackOnlyWhatItGave(t *testing.T) {
	l := newLibrary(t)
	a := l.add(Draft{Heading: "Doe, J.", Type: authorities.Person, Variants: []string{"J. Doe", "Miss Doe"}, Birth: "1901", Links: []string{"viaf 1234567"}, Preferred: true})
	b := l.add(person("Doe, Jane"))
	c := l.add(Draft{Heading: "Doe, Jane A.", Type: authorities.Person, Variants: []string{"Miss Doe"}})
	wasA := l.indexed(a)
	must(t, l.Merge(ctx, "", a, b))
	must(t, l.Merge(ctx, "", b, c))
	must(t, l.Edit(ctx, "", c, 0, func(d *Draft) { d.Note = "Donor" }))
	if r := l.indexed(c); !r.Preferred || r.Birth != "1901" || len(r.Variants) != 4 || !slices.Equal(l.indexed(a).Successors, []string{c}) {
		t.Fatalf("after two merges: %+v and %+v", r, l.indexed(a))
	}
	must(t, l.Restore(ctx, "", a))
	want := &authorities.Record{Authority: Name, ID: c, Local: true, Heading: "Doe, Jane A.", Type: authorities.Person, Variants: []string{"Doe, Jane", "Miss Doe"}, Note: "Donor", Replaces: []string{b}}
	if !reflect.DeepEqual(l.indexed(c), want) || !reflect.DeepEqual(l.indexed(a), wasA) {
		t.Errorf("after the undo: %+v and %+v", l.indexed(c), l.indexed(a))
	}
	must(t, l.Restore(ctx, "", b))
	if r := l.indexed(b); r.Cancelled || r.Birth != "" || r.Variants != nil || r.Links != nil {
		t.Errorf("the record between came back as %+v", r)
	}
	must(t, l.Link(ctx, "", b, "viaf 7654321", false))
	wantRefusal(t, l.Merge(ctx, "", a, b), "seem to be two")
}

func TestThereAreNoURIsWithoutABase(t *testing.T) {
	l := newLibrary(t)
	id := l.add(person("Doe, Jane, 1901-1980"))
	if uri := l.indexed(id).URI(); uri != "" {
		t.Errorf("the URI is %q", uri)
	}
	for _, base := range []string{"names", "javascript:x", "https://a.example/<x>", "https://id.loc.gov/authorities/names/", "https://u:p@a.example/"} {
		wantRefusal(t, l.Set(ctx, "", Settings{Base: base}), "library's own")
	}
	must(t, l.Set(ctx, "", Settings{Base: "https://library.example/names"}))
	if uri := "https://library.example/names/" + id; l.indexed(id).URI() != uri || l.matched(uri) != id || l.get(uri).ID != id {
		t.Errorf("the URI is %q, and matches %q", l.indexed(id).URI(), l.matched(uri))
	}
}

func TestAnAdoptedListKeepsItsNameAndIDs(t *testing.T) {
	l := newLibrary(t)
	const list = "heading,id,lccn\n\"Doe, Jane\",17,n00000001\nAtwater Commons,,\n"
	l.load("my_staff", list)
	var before []*authorities.Record
	l.inView(func(view *index.View) {
		must(t, view.Snapshot("my_staff").Each(ctx, func(r *authorities.Record) error { before = append(before, new(*r)); return nil }))
	})
	done, err := l.Adopt(ctx, "", "my_staff")
	if must(t, err); done != (Adoption{Records: 2, Preferred: 1, Unlinked: 1}) {
		t.Errorf("adopted %+v", done)
	}
	must(t, l.Set(ctx, "", Settings{Base: "https://library.example/"}))
	for _, old := range before {
		must(t, l.Edit(ctx, "", old.ID, 0, func(d *Draft) { d.Heading += " (Vt.)" }))
		if r := l.indexed(old.ID); r.Authority != "my_staff" || !r.Local || l.matched(old.Heading+" (Vt.)") != old.ID {
			t.Errorf("%s is now %+v", old.ID, r)
		}
	}
	if id := l.add(Draft{List: "my_staff", Heading: "Roe, Ann", Type: authorities.Person}); !strings.HasPrefix(id, "my__staff_") {
		t.Errorf("a new record got the id %s", id)
	}
	_, err = index.Load(ctx, l.dir(), []dump.Input{{Name: "list", Reader: strings.NewReader(list)}}, index.LoadOptions{Authority: "my_staff", Force: true})
	if err == nil || !strings.Contains(err.Error(), "local file") {
		t.Errorf("loading the list again gave %v", err)
	}
	_, err = l.Adopt(ctx, "", "my_staff")
	wantRefusal(t, err, "yet to be adopted")
}

func TestALoadedListCalledLocalIsNotOverwritten(t *testing.T) {
	l := newLibrary(t)
	l.load(Name, "heading,id\nAtwater Commons,17\n")
	_, err := l.Establish(ctx, "", person("Doe, Jane"))
	wantRefusal(t, err, "adopt it first")
	_, err = l.Adopt(ctx, "", Name)
	must(t, err)
	if id := l.add(person("Doe, Jane")); l.indexed(id) == nil || l.indexed("local_17") == nil {
		t.Error("a record is missing")
	}
}

func TestAChangeDoesNotWaitForALoad(t *testing.T) {
	l := newLibrary(t)
	dumpEnd, feed := io.Pipe()
	var loading sync.WaitGroup
	loading.Go(func() {
		if _, err := index.Load(ctx, l.dir(), []dump.Input{{Name: "slow", Reader: dumpEnd}}, index.LoadOptions{}); err != nil {
			t.Error(err)
		}
	})
	_, err := io.WriteString(feed, lcRecord("n00000001", `100  1\$aRoe, Ann`)) // it returns once the load has its lock
	must(t, err)
	id := l.add(person("Doe, Jane, 1901-1980"))
	if l.matched("Doe, Jane, 1901-1980") != id {
		t.Error("the record is not found during the load")
	}
	must(t, feed.Close())
	if loading.Wait(); l.indexed(id) == nil || l.indexed("n00000001") == nil {
		t.Error("a record is missing after the load")
	}
}

func TestTwoProgramsChangeAtOnce(t *testing.T) {
	l := newLibrary(t)
	other := openLibrary(t, l.dir())
	defer other.close()
	ids := make([]string, 8)
	var work sync.WaitGroup
	for i := range ids {
		work.Go(func() {
			made, err := []*library{l, other}[i%2].Establish(ctx, "", person("Doe, "+string(rune('A'+i))+"."))
			if err != nil {
				t.Error(err)
				return
			}
			ids[i] = made[0]
		})
	}
	if work.Wait(); slices.Contains(l.allIndexed(ids), nil) {
		t.Errorf("the index lacks one of %v", ids)
	}
}

func TestTheIndexFollowsARestoredBackup(t *testing.T) {
	l := newLibrary(t)
	kept, backup := l.add(person("Doe, Jane")), filepath.Join(t.TempDir(), "backup")
	db, err := sql.Open("sqlite", l.workspace.Path())
	must(t, err)
	_, err = db.Exec("VACUUM INTO ?", backup)
	must(t, errors.Join(err, db.Close()))
	lost := l.add(person("Roe, Ann"))
	l.close()
	must(t, os.Rename(backup, filepath.Join(l.dir(), workspace.FileName)))
	l.File = openLibrary(t, l.dir()).File
	if next := l.add(person("Poe, Ann")); next == lost || l.indexed(lost) != nil || l.indexed(kept) == nil {
		t.Errorf("after the restore, %s is %+v, and the next id is %s", lost, l.indexed(lost), next)
	}
}

func TestSearch(t *testing.T) {
	l := newLibrary(t)
	doe, noe := l.add(Draft{Heading: "Doe, Jane", Type: authorities.Person, Variants: []string{"Jenny Doe"}}), l.add(person("Noé, Jane"))
	gone := l.add(person("Poe, Jane"))
	must(t, l.Withdraw(ctx, "", gone))
	for s, want := range map[Search][]string{
		{}: {doe, noe}, {Latest: true}: {noe, doe}, {Offset: 1}: {noe}, {Text: "jen DOE"}: {doe}, {Text: "noe"}: {noe},
		{Text: "oe"}: nil, {Text: "%"}: nil, {Text: gone}: {gone}, {Text: "jane", OutOfUse: true}: {gone},
	} {
		s.Limit = 10
		records, _, err := l.Search(ctx, s)
		must(t, err)
		var got []string
		for _, r := range records {
			got = append(got, r.ID)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v found %v, want %v", s, got, want)
		}
	}
}
