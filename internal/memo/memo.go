// Package memo keeps a bounded number of computed values, without locks.
package memo

import (
	"hash/maphash"
	"sync"
	"sync/atomic"
)

// Seed is for callers that hash their keys.
var Seed = maphash.MakeSeed()

// Table has two places for each key, and a new value pushes out the older one. It is safe for concurrent use.
type Table[V any] struct {
	size  int
	made  sync.Once
	slots []atomic.Pointer[entry[V]]
}

type entry[V any] struct {
	key   uint64
	value V
}

// New makes a table of about this many values. It takes no room until it is used.
func New[V any](size int) *Table[V] { return &Table[V]{size: size + size%2} }

func (t *Table[V]) places(key uint64) []atomic.Pointer[entry[V]] {
	t.made.Do(func() { t.slots = make([]atomic.Pointer[entry[V]], t.size) })
	at := 2 * (maphash.Comparable(Seed, key) % uint64(len(t.slots)/2))
	return t.slots[at : at+2]
}

// Get returns the value that was put under the key, if it is still there.
func (t *Table[V]) Get(key uint64) (value V, ok bool) {
	places := t.places(key)
	for i := range places {
		if e := places[i].Load(); e != nil && e.key == key {
			return e.value, true
		}
	}
	return value, false
}

// Put keeps a value, which must not be changed afterwards.
func (t *Table[V]) Put(key uint64, value V) {
	places := t.places(key)
	places[1].Store(places[0].Swap(&entry[V]{key, value}))
}
