package service

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"
)

// plainHost is a name or an IP address with an optional port. The Host header is
// echoed in manifests and pages, so nothing else may pass.
var plainHost = regexp.MustCompile(`^(?:[\w.-]{1,253}|\[[0-9A-Fa-f:.]{2,45}\])(?::\d{1,5})?$`)

// checkHost stops DNS rebinding, in which a web page points its own name at this computer.
func (s *Service) checkHost(c *gin.Context) {
	r := c.Request
	if isHealthRoute(c) {
		return
	}
	if !plainHost.MatchString(r.Host) {
		s.Fail(c, StatusError{Status: http.StatusBadRequest, Err: errors.New("the Host header is not a host name")})
		return
	}
	local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	guarded := len(s.Options.AllowedHosts) > 0 || local != nil && local.IP.IsLoopback()
	if name := hostName(r.Host); guarded && !s.answersTo(name) {
		s.Fail(c, StatusError{Status: http.StatusForbidden, Err: fmt.Errorf("this service does not answer to the name %[1]s; use localhost, or start it with --base-url or --allow-host %[1]s", name)})
	}
}

func hostName(host string) string {
	return strings.ToLower(strings.TrimSuffix((&url.URL{Host: host}).Hostname(), "."))
}

func (s *Service) answersTo(name string) bool {
	if _, err := netip.ParseAddr(name); err == nil {
		return true
	}
	return name == "localhost" || strings.HasSuffix(name, ".localhost") || name != "" && name == hostName(s.Base.Host) ||
		slices.ContainsFunc(s.Options.AllowedHosts, func(allowed string) bool { return hostName(allowed) == name })
}

// allowOrigins lets any page call any route but the workspace's, as the Reconciliation API requires.
// No cookie is ever read, so a page gains nothing from its visitor's browser but reach.
func (s *Service) allowOrigins(c *gin.Context) {
	header := c.Writer.Header()
	header.Set("X-Content-Type-Options", "nosniff")
	// A page's address may hold the API key.
	header.Set("Referrer-Policy", "no-referrer")
	if strings.HasPrefix(c.Request.URL.Path, WorkspacePath) {
		s.keepToOwnPage(c)
		return
	}
	if _, isStranger := s.stranger(c.Request); isStranger && c.FullPath() == metricsRoute { // it names the library's lists
		s.Fail(c, StatusError{Status: http.StatusForbidden, Err: errors.New("the metrics are not for other sites")})
		return
	}
	header.Set("Access-Control-Allow-Origin", "*")
	header.Set("Access-Control-Expose-Headers", "*")
	if c.Request.Method == http.MethodOptions {
		header.Set("Access-Control-Allow-Methods", "GET, POST, OPTIONS")
		header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type, X-API-Key, *")
		header.Set("Access-Control-Max-Age", "86400")
		c.AbortWithStatus(http.StatusNoContent)
	}
}

const (
	// KeyParameter carries the API key where no header can.
	KeyParameter = "api_key"
	keyHeader    = "X-API-Key"
)

// usableKey needs no escaping, which OpenRefine would apply twice to a manifest's addresses.
var usableKey = regexp.MustCompile(`^[\w.~-]{1,256}$`)

func checkAPIKey(key string) error {
	if key != "" && !usableKey.MatchString(key) {
		return errors.New(`the API key may have up to 256 letters, digits and the signs - _ . ~; make one with "openssl rand -hex 16"`)
	}
	return nil
}

func (s *Service) checkKey(c *gin.Context) {
	if s.Options.APIKey == "" || isHealthRoute(c) {
		return
	}
	scheme, bearer, _ := strings.Cut(c.GetHeader("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		bearer = ""
	}
	// Some clients append "?..." to an address that already has a query.
	inQuery, _, _ := strings.Cut(c.Query(KeyParameter), "?")
	want := sha256.Sum256([]byte(s.Options.APIKey))
	for _, given := range []string{c.GetHeader(keyHeader), bearer, inQuery} {
		if got := sha256.Sum256([]byte(given)); subtle.ConstantTimeCompare(got[:], want[:]) == 1 {
			return
		}
	}
	if answer := s.keyless[c.FullPath()]; answer != nil && answer(c) {
		c.Abort()
		return
	}
	c.Header("WWW-Authenticate", `Bearer realm="authrecon"`)
	s.Fail(c, StatusError{Status: http.StatusUnauthorized, Err: fmt.Errorf("this service needs its API key; add ?%s=KEY to the address, or send the header %s", KeyParameter, keyHeader)})
}

// WithoutKey lets answer reply to a request for the route that lacks the key. It reports whether it has, and must not read the store.
func (s *Service) WithoutKey(route string, answer func(*gin.Context) bool) {
	if s.keyless == nil {
		s.keyless = map[string]func(*gin.Context) bool{}
	}
	s.keyless[route] = answer
}

// WithKey adds the API key, if there is one, to an address that a browser will
// follow. A request that reaches a handler has already shown that it knows the key.
func (s *Service) WithKey(address string) string {
	switch {
	case s.Options.APIKey == "":
		return address
	case strings.Contains(address, "?"):
		return address + "&" + KeyParameter + "=" + s.Options.APIKey
	}
	return address + "?" + KeyParameter + "=" + s.Options.APIKey
}
