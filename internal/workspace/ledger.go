package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"

	"authrecon/reconcile/clean"
)

// Act is what a person did at one stroke: any number of decisions and flags, or the undoing of another act.
type Act struct {
	ID         int64     `json:"id"`
	Collection int64     `json:"-"`
	Job        int64     `json:"-"`
	By         string    `json:"by"`
	At         time.Time `json:"at"`
	Summary    string    `json:"summary"`
	Undoes     int64     `json:"-"`
}

// Decision is a decision as it is kept. One without an answer clears an earlier one of the same scope.
type Decision struct {
	clean.Decision
	// Heading and Record are what the answer stood for when it was given. Record is an id.
	Heading string `json:"heading,omitempty"`
	Record  string `json:"record,omitempty"`
	// Everywhere is set if it holds in all collections.
	Everywhere bool `json:"everywhere,omitempty"`

	// The rest is set by the workspace. Undone is only ever set in a history.
	Act        int64  `json:"-"`
	Collection int64  `json:"-"`
	Key        string `json:"-"`
	Undone     bool   `json:"undone,omitempty"`
}

// Scope is equal for two decisions of which the later replaces the earlier, if they are of one collection.
type Scope struct{ key, kind, fields, years, identifier, items, item string }

// Scope is the decision's.
func (d Decision) Scope() Scope {
	key := d.Key
	if key == "" {
		key = clean.ValueKey(d.Value)
	}
	return Scope{key, d.Kind, strings.Join(slices.Sorted(slices.Values(d.Fields)), fieldSeparator), d.Years, d.Identifier, strings.ToLower(d.Items), d.Item}
}

// fieldSeparator is ASCII's unit separator, which no column's name holds.
const fieldSeparator = "\x1f"

// Flag asks a colleague to look at a value.
type Flag struct {
	Key  string `json:"-"`
	Kind string `json:"-"`
	// Raised is false for taking a flag down.
	Raised bool   `json:"-"`
	For    string `json:"for,omitempty"`
	Note   string `json:"note,omitempty"`

	// By and At are its act's.
	By string    `json:"by"`
	At time.Time `json:"at"`
}

// Ledger is the acts of all collections, as they are at one moment.
type Ledger struct{ tx *sql.Tx }

// ReadLedger is Read for the acts.
func (w *Workspace) ReadLedger(ctx context.Context, read func(Ledger) error) error {
	return w.Read(ctx, func(tx *sql.Tx) error { return read(Ledger{tx}) })
}

// WriteLedger is Write for the acts. Nobody else appends between its reading and its appending.
func (w *Workspace) WriteLedger(ctx context.Context, change func(Ledger) error) error {
	return w.Write(ctx, func(tx *sql.Tx) error { return change(Ledger{tx}) })
}

// Job is the job at the ledger's moment.
func (l Ledger) Job(id int64) (Job, error) { return jobIn(l.tx, id) }

// Position is a moment in the ledger.
type Position struct {
	// Act is the last. Deleted counts the collections that have been deleted, whose acts went with them.
	Act     int64 `json:"act"`
	Deleted int64 `json:"deleted"`
}

// Position is the ledger's.
func (l Ledger) Position() (p Position, err error) {
	err = l.tx.QueryRow(`SELECT coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'acts'), 0),
		coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'collections'), 0) - (SELECT count(*) FROM collections)`).Scan(&p.Act, &p.Deleted)
	return p, err
}

// CollectionNames has the name of each collection.
func (l Ledger) CollectionNames() (map[int64]string, error) {
	all, err := collect(l.tx, scanCollection, "SELECT id, name FROM collections")
	names := make(map[int64]string, len(all))
	for _, c := range all {
		names[c.ID] = c.Name
	}
	return names, err
}

// Append records an act, at the present time, with its decisions and flags.
func (l Ledger) Append(act Act, decisions []Decision, flags []Flag) error {
	if err := l.tx.QueryRow("INSERT INTO acts (collection, job, person, time, summary, undoes) VALUES (?, ?, ?, ?, ?, nullif(?, 0)) RETURNING id",
		act.Collection, act.Job, act.By, stamp(time.Now()), act.Summary, act.Undoes).Scan(&act.ID); err != nil {
		return err
	}
	insert, err := l.tx.Prepare(`INSERT INTO decisions (act, key, value, kind, fields, years, identifier, items, item, answer, heading, record,
		person, time, note, own_columns, everywhere) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`)
	if err != nil {
		return err
	}
	defer insert.Close()
	for _, d := range decisions {
		var columns []byte
		if len(d.Columns) > 0 {
			columns, _ = json.Marshal(d.Columns) // strings cannot fail
		}
		if _, err := insert.Exec(act.ID, clean.ValueKey(d.Value), d.Value, d.Kind, d.Scope().fields, d.Years, d.Identifier, d.Items, d.Item,
			d.Answer, d.Heading, d.Record, d.By, stamp(d.At), d.Note, string(columns), d.Everywhere); err != nil {
			return err
		}
	}
	for _, f := range flags {
		if _, err := l.tx.Exec("INSERT INTO flags (act, key, kind, raised, colleague, note) VALUES (?, ?, ?, ?, ?, ?)",
			act.ID, f.Key, f.Kind, f.Raised, f.For, f.Note); err != nil {
			return err
		}
	}
	return nil
}

const decisionColumns = `d.act, a.collection, key, value, kind, fields, years, identifier, items, item, answer, heading, record,
	d.person, d.time, note, own_columns, everywhere`

func scanDecision(rows *sql.Rows, d *Decision) error {
	var fields, at, columns string
	if err := rows.Scan(&d.Act, &d.Collection, &d.Key, &d.Value, &d.Kind, &fields, &d.Years, &d.Identifier, &d.Items, &d.Item, &d.Answer, &d.Heading, &d.Record,
		&d.By, &at, &d.Note, &columns, &d.Everywhere, &d.Undone); err != nil {
		return err
	}
	if d.At = timeOf(at); fields != "" {
		d.Fields = strings.Split(fields, fieldSeparator)
	}
	if columns == "" {
		return nil
	}
	return json.Unmarshal([]byte(columns), &d.Columns)
}

// withKeys narrows a query to some values, unless keys is nil.
func withKeys(keys []string) (condition string, args []any) {
	if keys == nil {
		return "true", nil
	}
	return "key IN (SELECT value FROM json_each(?))", []any{jsonList(keys)}
}

// Standing gives the decisions that stand in any collection, the newest first, for the values with these keys or, if keys is nil, for all.
// Those without an answer are among them only if they carry a note or the user's own columns.
func (l Ledger) Standing(keys []string) ([]Decision, error) {
	condition, args := withKeys(keys)
	all, err := collect(l.tx, scanDecision,
		"SELECT "+decisionColumns+", false FROM decisions d JOIN standing_acts a ON a.id = d.act WHERE "+condition+" ORDER BY d.id DESC", args...)
	return latest(all), err
}

// latest leaves out, from decisions with the newest first, those that have been replaced or cleared.
func latest(all []Decision) []Decision {
	type place struct {
		collection int64
		scope      Scope
	}
	taken := make(map[place]bool, len(all))
	return slices.DeleteFunc(all, func(d Decision) bool {
		at := place{d.Collection, d.Scope()}
		replaced := taken[at]
		taken[at] = true
		return replaced || d.Answer == "" && d.Note == "" && len(d.Columns) == 0
	})
}

// History gives the last decisions that were ever made on a value in a collection, the newest first.
func (l Ledger) History(collection int64, key string) ([]Decision, error) {
	return collect(l.tx, scanDecision, "SELECT "+decisionColumns+`, EXISTS (SELECT 1 FROM acts WHERE undoes = a.id)
		FROM decisions d JOIN acts a ON a.id = d.act WHERE key = ? AND collection = ? ORDER BY d.id DESC LIMIT 50`, key, collection)
}

// Flags gives those that are up in a collection. Keys are as for Standing.
func (l Ledger) Flags(collection int64, keys []string) ([]Flag, error) {
	condition, args := withKeys(keys)
	return collect(l.tx, func(rows *sql.Rows, f *Flag) error {
		var at string
		err := rows.Scan(&f.Key, &f.Kind, &f.Raised, &f.For, &f.Note, &f.By, &at)
		f.At = timeOf(at)
		return err
	}, `SELECT key, kind, raised, colleague, note, person, time FROM (
			SELECT max(f.id), * FROM flags f JOIN standing_acts a ON a.id = f.act WHERE `+condition+` AND collection = ? GROUP BY key, kind
		) WHERE raised`, append(args, collection)...)
}

// KeysAfter lists the values that any act after this one has touched, in any collection.
func (l Ledger) KeysAfter(act int64) ([]string, error) {
	return collect(l.tx, scanOne[string], `WITH touched AS (SELECT coalesce(undoes, id) AS act FROM acts WHERE id > ?)
		SELECT key FROM decisions WHERE act IN touched UNION SELECT key FROM flags WHERE act IN touched`, act)
}

// KeysOf lists the values of one act.
func (l Ledger) KeysOf(act int64) ([]string, error) {
	return collect(l.tx, scanOne[string], "SELECT key FROM decisions WHERE act = ?1 UNION SELECT key FROM flags WHERE act = ?1", act)
}

// Undoable is a person's last act in a job that still stands, or nil.
func (l Ledger) Undoable(j Job, person string) (*Act, error) {
	act, at := Act{Collection: j.Collection, Job: j.ID, By: person}, ""
	err := l.tx.QueryRow("SELECT id, time, summary FROM standing_acts WHERE job = ? AND person = ? AND collection = ? AND undoes IS NULL ORDER BY id DESC LIMIT 1",
		j.ID, person, j.Collection).Scan(&act.ID, &at, &act.Summary)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	act.At = timeOf(at)
	return &act, err
}

// InForce picks, from standing decisions, those that hold in a collection: its own, and then those that others have
// widened to all collections, unless it has decided the whole value itself. They keep their order.
func InForce(standing []Decision, collection int64) []Decision {
	type value struct{ key, kind, identifier string }
	var widened []Decision
	own := make([]Decision, 0, len(standing))
	for _, d := range standing {
		if d.Collection == collection {
			own = append(own, d)
		} else if d.Everywhere && d.Answer != "" {
			d.Fields = nil // they are another export's
			widened = append(widened, d)
		}
	}
	if len(widened) == 0 {
		return own
	}
	settled := map[value]bool{}
	for _, d := range own {
		if d.Answer != "" && d.Years+d.Items+d.Item == "" {
			settled[value{d.Key, d.Kind, d.Identifier}] = true
		}
	}
	for _, d := range widened {
		if v := (value{d.Key, d.Kind, d.Identifier}); !settled[v] && !settled[value{d.Key, "", d.Identifier}] {
			own, settled[v] = append(own, d), true
		}
	}
	return own
}

// Plain is the decisions as a job takes them.
func Plain(decisions []Decision) []clean.Decision {
	plain := make([]clean.Decision, len(decisions))
	for i, d := range decisions {
		plain[i] = d.Decision
	}
	return plain
}

// DecisionsWith gives all that hold in a collection, as they would if these were appended to it.
func (w *Workspace) DecisionsWith(ctx context.Context, collection int64, unstored []Decision) (inForce []Decision, err error) {
	var all []Decision
	for _, d := range slices.Backward(unstored) {
		d.Collection, d.Key = collection, clean.ValueKey(d.Value)
		all = append(all, d)
	}
	err = w.ReadLedger(ctx, func(l Ledger) error {
		standing, err := l.Standing(nil)
		all = append(all, standing...)
		return err
	})
	return InForce(latest(all), collection), err
}

// Counts are a collection's standing decisions, and those of them that hold in all collections.
type Counts struct{ Decisions, Everywhere int }

// Counts has those of each collection.
func (l Ledger) Counts() (map[int64]Counts, error) {
	counts := map[int64]Counts{}
	_, err := collect(l.tx, func(rows *sql.Rows, id *int64) error {
		var c Counts
		err := rows.Scan(id, &c.Decisions, &c.Everywhere)
		counts[*id] = c
		return err
	}, `SELECT collection, count(*), sum(everywhere) FROM (
			SELECT max(d.id), collection, answer, everywhere FROM decisions d JOIN standing_acts a ON a.id = d.act
			GROUP BY collection, key, kind, fields, years, identifier, lower(items), item
		) WHERE answer != '' GROUP BY collection`)
	return counts, err
}
