package marcfile

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"regexp"

	"authrecon/authorities/marc"
	"authrecon/reconcile/clean/internal/format"
	"authrecon/reconcile/clean/internal/textfile"
)

// output is a cleaned file, or a run of batches.
type output interface {
	io.Writer
	NextFile() error
}

// binaryOutput is the output of ISO 2709.
type binaryOutput struct {
	*bufio.Writer
	delivery *format.Delivery
}

func (o binaryOutput) NextFile() error {
	if err := o.Flush(); err != nil {
		return err
	}
	return o.delivery.NextFile()
}

func (d *document) Walk(ctx context.Context, pass format.Pass) error {
	w := &walker{document: d, pass: pass}
	switch {
	case d.text != nil:
		return d.text.RewriteInBatches(pass, func(r io.Reader, out *textfile.Writer) error { return w.walk(ctx, r, out) })
	case pass.Out() == nil:
		return w.walk(ctx, d.in.Reader(), nil)
	}
	if w.toUTF8 = d.marc8 && !pass.Fits(marc.FitsMARC8); w.toUTF8 {
		pass.Notice("Some headings cannot be written in MARC-8, so the cleaned file is in UTF-8.")
	}
	out := binaryOutput{bufio.NewWriterSize(pass.Out(), 1<<16), d.in.Delivery}
	return cmp.Or(w.walk(ctx, d.in.Reader(), out), out.Flush())
}

func (w *walker) walk(ctx context.Context, r io.Reader, out output) error {
	reader := marc.NewReader(r, w.syntax)
	err := each(ctx, reader, func(record *marc.Record) error {
		changed := w.clean(record)
		if w.pass.Out() == nil {
			return nil
		}
		return w.deliver(record, changed, out)
	})
	if err == nil && w.pass.Out() != nil && (w.syntax == marc.XML || !w.in.ChangedOnly || w.taken > 0) {
		_, err = out.Write(w.between(reader.Rest()))
	}
	return err
}

// deliver writes a record unless it is to be left out, and starts a new file when one is full.
func (w *walker) deliver(record *marc.Record, changed bool, out output) error {
	delivery, before := w.in.Delivery, w.between(record.Before())
	// What is not padding may open or close a collection, and so cannot be left out with the record.
	isMarkup := w.syntax == marc.XML && len(bytes.TrimSpace(before)) > 0
	if record.Number == 1 && w.syntax == marc.XML {
		w.start = withoutEnvelopes(before)
	}
	if !delivery.Takes(changed) {
		if !isMarkup {
			return nil
		}
		_, err := out.Write(before)
		return err
	}
	if w.taken++; w.taken == 1 && record.Number > 1 && !isMarkup {
		before = nil
	}
	if delivery.Full() {
		if !isMarkup {
			before = nil
		}
		if _, err := out.Write(append(bytes.Clone(before), w.end...)); err != nil {
			return err
		}
		if err := out.NextFile(); err != nil {
			return err
		}
		before = w.start
	}
	_, err := out.Write(append(bytes.Clone(before), record.Bytes()[len(record.Before()):]...))
	return err
}

// between is what is to be written of the bytes between records.
func (w *walker) between(text []byte) []byte {
	if w.syntax == marc.XML && w.in.ChangedOnly {
		return withoutEnvelopes(text)
	}
	return text
}

// emptyEnvelope is a record of OAI-PMH or SRU that holds no MARC, such as the notice of a deletion.
var emptyEnvelope = regexp.MustCompile(`(?s)\s*<(?:[\w.-]+:)?record(?:\s[^>]*[^/>])?>.*?</(?:[\w.-]+:)?record\s*>`)

func withoutEnvelopes(markup []byte) []byte { return emptyEnvelope.ReplaceAll(markup, nil) }
