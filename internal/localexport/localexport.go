// Package localexport writes the records of the library's own authority file as CSV, SKOS and MARC, and reads each back.
//
// A format says in its own terms what other systems can use. Whatever that leaves out or respells goes
// beside it as JSON, the record's remainder, so a record always comes back as it was.
package localexport

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/internal/vocabulary"
)

// Format is the ending of an export's name, without the dot.
type Format string

// The formats.
const (
	CSV      Format = "csv"
	SKOS     Format = "ttl"
	MARCXML  Format = "xml"
	MARC     Format = "mrc"
	Mnemonic Format = "mrk"
)

var mediaTypes = map[Format]string{
	CSV: "text/csv; charset=utf-8", SKOS: "text/turtle; charset=utf-8",
	MARCXML: "application/marcxml+xml", MARC: "application/marc", Mnemonic: "text/plain; charset=utf-8",
}

// MediaType is the format's, for HTTP.
func (f Format) MediaType() string { return mediaTypes[f] }

// FormatOf goes by the ending of a file's name, or takes that ending alone.
func FormatOf(name string) (Format, error) {
	f := Format(strings.ToLower(strings.TrimPrefix(cmp.Or(filepath.Ext(name), name), ".")))
	if mediaTypes[f] == "" {
		return "", fmt.Errorf("%q names no format; use .csv, .ttl (SKOS), or .xml, .mrc or .mrk (MARC)", name)
	}
	return f, nil
}

// Entry is a record with what only an export says of it.
type Entry struct {
	*authorities.Record
	Created, Changed time.Time
	// LikelyType gives a record without a type its MARC tag.
	LikelyType authorities.Type
}

// Library is what an export says of its maker.
type Library struct {
	// Base stands before an id in a URI, and Code is the MARC organisation code. Either may be "".
	Base, Code string
	// Record finds a record that an entry points to, or gives nil.
	Record func(id string) *authorities.Record
}

// Write writes the entries, which are in order of id.
func Write(w io.Writer, format Format, library Library, entries []Entry) error {
	out := bufio.NewWriter(w) // its Flush has any error of writing
	var err error
	switch format {
	case CSV:
		err = writeCSV(out, entries)
	case SKOS:
		writeSKOS(out, library, entries)
	case MARCXML:
		err = writeMARC(out, marc.XML, library, entries)
	case MARC:
		err = writeMARC(out, marc.ISO2709, library, entries)
	case Mnemonic:
		err = writeMARC(out, marc.Mnemonic, library, entries)
	}
	return cmp.Or(err, out.Flush())
}

// ListOf is the list whose name an id starts with, or "". An underscore in the name is doubled in the id.
func ListOf(id string) authorities.Authority {
	const doubled = "\x00"
	name, own, _ := strings.Cut(strings.ReplaceAll(id, "__", doubled), "_")
	if name = strings.ReplaceAll(name, doubled, "_"); own == "" || !vocabulary.IsName(name) || !vocabulary.MayBeList(name) {
		return ""
	}
	return authorities.Authority(name)
}

// Tidy sorts the record's lists and drops what is empty or repeated, as a load does.
func Tidy(r *authorities.Record) {
	r.EarlierForms = distinct(r.EarlierForms, r.Heading)
	r.Variants = distinct(r.Variants, append([]string{r.Heading}, r.EarlierForms...)...)
	r.Sources, r.Successors, r.Replaces = distinct(r.Sources), distinct(r.Successors, r.ID), distinct(r.Replaces, r.ID)
	r.Links = slices.Compact(slices.SortedFunc(slices.Values(r.Links), func(a, b authorities.Link) int {
		return cmp.Or(cmp.Compare(a.Scheme, b.Scheme), cmp.Compare(a.ID, b.ID))
	}))
}

func distinct(list []string, except ...string) (kept []string) {
	for _, text := range list {
		if text != "" && !slices.Contains(except, text) {
			kept = append(kept, text)
		}
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}

// oneLine is a text as every format can hold it.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || isUnwritable(r) }), " ")
}

func isUnwritable(r rune) bool { return r < ' ' || r == '\ufffe' || r == '\uffff' }

const (
	// remainderLabel starts the remainder where it stands among notes.
	remainderLabel = "For authrecon: "
	preferredNote  = "The library uses this form in place of that of the linked record."
)

// remainder is the JSON of those fields of the record that came back otherwise from a format, or "".
func remainder(r, back *authorities.Record) string {
	back.Authority, back.Local = r.Authority, r.Local
	if Tidy(back); reflect.DeepEqual(r, back) {
		return ""
	}
	differing := fieldsOf(r)
	for name, value := range fieldsOf(back) {
		if own, has := differing[name]; !has {
			differing[name] = json.RawMessage("null")
		} else if bytes.Equal(own, value) {
			delete(differing, name)
		}
	}
	if len(differing) == 0 {
		return ""
	}
	text, _ := json.Marshal(differing)
	return strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace(string(text)) // XML has no such characters
}

func fieldsOf(r *authorities.Record) (fields map[string]json.RawMessage) {
	text, _ := json.Marshal(r)
	_ = json.Unmarshal(text, &fields) // a record is always an object
	return fields
}

// complete joins what a format has said with the remainder.
func complete(r *authorities.Record, remainder string) (*authorities.Record, error) {
	if remainder != "" {
		fields, whole := fieldsOf(r), new(authorities.Record)
		err := json.Unmarshal([]byte(remainder), &fields)
		text, _ := json.Marshal(fields)
		if err := cmp.Or(err, json.Unmarshal(text, whole)); err != nil {
			return nil, fmt.Errorf("what it holds for authrecon, %.60q, is damaged; export it again", remainder)
		}
		r = whole
	}
	r.Authority, r.Local = ListOf(r.ID), true
	switch _, unknownType := authorities.ParseType(string(r.Type)); {
	case r.Authority == "" || strings.ContainsFunc(r.ID, notInID):
		return nil, fmt.Errorf("%.60q is no id of a local file; new headings get theirs from authrecon local add", r.ID)
	case r.Heading == "":
		return nil, errors.New("it has no heading")
	case r.Type != "" && unknownType != nil:
		return nil, unknownType
	}
	Tidy(r)
	return r, nil
}

func notInID(r rune) bool {
	return !strings.ContainsRune("_-0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", r)
}

// uriOf is the address of the record with this id, which may be a publisher's, or "".
func (l Library) uriOf(id string) string {
	if r := l.Record(id); r != nil {
		return r.URI()
	}
	link, _ := authorities.ParseID(id)
	return link.URI()
}

// idAt is the id that ends a URI, or a control number with its code in parentheses.
func idAt(text string) string {
	if link, ok := authorities.ParseURI(text); ok {
		return link.ID
	}
	return text[strings.LastIndexAny(text, "/#:=)")+1:]
}
