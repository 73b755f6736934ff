// Package format is the contract between the engine that decides values and the
// file formats that hold them.
//
// A document is walked two or three times. In all walks but the last the engine only collects: every
// outcome is the value as it stands, and nothing need be written. The engine then
// decides each distinct value once. The last walk must hand over the same
// values, gets the real outcomes, and writes the file. No walk should hold
// more than one record in memory.
package format

import (
	"context"
	"io"

	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/reconcile"
	"authrecon/reconcile/profile"
)

// Format is one kind of file.
type Format struct {
	// Detect looks at the first 8 kB. A file that no format claims is read as a text table.
	Detect func(head []byte) bool
	// Profile names the built-in profile to use if the user names none; "" is the default one.
	Profile string
	// Open reads as much as it needs to describe the file. Its errors, and those
	// of Walk, are shown to the user: they say where the fault is and what to do.
	Open func(ctx context.Context, in Input) (Document, error)
}

// Input is a file with what the user said about it.
type Input struct {
	// Name is the file's base name. It is only a hint, and may be empty.
	Name string
	Data io.ReaderAt
	Size int64
	// Encoding is the user's name for the encoding, or "".
	Encoding string
	// Delimiter and Sheet are the user's choice for a table, if any.
	Delimiter byte
	Sheet     string
	// NoLinks leaves out all that would be added beside a heading: columns, attributes, $0 and $1.
	NoLinks bool
	// AddFAST is set if outcomes may have FAST headings, which are to be written beside the value.
	AddFAST bool
	// ChangedOnly leaves out the records or rows that would be written as they were read.
	ChangedOnly bool
	// Delivery says, in the last walk, which records are written and where a new file starts.
	Delivery *Delivery
	// OnDuplicates takes, in the last walk, each set of rows in a list of agents or terms that are one.
	OnDuplicates func(Duplicates)
	Fields       Fields
}

// Duplicates are rows that come to the same record or, without one, to the same heading.
type Duplicates struct {
	// Outcome is that of the first row.
	Outcome *Outcome
	// Rows has each one's place and value.
	Rows []Labelled
}

// Reader reads the file from its start.
func (in Input) Reader() io.Reader { return io.NewSectionReader(in.Data, 0, in.Size) }

// Fields finds the profile's fields, with the user's mappings applied. The same
// name always gives the same pointer.
type Fields interface {
	// Named is the field of a column or element ("Creator", "dc:subject"), or nil if the name means nothing.
	Named(name string) *Field
	// Tagged is the controlled field, called name, that a format knows by its own
	// rules, such as a MARC tag or a MODS element. It is nil if the user left name alone.
	// The profile's field for the tag is used if there is one, else its first of that kind.
	Tagged(name, tag string, kind profile.Kind) *Field
	// Recognised is the field for a column that was told by its words and cells. It is the first of the
	// profile's that is called like one of these and has the kind. Failing that it is nil for a controlled
	// kind, if the user has chosen a profile: that says which columns are cleaned.
	Recognised(name string, kind profile.Kind, said Evidence, like ...string) *Field
}

// Field is a column, element or tag of one file.
type Field struct {
	// Name is the file's own name for it.
	Name string
	Kind profile.Kind
	// Separator stands between the values in one cell, without its spaces. It is ""
	// if a cell is one value. A format sets it in Open, by way of Separators.
	Separator string
	// Chosen is set if the user gave the Separator.
	Chosen bool
	// Language is the tag in the field's name, unless the user has mapped the field.
	Language string
	// Mapped is set if the user has said what the field is, and Prescribed if the user or a chosen profile has.
	Mapped, Prescribed bool
	// Said is what the field's name says of all its values.
	Said Evidence
	// Rules are the profile's, and must not be changed.
	Rules *profile.Field
}

// Controlled reports whether the field's values are matched and may change. It accepts nil.
func (f *Field) Controlled() bool {
	return f != nil && f.Kind != profile.Title && f.Kind != profile.Date && f.Kind != profile.Other
}

// Document is an opened file.
type Document interface {
	Describe() Description
	Walk(ctx context.Context, pass Pass) error
}

// Description is what a format has found out about a file.
type Description struct {
	// Format is a short stable id: "csv", "xlsx", "marc21", "mods". Label is for people.
	Format, Label string
	MediaType     string
	Encoding      string
	// Columns lists all of a table's columns, or the elements that the user might map.
	// It may be empty: the engine adds any other field that it meets.
	Columns []Column
	// Notices are about how the file was read, and Advice about how it will be written.
	Notices, Advice []string
	// MayBeNote is set for a plain list whose lines do not read as headings. In a folder it is left alone.
	MayBeNote bool
}

// Column is a column or element. Field is nil if it is not recognised.
type Column struct {
	Name  string
	Field *Field
	// Samples are a few of its cells.
	Samples []string
	// Recognised says how a column that the profile does not list came by its Field: ByWords or ByContent.
	Recognised string
	// Offer is the kind of an unsure column, which is not cleaned.
	Offer profile.Kind
	// EvidenceFor names the column about whose values this one says something.
	EvidenceFor string
	// Reason is a sentence for any of those three.
	Reason string
	// Within names the columns of the larger places beside a place.
	Within []string
	// Trials are values to try against the authorities, if nothing else has told what the column is.
	Trials []string
}

// The ways in which a column is recognised.
const (
	ByWords   = "words"
	ByContent = "content"
)

// Pass is the engine's side of one walk. It is used from one goroutine.
type Pass interface {
	// Out takes the cleaned file. It is nil in all walks but the last.
	Out() io.Writer
	// Fits reports whether fits holds for every text that this walk's outcomes will
	// bring. Ask before writing anything; if not, write UTF-8 and give a Notice.
	Fits(fits func(text string) bool) bool

	// Item starts a record or row. The values that follow belong to it.
	Item(item Item)
	// Value decides one value.
	Value(v Value) *Outcome
	// Cell splits v.Text at its field's Separator, and decides each value.
	// v.IDs counts only if there is just one. Earlier may be nil.
	Cell(v Value, earlier []Earlier) Cell
	// Check applies the profile's constraints to a field that is not controlled, or
	// to an empty one. It only reports. After the first walk it does nothing.
	Check(f *Field, text string)

	// Problem reports a record that is passed through as it is. Notice tells the
	// user about the whole file. Either may be repeated, in one walk or both.
	Problem(place, message string)
	Notice(message string)
}

// Item is a record or row.
type Item struct {
	// Unit and Number make its place for people: "row" 12, "record" 3. Label may add an identifier.
	Unit   string
	Number int
	Label  string
	// File numbers the files of a folder from 1, and is 0 for a file on its own. No file is evidence for another.
	File  int
	Title string
	// Year is when the item was made: see ItemYear.
	Year headings.Year
	// Names gives the item's cells or values that say who made it. It may be nil, and is good until the next item.
	Names func() []Value
	// Cells gives the whole item for a person to read, as labelled texts. It may be nil, and is good until the next item.
	Cells func() []Labelled
}

// Labelled is a cell, field or element of an item.
type Labelled struct{ Label, Text string }

// Value is one controlled value.
type Value struct {
	Field *Field
	// Text is a heading as it is displayed: no relators, subdivisions joined by "--".
	Text string
	// Types and Authorities, if set, replace the field's: a tag, indicator or attribute has said which.
	Types       []authorities.Type
	Authorities []authorities.Authority
	// IDs are the identifiers that the file already gives for the value.
	IDs []authorities.Link
	// Language is the file's tag for the text, or "". Role is what the file says that the person did.
	Language, Role string
	// Birth and Death are the person's, from cells of their own.
	Birth, Death headings.Year
	// Within are the larger places that the file gives beside a place, the smallest first: county, state, country.
	Within []string
	Traits
	// Lead is the start of Text that is a heading of its own, such as the name before a title, or "".
	Lead string
}

// Traits are what a format can do with a value, or knows of it.
type Traits struct {
	// TakesRoles is set if Outcome.Roles will be written somewhere.
	TakesRoles bool
	// Fixed is set if the text cannot be changed, though it can be linked.
	Fixed bool
	// Established is set if the file says that the value is already a heading: by 042 pcc, or source="naf".
	Established bool
	// Guarded is set if a value must stay as it is where the vocabulary that it names is not loaded.
	Guarded bool
	// Series is set if the field names the series that the item belongs to.
	Series bool
	// Occupation is set if the field says what somebody does.
	Occupation bool
	// TitleOnly is set if the field can hold a title, but not one under its author's name.
	TitleOnly bool
	// InTable is set for a cell of a table, where a line break in a value is no mere layout.
	InTable bool
	// Forbidden are characters that the platform would misread in a new text.
	Forbidden string
}

// Earlier is what a table's other columns say about one value of a cell.
type Earlier struct {
	IDs []authorities.Link
	// Status is that of an earlier cleaning, if any.
	Status Status
	Evidence
}

// Status is how a value stands after cleaning. Whether its text changed is another matter.
type Status string

// The statuses.
const (
	Matched Status = "matched"
	// Decided and Kept are the user's decisions.
	Decided Status = "decided"
	Kept    Status = "kept"
	// Valid is a subject string without a record of its own, whose parts are all established as typed.
	Valid  Status = "valid"
	Review Status = "review"
	// Conflict is a value whose identifier belongs to another heading.
	Conflict    Status = "conflict"
	NotFound    Status = "not found"
	Placeholder Status = "placeholder"
	// NotSearched is a value whose field has no loaded authority.
	NotSearched Status = "not searched"
)

// Statuses lists them all.
func Statuses() []Status {
	return []Status{Matched, Decided, Kept, Valid, Review, Conflict, NotFound, Placeholder, NotSearched}
}

// Outcome is what becomes of a value. It is shared, and must not be changed.
type Outcome struct {
	Status Status
	// Text is what the file should now say: the heading, a safe fix, the user's
	// form, or the value as it was.
	Text string
	// Record is set only for a sure match or a decision. It has just Authority, ID,
	// Heading, Type and MARC. It replaces any identifier that conflicts with Links.
	// Without it, identifiers in the file stay as they are.
	Record *authorities.Record
	Links  reconcile.Links
	// Roles were typed into the name, and are no longer in Text.
	Roles []string
	// Lead is set if only the start of the text has a record, and was replaced by its heading.
	Lead *Lead
	// Source is the local list that a text without a Record now has a term from, if any.
	Source authorities.Authority
	// Codes has, for each part of a subject string without a Record, the MARC subfield that LCSH gives it, or 0.
	Codes []byte
	// PartIDs are those of the file's identifiers that belong to a part of the heading. They stay.
	PartIDs []authorities.Link
	// Parts are set if the user has divided a cell's value into several. Text joins them.
	Parts []*Outcome
	// FAST has the FAST headings of a matched or valid subject, one for each facet, if they were asked for. Each has just
	// Authority, ID, Heading, Type and MARC. A span of years may have no ID, and then no URI. It never has the outcome's own Record.
	FAST []*authorities.Record
}

// Lead is the start of a text as it was, and the record whose heading it has become.
type Lead struct {
	Old    string
	Record *authorities.Record
}

// Cell is what becomes of a cell of several values.
type Cell struct {
	// Text keeps the cell's own separators and spacing. It is the text as it was if no value changed.
	Text     string
	Outcomes []*Outcome
}
