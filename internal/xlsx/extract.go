package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Extract writes some of a sheet's rows as a workbook of their own. Cells keep their values and
// formats. Whatever refers to other cells is left behind, since those may not be there.
type Extract struct {
	sheet *Sheet
	out   io.Writer
	ins   insertions
	// copied are the parts for styles and colours, by their kinds, and widths is the element for the columns.
	copied map[string]string
	widths string

	archive *zip.Writer
	body    io.Writer
	rows    int
	// top is the XML of the topRows that start every workbook.
	top     string
	topRows int
}

const (
	mainNamespace     = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	relationNamespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	xmlDeclaration    = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
)

// Extract starts the first workbook.
func (s *Sheet) Extract(out io.Writer, added []Insertion) (*Extract, error) {
	x := &Extract{sheet: s, out: out, ins: added, copied: map[string]string{}}
	if err := s.checkRoom(x.ins); err != nil {
		return nil, err
	}
	relations, err := s.book.relations(s.book.main)
	for _, r := range relations {
		if (r.kind == "styles" || r.kind == "theme") && err == nil && s.book.parts[r.part] != nil {
			x.copied[r.kind], err = s.book.read(r.part)
		}
	}
	if err != nil {
		return nil, err
	}
	err = s.scan(func(*Row) error { return ErrEnough }, func(xml string) error {
		for t := range tags(xml) {
			if t.opens("col") {
				x.widths += "<col" + keptAttributes(x.ins.editWidths(t.raw), "min", "max", "width", "style", "hidden", "customWidth") + "/>"
			}
		}
		return nil
	})
	if err != nil && !errors.Is(err, ErrEnough) {
		return nil, err
	}
	return x, x.start()
}

func keptAttributes(raw string, names ...string) (kept string) {
	for _, name := range names {
		if start, end := findAttribute(raw, name); start >= 0 {
			kept += " " + name + `="` + raw[start:end] + `"`
		}
	}
	return kept
}

func (x *Extract) start() (err error) {
	const typeStem = "application/vnd.openxmlformats-officedocument."
	override := func(part, kind string) string {
		return `<Override PartName="/xl/` + part + `.xml" ContentType="` + typeStem + kind + `+xml"/>`
	}
	relation := func(kind, target string) string {
		return `<Relationship Id="` + kind + `" Type="` + relationNamespace + "/" + kind + `" Target="` + target + `.xml"/>`
	}
	relationships := func(xml string) string {
		return xmlDeclaration + `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + xml + "</Relationships>"
	}
	types := override("workbook", "spreadsheetml.sheet.main") + override("worksheets/sheet1", "spreadsheetml.worksheet")
	related := relation("worksheet", "worksheets/sheet1")
	var parts [][2]string
	for _, part := range [][3]string{{"styles", "styles", "spreadsheetml.styles"}, {"theme", "theme/theme1", "theme"}} {
		if xml, ok := x.copied[part[0]]; ok {
			types, related = types+override(part[1], part[2]), related+relation(part[0], part[1])
			parts = append(parts, [2]string{"xl/" + part[1] + ".xml", xml})
		}
	}
	widths := ""
	if x.widths != "" {
		widths = "<cols>" + x.widths + "</cols>"
	}
	parts = slices.Concat([][2]string{
		{"[Content_Types].xml", xmlDeclaration + `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` + types + "</Types>"},
		{"_rels/.rels", relationships(relation("officeDocument", "xl/workbook"))},
		{"xl/workbook.xml", fmt.Sprintf(`%s<workbook xmlns=%q xmlns:r=%q><workbookPr date1904="%t"/><sheets><sheet name="%s" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
			xmlDeclaration, mainNamespace, relationNamespace, x.sheet.book.from1904, strings.ReplaceAll(escape(x.sheet.Name), `"`, "&quot;"))},
		{"xl/_rels/workbook.xml.rels", relationships(related)},
	}, parts, [][2]string{{"xl/worksheets/sheet1.xml", xmlDeclaration + `<worksheet xmlns="` + mainNamespace + `">` + widths + "<sheetData>" + x.top}})
	x.archive, x.rows = newArchive(x.out), x.topRows
	for _, part := range parts {
		if x.body, err = x.archive.Create(part[0]); err != nil {
			return err
		}
		if _, err := io.WriteString(x.body, part[1]); err != nil {
			return err
		}
	}
	return nil
}

// Add writes a row below the last.
func (x *Extract) Add(row *Row, change Change) error {
	_, err := io.WriteString(x.body, x.nextRow(row, change))
	return err
}

// AddTop is Add for the header and the rows above it, which every later workbook has too.
func (x *Extract) AddTop(row *Row, change Change) error {
	xml := x.nextRow(row, change)
	x.top, x.topRows = x.top+xml, x.rows
	_, err := io.WriteString(x.body, xml)
	return err
}

func (x *Extract) nextRow(row *Row, change Change) string {
	x.rows++
	moved := &Row{Number: x.rows, open: tag{raw: "<row>", name: "row"}, cells: row.cells}
	cells := moved.newCells(x.ins, change)
	for _, c := range row.cells {
		if to := x.ins.moved(c.column); cells[to] == "" {
			cells[to] = c.standingAlone(columnName(to) + strconv.Itoa(x.rows))
		}
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<row r="%d"%s>`, x.rows, keptAttributes(row.open.raw, "ht", "customHeight"))
	for _, column := range slices.Sorted(maps.Keys(cells)) {
		b.WriteString(cells[column])
	}
	return b.String() + "</row>"
}

// standingAlone is the cell's XML without a formula or a shared string.
func (c cell) standingAlone(ref string) string {
	open := `<c r="` + ref + `"` + keptAttributes(c.open, "s")
	switch kind := attribute(c.open, "t"); {
	case c.text == "":
		return open + "/>"
	case kind == "s" || kind == "str" || kind == "inlineStr":
		return open + ` t="inlineStr"><is><t xml:space="preserve">` + escape(c.text) + "</t></is></c>"
	}
	return open + keptAttributes(c.open, "t") + "><v>" + escape(c.value) + "</v></c>"
}

// Next ends the workbook, calls between, and starts another.
func (x *Extract) Next(between func() error) error {
	if err := x.Close(); err != nil {
		return err
	}
	if err := between(); err != nil {
		return err
	}
	return x.start()
}

// Close ends the last workbook.
func (x *Extract) Close() error {
	_, err := io.WriteString(x.body, "</sheetData></worksheet>")
	return cmp.Or(err, x.archive.Close())
}
