package service

import (
	"context"
	"errors"
	"sync"
)

// lifetime holds the work that outlives a request.
type lifetime struct {
	ctx     context.Context //nolint:containedctx // it is the service's own, and no request's
	end     context.CancelFunc
	working sync.WaitGroup
	closers []func() error
}

// Background starts work that goes on after its request. Its context ends with Close.
func (s *Service) Background(work func(context.Context)) {
	s.life.working.Go(func() { work(s.life.ctx) })
}

// OnClose adds something to release once the background work has ended. It is called while routes are added.
func (s *Service) OnClose(release func() error) { s.life.closers = append(s.life.closers, release) }

// Close stops the background work and waits for it.
func (s *Service) Close() error {
	s.life.end()
	s.life.working.Wait()
	var failures []error
	for _, release := range s.life.closers {
		failures = append(failures, release())
	}
	s.life.closers = nil
	return errors.Join(failures...)
}
