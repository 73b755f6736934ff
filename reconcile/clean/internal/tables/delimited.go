package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/clean/internal/textfile"
)

// delimited is a CSV or tab-delimited file, or a plain list.
type delimited struct {
	file *table.File
	*layout
	// list is set for a plain list, and headings if its lines read as headings.
	list, headings bool
	// out is the file's dialect, with a delimiter if it had none.
	out table.Dialect
	// trimmed is set if the file leaves out the empty cells at the end of a row.
	trimmed bool
	// split has the rows that are pieces of one, cut by a line break in an unquoted cell.
	split map[int]bool
}

// OpenText opens a delimited table or a plain list.
func OpenText(ctx context.Context, in format.Input) (format.Document, error) {
	file, err := table.Open(in.Data, in.Size, table.Options{Encoding: in.Encoding, Delimiter: in.Delimiter, Known: knownIn(in.Fields)})
	if err != nil {
		return nil, err
	}
	if len(file.Columns) == 0 {
		for _, err := range file.Rows() {
			if err != nil {
				return nil, err
			}
		}
		return nil, errors.New("the file is empty")
	}
	if first := file.Columns[0]; file.Header == 0 && isMarkup(first) {
		return nil, errors.New("this looks like HTML, JSON or XML of a kind that cannot be cleaned; give a table, Dublin Core, MODS or MARC")
	}
	d := &delimited{file: file, out: file.Dialect, list: isList(file), split: map[int]bool{}}
	if d.list {
		file.Header = 0
		d.layout, d.headings, err = listLayout(file, in)
	} else {
		d.layout, err = newLayout(file.Columns, d.wholeRows(ctx), in)
	}
	if err != nil {
		return nil, err
	}
	if !d.list && file.Header == 0 && len(d.controlled) > 0 {
		// No name was sure to be a header's, until the cells below had been read.
		for row, err := range file.Rows() {
			if err != nil {
				return nil, err
			} else if d.isHeader(row.Text) {
				file.Header = row.Number
				break
			}
		}
	}
	if d.out.Delimiter == 0 && d.addedColumns() > 0 {
		if d.out.Delimiter = '\t'; strings.EqualFold(filepath.Ext(in.Name), ".csv") {
			d.out = table.Dialect{Delimiter: ',', Quoted: true}
		}
	}
	return d, d.surveyRows(ctx)
}

// wholeRows leaves out the rows whose cells may have slipped into other columns.
func (d *delimited) wholeRows(ctx context.Context) rowSource {
	return func(visit func(func(int) string) bool) error {
		for row, err := range d.file.Rows() {
			if err = cmp.Or(err, context.Cause(ctx)); err != nil {
				return err
			}
			if row.Number > d.file.Header && row.Width() <= len(d.file.Columns) && !row.Unclosed && !visit(row.Text) {
				break
			}
		}
		return nil
	}
}

func isMarkup(first string) bool {
	for _, start := range []string{"<?", "<!", "<html", `{"`, `[{`, `{\rtf`, "%PDF"} {
		if strings.HasPrefix(first, start) {
			return true
		}
	}
	return first == "{" || first == "[" || strings.HasPrefix(first, "<") && strings.HasSuffix(first, ">")
}

func (d *delimited) surveyRows(ctx context.Context) error {
	width := len(d.columns)
	var short, padded int
	// The short rows since row first would make a row of joined cells.
	var first, joined int
	for row, err := range d.file.Rows() {
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		if row.Number <= d.file.Header || row.Width() == 0 {
			continue
		}
		if row.Width() < len(row.Cells) {
			padded++
		}
		if len(row.Cells) >= width {
			joined = 0
		} else if short++; joined == 0 || joined+len(row.Cells)-1 > width {
			first, joined = row.Number, len(row.Cells)
		} else if joined += len(row.Cells) - 1; joined == width && !d.file.Quoted {
			for n := first; n <= row.Number; n++ {
				d.split[n] = true
			}
			joined = 0
		}
		if row.Width() <= width && !row.Unclosed && (d.list || !d.isHeader(row.Text)) {
			d.survey(row.Text)
		}
	}
	d.trimmed = d.list || padded == 0 && short > max(1, 2*len(d.split))
	d.finishSurvey(!d.list && d.out.Delimiter != 0)
	return nil
}

// fault says why a row cannot be trusted, if so.
func (d *delimited) fault(row *table.Row) string {
	width := len(d.columns)
	switch {
	case row.Unclosed:
		return "a quotation mark opens a cell and nothing closes it"
	case row.Width() > width || len(row.Cells) < width && (!d.trimmed || d.split[row.Number]):
		return fmt.Sprintf("the header has %d cells and this row has %d; look for a missing quotation mark or a stray delimiter or line break",
			width, len(row.Cells))
	case d.file.Delimiter != d.out.Delimiter && !d.out.Quoted && strings.Contains(table.Trim(row.Text(0)), "\t"):
		return "the line holds a tab, which the other lines do not"
	}
	return ""
}

func (d *delimited) Describe() format.Description {
	about := format.Description{
		Format: "csv", MediaType: "text/csv", Encoding: d.file.Encoding.Name(), Columns: d.columns, Advice: d.advice,
		MayBeNote: d.list && !d.headings,
	}
	switch delimiter := d.file.Delimiter; {
	case d.list:
		about.Format, about.Label, about.MediaType = "list", "plain list", "text/plain"
	case delimiter == '\t':
		about.Format, about.Label, about.MediaType = "tsv", "tab-delimited text", "text/tab-separated-values"
		if !d.file.Quoted {
			about.Label += " without quoting"
		}
	case delimiter == ',' || delimiter == 0:
		about.Label = "CSV"
	default:
		about.Label = fmt.Sprintf("CSV with %q between cells", string(rune(delimiter)))
	}
	if d.file.Encoding.Guessed {
		about.Notices = append(about.Notices, fmt.Sprintf(
			"The file is not UTF-8, and was read as %s. If accented letters look wrong, name its encoding.", about.Encoding))
	}
	return about
}

func (d *delimited) Walk(ctx context.Context, pass format.Pass) error {
	if pass.Out() == nil {
		return d.walk(ctx, pass, nil)
	}
	encoding := d.file.Encoding
	if !pass.Fits(encoding.Fits) {
		pass.Notice(fmt.Sprintf("Some headings cannot be written in %s, so the cleaned file is in UTF-8.", encoding.Name()))
		encoding = table.MarkedUTF8()
	}
	if err := d.register.findDuplicates(func() error { return d.walk(ctx, pass, nil) }); err != nil {
		return err
	}
	out, err := textfile.NewWriter(pass.Out(), encoding, d.in.Delivery)
	if err != nil {
		return err
	}
	if err := d.walk(ctx, pass, out); err != nil {
		return err
	}
	return out.Close()
}

func (d *delimited) walk(ctx context.Context, pass format.Pass, out *textfile.Writer) error {
	e, none := newEdits(), &edits{}
	// top is the header with all that stands above it, which every batch has.
	var line, top []byte
	for row, err := range d.file.Rows() {
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		change, isRecord := e, false
		text := func(column int) string { return table.Unguard(row.Text(column)) }
		switch fault := d.fault(row); {
		case row.Number < d.file.Header || row.Width() == 0 && (len(row.Cells) == 1 || len(row.Cells) < len(d.columns)):
			change = none
		case row.Number == d.file.Header || !d.list && d.isHeader(row.Text):
			d.header(e)
		case row.Width() == 0:
			d.blank(e)
		case fault != "":
			change, isRecord = none, true
			pass.Problem(placeOf(row), fault)
		default:
			isRecord = true
			d.clean(pass, row.Number, text, e)
		}
		if out == nil {
			continue
		}
		switch delivery := d.in.Delivery; {
		case row.Number <= d.file.Header:
			top = d.appendRow(top, pass, row, change)
		case !isRecord && d.in.ChangedOnly, isRecord && !delivery.Takes(change.changed):
			continue
		case isRecord && delivery.Full():
			if err := out.NextFile(); err != nil {
				return err
			}
			if _, err := out.Write(top); err != nil {
				return err
			}
		}
		line = d.appendRow(line[:0], pass, row, change)
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return nil
}

func placeOf(row *table.Row) string {
	if row.Line != row.Number {
		return fmt.Sprintf("row %d (line %d)", row.Number, row.Line)
	}
	return fmt.Sprintf("row %d", row.Number)
}

// appendRow writes each cell that has no edit as it stood.
func (d *delimited) appendRow(line []byte, pass format.Pass, row *table.Row, e *edits) []byte {
	// A file that quotes every cell has its new cells quoted too.
	allQuoted := d.file.Quoted && len(row.Cells) > 1
	for _, c := range row.Cells {
		allQuoted = allQuoted && c.Raw != c.Text
	}
	cells, owed := 0, 0
	put := func(raw string, needed bool) {
		if cells++; cells > 1 {
			owed++
		}
		for ; owed > 0 && (needed || raw != ""); owed-- {
			line = append(line, d.out.Delimiter)
		}
		line = append(line, raw...)
	}
	for at := range max(len(row.Cells), len(d.columns)) {
		var c table.Cell
		if at < len(row.Cells) {
			c = row.Cells[at]
		}
		if text, ok := e.set[at]; ok {
			c.Raw = d.spell(pass, text, allQuoted || c.Raw != c.Text)
		} else if d.file.Delimiter != d.out.Delimiter && c.Raw == c.Text && e.set != nil {
			c.Raw = d.out.Quote(c.Text, false)
		}
		put(c.Raw, at < len(row.Cells))
		for _, text := range e.after[at] {
			put(d.spell(pass, text, allQuoted), len(row.Cells) >= len(d.columns))
		}
	}
	return append(line, row.End...)
}

func (d *delimited) spell(pass format.Pass, text string, quoted bool) string {
	if guarded := table.Guard(text); guarded != text {
		pass.Notice("An apostrophe was put before text that starts with =, +, - or @, so that no spreadsheet takes it for a formula.")
		text = guarded
	}
	return d.out.Quote(text, quoted)
}
