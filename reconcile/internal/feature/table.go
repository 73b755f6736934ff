// Package feature is the one table behind every match: table.txt gives each difference and
// each piece of evidence its weight, wording and kind of doubt, and has the matcher's other numbers.
package feature

import (
	_ "embed" // for the table
	"fmt"
	"strconv"
	"strings"
)

//go:embed table.txt
var tableText string

// ID stands for a row of the table. The zero ID is no feature.
type ID uint8

// Row describes a feature.
type Row struct {
	// Name is the id that users see. It never changes its meaning.
	Name, Wording string
	// Doubt is the kind of doubt that the feature raises, and Loses what a rewrite would lose by it. Either may be "".
	Doubt, Loses string
	// Weight is in bits of log-odds.
	Weight                           float64
	Veto, Harmless, Scaled, Conflict bool
	// slot is where a Set keeps the amount of a scaled feature.
	slot int
}

var rows, settings = parseTable(tableText)

// parseTable panics on a fault, which any test then meets.
func parseTable(text string) (rows []Row, settings map[string]float64) {
	rows, settings = []Row{{}}, map[string]float64{}
	slots := 0
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		if name, value, ok := strings.Cut(line, "="); ok {
			settings[strings.TrimSpace(name)] = number(value)
		} else if strings.Contains(line, "|") {
			row := parseRow(line)
			if row.Scaled {
				row.slot = slots
				slots++
			}
			rows = append(rows, row)
		}
	}
	if len(rows) > 64*len(Set{}.bits) || slots > len(Set{}.amounts) {
		panic("feature: the table has outgrown Set")
	}
	return rows, settings
}

func parseRow(line string) Row {
	cells := strings.Split(line, "|")
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	row := Row{Name: cells[0], Weight: number(cells[1]), Doubt: cells[3], Wording: cells[4]}
	flags := map[string]*bool{"veto": &row.Veto, "harmless": &row.Harmless, "scaled": &row.Scaled, "conflict": &row.Conflict}
	for mark := range strings.SplitSeq(cells[2], ", ") {
		if lost, ok := strings.CutPrefix(mark, "loses "); ok {
			row.Loses = lost
		} else if mark != "" {
			*flags[mark] = true
		}
	}
	return row
}

func number(text string) float64 {
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		panic(err)
	}
	return n
}

func byName(name string) ID {
	for id, row := range rows {
		if row.Name == name {
			return ID(id)
		}
	}
	panic(fmt.Sprintf("feature: the table has no row %q", name))
}

// Row must not be changed.
func (id ID) Row() *Row { return &rows[id] }

// String is the row's name.
func (id ID) String() string { return rows[id].Name }

// All lists the features in the order of the table.
func All() []ID {
	ids := make([]ID, len(rows)-1)
	for i := range ids {
		ids[i] = ID(i + 1)
	}
	return ids
}

// Setting is one of the table's other numbers. Read it once, into a variable of the package that needs it.
func Setting(name string) float64 {
	value, ok := settings[name]
	if !ok {
		panic(fmt.Sprintf("feature: the table has no setting %q", name))
	}
	return value
}

// Count is a Setting that is a whole number.
func Count(name string) int { return int(Setting(name)) }
