// Package localroutes is the page's way to the library's own authority file, below the workspace's path.
package localroutes

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/internal/localfile"
	"authrecon/internal/wire"
	"authrecon/internal/workspace"
	"authrecon/reconcile"
)

type server struct {
	*service.Service
	file   *localfile.File
	keeper *keeper
}

// Route adds the routes to the workspace's group, and starts the checks that follow each change of the data.
func Route(g *gin.RouterGroup, to *service.Service, w *workspace.Workspace) {
	file := localfile.New(w, to.Store)
	s := server{to, file, newKeeper(file, to.BulkWorkers())}
	to.Background(s.keeper.run)
	slow := func(path string) string { return to.Transfer(path, service.MaxBodyBytes) }
	g.GET("/local", s.answer(s.summary))
	g.GET("/local/records", s.answer(s.search))
	g.GET("/local/records/:id", s.answer(s.record))
	g.GET("/local/proposals", s.answer(s.proposals))
	g.GET(slow("/local/export"), s.export)
	g.POST(slow("/local/drafts"), s.answer(s.drafts))
	g.POST(slow("/local/alike"), s.answer(s.alike))
	g.POST("/local/preview", s.answer(s.preview))
	g.POST(slow("/local/establish"), s.answer(s.establish))
	g.POST(slow("/local/change"), s.answer(s.change))
	g.POST(slow("/local/settings"), s.answer(s.settings))
	g.POST(slow("/local/adopt"), s.answer(s.adopt))
}

// answer sends what a handler gives as JSON, or no content for nil.
func (s server) answer(handle func(*gin.Context, *index.View) (any, error)) gin.HandlerFunc {
	return s.WithView(func(c *gin.Context, view *index.View) error {
		reply, err := handle(c, view)
		switch {
		case err != nil:
			return withStatus(err)
		case reply == nil:
			c.Status(http.StatusNoContent)
		default:
			c.JSON(http.StatusOK, reply)
		}
		return nil
	})
}

func withStatus(err error) error {
	_, refused := errors.AsType[localfile.Refusal](err)
	switch {
	case errors.Is(err, localfile.ErrNoRecord):
		return service.StatusError{Status: http.StatusNotFound, Err: err}
	case errors.Is(err, localfile.ErrStale):
		return service.StatusError{Status: http.StatusConflict, Err: err}
	case refused:
		return badRequest(err)
	case errors.Is(err, workspace.ErrDiskFull):
		return service.StatusError{Status: http.StatusInsufficientStorage, Err: workspace.ErrDiskFull}
	case errors.Is(err, localfile.ErrUnpublished):
		return service.StatusError{Status: http.StatusInsufficientStorage, Err: fmt.Errorf("%w; see that its disk has room", localfile.ErrUnpublished)}
	}
	return err
}

func badRequest(err error) error { return service.StatusError{Status: http.StatusBadRequest, Err: err} }

func readBody[T any](c *gin.Context) (body T, err error) {
	data, err := io.ReadAll(c.Request.Body)
	if err != nil {
		return body, err
	}
	if err := json.Unmarshal(data, &body); err != nil {
		return body, badRequest(fmt.Errorf("the request is not the JSON that this route takes: %w", err))
	}
	return body, nil
}

// card is a record of any authority, with what tells it from a namesake.
type card struct {
	wire.Heading
	Variants []string `json:"variants"`
	Sources  []string `json:"sources"`
	Note     string   `json:"note,omitempty"`
	// IsName is set for a record that a column of names can hold.
	IsName bool `json:"isName"`
	// Local is set for a record of the local file, and Links are then its own.
	Local     bool               `json:"local,omitempty"`
	Links     []authorities.Link `json:"links,omitempty"`
	Preferred bool               `json:"preferred,omitempty"`
}

func cardOf(view *index.View, r *authorities.Record) (card, error) {
	const shown = 8
	first := func(texts []string) []string { return append([]string{}, texts[:min(len(texts), shown)]...) }
	facts := wire.FactsOf(view, &reconcile.Entity{ID: r.ID, Heading: r.Heading, Authority: r.Authority, Type: r.Type, Record: r})
	c := card{Heading: facts.Brief(), Variants: first(r.Forms()[1:]), Sources: first(r.Sources), IsName: authorities.Name.Admits(r), Local: r.Local}
	if r.Local {
		c.Note, c.Links, c.Preferred = r.Note, r.Links, r.Preferred
	}
	return c, facts.Err
}

// similar is a record that another may be the same as.
type similar struct {
	card
	Sure   bool   `json:"sure"`
	Reason string `json:"reason"`
}
