package main

import (
	"bytes"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"authrecon/api"
)

// The page shows the service's messages to people who have no command line.
func TestAdvice_OnlyTheCommandsNameCommandsAndFlags(t *testing.T) {
	const authorityRecord = "=LDR  00000nz  a2200000n  4500\n=001  1\n=100  1\\$aQuill, Ada\n\n"
	const book = "=LDR  00000nam a2200000 i 4500\n=001  2\n=100  1\\$aQuill, Ada\n=245  10$aSponges.\n\n"
	u := newMirrorUser(t)
	u.publish("names.madsrdf.nt.gz", madsName("Quill, Ada, 1900-"), 400)
	u.runs("fetch lcnaf", 0)
	for name, text := range map[string]string{"numbers.csv": "A,B\n1,2\n", "empty.yaml": "# nothing\n", "words.yaml": "just words\n"} {
		if err := os.WriteFile(filepath.Join(u.files, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	u.runs("clean --dry-run FILES/numbers.csv", 2, `--column "COLUMN=name"`)
	u.runs("profiles FILES/empty.yaml", 2, "authrecon profiles dublin-core")
	u.runs("profiles FILES/words.yaml", 2, "authrecon profiles dublin-core")
	u.runs("match --authority lcsh Sponges", 2, "authrecon fetch --help")
	u.runs("status", 0, "authrecon fetch lcnaf")

	store, err := (&app{dataFlag: u.data, stderr: new(bytes.Buffer)}).openStore(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	handler, err := api.New(store, api.Options{})
	if err != nil {
		t.Fatal(err)
	}
	get := func(path string) *http.Request {
		return httptest.NewRequestWithContext(t.Context(), http.MethodGet, "http://localhost"+path, nil)
	}
	upload := func(files map[string]string) *http.Request {
		var body bytes.Buffer
		form := multipart.NewWriter(&body)
		for field, text := range files {
			part, _ := form.CreateFormFile(field, field) // writing to a buffer cannot fail
			_, _ = part.Write([]byte(text))
		}
		_ = form.WriteField("reply", "report")
		_ = form.Close()
		request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://localhost/v1/clean", &body)
		request.Header.Set("Content-Type", form.FormDataContentType())
		return request
	}
	commandLine := regexp.MustCompile(`authrecon [a-z]+|--[a-z]|COLUMN=`)
	for want, request := range map[string]*http.Request{
		"no column of names":  upload(map[string]string{"file": "A,B\n1,2\n"}),
		"profile is empty":    upload(map[string]string{"file": book, "profile": "# nothing\n"}),
		"not a profile":       upload(map[string]string{"file": book, "profile": "just words\n"}),
		"an authority record": upload(map[string]string{"file": book + authorityRecord}),
		"is not loaded":       get("/v1/match?q=Sponges&authority=lcsh"),
		"400 days old":        get("/v1/status"),
	} {
		reply := httptest.NewRecorder()
		handler.ServeHTTP(reply, request)
		if said := reply.Body.String(); !strings.Contains(said, want) || commandLine.MatchString(said) {
			t.Errorf("want %q, and no command or flag, in: %s", want, said)
		}
	}
}
