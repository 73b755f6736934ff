package protocols

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/reconcile/suggest"
)

const locSearchPageSize = 20

// locSearch is id.loc.gov's /search/, as Atom or as Atom's elements in nested arrays.
func (s server) locSearch(c *gin.Context, view *index.View) error {
	format := strings.ToLower(c.DefaultQuery("format", "json"))
	if format != "json" && format != "atom" {
		return service.StatusError{Status: http.StatusBadRequest, Err: errors.New("the format must be json or atom")}
	}
	request, err := readLOCSearch(c, view)
	if err != nil {
		return err
	}
	found, err := suggest.Complete(c.Request.Context(), view, request)
	if err != nil {
		return err
	}
	feed := s.locFeed(c, view, request, found)
	if format == "json" {
		return service.ReplyJSONP(c, feed)
	}
	body, err := xml.Marshal(feed)
	if err != nil {
		return err
	}
	c.Data(http.StatusOK, "application/atom+xml; charset=utf-8", append([]byte(xml.Header), body...))
	return nil
}

// readLOCSearch sorts the words of every q into constraints and text.
func readLOCSearch(c *gin.Context, view *index.View) (suggest.Request, error) {
	request := suggest.Request{
		Mode: suggest.Keyword, Offset: max(service.ProtocolNumber(c.Query("start"))-1, 0), Limit: pageSize(service.ProtocolNumber(c.Query("count")), locSearchPageSize),
	}
	var words, classes, collections []string
	for word := range strings.FieldsSeq(strings.Join(c.QueryArray("q"), " ")) {
		switch constraint, value, _ := strings.Cut(word, ":"); {
		case value != "" && (constraint == "cs" || constraint == "scheme"), schemeAt(word) >= 0:
			i := schemeAt(word)
			if i < 0 {
				return request, service.StatusError{Status: http.StatusNotFound, Err: fmt.Errorf("the scheme %.120q is not served; use LC's names, subjects, genreForms or graphicMaterials", value)}
			}
			request.Authorities = append(request.Authorities, locSchemes[i].loaded(view)...)
		case value != "" && constraint == "rdftype":
			classes = append(classes, value)
		case value != "" && constraint == "memberOf":
			collections = append(collections, value)
		case value != "" && constraint == "aLabel":
			request.HeadingsOnly, words = true, append(words, value)
		default:
			words = append(words, word)
		}
	}
	if request.Authorities == nil {
		request.Authorities = locEverything.loaded(view)
	}
	request.Text = strings.NewReplacer("*", "", `"`, "").Replace(strings.Join(words, " "))
	err := narrow(&request, classes, collections)
	return request, err
}

// schemeAt finds a scheme by its address at LC or, from a client whose host was replaced everywhere, here.
func schemeAt(address string) int {
	return slices.IndexFunc(locSchemes, func(scheme locScheme) bool {
		site, ok := strings.CutSuffix(strings.TrimRight(address, "/"), scheme.path)
		return ok && scheme.path != "" && strings.Contains(site, "://") && (strings.HasSuffix(site, "://id.loc.gov") || strings.HasSuffix(site, "/loc"))
	})
}

// locFeed keeps LC's order of elements, because clients read them by position.
func (s server) locFeed(c *gin.Context, view *index.View, request suggest.Request, found suggest.Results) locElement {
	pageLink := func(rel string, offset int) locElement {
		query := c.Request.URL.Query()
		query.Del("callback")
		query.Set("start", strconv.Itoa(offset+1))
		return locLink(rel, s.BaseURL(c)+"/loc/search/?"+query.Encode())
	}
	now := time.Now()
	parts := []locElement{{name: "atom:title", text: "authrecon: Search Results"}, pageLink("self", request.Offset)}
	if found.More {
		parts = append(parts, pageLink("next", request.Offset+len(found.Items)))
	}
	parts = append(parts,
		locElement{name: "atom:id", text: "info:lc/search/?" + url.Values{"q": c.QueryArray("q")}.Encode()},
		locUpdated(now),
		locElement{name: "opensearch:totalResults", text: strconv.Itoa(knownTotal(request.Offset, found))},
		locElement{name: "opensearch:startIndex", text: strconv.Itoa(request.Offset + 1)},
		locElement{name: "opensearch:itemsPerPage", text: strconv.Itoa(request.Limit)},
	)
	for _, item := range found.Items {
		parts = append(parts, locElement{name: "atom:entry", children: []locElement{
			{name: "atom:title", text: item.Heading},
			locLink("alternate", item.Record.URI()),
			{name: "atom:id", text: "info:lc" + locPath(item.Record)},
			{name: "atom:author", children: []locElement{{name: "atom:name", text: "Library of Congress"}}},
			// Atom requires a date, and the record's own is not kept.
			locUpdated(cmp.Or(view.Snapshot(item.Authority).Manifest().Loaded, now)),
		}})
	}
	return locElement{name: "atom:feed", children: parts}
}

// locElement is an element of the feed. It has text or children, never both.
type locElement struct {
	name, text string
	rel, href  string
	children   []locElement
}

func locLink(rel, href string) locElement { return locElement{name: "atom:link", rel: rel, href: href} }

func locUpdated(t time.Time) locElement {
	return locElement{name: "atom:updated", text: t.UTC().Format(time.RFC3339)}
}

var locNamespaces = map[string]string{"atom": "http://www.w3.org/2005/Atom", "opensearch": "http://a9.com/-/spec/opensearch/1.1/"}

func (e locElement) attributes() []xml.Attr {
	prefix, _, _ := strings.Cut(e.name, ":")
	attributes := []xml.Attr{{Name: xml.Name{Local: "xmlns:" + prefix}, Value: locNamespaces[prefix]}}
	if e.href != "" {
		attributes = append(attributes, xml.Attr{Name: xml.Name{Local: "rel"}, Value: e.rel}, xml.Attr{Name: xml.Name{Local: "href"}, Value: e.href})
	}
	return attributes
}

// MarshalJSON writes [name, attributes, content...].
func (e locElement) MarshalJSON() ([]byte, error) {
	attributes := map[string]string{}
	for _, a := range e.attributes() {
		attributes[a.Name.Local] = a.Value
	}
	parts := []any{e.name, attributes}
	if e.text != "" {
		parts = append(parts, e.text)
	}
	for _, child := range e.children {
		parts = append(parts, child)
	}
	return json.Marshal(parts)
}

func (e locElement) MarshalXML(out *xml.Encoder, _ xml.StartElement) error {
	return out.EncodeElement(struct {
		Text     string `xml:",chardata"`
		Children []locElement
	}{e.text, e.children}, xml.StartElement{Name: xml.Name{Local: e.name}, Attr: e.attributes()})
}
