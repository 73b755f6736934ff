package localfile

import (
	"context"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
)

// Search asks for a page of records, in the order of their headings.
type Search struct {
	// Text is an id, or words with which words of a record's forms start. If it is empty, every record fits.
	Text string
	// OutOfUse asks for the merged, replaced and withdrawn records instead.
	OutOfUse bool
	// Latest puts the last changed first.
	Latest        bool
	Offset, Limit int
}

const maxSearchWords = 12

// Search gives the page, and the number of all that fit. An id finds its record whatever its status.
func (f *File) Search(ctx context.Context, s Search) (records []*Record, total int, err error) {
	condition, args, order := "in_use = ?", []any{!s.OutOfUse}, "naco"
	words := strings.Fields(headings.Key(s.Text))
	if len(words) == 0 && plain(s.Text) != "" {
		condition, args = condition+" AND naco = ?", append(args, conflictKey(plain(s.Text)))
	}
	for _, word := range words[:min(len(words), maxSearchWords)] {
		condition, args = condition+" AND instr(words, ?)", append(args, " "+word)
	}
	if s.Latest {
		order = "revision DESC"
	}
	err = f.read(ctx, func(t *tables) error {
		if r, _ := t.record(s.Text); r != nil { // any failure comes again below
			records, total = []*Record{r}, 1
			return nil
		}
		if total, err = valueOf[int](t, "SELECT count(*) FROM local_records WHERE "+condition, args...); err != nil {
			return err
		}
		records, err = t.records(condition+" ORDER BY "+order+" LIMIT ? OFFSET ?", append(args, s.Limit, s.Offset)...)
		return err
	})
	return records, total, err
}

// Summary is the state of the whole file.
type Summary struct {
	InUse    int                     `json:"inUse"`
	OutOfUse int                     `json:"outOfUse"`
	Lists    []authorities.Authority `json:"lists"`
	Settings Settings                `json:"settings"`
}

// Summary counts the records.
func (f *File) Summary(ctx context.Context) (s Summary, err error) {
	err = f.read(ctx, func(t *tables) error {
		if err := t.tx.QueryRow("SELECT count(*) FILTER (WHERE in_use), count(*) FILTER (WHERE NOT in_use) FROM local_records").Scan(&s.InUse, &s.OutOfUse); err != nil {
			return err
		}
		lists, err := t.lists()
		if s.Lists = append([]authorities.Authority{}, lists...); err != nil {
			return err
		}
		s.Settings, err = t.settings()
		return err
	})
	return s, err
}
