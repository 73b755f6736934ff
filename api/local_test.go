package api

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/index"
)

const localPath = "/v1/workspace/local"

// localServer has a workspace and a store in one data folder.
type localServer struct {
	*testServer
	dir string
}

func newLocalServer(t testing.TB) localServer {
	t.Helper()
	dir := t.TempDir()
	store, err := index.Open(t.Context(), dir, index.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return localServer{serveStore(t, Options{Workspace: dir, Personal: true}, store), dir}
}

// loadMARC takes for each record its id, then its fields, with a bar between them.
func (s localServer) loadMARC(records ...string) {
	s.t.Helper()
	text := ""
	for _, r := range records {
		text += "=LDR  00000nz  a2200000n  4500\n=001  " + strings.ReplaceAll(r, "|", "\n=") + "\n\n"
	}
	s.loadText("", text)
}

func (s localServer) loadText(name authorities.Authority, text string) {
	s.t.Helper()
	if _, err := index.Load(s.t.Context(), s.dir, []dump.Input{{Name: "file", Reader: strings.NewReader(text)}}, index.LoadOptions{Authority: name, Force: true}); err != nil {
		s.t.Fatal(err)
	}
}

func (s localServer) post(route, body string, headers ...string) testReply {
	s.t.Helper()
	return s.send(http.MethodPost, localPath+route, strings.NewReader(body), headers...)
}

func (s localServer) establish(draft string) string {
	s.t.Helper()
	return decodeReply[[]string](s.post("/establish", `[{"draft":`+draft+`}]`))[0]
}

// checked is the summary once the check in the background has ended.
func (s localServer) checked() testReply {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if reply := s.get(localPath); !strings.Contains(reply.Body, `"busy":true`) || time.Now().After(deadline) {
			return reply.want(http.StatusOK, `"busy":false`)
		}
	}
}

const (
	someSubject = `sh00000001|150  \\$aSponges`
	someName    = `n00000001|100  1\$aQuill, Ann,$d1850-1920`
)

func TestLocal_AValueNeedsItsAuthoritiesSearched(t *testing.T) {
	s := newLocalServer(t)
	s.loadMARC(someSubject)
	const angola = `{"values":["Angola"],"kind":"subject","status":"not found"}`
	s.post("/drafts", `{"wanted":[`+angola+`]}`).want(http.StatusOK, `"barred":true`, "not searched in LC/NAF")
	s.post("/establish", `[{"draft":{"heading":"Angola","type":"place"},"wanted":`+angola+`}]`).want(http.StatusBadRequest, "not searched in LC/NAF")
	s.get(localPath).want(http.StatusOK, `"inUse":0`)
	s.loadMARC(`n00000002|151  \\$aAngola`)
	s.post("/drafts", `{"wanted":[`+angola+`]}`).want(http.StatusOK, `"id":"n00000002"`, `"sure":true`)
}

func TestLocal_IsAnAuthorityLikeTheOthers(t *testing.T) {
	s := newLocalServer(t)
	s.loadMARC(someName)
	id := s.establish(`{"heading":"Quillfeather, Ada","type":"person"}`)
	s.post("/change", fmt.Sprintf(`{"action":"edit","id":%q,"draft":{"heading":"Quillfeather, Ada, 1871-1950","type":"person"}}`, id)).want(http.StatusNoContent)
	queries := url.Values{"queries": {`{"q":{"query":"Ada Quillfeather (1871-1950)"}}`}}.Encode()
	for _, path := range []string{
		"/reconcile?" + queries, "/reconcile/local?" + queries, "/reconcile/suggest/entity?prefix=quillf", "/v1/suggest?q=quill",
		"/v1/browse?q=quill&authority=local", "/v1/records/" + id, "/v1/changes",
	} {
		s.get(path).want(http.StatusOK, id, "Quillfeather, Ada, 1871-1950")
	}
	s.get("/v1/suggest?q=quill").want(http.StatusOK, "n00000001")
}

func TestLocal_AnUpdateBringsProposalsAndSwitchesNothing(t *testing.T) {
	s := newLocalServer(t)
	s.loadMARC(someName)
	id := s.establish(`{"heading":"Quillfeather, Ada","type":"person","sources":["Sponge divers of Tarpon Springs, 1926 (as photographer)"]}`)
	s.checked().want(http.StatusOK, `"proposals":0`)
	s.loadMARC(someName, `n00000003|100  1\$aQuillfeather, Ada,$d1871-1950|670  \\$aSponge divers of Tarpon Springs, 1926:`)
	s.checked().want(http.StatusOK, `"proposals":1`)
	s.get(localPath+"/proposals").want(http.StatusOK, id, "n00000003", `"sure":true`)
	s.get(localPath+"/records/"+id).want(http.StatusOK, `"links":[]`, `"status":"in use"`)
	for _, step := range [][2]string{{"dismiss", "0"}, {"reconsider", "1"}, {"prefer", "0"}, {"unlink", "1"}, {"replace", "0"}, {"restore", "1"}} {
		s.post("/change", fmt.Sprintf(`{"action":%q,"id":%q,"other":"n00000003"}`, step[0], id)).want(http.StatusNoContent)
		s.checked().want(http.StatusOK, `"proposals":`+step[1])
	}
}

func TestLocal_BadRequests(t *testing.T) {
	s := newLocalServer(t)
	id := s.establish(`{"heading":"Quillfeather, Ada","type":"person"}`)
	s.post("/change", `{"action":"edit","id":"`+id+`","revision":99,"draft":{"heading":"X","type":"person"}}`).want(http.StatusConflict, "changed meanwhile")
	s.post("/change", `{"action":"withdraw","ids":["local_0"]}`).want(http.StatusNotFound, "no record")
	s.post("/change", `{"action":"delete"}`).want(http.StatusBadRequest, "no action")
	s.post("/change", `{`).want(http.StatusBadRequest, "JSON")
	s.post("/drafts", `{"wanted":[{}]}`).want(http.StatusBadRequest, "missing")
	s.post("/change", `{"action":"withdraw","ids":["`+id+`"]}`, "Sec-Fetch-Site", "cross-site").want(http.StatusForbidden)
	s.get(localPath + "/export?format=pdf").want(http.StatusBadRequest)
	s.get(localPath + "/export?format=csv&since=%22%0A").want(http.StatusBadRequest)
	s.get(localPath+"/export?format=csv").want(http.StatusOK, id+`,"Quillfeather, Ada",person,,,,,,,,in use`)
}
