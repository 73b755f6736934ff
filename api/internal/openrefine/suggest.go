package openrefine

import (
	"errors"
	"fmt"
	"html"
	"net/http"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/authorities/headings"
	"authrecon/internal/wire"
	"authrecon/reconcile"
	"authrecon/reconcile/suggest"
)

// ProtocolSuggestions answers the suggest sub-services.
type ProtocolSuggestions struct {
	Result []protocolSuggestion `json:"result"`
	// Cursor makes OpenRefine offer "View more", so it is left out on the last page.
	Cursor int `json:"cursor,omitempty"`
}

type protocolSuggestion struct {
	ID          string      `json:"id"`
	Name        string      `json:"name"`
	Description string      `json:"description,omitempty"`
	Notable     []IDAndName `json:"notable,omitempty"`
}

func protocolSuggestEntities(c *gin.Context, e endpoint) error {
	text := c.Query("prefix")
	// OpenRefine's search box takes a pasted URI for a filter.
	if uri, ok := strings.CutPrefix(c.Query("filter"), "(all "); ok && strings.TrimSpace(text) == "" {
		text = strings.ReplaceAll(strings.TrimSuffix(uri, ")"), `"`, "")
	}
	cursor := service.ProtocolNumber(c.Query("cursor"))
	found, err := suggest.Complete(c.Request.Context(), e.view, suggest.Request{
		Text: text, Authorities: e.scope(), Offset: cursor, Limit: service.ProtocolNumber(c.Query("limit")),
	})
	if err != nil {
		return err
	}
	reply := ProtocolSuggestions{Result: make([]protocolSuggestion, len(found.Items))}
	for i, item := range found.Items {
		reply.Result[i] = protocolSuggestion{ID: item.ID, Name: item.Heading}
		if item.Type != "" {
			reply.Result[i].Notable = []IDAndName{WireType(item.Type)}
		}
		if reply.Result[i].Description, err = e.describeSuggestion(item); err != nil {
			return err
		}
	}
	if found.More {
		reply.Cursor = cursor + len(found.Items)
	}
	return service.ReplyJSONP(c, reply)
}

// describeSuggestion is the line below a heading: why it is listed, and whose it is.
func (e endpoint) describeSuggestion(item suggest.Item) (string, error) {
	facts := []string{item.Authority.Title(), item.Type.Label()}
	if r := item.Record; r == nil {
		facts = append(facts, "composed string")
	} else {
		known := wire.FactsOf(e.view, &item.Entity)
		occupations := known.Occupations()
		if known.Err != nil {
			return "", known.Err
		}
		facts = append(facts, strings.Join(occupations[:min(len(occupations), 3)], ", "))
		for _, flag := range previewFlags(r) {
			facts = append(facts, flag.Name)
		}
	}
	if item.Variant != "" {
		facts = append(facts, "used for "+item.Variant)
	}
	return strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), " · "), nil
}

func protocolTypes() []protocolSuggestion {
	var types []protocolSuggestion
	for _, t := range authorities.Types() {
		types = append(types, protocolSuggestion{ID: string(t), Name: t.Label()})
	}
	return types
}

// protocolProperties has those of queries and those of extension: the protocol has one search box for both.
func protocolProperties() []protocolSuggestion {
	var all []protocolSuggestion
	for _, p := range reconcile.Properties() {
		use := "Helps to match."
		if slices.ContainsFunc(extensionProperties, func(x extensionProperty) bool { return x.id == p.ID }) {
			use = "Helps to match, and can be added as a column."
		}
		all = append(all, protocolSuggestion{ID: p.ID, Name: p.Name, Description: use})
	}
	for _, p := range OfferedProperties("") {
		if !slices.ContainsFunc(all, func(x protocolSuggestion) bool { return x.ID == p.ID }) {
			all = append(all, protocolSuggestion{ID: p.ID, Name: p.Name, Description: "Can be added as a column."})
		}
	}
	return all
}

func protocolSuggestTypes(c *gin.Context, _ endpoint) error { return suggestAmong(c, protocolTypes()) }

func protocolSuggestProperties(c *gin.Context, _ endpoint) error {
	return suggestAmong(c, protocolProperties())
}

// suggestAmong gives the items whose id starts with the prefix, then those with a word of their name that does.
func suggestAmong(c *gin.Context, items []protocolSuggestion) error {
	if len(c.Query("prefix")) > reconcile.MaxQueryBytes {
		return reconcile.ErrTooLong
	}
	prefix := headings.Key(c.Query("prefix"))
	byID, byName := []protocolSuggestion{}, []protocolSuggestion{}
	for _, item := range items {
		switch {
		case strings.HasPrefix(headings.Key(item.ID), prefix):
			byID = append(byID, item)
		case strings.Contains(" "+headings.Key(item.Name), " "+prefix):
			byName = append(byName, item)
		}
	}
	byID = append(byID, byName...)
	return service.ReplyJSONP(c, ProtocolSuggestions{Result: byID[min(service.ProtocolNumber(c.Query("cursor")), len(byID)):]})
}

// ProtocolFlyout is the markup shown beside a suggestion.
type ProtocolFlyout struct {
	ID   string `json:"id"`
	HTML string `json:"html"`
}

func flyoutAmong(c *gin.Context, id string, items []protocolSuggestion) error {
	for _, item := range items {
		if item.ID == id {
			return service.ReplyJSONP(c, ProtocolFlyout{item.ID, fmt.Sprintf(`<div style="padding:8px"><b>%s</b> (%s) %s</div>`,
				html.EscapeString(item.Name), html.EscapeString(item.ID), html.EscapeString(item.Description))})
		}
	}
	return service.StatusError{Status: http.StatusNotFound, Err: errors.New("no type or property has this id; the suggest services list them")}
}
