//go:build unix

package engine

import "golang.org/x/sys/unix"

// adviseRandom stops the system from reading up to half a megabyte around each page that a look-up needs.
// It is only advice, so a refusal changes nothing but speed.
func adviseRandom(mapped []byte) { _ = unix.Madvise(mapped, unix.MADV_RANDOM) }
