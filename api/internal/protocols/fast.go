package protocols

import (
	"cmp"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/authorities/marc"
	"authrecon/index"
	"authrecon/reconcile/suggest"
)

// routeFAST adds OCLC's assignFAST, under both of the paths that it has had.
func (s server) routeFAST(r *gin.RouterGroup) {
	r.GET("/fast/fastsuggest", s.WithView(fastSuggest))
	r.GET("/fast/searchfast/fastsuggest", s.WithView(fastSuggest))
}

const fastUsualRows = 20

// fastIndexes are named after the MARC tags of their facets.
var fastIndexes = map[string][]authorities.Type{
	"suggestall": nil,
	"suggest00":  {authorities.Person, authorities.Family},
	"suggest10":  {authorities.Corporate},
	"suggest11":  {authorities.Event, authorities.Meeting},
	"suggest30":  {authorities.Title},
	"suggest50":  {authorities.Topic},
	"suggest51":  {authorities.Place},
	"suggest55":  {authorities.Genre},
}

type fastReply struct {
	Header struct {
		Status int        `json:"status"`
		Millis int64      `json:"QTime"`
		Params fastParams `json:"params"`
	} `json:"responseHeader"`
	Response struct {
		Found int       `json:"numFound"`
		Start int       `json:"start"`
		Docs  []fastDoc `json:"docs"`
	} `json:"response"`
}

type fastParams struct {
	Query  string `json:"q"`
	Fields string `json:"fl"`
	Rows   string `json:"rows"`
	Writer string `json:"wt"`
}

// fastDoc has the fields that the client asked for. The form that fits stands under the index's name.
type fastDoc struct {
	ID      []string `json:"idroot,omitempty"`
	Type    string   `json:"type,omitempty"`
	Heading string   `json:"auth,omitempty"`
	// Tag is a number, to which clients add 500. Raw is "" for a heading of one subfield, and Breaker for one without accents.
	Tag       int      `json:"tag,omitempty"`
	Indicator *string  `json:"indicator,omitempty"`
	Raw       *string  `json:"raw,omitempty"`
	Breaker   *string  `json:"breaker,omitempty"`
	All       []string `json:"suggestall,omitempty"`
	Personal  []string `json:"suggest00,omitempty"`
	Corporate []string `json:"suggest10,omitempty"`
	Event     []string `json:"suggest11,omitempty"`
	Title     []string `json:"suggest30,omitempty"`
	Topical   []string `json:"suggest50,omitempty"`
	Place     []string `json:"suggest51,omitempty"`
	Form      []string `json:"suggest55,omitempty"`
}

func fastSuggest(c *gin.Context, view *index.View) error {
	began := time.Now()
	name := strings.ToLower(cmp.Or(c.Query("queryIndex"), c.Query("query_index"), "suggestall"))
	types, known := fastIndexes[name]
	if !known {
		return service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("there is no queryIndex %.80q; use one of %s", name, strings.Join(slices.Sorted(maps.Keys(fastIndexes)), ", "))}
	}
	fields := slices.Concat(service.ListParameter(c, "queryReturn"), service.ListParameter(c, "query_return"))
	if len(fields) == 0 {
		fields = []string{name, "idroot", "auth", "type"}
	}
	rows := pageSize(service.ProtocolNumber(c.Query("rows")), fastUsualRows)
	found, err := suggest.Complete(c.Request.Context(), view, suggest.Request{
		Text: c.Query("query"), Authorities: []authorities.Authority{authorities.FAST}, Types: types, Mode: suggest.Keyword, Limit: rows,
	})
	if err != nil {
		return err
	}
	var reply fastReply
	reply.Response.Found, reply.Response.Docs = knownTotal(0, found), make([]fastDoc, len(found.Items))
	for i, item := range found.Items {
		reply.Response.Docs[i] = fastDocOf(item, fields)
	}
	terms := strings.Fields(c.Query("query"))
	for i := range terms {
		terms[i] = name + ":" + terms[i]
	}
	reply.Header.Params = fastParams{strings.Join(terms, " "), strings.Join(fields, ","), strconv.Itoa(rows), "json"}
	reply.Header.Millis = time.Since(began).Milliseconds()
	return service.ReplyJSONP(c, reply)
}

func fastDocOf(item suggest.Item, fields []string) fastDoc {
	var doc fastDoc
	forms := map[string]*[]string{
		"suggestall": &doc.All, "suggest00": &doc.Personal, "suggest10": &doc.Corporate, "suggest11": &doc.Event,
		"suggest30": &doc.Title, "suggest50": &doc.Topical, "suggest51": &doc.Place, "suggest55": &doc.Form,
	}
	coded, _ := marc.HeadingOf(item.Record)
	for _, field := range fields {
		switch {
		case field == "tag":
			doc.Tag, _ = strconv.Atoi(coded.Tag)
		case field == "indicator":
			doc.Indicator = new(string(max(coded.Ind1, ' ')))
		case field == "raw":
			if doc.Raw = new(""); len(coded.Subfields) > 1 {
				_, *doc.Raw, _ = strings.Cut(coded.String(), "$a")
			}
		case field == "breaker":
			if doc.Breaker = new(""); strings.ContainsFunc(item.Heading, func(r rune) bool { return r > unicode.MaxASCII }) {
				_, *doc.Breaker, _ = strings.Cut(coded.Mnemonic(true), "$a")
			}
		case field == "idroot":
			doc.ID = []string{item.ID}
		case field == "auth":
			doc.Heading = item.Heading
		case field == "type" && item.Variant == "":
			doc.Type = "auth"
		case field == "type":
			doc.Type = "alt"
		case forms[field] != nil:
			*forms[field] = []string{cmp.Or(item.Variant, item.Heading)}
		}
	}
	return doc
}
