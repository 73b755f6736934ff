package service

import (
	"errors"
	"net/http"
	"net/url"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/internal/workspace"
)

// WorkspacePath is the start of every route that reads or changes the workspace.
const WorkspacePath = "/v1/workspace"

// personHeader names who is at work, URL-encoded. It is a signature, and proves nothing.
const personHeader = "X-Authrecon-Name"

// Person is the name to record with a request's changes. It may be "" in a shared workspace.
func Person(c *gin.Context) string { return c.GetString(personHeader) }

// keepToOwnPage refuses a browser's request from any other origin, and allows none to read the reply.
func (s *Service) keepToOwnPage(c *gin.Context) {
	c.Header("Cache-Control", "no-store")
	c.Header("Cross-Origin-Resource-Policy", "same-origin")
	if !s.isOwnPage(c.Request) {
		s.Fail(c, StatusError{Status: http.StatusForbidden, Err: errors.New("the workspace can be used only from authrecon's own page")})
		return
	}
	name, _ := url.PathUnescape(c.GetHeader(personHeader)) // one that cannot be read is none
	if name = workspace.TidyName(name); name == "" && s.Options.Personal {
		name = workspace.LocalPerson()
	}
	c.Set(personHeader, name)
}

// isOwnPage is true too of a program that is no browser, and of an address that the user typed.
func (s *Service) isOwnPage(r *http.Request) bool {
	if site := r.Header.Get("Sec-Fetch-Site"); site != "" {
		return site == "same-origin" || site == "none"
	}
	// Browsers send no Sec-Fetch-Site over plain HTTP to another computer.
	origin := r.Header.Get("Origin")
	_, host, _ := strings.Cut(origin, "://")
	return origin == "" || host != "" && (strings.EqualFold(host, r.Host) || strings.EqualFold(host, s.Base.Host))
}
