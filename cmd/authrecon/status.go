package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/index"
	"authrecon/internal/vocabulary"
)

func statusCommand(a *app) *cobra.Command {
	var asJSON, quick bool
	cmd := &cobra.Command{
		Use:   "status",
		Short: "Show what is loaded, how old it is, where it is kept and whether it is damaged",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := a.dataDir()
			if err != nil {
				return err
			}
			view, err := a.openView(cmd.Context())
			if err != nil {
				return err
			}
			defer view.Close()
			if dir, err = filepath.Abs(dir); err != nil {
				return err
			}
			if !quick {
				if err := a.verify(cmd.Context(), view); err != nil {
					return err
				}
			}
			status := statusOf(dir, view, time.Now())
			if asJSON {
				encoder := json.NewEncoder(a.stdout)
				encoder.SetIndent("", "  ")
				err = encoder.Encode(status)
			} else {
				_, err = io.WriteString(a.stdout, status.String())
			}
			return errors.Join(append(view.Problems(), err)...)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().BoolVar(&quick, "quick", false, "do not read all the data to look for damage")
	return cmd
}

// verify shows progress only for a store that takes seconds to read.
func (a *app) verify(ctx context.Context, view *index.View) error {
	const slow = 1 << 30
	progress := a.newProgress()
	defer progress.close()
	return view.Verify(ctx, func(at index.Progress) {
		if at.Total > slow {
			progress.show(step{label: "looking for damage", done: at.Done, total: at.Total, unit: "bytes"})
		}
	})
}

// storeStatus is what status --json prints.
type storeStatus struct {
	Version     string           `json:"version"`
	DataFolder  string           `json:"dataFolder"`
	Sample      bool             `json:"sample"`
	Authorities []snapshotStatus `json:"authorities"`
	LinkTables  []snapshotStatus `json:"linkTables"`
	// DownloadBytes is taken up by files that fetch has kept, or has yet to finish.
	DownloadBytes int64    `json:"downloadBytes"`
	Problems      []string `json:"problems"`
}

type snapshotStatus struct {
	index.Manifest
	Title       string    `json:"title"`
	Date        time.Time `json:"date,omitzero"`
	CurrentTo   time.Time `json:"currentTo,omitzero"`
	Outstanding int       `json:"outstanding"`
	DiskBytes   int64     `json:"diskBytes,omitempty"`
	Warning     string    `json:"warning,omitempty"`
	Reload      string    `json:"reload,omitempty"`
	Attribution string    `json:"attribution,omitempty"`
}

// ageAdvice adds the commands that renew old data to its warning, which the service shows too.
func ageAdvice(m index.Manifest, now time.Time) string {
	warning, v := m.AgeWarning(now), vocabulary.Of(m.Authority)
	switch {
	case warning == "" || !v.Download.Last.IsZero(): // the warning about a last dump says where to get it
		return warning
	case m.Table != "":
		return warning + ` Renew with "authrecon fetch links".`
	case v.Feed:
		return fmt.Sprintf(`%s Renew with "authrecon fetch %s", and then "authrecon sync %[2]s".`, warning, m.Authority)
	}
	return fmt.Sprintf(`%s Renew with "authrecon fetch %s".`, warning, m.Authority)
}

func statusOf(dir string, view *index.View, now time.Time) storeStatus {
	describe := func(m index.Manifest, diskBytes int64) snapshotStatus {
		return snapshotStatus{m, m.Authority.Title(), m.Date(), m.CurrentTo(), m.Sync.Outstanding, diskBytes, strings.TrimSpace(m.SyncWarning() + " " + ageAdvice(m, now)), m.ReloadAdvice(), m.Attribution()}
	}
	status := storeStatus{
		Version: version(), DataFolder: dir, Sample: view.Sample(), DownloadBytes: fetch.DiskBytes(downloadsDir(dir)),
		Authorities: []snapshotStatus{}, LinkTables: []snapshotStatus{}, Problems: []string{},
	}
	for _, s := range view.Snapshots() {
		status.Authorities = append(status.Authorities, describe(s.Manifest(), s.DiskBytes()))
	}
	for _, m := range view.LinkTables() {
		status.LinkTables = append(status.LinkTables, describe(m, 0))
	}
	for _, problem := range view.Problems() {
		status.Problems = append(status.Problems, problem.Error())
	}
	return status
}

func (s storeStatus) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "Data folder: %s\n", printable(s.DataFolder))
	if s.Sample {
		text.WriteString("\nStarter set (a sample, built in):\n")
		for _, a := range s.Authorities {
			if a.Revision == "" {
				fmt.Fprintf(&text, "  %-7s %s\n", a.Title, counted(a.Records, "record"))
			}
		}
	}
	for _, a := range s.Authorities {
		if !s.Sample || a.Revision != "" {
			a.write(&text)
		}
	}
	for _, table := range s.LinkTables {
		table.write(&text)
	}
	if s.DownloadBytes > 0 {
		fmt.Fprintf(&text, "\nKept or unfinished downloads take %s in %s, which is safe to delete.\n",
			formatBytes(s.DownloadBytes), printable(downloadsDir(s.DataFolder)))
	}
	return text.String()
}

func (s snapshotStatus) write(text *strings.Builder) {
	line := func(label, value string) { fmt.Fprintf(text, "  %-8s %s\n", label, printable(value)) }
	switch {
	case s.Revision != "":
		fmt.Fprintf(text, "\n%s (your local file)\n", s.Title)
		line("Holds", s.counts())
		return
	case s.Table != "":
		fmt.Fprintf(text, "\n%s %s\n", s.Title, s.Table)
	case vocabulary.IsLocal(s.Authority) || s.IsList():
		fmt.Fprintf(text, "\n%s (local)\n", s.Title)
	default:
		fmt.Fprintf(text, "\n%s (%s)\n", s.Title, s.Authority)
	}
	line("Holds", s.counts())
	line("Dated", fmt.Sprintf("%s, loaded %s", s.Date.Format(time.DateOnly), s.Loaded.Format(time.DateOnly)))
	if s.DiskBytes > 0 {
		line("On disk", formatBytes(s.DiskBytes))
	}
	line("From", sourceNames(s.Sources))
	for _, u := range s.Updates {
		line("Updated", fmt.Sprintf("%s from %s: %s", u.Applied.Format(time.DateOnly), cmp.Or(sourceNames(u.Sources), "the feed"), updateSummary(u)))
	}
	switch {
	case s.Outstanding > 0 && s.Sync.Through.After(s.CurrentTo):
		line("Synced", fmt.Sprintf("up to %s; but for %s outstanding, as far as %s",
			s.CurrentTo.Format(time.DateOnly), formatCount(int64(s.Outstanding)), s.Sync.Through.Format(time.DateOnly)))
	case !s.Sync.Checked.IsZero():
		line("Synced", "up to "+s.CurrentTo.Format(time.DateOnly))
	case s.CurrentTo.IsZero():
		line("Note", "That is the date of the file. Its records may be months older.")
	}
	if s.Reload != "" {
		line("Reload", s.Reload)
	}
	if s.Warning != "" {
		line("Warning", s.Warning)
	} else if d := vocabulary.Of(s.Authority).Download; !d.Last.IsZero() && s.Table == "" {
		line("Note", strings.TrimSpace("OCLC's last known dump is of "+d.Last.Format("January 2006")+". "+d.Advice))
	}
}

func (s snapshotStatus) counts() string {
	counts := []string{counted(s.Records, "record"), counted(s.Variants, "variant"), formatCount(s.Cancelled) + " cancelled"}
	if s.Table != "" {
		counts = []string{counted(s.Records, "row")}
	}
	if s.SkippedLines > 0 {
		counts = append(counts, counted(s.SkippedLines, "skipped line"))
	}
	if members := skippedMembers(s.Sources); members > 0 {
		counts = append(counts, counted(members, "skipped file"))
	}
	return strings.Join(counts, ", ")
}

// maxSourcesShown keeps a load of many single records to one line; --json lists all.
const maxSourcesShown = 9

func sourceNames(sources []dump.Report) string {
	var names []string
	for _, source := range sources[:min(len(sources), maxSourcesShown)] {
		names = append(names, fmt.Sprintf("%s (%s)", source.Name, formatBytes(source.Bytes)))
	}
	if more := len(sources) - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(names, ", ")
}
