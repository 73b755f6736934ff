package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/fixtures"
	"authrecon/index"
	"authrecon/reconcile"
)

const sampleNotice = "Nothing is loaded, so this uses the starter set: a sample of about 150 records. " +
	`Get the real files with "authrecon fetch lcsh lcnaf", or load saved ones with "authrecon load FILE".`

// dataDir is the folder of the store.
func (a *app) dataDir() (string, error) {
	if dir := cmp.Or(a.dataFlag, os.Getenv("AUTHRECON_DATA")); dir != "" {
		return dir, nil
	}
	base := os.Getenv("XDG_DATA_HOME")
	if runtime.GOOS == "windows" {
		base = os.Getenv("LOCALAPPDATA")
	}
	if base == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", fmt.Errorf("there is no home folder (%w); name a data folder with --data", err)
		}
		if base = filepath.Join(home, ".local", "share"); runtime.GOOS == "darwin" {
			base = filepath.Join(home, "Library", "Application Support")
		}
	}
	return filepath.Join(base, "authrecon"), nil
}

// openStore falls back on the starter set while nothing is loaded. onChange may be nil.
func (a *app) openStore(ctx context.Context, onChange func(authorities.Authority, error)) (*index.Store, error) {
	dir, err := a.dataDir()
	if err != nil {
		return nil, err
	}
	a.catchUpLocal(ctx, dir)
	progress := a.newProgress()
	defer progress.close()
	return index.Open(ctx, dir, index.OpenOptions{
		Sample: func() ([]*authorities.Record, error) {
			return authorities.DecodeJSONLines(strings.NewReader(fixtures.Starter))
		},
		OnProgress: progress.showStage,
		OnChange:   onChange,
	})
}

// openView is for a command that does one job. It tells the user if the view holds only the starter set.
func (a *app) openView(ctx context.Context) (*index.View, error) {
	store, err := a.openStore(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	view, err := store.View()
	if err == nil && view.Sample() {
		a.say("%s", sampleNotice)
	}
	return view, err
}

// policyFlag is --policy, the same on every command that matches.
type policyFlag struct{ policy reconcile.Policy }

func addPolicyFlag(cmd *cobra.Command) *policyFlag {
	f := &policyFlag{reconcile.Balanced}
	cmd.Flags().Var(f, "policy", "balanced, or strict to match only identifiers, established forms and dated names")
	return f
}

func (f *policyFlag) String() string { return string(f.policy) }
func (*policyFlag) Type() string     { return "name" }

func (f *policyFlag) Set(s string) (err error) {
	f.policy, err = reconcile.ParsePolicy(s)
	return err
}
