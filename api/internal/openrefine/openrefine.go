// Package openrefine speaks the Reconciliation API.
package openrefine

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile"
)

type server struct{ *service.Service }

// Route adds the routes.
func Route(to *service.Service) {
	s, r := server{to}, &to.Engine.RouterGroup
	s.routeReconcile(r)
}

// routeReconcile adds the Reconciliation API, versions 0.1 and 0.2.
func (s server) routeReconcile(r *gin.RouterGroup) {
	for _, root := range []string{"/reconcile", "/reconcile/:authority"} {
		// A redirect between the two spellings would turn OpenRefine's POST into a GET.
		for _, path := range []string{root, root + "/"} {
			r.Match([]string{http.MethodGet, http.MethodHead, http.MethodPost}, s.Batched(path), s.atEndpoint(s.reconcileRoot))
		}
		r.GET(root+"/suggest/entity", s.atEndpoint(protocolSuggestEntities))
		r.GET(root+"/suggest/type", s.atEndpoint(protocolSuggestTypes))
		r.GET(root+"/suggest/property", s.atEndpoint(protocolSuggestProperties))
		r.GET(root+"/extend/propose", s.atEndpoint(proposeProperties))
		r.GET(root+"/preview/*id", s.atEndpoint(s.previewPage(previewSize)))
		r.GET(root+"/view/*id", s.atEndpoint(s.previewPage(fullPageSize)))
		s.WithoutKey(root+"/view/*id", leadToPublisher)
		r.GET(root+"/flyout/*id", s.atEndpoint(s.flyout))
	}
}

// idOf is the rest of the path, which may be a URI. A proxy may have merged its two slashes.
func idOf(c *gin.Context) string {
	return mergedSlashes.ReplaceAllString(strings.TrimPrefix(c.Param("id"), "/"), "$1//$2")
}

var mergedSlashes = regexp.MustCompile(`^(https?:)/([^/])`)

func (s server) flyout(c *gin.Context, e endpoint) error {
	switch kind, id, _ := strings.Cut(idOf(c), "/"); kind {
	case "type":
		return flyoutAmong(c, id, protocolTypes())
	case "property":
		return flyoutAmong(c, id, protocolProperties())
	}
	return s.entityFlyout(c, e)
}

// endpoint is the service that a request is for: one authority's, or that of all.
type endpoint struct {
	view *index.View
	// authority is "" for all.
	authority authorities.Authority
}

func (e endpoint) scope() []authorities.Authority {
	if e.authority == "" {
		return nil
	}
	return []authorities.Authority{e.authority}
}

// path is the route below which the endpoint's sub-services lie.
func (e endpoint) path() string {
	switch name := string(e.authority); name {
	case "":
		return "/reconcile"
	case "suggest", "extend", "preview", "view", "flyout":
		// In capitals, a local list of such a name is not hidden by the sub-service.
		return "/reconcile/" + strings.ToUpper(name)
	default:
		return "/reconcile/" + url.PathEscape(name)
	}
}

// atEndpoint refuses a request for an authority that is not loaded.
func (s server) atEndpoint(handle func(*gin.Context, endpoint) error) gin.HandlerFunc {
	return s.WithView(func(c *gin.Context, view *index.View) error {
		e := endpoint{view, authorities.Authority(strings.ToLower(c.Param("authority")))}
		if _, err := view.Scope(e.authority); err != nil {
			return err
		}
		return handle(c, e)
	})
}

func (s server) reconcileRoot(c *gin.Context, e endpoint) error {
	if err := readForm(c.Request); err != nil {
		return err
	}
	switch form := c.Request.Form; {
	case form.Has("queries"):
		answers, err := s.answerBatch(c.Request.Context(), e, form.Get("queries"))
		if err != nil {
			return err
		}
		return service.ReplyEncoded(c, answers)
	case form.Has("query"):
		return s.reconcileOne(c, e, form.Get("query"))
	case form.Has("extend"):
		table, err := s.extend(c.Request.Context(), e, form.Get("extend"))
		if err != nil {
			return err
		}
		return service.ReplyJSONP(c, table)
	case service.AsksForManifest(c):
		c.Header("Cache-Control", "no-store") // it holds the host that was asked for, and the key
		return service.ReplyJSONP(c, s.manifestOf(c, e))
	}
	return service.StatusError{Status: http.StatusBadRequest, Err: errors.New(
		`send a form with the field queries or extend, as in: curl --data-urlencode 'queries={"q0":{"query":"Mark Twain"}}'`)}
}

// reconcileOne answers the form that came before batches: one query, as text or as an object.
func (s server) reconcileOne(c *gin.Context, e endpoint, query string) error {
	if !strings.HasPrefix(query, "{") {
		text, err := json.Marshal(query)
		if err != nil {
			return err
		}
		query = `{"query":` + string(text) + `}`
	}
	answer, err := answerQuery(c.Request.Context(), reconcile.New(e.view, s.Options.Policy), e.scope(), []byte(query))
	if err != nil {
		return err
	}
	return service.ReplyJSONP(c, answer)
}

// readForm fills r.Form from the query string and from a form of either encoding.
func readForm(r *http.Request) error {
	err := r.ParseForm()
	if err == nil {
		if err = r.ParseMultipartForm(service.MaxBodyBytes); errors.Is(err, http.ErrNotMultipart) {
			return nil
		}
	}
	if err != nil {
		return service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("the form cannot be read (%w); URL-encode its values", err)}
	}
	return nil
}

// unreadableField is the error for a form field that is not the JSON it should be.
func unreadableField(field, example string, cause error) error {
	where := ""
	if syntax, ok := errors.AsType[*json.SyntaxError](cause); ok {
		where = fmt.Sprintf(" (at byte %d: %v)", syntax.Offset, syntax)
	}
	return service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("%s cannot be read%s; it must be JSON such as %s", field, where, example)}
}
