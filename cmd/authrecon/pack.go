package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/index"
	"authrecon/internal/packfile"
)

func packCommand(a *app) *cobra.Command {
	var output string
	var force bool
	cmd := &cobra.Command{
		Use:   "pack -o FILE [AUTHORITY...]",
		Short: "Write loaded authorities as one file, which others can load in the time of a copy",
		Long: "Pack writes the named authorities, or all that are loaded, with their links, history and licence notices.\n" +
			"Install it with authrecon load, or put it in a web folder for authrecon fetch --mirror.",
		Example: "  authrecon pack -o authorities.authpack\n  authrecon pack -o lcsh.authpack lcsh",
		RunE:    func(cmd *cobra.Command, names []string) error { return a.pack(cmd.Context(), names, output, force) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the `file` to write; end its name in "+packfile.Extension)
	cmd.Flags().BoolVar(&force, "force", false, "replace the file even if it is not a pack")
	return cmd
}

func (a *app) pack(ctx context.Context, names []string, output string, force bool) error {
	if output == "" {
		return errors.New("name the file with -o, as in authrecon pack -o authorities" + packfile.Extension)
	}
	if !force && holdsOtherData(output) {
		return fmt.Errorf("%s exists and is not a pack; name another file, or add --force to replace it", output)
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

// holdsOtherData is false for a pack, an empty file, and anything that is no file.
func holdsOtherData(path string) bool {
	if info, err := os.Stat(path); path == "-" || path == "/dev/stdout" || err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	head := make([]byte, len(packfile.Start))
	if file, err := os.Open(path); err == nil { //nolint:gosec // the user names the file
		defer file.Close()
		_, _ = io.ReadFull(file, head) // what cannot be read is not known to be a pack
	}
	return !packfile.Is(head)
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
