package service

import (
	"context"
	"fmt"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gin-gonic/gin"
	"golang.org/x/sync/errgroup"
)

const (
	// MaxBatch queries, or ids to extend, fit in one request.
	MaxBatch = 1000
	// MaxBodyBytes holds a full batch of long queries, URL-encoded.
	MaxBodyBytes    = 8 << 20
	defaultBulkJobs = 2
)

// pool is a kind of request with places of its own, so that no kind can crowd out another.
type pool struct {
	name   string
	Places int64
	Taken  atomic.Int64
	// Timeout bounds a whole request, and Patience each wait for the client.
	Timeout, Patience time.Duration
	retryAfter        time.Duration
}

// traffic sorts requests into pools by their route.
type traffic struct {
	Quick, Batch, Bulk, Transfer *pool
	routes                       map[string]routeLimits
}

type routeLimits struct {
	pool     *pool
	maxBytes int64
}

func newTraffic(bulkJobs int) traffic {
	const patience = 20 * time.Second
	return traffic{
		Quick: &pool{name: "quick", Places: 512, Timeout: 30 * time.Second, Patience: patience, retryAfter: time.Second},
		// OpenRefine gives up after 60 s without trying again, but does try again after a 503.
		Batch:    &pool{name: "batch", Places: 64, Timeout: 50 * time.Second, Patience: patience, retryAfter: 2 * time.Second},
		Bulk:     &pool{name: "bulk", Places: int64(bulkJobs), Timeout: 30 * time.Minute, Patience: patience, retryAfter: 10 * time.Second},
		Transfer: &pool{name: "transfer", Places: 64, Timeout: 30 * time.Minute, Patience: patience, retryAfter: 10 * time.Second},
		routes:   map[string]routeLimits{},
	}
}

// Batched marks a route whose requests hold many strings, and returns its path.
func (s *Service) Batched(path string) string {
	s.Traffic.routes[path] = routeLimits{s.Traffic.Batch, MaxBodyBytes}
	return path
}

// Bulk marks a route that takes a file of up to maxBytes and may work for minutes, and returns its path.
func (s *Service) Bulk(path string, maxBytes int64) string {
	s.Traffic.routes[path] = routeLimits{s.Traffic.Bulk, maxBytes}
	return path
}

// Transfer marks a route of the workspace that moves a file of up to maxBytes, or waits its turn, and
// returns its path. Both are below WorkspacePath.
func (s *Service) Transfer(path string, maxBytes int64) string {
	s.Traffic.routes[WorkspacePath+path] = routeLimits{s.Traffic.Transfer, maxBytes}
	return path
}

// BulkWorkers is the number of goroutines for one bulk job. It leaves a core for autocomplete.
func (s *Service) BulkWorkers() int { return max(cap(s.Cores)-1, 1) }

// admit holds a request to its pool's limits. One that finds no place is refused, not queued.
func (s *Service) admit(c *gin.Context) {
	if isHealthRoute(c) || c.FullPath() == metricsRoute {
		return
	}
	limits, marked := s.Traffic.routes[c.FullPath()]
	if !marked || AsksForManifest(c) {
		limits = routeLimits{s.Traffic.Quick, MaxBodyBytes}
	}
	if c.Request.ContentLength > limits.maxBytes {
		s.Fail(c, bodyTooLarge(limits.maxBytes))
		return
	}
	l := limits.pool
	if l.Taken.Add(1) > l.Places {
		l.Taken.Add(-1)
		c.Header("Retry-After", strconv.Itoa(int(l.retryAfter.Seconds())))
		s.Fail(c, StatusError{Status: http.StatusServiceUnavailable, Err: fmt.Errorf("the service is busy: it takes %d such requests at once; try again in %v", l.Places, l.retryAfter)})
		return
	}
	defer l.Taken.Add(-1)
	runPaced(c, limits)
}

func bodyTooLarge(limit int64) StatusError {
	size := fmt.Sprintf("%d bytes", limit)
	if limit >= 1<<20 {
		size = fmt.Sprintf("%d MB", limit>>20)
	}
	return StatusError{Status: http.StatusRequestEntityTooLarge, Err: fmt.Errorf("the request is larger than %s; send less at a time, or use the command line", size)}
}

// OverCores does n pieces of work in parallel, and stops at the first failure.
// All requests together run one piece a core and take turns piece by piece, so a
// small batch does not wait for a large one, nor autocomplete for a crowd of goroutines.
func (s *Service) OverCores(ctx context.Context, n int, work func(ctx context.Context, i int) error) error {
	if n == 1 { // handing it to another thread would take as long as a query
		return s.onCore(ctx, func() error { return work(ctx, 0) })
	}
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for range min(n, cap(s.Cores)) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				if err := s.onCore(ctx, func() error { return work(ctx, i) }); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (s *Service) onCore(ctx context.Context, work func() error) (err error) {
	s.Cores <- struct{}{}
	defer func() {
		<-s.Cores
		if p := recover(); p != nil {
			err = panicError{p, debug.Stack()}
		}
	}()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return work()
}

// AsksForManifest tells a request that shares its route with batches, but is none.
func AsksForManifest(c *gin.Context) bool {
	if c.Request.Method == http.MethodPost || !strings.HasPrefix(c.FullPath(), "/reconcile") {
		return false
	}
	query := c.Request.URL.Query()
	return !query.Has("queries") && !query.Has("query") && !query.Has("extend")
}
