package workroutes

import (
	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/internal/workspace/review"
)

// done is the reply to a change in a review.
type done struct {
	// Losses are set, and nothing was done, if the answers would drop parts of values.
	Losses []review.Loss `json:"losses,omitempty"`
	// Rows are those that an undoing has touched.
	Rows   []int         `json:"rows,omitempty"`
	Status review.Status `json:"status"`
}

// row names a row of one matching of a job.
type row struct {
	job, matching int64
	number        int
}

func (s server) routeReview(g *gin.RouterGroup) {
	g.GET(s.Transfer("/jobs/:id/list", 0), s.do(func(c *gin.Context) error {
		c.Header("Content-Type", "application/json")
		return s.desk.WriteList(c.Request.Context(), c.Writer, number(c, "id"))
	}))
	g.GET("/jobs/:id/rows/:row", aboutRow(s, func(c *gin.Context, view *index.View, r row) (review.Evidence, error) {
		return s.desk.Evidence(c.Request.Context(), view, r.job, r.matching, r.number)
	}))
	g.GET("/jobs/:id/rows/:row/items", aboutRow(s, func(c *gin.Context, view *index.View, r row) (review.ItemPage, error) {
		return s.desk.Items(c.Request.Context(), view, r.job, r.matching, r.number, int(number(c, "from")))
	}))
	g.GET("/jobs/:id/rows/:row/search", aboutRow(s, func(c *gin.Context, view *index.View, r row) ([]review.Card, error) {
		return s.desk.Search(c.Request.Context(), view, r.job, r.matching, r.number, review.Search{
			Text: c.Query("q"), Item: int(number(c, "item")), Limit: int(number(c, "limit")), Anywhere: c.Query("anywhere") == "true",
		})
	}))
	type some struct {
		Matching int64
		Rows     []int
	}
	g.POST("/jobs/:id/sources", taking(s, func(c *gin.Context, id int64, r some) error {
		sources, err := s.desk.Sources(c.Request.Context(), id, r.Matching, r.Rows)
		return reply(c, sources, err)
	}))
	g.POST(s.Transfer("/jobs/:id/decide", maxRequestBytes), taking(s, func(c *gin.Context, id int64, r review.Request) error {
		losses, err := s.desk.Decide(c.Request.Context(), id, service.Person(c), r)
		return s.replyDone(c, id, r.Seen, done{Losses: losses}, err)
	}))
	g.POST("/jobs/:id/flag", taking(s, func(c *gin.Context, id int64, f review.Flagging) error {
		return s.replyDone(c, id, f.Seen, done{}, s.desk.Flag(c.Request.Context(), id, service.Person(c), f))
	}))
	type undoing struct {
		Seen review.Mark
		Act  int64
	}
	g.POST("/jobs/:id/undo", taking(s, func(c *gin.Context, id int64, u undoing) error {
		rows, err := s.desk.Undo(c.Request.Context(), id, service.Person(c), u.Act)
		return s.replyDone(c, id, u.Seen, done{Rows: rows}, err)
	}))
}

func aboutRow[T any](s server, read func(*gin.Context, *index.View, row) (T, error)) gin.HandlerFunc {
	return answer(s, func(c *gin.Context) (found T, err error) {
		view, err := s.Store.View()
		if err != nil {
			return found, err
		}
		defer view.Close()
		return read(c, view, row{number(c, "id"), number(c, "matching"), int(number(c, "row"))})
	})
}

// replyDone adds what the page has not yet seen, its own change among it.
func (s server) replyDone(c *gin.Context, id int64, seen review.Mark, d done, err error) error {
	if err == nil {
		d.Status, err = s.desk.Status(c.Request.Context(), id, service.Person(c), seen)
	}
	return reply(c, d, err)
}
