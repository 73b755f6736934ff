package api

import (
	"bytes"
	"encoding/json"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"authrecon/api/internal/native"
	"authrecon/api/internal/service"
	"authrecon/authorities"
	"authrecon/internal/testenv"
)

func postCheck(t *testing.T, ts *testServer, req native.CheckRequest) testReply {
	t.Helper()
	body, err := json.Marshal(req)
	if err != nil {
		t.Fatal(err)
	}
	return ts.send(http.MethodPost, "/v1/check", bytes.NewReader(body), "Content-Type", "application/json")
}

func TestCheckRoute(t *testing.T) {
	ts := newTestServer(t, Options{}, &authorities.Record{
		Authority: authorities.LCNAF, ID: "n79021164", Type: authorities.Person, Heading: "Twain, Mark, 1835-1910",
	})
	reply := decodeReply[native.CheckReply](postCheck(t, ts, native.CheckRequest{
		Values: []string{"Mark Twain (1835-1910)", "Maimonides", "Lasley Quill", "Jane Q. Public; n/a"},
	}).want(200, `"findings":[]`))
	var got []string
	for _, r := range reply.Results {
		got = append(got, r.Corrected+"/"+r.Suggestion)
	}
	if want := "Twain, Mark, 1835-1910/|Maimonides/|Lasley Quill/Quill, Lasley|Public, Jane Q.; n/a/"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %s", got, want)
	}
	if reply.Field != "creator" || len(reply.Notices) != 1 || !strings.Contains(reply.Notices[0], "FAST, VIAF") {
		t.Errorf("field %q, notices %q", reply.Field, reply.Notices)
	}

	own := "version: 1\nfields:\n  - name: colour\n    values: [Red, Blue]\n"
	postCheck(t, ts, native.CheckRequest{Values: []string{"red + Blue"}, Profile: own, Field: "colour", Separator: "+"}).want(200, `"corrected":"Red + Blue"`)
	ts.get("/v1/profiles").want(200, `"default":"dublin-core"`, `"name":"cdl-directory"`, `"repeatable":false`)
	ts.get("/v1/profiles/marc").want(200, "name: marc")
	ts.get("/v1/profiles/nothing").want(404, "dublin-core")

	one := []string{"a"}
	path := filepath.Join(testenv.Root(t), "reconcile", "profile", "testdata", "version1.yaml")
	postCheck(t, ts, native.CheckRequest{Values: one, Profile: path}).want(400, "no built-in profile")
	postCheck(t, ts, native.CheckRequest{Values: one, Profile: own + "    kind: hue\n"}).want(400, "line 5")
	postCheck(t, ts, native.CheckRequest{Values: one, Field: "shoe size"}).want(400, "has no field")
	postCheck(t, ts, native.CheckRequest{Values: one, Policy: "lax"}).want(400, "no policy")
	postCheck(t, ts, native.CheckRequest{Values: make([]string, service.MaxBatch+1)}).want(413)
	postCheck(t, ts, native.CheckRequest{Values: []string{strings.Repeat("a", native.MaxCheckBytes+1)}}).want(413)
	for _, body := range []string{"", "{}", "[]", `{"values":"a"}`, `{"vales":["a"]}`, `{"value":"a"}{}`} {
		ts.send(http.MethodPost, "/v1/check", strings.NewReader(body)).want(400, "send JSON such as")
	}
}
