package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/klauspost/compress/zstd"
)

const (
	// streamPieceBytes is the size of each piece of a stream, before it is compressed.
	streamPieceBytes = 512 << 10
	// batchBytes are stored at a time. A decision may have to wait for one batch.
	batchBytes = 256 << 10
)

// The options are fixed and valid, so neither can fail.
var (
	packer = sync.OnceValue(func() *zstd.Encoder {
		e, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(2), zstd.WithZeroFrames(true))
		return e
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		d, _ := zstd.NewReader(nil)
		return d
	})
)

type piece struct {
	name   string
	number int
	data   []byte
}

// Bundle is a bundle that is being filled, from one goroutine. It keeps its first error for Finish.
type Bundle struct {
	ID      int64
	w       *Workspace
	ctx     context.Context //nolint:containedctx // a bundle is filled within one call
	pending []piece
	size    int
	streams []*stream
	err     error
}

// NewBundle starts a bundle. Call Discard when done with it: one that a job has taken meanwhile stays.
func (w *Workspace) NewBundle(ctx context.Context) (*Bundle, error) {
	b := &Bundle{w: w, ctx: ctx}
	return b, w.Write(ctx, func(tx *sql.Tx) error {
		return tx.QueryRow("INSERT INTO bundles (created) VALUES (?) RETURNING id", stamp(time.Now())).Scan(&b.ID)
	})
}

// Put stores a value as JSON.
func Put[T any](b *Bundle, name string, number int, value T) {
	text, err := json.Marshal(value)
	if b.err == nil {
		b.err = err
	}
	b.put(name, number, text)
}

func (b *Bundle) put(name string, number int, data []byte) {
	if b.err != nil {
		return
	}
	packed := packer().EncodeAll(data, nil)
	b.pending = append(b.pending, piece{name, number, packed})
	if b.size += len(packed); b.size >= batchBytes {
		b.flush()
	}
}

func (b *Bundle) flush() {
	b.err = b.w.Write(b.ctx, func(tx *sql.Tx) error {
		for _, p := range b.pending {
			if _, err := tx.Exec("INSERT INTO pieces VALUES (?, ?, ?, ?)", b.ID, p.name, p.number, p.data); err != nil {
				return err
			}
		}
		return nil
	})
	b.pending, b.size = nil, 0
}

type stream struct {
	bundle *Bundle
	name   string
	pieces int
	buffer []byte
}

// Stream takes data of any length, which Copy gives back.
func (b *Bundle) Stream(name string) io.Writer {
	s := &stream{bundle: b, name: name}
	b.streams = append(b.streams, s)
	return s
}

func (s *stream) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		n := min(len(rest), streamPieceBytes-len(s.buffer))
		if s.buffer, rest = append(s.buffer, rest[:n]...), rest[n:]; len(s.buffer) == streamPieceBytes {
			s.cut()
		}
	}
	return len(p), s.bundle.err
}

func (s *stream) cut() {
	s.bundle.put(s.name, s.pieces, s.buffer)
	s.pieces, s.buffer = s.pieces+1, s.buffer[:0]
}

// Finish stores what is left. A stream ends with a piece that is not full, so that a lost end is noticed.
func (b *Bundle) Finish() error {
	for _, s := range b.streams {
		s.cut()
	}
	if b.streams = nil; b.err == nil {
		b.flush()
	}
	return b.err
}

// Discard drops the bundle unless a job refers to it. What cannot be dropped now is left to Sweep.
func (b *Bundle) Discard() { _ = b.w.DropBundles(context.WithoutCancel(b.ctx), b.ID) }

func pieceIn(tx *sql.Tx, bundle int64, name string, number int) ([]byte, error) {
	var packed []byte
	err := tx.QueryRow("SELECT data FROM pieces WHERE bundle = ? AND name = ? AND number = ?", bundle, name, number).Scan(&packed)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, fmt.Errorf("that part of the job %w", ErrGone)
	} else if err != nil {
		return nil, err
	}
	return unpacker().DecodeAll(packed, nil)
}

// Get reads what Put has stored.
func Get[T any](ctx context.Context, w *Workspace, bundle int64, name string, number int) (value T, err error) {
	err = w.Read(ctx, func(tx *sql.Tx) error {
		text, err := pieceIn(tx, bundle, name, number)
		if err != nil {
			return err
		}
		return json.Unmarshal(text, &value)
	})
	return value, err
}

// Copy writes a stream to out. It stays whole even if the bundle is dropped meanwhile.
func (w *Workspace) Copy(ctx context.Context, out io.Writer, bundle int64, name string) error {
	return w.Read(ctx, func(tx *sql.Tx) error {
		for number := 0; ; number++ {
			data, err := pieceIn(tx, bundle, name, number)
			if err == nil {
				_, err = out.Write(data)
			}
			if err != nil || len(data) < streamPieceBytes {
				return err
			}
		}
	})
}

const unusedBundles = "SELECT id FROM bundles WHERE NOT EXISTS (SELECT 1 FROM jobs WHERE bundles.id IN (export, matching, writing)) "

// DropBundles deletes those that no job refers to, a little at a time.
func (w *Workspace) DropBundles(ctx context.Context, ids ...int64) error {
	for _, id := range ids {
		unused, err := list(ctx, w, scanOne[int64], unusedBundles+"AND id = ?", id)
		for left := len(unused) > 0; left && err == nil; {
			err = w.Write(ctx, func(tx *sql.Tx) error {
				deleted, err := collect(tx, scanOne[int], "DELETE FROM pieces WHERE rowid IN (SELECT rowid FROM pieces WHERE bundle = ? LIMIT 32) RETURNING number", id)
				if left = len(deleted) > 0; err == nil && !left {
					_, err = tx.Exec("DELETE FROM bundles WHERE id = ?", id)
				}
				return err
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Sweep drops the bundles that a killed program has left. A recent one may be another program's work in progress.
func (w *Workspace) Sweep(ctx context.Context) error {
	abandoned, err := list(ctx, w, scanOne[int64], unusedBundles+"AND created < ?", stamp(time.Now().Add(-24*time.Hour)))
	if err != nil {
		return err
	}
	return w.DropBundles(ctx, abandoned...)
}
