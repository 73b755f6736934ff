//go:build linux && !race

package deploy_test

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"authrecon/internal/testenv"
)

// released finds a file that GoReleaser has built into the folder that AUTHRECON_DIST names.
func released(t *testing.T, pattern string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join(cmp.Or(os.Getenv("AUTHRECON_DIST"), t.TempDir()), pattern))
	if len(found) != 1 {
		testenv.Missing(t, "a release in AUTHRECON_DIST with "+pattern)
	}
	return found[0]
}

// workplace runs programs in an empty folder, far from the source.
type workplace struct {
	t   *testing.T
	dir string
	env []string
}

func newWorkplace(t *testing.T) workplace {
	dir := t.TempDir()
	return workplace{t, dir, []string{"PATH=" + os.Getenv("PATH"), "HOME=" + dir}}
}

func (w workplace) command(words ...string) *exec.Cmd {
	cmd := exec.CommandContext(w.t.Context(), words[0], words[1:]...)
	cmd.Dir, cmd.Env = w.dir, w.env
	return cmd
}

// run gives the program a file to write to, because Wine's own processes would hold a pipe open.
func (w workplace) run(phrase string, words ...string) {
	w.t.Helper()
	startCommand(w.t, w.env, w.command(words...)).wantExit(0, phrase)
}

func (w workplace) save(name string, content []byte) {
	w.t.Helper()
	must(0, os.WriteFile(filepath.Join(w.dir, name), content, 0o600))(w.t)
}

// doTheMainJob loads, reloads while serving, cleans, and stops from the page.
func (w workplace) doTheMainJob(reloads int, command ...string) {
	w.t.Helper()
	with := func(args ...string) []string { return append(append([]string{}, command...), args...) }
	w.save("subjects.gz", subjectsDump("Steamboats"))
	w.run("lcsh: 1 record", with("load", "sub*.gz")...)
	open := startCommand(w.t, w.env, w.command(with("open", "--no-browser")...))
	_, origin, token := open.awaitPage()
	for i := range reloads {
		heading := fmt.Sprint("Invented topic ", i)
		w.save("subjects.gz", subjectsDump("Steamboats", heading))
		w.run("lcsh: 2 records", with("load", "subjects.gz")...)
		eventually(w.t, heading, func() bool {
			_, body := ask(w.t, "GET", origin+"/v1/records/sh00000002", "")
			return strings.Contains(body, `"label":"`+heading+`"`)
		})
	}
	w.save("in.csv", []byte("Title,Subject\r\nA,STEAMBOATS.\r\n"))
	w.run("Changed 1 of 1", with("clean", "-o", "out.csv", "in.csv")...)
	if out := string(must(os.ReadFile(filepath.Join(w.dir, "out.csv")))(w.t)); !strings.Contains(out, "A,Steamboats,http://id.loc.gov/authorities/subjects/sh00000001") {
		w.t.Error(out)
	}
	if status, page := ask(w.t, "GET", origin+"/assets/main.js", ""); status != 200 || page == "" {
		w.t.Error(status)
	}
	ask(w.t, "POST", origin+"/v1/manage/quit", "{}", "Authorization", "Bearer "+token)
	open.wantExit(0, "has stopped")
}

func TestRelease_Archive(t *testing.T) {
	w := newWorkplace(t)
	w.run("", "tar", "--strip-components=1", "-xf", released(t, "*_linux_"+runtime.GOARCH+".tar.gz"))
	w.run("starter", "./authrecon", "clean", "--dry-run", "sample-export.csv")
	w.doTheMainJob(1, "./authrecon")
	w.dir = filepath.Dir(released(t, "checksums.txt"))
	w.run("macos_arm64.tar.gz: OK", "sha256sum", "-c", "checksums.txt")
}

// The package is installed below a root of its own, so that the machine stays as it is.
func TestRelease_DebianPackage(t *testing.T) {
	w := newWorkplace(t)
	root := filepath.Join(w.dir, "root")
	must(0, os.MkdirAll(filepath.Join(root, "var/lib/dpkg/updates"), 0o755))(t)
	w.run("Setting up authrecon", testenv.Program(t, "dpkg"), "--root="+root, "--log=/dev/null", "--force-not-root,bad-path", "-i", released(t, "*_"+runtime.GOARCH+".deb"))
	w.run("Exec=authrecon open", "cat", filepath.Join(root, "usr/share/applications/authrecon.desktop"))
	w.doTheMainJob(1, filepath.Join(root, "usr/bin/authrecon"))
}

// randomSource stands in for a library that Go needs and Wine 8 lacks.
const randomSource = `#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return SystemFunction036(data, (ULONG)size); }
`

func TestRelease_WindowsUnderWine(t *testing.T) {
	w, wine := newWorkplace(t), testenv.Program(t, "wine")
	w.run("", testenv.Program(t, "unzip"), "-j", released(t, "*_windows_amd64.zip"), "*/authrecon.exe")
	w.env = append(w.env, "WINEPREFIX="+filepath.Join(w.dir, "wine"), "WINEDEBUG=-all", "WINEDLLOVERRIDES=mscoree,mshtml=")
	t.Cleanup(func() {
		for _, flag := range []string{"-k", "-w"} {
			stop := exec.Command("wineserver", flag) //nolint:noctx // the test's context has ended
			stop.Env = w.env
			_ = stop.Run()
		}
	})
	w.run("", wine, "wineboot", "--init")
	w.save("random.c", []byte(randomSource))
	w.run("", testenv.Program(t, "x86_64-w64-mingw32-gcc"), "-shared", "-o", "wine/drive_c/windows/system32/bcryptprimitives.dll", "random.c", "-ladvapi32")
	w.doTheMainJob(30, wine, "authrecon.exe")
}
