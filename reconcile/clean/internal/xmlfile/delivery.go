package xmlfile

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"authrecon/internal/xmledit"
	"authrecon/reconcile/clean/internal/format"
)

func (d *document) Walk(ctx context.Context, pass format.Pass) error {
	return d.file.Rewrite(pass, func(r io.Reader, out io.Writer) error {
		w := &walker{document: d, pass: pass, out: out}
		if err := scan(ctx, r, d.wellFormed, w.isChunk, w.visit); err != nil {
			return err
		}
		_, err := out.Write(w.indent)
		return err
	})
}

// walker is one walk through the file.
type walker struct {
	*document
	pass   format.Pass
	out    io.Writer
	number int
	// indent is the white space before the next record. It is left out with that.
	indent []byte
}

// separable is false of a finding aid, whose descriptions cannot be left out.
func (d *document) separable() bool {
	_, isFindingAid := d.schema.(*ead)
	return !isFindingAid
}

// isChunk takes the envelope of OAI-PMH or SRU together with its record, where that may have to be left out.
func (w *walker) isChunk(e *xmledit.Element) bool {
	return w.schema.isRecord(e) || w.in.ChangedOnly && w.separable() && e.Local == "record" && e.Parent != nil
}

func (w *walker) visit(c *xmledit.Chunk) error {
	before := w.number
	switch {
	case c.Err != nil && c.Record:
		w.number++
		w.pass.Problem(w.place(c), c.Err.Error())
	case c.Err != nil:
		w.pass.Problem(fmt.Sprintf("line %d", c.Line), c.Err.Error())
	case c.Record:
		w.cleanRecords(c, c.Root)
	}
	if w.pass.Out() == nil {
		return nil
	}
	// A file that is one record is whole or nothing.
	if isRoot := c.Root != nil && c.Root.Parent == nil; c.Record && w.separable() && !isRoot {
		if isEmptyEnvelope := w.number == before; isEmptyEnvelope || !w.in.Delivery.Takes(c.Edited()) {
			w.indent = nil
			return nil
		}
	}
	text := append(w.indent, c.Bytes()...) //nolint:gocritic // indent is set anew below
	end := len(bytes.TrimRight(text, " \t\r\n"))
	w.indent = bytes.Clone(text[end:])
	_, err := w.out.Write(text[:end])
	return err
}

func (w *walker) place(c *xmledit.Chunk) string {
	return fmt.Sprintf("record %d (line %d)", w.number, c.Line)
}

// cleanRecords cleans e, or the records within it if it is an envelope.
func (w *walker) cleanRecords(c *xmledit.Chunk, e *xmledit.Element) {
	if w.schema.isRecord(e) {
		w.number++
		w.schema.clean(record{e, w.pass, w.number, c.Line, w.place(c)})
		return
	}
	for _, child := range e.Children {
		w.cleanRecords(c, child)
	}
}
