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
	"time"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/cmd/authrecon/internal/follow"
	"authrecon/index"
	"authrecon/internal/packfile"
	"authrecon/internal/vocabulary"
)

func fetchCommand(a *app) *cobra.Command {
	f := &fetching{app: a}
	cmd := &cobra.Command{
		Use:   "fetch " + strings.Join(fetch.Names(), "|") + " ...",
		Short: "Download the publishers' current files and load them",
		Long: `Fetch finds each file, states its size, checks the free disk, then downloads and loads it.
After a break, run it again and it resumes. What is loaded and unchanged is not downloaded.

  lcsh    subjects, about 230 MB
  lcnaf   names, about 7.3 GB
  links   LC's links from its records to FAST and Wikidata, about 240 MB
  lcgft   genres and forms, a few MB
  tgm     graphic materials, a few MB
  aat     the Getty's Art & Architecture Thesaurus, about 130 MB
  mesh    Medical Subject Headings
  cyac, lcdgt, lcmpt   LC's children's subjects, demographic groups and mediums of performance, a few MB each
  fast    about 270 MB; OCLC refuses programs, so expect to be told what to save in a browser
  viaf    about 20 GB; --viaf-sources and --links-only keep less of it

HTTPS_PROXY, HTTP_PROXY and NO_PROXY are honoured.`,
		Example: `  authrecon fetch lcsh lcnaf links
  authrecon fetch --dry-run lcnaf
  authrecon fetch --viaf-sources LC --links-only viaf`,
		ValidArgs: fetch.Names(),
		RunE:      func(cmd *cobra.Command, names []string) error { return f.run(cmd.Context(), names) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.mirror, "mirror", "", "the `URL` of a folder to use instead of the publishers' sites (default $AUTHRECON_MIRROR)")
	flags.BoolVar(&f.dryRun, "dry-run", false, "state the sizes and check the disk, but download nothing")
	flags.BoolVar(&f.keep, "keep", false, "keep the downloaded files after loading them")
	flags.BoolVar(&f.force, "force", false, "load even an unchanged file, or one much smaller than what is loaded")
	flags.BoolVar(&f.skipDiskCheck, "skip-disk-check", false, "go ahead even if the disk seems too small")
	flags.StringSliceVar(&f.filters.VIAFSources, "viaf-sources", nil, "keep only the VIAF clusters with a record from one of these `libraries`, such as LC,DNB")
	flags.BoolVar(&f.filters.LinksOnly, "links-only", false, "keep of VIAF only the links, which add its numbers to LC and FAST records")
	return cmd
}

func downloadsDir(dataDir string) string { return filepath.Join(dataDir, "downloads") }

// fetching is one run of fetch.
type fetching struct {
	*app
	mirror                             string
	dryRun, keep, force, skipDiskCheck bool
	filters                            dump.Options

	dir    string
	client *fetch.Client
	// progress is replaced for each download, because a load has its own.
	progress *progress
	// loaded is what the store held at the start.
	loaded []index.Manifest
	failed []string
	// onFailure takes the place of the advice for a terminal.
	onFailure func(name string, err error)
}

func (f *fetching) run(ctx context.Context, args []string) error {
	names, err := f.parseNames(args)
	if err != nil {
		return err
	}
	if err := f.open(ctx); err != nil {
		return err
	}
	defer f.close()
	files := f.findAll(ctx, names)
	if err := cmp.Or(context.Cause(ctx), f.checkSpace(files)); err != nil {
		return err
	}
	for _, file := range files {
		if f.dryRun {
			break
		}
		if err := f.get(ctx, file); ctx.Err() != nil {
			return fmt.Errorf("%w; run the same command again to resume", context.Cause(ctx))
		} else if err != nil {
			f.fail(file.Dataset, err)
		}
	}
	if len(f.failed) > 0 {
		return fmt.Errorf("not fetched: %s", strings.Join(f.failed, ", "))
	}
	f.offerLinks(names)
	return nil
}

func (f *fetching) parseNames(args []string) (names []string, err error) {
	for _, arg := range strings.Fields(strings.ReplaceAll(strings.Join(args, " "), ",", " ")) {
		name, err := fetch.ParseName(arg)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("name what to fetch: %s. For a start, try authrecon fetch lcsh", strings.Join(fetch.Names(), ", "))
	}
	if f.filterFlags() != "" && !slices.Contains(names, string(authorities.VIAF)) {
		return nil, errors.New("--viaf-sources and --links-only apply only to viaf; for LC's links, use authrecon fetch links")
	}
	return names, nil
}

func (f *fetching) open(ctx context.Context) (err error) {
	if f.dir, err = f.dataDir(); err != nil {
		return err
	}
	f.client, err = fetch.New(fetch.Options{
		Dir: downloadsDir(f.dir), Mirror: cmp.Or(f.mirror, os.Getenv("AUTHRECON_MIRROR")), Version: release,
		OnNotice: func(text string) { f.progress.say("%s", printable(text)) },
		OnProgress: func(at fetch.Progress) {
			verb := "downloading "
			if at.Checking {
				verb = "checking "
			}
			f.progress.show(step{label: verb + at.Name, done: at.Done, total: at.Total, unit: "bytes"})
		},
	})
	if err == nil {
		f.loaded, f.progress = f.loadedManifests(ctx), f.newProgress()
	}
	return err
}

func (f *fetching) close() {
	f.progress.close()
	_ = f.client.Close() // ending the process would do the same
}

// loadedManifests leaves out whatever cannot be opened, since fetching again is how that is mended.
func (f *fetching) loadedManifests(ctx context.Context) []index.Manifest {
	store, err := f.openStore(ctx, nil)
	if err != nil {
		return nil
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		return nil
	}
	defer view.Close()
	manifests := view.LinkTables()
	for _, s := range view.Snapshots() {
		manifests = append(manifests, s.Manifest())
	}
	return manifests
}

// findAll returns the files that are to be loaded. One that fails does not stop the others.
func (f *fetching) findAll(ctx context.Context, names []string) (files []*fetch.File) {
	for _, name := range names {
		f.say("Looking for %s...", name)
		switch file, err := f.client.Find(ctx, name); {
		case ctx.Err() != nil:
			return nil
		case err != nil:
			f.fail(name, err)
		case f.upToDate(file):
			f.sayUpToDate(file)
		default:
			f.say("%s: %s", name, printable(describeFile(file)))
			files = append(files, file)
		}
	}
	return files
}

func describeFile(file *fetch.File) string {
	text := file.URL + ", size not stated"
	if file.Size > 0 {
		text = file.URL + ", " + formatBytes(file.Size)
	}
	if !file.Modified.IsZero() {
		text += ", dated " + file.Modified.Format(time.DateOnly)
	}
	if file.Held > 0 {
		text += "; " + formatBytes(file.Held) + " of it is already here"
	}
	return text
}

// replaces reports whether loading the file would replace the snapshot.
func (f *fetching) replaces(file *fetch.File, m index.Manifest) bool {
	if file.Dataset == fetch.Links {
		return m.Table == index.LinkTable && (m.Authority == authorities.LCNAF || m.Authority == authorities.LCSH)
	}
	table := index.Table("")
	if file.Authority == authorities.VIAF && f.filters.LinksOnly {
		table = index.LinkTable
	}
	return m.Authority == file.Authority && m.Table == table
}

// upToDate goes by what the store holds, not by what was once downloaded.
func (f *fetching) upToDate(file *fetch.File) bool {
	return !f.force && file.SHA256 != "" && slices.ContainsFunc(f.loaded, func(m index.Manifest) bool {
		// The page has no --force, by which to give a date to what an earlier release loaded.
		lacksDate := f.onFailure != nil && m.Table == "" && vocabulary.Of(m.Authority).Feed && !m.DatesRead && !strings.HasSuffix(file.Name, packfile.Extension)
		return f.replaces(file, m) && !lacksDate && slices.ContainsFunc(m.Sources, func(s dump.Report) bool { return s.SHA256 == file.SHA256 })
	})
}

func (f *fetching) sayUpToDate(file *fetch.File) {
	_, _ = fmt.Fprintf(f.stdout, "%s: up to date\n", file.Dataset)
	if follow.Can(file.Authority) {
		f.say("The publisher has no newer dump. For the changes since this one, run authrecon sync %s.", file.Authority)
	}
	if file.Authority == authorities.VIAF {
		f.say("To load it again with other --viaf-sources, add --force.")
	}
}

func (f *fetching) checkSpace(files []*fetch.File) error {
	if len(files) == 0 {
		return nil
	}
	space, err := f.client.CheckSpace(files)
	need := fmt.Sprintf("%s to download and about %s more to load", formatBytes(space.Download), formatBytes(space.Load))
	switch full := errors.Is(err, fetch.ErrNoSpace); {
	case full && !f.skipDiskCheck:
		return fmt.Errorf("%w: this needs %s, and %s has %s free. Free some space, fetch less at a time, "+
			"name a folder on another disk with --data, or add --skip-disk-check", err, need, f.dir, formatBytes(space.Free))
	case err == nil || full:
		f.say("This needs %s; %s is free.", need, formatBytes(space.Free))
	default:
		f.say("This needs %s. The free space could not be checked (%v).", need, err)
	}
	return nil
}

// get downloads and loads one file.
func (f *fetching) get(ctx context.Context, file *fetch.File) error {
	path, err := f.client.Download(ctx, file)
	f.progress.close()
	f.progress = f.newProgress()
	if err != nil && file.Held > 0 {
		return fmt.Errorf("%w. The %s so far is kept, and the next fetch resumes there", err, formatBytes(file.Held))
	}
	if err != nil {
		return err
	}
	if f.upToDate(file) {
		f.sayUpToDate(file)
	} else if err := f.loadFile(ctx, file, path); err != nil {
		return fmt.Errorf("%w. The download is kept as %s", err, path)
	}
	if f.keep {
		f.say("Kept %s", path)
		return nil
	}
	return f.client.Remove(file)
}

func (f *fetching) loadFile(ctx context.Context, file *fetch.File, path string) error {
	options := index.LoadOptions{Authority: file.Authority, Force: f.force, Issued: file.Modified}
	if file.Authority == authorities.VIAF {
		options.Dump = f.filters
	}
	if err := f.load(ctx, []string{path}, options); err != nil {
		return err
	}
	for _, m := range f.loaded {
		if f.replaces(file, m) && !m.Synced.IsZero() {
			f.say("Note: for the changes since %s was made, sync again.", file.Name)
		} else if f.replaces(file, m) && len(m.Updates) > 0 {
			f.say("Note: this replaced the earlier %s data with its %s. Apply again any that are newer than %s.",
				m.Authority.Title(), counted(int64(len(m.Updates)), "update"), file.Name)
		}
	}
	return nil
}

func (f *fetching) fail(name string, err error) {
	if f.failed = append(f.failed, name); f.onFailure != nil {
		f.onFailure(name, err)
		return
	}
	f.say("%s: %s", name, printable(err.Error()))
	refused, ok := errors.AsType[*fetch.RefusedError](err)
	if !ok {
		return
	}
	command := "authrecon load "
	if f.dataFlag != "" {
		command += `--data "` + f.dataFlag + `" `
	}
	if name == string(authorities.VIAF) {
		command += f.filterFlags()
	}
	f.say("  1. Open this address in a browser, and save the file without unpacking it:\n       %s\n"+
		"     If that fails, look for %s on %s\n  2. In the folder where you saved it, run:\n       %s",
		printable(refused.URL), refused.Name, refused.Page, command+refused.Name)
}

func (f *fetching) filterFlags() (flags string) {
	if len(f.filters.VIAFSources) > 0 {
		flags = "--viaf-sources " + strings.Join(f.filters.VIAFSources, ",") + " "
	}
	if f.filters.LinksOnly {
		flags += "--links-only "
	}
	return flags
}

// offerLinks tells of the links file where nothing else gives LC's records their FAST links.
func (f *fetching) offerLinks(names []string) {
	has := func(name string) bool { return slices.Contains(names, name) }
	linked := has(fetch.Links) || has(string(authorities.FAST)) || slices.ContainsFunc(f.loaded, func(m index.Manifest) bool {
		return m.Authority == authorities.FAST && !m.Loaded.IsZero() || f.replaces(&fetch.File{Dataset: fetch.Links}, m)
	})
	if !linked && f.onFailure == nil && (has(string(authorities.LCSH)) || has(string(authorities.LCNAF))) {
		f.say(`LC keeps its links to FAST and Wikidata in a file of their own. To add them, run "authrecon fetch links" (about 240 MB).`)
	}
}
