package xlsx

import (
	"archive/zip"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"github.com/klauspost/compress/flate"
)

// Change is what to do to a row.
type Change struct {
	// Set gives cells new text.
	Set map[int]string
	// Added has the cells of each insertion, or nothing.
	Added [][]string
}

// Rewrite writes the workbook with the sheet's rows changed. header is the row of the columns' names.
// New text is stored as text, which is never a formula.
func (s *Sheet) Rewrite(out io.Writer, header int, added []Insertion, change func(*Row) (Change, error)) error {
	ins := insertions(added)
	if err := s.checkRoom(ins); err != nil {
		return err
	}
	edited, err := s.editParts(ins, header)
	if err != nil {
		return err
	}
	archive := newArchive(out)
	for _, f := range s.book.archive.File {
		part := partName(f.Name)
		xml, isEdited := edited[part]
		if !isEdited && part != s.part {
			if err := archive.Copy(f); err != nil {
				return err
			}
			continue
		}
		header := zip.FileHeader{Name: f.Name, Method: zip.Deflate}
		header.ModifiedDate, header.ModifiedTime = f.ModifiedDate, f.ModifiedTime //nolint:staticcheck // Modified would add a field
		w, err := archive.CreateHeader(&header)
		if err == nil && isEdited {
			_, err = io.WriteString(w, xml)
		} else if err == nil {
			err = s.writeSheet(w, ins, change)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// newArchive packs a sheet in a third of the time that the standard library takes.
func newArchive(out io.Writer) *zip.Writer {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.DefaultCompression) })
	return archive
}

func (s *Sheet) checkRoom(ins insertions) error {
	if n := len(ins); n > 0 && ins.moved(ins[n-1].After+1) >= maxColumns-1 {
		return fmt.Errorf("the sheet %q has no room for more columns; clean it without links", s.Name)
	}
	return nil
}

// editParts gives the other parts that change when columns are added.
func (s *Sheet) editParts(ins insertions, header int) (map[string]string, error) {
	edited := map[string]string{}
	if len(ins) == 0 {
		return edited, nil
	}
	relations, err := s.book.relations(s.part)
	if err != nil {
		return nil, err
	}
	editors := map[string]func(string) string{
		"comments": ins.editFrame, "threadedComment": ins.editFrame, "vmlDrawing": ins.editNotes,
		"table":    func(xml string) string { return ins.editTable(xml, header) },
		"workbook": func(xml string) string { return ins.editNames(xml, s.Name) },
	}
	for _, r := range append(relations, relation{kind: "workbook", part: s.book.main}) {
		if edit := editors[r.kind]; edit != nil {
			xml, err := s.book.read(r.part)
			if err != nil {
				return nil, err
			}
			if changed := edit(xml); changed != xml {
				edited[r.part] = changed
			}
		}
	}
	return edited, nil
}

func (s *Sheet) writeSheet(w io.Writer, ins insertions, change func(*Row) (Change, error)) error {
	var changed []byte
	return s.scan(func(row *Row) error {
		c, err := change(row)
		if err == nil {
			changed = row.appendChanged(changed[:0], ins, c)
			_, err = w.Write(changed)
		}
		return err
	}, func(xml string) error {
		if len(ins) > 0 {
			xml = ins.editFrame(xml)
		}
		_, err := io.WriteString(w, xml)
		return err
	})
}

// appendChanged appends the row's XML after the change.
func (r *Row) appendChanged(b []byte, ins insertions, change Change) []byte {
	if r.open.empty() {
		return append(b, r.open.raw...)
	}
	cells := r.newCells(ins, change)
	columns := slices.Sorted(maps.Keys(cells))
	ends := slices.Clone(columns)
	if n := len(r.cells); n > 0 {
		ends = append(ends, ins.moved(r.cells[0].column), ins.moved(r.cells[n-1].column))
	}
	if open := r.open.raw; len(ins) > 0 && len(ends) > 0 && attribute(open, "spans") != "" {
		b = append(b, setAttribute(open, "spans", fmt.Sprintf("%d:%d", slices.Min(ends)+1, slices.Max(ends)+1))...)
	} else {
		b = append(b, open...)
	}
	number, written := strconv.Itoa(r.Number), -1
	for i := range r.cells {
		c := &r.cells[i]
		to := ins.moved(c.column)
		for ; len(columns) > 0 && columns[0] <= to; columns = columns[1:] {
			b, written = append(b, cells[columns[0]]...), columns[0]
		}
		if to == written { // it is replaced, or pushed past the last column
			continue
		}
		b, written = append(b, c.before...), to
		switch start, end := findAttribute(c.open, "r"); {
		case to == c.column && (len(change.Set)+len(ins) == 0 || start < end):
			b = append(b, c.open...)
		case start < 0:
			b = append(b, setAttribute(c.open, "r", columnName(to)+number)...)
		default:
			b = append(append(appendColumnName(append(b, c.open[:start]...), to), number...), c.open[end:]...)
		}
		b = append(b, c.body...)
	}
	for _, column := range columns {
		b = append(b, cells[column]...)
	}
	return append(b, r.rest...)
}

// newCells gives the changed and added cells by their new columns. An added cell looks like the one that it follows.
func (r *Row) newCells(ins insertions, change Change) map[int]string {
	cells := map[int]string{}
	p := r.open.prefix()
	put := func(to, like int, text string) {
		open := "<" + p + `c r="` + columnName(to) + strconv.Itoa(r.Number) + `"`
		if style := number(r.cell(like).open, "s"); style > 0 {
			open += ` s="` + strconv.Itoa(style) + `"`
		}
		if cells[to] = open + "/>"; text != "" {
			cells[to] = open + ` t="inlineStr"><` + p + "is><" + p + `t xml:space="preserve">` + escape(text) + "</" + p + "t></" + p + "is></" + p + "c>"
		}
	}
	for column, text := range change.Set {
		put(ins.moved(column), column, text)
	}
	before := 0
	for i, texts := range change.Added {
		for n, text := range texts {
			if text != "" {
				put(ins[i].After+before+1+n, ins[i].After, text)
			}
		}
		before += len(ins[i].Names)
	}
	return cells
}
