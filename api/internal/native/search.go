package native

import (
	"cmp"
	"fmt"
	"net/http"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/reconcile"
	"authrecon/reconcile/suggest"
)

// Suggestions is a page of completions.
type Suggestions struct {
	Results     []nativeSuggestion `json:"results"`
	More        bool               `json:"more"`
	Sample      bool               `json:"sample,omitempty"`
	Attribution wire.Attribution   `json:"attribution,omitempty"`
}

type nativeSuggestion struct {
	wire.Heading
	Variant string `json:"variant,omitempty"`
}

func nativeSuggest(c *gin.Context, view *index.View) error {
	search, err := readNativeSearch(c)
	offset, offsetErr := numberParameter(c, "offset")
	if err := cmp.Or(err, offsetErr); err != nil {
		return err
	}
	found, err := suggest.Complete(c.Request.Context(), view, suggest.Request{
		Text: search.text, Authorities: search.authorities, Types: search.types, Limit: search.limit, Offset: offset,
	})
	if err != nil {
		return err
	}
	reply := Suggestions{More: found.More, Sample: view.Sample()}
	if reply.Results, err = describeItems(view, found.Items, &reply.Attribution); err != nil {
		return err
	}
	return service.ReplyJSONP(c, reply)
}

func (s server) nativeMatch(c *gin.Context, view *index.View) error {
	q, err := readNativeQuery(c)
	if err != nil {
		return err
	}
	found, err := reconcile.New(view, s.Options.Policy).Match(c.Request.Context(), q)
	if err != nil {
		return err
	}
	reply, err := wire.AnswerOf(view, q.Text, found)
	if err != nil {
		return err
	}
	return service.ReplyJSONP(c, reply)
}

// readNativeQuery refuses evidence that it cannot read: left out, it might have prevented a match.
func readNativeQuery(c *gin.Context) (reconcile.Query, error) {
	search, err := readNativeSearch(c)
	if err != nil {
		return reconcile.Query{}, err
	}
	q := reconcile.Query{Text: search.text, Authorities: search.authorities, Types: search.types, Limit: search.limit}
	for _, p := range reconcile.Properties() {
		for _, value := range c.QueryArray(p.ID) {
			if value != "" && !q.SetProperty(p.ID, value) {
				return q, service.StatusError{Status: http.StatusBadRequest, Err: fmt.Errorf("%s: %.80q cannot be read as %s; correct it or leave it out", p.ID, value, p.Name)}
			}
		}
	}
	return q, nil
}

// Neighbours are the headings and references that file around a text.
type Neighbours struct {
	Before      []nativeSuggestion `json:"before"`
	After       []nativeSuggestion `json:"after"`
	Attribution wire.Attribution   `json:"attribution,omitempty"`
}

func nativeBrowse(c *gin.Context, view *index.View) error {
	search, err := readNativeSearch(c)
	if err != nil {
		return err
	}
	before, after, err := suggest.Around(c.Request.Context(), view, search.text, search.authorities, search.limit)
	if err != nil {
		return err
	}
	var reply Neighbours
	if reply.Before, err = describeItems(view, before, &reply.Attribution); err != nil {
		return err
	}
	if reply.After, err = describeItems(view, after, &reply.Attribution); err != nil {
		return err
	}
	return service.ReplyJSONP(c, reply)
}

func describeItems(view *index.View, items []suggest.Item, notices *wire.Attribution) ([]nativeSuggestion, error) {
	described := make([]nativeSuggestion, len(items))
	for i, item := range items {
		facts := wire.FactsOf(view, &item.Entity)
		if described[i] = (nativeSuggestion{facts.Brief(), item.Variant}); facts.Err != nil {
			return nil, facts.Err
		}
		notices.Add(item.Authority)
	}
	return described, nil
}
