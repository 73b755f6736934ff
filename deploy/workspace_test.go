//go:build unix

package deploy_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// TestWorkspace_AKillLosesNoAcknowledgedDecision kills the service in the midst of decisions, with the command line at work beside it.
func TestWorkspace_AKillLosesNoAcknowledgedDecision(t *testing.T) {
	const values, key = 2000, "s3cret"
	data, files := t.TempDir(), t.TempDir()
	export := "Title,Subject\n"
	for i := range values {
		export += fmt.Sprintf("A,Box %d\n", i)
	}
	for name, text := range map[string]string{"key": key, "boxes.csv": export, "decisions.csv": "value,decision\nFrom the command line,keep\n"} {
		if err := os.WriteFile(filepath.Join(files, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	start(t, program, "serve", "--data", data, "--addr", "127.0.0.1:0", "--workspace").wantExit(2, "needs an API key")

	var service *process
	ask := func(method, route, body string) (string, error) {
		request := must(http.NewRequestWithContext(t.Context(), method, "http://"+service.addr+"/v1/workspace/"+route, strings.NewReader(body)))(t)
		request.Header.Set("X-API-Key", key)
		request.Header.Set("X-Authrecon-Name", "Ana")
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return "", err
		}
		defer response.Body.Close()
		text, err := io.ReadAll(response.Body)
		if err == nil && response.StatusCode >= 300 {
			t.Fatalf("%s: %s", route, text)
		}
		return string(text), err
	}
	var status struct {
		Work   *struct{}
		Mark   json.RawMessage
		States []struct{ Row int }
	}
	acknowledged := 0
	for round := range 4 {
		service = serve(t, data, "--workspace", "--api-key-file", filepath.Join(files, "key"))
		if round == 0 {
			must(ask("POST", "jobs?name=boxes.csv", export))(t)
			must(ask("POST", "jobs/1/start", "{}"))(t)
		}
		eventually(t, "the matching", func() bool {
			status.Work = nil
			return json.Unmarshal([]byte(must(ask("GET", "jobs/1", ""))(t)), &status) == nil && status.Work == nil
		})
		if len(status.States) < acknowledged {
			t.Fatalf("%d decisions were acknowledged, and %d are left", acknowledged, len(status.States))
		}
		beside := start(t, program, "clean", "--data", data, "--collection", "boxes", "--decisions", filepath.Join(files, "decisions.csv"), "-o", os.DevNull, filepath.Join(files, "boxes.csv"))
		must(ask("POST", "jobs/1/write", ""))(t)
		for first, victim := acknowledged, service.Process; ; acknowledged++ {
			if _, err := ask("POST", "jobs/1/decide", fmt.Sprintf(`{"seen":%s,"answers":[{"rows":[%d],"answer":"keep"}]}`, status.Mark, acknowledged)); err != nil {
				break
			}
			if acknowledged == first+5 {
				time.AfterFunc(time.Duration(round*7)*time.Millisecond, func() { _ = victim.Signal(syscall.SIGKILL) })
			}
		}
		beside.wantExit(0)
	}
	last := start(t, program, "clean", "--data", data, "--collection", "boxes", "-o", "-", filepath.Join(files, "boxes.csv"))
	last.wantExit(0)
	if kept := strings.Count(last.log(), ",kept\n"); kept < acknowledged {
		t.Errorf("%d decisions were acknowledged, and the file has %d", acknowledged, kept)
	}
}
