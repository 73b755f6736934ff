package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/rogpeppe/go-internal/robustio"
	"github.com/spf13/cobra"

	"authrecon/internal/workspace"
)

// openWorkspace makes the workspace if the data folder has none.
func (a *app) openWorkspace(ctx context.Context) (*workspace.Workspace, error) {
	dir, err := a.dataDir()
	if err != nil {
		return nil, err
	}
	return workspace.Open(ctx, dir)
}

func backupCommand(a *app) *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "backup [-o FILE]",
		Short: "Save the workspace: collections, jobs, decisions and the local file",
		Long: "Backup writes the workspace to one file, while the page or other commands go on using it.\n" +
			"The authorities are not in it, since they can be downloaded again.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.backup(cmd.Context(), output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the new `file`, or a folder for it (default: authrecon-workspace-DATE.db)")
	return cmd
}

func (a *app) backup(ctx context.Context, output string) error {
	dir, err := a.dataDir()
	if err != nil {
		return err
	}
	if !workspace.Exists(dir) {
		return fmt.Errorf("%s has no workspace yet, so there is nothing to back up", dir)
	}
	if output == "" || isFolder(output) {
		output = filepath.Join(output, workspace.BackupName(time.Now()))
	}
	if _, err := os.Lstat(output); err == nil {
		return fmt.Errorf("%s exists, and a backup replaces nothing; choose another name", output)
	}
	if !isFolder(filepath.Dir(output)) {
		return fmt.Errorf("there is no folder %s", filepath.Dir(output))
	}
	w, err := a.openWorkspace(ctx)
	if err != nil {
		return err
	}
	defer w.Close()
	if err := w.Backup(ctx, filepath.Dir(output), func(path string) error { return robustio.Rename(path, output) }); err != nil {
		return err
	}
	a.say("Wrote %s. \"authrecon restore\" puts it back.", output)
	return nil
}

func restoreCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "restore FILE",
		Short: "Put a backup in the place of the workspace",
		Long:  "Restore needs authrecon to be stopped. The workspace that it replaces stays in the data folder, under another name.",
		Args:  cobra.ExactArgs(1),
		RunE:  func(cmd *cobra.Command, files []string) error { return a.restore(cmd.Context(), files[0]) },
	}
}

func (a *app) restore(ctx context.Context, name string) error {
	dir, err := a.dataDir()
	if err != nil {
		return err
	}
	file, err := os.Open(name) //nolint:gosec // the user names the file
	if err != nil {
		return err
	}
	defer file.Close()
	kept, err := workspace.Restore(ctx, dir, file)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if a.say("Restored %s.", name); kept != "" {
		a.say("The workspace as it was until now is %s.", kept)
	}
	return nil
}
