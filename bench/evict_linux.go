package main

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// evict drops the store's files, and no others, from the system's cache. Pages that some process has mapped stay, so no server may be running.
func evict(store string) error {
	return eachFile(store, func(f *os.File) error {
		// A page that is not yet written cannot be dropped.
		return errors.Join(f.Sync(), unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED))
	})
}
