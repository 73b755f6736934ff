package zapfile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	segment "github.com/blevesearch/scorch_segment_api/v2"
	zap "github.com/blevesearch/zapx/v17"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sampleSegment has states of every kind: with one step, with a few, and with all 256.
func sampleSegment(t *testing.T, rng *rand.Rand) (data []byte, terms []string) {
	for i := range 256 {
		terms = append(terms, string([]byte{'w', byte(i)}))
	}
	for range 150 {
		term := make([]byte, 1+rng.IntN(7))
		for i := range term {
			term[i] = "abc \xd0"[rng.IntN(5)]
		}
		terms = append(terms, string(term))
	}
	slices.Sort(terms)
	terms = slices.Compact(terms)
	ids := make([]uint32, 60)
	for i := range ids {
		ids[i] = rng.Uint32()
	}
	var out bytes.Buffer
	w := NewWriter(&out, "", ids)
	d := must(w.NewDictionary("field"))
	defer d.Discard()
	for _, term := range terms {
		documents := []uint32{rng.Uint32N(30)}
		for rng.IntN(5) == 0 {
			documents = append(documents, documents[len(documents)-1]+1+rng.Uint32N(3))
		}
		must(0, d.Add([]byte(term), documents))
	}
	must(0, d.Finish())
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), terms
}

func documentsOf(s segment.Segment, term string) (found string) {
	it := must(must(s.Dictionary("field")).PostingsList([]byte(term), nil, nil)).Iterator(false, false, false, nil)
	for p := must(it.Next()); p != nil; p = must(it.Next()) {
		found += fmt.Sprint(" ", p.Number())
	}
	return found
}

// Each reading runs twice: to let the guard mark its blocks, and over a copy in which every other block is spoilt.
func TestGuard_ChecksAllThatBleveReads(t *testing.T) {
	defer func(was int) { blockBits = was }(blockBits)
	blockBits = 2
	data, terms := sampleSegment(t, rand.New(rand.NewPCG(1, 1)))
	sums := must(Sums(t.Context(), bytes.NewReader(data), int64(len(data))))
	readings := map[string]func(*Guard, segment.Segment) string{}
	for _, term := range append(terms, "zz", "abcabcabcabc", "wwww", "") {
		readings["term "+term] = func(g *Guard, s segment.Segment) string {
			g.Dictionary("field").Term(term)
			return documentsOf(s, term)
		}
	}
	for n := range uint32(60) {
		readings[fmt.Sprint("document ", n)] = func(g *Guard, s segment.Segment) string {
			g.Document(n)
			return string(must(s.DocID(uint64(n))))
		}
	}
	for _, count := range []int{1, 20, len(terms)} {
		readings[fmt.Sprint("walk ", count)] = func(g *Guard, s segment.Segment) (found string) {
			walk, _ := g.Dictionary("field").Walk(nil)
			it := must(s.Dictionary("field")).(*zap.Dictionary).AutomatonIteratorOmitCount(walk, nil, nil)
			for range count {
				term := must(it.Next()).Term
				found += term + documentsOf(s, term) + "|"
			}
			return found
		}
	}
	for name, read := range readings {
		g := must(NewGuard(bytes.NewReader(data), int64(len(data)), bytes.NewReader(sums)))
		g.Watch(data)
		read(g, must(Load(data)))
		spoilt, unread := bytes.Clone(data), 0
		for i := range spoilt {
			if !g.passed(uint64(i) >> blockBits) {
				spoilt[i], unread = ^spoilt[i], unread+1
			}
		}
		if got, want := read(nil, must(Load(spoilt))), read(nil, must(Load(data))); got != want || g.Err() != nil || unread == 0 {
			t.Fatalf("%q gives %q, want %q (%v; %d bytes were not checked)", name, got, want, g.Err(), unread)
		}
	}
}
