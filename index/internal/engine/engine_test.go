package engine

import (
	"testing"

	"github.com/RoaringBitmap/roaring/v2"
	"github.com/hbollon/go-edlib"
	"pgregory.net/rapid"
)

func TestSelection_CrossesWindows(t *testing.T) {
	const documents = 20 * firstWindow
	multiples := func(n uint32) List {
		b := roaring.New()
		for d := uint32(0); d < documents; d += n {
			b.Add(d)
		}
		return ListOf(b)
	}
	s := NewSelection(documents, []AllOf{{{multiples(64)}, {multiples(30), multiples(70)}}, {{multiples(9973)}}}, AnyOf{multiples(110)})
	for d := range uint32(documents) {
		if (d%64 == 0 && (d%30 == 0 || d%70 == 0) || d%9973 == 0) && d%110 != 0 {
			if got, ok := s.Peek(); !ok || got != d {
				t.Fatalf("got %d, want %d", got, d)
			}
			s.Found.Next()
		}
	}
	if got, ok := s.Peek(); ok {
		t.Errorf("got %d after the end", got)
	}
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
