package engine

import (
	"bytes"
	"slices"
	"testing"

	"github.com/blevesearch/vellum"
	"github.com/hbollon/go-edlib"
	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

// Later words meet the steps that earlier ones have left, and a dictionary may have shared endings.
func TestStates_FindEveryTermWithinATypo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		terms := rapid.SliceOfNDistinct(rapid.StringMatching(`[abz]{3,7}`), 50, 300, rapid.ID).Draw(t, "terms")
		slices.Sort(terms)
		var stored bytes.Buffer
		builder, err := vellum.New(&stored, nil)
		for i := 0; i < len(terms) && err == nil; i++ {
			err = builder.Insert([]byte(terms[i]), 1)
		}
		if err != nil || builder.Close() != nil {
			t.Fatal("the dictionary cannot be built:", err)
		}
		s := new(states)
		if s.FST, err = vellum.Load(stored.Bytes()); err != nil {
			t.Fatal(err)
		}
		for _, word := range rapid.SliceOfN(rapid.StringMatching(`[abmz]{4,7}`), 10, 20).Draw(t, "words") {
			want := slices.DeleteFunc(slices.Clone(terms), func(term string) bool { return edlib.OSADamerauLevenshteinDistance(term, word) > 1 })
			if got := s.typos(word); !slices.Equal(got, want) {
				t.Fatalf("%s gives %v, want %v", word, got, want)
			}
		}
	})
}
