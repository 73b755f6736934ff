package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/cmd/authrecon/internal/follow"
	"authrecon/index"
	"authrecon/reconcile/clean"
)

type syncFlags struct {
	mirror, since string
	pause         time.Duration
	// own are exports whose headings alone are to be fetched, and profile and reading say how to read them.
	own     []string
	profile string
	reading clean.Options
}

func syncCommand(a *app) *cobra.Command {
	var f syncFlags
	cmd := &cobra.Command{
		Use:   "sync [AUTHORITY...]",
		Short: "Bring loaded authorities up to date from their publishers' changes",
		Long: "Sync follows the Library of Congress's feed of changes, and FAST's change files, from the date of what is loaded.\n" +
			"With no name it takes every loaded authority that has such changes, the smallest first. After a break, run it again and it resumes.\n" +
			"Months of names take days. With --for, only the records that your own file uses are fetched, which takes minutes.",
		Example: "  authrecon sync\n  authrecon sync lcsh && authrecon changes\n  authrecon sync --for catalogue.mrc",
		RunE: func(cmd *cobra.Command, names []string) error {
			if len(f.own) == 0 && (f.profile != "" || !reflect.ValueOf(f.reading).IsZero()) {
				return errors.New("--profile, --authority and the like say how to read the file of --for; to sync one authority, name it: authrecon sync lcsh")
			}
			return a.sync(cmd.Context(), names, f)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.mirror, "mirror", "", "the `URL` of a host with the publishers' own paths, to use instead (default $AUTHRECON_MIRROR)")
	flags.StringVar(&f.since, "since", "", "start from this `date`, such as the day on which an undated dump was cut")
	flags.StringArrayVar(&f.own, "for", nil, "fetch only the records that this export `file` uses, and leave the others for the next sync (repeats)")
	flags.StringVar(&f.profile, "profile", "", "with --for: a built-in profile's `name` or a profile file")
	addReadingFlags(cmd, &f.reading)
	flags.DurationVar(&f.pause, "pause", 0, "the least `time` between requests (default 500ms, or 20ms with a mirror); robots.txt may ask for more")
	return cmd
}

func parseDay(flag, text string) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, "2006-01", "2006"} {
		if date, err := time.Parse(layout, text); err == nil || text == "" {
			return date, nil
		}
	}
	return time.Time{}, fmt.Errorf("%s: %q is no date; write it as 2026-01-31", flag, text)
}

func parseAuthorities(names []string) (all []authorities.Authority, err error) {
	for _, name := range strings.Fields(strings.ReplaceAll(strings.Join(names, " "), ",", " ")) {
		a, err := dump.ParseAuthority(name)
		if err != nil {
			return nil, err
		}
		all = append(all, a)
	}
	return all, nil
}

func (a *app) sync(ctx context.Context, names []string, f syncFlags) error {
	since, err := parseDay("--since", f.since)
	dir, dirErr := a.dataDir()
	if err = cmp.Or(err, dirErr); err != nil {
		return err
	}
	store, err := a.openStore(ctx, nil)
	if err != nil {
		return err
	}
	defer store.Close()
	wanted, err := syncable(store, names)
	if err != nil {
		return err
	}
	slices.SortStableFunc(wanted, follow.SmallestFirst)
	own, err := a.ownRecords(ctx, store, f)
	if err != nil {
		return err
	}
	progress := a.newProgress()
	defer progress.close()
	notice := func(text string) { progress.say("%s", printable(text)) }
	mirror, pause := cmp.Or(f.mirror, os.Getenv("AUTHRECON_MIRROR")), 500*time.Millisecond
	if mirror != "" {
		pause = 20 * time.Millisecond
	}
	client, err := fetch.New(fetch.Options{Dir: downloadsDir(dir), Mirror: mirror, Pause: cmp.Or(f.pause, pause), ChangesOnly: true, Version: release, OnNotice: notice})
	if err != nil {
		return err
	}
	defer client.Close() //nolint:errcheck // ending the process would do the same
	var failed []string
	changed := false
	for _, authority := range slices.Compact(wanted) {
		if own != nil && own[authority] == nil {
			_, _ = fmt.Fprintf(a.stdout, "%s: none of its records is in your file\n", authority)
			continue
		}
		s := follow.Sync{Dir: dir, Client: client, Store: store, Since: since, Own: own[authority], Batch: 500, Every: 2 * time.Minute, OnNotice: notice}
		s.OnProgress = func(what string, done, total int64) {
			label := map[string]string{"days": "reading the feed of ", "records": "syncing "}[what]
			progress.show(step{label: label + string(authority), done: done, total: total, unit: what})
		}
		result, err := s.Run(ctx, authority)
		if changed = changed || result.Added+result.Changed > 0; err == nil || result.Fetched > 0 {
			_, _ = fmt.Fprintln(a.stdout, syncSummary(authority, result))
		}
		if ctx.Err() != nil {
			return fmt.Errorf("%w; run the same command again to resume", context.Cause(ctx))
		}
		missed := slices.DeleteFunc(result.Missed, func(id string) bool { return own != nil && !own[authority][id] })
		if err == nil && len(missed) > 0 {
			err = fmt.Errorf("%s could not be had, such as %s; the next sync asks again", counted(int64(len(missed)), "record"), missed[0])
		}
		if err != nil {
			failed = append(failed, fmt.Sprintf("%s (%s)", authority, printable(err.Error())))
		}
	}
	if progress.close(); changed {
		a.sayLocalCheck(dir)
	}
	if len(failed) > 0 {
		return fmt.Errorf("not up to date: %s", strings.Join(failed, "; "))
	}
	return nil
}

func syncable(store *index.Store, names []string) ([]authorities.Authority, error) {
	wanted, err := parseAuthorities(names)
	for _, a := range wanted {
		if !follow.Can(a) {
			return nil, fmt.Errorf("%s has no feed of changes; load it again when there is a new file", a.Title())
		}
	}
	if len(wanted) > 0 || err != nil {
		return wanted, err
	}
	view, err := store.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	for _, s := range view.Snapshots() {
		if follow.Can(s.Authority()) && !s.Manifest().IsList() && !view.Sample() {
			wanted = append(wanted, s.Authority())
		}
	}
	if len(wanted) == 0 {
		return nil, errors.New("nothing is loaded that has a feed of changes; fetch LCSH or LC/NAF first")
	}
	return wanted, nil
}

// syncSummary says "current" only of an authority that is.
func syncSummary(a authorities.Authority, r follow.Result) string {
	day := r.CurrentTo.Format(time.DateOnly)
	if r.Complete && r.Fetched == 0 {
		return fmt.Sprintf("%s: no changes since %s", a, day)
	}
	parts := []string{fmt.Sprintf("%s: no changes fetched", a)}
	if r.Fetched > 0 {
		parts[0] = fmt.Sprintf("%s: %s fetched; %s added, %s changed, %s cancelled", a, counted(r.Fetched, "record"),
			formatCount(r.Added), formatCount(r.Changed), formatCount(r.Cancelled))
	}
	if r.Complete {
		return parts[0] + "; current to " + day
	}
	if len(r.Missed) > 0 {
		parts = append(parts, formatCount(int64(len(r.Missed)))+" outstanding")
	}
	if r.Waiting > 0 {
		parts = append(parts, formatCount(int64(r.Waiting))+" more left for the next sync")
	}
	return strings.Join(append(parts, "complete only up to "+day), "; ")
}

// every calls work at once and then at intervals, until ctx ends. An interval of 0 means never.
func every(ctx context.Context, interval time.Duration, work func()) {
	for interval > 0 && ctx.Err() == nil {
		work()
		select {
		case <-ctx.Done():
		case <-time.After(interval):
		}
	}
}
