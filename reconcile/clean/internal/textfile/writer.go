package textfile

import (
	"bufio"
	"cmp"
	"io"

	"authrecon/internal/table"
	"authrecon/reconcile/clean/internal/format"
)

// Writer takes UTF-8, and writes it in a file's encoding. The zero value discards everything.
type Writer struct {
	out      io.Writer
	encoding table.Encoding
	delivery *format.Delivery
	encoder  io.WriteCloser
	buffer   *bufio.Writer
}

// NewWriter starts a file, with the encoding's byte-order mark if it has one.
func NewWriter(out io.Writer, encoding table.Encoding, delivery *format.Delivery) (*Writer, error) {
	w := &Writer{out: out, encoding: encoding, delivery: delivery, buffer: bufio.NewWriterSize(nil, 1<<16)}
	return w, w.start()
}

func (w *Writer) start() (err error) {
	w.encoder, err = w.encoding.Encode(w.out)
	w.buffer.Reset(w.encoder)
	return err
}

func (w *Writer) Write(text []byte) (int, error) {
	if w.out == nil {
		return len(text), nil
	}
	return w.buffer.Write(text)
}

// Close writes what is left of the file.
func (w *Writer) Close() error {
	if w.out == nil {
		return nil
	}
	return cmp.Or(w.buffer.Flush(), w.encoder.Close())
}

// NextFile ends one batch and starts the next.
func (w *Writer) NextFile() error {
	if w.out == nil {
		return nil
	}
	if err := w.Close(); err != nil {
		return err
	}
	if err := w.delivery.NextFile(); err != nil {
		return err
	}
	return w.start()
}
