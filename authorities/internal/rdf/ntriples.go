package rdf

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"authrecon/authorities/internal/lines"
)

// ReadNTriples streams N-Triples, with LC's framing comments, into sink. It
// counts in statements each line that holds or should hold one.
//
// A statement that the sink does not want is checked only for its outline.
// Input that stops inside a line or a frame gives an error that wraps
// io.ErrUnexpectedEOF.
func ReadNTriples(r io.Reader, sink Sink, statements *int64) error {
	source := lines.NewReader(r, MaxLine)
	frames := framer{sink: sink}
	var p lineParser
	for {
		line, bad := source.Next()
		if errors.Is(bad, io.EOF) {
			return frames.finish()
		}
		if bad != nil && !errors.Is(bad, lines.ErrTooLong) {
			return bad
		}
		line = trimSpace(line)
		wanted := false
		switch {
		case bad != nil:
		case len(line) == 0:
			continue
		case line[0] == '#':
			if err := frames.comment(line); err != nil {
				return err
			}
			continue
		default:
			wanted, bad = p.parse(line, sink)
		}
		*statements++
		var err error
		switch {
		case bad != nil && source.Unterminated && *statements > 1:
			err = source.CutShort()
		case bad != nil:
			err = sink.Skip(source.Number, bad)
		case wanted:
			err = sink.Triple(&p.triple)
		}
		if err != nil {
			return err
		}
	}
}

// framer follows "# BEGIN path" and "# END path", and the "# Start of id" of
// LC's 2019 files, which has no end.
type framer struct {
	sink    Sink
	open    string
	mustEnd bool
}

func (f *framer) comment(line []byte) error {
	if bytes.HasPrefix(line, []byte("# END")) {
		return f.close()
	}
	name, mustEnd := bytes.CutPrefix(line, []byte("# BEGIN "))
	if !mustEnd {
		var ok bool
		if name, ok = bytes.CutPrefix(line, []byte("# Start of ")); !ok {
			return nil
		}
	}
	name = trimSpace(name)
	if bytes.IndexByte(name, ' ') >= 0 || !bytes.ContainsAny(name, "/0123456789") {
		return nil // somebody's prose
	}
	if f.open != "" && f.mustEnd {
		// What a download that was cut and then appended to looks like. The open
		// record may have lost the triple that flags it as cancelled or shared.
		if err := f.sink.Unended(fmt.Errorf("the record %s has no end before %s begins: %w", f.open, name, io.ErrUnexpectedEOF)); err != nil {
			return err
		}
		f.open = ""
	}
	if err := f.close(); err != nil {
		return err
	}
	f.open, f.mustEnd = string(name), mustEnd
	return f.sink.Begin(f.open)
}

func (f *framer) close() error {
	if f.open == "" {
		return nil
	}
	f.open = ""
	return f.sink.End()
}

func (f *framer) finish() error {
	if f.open != "" && f.mustEnd {
		return f.sink.Unended(fmt.Errorf("it stops in the middle of the record %s: %w", f.open, io.ErrUnexpectedEOF))
	}
	return f.close()
}
