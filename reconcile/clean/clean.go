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
	// Run then writes a zip of them, numbered from "NAME-001".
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
	// canBatch is set for MARC and tables, and for a folder that has any.
	canBatch bool
	// delivery has counted the records that were written, and files the files of a zip.
	delivery   *format.Delivery
	files      int
	duplicates []format.Duplicates
	// tried has the kinds that columns turned out to hold, by their names.
	tried map[string]format.Column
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
	if j.options.BatchSize < 0 {
		return errors.New("the size of a batch cannot be negative; give the most records that a file may have, such as 1000")
	}
	f, err := detect(file)
	if err != nil {
		return err
	}
	folder, err := archiveIn(file)
	if err != nil {
		return err
	}
	delimiter, err := parseDelimiter(j.options.Delimiter)
	if err != nil {
		return err
	}
	if folder != nil {
		f = folder.format(ctx, j)
	}
	if j.fields, err = newFieldSet(j.options, f.Profile); err != nil {
		return err
	}
	j.options.AddFAST = j.options.AddFAST || j.fields.profile.AddFAST
	j.delivery = &format.Delivery{ChangedOnly: j.options.ChangedOnly, BatchSize: j.options.BatchSize}
	j.document, err = f.Open(ctx, format.Input{
		Name: file.Name, Data: file.Data, Size: file.Size, Fields: j.fields,
		Encoding: j.options.Encoding, Delimiter: delimiter, Sheet: j.options.Sheet, NoLinks: j.options.NoLinks,
		AddFAST: j.options.AddFAST, ChangedOnly: j.options.ChangedOnly, Delivery: j.delivery,
		OnDuplicates: func(d format.Duplicates) { j.duplicates = append(j.duplicates, d) },
	})
	if err != nil {
		return err
	}
	id := j.document.Describe().Format
	j.fields.inTable, j.canBatch = j.fields.inTable || isTable(id), j.canBatch || hasBatches(id)
	if j.options.BatchSize > 0 && !j.canBatch {
		return errors.New("only MARC and tables can be divided into batches; clean it without a batch size")
	} else if j.options.BatchSize > 0 && folder == nil {
		j.document = &batched{Document: j.document, job: j, name: file.Name}
	}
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
	result.Problems, result.Summary.Problems = j.problems, firstProblems(j.problems)
	j.reportDuplicates(result)
	j.reportDelivery(&result.Summary)
	return result, nil
}

func firstProblems(all []Problem) []Problem {
	return append([]Problem{}, all[:min(len(all), maxProblems)]...)
}

// ErrNoColumns is wrapped by the error for a file that needs Options.Columns.
var ErrNoColumns = errors.New("no column of names or subjects was recognised; say which column holds them")

func (p Plan) checkCleanable() error {
	if slices.ContainsFunc(p.Columns, Column.Cleaned) {
		return nil
	}
	if len(p.Columns) == 0 {
		return inputErrorf("the file (%s) has no names or subjects that the profile %s knows", p.Label, p.Profile)
	}
	if p.Items == 0 && isTable(p.Format) {
		return inputErrorf("%w. The file has no rows below its header, by which to tell them: %s", ErrNoColumns, columnNames(p.Columns))
	}
	likely := ""
	if at := slices.IndexFunc(p.Columns, func(c Column) bool { return c.Offer != "" }); at >= 0 {
		likely = fmt.Sprintf(". The column %q may be of the kind %s", p.Columns[at].Name, p.Columns[at].Offer)
	}
	return inputErrorf("%w%s. The file was read as %s, with the columns %s", ErrNoColumns, likely, p.Label, columnNames(p.Columns))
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
