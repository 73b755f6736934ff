package partial

import (
	"cmp"
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestCreate_SweepsOnlyWhatIsAbandoned(t *testing.T) {
	dir, old := t.TempDir(), time.Now().Add(-48*time.Hour)
	inUse, release, err := Create(dir, 0o600)
	if err != nil {
		t.Fatal(err)
	}
	defer release()
	defer inUse.Close()
	folder, letGo, err := Mkdir(dir, 0o700)
	letGo()
	stays := map[string]bool{inUse.Name(): true, folder: false}
	for name, kept := range map[string]bool{
		".authrecon-ABCDEFGH.partial": false, "authrecon-clean-123456789": false, "authrecon-2026": true, "export.partial": true,
		filepath.Join(filepath.Base(folder), "a.xml"): false,
	} {
		stays[filepath.Join(dir, name)] = kept
		err = cmp.Or(err, os.WriteFile(filepath.Join(dir, name), []byte("text"), 0o600))
	}
	for path := range stays {
		err = cmp.Or(err, os.Chtimes(path, old, old))
	}
	next, releaseNext, nextErr := Create(dir, 0o600)
	if err = cmp.Or(err, nextErr, next.Close()); err != nil {
		t.Fatal(err)
	}
	releaseNext()
	for path, want := range stays {
		if _, err := os.Stat(path); (err == nil) != want {
			t.Errorf("%s: kept is %v, want %v", filepath.Base(path), err == nil, want)
		}
	}
}
