package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// headroom is how far the heap may grow between two collections, however little of it is in use. The store is mapped and
// not on the heap, so by Go's own rule, which lets the heap double, matching would collect garbage fifty times a second.
const headroom = 48 << 20

// keepHeadroom sets the collector's pace anew after each collection, unless the user has set it.
func keepHeadroom() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(growthPercent(live[0].Value.Uint64()))
	// An object that nothing refers to is cleaned up after the next collection.
	runtime.AddCleanup(new([64]byte), func(struct{}) { keepHeadroom() }, struct{}{})
}

func growthPercent(live uint64) int {
	const smallestHeap = 4 << 20 // Go takes no heap to be smaller
	return int(max(100, 100*headroom/max(live, smallestHeap)))
}
