package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"authrecon/authorities/dump"
	"authrecon/internal/localexport"
	"authrecon/internal/localfile"
)

func localExportCommand(a *app) *cobra.Command {
	var output, format, since string
	cmd := &cobra.Command{
		Use:   "export -o FILE",
		Short: "Write the records as CSV, SKOS or MARC",
		Long:  "The name's ending gives the format: .csv, .ttl (SKOS), or .xml, .mrc or .mrk (provisional MARC authority records).",
		Args:  takes(0, 0),
		RunE: a.withLocal(func(ctx context.Context, l localWork, _ []string) error {
			if output == "" {
				return errors.New("name the file to write, as in -o names.csv")
			}
			if output == "-" {
				format = cmp.Or(format, string(localexport.CSV))
			}
			return l.export(ctx, output, cmp.Or(format, output), since)
		}),
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write, or - for standard output")
	cmd.Flags().StringVar(&format, "format", "", "the `ending` of a format, if not that of the file")
	cmd.Flags().StringVar(&since, "since", "", "only records changed from this `date` on, such as 2026-01-31")
	return cmd
}

func (l localWork) export(ctx context.Context, output, ending, day string) error {
	format, formatErr := localexport.FormatOf(ending)
	since, sinceErr := parseDay("--since", day)
	if err := cmp.Or(formatErr, sinceErr); err != nil {
		return err
	}
	if day != "" {
		since = time.Date(since.Year(), since.Month(), since.Day(), 0, 0, 0, 0, time.Local) // the day began by the user's clock
	}
	out, err := newPendingFile(output, l.stdout)
	if err != nil {
		return err
	}
	defer out.discard()
	count, err := l.file.Export(ctx, out, format, since)
	if err == nil {
		err = out.commit()
	}
	if err == nil {
		l.say("Exported %s.", counted(int64(count), "record"))
	}
	return err
}

func localAdoptCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "adopt LIST",
		Short: "Make a loaded list part of the local file, with its name and ids unchanged",
		Args:  takes(1, 1),
		RunE: a.withLocal(func(ctx context.Context, l localWork, args []string) error {
			list, err := dump.ParseAuthority(args[0])
			if err != nil {
				return err
			}
			done, err := l.file.Adopt(ctx, l.who, list)
			if err != nil {
				return err
			}
			a.say("Adopted %s of %s. From now on, change them here and not in the list's file.", counted(int64(done.Records), "record"), list)
			a.say("Linked, and marked as your preferred form: %s. Not linked, so that any publisher's record with the same form now wins: %s.",
				formatCount(int64(done.Preferred)), formatCount(int64(done.Unlinked)))
			return nil
		}),
	}
}

func localSettingsCommand(a *app) *cobra.Command {
	var given localfile.Settings
	cmd := &cobra.Command{
		Use:   "settings",
		Short: "Show or set the base of the records' URIs, and the library's MARC code",
		Args:  takes(0, 0),
	}
	cmd.Flags().StringVar(&given.Base, "base", "", "the `URL` that stands before an id, such as https://example.org/names/")
	cmd.Flags().StringVar(&given.Code, "code", "", "the library's MARC organisation `code`, for fields 003 and 040")
	cmd.RunE = a.withLocal(func(ctx context.Context, l localWork, _ []string) error {
		old, err := l.file.Settings(ctx)
		if err != nil {
			return err
		}
		if !cmd.Flags().Changed("base") {
			given.Base = old.Base
		}
		if !cmd.Flags().Changed("code") {
			given.Code = old.Code
		}
		if given != old {
			if err := l.file.Set(ctx, l.who, given); err != nil {
				return err
			}
		}
		now, err := l.file.Settings(ctx)
		if err != nil {
			return err
		}
		if old.Base != "" && now.Base != old.Base {
			a.say("Note: files that were cleaned or exported before still have URIs that start with %s.", old.Base)
		}
		return l.print(false, nil, func(w io.Writer) {
			printRow(w, "base", cmp.Or(now.Base, "(none, so the records have no URIs)"))
			printRow(w, "code", cmp.Or(now.Code, "(none)"))
		})
	})
	return cmd
}
