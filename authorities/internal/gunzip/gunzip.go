// Package gunzip reads gzip files as they are found: one stream after another, and with the zeros that tapes and some servers add.
package gunzip

import (
	"bufio"
	"cmp"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
)

// NewReader fails if the first stream has no sound header.
func NewReader(from *bufio.Reader) (io.Reader, error) {
	stream, err := gzip.NewReader(from)
	if err != nil {
		return nil, err
	}
	stream.Multistream(false)
	return &streams{stream: stream, from: from}, nil
}

type streams struct {
	stream *gzip.Reader
	from   *bufio.Reader
	err    error
}

func (g *streams) Read(b []byte) (n int, err error) {
	for n == 0 && g.err == nil && len(b) > 0 {
		if n, g.err = g.stream.Read(b); errors.Is(g.err, io.EOF) {
			g.err = g.next()
		}
	}
	return n, g.err
}

func (g *streams) next() error {
	for {
		if first, err := g.from.ReadByte(); err != nil {
			return err
		} else if first != 0 {
			break
		}
	}
	err := cmp.Or(g.from.UnreadByte(), g.stream.Reset(g.from))
	g.stream.Multistream(false)
	return err
}
