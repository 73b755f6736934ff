package service

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"runtime/debug"

	"github.com/gin-gonic/gin"

	"authrecon/index"
	"authrecon/reconcile"
)

// StatusError is an error whose message is meant for the client.
type StatusError struct {
	Status int
	Err    error
}

func (e StatusError) Error() string { return e.Err.Error() }
func (e StatusError) Unwrap() error { return e.Err }

type panicError struct {
	value any
	stack []byte
}

func (e panicError) Error() string { return fmt.Sprintf("panic: %v\n%s", e.value, e.stack) }

type errorReply struct {
	Error string `json:"error"`
}

// statusClientGone is nginx's code for a request that its client gave up. Only logs and metrics see it.
const statusClientGone = 499

// Fail answers with the error's status. One without a status is the server's own
// fault: its text may name the server's files, so it goes to the log alone.
func (s *Service) Fail(c *gin.Context, err error) {
	known := ExplainFailure(c.Request.Context(), err)
	if known.Status == http.StatusInternalServerError {
		_ = c.Error(err) // for observe to log
	} else {
		_ = c.Error(known)
	}
	if c.Writer.Written() {
		// Too late for a status. Only a broken connection shows that the answer is not whole.
		panic(http.ErrAbortHandler)
	}
	header := c.Writer.Header()
	for _, name := range []string{"Content-Type", "Content-Length", "Content-Disposition", "ETag"} {
		header.Del(name)
	}
	header.Set("Cache-Control", "no-store")
	if known.Status == http.StatusServiceUnavailable && header.Get("Retry-After") == "" {
		header.Set("Retry-After", "2")
	}
	c.AbortWithStatusJSON(known.Status, errorReply{known.Error()})
}

// ExplainFailure gives the status and the words for a client.
func ExplainFailure(ctx context.Context, err error) StatusError {
	known, hasStatus := errors.AsType[StatusError](err)
	tooLarge, isTooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case isTooLarge && known.Status != http.StatusRequestEntityTooLarge:
		return bodyTooLarge(tooLarge.Limit)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return StatusError{Status: http.StatusRequestTimeout, Err: errors.New("the request arrived too slowly; send it again")}
	case errors.Is(ctx.Err(), context.Canceled):
		return StatusError{Status: statusClientGone, Err: errors.New("the request was cancelled")}
	case errors.Is(err, context.DeadlineExceeded):
		return StatusError{Status: http.StatusServiceUnavailable, Err: errors.New("the request took too long; try again, or send less at a time")}
	case hasStatus:
		return known
	case errors.Is(err, index.ErrNotLoaded):
		return StatusError{Status: http.StatusNotFound, Err: err}
	case errors.Is(err, reconcile.ErrTooLong):
		return StatusError{Status: http.StatusBadRequest, Err: err}
	}
	return StatusError{Status: http.StatusInternalServerError, Err: errors.New("the service failed, so this is no answer; its log says why")}
}

func (s *Service) recoverPanic(c *gin.Context) {
	defer func() {
		p := recover()
		if err, ok := p.(error); ok && errors.Is(err, http.ErrAbortHandler) {
			panic(p)
		}
		if p != nil {
			s.Fail(c, panicError{p, debug.Stack()})
		}
	}()
	c.Next()
}

func (s *Service) noRoute(c *gin.Context) {
	s.Fail(c, StatusError{Status: http.StatusNotFound, Err: fmt.Errorf("there is no such route; OpenRefine's is %[1]s/reconcile, and %[1]s/openapi.json lists the others", s.BaseURL(c))})
}

func (s *Service) noMethod(c *gin.Context) {
	s.Fail(c, StatusError{Status: http.StatusMethodNotAllowed, Err: fmt.Errorf("this route takes %s", c.Writer.Header().Get("Allow"))})
}
