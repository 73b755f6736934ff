package service

import (
	"cmp"
	"log/slog"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"authrecon/index"
)

const metricsRoute = "/metrics"

func isHealthRoute(c *gin.Context) bool {
	return c.FullPath() == "/healthz" || c.FullPath() == "/readyz"
}

type healthReply struct {
	Status string `json:"status"`
	// Sample is true while only the starter set is served.
	Sample bool `json:"sample,omitempty"`
}

func (s *Service) routeOperations(r *gin.RouterGroup) {
	probes := []string{http.MethodGet, http.MethodHead}
	r.Match(probes, "/healthz", func(c *gin.Context) { c.JSON(http.StatusOK, healthReply{Status: "ok"}) })
	r.Match(probes, "/readyz", s.readiness)
	r.GET(metricsRoute, gin.WrapH(promhttp.HandlerFor(s.metrics.registry, promhttp.HandlerOpts{})))
}

// readiness says whether a query could be answered now.
func (s *Service) readiness(c *gin.Context) {
	view, err := s.Store.View()
	if err == nil {
		defer view.Close()
		_, err = view.Scope("")
	}
	if err != nil {
		s.Fail(c, StatusError{Status: http.StatusServiceUnavailable, Err: err})
		return
	}
	c.JSON(http.StatusOK, healthReply{Status: "ready", Sample: view.Sample()})
}

// observe counts and logs each request under its route's pattern. The address
// itself is never recorded: it may hold the API key, or what a user searched for.
func (s *Service) observe(c *gin.Context) {
	began := time.Now()
	defer func() {
		route, status, took := cmp.Or(c.FullPath(), "unknown"), c.Writer.Status(), time.Since(began)
		s.metrics.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
		s.metrics.seconds.WithLabelValues(route).Observe(took.Seconds())

		level, failure := slog.LevelDebug, c.Errors.Last()
		switch {
		case status == http.StatusInternalServerError, failure != nil && status < http.StatusBadRequest:
			level = slog.LevelError
		case failure != nil && c.FullPath() != "" && status != statusClientGone:
			level = slog.LevelWarn
		}
		if !s.Options.Logger.Enabled(c.Request.Context(), level) {
			return
		}
		attrs := []slog.Attr{
			slog.String("method", c.Request.Method), slog.String("route", route), slog.Int("status", status),
			slog.Float64("ms", float64(took.Microseconds())/1000), slog.String("client", c.RemoteIP()),
		}
		if failure != nil {
			attrs = append(attrs, slog.String("error", s.hideKey(failure.Error())))
		}
		s.Options.Logger.LogAttrs(c.Request.Context(), level, "request", attrs...)
	}()
	c.Next()
}

// hideKey is for messages that quote a request, in which the key may be misplaced.
// Routes fold some of what they quote to lower case.
func (s *Service) hideKey(message string) string {
	key := s.Options.APIKey
	if key == "" {
		return message
	}
	return strings.NewReplacer(key, "[key]", strings.ToLower(key), "[key]").Replace(message)
}

type serviceMetrics struct {
	registry *prometheus.Registry
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
	queries  *prometheus.CounterVec
}

func newServiceMetrics(s *Service) *serviceMetrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), storeCollector{s.Store})
	add := promauto.With(registry)
	add.NewGauge(prometheus.GaugeOpts{
		Name: "authrecon_build_info", Help: "The release, as a label.", ConstLabels: prometheus.Labels{"version": s.Options.Version},
	}).Set(1)
	for _, l := range []*pool{s.Traffic.Quick, s.Traffic.Batch, s.Traffic.Bulk, s.Traffic.Transfer} {
		add.NewGaugeFunc(prometheus.GaugeOpts{
			Name: "authrecon_requests_in_flight", Help: "Requests being worked on.", ConstLabels: prometheus.Labels{"lane": l.name},
		}, func() float64 { return float64(l.Taken.Load()) })
	}
	return &serviceMetrics{
		registry: registry,
		requests: add.NewCounterVec(prometheus.CounterOpts{
			Name: "authrecon_http_requests_total", Help: "Requests answered.",
		}, []string{"route", "status"}),
		seconds: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "authrecon_http_request_duration_seconds", Help: "Time to answer a request.",
			Buckets: []float64{.001, .0025, .005, .01, .02, .05, .1, .25, 1, 5, 30, 300},
		}, []string{"route"}),
		queries: add.NewCounterVec(prometheus.CounterOpts{
			Name: "authrecon_queries_total", Help: "Reconciliation queries answered.",
		}, []string{"outcome"}),
	}
}

// CountQuery counts one of OpenRefine's queries by its outcome.
func (s *Service) CountQuery(unusable, found, matched bool) {
	outcome := "candidates"
	switch {
	case unusable:
		outcome = "unusable"
	case !found:
		outcome = "none"
	case matched:
		outcome = "match"
	}
	s.metrics.queries.WithLabelValues(outcome).Inc()
}

var (
	recordsMetric = prometheus.NewDesc("authrecon_records", "Records in service.", []string{"authority"}, nil)
	loadedMetric  = prometheus.NewDesc("authrecon_snapshot_loaded_timestamp_seconds", "When the snapshot in service was loaded.", []string{"authority"}, nil)
	sampleMetric  = prometheus.NewDesc("authrecon_sample", "1 while only the starter set is served.", nil, nil)
)

// storeCollector reports the snapshots that are live at each scrape.
type storeCollector struct{ store *index.Store }

func (storeCollector) Describe(out chan<- *prometheus.Desc) {
	out <- recordsMetric
	out <- loadedMetric
	out <- sampleMetric
}

func (c storeCollector) Collect(out chan<- prometheus.Metric) {
	view, err := c.store.View()
	if err != nil {
		out <- prometheus.NewInvalidMetric(recordsMetric, err)
		return
	}
	defer view.Close()
	sample := 0.0
	if view.Sample() {
		sample = 1
	}
	out <- prometheus.MustNewConstMetric(sampleMetric, prometheus.GaugeValue, sample)
	for _, snapshot := range view.Snapshots() {
		m := snapshot.Manifest()
		out <- prometheus.MustNewConstMetric(recordsMetric, prometheus.GaugeValue, float64(m.Records), string(m.Authority))
		if !m.Loaded.IsZero() {
			out <- prometheus.MustNewConstMetric(loadedMetric, prometheus.GaugeValue, float64(m.Loaded.Unix()), string(m.Authority))
		}
	}
}
