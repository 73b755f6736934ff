package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"authrecon/authorities/fetch"
)

// mirrorUser has an empty data folder, and a loopback mirror that serves a folder and refuses FAST.
type mirrorUser struct {
	*testing.T
	data, files string
	downloads   atomic.Int32
}

func newMirrorUser(t *testing.T) *mirrorUser {
	u := &mirrorUser{T: t, data: t.TempDir(), files: t.TempDir()}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case strings.Contains(r.URL.Path, "FAST"):
			w.WriteHeader(http.StatusForbidden)
		case strings.Contains(r.URL.Path, "graphicMaterials"):
			w.Header().Set("Content-Length", "900000000000000")
		default:
			if r.Method == http.MethodGet && filepath.Ext(r.URL.Path) == ".gz" {
				u.downloads.Add(1)
			}
			http.FileServer(http.Dir(u.files)).ServeHTTP(w, r)
		}
	}))
	t.Cleanup(server.Close)
	t.Setenv("AUTHRECON_MIRROR", server.URL)
	return u
}

func (u *mirrorUser) publish(name, text string, daysAgo int) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	path, date := filepath.Join(u.files, name), time.Now().AddDate(0, 0, -daysAgo).Add(-2*time.Hour)
	if os.WriteFile(path, packed.Bytes(), 0o644) != nil || os.Chtimes(path, date, date) != nil {
		u.Fatal("cannot write", path)
	}
}

// runs checks the exit status and that each phrase is said, and returns the standard output.
func (u *mirrorUser) runs(command string, status int, phrases ...string) string {
	u.Helper()
	var out, messages bytes.Buffer
	args := append([]string{"--data", u.data}, strings.Fields(command)...)
	for i := range args {
		args[i] = strings.NewReplacer("~", " ", "FILES", u.files).Replace(args[i])
	}
	args[1] = u.data
	got := run(u.Context(), args, strings.NewReader(""), &out, &messages)
	said := out.String() + messages.String()
	for _, phrase := range append(phrases, "") {
		if got != status || !strings.Contains(said, phrase) {
			u.Fatalf("%s ended with %d, want %d and %q:\n%s", command, got, status, phrase, said)
		}
	}
	return out.String()
}

func (u *mirrorUser) wantDownloads(n int32) {
	u.Helper()
	if got := u.downloads.Swap(0); got != n {
		u.Fatalf("%d downloads, want %d", got, n)
	}
}

func madsName(heading string) string {
	return fmt.Sprintf(`# BEGIN /authorities/names/n00000001
%[1]s <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.loc.gov/mads/rdf/v1#PersonalName> .
%[1]s <http://www.loc.gov/mads/rdf/v1#authoritativeLabel> %[2]q .
# END /authorities/names/n00000001
`, "<http://id.loc.gov/authorities/names/n00000001>", heading)
}

func TestFetch_LoadsAndRenews(t *testing.T) {
	u := newMirrorUser(t)
	u.runs("status", 0, "Starter set", "authrecon fetch", u.data)
	u.publish("names.madsrdf.nt.gz", madsName("Quill, Ada, 1900-"), 400)
	u.runs("fetch --dry-run lcnaf", 0, "1 kB to download", "is free")
	u.wantDownloads(0)

	u.runs("fetch LC/NAF", 0, "lcnaf: 1 record", "authrecon fetch links")
	u.runs("fetch lcnaf", 0, "lcnaf: up to date")
	u.wantDownloads(1)
	u.runs("status", 0, "names.madsrdf.nt.gz", "On disk", "400 days old", `Renew with "authrecon fetch lcnaf", and then "authrecon sync lcnaf".`)

	u.publish("names.madsrdf.nt.gz", madsName("Quill, Ada, 1900-1990"), 1)
	u.runs("fetch lcnaf", 0, "lcnaf: 1 record")
	u.runs("match n00000001", 0, "1900-1990")
	var status storeStatus
	if err := json.Unmarshal([]byte(u.runs("status --json", 0)), &status); err != nil {
		t.Fatal(err)
	}
	if a := status.Authorities[0]; status.Sample || status.DownloadBytes != 0 || a.Records != 1 || a.Warning != "" || a.DiskBytes == 0 {
		t.Errorf("got %+v", status)
	}

	u.publish("externallinks.nt.zip", "<http://id.loc.gov/authorities/names/n00000001> "+
		"<http://www.loc.gov/mads/rdf/v1#hasCloseExternalAuthority> <http://id.worldcat.org/fast/7> .\n", 1)
	u.runs("fetch lcnaf,links", 0, "lcnaf: up to date", "lcnaf links: 1 row")
	u.runs("fetch links", 0, "links: up to date")
	u.runs("match n00000001", 0, "fast/7")
	u.runs("status", 0, "LC/NAF links")
}

func TestFetch_UpToDateMeansLoaded(t *testing.T) {
	u := newMirrorUser(t)
	u.publish("names.madsrdf.nt.gz", madsName("Quill, Ada"), 1)
	u.publish("other.gz", madsName("Other, Ada"), 1)
	u.runs("fetch --keep lcnaf", 0, "Kept")
	u.runs("status", 0, "safe to delete")
	u.runs("load FILES/other.gz", 0)
	u.runs("fetch --keep lcnaf", 0, "already here", "lcnaf: 1 record")
	if err := os.RemoveAll(filepath.Join(u.data, "snapshots")); err != nil {
		t.Fatal(err)
	}
	u.runs("status", 2, "lcnaf")
	u.runs("fetch lcnaf", 0, "lcnaf: 1 record")
	u.runs("match n00000001", 0, "Quill")
	if u.wantDownloads(1); fetch.DiskBytes(downloadsDir(u.data)) != 0 {
		t.Error("the download was not removed")
	}
}

func TestFetch_Failures(t *testing.T) {
	u := newMirrorUser(t)
	u.publish("names.madsrdf.nt.gz", madsName("Quill, Ada"), 1)
	u.publish("subjects.madsrdf.nt.gz", madsName("Wrong, File"), 1)
	u.runs("fetch", 2, "name what to fetch")
	u.runs("fetch lcnaf ulan", 2, `cannot fetch "ulan"`)
	u.runs("fetch --links-only lcnaf", 2, "only to viaf")
	u.runs("fetch lcnaf tgm", 2, "too little free disk", "--data")
	u.wantDownloads(0)
	u.runs("fetch fast lcnaf lcsh", 2, "in a browser", `authrecon load --data "`+u.data+`" FASTAll.nt.zip`,
		"lcnaf: 1 record", "not lcsh", "not fetched: fast, lcsh")
	u.runs("match n00000001", 0, "Quill")
}

func TestLocalList_WinsOverLC(t *testing.T) {
	u := newMirrorUser(t)
	u.publish("names.gz", madsName("Quill, Ada, 1900-1990"), 1)
	u.publish("staff.gz", "id,heading,type,variants,lccn\n1,\"Quill, Ada M.\",person,\"Quill, Addie\",n00000001\n", 900)
	u.runs("load FILES/names.gz", 0)
	u.runs("load --authority staff FILES/staff.gz", 0, "staff: 1 record, 1 variant")
	for command, want := range map[string]string{
		"match Quill,~Ada,~1900-1990": "Quill, Ada M.",
		"match Quill,~Addie":          "Quill, Ada M.",
		"match staff_1":               "Quill, Ada M.",
		"match --authority staff --authority lcnaf Quill,~Ada,~1900-1990": "Quill, Ada M.",
		"match --authority lcnaf --authority staff Quill,~Ada,~1900-1990": "Quill, Ada, 1900-1990",
	} {
		if best := strings.Split(u.runs(command, 0), "\n")[1]; !strings.Contains(best, "MATCH") || !strings.Contains(best, want) {
			t.Errorf("%s: got %q, want %q", command, best, want)
		}
	}
	if said := u.runs("status", 0, "staff (local)"); strings.Contains(said, "Warning") {
		t.Errorf("a local list is never old:\n%s", said)
	}
}
