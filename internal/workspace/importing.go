package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"authrecon/reconcile/clean"
)

// Import is a decisions file on its way into a collection.
type Import struct {
	// Collection is a name. The collection is made if there is none.
	Collection string
	// File is the file's name, and By signs the rows that name nobody.
	File, By string
	Rows     []clean.Meaning
	// Settle says, for a conflict, whether the file's decision replaces the collection's, or that nobody has said yet. It may be nil.
	Settle func(Conflict) (replace, settled bool)
	// DryRun stores nothing.
	DryRun bool
	// Strict refuses an id that is not loaded or in use, which is otherwise kept for later, unless the collection already has that decision.
	Strict bool
}

// Conflict is a value that a file and the collection decide differently.
type Conflict struct {
	// Place is the file's row, by which the conflict is known.
	Place      string   `json:"place"`
	File       Decision `json:"file"`
	Collection Decision `json:"collection"`
}

// Imported counts a file's decisions. If there are Conflicts, which nobody has settled, nothing was stored.
type Imported struct {
	Added    int `json:"added"`
	Known    int `json:"known"`
	Replaced int `json:"replaced"`
	Declined int `json:"declined"`
	// Lapsed are stored too, and apply once their records are loaded.
	Lapsed    int        `json:"lapsed"`
	Conflicts []Conflict `json:"conflicts"`
	// Unstored is what a dry run would have stored.
	Unstored []Decision `json:"-"`
}

// DecisionOf is a decision with what it comes to.
func DecisionOf(m clean.Meaning) Decision {
	d := Decision{Decision: m.Decision, Heading: m.Heading}
	if m.Entity != nil && m.Entity.Record != nil {
		d.Record = m.Entity.ID
	}
	return d
}

// Verdict is "keep" or "none" for those two answers however they were typed, and otherwise "".
func (d Decision) Verdict() string {
	answer := strings.ToLower(strings.Trim(d.Answer, `"'“”‘’. `))
	switch {
	case d.Heading != "":
		return ""
	case answer == "keep":
		return "keep"
	case answer == "none" || answer == "none of these":
		return "none"
	}
	return ""
}

// Agrees reports whether two answers come to the same, as an id and its URI do.
func (d Decision) Agrees(other Decision) bool {
	outcome := func(d Decision) string { return cmp.Or(d.Verdict(), d.Record, d.Heading, d.Answer) }
	return d.Answer == other.Answer || outcome(d) == outcome(other)
}

// rivals reports whether two decisions on one value claim the same items, so that neither is an exception to the other.
func rivals(a, b Decision) bool {
	sameKind := a.Kind == b.Kind || a.Kind == "" || b.Kind == ""
	sameItems := a.Years == b.Years && strings.EqualFold(a.Items, b.Items) && a.Item == b.Item
	return sameKind && sameItems && a.Identifier == b.Identifier
}

// Import stores a file's decisions as one act, or none of them. A row that is no decision is an InputError.
func (w *Workspace) Import(ctx context.Context, in Import) (Imported, error) {
	keys := make([]string, len(in.Rows))
	for i, m := range in.Rows {
		keys[i] = clean.ValueKey(m.Value)
	}
	m := merge{Import: in, Imported: Imported{Conflicts: []Conflict{}}, held: map[string][]Decision{}, inFile: map[Scope]Decision{}}
	errStoreNothing := errors.New("nothing is to be stored")
	err := w.WriteLedger(ctx, func(l Ledger) error {
		c, err := ensureCollection(l.tx, in.Collection)
		if err != nil {
			return err
		}
		standing, err := l.Standing(keys)
		if err != nil {
			return err
		}
		for _, d := range InForce(standing, c.ID) {
			m.held[d.Key] = append(m.held[d.Key], d)
		}
		m.collection = c.ID
		m.takeRows()
		if shown := 10; len(m.faults) > 0 {
			return &clean.InputError{Err: fmt.Errorf("the decisions file: %w", errors.Join(m.faults[:min(len(m.faults), shown)]...))}
		}
		if in.DryRun {
			m.Unstored = m.made
		}
		if in.DryRun || len(m.Conflicts) > 0 || len(m.made) == 0 {
			return errStoreNothing
		}
		return l.Append(Act{Collection: c.ID, By: in.By, Summary: "Read " + in.File}, m.made, nil)
	})
	if errors.Is(err, errStoreNothing) {
		err = nil
	}
	return m.Imported, err
}

// merge works out what an import adds to the ledger.
type merge struct {
	Import
	Imported
	collection int64
	held       map[string][]Decision
	inFile     map[Scope]Decision
	made       []Decision
	faults     []error
}

func (m *merge) takeRows() {
	for _, row := range m.Rows {
		if d := DecisionOf(row); d.Answer != "" {
			m.inFile[d.Scope()] = d
		}
	}
	for _, row := range m.Rows {
		d := DecisionOf(row)
		if d.By = cmp.Or(d.By, m.By); d.At.IsZero() {
			d.At = time.Now()
		}
		if d.Answer == "" {
			m.takeRemark(d)
		} else {
			m.takeDecision(d, row)
		}
	}
}

// takeRemark keeps what the user wrote beside a value that the file does not decide.
func (m *merge) takeRemark(d Decision) {
	if _, decided := m.inFile[d.Scope()]; decided {
		return
	}
	if held := m.sameScope(d); held != nil {
		m.annotate(*held, d)
	} else {
		m.made = append(m.made, d)
	}
}

func (m *merge) sameScope(d Decision) *Decision {
	held := m.held[clean.ValueKey(d.Value)]
	if at := slices.IndexFunc(held, func(h Decision) bool { return h.Collection == m.collection && h.Scope() == d.Scope() }); at >= 0 {
		return &held[at]
	}
	return nil
}

// annotate stores a held decision again, if the file has written something new beside it.
func (m *merge) annotate(held, file Decision) {
	next := held
	next.Note, next.Columns = cmp.Or(file.Note, held.Note), mergeColumns(held.Columns, file.Columns)
	if held.Collection == m.collection && (next.Note != held.Note || !slices.Equal(next.Columns, held.Columns)) {
		m.made = append(m.made, next)
	}
}

func mergeColumns(earlier, later []clean.OwnCell) []clean.OwnCell {
	merged := slices.Clone(earlier)
	for _, cell := range later {
		if at := slices.IndexFunc(merged, func(c clean.OwnCell) bool { return c.Column == cell.Column }); at >= 0 {
			merged[at] = cell
		} else {
			merged = append(merged, cell)
		}
	}
	return merged
}

// opponents are the held decisions that say otherwise about the same items. Two exports may call one column by two
// names, so other fields are no excuse, unless one side has both decisions, and so means them to differ.
func (m *merge) opponents(d Decision) (found []Decision) {
	if held := m.sameScope(d); held != nil && held.Answer != "" {
		if held.Agrees(d) {
			return nil
		}
		return []Decision{*held}
	}
	for _, held := range m.held[clean.ValueKey(d.Value)] {
		_, fileHasBoth := m.inFile[held.Scope()]
		if held.Answer != "" && rivals(held, d) && !held.Agrees(d) && !fileHasBoth {
			found = append(found, held)
		}
	}
	return found
}

// saysTheSame is the held decision that makes this one needless, or nil. A report gives
// a decision the kind and the fields of its row, so what comes back may be narrower than what went out.
func (m *merge) saysTheSame(d Decision) (known *Decision) {
	if held := m.sameScope(d); held != nil && held.Answer != "" && held.Agrees(d) {
		return held
	}
	for _, held := range m.held[clean.ValueKey(d.Value)] {
		if held.Answer == "" || !rivals(held, d) {
			continue
		}
		if !held.Agrees(d) {
			return nil
		}
		if held.Kind == "" || held.Kind == d.Kind {
			known = &held
		}
	}
	return known
}

func (m *merge) takeDecision(d Decision, row clean.Meaning) {
	held, opponents := m.sameScope(d), m.opponents(d)
	if known := m.saysTheSame(d); known != nil {
		m.Known++
		m.annotate(*known, d)
		return
	}
	if row.Fault != nil && (m.Strict || !row.Lapsed) {
		m.faults = append(m.faults, fmt.Errorf("%s: %w", row.Place, row.Fault))
	}
	if len(opponents) == 0 {
		m.Added++
	} else if !m.overrule(Conflict{row.Place, d, opponents[0]}, opponents) {
		return
	}
	if held != nil {
		d.Columns = mergeColumns(held.Columns, d.Columns)
	}
	if m.made = append(m.made, d); row.Lapsed {
		m.Lapsed++
	}
}

// overrule clears the opponents, if the conflict is settled for the file.
func (m *merge) overrule(c Conflict, opponents []Decision) bool {
	var replace, settled bool
	if m.Settle != nil {
		replace, settled = m.Settle(c)
	}
	switch {
	case !settled:
		m.Conflicts = append(m.Conflicts, c)
		return false
	case !replace:
		m.Declined++
		return false
	}
	m.Replaced++
	for _, d := range opponents {
		if d.Collection == m.collection && d.Scope() != c.File.Scope() {
			m.made = append(m.made, d.Cleared(m.By))
		}
	}
	return true
}

// Cleared is the decision that takes this one back. The user's own columns stay.
func (d Decision) Cleared(by string) Decision {
	d.Answer, d.Heading, d.Record, d.Note, d.Everywhere, d.By, d.At = "", "", "", "", false, by, time.Now()
	return d
}
