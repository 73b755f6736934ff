// Package testenv finds what tests need from outside the repository. What is
// missing skips the test with a reason, or fails it where CI is set, unless it is
// the shared material as a whole, which a reader of the repository does not have.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Shared returns the path of a file or folder in the shared material: the folder
// that AUTHRECON_SHARED names, or else "shared" beside the repository.
func Shared(t testing.TB, path ...string) string {
	t.Helper()
	base := os.Getenv("AUTHRECON_SHARED")
	if base == "" {
		base = filepath.Join(Root(t), "..", "shared")
	}
	if _, err := os.Stat(base); err != nil {
		t.Skipf("skipped: the shared material is absent, and with it %s", filepath.Join(path...))
	}
	full := filepath.Join(append([]string{base}, path...)...)
	if _, err := os.Stat(full); err != nil {
		Missing(t, "the shared material "+filepath.Join(path...))
	}
	return full
}

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// Missing ends a test that lacks what it needs.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is missing, and CI skips nothing", what)
	}
	t.Skipf("skipped: %s is missing", what)
}

// Root is the repository's folder.
func Root(t testing.TB) string {
	t.Helper()
	for dir := startDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatal("the test is not running inside the repository")
	return ""
}

// startDir is read before any test can change the working directory.
var startDir, _ = os.Getwd()
