package index

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"authrecon/authorities"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/folder"
)

func TestUpdate_AddsChangesAndCancels(t *testing.T) {
	dir := t.TempDir()
	oclc := []authorities.Link{{Scheme: authorities.OCLC, ID: "7"}}
	roe := person("n2", "Roe, Richard, 1930-", "Roe, Dick")
	roe.Links = append(slices.Clone(oclc), authorities.Link{Scheme: authorities.Wikidata, ID: "Q1"})
	mustLoad(t, dir, person("n1", "Doe, Jane", "Doe, J."), roe, person("n3", "Poe, Ann"))
	store := mustOpen(t, dir, OpenOptions{})
	before := viewOf(t, store)
	segment := func() os.FileInfo {
		return must(os.Stat(filepath.Join(indexDir(snapshotDirs(dir)[0]), engine.SegmentFile)))
	}
	loaded := segment()

	changes := []*authorities.Record{
		{Authority: authorities.LCNAF, ID: "n1", Cancelled: true, Successors: []string{"n4"}},
		person("n2", "Roe, Richard, 1930-2020"), person("n3", "Poe, Ann"), person("n4", "Doe, Jane, 1970-"),
		{Authority: authorities.LCNAF, ID: "n5", Cancelled: true},
	}
	want := []*authorities.Record{person("n1", "Doe, Jane", "Doe, J."), person("n2", "Roe, Richard, 1930-2020"), changes[2], changes[3], nil}
	want[0].Cancelled, want[0].Successors = true, []string{"n4"}
	want[1].EarlierForms, want[1].Links = []string{"Roe, Richard, 1930-"}, oclc
	for _, done := range []Update{{Added: 1, Changed: 1, Cancelled: 1, Unchanged: 1, Unknown: 1}, {Unchanged: 4, Unknown: 1}} {
		m := mustUpdate(t, dir, changes...)
		if diff := cmp.Diff([]Update{done}, m.Updates, cmpopts.IgnoreFields(Update{}, "Applied")); diff != "" {
			t.Error(diff)
		}
		s := viewOf(t, store).Snapshots()[0]
		if m := s.Manifest(); m.Records != 4 || m.Cancelled != 1 || m.Variants != 2 || m.Changes != 3 || m.Types[authorities.Person] != 4 {
			t.Errorf("the manifest is %+v", m)
		}
		for i, change := range changes {
			if diff := cmp.Diff(want[i], must(s.Record(change.ID))); diff != "" {
				t.Error(diff)
			}
		}
		if ids := idsWith(s, Key{Form, "roe dick"}); ids != nil {
			t.Errorf("a dropped variant still finds %v", ids)
		}
	}
	if !os.SameFile(loaded, segment()) {
		t.Error("the index of the loaded records was built again")
	}
	if r := must(before.Record("n2")); r.Heading != roe.Heading {
		t.Errorf("an open view now has %q", r.Heading)
	}
	if m := mustLoad(t, dir, roe); m.Changes != 0 || must(viewOf(t, store).Record("n4")) != nil {
		t.Error("a full load kept the changes")
	}
}

func TestUpdate_KeepsARecordsRank(t *testing.T) {
	dir := t.TempDir()
	title := person("n3", "Roe, Zoe, 1930- Poems")
	title.Type = authorities.Title
	mustLoad(t, dir, person("n1", "Roe, Ann"), person("n2", "Roe, Zoe, 1930-"), title)
	mustUpdate(t, dir, &authorities.Record{Authority: authorities.LCNAF, ID: "n2", Heading: "Roe, Zoe, 1930-", Citation: "Poems"})
	if first := must(openView(t, dir).Snapshots()[0].Records(1, Key{Surname, "roe"})); first[0].ID != "n2" {
		t.Errorf("%s comes first", first[0].Heading)
	}
}

func TestUpdate_ThatChangesNothing(t *testing.T) {
	dir := t.TempDir()
	mustLoad(t, dir, person("n1", "Doe, Jane"))
	mustUpdate(t, dir, person("n1", "Doe, Jane"))
	if n := called(t, openView(t, dir), "doe"); n != 1 {
		t.Errorf("%d records are found", n)
	}
}

func TestUpdate_NeedsASnapshot(t *testing.T) {
	_, err := loadRecords(t, t.TempDir(), LoadOptions{Update: true}, person("n1", "Doe, Jane"))
	if wantError(t, err, "load its full dump first"); !errors.Is(err, ErrNotLoaded) {
		t.Error("the error is not ErrNotLoaded")
	}
}

func TestUpdate_RebuildsAMissingIndex(t *testing.T) {
	dir := t.TempDir()
	mustLoad(t, dir, person("n1", "Doe, Jane"), person("n2", "Doe, John"))
	check(t, os.RemoveAll(indexDir(snapshotDirs(dir)[0])))
	mustUpdate(t, dir, person("n3", "Doe, Joan"))
	if n := called(t, openView(t, dir), "doe"); n != 3 {
		t.Errorf("%d records are found", n)
	}
}

func TestCopyFile(t *testing.T) {
	dir := t.TempDir()
	source, target := filepath.Join(dir, "a"), filepath.Join(dir, "b")
	check(t, os.WriteFile(source, []byte("records"), 0o644))
	if check(t, folder.CopyFile(source, target)); string(must(os.ReadFile(target))) != "records" || folder.CopyFile(source, target) == nil {
		t.Error("the copy differs, or a file was overwritten")
	}
}

func TestUpdate_ALargeOverlayIsFoldedIn(t *testing.T) {
	defer func(was int64) { foldFrom = was }(foldFrom)
	foldFrom = 2
	dir := t.TempDir()
	mustLoad(t, dir, person("n1", "Doe, Jane"), person("n3", "Poe, Ann"), person("n5", "Roe, Richard"))
	mustUpdate(t, dir, person("n3", "Poe, Ann, 1950-"))
	if m := mustUpdate(t, dir, person("n2", "Moe, Al"), person("n6", "Zoe, Bo")); m.Changes != 0 || m.Records != 5 {
		t.Errorf("%+v", m)
	}
	s := openView(t, dir).Snapshots()[0]
	for form, id := range map[string]string{"doe jane": "n1", "moe al": "n2", "poe ann": "n3", "poe ann 1950": "n3", "zoe bo": "n6"} {
		if got := idsWith(s, Key{Form, form}); !slices.Equal(got, []string{id}) {
			t.Errorf("%s: %v", form, got)
		}
	}
	if history := must(s.History()); len(history) != 1 {
		t.Error(history)
	}
}
