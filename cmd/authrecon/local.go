package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"authrecon/index"
	"authrecon/internal/lists"
	"authrecon/internal/localfile"
	"authrecon/internal/workspace"
)

func localCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "local",
		Short: "Keep the library's own authority file, for names and subjects that have no record elsewhere",
		Long: "Each local record has a permanent id, and is searched like any other as soon as it is saved.\n" +
			"It gives way to a publisher's record, unless you link the two and mark yours as preferred.",
		Example: `  authrecon local add --type person "Quillfeather, Ada, 1871-1950"
  authrecon local check
  authrecon local export -o names.mrc`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(localAddCommand(a), localEditCommand(a), localMergeCommand(a), localWithdrawCommand(a), localRestoreCommand(a),
		localListCommand(a), localShowCommand(a), localCheckCommand(a), localLinkCommand(a), localReplaceCommand(a), localDismissCommand(a),
		localExportCommand(a), localAdoptCommand(a), localSettingsCommand(a))
	return cmd
}

// localWork is what a subcommand of local works with.
type localWork struct {
	*app
	file *localfile.File
	// view is the data as it was when the command began.
	view *index.View
	// who goes into the history.
	who string
}

// withLocal makes a subcommand's RunE.
func (a *app) withLocal(do func(ctx context.Context, l localWork, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx := cmd.Context()
		store, err := a.openStore(ctx, nil)
		if err != nil {
			return err
		}
		defer store.Close()
		w, err := a.openWorkspace(ctx)
		if err != nil {
			return err
		}
		defer w.Close()
		l := localWork{app: a, file: localfile.New(w, store), who: workspace.LocalPerson()}
		if l.view, err = store.View(); err != nil {
			return err
		}
		defer l.view.Close()
		if err := do(ctx, l, args); err != nil {
			return printableError{err}
		}
		if err := l.file.Compact(ctx); err != nil {
			a.say("Note: the index of the local file could not be tidied: %v", err)
		}
		return nil
	}
}

// takes is the Args of a subcommand whose Use names its arguments.
func takes(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("write %s %s, with quotation marks around a heading", cmd.Parent().CommandPath(), cmd.Use)
		}
		return nil
	}
}

// catchUpLocal publishes what a crash or a restored backup has left out of the index. A failure
// is only told, because other work can go on: the data folder may be another user's, or read-only.
func (a *app) catchUpLocal(ctx context.Context, dir string) {
	if !workspace.Exists(dir) {
		return
	}
	w, err := workspace.Open(ctx, dir)
	if err == nil {
		defer w.Close()
		err = localfile.Publish(ctx, w)
	}
	if err != nil && ctx.Err() == nil {
		a.say("Note: the latest changes to the local file, if there are any, cannot be searched: %v", err)
	}
}

// sayLocalCheck is for after a publisher's data has changed.
func (a *app) sayLocalCheck(dir string) {
	if len(index.PublishedLists(dir)) > 0 {
		a.say("Note: authrecon local check tells whether the new data has records for any of your local headings.")
	}
}

// sayLocalNotes tells what newly loaded data means for the library's own headings.
func (a *app) sayLocalNotes(ctx context.Context, dir string, loaded []index.Manifest) {
	isNew, newPublisher := map[string]bool{}, false
	for _, m := range loaded {
		isNew[string(m.Authority)] = true
		newPublisher = newPublisher || m.Table == "" && !m.IsList() && !m.OnRequest
	}
	if newPublisher {
		a.sayLocalCheck(dir)
	}
	store, err := a.openStore(ctx, nil)
	if err != nil {
		a.say("Note: your lists could not be compared with the publishers' headings: %v", err)
		return
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		return // only a closed store has none
	}
	defer view.Close()
	for _, s := range view.Snapshots() {
		if m := s.Manifest(); m.IsList() && m.Revision == "" && (newPublisher || isNew[string(m.Authority)]) {
			a.sayShadows(ctx, view, s)
		}
	}
}

func (a *app) sayShadows(ctx context.Context, view *index.View, list *index.Snapshot) {
	const shown = 10
	shadows, err := lists.Shadows(ctx, view, list)
	if err != nil {
		a.say("Note: %s could not be compared with the publishers' headings: %v", list.Authority(), err)
	}
	if len(shadows) == 0 {
		return
	}
	a.say("Note: the list %s wins over the publishers, so it shadows %s to which it has no link:", list.Authority(), counted(int64(len(shadows)), "established heading"))
	for _, s := range shadows[:min(len(shadows), shown)] {
		a.say("  %s (%s %s)", printable(s.Own.Heading), s.Established.Authority.Title(), s.Established.ID)
	}
	if more := len(shadows) - shown; more > 0 {
		a.say("  and %s more", formatCount(int64(more)))
	}
	a.say("Link them or take them off the list. Or use authrecon local adopt %s: its unlinked headings then give way.", list.Authority())
}
