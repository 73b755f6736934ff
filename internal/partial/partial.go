// Package partial makes the temporary files and folders that lie outside the store,
// and removes those that a killed process has left behind.
package partial

import (
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// names also fits the temporary files of earlier releases.
var names = regexp.MustCompile(`^(?:\.authrecon-[A-Z2-7]{8}\.partial|authrecon-(?:clean-)?\d{6,10})$`)

// Create sweeps dir, which is "" for the system's temporary folder, and makes a file there.
// The file is safe from other sweeps until release is called, which the caller does after renaming or removing it.
func Create(dir string, mode fs.FileMode) (file *os.File, release func(), err error) {
	path := newPath(dir)
	if file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode); err != nil { //nolint:gosec // the user names the folder
		return nil, func() {}, err
	}
	return file, hold(path), nil
}

// Mkdir is Create for a folder.
func Mkdir(dir string, mode fs.FileMode) (path string, release func(), err error) {
	path = newPath(dir)
	if err := os.Mkdir(path, mode); err != nil {
		return "", func() {}, err
	}
	return path, hold(path), nil
}

func newPath(dir string) string {
	if dir == "" {
		dir = os.TempDir()
	}
	Sweep(dir)
	return filepath.Join(dir, ".authrecon-"+rand.Text()[:8]+".partial")
}

// Sweep removes from dir what Create and Mkdir made for a process that has ended.
func Sweep(dir string) {
	entries, _ := os.ReadDir(dir) // what cannot be removed only wastes room
	for _, entry := range entries {
		if !names.MatchString(entry.Name()) {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		info, err := entry.Info()
		if err != nil || !info.Mode().IsRegular() && !info.IsDir() {
			continue
		}
		if !justMade(path, info) && abandoned(path, info) {
			_ = os.RemoveAll(path)
		}
	}
}

// justMade covers the moment between making an entry and holding it.
func justMade(path string, info fs.FileInfo) bool {
	empty := info.Size() == 0
	if info.IsDir() {
		inside, _ := os.ReadDir(path)
		empty = len(inside) == 0
	}
	return empty && time.Since(info.ModTime()) < 100*time.Millisecond
}
