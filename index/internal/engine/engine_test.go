package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/hbollon/go-edlib"
	"pgregory.net/rapid"

	"authrecon/index/internal/zapfile"
	_ "authrecon/internal/testenv/seeded"
)

func TestSelection_AgreesWithBitmaps(t *testing.T) {
	const documents = 3 << 16
	rapid.Check(t, func(t *rapid.T) {
		anyOf := func(least int) (set AnyOf, want *roaring.Bitmap) {
			want = roaring.New()
			for range rapid.IntRange(least, 3).Draw(t, "lists") {
				b, every := roaring.New(), rapid.SampledFrom([]uint32{12, 700, 9973, 70_000}).Draw(t, "every")
				length := rapid.Uint32Range(1, min(every/2, 300)).Draw(t, "length")
				var all []uint32
				for start := rapid.Uint32Range(0, documents).Draw(t, "first"); start < documents; start += every {
					for d := range length {
						all = append(all, start+d)
					}
				}
				b.AddMany(all)
				b.RunOptimize()
				set = set.With(zapfile.ListOf(b))
				want.Or(b)
			}
			return set, want
		}
		var alternatives []AllOf
		want := roaring.New()
		for range rapid.IntRange(1, 3).Draw(t, "alternatives") {
			first, inAll := anyOf(1)
			sets := AllOf{first}
			for range rapid.IntRange(0, 2).Draw(t, "sets") {
				set, documents := anyOf(1)
				sets = append(sets, set)
				inAll.And(documents)
			}
			alternatives = append(alternatives, sets)
			want.Or(inAll)
		}
		exclusions, excluded := anyOf(0)
		size := SizeWithout(zapfile.ListOf(want), zapfile.ListOf(excluded))
		want.AndNot(excluded)
		var got []uint32
		for s := NewSelection(alternatives, exclusions); ; got = append(got, s.Take()) {
			if _, ok := s.Peek(); !ok {
				break
			}
		}
		if !slices.Equal(got, want.ToArray()) || size != len(got) {
			t.Fatalf("got %d documents and counted %d, want %d", len(got), size, want.GetCardinality())
		}
	})
}

func TestCompareTypo_AgreesWithEditDistance(t *testing.T) {
	word := rapid.StringMatching(`[abжз語]{0,5}`)
	rapid.Check(t, func(t *rapid.T) {
		typed := word.Draw(t, "typed")
		letters := []rune(typed)
		cut := rapid.IntRange(0, len(letters)).Draw(t, "cut")
		text := string(letters[:cut]) + rapid.StringMatching(`[abжз]{0,2}`).Draw(t, "edit") +
			string(letters[min(cut+rapid.IntRange(0, 2).Draw(t, "dropped"), len(letters)):])
		near := edlib.OSADamerauLevenshteinDistance(text, typed) <= 1
		if _, whole := compareTypo(text, typed); whole != near {
			t.Fatalf("%q and %q: got %v", text, typed, whole)
		}
		for end := range len(text) {
			if viable, _ := compareTypo(text[:end], typed); near && !viable {
				t.Fatalf("%q is given up on the way to %q", text[:end], text)
			}
		}
	})
}

func TestPostingSorter_KeepsEveryPosting(t *testing.T) {
	var s postingSorter
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range [][2]uint32{{10, 100}, {50_000, 1 << 20}, {5000, 3000}, {5000, 1 << 31}, {9000, 1 << 18}} {
		postings := make([]uint32, size[0])
		for i := range postings {
			postings[i] = rng.Uint32N(size[1])
		}
		want := slices.Compact(slices.Sorted(slices.Values(postings)))
		if s.sort(postings); !slices.Equal(slices.Compact(postings), want) {
			t.Errorf("%d postings below %d are not in order", size[0], size[1])
		}
	}
}
