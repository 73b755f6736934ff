package service

import (
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/gin-gonic/gin"
)

// slowestRate, in bytes a second, is the least that a client must send or read to keep its place.
const slowestRate = 10_000

// pace holds one request's deadlines. Setting them fails only where there is no connection to wait for.
type pace struct {
	connection *http.ResponseController
	patience   time.Duration
	deadline   time.Time
}

// runPaced runs the request's handlers within its limits of time and size.
func runPaced(c *gin.Context, limits routeLimits) {
	request, writer := c.Request, c.Writer
	p := pace{http.NewResponseController(writer), limits.pool.Patience, time.Now().Add(limits.pool.Timeout)}
	ctx, cancel := context.WithDeadline(request.Context(), p.deadline)
	defer cancel()
	_ = p.connection.SetWriteDeadline(p.lastWrite())
	c.Request, c.Writer = request.WithContext(ctx), pacedWriter{writer, p}
	if request.ContentLength != 0 && request.Body != nil {
		c.Request.Body = http.MaxBytesReader(writer, &pacedBody{ReadCloser: request.Body, pace: p}, limits.maxBytes)
	}
	defer func() {
		// net/http would remove an upload's temporary files, but does not see this copy of the request.
		if form := c.Request.MultipartForm; form != nil {
			_ = form.RemoveAll()
		}
		c.Request, c.Writer = request, writer
	}()
	c.Next()
}

// lastWrite leaves time to say that the deadline has passed.
func (p pace) lastWrite() time.Time { return p.deadline.Add(p.patience) }

// pacedBody fails when the client stalls or trickles.
type pacedBody struct {
	io.ReadCloser
	pace
	// behind is the waiting that the bytes received have not made up for.
	behind time.Duration
	ended  bool
}

func (b *pacedBody) Read(p []byte) (int, error) {
	// After the body, net/http reads on to notice a client that leaves. A deadline would cancel the work.
	if b.ended {
		return 0, io.EOF
	}
	began := time.Now()
	_ = b.connection.SetReadDeadline(began.Add(min(b.patience-b.behind, b.deadline.Sub(began))))
	n, err := b.ReadCloser.Read(p)
	b.behind = max(b.behind+time.Since(began)-time.Duration(n)*time.Second/slowestRate, 0)
	if b.ended = errors.Is(err, io.EOF); b.ended {
		_ = b.connection.SetReadDeadline(time.Time{})
	}
	return n, err
}

// pacedWriter fails when the client stops reading.
type pacedWriter struct {
	gin.ResponseWriter
	pace
}

func (w pacedWriter) Write(p []byte) (written int, err error) {
	if len(p) == 0 {
		return w.ResponseWriter.Write(p)
	}
	defer func() {
		if err == nil {
			_ = w.connection.SetWriteDeadline(w.lastWrite())
		}
	}()
	for piece := range slices.Chunk(p, int(w.patience.Seconds()*slowestRate)) {
		_ = w.connection.SetWriteDeadline(time.Now().Add(min(w.patience, time.Until(w.lastWrite()))))
		n, err := w.ResponseWriter.Write(piece)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}

func (w pacedWriter) WriteString(s string) (int, error) { return w.Write([]byte(s)) }

// Unwrap is for http.ResponseController.
func (w pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
