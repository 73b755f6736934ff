// Package native is the API below /v1, which openapi.yaml describes.
package native

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
)

type server struct{ *service.Service }

// Route adds the routes.
func Route(to *service.Service) {
	s, r := server{to}, &to.Engine.RouterGroup
	s.routeNative(r)
	s.routeCheck(r)
	s.routeClean(r)
	s.routeChanges(r)
	s.routeOpenAPI(r)
}

// routeNative adds the reading routes of the native API. openapi.yaml describes them.
func (s server) routeNative(r *gin.RouterGroup) {
	r.GET("/v1/suggest", s.WithView(nativeSuggest))
	r.GET("/v1/match", s.WithView(s.nativeMatch))
	r.GET("/v1/browse", s.WithView(nativeBrowse))
	r.GET("/v1/records/*id", s.WithView(nativeRecordByID))
	r.GET("/v1/status", s.WithView(s.nativeStatus))
}

// nativeSearch holds the parameters that suggest and match share.
type nativeSearch struct {
	text        string
	authorities []authorities.Authority
	types       []authorities.Type
	limit       int
}

func readNativeSearch(c *gin.Context) (nativeSearch, error) {
	text, given := c.GetQuery("q")
	if !given {
		return nativeSearch{}, service.StatusError{Status: http.StatusBadRequest, Err: errors.New("the parameter q is missing; add ?q=TEXT, URL-encoded")}
	}
	search := nativeSearch{text: text}
	for _, name := range service.ListParameter(c, "authority") {
		search.authorities = append(search.authorities, authorities.Authority(strings.ToLower(name)))
	}
	for _, name := range service.ListParameter(c, "type") {
		t, err := authorities.ParseType(name)
		if err != nil {
			return search, service.StatusError{Status: http.StatusBadRequest, Err: err}
		}
		search.types = append(search.types, t)
	}
	var err error
	search.limit, err = numberParameter(c, "limit")
	return search, err
}

// numberParameter is 0 if the parameter is missing or empty.
func numberParameter(c *gin.Context, name string) (int, error) {
	text := strings.TrimSpace(c.Query(name))
	if text == "" {
		return 0, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("%s must be a whole number, such as 10", name)}
	}
	return n, nil
}
