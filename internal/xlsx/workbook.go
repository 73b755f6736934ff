// Package xlsx reads a workbook row by row and writes it back with cells changed
// and columns added. Each part and cell that it does not change keeps its bytes,
// which a library that loads and saves the whole workbook cannot promise.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/klauspost/compress/flate"
)

// Limits on what a workbook unpacks to. archive/zip holds each part to its declared size.
const (
	maxUnpackedBytes = 1 << 30
	maxStringsBytes  = 256 << 20
	maxStrings       = 8_000_000
	// maxPieceBytes bounds what is held at once: a row, or a part other than a sheet.
	maxPieceBytes = 64 << 20
	maxColumns    = 16384
)

// Workbook is an opened xlsx file.
type Workbook struct {
	Sheets []*Sheet

	archive *zip.Reader
	parts   map[string]*zip.File
	main    string
	strings []string
	// dateStyles marks the styles that show a number as a date.
	dateStyles []bool
	from1904   bool
}

// Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool

	book *Workbook
	part string
}

// Open reads all of a workbook but its sheets.
func Open(data io.ReaderAt, size int64) (*Workbook, error) {
	archive, err := zip.NewReader(data, size)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short (%w); save it again", err)
	}
	archive.RegisterDecompressor(zip.Deflate, flate.NewReader)
	w := &Workbook{archive: archive, parts: map[string]*zip.File{}}
	var unpacked uint64
	for _, f := range archive.File {
		w.parts[partName(f.Name)] = f
		if unpacked += min(f.UncompressedSize64, maxUnpackedBytes+1); unpacked > maxUnpackedBytes {
			return nil, fmt.Errorf("the workbook unpacks to more than %d MB; save the sheet as CSV", maxUnpackedBytes>>20)
		}
	}
	root, err := w.relations("")
	if err != nil {
		return nil, err
	}
	for _, r := range root {
		if r.kind == "officeDocument" {
			w.main = r.part
		}
	}
	if err := w.readMain(); err != nil {
		return nil, err
	}
	if len(w.Sheets) == 0 {
		return nil, errors.New("this zip file is no xlsx workbook; unpack it, or save the sheet as xlsx or CSV")
	}
	return w, nil
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (w *Workbook) readMain() error {
	main, err := w.read(w.main)
	if err != nil {
		return err
	}
	relations, err := w.relations(w.main)
	if err != nil {
		return err
	}
	sheets := map[string]string{}
	for _, r := range relations {
		switch r.kind {
		case "worksheet":
			sheets[r.id] = r.part
		case "sharedStrings":
			err = errors.Join(err, w.readStrings(r.part))
		case "styles":
			err = errors.Join(err, w.readStyles(r.part))
		}
	}
	for t := range tags(main) {
		if t.opens("workbookPr") {
			w.from1904 = attribute(t.raw, "date1904") == "1" || attribute(t.raw, "date1904") == "true"
		}
		if part := sheets[attribute(t.raw, "id")]; t.opens("sheet") && w.parts[part] != nil {
			hidden := strings.Contains(strings.ToLower(attribute(t.raw, "state")), "hidden")
			w.Sheets = append(w.Sheets, &Sheet{Name: attribute(t.raw, "name"), Hidden: hidden, book: w, part: part})
		}
	}
	return err
}

// read gives a small part whole, or "" if there is none.
func (w *Workbook) read(part string) (string, error) {
	f := w.parts[part]
	if f == nil {
		return "", nil
	}
	if f.UncompressedSize64 > maxPieceBytes {
		return "", fmt.Errorf("the workbook's part %s is larger than %d MB; save the sheet as CSV", f.Name, maxPieceBytes>>20)
	}
	r, err := f.Open()
	if err != nil {
		return "", damaged(part, err)
	}
	text, err := io.ReadAll(r)
	return string(text), damaged(part, errors.Join(err, r.Close()))
}

func damaged(part string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the workbook's part %s cannot be read (%w); open the file in a spreadsheet and save it again", part, err)
}

type relation struct{ id, kind, part string }

func (w *Workbook) relations(of string) ([]relation, error) {
	dir, name := path.Split(of)
	xml, err := w.read(dir + "_rels/" + name + ".rels")
	var relations []relation
	for t := range tags(xml) {
		if t.opens("Relationship") && attribute(t.raw, "TargetMode") != "External" {
			target := attribute(t.raw, "Target")
			if !strings.HasPrefix(target, "/") {
				target = path.Join(dir, target)
			}
			relations = append(relations, relation{attribute(t.raw, "Id"), path.Base(attribute(t.raw, "Type")), partName(target)})
		}
	}
	return relations, err
}

// pieces streams a part as its elements of one name, and the text between them.
func (w *Workbook) pieces(part, element string, visit func(xml string, isElement bool) error) error {
	r, err := w.parts[part].Open()
	if err != nil {
		return damaged(part, err)
	}
	defer func() { _ = r.Close() }()
	in := bufio.NewReader(r)
	head, _ := in.Peek(in.Size()) // the scanner meets any error again
	name := element
	for root := range tags(string(head)) {
		name = root.prefix() + element
		break
	}
	cutter := elementCutter{open: []byte("<" + name), closer: []byte("</" + name + ">")}
	scanner := bufio.NewScanner(in)
	scanner.Buffer(make([]byte, 1<<16), maxPieceBytes)
	scanner.Split(cutter.cut)
	for scanner.Scan() {
		if err := visit(scanner.Text(), cutter.isElement); err != nil {
			return err
		}
	}
	return damaged(part, scanner.Err())
}

type elementCutter struct {
	open, closer []byte
	isElement    bool
}

func (c *elementCutter) cut(data []byte, atEOF bool) (int, []byte, error) {
	start := c.find(data)
	c.isElement = start == 0
	length := start
	switch {
	case start < 0 && atEOF:
		length = len(data)
	case start == 0:
		if end := bytes.IndexByte(data, '>'); end > 0 && data[end-1] == '/' {
			length = end + 1
		} else if end = bytes.Index(data, c.closer); end > 0 {
			length = end + len(c.closer)
		} else if atEOF {
			return 0, nil, io.ErrUnexpectedEOF
		}
	}
	if length <= 0 {
		return 0, nil, nil
	}
	return length, data[:length], nil
}

func (c *elementCutter) find(data []byte) int {
	for at := 0; ; at += len(c.open) {
		n := bytes.Index(data[at:], c.open)
		if at += n; n < 0 || at+len(c.open) == len(data) {
			return -1
		}
		if strings.IndexByte(" \t\r\n/>", data[at+len(c.open)]) >= 0 {
			return at
		}
	}
}

func (w *Workbook) readStrings(part string) error {
	if w.parts[part] == nil {
		return nil
	}
	if w.parts[part].UncompressedSize64 > maxStringsBytes {
		return fmt.Errorf("the workbook has more than %d MB of text; save the sheet as CSV", maxStringsBytes>>20)
	}
	return w.pieces(part, "si", func(xml string, isString bool) error {
		if len(w.strings) == maxStrings {
			return fmt.Errorf("the workbook has more than %d different texts; save the sheet as CSV", maxStrings)
		}
		if isString {
			w.strings = append(w.strings, stringIn(xml))
		}
		return nil
	})
}

// formatLiterals are the parts of a number format that are no codes.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)

func (w *Workbook) readStyles(part string) error {
	xml, err := w.read(part)
	dates := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true}
	inCellStyles := false
	for t := range tags(xml) {
		switch {
		case t.opens("numFmt"):
			dates[number(t.raw, "numFmtId")] = strings.ContainsAny(formatLiterals.ReplaceAllString(attribute(t.raw, "formatCode"), ""), "yYdD")
		case t.name == "cellXfs":
			inCellStyles = !t.closes("cellXfs")
		case t.opens("xf") && inCellStyles:
			w.dateStyles = append(w.dateStyles, dates[number(t.raw, "numFmtId")])
		}
	}
	return err
}
