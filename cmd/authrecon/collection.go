package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/internal/workspace"
	"authrecon/reconcile/clean"
)

// reviewFlags are those of clean that concern a person's decisions.
type reviewFlags struct{ collection, prefer, order string }

func (f *reviewFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.collection, "collection", "", "apply the decisions that the workspace keeps under this `name`, and store those of --decisions there")
	flags.StringVar(&f.prefer, "prefer", "", "the `side` that wins where --decisions and the collection disagree: file or collection")
	flags.StringVar(&f.order, "order", "count", "the `order` of the report: count for the most frequent values first, or worth for the most useful decisions first")
}

func (f reviewFlags) check(decisions string) error {
	switch {
	case !slices.Contains([]string{"", "count", "worth"}, f.order):
		return errors.New("--order is count or worth")
	case !slices.Contains([]string{"", "file", "collection"}, f.prefer):
		return errors.New("--prefer is file or collection")
	case f.prefer != "" && (f.collection == "" || decisions == ""):
		return errors.New("--prefer chooses between --decisions and --collection, so it needs both")
	}
	return nil
}

func (f reviewFlags) sort(result *clean.Result) {
	if f.order == "worth" {
		result.SortByWorth()
	}
}

// useCollection stores the given decisions in the collection, if one is named, and replaces them by all that hold there.
func (a *app) useCollection(ctx context.Context, f *cleanFlags) error {
	if err := f.review.check(f.decisions); err != nil || f.review.collection == "" {
		return err
	}
	w, err := a.openWorkspace(ctx)
	if err != nil {
		return err
	}
	defer w.Close()
	var imported workspace.Imported
	if f.decisions != "" {
		if imported, err = a.importDecisions(ctx, w, f); err != nil {
			return err
		}
	}
	var kept []workspace.Decision
	c, err := w.CollectionNamed(ctx, f.review.collection)
	if errors.Is(err, workspace.ErrGone) {
		err = a.sayNewCollection(ctx, w, f.review.collection)
	}
	if err == nil {
		kept, err = w.DecisionsWith(ctx, c.ID, imported.Unstored)
	}
	if err != nil {
		return err
	}
	if f.options.Decisions = clean.NewDecisions(workspace.Plain(kept)); c.ID != 0 {
		a.say("The collection %s has %s.", printable(c.Name), counted(int64(f.options.Decisions.Len()), "decision"))
	}
	if info, _ := os.Stat(f.report); info == nil || !info.Mode().IsRegular() || sameFile(f.report, f.decisions) {
		return nil
	}
	if earlier, _ := readDecisions(f.report); !f.options.Decisions.Includes(earlier) {
		return fmt.Errorf("%s holds decisions or notes that the collection lacks, and that would be lost; pass it as --decisions, or choose another name for the report", f.report)
	}
	return nil
}

// sayNewCollection names the others, in case the name was mistyped.
func (a *app) sayNewCollection(ctx context.Context, w *workspace.Workspace, name string) error {
	others, err := w.Collections(ctx)
	names := make([]string, len(others))
	for i, c := range others {
		names[i] = c.Name
	}
	a.say("%s", printable(fmt.Sprintf("There is no collection %q yet, so it has no decisions. The workspace has: %s.", name, cmp.Or(strings.Join(names, "; "), "none"))))
	return err
}

func (a *app) importDecisions(ctx context.Context, w *workspace.Workspace, f *cleanFlags) (done workspace.Imported, err error) {
	store, err := a.openStore(ctx, nil)
	if err != nil {
		return done, err
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		return done, err
	}
	defer view.Close()
	in := workspace.Import{
		Collection: f.review.collection, File: filepath.Base(f.decisions), By: workspace.LocalPerson(), DryRun: f.dryRun, Strict: true,
		Settle: func(workspace.Conflict) (replace, settled bool) {
			return f.review.prefer == "file", f.review.prefer != ""
		},
	}
	if in.Rows, err = f.options.Decisions.Meanings(ctx, view); err != nil {
		return done, err
	}
	if done, err = w.Import(ctx, in); err != nil {
		return done, err
	}
	for _, notice := range f.options.Decisions.Notices() {
		a.say("%s", printable(notice))
	}
	for _, c := range done.Conflicts {
		a.say("%s", printable(fmt.Sprintf("%s, %q: the file has %s; the collection has %s, by %s on %s.",
			c.Place, c.File.Value, describeAnswer(c.File), describeAnswer(c.Collection), c.Collection.By, c.Collection.At.Local().Format("2 January 2006"))))
	}
	if n := len(done.Conflicts); n > 0 {
		return done, fmt.Errorf("%s and the collection disagree on %s, so nothing was stored or cleaned; correct the file, or add --prefer file or --prefer collection",
			f.decisions, counted(int64(n), "value"))
	}
	verb := "Stored"
	if f.dryRun {
		verb = "This would store"
	}
	a.say("%s the decisions of %s: %d new, %d in place of the collection's, %d already known, %d not taken.",
		verb, f.decisions, done.Added, done.Replaced, done.Known, done.Declined)
	return done, nil
}

func describeAnswer(d workspace.Decision) string {
	if d.Record != "" {
		return fmt.Sprintf("%s (%s)", d.Heading, d.Record)
	}
	return fmt.Sprintf("%q", cmp.Or(d.Heading, d.Answer))
}
