package main

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/index"
	"authrecon/internal/packfile"
)

func packCommand(a *app) *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "pack -o FILE [AUTHORITY...]",
		Short: "Write loaded authorities as one file, which others can load in the time of a copy",
		Long: "Pack writes the named authorities, or all that are loaded, with their links, history and licence notices.\n" +
			"Install it with authrecon load, or put it in a web folder for authrecon fetch --mirror.",
		Example: "  authrecon pack -o authorities.authpack\n  authrecon pack -o lcsh.authpack lcsh",
		RunE:    func(cmd *cobra.Command, names []string) error { return a.pack(cmd.Context(), names, output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write; end its name in "+packfile.Extension)
	return cmd
}

func (a *app) pack(ctx context.Context, names []string, output string) error {
	if output == "" {
		return errors.New("name the file with -o, as in authrecon pack -o authorities" + packfile.Extension)
	}
	wanted, err := parseAuthorities(names)
	dir, dirErr := a.dataDir()
	if err = cmp.Or(err, dirErr); err != nil {
		return err
	}
	out, err := newPendingFile(output, a.stdout)
	if err != nil {
		return err
	}
	defer out.discard()
	progress := a.newProgress()
	manifests, err := index.Pack(ctx, dir, wanted, out, progress.showStage)
	if progress.close(); err != nil {
		return err
	}
	if err := out.commit(); err != nil {
		return err
	}
	var held []string
	for _, m := range manifests {
		held = append(held, strings.TrimSpace(string(m.Authority)+" "+string(m.Table)))
	}
	a.say("Wrote %s, with %s.", output, strings.Join(held, ", "))
	a.sayLicences(manifests)
	return nil
}

func (a *app) sayLicences(manifests []index.Manifest) {
	said := map[string]bool{"": true}
	for _, m := range manifests {
		if notice := m.Attribution(); !said[notice] {
			said[notice] = true
			a.say("%s", notice)
		}
	}
}
