// Package table reads text and delimited tables as people really save them: in
// any encoding, with any usual delimiter, with or without quoting, and with a
// title above the header. It keeps enough to write each byte back.
package table

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// Options say what is known about a file. The zero value finds out everything.
type Options struct {
	// Encoding is a name for NamedEncoding.
	Encoding string
	// Delimiter is '\n' for a file in which each line is one cell.
	Delimiter byte
	// Known reports whether a trimmed cell is a column name that the caller looks for.
	Known func(name string) bool
}

// File is a delimited table, or a list with one cell a line.
type File struct {
	Dialect
	Encoding Encoding
	// Header is the Number of the row that names the columns, or 0 if no row has a Known name.
	Header int
	// Columns are the header's trimmed cells. Without a header they are those
	// of the first row that is as wide as the table.
	Columns []string

	data io.ReaderAt
	size int64
}

const (
	sampleBytes = 1 << 20
	sampleRows  = 200
	// HeaderRows is how far down a header is looked for.
	HeaderRows = 30
)

// Open finds out how the file is written. The data must stay readable while the File is in use.
func Open(data io.ReaderAt, size int64, options Options) (*File, error) {
	encoding, err := DetectEncoding(data, size, options.Encoding)
	if err != nil {
		return nil, err
	}
	f := &File{Encoding: encoding, data: data, size: size}
	sample, err := io.ReadAll(io.LimitReader(encoding.Decode(data, size), sampleBytes))
	if err != nil {
		return nil, err
	}
	delimiters := []byte{'\t', ',', ';', '|'}
	if hint := delimiterHint.FindSubmatch(sample); options.Delimiter == '\n' {
		delimiters = []byte{0}
	} else if options.Delimiter != 0 {
		delimiters = []byte{options.Delimiter}
	} else if hint != nil {
		delimiters = hint[1]
	}
	best := reading{}
	if len(delimiters) > 1 {
		best = read(sample, Dialect{Quoted: true}, options.Known)
	}
	for _, delimiter := range delimiters {
		if r := read(sample, Dialect{delimiter, true}, options.Known); r.overLimit != nil {
			return nil, r.overLimit
		} else if len(delimiters) == 1 || r.beats(best) {
			best = r
		}
	}
	f.Dialect = best.Dialect
	if f.Delimiter == '\t' || f.Delimiter == '|' || f.Delimiter == 0 {
		if f.Quoted, err = f.usesQuoting(); err != nil {
			return nil, err
		}
		best = read(sample, f.Dialect, options.Known)
	}
	f.Header, f.Columns = best.header, best.columns
	return f, nil
}

// delimiterHint is the first line by which a file tells Excel its delimiter.
var delimiterHint = regexp.MustCompile(`^(?i)"?sep=([\t,;|:^~])"?[\t,;|]*[\r\n]`)

// Rows reads every row from the start of the file: title, header and blank rows too.
func (f *File) Rows() iter.Seq2[*Row, error] {
	return f.Dialect.Rows(f.Encoding.Decode(f.data, f.size))
}

// usesQuoting tells a spreadsheet's tab-delimited text from an export, such as
// CONTENTdm's, in which a title may well begin with a quotation mark.
func (f *File) usesQuoting() (bool, error) {
	var quoted, faults, ragged int
	width := 0
	for row, err := range f.Rows() {
		if err != nil {
			return false, err
		}
		for _, c := range row.Cells {
			if c.Raw != c.Text {
				quoted++
			}
		}
		faults += row.strays
		if len(row.Cells) != width && row.Width() > 0 {
			width, ragged = len(row.Cells), ragged+1
		}
	}
	if quoted == 0 {
		return false, nil
	}
	plainRagged := 0
	width = 0
	for row, err := range (Dialect{Delimiter: f.Delimiter}).Rows(f.Encoding.Decode(f.data, f.size)) {
		if err != nil {
			return false, err
		}
		if len(row.Cells) != width && row.Width() > 0 {
			width, plainRagged = len(row.Cells), plainRagged+1
		}
	}
	if ragged != plainRagged {
		return ragged < plainRagged, nil
	}
	const tolerated = 20 // quoted cells for each faulty one
	return faults*tolerated <= quoted, nil
}

// reading is what a sample looks like in one dialect.
type reading struct {
	Dialect
	header  int
	columns []string
	// known counts the header's known names, and even the rows that are as wide as it.
	known, even, rows int
	// prose is set if most delimiters are followed by a space, as in "Twain, Mark".
	prose bool
	// overLimit is set if the first row has too many cells to be read.
	overLimit error
}

func read(sample []byte, d Dialect, known func(string) bool) reading {
	var rows [][]string
	var cuts, spaced int
	for row, err := range d.Rows(bytes.NewReader(sample)) {
		if errors.Is(err, errTooManyCells) && len(rows) == 0 {
			return reading{overLimit: err}
		}
		if err != nil || len(rows) == sampleRows {
			break
		}
		rows = append(rows, row.Texts())
		for _, c := range row.Cells[1:] {
			if cuts++; strings.HasPrefix(c.Raw, " ") {
				spaced++
			}
		}
	}
	r := reading{Dialect: d, prose: d.Delimiter != '\t' && 2*spaced > cuts}
	at, names := FindHeader(rows, known)
	if at < 0 {
		return r
	}
	if r.columns, r.known = rows[at], names; names > 0 {
		r.header = at + 1
	}
	for _, row := range rows[at:] {
		if filled(row) > 0 {
			r.rows++
			if len(row) == len(r.columns) {
				r.even++
			}
		}
	}
	return r
}

func (r reading) beats(other reading) bool {
	switch {
	case len(r.columns) < 2:
		return false
	case other.Delimiter == 0 && r.known == 0:
		// Commas in every line of a list of names make no table of it.
		return other.known == 0 && 2*r.even > r.rows && !r.prose
	case other.Delimiter == 0 && r.prose && r.known == 1 && r.even < r.rows:
		return false
	case other.Delimiter == 0:
		return r.header <= other.header || other.known == 0 || r.known > other.known || 2*r.even > r.rows && !r.prose
	case r.known != other.known:
		return r.known > other.known
	}
	return r.even*other.rows > other.even*r.rows || r.even*other.rows == other.even*r.rows && len(r.columns) > len(other.columns) && other.Delimiter != '\t'
}

func filled(row []string) int {
	n := 0
	for _, cell := range row {
		if cell != "" {
			n++
		}
	}
	return n
}

// FindHeader picks the header among a table's first rows of trimmed cells, and
// counts its known names. It is the first row with a known name that is not much
// narrower than the rest, as a title or a note is. If no name is known, it is the
// first wide row; if all rows are blank, -1.
func FindHeader(rows [][]string, known func(string) bool) (at, names int) {
	var widths []int
	for _, row := range rows {
		if n := filled(row); n > 0 {
			widths = append(widths, n)
		}
	}
	if len(widths) == 0 {
		return -1, 0
	}
	slices.Sort(widths)
	usual, widest := widths[len(widths)/2], widths[len(widths)-1]
	at = -1
	wide := 0
	for i, row := range rows[:min(len(rows), HeaderRows)] {
		n, found := filled(row), 0
		for _, cell := range row {
			if cell != "" && known != nil && known(cell) {
				found++
			}
		}
		isWide := n >= min(usual, max(2, usual*2/3))
		if isWide && at < 0 {
			at = i
		}
		// Further down, a known word is a value, unless the row has several or is the widest yet.
		if found > names && (i == at || at < 0 || (n > wide || names == 0 && found > 1) && !isData(rows[i:], n <= wide, known)) {
			at, names = i, found
		}
		if wide = max(wide, n); names > 0 && (wide == widest || names > 1 && isWide) {
			break
		}
	}
	return at, names
}

// isData reports whether a row's known words are values: one of them stands again in its column,
// or the row has a number and a row above is as wide.
func isData(rows [][]string, covered bool, known func(string) bool) bool {
	for at, cell := range rows[0] {
		repeats := func(row []string) bool { return at < len(row) && row[at] == cell && !slices.Equal(row, rows[0]) }
		if cell != "" && (covered && strings.Trim(cell, "0123456789") == "" || known(cell) && slices.ContainsFunc(rows[1:], repeats)) {
			return true
		}
	}
	return false
}
