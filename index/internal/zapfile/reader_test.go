package zapfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"
	segment "github.com/blevesearch/scorch_segment_api/v2"
	zap "github.com/blevesearch/zapx/v17"
	"github.com/hbollon/go-edlib"
	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func written(ids []uint32, terms map[string][]uint32) []byte {
	var out bytes.Buffer
	w := NewWriter(&out, "", ids)
	d := must(w.NewDictionary("field"))
	defer d.Discard()
	for _, term := range slices.Sorted(maps.Keys(terms)) {
		must(0, d.Add([]byte(term), terms[term]))
	}
	must(0, d.Finish())
	must(0, w.Close())
	return out.Bytes()
}

// sample has states of every kind: with one step by each letter, with a few steps, and with all 256. Its lists have every kind of container.
func sample() (ids []uint32, terms map[string][]uint32) {
	rng, terms := rand.New(rand.NewPCG(1, 1)), map[string][]uint32{}
	add := func(term string) {
		terms[term] = []uint32{rng.Uint32N(30)}
		for rng.IntN(5) == 0 {
			terms[term] = append(terms[term], terms[term][len(terms[term])-1]+1+rng.Uint32N(3))
		}
	}
	for i := range 256 {
		add(string([]byte{'w', byte(i), byte(i), byte(i)}))
	}
	for range 150 {
		term := make([]byte, 1+rng.IntN(7))
		for i := range term {
			term[i] = "abc \xd0"[rng.IntN(5)]
		}
		add(string(term))
	}
	for term, end := range map[string]uint32{"few containers": 3 << 16, "many containers": 9 << 16} {
		for d := range end {
			if [...]bool{d%(1<<16) < 100, d%997 == 0, d%7 == 0 && d < 3<<16}[d>>16%3] {
				terms[term] = append(terms[term], d)
			}
		}
	}
	for range 60 {
		ids = append(ids, rng.Uint32())
	}
	return ids, terms
}

func documentsOf(l List) (documents []uint32) {
	s := l.Seeker()
	for d := s.Seek(0); d != End; d = s.Seek(d + 1) {
		documents = append(documents, d)
	}
	return documents
}

func termsOf(w Walk, most int) (terms []string) {
	for len(terms) < most {
		e := w.Next()
		if e.Term == "" {
			break
		}
		terms = append(terms, e.Term)
	}
	return terms
}

func inBleve(data []byte) segment.Segment {
	var f footer
	body := data[:len(data)-zap.FooterSize]
	must(binary.Decode(data[len(body):], binary.BigEndian, &f))
	return must(zap.InitSegmentBase(body, 0, f.ChunkMode, f.Documents, f.StoredAt, f.FieldsAt, nil, new(segment.Stats)))
}

func TestReader_AndBleveReadWhatWasWritten(t *testing.T) {
	ids, terms := sample()
	data := written(ids, terms)
	r, bleve := must(InMemory(data)), inBleve(data)
	for n, id := range ids {
		if ours, theirs := must(r.ID(uint32(n))), binary.BigEndian.Uint32(must(bleve.DocID(uint64(n)))); ours != id || theirs != id {
			t.Errorf("document %d has the id %d, and in Bleve %d; want %d", n, ours, theirs, id)
		}
	}
	if _, err := r.ID(uint32(len(ids))); err == nil {
		t.Error("a document after the last has an id")
	}
	all := slices.Sorted(maps.Keys(terms))
	for _, term := range append([]string{"zz", "abcabcabcabc", "ww", "w", ""}, all...) {
		var theirs []uint32
		it := must(must(bleve.Dictionary("field")).PostingsList([]byte(term), nil, nil)).Iterator(false, false, false, nil)
		for p := must(it.Next()); p != nil; p = must(it.Next()) {
			theirs = append(theirs, uint32(p.Number()))
		}
		list := r.List(r.Field("field").Find(term))
		if ours := documentsOf(list); !slices.Equal(ours, terms[term]) || !slices.Equal(theirs, ours) || int(list.Size) != len(ours) {
			t.Errorf("%q has %d documents, counted as %d, and in Bleve %d; want %d", term, len(ours), list.Size, len(theirs), len(terms[term]))
		}
		want := slices.DeleteFunc(slices.Clone(all), func(other string) bool { return !strings.HasPrefix(other, term) })
		if got := termsOf(r.Field("field").Walk(term, nil), len(all)+1); !slices.Equal(got, want) {
			t.Errorf("%q starts %q, want %q", term, got, want)
		}
	}
	if absent := r.Field("other"); absent.Find("a") != 0 || termsOf(absent.Walk("", nil), 1) != nil || absent.Typos("abcd") != nil {
		t.Error("a field that was not written has terms")
	}
}

// Each reading runs twice: to mark the blocks that it checks, and over a copy in which every other block is spoilt.
func TestReader_ChecksAllThatItReads(t *testing.T) {
	defer func(was uint) { blockBits = was }(blockBits)
	blockBits = 2
	ids, terms := sample()
	data := written(ids, terms)
	sums := must(Sums(t.Context(), bytes.NewReader(data), int64(len(data))))
	readings := map[string]func(*Reader) any{}
	for term := range terms {
		readings["term "+term] = func(r *Reader) any { return documentsOf(r.List(r.Field("field").Find(term))) }
	}
	for n := range uint32(len(ids)) {
		readings[fmt.Sprint("document ", n)] = func(r *Reader) any { return must(r.ID(n)) }
	}
	for _, count := range []int{1, 20, len(terms)} {
		readings[fmt.Sprint("walk ", count)] = func(r *Reader) any { return termsOf(r.Field("field").Walk("", nil), count) }
	}
	readings["typos"] = func(r *Reader) any { return r.Field("field").Typos("abca") }
	readings["seek"] = func(r *Reader) any {
		s := r.List(r.Field("field").Find("many containers")).Seeker()
		return s.Seek(7<<16 + 5)
	}
	for name, read := range readings {
		r := must(NewReader(bytes.NewReader(data), int64(len(data)), sums))
		r.Use(data)
		want := fmt.Sprint(read(r))
		spoilt, unread := bytes.Clone(data), 0
		for i := range spoilt {
			if !r.passed(uint64(i) >> blockBits) {
				spoilt[i], unread = ^spoilt[i], unread+1
			}
		}
		r.Use(spoilt)
		if got := fmt.Sprint(read(r)); got != want || r.Err() != nil || unread == 0 {
			t.Fatalf("%q gives %.200q, want %.200q (%v; %d bytes were not checked)", name, got, want, r.Err(), unread)
		}
	}
}

func checkSeeking(t interface{ Fatalf(string, ...any) }, b *roaring.Bitmap, steps []byte) {
	s, from := ListOf(b).Seeker(), uint32(0)
	for _, step := range steps {
		from += uint32(step%16) << (step / 16)
		want := uint32(b.NextValue(from)) // End, if there is none
		if got := s.Seek(from); got != want || got != End && b.Rank(s.RunEnd()-1)-b.Rank(got) != uint64(s.RunEnd()-1-got) {
			t.Fatalf("from %d: got %d, in a run that ends before %d; want %d", from, got, s.RunEnd(), want)
		}
	}
}

// bitmapOf reads each three bytes as a number of runs, their length, and the gap before each.
func bitmapOf(plan []byte, runs bool) *roaring.Bitmap {
	b, at := roaring.New(), uint64(0)
	for ; len(plan) >= 3 && at < 1<<22; plan = plan[3:] {
		for n := 1 << (plan[0] % 14); n > 0 && at < 1<<22; n-- {
			at += 1 << (plan[2] % 18)
			b.AddRange(at, at+1<<(plan[1]%12))
			at += 1 << (plan[1] % 12)
		}
	}
	if b = roaring.BitmapOf(b.ToArray()...); runs {
		b.RunOptimize()
	}
	return b
}

func TestSeeker_AgreesWithRoaring(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := bitmapOf(rapid.SliceOfN(rapid.Byte(), 0, 18).Draw(t, "plan"), rapid.Bool().Draw(t, "runs"))
		checkSeeking(t, b, rapid.SliceOfN(rapid.Byte(), 20, 200).Draw(t, "steps"))
	})
}

func FuzzSeeker(f *testing.F) {
	f.Add([]byte{13, 0, 2, 3, 9, 17}, true, []byte{1, 0, 200, 33, 255})
	f.Fuzz(func(t *testing.T, plan []byte, runs bool, steps []byte) {
		checkSeeking(t, bitmapOf(plan, runs), steps[:min(len(steps), 1000)])
	})
}

func TestTypos_AreEveryTermWithinOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all, terms := rapid.SliceOfNDistinct(rapid.StringMatching(`[abz]{3,7}`), 50, 300, rapid.ID).Draw(t, "terms"), map[string][]uint32{}
		for i, term := range all {
			terms[term] = []uint32{uint32(i)}
		}
		field := must(InMemory(written(nil, terms))).Field("field")
		for _, word := range rapid.SliceOfN(rapid.StringMatching(`[abmz]{4,7}`), 10, 20).Draw(t, "words") {
			var want []Entry
			for _, term := range slices.Sorted(slices.Values(all)) {
				if edlib.OSADamerauLevenshteinDistance(term, word) <= 1 {
					want = append(want, Entry{term, field.Find(term)})
				}
			}
			if got := field.Typos(word); !slices.Equal(got, want) {
				t.Fatalf("%s gives %v, want %v", word, got, want)
			}
		}
	})
}
