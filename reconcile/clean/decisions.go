package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities/headings"
	"authrecon/internal/table"
)

// Decision is a person's answer about a value: one filled-in row of a report.
type Decision struct {
	Value string `json:"value"`
	// Answer is an id, a URI, "heading: TEXT", "keep" or "none". A row without one only carries a Note or Columns.
	Answer string `json:"answer"`
	// Kind, Years, Identifier and Items narrow it as they do a row of the report, and Item to the
	// item with that key. Where they are empty it applies to any. Fields only choose between two decisions.
	Kind       string   `json:"kind,omitempty"`
	Fields     []string `json:"fields,omitempty"`
	Years      string   `json:"years,omitempty"`
	Identifier string   `json:"identifier,omitempty"`
	Items      string   `json:"items,omitempty"`
	Item       string   `json:"item,omitempty"`

	By   string    `json:"by,omitempty"`
	At   time.Time `json:"at,omitzero"`
	Note string    `json:"note,omitempty"`
	// Columns are the cells of the columns that the user added to the report.
	Columns []OwnCell `json:"columns,omitempty"`
}

// OwnCell is a cell of a column that the user added.
type OwnCell struct {
	Column string `json:"column"`
	Text   string `json:"text"`
}

// Decisions are a user's answers to a report. They are safe for concurrent use.
type Decisions struct {
	rows    []*decision
	byValue map[string][]*decision
	// remarks are the rows that have no answer, but something else that the user wrote.
	remarks []*decision
	// ownColumns are the headers that the user added, in their order.
	ownColumns []string
	notices    []string
}

// decision is a Decision with its place.
type decision struct {
	// sheet is set beyond a workbook's first. row is 0 for a decision that was not read from a file.
	sheet string
	row   int
	// value and answer are as the user's file has them.
	value, answer string
	kind          string
	fields        []string
	years         string
	identifier    string
	items, item   string
	by, note      string
	at            time.Time
	columns       []OwnCell
}

func (d *decision) exported() Decision {
	return Decision{
		Value: d.value, Answer: d.answer, Kind: d.kind, Fields: d.fields, Years: d.years, Identifier: d.identifier, Items: d.items, Item: d.item,
		By: d.by, At: d.at, Note: d.note, Columns: d.columns,
	}
}

// NewDecisions takes decisions that were kept from earlier work. Of two that fit a value equally, the first applies.
// One whose record is no longer loaded or in use lapses with a notice, where in a file it would be an error.
func NewDecisions(kept []Decision) *Decisions {
	d := &Decisions{byValue: make(map[string][]*decision, len(kept))}
	for _, k := range kept {
		for _, cell := range k.Columns {
			d.addOwnColumn(cell.Column)
		}
		d.add(&decision{
			value: k.Value, answer: k.Answer, kind: k.Kind, fields: k.Fields, years: k.Years, identifier: k.Identifier,
			items: strings.ToLower(k.Items), item: k.Item, by: k.By, at: k.At, note: k.Note, columns: k.Columns,
		})
	}
	return d
}

func (d *Decisions) add(row *decision) {
	if row.answer == "" {
		d.remarks = append(d.remarks, row)
		return
	}
	key := ValueKey(row.value)
	d.rows, d.byValue[key] = append(d.rows, row), append(d.byValue[key], row)
}

func (d *Decisions) addOwnColumn(name string) {
	if !slices.Contains(d.ownColumns, name) {
		d.ownColumns = append(d.ownColumns, name)
	}
}

// Len is the number of rows that have a decision.
func (d *Decisions) Len() int {
	if d == nil {
		return 0
	}
	return len(d.rows)
}

// ValueKey is a value as it comes back from a spreadsheet. A decision is about all the values that share its key.
func ValueKey(text string) string {
	return strings.Join(strings.Fields(norm.NFC.String(table.Trim(text))), " ")
}

func splitList(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ";") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

const undated = "undated"

func yearLabel(y headings.Year) string {
	switch {
	case !y.Known():
		return undated
	case y.Earliest == y.Latest:
		return fmt.Sprint(y.Earliest)
	}
	return fmt.Sprintf("%d to %d", y.Earliest, y.Latest)
}

func (d *decision) coversYear(y headings.Year) bool {
	label := yearLabel(y)
	return d.years == "" || slices.ContainsFunc(splitList(d.years), func(typed string) bool {
		typed = strings.TrimSuffix(typed, ".0")
		return strings.EqualFold(typed, label) || strings.Map(func(r rune) rune {
			if strings.ContainsRune(",.' \u00a0\u202f", r) {
				return -1
			}
			return r
		}, typed) == label
	})
}

// setting is what chooses between the decisions on a value.
type setting struct {
	kind, identifier string
	// cleanedBefore is set if the identifier is from an earlier cleaning, and so is not the file's own word.
	cleanedBefore bool
	year          headings.Year
	items, item   string
	inField       func(name string) bool
}

// fit is -1 if the decision does not apply, and otherwise the higher the narrower it is. A value that
// has an identifier in the file takes only a decision that was made about that identifier.
func (d *decision) fit(o setting) int {
	sameID := d.identifier == o.identifier
	switch {
	case !sameID && (d.identifier != "" || !o.cleanedBefore):
		return -1
	case d.kind != "" && d.kind != o.kind, !d.coversYear(o.year):
		return -1
	case d.items != "" && !strings.EqualFold(d.items, o.items), d.item != "" && d.item != o.item:
		return -1
	}
	fit := 0
	for _, narrower := range []bool{sameID, d.item != "", d.items != "", d.years != "", slices.ContainsFunc(d.fields, o.inField), d.kind != ""} {
		if fit *= 2; narrower {
			fit++
		}
	}
	return fit
}

// find gives the decision that fits a value most closely where it stands, or nil.
func (d *Decisions) find(e *entry, at occasion) (best *decision) {
	if d.Len() == 0 {
		return nil
	}
	rows := d.byValue[ValueKey(e.text)]
	if len(rows) == 0 {
		return nil
	}
	o := setting{
		kind: string(e.treatment.kind), identifier: e.identifier, cleanedBefore: e.earlier != "",
		year: e.cluesIn(at.item).year, items: at.scope, item: at.item.key(), inField: e.treatment.serves,
	}
	most := -1
	for _, row := range rows {
		if fit := row.fit(o); fit > most {
			best, most = row, fit
		}
	}
	return best
}

// Closest is the place of the decision that a job would apply to this row in one item, or -1. Items is as an Occurrence
// has it, and the year and the key are the item's. The decisions are those on the row's value, in the order for NewDecisions.
func (v *Value) Closest(decisions []Decision, items string, year headings.Year, key string) int {
	o := setting{
		kind: v.Kind, identifier: v.Identifier, year: year, items: items, item: key,
		inField: func(name string) bool { return slices.Contains(v.Fields, name) },
	}
	best, most := -1, -1
	for i, d := range decisions {
		row := decision{kind: d.Kind, fields: d.Fields, years: d.Years, identifier: d.Identifier, items: d.Items, item: d.Item}
		if fit := row.fit(o); fit > most && d.Answer != "" {
			best, most = i, fit
		}
	}
	return best
}

// Includes reports whether every decision of other is one of d's too, and all that the user wrote beside its rows. Either may be nil.
func (d *Decisions) Includes(other *Decisions) bool {
	if other == nil {
		return true
	}
	d = cmp.Or(d, &Decisions{})
	remarks := indexRemarks(d.remarks)
	for _, theirs := range slices.Concat(other.rows, other.remarks) {
		key := ValueKey(theirs.value)
		if !slices.ContainsFunc(slices.Concat(d.byValue[key], remarks[key]), theirs.isWithin) {
			return false
		}
	}
	return true
}

func (d *decision) isWithin(other *decision) bool {
	lacks := func(cell OwnCell) bool { return !slices.Contains(other.columns, cell) }
	sameAnswer := d.answer == "" || d.answer == other.answer
	return sameAnswer && strings.Contains(other.note, d.note) && !slices.ContainsFunc(d.columns, lacks)
}
