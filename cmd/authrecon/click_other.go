//go:build !windows

package main

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/mattn/go-isatty"
)

// doubleClicked goes by how file managers start a program: by its full path, the Finder in a terminal and Linux desktops without one.
func doubleClicked() bool {
	terminal := isatty.IsTerminal(os.Stdin.Fd())
	if runtime.GOOS == "darwin" {
		return filepath.IsAbs(os.Args[0]) && terminal
	}
	return filepath.IsAbs(os.Args[0]) && !terminal && os.Getenv("XDG_CURRENT_DESKTOP") != ""
}
