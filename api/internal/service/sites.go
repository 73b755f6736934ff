package service

import (
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/gin-gonic/gin"

	"authrecon/index"
)

// Sites are the other sites whose pages call a personal service. Only those that the user allows see the library's own lists.
type Sites struct {
	mu              sync.Mutex
	allowed, asking []string
}

// Allow sets the sites that may see the lists.
func (s *Sites) Allow(origins []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.allowed = origins
}

// Asking are the last few that were answered without the lists, for the user to allow.
func (s *Sites) Asking() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(append([]string{}, s.asking...), func(origin string) bool { return slices.Contains(s.allowed, origin) })
}

func (s *Sites) allows(origin string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Contains(s.allowed, origin)
}

func (s *Sites) note(origin string) {
	const most = 10
	s.mu.Lock()
	defer s.mu.Unlock()
	if origin != "" && !slices.Contains(s.asking, origin) {
		s.asking = append(s.asking[max(len(s.asking)-most+1, 0):], origin)
	}
}

// OriginOf is the origin of a web address as a browser writes it, or "".
func OriginOf(address string) string {
	u, err := url.Parse(strings.TrimSpace(address))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || !plainHost.MatchString(u.Host) {
		return ""
	}
	usualPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	return u.Scheme + "://" + strings.TrimSuffix(strings.ToLower(u.Host), usualPort)
}

// stranger reports whether a personal service's request is from the page of a site that may not see the lists, and gives its origin if
// that is known. Pages that this computer serves, as OpenRefine's is, may: their programs could read the data folder anyway.
func (s *Service) stranger(r *http.Request) (origin string, is bool) {
	if !s.Options.Personal {
		return "", false
	}
	site, given := r.Header.Get("Sec-Fetch-Site"), r.Header.Get("Origin")
	if given == "" { // a script element, as in JSONP, sends none
		given = r.Header.Get("Referer")
	}
	// What the user follows a link to is shown to the user, and not to the page that had the link.
	followed := r.Header.Get("Sec-Fetch-Dest") == "document" && r.Method == http.MethodGet
	if followed || given == "" && site != "cross-site" {
		return "", false
	}
	origin = OriginOf(given)
	_, host, _ := strings.Cut(origin, "://")
	name := hostName(host)
	address, _ := netip.ParseAddr(name)
	return origin, name != "localhost" && !address.IsLoopback() && !s.Sites.allows(origin)
}

// withholdLists takes the library's own lists out of a stranger's view. It gives a function that explains an error which that may have caused.
func (s *Service) withholdLists(c *gin.Context, view *index.View) (explain func(error) error) {
	if s.Options.Personal {
		c.Header("Vary", "Origin, Referer, Sec-Fetch-Site")
	}
	origin, isStranger := s.stranger(c.Request)
	if !isStranger || !view.HideLists() {
		return func(err error) error { return err }
	}
	s.Sites.note(origin)
	c.Header("X-Authrecon-Withheld", "lists")
	return func(err error) error {
		if errors.Is(err, index.ErrNotLoaded) {
			return StatusError{Status: http.StatusForbidden, Err: fmt.Errorf("%w; if it is one of the library's own lists, allow this site under Connect on authrecon's page", err)}
		}
		return err
	}
}
