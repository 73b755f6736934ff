// Package marcfile cleans the headings of MARC 21 bibliographic records.
package marcfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/unicode/norm"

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
	// end is the markup after the last record of MARCXML.
	end []byte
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
	reader := marc.NewReader(r, d.syntax)
	err := each(ctx, reader, func(record *marc.Record) error {
		if fault := unusable(record); fault == nil {
			usable++
		} else if firstFault == nil {
			firstFault = fmt.Errorf("no record can be cleaned; %s: %w", record.Place(), fault)
		}
		d.marc8 = d.marc8 || record.IsMARC8()
		decomposed += decomposition(record)
		return nil
	})
	if d.syntax == marc.XML {
		d.end = withoutEnvelopes(reader.Rest())
	}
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
		return errors.New("it is an authority record, which can be loaded as an authority file but not cleaned")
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
