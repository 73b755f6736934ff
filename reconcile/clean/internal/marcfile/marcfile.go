// Package marcfile cleans the headings of MARC 21 bibliographic records.
package marcfile

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/clean/internal/textfile"
)

// Format is MARC in any of its syntaxes.
var Format = format.Format{
	Detect:  func(head []byte) bool { _, ok := syntaxOf(head); return ok },
	Profile: "marc",
	Open:    open,
}

func syntaxOf(head []byte) (marc.Syntax, bool) {
	if syntax, ok := marc.Detect(head); ok {
		return syntax, true
	}
	syntax, ok := marc.Detect(textfile.Head(head))
	return syntax, ok && syntax != marc.ISO2709
}

var descriptions = map[marc.Syntax]format.Description{
	marc.ISO2709:  {Format: "marc21", Label: "MARC 21", MediaType: "application/marc", Encoding: "UTF-8"},
	marc.XML:      {Format: "marcxml", Label: "MARCXML", MediaType: "application/marcxml+xml"},
	marc.Mnemonic: {Format: "mrk", Label: "MARC as mnemonic text", MediaType: "text/plain"},
}

type document struct {
	in     format.Input
	syntax marc.Syntax
	// text is nil for ISO 2709, whose records each have their own encoding.
	text *textfile.File
	// marc8 is set if any record is in MARC-8, and decomposed if most accents are separate characters.
	marc8, decomposed bool
}

func open(ctx context.Context, in format.Input) (format.Document, error) {
	head, err := io.ReadAll(io.LimitReader(in.Reader(), 8<<10))
	if err != nil {
		return nil, err
	}
	d := &document{in: in}
	if d.syntax, _ = syntaxOf(head); d.syntax == marc.ISO2709 {
		return d, d.survey(ctx, in.Reader())
	}
	if d.text, err = textfile.Open(in); err != nil {
		return nil, err
	}
	return d, d.survey(ctx, d.text.Text())
}

func each(ctx context.Context, reader *marc.Reader, visit func(*marc.Record) error) error {
	for {
		record, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err = cmp.Or(context.Cause(ctx), err); err == nil {
			err = visit(record)
		}
		if err != nil {
			return err
		}
	}
}

// survey learns how the file writes its text, and refuses one in which nothing can be cleaned.
func (d *document) survey(ctx context.Context, r io.Reader) error {
	var usable, decomposed int
	var firstFault error
	err := each(ctx, marc.NewReader(r, d.syntax), func(record *marc.Record) error {
		if fault := unusable(record); fault == nil {
			usable++
		} else if firstFault == nil {
			firstFault = fmt.Errorf("no record can be cleaned; %s: %w", record.Place(), fault)
		}
		d.marc8 = d.marc8 || record.IsMARC8()
		decomposed += decomposition(record)
		return nil
	})
	if d.decomposed = decomposed > 0; err == nil && usable == 0 {
		return cmp.Or(firstFault, errors.New("the file holds no MARC records"))
	}
	return err
}

// decomposition is the number of subfields with separate accents, less those with composed ones.
func decomposition(record *marc.Record) (n int) {
	for _, f := range record.Fields {
		for _, s := range f.Subfields {
			if !norm.NFC.IsNormalString(s.Value) {
				n++
			} else if !norm.NFD.IsNormalString(s.Value) {
				n--
			}
		}
	}
	return n
}

// unusable says why a record's tags do not mean what they mean in MARC 21's bibliographic format.
func unusable(record *marc.Record) error {
	const typeAt = 6
	switch {
	case record.Err != nil:
		return record.Err
	case len(record.Fields) == 0:
		return errors.New("it has no fields")
	case len(record.Leader) > typeAt && record.Leader[typeAt] == 'z':
		return errors.New("it is an authority record, which belongs in authrecon load")
	case record.Field("200").Tag != "" && record.Field("245").Tag == "":
		return errors.New("it is UNIMARC, and only MARC 21 can be cleaned")
	}
	return nil
}

func (d *document) Describe() format.Description {
	description := descriptions[d.syntax]
	if d.text != nil {
		return d.text.Describe(description)
	}
	if d.marc8 {
		description.Encoding = "MARC-8"
	}
	return description
}

func (d *document) Walk(ctx context.Context, pass format.Pass) error {
	w := &walker{document: d, pass: pass}
	walk := func(r io.Reader, out io.Writer) error {
		reader := marc.NewReader(r, d.syntax)
		err := each(ctx, reader, func(record *marc.Record) error {
			w.clean(record)
			_, err := out.Write(record.Bytes())
			return err
		})
		if err == nil {
			_, err = out.Write(reader.Rest())
		}
		return err
	}
	switch {
	case d.text != nil:
		return d.text.Rewrite(pass, walk)
	case pass.Out() == nil:
		return walk(d.in.Reader(), io.Discard)
	}
	if w.toUTF8 = d.marc8 && !pass.Fits(marc.FitsMARC8); w.toUTF8 {
		pass.Notice("Some headings cannot be written in MARC-8, so the cleaned file is in UTF-8.")
	}
	out := bufio.NewWriterSize(pass.Out(), 1<<16)
	if err := walk(d.in.Reader(), out); err != nil {
		return err
	}
	return out.Flush()
}

// walker is one walk through the file.
type walker struct {
	*document
	pass   format.Pass
	toUTF8 bool
}

func (w *walker) clean(record *marc.Record) {
	if err := unusable(record); err != nil {
		w.pass.Problem(record.Place(), err.Error())
		return
	}
	if w.toUTF8 {
		if err := record.ToUTF8(); err != nil {
			w.pass.Problem(record.Place(), "it stays in MARC-8: "+err.Error())
		}
	}
	if record.Recounted {
		w.pass.Notice("The lengths in some records count characters instead of bytes. They were read by their separators, and are written with true lengths.")
	}
	w.pass.Item(itemOf(record))
	for i, f := range record.Fields {
		if err := w.cleanField(record, i); err != nil {
			w.pass.Problem(record.Place(), fmt.Sprintf("field %s is left as it was: %v", f.Tag, err))
		}
	}
}

func (w *walker) cleanField(record *marc.Record, i int) error {
	f := record.Fields[i]
	kind := kinds[f.Tag]
	if termCodes[f.Tag] != "" {
		return w.cleanTerms(record, i)
	} else if kind == "" {
		return nil
	}
	if f.Err != nil {
		return f.Err
	}
	e, ok := readEntry(f)
	if !ok {
		return nil
	}
	value := e.value()
	if value.Field = w.in.Fields.Tagged(f.Tag, f.Tag, kind); !value.Field.Controlled() {
		return nil
	}
	underControl := slices.Contains(record.Field("042").All('a'), "pcc") && f.Type() == authorities.Person
	value.Established = underControl || namesNameFile(f)
	if e.isSubject() {
		value.Language = record.Field("040").Get('b')
	}
	outcome := w.pass.Value(value)
	if outcome.Record == nil && outcome.Text == value.Text {
		w.checkCodes(record, e, outcome.Codes)
		return nil
	}
	const punctuationAt = 18
	minimal := len(record.Leader) > punctuationAt && strings.IndexByte("cn", record.Leader[punctuationAt]) >= 0
	cleaned, err := e.rewrite(outcome, style{links: !w.in.NoLinks, decomposed: w.decomposed, minimal: minimal})
	if err != nil || cleaned.String() == f.String() {
		return err
	}
	if err := record.Replace(i, cleaned); err != nil {
		return err
	}
	w.keepInStep(record, f, cleaned)
	return nil
}
