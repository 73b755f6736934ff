package clean

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"authrecon/authorities"
	"authrecon/internal/table"
	"authrecon/internal/xlsx"
	"authrecon/reconcile/clean/internal/format"
)

// A row of a report has the lowest version that can read it rightly. A file without one is of version 1.
const (
	reportVersion = 1
	// itemsVersion is that of a row for only some of a value's items, which a release that knows only version 1 would apply to all.
	itemsVersion = 2
	// itemVersion is that of a row for a single item.
	itemVersion = 3
)

// MaxDecisionsBytes is the size of the largest decisions file.
const MaxDecisionsBytes = 64 << 20

// ReadDecisions reads a report whose decision column has been filled in, saved as CSV, tab-delimited
// text or xlsx. Only the value and decision columns are needed. Every sheet that has them is read.
func ReadDecisions(r io.Reader) (*Decisions, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxDecisionsBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxDecisionsBytes {
		return nil, inputErrorf("the decisions file is larger than %d MB; delete the rows without a decision", MaxDecisionsBytes>>20)
	}
	reader := newDecisionReader()
	if err := cmp.Or(reader.read(data), reader.faults.err()); err != nil {
		return nil, inputErrorf("the decisions file: %w", err)
	}
	return reader.Decisions, nil
}

type decisionReader struct {
	*Decisions
	// columns has the place of each of the report's columns in the current sheet, and headers what stands above every place.
	columns map[string]int
	headers []string
	faults  faults
	// onRow is given every row below the header, if it is set.
	onRow func(number int, cell func(column string) string)
}

func newDecisionReader() *decisionReader {
	return &decisionReader{Decisions: NewDecisions(nil)}
}

func (r *decisionReader) read(data []byte) (err error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		err = r.readWorkbook(data)
	} else {
		err = r.readText(data)
	}
	if err == nil && r.columns == nil {
		return errors.New(`there is no header with the columns "value" and "decision"; start from a report`)
	}
	return err
}

func (r *decisionReader) readText(data []byte) error {
	file, err := table.Open(bytes.NewReader(data), int64(len(data)), table.Options{Known: func(name string) bool {
		return slices.Contains(reportColumns, strings.ToLower(name))
	}})
	if err != nil {
		return err
	}
	if file.Encoding.Guessed {
		r.notices = append(r.notices, "The decisions file is not UTF-8, and was read as "+file.Encoding.Name()+
			`. Save it as "CSV UTF-8" or xlsx, or letters such as ř are lost.`)
	}
	for row, err := range file.Rows() {
		switch {
		case err != nil:
			return err
		case r.columns != nil && row.Unclosed:
			r.faults.add(row.Number, errors.New("a quotation mark opens a cell and nothing closes it"))
		case r.columns == nil:
			r.findColumns(row.Number, row.Texts())
		case row.Width() > len(r.headers):
			r.faults.add(row.Number, errors.New("it has more cells than the header; put a heading that holds a comma in quotation marks"))
		default:
			r.readRow(row.Number, row.Texts())
		}
	}
	return nil
}

func (r *decisionReader) readWorkbook(data []byte) error {
	book, err := xlsx.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	var lastColumns map[string]int
	for i, sheet := range book.Sheets {
		if r.columns = nil; i > 0 {
			r.faults.sheet = sheet.Name
		}
		filled := false
		err := sheet.Rows(func(row *xlsx.Row) error {
			cells := row.Texts()
			if filled = filled || strings.Join(cells, "") != ""; r.columns == nil {
				r.findColumns(row.Number, cells)
			} else {
				r.readRow(row.Number, cells)
			}
			return nil
		})
		switch {
		case err != nil:
			return err
		case r.columns != nil:
			lastColumns = r.columns
		case filled:
			r.notices = append(r.notices, fmt.Sprintf(`The sheet %q of the decisions file was not read: it has no header with the columns "value" and "decision".`, sheet.Name))
		}
	}
	r.columns = lastColumns
	return nil
}

// findColumns takes the row for the header, if it is one.
func (r *decisionReader) findColumns(row int, cells []string) {
	columns, times := map[string]int{}, map[string]int{}
	for at, name := range cells {
		name = strings.ToLower(name)
		if times[name]++; times[name] == 1 && slices.Contains(reportColumns, name) {
			columns[name] = at
		}
	}
	if times["value"] == 0 || times["decision"] == 0 {
		return
	}
	for _, name := range []string{"value", "decision"} {
		if times[name] > 1 {
			r.faults.add(row, fmt.Errorf("two columns are called %q; rename one", name))
		}
	}
	r.columns, r.headers = columns, make([]string, len(cells))
	seen := map[string]int{}
	for at, header := range cells {
		// Of two columns with one name, either may be the user's, so both are kept under a number.
		name := strings.ToLower(header)
		if seen[name]++; name != "" && times[name] > 1 {
			header += fmt.Sprintf(" (%d)", seen[name])
		}
		if r.headers[at] = table.Unguard(header); header != "" && !isReportColumn(header) {
			r.addOwnColumn(r.headers[at])
		}
	}
}

func isReportColumn(header string) bool {
	return slices.Contains(reportColumns, strings.ToLower(header))
}

// ownCells are the filled cells that are under none of the report's headers.
func (r *decisionReader) ownCells(cells []string) (own []OwnCell) {
	for at, text := range cells {
		header := "column " + strconv.Itoa(at+1)
		if at < len(r.headers) {
			header = cmp.Or(r.headers[at], header)
		}
		if text != "" && !isReportColumn(header) {
			r.addOwnColumn(header)
			own = append(own, OwnCell{header, table.Unguard(text)})
		}
	}
	return own
}

func (r *decisionReader) readRow(row int, cells []string) {
	cell := func(name string) string {
		if at, ok := r.columns[name]; ok && at < len(cells) {
			return table.Unguard(cells[at])
		}
		return ""
	}
	if r.onRow != nil {
		r.onRow(row, cell)
	}
	d := &decision{
		sheet: r.faults.sheet, row: row, value: cell("value"), answer: cell("decision"), kind: strings.ToLower(cell("kind")),
		fields: splitList(cell("fields")), years: cell("years"), identifier: cell("identifier"), items: strings.ToLower(cell("items")),
		item: cell("item key"), by: cell("decided by"), note: cell("note"),
	}
	if strings.EqualFold(d.answer, "decision") && strings.EqualFold(d.value, "value") { // the header of a second report, pasted below the first
		return
	}
	if cell("status") == string(notRead) { // its value is a place in the file, which takes no decision
		d.note, d.answer = strings.TrimSpace(d.answer+" "+d.note), ""
	}
	d.columns = r.ownCells(cells)
	if typed := cell("decided at"); typed != "" {
		var err error
		if d.at, err = time.Parse(time.RFC3339, typed); err != nil { // a spreadsheet has rewritten it
			r.addOwnColumn("decided at, as typed")
			d.columns = append(d.columns, OwnCell{"decided at, as typed", typed})
		}
	}
	// Earlier releases gave a value with its platform's syntax.
	if heading, w := format.Unwrap(d.value); heading != d.value {
		d.value, d.answer = heading, strings.TrimSuffix(strings.TrimPrefix(d.answer, w.Prefix), w.Suffix)
		if d.identifier == "" && w.Link.ID != "" {
			d.identifier = identifierOf([]authorities.Link{w.Link})
		}
	}
	if d.answer == "" {
		if d.note+d.by != "" || len(d.columns) > 0 {
			r.add(d)
		}
		return
	}
	if err := checkRow(d, cell("version")); err != nil {
		r.faults.add(row, err)
		return
	}
	r.keep(d)
}

func checkRow(d *decision, versionCell string) error {
	digits, _, _ := strings.Cut(strings.ReplaceAll(versionCell, ",", "."), ".")
	version, _ := strconv.Atoi(cmp.Or(digits, "1"))
	switch {
	case strings.Trim(digits, "0123456789") != "":
		return errors.New("its cells are not under their headers; put a heading that holds a comma in quotation marks")
	case version < reportVersion || version > itemVersion:
		return fmt.Errorf("it is of version %s, and this release reads up to version %d; use a newer authrecon", digits, itemVersion)
	case version == itemVersion && d.item == "":
		return errors.New(`it is for a single item, but its "item key" is gone; put that back, or empty its version to apply it to all`)
	case strings.ContainsRune(d.answer, utf8.RuneError) || !utf8.ValidString(d.value):
		return fmt.Errorf("%q or %q has a letter of another encoding; type it again and save the file as UTF-8", d.value, d.answer)
	case d.value == "":
		return fmt.Errorf("the decision %q has no value beside it", d.answer)
	case d.kind != "" && !slices.Contains(controlledKinds, d.kind):
		return fmt.Errorf("its kind is %q, and only these take a decision: %s", d.kind, strings.Join(controlledKinds, ", "))
	}
	return nil
}

func (d *decision) sameScope(other *decision) bool {
	type scope struct{ kind, years, identifier, items, item string }
	ours, theirs := scope{d.kind, d.years, d.identifier, d.items, d.item}, scope{other.kind, other.years, other.identifier, other.items, other.item}
	return ours == theirs && slices.Equal(d.fields, other.fields)
}

func (r *decisionReader) keep(d *decision) {
	const mostForOneValue = 10_000
	others := r.byValue[ValueKey(d.value)]
	if len(others) == mostForOneValue {
		r.faults.add(d.row, fmt.Errorf("%q has more than %d decisions", d.value, mostForOneValue))
		return
	}
	at := slices.IndexFunc(others, d.sameScope)
	switch {
	case at < 0:
		r.add(d)
	case others[at].answer != d.answer:
		r.faults.add(d.row, fmt.Errorf("%q has another decision in %s; delete one", d.value, placeOfRow(others[at].sheet, others[at].row)))
	default:
		others[at].absorb(d)
	}
}

// absorb keeps what the user wrote beside a second copy of the decision.
func (d *decision) absorb(other *decision) {
	join := func(a, b string) string {
		if a == "" || b == "" || a == b {
			return cmp.Or(a, b)
		}
		return a + " | " + b
	}
	d.note, d.by = join(d.note, other.note), cmp.Or(d.by, other.by)
	d.columns = slices.Clone(d.columns)
	for _, cell := range other.columns {
		if at := slices.IndexFunc(d.columns, func(own OwnCell) bool { return own.Column == cell.Column }); at >= 0 {
			d.columns[at].Text = join(d.columns[at].Text, cell.Text)
		} else {
			d.columns = append(d.columns, cell)
		}
	}
}

func placeOfRow(sheet string, row int) string {
	if sheet == "" {
		return fmt.Sprintf("row %d", row)
	}
	return fmt.Sprintf("sheet %q, row %d", sheet, row)
}

// faults gathers the errors of a file's rows, so that the user can mend them all at once.
type faults struct {
	first []error
	more  int
	// sheet is the one that is being read, beyond a workbook's first.
	sheet string
}

func (f *faults) add(row int, err error) {
	const shown = 10
	if len(f.first) == shown {
		f.more++
		return
	}
	f.first = append(f.first, fmt.Errorf("%s: %w", placeOfRow(f.sheet, row), err))
}

func (f *faults) err() error {
	if f.more > 0 {
		return errors.Join(append(f.first, fmt.Errorf("and %d more", f.more))...)
	}
	return errors.Join(f.first...)
}
