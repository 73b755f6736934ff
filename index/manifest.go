package index

import (
	"cmp"
	"path/filepath"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index/internal/folder"
	"authrecon/internal/vocabulary"
)

// Manifest describes a snapshot.
type Manifest struct {
	Format    int                   `json:"format"`
	Authority authorities.Authority `json:"authority"`
	// Table is set for a link table, whose Records are rows without a heading.
	Table   Table         `json:"table,omitempty"`
	Loaded  time.Time     `json:"loaded,omitzero"`
	Sources []dump.Report `json:"sources,omitempty"`
	// NewestChange is the day of the newest change that the loaded records state. Issued is the date that their file had in
	// the publisher's zip, or on its server. Either may be unknown. DatesRead is false if version 0.2 or earlier loaded them.
	NewestChange time.Time `json:"newestChange,omitzero"`
	Issued       time.Time `json:"issued,omitzero"`
	DatesRead    bool      `json:"datesRead,omitempty"`

	// OnRequest is set for a vocabulary that is searched only where it is named.
	OnRequest bool `json:"onRequest,omitempty"`
	// Revision is set for a list of the library's own authority file, and is another after each change.
	Revision string `json:"revision,omitempty"`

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
	// Synced is the day up to which every one of the publisher's changes has been applied. See also CurrentTo.
	Synced time.Time `json:"synced,omitzero"`
	// Sync is zero if there has been none, or only one by version 0.2.
	Sync SyncState `json:"sync,omitzero"`

	// HistoryBytes is the size of the history, by which its loss is noticed. HistoryLost is set once it has had to start anew.
	HistoryBytes int64 `json:"historyBytes,omitempty"`
	HistoryLost  bool  `json:"historyLost,omitempty"`
}

// SyncState is what the last sync has left undone.
type SyncState struct {
	// Checked is when it asked the publisher.
	Checked time.Time `json:"checked"`
	// Through is how far it came, leaving aside the outstanding records.
	Through time.Time `json:"through"`
	// Outstanding counts the changed records that could not be had, and Waiting those that it did not get to.
	Outstanding int `json:"outstanding"`
	Waiting     int `json:"waiting"`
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

// IsList reports whether the snapshot is a library's own list, which may have the name of a publisher's vocabulary.
func (m Manifest) IsList() bool { return !m.OnRequest && vocabulary.MayBeList(m.Authority) }

// Attribution is the notice that the data's licence asks for, or "".
func (m Manifest) Attribution() string {
	if m.IsList() {
		return ""
	}
	return m.Authority.Attribution()
}

// isOnRequest judges a vocabulary by a record. One in SKOS is the library's own if its name starts with "local".
func isOnRequest(r *authorities.Record) bool {
	return vocabulary.Holding(r.Authority, r.ID).OnRequest || r.Address != "" && !r.Local && !strings.HasPrefix(string(r.Authority), "local")
}

func newManifest(a authorities.Authority) Manifest {
	return Manifest{Format: folder.FormatVersion, Authority: a, Types: map[authorities.Type]int64{}}
}

// count enters a record with the sign 1, and takes it out with -1.
func (m *Manifest) count(r *authorities.Record, sign int64) {
	if m.Records += sign; m.Format > 1 && isOnRequest(r) {
		m.OnRequest = true
	}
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
