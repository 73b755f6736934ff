package tables

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"authrecon/internal/table"
	"authrecon/internal/xlsx"
	"authrecon/reconcile/clean/internal/format"
)

// Workbook is the xlsx format.
var Workbook = format.Format{
	Detect: func(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) },
	Open:   openWorkbook,
}

// worksheet is the one sheet of a workbook that is cleaned.
type worksheet struct {
	sheet *xlsx.Sheet
	*layout
	// headerRow is 0 in an empty sheet.
	headerRow  int
	insertions []xlsx.Insertion
	notices    []string
	// extracted is set if only some of the rows go into each file, which is then a new workbook.
	extracted bool
}

func openWorkbook(ctx context.Context, in format.Input) (format.Document, error) {
	book, err := xlsx.Open(in.Data, in.Size)
	if err != nil {
		return nil, err
	}
	var chosen *worksheet
	var names, others []string
	var read []*worksheet
	for _, sheet := range book.Sheets {
		names = append(names, strconv.Quote(sheet.Name))
		if in.Sheet != "" && !strings.EqualFold(in.Sheet, sheet.Name) {
			continue
		}
		w, err := readHeader(ctx, sheet, in)
		if err != nil {
			return nil, err
		}
		if read = append(read, w); chosen == nil || w.rank() > chosen.rank() {
			chosen = w
		}
	}
	for _, w := range read {
		if w != chosen && (len(w.controlled) > 0 || w.offers()) {
			others = append(others, strconv.Quote(w.sheet.Name))
		}
	}
	if chosen == nil {
		return nil, fmt.Errorf("there is no sheet %q; the workbook has %s", in.Sheet, strings.Join(names, ", "))
	}
	if len(others) > 0 {
		chosen.notices = append(chosen.notices, fmt.Sprintf("One sheet is read at a time. There are also names or subjects in %s: "+
			"name that sheet in another run. To have both cleaned, give that run the result of this one.", strings.Join(others, ", ")))
	}
	return chosen, chosen.surveyRows(ctx)
}

// rank prefers a sheet with something to clean or else to offer, then one that is shown, then one that is not empty.
func (w *worksheet) rank() int {
	rank := 8*min(len(w.controlled), 1) + min(w.headerRow, 1)
	if len(w.controlled) == 0 && w.offers() {
		rank += 4
	}
	if !w.sheet.Hidden {
		rank += 2
	}
	return rank
}

func (w *worksheet) offers() bool {
	return slices.ContainsFunc(w.columns, func(c format.Column) bool { return c.Offer != "" })
}

func readHeader(ctx context.Context, sheet *xlsx.Sheet, in format.Input) (*worksheet, error) {
	var rows [][]string
	var numbers []int
	err := sheet.Rows(func(row *xlsx.Row) error {
		if texts := row.Texts(); len(texts) > 0 {
			rows, numbers = append(rows, texts), append(numbers, row.Number)
		}
		if len(rows) == 2*table.HeaderRows {
			return xlsx.ErrEnough
		}
		return nil
	})
	w := &worksheet{sheet: sheet, layout: &layout{in: in}, extracted: in.ChangedOnly || in.Delivery != nil && in.Delivery.BatchSize > 0}
	if at, _ := table.FindHeader(rows, knownIn(in.Fields)); at >= 0 && err == nil {
		w.headerRow = numbers[at]
		w.layout, err = newLayout(rows[at], func(visit func(func(int) string) bool) error {
			return sheet.Rows(func(row *xlsx.Row) error {
				if row.Number > w.headerRow && !visit(row.Text) {
					return xlsx.ErrEnough
				}
				return context.Cause(ctx)
			})
		}, in)
	}
	return w, err
}

func (w *worksheet) surveyRows(ctx context.Context) error {
	width := 0
	err := w.sheet.Rows(func(row *xlsx.Row) error {
		if width = max(width, row.Width()); row.Number > w.headerRow {
			w.survey(row.Text)
		}
		return context.Cause(ctx)
	})
	if w.finishSurvey(true); err != nil || w.addedColumns() == 0 {
		return err
	}
	for _, c := range w.controlled {
		w.insertions = append(w.insertions, xlsx.Insertion{After: c.after, Names: c.adds})
	}
	if w.extracted {
		return nil
	}
	anchor, err := w.sheet.Anchor()
	switch end, other, failure := w.sheet.TableEnd(w.headerRow); {
	case err != nil || failure != nil:
		return cmp.Or(err, failure)
	case end >= w.controlled[len(w.controlled)-1].after && (other == "" || end >= width-1):
		width = end + 1 // so that they are sorted and filtered with their rows
	case end >= 0:
		w.advice = append(w.advice, "Cells beside the formatted table cannot be moved, so the links and statuses stand outside it. Widen the table before you sort it.")
	case anchor != "":
		w.advice = append(w.advice, "The workbook has "+anchor+", so no column is moved: the links and statuses stand after the last column.")
	}
	for i := 0; i < len(w.insertions) && anchor != ""; i++ {
		w.insertions[i].After = width - 1
	}
	return err
}

func (w *worksheet) Describe() format.Description {
	return format.Description{
		Format: "xlsx", Label: fmt.Sprintf("Excel workbook, sheet %q", w.sheet.Name), Columns: w.columns, Notices: w.notices, Advice: w.advice,
		MediaType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	}
}

func (w *worksheet) Walk(ctx context.Context, pass format.Pass) error {
	e := newEdits()
	change := func(row *xlsx.Row) (xlsx.Change, error) {
		switch {
		case w.isRecord(row):
			w.clean(pass, row.Number, w.textOf(pass, row), e)
		case row.Number < w.headerRow || row.Width() == 0:
			w.blank(e)
		default:
			w.header(e)
		}
		c := xlsx.Change{Set: e.set}
		for i := range w.insertions {
			c.Added = append(c.Added, e.after[w.controlled[i].after])
		}
		return c, context.Cause(ctx)
	}
	read := func() error {
		return w.sheet.Rows(func(row *xlsx.Row) error {
			_, err := change(row)
			return err
		})
	}
	if pass.Out() == nil {
		return read()
	}
	if err := w.register.findDuplicates(read); err != nil {
		return err
	}
	if w.extracted {
		return w.extract(pass, change, e)
	}
	return w.sheet.Rewrite(pass.Out(), w.headerRow, w.insertions, change)
}

func (w *worksheet) isRecord(row *xlsx.Row) bool {
	return row.Number > w.headerRow && row.Width() > 0 && !w.isHeader(row.Text)
}

// extract writes the rows that are wanted into new workbooks. change leaves each row's edits in e.
func (w *worksheet) extract(pass format.Pass, change func(*xlsx.Row) (xlsx.Change, error), e *edits) error {
	pass.Notice("The rows are written into new workbooks of one sheet, with their cells' formats, and with each formula's value in its place.")
	out, err := w.sheet.Extract(pass.Out(), w.insertions)
	if err != nil {
		return err
	}
	err = w.sheet.Rows(func(row *xlsx.Row) error {
		c, err := change(row)
		switch delivery := w.in.Delivery; {
		case err != nil:
			return err
		case row.Number <= w.headerRow:
			return out.AddTop(row, c)
		case !w.isRecord(row) || !delivery.Takes(e.changed):
			return nil
		case delivery.Full():
			if err := out.Next(delivery.NextFile); err != nil {
				return err
			}
		}
		return out.Add(row, c)
	})
	if err != nil {
		return err
	}
	return out.Close()
}

// textOf hides a computed cell in a controlled column, since a heading would replace its formula.
func (w *worksheet) textOf(pass format.Pass, row *xlsx.Row) func(int) string {
	for _, c := range w.controlled {
		if row.IsFormula(c.at) {
			pass.Problem(fmt.Sprintf("row %d, %s", row.Number, c.field.Name), "the cell is a formula; paste it as a value to have it cleaned")
		}
	}
	return func(column int) string {
		if row.IsFormula(column) && w.columns[column].Field.Controlled() {
			return ""
		}
		return row.Text(column)
	}
}
