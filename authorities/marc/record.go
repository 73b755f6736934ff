// Package marc reads and edits MARC 21 as ISO 2709 (UTF-8 or MARC-8), MARCXML
// and MarcEdit's mnemonic text (.mrk).
//
// It is made for lossless editing. The Bytes of each Record that a Reader gives,
// followed by the Reader's Rest, are the input, byte for byte, except for the
// subfields that were changed with Replace and the fields added with InsertAfter. A broken record is given like any
// other, with its Err set.
package marc

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
)

// Syntax is a way of writing records.
type Syntax string

// The syntaxes. MARCXML and mnemonic text are read as UTF-8.
const (
	ISO2709  Syntax = "marc21"
	XML      Syntax = "marcxml"
	Mnemonic Syntax = "mrk"
)

var (
	isoStart      = regexp.MustCompile(`^\x{FEFF}?\s*[\d ]{5}[a-zA-Z ][a-zA-Z][^\n]{5}\d{5}[^\n]{7}(?:\w{3}\d{9}|\x1e)`)
	mnemonicStart = regexp.MustCompile(`^\x{FEFF}?\s*=(?:LDR|000|001) |[\r\n]=LDR  [\d\\ ]{5}[a-z]{2}`)
	xmlStart      = regexp.MustCompile(`(?s)^\x{FEFF}?\s*<(?:.*<)?(?:[\w.-]+:)?(?:leader[\s>]|(?:control|data)field\s[^>]*tag\s*=|` +
		`(?:collection|record)\s[^>]*xmlns(?::\w+)?\s*=\s*["']http://www\.loc\.gov/MARC21/slim["']\s*/?>\s*(?:</|$))`)
)

// Detect tells the syntax from the start of a file.
func Detect(head []byte) (Syntax, bool) {
	switch {
	case isoStart.Match(head):
		return ISO2709, true
	case xmlStart.Match(head):
		return XML, true
	case mnemonicStart.Match(head):
		return Mnemonic, true
	}
	return "", false
}

// Why Replace and InsertAfter may refuse a field.
var (
	ErrCharset = errors.New("it has a character that MARC-8 lacks")
	ErrTooLong = errors.New("it would pass MARC's limit of 9,999 bytes a field or 99,999 a record")
)

// Record is one record as it was read. Change it only by Replace and InsertAfter.
type Record struct {
	Leader string
	Fields []Field
	// Number counts from 1. Place adds the byte or line, for people.
	Number int
	// Err says why the record is broken. It then has no Fields. It wraps
	// io.ErrUnexpectedEOF if the file ends inside the record.
	Err error
	// Recounted is set if the directory counted characters instead of bytes. Bytes gives the record with true lengths.
	Recounted bool

	unit     string
	position int64
	// before is what lay between the last record and this one.
	before []byte
	source source
}

// source is a record as written in one syntax.
type source interface {
	replace(i int, old, f Field) error
	insertAfter(i int, fields []Field) error
	bytes() []byte
}

// verbatim is the source of a broken record.
type verbatim []byte

func (v verbatim) replace(int, Field, Field) error { return errors.New("the record is broken") }
func (v verbatim) insertAfter(int, []Field) error  { return errors.New("the record is broken") }
func (v verbatim) bytes() []byte                   { return v }

// Place says where the record is: "record 3 (byte 5120)".
func (r *Record) Place() string {
	return fmt.Sprintf("record %d (%s %d)", r.Number, r.unit, r.position)
}

// Field is the first field with this tag, or the zero Field.
func (r *Record) Field(tag string) Field {
	for _, f := range r.Fields {
		if f.Tag == tag {
			return f
		}
	}
	return Field{}
}

// Replace puts a data field in the place of data field i, which can be replaced
// once. After an error the record is as it was.
func (r *Record) Replace(i int, f Field) error {
	old := r.Fields[i]
	if old.Err != nil || len(old.Subfields) == 0 || !writable(f) {
		return errors.New("only a data field can be replaced, by one without control characters")
	}
	if err := r.source.replace(i, old, f); err != nil {
		return err
	}
	r.Fields[i] = f
	return nil
}

// InsertAfter adds data fields after field i, written as the record's own are. They cannot be replaced.
// After an error the record is as it was.
func (r *Record) InsertAfter(i int, fields ...Field) error {
	if slices.ContainsFunc(fields, func(f Field) bool { return !writable(f) }) {
		return errors.New("only data fields without control characters can be added")
	} else if len(fields) == 0 {
		return nil
	}
	if err := r.source.insertAfter(i, fields); err != nil {
		return err
	}
	r.Fields = slices.Insert(r.Fields, i+1, fields...)
	return nil
}

func writable(f Field) bool {
	printable := func(b byte) bool { return b >= ' ' && b <= '~' && b != '$' }
	unfit := func(s Subfield) bool {
		return !printable(s.Code) || slices.ContainsFunc([]byte(s.Value), func(b byte) bool { return b >= escape && b < ' ' })
	}
	return validTag(f.Tag) && !isControl(f.Tag) && printable(f.Ind1) && printable(f.Ind2) &&
		len(f.Subfields) > 0 && !slices.ContainsFunc(f.Subfields, unfit)
}

func validTag(tag string) bool {
	for _, b := range []byte(tag) {
		if (b < '0' || b > '9') && (b|0x20 < 'a' || b|0x20 > 'z') {
			return false
		}
	}
	return len(tag) == 3
}

// Bytes is the record as it should be written, after whatever preceded it in the file.
func (r *Record) Bytes() []byte { return slices.Concat(r.before, r.source.bytes()) }

// Before is the start of Bytes that is no part of the record: padding, or the markup around records.
func (r *Record) Before() []byte { return r.before }

// Reader reads records one at a time.
type Reader struct {
	// next returns a record, or else bytes that belong to none.
	next   func() (*Record, []byte, error)
	rest   []byte
	number int
}

// maxText limits a record of ISO 2709 or mnemonic text, and what lies between records.
const maxText = 4 << 20

var errNoRecord = fmt.Errorf("no record ends within %d MB, so the rest is not MARC", maxText>>20)

// NewReader reads r in the given syntax.
func NewReader(r io.Reader, syntax Syntax) *Reader {
	switch syntax {
	case XML:
		return &Reader{next: newXMLReader(r).next}
	case Mnemonic:
		return &Reader{next: newMnemonicReader(r).next}
	}
	return &Reader{next: newISOReader(r).next}
}

// Next returns the next record, which may be broken, or io.EOF. Any other error
// is a failure to read or a limit passed, and ends the reading.
func (r *Reader) Next() (*Record, error) {
	for {
		record, between, err := r.next()
		if r.rest = append(r.rest, between...); len(r.rest) > maxText {
			err = errNoRecord
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil, io.EOF
		case err != nil:
			return nil, fmt.Errorf("after %d records: %w", r.number, err)
		case record != nil:
			r.number++
			record.Number, record.before, r.rest = r.number, r.rest, nil
			return record, nil
		}
	}
}

// Rest is what follows the last record, once Next has returned io.EOF.
func (r *Reader) Rest() []byte { return r.rest }

// reuse gives each subfield the form in which an equal one of old was written,
// and writes the others afresh.
func reuse(old []Subfield, written []string, subfields []Subfield, write func(Subfield) (string, error)) ([]string, error) {
	out := make([]string, len(subfields))
	for i, s := range subfields {
		var err error
		if at := slices.Index(old, s); at >= 0 && len(written) == len(old) {
			out[i] = written[at]
		} else if out[i], err = write(s); err != nil {
			return nil, err
		}
	}
	return out, nil
}
