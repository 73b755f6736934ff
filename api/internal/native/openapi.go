package native

import (
	_ "embed"
	"encoding/json"
	"sync"

	"authrecon/api/internal/service"

	"github.com/gin-gonic/gin"
	"github.com/goccy/go-yaml"
)

//go:embed openapi.yaml
var openAPISource []byte

var openAPIDocument = sync.OnceValues(func() ([]byte, error) { return yaml.YAMLToJSON(openAPISource) })

// routeOpenAPI adds the description of the native API. Its server's address is relative, and so right below any prefix.
func (s server) routeOpenAPI(r *gin.RouterGroup) {
	r.GET("/openapi.json", func(c *gin.Context) {
		document, err := openAPIDocument()
		if err == nil {
			err = service.ReplyJSONP(c, json.RawMessage(document))
		}
		if err != nil {
			s.Fail(c, err)
		}
	})
}
