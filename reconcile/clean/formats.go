package clean

import (
	"bytes"
	"errors"
	"io"

	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/clean/internal/marcfile"
	"authrecon/reconcile/clean/internal/tables"
	"authrecon/reconcile/clean/internal/xmlfile"
)

// formats are asked in turn: MARC before the one that takes any XML.
var formats = []format.Format{tables.Workbook, marcfile.Format, xmlfile.Format}

// refusals name the files that people may well try, by how they start.
var refusals = []struct{ start, advice string }{
	{"\xd0\xcf\x11\xe0", "this is an old Excel file (xls) or one with a password; save it as xlsx or CSV, without a password"},
	{"\x1f\x8b", "the file is compressed; unpack it first"},
	{"%PDF", "this is a PDF file; give a table, Dublin Core, MODS, EAD or MARC"},
}

func isTable(id string) bool { return id == "csv" || id == "tsv" || id == "xlsx" }

func hasBatches(id string) bool {
	return isTable(id) || id == "list" || id == "marc21" || id == "marcxml" || id == "mrk"
}

func detect(file File) (format.Format, error) {
	const headBytes = 8 << 10
	head, err := io.ReadAll(io.NewSectionReader(file.Data, 0, min(file.Size, headBytes)))
	if err != nil {
		return format.Format{}, err
	}
	for _, r := range refusals {
		if bytes.HasPrefix(head, []byte(r.start)) {
			return format.Format{}, errors.New(r.advice)
		}
	}
	for _, f := range formats {
		if f.Detect(head) {
			return f, nil
		}
	}
	return format.Format{Open: tables.OpenText}, nil
}
