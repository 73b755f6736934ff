//go:build !unix || aix || solaris

package partial

import (
	"io/fs"
	"runtime"
	"time"
)

// hold has nothing to do: a lock would keep Windows from renaming the file.
func hold(string) (release func()) { return func() {} }

// abandoned goes by age. Windows removes no file that is open, so a minute covers the time between closing and renaming one.
func abandoned(_ string, info fs.FileInfo) bool {
	if runtime.GOOS == "windows" && !info.IsDir() {
		return time.Since(info.ModTime()) > time.Minute
	}
	return time.Since(info.ModTime()) > 24*time.Hour
}
