package main

import "testing"

func TestGrowthPercent_GivesASmallHeapHeadroomAndLetsALargeOneDouble(t *testing.T) {
	for live, want := range map[uint64]int{0: 1200, 12 << 20: 400, 48 << 20: 100, 2 << 30: 100} {
		if got := growthPercent(live); got != want {
			t.Errorf("%d bytes in use may grow by %d%%, want %d%%", live, got, want)
		}
	}
}
