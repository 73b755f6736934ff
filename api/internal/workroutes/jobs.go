package workroutes

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/internal/workspace"
	"authrecon/internal/workspace/review"
)

type added struct {
	ID int64 `json:"id"`
	// Known is set if the workspace already had the same file.
	Known bool `json:"known"`
}

func (s server) routeJobs(g *gin.RouterGroup) {
	g.POST(s.Transfer("/jobs", maxExportBytes), answer(s, func(c *gin.Context) (a added, err error) {
		a.ID, a.Known, err = s.desk.Add(c.Request.Context(), review.Upload{
			Name: service.FileName(c.Query("name")), By: service.Person(c), Data: c.Request.Body, Collection: c.Query("collection"),
		})
		return a, err
	}))
	g.GET("/jobs/:id", answer(s, func(c *gin.Context) (review.Status, error) {
		var seen review.Mark
		if err := json.Unmarshal([]byte(cmp.Or(c.Query("seen"), "{}")), &seen); err != nil {
			return review.Status{}, badRequest(fmt.Errorf("seen is the mark of an earlier reply: %w", err))
		}
		return s.desk.Status(c.Request.Context(), number(c, "id"), service.Person(c), seen)
	}))
	g.DELETE(s.Transfer("/jobs/:id", 0), s.do(func(c *gin.Context) error {
		s.desk.Forget(number(c, "id"))
		return s.workspace.DeleteJob(c.Request.Context(), number(c, "id"))
	}))
	g.POST(s.Transfer("/jobs/:id/plan", service.MaxBodyBytes), taking(s, func(c *gin.Context, id int64, settings workspace.Settings) error {
		plan, err := s.desk.Plan(c.Request.Context(), id, settings)
		return reply(c, plan, err)
	}))
	g.POST(s.Transfer("/jobs/:id/collection", service.MaxBodyBytes), taking(s, func(c *gin.Context, id int64, r struct{ Name string }) error {
		return s.desk.Move(c.Request.Context(), id, r.Name)
	}))
	g.POST("/jobs/:id/start", taking(s, func(c *gin.Context, id int64, settings workspace.Settings) error {
		return s.desk.Start(c.Request.Context(), id, settings)
	}))
	g.POST("/jobs/:id/stop", s.do(func(c *gin.Context) error { return s.desk.Stop(c.Request.Context(), number(c, "id")) }))
	g.POST("/jobs/:id/write", s.do(func(c *gin.Context) error { return s.desk.Write(c.Request.Context(), number(c, "id")) }))
	g.POST("/jobs/:id/seen", taking(s, func(c *gin.Context, id int64, r struct{ Matching int64 }) error {
		return s.workspace.ChangeJob(c.Request.Context(), id, func(j *workspace.Job) error {
			j.Seen = r.Matching
			return nil
		})
	}))
	g.POST("/jobs/:id/apart", taking(s, func(c *gin.Context, id int64, r struct{ Values []string }) error {
		return s.workspace.ChangeJob(c.Request.Context(), id, func(j *workspace.Job) error {
			j.Apart = slices.Compact(slices.Sorted(slices.Values(append(j.Apart, r.Values...))))
			return nil
		})
	}))
	g.GET(s.Transfer("/jobs/:id/download/:which", 0), s.do(func(c *gin.Context) error {
		download, err := s.desk.Download(c.Request.Context(), number(c, "id"), number(c, "writing"), c.Param("which"))
		if err != nil {
			return err
		}
		return send(c, download.Name, download.MediaType, download.Write)
	}))
}
