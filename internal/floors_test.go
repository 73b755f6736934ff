package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"authrecon/internal/testenv"
)

// documentedFloors reads the table of floors in CONTRIBUTING.md. It gives the floor of each folder that is named there.
func documentedFloors(t *testing.T, root fs.FS) map[string]int {
	t.Helper()
	page, err := fs.ReadFile(root, "CONTRIBUTING.md")
	if err != nil {
		t.Fatal(err)
	}
	floors, name := map[string]int{}, regexp.MustCompile("`([a-z/]+)`")
	for _, row := range regexp.MustCompile(`(?m)^\| (\d) \|([^|]*)\|([^|]*)\|$`).FindAllStringSubmatch(string(page), -1) {
		floor := int(row[1][0] - '0')
		for _, folder := range name.FindAllStringSubmatch(row[2], -1) {
			floors[folder[1]] = floor
		}
		for _, folder := range name.FindAllStringSubmatch(row[3], -1) {
			floors["internal/"+folder[1]] = floor
		}
	}
	return floors
}

func TestFloors_NoPackageImportsAHigherOne(t *testing.T) {
	root := os.DirFS(testenv.Root(t))
	floors := documentedFloors(t, root)
	for folder := range floors {
		if _, err := fs.Stat(root, folder); err != nil {
			t.Errorf("CONTRIBUTING.md gives a floor to %s: %v", folder, err)
		}
	}
	// A package stands on the floor of the nearest folder that has one.
	floorOf := func(pkg string) int {
		for folder := pkg; folder != "."; folder = path.Dir(folder) {
			if floor, named := floors[folder]; named {
				return floor
			}
		}
		t.Fatalf("CONTRIBUTING.md gives no floor to %s", pkg)
		return 0
	}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || slices.Contains([]string{"testdata", "node_modules", "vendor"}, entry.Name())):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(root, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		own := floorOf(path.Dir(name))
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "authrecon/"); ours && floorOf(imported) > own {
				t.Errorf("%s, on floor %d, imports %s, on floor %d", name, own, imported, floorOf(imported))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
