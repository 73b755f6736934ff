package protocols

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/reconcile/suggest"
)

// LOCSuggestionsType is the media type of LC's suggest service.
const LOCSuggestionsType = "application/x-suggestions+json"

// request reads the parameters that both suggest services take. LC counts offsets from 1.
func (scheme locScheme) request(c *gin.Context, view *index.View) (suggest.Request, error) {
	request := suggest.Request{
		Text: strings.TrimRight(c.Query("q"), "*"), Authorities: scheme.loaded(view), Mode: suggest.LeftAnchored,
		Limit: pageSize(service.ProtocolNumber(c.Query("count")), suggest.DefaultLimit), Offset: max(service.ProtocolNumber(c.Query("offset"))-1, 0),
	}
	err := narrow(&request, service.ListParameter(c, "rdftype"), service.ListParameter(c, "memberOf"))
	return request, err
}

// locSuggestions is OpenSearch's array: the query, then labels, descriptions and URIs.
type locSuggestions struct {
	query string
	items []suggest.Item
}

func (s locSuggestions) MarshalJSON() ([]byte, error) {
	labels, descriptions, uris := []string{}, []string{}, []string{}
	for _, item := range s.items {
		labels, descriptions, uris = append(labels, item.Heading), append(descriptions, "1 result"), append(uris, item.Record.URI())
	}
	return json.Marshal([]any{s.query, labels, descriptions, uris})
}

func (scheme locScheme) suggest(c *gin.Context, view *index.View) error {
	request, err := scheme.request(c, view)
	if err != nil {
		return err
	}
	request.HeadingsOnly = true
	found, err := suggest.Complete(c.Request.Context(), view, request)
	if err != nil {
		return err
	}
	return replyLOCSuggestions(c, locSuggestions{c.Query("q"), found.Items})
}

func replyLOCSuggestions[T any](c *gin.Context, value T) error {
	if c.Query("callback")+c.Query("json.wrf") == "" {
		c.Header("Content-Type", LOCSuggestionsType)
	}
	return service.ReplyJSONP(c, value)
}

// LOCHits answers suggest2.
type LOCHits struct {
	Query      string   `json:"q"`
	Count      int      `json:"count"`
	PageSize   int      `json:"pagesize"`
	Start      int      `json:"start"`
	SortMethod string   `json:"sortmethod"`
	SearchType string   `json:"searchtype"`
	Directory  string   `json:"directory"`
	Hits       []locHit `json:"hits"`
}

type locHit struct {
	SuggestLabel string  `json:"suggestLabel"`
	URI          string  `json:"uri"`
	Heading      string  `json:"aLabel"`
	Variant      string  `json:"vLabel"`
	ShortLabel   string  `json:"sLabel"`
	Code         string  `json:"code"`
	Token        string  `json:"token"`
	Rank         string  `json:"rank"`
	More         locMore `json:"more"`
}

// locMore has those of LC's lists that a record here can fill. None is ever null.
type locMore struct {
	Classes      []string `json:"rdftypes"`
	Variants     []string `json:"variantLabels"`
	Related      []string `json:"relateds"`
	Broader      []string `json:"broaders"`
	Occupations  []string `json:"occupations"`
	Sources      []string `json:"sources"`
	Births       []string `json:"birthdates"`
	Deaths       []string `json:"deathdates"`
	EarlierForms []string `json:"hasEarlierEstablishedForms"`
	MARC         []string `json:"marcKeys"`
	Collections  []string `json:"collections"`
	// Undifferentiated is LC's phrase, or "".
	Undifferentiated string `json:"undifferentiated,omitempty"`
}

func (scheme locScheme) suggest2(c *gin.Context, view *index.View) error {
	request, err := scheme.request(c, view)
	if err != nil {
		return err
	}
	reply := LOCHits{
		Query: c.Query("q"), PageSize: request.Limit, Start: request.Offset + 1,
		SortMethod: "rank", SearchType: "left-anchored", Directory: "all", Hits: []locHit{},
	}
	if strings.EqualFold(c.Query("searchtype"), "keyword") {
		request.Mode, reply.SearchType, reply.Query = suggest.Keyword, "keyword", request.Text+"*"
	}
	if scheme.path != "" {
		reply.Directory = scheme.path + "/"
	}
	found, err := suggest.Complete(c.Request.Context(), view, request)
	if err != nil {
		return err
	}
	reply.Count = knownTotal(request.Offset, found)
	for i, item := range found.Items {
		facts := wire.FactsOf(view, &item.Entity)
		hit := locHit{SuggestLabel: item.Heading, URI: item.Record.URI(), Heading: item.Heading, Variant: item.Variant, Token: item.ID, More: locMoreOf(facts)}
		if facts.Err != nil {
			return facts.Err
		}
		if request.Mode == suggest.Keyword {
			// Only the order of ranks means anything: the best is the highest.
			hit.Rank = strconv.Itoa(suggest.MaxDepth - request.Offset - i)
		}
		reply.Hits = append(reply.Hits, hit)
	}
	return replyLOCSuggestions(c, reply)
}

func locMoreOf(f *wire.Facts) locMore {
	labels := func(ids []string) []string {
		var texts []string
		for _, reference := range f.References(ids) {
			texts = append(texts, reference.Label)
		}
		return nonEmpty(texts...)
	}
	r := f.Stored
	birth, death := f.LifeDates()
	shared := ""
	if r.Undifferentiated {
		shared = "Name not-unique"
	}
	return locMore{
		Collections: collectionAddresses(r), Undifferentiated: shared,
		Classes: locClassesOf(r), Variants: nonEmpty(r.Variants...), Related: labels(r.Related), Broader: labels(r.Broader),
		Occupations: nonEmpty(f.Occupations()...), Sources: nonEmpty(r.Citation), Births: nonEmpty(birth), Deaths: nonEmpty(death),
		EarlierForms: nonEmpty(r.EarlierForms...), MARC: nonEmpty(r.MARC),
	}
}

// nonEmpty leaves out empty texts, and is never nil.
func nonEmpty(texts ...string) []string {
	kept := []string{}
	for _, text := range texts {
		if text != "" {
			kept = append(kept, text)
		}
	}
	return kept
}
