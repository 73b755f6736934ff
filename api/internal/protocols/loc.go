// Package protocols speaks the autocomplete protocols of LC, FAST, VIAF and Questioning Authority.
package protocols

import (
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/internal/vocabulary"
	"authrecon/internal/wire"
	"authrecon/reconcile/suggest"
)

type server struct{ *service.Service }

// Route adds the routes.
func Route(to *service.Service) {
	s, r := server{to}, &to.Engine.RouterGroup
	s.routeLOC(r)
	s.routeFAST(r)
	s.routeVIAF(r)
	s.routeQA(r)
}

// locScheme is a directory of id.loc.gov, and the authorities that lie in it.
type locScheme struct {
	path        string
	authorities []authorities.Authority
}

// locSchemes are each vocabulary's own directory, then those above them.
var locSchemes, locEverything = func() (schemes []locScheme, all locScheme) {
	above := locScheme{path: "/authorities"}
	for _, a := range authorities.Published() {
		if path := vocabulary.Of(a).LCPath(); path != "" {
			if schemes = append(schemes, locScheme{path, []authorities.Authority{a}}); vocabulary.Of(a).OnRequest {
				continue
			}
			if all.authorities = append(all.authorities, a); strings.HasPrefix(path, above.path) {
				above.authorities = append(above.authorities, a)
			}
		}
	}
	return append(schemes, above, all), all
}()

// routeLOC adds, below /loc, the look-up services of id.loc.gov.
func (s server) routeLOC(r *gin.RouterGroup) {
	reading := []string{http.MethodGet, http.MethodHead}
	for _, scheme := range locSchemes {
		root := "/loc" + scheme.path
		for _, slash := range []string{"", "/"} {
			r.GET(root+"/suggest"+slash, s.WithView(scheme.suggest))
			r.GET(root+"/suggest2"+slash, s.WithView(scheme.suggest2))
		}
		r.Match(reading, root+"/label/*text", s.WithView(func(c *gin.Context, view *index.View) error {
			return s.locLabel(c, view, scheme)
		}))
		if len(scheme.authorities) == 1 {
			r.Match(reading, root+"/:id", s.WithView(scheme.record))
		}
	}
	r.GET("/loc/search", s.WithView(s.locSearch))
	r.GET("/loc/search/", s.WithView(s.locSearch))
}

// loaded is the scheme's authorities that the view holds. If it holds none it is
// all of them, so that the search fails and says why.
func (scheme locScheme) loaded(view *index.View) []authorities.Authority {
	held := slices.DeleteFunc(slices.Clone(scheme.authorities), func(a authorities.Authority) bool { return view.Snapshot(a) == nil })
	if len(held) == 0 {
		return scheme.authorities
	}
	return held
}

// locPath is a record's address without the host: /authorities/names/n79021164.
func locPath(r *authorities.Record) string { return strings.TrimPrefix(r.URI(), "http://id.loc.gov") }

// locLabel is the known-label look-up. It leads to the record here and not at LC,
// so that a client that follows redirects needs no other host.
func (s server) locLabel(c *gin.Context, view *index.View, scheme locScheme) error {
	item, err := suggest.Label(c.Request.Context(), view, strings.TrimPrefix(c.Param("text"), "/"), scheme.loaded(view)...)
	switch {
	case errors.Is(err, index.ErrNotLoaded):
		// On this route 404 is an answer: "no such heading".
		return service.StatusError{Status: http.StatusServiceUnavailable, Err: err}
	case err != nil:
		return err
	case item == nil:
		return service.StatusError{Status: http.StatusNotFound, Err: errors.New("no heading, variant or cancelled form has this label")}
	}
	setLOCHeaders(c, item.Record)
	c.Header("Location", s.WithKey(s.BaseURL(c)+"/loc"+locPath(item.Record)))
	c.Status(http.StatusFound)
	return nil
}

func (scheme locScheme) record(c *gin.Context, view *index.View) error {
	a := scheme.authorities[0]
	if _, err := view.Scope(a); err != nil {
		return err
	}
	id, asMARC := strings.CutSuffix(c.Param("id"), ".marcxml.xml")
	entity, err := wire.Entity(view, a, id)
	if err != nil {
		return err
	}
	if entity == nil || entity.Record == nil || entity.Authority != a {
		return service.StatusError{Status: http.StatusNotFound, Err: fmt.Errorf("%s has no record %.80q; give the id alone, or with .marcxml.xml, since RDF is not served", a.Title(), c.Param("id"))}
	}
	setLOCHeaders(c, entity.Record)
	if asMARC {
		record, err := wire.BriefRecord(view, entity.Record, marc.XML)
		if errors.Is(err, wire.ErrUncoded) {
			return service.StatusError{Status: http.StatusNotFound, Err: err}
		} else if err == nil {
			c.Data(http.StatusOK, "application/marcxml+xml; charset=utf-8", append([]byte(xml.Header), record...))
		}
		return err
	}
	reply, err := wire.RecordOf(view, entity)
	if err != nil {
		return err
	}
	return service.ReplyJSONP(c, reply)
}

// setLOCHeaders gives the label twice, because browsers read a header as Latin-1.
func setLOCHeaders(c *gin.Context, r *authorities.Record) {
	c.Header("X-URI", r.URI())
	c.Header("X-PrefLabel", strings.Join(strings.FieldsFunc(r.Heading, unicode.IsControl), " "))
	c.Header("X-PrefLabel-Encoded", url.PathEscape(r.Heading))
}

// knownTotal stands in for the number of hits, which is never counted: those up
// to this page, and one more if there is a next page. Clients can page by it.
func knownTotal(offset int, found suggest.Results) int {
	switch {
	case len(found.Items) == 0:
		return 0
	case found.More:
		return offset + len(found.Items) + 1
	}
	return offset + len(found.Items)
}

// pageSize is the number of hits that a client's wish comes to.
func pageSize(wish, usual int) int {
	if wish <= 0 {
		return usual
	}
	return min(wish, suggest.MaxLimit)
}
