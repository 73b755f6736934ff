// Package service is what every route shares: the store, and the guards on hosts, keys, load, pace and failure.
package service

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"runtime"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/index"
	"authrecon/reconcile"
)

// Options are those of api.Options.
type Options struct {
	BaseURL      string
	AllowedHosts []string
	APIKey       string
	MaxBulkJobs  int
	Policy       reconcile.Policy
	Version      string
	Logger       *slog.Logger
	Workspace    string
	Personal     bool
}

// Service is the handler, to whose Engine the protocols add their routes.
type Service struct {
	Store   *index.Store
	Options Options
	// Base is BaseURL, parsed; it is empty if there is none.
	Base    url.URL
	Traffic traffic
	// Cores has a place for each piece of a batch that is being worked on.
	Cores   chan struct{}
	metrics *serviceMetrics
	Engine  *gin.Engine
	Sites   Sites
	life    lifetime
	keyless map[string]func(*gin.Context) bool
}

// New sets up the guards and the routes for operations.
func New(store *index.Store, options Options) (*Service, error) {
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	base, err := parseBaseURL(options.BaseURL)
	if err := cmp.Or(err, checkAPIKey(options.APIKey)); err != nil {
		return nil, err
	}
	if options.MaxBulkJobs < 0 {
		return nil, fmt.Errorf("the number of jobs cannot be %d; give 1 or more", options.MaxBulkJobs)
	}
	gin.SetMode(gin.ReleaseMode)
	s := &Service{
		Store: store, Options: options, Base: base, Engine: gin.New(),
		Traffic: newTraffic(cmp.Or(options.MaxBulkJobs, defaultBulkJobs)),
		Cores:   make(chan struct{}, runtime.GOMAXPROCS(0)),
	}
	s.life.ctx, s.life.end = context.WithCancel(context.Background())
	s.metrics = newServiceMetrics(s)
	// Gin's redirects know nothing of the base URL, and believe a header that any client can send.
	s.Engine.RedirectTrailingSlash = false
	s.Engine.HandleMethodNotAllowed = true
	s.Engine.Use(s.observe, s.recoverPanic, s.checkHost, s.allowOrigins, s.checkKey, s.admit)
	s.Engine.NoRoute(s.noRoute)
	s.Engine.NoMethod(s.noMethod)
	s.routeOperations(&s.Engine.RouterGroup)
	return s, nil
}

// ServeHTTP takes off the base URL's path, where the proxy has not.
func (s *Service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if rest, ok := strings.CutPrefix(r.URL.Path, s.Base.Path); ok && s.Base.Path != "" && (rest == "" || rest[0] == '/') {
		r = r.Clone(r.Context())
		r.URL.Path, r.URL.RawPath = cmp.Or(rest, "/"), ""
	}
	s.Engine.ServeHTTP(w, r)
}

// WithView gives a handler one fixed set of snapshots, and answers its error.
func (s *Service) WithView(handle func(*gin.Context, *index.View) error) gin.HandlerFunc {
	return func(c *gin.Context) {
		view, err := s.Store.View()
		if err == nil {
			defer view.Close()
			explain := s.withholdLists(c, view)
			err = explain(handle(c, view))
		}
		if err != nil {
			s.Fail(c, err)
		}
	}
}

// BaseURL is the service's address as the client sees it, without a final slash.
// It holds no character that means anything in markup.
func (s *Service) BaseURL(c *gin.Context) string {
	switch {
	case s.Base.Host != "":
		return s.Base.String()
	case c.Request.TLS != nil:
		return "https://" + c.Request.Host
	}
	return "http://" + c.Request.Host
}

func parseBaseURL(text string) (url.URL, error) {
	if text == "" {
		return url.URL{}, nil
	}
	u, err := url.Parse(strings.TrimRight(text, "/"))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || !plainHost.MatchString(u.Host) ||
		u.User != nil || strings.ContainsAny(text, `?#'"<>&`) {
		return url.URL{}, fmt.Errorf("the base URL %q cannot be used; give one such as https://example.org/authrecon, with no query or password", text)
	}
	return *u, nil
}
