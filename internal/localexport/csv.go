package localexport

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/internal/table"
)

var columns = []string{
	"id", "heading", "type", "variants", "birth", "death", "note", "sources", "links", "preferred",
	"status", "replaced by", "replaces", "uri", "created", "changed", "for authrecon",
}

// The statuses.
const (
	inUse     = "in use"
	replaced  = "replaced"
	withdrawn = "withdrawn"
)

var lastColumn = regexp.MustCompile(`(?im)(?:^|[,;\t])[ "]*for authrecon[ "]*(?:[,;\t\r]|$)`)

// IsCSV reports whether the start of a file has an export's header.
func IsCSV(head []byte) bool { return lastColumn.Match(head[:min(len(head), 4096)]) }

// IsHeader reports whether a table with these columns is an export.
func IsHeader(header []string) bool { return columnAt(header, "for authrecon") >= 0 }

func columnAt(header []string, name string) int {
	return slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(cell, name) })
}

func writeCSV(w io.Writer, entries []Entry) error {
	text, err := table.MarkedUTF8().Encode(w)
	if err != nil {
		return err
	}
	out := csv.NewWriter(text)
	out.UseCRLF = true
	err = out.Write(columns)
	for _, e := range entries {
		err = cmp.Or(err, out.Write(rowOf(e)))
	}
	out.Flush()
	return cmp.Or(err, out.Error(), text.Close())
}

func rowOf(e Entry) []string {
	var links []string
	for _, link := range e.Links {
		if uri := link.URI(); uri != "" {
			links = append(links, uri)
		}
	}
	preferred, status := "", inUse
	if e.Preferred {
		preferred = "yes"
	}
	if e.Cancelled && len(e.Successors) > 0 {
		status = replaced
	} else if e.Cancelled {
		status = withdrawn
	}
	row := []string{
		e.ID, e.Heading, string(e.Type), joinCell(e.Variants), e.Birth, e.Death, e.Note, joinCell(e.Sources), joinCell(links), preferred,
		status, joinCell(e.Successors), joinCell(e.Replaces), e.Address, e.Created.Format(time.DateOnly), e.Changed.Format(time.DateOnly), "",
	}
	for i, cell := range row {
		row[i] = table.Guard(table.Trim(oneLine(cell)))
	}
	back, _ := readCells(columns, row) // what cannot be read goes into the remainder
	row[len(row)-1] = remainder(e.Record, back)
	return row
}

// FromRow reads a row of trimmed cells.
func FromRow(header, cells []string) (*authorities.Record, error) {
	r, err := readCells(header, cells)
	rest := cellOf(header, cells, "for authrecon")
	if err != nil && rest == "" {
		return nil, err
	}
	return complete(r, rest)
}

func cellOf(header, cells []string, name string) string {
	if at := columnAt(header, name); at >= 0 && at < len(cells) {
		return table.Unguard(cells[at])
	}
	return ""
}

// readCells gives all that it can read, even with an error.
func readCells(header, cells []string) (r *authorities.Record, err error) {
	cell := func(name string) string { return cellOf(header, cells, name) }
	r = &authorities.Record{
		ID: cell("id"), Heading: cell("heading"), Type: authorities.Type(strings.ToLower(cell("type"))), Variants: splitCell(cell("variants")),
		Birth: cell("birth"), Death: cell("death"), Note: cell("note"), Sources: splitCell(cell("sources")),
		Successors: splitCell(cell("replaced by")), Replaces: splitCell(cell("replaces")), Address: cell("uri"),
	}
	switch preferred := strings.ToLower(cell("preferred")); preferred {
	case "yes":
		r.Preferred = true
	case "no", "":
	default:
		err = fmt.Errorf(`"preferred" is %.40q; write yes, or leave it empty`, preferred)
	}
	switch status := strings.ToLower(cell("status")); status {
	case replaced, withdrawn:
		r.Cancelled = true
	case inUse, "":
	default:
		err = fmt.Errorf("there is no status %.40q; use %s, %s or %s", status, inUse, replaced, withdrawn)
	}
	for _, text := range splitCell(cell("links")) {
		if link, ok := authorities.ParseID(text); ok {
			r.Links = append(r.Links, link)
		} else {
			err = fmt.Errorf("the link %.80q is no address of a record; correct it or take it out", text)
		}
	}
	return r, err
}

var (
	escapeBars = strings.NewReplacer(`\`, `\\`, "|", `\|`)
	cellValue  = regexp.MustCompile(`(?s)(?:\\.|\\$|[^|\\])+`)
	escapedBar = regexp.MustCompile(`\\([\\|])`)
)

// joinCell puts a bar between the values, and a backslash before a bar within one.
func joinCell(values []string) string {
	escaped := make([]string, len(values))
	for i, value := range values {
		escaped[i] = escapeBars.Replace(value)
	}
	return strings.Join(escaped, "|")
}

func splitCell(text string) []string {
	values := cellValue.FindAllString(text, -1)
	for i, value := range values {
		values[i] = strings.TrimSpace(escapedBar.ReplaceAllString(value, "$1"))
	}
	return values
}
