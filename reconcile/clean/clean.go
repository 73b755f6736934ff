// Package clean reads an export and writes it back in the same format with
// authorised headings and links, and reports what needs a person.
//
// Open reads the file and says what it would clean; Run decides each distinct
// value once and writes the result. Only sure matches, safe fixes and the user's
// decisions change a value. Memory grows with the distinct values, and by about 200 bytes an item.
package clean

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"authrecon/index"
	"authrecon/reconcile"
	"authrecon/reconcile/check"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/profile"
)

// File is an export, or a zip of exports. Its data must stay readable and unchanged until the job has run.
type File struct {
	// Name is only a hint to the format, and may be empty.
	Name string
	Data io.ReaderAt
	Size int64
}

// Options adjust a job. The zero value recognises the usual columns and adds links.
type Options struct {
	// Profile gives the fields' rules; nil is the format's usual one.
	Profile *profile.Profile
	// Columns map other columns, each as "COLUMN=KIND". KIND is name, subject,
	// place, genre, title, date, ignore or the name of a field of the profile.
	// The column of a plain list is called "list".
	Columns []string
	// Authorities replace the profile's, each as "lcsh,lcnaf" for every column or as "COLUMN=lcsh".
	Authorities []string
	// Separator stands between the values in a cell; "none" makes each cell one value.
	Separator string
	// Encoding, Delimiter and Sheet are found out unless given. Delimiter is one character, "tab" or "none".
	Encoding, Delimiter, Sheet string
	// NoLinks adds nothing beside the headings.
	NoLinks bool
	// AddFAST adds the FAST headings of each matched or valid subject beside it. A profile may ask for the same.
	AddFAST bool
	// ChangedOnly writes only the records or rows that changed and, of a zip, only the files that did.
	ChangedOnly bool
	// BatchSize, if not 0, divides MARC or a table into complete files of at most so many records or rows.
	BatchSize int
	// AnyLanguage matches terms against the English vocabularies even if the file tags them as another language.
	AnyLanguage bool
	Policy      reconcile.Policy
	Decisions   *Decisions
	// Workers is the number of values matched at once; 0 means one for each core.
	Workers int
	// OnProgress, OnChange and OnItem may be nil. No two calls overlap. OnItem gets each item once it is written.
	OnItem     func(Item)
	OnProgress func(Progress)
	OnChange   func(Change)
}

// InputError is a fault in the file, the options or the decisions. Its message tells the user what to do.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }
func (e *InputError) Unwrap() error { return e.Err }

func inputErrorf(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// Job is a file that has been read and can be run once.
type Job struct {
	options  Options
	document format.Document
	fields   *fieldSet
	*tally
	ran bool
}

// Open recognises the file and collects its values. It needs no authorities.
func Open(ctx context.Context, file File, options Options) (*Job, error) {
	if options.OnProgress == nil {
		options.OnProgress = func(Progress) {}
	}
	j := &Job{options: options, tally: newTally()}
	if err := j.open(ctx, file); err != nil {
		return nil, blame(ctx, err)
	}
	return j, nil
}

// blame makes an InputError of what a format has refused.
func blame(ctx context.Context, err error) error {
	if _, known := errors.AsType[*InputError](err); known || ctx.Err() != nil {
		return err
	}
	return &InputError{err}
}

func (j *Job) open(ctx context.Context, file File) error {
	f, err := detect(file)
	if err != nil {
		return err
	}
	folder, err := archiveIn(file)
	if err != nil {
		return err
	} else if folder != nil {
		f = folder.format(ctx)
	}
	delimiter, err := parseDelimiter(j.options.Delimiter)
	if err != nil {
		return err
	}
	if j.fields, err = newFieldSet(j.options, f.Profile); err != nil {
		return err
	}
	j.options.AddFAST = j.options.AddFAST || j.fields.profile.AddFAST
	if folder != nil {
		folder.fields = j.fields
	}
	j.document, err = f.Open(ctx, format.Input{
		Name: file.Name, Data: file.Data, Size: file.Size, Fields: j.fields,
		Encoding: j.options.Encoding, Delimiter: delimiter, Sheet: j.options.Sheet, NoLinks: j.options.NoLinks,
		AddFAST: j.options.AddFAST, ChangedOnly: j.options.ChangedOnly, Delivery: &format.Delivery{ChangedOnly: j.options.ChangedOnly},
	})
	if err != nil {
		return err
	}
	j.fields.inTable = j.fields.inTable || isTable(j.document.Describe().Format)
	first := &collector{pass: pass{Job: j, stage: "reading"}}
	if err := cmp.Or(j.document.Walk(ctx, first), first.err); err != nil {
		return err
	}
	j.items = first.items
	return j.fields.checkMapped(j.Plan().Columns)
}

func parseDelimiter(text string) (byte, error) {
	switch strings.ToLower(text) {
	case "":
		return 0, nil
	case "tab", `\t`:
		return '\t', nil
	case "none":
		return '\n', nil
	}
	if len(text) != 1 || strings.ContainsAny(text, "\" \r\n\x00") {
		return 0, fmt.Errorf(`the delimiter cannot be %q; give one character such as ";", or tab, or none`, text)
	}
	return text[0], nil
}

// Plan describes the file.
func (j *Job) Plan() Plan {
	about := j.document.Describe()
	plan := Plan{
		Format: about.Format, Label: about.Label, MediaType: about.MediaType, Encoding: about.Encoding,
		Profile: j.fields.profile.Name, Items: j.items, Columns: []Column{}, Notices: append([]string{}, about.Notices...),
	}
	columns := slices.Clone(about.Columns)
	for _, f := range j.met {
		if !slices.ContainsFunc(columns, func(c format.Column) bool { return c.Field == f }) {
			columns = append(columns, format.Column{Name: f.Name, Field: f, Samples: j.samples[f]})
		}
	}
	for _, c := range columns {
		column := j.fields.describe(c.Field)
		column.Name, column.Samples, column.Values = c.Name, c.Samples, j.valuesIn[c.Field]
		plan.Columns = append(plan.Columns, column)
	}
	plan.Notices = append(plan.Notices, j.fields.notices(plan)...)
	plan.Notices = append(plan.Notices, passedOver(plan.Columns)...)
	return plan
}

// Run decides the values and writes the cleaned file to out. If it fails, what was written must be thrown away.
func (j *Job) Run(ctx context.Context, view *index.View, out io.Writer) (*Result, error) {
	if j.ran {
		return nil, errors.New("the job has already been run")
	}
	j.ran = true
	plan := j.PlanFor(view)
	if err := plan.checkCleanable(); err != nil && (j.fields.inTable || plan.Items == 0) {
		return nil, err
	} else if err != nil {
		j.notice("No record has a name or subject that can be cleaned, so nothing is changed.")
	}
	d := &decider{Job: j, view: view, decisions: j.options.Decisions}
	d.matcher, d.checker = reconcile.New(view, j.options.Policy), check.New(view, j.options.Policy)
	if err := d.prepare(ctx); err != nil {
		return nil, err
	}
	if err := d.decideAll(ctx); err != nil {
		return nil, err
	}
	sink := &watchedWriter{w: out}
	buffer := bufio.NewWriterSize(sink, 1<<16)
	second := &writer{pass: pass{Job: j, stage: "writing"}, out: buffer}
	if err := cmp.Or(j.document.Walk(ctx, second), second.err, buffer.Flush()); err != nil {
		return nil, cmp.Or(sink.err, blame(ctx, err))
	}
	second.endItem()
	result := j.result(plan)
	result.Summary.Sample = view.Sample()
	return result, nil
}

// ErrNoColumns is wrapped by the error for a file that needs Options.Columns.
var ErrNoColumns = errors.New(`no column of names or subjects was recognised; map one as "COLUMN=name" or "COLUMN=subject"`)

func (p Plan) checkCleanable() error {
	if slices.ContainsFunc(p.Columns, Column.Cleaned) {
		return nil
	}
	if len(p.Columns) == 0 {
		return inputErrorf("the file (%s) has no names or subjects that the profile %s knows", p.Label, p.Profile)
	}
	return inputErrorf("%w. The file was read as %s, with the columns %s", ErrNoColumns, p.Label, columnNames(p.Columns))
}

// watchedWriter tells a full disk from a fault in the file.
type watchedWriter struct {
	w   io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.w.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}
