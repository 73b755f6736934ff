// Package workroutes is the routes below /v1/workspace, by which the page keeps collections, jobs and decisions.
package workroutes

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/internal/workspace"
	"authrecon/internal/workspace/review"
	"authrecon/reconcile/clean"
)

const (
	maxExportBytes = 256 << 20
	// maxRequestBytes holds a decision on every value of the largest job.
	maxRequestBytes = 64 << 20
)

type server struct {
	*service.Service
	workspace *workspace.Workspace
	desk      *review.Desk
}

// Route adds the routes to the workspace's group.
func Route(g *gin.RouterGroup, to *service.Service, w *workspace.Workspace) error {
	s := server{to, w, review.New(review.Options{
		Workspace: w, Store: to.Store, Policy: to.Options.Policy, Version: to.Options.Version,
		Jobs: int(to.Traffic.Bulk.Places), Workers: to.BulkWorkers(), Background: to.Background, Log: to.Options.Logger,
	})}
	s.routeCollections(g)
	s.routeJobs(g)
	s.routeReview(g)
	return s.routeSites(g)
}

// answer makes a handler of a function that gives its reply, which is sent as JSON.
func answer[T any](s server, handle func(*gin.Context) (T, error)) gin.HandlerFunc {
	return s.do(func(c *gin.Context) error {
		reply, err := handle(c)
		if err == nil {
			c.JSON(http.StatusOK, reply)
		}
		return err
	})
}

// do makes a handler of a function that writes its own reply, or has none.
func (s server) do(handle func(*gin.Context) error) gin.HandlerFunc {
	return func(c *gin.Context) {
		var err error
		if c.Request.Method != http.MethodGet && service.Person(c) == "" {
			err = badRequest(errors.New("a change to a shared workspace needs a name; send it, URL-encoded, in the header X-Authrecon-Name"))
		} else {
			err = handle(c)
		}
		if err != nil {
			s.Fail(c, withStatus(err))
		} else if !c.Writer.Written() {
			c.Status(http.StatusNoContent)
		}
	}
}

func badRequest(err error) error { return service.StatusError{Status: http.StatusBadRequest, Err: err} }

func withStatus(err error) error {
	_, isInput := errors.AsType[*clean.InputError](err)
	_, isOutdated := errors.AsType[review.OutdatedError](err)
	status := 0
	switch {
	case workspace.IsForUser(err):
		status = http.StatusInsufficientStorage
	case errors.Is(err, workspace.ErrGone):
		status = http.StatusNotFound
	case isOutdated || errors.Is(err, workspace.ErrNameTaken):
		status = http.StatusConflict
	case isInput || errors.Is(err, workspace.ErrNoName):
		status = http.StatusBadRequest
	default:
		return err
	}
	return service.StatusError{Status: status, Err: err}
}

// number is a parameter of the path or the query. One that is missing or no number is 0, which names nothing.
func number(c *gin.Context, name string) int64 {
	text, inPath := c.Params.Get(name)
	if !inPath {
		text = c.Query(name)
	}
	n, _ := strconv.ParseInt(text, 10, 64)
	return n
}

// taking makes a handler of a function that takes the path's id and the request's JSON.
func taking[T any](s server, handle func(c *gin.Context, id int64, request T) error) gin.HandlerFunc {
	return s.do(func(c *gin.Context) error {
		var request T
		if err := json.NewDecoder(c.Request.Body).Decode(&request); err != nil {
			return badRequest(fmt.Errorf("the request cannot be read: %w", err))
		}
		return handle(c, number(c, "id"), request)
	})
}

// send gives a download. If it breaks off, so does the connection, and no browser takes it for whole.
func send(c *gin.Context, name, mediaType string, write func(io.Writer) error) error {
	c.Header("Content-Type", mediaType)
	c.Header("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	c.Header("Content-Security-Policy", "sandbox")
	if err := write(c.Writer); err != nil {
		return err
	}
	c.Writer.WriteHeaderNow()
	return nil
}
