package protocols

import (
	"cmp"
	"fmt"
	"net/http"
	"path"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/suggest"
)

// routeQA adds the searches of Samvera's Questioning Authority.
func (s server) routeQA(r *gin.RouterGroup) {
	r.GET("/qa/search/*vocabulary", s.WithView(qaSearch))
}

const qaUsualRows = 20

type qaTerm struct {
	URI   string `json:"uri,omitempty"`
	ID    string `json:"id"`
	Label string `json:"label"`
	Value string `json:"value,omitempty"`
}

// qaVocabulary is what a path searches, and the shape in which the gem gives its terms.
type qaVocabulary struct {
	authority authorities.Authority
	types     []authorities.Type
	term      func(suggest.Item) qaTerm
}

func qaLOCTerm(item suggest.Item) qaTerm {
	return qaTerm{ID: "info:lc" + locPath(item.Record), Label: item.Heading}
}

func qaFASTTerm(item suggest.Item) qaTerm {
	term := qaTerm{ID: item.ID, Label: item.Heading, Value: item.Heading}
	if item.Variant != "" {
		term.Label = item.Variant + " USE " + item.Heading
	}
	return term
}

func qaLinkedTerm(item suggest.Item) qaTerm {
	return qaTerm{URI: item.Record.URI(), ID: item.ID, Label: item.Heading}
}

// qaGettyTerm has the URI as its id, which is what a site stores.
func qaGettyTerm(item suggest.Item) qaTerm {
	return qaTerm{URI: item.Record.URI(), ID: cmp.Or(item.Record.URI(), item.ID), Label: item.Heading}
}

// qaLinkedFASTTerm has the bare number as its id.
func qaLinkedFASTTerm(item suggest.Item) qaTerm {
	return qaTerm{URI: item.Record.URI(), ID: path.Base(item.Record.URI()), Label: item.Heading}
}

// qaFASTFacets name FAST's indexes, as assign_fast and linked_data/oclc_fast do.
var qaFASTFacets = map[string]string{
	"": "suggestall", "all": "suggestall", "personal": "suggest00", "personal_name": "suggest00",
	"corporate": "suggest10", "corporate_name": "suggest10", "event": "suggest11", "event_name": "suggest11", "meeting": "suggest11",
	"uniform": "suggest30", "uniform_title": "suggest30", "topical": "suggest50", "topic": "suggest50", "geographic": "suggest51",
	"form_genre": "suggest55", "form": "suggest55",
}

// qaVocabularyAt reads a path such as loc/names, in lower case.
func qaVocabularyAt(route string) (qaVocabulary, bool) {
	route, linked := strings.CutPrefix(route, "linked_data/")
	name, sub, _ := strings.Cut(route, "/")
	var v qaVocabulary
	switch name {
	case "loc":
		for _, scheme := range locSchemes {
			if len(scheme.authorities) == 1 && strings.EqualFold(path.Base(scheme.path), sub) {
				v = qaVocabulary{authority: scheme.authorities[0], term: qaLOCTerm}
			}
		}
	case "assign_fast", "oclc_fast":
		if facet, known := qaFASTFacets[sub]; known {
			v = qaVocabulary{authorities.FAST, fastIndexes[facet], qaFASTTerm}
		} else if sub == "period" {
			v = qaVocabulary{authorities.FAST, []authorities.Type{authorities.Period}, qaFASTTerm}
		}
	case "getty":
		if sub == "aat" {
			v = qaVocabulary{authority: "aat", term: qaGettyTerm}
		}
	case "mesh":
		v = qaVocabulary{authority: authorities.Authority(cmp.Or(sub, name)), term: qaLinkedTerm}
	case "local":
		v = qaVocabulary{authority: authorities.Authority(sub), term: qaLinkedTerm}
	}
	switch {
	case linked && v.authority == authorities.FAST:
		v.term = qaLinkedFASTTerm
	case linked && name != "getty":
		v.term = qaLinkedTerm
	}
	return v, v.authority != ""
}

// qaFailure is the gem's shape for a refusal.
type qaFailure struct {
	Errors string `json:"errors"`
}

func qaSearch(c *gin.Context, view *index.View) error {
	route := strings.ToLower(strings.Trim(strings.TrimSuffix(c.Param("vocabulary"), ".json"), "/"))
	v, known := qaVocabularyAt(route)
	if !known {
		c.JSON(http.StatusNotFound, qaFailure{fmt.Sprintf(
			"the vocabulary %.80q is not served; use loc/names, loc/subjects, assign_fast/all, linked_data/oclc_fast or local/NAME", route)})
		return nil
	}
	text, given := c.GetQuery("q")
	if !given {
		c.JSON(http.StatusBadRequest, qaFailure{"the parameter q is missing; add ?q=TEXT, URL-encoded"})
		return nil
	}
	found, err := suggest.Complete(c.Request.Context(), view, suggest.Request{
		Text: text, Authorities: []authorities.Authority{v.authority}, Types: v.types, Mode: suggest.Keyword,
		Limit: pageSize(service.ProtocolNumber(cmp.Or(c.Query("maxRecords"), c.Query("maximumRecords"))), qaUsualRows),
	})
	if err != nil {
		return err
	}
	terms := make([]qaTerm, len(found.Items))
	for i, item := range found.Items {
		terms[i] = v.term(item)
	}
	return service.ReplyJSONP(c, terms)
}
