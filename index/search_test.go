package index

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/blevesearch/bleve/v2/index/scorch"
	"github.com/google/go-cmp/cmp"
	"github.com/hbollon/go-edlib"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index/internal/engine"
	"authrecon/index/internal/keys"
	"authrecon/index/internal/records"
	_ "authrecon/internal/testenv/seeded"
)

// model answers by looking at every record.
type model struct {
	records []*authorities.Record
	forms   map[string][]string
	ids     map[Key][]string
}

func modelOf(records []*authorities.Record) model {
	m := model{records: byID(records), forms: map[string][]string{}, ids: map[Key][]string{}}
	for _, r := range m.records {
		for _, derived := range keys.Of(r) {
			key := Key{Field(derived.Field), derived.Term}
			m.ids[key] = slices.Compact(append(m.ids[key], r.ID))
		}
		for _, form := range r.Forms() {
			m.forms[r.ID] = append(m.forms[r.ID], headings.Key(form))
		}
	}
	return m
}

func (m model) terms(field Field, keep func(string) bool) (terms []Term) {
	for key, ids := range m.ids {
		if key.Field == field && keep(key.Term) {
			terms = append(terms, Term{key.Term, len(ids)})
		}
	}
	slices.SortFunc(terms, func(a, b Term) int { return strings.Compare(a.Text, b.Text) })
	return terms
}

// eachKindOfSnapshot tests the same sort of records in memory, on disk, and after two updates.
func eachKindOfSnapshot(t *testing.T, test func(*testing.T, *Snapshot, model)) {
	rng := rand.New(rand.NewPCG(1, 2))
	records, dir := invent(rng, 900), t.TempDir()
	t.Run("in memory", func(t *testing.T) {
		store := must(FromRecords(records))
		defer store.Close()
		test(t, viewOf(t, store).Snapshots()[0], modelOf(records))
	})
	mustLoad(t, dir, records...)
	t.Run("on disk", func(t *testing.T) { test(t, openView(t, dir).Snapshots()[0], modelOf(records)) })
	current := map[string]*authorities.Record{}
	for _, r := range records {
		current[r.ID] = r
	}
	for range 2 {
		changes := slices.DeleteFunc(invent(rng, 1000), func(*authorities.Record) bool { return rng.IntN(4) > 0 })
		mustUpdate(t, dir, changes...)
		for _, r := range changes {
			if old := current[r.ID]; old != nil {
				r = updated(old, r)
			}
			current[r.ID] = r
		}
	}
	t.Run("updated", func(t *testing.T) {
		test(t, openView(t, dir).Snapshots()[0], modelOf(slices.Collect(maps.Values(current))))
	})
}

func TestSnapshot_AgreesWithItsRecords(t *testing.T) {
	eachKindOfSnapshot(t, func(t *testing.T, s *Snapshot, m model) {
		want := newManifest(authorities.LCNAF)
		for _, r := range m.records {
			want.count(r, 1)
			if got := must(s.Record(r.ID)); !sameRecord(got, r) {
				t.Fatalf("got %+v, want %+v", got, r)
			}
		}
		if got := s.Manifest(); got.Records != want.Records || got.Variants != want.Variants || !maps.Equal(got.Types, want.Types) {
			t.Errorf("the manifest is %+v, want the counts of %+v", got, want)
		}
		for _, absent := range []string{"", "a", "n0000000", "n000000011", "z"} {
			if r := must(s.Record(absent)); r != nil {
				t.Errorf("%q gave %s", absent, r.ID)
			}
		}
		other := Key{Forename, "aa"}
		for key, ids := range m.ids {
			both := slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return !slices.Contains(m.ids[other], id) })
			refs, more, err := s.Find(2, key)
			if !slices.Equal(idsWith(s, key), ids) || !slices.Equal(idsWith(s, key, other), both) || must(s.Count(key)) != len(ids) ||
				err != nil || len(refs) != min(2, len(ids)) || more != (len(ids) > 2) {
				t.Fatalf("%v gives %v, want %v", key, idsWith(s, key), ids)
			}
		}
		for _, text := range []string{"", "a", "ab", "abc", "жa", "aжзb", "ab c", "q"} {
			var terms []Term
			check(t, s.Terms(Form, text, func(term Term) bool { terms = append(terms, term); return true }))
			diff := cmp.Diff(m.terms(Form, func(term string) bool { return strings.HasPrefix(term, text) }), terms) +
				cmp.Diff(m.terms(Word, func(term string) bool { return edlib.OSADamerauLevenshteinDistance(term, text) == 1 }), must(s.Near(Word, text)))
			if diff != "" {
				t.Errorf("Terms or Near of %q: %s", text, diff)
			}
		}
	})
}

// fits is the plain meaning of a Browsing.
func (m model) fits(b Browsing, r *authorities.Record) bool {
	if r.SubdivisionOnly != (b.Trait == Subdivisions) || b.Trait == Subdivided && !slices.ContainsFunc(r.Forms(), func(form string) bool { return strings.Contains(form, "--") }) ||
		b.Trait != Subdivisions && len(b.Types) > 0 && !b.Types[0].Admits(r) {
		return false
	}
	forms := m.forms[r.ID]
	prefixes := func(form string) bool { return strings.HasPrefix(form, b.Key) }
	switch b.Fit {
	case WholeHeading:
		return forms[0] == b.Key
	case WholeForm:
		return slices.Contains(forms, b.Key)
	case HeadingStart:
		return prefixes(forms[0])
	case VariantStart:
		return slices.ContainsFunc(forms[1:], func(form string) bool { return prefixes(form) && form != forms[0] })
	case Words, WordStarts, SlippedWords:
	}
	typed, words, typos := strings.Fields(b.Key), strings.Fields(strings.Join(forms, " ")), 0
	for i, want := range typed {
		unfinished := b.Fit == WordStarts || i == len(typed)-1 || len([]rune(want)) == 1
		if slices.ContainsFunc(words, func(w string) bool { return w == want || unfinished && strings.HasPrefix(w, want) }) {
			continue
		}
		mistyped := func(w string) bool { return edlib.OSADamerauLevenshteinDistance(w, want) == 1 }
		if typos++; b.Fit != SlippedWords || typos > 1 || len([]rune(want)) < MinSlipLetters || !slices.ContainsFunc(words, mistyped) {
			return false
		}
	}
	return b.Fit != SlippedWords || typos == 1
}

func TestBrowse_GivesEveryFitBestFirstAndFewOthers(t *testing.T) {
	eachKindOfSnapshot(t, func(t *testing.T, s *Snapshot, m model) {
		for _, key := range []string{"a", "ж", "ab", "ab ", "ab c", "abc", "aжb", "c a", "aa жз", "abca", "abqa c", "q"} {
			for fit := WholeHeading; fit <= SlippedWords; fit++ {
				for _, b := range []Browsing{
					{}, {Types: []authorities.Type{authorities.Topic}}, {Types: []authorities.Type{authorities.Name}}, {Trait: Subdivided}, {Trait: Subdivisions},
				} {
					b.Fit, b.Key = fit, key
					given := browseAll(t, s, b)
					for _, r := range m.records {
						if m.fits(b, r) && !given[r.ID] {
							t.Fatalf("%+v leaves out %+v", b, r)
						} else if m.fits(b, r) {
							delete(given, r.ID)
						}
					}
					if fit != SlippedWords && len(given) > engine.CommonForms*len(s.stored.parts) {
						t.Errorf("%+v gives %d records that do not fit", b, len(given))
					}
				}
			}
		}
	})
}

func browseAll(t *testing.T, s *Snapshot, b Browsing) map[string]bool {
	given, cursor := map[string]bool{}, must(s.Browse(b))
	for last := MaxProminence; ; {
		ref, prominence, ok, err := cursor.Next()
		if check(t, err); !ok {
			return given
		}
		id := must(s.Read(ref)).ID
		if prominence > last || given[id] {
			t.Fatalf("%+v gives %s twice or out of order", b, id)
		}
		given[id], last = true, prominence
	}
}

// The segment is our own writing, so Bleve's ordinary reader is the judge of it.
func TestIndex_IsReadByBleve(t *testing.T) {
	records, dir := invent(rand.New(rand.NewPCG(3, 4)), 200), t.TempDir()
	mustLoad(t, dir, records...)
	engine := must(scorch.NewScorch(scorch.Name, map[string]any{"path": indexDir(snapshotDirs(dir)[0]), "read_only": true}, nil))
	check(t, engine.Open())
	reader := must(engine.Reader())
	for key, want := range modelOf(records).ids {
		var got []string
		postings := must(reader.TermFieldReader(t.Context(), []byte(key.Term), string(key.Field), false, false, false))
		for document := must(postings.Next(nil)); document != nil; document = must(postings.Next(nil)) {
			id := must(reader.ExternalID(document.ID))
			got = append(got, records[int(id[2])<<8|int(id[3])].ID)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("%v gives %v, want %v", key, got, want)
		}
	}
	check(t, reader.Close())
	check(t, engine.Close())
}

func TestRecordsFile_WithADictionary(t *testing.T) {
	var data bytes.Buffer
	w := records.NewWriter(&data)
	invented := invent(rand.New(rand.NewPCG(5, 6)), records.DictionarySample+13)
	invented[7].Citation = strings.Repeat("a long citation ", 10_000)
	for _, r := range invented {
		check(t, w.Add(r))
	}
	wantError(t, w.Add(invented[0]), "out of order")
	check(t, w.Finish())
	f := must(records.Open(bytes.NewReader(data.Bytes()), int64(data.Len()), authorities.LCNAF))
	if check(t, f.Verify(t.Context())); f.PerBlock != 8 {
		t.Fatal("the file has no dictionary")
	}
	for i, want := range invented {
		if got, ordinal, err := f.ByID(want.ID); err != nil || int(ordinal) != i || !sameRecord(got, want) || !sameRecord(must(f.At(ordinal)), want) {
			t.Fatalf("record %d is %+v (%v)", i, got, err)
		}
	}
}

func TestProminence(t *testing.T) {
	title := func(id, heading string, variants int) *authorities.Record {
		r := person(id, heading)
		for r.Type = authorities.Title; variants > 0; variants-- {
			r.Variants = append(r.Variants, fmt.Sprint("Translation ", variants))
		}
		return r
	}
	linked, used, cited, cancelled := person("n1", "Roe, Linked"), person("n2", "Roe, Used"), person("n3", "Roe, Cited"), person("n4", "Roe, Cancelled", "A", "B")
	linked.Links, used.Usage, cancelled.Cancelled = []authorities.Link{{Scheme: authorities.Wikidata, ID: "Q1"}}, 40, true
	citing := person("n5", "Doe, Jane")
	citing.Related = []string{"n3"}
	store := must(FromRecords([]*authorities.Record{
		linked, used, cited, cancelled, citing, person("n6", "Roe, Bare"), person("n7", "Roe, Another bare"),
		person("n8", "Roe, Writer, 1950-"), title("n9", "Roe, Writer, 1950- Famous book", 500), title("n10", "Roe, Writer, 1950- Other", 0),
	}))
	defer store.Close()
	s := viewOf(t, store).Snapshots()[0]
	var got []string
	for cursor := must(s.Browse(Browsing{Fit: HeadingStart, Key: "roe"})); ; {
		ref, _, ok, err := cursor.Next()
		if check(t, err); !ok {
			break
		}
		got = append(got, strings.TrimPrefix(must(s.Read(ref)).Heading, "Roe, "))
	}
	want := []string{"Used", "Writer, 1950-", "Cited", "Writer, 1950- Famous book", "Linked", "Another bare", "Bare", "Writer, 1950- Other", "Cancelled"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTerms_ABugStaysAPanic(t *testing.T) {
	dir := t.TempDir()
	mustLoad(t, dir, &authorities.Record{Authority: authorities.LCNAF, ID: "n1", Heading: "Alder, Ann"})
	store := must(Open(t.Context(), dir, OpenOptions{}))
	defer store.Close()
	view := must(store.View())
	defer view.Close()
	defer func() {
		if p := recover(); p != "the caller's bug" || !strings.Contains(string(debug.Stack()), "TestTerms_ABugStaysAPanic.func2") {
			t.Errorf("recovered %v, at\n%s", p, debug.Stack())
		}
	}()
	err := view.Snapshot(authorities.LCNAF).Terms(Form, "", func(Term) bool { panic("the caller's bug") })
	t.Errorf("the panic became %v", err)
}
