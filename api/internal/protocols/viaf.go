package protocols

import (
	"cmp"
	"strconv"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/index"
	"authrecon/reconcile/suggest"
)

// routeVIAF adds AutoSuggest. The second path is for clients whose setting is the host alone.
func (s server) routeVIAF(r *gin.RouterGroup) {
	r.GET("/viaf/AutoSuggest", s.WithView(viafSuggest))
	r.GET("/viaf/viaf/AutoSuggest", s.WithView(viafSuggest))
}

type viafReply struct {
	Query string `json:"query"`
	// Result is null for no hits, as VIAF's is.
	Result []viafHit `json:"result"`
}

type viafHit struct {
	Term        string `json:"term"`
	DisplayForm string `json:"displayForm"`
	NameType    string `json:"nametype"`
	ID          string `json:"viafid"`
	RecordID    string `json:"recordID"`
	Score       string `json:"score"`
}

var viafNameTypes = map[authorities.Type]string{
	authorities.Person: "personal", authorities.Family: "personal", authorities.Corporate: "corporate",
	authorities.Meeting: "corporate", authorities.Place: "geographic", authorities.Title: "uniformtitlework",
}

func viafSuggest(c *gin.Context, view *index.View) error {
	reply := viafReply{Query: c.Query("query")}
	found, err := suggest.Complete(c.Request.Context(), view, suggest.Request{
		Text: reply.Query, Authorities: []authorities.Authority{authorities.VIAF}, Mode: suggest.Keyword,
	})
	if err != nil {
		return err
	}
	for i, item := range found.Items {
		reply.Result = append(reply.Result, viafHit{
			Term: cmp.Or(item.Variant, item.Heading), DisplayForm: item.Heading, NameType: viafNameTypes[item.Type],
			ID: item.ID, RecordID: item.ID, Score: strconv.Itoa(len(found.Items) - i),
		})
	}
	return service.ReplyJSONP(c, reply)
}
