package clean

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/table"
	"authrecon/internal/xlsx"
	"authrecon/reconcile/clean/internal/format"
)

const (
	// reportVersion is written in each row of a report. A file without it is of version 1.
	reportVersion = "1"
	// itemsVersion is that of a row for only some of a value's items, which a release that knows only version 1 would apply to all.
	itemsVersion = "2"
	// MaxDecisionsBytes is the size of the largest decisions file.
	MaxDecisionsBytes = 64 << 20
)

// Decisions are a user's answers to a report. They are safe for concurrent use.
type Decisions struct {
	rows    []*decision
	byValue map[string][]*decision
	notices []string
}

// decision is one filled-in row. Its empty kind, fields, years and items apply to any.
type decision struct {
	row int
	// value and answer are as the user's file has them.
	value, answer string
	kind          string
	fields        []string
	years         string
	identifier    string
	items         string
}

// valueKey is a value as it comes back from a spreadsheet.
func valueKey(text string) string {
	return strings.Join(strings.Fields(norm.NFC.String(table.Trim(text))), " ")
}

// ReadDecisions reads a report whose decision column has been filled in, saved
// as CSV, tab-delimited text or xlsx. Only the value and decision columns are needed.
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

// Len is the number of rows that have a decision.
func (d *Decisions) Len() int {
	if d == nil {
		return 0
	}
	return len(d.rows)
}

type decisionReader struct {
	*Decisions
	columns map[string]int
	width   int
	faults  faults
	// onRow is given every row below the header, if it is set.
	onRow func(number int, cell func(column string) string)
}

func newDecisionReader() *decisionReader {
	return &decisionReader{Decisions: &Decisions{byValue: map[string][]*decision{}}}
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
		default:
			r.add(row.Number, row.Texts()[:row.Width()], len(row.Cells))
		}
	}
	return nil
}

func (r *decisionReader) readWorkbook(data []byte) error {
	book, err := xlsx.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	for _, sheet := range book.Sheets {
		err := sheet.Rows(func(row *xlsx.Row) error {
			cells := row.Texts()
			if r.columns != nil {
				cells = cells[:min(len(cells), r.width)]
			}
			r.add(row.Number, cells, len(cells))
			return nil
		})
		if err != nil || r.columns != nil {
			return err
		}
	}
	return nil
}

// add takes a row's cells up to the last that is filled, and the number of all its cells.
func (r *decisionReader) add(row int, cells []string, all int) {
	if r.columns == nil {
		r.findColumns(row, cells, all)
		return
	}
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
		row: row, value: cell("value"), answer: cell("decision"), kind: strings.ToLower(cell("kind")),
		fields: splitList(cell("fields")), years: cell("years"), identifier: cell("identifier"), items: strings.ToLower(cell("items")),
	}
	// Earlier releases gave a value with its platform's syntax.
	if heading, w := format.Unwrap(d.value); heading != d.value {
		d.value, d.answer = heading, strings.TrimSuffix(strings.TrimPrefix(d.answer, w.Prefix), w.Suffix)
		if d.identifier == "" && w.Link.ID != "" {
			d.identifier = identifierOf([]authorities.Link{w.Link})
		}
	}
	version, _, _ := strings.Cut(strings.ReplaceAll(cell("version"), ",", "."), ".")
	switch {
	case len(cells) > r.width:
		r.faults.add(row, errors.New("it has more cells than the header; put a heading that holds a comma in quotation marks"))
	case d.answer == "" || strings.EqualFold(d.answer, "decision") && strings.EqualFold(d.value, "value"):
	case strings.Trim(version, "0123456789") != "":
		r.faults.add(row, errors.New("its cells are not under their headers; put a heading that holds a comma in quotation marks"))
	case version != "" && !slices.Contains([]string{reportVersion, itemsVersion}, strings.TrimLeft(version, "0")):
		r.faults.add(row, fmt.Errorf("it is of version %s, and this release reads up to version %s; use a newer authrecon", version, itemsVersion))
	case strings.ContainsRune(d.answer, utf8.RuneError) || !utf8.ValidString(d.value):
		r.faults.add(row, fmt.Errorf("%q or %q has a letter of another encoding; type it again and save the file as UTF-8", d.value, d.answer))
	case d.value == "":
		r.faults.add(row, fmt.Errorf("the decision %q has no value beside it", d.answer))
	case d.kind != "" && !slices.Contains(controlledKinds, d.kind):
		r.faults.add(row, fmt.Errorf("its kind is %q, and only these take a decision: %s", d.kind, strings.Join(controlledKinds, ", ")))
	default:
		r.keep(d)
	}
}

func (r *decisionReader) findColumns(row int, cells []string, all int) {
	columns := map[string]int{}
	repeated := ""
	for at, name := range cells {
		name = strings.ToLower(name)
		if _, seen := columns[name]; seen && (name == "value" || name == "decision") {
			repeated = name
		}
		columns[name] = at
	}
	_, hasValue := columns["value"]
	if _, hasDecision := columns["decision"]; !hasValue || !hasDecision {
		return
	}
	if r.columns, r.width = columns, all; repeated != "" {
		r.faults.add(row, fmt.Errorf("two columns are called %q; rename one", repeated))
	}
}

func (r *decisionReader) keep(d *decision) {
	const mostForOneValue = 1000
	key := valueKey(d.value)
	if len(r.byValue[key]) == mostForOneValue {
		r.faults.add(d.row, fmt.Errorf("%q has more than %d decisions", d.value, mostForOneValue))
		return
	}
	for _, other := range r.byValue[key] {
		if other.kind == d.kind && other.years == d.years && other.identifier == d.identifier && other.items == d.items && slices.Equal(other.fields, d.fields) {
			if other.answer != d.answer {
				r.faults.add(d.row, fmt.Errorf("%q has another decision in row %d; delete one", d.value, other.row))
			}
			return
		}
	}
	r.rows, r.byValue[key] = append(r.rows, d), append(r.byValue[key], d)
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

// find gives the decision that fits a value most closely, or nil. A value that has
// an identifier in the file takes only a decision that was made about that identifier.
func (d *Decisions) find(e *entry, year headings.Year, items string) *decision {
	if d == nil {
		return nil
	}
	var best *decision
	most := -1
	for _, row := range d.byValue[valueKey(e.text)] {
		sameID := row.identifier == e.identifier
		if row.kind != "" && row.kind != string(e.treatment.kind) || !row.coversYear(year) || row.items != "" && row.items != strings.ToLower(items) ||
			!sameID && (row.identifier != "" || e.earlier == "") {
			continue
		}
		fit := 0
		for _, closer := range []bool{sameID, row.items != "", row.years != "", slices.ContainsFunc(row.fields, e.treatment.serves), row.kind != ""} {
			if fit *= 2; closer {
				fit++
			}
		}
		if fit > most {
			best, most = row, fit
		}
	}
	return best
}

// faults gathers the errors of a file's rows, so that the user can mend them all at once.
type faults struct {
	first []error
	more  int
}

func (f *faults) add(row int, err error) {
	const shown = 10
	if len(f.first) == shown {
		f.more++
		return
	}
	f.first = append(f.first, fmt.Errorf("row %d: %w", row, err))
}

func (f *faults) err() error {
	if f.more > 0 {
		return errors.Join(append(f.first, fmt.Errorf("and %d more", f.more))...)
	}
	return errors.Join(f.first...)
}

// Includes reports whether every decision of other is one of d's too.
func (d *Decisions) Includes(other *Decisions) bool {
	return !slices.ContainsFunc(other.rows, func(theirs *decision) bool {
		return !slices.ContainsFunc(d.byValue[valueKey(theirs.value)], func(ours *decision) bool { return ours.answer == theirs.answer })
	})
}
