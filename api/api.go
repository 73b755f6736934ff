// Package api serves the Reconciliation API, the native API, other services' autocomplete
// protocols and the web page. It holds wire formats and no matching logic.
package api

import (
	"errors"
	"log/slog"
	"net/http"

	"authrecon/api/internal/native"
	"authrecon/api/internal/openrefine"
	"authrecon/api/internal/page"
	"authrecon/api/internal/protocols"
	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/reconcile"
)

// Options configure the service. The zero value is ready to use.
type Options struct {
	// BaseURL is the address by which clients reach the service, if not the one that they ask for.
	// If it has a path, routes answer both below that path and without it.
	BaseURL string
	// AllowedHosts are the host names that clients may ask for, beside BaseURL's,
	// localhost and IP addresses. With none, only connections over loopback are
	// held to those three.
	AllowedHosts []string
	// APIKey, if set, is required on every route but /healthz and /readyz.
	APIKey string
	// MaxBulkJobs is the number of files that may be cleaned at once; 0 means 2.
	MaxBulkJobs int
	Policy      reconcile.Policy
	Version     string
	// Logger gets refusals and failures, and at the debug level every request.
	Logger *slog.Logger
	// Workspace, if set, is the data folder in which collections, jobs and decisions are kept.
	// It needs an APIKey, unless the service is Personal. Without it the service keeps nothing.
	Workspace string
	// Personal is for a service that listens only to its user's own computer. The
	// library's own lists are then kept from the pages of other sites, unless the user allows them.
	Personal bool
}

// New returns the service's handler. The store must stay open while it is in use.
// The handler is also an io.Closer, which ends the jobs of a workspace and closes it.
func New(store *index.Store, options Options) (http.Handler, error) {
	s, err := service.New(store, service.Options(options))
	if err != nil {
		return nil, err
	}
	for _, route := range []func(*service.Service){openrefine.Route, native.Route, protocols.Route, page.Route} {
		route(s)
	}
	if options.Workspace != "" {
		if err := routeWorkspace(s); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	return s, nil
}
