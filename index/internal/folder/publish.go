package folder

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rogpeppe/go-internal/robustio"
)

// Rename tries again for some seconds, because Windows refuses while anything has the file open: a server, a virus scanner, a backup.
var Rename = robustio.Rename

// ErrWaiting is wrapped by the error of a load that is finished and kept, but not yet in service.
var ErrWaiting = errors.New("the load is finished and kept, but is not in service yet")

// IsWaiting reports whether a finished load waits to go live. Taking the lock lets it.
func IsWaiting(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, WaitingFile))
	return err == nil
}

// Latest is the catalogue on which the next load builds.
func (w *Workspace) Latest() (Catalogue, error) {
	if IsWaiting(w.Dir) {
		return readCatalogue(filepath.Join(w.Dir, WaitingFile))
	}
	return ReadCatalogue(w.Dir)
}

// SaveRecovered writes the catalogue if its file is missing. A load calls it before it moves its snapshots into place,
// so that those of a first load which is killed then are not taken for a store that has lost the file.
func (w *Workspace) SaveRecovered() error {
	c, err := ReadCatalogue(w.Dir)
	if err != nil || !c.recovered {
		return err
	}
	next := filepath.Join(w.Scratch, CatalogueFile)
	if err := WriteJSON(next, c); err != nil {
		return err
	}
	return robustio.Rename(next, filepath.Join(w.Dir, CatalogueFile))
}

// Publish makes the catalogue the live one or, if that file cannot be replaced, leaves it waiting.
func (w *Workspace) Publish(c Catalogue) error {
	SyncDir(filepath.Join(w.Dir, SnapshotsDir))
	defer SyncDir(w.Dir)
	c.Format = FormatVersion
	next, waiting, live := filepath.Join(w.Scratch, CatalogueFile), filepath.Join(w.Dir, WaitingFile), filepath.Join(w.Dir, CatalogueFile)
	if err := WriteJSON(next, c); err != nil {
		return err
	}
	if err := Rename(next, waiting); err != nil {
		return err
	}
	if err := Rename(waiting, live); err != nil {
		return fmt.Errorf("%w, because another program holds %s (%w); close that program, and the next start of authrecon uses the new data", ErrWaiting, live, err)
	}
	return nil
}
