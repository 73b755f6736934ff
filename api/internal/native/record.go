package native

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/gin-gonic/gin"

	"authrecon/api/internal/service"
	"authrecon/index"
	"authrecon/internal/wire"
)

func nativeRecordByID(c *gin.Context, view *index.View) error {
	id := strings.TrimPrefix(c.Param("id"), "/")
	entity, err := wire.Entity(view, "", id)
	if err != nil {
		return err
	}
	if entity == nil {
		return service.StatusError{Status: http.StatusNotFound, Err: fmt.Errorf("no loaded authority has a record with the id %.80q", id)}
	}
	reply, err := wire.RecordOf(view, entity)
	if err != nil {
		return err
	}
	return service.ReplyJSONP(c, reply)
}
