package localfile

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
)

// Action is what a change did to a record. The words are stored.
type Action string

// The actions. Absorb and Release are what a merge and its undoing do to the record that stays.
const (
	Establish Action = "established"
	Adopt     Action = "adopted"
	Edit      Action = "edited"
	Merge     Action = "merged"
	Absorb    Action = "took in a merged record"
	Release   Action = "gave back a merged record"
	Replace   Action = "replaced"
	Withdraw  Action = "withdrawn"
	Restore   Action = "restored"
	setBase   Action = "set the base"
)

// Change is an entry of a record's history.
type Change struct {
	Action Action    `json:"action"`
	At     time.Time `json:"at"`
	Who    string    `json:"who,omitempty"`
	// Details say what became different, in words.
	Details []string `json:"details"`
}

// Whole is a record with what only the file around it knows.
type Whole struct {
	*Record
	Status Status `json:"status"`
	URI    string `json:"uri,omitempty"`
	// History has the oldest change first.
	History []Change `json:"history"`
	// Absorbed are the records that were merged into it.
	Absorbed []*Record `json:"absorbed"`
}

// Get finds a record of any status by its id or URI.
func (f *File) Get(ctx context.Context, id string) (w Whole, err error) {
	err = f.read(ctx, func(t *tables) error {
		if w.Record, err = t.record(id); err != nil {
			return err
		}
		published, err := t.published([]*Record{w.Record})
		if err != nil {
			return err
		}
		w.Status, w.URI = w.Record.Status(), published[0].Address
		if w.History, err = t.history(w.ID); err != nil {
			return err
		}
		absorbed, err := t.records("successor = ? AND successor != '' ORDER BY naco", w.ID)
		w.Absorbed = append([]*Record{}, absorbed...)
		return err
	})
	return w, err
}

func (t *tables) history(id string) ([]Change, error) {
	var before authorities.Record
	return rowsOf(t, func(rows *sql.Rows) (c Change, err error) {
		var at int64
		var text []byte
		var after authorities.Record
		if err = rows.Scan(&c.Action, &at, &c.Who, &text); err == nil {
			err = json.Unmarshal(text, &after)
		}
		c.At, c.Details, before = time.Unix(at, 0).UTC(), differences(&before, &after), after
		return c, err
	}, "SELECT action, at, who, record FROM local_changes WHERE id = ? ORDER BY revision", id)
}

func differences(before, after *authorities.Record) []string {
	details := []string{}
	text := func(name, was, is string) {
		switch {
		case was == is:
		case was == "":
			details = append(details, fmt.Sprintf("%s: %s", name, is))
		case is == "":
			details = append(details, fmt.Sprintf("%s taken off: %s", name, was))
		default:
			details = append(details, fmt.Sprintf("%s: %s → %s", name, was, is))
		}
	}
	list := func(name string, was, is []string) {
		text(name, "", strings.Join(without(is, was), "; "))
		text(name, strings.Join(without(was, is), "; "), "")
	}
	text("Heading", before.Heading, after.Heading)
	text("Type", string(before.Type), string(after.Type))
	list("Variant", without(before.Variants, []string{after.Heading}), without(after.Variants, []string{before.Heading}))
	text("First date", before.Birth, after.Birth)
	text("Last date", before.Death, after.Death)
	text("Note", before.Note, after.Note)
	list("Source", before.Sources, after.Sources)
	list("Link", linkIDs(before), linkIDs(after))
	list("Redirect", before.Successors, after.Successors)
	if after.Preferred && !before.Preferred {
		details = append(details, "Marked as the library's preferred form")
	} else if before.Preferred && !after.Preferred {
		details = append(details, "No longer the library's preferred form")
	}
	return slices.Clip(details)
}

func linkIDs(r *authorities.Record) (ids []string) {
	for _, link := range r.Links {
		ids = append(ids, authorities.Authority(link.Scheme).Title()+" "+link.ID)
	}
	return ids
}
