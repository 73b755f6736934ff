package index

import (
	"cmp"
	"path/filepath"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
)

// Manifest describes a snapshot.
type Manifest struct {
	Format    int                   `json:"format"`
	Authority authorities.Authority `json:"authority"`
	// Table is set for a link table, whose Records are rows without a heading.
	Table   Table         `json:"table,omitempty"`
	Loaded  time.Time     `json:"loaded,omitzero"`
	Sources []dump.Report `json:"sources,omitempty"`

	Records int64 `json:"records"`
	// Variants includes earlier forms.
	Variants  int64 `json:"variants"`
	Cancelled int64 `json:"cancelled"`
	// Types counts the records whose type is known.
	Types map[authorities.Type]int64 `json:"types"`
	// SkippedLines could not be read, and Headless records were left out for want of a heading.
	SkippedLines int64 `json:"skippedLines"`
	Headless     int64 `json:"recordsWithoutHeading"`

	// Updates were applied since the load, oldest first. The counts above include them.
	Updates []Update `json:"updates,omitempty"`
	// Changes is the number of records that updates have added, changed or cancelled.
	Changes int64 `json:"changes,omitempty"`
	// Synced is the day up to which the publisher's changes have been followed.
	Synced time.Time `json:"synced,omitzero"`
}

// Update describes one load with LoadOptions.Update or, if it has no sources, all that Apply has done.
type Update struct {
	Applied time.Time     `json:"applied"`
	Sources []dump.Report `json:"sources"`

	Added     int64 `json:"added"`
	Changed   int64 `json:"changed"`
	Cancelled int64 `json:"cancelled"`
	// Unchanged records were already as the update has them.
	Unchanged int64 `json:"unchanged"`
	// Unknown cancellations have no heading, and name no record of the snapshot.
	Unknown int64 `json:"unknown"`
}

// isSync is true of the one entry for all that came from the feed.
func (u Update) isSync() bool { return len(u.Sources) == 0 }

func (m *Manifest) slot() folder.Slot {
	return folder.Slot{Authority: m.Authority, Table: string(m.Table)}
}

func newManifest(a authorities.Authority) Manifest {
	return Manifest{Format: folder.FormatVersion, Authority: a, Types: map[authorities.Type]int64{}}
}

// count enters a record with the sign 1, and takes it out with -1.
func (m *Manifest) count(r *authorities.Record, sign int64) {
	m.Records += sign
	m.Variants += sign * int64(len(r.Variants)+len(r.EarlierForms))
	if r.Cancelled {
		m.Cancelled += sign
	}
	if m.Types[r.Type] += sign; r.Type == "" || m.Types[r.Type] == 0 {
		delete(m.Types, r.Type)
	}
}

func readManifest(snapshotDir string) (Manifest, error) {
	var m Manifest
	err := folder.ReadJSON(filepath.Join(snapshotDir, folder.ManifestFile), &m)
	// A newer format may also have given a field another type.
	return m, cmp.Or(folder.CheckFormat(m.Format), err)
}
