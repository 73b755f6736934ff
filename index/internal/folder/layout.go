// Package folder keeps the data folder: its layout, its catalogue of live snapshots and its lock.
package folder

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/rogpeppe/go-internal/robustio"

	"authrecon/authorities"
)

// FormatVersion covers the catalogue, the manifest and the records file. It does
// not cover the index, which is derived: see keys.Version and engine.LayoutVersion.
const FormatVersion = 2

// The store's layout:
//
//	current.json          which snapshot is live, for each authority and link table
//	snapshots/NAME/       manifest.json, records, index-K.L/
//	                      after an update also changes, index-K.L/changes/, index-K.L/hidden
//	                      history, if headings have changed; bookmark.json, after a sync
//	waiting.json          a finished load's catalogue, while another program holds current.json
//	load.scratch/         a running load's work
//	load.lock             held by whatever writes; update.lock as well, by an update
const (
	CatalogueFile  = "current.json"
	SnapshotsDir   = "snapshots"
	ScratchDir     = "load.scratch"
	LockFile       = "load.lock"
	UpdateLockFile = "update.lock"
	ManifestFile   = "manifest.json"
	RecordsFile    = "records"
	ChangesFile    = "changes"
	HiddenFile     = "hidden"
	HistoryFile    = "history"
	BookmarkFile   = "bookmark.json"
	WaitingFile    = "waiting.json"
)

// ErrNewerFormat is wrapped by the errors of CheckFormat.
var ErrNewerFormat = errors.New("it was written by a newer release; upgrade authrecon")

// CheckFormat refuses a format that this release does not know.
func CheckFormat(format int) error {
	if format > FormatVersion {
		return fmt.Errorf("%w (format %d, and this release reads up to %d)", ErrNewerFormat, format, FormatVersion)
	}
	return nil
}

// ReadJSON reads a manifest or the catalogue.
func ReadJSON[T any](path string, into *T) error {
	text, err := robustio.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, into)
}

// WriteJSON writes one, and flushes it.
func WriteJSON[T any](path string, value T) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(path, append(text, '\n'), 0o644); err != nil {
		return err
	}
	return SyncFile(path)
}

// CompareAuthorities orders by preference, and local lists by name.
func CompareAuthorities(a, b authorities.Authority) int {
	return cmp.Or(a.Rank()-b.Rank(), cmp.Compare(a, b))
}
