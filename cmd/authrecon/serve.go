package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"authrecon/api"
	"authrecon/authorities"
	"authrecon/index"
)

const defaultAddr = "127.0.0.1:8080"

type serveFlags struct {
	addr, keyFile, logFormat string
	logRequests, workspace   bool
	drain, syncEvery         time.Duration
	mirror                   string
	policy                   *policyFlag
	options                  api.Options
}

func serveCommand(a *app) *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve OpenRefine reconciliation, autocomplete and the web page",
		Long: "Serve OpenRefine reconciliation, autocomplete and the web page, until Ctrl-C.\n" +
			"What a load or fetch brings in meanwhile is picked up without a restart.\n\n" +
			"Without --workspace the service keeps nothing, and a cleaned file is reviewed in a spreadsheet.\n" +
			"To review on screen, use authrecon open on your own computer, or --workspace for a team.\n\n" +
			"To require an API key, set AUTHRECON_API_KEY or give --api-key-file.",
		Example: "  authrecon serve\n  authrecon serve --addr :8080 --base-url https://example.org/authrecon --api-key-file key.txt",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return a.serve(cmd.Context(), f) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.addr, "addr", defaultAddr, "the `host:port` to listen on; :8080 lets other computers in")
	flags.StringVar(&f.options.BaseURL, "base-url", os.Getenv("AUTHRECON_BASE_URL"), "the `URL` by which users reach the service through a proxy (default $AUTHRECON_BASE_URL)")
	flags.StringSliceVar(&f.options.AllowedHosts, "allow-host", nil, "answer only to these host `names`, beside localhost, IP addresses and the base URL's")
	flags.StringVar(&f.keyFile, "api-key-file", "", "require the API key that this `file` holds")
	flags.BoolVar(&f.workspace, "workspace", false, "keep collections, jobs and decisions in the data folder, for a team to share; needs an API key")
	flags.IntVar(&f.options.MaxBulkJobs, "max-jobs", 2, "the `number` of files that may be cleaned at once")
	flags.StringVar(&f.logFormat, "log-format", "text", "`text` or json")
	flags.BoolVar(&f.logRequests, "log-requests", false, "log every request, not only those that fail")
	flags.DurationVar(&f.drain, "drain", time.Minute, "how long running requests may take to finish after Ctrl-C or SIGTERM")
	addUpkeepFlags(cmd, &f)
	return cmd
}

func addUpkeepFlags(cmd *cobra.Command, f *serveFlags) {
	cmd.Flags().DurationVar(&f.syncEvery, "sync-every", 0, "run authrecon sync at the start, and again after each such `time`, such as 24h")
	cmd.Flags().StringVar(&f.mirror, "mirror", "", "the `URL` to use instead of the publishers' sites (default $AUTHRECON_MIRROR)")
	f.policy = addPolicyFlag(cmd)
}

func (a *app) serve(ctx context.Context, f serveFlags) error {
	options, err := a.serviceOptions(f)
	if err != nil {
		return err
	}
	log := options.Logger
	store, err := a.openStore(ctx, func(authority authorities.Authority, err error) {
		if err != nil {
			log.Error("a new snapshot was refused; what was loaded before stays in service", "authority", authority, "error", err)
			return
		}
		log.Info("a new snapshot is in service", "authority", authority)
	})
	if err != nil {
		return err
	}
	defer store.Close()
	handler, err := api.New(store, options)
	if err != nil {
		return err
	}
	defer handler.(io.Closer).Close()
	defer spareThreads(options.MaxBulkJobs)()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", f.addr)
	if err != nil {
		return fmt.Errorf("cannot listen on %s (%w); give another address, as in --addr 127.0.0.1:8081", f.addr, err)
	}
	if err := announce(store, options, listener.Addr()); err != nil {
		return errors.Join(err, listener.Close())
	}
	ctx, stop := context.WithCancel(ctx)
	var syncing sync.WaitGroup
	defer syncing.Wait()
	defer stop()
	syncing.Go(func() {
		lines := slog.NewLogLogger(log.With("job", "sync").Handler(), slog.LevelInfo).Writer()
		logged := &app{stdout: lines, stderr: lines, dataFlag: a.dataFlag, onStep: func(step, string) {}}
		every(ctx, f.syncEvery, func() {
			if err := logged.sync(ctx, nil, syncFlags{mirror: f.mirror}); err != nil && ctx.Err() == nil {
				log.Error("the sync failed, and is tried again next time", "error", err)
			}
		})
	})
	return serveUntilDone(ctx, listener, handler, store, log, f.drain)
}

// spareThreads is for after the handler has sized its workers by the cores. Go notices a new request late while
// they keep all its threads busy; with threads to spare, the system lets autocomplete in at once.
func spareThreads(jobs int) (undo func()) {
	cores := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(cores*(1+min(jobs, 2)) + 1)
	return func() { runtime.GOMAXPROCS(cores) }
}

func (a *app) serviceOptions(f serveFlags) (api.Options, error) {
	options := f.options
	options.Policy, options.Version = f.policy.policy, version()
	if options.MaxBulkJobs < 1 {
		return options, errors.New("--max-jobs must be 1 or more")
	}
	if f.syncEvery < 0 {
		return options, errors.New("--sync-every takes a time such as 24h")
	}
	var logging slog.HandlerOptions
	if f.logRequests {
		logging.Level = slog.LevelDebug
	}
	switch strings.ToLower(f.logFormat) {
	case "text":
		options.Logger = slog.New(slog.NewTextHandler(a.stderr, &logging))
	case "json":
		options.Logger = slog.New(slog.NewJSONHandler(a.stderr, &logging))
	default:
		return options, fmt.Errorf("there is no log format %q; use text or json", f.logFormat)
	}
	var err error
	if f.workspace {
		if options.Workspace, err = a.dataDir(); err != nil {
			return options, err
		}
	}
	options.APIKey, err = readAPIKey(f.keyFile)
	return options, err
}

// readAPIKey takes no key from the command line, where other users could see it.
func readAPIKey(file string) (string, error) {
	if file == "" {
		return os.Getenv("AUTHRECON_API_KEY"), nil
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return "", fmt.Errorf("read the API key: %w", err)
	}
	key := strings.TrimSpace(strings.TrimPrefix(string(text), "\uFEFF"))
	if key == "" {
		return "", fmt.Errorf("%s is empty; write the API key in it", file)
	}
	return key, nil
}

// announce logs what is served, and where.
func announce(store *index.Store, options api.Options, addr net.Addr) error {
	view, err := store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	log := options.Logger
	if view.Sample() {
		log.Warn(strings.ReplaceAll(sampleNotice, `"`, "'"))
	} else {
		for _, snapshot := range view.Snapshots() {
			log.Info("loaded", "authority", snapshot.Authority(), "records", snapshot.Manifest().Records)
		}
	}
	base, query := "http://"+addr.String(), ""
	if tcp, ok := addr.(*net.TCPAddr); ok && !tcp.IP.IsLoopback() {
		if tcp.IP.IsUnspecified() {
			base = fmt.Sprintf("http://localhost:%d", tcp.Port)
		}
		if options.APIKey == "" {
			log.Warn("anyone who can reach this address can use the service; AUTHRECON_API_KEY sets a key")
		}
	}
	if options.BaseURL != "" {
		base = strings.TrimRight(options.BaseURL, "/")
	}
	if options.APIKey != "" {
		query = "?api_key=YOUR_KEY"
	}
	log.Info("listening", "addr", addr.String(), "page", base+"/"+query, "openrefine", base+"/reconcile"+query)
	return nil
}

// serveUntilDone stops taking connections when ctx ends, and gives running requests the time to drain.
func serveUntilDone(ctx context.Context, listener net.Listener, handler http.Handler, store *index.Store, log *slog.Logger, drain time.Duration) error {
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		// The handler sets its own deadlines for each request that it admits.
		ReadTimeout:  20 * time.Second,
		WriteTimeout: time.Minute,
		IdleTimeout:  2 * time.Minute,
		ErrorLog:     slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	idle := time.NewTicker(5 * time.Second)
	defer idle.Stop()
	for ctx.Err() == nil {
		select {
		case err := <-failed:
			return err
		case <-ctx.Done():
		case <-idle.C:
			// Taking a view lets go of a replaced snapshot, whose disk space an idle server would keep.
			if view, err := store.View(); err == nil {
				view.Close()
			}
		}
	}
	log.Info("stopping once the running requests finish; a second signal stops at once")
	patience, cancel := context.WithTimeout(context.WithoutCancel(ctx), drain)
	defer cancel()
	if err := server.Shutdown(patience); err != nil {
		return errors.Join(fmt.Errorf("requests still running after %v were cut off; --drain allows longer", drain), server.Close())
	}
	log.Info("stopped")
	return nil
}
