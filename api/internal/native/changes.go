package native

import (
	"cmp"
	"errors"
	"net/http"
	"time"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/reconcile/clean"
)

func (s server) routeChanges(r *gin.RouterGroup) {
	r.GET("/v1/changes", s.WithView(func(c *gin.Context, view *index.View) error {
		return replyChanges(c, func(since time.Time) ([]*clean.HeadingChange, *clean.Reading, error) {
			changes, err := clean.Changes(view, since)
			return changes, nil, err
		})
	}))
	r.POST(s.Bulk("/v1/changes/file", maxUploadBytes), s.WithView(func(c *gin.Context, view *index.View) error {
		return replyChanges(c, func(since time.Time) ([]*clean.HeadingChange, *clean.Reading, error) {
			return s.changesInUpload(c, view, since)
		})
	}))
}

func (s server) changesInUpload(c *gin.Context, view *index.View, since time.Time) ([]*clean.HeadingChange, *clean.Reading, error) {
	upload, err := readCleanUpload(c.Request)
	defer upload.close()
	if err != nil {
		return nil, nil, err
	}
	for _, name := range []string{"since", "format", "limit"} {
		upload.fields.Del(name)
	}
	options, err := upload.options(s.Options.Policy)
	if err != nil {
		return nil, nil, service.StatusError{Status: http.StatusBadRequest, Err: err}
	}
	changes, reading, err := clean.FindChanges(c.Request.Context(), view, since, upload.file, options)
	return changes, &reading, blameClient(err)
}

// changesReply has a Reading if it is about a file.
type changesReply struct {
	wire.Changes
	*clean.Reading
}

func replyChanges(c *gin.Context, find func(since time.Time) ([]*clean.HeadingChange, *clean.Reading, error)) error {
	const usual = 1000
	since, err := time.Parse(time.DateOnly, cmp.Or(c.Query("since"), "0001-01-01"))
	if format := c.Query("format"); err != nil || format != "" && format != "json" && format != "csv" {
		return service.StatusError{Status: http.StatusBadRequest, Err: errors.New("since is a date such as 2026-01-31, and format is json or csv")}
	}
	limit, err := numberParameter(c, "limit")
	if err != nil {
		return err
	}
	changes, reading, err := find(since)
	if err != nil {
		return err
	}
	if c.Header("Cache-Control", "no-store"); c.Query("format") == "csv" {
		c.Header("Content-Type", "text/csv; charset=utf-8")
		c.Header("Content-Disposition", `attachment; filename="changes.csv"`)
		return clean.WriteChanges(c.Writer, changes)
	}
	c.JSON(http.StatusOK, changesReply{wire.Changes{Changes: changes[:min(len(changes), cmp.Or(limit, usual))], Total: len(changes)}, reading})
	return nil
}
