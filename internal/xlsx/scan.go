package xlsx

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrEnough may be returned by a visitor to end Rows early.
var ErrEnough = errors.New("enough rows")

// Rows visits the rows that the sheet stores. A row is valid only during its visit.
func (s *Sheet) Rows(visit func(*Row) error) error {
	err := s.scan(visit, func(string) error { return nil })
	if errors.Is(err, ErrEnough) {
		return nil
	}
	return err
}

// batch is some pieces of a sheet in their order. The last of a sheet has the error, if there was one.
type batch struct {
	pieces []piece
	bytes  int
	err    error
}

// piece is a row, or else the XML between two.
type piece struct {
	row     Row
	isRow   bool
	between string
}

// batchBytes of XML are handed over at a time.
const batchBytes = 128 << 10

// scan unpacks and parses on another core, one batch ahead of the visits: that is half of the work on a large sheet.
func (s *Sheet) scan(visit func(*Row) error, between func(xml string) error) error {
	full, free := make(chan *batch, 2), make(chan *batch, 2)
	free <- new(batch)
	free <- new(batch)
	go s.parseAhead(full, free)
	defer func() {
		// The caller may close the file as soon as this returns.
		close(free)
		for open := true; open; {
			_, open = <-full
		}
	}()
	for b := range full {
		for i := range b.pieces {
			var err error
			if p := &b.pieces[i]; p.isRow {
				err = visit(&p.row)
			} else {
				err = between(p.between)
			}
			if err != nil {
				return err
			}
		}
		if b.err != nil {
			return b.err
		}
		clear(b.pieces)
		b.pieces, b.bytes = b.pieces[:0], 0
		free <- b
	}
	return nil
}

// parseAhead closes full at the end of the sheet, or once free is closed.
func (s *Sheet) parseAhead(full chan<- *batch, free <-chan *batch) {
	b, number, width := <-free, 0, 0
	var err error
	defer func() {
		// A panic here would be out of reach of the server's own recovery.
		if p := recover(); p != nil {
			err, b = fmt.Errorf("a bug in authrecon, in reading a workbook: %v\n%s", p, debug.Stack()), new(batch)
		}
		if b != nil {
			b.err = err
			full <- b
		}
		close(full)
	}()
	err = s.book.pieces(s.part, "row", func(xml string, isRow bool) error {
		p := piece{isRow: isRow, between: xml}
		if isRow {
			p.row = Row{Number: number, cells: make([]cell, 0, width)}
			if err := s.book.parseRow(&p.row, xml); err != nil {
				return damaged(s.part, fmt.Errorf("row %d: %w", p.row.Number, err))
			}
			number, width = p.row.Number, len(p.row.cells)
		}
		b.pieces = append(b.pieces, p)
		if b.bytes += len(xml); b.bytes >= batchBytes {
			full <- b
			if b = <-free; b == nil {
				return ErrEnough
			}
		}
		return nil
	})
}
