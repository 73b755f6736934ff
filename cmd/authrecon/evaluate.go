package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"authrecon/reconcile/clean"
	"authrecon/reconcile/profile"
)

type evaluateFlags struct {
	profile string
	json    bool
	trial   clean.Trial
	options clean.Options
}

func evaluateCommand(a *app) *cobra.Command {
	var f evaluateFlags
	cmd := &cobra.Command{
		Use:   "evaluate FILE",
		Short: "Measure the matching on your own linked records, and list every wrong match",
		Long: "Evaluate reads MARC with $0, MODS with valueURI, EAD with links, or a table with a column such as \"Creator URI\".\n" +
			"It hides the links, matches the values, and compares the matches with the links.\n" +
			"Established headings are easy to match; --strip-dates and --direct-order make them more like names as people type them.",
		Example: "  authrecon evaluate --strip-dates --direct-order catalogue.mrc",
	}
	policy := addPolicyFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if files = expand(files); len(files) != 1 {
			return errors.New("give one file that has links: authrecon evaluate catalogue.mrc")
		}
		f.options.Policy = policy.policy
		return a.evaluate(cmd.Context(), files[0], f)
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.trial.StripDates, "strip-dates", false, "take the dates off personal names")
	flags.BoolVar(&f.trial.DirectOrder, "direct-order", false, "turn \"Twain, Mark\" into \"Mark Twain\", without any fuller form or qualifier")
	flags.BoolVar(&f.trial.NoItems, "no-items", false, "do not use the items' titles, years, other names and roles")
	flags.StringVar(&f.profile, "profile", "", "a built-in profile's `name` or a profile file")
	flags.BoolVar(&f.json, "json", false, "print JSON")
	addReadingFlags(cmd, &f.options)
	return cmd
}

func (a *app) evaluate(ctx context.Context, input string, f evaluateFlags) (err error) {
	if f.profile != "" {
		if f.options.Profile, err = profile.Load(f.profile); err != nil {
			return err
		}
	}
	file, closeInput, err := a.openExport(input)
	if err != nil {
		return err
	}
	defer closeInput()
	view, err := a.openView(ctx)
	if err != nil {
		return err
	}
	defer view.Close()
	progress := a.newProgress()
	f.options.OnProgress = progress.showCleaning
	var evaluation *clean.Evaluation
	job, err := clean.Open(ctx, file, f.options)
	if err == nil {
		evaluation, err = job.Evaluate(ctx, view, f.trial)
	}
	if progress.close(); err != nil {
		return fmt.Errorf("%s: %w%s", file.Name, err, flagHint(err))
	}
	defer a.sayUnread("Not read, and so not measured", evaluation.Problems, evaluation.ProblemCount, evaluation.Notices)
	out := bufio.NewWriter(a.stdout)
	if f.json {
		err = json.NewEncoder(out).Encode(evaluation)
	} else {
		printEvaluation(out, evaluation)
	}
	return cmp.Or(err, out.Flush())
}

func printEvaluation(w io.Writer, e *clean.Evaluation) {
	line := linePrinter(w)
	rate := func(percent float64, of int) string {
		if of == 0 {
			return "-"
		}
		return fmt.Sprintf("%.1f", percent)
	}
	line("%-24s %8s %8s %8s %8s %10s", "", "values", "loaded", "first", "matched", "precision")
	for _, s := range append(e.Fields, e.All) {
		line("%-24.24s %8d %8d %8s %8s %10s", s.Field, s.Values, s.Answerable, rate(s.First, s.Answerable), rate(s.Matched, s.Answerable), rate(s.Precision, s.Matches))
	}
	line("")
	line("Loaded values have their record here. First and matched are per cent of those, and precision of all matches.")
	if e.Unchecked > 0 {
		line("Left out: %s, whose link is to an authority that is not searched, or to only a part of the string.", counted(int64(e.Unchecked), "value"))
	}
	line("Wrong matches: %d.", len(e.Wrong))
	for _, m := range e.Wrong {
		line("")
		line("%s, %s: %s", m.Place, m.Field, m.Asked)
		line("  your link  %s  %s", m.Value, m.Link)
		line("  matched    %s  %s", m.Got.Label, cmp.Or(m.Got.URI, m.Got.ID))
		line("             %s", m.Got.Reason)
	}
}
