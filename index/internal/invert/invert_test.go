package invert

import (
	"context"
	"errors"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	_ "authrecon/internal/testenv/seeded"
)

func TestDrain_AgreesWithAMap(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		s := New(rapid.SampledFrom([]string{"", dir}).Draw(t, "dir"))
		s.budget = rapid.OneOf(rapid.IntRange(1, 400), rapid.Just(bufferSize)).Draw(t, "budget")
		buffers := []*Buffer{s.NewBuffer(), s.NewBuffer()}
		want := map[string][]uint32{}
		// Zero bytes and lengths about eight are where a pair's head could mislead.
		for i, term := range rapid.SliceOfN(rapid.StringMatching(`(aaaaaa)?[\x00ab]{0,4}`), rapid.SampledFrom([]int{0, 400}).Draw(t, "fewest"), -1).Draw(t, "terms") {
			want[term] = append(want[term], uint32(i))
			if err := buffers[i%2].Add(term, uint32(i)); err != nil {
				t.Fatal(err)
			}
		}
		var order []string
		got := map[string][]uint32{}
		err := errors.Join(buffers[0].Flush(), buffers[1].Flush(), s.Drain(context.Background(), func(term []byte, numbers []uint32) error {
			order, got[string(term)] = append(order, string(term)), slices.Sorted(slices.Values(numbers))
			return nil
		}))
		if diff := cmp.Diff(want, got) + cmp.Diff(slices.Sorted(maps.Keys(want)), order); diff != "" || err != nil {
			t.Fatal(diff, err)
		}
	})
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%d files were left behind", len(left))
	}
}

func TestAdd_RefusesALongTerm(t *testing.T) {
	if New("").NewBuffer().Add(strings.Repeat("a", MaxTerm+1), 0) == nil {
		t.Error("the term was taken")
	}
}
