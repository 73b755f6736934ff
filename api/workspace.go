package api

import (
	"context"
	"errors"

	"authrecon/api/internal/localroutes"
	"authrecon/api/internal/service"
	"authrecon/api/internal/workroutes"
	"authrecon/internal/workspace"
)

// routeWorkspace opens the workspace for as long as the service runs, and adds its routes.
func routeWorkspace(s *service.Service) error {
	if s.Options.APIKey == "" && !s.Options.Personal {
		return errors.New("a shared workspace needs an API key, since whoever reaches it can change and delete decisions; " +
			"set AUTHRECON_API_KEY or give --api-key-file")
	}
	w, err := workspace.Open(context.Background(), s.Options.Workspace)
	if err != nil {
		return err
	}
	s.OnClose(w.Close)
	g := s.Engine.Group(service.WorkspacePath)
	localroutes.Route(g, s, w)
	return workroutes.Route(g, s, w)
}
