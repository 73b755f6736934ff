package fetch

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"time"
)

const (
	// shortTries is for small requests, and longTries for a download, in which more is invested.
	shortTries = 4
	longTries  = 8

	firstWait      = 2 * time.Second
	longestBackoff = time.Minute
	// longestWait is the most that a server can ask for and still be waited for.
	longestWait = 15 * time.Minute
)

var errLongWait = errors.New("try again later")

// permanent marks a failure that another try would not mend.
type permanent struct{ error }

func (p permanent) Unwrap() error { return p.error }

// advanced marks a failure after new ground was gained, which starts the count of tries afresh.
type advanced struct{ error }

func (a advanced) Unwrap() error { return a.error }

// statusError is an unwanted answer from a server.
type statusError struct {
	code       int
	retryAfter time.Duration
}

func (c *Client) statusError(code int, header http.Header) statusError {
	e, value := statusError{code: code}, header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		e.retryAfter = time.Duration(seconds) * time.Second
	} else if date, err := http.ParseTime(value); err == nil {
		e.retryAfter = date.Sub(c.clock.now())
	}
	return e
}

func (e statusError) Error() string {
	return fmt.Sprintf("the server answered %d %s", e.code, http.StatusText(e.code))
}

func (e statusError) passing() bool {
	return e.code == http.StatusTooManyRequests || e.code == http.StatusRequestTimeout || e.code >= 500
}

func hasStatus(err error, codes ...int) bool {
	status, ok := errors.AsType[statusError](err)
	return ok && slices.Contains(codes, status.code)
}

// retry runs attempt until it succeeds, waiting twice as long after each failure, or as long as the server asks.
func (c *Client) retry(ctx context.Context, tries int, attempt func() error) error {
	for failures := 1; ; failures++ {
		err := attempt()
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if wrapped, ok := errors.AsType[*url.Error](err); ok {
			err = wrapped.Err // the caller names the address
		}
		if _, ok := errors.AsType[advanced](err); ok {
			failures = 1
		}
		status, _ := errors.AsType[statusError](err)
		switch {
		case !mayPass(err):
			return err
		case status.retryAfter > longestWait:
			return fmt.Errorf("%w and asks for a pause of %s; %w", err, status.retryAfter.Round(time.Minute), errLongWait)
		case failures >= tries:
			return fmt.Errorf("%w (tried %d times); %s", err, tries, advice(err))
		}
		wait := max(status.retryAfter, min(c.firstWait()<<(failures-1), longestBackoff))
		c.notice("Trying again in %s: %s.", wait.Round(time.Second), plainly(err))
		if err := c.clock.sleep(ctx, wait); err != nil {
			return err
		}
	}
}

// firstWait is shorter only for a user who has asked for hardly any pause, as with a mirror on the same machine.
func (c *Client) firstWait() time.Duration {
	if c.options.Pause > 0 {
		return min(firstWait, 100*c.options.Pause)
	}
	return firstWait
}

func mayPass(err error) bool {
	_, final := errors.AsType[permanent](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	status, answered := errors.AsType[statusError](err)
	return !final && !untrusted && (!answered || status.passing())
}

func advice(err error) string {
	if _, ok := errors.AsType[*net.OpError](err); ok {
		return "check the connection, and set HTTPS_PROXY if your network needs a proxy"
	}
	return "try again later"
}

func plainly(err error) string {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return "the connection broke off"
	}
	return err.Error()
}

// clock lets tests pass the time without spending it.
type clock interface {
	now() time.Time
	sleep(ctx context.Context, d time.Duration) error
}

type systemClock struct{}

func (systemClock) now() time.Time { return time.Now() }

func (systemClock) sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
	return context.Cause(ctx)
}
