package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"authrecon/api"
	"authrecon/cmd/authrecon/internal/manage"
)

type openFlags struct {
	serveFlags
	port      int
	noBrowser bool
}

func openCommand(a *app) *cobra.Command {
	var f openFlags
	cmd := &cobra.Command{
		Use:   "open",
		Short: "Open the page in your browser, from where you can also get and manage the data",
		Long: "Open serves this computer only, and opens the page. A double-click on the program does the same.\n" +
			"If it is already running on this data folder, that one's page is opened.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.open(cmd.Context(), f) },
	}
	cmd.Flags().IntVar(&f.port, "port", 0, "the `number` of the port (default: the last one used, 8080, or another that is free)")
	cmd.Flags().BoolVar(&f.noBrowser, "no-browser", false, "only print the address")
	addUpkeepFlags(cmd, &f.serveFlags)
	return cmd
}

// launch is what a second start needs to know of the first. Only its user can read the file.
type launch struct {
	Port int `json:"port"`
	// Token is "" once it has stopped.
	Token string `json:"token,omitempty"`
}

func (l launch) address() string { return fmt.Sprintf("http://127.0.0.1:%d/", l.Port) }

// page has the token after the "#", which a browser never sends or passes on.
func (l launch) page() string { return l.address() + "#token=" + l.Token }

func readLaunch(dir string) (l launch) {
	if text, err := os.ReadFile(filepath.Join(dir, "open.json")); err == nil {
		_ = json.Unmarshal(text, &l) // it may be half written
	}
	return l
}

func (l launch) write(dir string) error {
	text, _ := json.Marshal(l)
	return os.WriteFile(filepath.Join(dir, "open.json"), text, 0o600)
}

func (a *app) open(ctx context.Context, f openFlags) error {
	dir, err := a.dataDir()
	if err != nil {
		return err
	}
	lock := flock.New(filepath.Join(dir, "open.lock"))
	made := os.MkdirAll(dir, 0o755)
	switch first, err := lock.TryLock(); {
	case made != nil || err != nil:
		return fmt.Errorf("cannot write to the data folder (%w); name another with --data", cmp.Or(made, err))
	case !first:
		return a.openRunning(ctx, dir, f)
	}
	defer lock.Unlock() //nolint:errcheck // ending the process would do the same
	last := launch{Port: readLaunch(dir).Port}
	if err := last.write(dir); err != nil {
		return err
	}
	store, err := a.openStore(ctx, nil)
	if err != nil {
		return err
	}
	defer store.Close()
	log := slog.New(slog.NewTextHandler(a.stderr, &slog.HandlerOptions{Level: slog.LevelError}))
	handler, err := api.New(store, api.Options{Policy: f.policy.policy, Version: version(), Logger: log, Workspace: dir, Personal: true})
	if err != nil {
		return err
	}
	defer handler.(io.Closer).Close()
	defer spareThreads(2)()
	listener, err := listenOnLoopback(ctx, f.port, last.Port)
	if err != nil {
		return err
	}
	now := launch{listener.Addr().(*net.TCPAddr).Port, rand.Text()}
	if err := now.write(dir); err != nil {
		return errors.Join(err, listener.Close())
	}
	defer launch{Port: now.Port}.write(dir) //nolint:errcheck // the next start clears it too

	ctx, quit := context.WithCancel(ctx)
	desk := manage.New(ctx, manage.Options{Dir: dir, Token: now.Token, Store: store, Work: pageWork{dir, f.mirror}, SyncEvery: f.syncEvery, Quit: quit})
	defer desk.Wait()
	defer quit()
	a.showPage(now, f, "authrecon is running. Keep this window open while you work.\n"+
		"To stop, close this window or press Ctrl-C, or choose \"Stop authrecon\" on the page.")
	if err := serveUntilDone(ctx, listener, desk.Before(handler), store, log, 2*time.Second); err != nil && ctx.Err() == nil {
		return err
	}
	a.say("authrecon has stopped.")
	return nil
}

// listenOnLoopback prefers the last port, because OpenRefine and the user's bookmarks know the service by its address.
func listenOnLoopback(ctx context.Context, chosen, last int) (listener net.Listener, err error) {
	ports := []int{cmp.Or(last, 8080), 8080, 8081, 8082, 8083, 0}
	if chosen != 0 {
		ports = []int{chosen}
	}
	for _, port := range ports {
		if listener, err = new(net.ListenConfig).Listen(ctx, "tcp", fmt.Sprintf("127.0.0.1:%d", port)); err == nil {
			return listener, nil
		}
	}
	return nil, fmt.Errorf("cannot listen on this computer (%w); try another --port", err)
}

// openRunning waits for the other one to be ready, which takes a while if it has an index to rebuild.
func (a *app) openRunning(ctx context.Context, dir string, f openFlags) error {
	for range 100 {
		if running := readLaunch(dir); running.Token != "" {
			a.showPage(running, f, "authrecon is already running.")
			return nil
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(100 * time.Millisecond):
		}
	}
	return errors.New("authrecon is still starting in another window, which will open the page when it is ready")
}

func (a *app) showPage(l launch, f openFlags, state string) {
	a.say("%s\n\nIf the page does not open by itself, copy this address into your browser:", state)
	_, _ = fmt.Fprintln(a.stdout, l.page())
	if f.noBrowser {
		return
	}
	browser.Stdout, browser.Stderr = nil, nil
	// Some systems' openers return only when the browser is closed.
	opened := make(chan struct{})
	go func() {
		_ = browser.OpenURL(l.page()) // the address has been printed
		close(opened)
	}()
	select {
	case <-opened:
	case <-time.After(time.Second):
	}
}
