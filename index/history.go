package index

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"time"

	"authrecon/authorities"
	"authrecon/index/internal/folder"
	"authrecon/internal/vocabulary"
)

// HeadingChange is what a load, an update or a sync found to have become of a heading.
type HeadingChange struct {
	ID  string `json:"id"`
	Old string `json:"old"`
	// New is "" if the record was cancelled, or has left the publisher's file.
	New        string   `json:"new,omitempty"`
	Successors []string `json:"successors,omitempty"`
	// Date is the feed's for the record, or else that of the file which brought the change.
	Date time.Time `json:"date"`
}

// History lists the changes of heading since the authority was first loaded, in the order in which they became known.
func (s *Snapshot) History() ([]HeadingChange, error) {
	if s.stored.dir == "" {
		return nil, nil
	}
	changes, err := s.stored.history()
	if err != nil {
		return nil, s.stored.explainHistory(err)
	}
	return changes, nil
}

func (s *stored) explainHistory(cause error) error {
	return fmt.Errorf("the history of %s cannot be read (%s: %w); put the file back from a backup, or the next sync or load starts a new one",
		s.manifest.Authority, filepath.Join(s.dir, folder.HistoryFile), cause)
}

// checkHistorySize is quick, and finds a file that is missing or cut short.
func (s *stored) checkHistorySize() error {
	switch want := s.manifest.HistoryBytes; {
	case want > 0 && s.historyFile == nil:
		return errors.New("it is missing")
	case want > 0 && sizeOf(s.historyFile) != want:
		return fmt.Errorf("it has %d bytes, and should have %d", sizeOf(s.historyFile), want)
	}
	return nil
}

// history goes through the file that was opened with the snapshot, because a load may since have removed its name.
func (s *stored) history() ([]HeadingChange, error) {
	if s.historyFile == nil {
		return nil, s.checkHistorySize()
	}
	changes, err := readHistory(io.NewSectionReader(s.historyFile, 0, sizeOf(s.historyFile)))
	return changes, cmp.Or(err, s.checkHistorySize())
}

func (s *stored) openHistory() (err error) {
	if s.historyFile, err = os.Open(filepath.Join(s.dir, folder.HistoryFile)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

func readHistory(r io.Reader) (changes []HeadingChange, err error) {
	for lines := json.NewDecoder(bufio.NewReader(r)); ; {
		var c HeadingChange
		if err := lines.Decode(&c); errors.Is(err, io.EOF) {
			return changes, nil
		} else if err != nil {
			return changes, err
		}
		changes = append(changes, c)
	}
}

// remembers is false for a local list, whose ids may be given to others, and for VIAF, whose headings we choose.
func remembers(a authorities.Authority) bool {
	return !vocabulary.IsLocal(a) && vocabulary.Of(a).Model != vocabulary.VIAF
}

// chronicle is a draft's history. Its methods accept nil, for an authority that has none.
type chronicle struct {
	changes []HeadingChange
	// byID has the places of each record's changes.
	byID   map[string][]int
	loader *loader
	// lost is set if any of the history has ever been.
	lost bool
}

// openChronicle keeps what can be read of an earlier history: loading again is how a damaged snapshot is mended.
func (l *loader) openChronicle(oldDir string) *chronicle {
	c := &chronicle{byID: map[string][]int{}, loader: l}
	if oldDir == "" {
		return c
	}
	old := &stored{dir: oldDir}
	old.manifest, _ = readManifest(oldDir) // without it the history is taken as it is
	if err := old.openHistory(); err == nil {
		defer old.historyFile.Close()
	}
	earlier, err := old.history()
	if c.lost = err != nil || old.manifest.HistoryLost; err != nil {
		l.tell(string(old.manifest.Authority), fmt.Sprintf("its history of changed headings cannot be read (%v), so a new one starts. Old forms go on matching.", err))
	}
	for _, change := range earlier {
		c.add(change)
	}
	return c
}

func (c *chronicle) add(change HeadingChange) {
	// A sync brings again what came after the dump that was loaded over it.
	if at := c.byID[change.ID]; len(at) > 0 {
		if last := &c.changes[at[len(at)-1]]; last.Old == change.Old && last.New == change.New {
			last.Successors = sortedSet(last.Successors, change.Successors)
			return
		}
	}
	c.byID[change.ID], c.changes = append(c.byID[change.ID], len(c.changes)), append(c.changes, change)
}

// knows reports whether the record is known to have had the heading.
func (c *chronicle) knows(id, heading string) bool {
	return slices.ContainsFunc(c.byID[id], func(at int) bool { return c.changes[at].Old == heading })
}

func (c *chronicle) dateOf(id string) time.Time {
	return cmp.Or(c.loader.dates[id], c.loader.date, time.Now()).UTC().Truncate(24 * time.Hour)
}

// note enters what has become of a record's heading, if anything.
func (c *chronicle) note(old, now *authorities.Record) {
	switch {
	case c == nil || old.Cancelled || old.Heading == "":
	case now.Cancelled:
		c.add(HeadingChange{ID: old.ID, Old: old.Heading, Successors: now.Successors, Date: c.dateOf(old.ID)})
	case now.Heading != old.Heading:
		c.add(HeadingChange{ID: old.ID, Old: old.Heading, New: now.Heading, Date: c.dateOf(old.ID)})
	}
}

// withEarlierForms adds to a record the headings that it is known to have had. old, which may be nil, is the record that it replaces.
func (c *chronicle) withEarlierForms(r, old *authorities.Record) *authorities.Record {
	var forms []string
	for _, at := range c.byID[r.ID] {
		forms = append(forms, c.changes[at].Old)
	}
	if c.lost && old != nil {
		forms = append(forms, old.EarlierForms...)
	}
	for _, form := range forms {
		if !slices.Contains(r.Forms(), form) {
			r.EarlierForms = sortedSet(r.EarlierForms, []string{form})
		}
	}
	return r
}

// write also enters the history in the manifest.
func (c *chronicle) write(dir string, m *Manifest) error {
	if c == nil {
		return nil
	}
	if m.HistoryBytes, m.HistoryLost = 0, c.lost; len(c.changes) == 0 {
		return nil
	}
	file, err := os.Create(filepath.Join(dir, folder.HistoryFile))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	lines := json.NewEncoder(out)
	for _, change := range c.changes {
		err = cmp.Or(err, lines.Encode(change))
	}
	err = cmp.Or(err, out.Flush())
	m.HistoryBytes = sizeOf(file)
	return cmp.Or(err, file.Sync(), file.Close())
}

// comparison walks the records of a snapshot beside those of the dump that replaces it.
type comparison struct {
	old     *stored
	history *chronicle
	next    func() (*authorities.Record, bool)
	stop    func()
	ahead   *authorities.Record
	// absent are live records that the dump lacks, up to as many as could have been cancelled.
	absent []HeadingChange
	// stale is set if the dump is older than what it replaces.
	stale bool
}

// openComparison gives nil for a snapshot that cannot be read. date, if known, is that of the new records.
func openComparison(oldDir string, history *chronicle, date time.Time) *comparison {
	old, err := openUnindexed(oldDir)
	if err != nil {
		return nil
	}
	c := &comparison{old: old, history: history, stale: !date.IsZero() && date.Before(later(old.manifest.syncedThrough(), old.manifest.NewestChange))}
	c.next, c.stop = iter.Pull(func(yield func(*authorities.Record) bool) {
		// Damage only ends the comparison.
		_ = old.scan(context.Background(), func(r *authorities.Record) error { return stopUnless(yield(r)) })
	})
	c.ahead, _ = c.next()
	return c
}

// mostAbsent is more than a publisher drops between two dumps. If more are missing, the new file is only a part.
func (c *comparison) mostAbsent() int { return int(max(c.old.manifest.Records/20, 1)) }

func (c *comparison) passUntil(id string) {
	for ; c.ahead != nil && (id == "" || c.ahead.ID < id); c.ahead, _ = c.next() {
		if r := c.ahead; !r.Cancelled && !c.stale && len(c.absent) <= c.mostAbsent() {
			c.absent = append(c.absent, HeadingChange{ID: r.ID, Old: r.Heading, Date: c.history.dateOf(r.ID)})
		}
	}
}

// counterpart is the old record with the id, or nil. Ids must come in order.
func (c *comparison) counterpart(id string) *authorities.Record {
	if c.passUntil(id); c.ahead == nil || c.ahead.ID != id {
		return nil
	}
	old := c.ahead
	c.ahead, _ = c.next()
	return old
}

// follow gives the dump's record with the headings that it is known to have had.
func (c *comparison) follow(r *authorities.Record) *authorities.Record {
	old := c.counterpart(r.ID)
	if old == nil {
		return r
	}
	if r.Heading == "" {
		r = updated(old, r)
	}
	if !c.stale || !slices.Contains(old.EarlierForms, r.Heading) {
		c.history.note(old, r)
	}
	return c.history.withEarlierForms(r, old)
}

func (c *comparison) finish() {
	if c.passUntil(""); len(c.absent) <= c.mostAbsent() {
		for _, change := range c.absent {
			c.history.add(change)
		}
	}
}

func (c *comparison) close() {
	c.stop()
	c.old.release()
}
