package xlsx

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Insertion adds columns after an existing one.
type Insertion struct {
	After int
	Names []string
}

// insertions are in the order of their columns.
type insertions []Insertion

// moved is where a column ends up.
func (ins insertions) moved(column int) int {
	to := column
	for _, in := range ins {
		if in.After < column {
			to += len(in.Names)
		}
	}
	return min(to, maxColumns-1)
}

var (
	reference = regexp.MustCompile(`[A-Z]{1,3}`)
	// cellReference finds what may refer to a cell in a formula.
	cellReference = regexp.MustCompile(`[A-Z]\$?\d|[A-Z]:\$?[A-Z]|INDIRECT`)
)

// moveRanges moves the columns in a list of ranges such as "A1:C9 F2".
func (ins insertions) moveRanges(ranges string) string {
	return reference.ReplaceAllStringFunc(ranges, func(name string) string { return columnName(ins.moved(columnOf(name))) })
}

// widenRange also takes in the columns that are added after the range's last,
// so that sorting a filtered range keeps the links beside their values.
func (ins insertions) widenRange(area string) string {
	first, last, ok := strings.Cut(area, ":")
	if !ok {
		return ins.moveRanges(area)
	}
	return ins.moveRanges(first) + ":" + reference.ReplaceAllStringFunc(last, func(name string) string {
		return columnName(ins.moved(columnOf(name)+1) - 1)
	})
}

// editFrame moves the references in what surrounds a sheet's rows, and in its comments.
func (ins insertions) editFrame(xml string) string {
	return editTags(xml, func(t tag) string {
		raw := t.raw
		switch t.name {
		case "col":
			return ins.editWidths(raw)
		case "dimension", "autoFilter", "table", "sortState":
			if ref := attribute(raw, "ref"); ref != "" {
				return setAttribute(raw, "ref", ins.widenRange(ref))
			}
		case "pane":
			if n := number(raw, "xSplit"); n > 0 && strings.HasPrefix(attribute(raw, "state"), "frozen") && ins.moved(n-1) != n-1 {
				raw = setAttribute(raw, "xSplit", strconv.Itoa(ins.moved(n-1)+1))
			}
		}
		for _, name := range []string{"ref", "sqref", "activeCell", "topLeftCell"} {
			if start, end := findAttribute(raw, name); start >= 0 {
				raw = raw[:start] + ins.moveRanges(raw[start:end]) + raw[end:]
			}
		}
		return raw
	})
}

// editWidths gives the added columns the width and style of the column that they follow.
func (ins insertions) editWidths(raw string) string {
	first, last := number(raw, "min"), number(raw, "max")
	if first < 1 || last < first {
		return raw
	}
	end := ins.moved(last)
	if last >= maxColumns {
		end = maxColumns
	}
	return setAttribute(setAttribute(raw, "min", strconv.Itoa(ins.moved(first-1)+1)), "max", strconv.Itoa(end))
}

var (
	noteColumn = regexp.MustCompile(`(:Column>\s*)(\d+)`)
	noteAnchor = regexp.MustCompile(`(:Anchor>\s*)(\d+)((?:\s*,\s*\d+){3}\s*,\s*)(\d+)`)
)

// editNotes moves the boxes in which comments are shown.
func (ins insertions) editNotes(vml string) string {
	vml = noteColumn.ReplaceAllStringFunc(vml, func(s string) string {
		m := noteColumn.FindStringSubmatch(s)
		column, _ := strconv.Atoi(m[2])
		return m[1] + strconv.Itoa(ins.moved(column))
	})
	return noteAnchor.ReplaceAllStringFunc(vml, func(s string) string {
		m := noteAnchor.FindStringSubmatch(s)
		left, _ := strconv.Atoi(m[2])
		right, _ := strconv.Atoi(m[4])
		return m[1] + strconv.Itoa(ins.moved(left)) + m[3] + strconv.Itoa(right+ins.moved(left)-left)
	})
}

var (
	builtInName = regexp.MustCompile(`(<[^<>]*name="_xlnm\.[^<>]*>)([^<]*)`)
	sheetRange  = regexp.MustCompile(`('(?:[^']|'')+'|[^,!']+)!([$A-Z0-9:]+)`)
)

// editNames moves the sheet's print area and filter range.
func (ins insertions) editNames(xml, sheet string) string {
	return builtInName.ReplaceAllStringFunc(xml, func(s string) string {
		m := builtInName.FindStringSubmatch(s)
		return m[1] + sheetRange.ReplaceAllStringFunc(m[2], func(s string) string {
			m := sheetRange.FindStringSubmatch(s)
			if strings.ReplaceAll(strings.Trim(unescape(m[1]), "'"), "''", "'") != sheet {
				return s
			}
			return m[1] + "!" + ins.widenRange(m[2])
		})
	})
}

// editTable adds the columns to a formatted table whose header is in the given row and that ends where they start.
func (ins insertions) editTable(xml string, header int) string {
	last := ins[len(ins)-1]
	var lastID, count int
	var ends bool
	var closer tag
	for t := range tags(xml) {
		switch {
		case t.opens("table"):
			ends = tableEnd(t, header) == last.After
		case t.opens("tableColumn"):
			lastID, count = max(lastID, number(t.raw, "id")), count+1
		case t.closes("tableColumns"):
			closer = t
		}
	}
	if !ends || closer.raw == "" {
		return xml
	}
	var added strings.Builder
	for _, in := range ins {
		for _, name := range in.Names {
			lastID, count = lastID+1, count+1
			added.WriteString("<" + closer.prefix() + `tableColumn id="` + strconv.Itoa(lastID) + `" name="` + escape(name) + `"/>`)
		}
	}
	return editTags(ins.editFrame(xml[:closer.at]+added.String()+xml[closer.at:]), func(t tag) string {
		if t.name == "tableColumns" {
			return setAttribute(t.raw, "count", strconv.Itoa(count))
		}
		return t.raw
	})
}

// Anchor names something in the workbook that counts on the sheet's columns
// staying where they are, such as "formulas". It is "" if columns can be inserted.
func (s *Sheet) Anchor() (string, error) { return s.anchor(false) }

// TableEnd is the last column of the sheet's one formatted table, if its header is in this row, and otherwise -1.
// The anchor is then whatever else keeps columns from being inserted there.
func (s *Sheet) TableEnd(header int) (end int, anchor string, err error) {
	relations, err := s.book.relations(s.part)
	relations = slices.DeleteFunc(relations, func(r relation) bool { return r.kind != "table" })
	if err != nil || len(relations) != 1 {
		return -1, "", err
	}
	xml, err := s.book.read(relations[0].part)
	for t := range tags(xml) {
		if end = tableEnd(t, header); end >= 0 {
			anchor, err = s.anchor(true)
			return end, anchor, err
		}
	}
	return -1, "", err
}

func tableEnd(t tag, header int) int {
	from, to, _ := strings.Cut(attribute(t.raw, "ref"), ":")
	if !t.opens("table") || strings.TrimLeft(from, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") != strconv.Itoa(header) ||
		attribute(t.raw, "headerRowCount") == "0" || attribute(t.raw, "tableType") != "" && attribute(t.raw, "tableType") != "worksheet" {
		return -1
	}
	return columnOf(to)
}

func (s *Sheet) anchor(besideTable bool) (string, error) {
	w := s.book
	for _, kind := range [][2]string{{"/charts/", "charts"}, {"/pivot", "pivot tables"}, {"vbaproject", "macros"}} {
		for part := range w.parts {
			if strings.Contains(part, kind[0]) {
				return kind[1], nil
			}
		}
	}
	main, err := w.read(w.main)
	for t := range tags(main) {
		if t.opens("definedName") && !strings.HasPrefix(attribute(t.raw, "name"), "_xlnm.") {
			return "named ranges", nil
		}
	}
	anchor := ""
	for _, sheet := range w.Sheets {
		if err != nil || anchor != "" {
			return anchor, err
		}
		err = w.pieces(sheet.part, "row", func(xml string, _ bool) error {
			if anchor == "" {
				anchor = anchorIn(xml, sheet == s, besideTable)
			}
			return nil
		})
	}
	if err != nil || anchor != "" {
		return anchor, err
	}
	return s.drawingAnchor()
}

func anchorIn(xml string, own, besideTable bool) string {
	for t := range tags(xml) {
		switch t.name {
		case "f":
			return "formulas"
		case "formula", "formula1", "formula2":
			if text, _, _ := strings.Cut(xml[t.end():], "<"); !t.closing() && cellReference.MatchString(text) && (own || strings.Contains(text, "!")) {
				return "rules that refer to cells"
			}
		case "hyperlink":
			if attribute(t.raw, "location") != "" && attribute(t.raw, "id") == "" {
				return "links between cells"
			}
		case "tablePart", "filterColumn", "colBreaks", "controls", "oleObjects", "sqref":
			if own && (!besideTable || t.name != "tablePart") {
				return "tables, filters or controls"
			}
		}
	}
	return ""
}

func (s *Sheet) drawingAnchor() (string, error) {
	relations, err := s.book.relations(s.part)
	for _, r := range relations {
		if r.kind == "drawing" {
			if xml, err := s.book.read(r.part); err != nil || strings.Contains(xml, "CellAnchor") {
				return "pictures", err
			}
		}
	}
	return "", err
}
