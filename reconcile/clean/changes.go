package clean

import (
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/table"
)

// The kinds of HeadingChange.
const (
	kindChanged     = "changed"
	kindDatesClosed = "dates closed"
	kindMerged      = "merged"
	kindSplit       = "split"
	kindCancelled   = "cancelled"
	kindMoved       = "moved to the name file"
)

// HeadingChange is a heading that its publisher has changed or cancelled.
type HeadingChange struct {
	Authority authorities.Authority `json:"authority"`
	ID        string                `json:"id"`
	Old       string                `json:"old"`
	// New is what to use today: the record's heading, or its successors'.
	New []Successor `json:"new"`
	// Kind is changed, dates closed, merged, split, cancelled or moved to the name file.
	Kind string `json:"kind"`
	Date string `json:"date"`
	// Count is the number of times that a file has it, Values are its texts there, and Items the first that have them.
	Count  int       `json:"count,omitempty"`
	Values []string  `json:"values,omitempty"`
	Items  []Example `json:"items,omitempty"`
	// Note says if a library's own list keeps the old form.
	Note string `json:"note,omitempty"`
}

// Successor has no Heading if its authority is not loaded.
type Successor struct {
	ID      string `json:"id"`
	Heading string `json:"heading,omitempty"`
}

// Changes lists all that has changed in the loaded authorities since a day, newest first.
func Changes(view *index.View, since time.Time) ([]*HeadingChange, error) {
	all := []*HeadingChange{}
	for _, s := range view.Snapshots() {
		history, err := s.History()
		if err != nil {
			return nil, err
		}
		for _, h := range history {
			if h.Date.Before(since) {
				continue
			}
			c, err := describeChange(view, s, h)
			if err != nil {
				return nil, err
			}
			if c != nil {
				all = append(all, c)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *HeadingChange) int {
		return cmp.Or(strings.Compare(b.Date, a.Date), strings.Compare(a.Old, b.Old))
	})
	return all, nil
}

// describeChange goes by the record as it is today. It gives nil for a change that has been undone.
func describeChange(view *index.View, s *index.Snapshot, h index.HeadingChange) (*HeadingChange, error) {
	c := &HeadingChange{Authority: s.Authority(), ID: h.ID, Old: h.Old, New: []Successor{}, Kind: kindChanged, Date: h.Date.Format(time.DateOnly)}
	r, err := s.Record(h.ID)
	if err != nil || r != nil && !r.Cancelled && r.Heading == h.Old {
		return nil, err
	}
	if r != nil && !r.Cancelled {
		if c.New = []Successor{{r.ID, r.Heading}}; closesDates(h.Old, r.Heading) {
			c.Kind = kindDatesClosed
		}
		return c, nil
	}
	ids, err := successorsOf(view, authorities.Link{Scheme: authorities.Scheme(c.Authority), ID: h.ID}, r)
	for _, id := range ids {
		next, readErr := view.Record(id)
		if err = cmp.Or(err, readErr); next == nil {
			next = &authorities.Record{}
		}
		c.New = append(c.New, Successor{id, next.Heading})
	}
	switch link, _ := authorities.ParseID(append(ids, "")[0]); {
	case len(ids) == 0:
		c.Kind = kindCancelled
	case len(ids) > 1:
		c.Kind = kindSplit
	case link.Scheme == authorities.Scheme(authorities.LCNAF) && c.Authority != authorities.LCNAF:
		c.Kind = kindMoved
	default:
		c.Kind = kindMerged
	}
	return c, err
}

func closesDates(old, now string) bool {
	before, was, after := headings.CutDates(old)
	nowBefore, is, nowAfter := headings.CutDates(now)
	return was.Birth.Known() && !was.Death.Known() && is.Death.Known() && was.Birth.Earliest == is.Birth.Earliest &&
		headings.Key(before+after) == headings.Key(nowBefore+nowAfter)
}

// successorsOf also asks who has replaced the record, which is all that is known of a name. r is nil if it has left the file.
func successorsOf(view *index.View, link authorities.Link, r *authorities.Record) (ids []string, err error) {
	if r != nil && len(r.Successors) > 0 {
		return slices.Clone(r.Successors), nil
	}
	heirs, err := view.Snapshot(authorities.Authority(link.Scheme)).Records(shownCandidates, index.Key{Field: index.Link, Term: index.LinkTerm(link)})
	for _, heir := range heirs {
		if slices.Contains(heir.Replaces, link.ID) {
			ids = append(ids, heir.ID)
		}
	}
	return ids, err
}

// NewText is what to use today, in one line.
func (c *HeadingChange) NewText() string {
	texts := make([]string, len(c.New))
	for i, s := range c.New {
		texts[i] = cmp.Or(s.Heading, s.ID)
	}
	return strings.Join(texts, " | ")
}

// WriteChanges writes them as CSV for a spreadsheet.
func WriteChanges(w io.Writer, changes []*HeadingChange) error {
	text, err := table.MarkedUTF8().Encode(w)
	if err != nil {
		return err
	}
	out := csv.NewWriter(text)
	out.UseCRLF = true
	err = out.Write([]string{"id", "old", "new", "kind", "date", "count", "items", "values", "new ids", "authority", "note"})
	for _, c := range changes {
		var ids, places []string
		for _, s := range c.New {
			ids = append(ids, s.ID)
		}
		for _, item := range c.Items {
			places = append(places, item.Place)
		}
		count := strings.TrimPrefix(strconv.Itoa(c.Count), "0")
		row := []string{c.ID, c.Old, c.NewText(), c.Kind, c.Date, count, strings.Join(places, "; "), strings.Join(c.Values, " | "), strings.Join(ids, " "), string(c.Authority), c.Note}
		for i := range row {
			row[i] = table.Guard(strings.ToValidUTF8(row[i], "\ufffd"))
		}
		err = cmp.Or(err, out.Write(row))
	}
	out.Flush()
	return cmp.Or(err, out.Error(), text.Close())
}
