// Command authrecon ties names and subjects to established headings, from a local
// index of LCSH, LC/NAF, FAST and VIAF.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	keepHeadroom()
	ctx, interrupt := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals) // a second Ctrl-C ends the process at once
		interrupt(errInterrupted)
	}()
	cobra.MousetrapHelpText = ""
	if len(os.Args) > 1 || !doubleClicked() {
		os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
	}
	status := run(ctx, []string{"open"}, os.Stdin, os.Stdout, os.Stderr)
	if status != 0 { // the window would close before anybody could read why
		fmt.Fprintln(os.Stderr, "Press Enter to close this window.")
		_, _ = fmt.Scanln()
	}
	os.Exit(status)
}

var (
	errInterrupted = errors.New("interrupted")
	// errFindings ends a command that has already printed its findings.
	errFindings = errors.New("there are findings")
)

// app is what the subcommands share. Results go to stdout, and all else to stderr.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// dataFlag is --data; see dataDir.
	dataFlag string
	// onStep follows the progress of work that the page has asked for.
	onStep func(s step, figures string)
}

// say writes a message for the user.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, format+"\n", args...)
}

// run returns the exit status: 0 done, 1 findings, 2 failure.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := &cobra.Command{
		Use:           "authrecon",
		Short:         "Match names and subjects to LC/NAF, LCSH, FAST and VIAF, offline",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.PersistentFlags().StringVar(&a.dataFlag, "data", "",
		"the `folder` that holds the loaded authorities (default $AUTHRECON_DATA, or authrecon in your data folder)")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(openCommand(a), serveCommand(a), fetchCommand(a), loadCommand(a), syncCommand(a), changesCommand(a), localCommand(a), packCommand(a),
		statusCommand(a), matchCommand(a),
		checkCommand(a), profilesCommand(a), cleanCommand(a), evaluateCommand(a), backupCommand(a), restoreCommand(a), healthCommand(a))
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errFindings):
		return 1
	default:
		a.say("authrecon: %v", err)
		return 2
	}
}
