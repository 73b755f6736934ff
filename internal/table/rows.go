package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

// Limits of a row. A book's full text fits, and so does a spreadsheet's every column.
const (
	MaxRowBytes = 32 << 20
	MaxCells    = 16384
)

// Dialect is how a file marks its cells.
type Dialect struct {
	// Delimiter is 0 where each line is one cell.
	Delimiter byte
	// Quoted is false where a quotation mark is a character like any other.
	Quoted bool
}

// Cell is one cell of a row.
type Cell struct {
	// Raw is the cell as it stands in the file, and Text is what it says.
	Raw, Text string
}

// Row is one row. Its raw cells, joined by the delimiter, and End are exactly its text in the file.
type Row struct {
	// Number counts rows from 1, as a spreadsheet does. Line is where the row starts.
	Number, Line int
	Cells        []Cell
	// End is the line end, or "" at the end of the file.
	End string
	// Unclosed is set if a quotation mark opens a cell and nothing closes it. The row then ends with its first line.
	Unclosed bool

	// strays counts the cells whose quotation marks no spreadsheet would have written.
	strays int
}

// Text is a cell's text, or "" if the row has no such cell.
func (r *Row) Text(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column].Text
}

// Texts are the texts of the cells, trimmed.
func (r *Row) Texts() []string {
	texts := make([]string, len(r.Cells))
	for i, c := range r.Cells {
		texts[i] = Trim(c.Text)
	}
	return texts
}

// Width is the number of cells up to the last that is not blank.
func (r *Row) Width() int {
	n := len(r.Cells)
	for n > 0 && Trim(r.Cells[n-1].Text) == "" {
		n--
	}
	return n
}

// Trim takes off white space, and the invisible marks that files carry at their ends.
func Trim(text string) string {
	return strings.TrimSpace(strings.Trim(strings.TrimSpace(text), "\ufeff\u200b\x1a\x00"))
}

// Quote spells text as a cell, in quotation marks if it needs them or always is
// set. Where the dialect has no quoting, what would end the cell becomes a space.
func (d Dialect) Quote(text string, always bool) string {
	breaks := func(r rune) bool { return r == '\r' || r == '\n' || r == rune(d.Delimiter) && r != 0 }
	switch {
	case !d.Quoted && strings.ContainsFunc(text, breaks):
		return strings.Join(strings.FieldsFunc(text, breaks), " ")
	case d.Delimiter == '\t' && !always && !strings.ContainsFunc(text, breaks) && !strings.HasPrefix(strings.TrimLeft(text, " "), `"`):
		// Left bare, it reads the same whether or not the next program expects quoting.
	case d.Quoted && (always || strings.ContainsFunc(text, breaks) || strings.Contains(text, `"`)):
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// Rows reads UTF-8 text. A row is valid until the next is read, but its strings last.
func (d Dialect) Rows(text io.Reader) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		s := scanner{Dialect: d, in: text}
		row := &Row{}
		for line := 1; ; {
			raw, err := s.next()
			if err != nil {
				yield(nil, fmt.Errorf("line %d: %w", line, err))
				return
			}
			if raw == "" {
				return
			}
			*row = Row{Number: row.Number + 1, Line: line, Cells: row.Cells[:0], Unclosed: s.unclosed}
			s.fill(row, raw)
			line += strings.Count(raw, "\n") + strings.Count(raw, "\r") - strings.Count(raw, "\r\n")
			if !yield(row, nil) {
				return
			}
		}
	}
}

// span is a cell's place in its row. If it is quoted, its marks are at open and end-1, less any padding.
type span struct {
	start, end int
	quoted     bool
}

type scanner struct {
	Dialect
	in       io.Reader
	buffer   []byte
	unread   []byte
	atEOF    bool
	spans    []span
	unclosed bool
}

// next returns the text of the next row and sets its spans. At the end it returns "".
func (s *scanner) next() (string, error) {
	for {
		full := len(s.unread) > MaxRowBytes
		n, ok := s.cut(s.unread, full)
		if len(s.spans) > MaxCells {
			return "", errTooManyCells
		}
		if ok {
			raw := string(s.unread[:n])
			s.unread = s.unread[n:]
			return raw, nil
		}
		if full {
			return "", fmt.Errorf("the row is longer than %d MB", MaxRowBytes>>20)
		}
		if size := max(2*len(s.unread), 1<<16); size > len(s.buffer) {
			s.buffer = make([]byte, size)
		}
		kept := copy(s.buffer, s.unread)
		n, err := io.ReadFull(s.in, s.buffer[kept:])
		s.unread = s.buffer[:kept+n]
		if s.atEOF = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); err != nil && !s.atEOF {
			return "", err
		}
	}
}

// cut finds the length of the first row, unless more text is needed to tell.
func (s *scanner) cut(text []byte, full bool) (int, bool) {
	s.spans, s.unclosed = s.spans[:0], false
	for at := 0; ; at++ {
		cell := span{start: at}
		if open := s.skipPadding(text, at); s.Quoted && !s.unclosed && open < len(text) && text[open] == '"' {
			closed := closingQuote(text, open)
			after := s.skipPadding(text, closed+1)
			if (closed < 0 || after == len(text)) && !s.atEOF && !full {
				return 0, false
			}
			cell.quoted = closed >= 0 && (after == len(text) || s.ends(text[after]) || text[after] == 0x1a)
			// A mark that closes nothing on a later line belongs to another row.
			if s.unclosed = !cell.quoted && (closed < 0 || bytes.ContainsAny(text[open:closed], "\r\n")); !s.unclosed {
				at = closed
			}
		}
		for at < len(text) && !s.ends(text[at]) {
			at++
		}
		cell.end = at
		s.spans = append(s.spans, cell)
		switch {
		case at == len(text) || len(s.spans) > MaxCells:
			return at, s.atEOF
		case text[at] == '\r' && at+1 == len(text):
			return at + 1, s.atEOF
		case text[at] == '\r' && text[at+1] == '\n':
			return at + 2, true
		case text[at] == '\r' || text[at] == '\n':
			return at + 1, true
		}
	}
}

func (s *scanner) ends(b byte) bool { return b == '\n' || b == '\r' || b == s.Delimiter && b != 0 }

func (*scanner) skipPadding(text []byte, at int) int {
	for at < len(text) && text[at] == ' ' {
		at++
	}
	return at
}

func closingQuote(text []byte, open int) int {
	for at := open + 1; ; at += 2 {
		n := bytes.IndexByte(text[at:], '"')
		if n < 0 {
			return -1
		}
		if at += n; at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

func (s *scanner) fill(row *Row, raw string) {
	row.Cells = slices.Grow(row.Cells, len(s.spans))
	for _, at := range s.spans {
		c := Cell{Raw: raw[at.start:at.end], Text: raw[at.start:at.end]}
		if at.quoted {
			c.Text = strings.ReplaceAll(c.Raw[strings.IndexByte(c.Raw, '"')+1:strings.LastIndexByte(c.Raw, '"')], `""`, `"`)
		} else if s.Quoted && strings.HasPrefix(c.Raw, `"`) {
			row.strays++
		}
		row.Cells = append(row.Cells, c)
		row.End = raw[at.end:]
	}
}

var errTooManyCells = fmt.Errorf("the row has more than %d cells, which is the limit; check the delimiter, or take out some columns", MaxCells)
