package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/cmd/authrecon/internal/follow"
	"authrecon/index"
)

type syncFlags struct {
	mirror, since string
	pause         time.Duration
}

func syncCommand(a *app) *cobra.Command {
	var f syncFlags
	cmd := &cobra.Command{
		Use:   "sync [AUTHORITY...]",
		Short: "Bring loaded authorities up to date from their publishers' changes",
		Long: "Sync follows the Library of Congress's feed of changes, and FAST's change files, from the date of what is loaded.\n" +
			"With no name it takes every loaded authority that has such changes. After a break, run it again and it resumes.",
		Example: "  authrecon sync\n  authrecon sync lcsh && authrecon changes",
		RunE:    func(cmd *cobra.Command, names []string) error { return a.sync(cmd.Context(), names, f) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.mirror, "mirror", "", "the `URL` of a host with the publishers' own paths, to use instead (default $AUTHRECON_MIRROR)")
	flags.StringVar(&f.since, "since", "", "start from this `date`, such as the day on which your dump was published")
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
	progress := a.newProgress()
	defer progress.close()
	notice := func(text string) { progress.say("%s", printable(text)) }
	mirror, pause := cmp.Or(f.mirror, os.Getenv("AUTHRECON_MIRROR")), 500*time.Millisecond
	if mirror != "" {
		pause = 20 * time.Millisecond
	}
	client, err := fetch.New(fetch.Options{Dir: downloadsDir(dir), Mirror: mirror, Pause: cmp.Or(f.pause, pause), Version: release, OnNotice: notice})
	if err != nil {
		return err
	}
	defer client.Close() //nolint:errcheck // ending the process would do the same
	var failed []string
	for _, authority := range wanted {
		s := follow.Sync{Dir: dir, Client: client, Store: store, Since: since, Batch: 500, Every: 2 * time.Minute, OnNotice: notice}
		s.OnProgress = func(what string, done, total int64) {
			label := map[string]string{"days": "reading the feed of ", "records": "syncing "}[what]
			progress.show(step{label: label + string(authority), done: done, total: total, unit: what})
		}
		result, err := s.Run(ctx, authority)
		if err == nil || result.Fetched > 0 {
			_, _ = fmt.Fprintln(a.stdout, syncSummary(authority, result))
		}
		if ctx.Err() != nil {
			return fmt.Errorf("%w; run the same command again to resume", context.Cause(ctx))
		}
		if err == nil && len(result.Missed) > 0 {
			err = fmt.Errorf("%s could not be had, such as %s; the next sync asks again", counted(int64(len(result.Missed)), "record"), result.Missed[0])
		}
		if err != nil {
			notice(fmt.Sprintf("%s: %v", authority, err))
			failed = append(failed, string(authority))
		}
	}
	if len(failed) > 0 {
		return fmt.Errorf("not up to date: %s", strings.Join(failed, ", "))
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

func syncSummary(a authorities.Authority, r follow.Result) string {
	if r.Fetched == 0 {
		return fmt.Sprintf("%s: no changes since %s", a, r.Through.Format(time.DateOnly))
	}
	return fmt.Sprintf("%s: %s fetched; %s added, %s changed, %s cancelled; current to %s", a, counted(r.Fetched, "record"),
		formatCount(r.Added), formatCount(r.Changed), formatCount(r.Cancelled), r.Through.Format(time.DateOnly))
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
