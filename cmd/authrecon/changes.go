package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"authrecon/index"
	"authrecon/internal/wire"
	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

type changesFlags struct {
	since, profile string
	json, csv      bool
	options        clean.Options
}

func changesCommand(a *app) *cobra.Command {
	var f changesFlags
	cmd := &cobra.Command{
		Use:   "changes [FILE]",
		Short: "List the headings that their publishers have changed or cancelled, or only those in your file",
		Long: "Changes lists what syncs, updates and reloads have found. Give an export, a report or a decisions file\n" +
			"to see only your own headings, with the items that have them. authrecon clean then applies the sure changes.",
		Example: "  authrecon changes --since 2026-01-01\n  authrecon changes --csv catalogue.mrc > changed.csv",
		Args:    cobra.MaximumNArgs(1),
		RunE:    func(cmd *cobra.Command, files []string) error { return a.changes(cmd.Context(), expand(files), f) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.since, "since", "", "only changes from this `date` on, such as 2026-01-31")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	flags.BoolVar(&f.csv, "csv", false, "print CSV, for a spreadsheet")
	flags.StringVar(&f.profile, "profile", "", "a built-in profile's `name` or a profile file")
	addReadingFlags(cmd, &f.options)
	cmd.MarkFlagsMutuallyExclusive("json", "csv")
	return cmd
}

func (a *app) changes(ctx context.Context, files []string, f changesFlags) error {
	since, err := parseDay("--since", f.since)
	if err == nil && len(files) > 1 {
		err = errors.New("give one file, or none")
	}
	if err == nil && f.profile != "" {
		f.options.Profile, err = profile.Load(f.profile)
	}
	if err != nil {
		return err
	}
	view, err := a.openView(ctx)
	if err != nil {
		return err
	}
	defer view.Close()
	changes, read, err := a.findChanges(ctx, view, since, files, f.options)
	if err != nil {
		return err
	}
	defer a.sayUnread("Not read, and so not searched for changes", read.Problems, read.ProblemCount, read.Notices)
	const howKnown = "Changes become known through sync, load --update, and loading a newer dump."
	switch {
	case len(changes) > 0:
	case read.ProblemCount+len(read.Notices) > 0:
		a.say("No change was found in what was read, which may not be all: see below. %s", howKnown)
	default:
		a.say("No change is known. %s", howKnown)
	}
	out := bufio.NewWriter(a.stdout)
	switch {
	case f.json:
		err = json.NewEncoder(out).Encode(struct {
			wire.Changes
			clean.Reading
		}{wire.Changes{Changes: changes, Total: len(changes)}, read})
	case f.csv:
		err = clean.WriteChanges(out, changes)
	case len(changes) > 0:
		printChanges(out, changes)
	}
	return cmp.Or(err, out.Flush())
}

func (a *app) findChanges(ctx context.Context, view *index.View, since time.Time, files []string, options clean.Options) ([]*clean.HeadingChange, clean.Reading, error) {
	none := clean.Reading{Problems: []clean.Problem{}, Notices: []string{}}
	if len(files) == 0 {
		changes, err := clean.Changes(view, since)
		return changes, none, err
	}
	file, closeInput, err := a.openExport(files[0])
	if err != nil {
		return nil, none, err
	}
	defer closeInput()
	progress := a.newProgress()
	defer progress.close()
	options.OnProgress = progress.showCleaning
	changes, read, err := clean.FindChanges(ctx, view, since, file, options)
	if err != nil {
		return nil, none, fmt.Errorf("%s: %w%s", file.Name, err, flagHint(err))
	}
	return changes, read, nil
}

// printChanges leaves write errors to the Flush that follows.
func printChanges(w io.Writer, changes []*clean.HeadingChange) {
	const shownItems = 3
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(columns, "date\tid\tkind\told -> new")
	for _, c := range changes {
		_, _ = fmt.Fprintf(columns, "%s\t%s\t%s\t%s\n", c.Date, c.ID, c.Kind, printable(strings.TrimSuffix(c.Old+" -> "+c.NewText(), " -> ")))
		var places []string
		for _, item := range c.Items[:min(len(c.Items), shownItems)] {
			places = append(places, item.Place)
		}
		if len(c.Items) > shownItems {
			places = append(places, "...")
		}
		if c.Count > 0 {
			_, _ = fmt.Fprintf(columns, "\t\t\t  %s\n", printable(strings.TrimSpace(counted(int64(c.Count), "time")+": "+strings.Join(places, ", ")+". "+c.Note)))
		}
	}
	_ = columns.Flush()
}
