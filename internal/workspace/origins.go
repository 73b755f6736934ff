package workspace

import "context"

// AllowedOrigins are the sites whose pages may read the library's own lists from a personal service.
func (w *Workspace) AllowedOrigins(ctx context.Context) ([]string, error) {
	return list(ctx, w, scanOne[string], "SELECT origin FROM allowed_origins ORDER BY origin")
}

// AllowOrigin adds a site to them, or takes it away.
func (w *Workspace) AllowOrigin(ctx context.Context, origin string, allowed bool) error {
	if allowed {
		return w.change(ctx, "INSERT OR IGNORE INTO allowed_origins VALUES (?)", origin)
	}
	return w.change(ctx, "DELETE FROM allowed_origins WHERE origin = ?", origin)
}
