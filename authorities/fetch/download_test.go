package fetch

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestDownload_SurvivesUnreliableServers(t *testing.T) {
	first, second := packed(1), packed(2)
	old, renewed := serving(first), serving(second)
	flipped := altered(old, func(_ http.Header, body []byte) []byte { body[100] ^= 1; return body })
	unsized, undated := withoutHeaders(old, "Content-Length"), withoutHeaders(old, "ETag", "Last-Modified")
	type script = []http.HandlerFunc
	for name, c := range map[string]struct {
		script script
		want   []byte
		ranges string
	}{
		"cut twice":            {script{cutAfter(3000, old), cutAfter(2000, old)}, first, "|bytes=3000-|bytes=5000-"},
		"no ETag":              {script{cutAfter(3000, withoutHeaders(old, "ETag"))}, first, "|bytes=3000-"},
		"cut with no length":   {script{cutAfter(3000, unsized)}, first, "|bytes=3000-"},
		"nothing to vouch":     {script{cutAfter(3000, undated), renewed}, second, "|"},
		"changed midway":       {script{cutAfter(3000, old), renewed}, second, "|bytes=3000-"},
		"If-Range ignored":     {script{cutAfter(3000, old), ignoring("If-Range", renewed), renewed}, second, "|bytes=3000-|"},
		"Range ignored":        {script{cutAfter(3000, old), ignoring("Range", old)}, first, "|bytes=3000-"},
		"range refused":        {script{cutAfter(3000, old), answering(416, "")}, first, "|bytes=3000-|"},
		"pieces that mismatch": {script{cutAfter(3000, old), flipped}, first, "|bytes=3000-|"},
		"busy midway":          {script{cutAfter(3000, old), answering(502, errorPage)}, first, "|bytes=3000-|bytes=3000-"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.play(c.script...)
			s.wantFile(s.client(""), c.want)
			got := strings.NewReplacer("GET "+filePath, "", " ", "").Replace(strings.Join(s.requests("GET "+filePath), "|"))
			if got != c.ranges {
				t.Errorf("asked for %q, want %q", got, c.ranges)
			}
		})
	}
}

func TestDownload_GoesOnWhileItGainsGround(t *testing.T) {
	s := newSite(t)
	s.set(filePath, cutAfter(1000, serving(packed(1))))
	s.wantFile(s.client(""), packed(1))

	s = newSite(t)
	s.set(filePath, cutAfter(1000, ignoring("Range", serving(packed(1)))))
	_ = s.wantError("tried 8 times")
}

func TestDownload_LeavesAStalledConnection(t *testing.T) {
	s := newSite(t)
	s.play(func(w http.ResponseWriter, r *http.Request) {
		cutAfter(3000, serving(packed(1)))(w, r)
		<-r.Context().Done()
	})
	c := s.client("")
	c.transport.patience = 300 * time.Millisecond
	s.wantFile(c, packed(1))
	if !strings.Contains(strings.Join(s.notices, " "), "stopped sending") {
		t.Errorf("notices: %q", s.notices)
	}
}

func TestDownload_ResumesInALaterRun(t *testing.T) {
	s := newSite(t)
	s.play(cutAfter(3000, serving(packed(1))))
	c := s.client("")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	c.options.OnProgress = func(at Progress) {
		if at.Done == 3000 && at.Total == int64(len(packed(1))) {
			interrupt()
		}
	}
	f, _ := c.Find(ctx, "lcsh")
	if _, err := c.Download(ctx, f); !errors.Is(err, context.Canceled) || c.Close() != nil {
		t.Fatal(err)
	}
	// An error page in between must not cost what is held.
	s.play(answering(200, errorPage))
	_ = s.wantError("web page")
	s.requests("")
	s.wantFile(s.client(""), packed(1))
	if got := s.requests("GET " + filePath); !slices.Equal(got, []string{"GET " + filePath + " bytes=3000-"}) {
		t.Errorf("got %q", got)
	}
}

func TestDownload_OnlyOnceWhileUnchanged(t *testing.T) {
	s := newSite(t)
	first := s.wantFile(s.client(""), packed(1))
	kept := filepath.Join(s.dir, "lcsh", first.Name)
	if info, err := os.Stat(kept); err != nil || !info.ModTime().Equal(publishedOn) || DiskBytes(s.dir) != first.Size {
		t.Errorf("the file is %v, %v", info, err)
	}
	s.requests("")
	s.wantFile(s.client(""), packed(1))
	if got := s.requests("GET " + filePath); len(got) > 0 {
		t.Errorf("got %q", got)
	}

	// A kept file that has rotted is replaced.
	if err := os.WriteFile(kept, make([]byte, first.Size), 0o644); err != nil {
		t.Fatal(err)
	}
	s.wantFile(s.client(""), packed(1))

	c := s.client("")
	if err := c.Remove(first); err != nil || DiskBytes(s.dir) != 0 {
		t.Fatal(err)
	}
	if f, err := c.Find(t.Context(), "lcsh"); err != nil || f.SHA256 != first.SHA256 || f.Held != 0 {
		t.Errorf("after Remove: %+v, %v", f, err)
	}
	s.set(filePath, serving(packed(2)))
	if f, err := c.Find(t.Context(), "lcsh"); err != nil || f.SHA256 != "" {
		t.Errorf("after a change: %+v, %v", f, err)
	}
	s.wantFile(c, packed(2))
}

func TestFind_ReadsAReceiptOfFormat1(t *testing.T) {
	s := newSite(t)
	s.set(filePath, answering(200, "12345", "ETag", `"a"`))
	text := `{"format":1,"url":"` + s.URL + filePath + `","etag":"\"a\"","lastModified":"Sat, 01 Aug 2026 12:00:00 GMT","size":5,"sha256":"abc"}`
	if err := os.WriteFile(filepath.Join(s.dir, "lcsh.json"), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	if f, err := s.client("").Find(t.Context(), "lcsh"); err != nil || f.SHA256 != "abc" {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestDownload_JudgesByContent(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	member, _ := w.CreateHeader(&zip.FileHeader{Name: "a.nt", Method: zip.Store})
	_, _ = member.Write([]byte("<http://example.org/a> <http://example.org/b> \"intact\" .\n"))
	_, _ = w.Create("empty.nt")
	_ = w.Close()
	for name, c := range map[string]struct {
		data  []byte
		fault string
	}{
		"a zip by another name": {archive.Bytes(), ""},
		"unpacked on the way":   {[]byte("# BEGIN /authorities/subjects/sh1\n"), ""},
		"padded with zeros":     {append(packed(1), make([]byte, 512)...), ""},
		"an error page":         {[]byte(errorPage), "web page"},
		"a packed error page":   {gzipOf(errorPage), "web page"},
		"nothing":               {nil, "web page"},
		"a short gzip":          {packed(1)[:5000], "damaged on the server"},
		"a short zip":           {archive.Bytes()[:80], "damaged on the server"},
		"an altered zip":        {bytes.Replace(archive.Bytes(), []byte("intact"), []byte("broken"), 1), "damaged on the server"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.set(filePath, serving(c.data))
			if c.fault == "" {
				s.wantFile(s.client(""), c.data)
				return
			}
			_ = s.wantError(c.fault)
			if gets := s.requests("GET " + filePath); len(gets) != 1 || DiskBytes(s.dir) != 0 {
				t.Errorf("%d downloads left %d bytes", len(gets), DiskBytes(s.dir))
			}
		})
	}
}

func TestDownload_BacksOff(t *testing.T) {
	s := newSite(t)
	s.play(answering(429, "", "Retry-After", publishedOn.Add(90*time.Second).Format(http.TimeFormat)),
		answering(503, "", "Retry-After", "30"), answering(500, ""), answering(504, "", "Retry-After", "soon"))
	s.wantFile(s.client(""), packed(1))
	if diff := cmp.Diff([]time.Duration{90 * time.Second, 30 * time.Second, 8 * time.Second, 16 * time.Second}, s.clock.sleeps); diff != "" {
		t.Error(diff)
	}

	s = newSite(t)
	s.play(answering(429, "", "Retry-After", "86400"))
	if _ = s.wantError("pause of 24h"); len(s.clock.sleeps) > 0 {
		t.Errorf("waited %v", s.clock.sleeps)
	}
}
