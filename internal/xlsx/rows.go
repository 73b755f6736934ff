package xlsx

import (
	"errors"
	"sort"
	"strconv"
	"strings"
	"time"

	"authrecon/internal/table"
)

// Row is one row of a sheet. Columns count from 0.
type Row struct {
	Number int

	// open is the start tag, and rest what follows the last cell.
	open  tag
	rest  string
	cells []cell
}

type cell struct {
	column int
	// value is as it is stored, and text as it reads.
	value, text string
	formula     bool
	// before is the white space that leads up to the start tag, and body is all after it.
	before, open, body string
}

// noCell stands for those that a row lacks, and is never changed.
var noCell cell

func (r *Row) cell(column int) *cell {
	at := sort.Search(len(r.cells), func(i int) bool { return r.cells[i].column >= column })
	if at == len(r.cells) || r.cells[at].column != column {
		return &noCell
	}
	return &r.cells[at]
}

// Text is a cell's text, or its formula's last result. A date is given as yyyy-mm-dd.
func (r *Row) Text(column int) string { return r.cell(column).text }

// Texts are the trimmed cells, up to the last that holds anything.
func (r *Row) Texts() []string {
	texts := make([]string, r.Width())
	for at := range texts {
		texts[at] = table.Trim(r.Text(at))
	}
	return texts
}

// IsFormula reports whether a cell is computed.
func (r *Row) IsFormula(column int) bool { return r.cell(column).formula }

// Width is the number of columns up to the last that holds anything.
func (r *Row) Width() int {
	for i := len(r.cells) - 1; i >= 0; i-- {
		if c := &r.cells[i]; c.formula || strings.TrimSpace(c.text) != "" {
			return c.column + 1
		}
	}
	return 0
}

// parseRow fills a row that has only the number of the one before it.
func (w *Workbook) parseRow(row *Row, xml string) error {
	var c cell
	var value string
	from, body, valueAt := 0, 0, 0
	for t := range tags(xml) {
		switch {
		case t.at == 0:
			row.open, from = t, t.end()
			row.Number = max(number(t.raw, "r"), row.Number+1)
		case t.opens("c"):
			next := 0
			if len(row.cells) > 0 {
				next = c.column + 1
			}
			c, value, body = cell{column: next, before: xml[from:t.at], open: t.raw}, "", t.end()
			if ref := attribute(t.raw, "r"); ref != "" {
				c.column = columnOf(ref)
			}
			if c.column < next || c.column >= maxColumns {
				return errors.New("its cells are out of order")
			}
		case t.name == "f":
			c.formula = true
		case t.opens("v"):
			valueAt = t.end()
		case t.closes("v"):
			value = unescape(xml[valueAt:t.at])
		}
		if t.closes("c") && body > from {
			c.body, c.value, from = xml[body:t.end()], value, t.end()
			if err := w.readValue(&c, value); err != nil {
				return err
			}
			row.cells = append(row.cells, c)
		}
	}
	if row.rest = xml[from:]; row.open.raw == "" {
		return errors.New("its tag does not end")
	}
	return nil
}

func (w *Workbook) readValue(c *cell, value string) error {
	switch kind := attribute(c.open, "t"); {
	case kind == "inlineStr":
		c.text = stringIn(c.body)
	case value == "":
	case kind == "s":
		n, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || n < 0 || n >= len(w.strings) {
			return errors.New("a cell's text is missing")
		}
		c.text = w.strings[n]
	case kind == "" || kind == "n":
		c.text = w.numberText(value, number(c.open, "s"))
	default:
		c.text = value
	}
	return nil
}

func (w *Workbook) numberText(value string, style int) string {
	const lastDay = 2958465
	days, err := strconv.ParseFloat(value, 64)
	// A year that was typed into a column of dates would otherwise be a day in 1905.
	if isYear := days >= 1000 && days <= 2100; err != nil || isYear || days < 1 || days > lastDay ||
		style >= len(w.dateStyles) || !w.dateStyles[style] {
		return strings.TrimSuffix(value, ".0")
	}
	start := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		start = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	day := start.AddDate(0, 0, int(days))
	if part := days - float64(int(days)); part > 0 {
		return day.Add(time.Duration(part * float64(24*time.Hour))).Round(time.Second).Format(time.DateTime)
	}
	return day.Format(time.DateOnly)
}

// columnOf reads the letters that start a reference such as "AB12". It is -1 without any.
func columnOf(ref string) int {
	n := 0
	for i := 0; i < min(len(ref), 4) && ref[i]|0x20 >= 'a' && ref[i]|0x20 <= 'z'; i++ {
		n = n*26 + int(ref[i]|0x20-'a') + 1
	}
	return n - 1
}

func columnName(column int) string { return string(appendColumnName(nil, column)) }

func appendColumnName(b []byte, column int) []byte {
	if column < 0 {
		return b
	}
	return append(appendColumnName(b, column/26-1), byte('A'+column%26))
}
