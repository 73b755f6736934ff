// Package list reads a user's own list of headings.
package list

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/localexport"
)

// maxListFaults is how many faulty rows one message names.
const maxListFaults = 10

// Reader reads one list.
type Reader struct {
	Authority authorities.Authority
	// Rows counts those that are read.
	Rows *int64
	Add  func(*authorities.Record) error
	// Skip is told of a row without a heading. Tell gets a part that is not used, or with notice set a mere remark.
	Skip func(row int64, reason error) error
	Tell func(message string, notice bool)
}

func (f *Reader) leaveOut(format string, args ...any) { f.Tell(fmt.Sprintf(format, args...), false) }

// Read reads a user's own list: a table with a heading column, or headings
// alone. Unlike a publisher's file it can be mended, so a faulty row refuses
// the whole list instead of going missing from it.
func (f *Reader) Read(text io.Reader) error {
	sheet, err := f.openList(text)
	if err != nil {
		return err
	}
	l := &listReading{Reader: f, byID: map[string]*listEntry{}, exported: localexport.IsHeader(sheet.header)}
	if l.exported {
		l.columns.header = sheet.header
	} else if l.columns, err = f.listColumns(sheet.header); err != nil {
		return err
	}
	for row, err := range sheet.rows {
		if err == nil {
			err = l.take(row)
		}
		if err != nil {
			return err
		}
	}
	if err := l.verdict(); err != nil {
		return err
	}
	l.warnOfClashes()
	for _, entry := range l.byID {
		if err := f.Add(entry.Record); err != nil {
			return err
		}
	}
	return nil
}

type listReading struct {
	*Reader
	columns listLayout
	// exported is set for an export of a local file, whose columns are fixed.
	exported bool
	byID     map[string]*listEntry
	// faults are the first of faulty rows.
	faults []string
	faulty int
	// foreignLinks counts the addresses in files that we do not know.
	foreignLinks int
}

// listEntry is a record and the row that first gave it.
type listEntry struct {
	*authorities.Record
	row int
}

func (l *listReading) take(row listRow) error {
	if isListTrim(row.cells) {
		l.leaveOut("row %d: it looks like a rule or a total; if it is a heading, give it a type", row.number)
		return nil
	}
	*l.Rows++
	r, err := l.record(row)
	if err == nil && r.Heading == "" {
		return l.Skip(int64(row.number), errors.New("it has no heading"))
	}
	if err == nil {
		err = l.enter(r, row.number)
	}
	if err != nil {
		if l.faulty++; l.faulty <= maxListFaults {
			l.faults = append(l.faults, fmt.Sprintf("Row %d: %v", row.number, err))
		}
	}
	return nil
}

// listTrim is a row of figures under "Total", a rule, or the fence around pasted text.
var listTrim = regexp.MustCompile(`(?i)^ *((grand )?totals?:?[\d., ]*|[-=_* ]{3,}|` + "```" + `\w*)$`)

func isListTrim(cells []string) bool { return listTrim.MatchString(strings.Join(cells, " ")) }

// enter joins the rows of one heading, as in a list with a row for each variant,
// unless they show that they are namesakes.
func (l *listReading) enter(r *authorities.Record, row int) error {
	first := l.byID[r.ID]
	switch {
	case first == nil:
		l.byID[r.ID] = &listEntry{r, row}
		return nil
	case first.Heading != r.Heading, l.exported:
		return fmt.Errorf("%q has the same id as %q in row %d; give each heading its own id", r.Heading, first.Heading, first.row)
	case first.Type != "" && r.Type != "" && first.Type != r.Type, rivalLinks(first.Links, r.Links):
		return fmt.Errorf("%q is also in row %d, with another type or link; if they are two, give each its own id", r.Heading, first.row)
	}
	first.Type = cmp.Or(first.Type, r.Type)
	first.Variants = append(first.Variants, r.Variants...)
	for _, link := range r.Links {
		if !slices.Contains(first.Links, link) {
			first.Links = append(first.Links, link)
		}
	}
	return nil
}

func rivalLinks(held, more []authorities.Link) bool {
	return slices.ContainsFunc(more, func(link authorities.Link) bool {
		return !slices.Contains(held, link) && slices.ContainsFunc(held, func(h authorities.Link) bool { return h.Scheme == link.Scheme })
	})
}

func (l *listReading) verdict() error {
	if more := l.faulty - len(l.faults); more > 0 {
		l.faults = append(l.faults, fmt.Sprintf("There are %d more faulty rows", more))
	}
	switch {
	case l.faulty > 0:
		return errors.New("the list needs mending. " + strings.Join(l.faults, ". "))
	case len(l.byID) == 0:
		return errors.New("the list has no headings")
	case l.foreignLinks > 0:
		l.leaveOut("links to other files than LC's, FAST, VIAF, Wikidata, ISNI and ORCID (%d)", l.foreignLinks)
	}
	return nil
}

// warnOfClashes names headings that NACO's rules count as one. A string that fits one fits both, and so matches neither.
func (l *listReading) warnOfClashes() {
	entries := slices.SortedFunc(maps.Values(l.byID), func(a, b *listEntry) int { return a.row - b.row })
	first, told := map[string]*listEntry{}, 0
	for _, entry := range entries {
		if entry.Cancelled {
			continue
		}
		key := headings.NACO(entry.Heading, true)
		if other := first[key]; other == nil || key == "" {
			first[key] = entry
		} else if told++; told <= maxListFaults {
			l.Tell(fmt.Sprintf("%q in row %d clashes with %q in row %d; add a date or a qualifier to tell them apart", entry.Heading, entry.row, other.Heading, other.row), true)
		}
	}
}
