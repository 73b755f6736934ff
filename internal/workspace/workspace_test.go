package workspace

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

func mustOpen(t testing.TB, dir string) *Workspace {
	t.Helper()
	w, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { w.Close() })
	return w
}

func TestMigrationsAreNumberedWithoutAGap(t *testing.T) {
	for i, name := range migrationFiles() {
		if want := fmt.Sprintf("migrations/%03d_", i+1); !strings.HasPrefix(name, want) {
			t.Errorf("%s should start with %s", name, want)
		}
	}
}

func TestSeveralFirstStartsAtOnce(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "data #1 100% é")
	var starts sync.WaitGroup
	for range 4 {
		starts.Go(func() {
			w, err := Open(t.Context(), dir)
			if err != nil {
				t.Error(err)
				return
			}
			w.Close()
		})
	}
	starts.Wait()
	if !Exists(dir) {
		t.Error("the workspace is not in the data folder")
	}
}

func TestAFileThatIsNotOursIsLeftAlone(t *testing.T) {
	dir := t.TempDir()
	w := mustOpen(t, dir)
	if err := w.Write(t.Context(), func(tx *sql.Tx) error { _, err := tx.Exec("PRAGMA user_version = 999"); return err }); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), dir); !errors.Is(err, ErrNewerFormat) {
		t.Errorf("a newer format gave %v", err)
	}
	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, FileName), []byte(strings.Repeat("value,decision\n", 100)), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "backup") {
		t.Errorf("a damaged file gave %v", err)
	}
}
