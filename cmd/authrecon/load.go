package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"authrecon/authorities"
	"authrecon/authorities/dump"
	"authrecon/authorities/fetch"
	"authrecon/cmd/authrecon/internal/follow"
	"authrecon/index"
	"authrecon/internal/packfile"
	"authrecon/internal/vocabulary"
)

func loadCommand(a *app) *cobra.Command {
	var options index.LoadOptions
	var authority string
	cmd := &cobra.Command{
		Use:   "load FILE...",
		Short: "Load the publishers' dumps, or your own lists, into the local index",
		Long: `Load reads LC's vocabularies, FAST, VIAF, AAT and MeSH as their publishers offer them, packed or not,
and your own lists and any SKOS vocabulary under a name that you choose.
Give files or folders; - is standard input. Authority and format are detected from the content.

All the files of one authority make one snapshot, which replaces its previous one.
Files that hold only links are kept apart and outlive a reload.
If anything goes wrong, the previous snapshot stays in service.`,
		Example: `  authrecon load names.madsrdf.nt.gz externallinks.nt.zip
  authrecon load FASTPersonal.nt.zip FASTTopical.nt.zip
  authrecon load --update FASTChanges2025-05-01.mrc
  authrecon load --viaf-sources LC --links-only viaf-20240804-clusters.xml.gz
  authrecon load --authority local-names our-authorities.mrc
  authrecon load --authority elsst --language es ELSST.ttl`,
		RunE: func(cmd *cobra.Command, paths []string) (err error) {
			if len(paths) == 0 {
				return errors.New("name the files or folders to load, or - for standard input")
			}
			if cmd.Flags().Changed("authority") {
				if options.Authority, err = dump.ParseAuthority(authority); err != nil {
					return err
				}
			}
			return a.load(cmd.Context(), paths, options)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&authority, "authority", "", "a `name` for your own list or authority file (a publisher's is detected from the content)")
	flags.StringVar(&options.Dump.Language, "language", "", "the `tag` of the language in which to take a thesaurus's headings (default en)")
	flags.BoolVar(&options.Force, "force", false, "replace a snapshot even by a much smaller one, or apply a file of changes that is older than the dump")
	flags.BoolVar(&options.Update, "update", false, "add, change and cancel records in what is loaded, instead of replacing it")
	flags.StringSliceVar(&options.Dump.VIAFSources, "viaf-sources", nil, "keep only the VIAF clusters with a record from one of these `libraries`, such as LC,DNB")
	flags.BoolVar(&options.Dump.LinksOnly, "links-only", false, "keep of VIAF only the links, which add its numbers to LC and FAST records")
	return cmd
}

// maxSkipsShown keeps a bad file from flooding the screen; all are counted.
const maxSkipsShown = 20

// load loads the files and folders, and prints what they held.
func (a *app) load(ctx context.Context, paths []string, options index.LoadOptions) error {
	dir, err := a.dataDir()
	if err != nil {
		return err
	}
	if paths = expand(paths); options.Update && !options.Force {
		if paths, err = a.dropOldChangeFiles(ctx, paths); err != nil || len(paths) == 0 {
			return err
		}
	}
	inputs, closeInputs, err := a.openInputs(paths)
	defer closeInputs()
	if err != nil {
		return err
	}
	progress := a.newProgress()
	skips := 0
	options.OnProgress = progress.showStage
	options.OnSkip = func(skip dump.Skip) {
		if skip.Notice {
			progress.say("Note on %s: %s", printable(skip.File), printable(skip.Reason))
		} else if skips++; skips <= maxSkipsShown {
			progress.say("skipped %s", printable(skip.String()))
		} else if skips == maxSkipsShown+1 {
			progress.say("further skipped lines are counted but not shown")
		}
	}
	manifests, err := index.Load(ctx, dir, inputs, options)
	progress.close()
	if errors.Is(err, index.ErrShrink) {
		return fmt.Errorf("%w. Give all the authority's files in one load, add --update to apply these over it, "+
			"or add --force to replace it anyway", err)
	}
	if errors.Is(err, index.ErrWaiting) {
		return err
	}
	if err != nil {
		return fmt.Errorf("%w. Nothing was changed", printableError{err})
	}
	for _, m := range manifests {
		if _, err := fmt.Fprintln(a.stdout, loadSummary(m, options.Update)); err != nil {
			return err
		}
	}
	a.sayLoadNotes(manifests, options)
	a.sayLocalNotes(ctx, dir, manifests)
	if strings.HasSuffix(paths[0], packfile.Extension) {
		a.sayLicences(manifests)
	}
	return nil
}

// dropOldChangeFiles leaves out those of FAST's files of changes that the loaded dump has overtaken, and puts the others in order.
func (a *app) dropOldChangeFiles(ctx context.Context, paths []string) ([]string, error) {
	if fetch.ChangeFileDate(filepath.Base(paths[0])).IsZero() {
		return paths, nil
	}
	store, err := a.openStore(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer store.Close()
	view, err := store.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	old, rest, err := follow.SortOut(ctx, view, paths)
	for _, path := range old {
		a.say("%s is older than the loaded dump, and is not applied. Add --force to apply it anyway.", printable(filepath.Base(path)))
	}
	return rest, err
}

// printableError may quote a damaged file.
type printableError struct{ error }

func (e printableError) Error() string { return printable(e.error.Error()) }
func (e printableError) Unwrap() error { return e.error }

// openInputs opens everything first, so that a mistyped name is found before hours of reading.
func (a *app) openInputs(paths []string) (inputs []dump.Input, closeAll func(), err error) {
	var files []*os.File
	closeAll = func() {
		for _, f := range files {
			_ = f.Close() // only read
		}
	}
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			continue
		}
		if path == "-" {
			inputs = append(inputs, dump.Input{Name: "standard input", Reader: a.stdin})
			continue
		}
		f, err := os.Open(path)
		if errors.Is(err, fs.ErrNotExist) {
			err = noSuchInput(path)
		}
		if err != nil {
			return nil, closeAll, err
		}
		files, inputs = append(files, f), append(inputs, dump.Input{Name: path, Reader: f})
	}
	return inputs, closeAll, nil
}

// expand does for * and ? what Windows leaves to the program.
func expand(paths []string) (all []string) {
	for _, path := range paths {
		var fits []string
		if _, err := os.Lstat(path); err != nil && strings.ContainsAny(path, "*?") {
			fits, _ = filepath.Glob(strings.ReplaceAll(path, "[", "[[]")) // a bad pattern fits nothing
		}
		if all = append(all, fits...); len(fits) == 0 {
			all = append(all, path)
		}
	}
	return all
}

func noSuchInput(path string) error {
	switch name := strings.ToLower(path); {
	case !vocabulary.IsLocal(name):
		return fmt.Errorf("there is no file %s; to download that authority, use authrecon fetch %s", path, name)
	case strings.Contains(path, "://"):
		return fmt.Errorf("%s is an address, and load reads only files; save it first, or use authrecon fetch", path)
	case strings.ContainsAny(path, "*?"):
		return fmt.Errorf("no file fits %s; to load several files, you can also name their folder", path)
	}
	return fmt.Errorf("there is no file or folder %s", path)
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return formatCount(n) + " " + noun
}

func loadSummary(m index.Manifest, updated bool) string {
	name, total := string(m.Authority), counted(m.Records, "record")
	if m.Table != "" {
		name, total = name+" "+string(m.Table), counted(m.Records, "row")
	}
	if updated && len(m.Updates) > 0 {
		return name + ": " + updateSummary(m.Updates[len(m.Updates)-1]) + "; now " + total
	}
	counts := []string{total}
	if m.Table == "" {
		counts = append(counts, counted(m.Variants, "variant"))
	}
	counts = append(counts, counted(m.SkippedLines, "skipped line"))
	if members := skippedMembers(m.Sources); members > 0 {
		counts = append(counts, counted(members, "skipped file"))
	}
	if m.Headless > 0 {
		counts = append(counts, counted(m.Headless, "record")+" left out for want of a heading")
	}
	return name + ": " + strings.Join(counts, ", ")
}

func skippedMembers(sources []dump.Report) (count int64) {
	for _, source := range sources {
		count += source.SkippedMembers
	}
	return count
}

func updateSummary(u index.Update) string {
	var skipped int64
	for _, source := range u.Sources {
		skipped += source.Skipped
	}
	text := fmt.Sprintf("%s added, %s changed, %s cancelled, %s unchanged, %s", formatCount(u.Added), formatCount(u.Changed),
		formatCount(u.Cancelled), formatCount(u.Unchanged), counted(skipped, "skipped line"))
	if u.Unknown > 0 {
		text += ", " + counted(u.Unknown, "cancellation") + " of records that are not loaded"
	}
	return text
}

func (a *app) sayLoadNotes(manifests []index.Manifest, options index.LoadOptions) {
	viaf := false
	for _, m := range manifests {
		viaf = viaf || m.Authority == authorities.VIAF
		if m.OnRequest && m.Table == "" {
			a.say("Note: %s is searched only where it is named: with --authority %[1]s, in a profile, or by a field's source code.", m.Authority)
		}
		var typed int64
		for _, n := range m.Types {
			typed += n
		}
		if m.Table == "" && 2*typed < m.Records && (m.Authority == authorities.LCNAF || m.Authority == authorities.LCSH) {
			a.say("Note: LC's SKOS files give no types, so %s cannot tell a person from a body, place or topic. "+
				"For that, load the file with madsrdf in its name.", m.Authority)
		}
	}
	if !viaf && (options.Dump.LinksOnly || len(options.Dump.VIAFSources) > 0) {
		a.say("Note: --viaf-sources and --links-only apply only to VIAF, and these files hold none.")
	}
}
