package workroutes

import (
	"context"
	"errors"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
)

type sites struct {
	Allowed []string `json:"allowed"`
	Asking  []string `json:"asking"`
}

// routeSites lets the user of a personal service say which sites may see the library's own lists.
func (s server) routeSites(g *gin.RouterGroup) error {
	if !s.Options.Personal {
		return nil
	}
	g.GET("/sites", answer(s, func(c *gin.Context) (sites, error) { return s.readSites(c.Request.Context()) }))
	type choice struct {
		Origin  string
		Allowed bool
	}
	g.POST("/sites", taking(s, func(c *gin.Context, _ int64, r choice) error {
		origin := service.OriginOf(r.Origin)
		if origin == "" {
			return badRequest(errors.New("give the site's address, such as https://catalogue.example.org"))
		}
		if err := s.workspace.AllowOrigin(c.Request.Context(), origin, r.Allowed); err != nil {
			return err
		}
		now, err := s.readSites(c.Request.Context())
		return reply(c, now, err)
	}))
	_, err := s.readSites(context.Background())
	return err
}

// readSites also puts the allowed ones in force.
func (s server) readSites(ctx context.Context) (sites, error) {
	allowed, err := s.workspace.AllowedOrigins(ctx)
	if err == nil {
		s.Sites.Allow(allowed)
	}
	return sites{allowed, s.Sites.Asking()}, err
}
