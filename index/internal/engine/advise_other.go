//go:build !unix

package engine

// adviseRandom has no counterpart on this system.
func adviseRandom([]byte) {}
