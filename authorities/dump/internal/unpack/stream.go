package unpack

import (
	"context"
	"io"
	"sync/atomic"
)

// meterAt counts the bytes read through it.
type meterAt struct {
	r      io.ReaderAt
	total  atomic.Int64
	notify func(int64)
}

func (m *meterAt) ReadAt(b []byte, at int64) (int, error) {
	n, err := m.r.ReadAt(b, at)
	m.notify(m.total.Add(int64(n)))
	return n, err
}

const (
	chunkSize = 256 << 10
	chunks    = 4
)

type chunk struct {
	data []byte
	err  error
}

// aheadReader reads in a goroutine of its own. It also makes a read that
// blocks, as on an idle pipe, give way to cancellation.
type aheadReader struct {
	ctx        context.Context
	stop       context.CancelFunc
	full, free chan chunk
	current    chunk
	at         int
}

func readAhead(ctx context.Context, r io.Reader) *aheadReader {
	a := &aheadReader{full: make(chan chunk, chunks), free: make(chan chunk, chunks)}
	a.ctx, a.stop = context.WithCancel(ctx)
	for range chunks {
		a.free <- chunk{}
	}
	go a.fill(r)
	return a
}

func (a *aheadReader) fill(r io.Reader) {
	for {
		var c chunk
		select {
		case c = <-a.free:
		case <-a.ctx.Done():
			return
		}
		if c.data == nil {
			c.data = make([]byte, chunkSize)
		}
		// Not io.ReadFull: its ErrUnexpectedEOF would hide that of a file cut short.
		size := 0
		for size < chunkSize/2 && c.err == nil {
			var n int
			n, c.err = r.Read(c.data[size:chunkSize])
			size += n
		}
		c.data = c.data[:size]
		if a.full <- c; c.err != nil {
			return
		}
	}
}

func (a *aheadReader) Read(b []byte) (int, error) {
	for a.at == len(a.current.data) {
		if a.current.err != nil {
			return 0, a.current.err
		}
		if a.current.data != nil {
			a.free <- a.current
		}
		a.at = 0
		select {
		case a.current = <-a.full:
		case <-a.ctx.Done():
			a.current = chunk{err: context.Cause(a.ctx)}
		}
	}
	n := copy(b, a.current.data[a.at:])
	a.at += n
	return n, nil
}
