// Package browser drives a real Chromium for tests.
package browser

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	cdp "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"authrecon/internal/testenv"
)

// patience is long because it only matters on a busy machine, or when a test fails.
const patience = 90 * time.Second

// Tab is one tab. Its methods end the test on failure.
type Tab struct {
	t   *testing.T
	ctx context.Context //nolint:containedctx // it is how chromedp names a tab
}

// Start runs Chromium until the test ends. It can reach only 127.0.0.1.
func Start(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.DisableGPU, chromedp.WindowSize(1280, 900),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stop)
	ctx, quit := chromedp.NewContext(ctx)
	t.Cleanup(quit)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// NewTab fails the test for any exception, and for anything that the security policy blocks.
func NewTab(parent context.Context, t *testing.T) Tab {
	ctx, closeTab := chromedp.NewContext(parent)
	var listening sync.WaitGroup
	messages := chromedp.Console(ctx)
	listening.Go(func() {
		for m, err := range messages {
			if err == nil && (m.Type == chromedp.ConsoleException || m.Type == chromedp.ConsoleError && !strings.HasPrefix(m.Text, "Failed to load resource")) {
				t.Errorf("console: %v", m)
			}
		}
	})
	t.Cleanup(func() {
		closeTab()
		listening.Wait()
	})
	return Tab{t, ctx}
}

// Another opens a second tab of the same browser, which shares its storage.
func (b Tab) Another() Tab { return NewTab(b.ctx, b.t) }

// Front brings the tab before the others, where timers run at full speed.
func (b Tab) Front() {
	b.t.Helper()
	if _, err := chromedp.Call(b.ctx, page.BringToFront, struct{}{}); err != nil {
		b.t.Fatal(err)
	}
}

// Do runs the steps.
func (b Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

// Open loads the address afresh, even if only its fragment is new.
func (b Tab) Open(address string) {
	b.t.Helper()
	b.Do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
}

// Eval gives an expression's value as text.
func (b Tab) Eval(expression string) string {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Until waits for the expression's value to be accepted.
func (b Tab) Until(expression, wanted string, accept func(string) bool) {
	b.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		got := b.Eval(expression)
		if accept(got) {
			return
		}
		if time.Now().After(deadline) {
			b.t.Fatalf("%s is %q, want %q; the page says:\n%.3000s", expression, got, wanted, b.Eval("document.body.innerText"))
		}
	}
}

// Has waits until a property of the element has this value.
func (b Tab) Has(selector, property, want string) {
	b.t.Helper()
	b.Until(fmt.Sprintf("document.querySelector(%q)?.%s", selector, property), want, func(got string) bool { return got == want })
}

// Shows waits until the element's visible text holds this text.
func (b Tab) Shows(selector, want string) {
	b.t.Helper()
	b.Until(fmt.Sprintf("document.querySelector(%q)?.innerText ?? ''", selector), want,
		func(got string) bool { return got != "" && strings.Contains(got, want) })
}

// Click waits until the element can be clicked, and clicks it.
func (b Tab) Click(selector string) {
	b.t.Helper()
	b.Has(selector, `matches(":not(:disabled)")`, "true")
	b.Do(chromedp.Click(chromedp.CSS(selector)))
}

// Press sends keys to whatever has the focus.
func (b Tab) Press(keys string) {
	b.t.Helper()
	b.Do(chromedp.KeyEvent(keys))
}

// TypeInto focuses the element and sends it keys.
func (b Tab) TypeInto(selector, keys string) {
	b.t.Helper()
	b.Has(selector, "isConnected", "true")
	b.Do(chromedp.Focus(chromedp.CSS(selector)))
	b.Press(keys)
}

// Upload chooses a file.
func (b Tab) Upload(selector, path string) {
	b.t.Helper()
	b.Has(selector, "type", "file")
	b.Do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// Download clicks, and returns the path of the file of this name once it has arrived.
func (b Tab) Download(selector, name string) string {
	b.t.Helper()
	return b.DownloadBy(name, selector)
}

// DownloadBy is Download for a file that takes several clicks.
func (b Tab) DownloadBy(name string, selectors ...string) string {
	b.t.Helper()
	folder := b.t.TempDir()
	_, err := chromedp.CallBrowser(b.ctx, cdp.SetDownloadBehavior,
		cdp.SetDownloadBehaviorParams{Behavior: cdp.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder})
	if err != nil {
		b.t.Fatal(err)
	}
	for _, selector := range selectors {
		b.Click(selector)
	}
	path := filepath.Join(folder, name)
	b.Until(`document.querySelector("#saved")?.innerText`, "a download named "+name, func(string) bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 0
	})
	return path
}

// Choose picks an option of a list.
func (b Tab) Choose(selector, value string) {
	b.t.Helper()
	b.Has(fmt.Sprintf("%s option[value=%q]", selector, value), "isConnected", "true")
	b.Eval(fmt.Sprintf(`(s => { s.value = %q; s.dispatchEvent(new Event("change")) })(document.querySelector(%q))`, value, selector))
}

// Audit fails the test for whatever axe finds in the page as it stands. AUTHRECON_AXE names axe.min.js.
func (b Tab) Audit(view string) {
	b.t.Helper()
	b.t.Run("axe on "+view, func(t *testing.T) {
		script, err := os.ReadFile(os.Getenv("AUTHRECON_AXE")) //nolint:gosec // whoever runs the tests names it
		if err != nil {
			testenv.Missing(t, "axe-core's axe.min.js, named by AUTHRECON_AXE,")
		}
		tab := Tab{t, b.ctx}
		tab.Eval("(() => {" + string(script) + "\n}).call(window)")
		tab.Eval(`(window.found = undefined, axe.run().then((r) => { window.found = r.violations.map((v) => v.id + ": " + v.nodes[0].html).join("\n") }))`)
		tab.Until("typeof window.found", "string", func(got string) bool { return got == "string" })
		if found := tab.Eval("window.found"); found != "" {
			t.Error(found)
		}
	})
}
