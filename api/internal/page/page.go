// Package page serves the web page and the widget.
package page

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io/fs"
	"net/http"
	"path"
	"time"

	"authrecon/api/internal/service"
	"authrecon/internal/vocabulary"

	"github.com/gin-gonic/gin"
)

type server struct{ *service.Service }

// Route adds the routes.
func Route(to *service.Service) {
	s, r := server{to}, &to.Engine.RouterGroup
	s.routePage(r)
}

//go:embed web
var pageFiles embed.FS

var pageTemplate = template.Must(template.ParseFS(pageFiles, "web/index.html"))

// pageMediaTypes do not come from package mime, which on Windows believes the registry.
var pageMediaTypes = map[string]string{
	".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml",
}

// pagePolicy allows this service's own files and the import map, and forbids making markup from strings.
const pagePolicy = "default-src 'none'; script-src 'self' 'sha256-%s'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// routePage adds the web page, its files and the widget.
func (s server) routePage(r *gin.RouterGroup) {
	reading := []string{http.MethodGet, http.MethodHead}
	r.Match(reading, "/", s.page)
	for _, name := range append(Assets("*"), "widget.js") {
		body, err := pageFiles.ReadFile("web/" + name)
		if err != nil {
			panic(err) // the files are part of the binary
		}
		r.Match(reading, "/"+name, serveFixed(pageMediaTypes[path.Ext(name)], body))
	}
}

// Assets lists the page's files that fit a pattern.
func Assets(pattern string) []string {
	web, _ := fs.Sub(pageFiles, "web")
	names, _ := fs.Glob(web, "assets/"+pattern)
	return names
}

// serveFixed has browsers ask each time whether the body has changed, so that an upgrade shows at once.
func serveFixed(mediaType string, body []byte) gin.HandlerFunc {
	tag := `"` + digestOf(body) + `"`
	return func(c *gin.Context) {
		c.Header("Content-Type", mediaType)
		c.Header("Cache-Control", "no-cache")
		c.Header("ETag", tag)
		http.ServeContent(c.Writer, c.Request, "", time.Time{}, bytes.NewReader(body))
	}
}

func digestOf(body []byte) string {
	sum := sha256.Sum256(body)
	return base64.StdEncoding.EncodeToString(sum[:])
}

// pageData fills index.html.
type pageData struct {
	server server
	// ImportMap is a whole script element. It gives each module the API key, which an import does not pass on.
	ImportMap template.HTML
}

// Titles gives the page each publisher's authority with its title, as JSON.
func (pageData) Titles() (string, error) {
	titles := map[string]string{}
	for _, v := range vocabulary.Published {
		titles[v.Name] = v.Title
	}
	text, err := json.Marshal(titles)
	return string(text), err
}

// Workspace is "personal", "shared", or "" for a service that keeps nothing.
func (d pageData) Workspace() string {
	switch o := d.server.Options; {
	case o.Workspace == "":
		return ""
	case o.Personal:
		return "personal"
	}
	return "shared"
}

// Address is that of one of the service's files. Without a base path it is
// relative, and so is right below any prefix that a proxy takes off.
func (d pageData) Address(name string) string { return d.server.WithKey(d.unkeyed(name)) }

func (d pageData) unkeyed(name string) string {
	if d.server.Base.Path == "" {
		return "./" + name
	}
	return d.server.Base.EscapedPath() + "/" + name
}

func (s server) page(c *gin.Context) {
	data := pageData{server: s}
	imports := map[string]string{}
	for _, name := range Assets("*.js") {
		imports[data.unkeyed(name)] = data.Address(name)
	}
	var body bytes.Buffer
	importMap, err := json.Marshal(map[string]map[string]string{"imports": imports})
	if err == nil {
		data.ImportMap = template.HTML(`<script type="importmap">` + string(importMap) + `</script>`) //nolint:gosec // json.Marshal escapes markup
		err = pageTemplate.Execute(&body, data)
	}
	if err != nil {
		s.Fail(c, err)
		return
	}
	c.Header("Content-Security-Policy", fmt.Sprintf(pagePolicy, digestOf(importMap)))
	c.Header("Cache-Control", "no-cache")
	c.Data(http.StatusOK, "text/html; charset=utf-8", body.Bytes())
}
