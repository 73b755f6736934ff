package workspace

import (
	"bytes"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"authrecon/reconcile/clean"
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

func importRows(t *testing.T, w *Workspace, settle func(Conflict) (bool, bool), rows ...clean.Decision) (Imported, error) {
	t.Helper()
	in := Import{Collection: "letters", By: "Ana", Settle: settle}
	for _, d := range rows {
		in.Rows = append(in.Rows, clean.Meaning{Decision: d})
	}
	return w.Import(t.Context(), in)
}

// held lists what holds in the first collection, as "value/fields=answer(note)".
func held(t *testing.T, w *Workspace) string {
	t.Helper()
	decisions, err := w.DecisionsWith(t.Context(), 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, d := range decisions {
		texts = append(texts, fmt.Sprintf("%s/%s=%s(%s)", d.Value, strings.Join(d.Fields, "+"), d.Answer, d.Note))
	}
	slices.Sort(texts)
	return strings.Join(texts, " ")
}

func TestImport_SettlesNothingInSilence(t *testing.T) {
	w := mustOpen(t, t.TempDir())
	ours := clean.Decision{Value: "A", Answer: "keep", Kind: "name", Fields: []string{"Creator"}}
	if _, err := importRows(t, w, nil, ours); err != nil {
		t.Fatal(err)
	}
	for name, theirs := range map[string]clean.Decision{
		"the same scope": {Value: "A", Answer: "none", Kind: "name", Fields: []string{"Creator"}},
		"no scope":       {Value: " A ", Answer: "none"},
		"another column": {Value: "A", Answer: "none", Kind: "name", Fields: []string{"dc:creator"}},
	} {
		if done, err := importRows(t, w, nil, clean.Decision{Value: "B", Answer: "keep"}, theirs); err != nil || len(done.Conflicts) != 1 || held(t, w) != "A/Creator=keep()" {
			t.Errorf("%s: %+v, %v; the collection has %s", name, done, err, held(t, w))
		}
	}
	annotated := ours
	annotated.Answer, annotated.Note = "Keep", "seen"
	done, err := importRows(t, w, nil, annotated, clean.Decision{Value: "A", Answer: "none", Kind: "subject"}, clean.Decision{Value: "C", Note: "ask Ben"})
	if want := "A/=none() A/Creator=keep(seen) C/=(ask Ben)"; err != nil || done.Known != 1 || held(t, w) != want {
		t.Errorf("%+v, %v; the collection has %s", done, err, held(t, w))
	}
	done, err = importRows(t, w, func(Conflict) (bool, bool) { return true, true }, clean.Decision{Value: "A", Answer: "none", Kind: "name"})
	if want := "A/=none() A/=none() C/=(ask Ben)"; err != nil || done.Replaced != 1 || held(t, w) != want {
		t.Errorf("%+v, %v; the collection has %s", done, err, held(t, w))
	}
}

func TestAFullDiskIsSaidAndLosesNothing(t *testing.T) {
	w := mustOpen(t, t.TempDir())
	if _, err := importRows(t, w, nil, clean.Decision{Value: "A", Answer: "keep"}); err != nil {
		t.Fatal(err)
	}
	// SQLite meets this limit with the error of a full disk.
	if err := w.change(t.Context(), "PRAGMA max_page_count = 1"); err != nil {
		t.Fatal(err)
	}
	large := clean.Decision{Value: "B", Answer: "keep", Note: strings.Repeat("x", 100_000)}
	if _, err := importRows(t, w, nil, clean.Decision{Value: "C", Answer: "keep"}, large); !errors.Is(err, ErrDiskFull) || held(t, w) != "A/=keep()" {
		t.Errorf("got %v, and the collection has %.100s", err, held(t, w))
	}
	if err := w.change(t.Context(), "PRAGMA max_page_count = 100000"); err != nil {
		t.Fatal(err)
	}
	if _, err := importRows(t, w, nil, large); err != nil {
		t.Errorf("with room again: %v", err)
	}
}

func TestBundle_AStreamComesBackWholeAndGoesWithItsJob(t *testing.T) {
	w := mustOpen(t, t.TempDir())
	for _, size := range []int{0, 1, streamPieceBytes, 2*streamPieceBytes + 1} {
		data := make([]byte, size)
		_, _ = rand.Read(data)
		b, err := w.NewBundle(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		_, _ = b.Stream("s").Write(data) // Finish has the error
		finished := b.Finish()
		id, err := w.AddJob(t.Context(), "letters", Job{Export: b.ID})
		b.Discard()
		var back bytes.Buffer
		if err := errors.Join(finished, err, w.Copy(t.Context(), &back, b.ID, "s"), w.DeleteJob(t.Context(), id)); err != nil || !bytes.Equal(back.Bytes(), data) {
			t.Errorf("%d bytes came back as %d: %v", size, back.Len(), err)
		}
		if err := w.Copy(t.Context(), &back, b.ID, "s"); !errors.Is(err, ErrGone) {
			t.Errorf("after its job was deleted: %v", err)
		}
	}
}
