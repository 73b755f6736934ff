package localfile

import (
	"cmp"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/index"
	"authrecon/internal/localexport"
)

// tables are the local file within one transaction, whose context ends every statement.
type tables struct {
	tx *sql.Tx
	// statements are parsed once, which makes a large change several times quicker. They end with the transaction.
	statements map[string]*sql.Stmt
	// who, now and mark go into each change.
	who, mark string
	now       time.Time
}

func newTables(tx *sql.Tx) *tables {
	return &tables{tx: tx, statements: map[string]*sql.Stmt{}, mark: rand.Text()[:8], now: time.Now().UTC().Truncate(time.Second)}
}

func (t *tables) prepare(query string) (statement *sql.Stmt, err error) {
	if statement = t.statements[query]; statement == nil {
		statement, err = t.tx.Prepare(query)
		t.statements[query] = statement
	}
	return statement, err
}

func (t *tables) exec(query string, args ...any) error {
	statement, err := t.prepare(query)
	if err == nil {
		_, err = statement.Exec(args...)
	}
	return err
}

// rowsOf scans each row of a query.
func rowsOf[T any](t *tables, scan func(*sql.Rows) (T, error), query string, args ...any) (all []T, err error) {
	statement, err := t.prepare(query)
	if err != nil {
		return nil, err
	}
	rows, err := statement.Query(args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		row, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, row)
	}
	return all, rows.Err()
}

func scanOne[T any](rows *sql.Rows) (value T, err error) {
	err = rows.Scan(&value)
	return value, err
}

// valueOf is the one value that a query gives, or the zero value if it gives no row.
func valueOf[T any](t *tables, query string, args ...any) (value T, err error) {
	values, err := rowsOf(t, scanOne[T], query, args...)
	if len(values) > 0 {
		value = values[0]
	}
	return value, err
}

// records takes what follows WHERE.
func (t *tables) records(condition string, args ...any) ([]*Record, error) {
	return rowsOf(t, scanRecord, "SELECT record, gave, created, changed, revision FROM local_records WHERE "+condition, args...)
}

func scanRecord(rows *sql.Rows) (*Record, error) {
	var r Record
	var record, gave []byte
	var created, changed int64
	if err := rows.Scan(&record, &gave, &created, &changed, &r.Revision); err != nil {
		return nil, err
	}
	r.Created, r.Changed = time.Unix(created, 0).UTC(), time.Unix(changed, 0).UTC()
	err := json.Unmarshal(record, &r.Record)
	if err == nil && len(gave) > 0 {
		err = json.Unmarshal(gave, &r.gave)
	}
	return &r, err
}

// first is nil if no record fits.
func (t *tables) first(condition string, args ...any) (*Record, error) {
	found, err := t.records(condition+" LIMIT 1", args...)
	if len(found) == 0 {
		return nil, err
	}
	return found[0], nil
}

// record takes an id, or a URI that ends in one.
func (t *tables) record(id string) (*Record, error) {
	id = strings.TrimSpace(id)
	r, err := t.first("id = ?", id[strings.LastIndexAny(id, "/#:=")+1:])
	if r == nil && err == nil {
		return nil, refuse("%w %.80q", ErrNoRecord, id)
	}
	return r, err
}

// recordInUse refuses one that is not, and says what became of it.
func (t *tables) recordInUse(id string) (*Record, error) {
	r, err := t.record(id)
	if err != nil {
		return nil, err
	}
	switch r.Status() {
	case Merged:
		return nil, refuse("%s was merged into %s; use that one, or restore this one first", r, r.successor())
	case Replaced:
		return nil, refuse("%s was replaced by %s; restore it first", r, r.successor())
	case Withdrawn:
		return nil, refuse("%s is withdrawn; restore it first", r)
	case InUse:
	}
	return r, nil
}

// conflictKey is equal for headings that NACO's rules count as one.
func conflictKey(heading string) string {
	return cmp.Or(headings.NACO(heading, true), strings.ToLower(heading))
}

// holderOf is the record in use whose heading conflicts with this one, or nil.
func (t *tables) holderOf(heading, except string) (*Record, error) {
	return t.first("naco = ? AND in_use AND id != ?", conflictKey(heading), except)
}

// linkedTo is the record in use that has the link, or nil.
func (t *tables) linkedTo(link authorities.Link, except string) (*Record, error) {
	return t.first("id IN (SELECT id FROM local_links WHERE link = ?) AND id != ?", index.LinkTerm(link), except)
}

// logChange gives the change its revision.
func (t *tables) logChange(id string, action Action, record []byte, oldHeading string) (int64, error) {
	insert, err := t.prepare("INSERT INTO local_changes (mark, id, action, at, who, record, old_heading) VALUES (?, ?, ?, ?, ?, ?, ?)")
	if err != nil {
		return 0, err
	}
	done, err := insert.Exec(t.mark, id, string(action), t.now.Unix(), t.who, string(record), oldHeading)
	if err != nil {
		return 0, err
	}
	return done.LastInsertId()
}

// save stores a record and enters the change in its history. oldHeading is the heading that it takes out of use, if any.
func (t *tables) save(r *Record, action Action, oldHeading string) (err error) {
	localexport.Tidy(&r.Record)
	var gave []byte
	record, _ := json.Marshal(r.Record) // a record is plain data
	if r.gave != nil {
		gave, _ = json.Marshal(r.gave)
	}
	isNew := r.Revision == 0
	if r.Revision, err = t.logChange(r.ID, action, record, oldHeading); err != nil {
		return err
	}
	r.Created, r.Changed = cmp.Or(r.Created, t.now), t.now
	words := ""
	for _, form := range r.Forms() {
		words += " " + headings.Key(form)
	}
	err = t.exec("INSERT OR REPLACE INTO local_records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", r.ID, string(r.Authority), string(record), string(gave),
		r.Created.Unix(), r.Changed.Unix(), r.Revision, !r.Cancelled, r.successor(), conflictKey(r.Heading), words)
	if err == nil && !isNew {
		err = t.exec("DELETE FROM local_links WHERE id = ?", r.ID)
	}
	for _, link := range r.Links {
		if err == nil && !r.Cancelled {
			err = t.exec("INSERT INTO local_links VALUES (?, ?)", r.ID, index.LinkTerm(link))
		}
	}
	return err
}

// touchPredecessors has the records that lead to r published and exported again, because they now end elsewhere.
func (t *tables) touchPredecessors(r *Record) error {
	return t.exec(`WITH RECURSIVE earlier (id) AS (
			SELECT ?1 UNION SELECT r.id FROM local_records r JOIN earlier e ON r.successor = e.id AND r.successor != '')
		UPDATE local_records SET revision = ?2, changed = ?3 WHERE id IN earlier`, r.ID, r.Revision, t.now.Unix())
}

// chainFrom lists the local records that r leads to, in order.
func (t *tables) chainFrom(r *Record) (chain []*Record, err error) {
	seen := map[string]bool{r.ID: true} // an adopted list may lead in a circle
	for next := r.successor(); next != "" && !seen[next]; next = r.successor() {
		if r, err = t.first("id = ?", next); r == nil {
			break
		}
		chain, seen[next] = append(chain, r), true
	}
	return chain, err
}

// idLetters spell no word, and none looks like another.
const idLetters = "23456789bcdfghjkmnpqrstvwxz"

// newID is random and not the next number, so that restoring a backup cannot give an id a second time.
func (t *tables) newID(list authorities.Authority) (string, error) {
	for {
		own := make([]byte, 8)
		_, _ = rand.Read(own) // it never fails
		for i, b := range own {
			own[i] = idLetters[int(b)%len(idLetters)]
		}
		id := fmt.Sprintf("%s_%s", strings.ReplaceAll(string(list), "_", "__"), own)
		if taken, err := valueOf[bool](t, "SELECT 1 FROM local_records WHERE id = ?", id); !taken {
			return id, err
		}
	}
}

func (t *tables) lists() ([]authorities.Authority, error) {
	return rowsOf(t, scanOne[authorities.Authority], "SELECT name FROM local_lists ORDER BY name")
}

func (t *tables) setting(name string) (string, error) {
	return valueOf[string](t, "SELECT value FROM local_settings WHERE name = ?", name)
}

func (t *tables) set(name, value string) error {
	return t.exec("INSERT OR REPLACE INTO local_settings VALUES (?, ?)", name, value)
}
