package list

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"authrecon/internal/table"
	"authrecon/internal/xlsx"
)

// maxListBytes bounds a list, which is read in memory. It is room for about a million headings.
const maxListBytes = 64 << 20

// listSheet is a list in any of the forms in which it can be saved.
type listSheet struct {
	// header is nil for a plain list of headings.
	header []string
	// rows are those below the header that are not blank.
	rows iter.Seq2[listRow, error]
}

type listRow struct {
	number int
	// cells are trimmed, and end with the last that is not blank.
	cells []string
	// fault is why the cells cannot be trusted.
	fault error
}

func (f *Reader) openList(text io.Reader) (listSheet, error) {
	data, err := io.ReadAll(io.LimitReader(text, maxListBytes+1))
	switch {
	case err != nil:
		return listSheet{}, err
	case len(data) > maxListBytes:
		return listSheet{}, fmt.Errorf("a list may have up to %d MB; split it, and load the parts together", maxListBytes>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return f.openWorkbookList(data)
	}
	file, err := table.Open(bytes.NewReader(data), int64(len(data)), table.Options{Known: isListColumn})
	if errors.Is(err, table.ErrNotText) {
		return listSheet{}, errors.New("it is neither text nor an .xlsx workbook; save the list as CSV UTF-8")
	}
	if unknown, ok := errors.AsType[table.UnknownEncodingError](err); ok {
		err = fmt.Errorf("%s; save the list as CSV UTF-8, or as .xlsx", unknown.Cause())
	}
	if err != nil {
		return listSheet{}, err
	}
	if file.Encoding.Guessed {
		f.Tell("it is not UTF-8, and was read as "+file.Encoding.Name()+
			"; if accents come out wrong, save it as CSV UTF-8", true)
	}
	return textList(file), nil
}

func textList(file *table.File) listSheet {
	var top [][]string
	spaced := false // whether the header has spaces after its commas
	for row, err := range file.Rows() {
		if err != nil || len(top) == table.HeaderRows {
			break
		}
		top = append(top, row.Texts())
		spaced = spaced || row.Number == file.Header && slices.ContainsFunc(row.Cells[1:], startsWithSpace)
	}
	header, above := listHeader(top, file.Header)
	heading := headingColumn(header)
	return listSheet{header, func(yield func(listRow, error) bool) {
		for row, err := range file.Rows() {
			if err != nil {
				yield(listRow{}, err)
				return
			}
			if row.Number <= above || row.Width() == 0 {
				continue
			}
			r := listRow{number: row.Number, cells: row.Texts()[:row.Width()]}
			if row.Unclosed {
				r.fault = errors.New("a quotation mark opens a cell and nothing closes it")
			} else if file.Delimiter == ',' && !spaced && header != nil && cutAtComma(row.Cells[min(max(heading, 0), len(row.Cells)):]) {
				r.fault = errors.New("the heading seems to be cut at a comma; put quotation marks around it")
			}
			if !yield(r, nil) {
				return
			}
		}
	}}
}

func startsWithSpace(c table.Cell) bool {
	return strings.HasPrefix(c.Raw, " ") && table.Trim(c.Raw) != ""
}

// cutAtComma reports whether the first two cells look like "Twain, Mark" without its quotation marks.
func cutAtComma(cells []table.Cell) bool {
	return len(cells) > 1 && cells[0].Raw == cells[0].Text && cells[1].Raw == cells[1].Text &&
		!startsWithSpace(cells[0]) && !strings.HasSuffix(cells[0].Raw, " ") && startsWithSpace(cells[1])
}

// listHeader returns the header and its row number, given the number that a table's
// rules found. In a single column they cannot tell a title from a value, but the word "heading" can.
func listHeader(top [][]string, found int) (header []string, number int) {
	if found == 0 {
		found = 1 + slices.IndexFunc(top, func(row []string) bool { return len(row) > 0 && strings.EqualFold(row[0], "heading") })
	}
	if found == 0 || found > len(top) {
		return nil, 0
	}
	return top[found-1], found
}

// openWorkbookList reads the first visible sheet that has a heading column, or else the first that has anything.
func (f *Reader) openWorkbookList(data []byte) (listSheet, error) {
	book, err := xlsx.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return listSheet{}, fmt.Errorf("the workbook cannot be read (%w); save the list as CSV UTF-8", err)
	}
	var names []string
	var sheets []listSheet
	for _, sheet := range book.Sheets {
		if sheet.Hidden {
			continue
		}
		name, rows, size := sheet.Name, []listRow(nil), 0
		err := sheet.Rows(func(row *xlsx.Row) error {
			if texts := row.Texts(); len(texts) > 0 {
				rows, size = append(rows, listRow{number: row.Number, cells: texts}), size+16*len(texts)+len(strings.Join(texts, ""))
			}
			if size > 4*maxListBytes {
				return errors.New("it holds too much")
			}
			return nil
		})
		if err != nil {
			return listSheet{}, fmt.Errorf("the sheet %q cannot be read (%w); save it as CSV UTF-8", name, err)
		}
		if len(rows) > 0 {
			names, sheets = append(names, name), append(sheets, workbookList(rows))
		}
	}
	if len(sheets) == 0 {
		return listSheet{}, errors.New("the workbook is empty")
	}
	chosen := max(slices.IndexFunc(sheets, func(s listSheet) bool { return headingColumn(s.header) >= 0 }), 0)
	for _, name := range slices.Delete(slices.Clone(names), chosen, chosen+1) {
		f.leaveOut("the sheet %q: only %q is read", name, names[chosen])
	}
	return sheets[chosen], nil
}

func workbookList(rows []listRow) listSheet {
	var top [][]string
	for _, row := range rows[:min(len(rows), table.HeaderRows)] {
		top = append(top, row.cells)
	}
	at, names := table.FindHeader(top, isListColumn)
	if names == 0 {
		at = -1
	}
	header, above := listHeader(top, at+1)
	return listSheet{header, func(yield func(listRow, error) bool) {
		for i := above; i < len(rows) && yield(rows[i], nil); {
			i++
		}
	}}
}
