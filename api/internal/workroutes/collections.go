package workroutes

import (
	"io"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/internal/workspace"
	"authrecon/internal/workspace/review"
	"authrecon/reconcile/clean"
)

type overview struct {
	Collections []review.Overview `json:"collections"`
	Person      string            `json:"person"`
}

func (s server) routeCollections(g *gin.RouterGroup) {
	g.GET("/collections", answer(s, func(c *gin.Context) (overview, error) {
		collections, err := s.desk.Overviews(c.Request.Context())
		return overview{collections, service.Person(c)}, err
	}))
	g.GET("/collections/names", answer(s, func(c *gin.Context) ([]workspace.Collection, error) {
		return s.workspace.Collections(c.Request.Context())
	}))
	g.POST("/collections/:id/name", taking(s, func(c *gin.Context, id int64, r struct{ Name string }) error {
		return s.workspace.RenameCollection(c.Request.Context(), id, r.Name)
	}))
	g.DELETE(s.Transfer("/collections/:id", 0), s.do(s.deleteCollection))
	g.GET(s.Transfer("/collections/:id/decisions", 0), s.do(s.sendDecisions))
	g.POST(s.Transfer("/decisions", clean.MaxDecisionsBytes), answer(s, s.importDecisions))
	g.GET(s.Transfer("/backup", 0), s.do(s.sendBackup))
}

func (s server) deleteCollection(c *gin.Context) error {
	jobs, err := s.workspace.Jobs(c.Request.Context())
	if err != nil {
		return err
	}
	for _, j := range jobs {
		if j.Collection == number(c, "id") {
			s.desk.Forget(j.ID)
		}
	}
	return s.workspace.DeleteCollection(c.Request.Context(), number(c, "id"))
}

func (s server) sendDecisions(c *gin.Context) error {
	collection, err := s.workspace.Collection(c.Request.Context(), number(c, "id"))
	if err != nil {
		return err
	}
	decisions, err := s.workspace.DecisionsWith(c.Request.Context(), collection.ID, nil)
	if err != nil {
		return err
	}
	return send(c, collection.Name+"-decisions.csv", "text/csv; charset=utf-8", clean.NewDecisions(workspace.Plain(decisions)).Write)
}

type imported struct {
	workspace.Imported
	Notices []string `json:"notices"`
}

// importDecisions takes a decisions file. Conflicts are given back, and nothing is stored. The file is then sent again with their
// number as shown, with prefer=file or collection, and with the place of each conflict that is to go the other way as except.
func (s server) importDecisions(c *gin.Context) (reply imported, err error) {
	decisions, err := clean.ReadDecisions(c.Request.Body)
	if err != nil {
		return reply, err
	}
	view, err := s.Store.View()
	if err != nil {
		return reply, err
	}
	defer view.Close()
	in := workspace.Import{Collection: c.Query("collection"), File: service.FileName(c.Query("name")), By: service.Person(c)}
	if c.Query("collection") == "" {
		in.Collection = review.CollectionFor(service.FileName(c.Query("for")))
	}
	if in.Rows, err = decisions.Meanings(c.Request.Context(), view); err != nil {
		return reply, err
	}
	reply.Notices = append([]string{}, decisions.Notices()...)
	reply.Imported, err = s.workspace.Import(c.Request.Context(), in)
	if prefer := c.Query("prefer"); err == nil && prefer != "" && len(reply.Conflicts) > 0 && int64(len(reply.Conflicts)) == number(c, "shown") {
		in.Settle = func(conflict workspace.Conflict) (replace, settled bool) {
			return (prefer == "file") != slices.Contains(c.QueryArray("except"), conflict.Place), true
		}
		reply.Imported, err = s.workspace.Import(c.Request.Context(), in)
	}
	return reply, err
}

func (s server) sendBackup(c *gin.Context) error {
	return s.workspace.Backup(c.Request.Context(), s.workspace.Dir(), func(path string) error {
		file, err := os.Open(path) //nolint:gosec // the workspace has just made it
		if err != nil {
			return err
		}
		defer file.Close()
		return send(c, workspace.BackupName(time.Now()), "application/vnd.sqlite3", func(out io.Writer) error {
			_, err := io.Copy(out, file)
			return err
		})
	})
}

// reply is for a handler made by taking.
func reply[T any](c *gin.Context, value T, err error) error {
	if err == nil {
		c.JSON(http.StatusOK, value)
	}
	return err
}
