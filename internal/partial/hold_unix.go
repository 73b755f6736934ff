//go:build unix && !aix && !solaris

package partial

import (
	"io/fs"
	"os"
	"syscall"
)

// hold takes a lock that the system ends with the process. Where there are no locks, abandoned gets none either.
func hold(path string) (release func()) {
	file, err := os.Open(path)
	if err != nil {
		return func() {}
	}
	_ = syscall.Flock(int(file.Fd()), syscall.LOCK_SH)
	return func() { _ = file.Close() }
}

func abandoned(path string, _ fs.FileInfo) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil
}
