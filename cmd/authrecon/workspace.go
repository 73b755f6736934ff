package main

import (
	"context"

	"authrecon/internal/workspace"
)

// openWorkspace makes the workspace if the data folder has none.
func (a *app) openWorkspace(ctx context.Context) (*workspace.Workspace, error) {
	dir, err := a.dataDir()
	if err != nil {
		return nil, err
	}
	return workspace.Open(ctx, dir)
}
