package service

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"regexp"
	"slices"

	"github.com/gin-gonic/gin"
)

// jsonpCallback admits a function's name, such as jQuery35_1 or app.done[2], and no other code.
var jsonpCallback = regexp.MustCompile(`^[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*|\[\d+\])*$`)

// ReplyJSONP answers 200 with the value as JSON or, given a callback, as a script
// that passes it to that function. Markup in the value is escaped either way.
func ReplyJSONP[T any](c *gin.Context, value T) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return ReplyEncoded(c, body)
}

// ReplyEncoded is ReplyJSONP for what json.Marshal has written.
func ReplyEncoded(c *gin.Context, body []byte) error {
	callback := cmp.Or(c.Query("callback"), c.Query("json.wrf")) // the second is Solr's, which assignFAST is built on
	if callback == "" {
		callback = c.Request.PostForm.Get("callback")
	}
	if callback != "" && (len(callback) > 200 || !jsonpCallback.MatchString(callback)) {
		return StatusError{Status: http.StatusBadRequest, Err: errors.New("callback must be the name of a JavaScript function")}
	}
	if callback == "" {
		c.Data(http.StatusOK, "application/json; charset=utf-8", body)
		return nil
	}
	c.Data(http.StatusOK, "application/javascript; charset=utf-8", slices.Concat([]byte(callback+"("), body, []byte(");")))
	return nil
}
